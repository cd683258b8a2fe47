//! What is warned of, what is not, and what is offered in its place.

use atp_ces::{Edit, Profile, check};

fn codes(source: &str) -> Vec<String> {
    check(source, Profile::Extended)
        .iter()
        .map(|found| found.code().split_once("::").unwrap().1.to_owned())
        .collect()
}

#[test]
fn a_rule_that_cannot_mean_what_it_says_gets_one_warning() {
    for (source, code) in [
        ("collection.a != NULL", "foreign_constant"),
        ("collection.a IN [FALSE]", "foreign_constant"),
        ("collection.a < TODAY", "foreign_constant"),
        (r#"collection.a > "2024-13-01""#, "unread_date"),
        (r#"collection.a >= "1.5""#, "ordered_digit_string"),
        (r#"collection.a > 1 AND collection.a == "x""#, "mixed_types"),
        ("collection.a >= 5 OR collection.a <= 12", "always_true"),
        ("NOT collection.a == A OR NOT collection.a IN [B, C]", "always_true"),
    ] {
        assert_eq!(codes(source), [code], "{source}");
    }
}

#[test]
fn a_sound_rule_gets_none() {
    for source in [
        "collection.a == NONE",
        "collection.a == 1 OR collection.a != 1",
        r#"collection.a IN [1, "1"]"#,
        r#"collection.a >= "2024-01-01""#,
        r#"collection.a == "TRUE""#,
        "collection.a < 5 OR collection.a > 12",
    ] {
        assert_eq!(codes(source), [""; 0], "{source}");
    }
}

#[test]
fn a_habit_is_offered_what_it_means() {
    for (source, meant) in [
        ("collection.a IS NULL", "collection.a IS NULL"),
        ("collection.a BETWEEN 1 AND 3", "collection.a >= 1 AND collection.a <= 3"),
        ("NOT collection.a BETWEEN 1 AND 3", "NOT collection.a BETWEEN 1 AND 3"),
        ("collection.a NOT IN [X]", "NOT collection.a IN [X]"),
        ("collection.a GT $5", "collection.a > 5"),
        (r#"collection.a LIKE "x%""#, r#"collection.a LIKE "x%""#),
    ] {
        let found = check(source, Profile::Extended);
        let edits: Vec<Edit> =
            found.iter().filter_map(|found| found.fix()).flat_map(|fix| fix.edits.clone()).collect();
        assert_eq!(Edit::apply_all(&edits, source), meant);
        assert!(!found.is_empty() && !codes(source).contains(&"prose".to_owned()), "{source}");
    }
}

//! What is warned of, what is not, and what is offered in its place.

use rets_rules::{Edit, Profile, check};

fn codes(source: &str) -> Vec<String> {
    check(source, Profile::Extended)
        .iter()
        .map(|found| found.code().split_once("::").unwrap().1.to_owned())
        .collect()
}

#[test]
fn a_rule_that_cannot_mean_what_it_says_gets_one_warning() {
    for (source, code) in [
        ("A = 1 .AND. 5", "operand_type"),
        (".NOT. 'x'", "operand_type"),
        ("'Mr ' + Name = B", "operand_type"),
        ("STRLEN(5) > A", "operand_type"),
        ("YEAR('soon') = A", "operand_type"),
        ("A .IN. STRLEN(B)", "operand_type"),
        ("'On ' || .TODAY.", "operand_type"),
        ("IIF(A + 1, 1, 2)", "operand_type"),
        ("A .MOD. 2.5 = 1", "operand_type"),
        ("A > (1, 2)", "operand_type"),
        ("STRLEN(A) = '6'", "decided_comparison"),
        ("LOWER(A) .IN. ('a', 'B')", "decided_comparison"),
        ("UPPER(A) .CONTAINS. 'x'", "decided_comparison"),
        ("TYPEOF(A) = 'STRING'", "decided_comparison"),
        ("YEAR(A) = .EMPTY.", "decided_comparison"),
        (".TODAY. > 5", "decided_comparison"),
        ("(A > 1) = 'true'", "decided_comparison"),
        ("A * 2 = 'x'", "decided_comparison"),
        ("A < '5 Jan 2024'", "unread_date"),
        ("A > '2024-02-30'", "unread_date"),
        ("A > 12/31/2026", "unread_date"),
        (".TODAY. = '3/25/2024'", "unread_date"),
        ("YEAR('1/2/2024') = A", "unread_date"),
        ("A >= '2024-03-05 10:00:00'", "unread_date"),
        ("A > 2 .AND. UPPER(A) = 'X'", "mixed_types"),
        ("A .AND. A > 1", "mixed_types"),
        ("A > 1 .AND. B = 'x' .AND. A = B", "mixed_types"),
        (".NOT. A .IN. (1, 2) .OR. A != 3", "always_true"),
        ("A >= 1 .OR. B .OR. A <= 9", "always_true"),
        ("A > Today", "bare_keyword"),
        ("A < NOW", "bare_keyword"),
        ("'1.5' < A", "ordered_digit_string"),
    ] {
        assert_eq!(codes(source), [code], "{source}");
    }
}

#[test]
fn a_sound_rule_gets_none() {
    for source in [
        "A = 1 .OR. A = '1'",
        "A .IN. (1, 'one', .EMPTY.)",
        "A = '55802' .AND. STRLEN(A) = 5",
        "A >= '02134'",
        "A = '12/31/2026'",
        "A - 30 > .TODAY. .AND. A > '2024-01-01'",
        "2024 - 3 - 5 = A",
        "UPPER(A) = '' .OR. UPPER(A) = 'É1'",
        "A != '' .AND. A > 0",
        "A .IN. (B)",
        "TYPEOF(A) = 'INT' .AND. A > 1 .OR. STRLEN(A) > 1",
        "A .IN. (250,500)",
        "A < 1 .OR. A > 9",
        "MATCH(A, '[a ]')",
        "A = '東京　都'",
        "County = Country",
        "Reading < Reeding",
    ] {
        assert_eq!(codes(source), [""; 0], "{source}");
    }
}

#[test]
fn a_habit_is_offered_what_it_means() {
    for (source, meant) in [
        ("A IS NULL", "A = .EMPTY."),
        ("A is not null AND B", "A != .EMPTY. .AND. B"),
        ("A + 1 BETWEEN 1 AND 3 .OR. B", "A + 1 >= 1 .AND. A + 1 <= 3 .OR. B"),
        (".NOT. A BETWEEN 1 AND 3", ".NOT. (A >= 1 .AND. A <= 3)"),
        ("A NOT BETWEEN 1 AND 3", "A != .EMPTY. .AND. (A < 1 .OR. A > 3)"),
        ("A LIKE '%x%'", "A .CONTAINS. 'x'"),
        ("A NOT LIKE 'St. _%'", r#".NOT. MATCH(A, '(?s)^St\. .')"#),
        ("A NOT IN (1, 2)", ".NOT. A .IN. (1, 2)"),
        ("A GT 1 .AND. B le 2", "A > 1 .AND. B <= 2"),
        ("TODAY() > A", ".TODAY. > A"),
        ("LEN(A) > 1", "STRLEN(A) > 1"),
        ("POWER(A)", "POWER(A)"),
        ("DAYS(A)", "DAYS(A)"),
        ("A & ' ' & B", "A || ' ' || B"),
        ("A = 'x' & B = 'y'", "A = 'x' .AND. B = 'y'"),
        ("A = B & C", "A = B & C"),
        ("A = 'Owner''s'", r#"A = 'Owner\'s'"#),
        ("A > $1,250,000.50", "A > 1250000.50"),
    ] {
        let found = check(source, Profile::Extended);
        let edits: Vec<Edit> =
            found.iter().filter_map(|found| found.fix()).flat_map(|fix| fix.edits.clone()).collect();
        assert_eq!(Edit::apply_all(&edits, source), meant);
        assert!(!found.is_empty() && !codes(source).contains(&"prose".to_owned()), "{source}");
    }
}

#[test]
fn a_registered_function_is_held_to_its_types() {
    let function = rets_rules::Function::new("ZONE", &["parcel"], |_| Ok(1.into()));
    let options = rets_rules::Options::new()
        .with_function(function.with_types(&[rets_rules::Type::TEXT], rets_rules::Type::INT));
    let messages: Vec<String> = check("ZONE(5) = 'a'", options).iter().map(ToString::to_string).collect();
    assert_eq!(
        messages,
        ["`ZONE` needs text, and this is a whole number", "a whole number never equals text"]
    );
}

#[test]
fn a_trace_says_when_text_was_no_time() {
    let program = rets_rules::parse("Ends < '2026-01-01'").unwrap().compile().unwrap();
    let (_, trace) = program.explain(&rets_rules::json!({"Ends": "3/5/2024"}), &Default::default()).unwrap();
    assert_eq!(trace.steps()[0].note, Some("not read as a time"));
}

use atp_ces::{Profile, check, parse, parse_condition_expression, parse_with};

#[track_caller]
fn fails_at(source: &str, offset: usize, advice: &str) {
    let error = parse(source).unwrap_err();
    assert_eq!(error.span().start(), offset, "{error:?}");
    assert!(format!("{error} {}", error.help().unwrap_or_default()).contains(advice), "{error:?}");
}

fn codes(source: &str) -> Vec<String> {
    check(source, Profile::Strict).iter().map(|diagnostic| diagnostic.code().replace("atp::", "")).collect()
}

#[test]
fn what_the_grammar_lacks_gets_advice() {
    fails_at("(a == 1)", 0, "no parentheses");
    fails_at("a IN []", 6, "cannot be empty");
    fails_at("a IN [X, ]", 9, "remove the comma");
    fails_at("a IN (X)", 5, "square brackets");
    fails_at("a NOT IN [X]", 2, "before the field");
    fails_at("a == 1e3", 6, "exponent");
    fails_at("a == 'x'", 5, "`\"`");
    fails_at("a == 1||b == 2", 6, "write `OR`");
    fails_at("not a == 1", 4, "write `NOT`");
    fails_at("1 == a", 0, "field on the left");
    fails_at("a ", 2, "compare it");
    fails_at("a.IN == 1", 2, "keyword");
    fails_at("a == - 1", 5, "expected a value");
    fails_at("a == 1 b", 7, "expected `AND` or `OR`");
    fails_at("", 0, "expected `NOT` or a field");
}

#[test]
fn only_extended_compares_two_fields() {
    fails_at("a < b.c", 5, "`extended`");
    assert_eq!(parse_with("a<b . c", Profile::Extended).unwrap().to_string(), "a < b.c");
    assert_eq!(parse_with("a IN [b.c]", Profile::Extended).unwrap_err().span().start(), 7);
}

#[test]
fn the_specifications_error_counts_characters() {
    let error = parse_condition_expression("a == \"é😀\" b").unwrap_err();
    assert_eq!(
        (error.source.as_str(), error.position, error.expected.as_str()),
        ("a == \"é😀\" b", 10, "`AND` or `OR`")
    );
    assert_eq!(atp_ces::VERSION, "atp-ces/1.0");
}

#[test]
fn check_goes_on_after_a_slip() {
    assert_eq!(
        codes("collection.a = 1&&colection.b == “x”"),
        ["foreign_operator", "foreign_operator", "unknown_prefix", "typographic_character"]
    );
    assert_eq!(
        codes("collection.a == AND collection.b ="),
        ["unexpected_token", "foreign_operator", "unexpected_end"]
    );
}

#[test]
fn only_real_contradictions_are_reported() {
    for never in [
        "x > 5 AND x < 3",
        "x >= 3 AND x < 3",
        "x == 1 AND x != 1.0",
        "x IN [A, B] AND x == C",
        "x == A AND NOT x == \"A\"",
        "x == 1 AND x > 1",
    ] {
        assert_eq!(codes(&never.replace('x', "collection.x")), ["never_true"], "{never}");
    }
    for possible in [
        "x >= 3 AND x <= 3",
        "x > 1 AND x < 2",
        "x > 5 OR x < 3",
        "x IN [A, B] AND x != A",
        "NOT x > 5 AND NOT x < 7",
        "x != 1 AND x != 2",
    ] {
        assert!(codes(&possible.replace('x', "collection.x")).is_empty(), "{possible}");
    }
}

#[test]
fn recovery_finds_the_same_errors_in_both_profiles() {
    for profile in [atp_ces::Profile::Strict, atp_ces::Profile::Extended] {
        let found = atp_ces::check("collection.a == AND collection.b = 1", profile);
        assert_eq!(found.iter().map(|error| error.span().start()).collect::<Vec<_>>(), [16, 33]);
    }
}

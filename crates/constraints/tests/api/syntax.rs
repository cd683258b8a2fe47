use constraints::{Options, Profile, check, parse, parse_with};

#[track_caller]
fn fails_at(source: &str, offset: usize) {
    assert_eq!(parse(source).unwrap_err().span().start(), offset, "{source}");
}

fn codes(source: &str) -> Vec<String> {
    check(source, Options::new())
        .iter()
        .map(|diagnostic| diagnostic.code().replace("constraints::", ""))
        .collect()
}

#[test]
fn no_operator_may_dangle_and_no_argument_be_empty() {
    for operator in ["=>", "||", "&&", "==", "!=", "<", "<=", ">", ">="] {
        fails_at(&format!("a {operator} "), operator.len() + 3);
        fails_at(&format!("{operator} a"), 0);
    }
    for (source, offset) in [
        ("", 0),
        ("!", 1),
        ("a.", 2),
        ("f(a,)", 4),
        ("f(,a)", 2),
        ("[a,]", 3),
        ("()", 1),
        ("a[]", 2),
        ("a.every(x =>)", 12),
    ] {
        fails_at(source, offset);
    }
}

#[test]
fn nothing_may_follow_a_complete_expression() {
    for (source, offset) in [
        ("a == 1 b", 7),
        ("a)", 1),
        ("a.includes('x')", 10),
        ("a.length.b", 8),
        ("a.every", 7),
        ("f(a).b", 4),
        ("true.a", 4),
        ("a // note", 2),
        ("'a", 0),
    ] {
        fails_at(source, offset);
    }
}

#[test]
fn the_published_calls_keep_their_productions() {
    for (source, offset) in [
        ("bigint_sum(a == 1)", 13),
        ("bigint_sum(a, b, c)", 15),
        ("bigint_sum(.)", 11),
        ("changed('a')", 8),
        ("delta(null)", 6),
        ("previous(a, b)", 10),
    ] {
        fails_at(source, offset);
    }
    assert_eq!(
        parse("bigint_gt(a)").unwrap().compile().unwrap_err().code(),
        "constraints::wrong_argument_count"
    );
    assert_eq!(parse_with("bigint_gt(a)", Profile::Strict).unwrap_err().span().start(), 11);
}

#[test]
fn a_backslash_means_something_only_in_extended() {
    let print = |source: &str, profile| {
        parse_with(source, profile).map(|tree| tree.to_string()).map_err(|error| error.code().to_owned())
    };
    assert_eq!(print(r"'a\\'", Profile::Strict).unwrap(), r"'a\\'");
    assert_eq!(print(r"'it\'s'", Profile::Strict).unwrap_err(), "constraints::needs_profile");
    assert_eq!(print(r"'a\'", Profile::Extended).unwrap_err(), "constraints::unclosed_string");
}

#[test]
fn prose_gets_one_error_and_slips_are_not_prose() {
    for prose in [
        "must be positive",
        "items[*].id values MUST be distinct, and a rule's id = its name",
        "The caller checks this (see the ledger) before a payout",
    ] {
        assert_eq!(codes(prose), ["prose"], "{prose}");
    }
    assert_eq!(codes("a and b and c or d"), ["foreign_operator"; 3]);
    assert_eq!(codes("a == 'some words in a long string' b"), ["unexpected_token"]);
}

#[test]
fn lints_do_not_cry_wolf() {
    for sound in [
        "true",
        "bigint_sum(a) > '10'",
        "a > '2024-01-01'",
        "!a == !b",
        "delta(a) == 1 && delta(a) == '1'",
        "a > 1 && b.every(a => a < 0)",
        "a != null && a == 1",
    ] {
        assert!(codes(sound).is_empty(), "{sound}");
    }
    assert_eq!(codes("eq(a, a) && (a.length > 5 && 3 > a.length)"), ["self_comparison", "never_true"]);
}

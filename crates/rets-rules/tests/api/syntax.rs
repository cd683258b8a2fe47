use rets_rules::{Edit, Options, Profile, check, parse, parse_with};

#[track_caller]
fn fails_at(source: &str, offset: usize) {
    assert_eq!(parse(source).unwrap_err().span().start(), offset, "{source}");
}

fn codes(source: &str) -> Vec<String> {
    check(source, Options::new()).iter().map(|diagnostic| diagnostic.code().replace("rets::", "")).collect()
}

#[test]
fn no_operator_may_dangle() {
    for operator in [
        ".OR.",
        ".AND.",
        "=",
        "!=",
        "<",
        "<=",
        ">",
        ">=",
        ".IN.",
        ".CONTAINS.",
        "+",
        "-",
        "||",
        "|",
        "*",
        "/",
        "%",
        ".MOD.",
    ] {
        fails_at(&format!("A {operator} "), operator.len() + 3);
        fails_at(&format!("{operator} A"), 0);
        fails_at(&format!("F(A {operator} , 1)"), operator.len() + 5);
    }
    fails_at(".NOT.", 5);
}

#[test]
fn no_argument_or_item_may_be_empty() {
    for (source, offset) in [("F(,)", 2), ("F(1,)", 4), ("F(1,,2)", 4), ("(,1)", 1), ("(1,)", 3), ("[]", 1)] {
        fails_at(source, offset);
    }
}

#[test]
fn nothing_may_follow_a_complete_expression() {
    for tail in ["B", "1", "'x'", ")", ", 2", ".TRUE.", ";", ".", "#"] {
        fails_at(&format!("A = 1 {tail}"), 6);
    }
}

#[test]
fn a_comment_may_end_the_input() {
    for source in ["1 //", "1 // one", "1 // one\r\n", "1 /* one */", "1 /* // */ // /*", "/**/1/**/"] {
        assert_eq!(parse(source).unwrap().to_string(), "1");
    }
    assert_eq!(parse("// nothing else").unwrap().to_string(), "");
}

#[test]
fn impossible_times_are_errors_and_not_subtractions() {
    for time in [
        "2023-02-29",
        "#2024-00-10#",
        "2024-01-01T24:00:00",
        "10:60:00",
        "10:00:00+24:00",
        "Mon, 06 Nov 1994 08:49:37 GMT",
    ] {
        assert_eq!(parse(time).unwrap_err().code(), "rets::invalid_time", "{time}");
    }
}

#[test]
fn strict_names_the_profile_that_has_a_function() {
    let error = parse_with("YEAR(A)", Profile::Strict).unwrap().compile().unwrap_err();
    assert!(error.code() == "rets::needs_profile" && error.message().contains("`extended`"));
}

#[test]
fn slips_have_certain_fixes() {
    for (slip, meant) in [
        ("A==1&&B<>2", "A=1.AND.B!=2"),
        ("A AND NOT B or C in (1)", "A .AND. .NOT. B .OR. C .IN. (1)"),
        ("!(A) .and. B = .Empty.", ".NOT. (A) .AND. B = .EMPTY."),
        ("A .AND B OR. last C", "A .AND. B .OR. LAST C"),
        ("City = ‘Esko’ .OR.\u{a0}City = “O’Neil\"", "City = 'Esko' .OR. City = \"O’Neil\""),
        ("iif(A ≤ 1, –1, .today.)", "IIF(A <= 1, -1, .TODAY.)"),
        ("A .IN. ['x', 'y']", "A .IN. ('x', 'y')"),
    ] {
        let found = check(slip, Options::new());
        let edits: Vec<Edit> = found
            .iter()
            .filter_map(|found| found.fix())
            .filter(|fix| fix.certain)
            .flat_map(|fix| fix.edits.clone())
            .collect();
        assert_eq!(Edit::apply_all(&edits, slip), meant);
    }
    assert!(!parse("A = 1 || B = 2").unwrap_err().fix().unwrap().certain);
}

#[test]
fn check_reports_several_problems_at_once() {
    assert_eq!(
        codes("NOPE(A, ) .AND. STRLEN() > * 2"),
        ["unknown_function", "unexpected_token", "wrong_argument_count", "unexpected_token"]
    );
    assert_eq!(
        codes("A = 'it is not prose at all' && B // nor is a comment of any length"),
        ["foreign_operator"]
    );
}

#[test]
fn lints_do_not_cry_wolf() {
    for sound in [
        "A = '' .AND. A = ' ' .AND. A = .EMPTY.",
        "A = .EMPTY. .AND. A < 3",
        "A = 2024-01-01T01:00:00+01:00 .AND. A = '2024-01-01T00:00:00Z'",
        "A > 5 .AND. LAST A < 3",
        "A != LAST A .AND. 1 = 1",
        "6 / 3 + 7 / 2.0 + A * 7 / 2",
        "LASTNAME || LAST_EDIT || [NULL]",
        "MATCH(A, 'x') .AND. MATCH('x', 'y')",
    ] {
        assert!(codes(sound).is_empty(), "{sound}");
    }
    for never in [
        "(A > 5) .AND. (B .AND. 3 > A)",
        "A = .EMPTY. .AND. A != .EMPTY.",
        "A > 2024-06-01 .AND. A < '2024-01-01'",
        "A .IN. ('x', 'y') .AND. A = 'z'",
    ] {
        assert_eq!(codes(never), ["never_true"], "{never}");
    }
}

#[test]
fn a_string_or_a_comment_does_not_make_a_slip_prose() {
    for source in [
        r"Remarks = 'it\'s a very nice house for sale' && B",
        "/* one line\nand then five more plain words */ A && B",
        "Remarks = “a very nice house for sale” && B",
    ] {
        let found = rets_rules::check(source, rets_rules::Options::new());
        assert_eq!(found.last().unwrap().help(), Some("write `.AND.`"), "{source}");
    }
    let found = rets_rules::check("the owner's name must be filled in", rets_rules::Options::new());
    assert_eq!(found.iter().map(|error| error.code()).collect::<Vec<_>>(), ["rets::prose"]);
}

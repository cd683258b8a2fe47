//! What is warned of, what is not, and what is offered in its place.

use constraints::{Edit, Profile, check};

fn codes(source: &str) -> Vec<String> {
    check(source, Profile::Extended)
        .iter()
        .map(|found| found.code().split_once("::").unwrap().1.to_owned())
        .collect()
}

#[test]
fn a_rule_that_cannot_mean_what_it_says_gets_one_warning() {
    for (source, code) in [
        ("a && 5", "operand_type"),
        ("unique_values(xs, id)", "operand_type"),
        ("eq(bigint_sum(xs), 0)", "decided_comparison"),
        ("bigint_sub(a, b)", "operand_type"),
        ("bigint_gt(a, '1.5')", "operand_type"),
        ("a > true", "operand_type"),
        ("is_after(a, 5)", "operand_type"),
        ("xs.every(x => 'x')", "operand_type"),
        ("bigint_sum([a, 'b']) > 0", "operand_type"),
        ("len(a) == '1'", "decided_comparison"),
        ("type_of(a) == 'integer'", "decided_comparison"),
        ("a.length != null", "decided_comparison"),
        ("bigint_add(a, b) == 5", "decided_comparison"),
        ("a == ['x', 'y']", "decided_comparison"),
        ("bigint_sum(a) > 0.5", "decided_comparison"),
        ("eq(len(a), 'x')", "decided_comparison"),
        ("a > '1/2/2024'", "unread_date"),
        ("is_between(a, '2024-01-01T00:00:00Z', 'Jan 5, 2024')", "unread_date"),
        ("a > 1 && is_before(a, b)", "mixed_types"),
        ("xs.every(x => x.n > 1) && xs.every(y => y.n == 'a')", "mixed_types"),
        ("!(a == 1) || !(a == 2)", "always_true"),
        ("x.total_cost > 0 && x.totalCost < 9", "similar_names"),
    ] {
        assert_eq!(codes(source), [code], "{source}");
    }
}

#[test]
fn a_sound_rule_gets_none() {
    for source in [
        "a && a.length && !b",
        "bigint_sum(a) >= '100'",
        "bigint_gt(a, 0) && a != '0'",
        "a == null || a > 0",
        "delta(a) >= 0",
        "type_of(a) == 'string' && a.length > 0 || a > 0",
        "a >= '2024-01-01'",
        "true",
        "signer != null && signers.length > 0",
        "payer != payee",
        "a.n > 1 && b.n == 'x'",
    ] {
        assert_eq!(codes(source), [""; 0], "{source}");
    }
}

#[test]
fn a_habit_is_offered_what_it_means() {
    for (source, meant) in [
        ("a IS NOT NULL", "a != null"),
        ("a between 1 and 3", "a >= 1 && a <= 3"),
        ("a LIKE 'x%'", "a LIKE 'x%'"),
        ("a NOT IN ('x', 'y')", "a NOT IN ('x', 'y')"),
        ("bigint_lt(a, b)", "bigint_lt(a, b)"),
        ("length(a) gt 1", "len(a) > 1"),
        ("a & 'x' == b", "a & 'x' == b"),
        ("a > 100,000", "a > 100000"),
    ] {
        let found = check(source, Profile::Extended);
        let edits: Vec<Edit> =
            found.iter().filter_map(|found| found.fix()).flat_map(|fix| fix.edits.clone()).collect();
        assert_eq!(Edit::apply_all(&edits, source), meant);
        assert!(!found.is_empty() && !codes(source).contains(&"prose".to_owned()), "{source}");
    }
}

#[test]
fn a_trace_says_when_text_was_no_time() {
    let program = constraints::parse("is_before(a, now())").unwrap().compile().unwrap();
    let (_, trace) = program.explain(&constraints::json!({"a": "2020-01-01"}), &Default::default()).unwrap();
    assert_eq!(trace.steps()[0].note, Some("not read as a time"));
}

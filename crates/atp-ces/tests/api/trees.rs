//! Building, comparing and rewriting trees.

use atp_ces::{
    Profile, Tree,
    ast::{Comparison, build},
    parse,
};

#[test]
fn a_built_tree_prints_as_what_it_means_or_is_refused() {
    let is = |name: &str| build::compare(name, Comparison::Eq, 1);
    let flat = build::or([build::and([is("a"), build::and([is("b"), is("c")])]), build::not(is("d"))]);
    assert_eq!(
        Tree::from_root(flat, Profile::Strict).unwrap().to_string(),
        "a == 1 AND b == 1 AND c == 1 OR NOT d == 1"
    );
    for root in [
        build::and([is("a"), build::or([is("b"), is("c")])]),
        build::not(build::and([is("a"), is("b")])),
        build::compare("a", Comparison::Eq, "say \"hi\""),
        build::compare_fields("a", Comparison::Lt, "b.c"),
        build::is_in("a", [0; 0]),
        is("a == 1 OR b"),
        build::or([]),
    ] {
        assert_eq!(Tree::from_root(root, Profile::Strict).unwrap_err().code(), "atp::invalid_tree");
    }
}

#[test]
fn sameness_ignores_spans_and_spelling() {
    let same = |a: &str, b: &str| parse(a).unwrap().same_as(&parse(b).unwrap());
    assert!(same("a.b>1.50 AND c IN[X]", "a . b > 01.5 AND c IN [\"X\"]"));
    assert!(!same("a > 1", "a >= 1") && !same("a > 1", "a > \"1\"") && !same("a > 1", "a > 10"));
}

//! Building, comparing and rewriting trees.

use constraints::{
    Profile, Tree,
    ast::{Comparison, Segment, build},
    parse,
};

#[test]
fn a_built_tree_gets_the_brackets_that_keep_its_meaning() {
    let [a, b, c] = ["a", "b.x", "c"].map(build::field);
    let either = build::or([b.clone(), c.clone()]);
    for (root, text) in [
        (build::and([a.clone(), either.clone()]), "a && (b.x || c)"),
        (build::implies(build::implies(a.clone(), b.clone()), c.clone()), "(a => b.x) => c"),
        (build::not(build::compare(a.clone(), Comparison::Eq, build::literal(1))), "!(a == 1)"),
        (build::call("bigint_sum", [either.clone()]), "bigint_sum((b.x || c))"),
        (build::call("f", [either, build::record(), build::array([a])]), "f(b.x || c, ., [a])"),
        (
            build::every("xs", [Segment::Index(0)], "x", build::length("x.y", [])),
            "xs[0].every(x => x.y.length)",
        ),
    ] {
        assert_eq!(root.to_string(), text);
        assert_eq!(Tree::from_root(root, Profile::Extended).unwrap(), parse(text).unwrap());
    }
}

#[test]
fn what_cannot_be_written_is_refused() {
    let nested = build::array([build::not(build::field("a"))]);
    for root in [
        build::literal(-1),
        build::field("a.length"),
        build::field("null"),
        build::record(),
        build::literal("it's"),
        nested,
    ] {
        assert_eq!(Tree::from_root(root, Profile::Strict).unwrap_err().code(), "constraints::invalid_tree");
    }
}

#[test]
fn sameness_ignores_spans_and_spelling() {
    let same = |a: &str, b: &str| parse(a).unwrap().same_as(&parse(b).unwrap());
    assert!(same("(a>1.0)&&(b&&c)=>(d=>e)", "a > 1 && b && c => d => e"));
    assert!(!same("(a => b) => c", "a => b => c") && !same("a == 1", "a == '1'"));
}

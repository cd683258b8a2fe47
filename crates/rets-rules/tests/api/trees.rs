//! Building, comparing and rewriting trees.

use rets_rules::{
    Profile, Tree,
    ast::{Arithmetic, Comparison, ExprKind, Membership, build},
    parse,
};

#[test]
fn a_built_tree_gets_the_brackets_that_keep_its_meaning() {
    let [a, b, c] = ["A", "B", "C"].map(build::field);
    let sum = build::arithmetic(a.clone(), Arithmetic::Add, b.clone());
    let compared = build::compare(a.clone(), Comparison::Lt, b.clone());
    for (root, text) in [
        (build::and([a.clone(), build::or([b.clone(), c.clone()])]), "A .AND. (B .OR. C)"),
        (build::not(build::and([a.clone(), b.clone()])), ".NOT. (A .AND. B)"),
        (build::arithmetic(sum.clone(), Arithmetic::Multiply, c.clone()), "(A + B) * C"),
        (build::arithmetic(sum.clone(), Arithmetic::Subtract, sum), "A + B - (A + B)"),
        (build::compare(compared.clone(), Comparison::Lt, build::not(c.clone())), "(A < B) < (.NOT. C)"),
        (build::compare(compared, Comparison::Eq, build::list([c])), "A < B = LIST(C)"),
        (build::member(a, Membership::In, build::list([build::literal("it's")])), r"A .IN. ('it\'s')"),
        (
            build::call("F", [build::last("B"), build::variable("NOW"), build::literal(2.0)]),
            "F(LAST B, .NOW., 2.0)",
        ),
        (build::nothing(), ""),
    ] {
        assert_eq!(root.to_string(), text);
        assert_eq!(Tree::from_root(root, Profile::Extended).unwrap(), parse(text).unwrap());
    }
}

#[test]
fn what_cannot_be_written_is_refused() {
    let deep = (0..200_000).fold(build::field("A"), |inner, _| build::not(inner));
    for root in [
        build::field("A .OR. B"),
        build::variable("AND"),
        build::literal(f64::NAN),
        build::last("A"),
        build::and([]),
        deep,
    ] {
        assert_eq!(Tree::from_root(root, Profile::Strict).unwrap_err().code(), "rets::invalid_tree");
    }
}

#[test]
fn sameness_ignores_spans_and_spelling() {
    let same = |a: &str, b: &str| parse(a).unwrap().same_as(&parse(b).unwrap());
    assert!(same(
        "[A]>1.50 .AND. (B .MOD. 2=\"x\" .AND. C=NULL)",
        "A > 1.5 /* ! */ .AND. (B % 2) = 'x' .AND. C = .EMPTY."
    ));
    assert!(!same("A - (B - C)", "A - B - C") && !same("A .IN. (B)", "A .IN. B") && !same("1", "1.0"));
}

#[test]
fn a_tree_can_be_walked_and_rewritten() {
    let tree = parse("IIF(Price > 1, Price, 0) * 2").unwrap();
    assert_eq!(
        tree.root().children().map(ToString::to_string).collect::<Vec<_>>(),
        ["IIF(Price > 1, Price, 0)", "2"]
    );
    assert_eq!(tree.root().descendants().count(), 8);
    let net = tree.rewritten(|node| {
        if matches!(&node.kind, ExprKind::Field(name) if name.value == "Price") {
            *node = build::arithmetic(node.clone(), Arithmetic::Subtract, build::field("Fee"));
        }
    });
    assert_eq!(net.unwrap().to_string(), "IIF(Price - Fee > 1, Price - Fee, 0) * 2");
}

//! This dialect's files under `snapshots/`. `INSTA_UPDATE=always` rewrites them.

use constraints::{Context, Options, Profile, RuleSet, Tree, check, format, json, parse, parse_with};

use crate::harness::{Fixture, assert_snapshot, check_diagnostics, check_stored_trees, check_trees};

const FIXTURES: &[Fixture] = &[
    ("Expression ARROW", "strict", "a || b => c"),
    ("OrExpr AndExpr OR AND", "strict", "a || b && c && d || e"),
    ("Comparison CompOp", "strict", "a == 1 && a != 1 && a <= 1 && a >= 1 && a < 1 && a > 1"),
    ("Unary NOT", "strict", "!!a == !b"),
    ("Primary ParenExpr", "strict", "((a) || b)"),
    ("BracketArray", "strict", "[] == [a, b.c.length]"),
    ("NumberLit StringLit", "strict", r"0.50 == 'é\'"),
    ("NullLit BoolLit Identifier", "strict", "null || true || false || nullable || delta"),
    ("FieldPath DOT LengthAccess", "strict", "length.null . b.length"),
    ("EveryCall", "strict", "a.b.every(x => x.c => d)"),
    ("BigintSumCall BigintSumArgs", "strict", "bigint_sum([a, b]) == bigint_sum(xs, 'n')"),
    ("BigintCmpCall", "strict", "bigint_gte(a, b || c) && bigint_gt(a, 0)"),
    ("TemporalCall", "strict", "changed(a.b) && previous(a) == delta(a.length)"),
    ("a chain of =>", "extended", "a => b => c"),
    ("any call", "extended", "f(now(), a == 1, .)"),
    ("literals in an array", "extended", "[1, 'a', null, true, a]"),
    ("an index", "extended", "a[0][1].b"),
    ("escapes", "extended", r"'it\'s \\ \d'"),
];

#[test]
fn every_production_has_a_tree() {
    check_trees("constraints", "docs/constraints.md", FIXTURES, |source, profile| {
        let tree = parse_with(source, profile.parse::<Profile>()?)?;
        Ok((tree.outline().to_string(), json!(tree)))
    });
}

#[test]
fn trees_stored_in_format_1_still_open() {
    check_stored_trees("constraints", |json| Tree::from_json(json).unwrap().to_string());
}

#[test]
fn long_expressions_wrap_by_precedence() {
    let sources = [
        "state=='held'=>splits.every(s=>bigint_gt(s.amount_micro,0)&&s.payee!=''&&!(s.payee==payer.id||s.tags[0]=='blocked'))&&len(.)>0",
    ];
    let formatted = sources.map(|source| format(source, Options::new()).unwrap());
    assert_snapshot("constraints", "formatting", &formatted.join("\n\n"));
}

#[test]
fn each_example_in_the_manual_gives_its_code() {
    check_diagnostics("constraints", |text, given_as| {
        Some(match given_as {
            "expression" => check(text, Options::new()),
            "expression, `strict`" => check(text, Profile::Strict),
            "expression, `extended`" => check(text, Profile::Extended),
            "evaluated expression" => {
                vec![parse(text).ok()?.compile().ok()?.evaluate(&json!({}), &Context::new()).unwrap_err()]
            }
            "rule file" => RuleSet::check(text, Options::new()),
            "context" => vec![Context::from_json(text).unwrap_err()],
            "stored tree" => vec![Tree::from_json(text).unwrap_err()],
            _ => return None,
        })
    });
}

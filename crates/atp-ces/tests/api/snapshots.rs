//! This dialect's files under `snapshots/`. `INSTA_UPDATE=always` rewrites them.

use atp_ces::{Options, Profile, RuleSet, Tree, check, format, json, parse, parse_with};

use crate::harness::{Fixture, assert_snapshot, check_diagnostics, check_stored_trees, check_trees};

const FIXTURES: &[Fixture] = &[
    ("expression or_expr", "strict", "a == 1 OR b == 2 OR c == 3"),
    ("and_expr", "strict", "a == 1 AND b == 2 OR c == 3 AND d == 4"),
    ("not_expr", "strict", "NOT NOT a == 1 AND NOTE == 2"),
    ("comparison operator", "strict", "a != 1 AND a > 1 AND a < 1 AND a >= 1 AND a <= 1"),
    ("field_ref segment identifier", "strict", "collection . participant._x9 == 1"),
    ("literal literal_list", "strict", "a IN [\"é\\\", -1.50, true, false, INDOOR]"),
    ("string_literal", "strict", "a == \"\""),
    ("number_literal", "strict", "a>-0"),
    ("boolean_literal enum_literal", "strict", "a == true OR a == true_ish"),
    ("a field on the right", "extended", "collection.size < configuration.least AND a == B"),
];

#[test]
fn every_production_has_a_tree() {
    check_trees("atp", "docs/atp-ces.md", FIXTURES, |source, profile| {
        let tree = parse_with(source, profile.parse::<Profile>()?)?;
        Ok((tree.outline().to_string(), json!(tree)))
    });
}

#[test]
fn trees_stored_in_format_1_still_open() {
    check_stored_trees("atp", |json| Tree::from_json(json).unwrap().to_string());
}

#[test]
fn long_expressions_wrap_by_precedence() {
    let sources = [
        "collection . participant.age_band==CHILD AND collection.participant.height_cm>=150 OR NOT collection.kind IN[A,B]",
    ];
    let formatted = sources.map(|source| format(source, Options::new()).unwrap());
    assert_snapshot("atp", "formatting", &formatted.join("\n\n"));
}

#[test]
fn each_example_in_the_manual_gives_its_code() {
    check_diagnostics("atp", |text, given_as| {
        Some(match given_as {
            "expression" => check(text, Options::new()),
            "expression, `strict`" => check(text, Profile::Strict),
            "expression, `extended`" => check(text, Profile::Extended),
            "evaluated expression" => {
                vec![parse(text).ok()?.compile().ok()?.evaluate(&json!({})).unwrap_err()]
            }
            "rule file" => RuleSet::check(text, Options::new()),

            "stored tree" => vec![Tree::from_json(text).unwrap_err()],
            _ => return None,
        })
    });
}

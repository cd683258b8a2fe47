//! This dialect's files under `snapshots/`. `INSTA_UPDATE=always` rewrites them.

use rets_rules::{Context, Options, Profile, RuleSet, Tree, check, format, json, parse, parse_with};

use crate::harness::{Fixture, assert_snapshot, check_diagnostics, check_stored_trees, check_trees};

const FIXTURES: &[Fixture] = &[
    ("target", "strict", "  "),
    ("exp orExp", "strict", "A .OR. B .AND. C"),
    ("andExp", "strict", "A .AND. B.AND.C"),
    ("notExp", "strict", ".NOT..NOT. A = 1"),
    ("eqExpr cmpExp", "strict", "A > 1 != B <= 2"),
    ("cntExp", "strict", "A .CONTAINS. 'x' | B = C .IN. LOOKUP(C)"),
    ("sumExp", "strict", "1 + 2 -3 || 'x'"),
    ("prodExp", "strict", "1 + 2 * -3 / 4 % 5 .MOD. 6"),
    ("funcExp func params param", "strict", "SUBSTR (City, 1, 2 + 3)"),
    ("atomExp list list_items", "strict", "((), (A), (A, B))"),
    ("value specValue", "strict", "(.TRUE., .FALSE., .EMPTY., .NULL., NULL, .USERCLASS.)"),
    ("charValue", "strict", r#"('it\'s', "\"é\"", '^\d\\')"#),
    ("intValue floatValue", "strict", "(-9223372036854775808, +7, 1.50)"),
    ("timeValue", "strict", "(2024-01-31, #2024-01-31T10:00:00.25-05:00#, Sun, 06 Nov 1994 08:49:37 GMT)"),
    ("timeSpanValue", "strict", "(10:00:00, #23:59:59.5Z#)"),
    ("fieldName", "strict", "(NULLABLE, LAST, Sun)"),
    ("a chain of .OR.", "extended", "A .OR. B .OR. C"),
    ("a sum after .IN.", "extended", "A .IN. B || C"),
    ("LAST and brackets", "extended", "(LAST A, [A], [LAST A], [NULL])"),
    ("comments", "extended", "/* one */ 1 + // two\n2 // end"),
    ("no arguments", "rcp19", "SET()"),
];

#[test]
fn every_production_has_a_tree() {
    check_trees("rets", "docs/rets-rules.md", FIXTURES, |source, profile| {
        let tree = parse_with(source, profile.parse::<Profile>()?)?;
        Ok((tree.outline().to_string(), json!(tree)))
    });
}

#[test]
fn trees_stored_in_format_1_still_open() {
    check_stored_trees("rets", |json| Tree::from_json(json).unwrap().to_string());
}

#[test]
fn long_expressions_wrap_by_precedence() {
    let sources = [
        "IIF(StandardStatus='Closed'.AND..NOT.(ClosePrice=.EMPTY.).AND.ClosePrice>ListPrice*1.5.OR.LAST Beds!=[Beds],City.IN.('City0','City1','City2','City3','City4','City5','City6','City7','City8','City9','City10','City11','City12','City13'),-1)",
        "// why\nA=1 /* inline */.AND. // to the end\n\n\n  // own line\nB .MOD.2=\"x\" // last",
    ];
    let formatted = sources.map(|source| format(source, Options::new()).unwrap());
    assert_snapshot("rets", "formatting", &formatted.join("\n\n"));
}

#[test]
fn each_example_in_the_manual_gives_its_code() {
    check_diagnostics("rets", |text, given_as| {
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

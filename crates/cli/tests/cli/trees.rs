//! A snapshot of the tree for every production and every branch that a profile adds.

use serde_json::Value;

use crate::support::{Folder, assert_snapshot, repository, text_of};

/// The production or branch, the profile, and a text that goes through it.
type Fixture = (&'static str, &'static str, &'static str);

const ATP: &[Fixture] = &[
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

const RETS: &[Fixture] = &[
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

const CONSTRAINTS: &[Fixture] = &[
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

/// The span of a value, after checking that those inside it nest, and ascend along every array.
fn checked_span(json: &Value, outer: (u64, u64)) -> Option<(u64, u64)> {
    let own = json.get("span").map(|span| (span[0].as_u64().unwrap(), span[1].as_u64().unwrap()));
    let within = own.unwrap_or(outer);
    assert!(
        outer.0 <= within.0 && within.0 <= within.1 && within.1 <= outer.1,
        "{json} is outside {outer:?}"
    );
    let mut inner: Vec<(u64, u64)> = match json {
        Value::Array(items) => items.iter().filter_map(|item| checked_span(item, within)).collect(),
        Value::Object(members) => {
            members.values().filter_map(|member| checked_span(member, within)).collect()
        }
        _ => Vec::new(),
    };
    if json.is_object() {
        inner.sort_unstable();
    }
    assert!(inner.windows(2).all(|pair| pair[0].1 <= pair[1].0), "the spans in {json} overlap or descend");
    own.or(inner.first().zip(inner.last()).map(|(first, last)| (first.0, last.1)))
}

fn snapshot(dialect: &str, page: &str, fixtures: &[Fixture]) {
    let mut text = String::new();
    for (name, profile, source) in fixtures {
        let parse = |profile: &str, format: &str| {
            Folder::new()
                .pipe(&format!("parse -d {dialect} --profile {profile} --format {format} -"), *source)
        };
        checked_span(&parse(profile, "json").lines()[0], (0, source.len() as u64));
        text += &format!("# {name} ({profile})\n{source}\n\n{}\n", parse(profile, "human").stdout);
        if *profile != "strict" && *name != "escapes" {
            parse("strict", "human").assert_refused(&["needs_profile", "`extended`"]);
        }
    }
    assert_snapshot(dialect, "trees", &text);

    for production in crate::manual::productions(&text_of(page)) {
        assert!(
            fixtures.iter().any(|(name, ..)| name.split(' ').any(|word| word == production)),
            "no fixture for {production}"
        );
    }
}

#[test]
fn atp() {
    snapshot("atp", "docs/atp-ces.md", ATP);
}

#[test]
fn rets() {
    snapshot("rets", "docs/rets-rules.md", RETS);
}

#[test]
fn constraints() {
    snapshot("constraints", "docs/constraints.md", CONSTRAINTS);
}

/// What a release stored must open in every later one. These files are never rewritten: a new format gets new ones.
#[test]
fn trees_stored_in_format_1_still_open() {
    let stored = |dialect: &str| {
        std::fs::read_to_string(repository().join(format!("snapshots/{dialect}/stored-format-1.jsonl")))
            .unwrap()
    };
    let cases = |dialect: &str| -> Vec<Value> {
        stored(dialect).lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    };
    type Printer = fn(&str) -> String;
    let printers: [(&str, Printer); 3] = [
        ("atp", |json| atp_ces::Tree::from_json(json).unwrap().to_string()),
        ("rets", |json| rets_rules::Tree::from_json(json).unwrap().to_string()),
        ("constraints", |json| constraints::Tree::from_json(json).unwrap().to_string()),
    ];
    for (dialect, print) in printers {
        assert!(!cases(dialect).is_empty());
        cases(dialect).iter().for_each(|case| assert_eq!(print(&case["tree"].to_string()), case["source"]));
    }
}

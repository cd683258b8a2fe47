//! Parsing, printing, formatting, storing and evaluating one expression.

use serde_json::Value;
use tercet_toolkit::{
    Dialect, Reader,
    expression::{Context, Failure, Tree},
};

use crate::assert_sound;

const RECORD: &str = r#"{"a": 1, "b": "2024-02-29", "c": [1, "x", [2], {"a": 2.5}], "d": {"a": null}, "_previous": {"a": "7", "c": []},
    "collection": {"a": 1, "participants": [{"a": "X"}, {"b": true}, 3]}, "CustomFields": {"a": {"b": 1}}}"#;

const CONTEXT: &str = r#"{"now": "2024-03-10T08:00:00Z", "timezone": "America/Chicago", "field": "a", "previous": {"a": 2},
    "picklists": {"a": [1, "x"], "b": {"a": {"1": ["y"]}}}, "evaluation_timestamp": "2024-03-10T08:00:00Z"}"#;

/// An expression, and after a NUL byte its record. Without one, a record with a value of each type.
pub fn expression_and_record(dialect: Dialect, input: &str) {
    let (source, record) = input.split_once('\0').unwrap_or((input, RECORD));
    expression(dialect, source, record);
}

/// Checks an expression in every profile, and tells whether one of them parses it.
pub fn expression(dialect: Dialect, source: &str, record: &str) -> bool {
    let parsed =
        dialect.language().profiles().iter().filter(|profile| in_profile(dialect, profile, source, record));
    parsed.count() > 0
}

fn in_profile(dialect: Dialect, profile: &str, source: &str, record: &str) -> bool {
    let diagnostics = dialect.language().analyse(source, Some(profile)).diagnostics;
    diagnostics.iter().for_each(|diagnostic| assert_sound(diagnostic, source));
    let parse = |source: &str| Tree::parse(dialect, Some(profile), source);
    let tree = match parse(source) {
        Ok(tree) => tree,
        Err(error) => {
            assert_sound(&error, source);
            assert!(diagnostics.iter().any(|diagnostic| diagnostic.is_error()), "`check` misses {error:?}");
            return false;
        }
    };

    let stored = serde_json::to_string(&tree).unwrap();
    let (printed, restored) = match &tree {
        Tree::Atp(tree) => (tree.to_string(), atp_ces::Tree::from_json(&stored).unwrap() == *tree),
        Tree::Rets(tree) => (tree.to_string(), rets_rules::Tree::from_json(&stored).unwrap() == *tree),
        Tree::Constraints(tree) => {
            (tree.to_string(), constraints::Tree::from_json(&stored).unwrap() == *tree)
        }
    };
    assert!(restored, "{source:?} does not survive serde");
    assert_eq!(shape(&parse(&printed).unwrap()), shape(&tree), "{source:?} prints as {printed:?}");

    let format = |source: &str| {
        tercet_syntax::layout::formatted(source, &dialect.language().tokens(source, Some(profile)))
    };
    let formatted = format(source);
    assert_eq!(shape(&parse(&formatted).unwrap()), shape(&tree), "{source:?} formats as {formatted:?}");
    assert_eq!(format(&formatted), formatted, "formatting {source:?} twice differs");
    let unspaced = |text: &str| text.replace([' ', '\t', '\r', '\n'], "");
    assert_eq!(unspaced(&formatted), unspaced(source), "formatting changes more than blanks");

    evaluate(dialect, &tree, source, record);
    true
}

/// The tree less its spans.
fn shape(tree: &Tree) -> atp_ces::Outline {
    tree.outline().without_spans()
}

/// The answer is the same on a `serde_json::Value`, on what the reader keeps of it, and when explained.
fn evaluate(dialect: Dialect, tree: &Tree, source: &str, record: &str) {
    let Ok(value @ Value::Object(_)) = serde_json::from_str(record) else { return };
    let context = Context::from_json(dialect, CONTEXT).unwrap();
    let plain = |outcome: Result<tercet_toolkit::expression::Answer, Failure>| {
        let steps = outcome.iter().filter_map(|answer| answer.trace.as_ref()).flat_map(|trace| trace.steps());
        steps.for_each(|step| assert!(source.get(step.span.range()).is_some()));
        outcome.map(|answer| answer.value).map_err(|Failure(_, error)| {
            assert_sound(&error, source);
            error.code().to_owned()
        })
    };
    let answer = plain(tree.evaluate(&value, &context, None));
    assert_eq!(
        plain(tree.evaluate(&value, &context, Some(source))),
        answer,
        "explaining {source:?} changes it"
    );

    let fields = match tree {
        Tree::Atp(tree) => tree.compile().map(|program| program.fields().clone()),
        Tree::Rets(tree) => tree.compile().map(|program| program.fields().clone()),
        Tree::Constraints(tree) => tree.compile().map(|program| program.fields().clone()),
    };
    if let Ok(fields) = fields {
        let reader = Reader::new(&fields);
        assert_eq!(
            plain(tree.evaluate(&reader.read(record).unwrap(), &context, None)),
            answer,
            "{source:?} on {record}"
        );
    }
}

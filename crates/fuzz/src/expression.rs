//! Parsing, printing, formatting, storing and evaluating one expression.

use serde_json::Value;
use tercet_toolkit::{Answer, Context, Diagnostic, Dialect, Document, Expression, Reader, Settings};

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
    let parsed = dialect.profiles().iter().filter(|profile| in_profile(dialect, profile, source, record));
    parsed.count() > 0
}

fn in_profile(dialect: Dialect, profile: &str, source: &str, record: &str) -> bool {
    let settings = Settings::new().with_dialect(dialect).with_profile(profile);
    // A file may start with a byte-order mark, and an expression may not.
    if source.starts_with('\u{feff}') {
        return false;
    }
    let diagnostics = Document::new(source, "bare.ces", &settings).unwrap().check();
    diagnostics.iter().for_each(|diagnostic| assert_sound(diagnostic, source));
    let parse = |source: &str| Expression::parse(dialect, source, &settings);
    let tree = match parse(source) {
        Ok(tree) => tree,
        Err(error) => {
            assert_sound(&error, source);
            assert!(diagnostics.iter().any(|diagnostic| diagnostic.is_error()), "`check` misses {error:?}");
            return false;
        }
    };

    let stored = serde_json::to_string(&tree).unwrap();
    let (printed, restored) = (tree.to_string(), Expression::from_json(dialect, &stored).unwrap());
    assert_eq!(restored.outline(), tree.outline(), "{source:?} does not survive serde");
    let is_rebuilt = match &tree {
        Expression::Atp(tree) => tree.rewritten(|_| {}).unwrap().same_as(tree),
        Expression::Rets(tree) => tree.rewritten(|_| {}).unwrap().same_as(tree),
        Expression::Constraints(tree) => tree.rewritten(|_| {}).unwrap().same_as(tree),
        _ => false,
    };
    assert!(is_rebuilt, "{source:?} is another tree when it is built again");
    assert_eq!(shape(&parse(&printed).unwrap()), shape(&tree), "{source:?} prints as {printed:?}");

    let format = |source: &str| parse(source).unwrap().formatted();
    let formatted = format(source);
    assert_eq!(shape(&parse(&formatted).unwrap()), shape(&tree), "{source:?} formats as {formatted:?}");
    assert_eq!(format(&formatted), formatted, "formatting {source:?} twice differs");
    let unspaced = |text: &str| text.replace([' ', '\t', '\r', '\n'], "");
    assert_eq!(unspaced(&formatted), unspaced(source), "formatting changes more than blanks");

    evaluate(dialect, &tree, source, record);
    true
}

/// The tree less its spans.
fn shape(tree: &Expression) -> tercet_toolkit::Outline {
    tree.outline().without_spans()
}

/// The answer is the same on a `serde_json::Value`, on what the reader keeps of it, and when explained.
fn evaluate(dialect: Dialect, tree: &Expression, source: &str, record: &str) {
    let Ok(value @ Value::Object(_)) = serde_json::from_str(record) else { return };
    let context = Context::from_json(dialect, CONTEXT).unwrap();
    let Ok(program) = tree.compile().inspect_err(|error| assert_sound(error, source)) else { return };
    let plain = |outcome: Result<Answer, Diagnostic>| {
        let steps = outcome.iter().filter_map(|answer| answer.trace.as_ref()).flat_map(|trace| trace.steps());
        steps.for_each(|step| assert!(source.get(step.span.range()).is_some()));
        outcome.map(|answer| answer.value).map_err(|error| {
            assert_sound(&error, source);
            error.code().to_owned()
        })
    };
    let answer = plain(program.evaluate(&value, &context));
    assert_eq!(plain(program.explain(&value, &context)), answer, "explaining {source:?} changes it");
    let reader = Reader::new(program.fields());
    assert_eq!(
        plain(program.evaluate(&reader.read(record).unwrap(), &context)),
        answer,
        "{source:?} on {record}"
    );
}

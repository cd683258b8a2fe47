//! Checking the fields and literals of rules against a description of the records.

mod walk;

use serde_json::Value;
use tercet_core::{Diagnostic, Spanned};
use tercet_rulefile::{
    codes::RuleCode,
    equality::same_json,
    tooling::Language,
    uses::{FieldUse, PathStep},
};
use tercet_syntax::text::{clipped, nearest, one_of, quoted};

use walk::{Lookup, Patterns};

pub use walk::Shape;

/// A JSON Schema, ready to be asked about.
#[derive(Debug)]
pub struct JsonSchema {
    root: Value,
    patterns: Patterns,
    /// The subschemas that one question may visit: each of them a few times.
    most_visits: usize,
}

impl JsonSchema {
    pub fn new(root: Value, bytes: usize) -> Self {
        Self { patterns: Patterns::default(), root, most_visits: (bytes / 4).clamp(500, 20_000) }
    }

    /// What the schema says of the value at a path, if it says anything.
    pub fn at(&self, path: &[PathStep], language: &dyn Language) -> Option<Shape<'_>> {
        language.places(path).iter().find_map(|place| self.at_place(place))
    }

    fn at_place(&self, path: &[PathStep]) -> Option<Shape<'_>> {
        path.iter().try_fold(Shape::root(self), |shape, step| match shape.step(step) {
            Lookup::Found(inner) => Some(inner),
            _ => None,
        })
    }

    pub fn check(&self, field: &FieldUse, language: &dyn Language) -> Vec<Diagnostic> {
        let path: Vec<PathStep> = field.path.iter().map(|step| step.value.clone()).collect();
        let Some(shape) = self.at(&path, language) else {
            let known =
                (0..path.len()).rev().find_map(|end| Some((end, self.at(path.get(..end)?, language)?)));
            return match known.and_then(|(end, parent)| Some((end, field.path.get(end)?, parent))) {
                Some((index, step @ Spanned { value: PathStep::Key(key), .. }, parent))
                    if index >= field.inherited && matches!(parent.step(&step.value), Lookup::Missing) =>
                {
                    vec![unknown_field(key, step, &parent, language)]
                }
                _ => Vec::new(),
            };
        };
        let Some(allowed) = (!field.literals.is_empty()).then(|| shape.values()).flatten() else {
            return Vec::new();
        };
        let outside = field
            .literals
            .iter()
            .filter(|literal| !allowed.iter().any(|value| same_json(value, &literal.value)));
        outside.map(|literal| unknown_value(literal, &allowed, language)).collect()
    }
}

fn unknown_field(
    key: &str,
    step: &Spanned<PathStep>,
    parent: &Shape<'_>,
    language: &dyn Language,
) -> Diagnostic {
    let warning = language
        .namespace()
        .warning(RuleCode::UnknownField, format!("the schema has no field {} here", quoted(key)))
        .with_label(step.span, "unknown field");
    let names = parent.names().into_iter().filter(|name| tercet_syntax::scan::identifier(name) == Some(name));
    match nearest(key, names) {
        Some(meant) => warning
            .with_help(format!("did you mean {}?", quoted(meant)))
            .with_replacement(step.span, meant, false),
        None => warning,
    }
}

fn unknown_value(literal: &Spanned<Value>, allowed: &[&Value], language: &dyn Language) -> Diagnostic {
    const LISTED: usize = 8;
    let shown = |value: &Value| {
        quoted(&value.as_str().map_or_else(|| value.to_string(), |text| clipped(text, 40).into_owned()))
    };
    let warning = language.namespace().warning(
        RuleCode::UnknownValue,
        format!("{} is not among the values that the schema allows here", shown(&literal.value)),
    );
    let warning = warning.with_label(literal.span, "never this field's value");
    let meant = literal
        .value
        .as_str()
        .and_then(|text| nearest(text, allowed.iter().filter_map(|value| value.as_str())));
    match meant.and_then(|meant| Some((meant, language.literal(meant)?))) {
        Some((meant, spelled)) => warning
            .with_help(format!("did you mean {}?", quoted(meant)))
            .with_replacement(literal.span, &spelled, false),
        None => {
            let more = (allowed.len() > LISTED).then(|| format!("{} more", allowed.len() - LISTED));
            warning.with_help(format!(
                "it can be {}",
                one_of(allowed.iter().take(LISTED).map(|value| shown(value)).chain(more))
            ))
        }
    }
}

//! Where rules read fields.

use crate::types::Type;
use tercet_core::{Span, Spanned};

/// A place where a rule reads a field.
#[derive(Clone, Debug, Default)]
pub struct FieldUse {
    pub path: Vec<Spanned<PathStep>>,
    pub access: Access,
    /// How many leading steps come from a variable, and are checked where it is bound.
    pub inherited: usize,
    /// The literals that the field is expected to equal or contain.
    pub literals: Vec<Spanned<serde_json::Value>>,
    /// What it must be for this use to make sense.
    pub taken_as: Type,
    pub purpose: Purpose,
    /// The field on the other side of its comparison.
    pub compared_with: Option<Vec<PathStep>>,
    /// Whether the schema gives its type.
    pub is_declared: bool,
    /// Whether the schema has it, or is known to lack it.
    pub is_covered: bool,
}

/// What is done with a field's value, as far as its type is concerned.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Purpose {
    #[default]
    Other,
    Equated,
    /// It is ordered against what may be text, and is no literal.
    Ordered,
    /// The rule asks for its type.
    Inspected,
}

/// What a rule does with a field.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Access {
    #[default]
    Read,
    /// It reads the field in the record as it was before.
    Previous,
    /// It only names the field.
    Named,
}

/// One step from a value to a part of it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum PathStep {
    Key(String),
    /// Any item of an array.
    Item,
    Index(usize),
}

impl FieldUse {
    /// A use of one top-level field.
    pub fn named(name: &str, span: Span) -> Self {
        Self { path: vec![Spanned { span, value: PathStep::Key(name.to_owned()) }], ..Self::default() }
    }

    /// Where the path is written.
    pub fn span(&self) -> Span {
        let own = self.path.get(self.inherited..).filter(|own| !own.is_empty());
        let spans = own.or(self.path.last_chunk::<1>().map(|last| last.as_slice())).into_iter().flatten();
        spans.map(|step| step.span).reduce(Span::to).unwrap_or(Span::EMPTY)
    }

    /// The path in words, such as `splits[].amount`.
    pub fn name(&self) -> String {
        name_of(&self.steps())
    }

    pub fn steps(&self) -> Vec<PathStep> {
        self.path.iter().map(|step| step.value.clone()).collect()
    }

    pub fn relocated(mut self, place: impl Fn(Span) -> Span) -> Self {
        for step in &mut self.path {
            step.span = place(step.span);
        }
        for literal in &mut self.literals {
            literal.span = place(literal.span);
        }
        self
    }
}

impl PathStep {
    pub fn as_key(&self) -> Option<&str> {
        if let Self::Key(key) = self { Some(key) } else { None }
    }

    pub fn key(name: &str) -> Self {
        Self::Key(name.to_owned())
    }
}

pub fn name_of(path: &[PathStep]) -> String {
    let part = |step: &PathStep| match step {
        PathStep::Key(key) => format!(".{key}"),
        PathStep::Item => "[]".to_owned(),
        PathStep::Index(index) => format!("[{index}]"),
    };
    let name: String = path.iter().map(part).collect();
    name.strip_prefix('.').unwrap_or(&name).to_owned()
}

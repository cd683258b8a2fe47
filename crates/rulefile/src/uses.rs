//! Where rules read fields.

use tercet_core::{Span, Spanned};

/// A place where a rule reads a field, for checking against a schema.
#[derive(Clone, Debug, Default)]
pub struct FieldUse {
    pub path: Vec<Spanned<PathStep>>,
    pub access: Access,
    /// How many leading steps come from a variable, and are checked where it is bound.
    pub inherited: usize,
    /// The literals that the field is expected to equal or contain.
    pub literals: Vec<Spanned<serde_json::Value>>,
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
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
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

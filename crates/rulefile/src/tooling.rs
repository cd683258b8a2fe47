//! The face that each dialect shows to the toolkit, so that tools hold no language knowledge.

use crate::{
    document::{Data, DataFile, Text},
    signature::Signature,
};
use tercet_core::{Diagnostic, Namespace, Span, Spanned};
use tercet_syntax::Token;

/// A dialect, as checkers and editors see it. A `profile` is one of its `profiles`, or the default.
pub trait Language: Sync {
    fn namespace(&self) -> Namespace;

    fn profiles(&self) -> &'static [&'static str];

    /// How sure it is that the JSON is a rule file of this dialect.
    fn recognises(&self, root: &Data<'_>) -> Confidence;

    /// Everything that there is to say about a rule file.
    fn check_file<'j>(&self, file: &'j DataFile<'j>, profile: Option<&str>) -> FileAnalysis<'j>;

    /// Everything that there is to say about one expression.
    fn analyse(&self, source: &str, profile: Option<&str>) -> Analysis<()>;

    /// Why an expression does not parse, if it does not.
    fn syntax_error(&self, source: &str, profile: Option<&str>) -> Option<Diagnostic>;

    /// The tokens of any text.
    fn tokens(&self, source: &str, profile: Option<&str>) -> Vec<Token>;

    fn functions(&self, _profile: Option<&str>) -> Vec<&'static Signature> {
        Vec::new()
    }

    fn words(&self) -> &'static [Word];

    /// A string literal, or a shorter spelling, that stands for this text.
    fn literal(&self, text: &str) -> Option<String>;

    /// What to show for `variable`, if `function` introduces it to stand for each item of `array`.
    fn item_variable(&self, _function: &str, _array: &str, _variable: &str) -> Option<String> {
        None
    }

    /// The steps into a record that a dotted name takes.
    fn steps(&self, names: &[&str]) -> Vec<PathStep> {
        names.iter().map(|&name| PathStep::Key(name.to_owned())).collect()
    }
}

/// Whether a JSON file belongs to a dialect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Confidence {
    None,
    /// It could be anything, but if it is meant as rules then it is these.
    Low,
    /// It would be a rule file but for a slip, such as a misspelt key.
    Likely,
    Sure,
}

/// An operator, keyword or built-in variable, and what it means.
#[derive(Clone, Copy, Debug)]
pub struct Word {
    pub text: &'static str,
    pub role: Role,
    pub summary: &'static str,
}

/// Where a word can stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// After an operand.
    Operator,
    /// Where an operand starts.
    Keyword,
    Variable,
    /// After a dot that follows this path, or any path if it is `*`.
    Member(&'static str),
}

impl Word {
    pub const fn new(text: &'static str, role: Role, summary: &'static str) -> Self {
        Self { text, role, summary }
    }
}

/// How much to find out about an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// Only what stops it from running.
    Run,
    /// Lints and field uses as well.
    Check,
}

impl Purpose {
    /// A check needs only the diagnostics, and is quicker for not holding on to programs.
    pub fn keeps_programs(self) -> bool {
        self == Self::Run
    }
}

/// What is known of one expression.
#[derive(Debug)]
pub struct Analysis<P> {
    /// Present if there is no error.
    pub compiled: Option<P>,
    pub diagnostics: Vec<Diagnostic>,
    pub uses: Vec<FieldUse>,
}

impl<P> Analysis<P> {
    pub fn without_program(self) -> Analysis<()> {
        Analysis { compiled: self.compiled.map(drop), diagnostics: self.diagnostics, uses: self.uses }
    }
}

/// What is known of a rule file. Its spans are in the file.
#[derive(Debug, Default)]
pub struct FileAnalysis<'j> {
    pub profile: Option<&'static str>,
    pub rules: Vec<RuleSite<'j>>,
    pub diagnostics: Vec<Diagnostic>,
    /// Each with the index of its rule.
    pub uses: Vec<(usize, FieldUse)>,
}

/// Where a rule stands in its file.
#[derive(Debug)]
pub struct RuleSite<'j> {
    pub id: String,
    pub span: Span,
    pub id_span: Span,
    pub expressions: Vec<&'j Text<'j>>,
}

/// A place where a rule reads a field, for checking against a schema.
#[derive(Clone, Debug, Default)]
pub struct FieldUse {
    pub path: Vec<Spanned<PathStep>>,
    /// How many leading steps come from a variable, and are checked where it is bound.
    pub inherited: usize,
    /// The literals that the field is expected to equal or contain.
    pub literals: Vec<Spanned<serde_json::Value>>,
}

/// One step from a value to a part of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PathStep {
    Key(String),
    /// Any item of an array.
    Item,
    /// The first of these keys that is there, and then any item if it holds an array.
    AnyOf(&'static [&'static str]),
}

impl FieldUse {
    /// A use of one top-level field.
    pub fn named(name: &str, span: Span) -> Self {
        Self { path: vec![Spanned { span, value: PathStep::Key(name.to_owned()) }], ..Self::default() }
    }

    pub fn relocated(mut self, place: impl Fn(Span) -> Span) -> Self {
        let spans = self.path.iter_mut().map(|step| &mut step.span);
        spans
            .chain(self.literals.iter_mut().map(|literal| &mut literal.span))
            .for_each(|span| *span = place(*span));
        self
    }
}

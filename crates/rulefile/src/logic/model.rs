//! A rule set, as its dialect has lowered it.

use tercet_core::Span;

use super::Id;

pub struct Model {
    /// In running order.
    pub rules: Vec<RuleModel>,
    /// Whether a record passes.
    pub is_ok: Id,
    /// The values that are set, and the prices.
    pub effects: Effects,
}

pub struct RuleModel {
    /// A boolean; a failure; or absent, if the rule is skipped.
    pub outcome: Id,
    pub role: Role,
    pub effects: Effects,
    pub messages: Vec<Message>,
}

/// What a rule is for, which decides whether it is a fault if it never has some outcome.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A condition that should go both ways.
    Test,
    /// The same, where this outcome finds fault with a record. A schema may have done that work already.
    Guard(bool),
    /// A value to store, or a condition that is a literal. It need only run.
    Value,
    /// It is for someone else to check.
    Deferred,
}

/// What rules do to a record. Effects of two rule sets are compared by their names.
#[derive(Default)]
pub struct Effects {
    /// Whether each takes place. What counts is how many of one name do.
    pub counted: Vec<(String, Id)>,
    /// Each value, and what stands for it in a rule set that has none of that name.
    pub values: Vec<(String, [Id; 2])>,
}

/// One of several that a rule can give.
pub struct Message {
    pub text: String,
    pub span: Span,
    pub shows: Id,
}

/// A part of a rule's expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Term {
    /// The index of the rule, and of the expression among the rule's.
    pub rule: usize,
    pub expression: usize,
    pub span: Span,
}

//! What is in force at a point in an expression, worked out from the tokens before it.

use tercet_rulefile::{
    tooling::{FieldArgument, Language},
    uses::PathStep,
};
use tercet_syntax::{Token, TokenKind};

/// Longer paths and deeper brackets are not followed.
const FOLLOWED: usize = 64;

/// A path as far as it has been read.
#[derive(Clone, Debug, Default)]
pub(super) struct Trail<'s> {
    /// The steps that a variable or an index stands for.
    base: Vec<PathStep>,
    pub(super) names: Vec<&'s str>,
}

pub(super) struct Variable<'s> {
    pub(super) name: &'s str,
    /// How it was introduced.
    pub(super) usage: String,
    items: Vec<PathStep>,
}

/// A bracket that is open.
struct Bracket<'s> {
    function: Option<&'s str>,
    argument: usize,
    /// The path that it follows, as in `steps[` and `steps.every(`.
    owner: Option<Trail<'s>>,
    /// The field that its items are compared with, as in `Status .IN. (`.
    subject: Option<Trail<'s>>,
    variable: Option<Variable<'s>>,
    /// The path that is its first argument.
    first: Option<Trail<'s>>,
}

pub(super) struct Cursor<'s> {
    language: &'s dyn Language,
    brackets: Vec<Bracket<'s>>,
    /// The path that the last tokens spell.
    pub(super) trail: Option<Trail<'s>>,
    /// The field that a value here would be compared with.
    pub(super) subject: Option<Trail<'s>>,
    pub(super) last: Option<TokenKind>,
}

impl<'s> Cursor<'s> {
    pub(super) fn after(source: &'s str, tokens: &[Token], language: &'s dyn Language) -> Self {
        let mut cursor = Self { language, brackets: Vec::new(), trail: None, subject: None, last: None };
        let mut function = None;
        for token in tokens.iter().filter(|token| token.kind != TokenKind::Comment) {
            let text = token.span.text(source);
            cursor.read(token.kind, text, function);
            function = (token.kind == TokenKind::Function).then_some(text);
            cursor.last = Some(token.kind);
        }
        cursor
    }

    fn read(&mut self, kind: TokenKind, text: &'s str, function: Option<&'s str>) {
        let (trail, subject) = (self.trail.take(), self.subject.take());
        let after_dot = self.last == Some(TokenKind::Dot);
        match kind {
            TokenKind::Field => {
                self.trail = if after_dot { trail } else { Some(Trail::default()) }
                    .filter(|trail| trail.names.len() + trail.base.len() < FOLLOWED);
                if let Some(trail) = &mut self.trail {
                    trail.names.push(text);
                }
            }
            TokenKind::Variable if self.introduces(text) => {}
            TokenKind::Variable => {
                let items = self
                    .variables()
                    .rfind(|variable| variable.name == text)
                    .map(|variable| variable.items.clone());
                self.trail = items.map(|base| Trail { base, names: Vec::new() });
            }
            TokenKind::Dot => self.trail = trail,
            TokenKind::Function => self.trail = trail.filter(|_| after_dot),
            TokenKind::Test { .. } => self.subject = trail,
            TokenKind::Open if self.brackets.len() < 4 * FOLLOWED => {
                self.subject.clone_from(&subject);
                self.brackets.push(Bracket {
                    function,
                    argument: 0,
                    owner: trail,
                    subject,
                    variable: None,
                    first: None,
                });
            }
            TokenKind::Close if self.field_argument() == Some(FieldArgument::Passed) => {
                self.brackets.pop();
                self.trail = trail;
            }
            TokenKind::Close => {
                let indexed = self
                    .brackets
                    .pop()
                    .filter(|bracket| bracket.function.is_none())
                    .and_then(|bracket| bracket.owner);
                self.trail = indexed.map(|array| Trail { base: self.items_of(&array), names: Vec::new() });
            }
            TokenKind::Comma if let Some(bracket) = self.brackets.last_mut() => {
                if bracket.argument == 0 {
                    bracket.first = trail;
                }
                bracket.argument += 1;
                self.subject.clone_from(&bracket.subject);
            }
            _ => {}
        }
    }

    /// Takes note of a variable, if this is where the call that has just opened introduces it.
    fn introduces(&mut self, name: &'s str) -> bool {
        let Some(bracket) = self.brackets.last().filter(|_| self.last == Some(TokenKind::Open)) else {
            return false;
        };
        let array = bracket.owner.clone().unwrap_or_default();
        let written = if array.names.is_empty() { "…".to_owned() } else { array.names.join(".") };
        let usage =
            bracket.function.and_then(|function| self.language.item_variable(function, &written, name));
        let Some(usage) = usage else { return false };
        let items = self.items_of(&array);
        if let Some(bracket) = self.brackets.last_mut() {
            bracket.variable = Some(Variable { name, usage, items });
        }
        true
    }

    fn field_argument(&self) -> Option<FieldArgument> {
        self.language.field_argument(self.brackets.last()?.function?)
    }

    /// Where a path in quotes starts from, if the argument here is one.
    pub(super) fn quoted_base(&self) -> Option<Vec<PathStep>> {
        let holder = self.brackets.last()?.first.as_ref().filter(|_| self.last == Some(TokenKind::Comma))?;
        match self.field_argument()? {
            FieldArgument::Entered { has_items: true } => Some(self.items_of(holder)),
            FieldArgument::Entered { has_items: false } => Some(self.steps(holder)),
            FieldArgument::Passed => None,
        }
    }

    /// The steps into a record that a path takes.
    pub(super) fn steps(&self, trail: &Trail<'_>) -> Vec<PathStep> {
        if trail.base.is_empty() {
            return self.language.path(&trail.names);
        }
        trail.base.iter().cloned().chain(trail.names.iter().copied().map(PathStep::key)).collect()
    }

    fn items_of(&self, array: &Trail<'_>) -> Vec<PathStep> {
        self.steps(array).into_iter().take(FOLLOWED).chain([PathStep::Item]).collect()
    }

    /// The variables in scope, the outermost first.
    pub(super) fn variables(&self) -> impl DoubleEndedIterator<Item = &Variable<'s>> {
        self.brackets.iter().filter_map(|bracket| bracket.variable.as_ref())
    }

    /// The open calls, the innermost first, each with the index of its current argument.
    pub(super) fn calls(&self) -> impl Iterator<Item = (&'s str, usize)> {
        self.brackets.iter().rev().filter_map(|bracket| Some((bracket.function?, bracket.argument)))
    }
}

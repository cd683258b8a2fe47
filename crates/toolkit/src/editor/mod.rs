//! What an editor asks about a document, in byte offsets. It all works on unfinished expressions.

mod complete;
mod cursor;
mod hover;
mod rule;

use serde::Serialize;
use tercet_core::{Span, Spanned};
use tercet_rulefile::{analysis::FileAnalysis, document::Text, signature::Signature};
use tercet_syntax::{Token, TokenKind};

use crate::{Document, Expression, Settings};
use cursor::Cursor;

pub use complete::{Completion, CompletionKind};
pub use hover::Hover;

/// A document with its rules located.
pub struct Assistant<'d> {
    document: &'d Document<'d>,
    analysis: FileAnalysis<'d>,
}

/// A rule in the outline.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Symbol<'d> {
    /// The rule's id.
    pub id: &'d str,
    /// Its expression.
    pub expression: &'d str,
    /// The whole rule.
    pub span: Span,
    /// Its id, or its start if it has none.
    pub id_span: Span,
    /// Whether its id is written, and not its position.
    pub is_named: bool,
}

/// What a token is, for colouring it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Highlight {
    /// A field, or a step of a path.
    Field,
    /// The name in a call.
    Function,
    /// A variable.
    Variable,
    /// A word that is a value.
    Keyword,
    /// A number or a time.
    Number,
    /// A string.
    String,
    /// A comment.
    Comment,
    /// An operator.
    Operator,
}

impl Highlight {
    fn of(kind: TokenKind) -> Option<Self> {
        Some(match kind {
            TokenKind::Field => Self::Field,
            TokenKind::Function => Self::Function,
            TokenKind::Variable => Self::Variable,
            TokenKind::Constant => Self::Keyword,
            TokenKind::Number => Self::Number,
            TokenKind::String | TokenKind::UnclosedString => Self::String,
            TokenKind::Comment => Self::Comment,
            TokenKind::Infix { .. } | TokenKind::Test { .. } | TokenKind::HeadingEnd | TokenKind::Prefix => {
                Self::Operator
            }
            TokenKind::Open | TokenKind::Close | TokenKind::Comma | TokenKind::Dot | TokenKind::Unknown => {
                return None;
            }
        })
    }
}

impl<'d> Assistant<'d> {
    /// Finds the rules of a document.
    pub fn new(document: &'d Document<'d>) -> Self {
        Self { document, analysis: document.locate() }
    }

    /// The rules of a rule file. A bare expression has no id, and is not listed.
    pub fn outline(&self) -> impl Iterator<Item = Symbol<'_>> {
        self.analysis.rules.iter().filter(|rule| rule.id_span != Span::EMPTY).map(|rule| Symbol {
            id: &rule.id,
            expression: rule.expressions.first().map_or("", |string| string.text()),
            span: rule.span,
            id_span: rule.id_span,
            is_named: rule.is_named,
        })
    }

    /// The tree of each expression that parses, with the id of its rule.
    pub fn trees(&self) -> impl Iterator<Item = (&str, Expression)> {
        let settings =
            Settings { profile: self.analysis.profile.map(str::to_owned), ..self.document.settings.clone() };
        self.analysis.expressions().filter_map(move |(rule, text)| {
            let tree = Expression::parse(self.document.dialect, text.text(), &settings).ok()?;
            Some((self.analysis.rules.get(rule)?.id.as_str(), tree))
        })
    }

    /// The tokens of all expressions that have a colour, placed in the file and in its order.
    pub fn highlights(&self) -> Vec<Spanned<Highlight>> {
        let mut highlights = Vec::new();
        for (_, text) in self.analysis.expressions() {
            for token in self.tokens_of(text.text()) {
                highlights.extend(
                    Highlight::of(token.kind).map(|value| Spanned { span: text.place(token.span), value }),
                );
            }
        }
        highlights.sort_by_key(|highlight| highlight.span);
        highlights
    }

    /// The innermost function whose arguments the cursor is in, and the index of its parameter there.
    pub fn signature(&self, offset: usize) -> Option<(&Signature, usize)> {
        let (string, offset) = self.string_at(offset)?;
        let before = string.text().get(..offset)?;
        let cursor = Cursor::after(before, &self.tokens_of(before), self.document.language());
        let (function, argument) =
            cursor.calls().find_map(|(name, argument)| Some((self.function(name)?, argument)))?;
        Some((function, argument.min(function.parameters.len().saturating_sub(1))))
    }

    /// The expression at an offset in the file, and the offset in its text.
    fn string_at(&self, offset: usize) -> Option<(&'d Text<'d>, usize)> {
        self.analysis.expressions().find_map(|(_, string)| Some((string, string.offset_of(offset)?)))
    }

    fn tokens_of(&self, source: &str) -> Vec<Token> {
        self.document.language().tokens(source, self.analysis.profile)
    }

    /// The registered functions, which come first, and the built-in ones.
    fn functions(&self) -> impl Iterator<Item = &Signature> {
        let registered = self.document.setup.functions.iter().rev().map(|function| &function.signature);
        let built_in: Vec<&Signature> = self.document.language().functions(self.analysis.profile);
        registered.chain(built_in)
    }

    fn function(&self, name: &str) -> Option<&Signature> {
        self.functions().find(|function| function.name == name)
    }
}

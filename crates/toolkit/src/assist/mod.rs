//! What an editor asks about a document, in byte offsets. It all works on unfinished expressions.

mod complete;
mod cursor;

use tercet_core::Span;
use tercet_rulefile::{document::Text, signature::Signature, tooling::FileAnalysis};
use tercet_syntax::{Token, TokenKind};

pub use complete::{Completion, CompletionKind};

use crate::Document;
use cursor::Cursor;

/// A document with its rules located.
pub struct Assistant<'d> {
    document: &'d Document<'d>,
    analysis: FileAnalysis<'d>,
}

/// A rule in the outline.
#[derive(Debug)]
pub struct Symbol<'d> {
    pub id: &'d str,
    pub expression: &'d str,
    pub span: Span,
    pub id_span: Span,
}

/// What a token means. Only `code` can hold the user's text, and then only names.
#[derive(Debug)]
pub struct Hover {
    pub span: Span,
    pub code: String,
    pub summary: String,
    pub example: Option<&'static str>,
}

impl<'d> Assistant<'d> {
    pub fn new(document: &'d Document<'d>) -> Self {
        Self { document, analysis: document.analyse() }
    }

    /// The rules of a rule file. A bare expression has no id, and is not listed.
    pub fn outline(&self) -> impl Iterator<Item = Symbol<'_>> {
        self.analysis.rules.iter().filter(|rule| rule.id_span != Span::EMPTY).map(|rule| Symbol {
            id: &rule.id,
            expression: rule.expressions.first().map_or("", |string| string.text()),
            span: rule.span,
            id_span: rule.id_span,
        })
    }

    /// The tokens of all expressions, placed in the file and in its order.
    pub fn tokens(&self) -> Vec<Token> {
        let placed = |string: &'d Text<'d>| {
            self.tokens_of(string.text())
                .into_iter()
                .map(|token| Token { span: string.place(token.span), ..token })
        };
        let mut tokens: Vec<Token> = self.strings().flat_map(placed).collect();
        tokens.sort_by_key(|token| token.span);
        tokens
    }

    pub fn hover(&self, offset: usize) -> Option<Hover> {
        let (string, offset) = self.string_at(offset)?;
        let (source, tokens) = (string.text(), self.tokens_of(string.text()));
        let index = tokens.iter().rposition(|token| token.span.touches(offset))?;
        let token = tokens.get(index)?;
        let text = token.span.text(source);
        let hover = |code: String, summary: &str| Hover {
            span: string.place(token.span),
            code,
            summary: summary.to_owned(),
            example: None,
        };

        if let Some(function) = self.function(text).filter(|_| token.kind == TokenKind::Function) {
            return Some(Hover {
                example: Some(&function.example),
                ..hover(function.usage(), &function.summary)
            });
        }
        let cursor = Cursor::after(source, tokens.get(..=index)?, self.document.language());
        if let Some(variable) = cursor
            .variables()
            .filter(|_| token.kind == TokenKind::Variable)
            .rfind(|variable| variable.name == text)
        {
            return Some(hover(variable.usage.clone(), "Each item of the array in turn."));
        }
        match self.document.language().words().iter().find(|word| word.text == text) {
            Some(word) => Some(hover(text.to_owned(), word.summary)),
            None => (token.kind == TokenKind::Variable)
                .then(|| hover(text.to_owned(), "A variable, whose value comes from the context.")),
        }
    }

    /// The innermost function whose arguments the cursor is in, and the index of its parameter there.
    pub fn signature(&self, offset: usize) -> Option<(&'static Signature, usize)> {
        let (string, offset) = self.string_at(offset)?;
        let before = string.text().get(..offset)?;
        let cursor = Cursor::after(before, &self.tokens_of(before), self.document.language());
        let (function, argument) =
            cursor.calls().find_map(|(name, argument)| Some((self.function(name)?, argument)))?;
        Some((function, argument.min(function.parameters.len().saturating_sub(1))))
    }

    fn strings(&self) -> impl Iterator<Item = &'d Text<'d>> {
        self.analysis.rules.iter().flat_map(|rule| rule.expressions.iter().copied())
    }

    /// The expression at an offset in the file, and the offset in its text.
    fn string_at(&self, offset: usize) -> Option<(&'d Text<'d>, usize)> {
        self.strings().find_map(|string| Some((string, string.offset_of(offset)?)))
    }

    fn tokens_of(&self, source: &str) -> Vec<Token> {
        self.document.language().tokens(source, self.analysis.profile)
    }

    fn function(&self, name: &str) -> Option<&'static Signature> {
        self.document
            .language()
            .functions(self.analysis.profile)
            .into_iter()
            .find(|function| function.name == name)
    }
}

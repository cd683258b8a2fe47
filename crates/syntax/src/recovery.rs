//! Finding every problem in an expression, not only the first.
//!
//! The parsers know nothing of recovery. After an error whose repair is known, a copy of the text is
//! repaired and parsed again, and what is found in the copy is traced back to the original.

use std::borrow::Cow;

use tercet_core::{Diagnostic, Edit, Limits, Node, Span};

use crate::{Expected, Grammar, SyntaxCode, SyntaxError, TokenKind, parse, prose::is_prose};

/// The tree of a text, or of its repaired copy, with the errors met on the way.
pub struct Recovered<'s, K> {
    pub root: Option<Node<K>>,
    /// The text that the tree is of.
    pub text: Cow<'s, str>,
    errors: Vec<Diagnostic>,
    /// Each repair, in the coordinates of the text that it was applied to.
    repairs: Vec<Edit>,
    guessed: bool,
}

/// Parses `source`, and goes on after each error that it can safely step over.
pub fn recover<'s, G: Grammar>(source: &'s str, extended: bool, limits: &Limits) -> Recovered<'s, G::Kind> {
    let mut recovered = Recovered {
        root: None,
        text: source.into(),
        errors: Vec::new(),
        repairs: Vec::new(),
        guessed: false,
    };
    // Each round reads the whole text, so long texts get fewer of them.
    for _ in 0..((1 << 20) / (source.len() + 1)).clamp(4, 256) {
        let error = match parse::<G>(&recovered.text, extended, limits) {
            Ok(root) => {
                recovered.root = Some(root);
                return recovered;
            }
            Err(error) => error,
        };
        let edits = match error.diagnostic.fix() {
            Some(fix) => fix.edits.clone(),
            None => missing_operand::<G>(&recovered.text, extended, &error).into_iter().collect(),
        };
        let located = recovered.in_original(error.diagnostic);
        if recovered.errors.last().is_some_and(|last| last.span().start() >= located.span().start()) {
            break;
        }
        recovered.guessed |= !located.fix().is_some_and(|fix| fix.certain);
        recovered.errors.push(located);
        if edits.is_empty() {
            break;
        }
        recovered.text = Edit::apply_all(&edits, &recovered.text).into();
        recovered.repairs.extend(edits.into_iter().rev());
    }
    // Only what no repair makes an expression can be prose.
    if let Some(first) = recovered.errors.first()
        && !first.is_past_limit()
        && recovered.errors.last().is_some_and(|last| !last.is(SyntaxCode::ForeignSyntax))
        && is_prose::<G>(source, extended)
        && is_prose::<G>(&recovered.text, extended)
    {
        let prose = G::NAMESPACE.error(SyntaxCode::Prose, "this is prose, not an expression");
        let prose = prose.with_label(first.span(), "it stops being an expression here");
        recovered.errors = vec![prose.with_help(G::PROSE_ADVICE)];
    }
    recovered
}

impl<K> Recovered<'_, K> {
    /// Whether the text parsed as it is.
    pub fn is_intact(&self) -> bool {
        self.errors.is_empty()
    }

    /// The syntax errors together with what was `found` in the tree, in source order.
    pub fn conclude(mut self, found: Vec<Diagnostic>) -> Vec<Diagnostic> {
        // A warning about a guess could be about the guess itself.
        let trusted = found.into_iter().filter(|diagnostic| diagnostic.is_error() || !self.guessed);
        let found: Vec<Diagnostic> = trusted.map(|diagnostic| self.in_original(diagnostic)).collect();
        self.errors.extend(found);
        self.errors.sort_by_key(|diagnostic| diagnostic.span().start());
        self.errors
    }

    fn in_original(&self, diagnostic: Diagnostic) -> Diagnostic {
        let undo = |offset: usize, repair: &Edit| match offset
            .checked_sub(repair.span.start() + repair.text.len())
        {
            Some(beyond) => repair.span.end() + beyond,
            None => offset.min(repair.span.start()),
        };
        let original = |offset: usize| self.repairs.iter().rev().fold(offset, undo);
        diagnostic.moved(|span| Span::new(original(span.start()), original(span.end())))
    }
}

/// A stand-in for an operand that is missing between two tokens that are fine otherwise.
fn missing_operand<G: Grammar>(text: &str, extended: bool, error: &SyntaxError) -> Option<Edit> {
    let offset = error.diagnostic.span().start();
    let next = G::tokens(text, extended).into_iter().find(|token| token.span.start() == offset)?;
    let separates = next.kind.is_binary() || matches!(next.kind, TokenKind::Comma | TokenKind::Close);
    (separates && error.expected.contains(&Expected::Value)).then(|| Edit::new(Span::at(offset), " 0 "))
}

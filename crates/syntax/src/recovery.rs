//! Finding every problem in an expression, not only the first.
//!
//! The parsers know nothing of recovery. After an error whose repair is known, a copy of the text is
//! repaired and parsed again, and what is found in the copy is traced back to the original.

use tercet_core::{Diagnostic, Edit, Limits, Span};

use crate::{Grammar, SyntaxCode, TokenKind, parse};

/// The tree of a text, or of its repaired copy, with the errors met on the way.
pub struct Recovered<T> {
    pub root: Option<T>,
    pub errors: Vec<Diagnostic>,
    /// Each repair, in the coordinates of the text that it was applied to.
    repairs: Vec<Edit>,
    guessed: bool,
}

/// Parses `source`, and goes on after each error that it can safely step over.
pub fn recover<G: Grammar>(source: &str, extended: bool, limits: &Limits) -> Recovered<G::Root> {
    let mut recovered = Recovered { root: None, errors: Vec::new(), repairs: Vec::new(), guessed: false };
    let mut text = std::borrow::Cow::Borrowed(source);
    // Each round reads the whole text, so long texts get fewer of them.
    for _ in 0..((1 << 20) / (source.len() + 1)).clamp(4, 256) {
        let error = match parse::<G>(&text, extended, limits) {
            Ok(root) => {
                recovered.root = Some(root);
                break;
            }
            Err(error) => error,
        };
        if recovered.errors.is_empty() && !error.is_past_limit() && is_prose(source) {
            let prose = G::NAMESPACE.error(SyntaxCode::Prose, "this is prose, not an expression");
            let label = prose.with_label(error.span(), "it stops being an expression here");
            recovered.errors.push(label.with_help(G::PROSE_ADVICE));
            break;
        }
        let edits = match error.fix() {
            Some(fix) => fix.edits.clone(),
            None => missing_operand::<G>(&text, extended, &error).into_iter().collect(),
        };
        let located = recovered.in_original(error);
        if recovered.errors.last().is_some_and(|last| last.span().start() >= located.span().start()) {
            break;
        }
        recovered.guessed |= !located.fix().is_some_and(|fix| fix.certain);
        recovered.errors.push(located);
        if edits.is_empty() {
            break;
        }
        text = Edit::apply_all(&edits, &text).into();
        recovered.repairs.extend(edits.into_iter().rev());
    }
    recovered
}

impl<T> Recovered<T> {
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
        diagnostic.relocated(|span| Span::new(original(span.start()), original(span.end())), str::to_owned)
    }
}

/// A stand-in for an operand that is missing between two tokens that are fine otherwise.
fn missing_operand<G: Grammar>(text: &str, extended: bool, error: &Diagnostic) -> Option<Edit> {
    let offset = error.span().start();
    let next = G::tokens(text, extended).into_iter().find(|token| token.span.start() == offset)?;
    let separates = matches!(next.kind, TokenKind::Infix { .. } | TokenKind::Comma | TokenKind::Close);
    (separates && error.expected()? == "a value").then(|| Edit::new(Span::at(offset), " 0 "))
}

/// Whether the text has a run of plain words that no slip of the pen explains.
fn is_prose(source: &str) -> bool {
    const OPERATOR_WORDS: [&str; 6] = ["and", "or", "not", "in", "contains", "last"];
    let (mut run, mut longest, mut words) = (0, 0, 0);
    let mut quote: Option<char> = None;
    // Comments are prose by nature.
    let code = source.lines().filter_map(|line| line.split("//").next()?.split("/*").next());
    for word in code.flat_map(str::split_whitespace) {
        let letters = word.trim_end_matches([',', '.', ':', ';']);
        let plain =
            quote.is_none() && !letters.is_empty() && letters.chars().all(|c| c.is_alphabetic() || c == '_');
        if !plain {
            run = 0;
        } else if OPERATOR_WORDS.iter().any(|operator| letters.eq_ignore_ascii_case(operator)) {
            // Between single words it is a misspelt operator; after a phrase it is English.
            run = if run > 1 { run } else { 0 };
        } else {
            run = if word.ends_with(',') && run == 0 { 0 } else { run + 1 };
            words += 1;
        }
        longest = longest.max(run);
        let mut previous = ' ';
        for c in word.chars() {
            quote = match (quote, c) {
                (None, '\'' | '‘' | '"' | '“') if !previous.is_alphanumeric() => Some(c),
                (Some('\'' | '‘'), '\'' | '’') | (Some('"' | '“'), '"' | '”') => None,
                _ => quote,
            };
            previous = c;
        }
    }
    let has_operator = source.contains(['=', '<', '>', '(', '[']);
    longest >= 5 || (longest >= 4 && words >= 6) || (longest >= 3 && !has_operator)
}

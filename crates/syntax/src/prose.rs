//! Telling a sentence from an expression with a slip in it.

use crate::{Grammar, Token, TokenKind, slips, text::Slice};

/// Whether the text has a run of plain words, outside its strings and comments, that no slip of the pen explains.
pub(crate) fn is_prose<G: Grammar>(source: &str, extended: bool) -> bool {
    let source = without_apostrophes(source);
    let tokens = G::tokens(&source, extended);
    let (mut run, mut longest, mut words) = (0, 0, 0);
    // What stands between two blanks.
    for chunk in tokens.chunk_by(|left, right| left.span.end() == right.span.start()) {
        let (Some(first), Some(last)) = (chunk.first(), chunk.last()) else { continue };
        let text = source.slice(first.span.to(last.span).range());
        let word = text.trim_end_matches([',', '.', ':', ';']);
        let is_operator = first.kind.is_binary()
            || first.kind == TokenKind::Prefix
            || slips::of::<G>().any(|slip| slip.is_about(word));
        if word.is_empty() || !word.chars().all(|c| c.is_alphabetic() || c == '_') {
            run = 0;
        } else if is_operator {
            // Between single words it is a misspelt operator; after a phrase it is English.
            run = if run > 1 { run } else { 0 };
        } else {
            run = if text.ends_with(',') && run == 0 { 0 } else { run + 1 };
            words += 1;
        }
        longest = longest.max(run);
    }
    let is_code = |token: &Token| {
        matches!(token.kind, TokenKind::Test { .. } | TokenKind::Open) || token.text(&source) == "="
    };
    longest >= 5 || (longest >= 4 && words >= 6) || (longest >= 3 && !tokens.iter().any(is_code))
}

/// The text with the apostrophe of "owner's" made a letter, so that it opens no string.
fn without_apostrophes(source: &str) -> String {
    let mut plain = String::with_capacity(source.len());
    let mut chars = source.chars().peekable();
    while let Some(c) = chars.next() {
        let is_inside_word =
            plain.ends_with(char::is_alphabetic) && chars.peek().is_some_and(char::is_ascii_lowercase);
        plain.push(if matches!(c, '\'' | '’') && is_inside_word { '_' } else { c });
    }
    plain
}

//! Advice for what comes from a sibling language, the wrong letter case, or a word processor.

use tercet_core::{Diagnostic, Edit, Span};

use crate::{
    Failure, Grammar, SyntaxCode, TokenKind,
    scan::identifier,
    text::{Slice, quoted},
    token::{DOUBLE_QUOTES, SINGLE_QUOTES},
};

/// Something that authors write in place of a dialect's own spelling.
#[derive(Clone, Copy, Debug)]
pub struct Slip {
    /// Matched in any letter case.
    wrong: &'static str,
    right: &'static str,
    certain: bool,
}

impl Slip {
    /// The author can have meant nothing else.
    pub const fn certain(wrong: &'static str, right: &'static str) -> Self {
        Self { wrong, right, certain: true }
    }

    /// The replacement may bind or compare differently, so the author should look at it.
    pub const fn likely(wrong: &'static str, right: &'static str) -> Self {
        Self { wrong, right, certain: false }
    }
}

/// Slips that are the same in every dialect. A word may also be a field, so it is only likely to be an operator.
const COMMON: &[Slip] = &[
    Slip::certain("<>", "!="),
    Slip::certain("=<", "<="),
    Slip::likely("GT", ">"),
    Slip::likely("GTE", ">="),
    Slip::likely("GE", ">="),
    Slip::likely("LT", "<"),
    Slip::likely("LTE", "<="),
    Slip::likely("LE", "<="),
    Slip::likely("NE", "!="),
    Slip::certain(".GT.", ">"),
    Slip::certain(".GE.", ">="),
    Slip::certain(".LT.", "<"),
    Slip::certain(".LE.", "<="),
    Slip::certain(".NE.", "!="),
    Slip::certain("≠", "!="),
    Slip::certain("≤", "<="),
    Slip::certain("≥", ">="),
    Slip::certain("−", "-"),
    Slip::certain("–", "-"),
];

pub(crate) fn of<G: Grammar>() -> impl Iterator<Item = &'static Slip> {
    G::SLIPS.iter().chain(COMMON)
}

pub(crate) fn advise<G: Grammar>(failure: &Failure<'_>) -> Option<Diagnostic> {
    invisible(failure).or_else(|| quotes(failure, G::QUOTES)).or_else(|| {
        // The token before may be the first half of `===`, or a `not` that was read as a field.
        let starts =
            failure.accepted().next().map(|token| token.span.start()).into_iter().chain([failure.offset]);
        let mut slips = starts.flat_map(|start| of::<G>().map(move |slip| (start, slip)));
        slips.find_map(|(start, slip)| slip.advise(failure, start))
    })
}

impl Slip {
    /// Whether it is about this word, in any letter case and with or without dots around it.
    pub(crate) fn is_about(&self, word: &str) -> bool {
        self.wrong.trim_matches('.').eq_ignore_ascii_case(word)
    }

    fn advise(&self, failure: &Failure<'_>, start: usize) -> Option<Diagnostic> {
        let source = failure.source;
        let span = Span::new(start, start + self.wrong.len());
        let written = span.text(source);
        let cut_word = identifier(source.get(start..)?).is_some_and(|word| word.len() > written.len());
        if !written.eq_ignore_ascii_case(self.wrong) || written == self.right || cut_word {
            return None;
        }
        let straddles = span.end() > failure.offset;
        if !straddles && identifier(written).is_none() {
            return None;
        }

        let replacement = self.padded(source, span);
        let repaired = Edit::apply_all(&[Edit::new(span, &replacement)], source);
        // Advice that does not get the parser any further is no advice.
        let past =
            start + replacement.len() + failure.offset.saturating_sub(span.end()) + usize::from(!straddles);
        if (failure.reach)(&repaired).is_some_and(|offset| offset < past) {
            return None;
        }

        let (written, right) = (quoted(written), quoted(self.right));
        let error = if self.wrong.eq_ignore_ascii_case(self.right) {
            failure
                .namespace
                .error(SyntaxCode::WrongCase, format!("letter case matters: {written} must be {right}"))
        } else if self.wrong.is_ascii() {
            failure
                .namespace
                .error(SyntaxCode::ForeignOperator, format!("this language writes {right}, not {written}"))
        } else {
            failure.namespace.error(
                SyntaxCode::TypographicCharacter,
                format!("{written} is a typographic form of {right}"),
            )
        };
        let error = if straddles { error } else { error.with_label(failure.span(), "so this is unexpected") };
        Some(error.with_label(span, format!("should be {right}")).with_replacement(
            span,
            &replacement,
            self.certain,
        ))
    }

    /// The right spelling, with a space wherever a word would run into its neighbour.
    fn padded(&self, source: &str, span: Span) -> String {
        let wordlike = |c: char| c.is_alphanumeric() || c == '_';
        let before = source.slice(..span.start());
        let after = source.slice(span.end()..);
        let gap = |left: &str, right: &str| {
            if left.ends_with(wordlike) && right.starts_with(wordlike) { " " } else { "" }
        };
        [gap(before, self.right), self.right, gap(self.right, after)].concat()
    }
}

fn invisible(failure: &Failure<'_>) -> Option<Diagnostic> {
    let found = failure.rest().chars().next()?;
    let (name, replacement, title) = match found {
        '\u{a0}' | '\u{202f}' => ("a no-break space", " ", "replace it with a plain space"),
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => {
            ("an invisible character", "", "remove it")
        }
        _ if found.is_whitespace() => ("an unusual space", " ", "replace it with a plain space"),
        _ => return None,
    };
    let span = Span::new(failure.offset, failure.offset + found.len_utf8());
    let message = format!("{name} (U+{:04X}) cannot stand here", u32::from(found));
    let error = failure.namespace.error(SyntaxCode::TypographicCharacter, message).with_label(span, name);
    Some(error.with_fix(title, vec![Edit::new(span, replacement)], true))
}

/// A string that is not closed, or that has quotes the dialect does not take.
fn quotes(failure: &Failure<'_>, allowed: &[char]) -> Option<Diagnostic> {
    let mut chars = failure.rest().char_indices();
    let (_, open) = chars.next()?;
    let family = [SINGLE_QUOTES, DOUBLE_QUOTES].into_iter().find(|family| family.contains(&open))?;
    let own_quote = allowed.contains(&open);
    if own_quote && failure.token()?.kind != TokenKind::UnclosedString {
        return None;
    }
    let right = family.iter().find(|quote| allowed.contains(quote)).or(allowed.first())?.to_string();
    let span = |index: usize, quote: char| {
        Span::new(failure.offset + index, failure.offset + index + quote.len_utf8())
    };
    let opening = span(0, open);
    let closer = chars.find(|&(_, c)| family.contains(&c) && !(own_quote && c == open));

    let error = if !open.is_ascii() || closer.is_some_and(|(_, close)| !close.is_ascii()) {
        failure.namespace.error(SyntaxCode::TypographicCharacter, "curly quotes cannot enclose a string")
    } else if own_quote {
        let error = failure.namespace.error(SyntaxCode::UnclosedString, "this string is never closed");
        return Some(
            error.with_label(opening, "opened here").with_help(format!("end it with {}", quoted(&right))),
        );
    } else {
        failure
            .namespace
            .error(SyntaxCode::WrongQuotes, format!("strings take {} here, not `{open}`", quoted(&right)))
    };
    let error = error.with_label(opening, "the string starts here");
    let title = format!("enclose the text in {}", quoted(&right));
    let Some((index, close)) = closer else { return Some(error.with_help(title)) };

    let closing = span(index, close);
    let content = Span::new(opening.end(), closing.start()).text(failure.source);
    // A letter after the closing quote suggests that it is an apostrophe.
    let apostrophe = chars.next().is_some_and(|(_, next)| next.is_alphanumeric());
    let certain = !content.contains(&right) && !content.contains('\\') && !apostrophe;
    Some(error.with_fix(title, vec![Edit::new(opening, &right), Edit::new(closing, &right)], certain))
}

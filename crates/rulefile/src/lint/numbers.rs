//! A number with commas, where the commas are taken to part items.

use tercet_core::{Diagnostic, Edit, Span};
use tercet_syntax::{Grammar, TokenKind, grouped, text::quoted};

use crate::codes::RuleCode;

/// `(250,500)` may well be two numbers. `(250,000)` is not, and nor is `(1,500, 2,500)`.
pub(crate) fn thousands_separators<G: Grammar>(source: &str, extended: bool) -> Vec<Diagnostic> {
    if source.match_indices(',').all(|(at, _)| source.get(at..).map_or(0, grouped) == 0) {
        return Vec::new();
    }
    let mut numbers: Vec<Span> = Vec::new();
    for token in G::tokens(source, extended).into_iter().filter(|token| token.kind == TokenKind::Number) {
        let is_new = numbers.last().is_none_or(|last| last.end() <= token.span.start());
        let groups = if is_new && token.text(source).trim_start_matches('-').len() <= 3 {
            source.get(token.span.end()..).map_or(0, grouped)
        } else {
            0
        };
        numbers.extend((groups > 0).then(|| Span::new(token.span.start(), token.span.end() + groups)));
    }
    let is_habit = numbers.len() > 1
        && numbers
            .windows(2)
            .all(|pair| matches!(pair, [a, b] if Span::new(a.end(), b.start()).text(source) == ", "));
    numbers.retain(|number| is_habit || number.text(source).contains(",0"));
    let warning = |number: Span| {
        let message = format!("{} is read as separate numbers", quoted(number.text(source)));
        let warning = G::NAMESPACE
            .warning(RuleCode::ThousandsSeparator, message)
            .with_label(number, "a comma parts items");
        warning.with_fix(
            "write the digits alone",
            vec![Edit::new(number, number.text(source).replace(',', ""))],
            false,
        )
    };
    numbers.into_iter().map(warning).collect()
}

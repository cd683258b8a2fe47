//! What to tell an author who brought habits from another language, or from another profile.

use tercet_core::{Diagnostic, Edit, Span};
use tercet_syntax::{Expected, Failure, Habits, Slip, SyntaxCode, TokenKind, scan::single_quoted};

use crate::{
    codes::Code,
    vocabulary::{ESCAPABLE, RETS},
};

pub(super) const SLIPS: &[Slip] = &[
    Slip::certain("===", "="),
    Slip::certain("!==", "!="),
    Slip::likely("EQ", "="),
    Slip::certain(".EQ.", "="),
    Slip::certain("==", "="),
    Slip::likely("=>", ">="),
    Slip::certain("&&", ".AND."),
    Slip::likely("&", ".AND."),
    Slip::certain("!(", ".NOT. ("),
    Slip::likely("!", ".NOT."),
    Slip::certain(".AND.", ".AND."),
    Slip::certain(".OR.", ".OR."),
    Slip::certain(".NOT.", ".NOT."),
    Slip::certain(".IN.", ".IN."),
    Slip::certain(".CONTAINS.", ".CONTAINS."),
    Slip::certain(".MOD.", ".MOD."),
    Slip::certain(".TRUE.", ".TRUE."),
    Slip::certain(".FALSE.", ".FALSE."),
    Slip::certain(".EMPTY.", ".EMPTY."),
    Slip::certain(".NULL.", ".NULL."),
    Slip::certain("AND.", ".AND."),
    Slip::certain("OR.", ".OR."),
    Slip::certain(".AND", ".AND."),
    Slip::certain(".OR", ".OR."),
    Slip::certain(".NOT", ".NOT."),
    Slip::certain(".IN", ".IN."),
    Slip::certain(".TRUE", ".TRUE."),
    Slip::certain(".FALSE", ".FALSE."),
    Slip::certain(".EMPTY", ".EMPTY."),
    Slip::certain("AND", ".AND."),
    Slip::certain("OR", ".OR."),
    Slip::certain("NOT", ".NOT."),
    Slip::certain("IN", ".IN."),
    Slip::certain("CONTAINS", ".CONTAINS."),
    Slip::certain("MOD", ".MOD."),
    Slip::certain("LAST", "LAST"),
];

pub(super) const HABITS: Habits = Habits {
    and: ".AND.",
    or: ".OR.",
    null_tests: Some(["= .EMPTY.", "!= .EMPTY."]),
    has_parentheses: true,
    concat: Some("||"),
    has_escapes: true,
    like: Some(like),
    not_in: Some([".NOT.", ".IN."]),
};

/// In a pattern of `LIKE`, `%` is any text and `_` any character.
fn like(subject: &str, pattern: &str, is_negated: bool) -> String {
    let not = if is_negated { ".NOT. " } else { "" };
    let part = pattern.strip_prefix('%').and_then(|rest| rest.strip_suffix('%'));
    if let Some(part) = part.filter(|part| !part.contains(['%', '_'])) {
        return format!("{not}{subject} .CONTAINS. {}", single_quoted(part, ESCAPABLE));
    }
    let translated = |c: char| match c {
        '%' => ".*".to_owned(),
        '_' => ".".to_owned(),
        _ if "^$.|?*+()[]{}".contains(c) => format!("\\{c}"),
        _ => c.to_string(),
    };
    let regex = format!("^{}$", pattern.chars().map(translated).collect::<String>());
    let regex = regex.strip_prefix("^.*").unwrap_or(&regex);
    let regex = regex.strip_suffix(".*$").unwrap_or(regex);
    let flag = if pattern.trim_matches('%').contains(['%', '_']) { "(?s)" } else { "" };
    format!("{not}MATCH({subject}, {})", single_quoted(&[flag, regex].concat(), ESCAPABLE))
}

pub(super) fn advise(failure: &Failure<'_>) -> Option<Diagnostic> {
    let kind = failure.token()?.kind;
    let wants_operand = failure.expects(Expected::Value);
    Some(match failure.found() {
        comment if comment.starts_with("/*") && kind == TokenKind::Unknown => RETS
            .error(Code::UnclosedComment, "this comment is never closed")
            .with_label(Span::new(failure.offset, failure.offset + 2), "opened here")
            .with_help("end it with `*/`"),
        "-" if wants_operand => {
            failure.plain().with_help("a sign belongs to a number: to negate a field, write `0 - Field`")
        }
        "#" => failure
            .plain()
            .with_help("a time is written `#2024-01-31#`, `#10:00:00#` or `#2024-01-31T10:00:00Z#`"),
        "NOT" | "not" | ".NOT." if !wants_operand => failure
            .unexpected("`.NOT.` goes before the whole test")
            .with_help("write `.NOT. Field .IN. (a, b)`"),
        _ if matches!(kind, TokenKind::Test { .. }) && !wants_operand => chained(failure),
        _ => return square_list(failure).or_else(|| failure.exponent()),
    })
}

/// A second comparison, which follows from `1 < x < 3` and from reading `||` as "or".
fn chained(failure: &Failure<'_>) -> Diagnostic {
    let since_comparison =
        failure.accepted().take_while(|token| !matches!(token.kind, TokenKind::Test { .. }));
    let mut spans = since_comparison.map(|token| token.span);
    match spans.find(|span| matches!(span.text(failure.source), "||" | "|")) {
        Some(bars) => RETS
            .error(SyntaxCode::ForeignOperator, "`||` joins text in this language, and \"or\" is `.OR.`")
            .with_label(failure.span(), "so this is a second comparison")
            .with_label(bars, "should be `.OR.`")
            .with_replacement(bars, ".OR.", false),
        None => failure.chained_comparison(".AND."),
    }
}

/// `.IN. ['a', 'b']`
fn square_list(failure: &Failure<'_>) -> Option<Diagnostic> {
    let mut before = failure.accepted().map(|token| token.span).chain([Span::at(0)]);
    let open = [failure.span()]
        .into_iter()
        .chain(before.by_ref().take(2))
        .find(|span| span.text(failure.source) == "[")?;
    let mut after =
        failure.tokens.iter().map(|token| token.span).skip_while(|span| span.start() < failure.offset);
    let close = after.find(|span| span.text(failure.source) == "]")?;
    let edits = vec![Edit::new(open, "("), Edit::new(close, ")")];
    let is_list = failure.source.get(..open.start())?.trim_end().ends_with(".IN.");
    is_list.then(|| failure.unexpected("a list takes parentheses").with_fix("write `(` and `)`", edits, true))
}

pub(super) fn extension(failure: &Failure<'_>) -> &'static str {
    match (failure.previous(), failure.found()) {
        (_, comment) if comment.starts_with("//") || comment.starts_with("/*") => {
            "Spark's grammar has no comments"
        }
        (_, ".OR.") => "Spark's grammar joins only two operands with `.OR.`, unless they are in parentheses",
        ("LAST", _) => "Spark's grammar has `getOldValue(F)`, and no `LAST F`",
        ("(", ")") => "Spark's grammar has no call without arguments",
        (previous, "[") if previous != ".IN." => "Spark's grammar has no brackets around a field",
        _ => "Spark's grammar has only a list or a call after `.IN.`",
    }
}

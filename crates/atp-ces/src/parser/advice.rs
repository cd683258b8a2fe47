//! What to tell an author who expected more of this small language.

use tercet_core::{Diagnostic, Edit, Span};
use tercet_syntax::{Expected, Failure, Habits, Slip, TokenKind, text::quoted};

use super::is_name;
use crate::vocabulary::KEYWORDS;

pub(super) const SLIPS: &[Slip] = &[
    Slip::certain("===", "=="),
    Slip::certain("!==", "!="),
    Slip::likely("EQ", "=="),
    Slip::certain(".EQ.", "=="),
    Slip::likely("=>", ">="),
    Slip::certain("=", "=="),
    Slip::certain("&&", "AND"),
    Slip::certain("||", "OR"),
    Slip::certain("!", "NOT"),
    Slip::certain(".AND.", "AND"),
    Slip::certain(".OR.", "OR"),
    Slip::certain(".NOT.", "NOT"),
    Slip::certain(".IN.", "IN"),
    Slip::certain(".TRUE.", "true"),
    Slip::certain(".FALSE.", "false"),
    Slip::certain("and", "AND"),
    Slip::certain("or", "OR"),
    Slip::certain("not", "NOT"),
    Slip::certain("in", "IN"),
    Slip::likely("&", "AND"),
    Slip::likely("|", "OR"),
];

pub(super) const HABITS: Habits = Habits {
    and: "AND",
    or: "OR",
    null_tests: None,
    has_parentheses: false,
    concat: None,
    has_escapes: false,
    like: None,
    not_in: Some(["NOT", "IN"]),
};

pub(super) fn advise(failure: &Failure<'_>) -> Option<Diagnostic> {
    let previous = failure.accepted().next();
    let wants_operand = failure.expects(Expected::Field) || failure.expects(Expected::Value);
    Some(match (failure.previous(), failure.found()) {
        ("IN", "(") => round_list(failure),
        (name, "(") if is_name(name) => failure
            .unexpected("this language has no functions and no parentheses")
            .with_help("a field is compared with a literal, as in `collection.day >= \"2024-03-05\"`"),
        (_, "(") => failure.unexpected("this language has no parentheses").with_help(
            "`NOT` binds most tightly, then `AND`, then `OR`: write `a AND (b OR c)` as `a AND b OR a AND c`",
        ),
        ("[", "]") => failure.unexpected("a list cannot be empty").with_help("list at least one value"),
        (",", "]") => failure.unexpected("a list cannot end with a comma").with_fix(
            "remove the comma",
            vec![Edit::new(previous?.span, "")],
            true,
        ),
        (_, "NOT") if failure.expects(Expected::Token("IN")) => {
            failure.unexpected("`NOT` goes before the field").with_help("write `NOT field IN [A, B]`")
        }
        (before, word) if KEYWORDS.contains(&word) && (before == "." || failure.expects(Expected::Value)) => {
            failure
                .plain()
                .with_help(format!("{} is a keyword; as a value, write it in double quotes", quoted(word)))
        }
        (_, _) if wants_operand && matches!(failure.token()?.kind, TokenKind::Number | TokenKind::String) => {
            failure
                .plain()
                .with_help("a comparison has the field on the left, as in `collection.group_size >= 4`")
        }
        (_, "" | "AND" | "OR") if failure.expects(Expected::Token("IN")) => {
            failure.plain().with_help("a field alone is no condition: compare it, as in `… == true`")
        }
        _ => return failure.exponent(),
    })
}

/// `IN (A, B)`
fn round_list(failure: &Failure<'_>) -> Diagnostic {
    let error = failure.unexpected("a list takes square brackets");
    let is_closer = |span: &Span| span.start() > failure.offset && span.text(failure.source) == ")";
    match failure.tokens.iter().map(|token| token.span).find(is_closer) {
        Some(close) => error.with_fix(
            "write `[` and `]`",
            vec![Edit::new(failure.span(), "["), Edit::new(close, "]")],
            true,
        ),
        None => error,
    }
}

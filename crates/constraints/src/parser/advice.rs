//! What to tell an author who took this language for JavaScript, or for another profile.

use tercet_core::Diagnostic;
use tercet_syntax::{Expected, Failure, Habits, Slip, TokenKind, text::quoted};

pub(super) const SLIPS: &[Slip] = &[
    Slip::certain("===", "=="),
    Slip::certain("!==", "!="),
    Slip::likely("EQ", "=="),
    Slip::certain(".EQ.", "=="),
    Slip::certain("==>", "=>"),
    Slip::likely("->", "=>"),
    Slip::certain("=<", "<="),
    Slip::certain("=", "=="),
    Slip::certain("?.", "."),
    Slip::certain(".AND.", "&&"),
    Slip::certain(".OR.", "||"),
    Slip::certain("and", "&&"),
    Slip::certain("or", "||"),
    Slip::certain("implies", "=>"),
    Slip::likely(".NOT.", "!"),
    Slip::likely("not", "!"),
    Slip::likely("&", "&&"),
    Slip::likely("|", "||"),
    Slip::certain("every", "every"),
];

pub(super) const HABITS: Habits = Habits {
    and: "&&",
    or: "||",
    null_tests: Some(["== null", "!= null"]),
    has_parentheses: true,
    concat: None,
    has_escapes: true,
    like: None,
    not_in: None,
};

pub(super) fn advise(failure: &Failure<'_>) -> Option<Diagnostic> {
    let after_operand = failure.expects(Expected::Operator);
    let mut before = failure.accepted().map(|token| token.span.text(failure.source));
    let (previous, earlier) = (before.next().unwrap_or_default(), before.next().unwrap_or_default());
    Some(match (previous, failure.found()) {
        (_, "(") if earlier == "." => failure
            .unexpected(format!("there is no method {}", quoted(previous)))
            .with_help("a path can end only in `.length` or `.every(x => …)`"),
        ("(", "(") if earlier == "every" => failure
            .unexpected("`every` takes one variable, without parentheses")
            .with_help("write `items.every(x => …)`; for uniqueness there is `unique_values(items, 'key')`"),
        (_, "+" | "-" | "*" | "/" | "%") if after_operand => {
            failure.unexpected("this language has no arithmetic operators").with_help(
                "for integers there are `bigint_add(a, b)`, `bigint_sub(a, b)` and `bigint_sum([a, b])`",
            )
        }
        (_, "-") => failure
            .unexpected("a number cannot be negative")
            .with_help("compare with a string instead, as in `bigint_gte(x, '-5')`"),
        ("[", "*") => failure.unexpected("a path has no wildcard").with_help("write `items.every(x => …)`"),
        (_, "in" | "IN") if after_operand => failure
            .unexpected("this language has no `in`")
            .with_help("test for a key with `key != null`, and for a value with `x == 'a' || x == 'b'`"),
        ("native", ":") => failure.plain().with_help(
            "if it is enforced elsewhere, mark the rule deferred: add `\"evaluation_geometry\": \"native\"`",
        ),
        _ if after_operand && matches!(failure.token()?.kind, TokenKind::Test { .. }) => {
            failure.chained_comparison("&&")
        }
        _ => return failure.exponent(),
    })
}

pub(super) fn extension(failure: &Failure<'_>) -> &'static str {
    match (failure.previous(), failure.found()) {
        (_, "(") => {
            "the published grammar calls only `bigint_sum`, `bigint_gt`, `bigint_gte`, `changed`, `previous` and `delta`"
        }
        (_, "[") => "the published grammar has no index into an array",
        (_, "=>") => "the published grammar does not chain `=>`",
        (_, ".") => "the published grammar has no `.` for the whole record",
        _ if failure.source.contains("\\'") => "the published grammar has no escapes in strings",
        _ if failure.expects(Expected::Field) => "the published grammar has only fields inside `[…]`",
        _ => "the published grammar gives this function exactly two arguments",
    }
}

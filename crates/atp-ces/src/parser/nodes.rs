//! Making nodes of what the productions have matched.

use tercet_core::Spanned;

use crate::ast::{Comparison, Expr, ExprKind, FieldRef, Literal, Operand};

pub(super) fn compare((field, operator, operand): (FieldRef, Spanned<Comparison>, Operand)) -> Expr {
    Expr { span: field.span.to(operand.span()), kind: ExprKind::Compare { field, operator, operand } }
}

pub(super) fn is_in((field, list): (FieldRef, Spanned<Vec<Spanned<Literal>>>)) -> Expr {
    Expr { span: field.span.to(list.span), kind: ExprKind::In { field, items: list.value } }
}

pub(super) fn field_ref((first, rest): (Spanned<&str>, Vec<Spanned<&str>>)) -> FieldRef {
    let span = first.span.to(rest.last().unwrap_or(&first).span);
    let segments = [first].into_iter().chain(rest).map(|segment| segment.map(str::to_owned)).collect();
    FieldRef { span, segments }
}

pub(super) fn literal(kind: fn(String) -> Literal) -> impl Fn(Spanned<&str>) -> Spanned<Literal> {
    move |written| written.map(|text| kind(text.to_owned()))
}

pub(super) fn boolean(word: Spanned<&str>) -> Spanned<Literal> {
    word.map(|word| Literal::Boolean(word == "true"))
}

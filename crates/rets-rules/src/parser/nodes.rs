//! Making nodes of what the productions have matched.

use tercet_core::{Span, Spanned};
use tercet_syntax::{Input, scan::unescape};

use crate::{
    ast::{Arithmetic, Binary, Call, Chain, Expr, ExprKind, Literal},
    vocabulary::ESCAPABLE,
};

pub(super) fn nothing(_: Input<'_>) -> Expr {
    Expr { span: Span::EMPTY, kind: ExprKind::Nothing }
}

pub(super) fn binary<O>(kind: fn(Box<Binary<O>>) -> ExprKind) -> impl Fn((Expr, (Spanned<O>, Expr))) -> Expr {
    move |(left, (operator, right))| Expr {
        span: left.span.to(right.span),
        kind: kind(Box::new(Binary { left, operator, right })),
    }
}

#[inline(always)]
pub(super) fn arithmetic((first, rest): (Expr, Vec<(Spanned<Arithmetic>, Expr)>)) -> Expr {
    let Some((_, last)) = rest.last() else { return first };
    Expr { span: first.span.to(last.span), kind: ExprKind::Arithmetic(Box::new(Chain { first, rest })) }
}

pub(super) fn call((name, arguments): (Spanned<&str>, Spanned<Vec<Expr>>)) -> Expr {
    let call = Call { name: name.map(str::to_owned), arguments: arguments.value };
    Expr { span: name.span.to(arguments.span), kind: ExprKind::Call(Box::new(call)) }
}

/// One item in parentheses is a group.
pub(super) fn list_or_group(items: Spanned<Vec<Expr>>) -> Expr {
    let kind = match <[Expr; 1]>::try_from(items.value) {
        Ok([only]) => ExprKind::Group(Box::new(only)),
        Err(others) => ExprKind::List(others),
    };
    Expr { span: items.span, kind }
}

#[inline(always)]
pub(super) fn literal<T>(make: impl Fn(T) -> Literal) -> impl Fn(Spanned<T>) -> Expr {
    #[inline(always)]
    move |token| Expr { span: token.span, kind: ExprKind::Literal(make(token.value)) }
}

pub(super) fn text(content: &str) -> Literal {
    Literal::Char(unescape(content, ESCAPABLE))
}

pub(super) fn time(written: &str) -> Literal {
    Literal::Time(written.to_owned())
}

pub(super) fn variable(name: Spanned<&str>) -> Expr {
    Expr { span: name.span, kind: ExprKind::Variable(name.value.to_owned()) }
}

#[inline]
pub(super) fn field(name: Spanned<&str>) -> Expr {
    Expr { span: name.span, kind: ExprKind::Field(name.map(str::to_owned)) }
}

pub(super) fn last((keyword, name): (Spanned<&str>, Spanned<&str>)) -> Expr {
    Expr { span: keyword.span.to(name.span), kind: ExprKind::Last(name.map(str::to_owned)) }
}

pub(super) fn in_brackets(field: Spanned<Expr>) -> Expr {
    Expr { span: field.span, kind: field.value.kind }
}

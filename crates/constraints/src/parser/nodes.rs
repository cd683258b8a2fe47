//! Making nodes of what the productions have matched.

use tercet_core::Spanned;
use tercet_syntax::scan::unescape;

use crate::{
    ast::{Binary, Call, Comparison, Expr, ExprKind, Literal, Path, Segment, Tail},
    vocabulary::ESCAPABLE,
};

type Name<'s> = Spanned<&'s str>;

pub(super) fn compare((left, rest): (Expr, Option<(Spanned<Comparison>, Expr)>)) -> Expr {
    let Some((operator, right)) = rest else { return left };
    Expr {
        span: left.span.to(right.span),
        kind: ExprKind::Compare(Box::new(Binary { left, operator, right })),
    }
}

pub(super) fn group(inner: Spanned<Expr>) -> Expr {
    inner.map(|inner| ExprKind::Group(Box::new(inner))).into()
}

pub(super) fn array(items: Spanned<Vec<Expr>>) -> Expr {
    items.map(ExprKind::Array).into()
}

pub(super) fn literal(make: fn(&str) -> Literal) -> impl Fn(Spanned<&str>) -> Expr {
    move |written| written.map(|text| ExprKind::Literal(make(text))).into()
}

pub(super) fn unescaped(content: &str) -> Literal {
    Literal::String(unescape(content, ESCAPABLE))
}

pub(super) fn path((head, segments, tail): (Name<'_>, Vec<Spanned<Segment>>, Option<Spanned<Tail>>)) -> Expr {
    let path = Path { head: head.map(str::to_owned), segments, tail };
    let end = path.tail.as_ref().map_or(path.subject_span(), |tail| tail.span);
    Expr { span: head.span.to(end), kind: ExprKind::Path(Box::new(path)) }
}

pub(super) fn key(name: Name<'_>) -> Spanned<Segment> {
    name.map(|name| Segment::Key(name.to_owned()))
}

/// No array is long enough for the largest index to matter.
pub(super) fn index(digits: Spanned<Spanned<&str>>) -> Spanned<Segment> {
    digits.map(|digits| Segment::Index(digits.value.parse().unwrap_or(u64::MAX)))
}

pub(super) fn every((word, lambda): (Name<'_>, Spanned<(Name<'_>, Expr)>)) -> Spanned<Tail> {
    let (variable, body) = lambda.value;
    Spanned {
        span: word.span.to(lambda.span),
        value: Tail::Every { variable: variable.map(str::to_owned), body },
    }
}

pub(super) fn call((name, arguments): (Name<'_>, Spanned<Vec<Expr>>)) -> Expr {
    let call = Call { name: name.map(str::to_owned), arguments: arguments.value };
    Expr { span: name.span.to(arguments.span), kind: ExprKind::Call(Box::new(call)) }
}

pub(super) fn record(dot: Spanned<()>) -> Expr {
    dot.map(|()| ExprKind::Record).into()
}

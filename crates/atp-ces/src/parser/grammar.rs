//! The published EBNF, one function a production, in its order.

use nom::{
    Parser,
    branch::alt,
    combinator::{cut, verify},
    sequence::preceded,
};
use tercet_core::{Span, Spanned};
use tercet_syntax::{
    self as syntax, ANY_NUMBER, Input, Parsed, bracketed, extended, junction, keyword, nested, separated,
    symbol, token,
};

use super::tokens::name;
use crate::ast::{Comparison, Expr, ExprKind, FieldRef, Literal, Operand};

/// `expression ::= or_expr`
pub(super) fn expression(input: Input<'_>) -> Parsed<'_, Expr> {
    or_expr(input)
}

/// `or_expr ::= and_expr ( 'OR' and_expr )*`
fn or_expr(input: Input<'_>) -> Parsed<'_, Expr> {
    junction(and_expr, keyword("OR"), ANY_NUMBER, ExprKind::Or, input)
}

/// `and_expr ::= not_expr ( 'AND' not_expr )*`
fn and_expr(input: Input<'_>) -> Parsed<'_, Expr> {
    junction(not_expr, keyword("AND"), ANY_NUMBER, ExprKind::And, input)
}

/// `not_expr ::= 'NOT' not_expr | comparison`
fn not_expr(input: Input<'_>) -> Parsed<'_, Expr> {
    let Ok((input, not)) = keyword("NOT")(input) else { return comparison(input) };
    let (input, operand) = nested(not.span, not_expr, input)?;
    Ok((input, operand.wrapped(not.span, ExprKind::Not)))
}

/// `comparison ::= field_ref operator literal | field_ref 'IN' '[' literal_list ']'`
fn comparison(input: Input<'_>) -> Parsed<'_, Expr> {
    let (input, field) = field_ref(input)?;
    let start = field.span;
    if let Ok((input, operator)) = operator(input) {
        // extended: a dotted field in place of the literal. An undotted name stays an enum literal.
        let dotted = extended(verify(field_ref, |field: &FieldRef| field.segments.len() > 1));
        let (input, (end, operand)) = cut(alt((
            dotted.map(|field| (field.span, Operand::Field(field))),
            literal.map(|literal| (literal.span, Operand::Literal(literal))),
        )))
        .parse(input)?;
        return Ok((
            input,
            Expr { span: start.to(end), kind: ExprKind::Compare { field, operator, operand } },
        ));
    }
    let (input, list) =
        cut(preceded(keyword("IN"), bracketed(symbol("["), literal_list, "]"))).parse(input)?;
    Ok((input, Expr { span: start.to(list.span), kind: ExprKind::In { field, items: list.value } }))
}

/// `field_ref ::= segment ( '.' segment )*`
fn field_ref(input: Input<'_>) -> Parsed<'_, FieldRef> {
    let (input, segments) = separated(segment, ".")(input)?;
    let span = segments.iter().map(|segment| segment.span).reduce(Span::to).unwrap_or_default();
    Ok((input, FieldRef { span, segments }))
}

/// `segment ::= identifier | 'participant' | 'collection'`, of which the last two are identifiers too.
fn segment(input: Input<'_>) -> Parsed<'_, Spanned<String>> {
    identifier("a field", input)
}

/// `identifier ::= [a-zA-Z_][a-zA-Z0-9_]*`, other than a keyword.
fn identifier<'s>(role: &'static str, input: Input<'s>) -> Parsed<'s, Spanned<String>> {
    token(role, |rest| name(rest).map(|name| (name.len(), name.to_owned())))(input)
}

/// `operator ::= '==' | '!=' | '>' | '<' | '>=' | '<='`
fn operator(input: Input<'_>) -> Parsed<'_, Spanned<Comparison>> {
    token("a comparison operator", Comparison::scan)(input)
}

/// `literal ::= string_literal | number_literal | boolean_literal | enum_literal`
fn literal(input: Input<'_>) -> Parsed<'_, Spanned<Literal>> {
    alt((string_literal, number_literal, boolean_literal, enum_literal)).parse(input)
}

/// `string_literal ::= '"' [^"]* '"'`
fn string_literal(input: Input<'_>) -> Parsed<'_, Spanned<Literal>> {
    token("a value", |rest| {
        let (length, text) = syntax::string(rest, b"\"", false)?;
        Some((length, Literal::String(text.to_owned())))
    })(input)
}

/// `number_literal ::= '-'? [0-9]+ ( '.' [0-9]+ )?`
fn number_literal(input: Input<'_>) -> Parsed<'_, Spanned<Literal>> {
    token("a value", |rest| {
        let digits = syntax::decimal(rest, b"-")?;
        Some((digits.len(), Literal::Number(digits.to_owned())))
    })(input)
}

/// `boolean_literal ::= 'true' | 'false'`
fn boolean_literal(input: Input<'_>) -> Parsed<'_, Spanned<Literal>> {
    token("a value", |rest| {
        let word = syntax::identifier(rest)?;
        Some((word.len(), Literal::Boolean(word.parse().ok()?)))
    })(input)
}

/// `enum_literal ::= identifier`
fn enum_literal(input: Input<'_>) -> Parsed<'_, Spanned<Literal>> {
    let (input, name) = identifier("a value", input)?;
    Ok((input, name.map(Literal::Enum)))
}

/// `literal_list ::= literal ( ',' literal )*`
fn literal_list(input: Input<'_>) -> Parsed<'_, Vec<Spanned<Literal>>> {
    separated(literal, ",")(input)
}

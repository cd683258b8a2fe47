//! The published EBNF, one function a production, in its order.

use nom::{
    Parser,
    branch::alt,
    combinator::verify,
    multi::{many0, separated_list1},
    sequence::preceded,
};
use tercet_core::Spanned;
use tercet_syntax::{
    Expected, Input, Parsed, bracketed, expecting, extended, joined_by, keyword, name, prefixed, scan,
    symbol, token, wrapped_in,
};

use super::nodes;
use crate::{
    ast::{Comparison, Expr, ExprKind, FieldRef, Literal, Operand},
    vocabulary::{AND, EQ, GE, GT, IN, KEYWORDS, LE, LT, NE, NOT, OR},
};

/// `expression ::= or_expr`
pub(super) fn expression(input: Input<'_>) -> Parsed<'_, Expr> {
    or_expr(input)
}

/// `or_expr ::= and_expr ( 'OR' and_expr )*`
fn or_expr(input: Input<'_>) -> Parsed<'_, Expr> {
    (and_expr, many0(preceded(OR, and_expr))).map(joined_by(ExprKind::Or)).parse(input)
}

/// `and_expr ::= not_expr ( 'AND' not_expr )*`
fn and_expr(input: Input<'_>) -> Parsed<'_, Expr> {
    (not_expr, many0(preceded(AND, not_expr))).map(joined_by(ExprKind::And)).parse(input)
}

/// `not_expr ::= 'NOT' not_expr | comparison`
fn not_expr(input: Input<'_>) -> Parsed<'_, Expr> {
    alt((prefixed(NOT, not_expr).map(wrapped_in(ExprKind::Not)), comparison)).parse(input)
}

/// `comparison ::= field_ref operator literal | field_ref 'IN' '[' literal_list ']'`
fn comparison(input: Input<'_>) -> Parsed<'_, Expr> {
    // A name without a dot stays an enum literal.
    let dotted = verify(field_ref, |field: &FieldRef| field.segments.len() > 1);
    alt((
        extended((field_ref, operator, dotted.map(Operand::Field))).map(nodes::compare),
        (field_ref, operator, literal.map(Operand::Literal)).map(nodes::compare),
        (field_ref, preceded(IN, bracketed(symbol("["), literal_list, symbol("]")))).map(nodes::is_in),
    ))
    .parse(input)
}

/// `field_ref ::= segment ( '.' segment )*`
fn field_ref(input: Input<'_>) -> Parsed<'_, FieldRef> {
    (segment, many0(preceded(symbol("."), segment))).map(nodes::field_ref).parse(input)
}

/// `segment ::= identifier | 'participant' | 'collection'`
fn segment(input: Input<'_>) -> Parsed<'_, Spanned<&str>> {
    expecting(Expected::Field, alt((identifier, keyword("participant"), keyword("collection")))).parse(input)
}

/// `identifier ::= [a-zA-Z_][a-zA-Z0-9_]*`
fn identifier(input: Input<'_>) -> Parsed<'_, Spanned<&str>> {
    name(Expected::Name, KEYWORDS).parse(input)
}

/// `operator ::= '==' | '!=' | '>' | '<' | '>=' | '<='`
fn operator(input: Input<'_>) -> Parsed<'_, Spanned<Comparison>> {
    alt((EQ, NE, GT, LT, GE, LE)).parse(input)
}

/// `literal ::= string_literal | number_literal | boolean_literal | enum_literal`
fn literal(input: Input<'_>) -> Parsed<'_, Spanned<Literal>> {
    expecting(Expected::Value, alt((string_literal, number_literal, boolean_literal, enum_literal)))
        .parse(input)
}

/// `string_literal ::= '"' [^"]* '"'`
fn string_literal(input: Input<'_>) -> Parsed<'_, Spanned<Literal>> {
    token(Expected::Value, |rest| scan::string(rest, b"\"", false))
        .map(nodes::literal(Literal::String))
        .parse(input)
}

/// `number_literal ::= '-'? [0-9]+ ( '.' [0-9]+ )?`
fn number_literal(input: Input<'_>) -> Parsed<'_, Spanned<Literal>> {
    token(Expected::Value, |rest| scan::decimal(rest, b"-")).map(nodes::literal(Literal::Number)).parse(input)
}

/// `boolean_literal ::= 'true' | 'false'`
fn boolean_literal(input: Input<'_>) -> Parsed<'_, Spanned<Literal>> {
    alt((keyword("true"), keyword("false"))).map(nodes::boolean).parse(input)
}

/// `enum_literal ::= identifier`
fn enum_literal(input: Input<'_>) -> Parsed<'_, Spanned<Literal>> {
    identifier.map(nodes::literal(Literal::Enum)).parse(input)
}

/// `literal_list ::= literal ( ',' literal )*`
fn literal_list(input: Input<'_>) -> Parsed<'_, Vec<Spanned<Literal>>> {
    separated_list1(symbol(","), literal).parse(input)
}

//! The published PEG, one function a production, in its order. Its operators are in the vocabulary.

use nom::{
    Parser,
    branch::alt,
    combinator::{cut, opt, peek},
    multi::{many_m_n, many0, separated_list0},
    sequence::{preceded, separated_pair},
};
use tercet_core::Spanned;
use tercet_syntax::{
    Expected, Input, Parse, Parsed, at_most_nested, bracketed, called, expecting, extended, joined_by,
    keyword, name, prefixed, scan, symbol, token, wrapped_in,
};

use super::nodes;
use crate::{
    ast::{Comparison, Expr, ExprKind, Literal, Segment, Tail},
    vocabulary::{AND, ARROW, CONSTANTS, EQ, GE, GT, LE, LT, NE, NOT, OR, TAILS},
};

const MAX_EXPRESSION_DEPTH: usize = 32;

/// `Expression ← OrExpr (ARROW OrExpr)?`
pub(super) fn expression(input: Input<'_>) -> Parsed<'_, Expr> {
    let more = alt((extended(many0(preceded(ARROW, or_expr))), many_m_n(0, 1, preceded(ARROW, or_expr))));
    let implication = (or_expr, more).map(joined_by(ExprKind::Implies));
    at_most_nested(MAX_EXPRESSION_DEPTH, "nested expressions", implication).parse(input)
}

/// `OrExpr ← AndExpr (OR AndExpr)*`
fn or_expr(input: Input<'_>) -> Parsed<'_, Expr> {
    (and_expr, many0(preceded(OR, and_expr))).map(joined_by(ExprKind::Or)).parse(input)
}

/// `AndExpr ← Comparison (AND Comparison)*`
fn and_expr(input: Input<'_>) -> Parsed<'_, Expr> {
    (comparison, many0(preceded(AND, comparison))).map(joined_by(ExprKind::And)).parse(input)
}

/// `Comparison ← Unary (CompOp Unary)?`
fn comparison(input: Input<'_>) -> Parsed<'_, Expr> {
    (unary, opt((comp_op, unary))).map(nodes::compare).parse(input)
}

/// `Unary ← NOT Unary / Primary`
fn unary(input: Input<'_>) -> Parsed<'_, Expr> {
    alt((prefixed(NOT, unary).map(wrapped_in(ExprKind::Not)), primary)).parse(input)
}

/// `Primary ← ParenExpr / BracketArray / NumberLit / StringLit / NullLit / BoolLit / BigintSumCall
/// / BigintCmpCall / TemporalCall / FieldPath`
fn primary(input: Input<'_>) -> Parsed<'_, Expr> {
    let alternatives = alt((
        paren_expr,
        bracket_array,
        number_lit,
        string_lit,
        null_lit,
        bool_lit,
        bigint_sum_call,
        bigint_cmp_call,
        temporal_call,
        extended(any_call),
        field_path,
    ));
    expecting(Expected::Value, alternatives).parse(input)
}

/// `ParenExpr ← LPAREN Expression RPAREN`
fn paren_expr(input: Input<'_>) -> Parsed<'_, Expr> {
    bracketed(lparen, expression, rparen).map(nodes::group).parse(input)
}

/// `BracketArray ← LBRACKET (FieldPath (COMMA FieldPath)*)? RBRACKET`
fn bracket_array(input: Input<'_>) -> Parsed<'_, Expr> {
    let literal = expecting(Expected::Value, alt((number_lit, string_lit, null_lit, bool_lit)));
    let items = separated_list0(comma, alt((extended(literal), field_path)));
    bracketed(lbracket, items, rbracket).map(nodes::array).parse(input)
}

/// `NumberLit ← [0-9]+ ('.' [0-9]+)?`
fn number_lit(input: Input<'_>) -> Parsed<'_, Expr> {
    let digits = token(Expected::Value, |rest| scan::decimal(rest, b""));
    digits.map(nodes::literal(|digits| Literal::Number(digits.to_owned()))).parse(input)
}

/// `StringLit ← "'" [^']* "'"`
fn string_lit(input: Input<'_>) -> Parsed<'_, Expr> {
    // A string that the escapes leave unclosed must not be read again without them.
    let with_escapes =
        preceded(peek(symbol("'")), cut(token(Expected::Value, |rest| scan::string(rest, b"'", true))));
    let plain = token(Expected::Value, |rest| scan::string(rest, b"'", false));
    alt((
        extended(with_escapes).map(nodes::literal(nodes::unescaped)),
        plain.map(nodes::literal(|text| Literal::String(text.to_owned()))),
    ))
    .parse(input)
}

/// `NullLit ← 'null'`
fn null_lit(input: Input<'_>) -> Parsed<'_, Expr> {
    keyword("null").map(nodes::literal(|_| Literal::Null)).parse(input)
}

/// `BoolLit ← 'true' / 'false'`
fn bool_lit(input: Input<'_>) -> Parsed<'_, Expr> {
    alt((keyword("true"), keyword("false")))
        .map(nodes::literal(|word| Literal::Boolean(word == "true")))
        .parse(input)
}

/// `FieldPath ← Identifier (DOT Identifier)* (DOT LengthAccess / DOT EveryCall)?`
fn field_path(input: Input<'_>) -> Parsed<'_, Expr> {
    let steps = many0(alt((preceded(dot, identifier(TAILS)).map(nodes::key), extended(index))));
    let tail = opt(alt((preceded(dot, length_access), preceded(dot, every_call))));
    (identifier(CONSTANTS), steps, tail).map(nodes::path).parse(input)
}

/// `LengthAccess ← 'length'`
fn length_access(input: Input<'_>) -> Parsed<'_, Spanned<Tail>> {
    keyword("length").map(|word| word.map(|_| Tail::Length)).parse(input)
}

/// `EveryCall ← 'every' LPAREN Identifier ARROW Expression RPAREN`
fn every_call(input: Input<'_>) -> Parsed<'_, Spanned<Tail>> {
    let variable = expecting(Expected::Name, identifier(&[]));
    let arrow = expecting(Expected::Token("=>"), ARROW);
    (keyword("every"), bracketed(lparen, separated_pair(variable, arrow, expression), rparen))
        .map(nodes::every)
        .parse(input)
}

/// `Identifier ← [a-zA-Z_] [a-zA-Z0-9_]*`, other than the words that are `reserved` in its place.
fn identifier<'s>(reserved: &'static [&'static str]) -> impl Parse<'s, Spanned<&'s str>> {
    name(Expected::Field, reserved)
}

/// `BigintSumCall ← 'bigint_sum' LPAREN BigintSumArgs RPAREN`
fn bigint_sum_call(input: Input<'_>) -> Parsed<'_, Expr> {
    (called(keyword("bigint_sum")), bracketed(lparen, bigint_sum_args, rparen)).map(nodes::call).parse(input)
}

/// `BigintSumArgs ← Primary COMMA Primary / Primary`, with the common start parsed once.
fn bigint_sum_args(input: Input<'_>) -> Parsed<'_, Vec<Expr>> {
    (primary, opt(preceded(comma, primary)))
        .map(|(items, key)| [items].into_iter().chain(key).collect())
        .parse(input)
}

/// `BigintCmpCall ← ('bigint_gte' / 'bigint_gt') LPAREN Expression COMMA Expression RPAREN`
fn bigint_cmp_call(input: Input<'_>) -> Parsed<'_, Expr> {
    let function = called(alt((keyword("bigint_gte"), keyword("bigint_gt"))));
    let two = separated_pair(expression, comma, expression).map(|(a, b)| vec![a, b]);
    (function, bracketed(lparen, alt((extended(any_arguments), two)), rparen)).map(nodes::call).parse(input)
}

/// `TemporalCall ← 'changed' LPAREN FieldPath RPAREN / 'previous' LPAREN FieldPath RPAREN
/// / 'delta' LPAREN FieldPath RPAREN`
fn temporal_call(input: Input<'_>) -> Parsed<'_, Expr> {
    let function = called(alt((keyword("changed"), keyword("previous"), keyword("delta"))));
    (function, bracketed(lparen, field_path.map(|path| vec![path]), rparen)).map(nodes::call).parse(input)
}

/// `CompOp ← '==' / '!=' / '<=' / '>=' / '<' / '>'`
fn comp_op(input: Input<'_>) -> Parsed<'_, Spanned<Comparison>> {
    alt((EQ, NE, LE, GE, LT, GT)).parse(input)
}

/// `LPAREN ← '('`
fn lparen(input: Input<'_>) -> Parsed<'_, Spanned<()>> {
    symbol("(").parse(input)
}

/// `RPAREN ← ')'`
fn rparen(input: Input<'_>) -> Parsed<'_, Spanned<()>> {
    symbol(")").parse(input)
}

/// `LBRACKET ← '['`
fn lbracket(input: Input<'_>) -> Parsed<'_, Spanned<()>> {
    symbol("[").parse(input)
}

/// `RBRACKET ← ']'`
fn rbracket(input: Input<'_>) -> Parsed<'_, Spanned<()>> {
    symbol("]").parse(input)
}

/// `COMMA ← ','`
fn comma(input: Input<'_>) -> Parsed<'_, Spanned<()>> {
    symbol(",").parse(input)
}

/// `DOT ← '.'`
fn dot(input: Input<'_>) -> Parsed<'_, Spanned<()>> {
    expecting(Expected::Operator, symbol(".")).parse(input)
}

// The productions that only `extended` has.

/// `AnyCall ← Identifier LPAREN AnyArguments RPAREN`
fn any_call(input: Input<'_>) -> Parsed<'_, Expr> {
    (called(identifier(CONSTANTS)), bracketed(lparen, any_arguments, rparen)).map(nodes::call).parse(input)
}

/// `AnyArguments ← (Argument (COMMA Argument)*)?`, with `Argument ← DOT / Expression`
fn any_arguments(input: Input<'_>) -> Parsed<'_, Vec<Expr>> {
    let argument = expecting(Expected::Value, alt((dot.map(nodes::record), expression)));
    separated_list0(comma, argument).parse(input)
}

/// `Index ← LBRACKET [0-9]+ RBRACKET`
fn index(input: Input<'_>) -> Parsed<'_, Spanned<Segment>> {
    let digits =
        token(Expected::Index, |rest| scan::decimal(rest, b"").filter(|(_, digits)| !digits.contains('.')));
    bracketed(expecting(Expected::Operator, lbracket), digits, rbracket).map(nodes::index).parse(input)
}

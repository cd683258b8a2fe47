//! Spark's LALR grammar, one function a production, in its order.
//!
//! Alternatives that start alike share that start, and left recursion becomes a repetition.

use nom::{
    Parser,
    branch::alt,
    combinator::{cut, eof, success},
    multi::{many1, separated_list1},
    sequence::preceded,
};
use tercet_core::Spanned;
use tercet_syntax::{
    Expected, Input, Parsed, alone_or, bracketed, expecting, extended, joined_by, prefixed, wrapped_in,
};

use super::{
    nodes::{self, literal},
    tokens::{
        any_name, character, comma, date, decimal, false_, field, function, integer, last, lbracket, lpar,
        null, rbracket, rets_date_time, rets_time, rpar, true_, variable,
    },
};
use crate::{
    ast::{Expr, ExprKind, Literal},
    vocabulary::{
        AND, CONCAT, CONTAINS, DIVIDE, EQ, GE, GT, IN, LE, LT, MINUS, MODULUS, MULTIPLY, NE, NOT, OR, PLUS,
    },
};

/// `target : exp | /* none */`
pub(super) fn target(input: Input<'_>) -> Parsed<'_, Expr> {
    alt((exp, eof.map(nodes::nothing))).parse(input)
}

/// `exp : orExp`
fn exp(input: Input<'_>) -> Parsed<'_, Expr> {
    or_exp(input)
}

/// `orExp : andExp | andExp OR andExp`
fn or_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    let one = preceded(OR, and_exp).map(|operand| vec![operand]);
    alone_or(and_exp, alt((extended(many1(preceded(OR, and_exp))), one)), joined_by(ExprKind::Or))(input)
}

/// `andExp : notExp | andExp AND notExp`
fn and_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    alone_or(not_exp, many1(preceded(AND, not_exp)), joined_by(ExprKind::And))(input)
}

/// `notExp : eqExpr | NOT notExp`
fn not_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    alt((eq_expr, prefixed(NOT, not_exp).map(wrapped_in(ExprKind::Not)))).parse(input)
}

/// `eqExpr : cmpExp | cmpExp EQ cmpExp | cmpExp NE cmpExp`
fn eq_expr(input: Input<'_>) -> Parsed<'_, Expr> {
    alone_or(cmp_exp, (alt((EQ, NE)), cmp_exp), nodes::binary(ExprKind::Compare))(input)
}

/// `cmpExp : cntExp | cntExp GE cntExp | cntExp LE cntExp | cntExp LT cntExp | cntExp GT cntExp`
fn cmp_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    alone_or(cnt_exp, (alt((GE, LE, LT, GT)), cnt_exp), nodes::binary(ExprKind::Compare))(input)
}

/// `cntExp : sumExp | sumExp CONTAINS sumExp | sumExp IN list | sumExp IN funcExp`
fn cnt_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    let test = alt(((CONTAINS, sum_exp), extended((IN, cut(sum_exp))), (IN, list), (IN, func_exp)));
    alone_or(sum_exp, test, nodes::binary(ExprKind::Member))(input)
}

/// `sumExp : prodExp | sumExp PLUS prodExp | sumExp MINUS prodExp | sumExp CONCAT prodExp`
fn sum_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    alone_or(prod_exp, many1((alt((PLUS, MINUS, CONCAT)), prod_exp)), nodes::arithmetic)(input)
}

/// `prodExp : atomExp | prodExp MULTIPLY atomExp | prodExp DIVIDE atomExp | prodExp MODULUS atomExp`
fn prod_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    alone_or(atom_exp, many1((alt((MULTIPLY, DIVIDE, MODULUS)), atom_exp)), nodes::arithmetic)(input)
}

/// `funcExp : func LPAR params RPAR`
fn func_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    let arguments = alt((params, extended(success(Vec::new()))));
    (func, bracketed(lpar(), arguments, rpar())).map(nodes::call).parse(input)
}

/// `func : FUNCTION`
fn func(input: Input<'_>) -> Parsed<'_, Spanned<&str>> {
    function().parse(input)
}

/// `atomExp : list | value | funcExp`
fn atom_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    expecting(Expected::Value, alt((list, value, func_exp)))(input)
}

/// `list : LPAR RPAR | LPAR list_items RPAR`
fn list(input: Input<'_>) -> Parsed<'_, Expr> {
    bracketed(lpar(), alt((list_items, success(Vec::new()))), rpar()).map(nodes::list_or_group).parse(input)
}

/// `list_items : exp | list_items COMMA exp`
fn list_items(input: Input<'_>) -> Parsed<'_, Vec<Expr>> {
    separated_list1(comma(), exp).parse(input)
}

/// `params : param | params COMMA param`
fn params(input: Input<'_>) -> Parsed<'_, Vec<Expr>> {
    separated_list1(comma(), param).parse(input)
}

/// `param : exp`
fn param(input: Input<'_>) -> Parsed<'_, Expr> {
    exp(input)
}

/// `value : specValue | charValue | intValue | floatValue | fieldName | timeValue | timeSpanValue`
fn value(input: Input<'_>) -> Parsed<'_, Expr> {
    alt((spec_value, char_value, int_value, float_value, field_name, time_value, time_span_value))
        .parse(input)
}

/// `specValue : TRUE | FALSE | VARIABLE | NULL`
fn spec_value(input: Input<'_>) -> Parsed<'_, Expr> {
    alt((
        true_().map(literal(|()| Literal::Boolean(true))),
        false_().map(literal(|()| Literal::Boolean(false))),
        variable().map(nodes::variable),
        null().map(literal(|()| Literal::Empty)),
    ))
    .parse(input)
}

/// `charValue : CHARACTER`
fn char_value(input: Input<'_>) -> Parsed<'_, Expr> {
    character().map(literal(nodes::text)).parse(input)
}

/// `intValue : INTEGER`
fn int_value(input: Input<'_>) -> Parsed<'_, Expr> {
    integer().map(literal(Literal::Int)).parse(input)
}

/// `floatValue : DECIMAL`
fn float_value(input: Input<'_>) -> Parsed<'_, Expr> {
    decimal().map(literal(|digits: &str| Literal::Float(digits.to_owned()))).parse(input)
}

/// `timeValue : RETSDATETIME | DATE`
fn time_value(input: Input<'_>) -> Parsed<'_, Expr> {
    alt((rets_date_time(), date())).map(literal(nodes::time)).parse(input)
}

/// `timeSpanValue : RETSTIME`
fn time_span_value(input: Input<'_>) -> Parsed<'_, Expr> {
    rets_time().map(literal(nodes::time)).parse(input)
}

/// `fieldName : FIELD`
fn field_name(input: Input<'_>) -> Parsed<'_, Expr> {
    let in_brackets = alt(((last(), any_name()).map(nodes::last), any_name().map(nodes::field)));
    alt((
        extended((last(), any_name())).map(nodes::last),
        extended(bracketed(lbracket(), in_brackets, rbracket())).map(nodes::in_brackets),
        field().map(nodes::field),
    ))
    .parse(input)
}

//! Spark's LALR grammar, one function a production, in its order.
//!
//! Alternatives that start alike share that start, and left recursion becomes a repetition. That is `many(0.., …)`,
//! because `many0` allocates even if nothing repeats, and each operand passes through four of them.

use nom::{
    Parser,
    branch::alt,
    combinator::{cut, eof, opt, success},
    multi::{many, separated_list1},
    sequence::preceded,
};
use tercet_core::Spanned;
use tercet_syntax::{
    Expected, Input, Parsed, bracketed, expecting, extended, joined_by, prefixed, wrapped_in,
};

use super::{
    nodes,
    tokens::{
        any_name, character, comma, date, decimal, false_, field, function, integer, last, lbracket, lpar,
        null, rbracket, rets_date_time, rets_time, rpar, true_, variable,
    },
};
use crate::{
    ast::{Expr, ExprKind},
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
    let more = alt((extended(many(0.., preceded(OR, and_exp))), many(0..=1, preceded(OR, and_exp))));
    (and_exp, more).map(joined_by(ExprKind::Or)).parse(input)
}

/// `andExp : notExp | andExp AND notExp`
fn and_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    (not_exp, many(0.., preceded(AND, not_exp))).map(joined_by(ExprKind::And)).parse(input)
}

/// `notExp : eqExpr | NOT notExp`
fn not_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    alt((eq_expr, prefixed(NOT, not_exp).map(wrapped_in(ExprKind::Not)))).parse(input)
}

/// `eqExpr : cmpExp | cmpExp EQ cmpExp | cmpExp NE cmpExp`
fn eq_expr(input: Input<'_>) -> Parsed<'_, Expr> {
    (cmp_exp, opt((alt((EQ, NE)), cmp_exp))).map(nodes::binary(ExprKind::Compare)).parse(input)
}

/// `cmpExp : cntExp | cntExp GE cntExp | cntExp LE cntExp | cntExp LT cntExp | cntExp GT cntExp`
fn cmp_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    (cnt_exp, opt((alt((GE, LE, LT, GT)), cnt_exp))).map(nodes::binary(ExprKind::Compare)).parse(input)
}

/// `cntExp : sumExp | sumExp CONTAINS sumExp | sumExp IN list | sumExp IN funcExp`
fn cnt_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    let test = alt(((CONTAINS, sum_exp), extended((IN, cut(sum_exp))), (IN, list), (IN, func_exp)));
    (sum_exp, opt(test)).map(nodes::binary(ExprKind::Member)).parse(input)
}

/// `sumExp : prodExp | sumExp PLUS prodExp | sumExp MINUS prodExp | sumExp CONCAT prodExp`
fn sum_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    (prod_exp, many(0.., (alt((PLUS, MINUS, CONCAT)), prod_exp))).map(nodes::arithmetic).parse(input)
}

/// `prodExp : atomExp | prodExp MULTIPLY atomExp | prodExp DIVIDE atomExp | prodExp MODULUS atomExp`
fn prod_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    (atom_exp, many(0.., (alt((MULTIPLY, DIVIDE, MODULUS)), atom_exp))).map(nodes::arithmetic).parse(input)
}

/// `funcExp : func LPAR params RPAR`
fn func_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    let arguments = alt((params, extended(success(Vec::new()))));
    (func, bracketed(lpar, arguments, rpar)).map(nodes::call).parse(input)
}

/// `func : FUNCTION`
fn func(input: Input<'_>) -> Parsed<'_, Spanned<&str>> {
    function(input)
}

/// `atomExp : list | value | funcExp`
fn atom_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    expecting(Expected::Value, alt((list, value, func_exp))).parse(input)
}

/// `list : LPAR RPAR | LPAR list_items RPAR`
fn list(input: Input<'_>) -> Parsed<'_, Expr> {
    bracketed(lpar, alt((list_items, success(Vec::new()))), rpar).map(nodes::list_or_group).parse(input)
}

/// `list_items : exp | list_items COMMA exp`
fn list_items(input: Input<'_>) -> Parsed<'_, Vec<Expr>> {
    separated_list1(comma, exp).parse(input)
}

/// `params : param | params COMMA param`
fn params(input: Input<'_>) -> Parsed<'_, Vec<Expr>> {
    separated_list1(comma, param).parse(input)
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
    alt((true_, false_, variable, null)).map(Expr::from).parse(input)
}

/// `charValue : CHARACTER`
fn char_value(input: Input<'_>) -> Parsed<'_, Expr> {
    character.map(nodes::literal).parse(input)
}

/// `intValue : INTEGER`
fn int_value(input: Input<'_>) -> Parsed<'_, Expr> {
    integer.map(nodes::literal).parse(input)
}

/// `floatValue : DECIMAL`
fn float_value(input: Input<'_>) -> Parsed<'_, Expr> {
    decimal.map(nodes::literal).parse(input)
}

/// `timeValue : RETSDATETIME | DATE`
fn time_value(input: Input<'_>) -> Parsed<'_, Expr> {
    alt((rets_date_time, date)).map(nodes::literal).parse(input)
}

/// `timeSpanValue : RETSTIME`
fn time_span_value(input: Input<'_>) -> Parsed<'_, Expr> {
    rets_time.map(nodes::literal).parse(input)
}

/// `fieldName : FIELD`
fn field_name(input: Input<'_>) -> Parsed<'_, Expr> {
    let in_brackets = alt(((last, any_name).map(nodes::last), any_name.map(nodes::field)));
    alt((
        extended((last, any_name)).map(nodes::last),
        extended(bracketed(lbracket, in_brackets, rbracket)).map(nodes::in_brackets),
        field.map(nodes::field),
    ))
    .parse(input)
}

//! Spark's LALR grammar, one function a production, in its order. Left recursion becomes a fold.

use nom::{Parser, branch::alt, combinator::opt};
use tercet_core::{Span, Spanned};
use tercet_syntax::{
    self as syntax, ANY_NUMBER, Input, Parsed, bracketed, chain, extended, infix, is_extended, junction,
    mismatch, nested, reject, separated, spelled, symbol, text::quoted, token,
};

use super::tokens::{self as scan, Dotted, ESCAPABLE};
use crate::{
    RETS,
    ast::{Arithmetic, Binary, Call, Chain, Expr, ExprKind, Literal, Membership},
    codes::Code,
    value::Time,
};

const OPERAND: &str = "a value";
const OPERATOR: &str = "an operator";

/// `target : exp | /* none */`
pub(super) fn target(input: Input<'_>) -> Parsed<'_, Expr> {
    if input.fragment().is_empty() {
        return Ok((input, Expr { span: Span::at(0), kind: ExprKind::Nothing }));
    }
    exp(input)
}

/// `exp : orExp`
fn exp(input: Input<'_>) -> Parsed<'_, Expr> {
    or_exp(input)
}

/// `orExp : andExp | andExp OR andExp`
fn or_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    // extended: any number of operands, where the published rule has two.
    let most = if is_extended(input) { ANY_NUMBER } else { 2 };
    junction(and_exp, spelled(OPERATOR, ".OR."), most, ExprKind::Or, input)
}

/// `andExp : notExp | andExp AND notExp`
fn and_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    junction(not_exp, spelled(OPERATOR, ".AND."), ANY_NUMBER, ExprKind::And, input)
}

/// `notExp : eqExpr | NOT notExp`
fn not_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    let Ok((input, not)) = spelled(OPERAND, ".NOT.")(input) else { return eq_expr(input) };
    let (input, operand) = nested(not.span, not_exp, input)?;
    Ok((input, operand.wrapped(not.span, ExprKind::Not)))
}

/// `eqExpr : cmpExp | cmpExp EQ cmpExp | cmpExp NE cmpExp`
fn eq_expr(input: Input<'_>) -> Parsed<'_, Expr> {
    infix(
        cmp_exp,
        token(OPERATOR, scan::equality),
        |_, input| cmp_exp(input),
        binary(ExprKind::Compare),
        input,
    )
}

/// `cmpExp : cntExp | cntExp GE cntExp | cntExp LE cntExp | cntExp LT cntExp | cntExp GT cntExp`
fn cmp_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    infix(
        cnt_exp,
        token(OPERATOR, scan::ordering),
        |_, input| cnt_exp(input),
        binary(ExprKind::Compare),
        input,
    )
}

/// `cntExp : sumExp | sumExp CONTAINS sumExp | sumExp IN list | sumExp IN funcExp`
fn cnt_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    let right = |operator: &Spanned<Membership>, input| match operator.value {
        Membership::Contains => sum_exp(input),
        // extended: any sum, where the published rule has a list or a call.
        Membership::In if is_extended(input) => sum_exp(input),
        Membership::In => alt((list, func_exp)).parse(input),
    };
    infix(sum_exp, token(OPERATOR, scan::membership), right, binary(ExprKind::Member), input)
}

/// `sumExp : prodExp | sumExp PLUS prodExp | sumExp MINUS prodExp | sumExp CONCAT prodExp`
fn sum_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    chain(prod_exp, token(OPERATOR, scan::additive), arithmetic, input)
}

/// `prodExp : atomExp | prodExp MULTIPLY atomExp | prodExp DIVIDE atomExp | prodExp MODULUS atomExp`
fn prod_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    chain(atom_exp, token(OPERATOR, scan::multiplicative), arithmetic, input)
}

/// `funcExp : func LPAR params RPAR`
fn func_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    let (input, name) = func(input)?;
    let (input, arguments) = bracketed(symbol("("), params, ")")(input)?;
    let span = name.span.to(arguments.span);
    Ok((input, Expr { span, kind: ExprKind::Call(Box::new(Call { name, arguments: arguments.value })) }))
}

/// `func : FUNCTION`, which is a name before `(`.
fn func(input: Input<'_>) -> Parsed<'_, Spanned<String>> {
    syntax::function_name(input).map(|(input, name)| (input, name.map(str::to_owned)))
}

/// `atomExp : list | value | funcExp`
fn atom_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    match input.fragment().as_bytes().first() {
        Some(b'(') => list(input),
        _ if syntax::called_name(input).is_some() => func_exp(input),
        _ => value(input),
    }
}

/// `list : LPAR RPAR | LPAR list_items RPAR`. One item in parentheses is a group.
fn list(input: Input<'_>) -> Parsed<'_, Expr> {
    let (input, Spanned { span, value }) =
        bracketed(symbol("("), |input| opt(list_items).parse(input), ")")(input)?;
    let kind = match <[Expr; 1]>::try_from(value.unwrap_or_default()) {
        Ok([only]) => ExprKind::Group(Box::new(only)),
        Err(items) => ExprKind::List(items),
    };
    Ok((input, Expr { span, kind }))
}

/// `list_items : exp | list_items COMMA exp`
fn list_items(input: Input<'_>) -> Parsed<'_, Vec<Expr>> {
    separated(exp, ",")(input)
}

/// `params : param | params COMMA param`
fn params(input: Input<'_>) -> Parsed<'_, Vec<Expr>> {
    // extended: none at all.
    if is_extended(input) && input.fragment().starts_with(')') {
        return Ok((input, Vec::new()));
    }
    separated(param, ",")(input)
}

/// `param : exp`
fn param(input: Input<'_>) -> Parsed<'_, Expr> {
    exp(input)
}

/// `value : specValue | charValue | intValue | floatValue | fieldName | timeValue | timeSpanValue`
fn value(input: Input<'_>) -> Parsed<'_, Expr> {
    // The shape of the next token decides, so that no alternative is tried in vain.
    match input.fragment().as_bytes().first() {
        Some(b'.') => spec_value(input),
        Some(b'\'' | b'"') => char_value(input),
        Some(b'#') => alt((time_value, time_span_value)).parse(input),
        _ if scan::calendar_time(input.fragment()).is_some() => time_value(input),
        Some(b'0'..=b'9' | b'+' | b'-') => match scan::number(input.fragment()) {
            Some((2, _)) if scan::clock_time(input.fragment()).is_some() => time_span_value(input),
            Some((_, digits)) if digits.as_bytes().contains(&b'.') => float_value(input),
            _ => int_value(input),
        },
        _ if syntax::starts_with_word(input.fragment(), "NULL") => spec_value(input),
        Some(_) => field_name(input),
        None => mismatch(OPERAND, input),
    }
}

/// `specValue : TRUE | FALSE | VARIABLE | NULL`
fn spec_value(input: Input<'_>) -> Parsed<'_, Expr> {
    leaf(input, |rest| match scan::dotted(rest) {
        Some((length, Dotted::Literal(literal))) => Some((length, ExprKind::Literal(literal))),
        Some((length, Dotted::Variable(name))) => Some((length, ExprKind::Variable(name.to_owned()))),
        Some((_, Dotted::Reserved)) => None,
        None => syntax::starts_with_word(rest, "NULL").then_some((4, ExprKind::Literal(Literal::Empty))),
    })
}

/// `charValue : CHARACTER`
fn char_value(input: Input<'_>) -> Parsed<'_, Expr> {
    leaf(input, |rest| {
        let (length, content) = syntax::string(rest, b"'\"", true)?;
        Some((length, ExprKind::Literal(Literal::Char(syntax::unescape(content, ESCAPABLE)))))
    })
}

/// `intValue : INTEGER`
fn int_value(input: Input<'_>) -> Parsed<'_, Expr> {
    checked_literal(input, scan::number, |digits| digits.parse().ok().map(Literal::Int), out_of_range)
}

/// `floatValue : DECIMAL`
fn float_value(input: Input<'_>) -> Parsed<'_, Expr> {
    let finite =
        |digits: &str| digits.parse().is_ok_and(f64::is_finite).then(|| Literal::Float(digits.to_owned()));
    checked_literal(input, scan::number, finite, out_of_range)
}

/// `timeValue : RETSDATETIME | DATE`
fn time_value(input: Input<'_>) -> Parsed<'_, Expr> {
    checked_literal(input, scan::calendar_time, real_time, impossible_time)
}

/// `timeSpanValue : RETSTIME`
fn time_span_value(input: Input<'_>) -> Parsed<'_, Expr> {
    checked_literal(input, scan::clock_time, real_time, impossible_time)
}

/// `fieldName : FIELD`
fn field_name(input: Input<'_>) -> Parsed<'_, Expr> {
    // extended: `[F]` and `[LAST F]`.
    if input.fragment().starts_with('[') && is_extended(input) {
        let (input, field) =
            bracketed(spelled(OPERAND, "["), |input| current_or_last("a field", input), "]")(input)?;
        return Ok((input, Expr { span: field.span, kind: field.value.kind }));
    }
    current_or_last(OPERAND, input)
}

fn current_or_last<'s>(role: &'static str, input: Input<'s>) -> Parsed<'s, Expr> {
    let (input, name) = syntax::name(role)(input)?;
    // extended: `LAST F`.
    if name.value == "LAST"
        && let Ok((input, field)) = extended(syntax::name("a field"))(input)
    {
        return Ok((
            input,
            Expr { span: name.span.to(field.span), kind: ExprKind::Last(field.map(str::to_owned)) },
        ));
    }
    Ok((input, Expr { span: name.span, kind: ExprKind::Field(name.map(str::to_owned)) }))
}

// What follows builds nodes, and parses nothing of its own.

#[inline]
fn leaf<'s>(input: Input<'s>, scan: impl Fn(&'s str) -> Option<(usize, ExprKind)>) -> Parsed<'s, Expr> {
    token(OPERAND, scan)(input).map(|(input, leaf)| (input, leaf.into()))
}

/// A token that has the right shape, and is an error if `convert` finds no value in it.
#[inline]
fn checked_literal<'s>(
    input: Input<'s>,
    scan: impl Fn(&'s str) -> Option<(usize, &'s str)>,
    convert: impl Fn(&str) -> Option<Literal>,
    error: fn(Spanned<&str>) -> tercet_core::Diagnostic,
) -> Parsed<'s, Expr> {
    let (rest, written) = token(OPERAND, scan)(input)?;
    match convert(written.value) {
        Some(literal) => Ok((rest, Expr { span: written.span, kind: ExprKind::Literal(literal) })),
        None => reject(input, error(written)),
    }
}

fn real_time(written: &str) -> Option<Literal> {
    Time::from_literal(written).map(|_| Literal::Time(written.to_owned()))
}

fn impossible_time(written: Spanned<&str>) -> tercet_core::Diagnostic {
    RETS.error(Code::InvalidTime, format!("there is no such date or time as {}", quoted(written.value)))
        .with_label(written.span, "not on the calendar or the clock")
}

fn out_of_range(written: Spanned<&str>) -> tercet_core::Diagnostic {
    RETS.error(Code::NumberTooLarge, format!("{} does not fit in 64 bits", quoted(written.value)))
        .with_label(written.span, "too large")
}

fn binary<O>(kind: fn(Box<Binary<O>>) -> ExprKind) -> impl FnOnce(Expr, Spanned<O>, Expr) -> Expr {
    move |left, operator, right| Expr {
        span: left.span.to(right.span),
        kind: kind(Box::new(Binary { left, operator, right })),
    }
}

fn arithmetic(first: Expr, rest: Vec<(Spanned<Arithmetic>, Expr)>) -> Expr {
    let span = rest.last().map_or(first.span, |(_, last)| first.span.to(last.span));
    Expr { span, kind: ExprKind::Arithmetic(Box::new(Chain { first, rest })) }
}

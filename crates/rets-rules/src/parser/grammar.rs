//! Spark's LALR grammar, one function a production, in its order. Left recursion becomes a fold.

use nom::{Parser, branch::alt, combinator::opt};
use tercet_core::{
    Span, Spanned,
    syntax::{
        self, Input, Parsed, bracketed, chain, extended, mismatch, nested, operator_then, reject, separated,
        spelled, token,
    },
    text::quoted,
};

use super::tokens::{self as scan, Dotted, ESCAPABLE};
use crate::{
    RETS,
    ast::{Arithmetic, Binary, Call, Chain, Expr, ExprKind, Literal, Membership},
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
    let (input, first) = and_exp(input)?;
    // extended: any number of operands, where the published rule has two.
    let most = if syntax::is_extended(input) { usize::MAX } else { 1 };
    let (input, rest) =
        syntax::chain_up_to(most, spelled(OPERATOR, ".OR."), and_exp, |_, operand| operand)(input)?;
    Ok((input, first.joined(rest, ExprKind::Or)))
}

/// `andExp : notExp | andExp AND notExp`
fn and_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    let (input, first) = not_exp(input)?;
    let (input, rest) = chain(spelled(OPERATOR, ".AND."), not_exp, |_, operand| operand)(input)?;
    Ok((input, first.joined(rest, ExprKind::And)))
}

/// `notExp : eqExpr | NOT notExp`
fn not_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    let Ok((input, not)) = spelled(OPERAND, ".NOT.")(input) else { return eq_expr(input) };
    let (input, operand) = nested(not.span, not_exp, input)?;
    Ok((input, operand.wrapped(not.span, ExprKind::Not)))
}

/// `eqExpr : cmpExp | cmpExp EQ cmpExp | cmpExp NE cmpExp`
fn eq_expr(input: Input<'_>) -> Parsed<'_, Expr> {
    let (input, left) = cmp_exp(input)?;
    let (input, right) = operator_then(token(OPERATOR, scan::equality), cmp_exp, input)?;
    Ok((input, binary(left, right, ExprKind::Compare)))
}

/// `cmpExp : cntExp | cntExp GE cntExp | cntExp LE cntExp | cntExp LT cntExp | cntExp GT cntExp`
fn cmp_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    let (input, left) = cnt_exp(input)?;
    let (input, right) = operator_then(token(OPERATOR, scan::ordering), cnt_exp, input)?;
    Ok((input, binary(left, right, ExprKind::Compare)))
}

/// `cntExp : sumExp | sumExp CONTAINS sumExp | sumExp IN list | sumExp IN funcExp`
fn cnt_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    let (input, left) = sum_exp(input)?;
    let Ok((input, operator)) = token(OPERATOR, scan::membership)(input) else { return Ok((input, left)) };
    let (input, right) = match operator.value {
        Membership::Contains => sum_exp(input),
        // extended: any sum, where the published rule has a list or a call.
        Membership::In if syntax::is_extended(input) => sum_exp(input),
        Membership::In if input.fragment().starts_with('(') => list(input),
        Membership::In => alt((func_exp, |input| mismatch("a list or a call", input))).parse(input),
    }
    .map_err(syntax::commit)?;
    Ok((input, binary(left, Some((operator, right)), ExprKind::Member)))
}

/// `sumExp : prodExp | sumExp PLUS prodExp | sumExp MINUS prodExp | sumExp CONCAT prodExp`
fn sum_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    let (input, first) = prod_exp(input)?;
    let (input, rest) =
        chain(token(OPERATOR, scan::additive), prod_exp, |operator, operand| (operator, operand))(input)?;
    Ok((input, arithmetic(first, rest)))
}

/// `prodExp : atomExp | prodExp MULTIPLY atomExp | prodExp DIVIDE atomExp | prodExp MODULUS atomExp`
fn prod_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    let (input, first) = atom_exp(input)?;
    let (input, rest) =
        chain(token(OPERATOR, scan::multiplicative), atom_exp, |operator, operand| (operator, operand))(
            input,
        )?;
    Ok((input, arithmetic(first, rest)))
}

/// `funcExp : func LPAR params RPAR`
fn func_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    let (input, name) = func(input)?;
    let (input, arguments) = bracketed(spelled(OPERAND, "("), params, ")")(input)?;
    let span = name.span.to(arguments.span);
    Ok((input, Expr { span, kind: ExprKind::Call(Box::new(Call { name, arguments: arguments.value })) }))
}

/// `func : FUNCTION`, which is a name before `(`.
fn func(input: Input<'_>) -> Parsed<'_, Spanned<String>> {
    syntax::function_name(input).map(|(input, name)| (input, name.map(str::to_owned)))
}

/// `atomExp : list | value | funcExp`
fn atom_exp(input: Input<'_>) -> Parsed<'_, Expr> {
    if input.fragment().starts_with('(') { list(input) } else { alt((func_exp, value)).parse(input) }
}

/// `list : LPAR RPAR | LPAR list_items RPAR`. One item in parentheses is a group.
fn list(input: Input<'_>) -> Parsed<'_, Expr> {
    let (input, Spanned { span, value }) =
        bracketed(spelled(OPERAND, "("), |input| opt(list_items).parse(input), ")")(input)?;
    let kind = match <[Expr; 1]>::try_from(value.unwrap_or_default()) {
        Ok([only]) => ExprKind::Group(Box::new(only)),
        Err(items) => ExprKind::List(items),
    };
    Ok((input, Expr { span, kind }))
}

/// `list_items : exp | list_items COMMA exp`
fn list_items(input: Input<'_>) -> Parsed<'_, Vec<Expr>> {
    separated(exp)(input)
}

/// `params : param | params COMMA param`
fn params(input: Input<'_>) -> Parsed<'_, Vec<Expr>> {
    // extended: none at all.
    if syntax::is_extended(input) && input.fragment().starts_with(')') {
        return Ok((input, Vec::new()));
    }
    separated(param)(input)
}

/// `param : exp`
fn param(input: Input<'_>) -> Parsed<'_, Expr> {
    exp(input)
}

/// `value : specValue | charValue | intValue | floatValue | fieldName | timeValue | timeSpanValue`
fn value(input: Input<'_>) -> Parsed<'_, Expr> {
    // The first byte leaves few candidates. Of those, the one with the longest token goes first.
    match input.fragment().as_bytes().first() {
        Some(b'.') => spec_value(input),
        Some(b'\'' | b'"') => char_value(input),
        Some(b'0'..=b'9' | b'+' | b'-') => {
            alt((time_value, time_span_value, float_value, int_value)).parse(input)
        }
        Some(b'#') => alt((time_value, time_span_value)).parse(input),
        Some(_) => alt((spec_value, time_value, field_name)).parse(input),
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
    let decimal = |rest| scan::number(rest).filter(|(_, digits)| digits.contains('.'));
    let finite =
        |digits: &str| digits.parse().is_ok_and(f64::is_finite).then(|| Literal::Float(digits.to_owned()));
    checked_literal(input, decimal, finite, out_of_range)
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
    if input.fragment().starts_with('[') && syntax::is_extended(input) {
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
    RETS.error("invalid_time", format!("there is no such date or time as {}", quoted(written.value)))
        .with_label(written.span, "not on the calendar or the clock")
}

fn out_of_range(written: Spanned<&str>) -> tercet_core::Diagnostic {
    RETS.error("number_too_large", format!("{} does not fit in 64 bits", quoted(written.value)))
        .with_label(written.span, "too large")
}

#[inline]
fn binary<O>(left: Expr, rest: Option<(Spanned<O>, Expr)>, kind: fn(Box<Binary<O>>) -> ExprKind) -> Expr {
    let Some((operator, right)) = rest else { return left };
    Expr { span: left.span.to(right.span), kind: kind(Box::new(Binary { left, operator, right })) }
}

#[inline]
fn arithmetic(first: Expr, rest: Vec<(Spanned<Arithmetic>, Expr)>) -> Expr {
    let Some((_, last)) = rest.last() else { return first };
    Expr { span: first.span.to(last.span), kind: ExprKind::Arithmetic(Box::new(Chain { first, rest })) }
}

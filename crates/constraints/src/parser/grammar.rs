//! The published PEG, one function a production, in its order. Punctuation is `symbol`, and blanks go with each token.

use nom::{
    Parser,
    branch::alt,
    combinator::{cut, opt},
    sequence::{preceded, separated_pair},
};
use tercet_core::Spanned;
use tercet_syntax::{
    self as syntax, ANY_NUMBER, Input, Parsed, bracketed, called_name, extended, function_name, infix,
    is_extended, junction, nested, nested_expression, separated, spelled, symbol, token,
};

use super::tokens::{CONSTANTS, ESCAPABLE, TAILS};
use crate::ast::{Binary, Call, Comparison, Expr, ExprKind, Literal, Path, Segment, Tail};

const MAX_EXPRESSION_DEPTH: usize = 32;
const OPERAND: &str = "a value";
const OPERATOR: &str = "an operator";

/// `Expression ← OrExpr (ARROW OrExpr)?`
pub(super) fn expression(input: Input<'_>) -> Parsed<'_, Expr> {
    // extended: any number of operands, where the published rule has two.
    let most = if is_extended(input) { ANY_NUMBER } else { 2 };
    let implication = |input| junction(or_expr, arrow, most, ExprKind::Implies, input);
    nested_expression(MAX_EXPRESSION_DEPTH, implication, input)
}

/// `OrExpr ← AndExpr (OR AndExpr)*`
fn or_expr(input: Input<'_>) -> Parsed<'_, Expr> {
    junction(and_expr, or, ANY_NUMBER, ExprKind::Or, input)
}

/// `AndExpr ← Comparison (AND Comparison)*`
fn and_expr(input: Input<'_>) -> Parsed<'_, Expr> {
    junction(comparison, and, ANY_NUMBER, ExprKind::And, input)
}

/// `Comparison ← Unary (CompOp Unary)?`
fn comparison(input: Input<'_>) -> Parsed<'_, Expr> {
    let node = |left: Expr, operator, right: Expr| Expr {
        span: left.span.to(right.span),
        kind: ExprKind::Compare(Box::new(Binary { left, operator, right })),
    };
    infix(unary, comp_op, |_, input| unary(input), node, input)
}

/// `Unary ← NOT Unary / Primary`
fn unary(input: Input<'_>) -> Parsed<'_, Expr> {
    let Ok((input, not)) = not(input) else { return primary(input) };
    let (input, operand) = nested(not.span, unary, input)?;
    Ok((input, operand.wrapped(not.span, ExprKind::Not)))
}

/// `Primary ← ParenExpr / BracketArray / NumberLit / StringLit / NullLit / BoolLit / BigintSumCall
/// / BigintCmpCall / TemporalCall / FieldPath`
fn primary(input: Input<'_>) -> Parsed<'_, Expr> {
    // The first byte, or the name before a `(`, leaves one candidate.
    match input.fragment().as_bytes().first() {
        Some(b'(') => paren_expr(input),
        Some(b'[') => bracket_array(input),
        Some(b'0'..=b'9') => number_lit(input),
        Some(b'\'') => string_lit(input),
        _ => match called_name(input) {
            Some("bigint_sum") => bigint_sum_call(input),
            Some("changed" | "previous" | "delta") => temporal_call(input),
            // extended: any function, with any number of arguments.
            Some(name) if is_extended(input) && !CONSTANTS.contains(&name) => call(arguments, input),
            Some("bigint_gte" | "bigint_gt") => bigint_cmp_call(input),
            _ => alt((null_lit, bool_lit, |input| field_path(OPERAND, input))).parse(input),
        },
    }
}

/// `ParenExpr ← LPAREN Expression RPAREN`
fn paren_expr(input: Input<'_>) -> Parsed<'_, Expr> {
    let (input, inner) = bracketed(symbol("("), expression, ")")(input)?;
    Ok((input, inner.value.wrapped(inner.span, ExprKind::Group)))
}

/// `BracketArray ← LBRACKET (FieldPath (COMMA FieldPath)*)? RBRACKET`
fn bracket_array(input: Input<'_>) -> Parsed<'_, Expr> {
    // extended: literals as well.
    let role = if is_extended(input) { OPERAND } else { "a field" };
    let item = |input| {
        alt((extended(alt((number_lit, string_lit, null_lit, bool_lit))), |input| field_path(role, input)))
            .parse(input)
    };
    let (input, items) = bracketed(symbol("["), |input| opt(separated(item, ",")).parse(input), "]")(input)?;
    Ok((input, items.map(|items| ExprKind::Array(items.unwrap_or_default())).into()))
}

/// `NumberLit ← [0-9]+ ('.' [0-9]+)?`
fn number_lit(input: Input<'_>) -> Parsed<'_, Expr> {
    literal(input, |rest| {
        syntax::decimal(rest, b"").map(|digits| (digits.len(), Literal::Number(digits.to_owned())))
    })
}

/// `StringLit ← "'" [^']* "'"`
fn string_lit(input: Input<'_>) -> Parsed<'_, Expr> {
    // extended: `\'` and `\\` are escapes.
    let escapable = if is_extended(input) { ESCAPABLE } else { &[] };
    literal(input, |rest| {
        let (length, content) = syntax::string(rest, b"'", !escapable.is_empty())?;
        Some((length, Literal::String(syntax::unescape(content, escapable))))
    })
}

/// `NullLit ← 'null'`
fn null_lit(input: Input<'_>) -> Parsed<'_, Expr> {
    literal(input, |rest| syntax::starts_with_word(rest, "null").then_some((4, Literal::Null)))
}

/// `BoolLit ← 'true' / 'false'`
fn bool_lit(input: Input<'_>) -> Parsed<'_, Expr> {
    literal(input, |rest| {
        let (word, value) = [("true", true), ("false", false)]
            .into_iter()
            .find(|(word, _)| syntax::starts_with_word(rest, word))?;
        Some((word.len(), Literal::Boolean(value)))
    })
}

/// `FieldPath ← Identifier (DOT Identifier)* (DOT LengthAccess / DOT EveryCall)?`
fn field_path<'s>(role: &'static str, input: Input<'s>) -> Parsed<'s, Expr> {
    let (mut input, head) = identifier(role, CONSTANTS, input)?;
    let mut path = Path { head, segments: Vec::new(), tail: None };
    while let (rest, Some(segment)) = opt(segment).parse(input)? {
        path.segments.push(segment);
        input = rest;
    }
    (input, path.tail) = opt(preceded(dot, cut(alt((length_access, every_call))))).parse(input)?;
    let span = path.tail.iter().fold(path.subject_span(), |span, tail| span.to(tail.span));
    Ok((input, Expr { span, kind: ExprKind::Path(Box::new(path)) }))
}

/// `DOT Identifier`
fn segment(input: Input<'_>) -> Parsed<'_, Spanned<Segment>> {
    // extended: `[digits]` as well. No array is long enough for the largest index to matter.
    let digits = token("an index", |rest| {
        let digits = syntax::decimal(rest, b"").filter(|digits| !digits.contains('.'))?;
        Some((digits.len(), digits.parse().unwrap_or(u64::MAX)))
    });
    let index = extended(bracketed(spelled(OPERATOR, "["), digits, "]"))
        .map(|index| index.map(|digits| Segment::Index(digits.value)));
    let key = preceded(dot, |input| identifier("a field", TAILS, input)).map(|key| key.map(Segment::Key));
    alt((key, index)).parse(input)
}

/// `LengthAccess ← 'length'`
fn length_access(input: Input<'_>) -> Parsed<'_, Spanned<Tail>> {
    syntax::keyword("length")(input).map(|(input, word)| (input, word.map(|()| Tail::Length)))
}

/// `EveryCall ← 'every' LPAREN Identifier ARROW Expression RPAREN`
fn every_call(input: Input<'_>) -> Parsed<'_, Spanned<Tail>> {
    let (input, word) = syntax::keyword("every")(input)?;
    let lambda = |input| {
        separated_pair(|input| identifier("a name", &[], input), symbol("=>"), expression).parse(input)
    };
    let (input, Spanned { span, value: (variable, body) }) =
        cut(bracketed(symbol("("), lambda, ")")).parse(input)?;
    Ok((input, Spanned { span: word.span.to(span), value: Tail::Every { variable, body } }))
}

/// `Identifier ← [a-zA-Z_] [a-zA-Z0-9_]*`, other than the words that are `reserved` in its place.
fn identifier<'s>(role: &'static str, reserved: &[&str], input: Input<'s>) -> Parsed<'s, Spanned<String>> {
    token(role, |rest| {
        syntax::identifier(rest)
            .filter(|name| !reserved.contains(name))
            .map(|name| (name.len(), name.to_owned()))
    })(input)
}

/// `BigintSumCall ← 'bigint_sum' LPAREN BigintSumArgs RPAREN`
fn bigint_sum_call(input: Input<'_>) -> Parsed<'_, Expr> {
    call(bigint_sum_args, input)
}

/// `BigintSumArgs ← Primary COMMA Primary / Primary`, with the common start parsed once.
fn bigint_sum_args(input: Input<'_>) -> Parsed<'_, Vec<Expr>> {
    let (input, items) = primary(input)?;
    let (input, key) = opt(preceded(symbol(","), cut(primary))).parse(input)?;
    Ok((input, [items].into_iter().chain(key).collect()))
}

/// `BigintCmpCall ← ('bigint_gte' / 'bigint_gt') LPAREN Expression COMMA Expression RPAREN`
fn bigint_cmp_call(input: Input<'_>) -> Parsed<'_, Expr> {
    call(
        |input| separated_pair(expression, symbol(","), expression).map(|(a, b)| vec![a, b]).parse(input),
        input,
    )
}

/// `TemporalCall ← ('changed' / 'previous' / 'delta') LPAREN FieldPath RPAREN`
fn temporal_call(input: Input<'_>) -> Parsed<'_, Expr> {
    call(|input| field_path("a field", input).map(|(input, path)| (input, vec![path])), input)
}

/// extended: `(Argument (COMMA Argument)*)?`, where an argument is an `Expression` or a lone `DOT`.
fn arguments(input: Input<'_>) -> Parsed<'_, Vec<Expr>> {
    if input.fragment().starts_with(')') {
        return Ok((input, Vec::new()));
    }
    let record = |input| spelled(OPERAND, ".").map(|dot| dot.map(|()| ExprKind::Record).into()).parse(input);
    separated(|input| alt((record, expression)).parse(input), ",")(input)
}

/// `CompOp ← '==' / '!=' / '<=' / '>=' / '<' / '>'`
fn comp_op(input: Input<'_>) -> Parsed<'_, Spanned<Comparison>> {
    token(OPERATOR, Comparison::scan)(input)
}

/// `AND ← '&&'`
fn and(input: Input<'_>) -> Parsed<'_, Spanned<()>> {
    spelled(OPERATOR, "&&")(input)
}

/// `OR ← '||'`
fn or(input: Input<'_>) -> Parsed<'_, Spanned<()>> {
    spelled(OPERATOR, "||")(input)
}

/// `NOT ← '!'`
fn not(input: Input<'_>) -> Parsed<'_, Spanned<()>> {
    token(OPERAND, |rest: &str| (rest.starts_with('!') && !rest.starts_with("!=")).then_some((1, ())))(input)
}

/// `ARROW ← '=>'`
fn arrow(input: Input<'_>) -> Parsed<'_, Spanned<()>> {
    spelled(OPERATOR, "=>")(input)
}

/// `DOT ← '.'`
fn dot(input: Input<'_>) -> Parsed<'_, Spanned<()>> {
    spelled(OPERATOR, ".")(input)
}

// What follows builds nodes, and parses nothing of its own.

fn literal<'s>(input: Input<'s>, scan: impl Fn(&'s str) -> Option<(usize, Literal)>) -> Parsed<'s, Expr> {
    token(OPERAND, scan)(input).map(|(input, literal)| (input, literal.map(ExprKind::Literal).into()))
}

fn call<'s>(arguments: impl FnMut(Input<'s>) -> Parsed<'s, Vec<Expr>>, input: Input<'s>) -> Parsed<'s, Expr> {
    let (input, name) = function_name(input)?;
    let (input, arguments) = bracketed(symbol("("), arguments, ")")(input)?;
    let call = Call { name: name.map(str::to_owned), arguments: arguments.value };
    Ok((input, Expr { span: name.span.to(arguments.span), kind: ExprKind::Call(Box::new(call)) }))
}

//! What the names in a tree mean. The compiler, the types, the lints and the prover all read this.

mod term;

use tercet_core::{Diagnostic, Span, Spanned, stack::with_stack};
use tercet_rulefile::signature::unknown_function;
use tercet_syntax::{SyntaxCode, scan::identifier, text::quoted};

use crate::{
    Function, Options, Profile, Time, Value,
    ast::{Call, Expr, ExprKind, Literal, Membership, ungrouped},
    codes::Code,
    functions::{self, Body, Form, Patterns},
    semantics::Lookup,
    vocabulary::RETS,
};

pub(crate) use term::{Address, Read, Term, TermKind, Variable, Word};

struct Resolver<'t, 'p> {
    options: &'t Options,
    profile: Profile,
    /// The field of the rule, if the expression is in one.
    entry: Option<Address<'t>>,
    patterns: &'p mut Patterns,
    errors: Vec<Diagnostic>,
}

/// The resolved tree, which can be compiled if there are no errors.
pub(crate) fn resolve<'t>(
    root: &'t Expr,
    profile: Profile,
    options: &'t Options,
    entry: Option<Address<'t>>,
    patterns: &mut Patterns,
) -> (Term<'t>, Vec<Diagnostic>) {
    let mut resolver = Resolver { options, profile, entry, patterns, errors: Vec::new() };
    (resolver.term(root), resolver.errors)
}

impl<'t> Resolver<'t, '_> {
    fn term(&mut self, outer: &'t Expr) -> Term<'t> {
        let expr = ungrouped(outer);
        Term { expr, outer: outer.span, kind: with_stack(|| self.kind(expr)) }
    }

    fn all(&mut self, exprs: &'t [Expr]) -> Vec<Term<'t>> {
        exprs.iter().map(|expr| self.term(expr)).collect()
    }

    fn each<const N: usize>(&mut self, exprs: [&'t Expr; N]) -> Box<[Term<'t>; N]> {
        Box::new(exprs.map(|expr| self.term(expr)))
    }

    fn kind(&mut self, expr: &'t Expr) -> TermKind<'t> {
        match &expr.kind {
            ExprKind::Or(operands) => TermKind::Or(self.all(operands)),
            ExprKind::And(operands) => TermKind::And(self.all(operands)),
            ExprKind::Not(operand) => TermKind::Not(Box::new(self.term(operand))),
            ExprKind::Compare(binary) => {
                TermKind::Compare(binary.operator, self.each([&binary.left, &binary.right]))
            }
            ExprKind::Member(binary) => {
                let lookup = match (binary.operator.value, &binary.right.kind) {
                    (Membership::Contains, _) => Lookup::Contains,
                    (Membership::In, ExprKind::Group(_)) => Lookup::InGroup,
                    (Membership::In, _) => Lookup::In,
                };
                TermKind::Member(lookup, self.each([&binary.left, &binary.right]))
            }
            ExprKind::Arithmetic(chain) => {
                let first = Box::new(self.term(&chain.first));
                TermKind::Arithmetic(
                    first,
                    chain.rest.iter().map(|(operator, right)| (*operator, self.term(right))).collect(),
                )
            }
            ExprKind::Call(call) => self.call(call, expr.span).unwrap_or_else(|error| {
                self.errors.push(error);
                TermKind::Invalid(self.all(&call.arguments))
            }),
            ExprKind::Group(inner) => self.kind(inner),
            ExprKind::List(items) => TermKind::List(self.all(items)),
            ExprKind::Field(name) if let Some(read) = self.after_last(name, expr.span) => {
                TermKind::Field(read)
            }
            ExprKind::Field(name) => {
                TermKind::Field(Read { is_bare: name.span == expr.span, ..named(name, false) })
            }
            ExprKind::Last(name) => TermKind::Field(named(name, true)),
            ExprKind::Variable(name) => self.variable(name, expr.span),
            ExprKind::Literal(literal) => self.literal(literal, expr.span),
            ExprKind::Nothing => TermKind::Constant(Value::Empty),
        }
    }

    /// In `crmls`, `LASTField` is `LAST Field`.
    fn after_last(&self, name: &'t Spanned<String>, whole: Span) -> Option<Read<'t>> {
        let rest = name
            .value
            .strip_prefix("LAST")
            .filter(|_| self.profile == Profile::Crmls && whole == name.span)?;
        let span = Span::new(name.span.end().saturating_sub(rest.len()), name.span.end());
        let read = Read { address: Address::standard(rest), span, ..named(name, true) };
        rest.starts_with(|c: char| c.is_ascii_uppercase()).then_some(read)
    }

    fn variable(&self, name: &str, span: Span) -> TermKind<'t> {
        TermKind::Variable(match (name, self.entry) {
            ("ENTRY" | "OLDVALUE", Some(address)) => {
                return TermKind::Field(Read {
                    address,
                    span,
                    is_previous: name == "OLDVALUE",
                    is_entry: true,
                    is_bare: false,
                });
            }
            ("ENTRY", _) => Variable::Entry,
            ("OLDVALUE", _) => Variable::OldValue,
            ("NOW", _) => Variable::Now,
            ("TODAY", _) => Variable::Today,
            ("UPDATEACTION", _) => Variable::UpdateAction,
            _ => Variable::Named(name.into()),
        })
    }

    fn literal(&mut self, literal: &Literal, span: Span) -> TermKind<'t> {
        let value = match literal {
            Literal::Empty => Some(Value::Empty),
            Literal::Boolean(value) => Some(Value::Boolean(*value)),
            Literal::Int(value) => Some(Value::Int(*value)),
            Literal::Float(written) => {
                written.parse().ok().filter(|float: &f64| float.is_finite()).map(Value::Float)
            }
            Literal::Char(text) => Some(Value::Char(text.clone().into())),
            Literal::Time(written) => Time::from_literal(written).map(Value::Time),
        };
        let Some(value) = value else {
            let message = format!("{} is no literal", quoted(&literal.to_string()));
            self.errors.push(RETS.error(SyntaxCode::InvalidTree, message).with_label(span, "here"));
            return TermKind::Invalid(Vec::new());
        };
        TermKind::Constant(value)
    }

    fn call(&mut self, call: &'t Call, span: Span) -> Result<TermKind<'t>, Diagnostic> {
        let function = self.function(&call.name, span)?;
        function.signature.check_arity(RETS, call.arguments.len(), span)?;
        let form = match &function.body {
            Body::Native(native) => return Ok(TermKind::Call(function, native, self.all(&call.arguments))),
            Body::Form(form) => *form,
        };
        Ok(match (form, call.arguments.as_slice()) {
            (Form::If, [test, then, otherwise]) => TermKind::If(self.each([test, then, otherwise])),
            (Form::Type, [subject]) => TermKind::Type(Box::new(self.term(subject))),
            (Form::Match, [text, pattern]) | (Form::MatchPatternFirst, [pattern, text]) => {
                self.regex_match(text, pattern)?
            }
            (Form::Custom, [group, name]) => TermKind::Custom(self.each([group, name])),
            (Form::OldValue, [field]) => TermKind::Field(named(field_name(field, call)?, true)),
            (Form::Picklist | Form::Lookup, [field, related @ ..]) => TermKind::Picklist {
                field: named(field_name(field, call)?, false),
                related: related
                    .first()
                    .map(|related| field_name(related, call))
                    .transpose()?
                    .map(|name| named(name, false)),
                narrowed: form == Form::Lookup,
            },
            _ => {
                return Err(RETS
                    .error(SyntaxCode::InvalidTree, "an argument is missing")
                    .with_label(span, "here"));
            }
        })
    }

    fn function(&self, name: &Spanned<String>, span: Span) -> Result<&'t Function, Diagnostic> {
        let is_named = |function: &&Function| function.signature.name == name.value;
        let known = self
            .options
            .functions
            .iter()
            .map(|function| &**function)
            .chain(functions::built_in(self.profile));
        if let Some(function) = known.clone().find(is_named) {
            return Ok(function);
        }
        if functions::built_in(Profile::Extended).any(|function| is_named(&function)) {
            let message = format!(
                "`{name}` is not one of Spark's functions; the `extended` and `rcp19` profiles have it"
            );
            return Err(RETS
                .error(SyntaxCode::NeedsProfile, message)
                .with_label(name.span, "not in the `strict` profile"));
        }
        let names = known.map(|function| function.signature.name.as_str());
        let error = unknown_function(RETS, name, span, names, functions::FOREIGN);
        if functions::built_in(Profile::Crmls).any(|function| is_named(&function)) {
            let other = error.fix().map(|fix| format!("; in this one, {}", fix.title)).unwrap_or_default();
            return Err(error.with_help(format!("the `crmls` profile has this function{other}")));
        }
        Err(error)
    }

    fn regex_match(&mut self, text: &'t Expr, pattern: &'t Expr) -> Result<TermKind<'t>, Diagnostic> {
        let compiled = match &ungrouped(pattern).kind {
            ExprKind::Literal(Literal::Char(source)) => Some(self.patterns.compile(source, pattern.span)?),
            _ => None,
        };
        Ok(TermKind::Match(self.each([text, pattern]), compiled))
    }
}

fn named(name: &Spanned<String>, is_previous: bool) -> Read<'_> {
    Read {
        address: Address::standard(&name.value),
        span: name.span,
        is_previous,
        is_entry: false,
        is_bare: false,
    }
}

fn field_name<'e>(argument: &'e Expr, call: &Call) -> Result<&'e Spanned<String>, Diagnostic> {
    let error = || {
        RETS.error(Code::ExpectedField, format!("`{}` takes the name of a field, not a value", call.name))
            .with_label(argument.span, "not a field's name")
    };
    match &ungrouped(argument).kind {
        ExprKind::Field(name) => Ok(name),
        ExprKind::Literal(Literal::Char(text)) if identifier(text) == Some(text) => {
            Err(error().with_replacement(argument.span, text, false))
        }
        _ => Err(error()),
    }
}

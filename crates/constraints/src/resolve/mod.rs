//! What the names in a tree mean. The compiler, the types, the lints and the prover all read this.

mod term;

use tercet_core::{Diagnostic, Span, Spanned, stack::with_stack};
use tercet_rulefile::{scalar::Scalar, signature::unknown_function, uses::PathStep};
use tercet_syntax::{SyntaxCode, text::quoted};

pub(crate) use term::{Path, Term, TermKind};

use crate::{
    Function, Options,
    ast::{self, Call, Expr, ExprKind, Literal, Segment, Tail, ungrouped},
    codes::Code,
    functions::{self, Body},
    vocabulary::CONSTRAINTS,
};

/// The resolved tree, which can be compiled if there are no errors.
pub(crate) fn resolve<'t>(root: &'t Expr, options: &'t Options) -> (Term<'t>, Vec<Diagnostic>) {
    let mut resolver = Resolver { options, variables: Vec::new(), errors: Vec::new() };
    (resolver.term(root), resolver.errors)
}

struct Resolver<'t> {
    options: &'t Options,
    /// The variables in scope, each with the way to its items.
    variables: Vec<(&'t str, Vec<Spanned<PathStep>>)>,
    errors: Vec<Diagnostic>,
}

impl<'t> Resolver<'t> {
    fn term(&mut self, outer: &'t Expr) -> Term<'t> {
        let expr = ungrouped(outer);
        Term { expr, outer: outer.span, kind: with_stack(|| self.kind(expr)) }
    }

    fn all(&mut self, exprs: &'t [Expr]) -> Vec<Term<'t>> {
        exprs.iter().map(|expr| self.term(expr)).collect()
    }

    fn kind(&mut self, expr: &'t Expr) -> TermKind<'t> {
        match &expr.kind {
            ExprKind::Implies(operands) => TermKind::Implies(self.all(operands)),
            ExprKind::Or(operands) => TermKind::Or(self.all(operands)),
            ExprKind::And(operands) => TermKind::And(self.all(operands)),
            ExprKind::Compare(binary) => TermKind::Compare(
                binary.operator,
                Box::new([self.term(&binary.left), self.term(&binary.right)]),
            ),
            ExprKind::Not(operand) => TermKind::Not(Box::new(self.term(operand))),
            ExprKind::Group(inner) => self.kind(inner),
            ExprKind::Array(items) => TermKind::Array(self.all(items)),
            ExprKind::Literal(literal) => self.literal(literal, expr.span),
            ExprKind::Call(call) => self.call(call, expr.span),
            ExprKind::Path(path) => self.path(path),
            ExprKind::Record => TermKind::Record,
        }
    }

    fn literal(&mut self, literal: &Literal, span: Span) -> TermKind<'t> {
        TermKind::Constant(match literal {
            Literal::Null => Scalar::Null,
            Literal::Boolean(value) => Scalar::Bool(*value),
            Literal::String(text) => Scalar::Text(text.as_str().into()),
            Literal::Number(digits) if let Ok(number) = digits.parse() => Scalar::Float(number),
            Literal::Number(_) => {
                self.errors.push(
                    CONSTRAINTS
                        .error(SyntaxCode::InvalidTree, "this is not a number")
                        .with_label(span, "here"),
                );
                return TermKind::Invalid(Vec::new());
            }
        })
    }

    fn path(&mut self, written: &'t ast::Path) -> TermKind<'t> {
        let bound = (0..).zip(self.variables.iter().rev()).find(|(_, (name, _))| *name == written.head.value);
        let (variable, mut steps, inherited) = match bound {
            Some((distance, (_, steps))) => (Some(distance), steps.clone(), steps.len()),
            None => (None, vec![written.head.clone().map(PathStep::Key)], 0),
        };
        for segment in written.segments.iter().take(Path::FOLLOWED.saturating_sub(steps.len())) {
            let step = match &segment.value {
                Segment::Key(key) => PathStep::key(key),
                Segment::Index(index) => usize::try_from(*index).map_or(PathStep::Item, PathStep::Index),
            };
            steps.push(Spanned { span: segment.span, value: step });
        }
        let path = Path { written, variable, steps, inherited };
        match written.tail.as_ref().map(|tail| &tail.value) {
            None => TermKind::Path(path),
            Some(Tail::Length) => TermKind::Length(path),
            Some(Tail::Every { variable, body }) => {
                let item = Spanned { span: variable.span, value: PathStep::Item };
                self.variables.push((&variable.value, path.steps.iter().cloned().chain([item]).collect()));
                let body = self.term(body);
                self.variables.pop();
                TermKind::Every(path, Box::new(body))
            }
        }
    }

    fn call(&mut self, call: &'t Call, span: Span) -> TermKind<'t> {
        let function = self.function(call, span).map_err(|error| self.errors.push(error));
        let mut arguments = self.all(&call.arguments);
        match function.map(|function| (function, &function.body)) {
            Ok((function, Body::Native(native))) => TermKind::Call(function, native, arguments),
            Ok((_, Body::Temporal(temporal))) if let Some(path) = arguments.pop() => {
                TermKind::Temporal(*temporal, Box::new(path))
            }
            _ => TermKind::Invalid(arguments),
        }
    }

    fn function(&self, call: &Call, span: Span) -> Result<&'t Function, Diagnostic> {
        let name = &call.name;
        let known = self.options.functions.iter().map(|function| &**function).chain(functions::built_in());
        let Some(function) = known.clone().find(|function| function.signature.name == name.value) else {
            let names = known.map(|function| function.signature.name.as_str());
            return Err(unknown_function(CONSTRAINTS, name, span, names, functions::FOREIGN));
        };
        function.signature.check_arity(CONSTRAINTS, call.arguments.len(), span)?;
        if self.options.is_version_1 && matches!(function.body, Body::Temporal(_)) {
            let message = format!(
                "{} needs expression version 2.0, and the file declares version 1",
                quoted(&name.value)
            );
            return Err(CONSTRAINTS
                .error(Code::NeedsVersion, message)
                .with_label(name.span, "a temporal function")
                .with_help("set `\"expression_version\": \"2.0\"`"));
        }
        Ok(function)
    }
}

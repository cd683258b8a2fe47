//! Warnings about expressions that parse, but are unlikely to mean what was intended.

pub(crate) mod rules;

use tercet_core::{Edit, Span, Spanned, stack::with_stack};
use tercet_rulefile::{
    check::Analysis,
    lint::{self, FieldTest, Fixed, Test},
    scalar::Scalar,
    uses::{Access, FieldUse},
};
use tercet_syntax::text::quoted;

use crate::{
    Value,
    ast::Comparison,
    codes::Code,
    functions::Temporal,
    resolve::{Path, Term, TermKind},
    vocabulary::{CONSTRAINTS, PREVIOUS},
};

pub(crate) fn lint(root: &Term<'_>, found: &mut Analysis) {
    Linter { found }.term(root, None);
}

struct Linter<'l> {
    found: &'l mut Analysis,
}

impl Linter<'_> {
    /// `equal` is what the term is tested for being equal to, if anything.
    fn term(&mut self, term: &Term<'_>, equal: Option<&Term<'_>>) {
        let mut children = term.children();
        match &term.kind {
            TermKind::And(operands) => {
                children = lint::terms(operands, |term| {
                    if let TermKind::And(inner) = &term.kind { Some(inner) } else { None }
                });
                let tests: Vec<FieldTest> = children.iter().copied().filter_map(field_test).collect();
                self.found.diagnostics.extend(lint::contradiction(CONSTRAINTS, &tests));
            }
            TermKind::Compare(operator, pair) => return self.compare(operator.value, pair, term.span()),
            TermKind::Array(items) => {
                let key = |item: &Term<'_>| Spanned {
                    span: item.outer,
                    value: fixed(item).ok_or_else(|| item.expr.to_string()),
                };
                self.found.diagnostics.extend(lint::repeated_items(CONSTRAINTS, items.iter().map(key)));
            }
            TermKind::Call(function, _, arguments)
                if let (true, [left, right]) = (function.compares, arguments.as_slice()) =>
            {
                self.same_sides(left, right, term.span());
            }
            TermKind::Path(path) => self.path(path, equal),
            TermKind::Length(path) | TermKind::Every(path, _) => self.path(path, None),
            _ => {}
        }
        for child in children {
            with_stack(|| self.term(child, None));
        }
    }

    fn compare(&mut self, operator: Comparison, [left, right]: &[Term<'_>; 2], span: Span) {
        for (side, other) in [(left, right), (right, left)] {
            with_stack(|| self.term(side, Some(other).filter(|_| !operator.is_ordering())));
            if operator.is_ordering() {
                self.digits_as_text(side, other);
            }
        }
        self.same_sides(left, right, span);
        let is_bare_not =
            |term: &Term<'_>| matches!(term.kind, TermKind::Not(_)) && term.outer == term.span();
        if let TermKind::Not(negated) = &left.kind
            && is_bare_not(left)
            && !is_bare_not(negated)
            && !is_bare_not(right)
        {
            let edits =
                vec![Edit::new(Span::at(negated.outer.start()), "("), Edit::new(Span::at(span.end()), ")")];
            self.found.report(
                CONSTRAINTS
                    .warning(Code::NegatedOperand, "`!` negates only the left side, not the comparison")
                    .with_label(left.outer, "this is negated first")
                    .with_fix("put the comparison in parentheses: `!(a == b)`", edits, false),
            );
        }
    }

    fn same_sides(&mut self, left: &Term<'_>, right: &Term<'_>, span: Span) {
        let is_alike = std::mem::discriminant(&left.kind) == std::mem::discriminant(&right.kind);
        if is_alike && left.constant().is_none() && left.expr.to_string() == right.expr.to_string() {
            self.found.report(lint::self_comparison(CONSTRAINTS, &left.expr.to_string(), span));
        }
    }

    fn digits_as_text(&mut self, side: &Term<'_>, other: &Term<'_>) {
        let Some(Scalar::Text(text)) = side.constant() else { return };
        let digits = text.strip_prefix('-').unwrap_or(text);
        // A bigint converts the string, so that comparison is numeric.
        let is_bigint = match &other.kind {
            TermKind::Call(function, ..) => function.signature.name == "bigint_sum",
            kind => matches!(kind, TermKind::Temporal(Temporal::Delta, _)),
        };
        if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) && !is_bigint {
            let message = format!("{} is ordered as text, in which '10' comes before '9'", quoted(text));
            self.found.report(
                CONSTRAINTS
                    .warning(Code::OrderedDigitString, message)
                    .with_label(side.outer, "a string")
                    .with_help(
                        "compare amounts with `bigint_gt` or `bigint_gte`, and numbers without quotes",
                    ),
            );
        }
    }

    fn path(&mut self, path: &Path<'_>, equal: Option<&Term<'_>>) {
        // `_previous` has the record's own shape. `undefined` is a field that authors count on being absent.
        let (skipped, access) = match path.keys().next() {
            Some(PREVIOUS) => (1, Access::Previous),
            Some("undefined") => return,
            _ => (0, Access::Read),
        };
        if path.is_cut_short() || path.steps.len() == skipped {
            return;
        }
        let as_json = |term: &Term<'_>| {
            let value = Value::from(Some(term.constant()?.view())).to_json();
            (!value.is_null()).then_some(Spanned { span: term.outer, value })
        };
        self.found.uses.push(FieldUse {
            path: path.steps.iter().skip(skipped).cloned().collect(),
            access,
            inherited: path.inherited.saturating_sub(skipped),
            literals: equal.and_then(as_json).into_iter().collect(),
        });
    }
}

fn fixed(term: &Term<'_>) -> Option<Fixed> {
    Fixed::of(term.constant()?)
}

/// Only paths are subjects: a call may give a bigint, which equals both `1` and `'1'`.
fn field_test(term: &Term<'_>) -> Option<FieldTest> {
    let TermKind::Compare(operator, pair) = &term.kind else { return None };
    let [left, right] = &**pair;
    let (subject, operator, value) = match (fixed(left), fixed(right)) {
        (None, Some(value)) => (left, operator.value, value),
        (Some(value), None) => (right, operator.value.mirrored(), value),
        _ => return None,
    };
    let is_path = matches!(subject.kind, TermKind::Path(_) | TermKind::Length(_) | TermKind::Every(..));
    is_path.then(|| FieldTest {
        subject: subject.expr.to_string(),
        test: Test::Compare(operator, value),
        span: term.outer,
    })
}

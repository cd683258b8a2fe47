//! Warnings about expressions that parse, but are unlikely to mean what was intended.

pub(crate) mod rules;

use tercet_core::{Edit, Span, Spanned, stack::with_stack};
use tercet_rulefile::{
    check::Analysis,
    codes::RuleCode,
    lint::{self, FieldTest, Fixed, Test},
    scalar::Scalar,
};
use tercet_syntax::text::quoted;

use crate::{
    codes::Code,
    idiom::IDIOM,
    resolve::{Path, Term, TermKind},
    vocabulary::CONSTRAINTS,
};

/// From here on, whole numbers share floats.
const EXACT_UP_TO: f64 = (1_u64 << 53) as f64;

pub(crate) fn lint(root: &Term<'_>, found: &mut Analysis) {
    Linter { found }.term(root);
}

struct Linter<'l> {
    found: &'l mut Analysis,
}

impl Linter<'_> {
    fn term(&mut self, term: &Term<'_>) {
        let mut children = term.children();
        match &term.kind {
            TermKind::And(operands) => {
                children = lint::terms(operands, |term| {
                    if let TermKind::And(inner) = &term.kind { Some(inner) } else { None }
                });
                let tests: Vec<FieldTest> = children.iter().copied().filter_map(field_test).collect();
                self.found.diagnostics.extend(lint::contradiction(CONSTRAINTS, &tests));
            }
            TermKind::Or(operands) => {
                children = lint::terms(operands, |term| {
                    if let TermKind::Or(inner) = &term.kind { Some(inner) } else { None }
                });
                self.found
                    .diagnostics
                    .extend(lint::tautology(CONSTRAINTS, children.iter().copied().filter_map(field_test)));
            }
            TermKind::Constant(Scalar::Text(text)) => {
                self.found.diagnostics.extend(lint::invisible_text(
                    CONSTRAINTS,
                    text,
                    term.span(),
                    IDIOM.literal,
                ));
            }
            TermKind::Constant(Scalar::Float(number)) if *number >= EXACT_UP_TO => self.large_number(term),
            TermKind::Compare(_, pair) => self.compare(pair, term.span()),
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
            TermKind::Path(path) => self.path(path, term.span()),
            _ => {}
        }
        for child in children {
            with_stack(|| self.term(child));
        }
    }

    fn compare(&mut self, [left, right]: &[Term<'_>; 2], span: Span) {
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

    fn large_number(&mut self, term: &Term<'_>) {
        let warning =
            CONSTRAINTS.warning(Code::RoundedNumber, "a number this large is a float, which rounds it");
        let warning = warning
            .with_label(term.span(), "not exact")
            .with_help("put it in quotes, and compare with `bigint_gt`, `bigint_gte` or `bigint_eq`");
        self.found.report(warning.with_replacement(term.span(), &format!("'{}'", term.expr), false));
    }

    fn path(&mut self, path: &Path<'_>, span: Span) {
        if let Some(meant) = path.foreign_constant() {
            let message = format!("{} is read as the name of a field", quoted(&path.written.head.value));
            let warning = CONSTRAINTS.warning(RuleCode::ForeignConstant, message).with_label(span, "a field");
            self.found.report(warning.with_replacement(span, meant, false));
        }
    }
}

fn fixed(term: &Term<'_>) -> Option<Fixed> {
    Fixed::of(term.constant()?)
}

/// Only paths are subjects: a call may give a bigint, which equals both `1` and `'1'`.
fn field_test(term: &Term<'_>) -> Option<FieldTest> {
    if let TermKind::Not(inner) = &term.kind {
        return with_stack(|| field_test(inner))?.negated(term.outer);
    }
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

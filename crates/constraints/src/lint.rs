//! Warnings about expressions that parse, but are unlikely to mean what was intended.

use tercet_core::{Edit, Span, Spanned};
use tercet_rulefile::{
    check::Notes,
    lint::{self, FieldTest, Fixed, Test},
    tooling::{FieldUse, PathStep},
};
use tercet_syntax::text::quoted;

use crate::{
    Value,
    ast::{Binary, Call, Comparison, Expr, ExprKind, Literal, Path, Segment, Tail},
    codes::Code,
    compile,
    vocabulary::{CONSTRAINTS, PREVIOUS},
};

/// Longer paths are not followed, which keeps the work linear.
const FOLLOWED: usize = 32;

pub(crate) fn lint(root: &Expr) -> Notes {
    let mut linter = Linter::default();
    linter.expr(root);
    linter.notes
}

#[derive(Default)]
struct Linter<'t> {
    notes: Notes,
    /// The variables in scope, each with the way to its items.
    variables: Vec<(&'t str, Vec<Spanned<PathStep>>)>,
}

impl<'t> Linter<'t> {
    fn expr(&mut self, expr: &'t Expr) {
        match &expr.kind {
            ExprKind::Implies(operands) | ExprKind::Or(operands) => {
                operands.iter().for_each(|operand| self.expr(operand))
            }
            ExprKind::And(operands) => self.conjunction(operands),
            ExprKind::Compare(binary) => self.compare(binary, expr.span),
            ExprKind::Not(inner) | ExprKind::Group(inner) => self.expr(inner),
            ExprKind::Array(items) => {
                items.iter().for_each(|item| self.expr(item));
                let keys = items.iter().map(|item| Spanned {
                    span: item.span,
                    value: constant(item).ok_or_else(|| item.to_string()),
                });
                self.notes.warnings.extend(lint::repeated_items(CONSTRAINTS, keys));
            }
            ExprKind::Call(call) => self.call(call, expr.span),
            ExprKind::Path(path) => self.path(path, None),
            ExprKind::Literal(_) | ExprKind::Record => {}
        }
    }

    fn conjunction(&mut self, operands: &'t [Expr]) {
        let terms = lint::terms(operands, |term| match term.kind.ungrouped() {
            ExprKind::And(inner) => Some(inner),
            _ => None,
        });
        terms.iter().for_each(|term| self.expr(term));
        let tests: Vec<FieldTest> = terms.into_iter().filter_map(field_test).collect();
        self.notes.warnings.extend(lint::contradiction(CONSTRAINTS, &tests));
    }

    fn compare(&mut self, Binary { left, operator, right }: &'t Binary, span: Span) {
        for (side, other) in [(left, right), (right, left)] {
            match side.kind.ungrouped() {
                ExprKind::Path(path) => {
                    self.path(path, Some(other).filter(|_| !operator.value.is_ordering()))
                }
                _ => self.expr(side),
            }
            if operator.value.is_ordering() {
                self.digits_as_text(side, other);
            }
        }
        self.same_sides(left, right, span);
        if let ExprKind::Not(negated) = &left.kind
            && !matches!(negated.kind, ExprKind::Not(_))
            && !matches!(right.kind, ExprKind::Not(_))
        {
            let edits =
                vec![Edit::new(Span::at(negated.span.start()), "("), Edit::new(Span::at(span.end()), ")")];
            self.notes.warnings.push(
                CONSTRAINTS
                    .warning(Code::NegatedOperand, "`!` negates only the left side, not the comparison")
                    .with_label(left.span, "this is negated first")
                    .with_fix("put the comparison in parentheses: `!(a == b)`", edits, false),
            );
        }
    }

    fn same_sides(&mut self, left: &Expr, right: &Expr, span: Span) {
        let (a, b) = (left.kind.ungrouped(), right.kind.ungrouped());
        if std::mem::discriminant(a) == std::mem::discriminant(b)
            && !matches!(a, ExprKind::Literal(_))
            && a.to_string() == b.to_string()
        {
            self.notes.warnings.push(lint::self_comparison(CONSTRAINTS, &a.to_string(), span));
        }
    }

    fn digits_as_text(&mut self, side: &Expr, other: &Expr) {
        let ExprKind::Literal(Literal::String(text)) = side.kind.ungrouped() else { return };
        let digits = text.strip_prefix('-').unwrap_or(text);
        // A bigint converts the string, so that comparison is numeric.
        let is_bigint = matches!(other.kind.ungrouped(), ExprKind::Call(call) if matches!(call.name.value.as_str(), "bigint_sum" | "delta"));
        if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) && !is_bigint {
            self.notes.warnings.push(
                CONSTRAINTS
                    .warning(
                        Code::OrderedDigitString,
                        format!("{} is ordered as text, in which '10' comes before '9'", quoted(text)),
                    )
                    .with_label(side.span, "a string")
                    .with_help(
                        "compare amounts with `bigint_gt` or `bigint_gte`, and numbers without quotes",
                    ),
            );
        }
    }

    fn call(&mut self, call: &'t Call, span: Span) {
        call.arguments.iter().for_each(|argument| self.expr(argument));
        const COMPARING: [&str; 6] = ["eq", "bigint_eq", "bigint_gt", "bigint_gte", "is_after", "is_before"];
        if let (true, [left, right]) =
            (COMPARING.contains(&call.name.value.as_str()), call.arguments.as_slice())
        {
            self.same_sides(left, right, span);
        }
    }

    /// Notes the use of a path, which may be tested for being `equal` to something.
    fn path(&mut self, path: &'t Path, equal: Option<&Expr>) {
        let head = &path.head;
        let bound =
            self.variables.iter().rfind(|(name, _)| *name == head.value).map(|(_, steps)| steps.clone());
        let inherited = bound.as_ref().map_or(0, Vec::len);
        // `_previous` has the record's own shape. `undefined` is a field that authors count on being absent.
        let is_known = bound.as_ref().map_or(head.value != "undefined", |steps| !steps.is_empty());
        let mut steps = bound.unwrap_or_else(|| {
            if head.value == PREVIOUS { Vec::new() } else { vec![head.clone().map(PathStep::Key)] }
        });
        steps.extend(path.segments.iter().take(FOLLOWED).map(|segment| {
            segment.clone().map(|segment| {
                if let Segment::Key(key) = segment { PathStep::Key(key) } else { PathStep::Item }
            })
        }));
        if !is_known || steps.len() >= FOLLOWED {
            steps.clear();
        }

        if !steps.is_empty() {
            let as_json = |expr: &Expr| {
                Some(Spanned { span: expr.span, value: literal(expr).filter(|json| !json.is_null())? })
            };
            let literals = equal.filter(|_| path.tail.is_none()).and_then(as_json).into_iter().collect();
            self.notes.uses.push(FieldUse { path: steps.clone(), inherited, literals });
        }
        if let Some(Tail::Every { variable, body }) = path.tail.as_ref().map(|tail| &tail.value) {
            steps.extend(steps.last().map(|_| Spanned { span: variable.span, value: PathStep::Item }));
            self.variables.push((&variable.value, steps));
            self.expr(body);
            self.variables.pop();
        }
    }
}

fn literal(expr: &Expr) -> Option<serde_json::Value> {
    let ExprKind::Literal(literal) = expr.kind.ungrouped() else { return None };
    match compile::Constant::of(literal)? {
        compile::Constant::String(text) => Some(text.into_string().into()),
        other => Value::from(Some(other.view())).abridged(),
    }
}

fn constant(expr: &Expr) -> Option<Fixed> {
    match expr.kind.ungrouped() {
        ExprKind::Literal(Literal::Null) => Some(Fixed::Null),
        ExprKind::Literal(Literal::Boolean(value)) => Some(Fixed::Bool(*value)),
        ExprKind::Literal(Literal::Number(digits)) => Fixed::number(digits.parse().ok()?),
        ExprKind::Literal(Literal::String(text)) => Some(Fixed::Text(text.clone())),
        _ => None,
    }
}

/// Only paths are subjects: a call may give a bigint, which equals both `1` and `'1'`.
fn field_test(term: &Expr) -> Option<FieldTest> {
    let ExprKind::Compare(binary) = term.kind.ungrouped() else { return None };
    let (subject, operator, value): (_, Comparison, _) =
        match (constant(&binary.left), constant(&binary.right)) {
            (None, Some(value)) => (&binary.left, binary.operator.value, value),
            (Some(value), None) => (&binary.right, binary.operator.value.mirrored(), value),
            _ => return None,
        };
    let subject = subject.kind.ungrouped();
    matches!(subject, ExprKind::Path(_)).then(|| FieldTest {
        subject: subject.to_string(),
        test: Test::Compare(operator, value),
        span: term.span,
    })
}

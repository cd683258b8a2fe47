//! Warnings about expressions that parse, but are unlikely to mean what was intended.

use tercet_core::{Diagnostic, Span, Spanned};
use tercet_rulefile::{
    check::Notes,
    lint::{self, FieldTest, Fixed, Test},
    tooling::{FieldUse, PathStep},
};
use tercet_syntax::text::quoted;

use crate::{
    Value,
    ast::{Arithmetic, Binary, Call, Chain, Comparison, Expr, ExprKind, Literal, Membership},
    codes::Code,
    compile,
    time::Moment,
    vocabulary::RETS,
    vocabulary::VARIABLES,
};

/// What the lints find, and the fields whose current value is read.
#[derive(Default)]
pub(crate) struct Linted {
    pub(crate) notes: Notes,
    pub(crate) reads: Vec<Spanned<String>>,
}

/// `entry` is the standard field of the rule, if the expression is in one.
pub(crate) fn lint(root: &Expr, entry: Option<&str>) -> Linted {
    let mut linter = Linter { linted: Linted::default(), entry };
    linter.expr(root);
    linter.linted
}

struct Linter<'l> {
    linted: Linted,
    entry: Option<&'l str>,
}

impl Linter<'_> {
    fn warn(&mut self, warning: Diagnostic) {
        self.linted.notes.warnings.push(warning);
    }

    fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Or(operands) => self.all(operands),
            ExprKind::And(operands) => self.conjunction(operands),
            ExprKind::Not(inner) | ExprKind::Group(inner) => self.expr(inner),
            ExprKind::Compare(binary) => self.compare(binary, expr.span),
            ExprKind::Member(binary) => self.member(binary),
            ExprKind::Arithmetic(chain) => self.chain(chain),
            ExprKind::Call(call) => self.call(call),
            ExprKind::List(items) => self.list(items),
            ExprKind::Field(name) => {
                self.field(name, expr.span);
                self.linted.reads.push(name.clone());
            }
            ExprKind::Last(name) => self.field(name, expr.span),
            ExprKind::Variable(name) => self.variable(name, expr.span),
            ExprKind::Literal(_) | ExprKind::Nothing => {}
        }
    }

    fn all(&mut self, exprs: &[Expr]) {
        for expr in exprs {
            self.expr(expr);
        }
    }

    fn conjunction(&mut self, operands: &[Expr]) {
        let terms = lint::terms(operands, |term| match term.kind.ungrouped() {
            ExprKind::And(inner) => Some(inner),
            _ => None,
        });
        for term in &terms {
            self.expr(term);
        }
        let tests: Vec<FieldTest> = terms.into_iter().filter_map(field_test).collect();
        self.linted.notes.warnings.extend(lint::contradiction(RETS, &tests));
    }

    fn compare(&mut self, binary: &Binary<Comparison>, span: Span) {
        self.expr(&binary.left);
        self.expr(&binary.right);
        self.compared(binary, span);
    }

    fn compared(&mut self, Binary { left, operator, right }: &Binary<Comparison>, span: Span) {
        let (a, b) = (left.kind.ungrouped(), right.kind.ungrouped());
        if std::mem::discriminant(a) == std::mem::discriminant(b)
            && !matches!(a, ExprKind::Literal(_))
            && a.to_string() == b.to_string()
        {
            self.warn(lint::self_comparison(RETS, &a.to_string(), span));
        }
        if !operator.value.is_ordering() {
            self.expects(left, None, std::slice::from_ref(right));
            self.expects(right, None, std::slice::from_ref(left));
        }
    }

    fn member(&mut self, Binary { left, operator, right }: &Binary<Membership>) {
        self.expr(left);
        self.expr(right);
        match operator.value {
            Membership::In => self.expects(left, None, listed(right)),
            Membership::Contains => self.expects(left, Some(PathStep::Item), std::slice::from_ref(right)),
        }
    }

    /// Notes that a field, or `below` it, is expected to hold one of these values.
    fn expects(&mut self, subject: &Expr, below: Option<PathStep>, values: &[Expr]) {
        let name = match subject.kind.ungrouped() {
            ExprKind::Field(name) | ExprKind::Last(name) => Some(name.value.as_str()),
            ExprKind::Variable(name) if name == "ENTRY" || name == "OLDVALUE" => self.entry,
            _ => None,
        };
        let as_json = |expr: &Expr| {
            Some(Spanned {
                span: expr.span,
                value: literal(expr).filter(|value| !value.is_blank())?.to_json(),
            })
        };
        let literals: Vec<_> = values.iter().filter_map(as_json).collect();
        if let (Some(name), false) = (name, literals.is_empty()) {
            let mut field = FieldUse::named(name, subject.span);
            field.path.extend(below.map(|value| Spanned { span: subject.span, value }));
            self.linted.notes.uses.push(FieldUse { inherited: field.path.len(), literals, ..field });
        }
    }

    fn chain(&mut self, chain: &Chain) {
        self.expr(&chain.first);
        for (_, operand) in &chain.rest {
            self.expr(operand);
        }
        self.operators(chain);
    }

    fn operators(&mut self, chain: &Chain) {
        let Some((operator, second)) = chain.rest.first() else { return };
        if let (Some(Value::Int(a)), Arithmetic::Divide, Some(Value::Int(b))) =
            (literal(&chain.first), operator.value, literal(second))
            && a.checked_rem(b).is_some_and(|remainder| remainder != 0)
        {
            let warning = RETS.warning(
                Code::IntegerDivision,
                format!("an INT divided by an INT is an INT, so this is {}", a / b),
            );
            let warning = warning.with_label(chain.first.span.to(second.span), "drops the remainder");
            self.warn(warning.with_replacement(chain.first.span, &format!("{a}.0"), false));
        }
        let is_condition = |expr: &Expr| {
            matches!(
                expr.kind.ungrouped(),
                ExprKind::Compare(_)
                    | ExprKind::Member(_)
                    | ExprKind::And(_)
                    | ExprKind::Or(_)
                    | ExprKind::Not(_)
            )
        };
        for (operator, operand) in &chain.rest {
            if operator.value == Arithmetic::Concat && (is_condition(&chain.first) || is_condition(operand)) {
                let warning = RETS.warning(
                    Code::ConcatOfConditions,
                    "`||` joins text, so it fails on a condition; \"or\" is `.OR.`",
                );
                self.warn(warning.with_label(operator.span, "should be `.OR.`").with_replacement(
                    operator.span,
                    ".OR.",
                    false,
                ));
            }
        }
    }

    fn call(&mut self, Call { name, arguments }: &Call) {
        match (name.value.as_str(), arguments.as_slice()) {
            ("LIST" | "SET", items) => self.list(items),
            ("getOldValue" | "PICKLIST" | "LOOKUP", names) => {
                let read = self.linted.reads.len();
                self.all(names);
                // The first is a name and no more. Only a related field's value is read.
                self.linted.reads.drain(read..self.linted.reads.len().min(read + 1));
            }
            ("MATCH", [first, second]) => {
                self.all(arguments);
                self.match_order(first, second);
            }
            _ => self.all(arguments),
        }
    }

    fn match_order(&mut self, first: &Expr, second: &Expr) {
        if matches!(literal(first), Some(Value::Char(_))) && is_subject(second) {
            let edits = vec![
                tercet_core::Edit::new(first.span, second.to_string()),
                tercet_core::Edit::new(second.span, first.to_string()),
            ];
            self.warn(
                RETS.warning(Code::SwappedMatch, "`MATCH` takes the text first and the pattern second")
                    .with_label(first.span, "searched as the text")
                    .with_label(second.span, "used as the pattern")
                    .with_fix("swap the arguments", edits, false),
            );
        }
    }

    fn list(&mut self, items: &[Expr]) {
        self.all(items);
        let key = |item: &Expr| {
            let named = || is_subject(item).then(|| Err(item.kind.ungrouped().to_string()));
            let spelled = || literal(item).map(|_| Err(item.kind.ungrouped().to_string()));
            Some(Spanned {
                span: item.span,
                value: constant(item).map(Ok::<Fixed, String>).or_else(named).or_else(spelled)?,
            })
        };
        self.linted.notes.warnings.extend(lint::repeated_items(RETS, items.iter().filter_map(key)));
    }

    fn field(&mut self, name: &Spanned<String>, whole: Span) {
        let lost_space = name.value.strip_prefix("LAST").filter(|rest| {
            rest.starts_with(|c: char| c.is_ascii_uppercase())
                && rest.contains(|c: char| c.is_ascii_lowercase())
        });
        let keyword = ["TRUE", "FALSE", "EMPTY", "NULL"]
            .into_iter()
            .find(|word| word.eq_ignore_ascii_case(&name.value));
        if let Some(rest) = lost_space {
            let warning = RETS.warning(
                Code::MissingSpace,
                format!("{} is read as one field, so it is always EMPTY", quoted(&name.value)),
            );
            self.warn(warning.with_label(name.span, "has lost its space").with_replacement(
                name.span,
                &format!("LAST {rest}"),
                false,
            ));
        } else if let Some(keyword) = keyword.filter(|_| whole == name.span) {
            let warning = RETS.warning(
                Code::BareKeyword,
                format!("without its dots, {} is the name of a field", quoted(&name.value)),
            );
            self.warn(warning.with_label(name.span, "a field").with_replacement(
                name.span,
                &format!(".{keyword}."),
                false,
            ));
        } else {
            self.linted.notes.uses.push(FieldUse::named(&name.value, name.span));
        }
    }

    fn variable(&mut self, name: &str, span: Span) {
        if let Some(meant) =
            VARIABLES.into_iter().find(|known| known.eq_ignore_ascii_case(name) && *known != name)
        {
            let warning = RETS
                .warning(Code::VariableCase, format!("letter case matters: `.{name}.` is not `.{meant}.`"));
            self.warn(warning.with_label(span, "an unknown variable").with_replacement(
                span,
                &format!(".{meant}."),
                true,
            ));
        }
    }
}

/// Whether it names something that has one value throughout an evaluation.
fn is_subject(expr: &Expr) -> bool {
    matches!(expr.kind.ungrouped(), ExprKind::Field(_) | ExprKind::Last(_) | ExprKind::Variable(_))
}

/// The items on the right of `.IN.`, where they are written out.
fn listed(expr: &Expr) -> &[Expr] {
    match &expr.kind {
        ExprKind::List(items) => items,
        ExprKind::Group(only) => std::slice::from_ref(only),
        ExprKind::Call(call) if matches!(call.name.value.as_str(), "LIST" | "SET") => &call.arguments,
        _ => &[],
    }
}

fn literal(expr: &Expr) -> Option<Value<'static>> {
    match expr.kind.ungrouped() {
        ExprKind::Literal(literal) => compile::constant(literal),
        _ => None,
    }
}

/// A literal that equals no other spelling. Blank text equals EMPTY, and a timestamp its other offsets.
fn constant(expr: &Expr) -> Option<Fixed> {
    let value = literal(expr).filter(|value| !value.is_blank())?;
    match (&value, value.as_time()) {
        (_, Some(time)) => matches!(time.0, Moment::Date(_)).then(|| Fixed::Date(time.to_string())),
        (Value::Char(text), _) => Some(Fixed::Text(text.to_string())),
        (Value::Boolean(value), _) => Some(Fixed::Bool(*value)),
        _ => Fixed::number(value.as_float()?),
    }
}

fn field_test(term: &Expr) -> Option<FieldTest> {
    let is_empty = |expr: &Expr| matches!(expr.kind.ungrouped(), ExprKind::Literal(Literal::Empty));
    let (subject, test) = match term.kind.ungrouped() {
        ExprKind::Compare(binary) => {
            let (subject, operator, other) = match is_subject(&binary.left) {
                true => (&binary.left, binary.operator.value, &binary.right),
                false => (&binary.right, binary.operator.value.mirrored(), &binary.left),
            };
            (subject, Test::Compare(operator, if is_empty(other) { Fixed::Null } else { constant(other)? }))
        }
        ExprKind::Member(binary)
            if binary.operator.value == Membership::In && !listed(&binary.right).is_empty() =>
        {
            (&binary.left, Test::OneOf(listed(&binary.right).iter().map(constant).collect::<Option<_>>()?))
        }
        _ => return None,
    };
    is_subject(subject).then(|| FieldTest {
        subject: subject.kind.ungrouped().to_string(),
        test,
        span: term.span,
    })
}

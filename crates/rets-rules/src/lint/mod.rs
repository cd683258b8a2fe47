//! Warnings about expressions that parse, but are unlikely to mean what was intended.

pub(crate) mod rules;

use std::slice;

use tercet_core::{Diagnostic, Edit, Span, Spanned, stack::with_stack};
use tercet_rulefile::{
    check::Analysis,
    lint::{self, FieldTest, Fixed, Test},
    uses::{Access, FieldUse, PathStep},
};
use tercet_syntax::text::quoted;

use crate::{
    Value,
    ast::{Arithmetic, Comparison},
    codes::Code,
    resolve::{Read, Term, TermKind, Variable},
    semantics::Lookup,
    time::Moment,
    vocabulary::{RETS, VARIABLES},
};

pub(crate) fn lint(root: &Term<'_>, found: &mut Analysis) {
    Linter { found }.term(root);
}

struct Linter<'l> {
    found: &'l mut Analysis,
}

impl Linter<'_> {
    fn warn(&mut self, warning: Diagnostic) {
        self.found.report(warning);
    }

    fn term(&mut self, term: &Term<'_>) {
        let mut children = term.children();
        match &term.kind {
            TermKind::And(operands) => {
                children = lint::terms(operands, |term| {
                    if let TermKind::And(inner) = &term.kind { Some(inner) } else { None }
                });
                let tests: Vec<FieldTest> = children.iter().copied().filter_map(field_test).collect();
                self.found.diagnostics.extend(lint::contradiction(RETS, &tests));
            }
            TermKind::Compare(operator, pair) => self.compare(operator.value, pair, term.span()),
            TermKind::Member(Lookup::Contains, pair) => {
                let [list, item] = &**pair;
                self.expects(list, Some(PathStep::Item), slice::from_ref(item))
            }
            TermKind::Member(..) if let Some((sought, items)) = term.sought_among() => {
                self.expects(sought, None, items)
            }
            TermKind::Arithmetic(first, rest) => self.operators(first, rest),
            TermKind::Match(pair, None) => self.match_order(pair),
            TermKind::Field(read) => {
                self.field(read, term.span(), if read.is_previous { Access::Previous } else { Access::Read })
            }
            TermKind::Picklist { field, related, .. } => {
                self.field(field, field.span, Access::Named);
                if let Some(related) = related {
                    self.field(related, related.span, Access::Read);
                }
            }
            TermKind::Variable(Variable::Named(name)) => self.variable(name, term.span()),
            _ if let Some(items) = term.items() => self.list(items),
            _ => {}
        }
        for child in children {
            with_stack(|| self.term(child));
        }
    }

    fn compare(&mut self, operator: Comparison, [left, right]: &[Term<'_>; 2], span: Span) {
        let is_alike = std::mem::discriminant(&left.expr.kind) == std::mem::discriminant(&right.expr.kind);
        if is_alike && left.constant().is_none() && left.expr.to_string() == right.expr.to_string() {
            self.warn(lint::self_comparison(RETS, &left.expr.to_string(), span));
        }
        if !operator.is_ordering() {
            self.expects(left, None, slice::from_ref(right));
            self.expects(right, None, slice::from_ref(left));
        }
    }

    /// Notes that a field, or `below` it, is expected to hold one of these values.
    fn expects(&mut self, subject: &Term<'_>, below: Option<PathStep>, values: &[Term<'_>]) {
        let TermKind::Field(Read { address, .. }) = subject.kind else { return };
        let as_json = |term: &Term<'_>| {
            Some(Spanned {
                span: term.outer,
                value: term.constant().filter(|value| !value.is_blank())?.to_json(),
            })
        };
        let literals: Vec<_> = values.iter().filter_map(as_json).collect();
        if address.group.is_none() && !literals.is_empty() {
            let mut field = FieldUse::named(address.name, subject.outer);
            field.path.extend(below.map(|value| Spanned { span: subject.outer, value }));
            self.found.uses.push(FieldUse {
                inherited: field.path.len(),
                literals,
                access: Access::Named,
                ..field
            });
        }
    }

    fn operators(&mut self, first: &Term<'_>, rest: &[(Spanned<Arithmetic>, Term<'_>)]) {
        if let [(operator, second), ..] = rest
            && let (Some(Value::Int(a)), Arithmetic::Divide, Some(Value::Int(b))) =
                (first.constant(), operator.value, second.constant())
            && a.checked_rem(*b).is_some_and(|remainder| remainder != 0)
        {
            let message = format!("an INT divided by an INT is an INT, so this is {}", a / b);
            let warning = RETS
                .warning(Code::IntegerDivision, message)
                .with_label(first.outer.to(second.outer), "drops the remainder");
            self.warn(warning.with_replacement(first.outer, &format!("{a}.0"), false));
        }
        for (operator, operand) in rest {
            if operator.value == Arithmetic::Concat && (first.is_condition() || operand.is_condition()) {
                let message = "`||` joins text, so it fails on a condition; \"or\" is `.OR.`";
                let warning = RETS
                    .warning(Code::ConcatOfConditions, message)
                    .with_label(operator.span, "should be `.OR.`");
                self.warn(warning.with_replacement(operator.span, ".OR.", false));
            }
        }
    }

    fn match_order(&mut self, [text, pattern]: &[Term<'_>; 2]) {
        if matches!(text.constant(), Some(Value::Char(_))) && is_subject(pattern) {
            let edits = vec![
                Edit::new(text.outer, pattern.expr.to_string()),
                Edit::new(pattern.outer, text.expr.to_string()),
            ];
            self.warn(
                RETS.warning(Code::SwappedMatch, "`MATCH` takes the text first and the pattern second")
                    .with_label(text.outer, "searched as the text")
                    .with_label(pattern.outer, "used as the pattern")
                    .with_fix("swap the arguments", edits, false),
            );
        }
    }

    fn list(&mut self, items: &[Term<'_>]) {
        let key = |item: &Term<'_>| {
            let value = match fixed(item) {
                Some(value) => Ok(value),
                None if is_subject(item) || item.constant().is_some() => Err(item.expr.to_string()),
                None => return None,
            };
            Some(Spanned { span: item.outer, value })
        };
        self.found.diagnostics.extend(lint::repeated_items(RETS, items.iter().filter_map(key)));
    }

    fn field(&mut self, read: &Read<'_>, whole: Span, access: Access) {
        if read.is_entry {
            return;
        }
        let name = Spanned { span: read.span, value: read.address.name };
        let lost_space = name.value.strip_prefix("LAST").filter(|rest| {
            rest.starts_with(|c: char| c.is_ascii_uppercase())
                && rest.contains(|c: char| c.is_ascii_lowercase())
        });
        let keyword =
            ["TRUE", "FALSE", "EMPTY", "NULL"].into_iter().find(|word| word.eq_ignore_ascii_case(name.value));
        if let Some(rest) = lost_space {
            let warning = RETS.warning(
                Code::MissingSpace,
                format!("{} is read as one field, so it is always EMPTY", quoted(name.value)),
            );
            self.warn(warning.with_label(name.span, "has lost its space").with_replacement(
                name.span,
                &format!("LAST {rest}"),
                false,
            ));
        } else if let Some(keyword) = keyword.filter(|_| whole == name.span) {
            let warning = RETS.warning(
                Code::BareKeyword,
                format!("without its dots, {} is the name of a field", quoted(name.value)),
            );
            self.warn(warning.with_label(name.span, "a field").with_replacement(
                name.span,
                &format!(".{keyword}."),
                false,
            ));
        } else {
            self.found.uses.push(FieldUse { access, ..FieldUse::named(name.value, name.span) });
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
fn is_subject(term: &Term<'_>) -> bool {
    matches!(term.kind, TermKind::Field(_) | TermKind::Variable(_))
}

/// A literal that equals no other spelling. Blank text equals EMPTY, and a timestamp its other offsets.
fn fixed(term: &Term<'_>) -> Option<Fixed> {
    let value = term.constant().filter(|value| !value.is_blank())?;
    match (value, value.as_time()) {
        (_, Some(time)) => matches!(time.0, Moment::Date(_)).then(|| Fixed::Date(time.to_string())),
        (Value::Char(text), _) => Some(Fixed::Text(text.to_string())),
        (Value::Boolean(value), _) => Some(Fixed::Bool(*value)),
        _ => Fixed::number(value.as_float()?),
    }
}

fn field_test(term: &Term<'_>) -> Option<FieldTest> {
    let (subject, test) = match &term.kind {
        TermKind::Compare(operator, pair) => {
            let [left, right] = &**pair;
            let (subject, operator, other) = if is_subject(left) {
                (left, operator.value, right)
            } else {
                (right, operator.value.mirrored(), left)
            };
            let value =
                if matches!(other.constant(), Some(Value::Empty)) { Fixed::Null } else { fixed(other)? };
            (subject, Test::Compare(operator, value))
        }
        _ => {
            let (sought, items) = term.sought_among().filter(|(_, items)| !items.is_empty())?;
            (sought, Test::OneOf(items.iter().map(fixed).collect::<Option<_>>()?))
        }
    };
    is_subject(subject).then(|| FieldTest { subject: subject.expr.to_string(), test, span: term.outer })
}

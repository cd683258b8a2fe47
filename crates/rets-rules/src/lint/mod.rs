//! Warnings about expressions that parse, but are unlikely to mean what was intended.

pub(crate) mod rules;

use tercet_core::{Diagnostic, Edit, Span, Spanned, stack::with_stack};
use tercet_rulefile::{
    check::Analysis,
    lint::{self, FieldTest, Fixed, Test},
};
use tercet_syntax::text::quoted;

use crate::{
    Profile, Value,
    ast::Arithmetic,
    codes::Code,
    idiom::IDIOM,
    resolve::{Read, Term, TermKind, Variable, Word},
    time::Moment,
    types::date_as_arithmetic,
    vocabulary::{RETS, VARIABLES},
};

pub(crate) fn lint(root: &Term<'_>, profile: Profile, found: &mut Analysis) {
    Linter { found, is_crmls: profile == Profile::Crmls }.term(root);
}

struct Linter<'l> {
    found: &'l mut Analysis,
    is_crmls: bool,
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
            TermKind::Or(operands) => {
                children = lint::terms(operands, |term| {
                    if let TermKind::Or(inner) = &term.kind { Some(inner) } else { None }
                });
                self.found
                    .diagnostics
                    .extend(lint::tautology(RETS, children.iter().copied().filter_map(field_test)));
            }
            TermKind::Constant(Value::Char(text)) => {
                self.found.diagnostics.extend(lint::invisible_text(RETS, text, term.span(), IDIOM.literal));
            }
            TermKind::Compare(_, pair) => self.compare(pair, term.span()),
            TermKind::Arithmetic(first, rest) if !self.is_crmls => self.division(first, rest),
            // In a pattern, a character that cannot be seen is what the rule looks for.
            TermKind::Match(_, Some(_)) => children.truncate(1),
            TermKind::Match(pair, None) => self.match_order(pair),
            TermKind::Field(read) => self.field(read),
            TermKind::Variable(Variable::Named(name)) => self.variable(name, term.span()),
            _ if let Some(items) = term.items() => self.list(items),
            _ => {}
        }
        for child in children {
            with_stack(|| self.term(child));
        }
    }

    fn compare(&mut self, [left, right]: &[Term<'_>; 2], span: Span) {
        let is_alike = std::mem::discriminant(&left.expr.kind) == std::mem::discriminant(&right.expr.kind);
        if is_alike && left.constant().is_none() && left.expr.to_string() == right.expr.to_string() {
            self.warn(lint::self_comparison(RETS, &left.expr.to_string(), span));
        }
    }

    fn division(&mut self, first: &Term<'_>, rest: &[(Spanned<Arithmetic>, Term<'_>)]) {
        if let [(operator, second), ..] = rest
            && let (Some(Value::Int(a)), Arithmetic::Divide, Some(Value::Int(b))) =
                (first.constant(), operator.value, second.constant())
            && a.checked_rem(*b).is_some_and(|remainder| remainder != 0)
            && date_as_arithmetic(first, rest).is_none()
        {
            let message = format!("an INT divided by an INT is an INT, so this is {}", a / b);
            let warning = RETS
                .warning(Code::IntegerDivision, message)
                .with_label(first.outer.to(second.outer), "drops the remainder");
            self.warn(warning.with_replacement(first.outer, &format!("{a}.0"), false));
        }
    }

    fn match_order(&mut self, [text, pattern]: &[Term<'_>; 2]) {
        if matches!(text.constant(), Some(Value::Char(_))) && is_subject(pattern) {
            let edits = vec![
                Edit::new(text.outer, pattern.expr.to_string()),
                Edit::new(pattern.outer, text.expr.to_string()),
            ];
            let message = match self.is_crmls {
                true => "in the `crmls` profile, `MATCH` takes the pattern first and the text second",
                false => "`MATCH` takes the text first and the pattern second, except in the `crmls` profile",
            };
            self.warn(
                RETS.warning(Code::SwappedMatch, message)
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

    fn field(&mut self, read: &Read<'_>) {
        let name = quoted(read.address.name);
        let (code, message, label, meant) = match read.misspelt_word() {
            Some(Word::Last(field)) => (
                Code::MissingSpace,
                format!("{name} is read as one field, so it is always EMPTY, except in the `crmls` profile"),
                "has lost its space",
                format!("LAST {field}"),
            ),
            Some(Word::Dotted(word)) => (
                Code::BareKeyword,
                format!("without its dots, {name} is the name of a field"),
                "a field",
                format!(".{word}."),
            ),
            None => return,
        };
        self.warn(
            RETS.warning(code, message)
                .with_label(read.span, label)
                .with_replacement(read.span, &meant, false),
        );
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
        TermKind::Not(inner) => return with_stack(|| field_test(inner))?.negated(term.outer),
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

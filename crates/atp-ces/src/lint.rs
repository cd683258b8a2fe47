//! Warnings about conditions that parse, but are unlikely to mean what was intended.

use std::slice;

use tercet_core::Spanned;
use tercet_rulefile::{
    check::Analysis,
    lint::{self, FieldTest, Fixed},
    scalar::Scalar,
    uses::{FieldUse, PathStep},
};
use tercet_syntax::text::{nearest, quoted};

use crate::{
    ast::{Comparison, Literal},
    codes::Code,
    resolve::{Constant, Field, Start, Term, Test},
    vocabulary::{ATP, PREFIXES},
};

pub(crate) fn lint(condition: &[Vec<Term<'_>>], found: &mut Analysis) {
    let mut linter = Linter { found };
    for terms in condition {
        for term in terms {
            linter.term(term);
        }
        let tests: Vec<FieldTest> = terms.iter().filter_map(field_test).collect();
        linter.found.diagnostics.extend(lint::contradiction(ATP, &tests));
    }
}

struct Linter<'l> {
    found: &'l mut Analysis,
}

impl Linter<'_> {
    fn term(&mut self, term: &Term<'_>) {
        let field = &term.field;
        match &term.test {
            Test::Constant(operator, constant) => {
                let is_ordering = operator.value.is_ordering();
                self.field(field, if is_ordering { &[] } else { slice::from_ref(constant) });
                self.literal(constant.written);
                if is_ordering && matches!(constant.value, Scalar::Bool(_)) {
                    let warning =
                        ATP.warning(Code::OrderedBoolean, "booleans have no order, so this is always false");
                    self.found.report(
                        warning.with_label(operator.span, "orders a boolean").with_help("write `==` or `!=`"),
                    );
                }
            }
            Test::Field(_, other) => {
                self.field(field, &[]);
                self.field(other, &[]);
                if field.written.names() == other.written.names() {
                    self.found.report(lint::self_comparison(
                        ATP,
                        &field.written.to_string(),
                        term.comparison,
                    ));
                }
            }
            Test::In(items) => {
                self.field(field, items);
                for item in items {
                    self.literal(item.written);
                }
                let keys = items.iter().filter_map(|item| {
                    Some(Spanned { span: item.written.span, value: Fixed::of(&item.value)? })
                });
                self.found.diagnostics.extend(lint::repeated_items(ATP, keys));
            }
        }
    }

    fn field(&mut self, field: &Field<'_>, constants: &[Constant<'_>]) {
        match (field.start, field.written.segments.as_slice()) {
            (Start::Unknown, [prefix, ..]) => self.unknown_prefix(prefix),
            (Start::Prefix(0), [_, plural, _, ..]) if plural.value == "participants" => {
                let message = "a list of participants has no fields, so this is always absent";
                let warning =
                    ATP.warning(Code::PluralParticipants, message).with_label(plural.span, "the whole list");
                self.found.report(warning.with_replacement(plural.span, "participant", false));
            }
            (_, segments) => {
                let as_json = |constant: &Constant<'_>| Spanned {
                    span: constant.written.span,
                    value: constant.value.view().to_json(),
                };
                self.found.uses.push(FieldUse {
                    path: segments.iter().map(|segment| segment.clone().map(PathStep::Key)).collect(),
                    literals: constants.iter().map(as_json).collect(),
                    ..FieldUse::default()
                });
            }
        }
    }

    fn unknown_prefix(&mut self, prefix: &Spanned<String>) {
        let message = format!(
            "unknown prefix {}: the field is always absent, so the comparison is always false",
            quoted(&prefix.value)
        );
        let warning =
            ATP.warning(Code::UnknownPrefix, message).with_label(prefix.span, "not a part of a booking");
        self.found.report(match nearest(&prefix.value, PREFIXES) {
            Some(meant) => warning.with_replacement(prefix.span, meant, meant.eq_ignore_ascii_case(&prefix.value)),
            None => warning.with_help("a field starts with `collection.participant.`, `collection.`, `configuration.` or `capability.`"),
        });
    }

    fn literal(&mut self, literal: &Spanned<Literal>) {
        let Literal::Enum(name) = &literal.value else { return };
        if !name.contains(|c: char| c.is_ascii_lowercase()) {
            return;
        }
        let message =
            format!("{} is read as the string \"{name}\", and enum values are upper case", quoted(name));
        let warning = ATP.warning(Code::LowerCaseEnum, message).with_label(literal.span, "an enum literal");
        self.found.report(match name.to_ascii_lowercase().as_str() {
            boolean @ ("true" | "false") => warning.with_replacement(literal.span, boolean, false),
            "null" | "none" | "nil" => {
                warning.with_help("there is no null: every comparison with an absent field is false")
            }
            _ => warning
                .with_help(format!(
                    "write `{}`, or put it in double quotes if it is meant as it stands",
                    name.to_ascii_uppercase()
                ))
                .with_replacement(literal.span, &name.to_ascii_uppercase(), false),
        });
    }
}

fn field_test(term: &Term<'_>) -> Option<FieldTest> {
    let test = match (&term.test, term.is_negated) {
        (Test::Constant(operator, constant), false) => {
            lint::Test::Compare(operator.value, Fixed::of(&constant.value)?)
        }
        (Test::Constant(operator, constant), true) if operator.value == Comparison::Eq => {
            lint::Test::Compare(Comparison::Ne, Fixed::of(&constant.value)?)
        }
        (Test::In(items), false) => {
            lint::Test::OneOf(items.iter().map(|item| Fixed::of(&item.value)).collect::<Option<_>>()?)
        }
        _ => return None,
    };
    Some(FieldTest { subject: term.field.written.to_string(), test, span: term.span })
}

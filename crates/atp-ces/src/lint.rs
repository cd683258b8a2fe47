//! Warnings about conditions that parse, but are unlikely to mean what was intended.

use tercet_core::Spanned;
use tercet_rulefile::{
    check::Notes,
    lint::{self, FieldTest, Fixed, Test},
    tooling::FieldUse,
};
use tercet_syntax::text::{nearest, quoted};

use crate::{
    ast::{Comparison, Expr, ExprKind, FieldRef, Literal, Operand},
    codes::Code,
    compile,
    tooling::steps,
    vocabulary::ATP,
    vocabulary::PREFIXES,
};

pub(crate) fn lint(root: &Expr) -> Notes {
    let mut linter = Linter::default();
    linter.expr(root);
    linter.notes
}

#[derive(Default)]
struct Linter {
    notes: Notes,
}

impl Linter {
    fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Or(operands) => operands.iter().for_each(|operand| self.expr(operand)),
            ExprKind::And(operands) => {
                operands.iter().for_each(|operand| self.expr(operand));
                let tests: Vec<FieldTest> = operands.iter().filter_map(field_test).collect();
                self.notes.warnings.extend(lint::contradiction(ATP, &tests));
            }
            ExprKind::Not(operand) => self.expr(operand),
            ExprKind::Compare { field, operator, operand: Operand::Literal(literal) } => {
                let ordering = operator.value.is_ordering();
                self.field(field, if ordering { &[] } else { std::slice::from_ref(literal) });
                self.literal(literal);
                if ordering && matches!(literal.value, Literal::Boolean(_)) {
                    let warning =
                        ATP.warning(Code::OrderedBoolean, "booleans have no order, so this is always false");
                    self.notes.warnings.push(
                        warning.with_label(operator.span, "orders a boolean").with_help("write `==` or `!=`"),
                    );
                }
            }
            ExprKind::Compare { field, operand: Operand::Field(other), .. } => {
                self.field(field, &[]);
                self.field(other, &[]);
                if field.names() == other.names() {
                    self.notes.warnings.push(lint::self_comparison(ATP, &field.to_string(), expr.span));
                }
            }
            ExprKind::In { field, items } => {
                self.field(field, items);
                items.iter().for_each(|item| self.literal(item));
                let keys = items
                    .iter()
                    .filter_map(|item| Some(Spanned { span: item.span, value: constant(&item.value)? }));
                self.notes.warnings.extend(lint::repeated_items(ATP, keys));
            }
        }
    }

    fn field(&mut self, field: &FieldRef, literals: &[Spanned<Literal>]) {
        match field.segments.as_slice() {
            [prefix, ..] if !PREFIXES.contains(&prefix.value.as_str()) => self.unknown_prefix(prefix),
            [collection, plural, _, ..]
                if collection.value == "collection" && plural.value == "participants" =>
            {
                let warning = ATP.warning(
                    Code::PluralParticipants,
                    "a list of participants has no fields, so this is always absent",
                );
                let warning = warning.with_label(plural.span, "the whole list");
                self.notes.warnings.push(warning.with_replacement(plural.span, "participant", false));
            }
            segments => {
                let path = steps(&field.names()).into_iter().zip(segments);
                let as_json = |literal: &Spanned<Literal>| {
                    Some(Spanned {
                        span: literal.span,
                        value: compile::Constant::of(&literal.value)?.view().to_json(),
                    })
                };
                self.notes.uses.push(FieldUse {
                    path: path.map(|(value, segment)| Spanned { span: segment.span, value }).collect(),
                    inherited: 0,
                    literals: literals.iter().filter_map(as_json).collect(),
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
        self.notes.warnings.push(match nearest(&prefix.value, PREFIXES) {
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
        self.notes.warnings.push(match name.to_ascii_lowercase().as_str() {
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

fn field_test(expr: &Expr) -> Option<FieldTest> {
    let (field, test) = match &expr.kind {
        ExprKind::Compare { field, operator, operand: Operand::Literal(literal) } => {
            (field, Test::Compare(operator.value, constant(&literal.value)?))
        }
        ExprKind::In { field, items } => {
            (field, Test::OneOf(items.iter().map(|item| constant(&item.value)).collect::<Option<_>>()?))
        }
        ExprKind::Not(operand) => match field_test(operand)? {
            FieldTest { subject, test: Test::Compare(Comparison::Eq, value), .. } => {
                return Some(FieldTest {
                    subject,
                    test: Test::Compare(Comparison::Ne, value),
                    span: expr.span,
                });
            }
            _ => return None,
        },
        _ => return None,
    };
    Some(FieldTest { subject: field.to_string(), test, span: expr.span })
}

fn constant(literal: &Literal) -> Option<Fixed> {
    match literal {
        Literal::String(text) | Literal::Enum(text) => Some(Fixed::Text(text.clone())),
        Literal::Number(digits) => Fixed::number(digits.parse().ok()?),
        Literal::Boolean(value) => Some(Fixed::Bool(*value)),
    }
}

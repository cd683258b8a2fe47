//! Warnings about conditions that parse, but are unlikely to mean what was intended.

pub(crate) mod price;

use tercet_core::Spanned;
use tercet_rulefile::{
    check::Analysis,
    codes::RuleCode,
    lint::{self, FieldTest, Fixed},
};
use tercet_syntax::text::{nearest, quoted};

use crate::{
    ast::{Comparison, Literal},
    codes::Code,
    idiom::IDIOM,
    resolve::{Constant, Field, Start, Term, Test, Word},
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
    let alone: Vec<&Term<'_>> = condition.iter().filter(|terms| terms.len() == 1).flatten().collect();
    if !asks_for_presence(&alone) {
        linter.found.diagnostics.extend(lint::tautology(ATP, alone.into_iter().filter_map(field_test)));
    }
}

struct Linter<'l> {
    found: &'l mut Analysis,
}

impl Linter<'_> {
    fn term(&mut self, term: &Term<'_>) {
        let field = &term.field;
        self.field(field);
        match &term.test {
            Test::Constant(_, constant) => self.constant(constant),
            Test::Field(_, other) => {
                self.field(other);
                if field.written.names() == other.written.names() {
                    self.found.report(lint::self_comparison(
                        ATP,
                        &field.written.to_string(),
                        term.comparison,
                    ));
                }
            }
            Test::In(items) => {
                for item in items {
                    self.constant(item);
                }
                let keys = items.iter().filter_map(|item| {
                    Some(Spanned { span: item.written.span, value: Fixed::of(&item.value)? })
                });
                self.found.diagnostics.extend(lint::repeated_items(ATP, keys));
            }
        }
    }

    fn field(&mut self, field: &Field<'_>) {
        if let (Start::Unknown, [prefix, ..]) = (field.start, field.written.segments.as_slice()) {
            self.unknown_prefix(prefix);
        } else if let Some(plural) = field.plural() {
            let message = "a list of participants has no fields, so this is always absent";
            let warning =
                ATP.warning(Code::PluralParticipants, message).with_label(plural.span, "the whole list");
            self.found.report(match field.keys.get(1).map(|key| key.value.as_str()) {
                Some("length" | "count" | "size") => {
                    warning.with_help("a list cannot be counted: keep its size in a field of its own")
                }
                _ => warning.with_replacement(plural.span, "participant", false),
            });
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

    fn constant(&mut self, constant: &Constant<'_>) {
        if let Spanned { span, value: Literal::String(text) } = constant.written {
            self.found.diagnostics.extend(lint::invisible_text(ATP, text, *span, IDIOM.literal));
        }
        let Spanned { span, value: Literal::Enum(name) } = constant.written else { return };
        let (word, upper) = (constant.foreign_word(), name.to_ascii_uppercase());
        let read_as = format!("{} is read as the string \"{name}\"", quoted(name));
        let warning = match word {
            _ if *name != upper => {
                ATP.warning(Code::LowerCaseEnum, read_as + ", and enum values are upper case")
            }
            Some(_) => ATP.warning(RuleCode::ForeignConstant, read_as),
            None => return,
        };
        let warning = warning.with_label(*span, "an enum literal");
        self.found.report(match word {
            Some(Word::Boolean(value)) => warning.with_replacement(*span, &value.to_string(), false),
            Some(Word::Null) => {
                warning.with_help("there is no null: every comparison with an absent field is false")
            }
            Some(Word::Clock) => {
                warning.with_help("a condition has no clock: compare with a date in double quotes")
            }
            None => warning
                .with_help(format!("write `{upper}`, or put it in double quotes if it is meant as it stands"))
                .with_replacement(*span, &upper, false),
        });
    }
}

/// `x == 1 OR x != 1` is the one way to ask whether a field is there.
fn asks_for_presence(terms: &[&Term<'_>]) -> bool {
    let [first, second] = terms else { return false };
    let (Test::Constant(a, x), Test::Constant(b, y)) = (&first.test, &second.test) else { return false };
    let is_plain =
        !first.is_negated && !second.is_negated && !a.value.is_ordering() && !b.value.is_ordering();
    is_plain && a.value != b.value && x.value == y.value
}

fn field_test(term: &Term<'_>) -> Option<FieldTest> {
    let test = match &term.test {
        // For an absent field, `NOT x != 1` holds and `x == 1` does not.
        Test::Constant(operator, _) if term.is_negated && operator.value == Comparison::Ne => return None,
        Test::Constant(operator, constant) => {
            lint::Test::Compare(operator.value, Fixed::of(&constant.value)?)
        }
        Test::In(items) => {
            lint::Test::OneOf(items.iter().map(|item| Fixed::of(&item.value)).collect::<Option<_>>()?)
        }
        Test::Field(..) => return None,
    };
    let test = FieldTest { subject: term.field.written.to_string(), test, span: term.span };
    if term.is_negated { test.negated(term.span) } else { Some(test) }
}

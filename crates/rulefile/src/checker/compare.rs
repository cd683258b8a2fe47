//! Comparisons that their types decide, or that order text by mistake.

use tercet_core::{Diagnostic, Spanned, compare::Comparison};
use tercet_syntax::text::{nearest, one_of, quoted};

use super::{Checker, Typed};
use crate::{codes::RuleCode, signature::Texts, spelling, types::Type, uses::Purpose};

impl Checker<'_> {
    /// Checks a comparison, and notes what it shows of the fields in it.
    pub fn compare(&mut self, operator: Comparison, left: &Typed, right: &Typed) {
        let sides = [(left, right), (right, left)];
        let misread = sides.into_iter().find_map(|(side, other)| self.misread(operator, side, other));
        let warning = misread.or_else(|| self.decided(operator, left, right));
        for (side, other) in sides {
            self.note(operator, side, other, warning.is_none());
        }
        self.found.diagnostics.extend(warning);
    }

    /// Checks a test for being one of some items.
    pub fn among(&mut self, sought: &Typed, items: &[Typed]) {
        let mut taken_as = Type::NOTHING;
        for item in items {
            self.compare(Comparison::Eq, sought, item);
            if let Some(field) = self.use_of(sought) {
                let own = std::mem::take(&mut field.taken_as);
                taken_as =
                    taken_as | if item.literal.is_some() && own == Type::ANY { Type::NULL } else { own };
            }
        }
        if taken_as.is_only(Type::ANY) {
            self.take(sought, taken_as);
        }
    }

    /// Warns of a literal that is no part of any text that `whole` can be.
    pub fn contains(&mut self, whole: &Typed, part: &Typed) {
        if matches!(whole.texts, Texts::Upper | Texts::Lower) {
            self.found.diagnostics.extend(self.impossible_text(whole, part));
        }
    }

    fn note(&mut self, operator: Comparison, side: &Typed, other: &Typed, is_sound: bool) {
        let partner = self.use_of(other).map(|field| field.steps());
        let Some(field) = self.use_of(side) else { return };
        field.compared_with = partner;
        if !operator.is_ordering() {
            field.purpose = Purpose::Equated;
            let literal = other.literal.clone().filter(|_| other.types != Type::NULL);
            field.literals.extend(literal.map(|value| Spanned { span: other.span, value }));
        } else if other.literal.is_none() && other.types.meets(Type::WORDS) {
            field.purpose = Purpose::Ordered;
        }
        let is_blank = other.text().is_some_and(|text| text.trim().is_empty());
        let expected = match other.types.present() {
            _ if !is_sound || is_blank => return,
            Type::NOTHING => return,
            types if types.is_only(Type::DATED) && (operator.is_ordering() || types == Type::MOMENT) => {
                Type::DATED
            }
            Type::BIGINT => Type::INT | Type::DIGITS,
            types if types == Type::ANY.present() => return,
            types => types.peers().without(Type::BIGINT),
        };
        self.take(side, expected);
    }

    /// The warning for a literal that is meant as a number or a date, and is compared as text.
    fn misread(&self, operator: Comparison, literal: &Typed, other: &Typed) -> Option<Diagnostic> {
        let text = literal.text()?;
        if !literal.types.meets(Type::DATED)
            && (operator.is_ordering() || other.types.is_only(Type::DATED))
            && let Some(date) = spelling::date(text)
        {
            return Some(self.unread_date(literal, date, Type::DATED));
        }
        // A bigint converts the string, so that comparison is numeric.
        let is_bigint = other.field.is_none() && other.types != Type::ANY && other.types.meets(Type::BIGINT);
        let number = spelling::number(text).filter(|_| operator.is_ordering() && !is_bigint)?;
        let message = format!("{} is ordered as text, in which '10' comes before '9'", quoted(text));
        let warning = self.idiom.namespace.warning(RuleCode::OrderedDigitString, message);
        let warning = warning.with_label(literal.span, "a string").with_help(self.idiom.quoted_number);
        Some(if other.types.meets(Type::NUMBER) && !number.starts_with('-') {
            warning.with_replacement(literal.span, &number, false)
        } else {
            warning
        })
    }

    fn decided(&self, operator: Comparison, left: &Typed, right: &Typed) -> Option<Diagnostic> {
        let (a, b) = (left.types.present(), right.types.present());
        let can_meet = match (a, b) {
            (Type::NOTHING, _) => operator.is_ordering() || right.types.meets(Type::NULL),
            (_, Type::NOTHING) => operator.is_ordering() || left.types.meets(Type::NULL),
            _ => a.peers().meets(b) && b.peers().meets(a),
        };
        if can_meet {
            let impossible = self.impossible_text(left, right).or_else(|| self.impossible_text(right, left));
            return impossible.filter(|_| !operator.is_ordering());
        }
        // The schema's list of values gives the better warning.
        let is_listed =
            left.is_listed && right.literal.is_some() || right.is_listed && left.literal.is_some();
        let [a, b] = [left, right].map(|side| side.types.to_string());
        let message = match operator {
            _ if operator.is_ordering() => format!("{a} has no order with {b}, {}", self.idiom.unordered),
            _ if is_listed => return None,
            _ => format!("{a} never equals {b}"),
        };
        let (fault, other) = if left.literal.is_some() { (left, right) } else { (right, left) };
        let warning = self.idiom.namespace.warning(RuleCode::DecidedComparison, message);
        let warning =
            warning.with_label(fault.span, self.describe(fault)).with_label(other.span, self.describe(other));
        Some(self.with_cure(warning, fault, other))
    }

    fn with_cure(&self, warning: Diagnostic, fault: &Typed, other: &Typed) -> Diagnostic {
        let is_amount = |text: &Typed, number: &Typed| {
            text.types.is_only(Type::TEXT) && number.types.is_only(Type::NUMBER)
        };
        match fault.text().and_then(spelling::number) {
            Some(number) if is_amount(fault, other) => warning.with_replacement(fault.span, &number, false),
            _ if is_amount(other, fault) || is_amount(fault, other) => {
                warning.with_help(self.idiom.text_as_number)
            }
            _ => warning,
        }
    }

    /// The warning for a literal that is none of the texts that a function gives.
    fn impossible_text(&self, call: &Typed, literal: &Typed) -> Option<Diagnostic> {
        let text = literal.text().filter(|text| !text.trim().is_empty())?;
        let (gives, meant) = match call.texts {
            Texts::Upper if text.to_uppercase() != text => {
                ("upper case".to_owned(), Some(text.to_uppercase()))
            }
            Texts::Lower if text.to_lowercase() != text => {
                ("lower case".to_owned(), Some(text.to_lowercase()))
            }
            Texts::Integer if !spelling::is_integer(text) => ("digits".to_owned(), None),
            Texts::OneOf(names) if !names.contains(&text) => (
                one_of(names.iter().copied().map(quoted)),
                nearest(text, names.iter().copied()).map(str::to_owned),
            ),
            _ => return None,
        };
        let message = format!("{} can never match, since the function gives only {gives}", quoted(text));
        let warning = self.idiom.namespace.warning(RuleCode::DecidedComparison, message);
        let warning = warning.with_label(literal.span, "never given").with_label(call.span, "by this");
        Some(match meant.and_then(|meant| (self.idiom.literal)(&meant)) {
            Some(meant) => warning.with_replacement(literal.span, &meant, false),
            None => warning,
        })
    }
}

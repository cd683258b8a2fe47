//! Terms that exclude each other, or cover everything.

use std::{cmp::Ordering, collections::HashMap};

use tercet_core::{Diagnostic, Namespace, Span, compare::Comparison};
use tercet_syntax::text::quoted;

use crate::{codes::RuleCode, scalar::Scalar};

/// A literal, reduced to what equality and order need. Literals of different kinds are unequal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Fixed {
    Null,
    Bool(bool),
    /// The bits of a float.
    Number(u64),
    Text(String),
    /// `YYYY-MM-DD`, in a dialect that has dates.
    Date(String),
}

impl Fixed {
    /// A number, unless it is so large that a float would confuse it with its neighbours.
    pub fn number(value: f64) -> Option<Self> {
        (value.abs() < 9e15).then(|| Self::Number((value + 0.0).to_bits()))
    }

    pub fn of(scalar: &Scalar) -> Option<Self> {
        match scalar {
            Scalar::Null => Some(Self::Null),
            Scalar::Bool(value) => Some(Self::Bool(*value)),
            Scalar::Int(value) => Self::number(*value as f64),
            Scalar::Float(value) => Self::number(*value),
            Scalar::Text(text) => Some(Self::Text(text.to_string())),
        }
    }

    fn order(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => f64::from_bits(*a).partial_cmp(&f64::from_bits(*b)),
            // Beyond ASCII the dialects order text differently.
            (Self::Text(a), Self::Text(b)) | (Self::Date(a), Self::Date(b))
                if a.is_ascii() && b.is_ascii() =>
            {
                Some(a.cmp(b))
            }
            _ => None,
        }
    }
}

/// The terms of a conjunction or a disjunction, with those of any that `nested` finds in parentheses among them.
pub fn terms<'t, T>(operands: &'t [T], nested: impl Fn(&'t T) -> Option<&'t Vec<T>>) -> Vec<&'t T> {
    let mut pending: Vec<&T> = operands.iter().rev().collect();
    let mut terms = Vec::new();
    while let Some(term) = pending.pop() {
        match nested(term) {
            Some(inner) => pending.extend(inner.iter().rev()),
            None => terms.push(term),
        }
    }
    terms
}

/// What one term demands of a field.
#[derive(Debug)]
pub struct FieldTest {
    /// The field, as it is printed.
    pub subject: String,
    pub test: Test,
    pub span: Span,
}

#[derive(Debug)]
pub enum Test {
    Compare(Comparison, Fixed),
    OneOf(Vec<Fixed>),
    NoneOf(Vec<Fixed>),
}

/// Only this many demands on one field are compared pairwise, which keeps long chains linear.
const REMEMBERED: usize = 16;

/// Warns of the first two terms of a conjunction that cannot both hold.
pub fn contradiction(namespace: Namespace, tests: &[FieldTest]) -> Option<Diagnostic> {
    let (earlier, later) = exclusive_pair(tests)?;
    let message = format!("no value of {} satisfies both of these conditions", quoted(&later.subject));
    let warning = namespace.warning(RuleCode::NeverTrue, message).with_label(later.span, "this cannot hold");
    let warning = warning.with_label(earlier.span, "when this does");
    Some(warning.with_help("they may be meant as alternatives, or one may have the wrong field or bound"))
}

/// Warns of the first two terms of a disjunction that cannot both fail.
pub fn tautology(namespace: Namespace, tests: impl Iterator<Item = FieldTest>) -> Option<Diagnostic> {
    let opposites: Vec<FieldTest> =
        tests.map(|term| FieldTest { test: term.test.opposite(), ..term }).collect();
    let (earlier, later) = exclusive_pair(&opposites)?;
    let message = format!("every value of {} satisfies one of these conditions", quoted(&later.subject));
    let warning = namespace.warning(RuleCode::AlwaysTrue, message).with_label(later.span, "this holds");
    let warning = warning.with_label(earlier.span, "whenever this does not");
    Some(warning.with_help("both are probably meant to hold, or one may have the wrong field or bound"))
}

fn exclusive_pair(tests: &[FieldTest]) -> Option<(&FieldTest, &FieldTest)> {
    let mut by_subject: HashMap<&str, Vec<&FieldTest>> = HashMap::new();
    for later in tests {
        let earlier = by_subject.entry(&later.subject).or_default();
        if let Some(other) = earlier.iter().find(|other| other.test.excludes(&later.test)) {
            return Some((other, later));
        }
        if earlier.len() < REMEMBERED {
            earlier.push(later);
        }
    }
    None
}

impl FieldTest {
    /// The term under a negation that stands at `span`. A missing field fails an order and its opposite alike.
    pub fn negated(self, span: Span) -> Option<Self> {
        let is_ordering = matches!(self.test, Test::Compare(operator, _) if operator.is_ordering());
        (!is_ordering).then(|| Self { test: self.test.opposite(), span, ..self })
    }
}

impl Test {
    fn opposite(self) -> Self {
        use Comparison::{Eq, Ge, Gt, Le, Lt, Ne};
        match self {
            Self::OneOf(values) => Self::NoneOf(values),
            Self::NoneOf(values) => Self::OneOf(values),
            Self::Compare(operator, value) => {
                let pairs = [(Eq, Ne), (Ne, Eq), (Lt, Ge), (Ge, Lt), (Gt, Le), (Le, Gt)];
                let opposite = pairs.into_iter().find(|&(own, _)| own == operator);
                Self::Compare(opposite.map_or(operator, |(_, opposite)| opposite), value)
            }
        }
    }

    fn size(&self) -> usize {
        if let Self::OneOf(values) | Self::NoneOf(values) = self { values.len() } else { 1 }
    }

    fn excludes(&self, other: &Self) -> bool {
        match (self.candidates(), other.candidates()) {
            _ if self.size() * other.size() > 10_000 => false,
            (Some(values), _) => values.iter().all(|value| other.refuses(value)),
            (_, Some(values)) => values.iter().all(|value| self.refuses(value)),
            _ => self.is_above(other) || other.is_above(self),
        }
    }

    /// The only values that can pass, if there are few.
    fn candidates(&self) -> Option<&[Fixed]> {
        match self {
            Self::Compare(Comparison::Eq, value) => Some(std::slice::from_ref(value)),
            Self::OneOf(values) => Some(values),
            Self::Compare(..) | Self::NoneOf(_) => None,
        }
    }

    fn refuses(&self, value: &Fixed) -> bool {
        match self {
            Self::OneOf(values) => !values.contains(value),
            Self::NoneOf(values) => values.contains(value),
            Self::Compare(op, bound) if op.is_ordering() => {
                value.order(bound).is_some_and(|order| !op.holds(order))
            }
            Self::Compare(op, other) => !op.holds_unordered(value == other),
        }
    }

    /// Whether this is a lower bound that lies above the upper bound `other`.
    fn is_above(&self, other: &Self) -> bool {
        use Comparison::{Ge, Gt, Le, Lt};
        match (self, other) {
            (Self::Compare(Ge, low), Self::Compare(Le, high)) => low.order(high).is_some_and(Ordering::is_gt),
            (Self::Compare(Gt | Ge, low), Self::Compare(Lt | Le, high)) => {
                low.order(high).is_some_and(Ordering::is_ge)
            }
            _ => false,
        }
    }
}

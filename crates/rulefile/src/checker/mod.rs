//! The type checker. A dialect walks its tree and says what each operation needs, and the verdicts are here.

mod compare;

use std::collections::HashMap;

use serde_json::Value;
use tercet_core::{Diagnostic, Span, View};
use tercet_syntax::text::quoted;

use crate::{
    check::Analysis,
    codes::RuleCode,
    idiom::Idiom,
    schema::Schema,
    signature::{Signature, Texts},
    spelling,
    types::Type,
    uses::{FieldUse, PathStep, Purpose},
};

/// What is known of a part of an expression.
#[derive(Clone, Debug, Default)]
pub struct Typed {
    pub span: Span,
    pub types: Type,
    pub texts: Texts,
    /// Its value, if it is a literal.
    pub literal: Option<Value>,
    /// The index of its use, if it is a field.
    pub field: Option<usize>,
    /// Whether the schema lists its values.
    is_listed: bool,
}

impl Typed {
    pub fn new(span: Span, types: Type) -> Self {
        Self { span, types, ..Self::default() }
    }

    pub fn literal(span: Span, value: View<'_>) -> Self {
        let types = match Type::of(value) {
            Type::NULL if value.as_str().is_some() => Type::WORDS,
            Type::NUMBER => Type::FRACTION,
            types => types,
        };
        Self { literal: Some(value.to_json()), ..Self::new(span, types) }
    }

    /// The same, known to be of these types.
    pub fn of(self, types: Type) -> Self {
        Self { types, ..self }
    }

    /// The same value, given by what stands at `span`.
    pub fn moved(self, span: Span) -> Self {
        Self { span, ..self }
    }

    pub fn text(&self) -> Option<&str> {
        self.literal.as_ref()?.as_str()
    }
}

pub struct Checker<'c> {
    idiom: &'c Idiom,
    schema: Option<&'c Schema>,
    found: &'c mut Analysis,
}

impl<'c> Checker<'c> {
    pub fn new(idiom: &'c Idiom, schema: Option<&'c Schema>, found: &'c mut Analysis) -> Self {
        Self { idiom, schema, found }
    }

    pub fn warn(&mut self, warning: Diagnostic) {
        self.found.report(warning);
    }

    /// Notes the use of a field, which stands at `span`. Any field may be missing.
    pub fn read(&mut self, field: FieldUse, span: Span) -> Typed {
        let shape = self.schema.and_then(|schema| schema.at(&field.steps(), self.idiom));
        let declared = shape.as_ref().map(|shape| shape.types()).filter(|types| types.is_only(Type::ANY));
        let types = declared.unwrap_or_default() | Type::NULL;
        self.found.uses.push(FieldUse { is_declared: types != Type::ANY, ..field });
        let is_listed = shape.is_some_and(|shape| shape.values().is_some());
        Typed { field: Some(self.found.uses.len() - 1), is_listed, ..Typed::new(span, types) }
    }

    /// The use of the field that an operand is, if it is one.
    pub fn use_of(&mut self, operand: &Typed) -> Option<&mut FieldUse> {
        self.found.uses.get_mut(operand.field?)
    }

    /// Whether a path that ends in this key has been read.
    pub fn has_read(&self, key: &str) -> bool {
        self.found
            .uses
            .iter()
            .any(|field| field.path.last().and_then(|step| step.value.as_key()) == Some(key))
    }

    /// Notes that a field is expected to be of these types.
    pub fn take(&mut self, operand: &Typed, types: Type) {
        if let Some(field) = self.use_of(operand) {
            field.taken_as = field.taken_as & (types | Type::NULL);
        }
    }

    /// Whether an operand can be what an operator or a function needs. If not, it warns.
    pub fn need(&mut self, operand: &Typed, needed: Type, needed_by: &str) -> bool {
        let own = if operand.types == Type::NULL { Type::NULL } else { operand.types.present() };
        if own.meets(needed) {
            self.take(operand, needed);
            return true;
        }
        let date = operand.text().filter(|_| needed.meets(Type::DATED)).and_then(spelling::date);
        let warning = match date {
            Some(date) => self.unread_date(operand, date, needed),
            None => {
                let message = format!("{} needs {needed}, and this is {own}", quoted(needed_by));
                let warning = self.idiom.namespace.warning(RuleCode::OperandType, message);
                warning.with_label(operand.span, self.describe(operand))
            }
        };
        self.warn(warning);
        false
    }

    /// What a call gives, after a look at its arguments.
    pub fn call(&mut self, signature: &Signature, arguments: &[Typed], span: Span) -> Typed {
        for (index, argument) in arguments.iter().enumerate() {
            self.need(argument, signature.takes(index), &signature.name);
        }
        if let (Texts::OneOf(_), [subject]) = (signature.texts, arguments) {
            self.inspect(subject);
        }
        Typed { texts: signature.texts, ..Typed::new(span, signature.gives) }
    }

    /// Notes that the rule asks for a field's type, and so expects more than one.
    pub fn inspect(&mut self, operand: &Typed) {
        if let Some(field) = self.use_of(operand) {
            field.purpose = Purpose::Inspected;
        }
    }

    /// Where the uses of the next operand will start.
    pub fn mark(&self) -> usize {
        self.found.uses.len()
    }

    /// Makes alternatives of the values that a field has been equated with since a mark, as in `x == 1 || x == '1'`.
    pub fn join_equalities(&mut self, mark: usize) {
        let mut joined: HashMap<Vec<PathStep>, Type> = HashMap::new();
        let is_equated = |field: &FieldUse| field.purpose == Purpose::Equated && field.taken_as != Type::ANY;
        for field in self.found.uses.iter().skip(mark).filter(|field| is_equated(field)) {
            let types = joined.entry(field.steps()).or_insert(Type::NULL);
            *types = *types | field.taken_as;
        }
        for field in self.found.uses.iter_mut().skip(mark).filter(|field| is_equated(field)) {
            field.taken_as = joined.get(&field.steps()).copied().unwrap_or_default();
        }
    }

    fn describe(&self, operand: &Typed) -> String {
        match self.schema.filter(|_| operand.field.is_some()) {
            Some(schema) => format!("{}, by {}", operand.types, schema.name),
            None => operand.types.to_string(),
        }
    }

    /// The warning for a literal that looks like a date, where one of the `needed` types would be read as one.
    fn unread_date(&self, literal: &Typed, date: spelling::Date, needed: Type) -> Diagnostic {
        let warning = |problem: &str| {
            let message = format!("{} {problem}", quoted(literal.text().unwrap_or_default()));
            self.idiom.namespace.warning(RuleCode::UnreadDate, message).with_label(literal.span, "only text")
        };
        let spelled = |iso: String| {
            let clock = if iso.len() == 10 && !needed.meets(Type::DATE) { "T00:00:00Z" } else { "" };
            (self.idiom.literal)(&(iso + clock)).unwrap_or_default()
        };
        match date {
            spelling::Date::Impossible => warning("is not read as a date, since no calendar has that day"),
            spelling::Date::Plain(_) if literal.types == Type::DATE => {
                warning("has no time of day, so it is not read as a time")
            }
            _ => warning("is not read as a date, since it is not in ISO form"),
        }
        .with_readings(literal.span, date, spelled)
    }
}

/// Advice on how to write a date.
pub trait WithReadings {
    fn with_readings(self, span: Span, date: spelling::Date, spelled: impl Fn(String) -> String) -> Self;
}

impl WithReadings for Diagnostic {
    fn with_readings(self, span: Span, date: spelling::Date, spelled: impl Fn(String) -> String) -> Self {
        match date {
            spelling::Date::Plain(iso) => self.with_replacement(span, &spelled(iso), false),
            spelling::Date::Ambiguous(a, b) => self.with_help(format!(
                "write {} if the month comes first, or {} if the day does",
                quoted(&spelled(a)),
                quoted(&spelled(b))
            )),
            spelling::Date::Impossible => self,
        }
    }
}

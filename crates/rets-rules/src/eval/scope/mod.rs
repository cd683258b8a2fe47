//! What names mean during an evaluation: the fields of a listing, as earlier rules left them.

mod picklists;
mod variables;

use std::{
    borrow::Cow,
    cell::{Cell, OnceCell},
    collections::BTreeMap,
};

use picklists::Narrowing;
use tercet_core::{Budget, Container, Diagnostic, Limits, Record, Span, View, key::Key};
use tercet_syntax::text::quoted;

use crate::{
    Context, Time, Value,
    codes::Code,
    compile::{Field, OpKind},
    listing::{self, MASK},
    resolve::Variable,
    semantics::{Fallible, Semantics},
    vocabulary::RETS,
};

/// The address of a standard or a custom field.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place<'a> {
    pub(crate) group: Option<&'a str>,
    pub(crate) name: &'a str,
    /// Where a rule set keeps its value. Outside of one there are no slots.
    pub(crate) slot: usize,
}

impl<'a> From<&'a Field> for Place<'a> {
    #[inline]
    fn from(field: &'a Field) -> Self {
        Self { group: field.group.as_deref(), name: &field.name, slot: field.slot }
    }
}

pub(crate) struct Scope<'a> {
    pub(crate) semantics: Semantics<'a>,
    context: &'a Context,
    listing: View<'a>,
    pub(crate) previous: Option<View<'a>>,
    /// The standard fields that a rule set uses, as they are now.
    slots: Vec<Value<'a>>,
    /// Those of the shared clauses that have been evaluated since a value was last set.
    pub(crate) verdicts: Vec<Cell<Option<bool>>>,
    /// The slot of `PropertyType`, in a rule set.
    property_type: usize,
    /// Whether a mask hides a value, and whether one of the slots has one.
    masks: bool,
    has_mask: bool,
    edits: Option<Box<Edits<'a>>>,
    /// The clock is read once, so that all rules see the same time.
    now: OnceCell<Option<Time>>,
    today: OnceCell<Option<Time>>,
    /// The first date that could be read in two ways, which spoils any result.
    pub(crate) ambiguity: OnceCell<Diagnostic>,
}

/// What few rule sets need, and so is made only when one does.
#[derive(Default)]
struct Edits<'a> {
    custom_values: BTreeMap<(&'a str, &'a str), Value<'a>>,
    /// By slot.
    narrowings: BTreeMap<usize, Narrowing<'a>>,
}

impl<'a> Scope<'a> {
    #[inline]
    pub(crate) fn new(listing: &'a dyn Container, context: &'a Context, limits: &'a Limits) -> Self {
        Self {
            semantics: Semantics { budget: Budget::new(RETS, limits), context, is_crmls: Cell::new(false) },
            context,
            listing: View::Object(listing),
            previous: context.previous.as_ref().map(|previous| View::Object(previous)),
            slots: Vec::new(),
            verdicts: Vec::new(),
            property_type: usize::MAX,
            masks: false,
            has_mask: false,
            edits: None,
            now: OnceCell::new(),
            today: OnceCell::new(),
            ambiguity: OnceCell::new(),
        }
    }

    /// Prefers the previous state that the listing carries to the context's.
    #[inline]
    pub(crate) fn with_own_previous(self) -> Self {
        let own =
            listing::field(self.listing, listing::PREVIOUS).filter(|view| matches!(view, View::Object(_)));
        Self { previous: own.or(self.previous), ..self }
    }

    /// Whether none of a rule set's fields has a value.
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.slots.iter().all(|value| matches!(value, Value::Empty))
    }

    /// Prepares for a rule set, in which fields can be set.
    pub(crate) fn load(&mut self, record: &'a impl Record, slots: &[Key], property_type: usize, masks: bool) {
        let nested = record.member(listing::STANDARD_FIELDS);
        let read = |name: &Key| {
            self.typed(name, record.member_by(name).or_else(|| nested?.member_by(name)).map(Record::view))
        };
        self.slots = slots.iter().map(read).collect();
        self.has_mask = masks && self.slots.iter().any(|value| value.as_str() == Some(MASK));
        (self.property_type, self.masks) = (property_type, masks);
    }

    /// Whether the listing is being added. An `UPDATEACTION` in the context decides, and otherwise a previous listing.
    pub(crate) fn is_new(&self) -> bool {
        match self.context.variables.get("UPDATEACTION").and_then(|action| action.as_str()) {
            Some(action) => listing::adds(action),
            None => self.previous.is_none(),
        }
    }

    /// The listing's type, as earlier rules have set it. A blank one is none.
    pub(crate) fn property_type(&self, span: Span) -> Fallible<Option<Cow<'a, str>>> {
        let place = Place { group: None, name: listing::PROPERTY_TYPE, slot: self.property_type };
        self.current(place, span).map(listing::type_name)
    }

    /// The field's value, as earlier rules have set it.
    #[inline(always)]
    pub(crate) fn current(&self, place: Place<'a>, span: Span) -> Fallible<Value<'a>> {
        if let Some(group) = place.group {
            return self.custom(group, place.name, span);
        }
        match self.slots.get(place.slot) {
            Some(slot) => self.charged(slot.clone(), span),
            None => self.standard(self.listing, place.name, span),
        }
    }

    /// The same where it lies, if there is a slot for it and the steps to read it.
    #[inline(always)]
    pub(crate) fn at_hand(&self, field: &Field) -> Option<&Value<'a>> {
        let value = self.slots.get(field.slot).filter(|_| !self.has_mask)?;
        let is_free = !matches!(value, Value::Char(text) if text.len() > Budget::SHORT_TEXT);
        (is_free || self.can_pay_for(value)).then_some(value)
    }

    #[cold]
    fn can_pay_for(&self, value: &Value<'_>) -> bool {
        self.semantics.spend_on(value, Span::EMPTY).is_ok()
    }

    #[inline(always)]
    fn standard(&self, listing: View<'a>, name: &str, span: Span) -> Fallible<Value<'a>> {
        let view = listing::field(listing, name);
        view.and_then(View::as_str).map_or(Ok(()), |text| self.read_text(text, span))?;
        Ok(self.typed(name, view))
    }

    /// A field's value, which is a number or a date if the field is declared as one and holds its text.
    #[inline(always)]
    fn typed(&self, name: &str, view: Option<View<'a>>) -> Value<'a> {
        match view {
            Some(View::Text(text))
                if !self.context.types.is_empty()
                    && let Some(value) = self.declared(name, text) =>
            {
                value
            }
            Some(View::Int(int))
                if self.context.widens_ints && self.context.types.get(name) == Some(&"FLOAT") =>
            {
                Value::Float(int as f64)
            }
            Some(view) => view.into(),
            None => Value::Empty,
        }
    }

    #[inline(never)]
    fn declared(&self, name: &str, text: &str) -> Option<Value<'a>> {
        self.context.declared_value(name, text).unwrap_or_else(|cure| {
            let message = || format!("{} is {}, and {cure}", quoted(name), quoted(text));
            self.ambiguity.get_or_init(|| RETS.error(Code::AmbiguousDate, message()));
            None
        })
    }

    /// The field's value as it was submitted.
    pub(crate) fn submitted(&self, place: Place<'a>, span: Span) -> Fallible<Value<'a>> {
        self.read(self.listing, place, span)
    }

    #[inline(never)]
    pub(crate) fn previous(&self, place: Place<'a>, span: Span) -> Fallible<Value<'a>> {
        self.read(self.previous.unwrap_or(View::Null), place, span)
    }

    #[inline(always)]
    fn read(&self, listing: View<'a>, place: Place<'a>, span: Span) -> Fallible<Value<'a>> {
        match place.group {
            Some(group) => self.custom_in(listing, group, place.name, span),
            None => self.standard(listing, place.name, span),
        }
    }

    #[inline]
    fn charged(&self, value: Value<'a>, span: Span) -> Fallible<Value<'a>> {
        value.as_str().map_or(Ok(()), |text| self.read_text(text, span)).map(|()| value)
    }

    /// Whatever is done with a text takes about one pass over it, so reading it pays for that.
    #[inline(always)]
    fn read_text(&self, text: &str, span: Span) -> Fallible<()> {
        if self.masks && text == MASK {
            return Err(masked(span));
        }
        self.semantics.budget.scan(text.len(), span)
    }

    pub(crate) fn custom(&self, group: &str, name: &str, span: Span) -> Fallible<Value<'a>> {
        let values: Option<&BTreeMap<(&str, &str), Value<'a>>> =
            self.edits.as_ref().map(|edits| &edits.custom_values);
        match values.and_then(|values| values.get(&(group, name))) {
            Some(value) => self.charged(value.clone(), span),
            None => self.custom_in(self.listing, group, name, span),
        }
    }

    fn custom_in(&self, listing: View<'a>, group: &str, name: &str, span: Span) -> Fallible<Value<'a>> {
        let value = listing::custom(listing, group, name, &self.semantics.budget, span)?;
        let declared = |text: &str| self.declared(&format!("{group}.{name}"), text);
        let number = if let Value::Char(text) = &value { declared(text) } else { None };
        self.charged(number.unwrap_or(value), span)
    }

    pub(crate) fn set(&mut self, place: Place<'a>, value: Value<'a>) {
        self.verdicts.fill(Cell::new(None));
        match (place.group, self.slots.get_mut(place.slot)) {
            (Some(group), _) => {
                drop(self.edits.get_or_insert_default().custom_values.insert((group, place.name), value))
            }
            (None, Some(slot)) => {
                self.has_mask |= self.masks && value.as_str() == Some(MASK);
                *slot = value;
            }
            (None, None) => {}
        }
    }

    /// The type that the context declares for the field that `subject` reads.
    pub(crate) fn declared_type(&self, subject: &OpKind) -> Option<&'static str> {
        let name = match subject {
            OpKind::Field(field) | OpKind::Last(field) => &field.name,
            OpKind::Variable(Variable::Entry | Variable::OldValue) => self.entry()?.name,
            _ => return None,
        };
        self.context.types.get(name).copied()
    }
}

#[cold]
fn masked(span: Span) -> Diagnostic {
    RETS.error(
        Code::MaskedValue,
        "the service has masked a value that the rule needs, since this user may not see it",
    )
    .with_label(span, "masked")
}

//! What an evaluation knows besides the listing.

mod metadata;
mod open;
mod picklist;

use std::collections::{BTreeMap, HashMap};

use jiff::tz::TimeZone;
use serde_json::Value as Json;
use tercet_core::Diagnostic;
use tercet_rulefile::{
    codes::invalid_context,
    context::Keys,
    spelling::{self, DateOrder},
};
use tercet_syntax::text::quoted;

use crate::{
    Time, Value,
    time::{Moment, Zone},
    value::truncated,
    vocabulary::RETS,
};

pub(crate) use metadata::standard_fields;
pub(crate) use open::clock;
pub(crate) use picklist::Picklist;

/// The previous listing, the clock, variables, picklists and declared types.
///
/// The clock and the time zone are the system's unless they are set.
#[derive(Clone, Debug, Default)]
pub struct Context {
    /// Whether a whole number in a field that is declared FLOAT is one.
    pub(crate) widens_ints: bool,
    pub(crate) previous: Option<Json>,
    pub(crate) field: Option<String>,
    pub(crate) zone: Zone,
    pub(crate) variables: BTreeMap<String, Json>,
    pub(crate) picklists: HashMap<String, Picklist>,
    pub(crate) types: HashMap<String, &'static str>,
    pub(crate) roster: Option<ByTwoNames<Json>>,
    pub(crate) existing: Option<ByTwoNames<Vec<Json>>>,
    date_order: Option<DateOrder>,
    warnings: Vec<Diagnostic>,
}

type ByTwoNames<T> = BTreeMap<String, BTreeMap<String, T>>;

const KEYS: &[&str] =
    &["previous", "field", "now", "timezone", "variables", "picklists", "types", "roster", "existing"];
const TYPES: [&str; 8] = ["CHAR", "INT", "FLOAT", "BOOLEAN", "DATE", "TIME", "TIMESTAMP", "PICKLIST"];

impl Context {
    /// A context with nothing in it.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads a context file, whose keys the manual lists.
    pub fn from_json(text: &str) -> Result<Self, Diagnostic> {
        let keys = Keys::read(RETS, text, KEYS)?;
        let type_names = format!("an object of fields and their types ({})", TYPES.join(", "));
        let declared = |name: &str| TYPES.into_iter().find(|known| known.eq_ignore_ascii_case(name));
        Ok(Self {
            widens_ints: false,
            previous: keys.get("previous", "an object")?.map(Json::Object),
            field: keys.get("field", "a field's name")?,
            zone: Zone {
                now: keys.get_with("now", "a timestamp such as \"2024-01-31T10:00:00Z\"", |now| {
                    timestamp(now.as_str()?)
                })?,
                zone: keys.get::<String>("timezone", "a string")?.map(|name| time_zone(&name)).transpose()?,
            },
            variables: keys.get("variables", "an object")?.unwrap_or_default(),
            picklists: keys
                .get_with("picklists", picklist::SHAPE, |json| picklist::read_all(&keys, json))?
                .unwrap_or_default(),
            types: keys
                .get_with("types", &type_names, |json| json.entries(|name| declared(name.as_str()?)))?
                .unwrap_or_default(),
            roster: keys.get("roster", r#"like {"SA": {"MemberStatus": "A"}}"#)?,
            existing: keys.get("existing", r#"like {"Office": {"OfficeMlsId": ["H100"]}}"#)?,
            date_order: None,
            warnings: keys.warnings,
        })
    }

    /// The keys that [`from_json`](Self::from_json) has ignored, as unknown or repeated.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Sets the listing as it was before the edit, for `LAST F`, `getOldValue(F)` and `.OLDVALUE.`.
    #[must_use]
    pub fn with_previous(self, listing: Json) -> Self {
        Self { previous: Some(listing).filter(Json::is_object), ..self }
    }

    /// Names the field that `.ENTRY.` and `.OLDVALUE.` read. A rule set names each rule's own.
    #[must_use]
    pub fn with_field(self, name: &str) -> Self {
        Self { field: Some(name.to_owned()), ..self }
    }

    /// Fixes `.NOW.` and `.TODAY.` to a timestamp such as `2024-01-31T10:00:00Z`.
    pub fn with_now(mut self, now: &str) -> Result<Self, Diagnostic> {
        let invalid = || invalid_context(RETS, &format!("{} is not a timestamp", quoted(now)));
        self.zone.now = Some(timestamp(now).ok_or_else(invalid)?);
        Ok(self)
    }

    /// Sets the IANA time zone of `.TODAY.`, and of times that have no offset.
    pub fn with_timezone(mut self, name: &str) -> Result<Self, Diagnostic> {
        self.zone.zone = Some(time_zone(name)?);
        Ok(self)
    }

    /// Says how to read text such as `3/5/2024`, in a field that is declared to hold a date.
    #[must_use]
    pub fn with_date_order(self, order: DateOrder) -> Self {
        Self { date_order: Some(order), ..self }
    }

    /// Gives `.NAME.` a value. The name is written without its dots.
    #[must_use]
    pub fn with_variable(mut self, name: &str, value: impl Into<Json>) -> Self {
        self.variables.insert(name.to_owned(), value.into());
        self
    }

    /// The time at which the clock is fixed, if it is.
    pub fn now(&self) -> Option<String> {
        self.zone.now.map(|now| now.to_string())
    }

    /// The previous listing that it was given. Rules prefer a listing's own `_previous`, which this does not show.
    pub fn previous(&self) -> Option<&Json> {
        self.previous.as_ref()
    }

    /// The value of `.NAME.`, by its name without the dots.
    pub fn variable(&self, name: &str) -> Option<&Json> {
        self.variables.get(name)
    }

    /// The number or the ISO date that a field's text stands for, if the field is declared to hold one.
    ///
    /// It fails with the cure for a date that is ambiguous.
    pub(crate) fn declared_value(
        &self,
        field: &str,
        text: &str,
    ) -> Result<Option<Value<'static>>, &'static str> {
        match self.types.get(field).copied() {
            Some("DATE" | "TIMESTAMP") if spelling::iso(text).is_none() => Ok(spelling::date(text)
                .map_or(Ok(None), |date| date.resolved(self.date_order))?
                .map(Value::from)),
            Some(declared @ ("INT" | "FLOAT")) => Ok(as_declared(declared, text)),
            _ => Ok(None),
        }
    }
}

fn as_declared(declared: &str, text: &str) -> Option<Value<'static>> {
    match (declared, Value::from_numeric_text(text)?) {
        ("INT", Value::Float(float)) if float.fract() == 0.0 => {
            Some(truncated(float).map_or(Value::Float(float), Value::Int))
        }
        ("INT", number) => Some(number),
        ("FLOAT", number) => number.as_float().map(Value::Float),
        _ => None,
    }
}

fn timestamp(text: &str) -> Option<Time> {
    Time::from_iso(text).filter(|time| matches!(time.0, Moment::Stamp(..)))
}

fn time_zone(name: &str) -> Result<TimeZone, Diagnostic> {
    TimeZone::get(name).map_err(|_| {
        invalid_context(RETS, &format!("unknown time zone {}", quoted(name)))
            .with_help("write an IANA name such as `America/Chicago`")
    })
}

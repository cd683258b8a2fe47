//! What reports call a record.

use std::fmt;

use serde::Serialize;
use tercet_core::{Fields, Record, View, key::Key};
use tercet_rulefile::uses::PathStep;

use crate::Dialect;

const USUAL: [&str; 5] = ["ListingKey", "ListingId", "Id", "id", "booking_id"];

/// Finds the id of a record.
#[derive(Clone, Debug)]
pub struct Identifier {
    /// The places to try, in order.
    places: Vec<Vec<Key>>,
}

/// The id of a record, which displays and serializes as its value.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Id<'r> {
    /// Text that is not empty.
    Text(&'r str),
    /// A whole number.
    Int(i64),
    /// Any other number.
    Float(f64),
}

impl Identifier {
    /// It takes `field`, in which dots nest; or else the first of `ListingKey`, `ListingId`, `Id`, `id` and `booking_id`.
    pub fn new(dialect: Dialect, field: Option<&str>) -> Self {
        let paths: Vec<Vec<PathStep>> = match field {
            Some(field) => vec![vec![PathStep::key(field)], field.split('.').map(PathStep::key).collect()],
            None => USUAL.iter().map(|name| vec![PathStep::key(name)]).collect(),
        };
        let places = paths.iter().flat_map(|path| (dialect.language().idiom().places)(path));
        Self {
            places: places
                .filter_map(|place| place.iter().map(|step| step.as_key().map(Key::new)).collect())
                .collect(),
        }
    }

    /// The parts of a record that it can read.
    pub fn fields(&self) -> Fields {
        let mut fields = Fields::default();
        self.places.iter().for_each(|place| _ = fields.visit(place.iter().map(|key| &**key)));
        fields
    }

    /// The id of a record, if it has one.
    pub fn of<'r>(&self, record: &'r impl Record) -> Option<Id<'r>> {
        self.places.iter().find_map(|place| {
            match place.iter().try_fold(record, |value, key| value.member_by(key))?.view() {
                View::Text(text) if !text.is_empty() => Some(Id::Text(text)),
                View::Int(number) => Some(Id::Int(number)),
                View::Float(number) => Some(Id::Float(number)),
                _ => None,
            }
        })
    }
}

impl fmt::Display for Id<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => text.fmt(f),
            Self::Int(number) => number.fmt(f),
            Self::Float(number) => number.fmt(f),
        }
    }
}

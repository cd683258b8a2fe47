//! The classes of values that a comparison treats alike, apart from their order.

use std::ops::BitOr;

use strum::VariantArray;

use crate::types::Type;

/// A dialect that does not tell some apart has `Words` for all text but `''`, and `Object` for all objects but `{}`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, VariantArray)]
pub enum Kind {
    Failure,
    Absent,
    Null,
    False,
    True,
    Whole,
    /// Any other number.
    Fraction,
    BigInt,
    EmptyText,
    Blank,
    Words,
    /// Text that spells a date or a timestamp.
    DateText,
    /// Text that spells a time of day.
    ClockText,
    Date,
    Clock,
    EmptyList,
    List,
    /// An object whose size is 0.
    EmptyObject,
    /// An object of booleans, which stands for the list of its true keys.
    Choices,
    Object,
}

/// A set of kinds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Kinds(u32);

impl Kinds {
    pub const NONE: Self = Self(0);
    pub const VALUES: Self = Self((1 << Kind::VARIANTS.len()) - 1).without(Self::FAILURE);
    pub const FAILURE: Self = Self::of(&[Kind::Failure]);
    pub const MISSING: Self = Self::of(&[Kind::Absent, Kind::Null]);
    pub const BOOLEAN: Self = Self::of(&[Kind::False, Kind::True]);
    pub const NUMBER: Self = Self::of(&[Kind::Whole, Kind::Fraction]);
    pub const TEXT: Self =
        Self::of(&[Kind::EmptyText, Kind::Blank, Kind::Words, Kind::DateText, Kind::ClockText]);
    pub const DATED: Self = Self::of(&[Kind::DateText, Kind::Date]);
    pub const LIST: Self = Self::of(&[Kind::EmptyList, Kind::List]);
    pub const OBJECT: Self = Self::of(&[Kind::EmptyObject, Kind::Choices, Kind::Object]);
    /// What has items.
    pub const FILLED_LIST: Self = Self::of(&[Kind::List, Kind::Choices]);

    pub const fn of(kinds: &[Kind]) -> Self {
        match kinds {
            [] => Self::NONE,
            [first, rest @ ..] => Self(1 << *first as u32 | Self::of(rest).0),
        }
    }

    /// Those of the JSON types that can hold a value of these types.
    pub fn of_json(types: Type) -> Self {
        let families = [
            (Type::NULL, Kind::Null.into()),
            (Type::BOOLEAN, Self::BOOLEAN),
            (Type::INT, Kind::Whole.into()),
            (Type::FRACTION, Self::NUMBER),
            (Type::TEXT, Self::TEXT),
            (Type::LIST, Self::LIST),
            (Type::OBJECT, Self::OBJECT),
        ];
        families
            .into_iter()
            .filter(|(own, _)| types.meets(*own))
            .fold(Self::NONE, |all, (_, kinds)| all | kinds)
    }

    pub const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn within(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn has(self, kind: Kind) -> bool {
        self.meets(kind.into())
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn covers(self, other: Self) -> bool {
        other.without(self) == Self::NONE
    }

    pub fn iter(self) -> impl Iterator<Item = Kind> {
        Kind::VARIANTS.iter().copied().filter(move |&kind| self.has(kind))
    }
}

impl From<Kind> for Kinds {
    fn from(kind: Kind) -> Self {
        Self(1 << kind as u32)
    }
}

impl<K: Into<Self>> BitOr<K> for Kinds {
    type Output = Self;

    fn bitor(self, other: K) -> Self {
        self.or(other.into())
    }
}

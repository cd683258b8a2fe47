//! The types that a value may have, in terms that suit every dialect.

use std::{
    fmt,
    ops::{BitAnd, BitOr},
};

use tercet_core::View;
use tercet_syntax::text::one_of;

use crate::spelling;

/// The types that a parameter takes or a function gives. `|` joins two.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Type(u16);

impl Type {
    /// Any value. Nothing of this type is ever warned of.
    pub const ANY: Self = Self((1 << 12) - 1);
    /// Null, EMPTY, or a missing field.
    pub const NULL: Self = Self(1);
    /// True or false.
    pub const BOOLEAN: Self = Self(1 << 1);
    /// A whole number.
    pub const INT: Self = Self(1 << 2);
    /// Any number.
    pub const NUMBER: Self = Self::INT.or(Self::FRACTION);
    /// Any text.
    pub const TEXT: Self = Self::WORDS.or(Self::DIGITS).or(Self::DATE).or(Self::TIME);
    /// A list or an array.
    pub const LIST: Self = Self(1 << 3);
    /// An object.
    pub const OBJECT: Self = Self(1 << 4);
}

#[doc(hidden)]
impl Type {
    pub const NOTHING: Self = Self(0);
    pub const FRACTION: Self = Self(1 << 5);
    pub const BIGINT: Self = Self(1 << 6);
    /// Text that spells an integer.
    pub const DIGITS: Self = Self(1 << 7);
    /// Text that spells an ISO date.
    pub const DATE: Self = Self(1 << 8);
    /// Text that spells an ISO timestamp or time of day.
    pub const TIME: Self = Self(1 << 9);
    /// Any other text.
    pub const WORDS: Self = Self(1 << 10);
    /// A date or a time that is no text, in a dialect that has such values.
    pub const MOMENT: Self = Self(1 << 11);
    /// Whatever is or spells a date or a time.
    pub const DATED: Self = Self::DATE.or(Self::TIME).or(Self::MOMENT);

    pub const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// Whether a value can be of both.
    #[inline]
    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// Whether it can be something besides null, and all of that is among `other`.
    pub fn is_only(self, other: Self) -> bool {
        self.present() != Self::NOTHING && self.present().without(other) == Self::NOTHING
    }

    #[inline]
    pub fn covers(self, other: Self) -> bool {
        other.without(self) == Self::NOTHING
    }

    pub fn present(self) -> Self {
        self.without(Self::NULL)
    }

    /// The type of a value in a record. Blank text stands for none.
    pub fn of(view: View<'_>) -> Self {
        match view {
            View::Text(text) => Self::of_text(text),
            View::Float(float) if float.fract() == 0.0 => Self::INT,
            other => Self::family_of(other),
        }
    }

    /// The same as far as JSON tells, which takes no look at the content.
    #[inline]
    pub fn family_of(view: View<'_>) -> Self {
        match view {
            View::Bool(_) => Self::BOOLEAN,
            View::Int(_) => Self::INT,
            View::Float(_) => Self::NUMBER,
            View::Text(_) => Self::TEXT,
            View::Array(_) => Self::LIST,
            View::Object(_) => Self::OBJECT,
            _ => Self::NULL,
        }
    }

    fn of_text(text: &str) -> Self {
        match spelling::iso(text) {
            Some(spelling::Iso::Date) => Self::DATE,
            Some(spelling::Iso::Time) => Self::TIME,
            None if spelling::is_integer(text) => Self::DIGITS,
            None if text.trim().is_empty() => Self::NULL,
            None => Self::WORDS,
        }
    }

    /// Widened to the types of JSON that can hold it.
    pub fn families(self) -> Self {
        let widened = [(Self::NUMBER | Self::BIGINT, Self::NUMBER), (Self::TEXT | Self::MOMENT, Self::TEXT)];
        let plain = self.without(Self::BIGINT | Self::MOMENT);
        widened.into_iter().filter(|(any, _)| self.meets(*any)).fold(plain, |all, (_, family)| all | family)
    }

    /// The types of the values that one of these can equal, or be ordered with.
    pub fn peers(self) -> Self {
        let pairs = [
            (Self::NUMBER, Self::NUMBER | Self::BIGINT),
            (Self::BIGINT, Self::INT | Self::DIGITS),
            (Self::TEXT, Self::TEXT),
            (Self::DIGITS, Self::BIGINT),
            (Self::DATED, Self::DATED),
        ];
        pairs.into_iter().filter(|(own, _)| self.meets(*own)).fold(self, |all, (_, peers)| all | peers)
    }
}

impl Default for Type {
    fn default() -> Self {
        Self::ANY
    }
}

impl BitOr for Type {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        self.or(other)
    }
}

#[doc(hidden)]
impl BitAnd for Type {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

/// In words, such as "a number or text". Null is named only if it is all that there is.
impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Each name, the type that calls for it, and the types that it then stands for.
        const NAMES: [(&str, Type, Type); 11] = [
            ("a boolean", Type::BOOLEAN, Type::BOOLEAN),
            ("a number", Type::FRACTION, Type::NUMBER.or(Type::BIGINT)),
            ("a whole number", Type::INT, Type::INT.or(Type::BIGINT)),
            ("a bigint", Type::BIGINT, Type::BIGINT),
            ("text", Type::WORDS, Type::TEXT.or(Type::MOMENT)),
            ("a string of digits", Type::DIGITS, Type::DIGITS),
            ("a date", Type::MOMENT, Type::DATED),
            ("a date", Type::DATE, Type::DATE),
            ("a timestamp", Type::TIME, Type::TIME),
            ("a list", Type::LIST, Type::LIST),
            ("an object", Type::OBJECT, Type::OBJECT),
        ];
        let (mut rest, mut names) = (self.present(), Vec::new());
        if rest == Self::ANY.present() {
            return f.write_str("any value");
        }
        for (name, called_for, stands_for) in NAMES {
            if rest.meets(called_for) {
                names.push(name.to_owned());
                rest = rest.without(stands_for);
            }
        }
        f.write_str(&if names.is_empty() { "null".to_owned() } else { one_of(names) })
    }
}

impl fmt::Debug for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Type({self})")
    }
}

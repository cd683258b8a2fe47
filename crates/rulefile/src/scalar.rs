//! The value of a literal, in a dialect whose values are those of JSON.

use tercet_core::View;

// A plain tag is quicker to dispatch on than one packed into the spare values of the text.
#[derive(Clone, Debug, PartialEq)]
#[repr(u8)]
pub enum Scalar {
    Null,
    Bool(bool),
    Int(i64),
    Float(f64),
    Text(Box<str>),
}

impl Scalar {
    #[inline(always)]
    pub fn view(&self) -> View<'_> {
        match self {
            Self::Null => View::Null,
            Self::Bool(value) => View::Bool(*value),
            Self::Int(value) => View::Int(*value),
            Self::Float(value) => View::Float(*value),
            Self::Text(text) => View::Text(text),
        }
    }
}

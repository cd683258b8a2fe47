//! What the operators do with values, by JavaScript's rules.

mod compare;
mod convert;

#[cfg(feature = "protocol")]
pub(crate) use compare::utf16_order;
pub(crate) use compare::{Identity, compare, compare_data, identical, same_content};
pub(crate) use convert::{Converter, milliseconds};
use tercet_core::Diagnostic;

pub(crate) type Fallible<T> = Result<T, Diagnostic>;

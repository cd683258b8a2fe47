#![doc = include_str!("../README.md")]

#[doc(hidden)]
pub mod decode;
#[doc(hidden)]
pub mod feed;
#[doc(hidden)]
pub mod positions;
#[doc(hidden)]
pub mod reader;
#[doc(hidden)]
pub mod refusal;
#[doc(hidden)]
pub mod schema;

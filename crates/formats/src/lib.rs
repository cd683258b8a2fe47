#![doc = include_str!("../README.md")]
#![doc(hidden)]

mod block;
pub mod decode;
pub mod feed;
pub mod positions;
pub mod reader;
pub mod refusal;
pub mod schema;
mod sheet;
pub mod table;
#[cfg(feature = "files")]
mod workbook;
pub mod xml;

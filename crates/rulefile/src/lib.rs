#![doc = include_str!("../README.md")]
#![doc(hidden)]

pub mod analysis;
pub mod check;
pub mod checker;
pub mod codes;
pub mod context;
pub mod document;
pub mod equality;
pub mod host;
pub mod idiom;
pub mod lint;
pub mod logic;
pub mod names;
pub mod reader;
pub mod scalar;
pub mod schema;
pub mod signature;
pub mod spelling;
pub mod tooling;
pub mod types;
pub mod uses;
pub mod watch;

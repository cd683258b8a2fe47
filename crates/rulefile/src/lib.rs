#![doc = include_str!("../README.md")]
#![doc(hidden)]

pub mod analysis;
pub mod check;
pub mod codes;
pub mod context;
pub mod document;
pub mod equality;
pub mod host;
pub mod lint;
pub mod reader;
pub mod scalar;
pub mod signature;
pub mod tooling;
pub mod uses;

#![doc = include_str!("../README.md")]
#![doc(hidden)]

pub mod check;
pub mod codes;
pub mod context;
pub mod document;
pub mod equality;
pub mod lint;
pub mod reader;
pub mod signature;
pub mod tooling;

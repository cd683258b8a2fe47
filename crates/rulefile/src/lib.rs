#![doc = include_str!("../README.md")]

#[doc(hidden)]
pub mod check;
#[doc(hidden)]
pub mod codes;
#[doc(hidden)]
pub mod equality;
#[doc(hidden)]
pub mod json;
#[doc(hidden)]
pub mod lint;
#[doc(hidden)]
pub mod rule_file;
#[doc(hidden)]
pub mod signature;
#[doc(hidden)]
pub mod tooling;

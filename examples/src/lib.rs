//! The manual's Rust examples, which run as doctests. The programs are in the folders beside this one.

#[cfg(doctest)]
#[doc = include_str!("../../docs/libraries.md")]
struct Libraries;

#[cfg(doctest)]
#[doc = include_str!("../../docs/trees.md")]
struct Trees;

#[cfg(doctest)]
#[doc = include_str!("../../docs/warnings.md")]
struct Warnings;

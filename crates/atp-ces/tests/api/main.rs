//! Tests of the public API.
#![cfg(test)]

mod limits;
mod meaning;
mod rules;
mod syntax;

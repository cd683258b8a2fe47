//! Tests of the public API.
#![cfg(test)]

#[path = "../../../../snapshots/harness.rs"]
mod harness;
mod limits;
mod meaning;
mod rules;
mod snapshots;
mod syntax;
mod trees;

//! Tests of the built `tercet` binary, and of the manual against it.
#![cfg(test)]

mod check;
mod diagnostics;
mod expressions;
mod files;
mod fit;
#[path = "../../../../snapshots/harness.rs"]
mod harness;
mod lsp;
mod manual;
mod metadata;
mod proofs;
mod repository;
mod run;
mod support;
mod tables;

//! Tests of the built `tercet` binary, and of the manual against it.
#![cfg(test)]

mod check;
mod diagnostics;
mod expressions;
mod files;
mod lsp;
mod manual;
mod run;
mod support;
mod trees;

//! Tests of the public API.
#![cfg(test)]

#[path = "../../../../snapshots/harness.rs"]
mod harness;
mod limits;
mod meaning;
mod programs;
mod rules;
mod snapshots;
mod syntax;
mod trees;
mod warnings;

#[test]
fn each_module_imports_only_from_its_left() {
    let order = "codes vocabulary profile ast parser value semantics context functions idiom options tree resolve types compile eval logic rules lint check tooling";
    harness::check_layers("constraints", &order.split(' ').collect::<Vec<_>>());
}

//! Tests of the public API.
#![cfg(test)]

mod crmls;
#[path = "../../../../snapshots/harness.rs"]
mod harness;
mod limits;
mod meaning;
mod programs;
mod rules;
mod services;
mod snapshots;
mod syntax;
mod trees;
mod warnings;

#[test]
fn each_module_imports_only_from_its_left() {
    let order = "codes vocabulary profile time ast parser messages value context semantics listing service metadata functions idiom options tree resolve types compile eval logic rules lint check tooling";
    harness::check_layers("rets-rules", &order.split(' ').collect::<Vec<_>>());
}

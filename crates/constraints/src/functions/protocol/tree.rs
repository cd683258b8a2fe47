//! Trees of delegation.

use std::collections::HashSet;

use super::MOST;
use crate::{
    Call, Function,
    functions::{Part, bigint::total},
    semantics::{Fallible, Identity},
};
use tercet_rulefile::types::Type;

const DEEPEST: usize = 10;

pub(super) fn table() -> Vec<Function> {
    vec![
        Function::fallible("tree_budget_conserved", &["root"], |call| every_node(call, covers_children))
            .taking(&[Type::OBJECT])
            .described(
                "Whether each node's `budget_allocated_micro` covers the sum of its `children`'s.",
                "tree_budget_conserved(tree)",
            ),
        Function::fallible("tree_authority_narrowing", &["root"], |call| every_node(call, contains_children))
            .taking(&[Type::OBJECT])
            .described(
                "Whether each child's `authority_scope` lies within its parent's, letter case aside.",
                "tree_authority_narrowing(tree)",
            ),
    ]
}

/// Checks a node, given its children.
type NodeCheck = fn(&Call<'_, '_>, Part<'_>, &[Part<'_>]) -> Fallible<bool>;

/// Walks the tree depth first. A `node_id` that was seen before is not entered again.
fn every_node(call: &Call<'_, '_>, holds: NodeCheck) -> Fallible<bool> {
    let mut pending = vec![(call.part(0), 0)];
    let mut seen: HashSet<Identity<'_>> = HashSet::new();
    let mut visited = 0;
    while let Some((node, depth)) = pending.pop() {
        if depth > DEEPEST {
            return Ok(false);
        }
        let id = node.get("node_id");
        if id.is_present() && !seen.insert(id.identity()) {
            continue;
        }
        visited += 1;
        let children: Vec<Part<'_>> = node.get("children").items().into_iter().flatten().collect();
        if visited > MOST || !children.is_empty() && !holds(call, node, &children)? {
            return Ok(false);
        }
        pending.extend(children.into_iter().rev().map(|child| (child, depth + 1)));
    }
    Ok(true)
}

fn covers_children(call: &Call<'_, '_>, node: Part<'_>, children: &[Part<'_>]) -> Fallible<bool> {
    let budget = |nodes: &[Part<'_>]| {
        let sum = total(nodes.iter().map(|node| node.get("budget_allocated_micro")), call.converter(0))?;
        sum.ok_or_else(|| call.error(0, "a `budget_allocated_micro` in the tree is not an integer"))
    };
    Ok(budget(&[node])? >= budget(children)?)
}

fn contains_children(call: &Call<'_, '_>, node: Part<'_>, children: &[Part<'_>]) -> Fallible<bool> {
    let scopes = |node: &Part<'_>| -> Fallible<HashSet<String>> {
        let written = node.get("authority_scope").items().into_iter().flatten();
        written.map(|scope| Ok(call.converter(0).text(&scope.value())?.to_lowercase())).collect()
    };
    let granted = scopes(&node)?;
    for child in children {
        if !scopes(child)?.is_subset(&granted) {
            return Ok(false);
        }
    }
    Ok(true)
}

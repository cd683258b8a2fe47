//! Checking that items refer to each other without a cycle.

use std::{borrow::Cow, collections::HashMap};

use super::{Call, Function, json_size::fits_in};
use tercet_rulefile::types::Type;

const MOST_ITEMS: usize = 10_000;
const MOST_BYTES: usize = 1 << 20;
const MOST_STEPS: usize = 100_000;

pub(super) fn table() -> Vec<Function> {
    vec![Function::check("is_valid_dag", &["items", "id", "references..."], is_valid_dag).taking(&[Type::LIST, Type::TEXT]).reading_paths(Type::TEXT).described(
        "Whether the items have unique string ids, and the dotted reference paths name those ids without a cycle. True for what is no array.",
        "is_valid_dag(splits, 'id', 'after')",
    )]
}

fn is_valid_dag(call: &Call<'_, '_>) -> Option<bool> {
    let id_key = call.part(1).text()?;
    let paths: Vec<&str> =
        (2..call.arguments().len()).map(|index| call.part(index).text()).collect::<Option<_>>()?;
    let Some(items) = call.part(0).items() else { return Some(true) };
    let count = items.len();
    // Each item is indexed once and visited once, and has each of its references read.
    if count > MOST_ITEMS
        || count * (2 + paths.len()) > MOST_STEPS
        || !fits_in(call.part(0), MOST_BYTES, |text| Cow::Borrowed(text))
    {
        return None;
    }

    let ids: HashMap<&str, usize> = items
        .clone()
        .zip(0..)
        .map(|(item, index)| Some((item.get(id_key).text()?, index)))
        .collect::<Option<_>>()?;
    let references = |item: super::Part<'_>| {
        let present = paths.iter().map(|path| item.at(path)).filter(|reference| reference.is_present());
        present.map(|reference| ids.get(reference.text()?).copied()).collect::<Option<Vec<usize>>>()
    };
    let edges: Vec<Vec<usize>> = items.map(references).collect::<Option<_>>()?;
    Some(ids.len() == count && is_acyclic(&edges)?)
}

/// Removes the nodes that nothing refers to until none are left, or only a cycle is.
fn is_acyclic(edges: &[Vec<usize>]) -> Option<bool> {
    let mut referrers = vec![0_usize; edges.len()];
    for &target in edges.iter().flatten() {
        *referrers.get_mut(target)? += 1;
    }
    let mut free: Vec<usize> = (0..edges.len()).filter(|&node| referrers.get(node) == Some(&0)).collect();
    let mut removed = 0;
    while let Some(node) = free.pop() {
        removed += 1;
        for &target in edges.get(node)? {
            let count = referrers.get_mut(target)?;
            *count -= 1;
            free.extend((*count == 0).then_some(target));
        }
    }
    Some(removed == edges.len())
}

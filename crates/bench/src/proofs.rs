//! The prover: on real rules, on ever more rules, and on one that is too hard.

use std::{fs, path::Path, time::Instant};

use anyhow::Result;
use serde_json::{Value, json};
use tercet_toolkit::{
    Context, Document, Settings,
    proof::{Proof, Verdict},
};

use crate::workload::listings;

pub(crate) fn run() -> Result<()> {
    println!("\nProofs: the time, and the true and false questions that are decided");
    if let Some(real) = std::env::var_os("TERCET_REAL") {
        let real = Path::new(&real);
        let files = fs::read_dir(real.join("constraints/files"))?;
        let texts: Vec<String> =
            files.map(|file| fs::read_to_string(file?.path())).collect::<Result<_, _>>()?;
        measure("real constraints", &texts)?;
        measure("CRMLS", &[fs::read_to_string(real.join("rets/crmls-rules.json"))?])?;
    }
    measure("the feed's rules", &[listings::rule_file(1)])?;
    for count in [100, 1_000, 10_000] {
        let rule =
            |n| format!("state{n} == 'held' => total{n} > {n} && parts{n}.every(p => p.share < total{n})");
        measure("independent constraints", &[constraints((0..count).map(rule))])?;
    }
    measure("31 pigeons in 30 holes", &[constraints([pigeons(30)].into_iter())])
}

fn constraints(expressions: impl Iterator<Item = String>) -> String {
    let rules = expressions.enumerate().map(|(id, text)| json!({"id": id.to_string(), "expression": text}));
    json!({"constraints": rules.collect::<Value>()}).to_string()
}

/// That one more field than there are values all differ, which takes a SAT solver exponential time to refute.
fn pigeons(holes: usize) -> String {
    let in_a_hole =
        |pigeon| (0..holes).map(|hole| format!("p{pigeon} == {hole}")).collect::<Vec<_>>().join(" || ");
    let apart = (0..=holes).flat_map(|a| (0..a).map(move |b| format!("p{a} != p{b}")));
    (0..=holes).map(|pigeon| format!("({})", in_a_hole(pigeon))).chain(apart).collect::<Vec<_>>().join(" && ")
}

fn measure(name: &str, files: &[String]) -> Result<()> {
    let (start, mut proofs) = (Instant::now(), Vec::<Proof>::new());
    for text in files {
        let rules = Document::new(text, "rules.json", &Settings::new().with_skip_invalid(true))?.load()?;
        proofs.extend(
            rules.prove(&Context::new(rules.dialect()))?.into_iter().filter(|proof| !proof.is_deferred),
        );
    }
    let verdicts = proofs.iter().flat_map(|proof| [&proof.held, &proof.not_held]);
    let decided = verdicts.filter(|verdict| !matches!(verdict, Verdict::Unknown { .. })).count();
    let (seconds, rules) = (start.elapsed().as_secs_f64(), proofs.len());
    println!("  {name:<28} {rules:>6} rules {seconds:>8.3} s {decided:>6} of {}", 2 * rules);
    Ok(())
}

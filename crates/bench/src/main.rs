//! Tercet's benchmarks. `just bench` runs them all, and `just bench feed rets` some of them.
//!
//! Every comparison first checks that both sides give the same answers.

mod conditions;
mod editor;
mod feed;
mod peer_job;
mod proofs;
mod rets;
mod timing;
mod watch;
mod workload;

use std::path::Path;

use anyhow::{Context, Result, ensure};

type Benchmark = fn(&Path) -> Result<()>;

const BENCHMARKS: [(&str, Benchmark); 7] = [
    ("feed", feed::speed),
    ("scaling", feed::scaling),
    ("watch", |_| watch::run()),
    ("rets", |_| rets::run()),
    ("conditions", |_| conditions::run()),
    ("editor", editor::run),
    ("proofs", |_| proofs::run()),
];

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<&str>>().as_slice() {
        ["peer-job", rules, records] => peer_job::run(rules.as_ref(), records.as_ref()),
        // For a profiler.
        ["write-feed", folder] => feed::Files::write(folder.as_ref(), feed::RECORDS, 1).map(drop),
        [tercet, chosen @ ..] => {
            ensure!(
                chosen.iter().all(|name| BENCHMARKS.iter().any(|(known, _)| known == name)),
                "unknown benchmark"
            );
            let mut chosen = BENCHMARKS.iter().filter(|(name, _)| chosen.is_empty() || chosen.contains(name));
            chosen.try_for_each(|(name, run)| {
                run(tercet.as_ref()).with_context(|| format!("in the benchmark `{name}`"))
            })
        }
        [] => anyhow::bail!("usage: tercet-bench PATH-TO-TERCET [BENCHMARK...]"),
    }
}

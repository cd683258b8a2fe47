//! What the watch adds to the work of `run` on a listing: reading it, judging it and writing its report.

use anyhow::{Result, ensure};
use fastrand::Rng;
use tercet_toolkit::{Context, Document, Fields, Reader, Settings};

use crate::{
    timing::{compare, each},
    workload::listings,
};

pub(crate) fn run() -> Result<()> {
    let text = listings::rule_file(1);
    let rules = Document::new(&text, "rules.json", &Settings::new())?.load()?;
    let mut rng = Rng::with_seed(2);
    let feed: Vec<String> = (0..2048).map(|number| listings::listing(&mut rng, number).to_string()).collect();
    // As in `run`, each batch of 256 KiB has a watch of its own.
    let batches: Vec<&[String]> = feed.chunks((256 << 10) / feed.first().map_or(1, String::len)).collect();
    let (context, whole) = (Context::new(rules.dialect()), rules.watch());
    let readers = [Reader::new(rules.fields()), Reader::for_watching(rules.fields(), &Fields::default())];

    let plain = |batch: &&[String]| -> Result<Vec<u8>> {
        let mut out = Vec::new();
        for listing in *batch {
            serde_json::to_writer(&mut out, &rules.run(&readers[0].read(listing)?, &context))?;
        }
        Ok(out)
    };
    let watched = |batch: &&[String]| -> Result<Vec<u8>> {
        let (mut out, mut watch) = (Vec::new(), whole.fork(0));
        for listing in *batch {
            serde_json::to_writer(
                &mut out,
                &rules.run_watched(&readers[1].read(listing)?, &context, &mut watch),
            )?;
        }
        whole.fork(0).merge(watch);
        Ok(out)
    };
    for batch in &batches {
        ensure!(plain(batch)? == watched(batch)?, "the reports differ");
    }
    let contenders = vec![each("without a watch", &batches, plain), each("with one", &batches, watched)];
    compare("The watch, a listing in memory", feed.len(), 31, contenders);
    Ok(())
}

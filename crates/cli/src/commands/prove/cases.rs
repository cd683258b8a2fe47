//! Saving witnesses as cases.

use std::path::Path;

use clap::ValueEnum;
use serde::Serialize;
use serde_json::Value;
use tercet_toolkit::{Outcome, cases::Loading, project::FileError, proof::Proof};

use crate::{args::ProveArgs, commands::load::Loaded, files, output};

/// What the name of each case starts with.
const MARK: &str = "witness: ";

#[derive(Serialize)]
struct Case<'c> {
    name: String,
    #[serde(flatten)]
    loading: &'c Loading,
    data: &'c Value,
    #[serde(skip_serializing_if = "Option::is_none")]
    context: Option<&'c Value>,
    outcomes: std::collections::BTreeMap<&'c str, Outcome>,
}

/// Gives the number of cases. It replaces a file only if that holds nothing but earlier witnesses.
pub(super) fn write(
    path: &Path,
    args: &ProveArgs,
    loaded: &Loaded,
    proofs: &[Proof],
) -> Result<usize, FileError> {
    let is_witness = |line: &str| {
        serde_json::from_str(line).is_ok_and(|case: Value| {
            case.get("name").and_then(Value::as_str).is_some_and(|name| name.starts_with(MARK))
        })
    };
    if path.is_file()
        && !files::read(path)?.text().lines().all(|line| line.trim().is_empty() || is_witness(line))
    {
        return Err(files::unwritable(
            path,
            "it holds something other than witnesses, so it is left as it is",
        ));
    }
    let (loading, mut bytes, mut count) = (loading(path, args)?, Vec::new(), 0);
    for proof in proofs {
        for (outcome, witness) in
            proof.verdicts().into_iter().filter_map(|(outcome, verdict)| Some((outcome, verdict.witness()?)))
        {
            let (name, outcomes) =
                (format!("{MARK}rule {} is {outcome}", proof.rule), [(proof.rule.as_str(), outcome)].into());
            let context = witness.context.as_ref().or(loaded.context.json());
            output::push_json(
                &mut bytes,
                &Case { name, loading: &loading, data: &witness.record, context, outcomes },
            );
            count += 1;
        }
    }
    files::save(path, &bytes).map(|()| count)
}

/// The flags as keys of a case in the file at `path`.
fn loading(path: &Path, ProveArgs { rules, loading: flags, .. }: &ProveArgs) -> Result<Loading, FileError> {
    let folder = files::output_folder(path)?;
    let from_there = |file: &Path| {
        files::relative(file, &folder)
            .ok_or_else(|| files::unwritable(path, &format!("a case cannot name {}", output::shown(file))))
    };
    let mut loading = Loading::default();
    loading.rules = from_there(rules)?;
    loading.metadata = flags.metadata.iter().map(|file| from_there(file)).collect::<Result<_, _>>()?;
    (loading.dialect, loading.profile) =
        (flags.language.dialect.map(|dialect| dialect.to_string()), flags.language.profile.clone());
    loading.resource = flags.resource.clone();
    loading.date_order =
        flags.date_order.and_then(|order| Some(order.to_possible_value()?.get_name().to_owned()));
    (loading.skip_invalid, loading.accept_must_hold) = (flags.skip_invalid, flags.accept_must_hold);
    Ok(loading)
}

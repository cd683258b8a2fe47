//! `prove`, on a rule file.

mod cases;

use std::io;

use tercet_toolkit::{
    Outcome as RuleOutcome,
    proof::{Proof, Verdict, Witness},
    render,
    text::{Positions, clipped, plural, printable},
};

use super::load::{Loaded, load_rules};
use crate::{
    args::{Format, ProveArgs},
    output::{self, Outcome, Status, complain, complain_of, note, shown},
};

pub(crate) fn prove(args: &ProveArgs) -> Outcome {
    let loaded = load_rules(&args.rules, &args.loading, &[])?;
    let proofs = loaded.rules.prove(&loaded.context).map_err(|error| complain_of(None, "", &[error]))?;
    match args.format {
        Format::Json => proofs.iter().try_for_each(output::write_json)?,
        Format::Human => output::write(faults(&loaded, &proofs)? + &failures(&proofs) + &unknowns(&proofs))?,
    }
    note(summary(&proofs));
    let deferred = proofs.iter().filter(|proof| proof.is_deferred).map(|proof| proof.rule.clone());
    loaded.left_out(deferred).into_iter().for_each(note);
    if let Some(path) = &args.write_tests {
        let count = cases::write(path, args, &loaded, &proofs).map_err(|problem| complain(&problem))?;
        note(format_args!("wrote {} to {}", plural(count, "case"), shown(path)));
    }
    Ok(Status::of(false, !proofs.iter().all(Proof::is_ok) || args.deny_warnings && loaded.warnings > 0))
}

fn faults(Loaded { file, .. }: &Loaded, proofs: &[Proof]) -> Outcome<String> {
    let text = file.content.text();
    let errors = file.placed(file.document(text).map_err(|problem| complain(&problem))?.faults(proofs));
    let (name, positions, colour) =
        (shown(&file.path), Positions::new(text), output::has_colour(&io::stdout()));
    Ok(errors.iter().map(|error| render::diagnostic(error, Some(&name), &positions, colour) + "\n").collect())
}

/// The rules that can fail. Those that only miss the same part of the context stand together.
fn failures(proofs: &[Proof]) -> String {
    let (mut text, mut lacking): (String, Vec<(&str, Vec<&str>)>) = Default::default();
    for (rule, witness) in
        proofs.iter().filter_map(|proof| Some((proof.rule.as_str(), proof.unevaluated.witness()?)))
    {
        let cause = witness.cause.as_deref().unwrap_or_default();
        match lacking.iter_mut().find(|(known, _)| *known == cause) {
            _ if !witness.lacks_context => {
                text += &(line(&format!("[{rule}] can fail: {cause}")) + &described(witness))
            }
            Some((_, rules)) => rules.push(rule),
            None => lacking.push((cause, vec![rule])),
        }
    }
    text.extend(lacking.iter().map(|(cause, rules)| {
        line(&format!("[{}] can fail for want of a context: {cause}", rules.join(", ")))
    }));
    text
}

/// The questions whose answer would matter, and is not known.
fn unknowns(proofs: &[Proof]) -> String {
    let mut text = String::new();
    for proof in proofs {
        let outcomes =
            proof.verdicts().into_iter().filter(|(outcome, _)| *outcome != RuleOutcome::Unevaluated);
        let messages =
            proof.messages.iter().map(|own| (format!("show {:?}", clipped(&own.message, 60)), &own.shows));
        for (question, verdict) in
            outcomes.map(|(outcome, verdict)| (format!("be {outcome}"), verdict)).chain(messages)
        {
            if let Verdict::Unknown { reason } = verdict {
                text += &line(&format!("[{}] it is unknown whether it can {question}: {reason}", proof.rule));
            }
        }
    }
    text
}

fn summary(proofs: &[Proof]) -> String {
    let is_unknown = |verdict: &Verdict| matches!(verdict, Verdict::Unknown { .. });
    let class = |proof: &Proof| match (&proof.held, &proof.not_held) {
        _ if !proof.is_ok() => "with a problem",
        _ if proof.is_deferred => "deferred",
        _ if proof.is_redundant => "made redundant by the schema",
        (held, not_held) if is_unknown(held) || is_unknown(not_held) => "unknown",
        (Verdict::Yes(_), Verdict::Yes(_)) => "can be true and false",
        _ => "can run, as a value or a literal",
    };
    let count = |text: &str, count: usize| (count > 0).then(|| format!("{count} {text}"));
    let classes = [
        "with a problem",
        "unknown",
        "can be true and false",
        "can run, as a value or a literal",
        "made redundant by the schema",
        "deferred",
    ];
    let classes = classes.map(|name| count(name, proofs.iter().filter(|proof| class(proof) == name).count()));
    let failing = proofs.iter().filter(|proof| proof.unevaluated.witness().is_some()).count();
    let undecided = proofs.iter().filter(|proof| is_unknown(&proof.unevaluated)).count();
    let parts: Vec<String> = classes
        .into_iter()
        .chain([count("can fail", failing), count("not proved free of failures", undecided)])
        .flatten()
        .collect();
    format!(
        "{}: {}",
        plural(proofs.len(), "rule"),
        if parts.is_empty() { "nothing to prove".to_owned() } else { parts.join("; ") }
    )
}

/// A line of text that is safe to print.
pub(super) fn line(text: &str) -> String {
    format!("{}\n", printable(text))
}

/// The record, and any context, each on an indented line. `--format json` has them whole.
pub(super) fn described(witness: &Witness) -> String {
    let parts = [("record ", Some(&witness.record)), ("context", witness.context.as_ref())];
    parts
        .into_iter()
        .filter_map(|(name, json)| Some(line(&format!("    {name} {}", clipped(&json?.to_string(), 600)))))
        .collect()
}

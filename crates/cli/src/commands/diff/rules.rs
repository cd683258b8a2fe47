//! Comparing two rule sets over all records.

use tercet_toolkit::{
    proof::{Change, Comparison, RuleChange, Verdict},
    text::plural,
};

use crate::{
    args::Format,
    commands::{
        load::Loaded,
        prove::{described, line},
    },
    output::{self, Outcome, Status, complain_of, note},
};

pub(super) fn compare(old: &Loaded, new: &Loaded, format: Format) -> Outcome {
    let comparison =
        old.rules.compare(&new.rules, &new.context).map_err(|error| complain_of(None, "", &[error]))?;
    match format {
        Format::Json => {
            comparison.rules.iter().try_for_each(output::write_json)?;
            output::write_json(&comparison)?;
        }
        Format::Human => output::write(
            comparison.rules.iter().map(of_rule).chain([of_all(&comparison)]).collect::<String>(),
        )?,
    }
    let unchanged = comparison.rules.iter().filter(|rule| rule.change == Change::Unchanged).count();
    note(format_args!("{unchanged} of {} unchanged", plural(comparison.rules.len(), "rule")));
    Ok(Status::of(false, !comparison.is_same()))
}

fn of_rule(RuleChange { rule, change, .. }: &RuleChange) -> String {
    let heading = |text: &str| line(&format!("[{rule}] {text}"));
    match change {
        Change::Unchanged => String::new(),
        Change::Equivalent => heading("is equivalent: it does the same to every record"),
        Change::Different(witness) => heading("is different, as here:") + &described(witness),
        Change::Added => heading("is added"),
        Change::Removed => heading("is removed"),
        Change::Unknown { reason } => heading(&format!("may be different: {reason}")),
    }
}

fn of_all(comparison: &Comparison) -> String {
    if comparison.is_same() {
        let are_alike =
            comparison.rules.iter().all(|rule| matches!(rule.change, Change::Unchanged | Change::Equivalent));
        let reserve =
            if are_alike { "" } else { "; its warnings, its flags and the rules that it breaks may differ" };
        return line(&format!(
            "it is proved that each record passes or fails as before, with the same values and prices{reserve}"
        ));
    }
    let questions = [
        (&comparison.newly_failing, "record that passed can now fail"),
        (&comparison.newly_passing, "record that failed can now pass"),
        (&comparison.changed_effects, "record can get other values or prices"),
    ];
    let answer = |(verdict, claim): (&Verdict, &str)| match verdict {
        Verdict::Yes(witness) => line(&format!("a {claim}:")) + &described(witness),
        Verdict::Never => line(&format!("no {claim}")),
        Verdict::Unknown { reason } => line(&format!("it is unknown whether a {claim}: {reason}")),
    };
    questions.map(answer).concat()
}

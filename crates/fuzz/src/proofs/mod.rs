//! Every answer of the prover, held against the evaluator: a witness by running it, and a proof by brute force.

mod conditions;
mod dice;
mod domain;
mod scene;

use std::{cell::RefCell, collections::BTreeMap};

use serde_json::{Value, json};
use tercet_toolkit::{
    Context, Difference, Outcome, Report, RuleSet, Watch,
    proof::{Change, Comparison, Proof, Verdict, Witness},
};

use crate::assert_sound;
use scene::Scene;

/// How many rules have been proved, and how their questions were answered.
#[derive(Debug, Default)]
pub struct Answers {
    pub rules: usize,
    pub yes: usize,
    pub never: usize,
    pub unknown: usize,
    /// The plain rules among those of which it is unknown whether they can be true, or false.
    pub plain_unknown: Vec<String>,
}

/// Makes two versions of a rule set from the bytes, proves the first, and compares it with the second.
pub fn proofs_hold(bytes: &[u8], answers: &mut Answers) {
    let scene = Scene::new(&mut dice::Dice(bytes.iter()));
    let trial = Trial {
        scene: &scene,
        sets: [0, 1].map(|index| scene.load(index)).map(|rules| (rules.watch().into(), rules)),
    };
    let ([(_, old), (_, new)], context) = (&trial.sets, trial.context(&scene.context));
    let (proofs, comparison) =
        (old.prove(&context).unwrap(), scene.is_compared.then(|| old.compare(new, &context).unwrap()));
    let comparison = comparison.as_ref();
    scene.document(0).faults(&proofs).iter().for_each(|fault| assert_sound(fault, &scene.files[0]));
    trial.run_witnesses(&proofs, comparison);
    let contexts: Vec<Context> =
        domain::contexts(&scene).iter().map(|json| trial.context(json).frozen()).collect();
    let mut turns = contexts.iter().cycle();
    let has_proof = |proof: &Proof| {
        [&proof.held, &proof.not_held]
            .into_iter()
            .chain(proof.messages.iter().map(|own| &own.shows))
            .any(|own| *own == Verdict::Never)
    };
    let is_thorough = comparison.is_some() || proofs.iter().any(has_proof);
    domain::for_each_record(&scene, is_thorough, |record| {
        trial.refute(&proofs, comparison, record, turns.next().unwrap())
    });

    answers.rules += proofs.len();
    for (outcome, verdict) in proofs.iter().flat_map(Proof::verdicts) {
        match verdict {
            Verdict::Yes(_) => answers.yes += 1,
            Verdict::Never => answers.never += 1,
            Verdict::Unknown { .. } => answers.unknown += 1,
        }
        if scene.is_plain && matches!(verdict, Verdict::Unknown { .. }) {
            answers.plain_unknown.push(format!(
                "{outcome} {:?} {}",
                scene.bound.map(|((schema, _), _)| schema),
                scene.files[0]
            ));
        }
    }
}

struct Trial<'s> {
    scene: &'s Scene,
    sets: [(RefCell<Watch>, RuleSet); 2],
}

/// What a whole rule set makes of a record.
struct Run {
    /// By id, which is a number.
    outcomes: Vec<(usize, Outcome)>,
    report: Report,
}

impl Run {
    fn outcome(&self, rule: &str) -> Outcome {
        self.outcomes.iter().find(|(id, _)| Ok(*id) == rule.parse()).unwrap().1
    }

    fn shows(&self, rule: &str, message: &str) -> bool {
        self.report
            .findings()
            .iter()
            .any(|finding| finding.rule.as_deref() == Some(rule) && finding.message == message)
    }

    /// How often each amount applies.
    fn prices(&self) -> BTreeMap<String, usize> {
        let mut prices = BTreeMap::new();
        if let Report::Atp(report) = &self.report {
            report.matches.iter().for_each(|found| {
                *prices.entry(json!(found.amount).to_string()).or_default() += found.quantity
            });
        }
        prices.retain(|_, quantity| *quantity > 0);
        prices
    }
}

/// Whether the record newly fails, newly passes, and has other values or prices.
fn changes([old, new]: &[Run; 2]) -> [bool; 3] {
    let has_other_value =
        new.report.differences(&old.report).iter().any(|own| matches!(own, Difference::OtherValue(_)));
    [
        old.report.is_ok() && !new.report.is_ok(),
        !old.report.is_ok() && new.report.is_ok(),
        has_other_value || old.prices() != new.prices(),
    ]
}

fn questions(comparison: &Comparison) -> [&Verdict; 3] {
    [&comparison.newly_failing, &comparison.newly_passing, &comparison.changed_effects]
}

impl Trial<'_> {
    fn context(&self, json: &Value) -> Context {
        Context::from_json(self.scene.dialect, &json.to_string()).unwrap()
    }

    fn run(&self, index: usize, record: &Value, context: &Context) -> Run {
        let (mut watch, rules) = (self.sets[index].0.borrow_mut(), &self.sets[index].1);
        let report = rules.run_watched(record, context, &mut watch);
        Run {
            outcomes: watch.latest().map(|(id, outcome, _)| (id.parse().unwrap(), outcome)).collect(),
            report,
        }
    }

    fn run_witnesses(&self, proofs: &[Proof], comparison: Option<&Comparison>) {
        let check = |witness: Option<&Witness>, holds: &dyn Fn(&[Run; 2]) -> bool| {
            let Some(Witness { record, context, .. }) = witness else { return };
            let context = self.context(context.as_ref().unwrap_or(&self.scene.context));
            let runs = [0, 1].map(|index| self.run(index, record, &context));
            assert!(
                holds(&runs) && self.scene.allows(record, false),
                "{witness:?} is no witness in {:#?}",
                self.scene
            );
        };
        for proof in proofs {
            for (outcome, verdict) in proof.verdicts() {
                check(verdict.witness(), &|[old, _]| old.outcome(&proof.rule) == outcome);
            }
            for message in &proof.messages {
                check(message.shows.witness(), &|[old, _]| old.shows(&proof.rule, &message.message));
            }
        }
        for (index, verdict) in comparison.into_iter().flat_map(questions).enumerate() {
            check(verdict.witness(), &|runs| changes(runs)[index]);
        }
    }

    /// Fails if the record does what has been proved impossible.
    fn refute(&self, proofs: &[Proof], comparison: Option<&Comparison>, record: &Value, context: &Context) {
        let old = self.run(0, record, context);
        let check = |is_proved: bool, happens: bool, claim: &dyn std::fmt::Debug| {
            assert!(
                !is_proved || !happens,
                "{claim:?} is refuted by {record} in {:?} and {:#?}",
                context.json(),
                self.scene
            );
        };
        for proof in proofs {
            // Every rule expects a field to be missing or null, whatever else it does.
            let is_usual = || record.as_object().unwrap().values().all(Value::is_null);
            for (outcome, verdict) in proof.verdicts() {
                let happens =
                    old.outcome(&proof.rule) == outcome && (outcome != Outcome::Unevaluated || is_usual());
                check(*verdict == Verdict::Never, happens, &(&proof.rule, outcome));
            }
            for message in &proof.messages {
                check(
                    message.shows == Verdict::Never,
                    old.shows(&proof.rule, &message.message),
                    &(&proof.rule, message),
                );
            }
        }
        let Some(comparison) = comparison else { return };
        let runs @ [old, new] = &[old, self.run(1, record, context)];
        for change in
            comparison.rules.iter().filter(|own| matches!(own.change, Change::Unchanged | Change::Equivalent))
        {
            let matches = |run: &Run| {
                if let Report::Atp(report) = &run.report {
                    report.matches.iter().find(|own| own.rule == change.rule).cloned()
                } else {
                    None
                }
            };
            check(
                true,
                old.outcome(&change.rule) != new.outcome(&change.rule) || matches(old) != matches(new),
                change,
            );
        }
        for (index, (verdict, happens)) in questions(comparison).into_iter().zip(changes(runs)).enumerate() {
            check(*verdict == Verdict::Never, happens, &("the question", index));
        }
    }
}

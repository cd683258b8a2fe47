//! Whether each rule can be true, false and unevaluated.

use serde::Serialize;
use tercet_prover::{Prover, Records};
use tercet_rulefile::logic::{Id, Kind, Kinds, Logic, Role, RuleModel};

use super::{
    Verdict, Witness,
    fault::{Fault, Goal},
    slice::{Observed, Slice, Slicer, confirm, with_prover},
};
use crate::{Context, Diagnostic, FindingKind, Outcome, RuleSet};

/// What one rule can do, in its place among the others. It serializes as `tercet prove --format json` prints it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Proof {
    /// The rule's id.
    pub rule: String,
    /// Whether it can be true.
    #[serde(rename = "true")]
    pub held: Verdict,
    /// Whether it can be false.
    #[serde(rename = "false")]
    pub not_held: Verdict,
    /// Whether it can fail on a record whose fields are absent, null, or of their expected types.
    pub unevaluated: Verdict,
    /// Whether each of its CRMLS messages can show.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub messages: Vec<MessageProof>,
    /// Whether it holds prose, for someone else to check.
    #[serde(rename = "deferred", skip_serializing_if = "std::ops::Not::not")]
    pub is_deferred: bool,
    /// Whether it is a test that only repeats what the schema says.
    #[serde(rename = "redundant", skip_serializing_if = "std::ops::Not::not")]
    pub is_redundant: bool,
    #[serde(rename = "problems", skip_serializing_if = "Vec::is_empty")]
    pub(super) faults: Vec<Fault>,
}

/// Whether a CRMLS message can show.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct MessageProof {
    /// Its text.
    pub message: String,
    /// The answer.
    #[serde(flatten)]
    pub shows: Verdict,
}

impl Proof {
    /// Whether nothing is proved wrong with the rule. [`Document::faults`](crate::Document::faults) says what is.
    pub fn is_ok(&self) -> bool {
        self.faults.is_empty()
    }

    /// Each of the three outcomes, with whether the rule can have it.
    pub fn verdicts(&self) -> [(Outcome, &Verdict); 3] {
        [
            (Outcome::True, &self.held),
            (Outcome::False, &self.not_held),
            (Outcome::Unevaluated, &self.unevaluated),
        ]
    }
}

impl RuleSet {
    /// Asks of every rule whether it can be true, false and unevaluated, over all records that fit the settings' schema.
    ///
    /// It fails for a context of another dialect.
    pub fn prove(&self, context: &Context) -> Result<Vec<Proof>, Diagnostic> {
        context.suits(self.dialect())?;
        let slicer = Slicer::new(self);
        let proofs = with_prover(&[self], context, |prover, context| {
            let prove = |(index, id): (usize, &str)| {
                let (slice, index) = slicer.of_rule(index);
                Inquiry { prover, context, slice: &slice, index, id }.prove()
            };
            self.ids().into_iter().enumerate().map(prove).collect()
        });
        Ok(proofs.unwrap_or_default())
    }
}

pub(super) struct Inquiry<'i, 'a> {
    pub(super) prover: &'i Prover<'a>,
    context: &'a Context,
    pub(super) slice: &'i Slice,
    /// The rule's place in the slice.
    pub(super) index: usize,
    pub(super) id: &'i str,
}

impl<'a> Inquiry<'_, 'a> {
    fn model(&self, logic: &mut Logic<'a>) -> Option<RuleModel> {
        self.slice.lower(logic, self.context).rules.into_iter().nth(self.index)
    }

    pub(super) fn condition(&self, logic: &mut Logic<'a>, goal: Goal) -> Id {
        match (self.model(logic), goal) {
            (Some(model), Goal::Outcome(kinds)) => logic.is(model.outcome, kinds),
            (Some(model), Goal::Message(index)) => {
                model.messages.get(index).map_or(Logic::TRUE, |own| own.shows)
            }
            _ => Logic::TRUE,
        }
    }

    fn prove(&self) -> Proof {
        let lower = |logic: &mut Logic<'a>| {
            let (outcome, role, messages) =
                self.model(logic).map_or((Logic::ABSENT, Role::Deferred, Vec::new()), |own| {
                    (own.outcome, own.role, own.messages)
                });
            let runs = Kinds::BOOLEAN | Kind::Failure;
            let outcomes = [Kind::True.into(), Kind::False.into(), Kinds::FAILURE, runs]
                .map(|kinds| logic.is(outcome, kinds));
            (
                outcomes.into_iter().chain(messages.iter().map(|message| message.shows)).collect(),
                (outcomes, role, messages),
            )
        };
        self.prover.pose(lower, |problem, ([is_true, is_false, fails, runs], role, messages)| {
            let mut ask = |condition: Id,
                           records: Records,
                           shows: &dyn Fn(Observed, &mut Witness) -> bool| {
                let confirm = |found| {
                    confirm([self.slice], self.context, found, |[observed], witness| shows(observed, witness))
                };
                Verdict::of(problem.ask(condition, records, confirm))
            };
            let held = ask(is_true, Records::All, &|observed, _| self.outcome(&observed) == Outcome::True);
            let not_held =
                ask(is_false, Records::All, &|observed, _| self.outcome(&observed) == Outcome::False);
            let unevaluated = ask(fails, Records::Usual, &|observed, witness| {
                witness.cause = self.messages(&observed, FindingKind::Unevaluated).next().map(str::to_owned);
                self.outcome(&observed) == Outcome::Unevaluated
            });
            let is_idle = held == Verdict::Never && not_held == Verdict::Never;
            let never_runs = is_idle
                && ask(runs, Records::All, &|observed, _| self.outcome(&observed) != Outcome::Skipped)
                    == Verdict::Never;
            let mut proof = Proof {
                rule: self.id.to_owned(),
                held,
                not_held,
                unevaluated,
                messages: Vec::new(),
                is_deferred: role == Role::Deferred,
                is_redundant: false,
                faults: Vec::new(),
            };
            self.find_fault(&mut proof, role, never_runs);
            let is_explained = never_runs || proof.is_redundant;
            for (index, message) in messages.into_iter().enumerate() {
                let shows = ask(message.shows, Records::All, &|observed, _| {
                    self.messages(&observed, FindingKind::Violation).any(|own| own == message.text)
                });
                if shows == Verdict::Never && !is_explained {
                    proof.faults.push(self.lost_message(index, message.span));
                }
                proof.messages.push(MessageProof { message: message.text, shows });
            }
            proof
        })
    }

    fn outcome(&self, observed: &Observed) -> Outcome {
        observed.outcomes.get(self.index).copied().unwrap_or_default()
    }

    /// Those of the rule's own findings of a kind.
    fn messages<'o>(&self, observed: &'o Observed, kind: FindingKind) -> impl Iterator<Item = &'o str> {
        let findings = observed.report.findings().iter();
        findings
            .filter(move |finding| finding.kind == kind && finding.rule.as_deref() == Some(self.id))
            .map(|finding| finding.message.as_str())
    }
}

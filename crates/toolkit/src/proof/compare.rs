//! Whether two rule sets do the same to every record.

use std::collections::{BTreeMap, HashMap, VecDeque};

use serde::Serialize;
use tercet_prover::{Prover, Records};
use tercet_rulefile::{
    codes::ProofCode,
    document::FILE,
    logic::{Effects, Id, Kind, Logic},
};

use super::{
    Verdict, Witness,
    slice::{Observed, Slice, Slicer, confirm, with_prover},
};
use crate::{Context, Diagnostic, Report, RuleSet, difference::Subject, rules::Rules};

/// More effects of one name than this are not counted against each other.
const MOST_COUNTED: usize = 200;

/// What a change to the rules does. It serializes as the last line of `tercet diff --format json`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The old rules in their order, and then those that are added. It is not serialized.
    #[serde(skip)]
    pub rules: Vec<RuleChange>,
    /// Whether a record that has passed can fail.
    pub newly_failing: Verdict,
    /// Whether one that has failed can pass.
    pub newly_passing: Verdict,
    /// Whether a record's set values or prices can change.
    pub changed_effects: Verdict,
}

/// What has become of the rule with an id. It serializes as `tercet diff --format json` prints it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct RuleChange {
    /// The id.
    pub rule: String,
    /// The change.
    #[serde(flatten)]
    pub change: Change,
}

/// How a rule's outcome and effect compare with what they were, in its place among the others.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "change", rename_all = "snake_case")]
pub enum Change {
    /// It is written the same, apart from its message and its spacing, and does the same.
    Unchanged,
    /// It is written otherwise, and does the same to every record.
    Equivalent,
    /// It does something else to this record.
    Different(Witness),
    /// Only the new rules have it.
    Added,
    /// Only the old rules have it.
    Removed,
    /// It may be equivalent or different.
    Unknown {
        /// What stood in the way.
        reason: String,
    },
}

impl Comparison {
    /// Whether it is proved that no record's `ok`, set values or prices change.
    pub fn is_same(&self) -> bool {
        [&self.newly_failing, &self.newly_passing, &self.changed_effects]
            .iter()
            .all(|verdict| **verdict == Verdict::Never)
    }
}

impl RuleSet {
    /// Compares these rules with `new` ones, over all records that fit the schema of the new. Rules pair by id.
    ///
    /// It fails unless both, and the context, are of one dialect.
    pub fn compare(&self, new: &Self, context: &Context) -> Result<Comparison, Diagnostic> {
        let mixed = || {
            FILE.error(
                ProofCode::MixedDialects,
                format!("the old rules are `{}`, and the new ones `{}`", self.dialect(), new.dialect()),
            )
        };
        if self.dialect() != new.dialect() {
            return Err(mixed());
        }
        context.suits(self.dialect())?;
        let slicers = [Slicer::new(self), Slicer::new(new)];
        with_prover(&[self, new], context, |prover, context| {
            Pair { prover, context, slicers: &slicers }.compare([self.ids(), new.ids()])
        })
        .ok_or_else(mixed)
    }
}

struct Pair<'p, 'a> {
    prover: &'p Prover<'a>,
    context: &'a Context,
    slicers: &'p [Slicer<'p>; 2],
}

impl<'a> Pair<'_, 'a> {
    fn compare(&self, [old, new]: [Vec<&str>; 2]) -> Comparison {
        let mut unpaired: HashMap<&str, VecDeque<usize>> = HashMap::new();
        for (index, id) in new.iter().enumerate() {
            unpaired.entry(id).or_default().push_back(index);
        }
        let mut rules = Vec::new();
        for (index, &id) in old.iter().enumerate() {
            let partner = unpaired.get_mut(id).and_then(VecDeque::pop_front);
            rules.push(RuleChange {
                rule: id.to_owned(),
                change: partner.map_or(Change::Removed, |partner| self.of_rule(id, [index, partner])),
            });
        }
        let added = new
            .iter()
            .enumerate()
            .filter(|(index, id)| unpaired.get(*id).is_some_and(|left| left.contains(index)));
        rules.extend(added.map(|(_, &id)| RuleChange { rule: id.to_owned(), change: Change::Added }));
        let [newly_failing, newly_passing, changed_effects] =
            match self.are_written_alike([&old, &new].map(|ids| (0..ids.len()).collect())) {
                true => [Verdict::Never, Verdict::Never, Verdict::Never],
                false => self.of_all(),
            };
        Comparison { rules, newly_failing, newly_passing, changed_effects }
    }

    fn are_written_alike(&self, [old, new]: [Vec<usize>; 2]) -> bool {
        self.slicers[0].definitions(&old) == self.slicers[1].definitions(&new)
    }

    fn of_rule(&self, id: &str, [old, new]: [usize; 2]) -> Change {
        let is_written_alike = self.are_written_alike([vec![old], vec![new]]);
        if is_written_alike
            && self.are_written_alike([self.slicers[0].around(old), self.slicers[1].around(new)])
        {
            return Change::Unchanged;
        }
        let [(old, old_index), (new, new_index)] =
            [self.slicers[0].of_rule(old), self.slicers[1].of_rule(new)];
        let lower = |logic: &mut Logic<'a>| {
            let mut model =
                |slice: &Slice, index: usize| slice.lower(logic, self.context).rules.into_iter().nth(index);
            let differs =
                model(&old, old_index).zip(model(&new, new_index)).map_or(Logic::TRUE, |(old, new)| {
                    let mut differences = vec![effects_differ(logic, &old.effects, &new.effects)];
                    for kind in [Kind::True, Kind::False, Kind::Failure] {
                        let pair = [old.outcome, new.outcome].map(|outcome| logic.is(outcome, kind));
                        differences.push(differ(logic, pair));
                    }
                    logic.any(&differences)
                });
            (vec![differs], differs)
        };
        let fields: Vec<String> = [(&old, old_index), (&new, new_index)]
            .into_iter()
            .filter_map(|(slice, index)| field_of(slice, index))
            .collect();
        let shows = |[before, after]: [Observed; 2], _: &mut Witness| {
            let is_own = |subject: Subject<'_>| match subject {
                Subject::Rule(rule) => rule == id,
                Subject::Field(field) => fields.iter().any(|own| own == field),
            };
            before.outcomes.get(old_index) != after.outcomes.get(new_index)
                || after.report.differs_in(&before.report, is_own)
        };
        let confirm = |found| confirm([&old, &new], self.context, found, shows);
        match Verdict::of(
            self.prover.pose(lower, |problem, differs| problem.ask(differs, Records::All, confirm)),
        ) {
            Verdict::Never if is_written_alike => Change::Unchanged,
            Verdict::Never => Change::Equivalent,
            Verdict::Yes(witness) => Change::Different(witness),
            Verdict::Unknown { reason } => Change::Unknown { reason },
        }
    }

    /// Each question has a problem of its own, so that its witness has nothing that only another needs.
    fn of_all(&self) -> [Verdict; 3] {
        let [old, new] = self.slicers.each_ref().map(Slicer::whole);
        [Some(true), Some(false), None].map(|has_passed| {
            let lower = |logic: &mut Logic<'a>| {
                let [old, new] = [&old, &new].map(|slice| slice.lower(logic, self.context));
                let changes = differ(logic, [old.is_ok, new.is_ok]);
                let condition = match has_passed {
                    Some(has_passed) => logic.and(changes, if has_passed { old.is_ok } else { new.is_ok }),
                    None => effects_differ(logic, &old.effects, &new.effects),
                };
                (vec![condition], condition)
            };
            let shows = |[before, after]: [Observed; 2], _: &mut Witness| match has_passed {
                Some(has_passed) => {
                    [&before, &after].map(|own| own.report.is_ok()) == [has_passed, !has_passed]
                }
                None => has_other_effects(&before.report, &after.report),
            };
            let confirm = |found| confirm([&old, &new], self.context, found, shows);
            Verdict::of(
                self.prover.pose(lower, |problem, condition| problem.ask(condition, Records::All, confirm)),
            )
        })
    }
}

fn field_of(slice: &Slice, rule: usize) -> Option<String> {
    if let Rules::Rets(rules) = &slice.rules.rules {
        rules.rules().get(rule).map(rets_rules::Rule::key)
    } else {
        None
    }
}

/// Whether other values are set, or some price applies more or less often.
fn has_other_effects(old: &Report, new: &Report) -> bool {
    let (Report::Atp(old), Report::Atp(new)) = (old, new) else {
        return new
            .differences(old)
            .iter()
            .any(|difference| matches!(difference.subject(), Subject::Field(_)));
    };
    let quantity = |report: &atp_ces::Report, like: &atp_ces::Match| -> usize {
        report
            .matches
            .iter()
            .filter(|own| crate::difference::same_price(own, like))
            .map(|own| own.quantity)
            .sum()
    };
    old.matches.iter().chain(&new.matches).any(|like| quantity(old, like) != quantity(new, like))
}

fn differ(logic: &mut Logic<'_>, [a, b]: [Id; 2]) -> Id {
    let not_b = logic.not(b);
    if a == b { Logic::FALSE } else { logic.choose(a, not_b, b) }
}

fn effects_differ(logic: &mut Logic<'_>, old: &Effects, new: &Effects) -> Id {
    // For each name and condition, how often the old effects have it more than the new.
    let mut surplus: BTreeMap<&str, BTreeMap<Id, isize>> = BTreeMap::new();
    let mut values: BTreeMap<&str, [Id; 2]> = BTreeMap::new();
    for (is_old, effects) in [(true, old), (false, new)] {
        for (name, happens) in effects.counted.iter().filter(|(_, happens)| *happens != Logic::FALSE) {
            *surplus.entry(name).or_default().entry(*happens).or_default() += if is_old { 1 } else { -1 };
        }
        for &(ref name, [value, otherwise]) in &effects.values {
            let [before, after] = values.entry(name).or_insert([otherwise; 2]);
            *if is_old { before } else { after } = value;
        }
    }
    let mut differences: Vec<Id> = surplus.values().map(|own| counts_differ(logic, own)).collect();
    for [before, after] in values.into_values() {
        let same = logic.same(before, after);
        differences.push(logic.is(same, Kind::False));
    }
    logic.any(&differences)
}

fn counts_differ(logic: &mut Logic<'_>, surplus: &BTreeMap<Id, isize>) -> Id {
    let side = |sign: isize| -> Vec<Id> {
        surplus.iter().flat_map(|(&id, count)| vec![id; (sign * count).max(0).unsigned_abs()]).collect()
    };
    let (mut old, mut new) = (side(1), side(-1));
    let most = old.len().max(new.len());
    if most > MOST_COUNTED {
        return logic.any(&[old, new].concat());
    }
    old.resize(most, Logic::FALSE);
    new.resize(most, Logic::FALSE);
    let pairs: Vec<(Id, Id)> = logic.at_least(&old).into_iter().zip(logic.at_least(&new)).collect();
    let differences: Vec<Id> = pairs.into_iter().map(|(a, b)| differ(logic, [a, b])).collect();
    logic.any(&differences)
}

//! Watching how rules fit the records that they run on.

mod codes;
mod look;
mod plan;
mod stats;
mod warnings;

use std::{collections::HashSet, sync::Arc};

use serde_json::Value;
use tercet_core::{Diagnostic, Trace};

use crate::{types::Type, uses::PathStep};

pub use plan::{Plan, Supplied};
pub use stats::{Outcome, Stats};

/// What a rule set has met in the records so far: how each rule came out, and where rules and records do not fit.
///
/// A rule set's `watch` makes one, and its `run_watched` adds a record.
#[derive(Clone, Debug)]
pub struct Watch {
    plan: Arc<Plan>,
    /// The number of the latest record, and how many of those so far were objects.
    number: usize,
    records: usize,
    /// One for each of the plan's rules, places and fields.
    rules: Vec<RuleState>,
    places: Vec<PlaceState>,
    fields: Vec<FieldState>,
    unseen_fields: usize,
    /// The keys that have been compared with those of a place.
    compared: HashSet<(usize, String)>,
    /// The key that seems to hold the records, in a first one that has none of the fields.
    holder: Option<String>,
    /// The first few property types for which rules were skipped, and whether a rule for one has ever applied.
    kinds: Vec<String>,
    has_met_kind: bool,
    /// The number of the first record that no rule is linked to, and how many there are.
    unlinked: Option<(usize, usize)>,
    is_explaining: bool,
}

#[derive(Clone, Debug, Default)]
struct RuleState {
    /// By outcome.
    counts: [usize; 4],
    violations: usize,
    latest: Outcome,
    // Boxed, since every record goes through the states of all rules.
    trace: Option<Box<Trace>>,
    first_cause: Option<Box<(usize, String)>>,
}

#[derive(Clone, Debug)]
struct PlaceState {
    is_seen: bool,
    /// The types that need no close look, because they have had one. `MOMENT` stands for ISO text.
    known: Type,
    near_miss: Option<String>,
}

#[derive(Clone, Debug)]
struct FieldState {
    is_seen: bool,
    /// The types of JSON that it has held.
    held: Type,
    first: Option<Sighting>,
    misfit: Option<Sighting>,
    /// Text that spells a number or a date, and is ordered.
    spelled: Option<Sighting>,
    /// Whether the field that it is compared with has held its name.
    is_value: bool,
}

/// The number of a record, and the type of a value in it with a glimpse of that.
type Sighting = (usize, Type, Value);

impl Watch {
    #[doc(hidden)]
    pub fn new(plan: Plan) -> Self {
        Self::of(Arc::new(plan.finished()), 0, false)
    }

    fn of(plan: Arc<Plan>, number: usize, is_explaining: bool) -> Self {
        let field = FieldState {
            is_seen: false,
            held: Type::NOTHING,
            first: None,
            misfit: None,
            spelled: None,
            is_value: false,
        };
        Self {
            number,
            records: 0,
            rules: vec![RuleState::default(); plan.rules.len()],
            places: vec![
                PlaceState { is_seen: false, known: Type::NOTHING, near_miss: None };
                plan.places.len()
            ],
            fields: vec![field; plan.fields.len()],
            unseen_fields: plan.fields.len(),
            compared: HashSet::new(),
            holder: None,
            kinds: Vec::new(),
            unlinked: None,
            has_met_kind: false,
            is_explaining,
            plan,
        }
    }

    /// Makes `run_watched` explain: its reports have traces, and the watch has [one for each rule](Self::latest).
    #[must_use]
    pub fn explaining(self, is_explaining: bool) -> Self {
        Self { is_explaining, ..self }
    }

    /// Confines its statistics and warnings to these rules.
    #[must_use]
    pub fn only(mut self, ids: &[String]) -> Self {
        for rule in &mut Arc::make_mut(&mut self.plan).rules {
            rule.is_shown = ids.contains(&rule.id);
        }
        self
    }

    /// An empty watch of the same rules, for another thread or file. Its records are numbered after `earlier` others.
    pub fn fork(&self, earlier: usize) -> Self {
        Self::of(self.plan.clone(), earlier, self.is_explaining)
    }

    /// Takes in a [fork](Self::fork) whose records come after its own. The outcome is that of one watch over them all.
    pub fn merge(&mut self, later: Self) {
        self.holder = if self.records == 0 { later.holder } else { self.holder.take() };
        (self.number, self.records) = (self.number.max(later.number), self.records + later.records);
        for (own, other) in self.rules.iter_mut().zip(later.rules) {
            own.counts.iter_mut().zip(other.counts).for_each(|(own, other)| *own += other);
            own.violations += other.violations;
            own.first_cause = own.first_cause.take().or(other.first_cause);
        }
        for (own, other) in self.places.iter_mut().zip(later.places) {
            own.is_seen |= other.is_seen;
            own.near_miss = own.near_miss.take().or(other.near_miss);
        }
        for (own, other) in self.fields.iter_mut().zip(later.fields) {
            own.is_seen |= other.is_seen;
            own.is_value |= other.is_value;
            own.held = own.held | other.held;
            own.first = own.first.take().or(other.first);
            own.misfit = own.misfit.take().or(other.misfit);
            own.spelled = own.spelled.take().or(other.spelled);
        }
        self.unseen_fields = self.fields.iter().filter(|field| !field.is_seen).count();
        self.has_met_kind |= later.has_met_kind;
        later
            .unlinked
            .into_iter()
            .for_each(|(first, count)| self.unlinked.get_or_insert((first, 0)).1 += count);
        later.kinds.iter().for_each(|kind| self.note_kind(Some(kind)));
    }

    /// Counts a record that could not be read, so that later ones keep their numbers.
    pub fn skip_record(&mut self) {
        self.number += 1;
        self.rules.iter_mut().for_each(|rule| (rule.latest, rule.trace) = (Outcome::Skipped, None));
    }

    /// A row for each rule, in running order.
    pub fn stats(&self) -> Vec<Stats> {
        self.shown().map(|(id, rule)| Stats::new(id, rule.counts, rule.violations)).collect()
    }

    /// Each rule's id and outcome on the latest record, with its trace if the watch is [explaining](Self::explaining).
    pub fn latest(&self) -> impl Iterator<Item = (&str, Outcome, Option<&Trace>)> {
        self.shown().map(|(id, rule)| (id, rule.latest, rule.trace.as_deref()))
    }

    fn shown(&self) -> impl Iterator<Item = (&str, &RuleState)> {
        let rules = self.plan.rules.iter().zip(&self.rules);
        rules.filter(|(rule, _)| rule.is_shown).map(|(rule, state)| (rule.id.as_str(), state))
    }
}

/// What a dialect tells a watch while it runs its rules. Each is known by its index.
#[doc(hidden)]
impl Watch {
    pub fn taken_as(&self, place: &[PathStep]) -> Type {
        self.plan.taken_as(place)
    }

    /// Whether some rule reads a place, or a part of it.
    pub fn reads(&self, place: &[PathStep]) -> bool {
        self.plan.place_index(place).is_some()
    }

    pub fn is_explaining(&self) -> bool {
        self.is_explaining
    }

    #[inline(always)]
    pub fn note_result(&mut self, rule: usize, result: Result<Outcome, &Diagnostic>, trace: Option<&Trace>) {
        let Some(rule) = self.rules.get_mut(rule) else { return };
        rule.latest = result.unwrap_or(Outcome::Unevaluated);
        rule.counts.get_mut(rule.latest as usize).into_iter().for_each(|count| *count += 1);
        if let (Err(cause), None) = (result, &rule.first_cause) {
            rule.first_cause = Some(Box::new((self.number, cause.message().to_owned())));
        }
        if self.is_explaining {
            rule.trace = trace.cloned().map(Box::new);
        }
    }

    #[inline]
    pub fn note_violation(&mut self, rule: usize) {
        self.rules.get_mut(rule).into_iter().for_each(|rule| rule.violations += 1);
    }

    /// The rules are linked to classes and updates, and none to those of this record.
    pub fn note_unlinked(&mut self) {
        self.unlinked.get_or_insert((self.number, 0)).1 += 1;
    }

    /// A rule for one property type has been skipped for a record of another, or else has applied.
    #[inline]
    pub fn note_kind(&mut self, other: Option<&str>) {
        const MOST: usize = 32;
        match other {
            None => self.has_met_kind = true,
            Some(kind) if self.kinds.len() < MOST && self.kinds.iter().all(|own| own != kind) => {
                self.kinds.push(kind.to_owned())
            }
            Some(_) => {}
        }
    }
}

//! What a watch has to say in the end.

use std::collections::HashSet;

use tercet_core::Diagnostic;
use tercet_syntax::text::{clipped, one_of, plural, quoted};

use super::{
    FieldState, Outcome, RuleState, Sighting, Watch,
    codes::FitCode,
    plan::{Field, Supplied},
};
use crate::{
    document::FILE,
    names::is_slip,
    spelling,
    types::Type,
    uses::{PathStep, name_of},
};

/// A field that fewer records than this lack may just be optional.
const ENOUGH_RECORDS: usize = 100;

impl Watch {
    /// Where the rules and the records do not fit, once for each rule or field.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        self.misplaced().into_iter().chain(self.warnings_of_parts()).collect()
    }

    /// The warning that the records are not those that the rules are for: there are none, or none has any field.
    pub fn misplaced(&self) -> Option<Diagnostic> {
        if self.records == 0 {
            return Some(FILE.warning(FitCode::NoRecords, "there are no records, so nothing is checked"));
        }
        let mut needed = self.plan.fields.iter().filter(|field| {
            field.is_read && field.holder.is_none() && field.supplied != Some(Supplied::Always)
        });
        let first = needed.next().filter(|_| self.unseen_fields == self.fields.len())?;
        let message =
            format!("no record has any field that the rules read, such as {}", quoted(&name_of(&first.path)));
        let warning = FILE.warning(FitCode::ForeignRecords, message);
        Some(match &self.holder {
            Some(key) => {
                warning.with_help(format!("they seem to stand under {}: give its content alone", quoted(key)))
            }
            None => warning,
        })
    }

    /// All [warnings](Self::warnings) but [that one](Self::misplaced), for a caller who asks for it file by file.
    pub fn warnings_of_parts(&self) -> Vec<Diagnostic> {
        if self.records == 0 {
            return Vec::new();
        }
        let mut warnings: Vec<Diagnostic> = self.idle().into_iter().collect();
        let mut named = HashSet::new();
        for (field, state) in self.plan.fields.iter().zip(&self.fields) {
            let Some(rule) = field.rules.iter().find_map(|&rule| self.id_if_run(rule)) else { continue };
            let warning = if state.is_seen { self.misfit(field, state) } else { self.missing(field, state) };
            warnings.extend(
                warning
                    .filter(|warning| named.insert(warning.message().to_owned()))
                    .map(|warning| warning.with_rule(rule)),
            );
        }
        warnings.extend(self.shown().filter_map(|(id, rule)| Some(never_evaluated(rule)?.with_rule(id))));
        warnings
    }

    fn id_if_run(&self, rule: usize) -> Option<&str> {
        let (rule, state) = self.plan.rules.get(rule).zip(self.rules.get(rule))?;
        (rule.is_shown && state.count(Outcome::Skipped) < self.records).then_some(&rule.id)
    }

    fn idle(&self) -> Option<Diagnostic> {
        let list = |kinds: &[String]| one_of(kinds.iter().take(8).map(|kind| quoted(kind)));
        if !self.has_met_kind && !self.kinds.is_empty() {
            let (own, others) = (list(&self.plan.kinds), list(&self.kinds));
            let message = format!(
                "no rule for a property type applied: they are for {own}, and the listings are {others}"
            );
            return Some(FILE.warning(FitCode::OtherPropertyType, message));
        }
        let mut strangers = self.kinds.iter().filter(|kind| !self.plan.kinds.contains(kind));
        let near_miss =
            strangers.find_map(|kind| Some((self.plan.kinds.iter().find(|own| is_slip(own, kind))?, kind)));
        if let Some((own, kind)) = near_miss {
            let message = format!(
                "the rules for the property type {} skip the listings of {}",
                quoted(own),
                quoted(kind)
            );
            return Some(FILE.warning(FitCode::OtherPropertyType, message));
        }
        if let Some((first, count)) = self.unlinked {
            let message = format!(
                "no rule is linked to the class and update action of {}, first of record {first}",
                plural(count, "listing")
            );
            return Some(FILE.warning(FitCode::NoRuleRan, message));
        }
        let is_idle = (0..self.rules.len()).all(|rule| self.id_if_run(rule).is_none());
        is_idle.then(|| FILE.warning(FitCode::NoRuleRan, "no rule ran on any record, so nothing is checked"))
    }

    fn missing(&self, field: &Field, state: &FieldState) -> Option<Diagnostic> {
        let is_seen = |&place: &usize| self.places.get(place).is_some_and(|place| place.is_seen);
        let own_keys = || field.ways.iter().flatten().filter_map(|&place| self.plan.places.get(place));
        let near_miss = |way: &Vec<usize>| {
            let lacking = way.iter().find(|place| !is_seen(place))?;
            let meant = self.places.get(*lacking)?.near_miss.as_ref()?;
            own_keys().all(|place| *place.key != **meant).then_some((*lacking, meant))
        };
        let warning = |name: &str, rest: String| {
            FILE.warning(FitCode::MissingField, format!("no record has {}{rest}", quoted(name)))
        };
        let name = name_of(&field.path);
        if field.supplied.is_some() {
            None
        } else if let Some((place, meant)) = field.ways.iter().find_map(near_miss) {
            Some(warning(&self.plan.places.get(place)?.key, format!(", but some have {}", quoted(meant))))
        } else if state.is_value {
            let partner = quoted(&name_of(&self.plan.fields.get(field.partner?)?.path));
            let literal = quoted(&(self.plan.idiom.literal)(&name)?);
            Some(
                warning(&name, format!(", but it is a value of {partner}"))
                    .with_help(format!("text needs quotes: write {literal}")),
            )
        } else {
            // An empty list has no items, and that says nothing about their fields.
            let stops_at_items = |way: &Vec<usize>| {
                let lacking =
                    way.iter().find(|place| !is_seen(place)).and_then(|&place| self.plan.places.get(place));
                lacking.is_some_and(|place| place.step == PathStep::Item)
            };
            let is_telling = self.records >= ENOUGH_RECORDS && self.unseen_fields < self.fields.len();
            let has_holder = field.holder.is_none_or(|holder| {
                self.fields.get(holder).is_some_and(|holder| holder.held.meets(Type::OBJECT))
            });
            let is_plain =
                field.is_read && is_telling && has_holder && !field.ways.iter().all(stops_at_items);
            is_plain.then(|| warning(&name, format!(", in {}", plural(self.records, "record"))))
        }
    }

    fn misfit(&self, field: &Field, state: &FieldState) -> Option<Diagnostic> {
        let name = quoted(&name_of(&field.path));
        let cure = self.plan.idiom.spelled_value;
        if let Some(sighting @ (.., value)) = &state.misfit {
            let message =
                format!("the rules take {name} for {}, but it is {}", field.accepted, shown(sighting));
            let warning = FILE.warning(FitCode::UnexpectedType, message);
            let is_spelled =
                |text: &str| text.trim().parse::<f64>().is_ok() || spelling::date(text).is_some();
            return Some(if value.as_str().is_some_and(is_spelled) {
                warning.with_help(cure)
            } else {
                warning
            });
        }
        if let Some(sighting) = &state.spelled {
            let message = format!(
                "{name} is ordered as text, in which '10' comes before '9': it is {}",
                shown(sighting)
            );
            return Some(FILE.warning(FitCode::OrderedAsText, message).with_help(cure));
        }
        let (partner, other) = self.plan.fields.get(field.partner?).zip(self.fields.get(field.partner?))?;
        let mut sides =
            [(name, state.first.as_ref()?), (quoted(&name_of(&partner.path)), other.first.as_ref()?)];
        // The partner says the same in the same words, which is then said once.
        sides.sort_by(|a, b| a.0.cmp(&b.0));
        let [(a, first), (b, second)] = sides;
        let is_new = other.misfit.is_none() && other.spelled.is_none() && partner.partner.is_some();
        (is_new && !state.held.meets(other.held)).then(|| {
            let message = format!(
                "{a} is compared with {b}, but one is {}, and the other {}",
                shown(first),
                shown(second)
            );
            FILE.warning(FitCode::UnexpectedType, message)
        })
    }
}

fn shown((record, family, value): &Sighting) -> String {
    format!("{family} in record {record}: {}", clipped(&value.to_string(), 60))
}

impl RuleState {
    fn count(&self, outcome: Outcome) -> usize {
        self.counts.get(outcome as usize).copied().unwrap_or(0)
    }
}

fn never_evaluated(rule: &RuleState) -> Option<Diagnostic> {
    let (record, cause) = rule
        .first_cause
        .as_deref()
        .filter(|_| rule.count(Outcome::True) + rule.count(Outcome::False) == 0)?;
    let message = format!("it failed on every record that it ran on, first on record {record}: {cause}");
    Some(FILE.warning(FitCode::NeverEvaluated, message))
}

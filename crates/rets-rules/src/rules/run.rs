//! The ten actions, and how they bear on each other.

use std::cell::Cell;

use tercet_core::{Diagnostic, Finding, Record, Severity, Span, Trace, View};
use tercet_rulefile::watch::{Outcome, Watch};

use super::{
    report::Report,
    rule::{Action, Rule},
    set::{Compiled, RuleSet, Target},
};
use crate::{
    Context, Program, Value,
    eval::{Evaluator, Place, Scope},
    listing::MASK,
    resolve::Variable,
    semantics::{Distinct, Fallible},
    service,
    types::Use,
    vocabulary::RETS,
};

/// Work that belongs to no expression has no place to point at.
pub(super) const NOWHERE: Span = Span::EMPTY;

impl RuleSet {
    /// Runs the rules on a listing. Its own `_previous` key comes before the context's previous listing.
    pub fn run(&self, listing: &impl Record, context: &Context) -> Report {
        run::<false>(self, listing, context, None)
    }

    /// The same report, with a trace on each finding.
    pub fn explain(&self, listing: &impl Record, context: &Context) -> Report {
        run::<true>(self, listing, context, None)
    }

    /// The same report, of which a [watch](Self::watch) takes note.
    pub fn run_watched(&self, listing: &impl Record, context: &Context, watch: &mut Watch) -> Report {
        if watch.is_explaining() {
            run::<true>(self, listing, context, Some(watch))
        } else {
            run::<false>(self, listing, context, Some(watch))
        }
    }
}

impl Target {
    #[inline]
    pub(super) fn place(&self) -> Place<'_> {
        (&self.field).into()
    }
}

fn run<const EXPLAIN: bool>(
    rules: &RuleSet,
    listing: &impl Record,
    context: &Context,
    watch: Option<&mut Watch>,
) -> Report {
    let mut run = Run::<EXPLAIN> {
        rules,
        watch,
        evaluator: Evaluator::new(Scope::new(listing, context, &rules.options.limits).with_own_previous()),
        findings: Vec::new(),
        traces: Vec::new(),
        matched: Vec::new(),
        report: Report::default(),
        set_bytes: 0,
    };
    run.evaluator.scope.load(listing, &rules.slots, rules.property_type.slot, rules.options.masks);
    // A trace needs each clause in its own place.
    run.evaluator.scope.verdicts = vec![Cell::new(None); if EXPLAIN { 0 } else { rules.clauses }];
    // Only what has none of the fields can be something other than a listing.
    let unreadable = run.evaluator.scope.is_empty().then(|| no_listing(listing.view())).flatten();
    if let Some(unreadable) = unreadable.or_else(|| run.ambiguity()) {
        run.watch.into_iter().for_each(Watch::skip_record);
        return Report { findings: vec![unreadable], ..Report::default() };
    }
    if let Some(watch) = &mut run.watch {
        watch.look(listing, &|name, text| {
            text.trim().is_empty()
                || text == MASK && rules.options.masks
                || context.declared_value(name, text).is_ok_and(|value| value.is_some())
        });
    }
    let mut is_judged = false;
    let mut statuses = vec![FieldStatus::default(); rules.targets.len()];
    for ((index, rule), compiled) in (0..).zip(&rules.rules).zip(&rules.compiled) {
        let (Some(status), Some(target)) =
            (statuses.get_mut(compiled.target), rules.targets.get(compiled.target))
        else {
            continue;
        };
        let result = run.apply(index, rule, compiled, target, status);
        is_judged |= !matches!(result, Ok(Outcome::Skipped));
        if EXPLAIN {
            run.traces.push(run.evaluator.tracer.finish().with_expression(rule.source()));
        }
        if let Some(watch) = &mut run.watch {
            watch.note_result(index as usize, result.as_ref().copied(), run.traces.last());
        }
        if let Err(cause) = result {
            run.unevaluated(index, target, &cause);
        }
    }
    if !is_judged && rules.rules.first().is_some_and(|rule| rule.update.is_some()) {
        run.watch.iter_mut().for_each(|watch| watch.note_unlinked());
    }
    for (status, target) in statuses.iter().zip(&rules.targets) {
        if let Some(mut cited) = status.last_rule
            && let Err(cause) = run.conclude(target, status, &mut cited)
        {
            run.unevaluated(cited, target, &cause);
        }
    }
    run.finish()
}

fn no_listing(record: View<'_>) -> Option<Finding> {
    Finding::unless_object(record)
        .or_else(|| Some(Finding::unreadable(service::failure(record)?.to_string())))
}

/// What the rules so far have decided about one field. A number is the index of a rule.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct FieldStatus {
    pub(super) accepted: bool,
    pub(super) rejected: bool,
    /// The size of its value, which is not zero, if a rule has set one.
    pub(super) set_bytes: usize,
    pub(super) display: Option<bool>,
    pub(super) first_false_accept: Option<u32>,
    pub(super) required: Option<(u32, bool)>,
    pub(super) read_only: Option<(u32, bool)>,
    /// The last rule that left something to conclude.
    last_rule: Option<u32>,
}

pub(super) struct Run<'a, const EXPLAIN: bool> {
    pub(super) rules: &'a RuleSet,
    watch: Option<&'a mut Watch>,
    pub(super) evaluator: Evaluator<'a, EXPLAIN>,
    /// Each with the index of the rule that it cites.
    findings: Vec<(u32, Finding)>,
    /// One for each rule, when explaining.
    traces: Vec<Trace>,
    /// The texts of the messages that have matched, each with the index of its rule.
    pub(super) matched: Vec<(u32, &'a str)>,
    pub(super) report: Report,
    set_bytes: usize,
}

impl<'a, const EXPLAIN: bool> Run<'a, EXPLAIN> {
    #[inline(always)]
    fn apply(
        &mut self,
        index: u32,
        rule: &'a Rule,
        compiled: &'a Compiled,
        target: &'a Target,
        status: &mut FieldStatus,
    ) -> Fallible<Outcome> {
        let (program, action) = (&compiled.program, compiled.action);
        let is_decided = match action {
            _ if compiled.used == Use::Permit => false,
            Action::Accept | Action::Reject | Action::Warning => status.accepted || status.rejected,
            Action::Set | Action::SetDefault => {
                status.rejected || matches!(status.read_only, Some((_, true)))
            }
            _ => false,
        };
        if is_decided || compiled.is_confined && self.is_for_others(rule)? {
            return Ok(Outcome::Skipped);
        }
        if program.is_crmls
            && let Some(outcome) = self.apply_in_crmls(index, rule, compiled, target, status)?
        {
            return Ok(outcome);
        }
        if compiled.used != Use::Test {
            status.last_rule = Some(index);
            return self.store(index, rule, program, target, status);
        }
        let verdict = self.evaluator.run_test(program, action.name());
        // RCP-19 has a client accept what it cannot judge.
        status.accepted |= verdict.is_err() && action == Action::Accept;
        let holds = verdict?;
        match (holds, action) {
            (false, Action::Reject | Action::Warning) => return Ok(Outcome::False),
            (true, Action::Reject) => {
                status.rejected = true;
                self.violation(index, target, Severity::Error, "is rejected");
            }
            (true, Action::Warning) => self.violation(index, target, Severity::Warning, "has a warning"),
            (true, Action::Accept) => status.accepted = true,
            (false, Action::Accept) => status.first_false_accept = status.first_false_accept.or(Some(index)),
            (flag, Action::SetRequired) => status.required = Some((index, flag)),
            (flag, Action::SetReadOnly) => status.read_only = Some((index, flag)),
            (flag, _) => status.display = Some(flag),
        }
        if holds && !compiled.messages.is_empty() {
            self.match_messages(index, compiled);
        }
        status.last_rule = Some(index);
        Ok(holds.into())
    }

    /// A listing that states no property type is not of another one.
    #[inline(never)]
    fn is_for_others(&mut self, rule: &Rule) -> Fallible<bool> {
        let scope = &self.evaluator.scope;
        scope.semantics.budget.renew();
        if let Some(update) = &rule.update {
            let own = scope.variable(&Variable::UpdateAction, NOWHERE)?;
            if !own.as_str().is_some_and(|own| own.eq_ignore_ascii_case(update)) {
                return Ok(true);
            }
        }
        if rule.property_type.is_none() {
            return Ok(false);
        }
        let other = scope.property_type(NOWHERE)?.filter(|own| !rule.is_for_type(own));
        self.watch.iter_mut().for_each(|watch| watch.note_kind(other.as_deref()));
        Ok(other.is_some())
    }

    /// The four actions that take a value.
    #[inline(never)]
    fn store(
        &mut self,
        index: u32,
        rule: &'a Rule,
        program: &'a Program,
        target: &'a Target,
        status: &mut FieldStatus,
    ) -> Fallible<Outcome> {
        let scope = &self.evaluator.scope;
        scope.semantics.budget.renew();
        if rule.action == Action::SetDefault
            && (!scope.is_new() || !scope.current(target.place(), NOWHERE)?.is_unfilled())
        {
            return Ok(Outcome::Skipped);
        }
        let value = self.evaluator.run(program)?;
        let scope = &mut self.evaluator.scope;
        if matches!(rule.action, Action::Set | Action::SetDefault) {
            // Each value is within its own limit, but there may be a rule for every field.
            let bytes = value.weigh(&scope.semantics.budget, NOWHERE)?;
            let (total, limit) =
                (self.set_bytes - status.set_bytes + bytes, self.rules.options.limits.record_bytes);
            if total > limit {
                return Err(RETS.past_limit("the size of all values that are set", limit, "bytes", NOWHERE));
            }
            (self.set_bytes, status.set_bytes) = (total, bytes);
            scope.set(target.place(), value);
            return Ok(Outcome::True);
        }
        let values = Distinct::of(items(value), &scope.semantics, program.root.span)?;
        let narrowing = scope.narrow(target.field.slot);
        if rule.action == Action::SetPicklist {
            narrowing.allowed = Some((index, values));
        } else {
            narrowing.removed = Some((index, values));
        }
        Ok(Outcome::True)
    }

    /// A finding for each of the rule's messages that has matched, or else one. `problem` is for a rule that has no message.
    #[inline(never)]
    pub(super) fn violation(&mut self, index: u32, target: &Target, severity: Severity, problem: &str) {
        let Some(rule) = self.rules.rules.get(index as usize) else { return };
        let mut matched =
            self.matched.iter().filter(|(own, _)| *own == index).map(|&(_, text)| text.to_owned());
        let plain = || rule.message.clone().unwrap_or_else(|| [&target.key, " ", problem].concat());
        for message in [matched.next().unwrap_or_else(plain)].into_iter().chain(matched) {
            self.watch.iter_mut().for_each(|watch| watch.note_violation(index as usize));
            self.findings
                .push((index, Finding::violation(&rule.id, severity, message).with_field(&target.key)));
        }
    }

    #[cold]
    fn unevaluated(&mut self, index: u32, target: &Target, cause: &Diagnostic) {
        if let Some(rule) = self.rules.rules.get(index as usize) {
            self.findings.push((
                index,
                Finding::unevaluated(&rule.id, Severity::Warning, cause).with_field(&target.key),
            ));
        }
    }

    fn ambiguity(&self) -> Option<Finding> {
        self.evaluator.scope.ambiguity.get().map(|error| Finding::unreadable(error.to_string()))
    }

    fn finish(mut self) -> Report {
        if let Some(unreadable) = self.ambiguity() {
            return Report { findings: vec![unreadable], ..Report::default() };
        }
        self.findings.sort_by_key(|&(index, _)| index);
        let findings = self
            .findings
            .into_iter()
            .map(|(index, finding)| finding.with_trace(self.traces.get(index as usize).cloned()));
        Report { findings: findings.collect(), ..self.report }
    }
}

/// A single value is a list of one, and EMPTY a list of none.
pub(super) fn items(value: Value<'_>) -> Vec<Value<'_>> {
    match value {
        _ if let Some(list) = value.as_list() => list.iter().collect(),
        Value::Empty => Vec::new(),
        single => vec![single],
    }
}

//! A rule with the few others that bear on it, in the prover's graph and on the evaluator.

use std::{borrow::Cow, collections::BTreeSet};

use tercet_prover::{Found, Prover};
use tercet_rulefile::logic::{Demands, Logic, Model, Role, Universe};

use super::Witness;
use crate::{Context, Dialect, Fields, Outcome, Report, RuleSet, Watch, rules::Rules};

/// Gives `work` a prover for rule sets of one dialect. It has the schema and the limits of the last.
pub(super) fn with_prover<'c, T>(
    sets: &[&RuleSet],
    context: &'c Context,
    work: impl for<'a> FnOnce(&Prover<'a>, &'a Context) -> T,
) -> Option<T> {
    let (last, mut fields) = (sets.last()?, Fields::default());
    sets.iter().for_each(|rules| fields.merge(rules.fields()));
    let watches: Vec<Watch> = sets.iter().map(|rules| rules.watch()).collect();
    let (universe, schema) =
        (universe(last.dialect(), context), last.schema.as_ref().map(|schema| &*schema.0));
    let prover = Prover {
        universe: &universe,
        schema,
        fields: &fields,
        watches: &watches,
        steps: last.limits.proof_steps,
    };
    Some(work(&prover, context))
}

fn universe(dialect: Dialect, context: &Context) -> Universe<'_> {
    match dialect {
        Dialect::Atp => Universe::plain(),
        Dialect::Rets => context.rets.universe(),
        Dialect::Constraints => context.constraints.universe(),
    }
}

/// What each rule is for.
pub(crate) fn roles(rules: &RuleSet) -> Vec<Role> {
    let context = Context::new(rules.dialect());
    let universe = universe(rules.dialect(), &context);
    let model = lower(&rules.rules, &mut Logic::new(&universe, None, Demands::default()), &context);
    model.rules.iter().map(|rule| rule.role).collect()
}

fn lower<'a>(rules: &Rules, logic: &mut Logic<'a>, context: &'a Context) -> Model {
    match rules {
        Rules::Atp(rules) => rules.lower(logic),
        Rules::Rets(rules) => rules.lower(logic, &context.rets),
        Rules::Constraints(rules) => rules.lower(logic, &context.constraints),
    }
}

/// A rule set, ready to be cut up.
pub(super) struct Slicer<'r> {
    rules: &'r RuleSet,
    /// By rule. Only RETS rules have any.
    influences: Vec<Vec<usize>>,
    /// By rule: all that decides what it does, as text.
    definitions: Vec<String>,
}

impl<'r> Slicer<'r> {
    pub(super) fn new(rules: &'r RuleSet) -> Self {
        let (influences, definitions) = match &rules.rules {
            Rules::Atp(own) => (Vec::new(), own.definitions()),
            Rules::Rets(own) => (own.influences(), own.definitions()),
            Rules::Constraints(own) => (Vec::new(), own.definitions()),
        };
        Self { rules, influences, definitions }
    }

    /// The indexes of a rule and of those that bear on it, in running order.
    pub(super) fn around(&self, rule: usize) -> Vec<usize> {
        let (mut indexes, mut pending) = (BTreeSet::new(), vec![rule]);
        while let Some(index) = pending.pop() {
            pending
                .extend(self.influences.get(index).filter(|_| indexes.insert(index)).into_iter().flatten());
        }
        indexes.insert(rule);
        indexes.into_iter().collect()
    }

    pub(super) fn definitions(&self, indexes: &[usize]) -> Vec<&str> {
        indexes.iter().filter_map(|&index| self.definitions.get(index)).map(String::as_str).collect()
    }

    /// The slice for a rule, and the rule's index in it.
    pub(super) fn of_rule(&self, rule: usize) -> (Slice, usize) {
        let indexes = self.around(rule);
        let subset = match &self.rules.rules {
            Rules::Atp(own) => own.subset(&indexes).map(Rules::Atp),
            Rules::Rets(own) => own.subset(&indexes).map(|subset| Rules::Rets(Box::new(subset))),
            Rules::Constraints(own) => own.subset(&indexes).map(Rules::Constraints),
        };
        subset.map_or_else(
            || (self.whole(), rule),
            |subset| (Slice::new(subset), indexes.partition_point(|&index| index < rule)),
        )
    }

    pub(super) fn whole(&self) -> Slice {
        Slice::new(self.rules.rules.clone())
    }
}

pub(super) struct Slice {
    pub(super) rules: RuleSet,
    watch: Watch,
}

/// What the evaluator has made of a record.
pub(super) struct Observed {
    pub(super) outcomes: Vec<Outcome>,
    pub(super) report: Report,
}

impl Slice {
    fn new(rules: Rules) -> Self {
        let rules = RuleSet::of(rules);
        Self { watch: rules.watch(), rules }
    }

    pub(super) fn lower<'a>(&self, logic: &mut Logic<'a>, context: &'a Context) -> Model {
        lower(&self.rules.rules, logic, context)
    }

    /// The text of one of a rule's expressions.
    pub(super) fn source(&self, rule: usize, expression: usize) -> Option<&str> {
        match &self.rules.rules {
            Rules::Atp(own) => Some(own.rules().get(rule)?.source()),
            Rules::Rets(own) => Some(own.rules().get(rule)?.source()),
            Rules::Constraints(own) if expression == 0 => Some(own.rules().get(rule)?.source()),
            Rules::Constraints(own) => own.rules().get(rule)?.condition.as_ref()?.1.source(),
        }
    }
}

/// Runs what the prover has found, and gives it as a witness if `shows` is content with what each slice makes of it.
pub(super) fn confirm<const N: usize>(
    slices: [&Slice; N],
    context: &Context,
    Found { record, context: keys, is_complete }: Found,
    shows: impl FnOnce([Observed; N], &mut Witness) -> bool,
) -> Option<Witness> {
    let needs_more = keys.as_object().is_some_and(|keys| !keys.is_empty());
    let context = if needs_more { Cow::Owned(context.extended(keys)?) } else { Cow::Borrowed(context) };
    let observed = slices.map(|slice| {
        let mut watch = slice.watch.fork(0);
        let report = slice.rules.run_watched(&record, &context, &mut watch);
        Observed { outcomes: watch.latest().map(|(_, outcome, _)| outcome).collect(), report }
    });
    let context = context.json().filter(|_| needs_more).cloned();
    let mut witness = Witness { record, context, cause: None, lacks_context: !is_complete };
    (observed.iter().all(|own| !own.report.is_unreadable()) && shows(observed, &mut witness))
        .then_some(witness)
}

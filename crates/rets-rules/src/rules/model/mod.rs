//! The ten actions in the prover's graph. It mirrors `run.rs` and `crmls.rs`, and a property test holds the two together.

mod conclude;

use tercet_core::Span;
use tercet_rulefile::logic::{
    Effects, Id, Kind, Kinds, Logic, Message, Model, Operation, Role, RuleModel, Value,
};

use super::{
    rule::{Action, Rule},
    run::items,
    set::RuleSet,
};
use crate::{
    Context, List, Profile,
    ast::Comparison,
    functions::Patterns,
    listing::{self, PROPERTY_TYPE},
    logic::{
        Lowering,
        operations::{raised, text_test},
    },
    messages::Messages,
    resolve::{Address, Term, Variable, resolve},
    semantics::Distinct,
    types::Use,
};

/// What the rules so far have decided about one field.
#[derive(Clone)]
struct Status {
    accepted: Id,
    rejected: Id,
    has_false_accept: Id,
    is_set: Id,
    /// The index of the rule that has the last word, or absent: if it has made the field required, or read-only, and
    /// if it has allowed or removed values.
    cited: [Id; 4],
}

const REQUIRED: usize = 0;
const READ_ONLY: usize = 1;
const ALLOWED: usize = 2;
const REMOVED: usize = 3;

struct Modeller<'m, 'a> {
    rules: &'m RuleSet,
    lowering: Lowering<'m, 'a>,
    patterns: Patterns,
    models: Vec<RuleModel>,
    /// For each rule, when it has a violation, unless its messages decide that.
    violations: Vec<Id>,
    errors: Vec<Id>,
}

impl RuleSet {
    /// The rules in the prover's graph.
    #[doc(hidden)]
    pub fn lower<'a>(&self, logic: &mut Logic<'a>, context: &'a Context) -> Model {
        let lowering = Lowering::new(logic, context, &self.options);
        let (models, violations, errors) = Default::default();
        let mut modeller =
            Modeller { rules: self, lowering, patterns: Patterns::default(), models, violations, errors };
        let [accepted, rejected, has_false_accept, is_set] = [Logic::FALSE; 4];
        let fresh = Status { accepted, rejected, has_false_accept, is_set, cited: [Logic::ABSENT; 4] };
        let mut statuses = vec![fresh; self.targets.len()];
        for (rule, compiled) in self.rules.iter().zip(&self.compiled) {
            if let Some(status) = statuses.get_mut(compiled.target) {
                modeller.add(rule, status);
            }
        }
        modeller.finish(&statuses)
    }
}

impl<'a> Modeller<'_, 'a> {
    fn logic(&mut self) -> &mut Logic<'a> {
        self.lowering.logic
    }

    fn add(&mut self, rule: &Rule, status: &mut Status) {
        let (profile, address) = (rule.tree.profile(), rule.address());
        let (root, _) =
            resolve(rule.tree.root(), profile, &self.rules.options, Some(address), &mut self.patterns);
        let (used, term) = rule.action.use_of(&root, address, profile);
        self.lowering.start(self.models.len(), profile);
        let is_skipped = self.is_skipped(rule, used, status);
        let messages = if profile == Profile::Crmls { self.messages(rule) } else { Vec::new() };
        let mut effects = Effects::default();
        let (outcome, mut violation) = match used {
            Use::Store | Use::Picklist => {
                (self.store(rule, term, is_skipped, status, &mut effects), Logic::FALSE)
            }
            Use::Test | Use::Permit => self.test(rule, term, is_skipped, status),
        };
        if rule.action == Action::Warning && !messages.is_empty() {
            let matches: Vec<Id> = messages.iter().map(|message| message.shows).collect();
            let (runs, any) = (self.logic().is(is_skipped, Kind::False), self.logic().any(&matches));
            violation = self.logic().and(runs, any);
        }
        let action =
            if used == Use::Store { "storing".to_owned() } else { format!("{} {used:?}", rule.action) };
        for (holds, kind) in [(true, Kind::True), (false, Kind::False)] {
            let has_effect = holds || !matches!(rule.action, Action::Reject | Action::Warning);
            let happens = if has_effect { self.logic().is(outcome, kind) } else { Logic::FALSE };
            effects.counted.push((format!("{action} {holds} {}", rule.key()), happens));
        }
        effects.counted.push((format!("violation {action} {}", rule.key()), violation));
        let role = match rule.action {
            _ if matches!(used, Use::Store | Use::Picklist) || term.constant().is_some() => Role::Value,
            Action::Reject | Action::Warning => Role::Guard(true),
            _ => Role::Test,
        };
        self.violations.push(violation);
        self.models.push(RuleModel { outcome, role, effects, messages });
    }

    /// It can fail, on a masked property type.
    fn is_skipped(&mut self, rule: &Rule, used: Use, status: &Status) -> Id {
        let [_, read_only, ..] = status.cited;
        let is_locked = self.logic().is(read_only, Kind::Whole);
        let mut reasons = match rule.action {
            _ if used == Use::Permit => Vec::new(),
            Action::Accept | Action::Reject | Action::Warning => vec![status.accepted, status.rejected],
            Action::Set | Action::SetDefault => vec![status.rejected, is_locked],
            _ => Vec::new(),
        };
        if let Some(update) = rule.update.clone() {
            let (own, wanted) = (self.lowering.variable(&Variable::UpdateAction), Value::text(&update));
            let is_for_it = text_test(&format!("the update action#{update}"), move |own| {
                own.eq_ignore_ascii_case(&update)
            });
            let is_for_it = self.logic().apply(is_for_it.advised(move |_| vec![wanted.clone()]), &[own]);
            reasons.push(self.logic().not(is_for_it));
        }
        if let Some(name) = &rule.property_type {
            let is_for_it = self.is_for_type(rule, name);
            reasons.push(self.logic().not(is_for_it));
        }
        if rule.action == Action::SetDefault && used == Use::Store {
            let (is_new, value) = (self.lowering.is_new(), self.lowering.current(rule.address()));
            let is_unfilled = self.is_unfilled(value);
            let is_open = self.logic().and(is_new, is_unfilled);
            reasons.push(self.logic().not(is_open));
        }
        self.logic().any(&reasons)
    }

    fn is_for_type(&mut self, rule: &Rule, name: &str) -> Id {
        let own = self.lowering.current(Address::standard(PROPERTY_TYPE));
        let is_word = name.starts_with(char::is_alphabetic) && name.parse::<bool>().is_err();
        let is_named = if rule.class_names.is_none() && is_word {
            let (is_text, is_name) =
                (self.logic().is(own, Kinds::TEXT), self.logic().is_value(own, Value::text(name)));
            self.logic().and(is_text, is_name)
        } else {
            let (key, rule, wanted) =
                (format!("a class's names#{name} {:?}", rule.class_names), rule.clone(), Value::text(name));
            let test = Operation::unary(key, move |own| {
                Value::Bool(listing::type_name(raised(own)).is_some_and(|own| rule.is_for_type(&own)))
            });
            self.logic().apply(test.total(Kinds::BOOLEAN).advised(move |_| vec![wanted.clone()]), &[own])
        };
        let is_blank = self.logic().is(own, Kinds::MISSING | Kind::EmptyText | Kind::Blank);
        let is_for_it = self.logic().or(is_blank, is_named);
        self.logic().after(&[own], is_for_it)
    }

    fn is_unfilled(&mut self, value: Id) -> Id {
        let kinds =
            Kinds::MISSING | Kinds::of(&[Kind::EmptyText, Kind::Blank, Kind::EmptyList, Kind::EmptyObject]);
        let is_unfilled = self.logic().is(value, kinds);
        self.logic().after(&[value], is_unfilled)
    }

    /// The outcome of a condition, and when that is a violation at once.
    fn test(&mut self, rule: &Rule, term: &Term<'_>, is_skipped: Id, status: &mut Status) -> (Id, Id) {
        let is_crmls = rule.tree.profile() == Profile::Crmls;
        let mut verdict = self.lowering.test(term);
        let mut is_fault = Logic::TRUE;
        if rule.action == Action::Set {
            is_fault = self.is_changed(rule.address(), status);
            let refused = self.logic().after(&[is_fault], Logic::FALSE);
            verdict = self.logic().choose(verdict, Logic::TRUE, refused);
        }
        let outcome = self.logic().choose(is_skipped, Logic::ABSENT, verdict);
        let [is_true, is_false] = [Kind::True, Kind::False].map(|kind| self.logic().is(outcome, kind));
        let violation = match rule.action {
            Action::Reject | Action::Warning => is_true,
            Action::Accept | Action::Set if is_crmls => self.logic().and(is_false, is_fault),
            _ => Logic::FALSE,
        };
        if rule.action != Action::Warning {
            self.errors.push(violation);
        }
        match rule.action {
            Action::Reject if !is_crmls => status.rejected = self.logic().or(status.rejected, is_true),
            Action::Accept if !is_crmls => {
                let (runs, accepts) = (
                    self.logic().is(is_skipped, Kind::False),
                    self.logic().is(verdict, Kinds::FAILURE | Kind::True),
                );
                let accepts = self.logic().and(runs, accepts);
                status.accepted = self.logic().or(status.accepted, accepts);
                status.has_false_accept = self.logic().or(status.has_false_accept, is_false);
            }
            Action::SetRequired => self.cite(status, REQUIRED, is_true, is_false),
            Action::SetReadOnly => self.cite(status, READ_ONLY, is_true, is_false),
            _ => {}
        }
        (outcome, violation)
    }

    /// Gives this rule the last word on something if `is_true`, and takes it from all if `is_false`.
    fn cite(&mut self, status: &mut Status, about: usize, is_true: Id, is_false: Id) {
        let index = Value::Int(self.models.len() as i64);
        let index = self.logic().constant(index);
        if let Some(cited) = status.cited.get_mut(about) {
            let kept = self.logic().choose(is_false, Logic::ABSENT, *cited);
            *cited = self.logic().choose(is_true, index, kept);
        }
    }

    fn store(
        &mut self,
        rule: &Rule,
        term: &Term<'_>,
        is_skipped: Id,
        status: &mut Status,
        effects: &mut Effects,
    ) -> Id {
        let (address, value) = (rule.address(), self.lowering.value(term));
        let mut value = self.lowering.marked(term, value);
        let stores = self.logic().after(&[value], Logic::TRUE);
        let outcome = self.logic().choose(is_skipped, Logic::ABSENT, stores);
        let is_true = self.logic().is(outcome, Kind::True);
        if matches!(rule.action, Action::Set | Action::SetDefault) {
            self.lowering.store(address, is_true, value);
            status.is_set = self.logic().or(status.is_set, is_true);
        } else {
            let listed = self.lowering.evaluator.operation("a picklist", |semantics, arguments| {
                let values = Distinct::of(arguments.iter().cloned().flat_map(items), semantics, Span::EMPTY)?;
                List::build(values.into_items(), &semantics.budget, Span::EMPTY).map(crate::Value::List)
            });
            value = self.logic().apply(listed.total(Kinds::LIST), &[value]);
            let [mut allowed, mut removed] =
                self.lowering.narrowings.get(&address.into()).copied().unwrap_or([Logic::ABSENT; 2]);
            let (about, list) = if rule.action == Action::SetPicklist {
                (ALLOWED, &mut allowed)
            } else {
                (REMOVED, &mut removed)
            };
            *list = self.logic().choose(is_true, value, *list);
            self.lowering.narrowings.insert(address.into(), [allowed, removed]);
            self.cite(status, about, is_true, Logic::FALSE);
        }
        effects
            .values
            .push((rule.key(), [self.logic().choose(is_true, value, Logic::ABSENT), Logic::ABSENT]));
        outcome
    }

    /// Whether the field was submitted with another value than it had, and than a rule has stored.
    fn is_changed(&mut self, address: Address<'_>, status: &Status) -> Id {
        let submitted = self.lowering.submitted(address);
        let [from_previous, from_current] = [self.lowering.previous(address), self.lowering.current(address)]
            .map(|other| self.lowering.compare(Comparison::Ne, submitted, other));
        let from_stored = self.logic().implies(status.is_set, from_current);
        self.logic().and(from_previous, from_stored)
    }

    /// The rule's messages, which so far show whenever their blocks have their values.
    fn messages(&mut self, rule: &Rule) -> Vec<Message> {
        let Messages { list, blocks } = Messages::of(rule.source(), rule.tree.root());
        let (options, mut tests) = (&self.rules.options, std::collections::HashMap::new());
        let mut has_its_value = |&(name, wanted): &(&str, Option<bool>)| {
            let Some(((&name, block), wanted)) = blocks.get_key_value(name).zip(wanted) else {
                return Logic::FALSE;
            };
            let test = *tests.entry(name).or_insert_with(|| {
                self.lowering.test(
                    &resolve(block, Profile::Crmls, options, Some(rule.address()), &mut self.patterns).0,
                )
            });
            self.lowering.logic.is(test, if wanted { Kind::True } else { Kind::False })
        };
        let conditions: Vec<Vec<Id>> =
            list.iter().map(|message| message.conditions.iter().map(&mut has_its_value).collect()).collect();
        let message = |(message, conditions): (&crate::messages::Message<'_>, Vec<Id>)| Message {
            text: message.text.to_owned(),
            span: message.span,
            shows: self.logic().all(&conditions),
        };
        list.iter().zip(conditions).map(message).collect()
    }
}

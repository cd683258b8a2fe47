//! What a proof shows to be wrong with a rule, in its author's terms.

use serde_json::Value;
use std::collections::{BTreeSet, HashMap};

use serde::{Serialize, Serializer};
use tercet_core::text::quoted;
use tercet_prover::Conflict;
use tercet_rulefile::{
    analysis::RuleSite,
    codes::ProofCode,
    document::FILE,
    logic::{Kind, Kinds, Role, Term},
};

use super::{Proof, Verdict, prove::Inquiry};
use crate::{Diagnostic, Document, Span};

/// More underlines than this explain nothing.
const MOST_LABELS: usize = 12;

/// What is never so.
#[derive(Clone, Copy)]
pub(super) enum Goal {
    Outcome(Kinds),
    /// The message at this index shows.
    Message(usize),
}

/// It serializes as its code.
#[derive(Clone, Debug)]
pub(super) struct Fault {
    /// It has no labels yet.
    error: Diagnostic,
    marks: Vec<Mark>,
}

/// A label in one of a rule's expressions.
#[derive(Clone, Debug)]
struct Mark {
    rule: String,
    expression: String,
    span: Span,
    text: String,
}

impl Serialize for Fault {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.error.code())
    }
}

impl Inquiry<'_, '_> {
    pub(super) fn find_fault(&self, proof: &mut Proof, role: Role, never_runs: bool) {
        let never = match (proof.held == Verdict::Never, proof.not_held == Verdict::Never, role) {
            (.., Role::Deferred) | (false, false, _) | (false, _, Role::Value) | (_, false, Role::Value) => {
                return;
            }
            (true, true, _) => None,
            (never_true, ..) => Some(never_true),
        };
        let kinds = match never {
            None if never_runs => Kinds::BOOLEAN | Kind::Failure,
            None => Kinds::BOOLEAN,
            Some(outcome) => if outcome { Kind::True } else { Kind::False }.into(),
        };
        let conflict = self.prover.conflict(|logic| self.condition(logic, Goal::Outcome(kinds)));
        // A rule that fails on values which the schema allows does not repeat the schema, but contradicts it.
        let fails_on_values = proof
            .unevaluated
            .witness()
            .is_some_and(|witness| !witness.lacks_context && has_value(&witness.record));
        if conflict.needs_schema && !fails_on_values && never.is_some_and(|never| role == Role::Guard(never))
        {
            proof.is_redundant = true;
            return;
        }
        let claim = match (never, role) {
            (None, _) if never_runs => "it never runs".to_owned(),
            (None, _) => "it can be neither true nor false, since it always fails".to_owned(),
            (Some(never), Role::Guard(fault)) if never == fault => {
                format!("it can never be {never}, so it finds no fault with any record")
            }
            (Some(never), Role::Guard(_)) => format!("it can never be {never}, so no record passes it"),
            (Some(never), _) => format!("it can never be {never}"),
        };
        let others = self.others(&conflict);
        let code = match others {
            _ if never_runs => ProofCode::UnreachableRule,
            Some(_) => ProofCode::ShadowedRule,
            None => ProofCode::ConstantRule,
        };
        let message =
            others.map_or_else(|| claim.clone(), |others| format!("{claim}: it is shadowed by {others}"));
        let whole =
            Span::new(0, self.slice.source(self.index, 0).map_or(0, |source| source.trim_end().len()));
        let has_own_term = conflict.terms.iter().any(|term| term.rule == self.index);
        proof.faults.push(self.fault(
            FILE.error(code, message),
            &conflict,
            (!has_own_term).then_some((whole, "this rule")),
        ));
    }

    pub(super) fn lost_message(&self, index: usize, span: Span) -> Fault {
        let conflict = self.prover.conflict(|logic| self.condition(logic, Goal::Message(index)));
        let error = FILE.error(ProofCode::UnreachableMessage, "this message can never show");
        let error = error.with_help(
            "a message shows if the rule has a violation while the blocks have the values that it lists",
        );
        self.fault(error, &conflict, Some((span, "this message")))
    }

    /// The other rules that have a part in a conflict, in words.
    fn others(&self, conflict: &Conflict) -> Option<String> {
        let (ids, indexes): (_, BTreeSet<usize>) =
            (self.slice.rules.ids(), conflict.terms.iter().map(|term| term.rule).collect());
        let others =
            indexes.into_iter().filter(|&index| index != self.index).filter_map(|index| ids.get(index));
        let names: Vec<String> = others.take(MOST_LABELS).map(|id| quoted(id).to_string()).collect();
        (!names.is_empty())
            .then(|| format!("{} {}", if names.len() == 1 { "rule" } else { "rules" }, names.join(" and ")))
    }

    fn fault(&self, error: Diagnostic, conflict: &Conflict, first: Option<(Span, &str)>) -> Fault {
        let ids = self.slice.rules.ids();
        let mark = |term: Term, text: String| {
            let (rule, expression) = (ids.get(term.rule)?, self.slice.source(term.rule, term.expression)?);
            Some(Mark { rule: (*rule).to_owned(), expression: expression.to_owned(), span: term.span, text })
        };
        let mut marks: Vec<Mark> = first
            .and_then(|(span, text)| mark(Term { rule: self.index, expression: 0, span }, text.to_owned()))
            .into_iter()
            .collect();
        let (own, others): (Vec<Term>, Vec<Term>) =
            conflict.terms.iter().partition(|term| term.rule == self.index);
        for (index, &term) in own.iter().take(MOST_LABELS).enumerate() {
            let text = match (index, conflict.terms.len()) {
                (_, 1) => "this decides it",
                (0, _) if own.len() == 1 => "so this is decided",
                (0, _) => "this",
                _ => "with this",
            };
            marks.extend(mark(term, text.to_owned()));
        }
        let earlier = others.into_iter().take(MOST_LABELS);
        marks.extend(earlier.filter_map(|term| {
            mark(term, format!("rule {} has its say first", quoted(ids.get(term.rule)?)))
        }));
        let error = if conflict.needs_schema {
            error.with_help("that is so for the records that fit the schema")
        } else {
            error
        };
        Fault { error: error.with_rule(self.id), marks }
    }
}

fn has_value(json: &Value) -> bool {
    json.as_object().map_or(!json.is_null(), |members| members.values().any(has_value))
}

impl Document<'_> {
    /// An error for each thing that the proofs of this document's rules show to be wrong, which points at the terms at fault.
    pub fn faults(&self, proofs: &[Proof]) -> Vec<Diagnostic> {
        let file = self.locate();
        let mut sites: HashMap<&str, Vec<&RuleSite<'_>>> = HashMap::new();
        for site in &file.rules {
            // A bare expression has no id in its file.
            sites.entry(if site.id.is_empty() { "1" } else { &site.id }).or_default().push(site);
        }
        let place = |mark: &Mark| {
            let mut texts = sites.get(mark.rule.as_str())?.iter().flat_map(|site| &site.expressions);
            let text = texts.find(|text| text.text().trim() == mark.expression.trim())?;
            let shift = text.text().find(&mark.expression)?;
            Some(text.place(Span::new(shift + mark.span.start(), shift + mark.span.end())))
        };
        let placed = |fault: &Fault| {
            let labels = fault.marks.iter().filter_map(|mark| Some((place(mark)?, &mark.text)));
            labels.fold(fault.error.clone(), |error, (span, text)| error.with_label(span, text))
        };
        tercet_rulefile::check::with_source(
            proofs.iter().flat_map(|proof| &proof.faults).map(placed).collect(),
            self.text,
        )
    }
}

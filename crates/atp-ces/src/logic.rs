//! From a resolved tree to the prover's graph.

use tercet_core::Record;
use tercet_rulefile::{
    logic::{self, Id, Kind, Kinds, Logic, Operation, Root, Value},
    uses::PathStep,
};

use crate::{
    ast::Comparison,
    idiom::IDIOM,
    resolve::{Condition, Field, Start, Term, Test},
    semantics::compare,
    vocabulary::{COLLECTION, PARTICIPANT, PARTICIPANT_KEYS, PREFIXES},
};

/// What `of_holder` makes of the place that holds the participants.
pub(crate) fn with_holder<'a>(
    logic: &mut Logic<'a>,
    mut of_holder: impl FnMut(&mut Logic<'a>, Id) -> Id,
) -> Id {
    let booking = logic.root(Root::Record);
    if let Some(place) = logic.declared_place(&[COLLECTION, PARTICIPANT].map(PathStep::key), &IDIOM) {
        let holder = logic.part_at(booking, place.strip_suffix(&[PathStep::Item]).unwrap_or(&place));
        return of_holder(logic, holder);
    }
    // A witness does without what is read last, so it has the plural.
    let [preferred, other] = PARTICIPANT_KEYS;
    let [(_, of_other), (preferred, of_preferred)] = [other, preferred].map(|key| {
        let holder = logic.part_at(booking, &[COLLECTION, key].map(PathStep::key));
        (holder, of_holder(logic, holder))
    });
    let is_missing = logic.is(preferred, Kinds::MISSING);
    logic.choose(is_missing, of_other, of_preferred)
}

/// Whether the condition of the rule at an index holds for some participant.
pub(crate) fn matches(condition: &Condition<'_>, rule: usize, logic: &mut Logic<'_>) -> Id {
    let without = holds(condition, rule, Logic::ABSENT, logic);
    let reads_one = |term: &Term<'_>| {
        term.field.start == Start::Participant
            || matches!(&term.test, Test::Field(_, other) if other.start == Start::Participant)
    };
    if !condition.iter().flatten().any(reads_one) {
        return without;
    }
    with_holder(logic, |logic, holder| {
        let for_none = logic.every(holder, true, |logic, participant| {
            let holds = holds(condition, rule, participant, logic);
            logic.not(holds)
        });
        let (is_list, for_some) = (logic.is(holder, Kind::List), logic.not(for_none));
        let (is_alone, for_the_one) =
            (logic.is(holder, Kinds::OBJECT), holds(condition, rule, holder, logic));
        let otherwise = logic.choose(is_alone, for_the_one, without);
        logic.choose(is_list, for_some, otherwise)
    })
}

/// Whether it holds for one participant.
pub(crate) fn holds(condition: &Condition<'_>, rule: usize, participant: Id, logic: &mut Logic<'_>) -> Id {
    let mut alternatives = Vec::new();
    for terms in condition {
        let mut tests = Vec::new();
        for term in terms {
            let test = comparison(term, participant, logic);
            let test = if term.is_negated { logic.not(test) } else { test };
            tests.push(logic.term(logic::Term { rule, expression: 0, span: term.span }, test));
        }
        alternatives.push(logic.all(&tests));
    }
    logic.any(&alternatives)
}

fn comparison(term: &Term<'_>, participant: Id, logic: &mut Logic<'_>) -> Id {
    let left = read(&term.field, participant, logic);
    let (operator, others): (Comparison, Vec<Id>) = match &term.test {
        Test::Constant(operator, constant) => {
            (operator.value, vec![logic.constant(constant.value.view().into())])
        }
        Test::Field(operator, other) => (operator.value, vec![read(other, participant, logic)]),
        Test::In(items) => {
            (Comparison::Eq, items.iter().map(|item| logic.constant(item.value.view().into())).collect())
        }
    };
    let compare = |right: Id| {
        let relation = Operation::relation(operator.symbol(), move |a, b| {
            Value::Bool(compare(operator, a.view(), b.view()))
        });
        logic.apply(Operation { is_symmetric: !operator.is_ordering(), ..relation }, &[left, right])
    };
    let tests: Vec<Id> = others.into_iter().map(compare).collect();
    logic.any(&tests)
}

fn read(field: &Field<'_>, participant: Id, logic: &mut Logic<'_>) -> Id {
    let start = match field.start {
        Start::Prefix(index) if let Some(prefix) = PREFIXES.get(index) => {
            let booking = logic.root(Root::Record);
            logic.part(booking, &PathStep::key(prefix))
        }
        Start::Participant => participant,
        _ => Logic::ABSENT,
    };
    field.keys.iter().fold(start, |whole, key| logic.part(whole, &PathStep::key(&key.value)))
}

//! The nodes that some conditions depend on, with all that holds of any record.

use std::collections::BTreeSet;

use tercet_rulefile::{
    logic::{Demands, Id, Kind, Kinds, Logic, Node, Place},
    uses::PathStep,
};

use crate::{Prover, schema};

/// A larger number of keys of one object is not counted.
const MOST_COUNTED: usize = 64;

pub(crate) struct Graph<'a> {
    pub(crate) logic: Logic<'a>,
    pub(crate) prover: Prover<'a>,
    /// The nodes that count, each after its inputs.
    pub(crate) live: BTreeSet<Id>,
    /// The conditions that hold of every record.
    pub(crate) facts: Vec<Id>,
}

impl<'a> Graph<'a> {
    pub(crate) fn new<T>(
        prover: Prover<'a>,
        marks_terms: bool,
        lower: impl Fn(&mut Logic<'a>) -> (Vec<Id>, T),
    ) -> (Self, T) {
        let lowered = |demands: Demands| {
            let mut logic = Logic::new(prover.universe, prover.schema, demands);
            logic.terms = marks_terms.then(Vec::new);
            let result = lower(&mut logic);
            (logic, result)
        };
        let first = lowered(Demands::default());
        let (logic, (conditions, rest)) = first.0.demands().map_or(first, lowered);
        let mut graph = Self { logic, prover, live: BTreeSet::new(), facts: Vec::new() };
        graph.reach(conditions);
        schema::assume(&mut graph);
        graph.assume_structure();
        (graph, rest)
    }

    pub(crate) fn assume(&mut self, fact: Id) {
        self.facts.push(fact);
        self.reach(vec![fact]);
    }

    /// The places that count, each after the one around it.
    pub(crate) fn places(&self) -> impl DoubleEndedIterator<Item = &Place> {
        self.logic.places.iter().filter(|place| self.live.contains(&place.read))
    }

    pub(crate) fn children<'p>(&self, place: &'p Place) -> impl Iterator<Item = (&'p PathStep, Id)> {
        place
            .children
            .iter()
            .map(|(step, &child)| (step, child))
            .filter(|(_, child)| self.live.contains(child))
    }

    /// Makes nodes count, with their inputs, the places around them, and the dialect's facts about any of those.
    pub(crate) fn reach(&mut self, mut pending: Vec<Id>) {
        while let Some(id) = pending.pop() {
            if !self.live.insert(id) {
                continue;
            }
            pending.extend(self.logic.inputs(id));
            let parent =
                self.logic.place(id).filter(|place| place.path.len() > 1).and_then(|place| place.parent);
            pending.extend(parent);
            let facts = self.logic.facts.get(&id).into_iter().flatten();
            self.facts.extend(facts.clone());
            pending.extend(facts);
        }
    }

    /// A value has a key only if it is an object, and an item just if it is a list that is long enough.
    fn assume_structure(&mut self) {
        let has_choices = self.logic.universe.kinds.has(Kind::Choices);
        let holders = if has_choices { Kinds::OBJECT } else { Kind::Object.into() };
        let is_measure = |id: &&Id| {
            matches!(self.logic.node(**id), Node::Apply(..)) && self.logic.kinds(**id) == Kind::Whole.into()
        };
        let measured: BTreeSet<Id> =
            self.live.iter().filter(is_measure).flat_map(|&id| self.logic.inputs(id)).copied().collect();
        let families: Vec<(Id, Vec<(PathStep, Id)>)> = self
            .places()
            .map(|place| {
                (place.read, self.children(place).map(|(step, child)| (step.clone(), child)).collect())
            })
            .collect();
        for (whole, children) in families {
            let (logic, mut keys, mut facts) = (&mut self.logic, Vec::new(), Vec::new());
            for (step, child) in children {
                let is_present = logic.is(child, Kinds::VALUES.without(Kind::Absent.into()));
                let PathStep::Index(index) = step else {
                    let is_holder = logic.is(whole, holders);
                    facts.push(logic.implies(is_present, is_holder));
                    keys.push(is_present);
                    continue;
                };
                let (is_list, is_long) = (logic.is(whole, Kinds::FILLED_LIST), logic.is_longer(whole, index));
                let has_it = logic.and(is_list, is_long);
                let lacks_it = logic.not(has_it);
                facts.push(logic.choose(is_present, has_it, lacks_it));
            }
            if measured.contains(&whole) && !has_choices && keys.len() <= MOST_COUNTED {
                for (fewer, has_more) in logic.at_least(&keys).into_iter().enumerate().skip(1) {
                    let is_long = logic.is_longer(whole, fewer);
                    facts.push(logic.implies(has_more, is_long));
                }
            }
            facts.into_iter().for_each(|fact| self.assume(fact));
        }
    }
}

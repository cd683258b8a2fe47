//! The variables of a proof.

use std::{
    cmp::Ordering,
    collections::{BTreeMap, HashMap},
};

use batsat::Lit;
use tercet_core::Record;
use tercet_rulefile::logic::{Kind, Kinds, Universe, Value};

use super::order::{Axis, Line, Order};
use crate::{circuit::Circuit, encode::Subject};

pub(super) struct Variables<'a> {
    pub(super) universe: &'a Universe<'a>,
    /// For each, the kinds that it can be of, each with the condition that it is.
    kinds: Vec<Vec<(Kind, Lit)>>,
    /// For those that are measured, the variable that is their size.
    pub(super) sizes: BTreeMap<usize, usize>,
    pub(super) lines: BTreeMap<Axis, Line>,
    /// The constants whose place is not known, and which so are variables.
    unplaced: HashMap<Value, usize>,
}

impl<'a> Variables<'a> {
    pub(super) fn new(universe: &'a Universe<'a>) -> Self {
        Self {
            universe,
            kinds: Vec::new(),
            sizes: BTreeMap::new(),
            lines: BTreeMap::new(),
            unplaced: HashMap::new(),
        }
    }

    pub(super) fn add(&mut self, circuit: &mut Circuit, kinds: Kinds) -> usize {
        self.kinds.push(kinds.iter().zip(circuit.choice(kinds.iter().count()).options).collect());
        self.kinds.len() - 1
    }

    pub(super) fn kinds(&self, circuit: &Circuit, subject: &Subject) -> Vec<(Kind, Lit)> {
        match subject {
            Subject::Constant(value) => vec![(self.universe.kind(value), circuit.truth)],
            Subject::Variable(variable) => self.kinds.get(*variable).cloned().unwrap_or_default(),
            Subject::Unexplored => Vec::new(),
        }
    }

    pub(super) fn is(&self, circuit: &mut Circuit, variable: usize, kinds: Kinds) -> Lit {
        let own = self.kinds.get(variable).map_or(&[][..], Vec::as_slice);
        if own.iter().all(|(kind, _)| kinds.has(*kind)) {
            return circuit.truth;
        }
        circuit.any(own.iter().filter(|(kind, _)| kinds.has(*kind)).map(|(_, is)| *is))
    }

    /// The variable that is the size of another.
    pub(super) fn size(&mut self, circuit: &mut Circuit, variable: usize) -> usize {
        if let Some(&size) = self.sizes.get(&variable) {
            return size;
        }
        let size = self.add(circuit, Kind::Whole.into());
        self.sizes.insert(variable, size);
        let empty = Kinds::of(&[Kind::EmptyText, Kind::EmptyList, Kind::EmptyObject]);
        let (is_empty, zero) = (self.is(circuit, variable, empty), self.size_against(circuit, variable, 0));
        circuit.clause([!zero.is_less]);
        circuit.given(&[is_empty], zero.is_at_most);
        circuit.given(&[zero.is_at_most], is_empty);
        for (kind, shortest) in [(Kind::DateText, "2024-01-01"), (Kind::ClockText, "12:00:00")] {
            let is_kind = self.is(circuit, variable, kind.into());
            if is_kind != !circuit.truth {
                let order = self.size_against(circuit, variable, shortest.len());
                circuit.given(&[is_kind], !order.is_less);
            }
        }
        size
    }

    pub(super) fn size_against(&mut self, circuit: &mut Circuit, variable: usize, size: usize) -> Order {
        let own = Subject::Variable(self.size(circuit, variable));
        self.order(circuit, Axis::Number, &own, &Subject::Constant(Value::Int(size as i64)))
    }

    /// The order of a time of day that has an offset depends on the day, and a bigint can be too large to place.
    fn is_placed(&self, value: &Value) -> bool {
        match self.universe.kind(value) {
            Kind::Clock | Kind::ClockText => {
                !value.view().as_str().is_some_and(|time| time.contains(['Z', '+', '-']))
            }
            kind => Axis::shared(kind, kind).all(|axis| axis.point(value, self.universe).is_some()),
        }
    }

    /// The same subject, or a variable for a constant that has no place.
    pub(super) fn placed(&mut self, circuit: &mut Circuit, subject: &Subject) -> Subject {
        let Subject::Constant(value) = subject else { return subject.clone() };
        if self.is_placed(value) {
            return subject.clone();
        }
        let variable = self
            .unplaced
            .get(value)
            .copied()
            .unwrap_or_else(|| self.add(circuit, self.universe.kind(value).into()));
        Subject::Variable(*self.unplaced.entry(value.clone()).or_insert(variable))
    }

    /// The order of two subjects that are not both constants.
    pub(super) fn order(&mut self, circuit: &mut Circuit, axis: Axis, a: &Subject, b: &Subject) -> Order {
        let (line, mut variables) = (if axis == Axis::Size { Axis::Number } else { axis }, [None, None]);
        for (variable, side) in variables.iter_mut().zip([a, b]) {
            if let &Subject::Variable(own) = side {
                *variable = Some(if axis == Axis::Size { self.size(circuit, own) } else { own });
            }
        }
        match (variables, b) {
            ([Some(a), Some(b)], _) => self.lines.entry(line).or_default().between(circuit, a, b),
            ([None, Some(_)], _) => self.order(circuit, axis, b, a).reversed(),
            ([Some(a), None], Subject::Constant(value))
                if let Some(point) = axis.point(value, self.universe) =>
            {
                let size = self
                    .universe
                    .size(value)
                    .filter(|_| axis == Axis::Size)
                    .map(|size| Value::Int(size as i64));
                self.lines.entry(line).or_default().against(circuit, a, point, size.as_ref().unwrap_or(value))
            }
            _ => Order::new(circuit),
        }
    }

    /// What holds if a subject is this value. For a text or a value that is alone of its kind, it holds only then.
    pub(super) fn may_be(&mut self, circuit: &mut Circuit, subject: &Subject, value: &Value) -> Lit {
        let &Subject::Variable(variable) = subject else {
            return circuit.constant(matches!(subject, Subject::Constant(own) if own == value));
        };
        let (kind, constant) = (self.universe.kind(value), Subject::Constant(value.clone()));
        let mut conditions = vec![self.is(circuit, variable, kind.into())];
        let is_placed = self.is_placed(value);
        for axis in Axis::shared(kind, kind).filter(|&axis| is_placed || axis == Axis::Text) {
            if conditions.first() != Some(&!circuit.truth) && kind != Kind::EmptyText {
                conditions.extend(self.order(circuit, axis, subject, &constant).is(Ordering::Equal));
            }
        }
        circuit.all(conditions)
    }

    /// The texts that a variable is compared with.
    pub(super) fn texts_of(&self, variable: usize) -> impl Iterator<Item = Value> {
        let ladder = self.lines.get(&Axis::Text).and_then(|line| line.ladders.get(&variable));
        ladder.into_iter().flat_map(|ladder| ladder.values()).map(|(text, _)| text.clone())
    }
}

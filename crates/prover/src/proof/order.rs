//! Orders: of variables against constants, and against each other.

use std::{
    cmp::Ordering,
    collections::{BTreeMap, BTreeSet},
};

use batsat::Lit;
use tercet_rulefile::logic::{Kind, Kinds, Universe, Value};

use crate::{circuit::Circuit, sets::Sets};

/// What two values can be ordered by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Axis {
    Text,
    Date,
    Clock,
    /// That of containers. It lies on the line of numbers.
    Size,
    Number,
}

/// A place on an axis.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Point {
    /// The nearest float, as bits that sort as it does, and then the whole part.
    Number(i64, i128),
    Text(Vec<u32>),
    Time(i128),
}

impl Axis {
    pub(super) fn shared(a: Kind, b: Kind) -> impl Iterator<Item = Self> {
        let containers = Kinds::of(&[Kind::List, Kind::Choices, Kind::Object]);
        let members = [
            (Self::Text, Kinds::TEXT),
            (Self::Date, Kinds::DATED),
            (Self::Clock, Kinds::of(&[Kind::ClockText, Kind::Clock])),
            (Self::Size, containers.within(a.into())),
            (Self::Number, Kinds::NUMBER | Kind::BigInt),
        ];
        members.into_iter().filter(move |(_, kinds)| kinds.has(a) && kinds.has(b)).map(|(axis, _)| axis)
    }

    pub(super) fn point(self, value: &Value, universe: &Universe<'_>) -> Option<Point> {
        let (float, whole) = match (self, value) {
            (Self::Text, _) => return Some(Point::Text(universe.units(value.as_str()?))),
            (Self::Date | Self::Clock, _) => return Some(Point::Time(universe.time(value)?.1)),
            (Self::Size, _) => {
                return Self::Number.point(&Value::Int(universe.size(value)? as i64), universe);
            }
            (_, Value::Int(int)) => (*int as f64, i128::from(*int)),
            (_, Value::BigInt(digits)) => digits
                .parse()
                .ok()
                .filter(|big: &i128| big.unsigned_abs() < 1 << 120)
                .map(|big| (big as f64, big))?,
            _ => (value.as_float()?, value.as_float()? as i128),
        };
        let magnitude = float.abs().to_bits() as i64;
        Some(Point::Number(if float < 0.0 { -magnitude } else { magnitude }, whole))
    }
}

/// How one thing stands to another.
#[derive(Clone, Copy)]
pub(super) struct Order {
    pub(super) is_less: Lit,
    pub(super) is_at_most: Lit,
}

impl Order {
    pub(super) fn new(circuit: &mut Circuit) -> Self {
        let order = Self { is_less: circuit.input(), is_at_most: circuit.input() };
        circuit.given(&[order.is_less], order.is_at_most);
        order
    }

    pub(super) fn reversed(self) -> Self {
        Self { is_less: !self.is_at_most, is_at_most: !self.is_less }
    }

    /// It is this ordering just if both hold.
    pub(super) fn is(self, ordering: Ordering) -> [Lit; 2] {
        match ordering {
            Ordering::Less => [self.is_less; 2],
            Ordering::Equal => [!self.is_less, self.is_at_most],
            Ordering::Greater => [!self.is_at_most; 2],
        }
    }
}

/// The constants that a variable is ordered against.
pub(super) type Ladder = BTreeMap<Point, (Value, Order)>;

#[derive(Default)]
pub(super) struct Line {
    pub(super) ladders: BTreeMap<usize, Ladder>,
    /// The smaller index comes first.
    pub(super) pairs: BTreeMap<(usize, usize), Order>,
}

impl Line {
    pub(super) fn against(
        &mut self,
        circuit: &mut Circuit,
        variable: usize,
        point: Point,
        value: &Value,
    ) -> Order {
        self.ladders
            .entry(variable)
            .or_default()
            .entry(point)
            .or_insert_with(|| (value.clone(), Order::new(circuit)))
            .1
    }

    pub(super) fn between(&mut self, circuit: &mut Circuit, a: usize, b: usize) -> Order {
        for variable in [a, b] {
            self.ladders.entry(variable).or_default();
        }
        let order = *self.pairs.entry((a.min(b), a.max(b))).or_insert_with(|| Order::new(circuit));
        if a < b { order } else { order.reversed() }
    }

    /// The variables that are ordered against each other, directly or not, and all their constants.
    pub(super) fn families(&self) -> Vec<(Vec<usize>, BTreeMap<Point, Value>)> {
        let (mut sets, mut families) =
            (Sets::default(), BTreeMap::<usize, (Vec<usize>, BTreeMap<Point, Value>)>::new());
        self.pairs.keys().for_each(|&(a, b)| sets.join(a, b));
        for (&variable, ladder) in &self.ladders {
            let (members, constants) = families.entry(sets.first(variable)).or_default();
            members.push(variable);
            constants.extend(ladder.iter().map(|(point, (value, _))| (point.clone(), value.clone())));
        }
        families.into_values().collect()
    }

    /// Makes all its orders agree with one order of everything. Nothing is added to it afterwards.
    pub(super) fn close(&mut self, circuit: &mut Circuit) {
        for (members, constants) in self.families() {
            for &member in members.iter().take_while(|_| members.len() > 1) {
                for (point, value) in constants.iter() {
                    self.against(circuit, member, point.clone(), value);
                }
                if circuit.is_spent() {
                    return;
                }
            }
        }
        for ladder in self.ladders.values() {
            for ((_, lower), (_, higher)) in ladder.values().zip(ladder.values().skip(1)) {
                circuit.given(&[lower.is_at_most], higher.is_less);
            }
        }
        for ((a, b), &order) in &self.pairs {
            let [of_a, of_b] =
                [a, b].map(|variable| self.ladders.get(variable).into_iter().flat_map(Ladder::values));
            for ((_, of_a), (_, of_b)) in of_a.zip(of_b) {
                forbid_cycles(circuit, [order, *of_b, of_a.reversed()]);
            }
            if circuit.is_spent() {
                return;
            }
        }
        self.triangulate(circuit);
    }

    /// Takes out the variables one by one, and orders the neighbours of each against each other. Then every cycle is made of triangles.
    fn triangulate(&mut self, circuit: &mut Circuit) {
        let mut neighbours: BTreeMap<usize, BTreeSet<usize>> = BTreeMap::new();
        for &(a, b) in self.pairs.keys() {
            neighbours.entry(a).or_default().insert(b);
            neighbours.entry(b).or_default().insert(a);
        }
        let mut by_degree: Vec<(usize, usize)> =
            neighbours.iter().map(|(&variable, own)| (own.len(), variable)).collect();
        by_degree.sort_unstable();
        for (_, variable) in by_degree {
            let own = neighbours.remove(&variable).unwrap_or_default();
            for &a in own.iter() {
                let of_a = neighbours.entry(a).or_default();
                of_a.extend(&own);
                of_a.retain(|&other| other != a && other != variable);
                for &b in own.range(a + 1..) {
                    let sides = [(variable, a), (a, b), (b, variable)]
                        .map(|(from, to)| self.between(circuit, from, to));
                    forbid_cycles(circuit, sides);
                }
                if circuit.is_spent() {
                    return;
                }
            }
        }
    }
}

/// The orders are those of the sides of a triangle, going round it.
fn forbid_cycles(circuit: &mut Circuit, [a, b, c]: [Order; 3]) {
    for [a, b, c] in [[a, b, c], [a, b, c].map(Order::reversed)] {
        for [strict, second, third] in [[a, b, c], [b, c, a], [c, a, b]] {
            circuit.clause([!strict.is_less, !second.is_at_most, !third.is_at_most]);
        }
    }
}

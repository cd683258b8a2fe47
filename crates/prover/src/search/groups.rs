//! The nodes that are compared with each other, and the types that they are expected to have.

use std::collections::{BTreeMap, HashMap};

use tercet_core::Record;
use tercet_rulefile::{
    logic::{Depends, Id, Kind, Kinds, Node, Operation, Place, Root, Value},
    types::Type,
    uses::PathStep,
};

use super::candidates::samples;
use crate::{graph::Graph, sets::Sets};

pub(crate) struct Groups {
    /// For each node that is no constant, the first of its group.
    firsts: HashMap<Id, usize>,
    groups: BTreeMap<usize, Group>,
    /// What each place is expected to hold by itself.
    own_types: HashMap<Id, Type>,
}

#[derive(Clone, Default)]
pub(super) struct Group {
    /// How many of its values can differ from each other.
    pub(super) members: usize,
    pub(super) constants: Vec<Value>,
    pub(super) is_ordered: bool,
    pub(super) expected: Type,
    /// The types of those constants that rules have written.
    met: Option<Type>,
}

impl Group {
    /// What contradicts earlier evidence is passed over.
    fn narrow(&mut self, types: Type) {
        self.expected = either(self.expected & types, self.expected);
    }

    /// The types that are still open, the likeliest first.
    fn families(&self) -> Vec<Type> {
        let special = if self.expected.meets(Type::WORDS) { Type::NOTHING } else { Type::ANY };
        let first = if self.is_ordered || self.expected.present() != Type::ANY.present() {
            Type::NOTHING
        } else {
            Type::TEXT
        };
        let list = if self.is_ordered { Type::NOTHING } else { Type::LIST };
        let all = [
            first,
            Type::DIGITS & special,
            Type::NUMBER,
            Type::DATED & special,
            list,
            Type::TEXT,
            Type::BOOLEAN,
            Type::LIST,
            Type::OBJECT,
        ];
        let mut open: Vec<Type> = Vec::new();
        for family in all.map(|family| family & self.expected) {
            if !open.iter().fold(Type::NOTHING, |all, earlier| all | *earlier).covers(family) {
                open.push(family);
            }
        }
        open
    }
}

fn either(types: Type, otherwise: Type) -> Type {
    if types.present() == Type::NOTHING { otherwise } else { types }
}

/// The types of JSON that compare with values of these kinds.
fn peers(kinds: Kinds) -> Type {
    let peers = [
        (Kinds::BOOLEAN, Type::BOOLEAN),
        (Kinds::NUMBER, Type::NUMBER),
        (Kind::BigInt.into(), Type::INT | Type::DIGITS),
        (Kind::Words.into(), Type::TEXT),
        (Kinds::DATED, Type::DATE | Type::TIME),
        (Kinds::of(&[Kind::ClockText, Kind::Clock]), Type::TIME),
        (Kinds::LIST, Type::LIST),
        (Kinds::OBJECT, Type::OBJECT),
    ];
    peers.into_iter().filter(|(own, _)| own.meets(kinds)).fold(Type::NOTHING, |all, (_, types)| all | types)
}

impl Groups {
    pub(crate) fn new(graph: &Graph<'_>) -> Self {
        let (logic, mut sets) = (&graph.logic, Sets::default());
        for &id in &graph.live {
            let members = peers_in(graph, id).into_iter().filter(|&member| logic.value(member).is_none());
            members.reduce(|first, other| {
                sets.join(first.0, other.0);
                first
            });
        }
        let firsts = graph
            .live
            .iter()
            .filter(|&&id| logic.value(id).is_none())
            .map(|&id| (id, sets.first(id.0)))
            .collect();
        let mut groups = Self { firsts, groups: BTreeMap::new(), own_types: HashMap::new() };
        graph.live.iter().for_each(|&id| groups.note(graph, id));
        for group in groups.groups.values_mut() {
            group.expected = group.met.map_or(group.expected, |met| either(met & group.expected, met));
        }
        let sums: Vec<_> = graph
            .live
            .iter()
            .filter_map(|&id| operation(graph, id).filter(|(own, _)| own.is_arithmetic).map(|sum| (id, sum)))
            .collect();
        sums.iter()
            .for_each(|&(id, (operation, arguments))| groups.settle(graph, id, operation, arguments, false));
        sums.iter()
            .rev()
            .for_each(|&(id, (operation, arguments))| groups.settle(graph, id, operation, arguments, true));
        for group in groups.groups.values_mut().filter(|group| group.met.is_none()) {
            group.expected = group.families().first().copied().unwrap_or_default();
        }
        groups
    }

    pub(super) fn index(&self, id: Id) -> Option<usize> {
        self.firsts.get(&id).copied()
    }

    pub(super) fn of(&self, id: Id) -> Option<&Group> {
        self.groups.get(&self.index(id)?)
    }

    fn of_mut(&mut self, id: Id) -> Option<&mut Group> {
        let index = self.index(id)?;
        Some(self.groups.entry(index).or_default())
    }

    pub(super) fn expected(&self, id: Id) -> Type {
        let (own, shared) = (
            self.own_types.get(&id).copied().unwrap_or_default(),
            self.of(id).map_or(Type::ANY, |group| group.expected),
        );
        either(own & shared, own | shared)
    }

    /// Those that a node has in a record whose fields are absent, null or of their expected types.
    pub(crate) fn usual_kinds(&self, graph: &Graph<'_>, id: Id) -> Kinds {
        let declared = graph
            .logic
            .place(id)
            .and_then(|place| schema_type(graph, place))
            .filter(|types| types.present() != Type::ANY.present());
        let (universe, expected) =
            (graph.logic.universe, self.expected(id) | declared.unwrap_or(Type::NOTHING));
        let is_clock = |value: &Value| matches!(universe.kind(value), Kind::Clock | Kind::ClockText);
        let times = if self.of(id).is_some_and(|group| group.constants.iter().any(is_clock)) {
            Kind::ClockText
        } else {
            Kind::DateText
        };
        let texts = match expected & Type::TEXT {
            Type::NOTHING => Kinds::NONE,
            texts if Type::DATED.covers(texts) && universe.timeline.is_some() => times.into(),
            _ => Kinds::of(&[Kind::EmptyText, Kind::Blank, Kind::Words, times]),
        };
        let objects = if expected.meets(Type::OBJECT) { Kinds::OBJECT } else { Kinds::NONE };
        Kinds::of_json(expected).without(Kinds::TEXT) | texts | objects | Kinds::MISSING
    }

    fn note(&mut self, graph: &Graph<'_>, id: Id) {
        let (logic, applied) = (&graph.logic, operation(graph, id));
        let types = logic.place(id).map_or_else(|| peers(logic.kinds(id)), |place| own_type(graph, place));
        self.own_types.extend(logic.place(id).map(|_| (id, types)));
        if let Some(group) = self.of_mut(id) {
            group.members += usize::from(!matches!(logic.node(id), Node::If(_)));
            group.narrow(types);
        }
        for (index, &argument) in applied.iter().flat_map(|(_, arguments)| arguments.iter().enumerate()) {
            if let Some(((operation, _), group)) = applied.zip(self.of_mut(argument)) {
                group.narrow(operation.expects(index));
            }
        }
        let members = peers_in(graph, id);
        let Some(group) = members
            .iter()
            .find(|&&member| logic.value(member).is_none())
            .and_then(|&member| self.of_mut(member))
        else {
            return;
        };
        group.is_ordered |= applied.is_some_and(|(operation, _)| !operation.is_symmetric);
        for constant in members.iter().filter_map(|&member| logic.value(member)) {
            group.constants.push(constant.clone());
            let (types, is_written) = (
                peers(logic.universe.kind(constant).into()),
                applied.is_none_or(|(operation, _)| !operation.is_neutral),
            );
            if is_written && types != Type::NOTHING {
                group.met = Some(group.met.map_or(types, |met| met | types));
            }
        }
    }

    /// Finds by trial whether a sum is one of numbers or of dates. Unless it may `guess`, the arguments must tell.
    fn settle(
        &mut self,
        graph: &Graph<'_>,
        id: Id,
        operation: &Operation<'_>,
        arguments: &[Id],
        guess: bool,
    ) {
        let options = |id: Id| -> Vec<(Type, Value)> {
            let families = self.of(id).map(Group::families).unwrap_or_default().into_iter();
            let sampled =
                families.filter_map(|family| Some((family, samples(family, 1).into_iter().next()?)));
            graph
                .logic
                .value(id)
                .map(|constant| (Type::ANY, constant.clone()))
                .into_iter()
                .chain(sampled)
                .collect()
        };
        let &[left, right] = arguments else { return };
        let (lefts, rights, wanted) =
            (options(left), options(right), self.of(id).map_or(Type::ANY, |group| group.expected));
        let pairs = lefts.iter().flat_map(|left| rights.iter().map(move |right| (left, right)));
        let mut tried = pairs.map(|(a, b)| {
            [a.0, b.0, peers(graph.logic.universe.kind(&(operation.code)(&[&a.1, &b.1])).into())]
        });
        let found = tried
            .find(|[.., gives]| gives.meets(wanted))
            .filter(|_| guess || lefts.len() * rights.len() == 1);
        for (id, types) in [left, right, id].into_iter().zip(found.into_iter().flatten()) {
            if let Some(group) = self.of_mut(id) {
                group.narrow(types);
            }
        }
    }
}

pub(super) fn operation<'g, 'a>(graph: &'g Graph<'a>, id: Id) -> Option<(&'g Operation<'a>, &'g [Id])> {
    let Node::Apply(index, arguments) = graph.logic.node(id) else { return None };
    Some((graph.logic.operations.get(*index)?, arguments))
}

/// The nodes that a node puts into one group.
fn peers_in(graph: &Graph<'_>, id: Id) -> Vec<Id> {
    match (graph.logic.node(id), operation(graph, id)) {
        (&Node::If([_, then, otherwise]), _) => vec![id, then, otherwise],
        (_, Some((operation, arguments))) if operation.depends == Depends::OnOrder => arguments.to_vec(),
        _ => Vec::new(),
    }
}

/// Its path in the record or in the previous one, for any item of each array.
fn general_path(graph: &Graph<'_>, place: &Place) -> Vec<PathStep> {
    let previous = graph.logic.previous.and_then(|previous| graph.logic.place(previous));
    let path = previous
        .and_then(|previous| place.path.strip_prefix(previous.path.as_slice()))
        .unwrap_or(&place.path);
    path.iter().map(|step| if step.as_key().is_some() { step.clone() } else { PathStep::Item }).collect()
}

fn schema_type(graph: &Graph<'_>, place: &Place) -> Option<Type> {
    let schema = graph.prover.schema.filter(|_| place.root == Root::Record)?;
    Some(schema.at_place(&general_path(graph, place))?.types())
}

/// What the schema, the context, the other rules and its own parts say of a place.
fn own_type(graph: &Graph<'_>, place: &Place) -> Type {
    let general = general_path(graph, place);
    let taken_as = graph.prover.watches.iter().map(|watch| watch.taken_as(&general));
    let of_record =
        schema_type(graph, place).into_iter().chain(taken_as.filter(|_| place.root == Root::Record));
    let steps: Vec<&PathStep> = graph.children(place).map(|(step, _)| step).collect();
    let [has_items, has_keys] =
        [false, true].map(|is_key| steps.iter().any(|step| step.as_key().is_some() == is_key));
    let by_parts = [(has_items, Type::LIST), (has_keys || general.is_empty(), Type::OBJECT)]
        .into_iter()
        .filter_map(|(has, types)| has.then_some(types));
    // A witness needs a container for the parts, even where another rule takes the field for something else.
    let declared = [place.declared].into_iter().chain(of_record);
    let types = declared.chain(by_parts).fold(Type::ANY, |known, types| either(known & types, known));
    if has_keys && !types.meets(Type::LIST) { types | Type::OBJECT } else { types }
}

/// Whether a value is of these types, as a record holds it.
pub(super) fn is_of(value: &Value, types: Type) -> bool {
    Type::of(value.view()).meets(types)
}

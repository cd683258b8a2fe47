//! A schema as a condition on the fields that rules read.
//!
//! It takes types, values, bounds, lengths and required keys. What it leaves out allows more records, and so proves less.

use std::collections::{BTreeSet, HashMap};

use tercet_core::{Fields, Record};
use tercet_rulefile::{
    logic::{Demands, Id, Kind, Kinds, Logic, Operation, Root, Value},
    schema::{Bounds, Node, NodeId, Schema},
    types::Type,
    uses::PathStep,
};

use crate::{Prover, graph::Graph};

/// References may go round or fan out. Past these, a schema is taken to say nothing.
const DEEPEST: usize = 48;
const MOST_VISITS: usize = 50_000;

/// The places that no rule names, but that a witness needs to fit: how many, and how deep in a record.
const MOST_ADDED: usize = 256;
const DEEPEST_ADDED: usize = 5;

/// From here on, dialects differ on what number a field holds.
const LARGEST_EXACT: f64 = 9e15;

pub(crate) fn assume(graph: &mut Graph<'_>) {
    let prover = graph.prover;
    let Some(schema) = of_records(prover) else { return };
    let record = graph.logic.root(Root::Record);
    let previous = graph.logic.previous.filter(|previous| graph.live.contains(previous));
    let mut fitting = Fitting::new(&mut graph.logic, schema, prover, graph.live.clone());
    // A branch can add places that earlier ones have something to say about.
    fitting.fits(0, record, true);
    (fitting.known, fitting.visits) = (HashMap::new(), 0);
    let mut facts = vec![fitting.fits(0, record, true)];
    if let Some(previous) = previous {
        let (is_object, fits) = (fitting.logic.is(previous, Kinds::OBJECT), fitting.fits(0, previous, false));
        facts.push(fitting.logic.implies(is_object, fits));
    }
    facts.into_iter().for_each(|fact| graph.assume(fact));
}

/// Whether all parts of a record fit, with those that no condition reads. Required keys are not looked at.
pub(crate) fn allows(graph: &Graph<'_>, record: &Value) -> bool {
    let (prover, Some(schema)) = (graph.prover, of_records(graph.prover)) else { return true };
    let apart = graph.logic.previous.iter().chain(&graph.logic.undescribed);
    let apart: Vec<&str> = apart.filter_map(|&id| graph.logic.place(id)?.path.first()?.as_key()).collect();
    let keys = record.member_keys().into_iter().filter(|key| !apart.contains(key));
    let mut logic = Logic::new(prover.universe, None, Demands::default());
    let record =
        logic.constant(Value::object(keys.filter_map(|key| Some((key, record.member(key)?.clone())))));
    Fitting::new(&mut logic, schema, prover, BTreeSet::new()).fits(0, record, false) != Logic::FALSE
}

/// One that describes something other than an object, such as a whole feed, says nothing of a record.
fn of_records(prover: Prover<'_>) -> Option<&Schema> {
    prover.schema.filter(|schema| schema.at_place(&[]).is_some_and(|root| root.types().meets(Type::OBJECT)))
}

struct Fitting<'f, 'a> {
    logic: &'f mut Logic<'a>,
    schema: &'f Schema,
    prover: Prover<'f>,
    live: BTreeSet<Id>,
    added: usize,
    known: HashMap<(NodeId, Id), Id>,
    depth: usize,
    visits: usize,
}

impl<'f, 'a> Fitting<'f, 'a> {
    fn new(logic: &'f mut Logic<'a>, schema: &'f Schema, prover: Prover<'f>, live: BTreeSet<Id>) -> Self {
        Self { logic, schema, prover, live, added: 0, known: HashMap::new(), depth: 0, visits: 0 }
    }

    /// Whether a value that is present fits a node.
    fn fits(&mut self, id: NodeId, value: Id, needs_keys: bool) -> Id {
        self.visits += 1;
        let is_within = self.depth < DEEPEST && self.visits < MOST_VISITS;
        let Some(node) = self.schema.nodes.get(id).filter(|_| is_within) else { return Logic::TRUE };
        if let Some(&known) = self.known.get(&(id, value)) {
            return known;
        }
        self.known.insert((id, value), Logic::TRUE);
        self.depth += 1;
        let mut tests = vec![self.has_type(node, value), self.is_listed(node, value)];
        tests.extend(self.is_bounded(node.bounds, value));
        if needs_keys {
            tests.extend(node.required.iter().filter_map(|key| self.has_required(value, key)));
        }
        for (step, part) in self.parts(node, value) {
            let is_absent = self.logic.is(part, Kind::Absent);
            for inner in self.inner_nodes(node, value, &step) {
                let fits = self.fits(inner, part, needs_keys);
                tests.push(self.logic.or(is_absent, fits));
            }
        }
        tests.extend(node.all.iter().map(|&part| self.fits(part, value, needs_keys)));
        for choice in node.choices.iter().filter(|choice| !choice.is_empty()) {
            let each: Vec<Id> = choice.iter().map(|&branch| self.fits(branch, value, needs_keys)).collect();
            tests.push(self.logic.any(&each));
        }
        self.depth -= 1;
        let fits = self.logic.all(&tests);
        self.known.insert((id, value), fits);
        fits
    }

    /// What a listing service allows in any field, though its metadata does not say so.
    fn unfilled(&self) -> Kinds {
        if self.schema.is_exact {
            Kinds::NONE
        } else {
            Kinds::of(&[Kind::Null, Kind::EmptyText, Kind::Blank])
        }
    }

    fn has_type(&mut self, node: &Node, value: Id) -> Id {
        self.logic.is(value, Kinds::of_json(node.types) | Kind::Absent | self.unfilled())
    }

    fn is_listed(&mut self, node: &Node, value: Id) -> Id {
        let is_exact =
            |listed: &serde_json::Value| listed.as_f64().is_none_or(|number| number.abs() < LARGEST_EXACT);
        let Some(values) =
            node.values.as_ref().filter(|values| !self.schema.joins_words && values.iter().all(is_exact))
        else {
            return Logic::TRUE;
        };
        let several = if self.schema.is_exact { Kinds::NONE } else { Kinds::LIST | Kinds::OBJECT };
        let mut tests =
            vec![self.logic.is(value, self.unfilled() | several | Kinds::of_json(node.types & Type::NULL))];
        tests.extend(
            values.iter().chain(&node.aliases).map(|listed| self.logic.is_value(value, listed.view().into())),
        );
        self.logic.any(&tests)
    }

    fn is_bounded(&mut self, bounds: Bounds, value: Id) -> Vec<Id> {
        let is_utf16 = self.logic.universe.is_utf16;
        // A character is one or two units.
        let [fewest, most] = bounds.characters;
        let units = [fewest, most.map(|most| if is_utf16 { 2.0 * most } else { most })];
        let mut tests = Vec::new();
        let limits = [
            (Kinds::NUMBER, bounds.inclusive, false),
            (Kinds::NUMBER, bounds.exclusive, true),
            (Kinds::TEXT, units, false),
            (Kinds::LIST, bounds.items, false),
        ];
        for (kinds, pair, is_strict) in limits {
            for (is_upper, bound) in [false, true].into_iter().zip(pair) {
                let Some(bound) = bound.filter(|bound| bound.abs() < LARGEST_EXACT) else { continue };
                let own = if kinds == Kinds::NUMBER { value } else { self.logic.size(value) };
                let bound = self.logic.constant(Value::float(bound));
                let [low, high] = if is_upper { [own, bound] } else { [bound, own] };
                let is_outside = self.logic.less(high, low);
                let is_inside =
                    if is_strict { self.logic.less(low, high) } else { self.logic.not(is_outside) };
                let applies = self.logic.is(value, kinds);
                tests.push(self.logic.implies(applies, is_inside));
            }
        }
        if is_utf16 && bounds.characters != [None; 2] {
            let range = fewest.unwrap_or(0.0)..=most.unwrap_or(f64::INFINITY);
            let has_length = Operation::unary(format!("#characters {range:?}"), move |value| {
                Value::Bool(value.as_str().is_none_or(|text| range.contains(&(text.chars().count() as f64))))
            });
            tests.push(
                self.logic
                    .apply(Operation { is_neutral: true, ..has_length.total(Kinds::BOOLEAN) }, &[value]),
            );
        }
        tests
    }

    /// That an object has a key, if some rule reads it.
    fn has_required(&mut self, object: Id, key: &str) -> Option<Id> {
        let (place, step) = (self.logic.place(object)?, PathStep::key(key));
        let path = [&place.path, std::slice::from_ref(&step)].concat();
        let is_read = self.prover.watches.iter().any(|watch| watch.reads(&path));
        let is_in_whole = path.len() <= DEEPEST_ADDED && is_read_whole(self.prover.fields, &place.path);
        let part = match place.children.get(&step).filter(|part| self.live.contains(part)) {
            Some(&part) => part,
            None => self.add(object, &step, is_read || is_in_whole)?,
        };
        let (is_object, is_absent) =
            (self.logic.is(object, Kinds::OBJECT), self.logic.is(part, Kind::Absent));
        let is_missing = self.logic.and(is_object, is_absent);
        Some(self.logic.not(is_missing))
    }

    fn add(&mut self, whole: Id, step: &PathStep, is_wanted: bool) -> Option<Id> {
        let part = (is_wanted && self.added < MOST_ADDED).then(|| self.logic.child(whole, step))?;
        self.added += usize::from(self.live.insert(part));
        Some(part)
    }

    /// Those that are read; or all, of a constant.
    fn parts(&mut self, node: &Node, value: Id) -> Vec<(PathStep, Id)> {
        if let Some(whole) = self.logic.value(value) {
            let keys = whole.member_keys().into_iter().map(PathStep::key);
            let steps: Vec<PathStep> = keys.chain((0..whole.elements().len()).map(PathStep::Index)).collect();
            return steps.into_iter().map(|step| (step.clone(), self.logic.child(value, &step))).collect();
        }
        let is_shallow =
            self.logic.place(value).is_some_and(|place| (1..DEEPEST_ADDED).contains(&place.path.len()));
        self.add(value, &PathStep::Index(0), node.items.is_some() && is_shallow);
        let is_apart =
            |part: &Id| self.logic.previous == Some(*part) || self.logic.undescribed.contains(part);
        let children = self.logic.place(value).into_iter().flat_map(|place| &place.children);
        children
            .filter(|(_, part)| self.live.contains(part) && !is_apart(part))
            .map(|(step, part)| (step.clone(), *part))
            .collect()
    }

    fn inner_nodes(&self, node: &Node, whole: Id, step: &PathStep) -> Vec<NodeId> {
        let PathStep::Key(key) = step else {
            let is_shuffled =
                self.logic.place(whole).is_some_and(|place| self.logic.is_shuffled(&place.path));
            return match step {
                PathStep::Index(index) if node.first_items.is_empty() || !is_shuffled => {
                    node.first_items.get(*index).copied().or(node.items).into_iter().collect()
                }
                _ => Vec::new(),
            };
        };
        let matches: Vec<(Option<bool>, NodeId)> =
            node.patterns.iter().map(|(pattern, id)| ((pattern.0)(key), *id)).collect();
        let mut own: Vec<NodeId> = node.properties.get(key).copied().into_iter().collect();
        own.extend(matches.iter().filter(|(matches, _)| *matches == Some(true)).map(|(_, id)| id));
        if own.is_empty() && matches.iter().all(|(matches, _)| matches.is_some()) {
            // A key that the schema forbids is for `check` to report.
            own.extend(
                node.others.filter(|&id| {
                    self.schema.nodes.get(id).is_some_and(|others| others.types != Type::NOTHING)
                }),
            );
        }
        own
    }
}

fn is_read_whole(fields: &Fields, path: &[PathStep]) -> bool {
    let mut keys = path.iter().filter_map(PathStep::as_key);
    let found = keys.try_fold(fields, |fields, key| match fields.is_whole() {
        true => Some(fields),
        false => fields.keys().find(|(own, _)| *own == key).map(|(_, below)| below),
    });
    found.is_some_and(Fields::is_whole)
}

//! Finding the way through a JSON Schema, across references and alternatives.

use std::{
    collections::{BTreeSet, HashMap, HashSet},
    sync::Mutex,
};

use regex_automata::meta::Regex;
use serde_json::Value;
use tercet_rulefile::uses::PathStep;

use super::JsonSchema;

/// A chain of references may be as long as the file. Beyond this depth a schema is taken to say nothing.
const DEEPEST: usize = 64;

/// The subschemas that a value may match.
#[derive(Clone)]
pub struct Shape<'s> {
    schema: &'s JsonSchema,
    alternatives: Vec<&'s Value>,
}

/// Where a step leads.
pub(super) enum Lookup<'s> {
    Found(Shape<'s>),
    /// The schema describes this place, and has no such step.
    Missing,
    /// The schema does not say.
    Open,
}

/// An answer that can be put together from those of subschemas.
trait Answer: Sized {
    /// What a schema says that constrains nothing.
    const ANYTHING: Self;
    /// For a value that must match both.
    fn and(self, other: Self) -> Self;
    /// For a value that must match one.
    fn or(self, other: Self) -> Self;
}

/// The subschemas of a key or of the items.
enum Children<'s> {
    Some(Vec<&'s Value>),
    None,
    Open,
}

impl Answer for Children<'_> {
    const ANYTHING: Self = Self::Open;

    fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Open, other) | (other, Self::Open) => other,
            (a, b) => a.or(b),
        }
    }

    fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::Some(a), Self::Some(b)) => Self::Some([a, b].concat()),
            (found @ Self::Some(_), _) | (_, found @ Self::Some(_)) => found,
            (Self::None, Self::None) => Self::None,
            _ => Self::Open,
        }
    }
}

/// The only values allowed, if there is such a list.
impl Answer for Option<Vec<&Value>> {
    const ANYTHING: Self = None;

    fn and(self, other: Self) -> Self {
        match (self, other) {
            (Some(a), Some(b)) => Some(a.into_iter().filter(|value| b.contains(value)).collect()),
            (a, b) => Option::or(a, b),
        }
    }

    fn or(self, other: Self) -> Self {
        Some([self?, other?].concat())
    }
}

/// The keys that are named anywhere.
impl Answer for BTreeSet<&str> {
    const ANYTHING: Self = Self::new();

    fn and(mut self, other: Self) -> Self {
        self.extend(other);
        self
    }

    fn or(self, other: Self) -> Self {
        self.and(other)
    }
}

/// One question to a schema.
struct Walk<'s, F> {
    root: &'s Value,
    own: F,
    /// The references that are being followed, so that a cycle ends.
    following: HashSet<&'s str>,
    /// References that fan out again and again would take exponential time.
    visits_left: usize,
}

impl<'s, A: Answer, F: Fn(&'s Value) -> A> Walk<'s, F> {
    fn any(&mut self, alternatives: impl Iterator<Item = &'s Value>, depth: usize) -> A {
        alternatives.map(|node| self.node(node, depth)).reduce(A::or).unwrap_or(A::ANYTHING)
    }

    fn node(&mut self, node: &'s Value, depth: usize) -> A {
        if depth > DEEPEST || self.visits_left == 0 {
            return A::ANYTHING;
        }
        self.visits_left -= 1;
        let list = |key: &str| node.get(key).and_then(Value::as_array).into_iter().flatten();
        let mut answer =
            (self.own)(node).and(self.any(list("anyOf"), depth + 1)).and(self.any(list("oneOf"), depth + 1));
        for part in list("allOf") {
            answer = answer.and(self.node(part, depth + 1));
        }
        if let Some(pointer) =
            node.get("$ref").and_then(Value::as_str).and_then(|reference| reference.strip_prefix('#'))
            && let Some(target) = self.root.pointer(&pointer.replace("%20", " ").replace("%24", "$"))
            && self.following.insert(pointer)
        {
            answer = answer.and(self.node(target, depth + 1));
            self.following.remove(pointer);
        }
        answer
    }
}

impl<'s> Shape<'s> {
    pub(super) fn root(schema: &'s JsonSchema) -> Self {
        Self { schema, alternatives: vec![&schema.root] }
    }

    fn ask<A: Answer>(&self, own: impl Fn(&'s Value) -> A) -> A {
        Walk { root: &self.schema.root, own, following: HashSet::new(), visits_left: self.schema.most_visits }
            .any(self.alternatives.iter().copied(), 0)
    }

    pub(super) fn step(&self, step: &PathStep) -> Lookup<'s> {
        let children = match step {
            PathStep::Key(key) => self.ask(|node| property(node, key, &self.schema.patterns)),
            PathStep::Item => self.ask(items),
        };
        match children {
            Children::Some(mut alternatives) => {
                let mut seen = HashSet::new();
                alternatives.retain(|node| seen.insert(std::ptr::from_ref(*node)));
                Lookup::Found(Self { schema: self.schema, alternatives })
            }
            Children::None => Lookup::Missing,
            Children::Open => Lookup::Open,
        }
    }

    /// The keys that an object here may have.
    pub fn names(&self) -> BTreeSet<&'s str> {
        self.ask(|node| {
            node.get("properties")
                .and_then(Value::as_object)
                .into_iter()
                .flat_map(|properties| properties.keys())
                .map(String::as_str)
                .collect()
        })
    }

    /// The only values allowed here, if the schema lists them.
    pub fn values(&self) -> Option<Vec<&'s Value>> {
        let values: Option<Vec<&Value>> = self.ask(|node| {
            let listed = node.get("enum").and_then(Value::as_array).map(|values| values.iter().collect());
            let only_null = || (node.get("type")? == "null").then(|| vec![&Value::Null]);
            Option::or(listed, node.get("const").map(|only| vec![only])).or_else(only_null)
        });
        values.filter(|values| values.iter().any(|value| !value.is_null()))
    }
}

/// Whether the node's `type` rules this one out.
fn excludes(node: &Value, wanted: &str) -> bool {
    match node.get("type") {
        Some(Value::Array(names)) => names.iter().all(|name| name != wanted),
        Some(name) => name != wanted,
        None => false,
    }
}

/// An object that lists its properties is taken to list them all, unless it says what else it takes.
fn property<'s>(node: &'s Value, key: &str, patterns: &Patterns) -> Children<'s> {
    let patterned = node.get("patternProperties").and_then(Value::as_object).into_iter().flatten();
    let matching =
        || patterned.clone().find(|(pattern, _)| patterns.matches(pattern, key)).map(|(_, schema)| schema);
    let listed = node.get("properties");
    match listed
        .and_then(|properties| properties.get(key))
        .or_else(matching)
        .or(node.get("additionalProperties"))
    {
        Some(Value::Bool(false)) => Children::None,
        Some(schema) => Children::Some(vec![schema]),
        None if listed.is_some() || excludes(node, "object") => Children::None,
        None => Children::Open,
    }
}

fn items(node: &Value) -> Children<'_> {
    let written = ["prefixItems", "items"].into_iter().filter_map(|key| node.get(key));
    let schemas: Vec<&Value> = written
        .flat_map(|items| items.as_array().map_or(std::slice::from_ref(items), Vec::as_slice))
        .collect();
    match schemas.is_empty() {
        false => Children::Some(schemas),
        true if excludes(node, "array") => Children::None,
        true => Children::Open,
    }
}

/// The `patternProperties` that have been needed so far, compiled.
#[derive(Debug, Default)]
pub(super) struct Patterns(Mutex<HashMap<String, Option<Regex>>>);

impl Patterns {
    /// A pattern that does not compile here is taken to match, so that it causes no warning.
    fn matches(&self, pattern: &str, key: &str) -> bool {
        let Ok(mut compiled) = self.0.lock() else { return true };
        compiled
            .entry(pattern.to_owned())
            .or_insert_with(|| Regex::new(pattern).ok())
            .as_ref()
            .is_none_or(|regex| regex.is_match(key))
    }
}

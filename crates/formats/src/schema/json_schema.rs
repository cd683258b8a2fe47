//! JSON Schema, from draft 7 to 2020-12.

use std::{
    collections::HashMap,
    sync::{Arc, OnceLock, atomic::AtomicUsize},
};

use referencing::{Draft, Registry, Resolver};
use regex_automata::meta::Regex;
use serde_json::Value;
use tercet_core::Record;
use tercet_rulefile::{
    schema::{Bounds, Node, NodeId, Pattern, Schema},
    types::Type,
};

use super::neighbours::{BASE, Neighbours, Retriever};

/// Whether a document is meant as a JSON Schema.
pub fn is_json_schema(root: &Value) -> bool {
    const TELLING: &str = "$schema $id $ref $defs definitions type properties patternProperties \
                           additionalProperties required allOf anyOf oneOf if";
    let is_annotation = |key: &String| matches!(key.as_str(), "title" | "description" | "$comment");
    match root {
        Value::Object(keys) => {
            TELLING.split(' ').any(|key| keys.contains_key(key)) || keys.keys().all(is_annotation)
        }
        other => other.is_boolean(),
    }
}

/// The schema of `record`, which is `document` or a part of it. What cannot be followed allows anything.
pub fn from_json_schema(document: &Value, record: &Value, neighbours: Option<Neighbours>) -> Schema {
    let draft = match Draft::Draft202012.detect(document) {
        Draft::Unknown => Draft::Draft202012,
        known => known,
    };
    let id = document.get("$id").and_then(Value::as_str);
    let bases = [BASE].into_iter().chain(id).map(str::to_owned).collect();
    let retriever = Retriever { bases, neighbours, asked: AtomicUsize::new(0) };
    let builder = Registry::new().draft(draft).retriever(retriever);
    let registry =
        builder.add(BASE, draft.create_resource_ref(document)).and_then(|builder| builder.prepare()).ok();
    let resolver = registry.as_ref().zip(referencing::uri::from_str(BASE).ok());
    let resolver = resolver.map(|(registry, base)| registry.resolver(base));

    let mut compiler = Compiler {
        document,
        draft,
        schema: Schema { is_exact: true, ..Schema::new(Node::default()) },
        ids: HashMap::new(),
        pending: Vec::new(),
    };
    compiler.ids.insert(record, 0);
    let resolver = compiler.within(record, resolver.as_ref());
    compiler.pending.push((0, record, resolver));
    while let Some((id, json, resolver)) = compiler.pending.pop() {
        let node = compiler.node(json, resolver.as_ref());
        if let Some(place) = compiler.schema.nodes.get_mut(id) {
            *place = node;
        }
    }
    compiler.schema
}

struct Compiler<'d> {
    document: &'d Value,
    draft: Draft,
    schema: Schema,
    ids: HashMap<*const Value, NodeId>,
    /// The subschemas that have an id and no node yet, each with what resolves its references.
    pending: Vec<(NodeId, &'d Value, Option<Resolver<'d>>)>,
}

impl<'d> Compiler<'d> {
    fn id(&mut self, json: &'d Value, resolver: Option<Resolver<'d>>) -> NodeId {
        *self.ids.entry(json).or_insert_with(|| {
            let id = self.schema.add(Node::default());
            self.pending.push((id, json, resolver));
            id
        })
    }

    /// A subschema's `$id` changes what references in it mean.
    fn within(&self, json: &'d Value, outer: Option<&Resolver<'d>>) -> Option<Resolver<'d>> {
        outer?.in_subresource(self.draft.create_resource_ref(json)).ok()
    }

    fn child(&mut self, json: &'d Value, resolver: Option<&Resolver<'d>>) -> NodeId {
        self.id(json, self.within(json, resolver))
    }

    fn reference(&mut self, reference: &str, resolver: Option<&Resolver<'d>>) -> Option<NodeId> {
        if let Some(found) = resolver.and_then(|resolver| resolver.lookup(reference).ok()) {
            let (json, resolver, _) = found.into_inner();
            return Some(self.id(json, Some(resolver)));
        }
        // People write pointers that are no valid addresses, with blanks for instance.
        let json = self.document.pointer(reference.strip_prefix('#')?)?;
        Some(self.id(json, resolver.cloned()))
    }

    fn node(&mut self, json: &'d Value, resolver: Option<&Resolver<'d>>) -> Node {
        if *json == false {
            return Node::of(Type::NOTHING);
        }
        let is_overridden = json.get("$ref").is_some() && self.draft <= Draft::Draft7;
        let mut node = if is_overridden { Node::default() } else { own_limits(json) };
        node.description = json.get("description").and_then(Value::as_str).map(str::to_owned);
        self.object(&mut node, json, resolver);

        let list = |key: &str| json.get(key).and_then(Value::as_array).into_iter().flatten();
        let mut all = |key: &str| list(key).map(|part| self.child(part, resolver)).collect::<Vec<_>>();
        node.first_items = [all("prefixItems"), all("items")].concat();
        node.all = all("allOf");
        node.choices = [all("anyOf"), all("oneOf")].into_iter().filter(|choice| !choice.is_empty()).collect();
        let rest = json
            .get("items")
            .and_then(|items| if items.is_array() { json.get("additionalItems") } else { Some(items) });
        node.items = rest.map(|items| self.child(items, resolver));

        for key in ["$ref", "$dynamicRef", "$recursiveRef"] {
            let Some(reference) = json.get(key).and_then(Value::as_str) else { continue };
            let target = self.reference(reference, resolver);
            // What cannot be followed may declare any field.
            node.all.push(target.unwrap_or_else(|| self.open()));
        }
        node
    }

    /// A node that declares every key.
    fn open(&mut self) -> NodeId {
        let anything = self.schema.add(Node::default());
        self.schema.add(Node { others: Some(anything), ..Node::default() })
    }

    fn object(&mut self, node: &mut Node, json: &'d Value, resolver: Option<&Resolver<'d>>) {
        let members = |key: &str| json.get(key).and_then(Value::as_object).into_iter().flatten();
        node.is_listed = json.get("properties").is_some();
        for (name, property) in members("properties") {
            node.properties.insert(name.clone(), self.child(property, resolver));
        }
        for (source, property) in members("patternProperties") {
            node.patterns.push((pattern(source.clone()), self.child(property, resolver)));
        }
        node.others = json.get("additionalProperties").map(|others| self.child(others, resolver));
        match json.get("unevaluatedProperties") {
            Some(Value::Bool(false)) => node.is_listed = true,
            Some(_) => node.conditional.push(self.open()),
            None => {}
        }
        let dependent =
            ["dependentSchemas", "dependentRequired", "dependencies"].into_iter().flat_map(members);
        for (name, consequence) in dependent {
            let required = names(Some(consequence)).chain([name.clone()]).collect();
            let all =
                consequence.is_object().then(|| self.child(consequence, resolver)).into_iter().collect();
            node.conditional.push(self.schema.add(Node { required, all, ..Node::default() }));
        }
        for branch in ["if", "then", "else"].into_iter().filter_map(|key| json.get(key)) {
            node.conditional.push(self.child(branch, resolver));
        }
    }
}

fn names(list: Option<&Value>) -> impl Iterator<Item = String> {
    list.and_then(Value::as_array).into_iter().flatten().filter_map(Value::as_str).map(str::to_owned)
}

/// What a subschema says of the value itself.
fn own_limits(json: &Value) -> Node {
    let values =
        json.get("const").map(|only| vec![only.clone()]).or_else(|| json.get("enum")?.as_array().cloned());
    let family = |value: &Value| Type::family_of(value.view()).families();
    let of_values = values.as_ref().and_then(|values| values.iter().map(family).reduce(Type::or));
    let named = |name: &Value| match (name.as_str(), json.get("format").and_then(Value::as_str)) {
        (Some("null"), _) => Type::NULL,
        (Some("boolean"), _) => Type::BOOLEAN,
        (Some("integer"), _) => Type::INT,
        (Some("number"), _) => Type::NUMBER,
        (Some("string"), Some("date")) => Type::DATE,
        (Some("string"), Some("date-time")) => Type::TIME,
        (Some("string"), _) => Type::TEXT,
        (Some("array"), _) => Type::LIST,
        (Some("object"), _) => Type::OBJECT,
        _ => Type::ANY,
    };
    let types = match json.get("type") {
        Some(Value::Array(names)) => names.iter().map(named).reduce(Type::or).unwrap_or_default(),
        name => name.map(named).unwrap_or_default(),
    };
    // OpenAPI 3.0 has this in place of the type `null`.
    let nullable = if json.get("nullable") == Some(&Value::Bool(true)) { Type::NULL } else { Type::NOTHING };
    let pair = |keys: [&str; 2]| keys.map(|key| json.get(key).and_then(Value::as_f64));
    Node {
        types: types & of_values.unwrap_or_default() | nullable,
        values,
        required: names(json.get("required")).collect(),
        bounds: Bounds {
            inclusive: pair(["minimum", "maximum"]),
            exclusive: pair(["exclusiveMinimum", "exclusiveMaximum"]),
            characters: pair(["minLength", "maxLength"]),
            items: pair(["minItems", "maxItems"]),
        },
        ..Node::default()
    }
}

/// A pattern is compiled when a key first needs it.
fn pattern(source: String) -> Pattern {
    let compiled = OnceLock::new();
    Pattern(Arc::new(move |key| {
        compiled.get_or_init(|| Regex::new(&source).ok()).as_ref().map(|regex| regex.is_match(key))
    }))
}

//! RESO's metadata, which is OData's: as EDMX, as a report in JSON, and as OpenAPI.

use std::collections::{HashMap, HashSet};

use serde_json::Value;
use tercet_core::Diagnostic;
use tercet_rulefile::{
    document::{Data, Element},
    schema::{Node, NodeId, Schema},
    types::Type,
};

use super::unknown_resource;

const STANDARD_NAME: &str = "StandardName";
const DESCRIPTION: &str = "Description";

struct Field<'m> {
    name: &'m str,
    /// A type of OData's, or the full name of a lookup or of another resource.
    type_name: &'m str,
    is_collection: bool,
    /// Whether it is a multi-select that OData writes as one text with commas.
    is_flags: bool,
    description: Option<&'m str>,
}

/// The name and any standard name of each member, by the full name of its lookup.
type Lookups<'m> = HashMap<String, Vec<(&'m str, Option<&'m str>)>>;

pub(super) fn edmx(root: &Element<'_>, resource: &str) -> Result<Schema, Diagnostic> {
    fn annotation<'e>(element: &'e Element<'_>, term: &str) -> Option<&'e str> {
        let is_it = |child: &&Element<'_>| {
            child.attribute("Term").is_some_and(|own| own.rsplit('.').next() == Some(term))
        };
        element.children.iter().find(is_it)?.attribute("String")
    }
    let (mut lookups, mut flags) = (Lookups::new(), HashSet::new());
    for namespace in root.all("Schema") {
        for lookup in namespace.children.iter().filter(|child| child.name == "EnumType") {
            let members = lookup
                .all("Member")
                .into_iter()
                .filter_map(|member| Some((member.attribute("Name")?, annotation(member, STANDARD_NAME))));
            let [prefix, name] =
                [namespace.attribute("Namespace"), lookup.attribute("Name")].map(Option::unwrap_or_default);
            lookups.insert(format!("{prefix}.{name}"), members.collect());
            flags.extend((lookup.attribute("IsFlags") == Some("true")).then(|| format!("{prefix}.{name}")));
        }
    }
    let entities = root.all("EntityType");
    let named = |name: &str| {
        entities
            .iter()
            .find(|entity| entity.attribute("Name").is_some_and(|own| own.eq_ignore_ascii_case(name)))
    };
    let own = named(resource).ok_or_else(|| {
        unknown_resource(resource, entities.iter().filter_map(|entity| entity.attribute("Name")))
    })?;
    let bases =
        std::iter::successors(Some(own), |entity| named(entity.attribute("BaseType")?.rsplit('.').next()?))
            .take(16);
    let fields = bases.flat_map(|entity| &entity.children).filter_map(|property| {
        let written = property.attribute("Type")?;
        let item = written.strip_prefix("Collection(").and_then(|rest| rest.strip_suffix(')'));
        let (name, description) = (property.attribute("Name")?, annotation(property, DESCRIPTION));
        let (type_name, is_flags) = (item.unwrap_or(written), flags.contains(written));
        Some(Field { name, type_name, is_collection: item.is_some(), is_flags, description })
    });
    Ok(schema(fields, &lookups))
}

pub(super) fn report(root: &Data<'_>, resource: &str) -> Result<Schema, Diagnostic> {
    fn text<'d>(data: &'d Data<'_>, key: &str) -> Option<&'d str> {
        data.get(key)?.as_str()
    }
    fn annotation<'d>(data: &'d Data<'_>, term: &str) -> Option<&'d str> {
        let is_it = |annotation: &&Data<'_>| {
            text(annotation, "term").is_some_and(|own| own.rsplit('.').next() == Some(term))
        };
        text(data.get("annotations")?.items()?.iter().find(is_it)?, "value")
    }
    let list = |key: &str| root.get(key).and_then(Data::items).unwrap_or_default();
    let mut lookups = Lookups::new();
    for member in list("lookups") {
        if let Some((lookup, name)) = text(member, "lookupName").zip(text(member, "lookupValue")) {
            lookups.entry(lookup.to_owned()).or_default().push((name, annotation(member, STANDARD_NAME)));
        }
    }
    let own = list("fields")
        .iter()
        .filter(|field| text(field, "resourceName").is_some_and(|own| own.eq_ignore_ascii_case(resource)));
    if own.clone().next().is_none() {
        return Err(unknown_resource(
            resource,
            list("fields").iter().filter_map(|field| text(field, "resourceName")),
        ));
    }
    let fields = own.filter_map(|field| {
        let is_collection = field.get("isCollection").and_then(Data::word) == Some("true");
        let (name, type_name) = text(field, "fieldName").zip(text(field, "type"))?;
        Some(Field {
            name,
            type_name,
            is_collection,
            is_flags: false,
            description: annotation(field, DESCRIPTION),
        })
    });
    Ok(schema(fields, &lookups))
}

fn schema<'m>(fields: impl Iterator<Item = Field<'m>>, lookups: &Lookups<'_>) -> Schema {
    let mut schema = Schema { name: "the metadata", ..Schema::new(Node::default()) };
    let mut values: HashMap<&str, NodeId> = HashMap::new();
    for field in fields {
        let value =
            *values.entry(field.type_name).or_insert_with(|| schema.add(value(field.type_name, lookups)));
        let node = match field.is_collection {
            true => Node { items: Some(value), ..Node::of(Type::LIST | Type::NULL) },
            false if field.is_flags => {
                Node { items: Some(value), ..Node::of(Type::LIST | Type::TEXT | Type::NULL) }
            }
            false => Node { all: vec![value], ..Node::default() },
        };
        schema.add_field(field.name, Node { description: field.description.map(str::to_owned), ..node });
    }
    schema
}

fn value(type_name: &str, lookups: &Lookups<'_>) -> Node {
    if let Some(members) = lookups.get(type_name) {
        let values = Some(members.iter().map(|&(name, _)| name.into()).collect())
            .filter(|values: &Vec<Value>| !is_open(values));
        let aliases = members
            .iter()
            .filter_map(|&(name, other)| other.filter(|&other| other != name))
            .map(Value::from)
            .collect();
        return Node { values, aliases, ..Node::of(Type::TEXT | Type::NULL) };
    }
    let types = match type_name.strip_prefix("Edm.").unwrap_or_default() {
        "Boolean" => Type::BOOLEAN,
        "Byte" | "SByte" | "Int16" | "Int32" | "Int64" => Type::INT,
        "Decimal" | "Double" | "Single" => Type::NUMBER,
        "Date" => Type::DATE,
        "DateTimeOffset" | "DateTime" => Type::TIME,
        "String" | "Guid" | "TimeOfDay" | "Duration" => Type::TEXT,
        _ => Type::ANY,
    };
    Node::of(types | Type::NULL)
}

/// RESO gives a lookup that each service fills for itself one member, as a sample.
fn is_open(values: &[Value]) -> bool {
    match values {
        [only] => only.as_str().is_some_and(|name| name.starts_with("Sample")),
        _ => values.is_empty(),
    }
}

/// Makes what OData's OpenAPI says mean what its EDMX does.
///
/// It lets any large number come as a string, has samples in open lookups, and lacks the standard names of members.
pub fn mend_open_api(schema: &mut Schema) {
    let types: Vec<Type> = schema.nodes.iter().map(|node| node.types).collect();
    for node in &mut schema.nodes {
        node.values.take_if(|values| is_open(values));
        if let [choice] = node.choices.as_mut_slice()
            && let [number, text] = *choice.as_slice()
            && types.get(number).is_some_and(|types| types.is_only(Type::NUMBER))
            && types.get(text).is_some_and(|types| types.is_only(Type::TEXT))
        {
            choice.pop();
        }
    }
    (schema.name, schema.joins_words, schema.is_exact) = ("the metadata", true, false);
}

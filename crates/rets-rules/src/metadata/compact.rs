//! RETS metadata in the COMPACT format: tables whose rows are text between tabs.

use std::collections::{BTreeMap, HashMap};

use serde_json::Value;
use tercet_core::Diagnostic;
use tercet_rulefile::{
    document::{Element, Text},
    schema::{Node, NodeId, Schema},
    types::Type,
};

use super::unknown_resource;

pub(super) const FIELDS: &str = "METADATA-TABLE";

/// A row of a table.
pub(crate) struct Row<'e, 't> {
    pub(crate) table: &'e Element<'t>,
    pub(crate) data: &'e Element<'t>,
    /// Those that are not empty, by the name of their column.
    cells: HashMap<&'e str, Text<'t>>,
}

impl<'e, 't> Row<'e, 't> {
    pub(crate) fn cell(&self, column: &str) -> Option<&Text<'t>> {
        self.cells.get(column)
    }

    pub(crate) fn text(&self, column: &str) -> &str {
        self.cell(column).map_or("", |cell| cell.text().trim())
    }

    /// An attribute of its table.
    pub(crate) fn of(&self, attribute: &str) -> &'e str {
        self.table.attribute(attribute).unwrap_or_default()
    }
}

/// The rows of all tables of a kind, in the order of the file.
pub(crate) fn rows<'e, 't>(root: &'e Element<'t>, kind: &str) -> Vec<Row<'e, 't>> {
    let declared = root
        .all("DELIMITER")
        .first()
        .and_then(|element| u8::from_str_radix(element.attribute("value")?, 16).ok());
    let delimiter = char::from(declared.filter(u8::is_ascii).unwrap_or(b'\t'));
    let mut rows = Vec::new();
    for table in root.all(kind) {
        let header = table.children.iter().find(|child| child.name == "COLUMNS");
        let columns: Vec<&str> = header
            .into_iter()
            .flat_map(|header| header.text.text().split(delimiter))
            .map(str::trim)
            .collect();
        for data in table.children.iter().filter(|child| child.name == "DATA") {
            let (mut start, mut cells) = (0, HashMap::new());
            for (column, cell) in columns.iter().zip(data.text.text().split(delimiter)) {
                cells.extend(
                    (!cell.trim().is_empty()).then(|| (*column, data.text.part(start..start + cell.len()))),
                );
                start += cell.len() + 1;
            }
            rows.push(Row { table, data, cells });
        }
    }
    rows
}

/// A field goes by its system name and by its standard name, and may be whatever it is in any class.
pub(super) fn schema(root: &Element<'_>, resource: &str) -> Result<Schema, Diagnostic> {
    let (fields, members) = (rows(root, FIELDS), rows(root, "METADATA-LOOKUP_TYPE"));
    let is_own = |row: &&Row<'_, '_>| row.of("Resource").eq_ignore_ascii_case(resource);
    let mut lookups: HashMap<&str, Vec<&Row<'_, '_>>> = HashMap::new();
    members
        .iter()
        .filter(is_own)
        .for_each(|member| lookups.entry(member.of("Lookup")).or_default().push(member));

    let mut schema = Schema { name: "the metadata", has_picklists: true, ..Schema::new(Node::default()) };
    let (mut values, mut named): (HashMap<_, NodeId>, BTreeMap<&str, Node>) = Default::default();
    for field in fields.iter().filter(is_own) {
        let (data_type, interpretation) = (field.text("DataType"), field.text("Interpretation"));
        let lookup = if interpretation.starts_with("Lookup") { field.text("LookupName") } else { "" };
        let value = *values.entry((data_type, interpretation, lookup)).or_insert_with(|| {
            let single = schema.add(value(data_type, lookups.get(lookup).map_or(&[][..], Vec::as_slice)));
            match interpretation {
                "Lookup" => single,
                // Several values come as a list, as text with commas, or as the bits of a number.
                _ if interpretation.starts_with("Lookup") => {
                    schema.add(Node { items: Some(single), ..Node::default() })
                }
                _ => single,
            }
        });
        for name in
            [field.text("SystemName"), field.text("StandardName")].into_iter().filter(|name| !name.is_empty())
        {
            let node =
                named.entry(name).or_insert_with(|| Node { choices: vec![Vec::new()], ..Node::default() });
            node.choices
                .iter_mut()
                .filter(|choice| !choice.contains(&value))
                .for_each(|choice| choice.push(value));
            node.description = field.cell("LongName").map(|name| name.text().to_owned());
        }
    }
    if named.is_empty() {
        return Err(unknown_resource(resource, fields.iter().map(|field| field.of("Resource"))));
    }
    named.into_iter().for_each(|(name, node)| schema.add_field(name, node));
    Ok(schema)
}

fn value(data_type: &str, members: &[&Row<'_, '_>]) -> Node {
    let types = match data_type {
        "Tiny" | "Small" | "Int" | "Long" => Type::INT,
        "Decimal" => Type::NUMBER,
        "Date" => Type::DATE,
        "DateTime" => Type::TIME,
        "Character" | "Time" => Type::TEXT,
        // A boolean may come as one, or as `1` and `0`.
        _ => Type::ANY,
    };
    let typed = |text: &str| {
        text.parse()
            .ok()
            .filter(|number: &Value| number.is_number() && types.is_only(Type::NUMBER))
            .unwrap_or_else(|| text.into())
    };
    let values =
        (!members.is_empty()).then(|| members.iter().map(|member| typed(member.text("Value"))).collect());
    let long_names = members
        .iter()
        .filter(|member| types == Type::TEXT && member.text("LongValue") != member.text("Value"));
    Node {
        values,
        aliases: long_names.map(|member| member.text("LongValue").into()).collect(),
        ..Node::of(types | Type::NULL)
    }
}

//! Picklists and types from a Spark standard-fields response.

use tercet_core::{Diagnostic, Limits};
use tercet_rulefile::{
    codes::invalid_context,
    document::{Data, DataFile},
    schema::{Lookup, Node, Schema},
    types::Type,
    uses::PathStep,
};

use super::{
    Context, as_declared,
    picklist::{Choice, Picklist},
};
use crate::vocabulary::RETS;

/// One field of a standard-fields response.
struct StandardField {
    name: String,
    declared: Option<&'static str>,
    choices: Option<Vec<Choice>>,
    may_be_many: bool,
}

impl Context {
    /// Adds the picklists and types of a Spark standard-fields response. Those already here stay.
    pub fn with_metadata(mut self, text: &str) -> Result<Self, Diagnostic> {
        let file = DataFile::from_valid_json(text, &Limits::default())?;
        let fields = fields(&file.root);
        if fields.is_empty() {
            let error = invalid_context(RETS, "this is not a Spark standard-fields response");
            return Err(error.with_help(
                "one looks like {\"D\": {\"Results\": [{\"City\": {\"Type\": \"Character\"}}]}}",
            ));
        }
        for StandardField { name, declared, choices, .. } in fields {
            if let Some(declared) = declared {
                self.types.entry(name.clone()).or_insert(declared);
            }
            if let Some(choices) = choices {
                self.picklists.entry(name).or_insert(Picklist::Flat(choices));
            }
        }
        Ok(self)
    }

    /// Adds the types of the fields in a schema, and any picklists. Those already here stay.
    #[doc(hidden)]
    #[must_use]
    pub fn with_schema(mut self, schema: &Schema) -> Self {
        for (name, shape) in schema.fields() {
            let declared = [
                (Type::INT, "INT"),
                (Type::NUMBER, "FLOAT"),
                (Type::BOOLEAN, "BOOLEAN"),
                (Type::DATE, "DATE"),
                (Type::TIME, "TIMESTAMP"),
                (Type::TEXT, "CHAR"),
                (Type::LIST, "PICKLIST"),
            ];
            if let Some((_, declared)) = declared.into_iter().find(|(types, _)| shape.types().is_only(*types))
            {
                self.types.entry(name.to_owned()).or_insert(declared);
            }
            let of_items = || {
                if let Lookup::Found(item) = shape.step(&PathStep::Item) { item.own_values() } else { None }
            };
            if let Some(values) = schema.has_picklists.then(|| shape.own_values().or_else(of_items)).flatten()
            {
                let choices =
                    values.into_iter().map(|value| Choice { value: value.clone(), applies_to: Vec::new() });
                self.picklists.entry(name.to_owned()).or_insert_with(|| Picklist::Flat(choices.collect()));
            }
        }
        self
    }

    /// The type that a field is declared to have.
    pub(crate) fn declared_type(&self, field: &str) -> Option<Type> {
        self.types.get(field).map(|&declared| match declared {
            "INT" => Type::INT,
            "FLOAT" => Type::FRACTION,
            _ => type_of(Some(declared)),
        })
    }
}

fn type_of(declared: Option<&str>) -> Type {
    match declared {
        Some("CHAR" | "TIME") => Type::TEXT,
        Some("INT" | "FLOAT") => Type::NUMBER,
        Some("BOOLEAN") => Type::BOOLEAN,
        Some("DATE") => Type::DATE,
        Some("TIMESTAMP") => Type::TIME,
        Some("PICKLIST") => Type::LIST | Type::TEXT,
        _ => Type::ANY,
    }
}

/// A standard-fields response as a schema; none for any other JSON.
pub(crate) fn standard_fields(root: &Data<'_>) -> Option<Schema> {
    let mut schema = Schema::new(Node::default());
    for StandardField { name, declared, choices, may_be_many } in fields(root) {
        let single = type_of(declared);
        let types = if may_be_many { single | Type::LIST | Type::OBJECT } else { single };
        let choices = choices.filter(|choices| !choices.is_empty());
        let values = choices.map(|choices| choices.into_iter().map(|choice| choice.value).collect());
        schema.add_field(&name, Node { values, ..Node::of(types) });
    }
    (schema.nodes.len() > 1).then_some(schema)
}

fn fields(root: &Data<'_>) -> Vec<StandardField> {
    let results = root.get("D").and_then(|envelope| envelope.get("Results")).unwrap_or(root);
    let members = results.items().unwrap_or(std::slice::from_ref(results)).iter().flat_map(Data::members);
    let described = members.filter(|member| member.value.has("Type") || member.value.has("FieldList"));
    described.map(|member| field(member.key.text(), &member.value)).collect()
}

fn field(name: &str, json: &Data<'_>) -> StandardField {
    let declared = json.get("Type").and_then(Data::as_str).and_then(|spark| match spark {
        "Character" => Some("CHAR"),
        "Integer" => Some("INT"),
        "Decimal" => Some("FLOAT"),
        "Boolean" => Some("BOOLEAN"),
        "Date" => Some("DATE"),
        "Datetime" => Some("TIMESTAMP"),
        _ => None,
    });
    let entries = json.get("FieldList").and_then(Data::items);
    let choices = entries.map(|entries| entries.iter().filter_map(|entry| choice(entry, declared)).collect());
    let may_be_many = json.get("MultiSelect").map_or(entries.is_some(), |many| many.word() != Some("false"));
    StandardField { name: name.to_owned(), declared, choices, may_be_many }
}

fn choice(entry: &Data<'_>, declared: Option<&str>) -> Option<Choice> {
    let written = entry.get("Value")?;
    let value = match written.as_str() {
        Some(text) => {
            let text = ['\'', '"']
                .into_iter()
                .find_map(|quote| text.strip_prefix(quote)?.strip_suffix(quote))
                .unwrap_or(text);
            // A listing's own value is read by the declared type, so the list's must be too.
            declared
                .and_then(|declared| as_declared(declared, text))
                .map_or_else(|| text.into(), |number| number.to_json())
        }
        None => written.word()?.parse().ok()?,
    };
    let types = entry.get("Applies To").or(entry.get("AppliesTo")).and_then(Data::items).unwrap_or_default();
    Some(Choice { value, applies_to: types.iter().filter_map(Data::scalar).map(str::to_owned).collect() })
}

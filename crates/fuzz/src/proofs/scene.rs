//! Two versions of a rule set, with a context and a schema.

use serde_json::{Value, json};
use tercet_toolkit::{Dialect, Document, Limits, RuleSet, Schema, Settings};

use super::{conditions::Writer, dice::Dice};

const ACTIONS: &[&str] = &[
    "REJECT",
    "ACCEPT",
    "WARNING",
    "SET",
    "REJECT",
    "SET_DEFAULT",
    "SET_REQUIRED",
    "SET_READ_ONLY",
    "SET",
    "SET_DISPLAY",
    "SET_PICKLIST",
    "RESTRICT_PICKLIST",
];

/// A schema of one field, and the same as a test of a value that is present.
type Bound = (&'static str, fn(&Value) -> bool);

const BOUNDS: &[Bound] = &[
    (r#"{"type": "integer", "minimum": 1}"#, |value| {
        value.as_f64().is_some_and(|n| n.fract() == 0.0 && n >= 1.0)
    }),
    (r#"{"type": ["number", "null"], "exclusiveMaximum": 2}"#, |value| {
        value.is_null() || value.as_f64().is_some_and(|n| n < 2.0)
    }),
    (r#"{"enum": ["a", "ab", 1]}"#, |value| value == "a" || value == "ab" || value.as_f64() == Some(1.0)),
    (r#"{"type": "string", "minLength": 1, "maxLength": 1}"#, |value| {
        value.as_str().is_some_and(|text| text.chars().count() == 1)
    }),
    (r#"{"type": "array", "minItems": 1, "items": {"type": "number"}}"#, |value| {
        value.as_array().is_some_and(|items| !items.is_empty() && items.iter().all(Value::is_number))
    }),
    (r#"{"anyOf": [{"type": "boolean"}, {"const": "b"}]}"#, |value| value.is_boolean() || value == "b"),
];

#[derive(Debug)]
pub(super) struct Scene {
    pub(super) dialect: Dialect,
    pub(super) fields: &'static [&'static str],
    pub(super) is_plain: bool,
    pub(super) is_compared: bool,
    pub(super) looks_around: bool,
    profile: Option<&'static str>,
    pub(super) files: [String; 2],
    pub(super) context: Value,
    /// That of the field `a`, and whether it is required.
    pub(super) bound: Option<(Bound, bool)>,
    accept_must_hold: bool,
}

impl Scene {
    pub(super) fn new(dice: &mut Dice<'_>) -> Self {
        let dialect = dice.pick(&[
            Dialect::Rets,
            Dialect::Constraints,
            Dialect::Rets,
            Dialect::Atp,
            Dialect::Constraints,
        ]);
        let fields = dice.pick(&[&["a"][..], &["a", "b"], &["a", "b"], &["a", "b", "c"]]);
        let (is_plain, is_crmls, looks_around) =
            (dice.one_in(2), dialect == Dialect::Rets && dice.one_in(4), dice.one_in(3));
        let bound = (dialect != Dialect::Atp && dice.one_in(5)).then(|| (dice.pick(BOUNDS), dice.one_in(2)));
        let mut context = json!({});
        if dialect == Dialect::Rets {
            let extras = [
                json!({}),
                json!({}),
                json!({"previous": {"a": 1}}),
                json!({"types": {"a": "INT"}}),
                json!({"picklists": {"a": ["a", 1]}}),
            ];
            context = if is_plain { json!({}) } else { dice.pick(&extras) };
            context["timezone"] = dice.pick(&["UTC", "America/Chicago"]).into();
        }
        let is_compared = dice.one_in(8);
        let (accept_must_hold, has_masks) = (dice.one_in(4), !is_crmls && dice.one_in(6));
        let mut writer = Writer { dice, dialect, fields, is_plain, is_crmls, looks_around };
        let old: Vec<Value> = (0..1 + writer.dice.roll(4)).map(|id| rule(&mut writer, id)).collect();
        let new = changed(&mut writer, old.clone());
        let file = |rules: Vec<Value>| match dialect {
            Dialect::Constraints => json!({"constraints": rules}),
            Dialect::Rets if has_masks => json!({"D": {"Success": true, "Results": rules}}),
            _ => json!(rules),
        };
        let profile = match dialect {
            _ if is_crmls => Some("crmls"),
            Dialect::Atp => Some("extended"),
            _ => None,
        };
        Self {
            is_compared,
            dialect,
            fields,
            is_plain,
            looks_around,
            profile,
            files: [old, new].map(|rules| file(rules).to_string()),
            context,
            bound,
            accept_must_hold,
        }
    }

    pub(super) fn document(&self, index: usize) -> Document<'_> {
        let mut limits = Limits::default();
        if !self.is_plain {
            // A long search for a witness tests no proof.
            limits.proof_steps = 60_000;
        }
        let mut settings = Settings::new()
            .with_dialect(self.dialect)
            .with_accept_must_hold(self.accept_must_hold)
            .with_limits(limits);
        if let Some(profile) = self.profile {
            settings = settings.with_profile(profile);
        }
        if let Some(((schema, _), is_required)) = self.bound {
            let required = if is_required { r#"["a"]"# } else { "[]" };
            settings = settings.with_schema(
                Schema::new(&format!(r#"{{"properties": {{"a": {schema}}}, "required": {required}}}"#), None)
                    .unwrap(),
            );
        }
        Document::new(&self.files[index], "rules.json", &settings).unwrap()
    }

    pub(super) fn load(&self, index: usize) -> RuleSet {
        self.document(index).load().unwrap_or_else(|errors| panic!("{errors:?} in {self:#?}"))
    }

    /// Whether the record, and the one before it, have what the schema allows. Only the first needs required keys.
    pub(super) fn allows(&self, record: &Value, needs_keys: bool) -> bool {
        self.bound.is_none_or(|((_, fits), is_required)| {
            record.get("a").map_or(!is_required || !needs_keys, fits)
                && record["_previous"].get("a").is_none_or(fits)
        })
    }
}

fn rule(writer: &mut Writer<'_, '_>, id: usize) -> Value {
    let (id, depth) = (id.to_string(), 1 + writer.dice.roll(2));
    match writer.dialect {
        Dialect::Atp => json!({
            "rule_id": id, "condition": writer.condition(depth), "price_effect": "SURCHARGE",
            "amount": writer.dice.pick(&[5, 5, 7]), "per_participant": writer.dice.one_in(2),
        }),
        Dialect::Rets => {
            let action = writer.dice.pick(&ACTIONS[..ACTIONS.len() - 2 * usize::from(writer.is_plain)]);
            let field = writer.dice.pick(writer.fields);
            let expression = match action {
                "SET_PICKLIST" | "RESTRICT_PICKLIST" => {
                    writer.dice.pick(&["('a', 1)", "(1, 'a')", "('b', 'a')", "b"]).to_owned()
                }
                "SET" | "SET_DEFAULT" if writer.is_crmls && writer.dice.one_in(2) => {
                    format!("{field} = ({})", writer.rets_value())
                }
                "SET" if writer.is_crmls => writer.condition(depth),
                "SET" | "SET_DEFAULT" => writer.rets_value(),
                _ if writer.is_crmls => with_messages(writer),
                _ => writer.condition(depth),
            };
            let mut rule = json!({"Id": id, "Field": field, "Action": action, "Expression": expression});
            if writer.looks_around && writer.dice.one_in(5) {
                rule["PropertyType"] = "a".into();
            }
            rule
        }
        _ => {
            let mut rule = json!({"id": id, "expression": writer.condition(depth), "severity": writer.dice.pick(&["error", "error", "warning"])});
            if writer.looks_around && writer.dice.one_in(5) {
                rule["condition"] = json!({"when": "f", "override_text": writer.condition(1)});
            }
            rule
        }
    }
}

fn with_messages(writer: &mut Writer<'_, '_>) -> String {
    let [a, b, c] = [(); 3].map(|()| writer.dice.pick(&["TRUE", "FALSE"]));
    let (first, joint, second) =
        (writer.condition(1), writer.dice.pick(&[".AND.", ".OR."]), writer.condition(0));
    format!("//[T^one|A^{a}|B^{b}]\n//[T^two|B^{c}]\n(/*[A]*/{first}) {joint} (/*[B]*/{second})")
}

/// The rules with one change, which often changes nothing.
fn changed(writer: &mut Writer<'_, '_>, mut rules: Vec<Value>) -> Vec<Value> {
    let (index, count) = (writer.dice.roll(rules.len()), rules.len());
    let slips = [
        (" < ", " <= "),
        (" > ", " >= "),
        ("1.5", "1"),
        (" 2", " 3"),
        ("'a'", "'b'"),
        ("\"REJECT", "\"WARNING"),
        (":true", ":false"),
        (" b ", " a "),
    ];
    match writer.dice.roll(8) {
        0 => rules.push(rule(writer, count)),
        1 if count > 1 => drop(rules.remove(index)),
        2 => rules.swap(index, 0),
        3 => rules[index] = rule(writer, index),
        _ => {
            let (text, start) = (rules[index].to_string(), writer.dice.roll(slips.len()));
            if let Some((from, to)) =
                slips.iter().cycle().skip(start).take(slips.len()).find(|(from, _)| text.contains(from))
            {
                rules[index] = serde_json::from_str(&text.replacen(from, to, 1)).unwrap();
            }
        }
    }
    rules
}

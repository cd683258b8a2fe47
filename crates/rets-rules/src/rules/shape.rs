//! The shapes of rule file, and telling them apart.

use tercet_core::Record;
use tercet_rulefile::{
    document::Data,
    reader::misspelt_keys,
    tooling::{Confidence, TableShape},
};

use super::linked;
use crate::service;

/// What one shape of rule file calls the parts of a rule.
pub(crate) struct Shape {
    pub(super) id: &'static str,
    pub(crate) field: &'static str,
    pub(crate) action: &'static str,
    pub(super) expression: &'static str,
    pub(super) order: &'static str,
    /// The keys of the message in order of preference: for an error, and for a warning.
    pub(super) messages: [&'static [&'static str]; 2],
    pub(super) source: Source,
    pub(crate) keys: &'static [&'static str],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Source {
    /// It has `Domain`, `Group`, `PropertyType` and `ApprovalStatus`.
    Spark,
    /// It has `ResourceName`, `ClassName`, `RuleEnabledYN` and `RuleFormat`.
    Reso,
    RuleSet,
    /// RETS metadata, as `linked` has put it together.
    Metadata,
}

const SPARK: Shape = Shape {
    id: "Id",
    field: "Field",
    action: "Action",
    expression: "Expression",
    order: "Order",
    messages: [&["Summary"], &["Summary"]],
    source: Source::Spark,
    keys: &[
        "Id",
        "Field",
        "Action",
        "Expression",
        "Order",
        "Summary",
        "Domain",
        "Group",
        "PropertyType",
        "ApprovalStatus",
    ],
};

const RESO: Shape = Shape {
    id: "RuleKey",
    field: "FieldName",
    action: "RuleAction",
    expression: "RuleExpression",
    order: "RuleOrder",
    messages: [
        &["RuleErrorText", "RuleMessage", "RuleWarningText"],
        &["RuleWarningText", "RuleMessage", "RuleErrorText"],
    ],
    source: Source::Reso,
    keys: &[
        "RuleKey",
        "FieldName",
        "RuleAction",
        "RuleExpression",
        "RuleOrder",
        "RuleErrorText",
        "RuleWarningText",
        "RuleMessage",
        "ResourceName",
        "ClassName",
        "RuleEnabledYN",
        "RuleFormat",
    ],
};

/// That of RESO's `ValidationRules`.
const RULE_SET: Shape = Shape {
    id: "sequence",
    field: "field",
    action: "action",
    expression: "expression",
    order: "sequence",
    messages: [&["message"], &["message"]],
    source: Source::RuleSet,
    keys: &["sequence", "field", "action", "expression", "message"],
};

const METADATA: Shape = Shape {
    id: linked::ID,
    field: linked::FIELD,
    action: linked::ACTION,
    expression: linked::EXPRESSION,
    order: linked::ORDER,
    messages: [&[], &[]],
    source: Source::Metadata,
    keys: &[],
};

/// Letter case does not count in a header, so a table in the shape of `ValidationRules` is told by its `sequence`.
pub(crate) const TABLES: &[TableShape] = &[
    TableShape {
        keys: SPARK.keys,
        telling: &SPARK.telling_keys(),
        vital: &[SPARK.action, SPARK.expression],
        aliases: &[("Message", "Summary")],
        columns: &[],
        holder: None,
    },
    TableShape {
        keys: RESO.keys,
        telling: &RESO.telling_keys(),
        vital: &[RESO.action, RESO.expression],
        aliases: &[],
        columns: &[],
        holder: None,
    },
    TableShape {
        keys: RULE_SET.keys,
        telling: &RULE_SET.telling_keys(),
        vital: &[RULE_SET.action, RULE_SET.expression],
        aliases: &[],
        columns: &[],
        holder: Some("ruleSet"),
    },
];

impl Shape {
    pub(super) const fn telling_keys(&self) -> [&'static str; 3] {
        [self.field, self.action, self.expression]
    }

    fn score(&self, object: &Data<'_>) -> usize {
        self.telling_keys().iter().filter(|key| object.has(key)).count()
    }

    /// The same, counting misspelt keys too.
    fn loose_score(&self, object: &Data<'_>) -> usize {
        self.score(object) + misspelt_keys(object, &self.telling_keys()).count()
    }

    /// The shape of a rule. `ValidationRules` has Spark's keys in lower case, so it takes more to tell it from a slip.
    pub(super) fn of(object: &Data<'_>, holder: &Data<'_>) -> &'static Self {
        let is_in_rule_set = holder.has("ruleSet") || object.has(RULE_SET.order) || object.has("message");
        if object.has(METADATA.action) {
            &METADATA
        } else if object.has(RESO.expression) || RESO.loose_score(object) > SPARK.loose_score(object) {
            &RESO
        } else if is_in_rule_set && RULE_SET.score(object) > SPARK.score(object) {
            &RULE_SET
        } else {
            &SPARK
        }
    }
}

/// The innermost envelope, and the rules in it.
pub(super) fn unwrap<'j>(root: &'j Data<'j>) -> (&'j Data<'j>, &'j [Data<'j>]) {
    let inner = root.get("value").filter(|value| value.is_object());
    let only = root
        .get("value")
        .and_then(Data::items)
        .and_then(|items| if let [only] = items { Some(only) } else { None });
    let holder = root.get("D").or(inner).or(only.filter(|only| only.has("ruleSet"))).unwrap_or(root);
    let list =
        ["Results", "value", "ruleSet"].iter().find_map(|key| holder.get(key)).unwrap_or(holder).items();
    let alone = || (SPARK.score(holder) + RESO.score(holder) > 0).then(|| std::slice::from_ref(holder));
    (holder, list.or_else(alone).unwrap_or_default())
}

/// The shape of a rule that is being typed. Until it has keys that tell, it is that of the fullest rule.
pub(crate) fn for_editing(rule: &Data<'_>, root: &Data<'_>) -> &'static Shape {
    let (holder, rules) = unwrap(root);
    let fullest = rules
        .iter()
        .max_by_key(|other| other.members().len())
        .filter(|_| Shape::of(rule, holder).score(rule) == 0);
    Shape::of(fullest.unwrap_or(rule), holder)
}

pub(crate) fn recognises(root: &Data<'_>) -> Confidence {
    let (holder, objects) = unwrap(root);
    let score = |object: &Data<'_>| SPARK.score(object).max(Shape::of(object, holder).score(object));
    let is_near = |object: &Data<'_>| Shape::of(object, holder).loose_score(object) >= 2;
    let astray =
        holder.members().iter().chain(root.members().iter().flat_map(|member| member.value.members()));
    match objects.iter().map(score).max() {
        Some(2..) => Confidence::Sure,
        _ if objects.iter().chain(astray.filter_map(|member| member.value.items()?.first())).any(is_near) => {
            Confidence::Likely
        }
        Some(1) => Confidence::Low,
        _ if root.has("D") || root.has("value") || service::failure(root.view()).is_some() => Confidence::Low,
        _ => Confidence::None,
    }
}

//! Finding pricing rules in a JSON document, and reading each.

use serde_json::Number;
use tercet_rulefile::{
    analysis::FileAnalysis,
    document::{Data, DataFile, Text},
    lint::is_remark,
    reader::{FileReader, RuleHead, RuleReader, misspelt_keys},
    tooling::{Column, Confidence, Holds, RuleKey, TableShape},
};

use super::rule::{PriceEffect, Rule};
use crate::{Profile, Tree, codes::Code, vocabulary::ATP};

const KEYS: &[&str] = &[
    "rule_id",
    "condition",
    "rule_name",
    "price_effect",
    "amount",
    "amount_pct",
    "per_participant",
    "display_name_en",
    "display_name_ja",
];

pub(crate) const TABLES: &[TableShape] = &[TableShape {
    keys: KEYS,
    telling: &TELLING,
    vital: &["condition"],
    aliases: &[("id", "rule_id")],
    columns: &[
        ("amount", Column::Number),
        ("amount_pct", Column::Number),
        ("per_participant", Column::Boolean),
    ],
    holder: None,
}];
const TELLING: [&str; 3] = ["rule_id", "condition", "price_effect"];

pub(crate) fn keys() -> Vec<RuleKey> {
    let summary = |effect: PriceEffect| match effect {
        PriceEffect::Surcharge => "Raises the price.",
        PriceEffect::Discount => "Lowers the price.",
        PriceEffect::Override => "Replaces the price.",
        PriceEffect::FeeAdd => "Adds a separate fee.",
    };
    let holds = |key: &str| match key {
        "price_effect" => {
            Holds::OneOf(PriceEffect::NAMES.map(|(name, effect)| (name, summary(effect))).into())
        }
        _ => Holds::Anything,
    };
    KEYS.iter().map(|&name| RuleKey { name, holds: holds(name) }).collect()
}

pub(crate) fn recognises(root: &Data<'_>) -> Confidence {
    let mut rules = Vec::new();
    find_rules(root, &mut rules, &mut Vec::new());
    let confidence = |rule: &&Data<'_>| {
        if rule.has("rule_id") && rule.has("condition") { Confidence::Sure } else { Confidence::Likely }
    };
    rules.iter().map(confidence).max().unwrap_or(Confidence::None)
}

/// A rule as its file has it, before its condition is parsed.
pub(crate) struct Entry<'f> {
    pub(crate) head: RuleHead,
    pub(crate) condition: Option<&'f Text<'f>>,
    pub(crate) object: &'f Data<'f>,
    name: Option<&'f str>,
    pub(crate) price_effect: Option<PriceEffect>,
    pub(crate) amount: Option<Number>,
    pub(crate) amount_pct: Option<Number>,
    per_participant: bool,
}

impl Entry<'_> {
    pub(super) fn into_rule(self, tree: Tree) -> Rule {
        let Self { head, name, price_effect, amount, amount_pct, per_participant, .. } = self;
        Rule {
            id: head.id,
            tree,
            name: name.map(str::to_owned),
            price_effect,
            amount,
            amount_pct,
            per_participant,
        }
    }
}

pub(crate) fn read<'f>(file: &'f DataFile<'f>, profile: Profile) -> (FileAnalysis<'f>, Vec<Entry<'f>>) {
    let mut reader = FileReader::new(ATP, file, profile.name());
    let (mut objects, mut strays) = (Vec::new(), Vec::new());
    find_rules(&file.root, &mut objects, &mut strays);
    for stray in strays.into_iter().filter(|_| file.error.is_none()) {
        let warning = ATP.warning(Code::LostRule, "this stands among rules, but is not read as one");
        let warning = warning.with_label(stray.head(), "ignored");
        reader.report(warning.with_help("a pricing rule has `rule_id`, `condition` and `price_effect`"));
    }
    if objects.is_empty() {
        reader.no_rules(&file.root, &[], "a pricing rule is an object with `rule_id` and `condition`");
    }
    let entries = objects.into_iter().map(|object| entry(reader.rule(object, "rule_id"))).collect();
    (reader.finish(), entries)
}

/// Whether an object is meant as a rule. Two of the three telling keys are enough, even misspelt,
/// so that a slip in one makes the rule invalid rather than invisible.
fn is_rule(object: &Data<'_>) -> bool {
    // A JSON Schema for pricing rules has the same keys, each holding an object.
    let exact =
        TELLING.iter().filter(|key| object.has(key) && !object.get(key).is_some_and(Data::is_object)).count();
    exact > 0
        && (object.has("condition") && object.has("rule_id")
            || exact + misspelt_keys(object, &TELLING).count() >= 2)
}

/// `strays` are the objects that stand in an array beside rules, and neither are nor hold one.
fn find_rules<'j>(json: &'j Data<'j>, rules: &mut Vec<&'j Data<'j>>, strays: &mut Vec<&'j Data<'j>>) {
    if is_rule(json) {
        rules.push(json);
    }
    for member in json.members() {
        find_rules(&member.value, rules, strays);
    }
    let items = json.items().unwrap_or_default();
    let is_among_rules = items.iter().any(is_rule);
    for item in items {
        let known = rules.len();
        find_rules(item, rules, strays);
        let is_remark = item.members().iter().all(|member| is_remark(member.key.text()));
        strays.extend((is_among_rules && rules.len() == known && !is_remark).then_some(item));
    }
}

fn entry<'f>(mut rule: RuleReader<'_, 'f>) -> Entry<'f> {
    rule.check_keys(KEYS, &["condition"]);
    let condition = rule.required("condition");
    if let Some(text) = condition {
        rule.expression(text);
    }
    let name = rule.text("display_name_en").or(rule.text("rule_name"));
    let effect = rule.string_in(rule.object, "price_effect");
    let price_effect = effect.and_then(|written| rule.choice("price effect", written, &PriceEffect::NAMES));
    let (amount, amount_pct) = (number(&mut rule, "amount"), number(&mut rule, "amount_pct"));
    let per_participant = rule.flag("per_participant") == Some(true);
    Entry {
        object: rule.object,
        head: rule.finish(),
        condition,
        name,
        price_effect,
        amount,
        amount_pct,
        per_participant,
    }
}

fn number(rule: &mut RuleReader<'_, '_>, key: &str) -> Option<Number> {
    let value = rule.object.get(key)?;
    let number = value.word().and_then(|word| word.parse().ok());
    if number.is_none() {
        rule.invalid(value.head(), format!("`{key}` must be a number"));
    }
    number
}

//! Finding pricing rules in a JSON document, and reading each.

use serde_json::Number;
use tercet_rulefile::{
    document::{Data, DataFile},
    reader::{FileReader, RuleReader, misspelt_keys},
    tooling::{Confidence, FileAnalysis, Purpose},
};

use super::{PriceEffect, Rule};
use crate::{Options, check::analyse, vocabulary::ATP};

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

pub(crate) fn recognises(root: &Data<'_>) -> Confidence {
    let mut rules = Vec::new();
    find_rules(root, &mut rules);
    let confidence = |rule: &&Data<'_>| {
        if rule.has("rule_id") && rule.has("condition") { Confidence::Sure } else { Confidence::Likely }
    };
    rules.iter().map(confidence).max().unwrap_or(Confidence::None)
}

pub(crate) fn read<'j>(
    file: &'j DataFile<'j>,
    options: &Options,
    purpose: Purpose,
) -> (FileAnalysis<'j>, Vec<Rule>) {
    let mut reader = FileReader::new(ATP, file, options.profile.name());
    let mut objects = Vec::new();
    find_rules(&file.root, &mut objects);
    if objects.is_empty() {
        reader.no_rules(&file.root, &[], "a pricing rule is an object with `rule_id` and `condition`");
    }
    let rules = objects
        .into_iter()
        .filter_map(|object| rule(reader.rule(object, "rule_id"), options, purpose))
        .filter(|_| purpose.keeps_programs())
        .collect();
    (reader.finish(), rules)
}

/// Whether an object is meant as a rule. Two of the three telling keys are enough, even misspelt,
/// so that a slip in one makes the rule invalid rather than invisible.
fn is_rule(object: &Data<'_>) -> bool {
    const TELLING: [&str; 3] = ["rule_id", "condition", "price_effect"];
    // A JSON Schema for pricing rules has the same keys, each holding an object.
    let exact =
        TELLING.iter().filter(|key| object.has(key) && !object.get(key).is_some_and(Data::is_object)).count();
    exact > 0
        && (object.has("condition") && object.has("rule_id")
            || exact + misspelt_keys(object, &TELLING).count() >= 2)
}

fn find_rules<'j>(json: &'j Data<'j>, rules: &mut Vec<&'j Data<'j>>) {
    if is_rule(json) {
        rules.push(json);
    }
    json.members().iter().for_each(|member| find_rules(&member.value, rules));
    json.items().unwrap_or_default().iter().for_each(|item| find_rules(item, rules));
}

fn rule(mut rule: RuleReader<'_, '_>, options: &Options, purpose: Purpose) -> Option<Rule> {
    rule.check_keys(KEYS, &["condition"]);
    let condition = rule.required("condition");
    let program =
        condition.and_then(|string| rule.expression(string, analyse(string.text(), options, purpose)));
    let name = rule.text("display_name_en").or(rule.text("rule_name")).map(str::to_owned);
    let effect = rule.string_in(rule.object, "price_effect");
    let price_effect = effect.and_then(|written| rule.choice("price effect", written, &PriceEffect::NAMES));
    let (amount, amount_pct) = (number(&mut rule, "amount"), number(&mut rule, "amount_pct"));
    let per_participant = rule.object.get("per_participant").is_some_and(|flag| {
        let value = flag.word().and_then(|word| word.parse::<bool>().ok());
        if value.is_none() {
            rule.invalid(flag.head(), "`per_participant` must be `true` or `false`");
        }
        value == Some(true)
    });
    let id = rule.finish()?;
    let condition = condition?.text().to_owned();
    Some(Rule { id, condition, program: program?, name, price_effect, amount, amount_pct, per_participant })
}

fn number(rule: &mut RuleReader<'_, '_>, key: &str) -> Option<Number> {
    let value = rule.object.get(key)?;
    let number = value.word().and_then(|word| word.parse().ok());
    if number.is_none() {
        rule.invalid(value.head(), format!("`{key}` must be a number"));
    }
    number
}

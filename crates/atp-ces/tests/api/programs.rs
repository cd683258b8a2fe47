//! What a Rust program does with rules.

use atp_ces::{PriceEffect, Rule, RuleSet, json, parse};

#[test]
fn rules_are_data_in_both_directions() {
    let file = r#"[{"rule_id": 1, "condition": "collection.n>1", "price_effect": "fee_add", "amount": 5}]"#;
    let mut rules = RuleSet::from_json(file).unwrap().rules().to_vec();
    assert_eq!((rules[0].source(), rules[0].price_effect), ("collection.n>1", Some(PriceEffect::FeeAdd)));
    let mut child = Rule::new("child", parse("collection.participant.age < 12").unwrap());
    child.per_participant = true;
    rules.push(child);
    let booking = json!({"collection": {"n": 2, "participants": [{"age": 7}, {"age": 9}]}});
    let report = RuleSet::from_rules(rules).unwrap().run(&booking);
    assert_eq!(
        report.matches.iter().map(|found| (&*found.rule, found.quantity)).collect::<Vec<_>>(),
        [("1", 1), ("child", 2)]
    );
}

use atp_ces::{
    ConditionEvaluationContext, Profile, evaluate_condition_expression, json, parse_condition_expression,
    parse_with,
};
use serde_json::Value;

/// `p.` stands for `collection.participant.`, and `c.` for `collection.`.
fn holds(condition: &str, collection: Value) -> bool {
    let source = condition.replace("p.", "collection.participant.").replace("c.", "collection.");
    parse_with(&source, Profile::Extended)
        .unwrap()
        .compile()
        .unwrap()
        .evaluate(&json!({"collection": collection, "other": {"a": 1}}))
        .unwrap()
}

#[test]
fn one_participant_must_satisfy_the_whole_condition() {
    let family = json!({"participants": [{"band": "ADULT", "cm": 180}, {"band": "CHILD", "cm": 120}]});
    assert!(!holds("p.band == CHILD AND p.cm >= 150", family.clone()));
    assert!(holds("p.band == CHILD AND p.cm < 150", family.clone()));
    assert!(holds("NOT p.band == CHILD", family));
}

#[test]
fn participants_are_found_in_either_key_and_shape() {
    assert!(holds("p.a == 1", json!({"participant": {"a": 1}})));
    assert!(holds("p.a == 1", json!({"participant": null, "participants": {"a": 1}})));
    assert!(!holds("p.a == 1", json!({"participant": [], "participants": [{"a": 1}]})));
    assert!(holds("NOT p.a == 1", json!({"participants": []})));
}

#[test]
fn every_comparison_with_an_absent_field_is_false() {
    for field in ["c.gone", "c.null", "c.text.length", "other.a"] {
        for test in ["== 1", "!= 1", "< 1", ">= 1", "IN [1]", "!= c.text"] {
            assert!(!holds(&format!("{field} {test}"), json!({"null": null, "text": "x"})), "{field} {test}");
        }
    }
}

#[test]
fn types_do_not_mix() {
    let values =
        json!({"n": 1, "s": "1", "yes": true, "list": [1], "big": 9007199254740993_i64, "face": "😀"});
    for condition in [
        "c.n == 1.0",
        "c.n != \"1\"",
        "c.s != 1",
        "c.yes != 1",
        "c.list != 1",
        "c.list != c.list",
        "c.big > 9007199254740992.0",
        "c.face > \"\u{ffff}\"",
    ] {
        assert!(holds(condition, values.clone()), "{condition}");
    }
    for condition in ["c.n == true", "c.s > 0", "c.yes >= true", "c.list IN [1]", "c.big == 9007199254740992"]
    {
        assert!(!holds(condition, values.clone()), "{condition}");
    }
}

#[test]
fn the_specifications_api_evaluates() {
    let context = ConditionEvaluationContext {
        collection: json!({"participant": {"level": "NEVER"}}),
        capability: json!({"max": 8}),
        ..Default::default()
    };
    let verdict =
        |source| evaluate_condition_expression(&parse_condition_expression(source).unwrap(), &context);
    assert!(verdict("collection.participant.level IN [NEVER, BEGINNER]\nAND capability.max > 6"));
    assert!(!verdict("configuration.max > 6"));
}

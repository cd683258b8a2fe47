use atp_ces::{Profile, RuleSet, json};

#[test]
fn rules_are_found_anywhere_and_match_in_file_order() {
    let rules = RuleSet::from_json(
        r#"{"z": {"rule_id": 9, "condition": "collection.participant.a == 1", "price_effect": "fee_add", "amount_pct": 2.5, "per_participant": true},
            "a": [[{"condition": "collection.n > 0", "price_effect": "DISCOUNT", "amount": 5}]], "see": {"rule_id": 9}}"#,
    )
    .unwrap();
    let report = rules.run(&json!({"collection": {"n": 1, "participants": [{"a": 1}, {}, {"a": 1}]}}));
    let expected = json!([
        {"rule": "9", "price_effect": "FEE_ADD", "amount_pct": 2.5, "participants": [0, 2], "quantity": 2},
        {"rule": "2", "price_effect": "DISCOUNT", "amount": 5, "participants": [0, 1, 2], "quantity": 1, "subtotal": 5},
    ]);
    assert_eq!(json!(report.matches), expected);
}

#[test]
fn a_rule_for_each_participant_has_no_quantity_without_any() {
    let rules = RuleSet::from_json(
        r#"{"rule_id": "a", "condition": "NOT collection.participant.a == 1", "per_participant": true}"#,
    )
    .unwrap();
    assert_eq!(
        json!(rules.run(&json!({})).matches),
        json!([{"rule": "a", "participants": [], "quantity": 0}])
    );
}

#[test]
fn no_slip_makes_a_rule_vanish() {
    let good = json!({"rule_id": "good", "condition": "collection.a == 1"});
    for bad in [
        json!({"rule_id": "bad", "conditon": "collection.a == 1"}),
        json!({"rule_id": "bad", "price_effect": "DISCOUNT"}),
        json!({"rule_id": "bad", "condition": {"a": 1}}),
        json!({"rule_id": "bad", "condition": "collection.a == 1", "amount": "lots"}),
        json!({"rule_id": "bad", "condition": "collection.a == 1", "per_participant": "yes"}),
        json!({"rule_id": "bad", "condition": "collection.a == 1", "price_effect": "GIFT"}),
    ] {
        let text = json!([good, bad]).to_string();
        assert_eq!(RuleSet::from_json(&text).unwrap_err()[0].rule(), Some("bad"), "{bad}");
        let (rules, skipped) = RuleSet::from_json_skipping(&text, Profile::Strict).unwrap();
        assert_eq!((rules.ids().collect::<Vec<_>>(), skipped.len()), (vec!["good"], 1));
    }
}

#[test]
fn a_watch_says_the_same_whole_or_in_forks() {
    let rules = RuleSet::from_json(
        r#"{"rule_id": 1, "condition": "collection.ListPrise > 5 OR collection.Beds > 2"}"#,
    )
    .unwrap();
    let records =
        [json!({"collection": {"ListPrice": 7, "Beds": 3}}), json!([]), json!({"collection": {"Beds": "3"}})];
    let (mut whole, mut merged) = (rules.watch(), rules.watch());
    for (earlier, record) in records.iter().enumerate() {
        let mut fork = merged.fork(earlier);
        assert_eq!(rules.run_watched(record, &mut fork), rules.run(record));
        merged.merge(fork);
        rules.run_watched(record, &mut whole);
    }
    assert_eq!((whole.warnings(), whole.stats()), (merged.warnings(), merged.stats()));
    let messages: Vec<String> =
        whole.warnings().iter().map(|warning| warning.message().replace("collection.", "")).collect();
    assert_eq!(
        messages,
        [
            "no record has `ListPrise`, but some have `ListPrice`",
            "the rules take `Beds` for a number, but it is text in record 3: \"3\""
        ]
    );
    let report = rules.run(&json!([]));
    assert_eq!(report.findings[0].message, "a record must be a JSON object, and this is an array");
}

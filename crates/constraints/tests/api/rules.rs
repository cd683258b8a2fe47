use constraints::{Context, Function, Options, RuleSet, json};
use serde_json::Value;

fn load(rules: Value) -> RuleSet {
    let failing = Function::new("failing", &[], |call| Err(call.error(0, "out of order")));
    RuleSet::from_json_with(&json!({"constraints": rules}).to_string(), Options::new().with_function(failing))
        .unwrap()
}

#[test]
fn findings_have_their_rules_severity() {
    let rules = load(
        json!([{"expression": "a", "severity": "Info"}, {"id": 7, "expression": "failing()", "severity": "warning", "unknown": 1}]),
    );
    let report = rules.run(&json!({}), &Context::new());
    assert!(report.is_ok());
    assert_eq!(
        json!(report.findings),
        json!([
            {"rule": "1", "kind": "violation", "severity": "info", "message": "`a` does not hold"},
            {"rule": "7", "kind": "unevaluated", "severity": "warning", "message": "`failing`: out of order"},
        ])
    );
}

#[test]
fn a_flag_swaps_the_expression() {
    let rules =
        load(json!([{"expression": "true", "condition": {"when": "beta", "override_text": "false"}}]));
    assert_eq!(
        [false, true].map(|on| rules.run(&json!({}), &Context::new().with_feature_flag("beta", on)).is_ok()),
        [true, false]
    );
    assert!(RuleSet::from_json(&json!({"constraints": [{"expression": "a", "condition": {"when": "beta", "override_text": "a ="}}]}).to_string()).is_err());
}

#[test]
fn prose_is_never_parsed() {
    let rules = load(
        json!([{"expression": "who knows?", "evaluator": "runtime-deferred"}, {"evaluation_geometry": "native"}, {"expression": "true", "evaluator": "library"}]),
    );
    assert_eq!(rules.run(&json!({}), &Context::new()).deferred, ["1", "2"]);
}

#[test]
#[cfg(feature = "protocol")]
fn a_check_without_its_state_is_deferred() {
    let expressions = [
        "nonce_unique_per_signer_window(., 'signer', 'n')",
        "sequence_monotonic_per_cluster(., 'signer', 'signer', 'n', 'n')",
        "chain_validator_prev_hash(rows, 'hash', 'before')",
        "plan_content_hash_unchanged_since_signoff(signer)",
    ];
    let (rules, record) = (
        load(expressions.iter().map(|expression| json!({"expression": expression})).collect()),
        json!({"signer": "s", "n": "9", "rows": [{"hash": "h", "before": "g"}]}),
    );
    assert_eq!(
        json!(rules.run(&record, &Context::new())),
        json!({"findings": [], "deferred": ["1", "2", "3", "4"]})
    );

    let state = json!({
        "nonce_window": {"per_signer": {"s": ["9"]}},
        "sequence_state": {"cluster_id": "s", "highest_key_version": 9, "last_sequence": {"[\"s\",\"9\"]": "10"}},
        "chain_ledger": {"genesis_hash": "g", "expected_prior_hash": {"0": "other"}},
        "plan_signoff_ledger": {"signoffs": []},
    });
    let report = rules.run(&record, &Context::from_json(&state.to_string()).unwrap());
    assert_eq!((report.findings.len(), report.deferred.len()), (4, 0));
}

#[test]
fn versions() {
    let error = |version: Value| {
        let text =
            json!({"expression_version": version, "constraints": [{"expression": "changed(a)"}]}).to_string();
        RuleSet::from_json(&text)
            .err()
            .map(|errors| errors[0].code().replace("constraints::", ""))
            .unwrap_or_default()
    };
    assert_eq!(
        [json!(null), json!("2.1"), json!(2), json!("1.0"), json!("10.0"), json!([])].map(error),
        ["", "", "", "needs_version", "unknown_version", "unknown_version"]
    );
}

#[test]
fn fields_may_be_listed_at_any_level_of_detail() {
    let unlisted = |fields: Value| {
        let text = json!({"constraints": [{"expression": "a.b.c && rows.every(r => r.n) && changed(a.b) && d == undefined", "fields": fields}]}).to_string();
        RuleSet::check(&text, Options::new())
            .iter()
            .map(|found| found.span().text(&text).to_owned())
            .collect::<Vec<_>>()
    };
    assert!(unlisted(json!([])).is_empty() && unlisted(json!(["a", "rows[*].n", "d"])).is_empty());
    assert_eq!(unlisted(json!(["a.x", "rows"])), ["a.b.c", "a.b", "d"]);
}

#[test]
fn a_watch_says_the_same_whole_or_in_forks() {
    let rules =
        RuleSet::from_json(r#"{"constraints": [{"expression": "!(ListPrise > 5 || Beds > 2)"}]}"#).unwrap();
    let records = [json!({"ListPrice": 7, "Beds": 3}), json!([]), json!({"Beds": "3"})];
    let (mut whole, mut merged) = (rules.watch(), rules.watch());
    for (earlier, record) in records.iter().enumerate() {
        let mut fork = merged.fork(earlier);
        assert_eq!(rules.run_watched(record, &Context::new(), &mut fork), rules.run(record, &Context::new()));
        merged.merge(fork);
        rules.run_watched(record, &Context::new(), &mut whole);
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
    let report = rules.run(&json!([]), &Context::new());
    assert_eq!(report.findings[0].message, "a record must be a JSON object, and this is an array");
}

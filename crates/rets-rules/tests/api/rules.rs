use rets_rules::{Context, Options, RuleSet, json};
use serde_json::Value;

/// Runs rules that are written `Field ACTION expression`, and sums each finding up as `rule severity`.
fn run(rules: &[&str], listing: Value) -> (Vec<String>, Value) {
    let rule = |text: &&str| {
        Value::from_iter(["Field", "Action", "Expression"].into_iter().zip(text.splitn(3, ' ')))
    };
    let context = Context::from_json(r#"{"picklists": {"Listed": ["a", "b", "c"]}}"#).unwrap();
    let report = json!(
        RuleSet::from_json(&Value::from_iter(rules.iter().map(rule)).to_string())
            .unwrap()
            .run(&listing, &context)
    );
    let sum_up = |finding: &Value| {
        let outcome = if finding["kind"] == "violation" { &finding["severity"] } else { &finding["kind"] };
        format!("{} {outcome}", finding["rule"]).replace('"', "")
    };
    (report["findings"].as_array().unwrap().iter().map(sum_up).collect(), report)
}

#[track_caller]
fn finds(rules: &[&str], listing: Value, expected: &[&str]) {
    assert_eq!(run(rules, listing).0, expected);
}

#[test]
fn accept_ends_the_tests_of_its_field_only() {
    finds(
        &[
            "A ACCEPT .TRUE.",
            "A REJECT .TRUE.",
            "A WARNING 1 / 0",
            "B REJECT .TRUE.",
            "A SET_REQUIRED .TRUE.",
        ],
        json!({}),
        &["4 error", "5 error"],
    );
    finds(
        &["A ACCEPT .FALSE.", "B WARNING .TRUE.", "A ACCEPT .FALSE."],
        json!({}),
        &["1 warning", "2 warning"],
    );
    finds(&["A ACCEPT .FALSE.", "A ACCEPT .TRUE."], json!({}), &[]);
    finds(&["A ACCEPT .FALSE.", "A REJECT .TRUE."], json!({}), &["2 error"]);
}

#[test]
fn reject_skips_later_tests_and_sets_but_not_flags() {
    let (findings, report) = run(
        &[
            "A WARNING .TRUE.",
            "A REJECT .TRUE.",
            "A REJECT .TRUE.",
            "A SET 1",
            "A SET_DEFAULT 1",
            "A SET_DISPLAY .FALSE.",
        ],
        json!({}),
    );
    assert_eq!(
        (findings, &report["set"], &report["fields"]),
        (vec!["1 warning".into(), "2 error".into()], &Value::Null, &json!({"A": {"display": false}}))
    );
}

#[test]
fn later_rules_see_what_was_set_and_only_changes_are_reported() {
    let (_, report) = run(
        &[
            "A SET .ENTRY. + 1",
            "B SET A * 2",
            "Same SET 1.0",
            "Back SET 5",
            "Back SET .EMPTY.",
            "Blank SET .EMPTY.",
        ],
        json!({"A": 1, "Same": 1, "Blank": " "}),
    );
    assert_eq!(report["set"], json!({"A": 2, "B": 4, "Blank": null}));
}

#[test]
fn a_default_fills_only_an_empty_field_of_a_new_listing() {
    let set =
        |listing| run(&["A SET_DEFAULT 1", "B SET_DEFAULT 1", "C SET_DEFAULT 1"], listing).1["set"].take();
    assert_eq!(set(json!({"A": 0, "B": ""})), json!({"B": 1, "C": 1}));
    assert_eq!(set(json!({"_previous": {}})), Value::Null);
}

#[test]
fn required_is_judged_at_the_end_and_cites_the_last_rule() {
    for empty in [json!(null), json!(" "), json!([])] {
        finds(&["A SET_REQUIRED .TRUE.", "A SET_REQUIRED .TRUE."], json!({"A": empty}), &["2 error"]);
    }
    finds(
        &[
            "A SET_REQUIRED .TRUE.",
            "B SET_REQUIRED .TRUE.",
            "B SET_REQUIRED .FALSE.",
            "C SET_REQUIRED .TRUE.",
            "C SET 0",
        ],
        json!({"A": false}),
        &[],
    );
}

#[test]
fn read_only_compares_what_was_submitted() {
    finds(
        &["A SET_READ_ONLY .TRUE.", "A SET .OLDVALUE."],
        json!({"A": 2, "_previous": {"StandardFields": {"A": 1}}}),
        &["1 error"],
    );
    finds(&["A SET_READ_ONLY .TRUE.", "A SET 9"], json!({"A": 1.0, "_previous": {"A": 1}}), &[]);
    finds(&["A SET_READ_ONLY .TRUE."], json!({"A": 2}), &[]);
}

#[test]
fn picklists_are_replaced_and_restricted() {
    finds(&["A SET_PICKLIST 'x'", "A SET_PICKLIST ('y', 'z')"], json!({"A": "x"}), &["2 error"]);
    finds(
        &["A SET_PICKLIST ('x', 'y')", "A RESTRICT_PICKLIST 'y'"],
        json!({"A": ["x", "y", "q"]}),
        &["1 error", "2 error"],
    );
    finds(
        &["A RESTRICT_PICKLIST 'x'", "A RESTRICT_PICKLIST .EMPTY.", "B SET_PICKLIST .EMPTY."],
        json!({"A": "x", "B": ""}),
        &[],
    );
    let (_, report) = run(
        &["Listed RESTRICT_PICKLIST 'b'", "Left SET LOOKUP(Listed)", "All SET PICKLIST(Listed)"],
        json!({}),
    );
    assert_eq!(
        (&report["set"], &report["fields"]),
        (&json!({"Left": ["a", "c"], "All": ["a", "b", "c"]}), &json!({"Listed": {"picklist": ["a", "c"]}}))
    );
}

#[test]
fn a_rule_that_fails_changes_nothing() {
    let (findings, report) =
        run(&["A SET_REQUIRED .TRUE.", "A SET_REQUIRED 'no'", "A SET 1 / 0", "A REJECT"], json!({}));
    assert_eq!(findings, ["1 error", "2 unevaluated", "3 unevaluated", "4 unevaluated"]);
    assert_eq!(report["findings"][1]["severity"], "warning");
}

#[test]
fn sparks_shape_has_orders_types_and_custom_fields() {
    let rules = json!({"D": {"Results": [
        {"Id": "last", "Field": "Sum", "Action": "set", "Expression": "customField('Lot', 'Acres')"},
        {"Id": 10, "Order": "10", "Domain": "CustomFields", "Group": "Lot", "Field": "Acres", "Action": "Set", "Expression": ".ENTRY. * 10"},
        {"Id": 9, "Order": 9, "Domain": "CustomFields", "Group": "Lot", "Field": "Acres", "Action": "SET", "Expression": ".ENTRY. + 1"},
        {"Id": "land", "Order": 9, "PropertyType": "L", "Field": "Sum", "Action": "REJECT", "Expression": ".TRUE."},
        {"Id": "draft", "ApprovalStatus": "Draft", "Field": "Sum", "Action": "REJECT", "Expression": "("},
    ]}});
    let rules = RuleSet::from_json(&rules.to_string()).unwrap();
    assert_eq!(
        (rules.ids().collect::<Vec<_>>(), rules.switched_off().collect()),
        (vec!["9", "land", "10", "last"], vec!["draft"])
    );
    let report = rules.run(
        &json!({"StandardFields": {"PropertyType": "A"}, "CustomFields": {"Lot": {"Acres": 1}}}),
        &Context::new(),
    );
    assert_eq!(json!(report), json!({"findings": [], "set": {"Lot.Acres": 20, "Sum": 20}}));
}

#[test]
fn resos_shape_selects_rcp19_and_the_fitting_message() {
    let rule = |action| json!({"FieldName": "A", "RuleAction": action, "RuleExpression": "SUBSTR('abc', 2, 3) = 'b'", "RuleErrorText": "no", "RuleWarningText": "hmm"});
    let rules = RuleSet::from_json(&json!({"value": [rule("WARNING"), rule("REJECT")]}).to_string()).unwrap();
    assert_eq!(
        rules
            .run(&json!({}), &Context::new())
            .findings
            .iter()
            .map(|finding| finding.message.as_str())
            .collect::<Vec<_>>(),
        ["hmm", "no"]
    );
}

#[test]
fn a_rule_with_the_wrong_shape_is_invalid() {
    for bad in [
        json!({"Action": "SET"}),
        json!({"Field": " ", "Action": "SET"}),
        json!({"Field": "A"}),
        json!({"Field": "A", "Action": "SET", "Expresion": "1"}),
        json!({"Field": "A", "Action": "SET", "Order": "soon"}),
        json!({"Field": "A", "Action": "SET", "Domain": "CustomFields"}),
        json!(7),
    ] {
        let found =
            RuleSet::check(&json!([{"Field": "B", "Action": "SET"}, bad]).to_string(), Options::new());
        assert_eq!(
            found.iter().map(|found| (found.code(), found.rule())).collect::<Vec<_>>(),
            [("rets::invalid_rule", Some("2"))],
            "{bad}"
        );
    }
}

#[test]
fn a_watch_says_the_same_whole_or_in_forks() {
    let rules = RuleSet::from_json(
        r#"[{"Field": "A", "Action": "REJECT", "Expression": "ListPrise > 5 .OR. Beds > 2"}]"#,
    )
    .unwrap();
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

#[test]
fn a_services_error_is_no_listing() {
    let rules = RuleSet::from_json(r#"[{"Field": "A", "Action": "REJECT", "Expression": "A > 5"}]"#).unwrap();
    let is_ok = |body| rules.run(&body, &Context::new()).is_ok();
    assert!(!is_ok(json!({"D": {"Success": false}})));
    assert!(!is_ok(json!({"error": {"code": "401", "message": {"value": "Token expired"}}})));
    assert!(is_ok(json!({"error": {"code": "401", "message": "a field of a listing"}, "City": "Esko"})));
}

//! Rules and listings as listing services have them.

use rets_rules::{Context, Options, Report, RuleSet, json, parse};
use serde_json::Value;

fn value(source: &str, listing: Value, context: &Context) -> Value {
    parse(source).unwrap().compile().unwrap().evaluate(&listing, context).unwrap().to_json()
}

/// Rules about the field `A`, in Spark's shape.
fn run(rules: &[(&str, &str)], listing: Value, context: &Context) -> Report {
    let rule = |(action, expression): &(&str, &str)| json!({"Field": "A", "Action": action, "Expression": expression});
    RuleSet::from_json(&Value::from_iter(rules.iter().map(rule)).to_string()).unwrap().run(&listing, context)
}

fn cited(report: &Report) -> Vec<String> {
    report
        .findings
        .iter()
        .map(|finding| format!("{} {:?}", finding.rule.as_ref().unwrap(), finding.kind))
        .collect()
}

#[test]
fn expressions_mean_what_their_sources_say() {
    let context =
        Context::new().with_now("2025-01-01T03:00:00Z").unwrap().with_timezone("America/Chicago").unwrap();
    let listing = json!({"T": "2024-03-05T10:00-05:00", "Many": {"Oven": true, "Dryer": false, "Hob": true}});
    for (source, expected) in [
        ("T = 2024-03-05T15:00Z .AND. T > '2024-03-05T12:00:00Z'", json!(true)),
        ("(DATE(T), T + 1)", json!(["2024-03-05T10:00-05:00", "2024-03-06T10:00:00.000-05:00"])),
        ("(YEAR(.NOW.), MONTH(.NOW.), DAY(.NOW. - 1), WEEKDAY(.NOW.))", json!([2024, 12, 30, 3])),
        ("YEAR(2025-01-01T03:00:00Z)", json!(2025)),
        (
            r"(MATCH('é', '\w'), MATCH('٣', '[\d]'), MATCH('é', '^\W$'), MATCH('aé', 'a\b'), MATCH('é', '^\pL$'))",
            json!([false, false, true, true, true]),
        ),
        (r"MATCH('a b', '^[\w\s]{0,500}$') .AND. MATCH('\\d', '\\\\d')", json!(true)),
        ("(SET((1, 2, 1)), SET(1), SET((1, 2), 3))", json!([[1, 2], [1], [[1, 2], 3]])),
        (
            "(LENGTH(Many), 'Dryer' .IN. Many, 'Hob' .IN. (Many), UNION(Many, ()))",
            json!([2, false, true, ["Hob", "Oven"]]),
        ),
    ] {
        assert_eq!(value(source, listing.clone(), &context), expected, "{source}");
    }
}

#[test]
fn an_accept_that_fails_accepts_and_a_reject_that_fails_does_not_end_the_tests() {
    let after =
        |action| cited(&run(&[(action, "1 / 0 = 1"), ("REJECT", ".TRUE.")], json!({}), &Context::new()));
    assert_eq!(after("ACCEPT"), ["1 Unevaluated"]);
    assert_eq!(after("REJECT"), ["1 Unevaluated", "2 Violation"]);
}

#[test]
fn a_field_is_locked_where_its_rule_stands() {
    let rules = [("SET", "4"), ("SET_READ_ONLY", ".TRUE."), ("SET", "5")];
    let report =
        |submitted: i32| run(&rules, json!({"A": submitted, "_previous": {"A": 3}}), &Context::new());
    assert_eq!([3, 4, 5].map(|submitted| report(submitted).is_ok()), [true, true, false]);
    assert_eq!(report(3).set, [("A".to_owned(), json!(4))]);
}

#[test]
fn an_update_action_says_whether_a_listing_is_new() {
    let is_set = |action: &str, listing| {
        !run(&[("SET_DEFAULT", "1")], listing, &Context::new().with_variable("UPDATEACTION", action))
            .set
            .is_empty()
    };
    assert!(!is_set("Change", json!({})) && is_set("Add", json!({"_previous": {}})));
}

#[test]
fn a_masked_value_is_not_judged() {
    let masked = json!({"A": "********", "B": 1, "_previous": {"B": "********"}});
    let rules =
        [("WARNING", "A = 'x'"), ("WARNING", "B = 1"), ("WARNING", "LAST B = 1"), ("SET_REQUIRED", ".TRUE.")];
    assert_eq!(
        cited(&run(&rules, masked.clone(), &Context::new())),
        ["1 Unevaluated", "2 Violation", "3 Unevaluated", "4 Unevaluated"]
    );
    assert_eq!(run(&[("SET", "2")], masked.clone(), &Context::new()).set, [("A".to_owned(), json!(2))]);
    let reso = RuleSet::from_json(
        r#"[{"FieldName": "A", "RuleAction": "REJECT", "RuleExpression": "STRLEN(A) = 8"}]"#,
    );
    assert!(!reso.unwrap().run(&masked, &Context::new()).is_ok());
}

#[test]
fn picklists_follow_a_property_type_that_a_rule_has_set() {
    let metadata = r#"{"A": {"Type": "Character", "FieldList": [{"Value": "x", "AppliesTo": ["B"]}]}}"#;
    let rules = r#"[{"Field": "PropertyType", "Action": "SET", "Expression": "'B'"}, {"Field": "A", "Action": "SET_PICKLIST", "Expression": "PICKLIST(A)"}]"#;
    let context = Context::new().with_metadata(metadata).unwrap();
    assert!(
        RuleSet::from_json(rules).unwrap().run(&json!({"PropertyType": "A", "A": "x"}), &context).is_ok()
    );
}

#[test]
fn resos_rules_say_which_of_them_run() {
    let rule = |key: u8, more: Value| {
        let mut rule = json!({"RuleKey": key, "FieldName": format!("F{key}"), "RuleAction": "REJECT", "RuleExpression": ".TRUE."});
        rule.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        rule
    };
    let file = json!({"value": [
        rule(1, json!({"RuleEnabledYN": false})),
        rule(2, json!({"RuleFormat": "JavaScript", "RuleExpression": "a === 1"})),
        rule(3, json!({"RuleFormat": "RETS Validation", "ResourceName": "Property", "ClassName": "Residential Lease"})),
        rule(4, json!({"ResourceName": "Member", "RuleEnabledYN": true})),
    ]}).to_string();
    let rules = RuleSet::from_json(&file).unwrap();
    let reasons: Vec<String> = rules.idle().map(|(id, reason)| format!("{id} {reason}")).collect();
    assert_eq!(
        reasons,
        [
            "1 switched off, as not enabled",
            "2 skipped, as written in `JavaScript`",
            "4 for the resource `Member`"
        ]
    );
    let fails = |kind: &str| !rules.run(&json!({"PropertyType": kind}), &Context::new()).is_ok();
    assert!(fails("residentialLease") && !fails("Residential"));
    let members = RuleSet::from_json_with(&file, Options::new().with_resource("member")).unwrap();
    assert_eq!(members.ids().collect::<Vec<_>>(), ["4"]);
}

#[test]
fn validation_rules_run_by_sequence_in_rcp19() {
    let file = json!({"value": {"vrHash": "a", "ruleSet": [
        {"sequence": 10, "field": "A", "action": "REJECT", "expression": "A = 'b'", "message": "No b."},
        {"sequence": 9, "field": "A", "action": "SET", "expression": "SUBSTR('abc', 2, 3)"},
    ]}});
    let report = RuleSet::from_json(&file.to_string()).unwrap().run(&json!({}), &Context::new());
    assert_eq!(
        (cited(&report), report.findings[0].message.as_str()),
        (vec!["10 Violation".to_owned()], "No b.")
    );
}

//! The `crmls` profile.

use rets_rules::{Context, Profile, RuleSet, check, format, json, parse_with};
use serde_json::Value;

/// The findings of rules about the field `A`, and what they set.
fn run(rules: &[(&str, &str)], listing: Value) -> Vec<String> {
    let rule = |(action, expression): &(&str, &str)| json!({"Field": "A", "Action": action, "Expression": expression});
    let rules =
        RuleSet::from_json_with(&Value::from_iter(rules.iter().map(rule)).to_string(), Profile::Crmls)
            .unwrap();
    let report = rules.run(&listing, &Context::new());
    assert_eq!(rules.explain(&listing, &Context::new()).findings.len(), report.findings.len());
    let findings = report.findings.iter().map(|finding| format!("{}: {}", finding.severity, finding.message));
    findings.chain(report.set.iter().map(|(field, value)| format!("{field} = {value}"))).collect()
}

#[test]
fn operators_and_names_differ_from_rcp19() {
    let listing = json!({"Tags": [], "LASTBeds": 9, "_previous": {"Beds": 2}});
    for (source, own, usual) in [
        ("7 / 2", json!(3.5), json!(3)),
        ("5.5 .MOD. 2", json!(1.5), json!("error")),
        ("Tags = .EMPTY.", json!(true), json!(false)),
        ("(LASTBeds, [LASTBeds])", json!([2, 9]), json!([9, 9])),
        ("MATCH('^a', 'ab')", json!(true), json!(false)),
        ("//[E1^a [b].|B1^TRUE] 1", json!(1), json!(null)),
        ("ROSTER('SA', 'Key')", json!("error"), json!("error")),
    ] {
        let value = |profile: Profile| {
            let value = parse_with(source, profile)
                .unwrap()
                .compile()
                .and_then(|program| program.evaluate(&listing, &Context::new()));
            value.map_or(json!("error"), |value| value.to_json())
        };
        assert_eq!((value(Profile::Crmls), value(Profile::Rcp19)), (own, usual), "{source}");
    }
    assert!(check("COUNT(A)", Profile::Rcp19)[0].help().unwrap().contains("`crmls`"));
}

#[test]
fn a_violation_has_each_message_that_matches() {
    let source = "//[E1^small|B1^FALSE]\n//[E2^odd | uneven|B2^FALSE]\n//[E3^never|B3^FALSE]\n\
                  (/*[B1]*/ A > 9) .AND. (/*[B2]*/ A % 2 = 0) .AND. (/*[B3]*/ 1 / 0 = 1 .OR. A = 0)";
    assert_eq!(run(&[("ACCEPT", source)], json!({"A": 3})), ["error: small", "error: odd | uneven"]);
    assert_eq!(
        run(&[("ACCEPT", "//[E^x|B^TRUE] (/*[B]*/ A > 9)")], json!({"A": 3})),
        ["error: A is not accepted"]
    );
    let required = [("SET_REQUIRED", "//[E^needed|B^TRUE] IIF(/*[B]*/ B = 1, .TRUE., .FALSE.)")];
    assert_eq!(run(&required, json!({"B": 1})), ["error: needed"]);
}

#[test]
fn no_rule_ends_the_tests_and_a_warning_goes_by_its_messages() {
    let rules = [
        ("ACCEPT", ".TRUE."),
        ("REJECT", ".TRUE."),
        ("WARNING", "//[W^low|B^FALSE] (/*[B]*/ A > 9)"),
        ("WARNING", "A > 9"),
    ];
    assert_eq!(run(&rules, json!({"A": 3})), ["error: A is rejected", "warning: low"]);
    assert_eq!(run(&rules, json!({"A": 10})), ["error: A is rejected", "warning: A has a warning"]);
}

#[test]
fn a_set_is_an_assignment_or_a_permission() {
    assert_eq!(run(&[("SET", "A = 1 + 1")], json!({})), ["A = 2"]);
    let edit = |value: i32| run(&[("SET", "B = 1")], json!({"A": value, "_previous": {"A": 1}}));
    assert_eq!((edit(1), edit(2)), (vec![], vec!["error: A may not be changed".to_owned()]));
}

#[test]
fn a_message_selects_the_profile_and_formatting_keeps_its_labels() {
    let source = "//[E^x|B^TRUE](\n/*[B]*/LASTA>1)";
    let file = json!([{"Field": "A", "Action": "REJECT", "Expression": source}]).to_string();
    assert_eq!(RuleSet::from_json(&file).unwrap().rules()[0].tree.profile(), Profile::Crmls);
    assert_eq!(format(source, Profile::Crmls).unwrap(), "//[E^x|B^TRUE]\n(/*[B]*/ LASTA > 1)");
}

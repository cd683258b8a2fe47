//! What a Rust program does with rules, values and errors.

use miette::Diagnostic as _;
use rets_rules::{
    Action, Context, Function, Limits, Options, Profile, Rule, RuleSet, Tree, Value, json, parse, parse_with,
    to_record,
};

#[test]
fn rules_are_data_in_both_directions() {
    let file = r#"[{"Id": "b", "Field": "B", "Action": "SET", "Expression": "A + 1", "Order": 2},
        {"Id": "a", "Field": "A", "Action": "set", "Expression": "1", "Order": 1, "Summary": "one"}]"#;
    let loaded = RuleSet::from_json(file).unwrap();
    let first = &loaded.rules()[0];
    assert_eq!(
        (&*first.id, first.action, first.source(), first.message.as_deref()),
        ("a", Action::Set, "1", Some("one"))
    );

    let mut rules = loaded.rules().to_vec();
    assert_eq!(
        RuleSet::from_rules(rules.clone()).unwrap().run(&json!({}), &Context::new()),
        loaded.run(&json!({}), &Context::new())
    );
    let stored = Tree::from_json(&json!(parse("  .ENTRY.>1").unwrap()).to_string()).unwrap();
    rules.push(Rule::new("c", "B", Action::Reject, stored));
    let report = RuleSet::from_rules(rules).unwrap().explain(&json!({}), &Context::new());
    assert_eq!(json!(report.findings)[0]["trace"][1]["text"], ".ENTRY. > 1");

    let errors =
        RuleSet::from_rules([Rule::new("x", "A", Action::Set, parse("NOPE(1)").unwrap())]).unwrap_err();
    assert_eq!(
        errors.into_iter().map(|error| error.to_string()).collect::<Vec<_>>(),
        ["rule `x`: unknown function `NOPE`"]
    );
}

#[test]
fn a_tree_keeps_its_options_and_its_text() {
    let mut limits = Limits::default();
    limits.value_bytes = 4;
    let half = Function::new("HALF", &["n"], |call| Ok((call.number(0)? / 2.0).into()));
    let options = Options::new().with_function(half).with_limits(limits);
    let run = |source: &str| {
        parse_with(source, &options)?.compile()?.evaluate(&json!({"A": "abc"}), &Context::new())
    };
    assert_eq!(run("HALF(3)").unwrap(), Value::from(1.5));
    assert_eq!(run("A || A").unwrap_err().code(), "rets::limit_exceeded");
    for error in [run("1 +\n HALF(A)").unwrap_err(), run("1 +\n      HALVE(1)").unwrap_err()] {
        assert!(error.source_code().is_some());
        assert_eq!((error.line(), error.column()), (Some(2), Some(7)));
    }
}

#[test]
fn a_diagnostic_serializes() {
    let found = rets_rules::check("A\r\n && B", Options::new());
    assert_eq!(
        json!(found[0]),
        json!({
            "rule": null, "severity": "error", "code": "rets::foreign_operator", "message": "this language writes `.AND.`, not `&&`",
            "line": 2, "column": 2, "start": 4, "end": 6, "labels": [{"span": [4, 6], "text": "should be `.AND.`"}],
            "help": "write `.AND.`", "fix": {"title": "write `.AND.`", "edits": [{"span": [4, 6], "text": ".AND."}], "certain": true},
        })
    );
}

#[test]
fn values_and_records_are_ordinary_rust() {
    let listing = to_record(&std::collections::BTreeMap::from([("Tags", ["a", "b"])])).unwrap();
    let value = parse("Tags").unwrap().compile().unwrap().evaluate(&listing, &Context::new()).unwrap();
    assert_eq!((value.to_string(), json!(value)), (r#"["a","b"]"#.to_owned(), json!(["a", "b"])));
    assert_eq!(value, Value::from(json!(["a", "b"])));
    assert_ne!(Value::from(1), Value::from(1.0));
    assert_eq!(
        ("rcp19".parse(), "rcp".parse::<Profile>().unwrap_err().code()),
        (Ok(Profile::Rcp19), "tercet::unknown_profile")
    );
}

#[test]
fn a_function_sees_the_context() {
    let clock = Function::new("CLOCK", &[], |call| Ok(call.context().now().into()));
    let context =
        Context::new().with_now("2024-03-10T03:00:00Z").unwrap().with_timezone("America/Chicago").unwrap();
    let program =
        parse_with("(CLOCK(), .TODAY.)", Options::new().with_function(clock)).unwrap().compile().unwrap();
    assert_eq!(
        json!(program.evaluate(&json!({}), &context).unwrap()),
        json!(["2024-03-10T03:00:00Z", "2024-03-09"])
    );
}

#[test]
fn rules_taken_from_a_set_keep_its_options() {
    let file = r#"[{"Field": "A", "Action": "ACCEPT", "Expression": "A > 9"}]"#;
    let set = RuleSet::from_json_with(file, Options::new().with_accept_must_hold(true)).unwrap();
    let again = RuleSet::from_rules(set.rules().to_vec()).unwrap();
    assert!(!again.run(&json!({"A": 3}), &Context::new()).is_ok());
}

#[test]
fn a_record_of_a_struct_is_its_json_text() {
    assert_eq!(rets_rules::to_record(&[0.1_f32]).unwrap(), json!([0.1]));
}

#[test]
fn trees_whose_profiles_give_them_different_meanings_are_not_the_same() {
    let parsed = |profile: rets_rules::Profile| rets_rules::parse_with("SUBSTR(A, 2, 3)", profile).unwrap();
    assert!(!parsed(rets_rules::Profile::Extended).same_as(&parsed(rets_rules::Profile::Rcp19)));
    assert!(parsed(rets_rules::Profile::Extended).same_as(&parsed(rets_rules::Profile::Strict)));
}

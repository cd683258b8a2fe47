//! What a Rust program does with rules, values and errors.

use constraints::{Context, Function, Options, Rule, RuleSet, Severity, Value, json, parse, parse_with};

#[test]
fn rules_are_data_in_both_directions() {
    let file = r#"{"constraints": [{"id": "a", "expression": "a", "severity": "info", "condition": {"when": "f", "override_text": "b"}},
        {"expression": "all is well", "evaluator": "runtime-deferred"}]}"#;
    let mut rules = RuleSet::from_json(file).unwrap().rules().to_vec();
    assert_eq!(
        (rules[0].severity, rules[1].source(), &rules[1].tree),
        (Severity::Info, "all is well", &None)
    );
    rules.push(Rule::new("c", parse("a > 1").unwrap()));
    let report = RuleSet::from_rules(rules)
        .unwrap()
        .run(&json!({"a": 1}), &Context::new().with_feature_flag("f", true));
    assert_eq!(
        report.findings.iter().map(|finding| &*finding.message).collect::<Vec<_>>(),
        ["`a` does not hold", "`a > 1` does not hold"]
    );
    assert_eq!(report.deferred, ["2"]);
}

#[test]
fn a_function_can_make_containers_and_the_tree_keeps_it() {
    let repeat = Function::new("repeat", &["text", "times"], |call| {
        call.list(vec![call.text(0)?.to_owned().into(); call.int(1)? as usize])
    });
    let options = Options::new().with_function(repeat);
    let run = |source: &str| parse_with(source, &options)?.compile()?.evaluate(&json!({}), &Context::new());
    assert_eq!(
        run(
            "len(repeat('7', 3)) == 3 && bigint_sum(repeat('7', 3)) == 21 && type_of(repeat('', 0)) == 'array'"
        ),
        Ok(true)
    );
    let error = run("repeat('7', 1.5)").unwrap_err();
    assert_eq!((error.code(), error.column()), ("constraints::invalid_argument", Some(13)));
}

#[test]
fn the_context_has_a_clock_and_a_previous_record() {
    let context = Context::new().with_now("2025-01-01T00:00:00Z").unwrap().with_previous(json!({"n": 1}));
    let program = parse("delta(n) == 2 && now() == '2025-01-01T00:00:00Z'").unwrap().compile().unwrap();
    assert_eq!(program.evaluate(&json!({"n": 3}), &context), Ok(true));
    assert_eq!(program.evaluate(&json!({"n": 3, "_previous": {"n": 2}}), &context), Ok(false));
    assert!(Context::new().with_now("2025-01-01").is_err());
    assert_eq!(Context::new().with_evaluation_timestamp("soon").now(), None);
}

#[test]
fn values_are_ordinary_rust() {
    assert_eq!(
        (Value::from(2).to_string(), json!(Value::from(json!({"a": [1]})))),
        ("2".to_owned(), json!({"a": [1]}))
    );
    assert_eq!(Value::from("a"), Value::from(json!("a")));
    assert_ne!(Value::Undefined, Value::Null);
}

#[test]
fn values_keep_what_json_would_lose() {
    assert_ne!(Value::from(f64::INFINITY), Value::from(f64::NEG_INFINITY));
    assert_eq!(Value::from(9_007_199_254_740_993_i64).to_string(), "9007199254740993");
}

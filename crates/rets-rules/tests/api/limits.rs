use rets_rules::{Context, Limits, Options, RuleSet, Tree, check, format, json, parse};
use serde_json::Value;

fn on_a_small_stack<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap()
}

/// Does everything with an expression on a 2 MB stack, and gives its value or its error's code.
fn survives(source: String) -> Value {
    on_a_small_stack(move || {
        let tree = parse(&source).unwrap();
        assert!(Tree::from_json(&serde_json::to_string(&tree).unwrap()).unwrap() == tree.clone());
        assert!(tree.to_string() == source && format(&source, Options::new()).is_ok());
        assert!(
            check(&source, Options::new())
                .iter()
                .all(|found| found.severity() != rets_rules::Severity::Error)
        );
        let program = tree.compile().unwrap().clone();
        let explained = program.explain(&json!({"A": 1, "T": true}), &Context::new());
        explained.map_or_else(|error| error.code().into(), |(value, _)| value.to_json())
    })
}

fn nested(open: &str, core: &str, close: &str, depth: usize) -> String {
    format!("{}{core}{}", open.repeat(depth), close.repeat(depth))
}

#[test]
fn flat_chains_need_no_stack() {
    assert_eq!(survives(vec!["A"; 30_000].join(" + ")), 30_000);
    assert_eq!(survives(vec!["A = 1"; 30_000].join(" .AND. ")), true);
    assert_eq!(survives(format!("STRLEN({})", vec!["'abc'"; 30_000].join(" || "))), 90_000);
    assert_eq!(
        survives(format!(
            "LENGTH(SET({}))",
            (0..30_000).map(|number| number.to_string()).collect::<Vec<_>>().join(", ")
        )),
        30_000
    );
}

/// A parser that tried a call and then a field at each level would take 2¹²⁸ steps.
#[test]
fn the_deepest_nesting_fits_and_takes_linear_time() {
    assert_eq!(survives(nested("IIF(", "T", ", T, T)", 128)), true);
    assert_eq!(survives(nested("(", "A", ")", 128)), 1);
    assert_eq!(survives(nested(".NOT. ", "T", "", 128)), true);
    assert_eq!(
        survives(nested(".FALSE. .OR. T .AND. 1 = 1 < 1 .IN. 1 + 1 * INT(", "A", ")", 128)),
        "rets::wrong_type"
    );
    assert_eq!(parse(&nested("IIF(", "T T", ", T, T)", 128)).unwrap_err().code(), "rets::unexpected_token");
}

#[test]
fn deeper_nesting_is_refused() {
    for open in ["(", "F(", ".NOT. ", "(1, "] {
        assert!(
            on_a_small_stack(|| parse(&open.repeat(100_000))).unwrap_err().message().contains("128 levels"),
            "{open}"
        );
    }
    for open in [
        r#"{"not": "#,
        r#"{"and": ["#,
        r#"{"compare": {"left": "#,
        r#"{"call": {"arguments": ["#,
        r#"{"arithmetic": {"rest": [[{"span": [0, 0], "value": "add"}, "#,
    ] {
        let stored = format!(r#"{{"format": 1, "profile": "strict", "root": {}"#, open.repeat(100_000));
        assert!(
            on_a_small_stack(move || Tree::from_json(&stored))
                .unwrap_err()
                .message()
                .contains("past the limit"),
            "{open}"
        );
    }
}

#[test]
fn rules_that_grow_a_value_again_and_again_are_stopped() {
    for (expression, limit) in [("A || A", "16 MiB"), ("(A, A)", "16 MiB"), ("LIST(A)", "128 levels")] {
        let mut rules = vec![json!({"Field": "A", "Action": "SET", "Expression": expression}); 200];
        rules.push(json!({"Field": "A", "Action": "SET", "Expression": "1"}));
        let report = on_a_small_stack(move || {
            RuleSet::from_json(&json!(rules).to_string()).unwrap().run(&json!({"A": "text"}), &Context::new())
        });
        assert!(report.findings[0].message.contains(limit), "{expression}: {:?}", report.findings[0]);
    }
}

#[test]
fn copies_of_a_large_value_are_limited_together() {
    let mut limits = Limits::default();
    limits.record_bytes = 1000;
    let rules =
        ["B", "B", "B", "C", "D"].map(|field| json!({"Field": field, "Action": "SET", "Expression": "A"}));
    let rules =
        RuleSet::from_json_with(&json!(rules).to_string(), Options::new().with_limits(limits)).unwrap();
    let report = rules.run(&json!({"A": "x".repeat(400)}), &Context::new());
    assert_eq!((report.set.len(), report.findings[0].rule.as_deref()), (2, Some("5")));
}

#[test]
fn patterns_and_steps_are_limited() {
    let evaluate = |source: &str, listing: Value, options: Options| {
        parse(source)?.compile_with(options)?.evaluate(&listing, &Context::new())
    };
    for pattern in ["(a{1000}){1000}{1000}".to_owned(), "a".repeat(100_000)] {
        assert_eq!(
            evaluate(&format!("MATCH(A, '{pattern}')"), json!({}), Options::new()).unwrap_err().code(),
            "rets::limit_exceeded"
        );
        assert_eq!(
            evaluate("MATCH('a', A)", json!({"A": pattern}), Options::new()).unwrap_err().code(),
            "rets::limit_exceeded"
        );
    }
    let mut limits = Limits::default();
    limits.steps = 50;
    assert!(
        evaluate("1 .IN. A", json!({"A": vec![0; 100]}), Options::new().with_limits(limits))
            .unwrap_err()
            .message()
            .contains("50 steps")
    );
}

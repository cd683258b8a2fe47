use atp_ces::{Limits, Options, Tree, check, format, json, parse, parse_with};

/// Does everything with an expression on a 2 MB stack, and gives its verdict.
fn survives(source: String) -> bool {
    let work = move || {
        let tree = parse(&source).unwrap();
        assert_eq!(Tree::from_json(&serde_json::to_string(&tree).unwrap()).unwrap(), tree.clone());
        assert_eq!(tree.to_string(), source);
        assert!(format(&source, Options::new()).is_ok() && check(&source, Options::new()).is_empty());
        tree.compile().unwrap().explain(&json!({"collection": {"a": 1}})).unwrap().0
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap()
}

#[test]
fn flat_chains_and_the_deepest_nesting_need_little_stack() {
    assert!(survives(vec!["collection.a == 1"; 30_000].join(" AND ")));
    assert!(!survives(format!("collection{} == 1", ".a".repeat(30_000))));
    assert!(survives(format!("{}collection.a == 1", "NOT ".repeat(128))));
}

#[test]
fn each_limit_is_named_and_can_be_changed() {
    assert!(parse(&"NOT ".repeat(100_000)).unwrap_err().message().contains("128 levels"));
    assert!(parse(&" ".repeat(2 << 20)).unwrap_err().message().contains("1 MiB"));

    let mut limits = Limits::default();
    (limits.nesting, limits.steps) = (1, 100);
    let options = Options::new().with_limits(limits);
    assert!(parse_with("NOT NOT a == 1", &options).is_err());
    let program = parse("collection.participant.a == 1").unwrap().compile_with(options).unwrap();
    assert!(
        program
            .evaluate(&json!({"collection": {"participants": vec![0; 100]}}))
            .unwrap_err()
            .message()
            .contains("100 steps")
    );
}

#[test]
fn a_deep_stored_tree_is_refused() {
    let deep = format!(
        r#"{{"format": 1, "profile": "strict", "root": {}"#,
        r#"{"span": [0, 0], "not": "#.repeat(100_000)
    );
    assert!(Tree::from_json(&deep).unwrap_err().message().contains("past the limit"));
    assert!(serde_json::from_str::<Tree>(&deep).is_err());
}

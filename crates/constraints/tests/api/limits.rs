use constraints::{Context, Limits, Options, Tree, check, format, json, parse};
use serde_json::Value;

fn on_a_small_stack<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap()
}

/// Does everything with an expression on a 2 MB stack, and gives its verdict.
fn survives(source: String) -> bool {
    on_a_small_stack(move || {
        let tree = parse(&source).unwrap();
        assert!(Tree::from_json(&serde_json::to_string(&tree).unwrap()).unwrap() == tree.clone());
        assert!(tree.to_string() == source && format(&source, Options::new()).is_ok());
        assert!(
            check(&source, Options::new())
                .iter()
                .all(|found| found.severity() != constraints::Severity::Error)
        );
        tree.compile().unwrap().explain(&json!({"a": 1, "xs": [1]}), &Context::new()).unwrap().0
    })
}

fn nested(open: &str, core: &str, close: &str, depth: usize) -> String {
    format!("{}{core}{}", open.repeat(depth), close.repeat(depth))
}

fn refusal(source: &str, record: Value, steps: usize) -> String {
    let mut limits = Limits::default();
    limits.steps = steps;
    parse(source)
        .unwrap()
        .compile_with(Options::new().with_limits(limits))
        .unwrap()
        .evaluate(&record, &Context::new())
        .unwrap_err()
        .to_string()
}

#[test]
fn flat_chains_need_no_stack() {
    assert!(
        [" && ", " || ", " => "].into_iter().all(|operator| survives(vec!["a == 1"; 30_000].join(operator)))
    );
    assert!(!survives(vec!["a"; 30_000].join(".")));
}

#[test]
fn the_deepest_nesting_fits_and_takes_linear_time() {
    assert!(survives(nested("a => 0 || a && 1 != !!!len(", "a", ")", 31)));
    assert!(survives(nested("xs.every(x => ", "x", ")", 31)));
    assert!(!survives(nested("changed(xs.every(x => ", "x", "))", 31)));
    assert!(!survives(nested("bigint_sum(", "a", ")", 128)));
}

#[test]
fn deeper_nesting_is_refused() {
    for (open, limit) in [
        ("(", "32 nested"),
        ("len(", "32 nested"),
        ("a.every(x => ", "32 nested"),
        ("!", "128 levels"),
        ("bigint_sum(", "128 levels"),
    ] {
        assert!(
            on_a_small_stack(|| parse(&open.repeat(50_000))).unwrap_err().message().contains(limit),
            "{open}"
        );
    }
    let stored = format!(
        r#"{{"format": 1, "profile": "strict", "root": {}"#,
        r#"{"path": {"tail": {"value": {"every": {"body": "#.repeat(100_000)
    );
    assert!(
        on_a_small_stack(move || Tree::from_json(&stored)).unwrap_err().message().contains("past the limit")
    );
}

#[test]
fn work_inside_a_loop_is_counted() {
    let record =
        json!({"xs": vec![json!({"id": 1}); 1000], "s": "x".repeat(100_000), "_previous": {"xs": []}});
    for body in [
        "xs.every(y => true)",
        "unique_values(xs, 'no')",
        "bigint_sum(xs, 'id')",
        "s.length",
        "changed(xs)",
        "!bigint_gt(xs, 1)",
    ] {
        assert!(
            refusal(&format!("xs.every(x => {body})"), record.clone(), 100_000).contains("100000 steps"),
            "{body}"
        );
    }
}

#[test]
fn integers_have_at_most_ten_thousand_digits() {
    let record = json!({"most": "9".repeat(10_000), "huge": "1".repeat(1_000_000), "hex": format!("0x{}", "f".repeat(9000))});
    assert!(
        parse("bigint_gt(most, 0)").unwrap().compile().unwrap().evaluate(&record, &Context::new()).unwrap()
    );
    for source in ["bigint_gt(huge, 0)", "bigint_gt(hex, 0)", "bigint_add(most, 1)", "bigint_sum([1]) < huge"]
    {
        assert!(refusal(source, record.clone(), 50_000_000).contains("10000 digits"), "{source}");
    }
}

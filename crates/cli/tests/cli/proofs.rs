//! `test` on rule files, `prove` and `diff`.

use serde_json::{Value, json};
use tercet_toolkit::{Context, Dialect, Document, Limits, Settings, proof::Verdict};

use crate::support::Folder;

/// RETS rules, each written as its field, its action and its expression.
fn rets(rules: &[&str]) -> String {
    let rule = |text: &&str| {
        let parts: Vec<&str> = text.splitn(3, ' ').collect();
        json!({"Field": parts[0], "Action": parts[1], "Expression": parts[2]})
    };
    rules.iter().map(rule).collect::<Value>().to_string()
}

fn constraints(expressions: &[&str]) -> String {
    let rules = (1..).zip(expressions).map(|(id, text)| json!({"id": id.to_string(), "expression": text}));
    json!({"constraints": rules.collect::<Value>()}).to_string()
}

/// Whether the last rule can be true and false.
fn answers(rules: &str) -> String {
    let line = Folder::new().with("r.json", rules).run("prove r.json --format json").lines().pop().unwrap();
    ["true", "false"].map(|outcome| line[outcome]["answer"].as_str().unwrap()).join(" ")
}

#[test]
fn proofs_follow_the_order_of_actions() {
    for (rules, expected) in [
        (&["A REJECT A > 5", "A WARNING A > 9"][..], "never yes"),
        (&["A REJECT A > 5", "B WARNING A > 9"], "yes yes"),
        (&["A SET 3", "B REJECT A > 5"], "never yes"),
        (&["A SET 3", "B REJECT LAST A > 5"], "yes yes"),
        (&["A ACCEPT .TRUE.", "A REJECT A > 5"], "never never"),
        (&["A REJECT A > 1 .AND. A < 2"], "yes yes"),
        (&["A REJECT A > .TODAY. .AND. A < .TODAY."], "never yes"),
        (&["A REJECT A > B .AND. B > C .AND. C > A .AND. A > 0"], "never yes"),
        (&["A REJECT A + 1 > 5 .AND. A + 1 < 3"], "never yes"),
        (&["A REJECT A + 1 < A .AND. A > 0"], "unknown yes"),
        (&["A REJECT A .CONTAINS. '1' .AND. A > 'b'"], "yes yes"),
    ] {
        assert_eq!(answers(&rets(rules)), expected, "{rules:?}");
    }
}

#[test]
fn proofs_see_into_lists() {
    for (expression, expected) in [
        ("a.every(x => x > 1) && a.every(x => x < 0)", "yes yes"),
        ("a.every(x => x > 1) && !a.every(x => x > 0)", "never yes"),
        ("a.length > 3 && a.length < 2", "never yes"),
        ("changed(a) && previous(a) == 1 && a == 1", "never yes"),
    ] {
        assert_eq!(answers(&constraints(&[expression])), expected, "{expression}");
    }
    let pricing = |condition: &str| json!([{"rule_id": "1", "condition": condition}]).to_string();
    assert_eq!(
        answers(&pricing("collection.participant.age > 9 AND collection.participant.age < 5")),
        "never yes"
    );
}

#[test]
fn functions_get_witnesses_of_their_shape() {
    let calls = [
        "bigint_sum(a, 'amount') == total",
        "unique_values(a, 'id')",
        "is_valid_dag(a, 'id', 'parent')",
        "is_before(a, b)",
        "is_between(a, b, c)",
        "tree_budget_conserved(a)",
        "tree_authority_narrowing(a)",
        "saga_amount_conserved(a)",
        "saga_steps_sequential(a)",
        "links_form_chain(a)",
    ];
    for call in calls {
        assert_eq!(answers(&constraints(&[call])), "yes yes", "{call}");
    }
    assert_eq!(answers(&rets(&[r"A REJECT MATCH(A, '^[A-Z]{2}-\d+$')"])), "yes yes");
}

#[test]
fn a_rule_that_is_too_hard_is_unknown() {
    let pigeons = (0..9).map(|pigeon| {
        format!("({})", (0..8).map(|hole| format!("p{pigeon} == {hole}")).collect::<Vec<_>>().join(" || "))
    });
    let apart = (0..9).flat_map(|a| (0..a).map(move |b| format!("p{a} != p{b}")));
    let (text, mut limits) = (pigeons.chain(apart).collect::<Vec<_>>().join(" && "), Limits::default());
    limits.proof_steps = 50_000;
    let rules =
        Document::new(&text, "a.constraint", &Settings::new().with_limits(limits)).unwrap().load().unwrap();
    let reason = "it takes more than the limit of 50000 steps".to_owned();
    assert_eq!(
        rules.prove(&Context::new(Dialect::Constraints)).unwrap()[0].held,
        Verdict::Unknown { reason }
    );
}

#[test]
fn a_schema_narrows_the_records_and_makes_a_guard_redundant() {
    let folder = Folder::new()
        .with("s.json", r#"{"properties": {"a": {"type": "integer", "minimum": 1}}, "required": ["a"]}"#)
        .with("guard.json", constraints(&["a > 0"]))
        .with("dead.json", constraints(&["a > 1 && a < 2"]));
    let guard = folder.run("prove guard.json --schema s.json --format json");
    assert_eq!((guard.status, guard.column("/redundant")), (0, json!([true])));
    assert_eq!(folder.run("prove dead.json").status, 0);
    assert_eq!(folder.run("prove dead.json --schema s.json").status, 1);
}

#[test]
fn a_rule_that_fails_on_what_the_schema_allows_is_found() {
    let folder = Folder::new()
        .with("r.json", rets(&["A REJECT A > 5"]))
        .with("text.json", r#"{"properties": {"A": {"type": "string"}}}"#)
        .with("either.json", r#"{"properties": {"A": {"type": ["string", "number"]}}}"#);
    assert_eq!(folder.run("prove r.json --schema text.json").status, 1);
    assert_eq!(
        folder.run("prove r.json --schema either.json --format json").column("/unevaluated/answer"),
        json!(["yes"])
    );
}

#[test]
fn a_variable_that_is_stored_may_be_of_any_type() {
    let rules = rets(&["A SET_DEFAULT .V.", "A REJECT A > .TRUE."]);
    assert_eq!(
        Folder::new().with("r.json", rules).run("prove r.json --format json").lines()[1]["unevaluated"]["answer"],
        "yes"
    );
}

#[test]
fn witnesses_are_saved_as_cases_that_pass() {
    let folder = Folder::new()
        .with("r.json", rets(&["A REJECT A > .TODAY. .AND. .USERLEVEL. = 'Agent'", "B SET C + 1"]))
        .with("t/mine.jsonl", "notes");
    assert_eq!(folder.run("prove r.json --write-tests t/w.jsonl").status, 0);
    let tested = folder.run("test t/w.jsonl --coverage");
    assert!(tested.status == 0 && tested.stderr.contains("cover 2 of 2 rules"), "{tested:?}");
    assert_eq!(folder.run("prove r.json --write-tests t/w.jsonl").status, 0);
    folder.run("prove r.json --write-tests t/mine.jsonl").assert_refused(&["other than witnesses"]);
    assert_eq!(folder.read("t/mine.jsonl"), "notes");
}

#[test]
fn a_case_fails_on_whatever_it_does_not_expect() {
    let folder = Folder::new().with("r.json", rets(&["A REJECT A > 5", "B SET A * 2"]));
    for (keys, status, said) in [
        (r#""data": {"A": 6}, "violates": [1], "set": {"B": 12}"#, 0, "1 of 1"),
        (r#""data": {"A": 6}, "violates": []"#, 1, "│ A > 5"),
        (r#""data": {"A": 1}, "set": {}"#, 1, "`B` should be unchanged"),
        (r#""data": {}, "violates": []"#, 1, "should be evaluated"),
        (r#""data": {"A": 1}, "outcomes": {"9": "skipped"}"#, 1, "no such rule"),
        (r#""data": {"A": 1}, "matches": []"#, 2, "says nothing about `rets`"),
        (r#""data": {"A": 1}"#, 2, "it needs one of"),
    ] {
        let output = folder.pipe("test -", format!(r#"{{"rules": "r.json", {keys}}}"#));
        assert!(
            output.status == status && format!("{}{}", output.stdout, output.stderr).contains(said),
            "{keys}: {output:#?}"
        );
    }
}

#[test]
fn diff_proves_that_a_split_changes_nothing() {
    let folder = Folder::new()
        .with("one.json", constraints(&["a > 1 && b > 1"]))
        .with("two.json", constraints(&["a > 1", "b > 1"]))
        .with("same.json", constraints(&["1 < b && 1 < a"]))
        .with("loose.json", constraints(&["a >= 1 && b > 1"]));
    for (new, status, changes, newly_passing) in [
        ("two", 0, json!(["different", "added", null]), "never"),
        ("same", 0, json!(["equivalent", null]), "never"),
        ("one", 0, json!(["unchanged", null]), "never"),
        ("loose", 1, json!(["different", null]), "yes"),
    ] {
        let output = folder.run(&format!("diff one.json {new}.json --format json"));
        assert_eq!((output.status, output.column("/change")), (status, changes), "{new}");
        assert_eq!(output.lines().last().unwrap()["newly_passing"]["answer"], newly_passing);
    }
}

#[test]
fn diff_on_a_feed_names_the_records_that_change() {
    let folder = Folder::new()
        .with("old.json", rets(&["A REJECT A > 5", "T SET .NOW."]))
        .with("new.json", rets(&["A REJECT A > 3", "T SET .NOW."]));
    let diff = |records: &str| folder.pipe("diff old.json new.json - --format json", records);
    let changed = diff("Id,A\nx,1\ny,4\nz,9\n");
    assert_eq!(
        (changed.status, changed.column("/id"), changed.column("/new/ok")),
        (1, json!(["y"]), json!([false]))
    );
    assert_eq!(diff(r#"{"A": 9}"#).status, 0);
    diff("{\"A\": 9}\n{\"A\": }\n").assert_refused(&["1 unreadable"]);
}

#[test]
fn a_stored_mask_withholds_its_field() {
    let rules = format!(r#"{{"D": {{"Results": {}}}}}"#, rets(&["A SET '********'", "B REJECT A = 'x'"]));
    let output = Folder::new().with("r.json", rules).pipe("run r.json --format json", "{}");
    assert_eq!(output.column("/findings/0/kind"), json!(["unevaluated"]));
}

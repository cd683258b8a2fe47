//! `parse`, `eval`, `test` and `fmt -e`.

use serde_json::json;

use crate::support::{Folder, assert_snapshot};

#[test]
fn an_expression_may_begin_with_a_minus_sign() {
    assert_eq!(Folder::new().run("eval -d rets -1+3 --format json").lines(), [json!({"value": 2})]);
    assert_eq!(Folder::new().run("fmt -d rets -e -1+3").stdout, "-1 + 3\n");
}

#[test]
fn bad_usage_is_refused() {
    Folder::new().run("parse -d cel 1").assert_refused(&["cel", "constraints"]);
    Folder::new().run("parse 1").assert_refused(&["--dialect"]);
    Folder::new().run("parse -d atp --profile rcp19 1").assert_refused(&["no profile `rcp19`"]);
    Folder::new().run("eval -d rets 1 --data gone.json").assert_refused(&["gone.json", "cannot read"]);
}

#[test]
fn a_batch_answers_every_line_in_step() {
    let cases = [
        r#"{"dialect": "constraints", "expr": "s", "data": {"s": "text"}, "expected": false}"#,
        r#"{"dialect": "rets", "expr": "'é' ="}"#,
        "",
        r#"{"dialect": "rets", "expr": "NOPE(1)"}"#,
        "not a case",
        r#"{"dialect": "rets", "expr": "1 / 0"}"#,
    ];
    let output = Folder::new().pipe("eval --batch", cases.join("\r\n"));
    assert_eq!(output.lines()[0], json!({"value": true}));
    assert_eq!(output.column("/error/phase"), json!([null, "parse", "compile", "parse", "evaluate"]));
    assert_eq!(output.column("/error/start"), json!([null, 6, 0, 0, 4]));
    output.assert_refused(&["<stdin>:5"]);
}

#[test]
fn test_reports_all_failures_of_both_formats() {
    let cases = [
        r#"{"dialect": "atp", "expr": "a ==", "error_at": 4}"#,
        r#"{"dialect": "atp", "expr": "a ==", "error_at": 2, "name": "wrong offset"}"#,
        r#"{"dialect": "rets", "expr": "(1, .EMPTY.)", "expected": [1.0, null]}"#,
        r#"{"dialect": "rets", "expr": ".EMPTY.", "expected": null}"#,
        r#"{"dialect": "rets", "expr": "NOPE()", "parses": false}"#,
    ];
    let suite = r#"[{"name": "Old values", "context": {"value": {"N": 1}, "previousValue": {"N": 5}}, "checks": [
        {"expr": "SUBSTR('abc', N, 2) || CHAR(LAST N)", "expected": "a5"},
        {"expr": "N", "error": true}]}]"#;
    let output = Folder::new()
        .with("cases.jsonl", cases.join("\n"))
        .with("suite/old.json", suite)
        .run("test cases.jsonl suite");
    assert_eq!((output.status, output.stderr.as_str()), (1, "4 passed, 3 failed\n"));
    assert_snapshot("tercet", "test", &output.stdout);
}

#[test]
fn explanations_show_what_decided() {
    let record = json!({
        "Beds": 0, "City": "Esko", "limit": 5, "rows": [{"cells": [1]}, {"cells": [2, 9]}], "_previous": {"limit": 3},
        "collection": {"size": 2, "participants": [{"band": "ADULT", "cm": 180}, {"band": "CHILD", "cm": 120}]},
    });
    let folder = Folder::new().with("record.json", record.to_string());
    let explain = |dialect: &str, source: &str, format: &str| {
        folder.pipe(&format!("eval -d {dialect} - --data record.json --explain --format {format}"), source)
    };
    for (dialect, sources) in [
        (
            "atp",
            [
                "collection.participant.band == CHILD AND collection.participant.cm >= 150",
                "collection.gone == 1 OR collection.size == 2",
            ],
        ),
        (
            "rets",
            [
                "City = 'Esko' .AND. IIF(Beds > 0, Baths, Beds + 1) > 1",
                "Beds > 0 .OR.\n  City .IN. ('Esko', 'Duluth')",
            ],
        ),
        (
            "constraints",
            ["limit > 0 => rows.every(r => r.cells.every(c => c <= limit))", "!changed(limit) || gone"],
        ),
    ] {
        assert_snapshot(
            "tercet",
            &format!("explanations-{dialect}"),
            &sources.map(|source| explain(dialect, source, "human").stdout).join("\n"),
        );
    }
    let traced = explain("constraints", "rows.every(r => r.cells.length < 2)", "json");
    assert_eq!(
        traced.lines()[0]["trace"][0],
        json!({"start": 16, "end": 30, "text": "r.cells.length", "value": 2, "scope": "rows[1]"})
    );
}

//! `run`.

use std::{
    io::{BufRead, BufReader, Write},
    process::{Command, Stdio},
};

use serde_json::{Value, json};

use crate::support::{Folder, TERCET, assert_snapshot, repository, run_in};

fn folder() -> Folder {
    Folder::new()
        .with("rules.json", r#"[{"Id": "big", "Field": "N", "Action": "REJECT", "Expression": "N > 1"}]"#)
}

/// What became of each record: `ok`, `violation`, or the line on which it was unreadable.
fn outcomes(feed: &str) -> Vec<String> {
    let outcome = |line: &Value| match line["findings"][0]["kind"].as_str() {
        Some("unreadable") => line["findings"][0]["message"]
            .as_str()
            .unwrap()
            .split([',', ':'])
            .nth(1)
            .unwrap()
            .trim()
            .to_owned(),
        kind => kind.unwrap_or("ok").to_owned(),
    };
    folder().pipe("run rules.json --format json", feed).lines().iter().map(outcome).collect()
}

#[test]
fn the_examples_for_people() {
    for (dialect, rules, records, status) in [
        ("atp", "kayak.pricing.json", "bookings.jsonl", 0),
        ("rets", "listing-rules.json", "listings.jsonl", 1),
        ("constraints", "Payout.constraints.json", "payouts.jsonl", 1),
    ] {
        let output = run_in(&repository().join("examples").join(dialect), &["run", rules, records], "");
        assert_eq!(output.status, status);
        assert_snapshot("tercet", &format!("report-{dialect}"), &(output.stdout + &output.stderr));
    }
}

#[test]
fn records_come_in_any_shape() {
    for feed in [
        "{\"N\": 1}\n{\"N\": 2}",
        "\r\n{\"N\": 1}\r\n\r\n\u{feff}{\"N\": 2}\r\n",
        "{\"N\": 1}{\"N\": 2}",
        "{\n\"N\": 1\n}\n{\n\"N\": 2\n}\n",
        "[{\"N\": 1}, {\"StandardFields\": {\"N\": 2}}]",
        r#"{"D": {"Success": true, "Results": [{"N": 1}, {"N": 2}], "Pagination": {"Page": 1}}}"#,
        r#"{"@odata.context": "x", "value": [{"N": 1}, {"N": 2}]}"#,
        "{\"D\": {\"N\": 1}}\n{\"value\": [{\"N\": 2}]}\n",
        "{\"N\": 1, \"value\": [1], \"D\": {}}\n{\"D\": {\"N\": 2}}\n",
    ] {
        assert_eq!(outcomes(feed), ["ok", "violation"], "{feed}");
    }
}

#[test]
fn a_broken_record_spoils_no_other() {
    assert_eq!(
        outcomes("{\"N\": 1}\n{\"N\":\n[1]\n{\"N\": 1, \"unread\": tru}\n{\"N\": 2}"),
        ["ok", "line 2", "line 3", "line 4", "violation"]
    );
    assert_eq!(outcomes("{\"N\":\n{\"N\": 1}\n{\"N\": 2}"), ["line 1", "ok", "violation"]);
    assert_eq!(outcomes("{\"N\": \"open\n{\"N\": 2}"), ["line 1", "violation"]);
    assert_eq!(
        outcomes("[{\"N\": 1}, 7, {\"N\": oops}, {\"N\": 2}]"),
        ["ok", "line 1", "line 1", "violation"]
    );
    assert_eq!(outcomes("[\n  {\n    \"N\": [1\n  },\n  {\n    \"N\": 2\n  }\n]"), ["line 4", "violation"]);
    assert_eq!(outcomes("[{\"N\": 1}, {\"N\""), ["ok", "line 1"]);
    folder().pipe("run rules.json", "{}\n{").assert_refused(&["1 unreadable"]);
}

#[test]
fn what_is_wrong_between_records_is_reported_too() {
    for (feed, cause) in [
        ("[{}", "never closed"),
        ("[{} {}]", "comma is missing"),
        ("[{},]", "no record beside it"),
        ("{\"value\": [{}], oops}", "malformed"),
        (r#"[{"a": [}, 7, 8]"#, "the rest is not judged"),
        ("PK\u{3}\u{4}", "no readable Excel workbook"),
    ] {
        folder().pipe("run rules.json", feed).assert_refused(&[cause]);
    }
}

#[test]
fn depth_is_limited_even_in_a_field_that_no_rule_reads() {
    let nested = |depth: usize| format!("{{\"x\": {}{}}}", "[".repeat(depth - 1), "]".repeat(depth - 1));
    assert_eq!(
        outcomes(&format!("[{}, {}, {}, {{\"N\": 2}}]", nested(128), nested(129), nested(100_000))),
        ["ok", "line 1", "line 1", "violation"]
    );
    assert!(folder().pipe("run rules.json", nested(129)).stdout.contains("past the limit of 128 levels"));
}

#[test]
fn records_count_across_files_and_threads_keep_their_order() {
    let feed: String = (0..5000).map(|number| format!("{{\"N\": {}}}\n", number % 3)).collect();
    let folder = folder().with("a.jsonl", &feed);
    let output = folder.pipe("run rules.json a.jsonl gone.jsonl - --format json --jobs 4", feed.as_str());
    output.assert_refused(&["gone.jsonl", "10000 records"]);
    for (index, line) in output.lines().iter().enumerate() {
        assert_eq!((&line["record"], &line["ok"]), (&json!(index + 1), &json!(index % 5000 % 3 != 2)));
    }
}

#[test]
fn an_invalid_rule_refuses_the_file_unless_it_is_skipped() {
    let rules = json!({"constraints": [{"id": "one", "expression": "a =="}, {"expression": "a"}, {"id": "three", "expression": "nope(a)"}]});
    let folder = Folder::new().with("rules.json", rules.to_string());
    let refused = folder.pipe("run rules.json", "{}");
    refused.assert_refused(&["rules.json:1:", "rule `one`", "rule `three`", "--skip-invalid"]);
    assert_eq!(refused.stdout, "");

    let skipping = folder.pipe("run rules.json --skip-invalid --format json", "{\"a\": 1}\n{}");
    assert_eq!((skipping.status, skipping.column("/findings/0/rule")), (1, json!([null, "2"])));
    assert!(skipping.stderr.contains("2 rules skipped as invalid: one, three"));
    folder
        .with("rules.json", r#"{"expression_version": "3.0", "constraints": []}"#)
        .run("run rules.json --skip-invalid")
        .assert_refused(&["`3.0`"]);
}

#[test]
fn options_reach_the_rules() {
    let rules = json!([
        {"Id": 1, "Field": "City", "Action": "ACCEPT", "Expression": "City .IN. PICKLIST(City) .AND. Price > .LEAST."},
        {"Id": 2, "Field": "City", "Action": "REJECT", "Expression": "not ready", "ApprovalStatus": "Draft"},
    ]);
    let metadata = json!({"D": {"Results": [{"City": {"FieldList": [{"Value": "'Esko'"}]}, "Price": {"Type": "Decimal"}}]}});
    let folder = Folder::new()
        .with("rules.json", rules.to_string())
        .with("fields.json", metadata.to_string())
        .with("context.json", r#"{"variables": {"LEAST": 5}}"#);
    let feed = "{\"City\": \"Esko\", \"Price\": \"9.5\"}\n{\"City\": \"Ely\"}";
    let output = folder.pipe("run rules.json --metadata fields.json --context context.json --accept-must-hold --explain --format json", feed);
    assert_eq!(
        (output.column("/ok"), output.column("/findings/0/trace/0/value")),
        (json!([true, false]), json!([null, "Ely"]))
    );
    assert!(output.stderr.contains("1 rule switched off, as not published: 2"));
}

#[test]
fn a_bare_expression_runs_as_one_rule() {
    let folder = Folder::new().with("a.constraint", "n > 1\n").with("a.rets", "1");
    assert_eq!(
        folder.pipe("run a.constraint --format json", "{\"n\": 1} {\"n\": 2}").column("/ok"),
        json!([false, true])
    );
    folder.run("run a.rets").assert_refused(&["tercet eval"]);
}

#[test]
fn it_answers_before_the_input_ends_and_stops_quietly_at_a_closed_pipe() {
    let folder = folder();
    let mut command = Command::new(TERCET);
    command.arg("run").arg(folder.path("rules.json")).args(["--format", "json"]);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let (mut input, mut answer) = (child.stdin.take().unwrap(), String::new());
    input.write_all(b"{\"N\": 2}\n").unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut answer).unwrap();
    assert!(answer.contains("violation"));

    while input.write_all(b"{\"N\": 2}\n").is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let folder = folder().with("a.jsonl", "{\"N\": 2}");
    let full = std::fs::File::create("/dev/full").unwrap();
    let output = Command::new(TERCET)
        .current_dir(folder.path(""))
        .args(["run", "rules.json", "a.jsonl"])
        .stdout(full)
        .output()
        .unwrap();
    assert!(
        output.status.code() == Some(2)
            && String::from_utf8_lossy(&output.stderr).contains("cannot write the output")
    );
}

#[test]
fn in_an_array_on_one_line_a_broken_record_spoils_no_other() {
    let folder =
        Folder::new().with("r.json", r#"[{"Field": "A", "Action": "WARNING", "Expression": "id = 0"}]"#);
    let nested = r#""m": [{"id": 8}, {"id": 9}]"#;
    for broken in [
        r#"{"id": 2"#.to_owned(),
        r#"{"id": "2}"#.into(),
        r#"{"id": [2}"#.into(),
        format!("{{{nested}, \"id\": 2]"),
        format!("{{\"id\": \"2, {nested}}}"),
    ] {
        for (open, close) in [("[", "]"), (r#"{"value": ["#, r#"], "@odata.count": 5}"#)] {
            let records = format!(
                r#"{open}{{"id": 1}}, {broken}, {{"id": 3, {nested}}}, {broken},{{"x": 1, "id": 5}}{close}"#
            );
            let output = folder.pipe("run r.json --format json", records.as_str());
            assert_eq!((output.status, output.column("/id")), (2, json!([1, null, 3, null, 5])), "{records}");
        }
    }
}

#[test]
fn all_the_rules_on_a_record_share_a_limit() {
    use tercet_toolkit::{Context, Document, Limits, Settings};
    let rules = |rule: Value| Value::from(vec![rule; 30]);
    let items = vec![json!({"n": 1}); 100];
    let record = json!({"A": vec![1; 100], "items": items, "collection": {"participants": items}});
    let mut limits = Limits::default();
    (limits.steps, limits.record_steps) = (1_000, 2_000);
    for file in [
        rules(json!({"Field": "B", "Action": "WARNING", "Expression": "A .CONTAINS. 2"})),
        rules(json!({"rule_id": 1, "condition": "collection.participant.n > 1"})),
        json!({"constraints": rules(json!({"expression": "items.every(x => x.n == 1)"}))}),
    ] {
        let rules = Document::new(&file.to_string(), "a.json", &Settings::new().with_limits(limits))
            .unwrap()
            .load()
            .unwrap();
        let report = rules.run(&record, &Context::new(rules.dialect()));
        assert!((1..30).contains(&report.findings().len()), "{report:?}");
        assert!(
            report.findings().iter().all(|finding| finding.message.contains("all rules on the record")),
            "{report:?}"
        );
    }
}

#[test]
fn a_field_that_cannot_be_judged_cites_the_rule_that_needs_its_value() {
    for (action, expression) in
        [("SET_PICKLIST", "('a', 'b')"), ("RESTRICT_PICKLIST", "'a'"), ("SET_REQUIRED", ".TRUE.")]
    {
        let rules = json!([
            {"Id": "own", "Field": "C", "Action": action, "Expression": expression},
            {"Id": "later", "Field": "C", "Action": "SET_DISPLAY", "Expression": "P = 1"},
        ]);
        let output = Folder::new()
            .with("r.json", rules.to_string())
            .pipe("run r.json --format json", r#"{"C": "********", "P": 1}"#);
        assert_eq!(output.column("/findings/0/rule"), json!(["own"]), "{action}");
    }
}

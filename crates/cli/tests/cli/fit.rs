//! `run` on records that do not fit the rules, and the ways to read a run.

use serde_json::{Value, json};

use crate::support::{Folder, assert_snapshot};

fn rejects(expressions: &[&str]) -> String {
    let rule = |(index, text): (usize, &&str)| json!({"Field": format!("F{index}"), "Action": "REJECT", "Expression": text});
    Value::from_iter(expressions.iter().enumerate().map(rule)).to_string()
}

fn constraint(expression: &str) -> String {
    json!({"constraints": [{"expression": expression, "severity": "info"}]}).to_string()
}

/// The warnings on standard error, which must fail the run exactly if there are any.
#[track_caller]
fn warnings(rules: &str, records: &str) -> String {
    let output =
        Folder::new().with("r.json", rules).pipe("run r.json --deny-warnings --format json", records);
    let lines: Vec<&str> = output.stderr.lines().filter(|line| line.starts_with("warning[")).collect();
    assert_eq!(output.status, i32::from(!lines.is_empty()), "{output:#?}");
    lines.join("\n")
}

#[test]
fn each_kind_of_misfit_is_named() {
    let hundred = "{\"A\": 1}\n".repeat(100);
    let cases = [
        (rejects(&["A > 5", "Dock = 1"]), hundred.as_str(), "no record has `Dock`, in 100 records"),
        (rejects(&["Status = Active"]), r#"{"Status": "Active"}"#, "write `'Active'`"),
        (rejects(&["Status .IN. (Sold, Active)"]), r#"{"Status": "Active"}"#, "it is a value of `Status`"),
        (rejects(&["ListPrise > 5"]), r#"{"StandardFields": {"ListPrice": 1}}"#, "some have `ListPrice`"),
        (rejects(&["ListingKy = 'a'", "A > 5"]), r#"{"ListingKey": "b", "A": 1}"#, "some have `ListingKey`"),
        (rejects(&["A > 5"]), r#"{"id": 1, "data": {"rows": [{"A": 7}]}}"#, "under `data.rows`"),
        (rejects(&["Ends < '2000-01-01'"]), r#"{"Ends": "3/5/2024"}"#, "take `Ends` for a date"),
        (rejects(&["A > 5"]), r#"{"value": [{"A": 1}], "@odata.nextLink": "x"}"#, "one page of several"),
        (
            constraint("xs.every(x => x.amuont > 0)"),
            r#"{"xs": [{"b": 1}, {"amount": 1}]}"#,
            "some have `amount`",
        ),
        (constraint("bigint_sum(xs, 'n') > 0"), r#"{"xs": [{"n": "1.50"}]}"#, "`xs[].n`"),
        (constraint("is_before(a, now())"), r#"{"a": "2020-01-01"}"#, "for a timestamp"),
        (rejects(&["LAST Price > Price"]), r#"{"Price": 5, "_previous": {"price": 1}}"#, "some have `price`"),
        (
            rejects(&["LAST Price > Price"]),
            r#"{"Price": 5, "previous": {"Price": 9}}"#,
            "some have `previous`",
        ),
        (constraint("!changed(a)"), r#"{"a": 5, "_previous": "final"}"#, "take `_previous` for an object"),
        (constraint("a == 1"), r#"{"a": {"v": 1}}"#, "it is an object"),
        (constraint("a == b"), r#"{"a": 5, "b": "5"}"#, "`a` is compared with `b`"),
    ];
    for (rules, records, expected) in cases {
        let said = warnings(&rules, records);
        assert!(said.contains(expected), "{rules} gives {said}");
    }
}

#[test]
fn what_fits_gets_no_warning() {
    let converts = r#"[{"Field": "A", "Action": "SET", "Expression": "INT(A)"}, {"Field": "B", "Action": "REJECT", "Expression": "A > 5"}]"#;
    let cases = [
        (rejects(&["A > 5", "Dock = 1"]), r#"{"A": 1, "Deck": 2} {"A": null}"#),
        (rejects(&["A != .EMPTY. .AND. A > 5"]), r#"{"A": ""}"#),
        (rejects(&["TYPEOF(A) = 'INT' .AND. A > 5"]), r#"{"A": "none"}"#),
        (rejects(&["Starts > Ends"]), r#"{"Starts": "2024-01-01", "Ends": "2024-02-01"}"#),
        (rejects(&["A > 5"]), r#"{"value": [{"A": 1}], "@odata.nextLink": "x"} {"value": [{"A": 1}]}"#),
        (converts.to_owned(), r#"{"A": "3"}"#),
        (constraint("a == 1 || a == '1'"), r#"{"a": 1} {"a": "1"}"#),
        (constraint("bigint_gt(a, b)"), r#"{"a": "10", "b": 9}"#),
    ];
    for (rules, records) in cases {
        assert_eq!(warnings(&rules, records), "", "{rules}");
    }
}

#[test]
fn warnings_and_repeats_are_the_same_on_any_number_of_threads() {
    let record = |n: usize| match n {
        4000 | 4500 => json!({"A": n.to_string(), "Sise": 1}),
        _ => json!({"A": n, "B": n % 7}),
    };
    let records: String = (1..=5000).map(|n| format!("{}\n", record(n))).collect();
    let folder =
        Folder::new().with("r.json", rejects(&["A < 0", "Size = 1", "7 / B < 0"])).with("d.json", records);
    let [one, many] = [1, 8].map(|jobs| folder.run(&format!("run r.json d.json -j {jobs}")));
    assert_eq!(one, many);
    assert!(one.stderr.contains("record 4000") && one.stderr.contains("`Sise`"), "{}", one.stderr);
    assert_eq!(one.stdout.matches("not evaluated: division by zero").count(), 10);
    assert!(
        one.stdout.ends_with("[3] not evaluated on 704 more records: division by zero\n"),
        "{}",
        one.stdout
    );
}

#[test]
fn a_services_error_among_records_stops_nothing_else() {
    let folder = Folder::new().with("r.json", rejects(&["Code > 5"]));
    for body in [
        r#"{"D": {"Success": false, "Code": 1, "Message": "Expired"}}"#,
        r#"{"D": {"Results": [], "Success": false, "Message": "Expired"}}"#,
        "{\n \"error\": {\"code\": \"401\", \"message\": \"Expired\"}}",
    ] {
        let output =
            folder.pipe("run r.json --format json", format!("{{\"Code\": 1}}\n{body}\n{{\"Code\": 2}}"));
        output.assert_refused(&["Expired"]);
        assert_eq!(output.column("/record"), json!([1, 2]));
    }
}

#[test]
fn a_run_can_be_read_by_rule() {
    let rules = json!([
        {"Id": "a", "Field": "A", "Action": "ACCEPT", "Expression": "A = 1"},
        {"Id": "b", "Field": "A", "Action": "REJECT", "Expression": "10 / A > 2", "Summary": "=too \"small\", by far"},
        {"Id": "c", "Field": "B", "Action": "WARNING", "Expression": "A > 1", "ApprovalStatus": "Draft"},
    ]);
    let records = r#"{"A": 0} {"A": 1, "Id": 7} {"A": 2, "ListingKey": "@x"} {"A": 9, "ref": {"n": "r4"}}"#;
    let folder = Folder::new().with("r.json", rules.to_string());
    let flags = [
        "--stats",
        "--stats --format csv",
        "--format csv",
        "--rule c --id ref.n",
        "--rule b --explain",
        "--rule a --explain --format json",
    ];
    let page = flags
        .map(|flags| format!("$ {flags}\n{}", folder.pipe(&format!("run r.json {flags}"), records).stdout));
    assert_snapshot("tercet", "reading-a-run", &page.join("\n"));
    folder.pipe("run r.json --rule z", records).assert_refused(&["no rule `z`"]);
    assert!(
        folder
            .run("check r.json")
            .stderr
            .starts_with("checked 2 rules in 1 file: 0 errors, 0 warnings\n1 rule switched off")
    );
}

#[test]
fn a_sample_stands_for_a_schema_and_eval_reads_envelopes() {
    let listings =
        r#"{"D": {"Results": [{"StandardFields": {"Beds": 2, "City": "Esko", "_previous": {"Beds": 1}}}]}}"#;
    let folder = Folder::new().with("r.rets", "Bds > 1 .AND. City > 5").with("d.json", listings);
    let output = folder.run("check r.rets --sample d.json --format json");
    assert_eq!(output.column("/code"), json!(["rets::unknown_field", "rets::decided_comparison"]));
    assert_eq!(folder.pipe("eval -d rets - --data d.json", "Beds - LAST Beds").stdout, "1\n");
}

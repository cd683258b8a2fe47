//! Rules and records as CSV and as workbooks.

use serde_json::{Value, json};
use tercet_fuzz::{text_row, workbook};

use crate::support::{Folder, repository, run_in};

/// The value that the rules see in the column `V` of each row, where `expression` says what they take it for.
fn seen(expression: &str, table: impl Into<Vec<u8>>, flags: &str) -> Value {
    let rules = json!([
        {"Field": "Out", "Action": "SET", "Expression": "V"},
        {"Field": "V", "Action": "SET_DISPLAY", "Expression": expression},
    ]);
    let output = Folder::new()
        .with("r.json", rules.to_string())
        .pipe(&format!("run r.json --format json{flags}"), table);
    let value = |line: &Value| {
        line.pointer("/set/Out").or(line.pointer("/findings/0/kind")).cloned().unwrap_or_default()
    };
    output.lines().iter().map(value).collect()
}

#[test]
fn a_cell_has_the_type_that_rules_take_it_for() {
    assert_eq!(seen("V = '55802'", "V\n02134\n55802\n", ""), json!(["02134", "55802"]));
    assert_eq!(seen("V > 0", "W,V\na,\"$1,250.50\"\nb,7\n", ""), json!([1250.5, 7]));
    assert_eq!(
        seen("V > 0", "W;V\na;1.250,50\nb;1.250\nc;$1,250\n", ""),
        json!([1250.5, "unreadable", 1250])
    );
    assert_eq!(seen(".NOT. V", "V\nYes\nn\n1\n", ""), json!([true, false, true]));
    assert_eq!(seen("LENGTH(V) > 0", "V\n\"a, b\"\n\"[\"\"c\"\"]\"\n", ""), json!([["a", "b"], ["c"]]));
}

#[test]
fn what_exports_leave_in_cells_is_not_misread() {
    assert_eq!(seen("V = '1'", "V|W\n=\"02134\"|a\n#N/A|b\n", ""), json!(["02134", "unreadable"]));
    let strays = "U\tW\tV\na\t\"Best view\t1\nb\tok\t2\nc\tdeck 12\"\t3\n";
    assert_eq!(seen("V > 0", strays, ""), json!(["unreadable", 2, 3]));
}

#[test]
fn a_declared_number_is_whole_or_not_as_declared() {
    let output = Folder::new()
        .with("r.csv", "Field,Action,Expression\nOut,SET,A / B\n")
        .with("c.json", r#"{"types": {"A": "FLOAT", "B": "INT"}}"#)
        .pipe("run r.csv --context c.json --format json", "A,B\n5,2.0\n5,2.5\n");
    assert_eq!(output.column("/set/Out"), json!([2.5, null]));
    assert_eq!(output.column("/findings/0/kind"), json!([null, "unreadable"]));
}

#[test]
fn a_column_of_another_shape_is_not_ignored_in_silence() {
    let folder = Folder::new().with("r.csv", "Field,Action,Expression,RuleEnabledYN\nA,REJECT,A > 1,N\n");
    assert_eq!(folder.run("check r.csv --format json").column("/code"), json!(["rets::misspelt_key"]));
}

#[test]
fn an_ambiguous_date_needs_its_order() {
    let table = "V\n\"Mar 5, 2024\"\n25.3.2024\n3/5/2024\n";
    assert_eq!(seen("V > 2020-01-01", table, ""), json!(["2024-03-05", "2024-03-25", "unreadable"]));
    assert_eq!(seen("V > 2020-01-01", table, " --date-order dmy")[2], "2024-05-03");
}

#[test]
fn titles_and_broken_rows_spoil_nothing_else() {
    let table = "Export of today\n\nv,W\n1,a\n2,b,c\n\"3,d\n\nv,W\n4,e\n```\n";
    assert_eq!(seen("V > 0", table, ""), json!([1, "unreadable", "unreadable", 4]));
}

#[test]
fn a_workbooks_own_dates_and_numbers_are_taken() {
    let sheet = |cell: &str| workbook(format!("{}<row>{cell}</row>", text_row(&["V"])).as_bytes());
    assert_eq!(seen("V > 2020-01-01", sheet(r#"<c s="1"><v>45356</v></c>"#), ""), json!(["2024-03-05"]));
    assert_eq!(seen("V > 0", sheet("<c><f>0.1+0.2</f><v>0.30000000000000004</v></c>"), ""), json!([0.3]));
    Folder::new()
        .with("r.json", r#"[{"Field": "V", "Action": "REJECT", "Expression": "V > 1"}]"#)
        .pipe("run r.json", sheet("<c><f>1+1</f></c>"))
        .assert_refused(&["A2", "never been calculated"]);
}

#[test]
fn diagnostics_point_past_doubled_quotes_and_rewriting_keeps_the_table() {
    let folder = Folder::new()
        .with("r.csv", "Field,Action,Expression\r\nA,REJECT,\"A = \"\"x\"\" && B\"\r\nB,SET,LIST(1)+2\r\n");
    assert_eq!(folder.run("check r.csv --format json").column("/column")[0], 21);
    folder.run("check r.csv --fix");
    folder.run("fmt r.csv");
    assert_eq!(
        folder.read("r.csv"),
        "Field,Action,Expression\r\nA,REJECT,\"A = \"\"x\"\" .AND. B\"\r\nB,SET,LIST(1) + 2\r\n"
    );
}

#[test]
fn blanks_around_a_rules_cells_do_not_count() {
    let long = ["Beds > 1000"; 8].join(" .AND. ");
    let folder = Folder::new().with(
        "r.csv",
        format!("Field, Action, Expression, Message\nA, REJECT, Beds>1 , Few\nB, REJECT, {long} , Many\n"),
    );
    assert_eq!(folder.run("fmt r.csv").status, 0);
    assert!(
        folder.read("r.csv").contains("A, REJECT, Beds > 1 , Few\nB, REJECT,\"Beds > 1000\n"),
        "{}",
        folder.read("r.csv")
    );
    assert_eq!(
        folder.pipe("run r.csv --format json", r#"{"Beds": 2}"#).column("/findings/0/message"),
        json!(["Few"])
    );
}

#[test]
fn a_workbook_of_rules_names_its_cells_and_is_never_rewritten() {
    let book = |expression| {
        workbook((text_row(&["Rule ID", "Condition"]) + &text_row(&["a", expression])).as_bytes())
    };
    let folder =
        Folder::new().with("bad.xlsx", book("booking.size >")).with("good.xlsx", book("booking.size>1"));
    let checked = folder.run("check bad.xlsx");
    assert!(
        checked.status == 1 && checked.stdout.contains("Data!B2") && checked.stderr.contains("Notes"),
        "{checked:#?}"
    );
    assert!(folder.run("fmt good.xlsx").stderr.contains("workbook"));
    assert_eq!(std::fs::read(folder.path("good.xlsx")).unwrap(), book("booking.size>1"));
}

#[test]
fn the_examples_give_one_result_in_both_formats() {
    let run = |end: &str| {
        let [rules, listings] = ["rules", "listings"].map(|name| format!("{name}.{end}"));
        run_in(
            &repository().join("examples/spreadsheets"),
            &["run", &rules, &listings, "--format", "json"],
            "",
        )
    };
    assert_eq!(run("csv").column("/ok"), json!([true, false, false, true]));
    assert_eq!(run("csv"), run("xlsx"));
}

fn rule(field: &str, action: &str, expression: &str) -> Value {
    json!({"Field": field, "Action": action, "Expression": expression})
}

#[test]
fn an_object_is_there_if_only_cells_that_no_rule_reads_are_filled() {
    let table = "Price,_previous.Price,_previous.Lot.A,_previous.Lot.B\n5,,,#N/A\n5,,, \n5,5,x,\n";
    let output = Folder::new()
        .with("r.json", json!([rule("Price", "SET_READ_ONLY", ".TRUE.")]).to_string())
        .pipe("run r.json --format json", table);
    assert_eq!(output.column("/ok"), json!([false, true, true]));

    let fee = r#"[{"rule_id": "f", "condition": "NOT collection.participant.own == true", "price_effect": "FEE_ADD", "amount": 9, "per_participant": true}]"#;
    let table = "collection.participant.name,collection.participant.own\nAl,\n";
    let output = Folder::new().with("r.json", fee).pipe("run r.json --format json", table);
    assert_eq!(output.column("/matches/0/quantity"), json!([1]));
}

#[test]
fn digits_stay_text_when_they_meet_text_by_a_detour() {
    let is_rejected = |rules: Value, context: Value| {
        let folder = Folder::new().with("r.json", rules.to_string()).with("c.json", context.to_string());
        let output = folder.pipe(
            "run r.json --context c.json --format json",
            "A,B,CustomFields.Lot.Zip\n55802,55802,55802\n",
        );
        output.column("/findings/0/kind") == json!(["violation"])
    };
    for expression in [
        "customField('Lot', 'Zip') = '55802'",
        "STRLEN(customField('Lot', 'Zip')) = 5",
        "IIF(A = .EMPTY., B, A) .IN. ('55802', 'none')",
        "A = .USERID.",
        "A = B .AND. B = customField('Lot', 'Zip') .AND. A = .USERID.",
        "IIF(A = .EMPTY., 0, A) = 55802",
        "customField('Lot', 'Zip') > 9",
    ] {
        assert!(
            is_rejected(json!([rule("Z", "REJECT", expression)]), json!({"variables": {"USERID": "55802"}})),
            "{expression}"
        );
    }
    assert!(is_rejected(json!([rule("W", "SET", "A"), rule("W", "REJECT", "W = '55802'")]), json!({})));
    let declared = json!({"types": {"Lot.Zip": "CHAR", "Zip": "INT"}});
    assert!(is_rejected(json!([rule("Z", "REJECT", "TYPE(customField('Lot', 'Zip')) = 'CHAR'")]), declared));
}

#[test]
fn what_may_be_records_is_not_passed_over_in_silence() {
    let folder =
        Folder::new().with("r.json", json!([rule("N", "REJECT", "N > 100 .AND. S = 'x'")]).to_string());
    for (records, is_doubted) in [
        ("Z,N\n2,500\nS,N\nx,2\n", true),
        ("Z,N\nS,N\nx,2\n", false),
        ("Title\nMade today\nS,N\nx,2\n", false),
        (r#"{"N": 500, "value": []} {"N": 2, "S": "x"}"#, true),
        (r#"{"value": [{"N": 2, "S": "x"}], "N": 500}"#, true),
        (r#"{"id": 1, "count": 1, "value": [{"N": 2, "S": "x"}]}"#, false),
    ] {
        let output = folder.pipe("run r.json --deny-warnings", records);
        assert_eq!(
            (output.status, output.stderr.contains("unjudged_data")),
            (is_doubted.into(), is_doubted),
            "{records}"
        );
    }
}

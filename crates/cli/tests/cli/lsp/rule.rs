//! Help in the whole rule.

use serde_json::json;

use super::{Client, client::modern, range};
use crate::support::Folder;

const RETS: &str = r#"[{"FieldName": "A", "RuleAction": "SET", "RuleExpression": "Beds + LAST Baths"}, "#;
const ATP: &str = r#"[{"rule_id": 1, "condition": "collection.participant.band == CHILD"}, "#;
const CONSTRAINTS: &str =
    r#"{"constraints": [{"expression": "state == 'held' && rows.every(r => r.fee.micro > r.n)"}, "#;

#[test]
fn the_first_completion_fits_its_place() {
    let mut client = Client::new();
    for (start, typed, completed) in [
        (RETS, "{▸}", r#"{"RuleKey": }"#),
        (RETS, "{\"RuleKey\": 1,\n \"F▸\n}", "{\"RuleKey\": 1,\n \"FieldName\": \n}"),
        (RETS, r#"{"Field": "A", "▸"}"#, r#"{"Field": "A", "Id"}"#),
        (RETS, r#"{"RuleAction": ▸}"#, r#"{"RuleAction": "ACCEPT"}"#),
        (RETS, r#"{"RuleAction": "A▸x"}"#, r#"{"RuleAction": "ACCEPT"}"#),
        (RETS, r#"{"FieldName": "▸"}"#, r#"{"FieldName": "A"}"#),
        (RETS, r#"{"RuleExpression": "1 + LAST ▸"}"#, r#"{"RuleExpression": "1 + LAST A"}"#),
        (ATP, r#"{"price_effect": "▸"}"#, r#"{"price_effect": "SURCHARGE"}"#),
        (
            ATP,
            r#"{"rule_id": 2, "condition": "collection.participant.band == ▸"}"#,
            r#"{"rule_id": 2, "condition": "collection.participant.band == CHILD"}"#,
        ),
        (CONSTRAINTS, "{\"severity\": \"e▸,\n}", "{\"severity\": \"error\",\n}"),
        (
            CONSTRAINTS,
            r#"{"expression": "state == '▸ && a == 'b'"}"#,
            r#"{"expression": "state == 'held' && a == 'b'"}"#,
        ),
        (CONSTRAINTS, r#"{"severity": "▸"}"#, r#"{"severity": "error"}"#),
        (CONSTRAINTS, r#"{"fields": ["a", "▸"]}"#, r#"{"fields": ["a", "rows"]}"#),
        (
            CONSTRAINTS,
            r#"{"expression": "previous(state) == ▸"}"#,
            r#"{"expression": "previous(state) == 'held'"}"#,
        ),
        (
            CONSTRAINTS,
            r#"{"expression": "bigint_sum(rows, '▸')"}"#,
            r#"{"expression": "bigint_sum(rows, 'fee')"}"#,
        ),
        (
            CONSTRAINTS,
            r#"{"expression": "bigint_sum(rows, 'fee.▸')"}"#,
            r#"{"expression": "bigint_sum(rows, 'fee.micro')"}"#,
        ),
    ] {
        let end = if start == CONSTRAINTS { "]}" } else { "]" };
        let items = client.ask_in("a.json", &format!("{start}{typed}{end}"), "completion");
        assert!(items[0].is_object(), "{typed}");
        assert_eq!(client.edited(&json!([items[0]["textEdit"]])), format!("{start}{completed}{end}"));
    }
    assert!(client.labels("a.json", &format!(r#"{RETS}{{"RuleMessage": "a, ▸"}}]"#)).is_empty());
    assert!(!client.labels("a.ces", "collection.a == ▸").contains(&"NOT".to_owned()));
    assert!(client.labels("a.rets", "LAST ▸").is_empty());
    assert_eq!(client.labels("a.csv", "Field,Action,Expression\nA,RE▸,B").len(), 10);
}

#[test]
fn hover_knows_actions_and_fields() {
    let schema = json!({"properties": {"Beds": {"type": "integer", "description": "Rooms.\n![x](y) <b>"}}});
    let folder = Folder::new()
        .with("tercet.toml", "[[rules]]\nfiles = 'a.json'\nschema = 's.json'")
        .with("s.json", schema.to_string());
    let mut client = Client::start(folder, modern());
    let beds = "```text\nBeds: a whole number\n```\n\nRooms. !\\[x\\](y) \\<b\\>";
    for (name, text, expected) in [
        (
            "a.json",
            r#"[{"Field": "A", "Action": "war▸ning"}]"#,
            "```text\nWARNING\n```\n\nTrue is a warning.",
        ),
        ("a.json", r#"[{"Field": "Be▸ds", "Action": "SET"}]"#, beds),
        ("a.json", r#"[{"Field": "A", "Action": "SET", "Expression": "LAST B▸eds"}]"#, beds),
        ("b.rets", "Be▸ds * 2 > 1", "```text\nBeds\n```\n\nA field, which the rules take for a number."),
    ] {
        assert_eq!(client.ask_in(name, text, "hover")["contents"]["value"], expected);
    }
}

#[test]
fn one_action_applies_all_certain_fixes_and_another_defers_prose() {
    let mut client = Client::new();
    client.open("a.rets", "A && B && lower(C) = 'c'");
    let params = json!({"textDocument": {"uri": client.uri}, "range": range(0, 0, 0), "context": {"diagnostics": [], "only": ["source"]}});
    let actions = client.request("textDocument/codeAction", params)["result"].take();
    assert_eq!(client.edited(&actions[0]["edit"]["changes"][&client.uri]), "A .AND. B .AND. LOWER(C) = 'c'");

    let file = |keys: &str| format!("{{\"constraints\": [{{\n  \"expression\": \"amounts {keys}\n}}]}}");
    let actions = client.ask_in("a.json", &file("▸MUST add up to the total\""), "codeAction");
    assert_eq!(
        client.edited(&actions[0]["edit"]["changes"][&client.uri]),
        file("MUST add up to the total\",\n  \"evaluator\": \"runtime-deferred\"")
    );
}

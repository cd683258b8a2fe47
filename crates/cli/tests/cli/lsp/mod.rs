//! The language server, over its pipes.

mod capabilities;
mod client;
mod rule;

use serde_json::{Value, json};

use crate::support::{Folder, TERCET, repository};
use client::Client;

fn range(line: usize, start: usize, end: usize) -> Value {
    json!({"start": {"line": line, "character": start}, "end": {"line": line, "character": end}})
}

fn codes(diagnostics: &[Value]) -> Vec<&str> {
    diagnostics.iter().map(|diagnostic| diagnostic["code"].as_str().unwrap()).collect()
}

#[test]
fn ranges_are_right_in_both_encodings() {
    let text = "{\"constraints\": [\r\n{\"expression\": \"'😀\\u00e9' === a\"}]}";
    let offer = json!({"general": {"positionEncodings": ["utf-16", "utf-8"]}});
    for (capabilities, encoding, start) in [(json!({}), "utf-16", 27), (offer, "utf-8", 29)] {
        let mut client = Client::start(Folder::new(), capabilities);
        assert_eq!(client.encoding, encoding);
        assert_eq!(client.open("a.json", text)[0]["range"], range(1, start, start + 3));
        let change = json!({"textDocument": {"uri": client.uri, "version": 2}, "contentChanges": [{"range": range(1, start, start + 1), "text": ""}]});
        assert_eq!(client.notify("didChange", change), [] as [Value; 0]);
    }
}

#[test]
fn diagnostics_have_related_places_and_clear_on_close() {
    let mut client = Client::new();
    let found = client.open("a.rets", "IIF(A,\n1");
    assert_eq!(
        (codes(&found), &found[0]["relatedInformation"][0]["location"]["range"]),
        (vec!["rets::unclosed_bracket"], &range(0, 3, 4))
    );
    assert!(client.notify("didClose", json!({"textDocument": {"uri": client.uri}})).is_empty());
}

#[test]
fn half_typed_json_keeps_its_diagnostics_and_other_json_gets_none() {
    let mut client = Client::new();
    for half_typed in [
        "{\"id\": \"unclosed",
        "{\"id\": ",
        "{\"id\": 1 \"x\"}",
        "{",
        "\"id\": 1}",
        "{\"fields\": [\"a\",\n\"id\": 1},",
    ] {
        let found = client.open("a.json", &format!("{{\"constraints\": [\n{{\"expression\": \"a = 1\"}},\n{half_typed}\n{{\"expression\": \"lenn(a)\"}}"));
        assert!(
            ["constraints::foreign_operator", "constraints::unknown_function", "tercet::invalid_json"]
                .iter()
                .all(|code| codes(&found).contains(code)),
            "{half_typed}: {found:?}"
        );
    }
    for other in
        [r#"{"name": "app", "value": [{"Field": 1}]}"#, "{\"name\": ", "", r#"{"constraints": {"node": 20}}"#]
    {
        assert!(client.open("b.json", other).is_empty(), "{other}");
        assert_eq!(client.ask("documentSymbol"), Value::Null);
    }
}

#[test]
fn fixes_and_formatting_are_escaped_for_json() {
    let mut client = Client::new();
    let actions =
        client.ask_in("a.json", r#"{"rule_id": "é", "condition": "collection.a == ▸'x'"}"#, "codeAction");
    assert_eq!(actions[0]["isPreferred"], true);
    assert_eq!(
        client.edited(&actions[0]["edit"]["changes"][&client.uri]),
        r#"{"rule_id": "é", "condition": "collection.a == \"x\""}"#
    );

    let edits = client.ask_in(
        "b.json",
        r#"[{"Field": "A", "Action": "SET", "Expression": "\"é\"||B // c\n  ||C"}]"#,
        "formatting",
    );
    assert_eq!(
        client.edited(&edits),
        r#"[{"Field": "A", "Action": "SET", "Expression": "\"é\"\n|| B // c\n|| C"}]"#
    );
}

#[test]
fn semantic_tokens_cover_the_inside_of_strings_line_by_line() {
    let mut client = Client::new();
    let tokens = client.ask_in(
        "a.json",
        r#"{"constraints": [{"expression": "a.every(x => x > '\u00e9')"}]}"#,
        "semanticTokens/full",
    );
    assert_eq!(
        tokens["data"],
        json!([
            0, 33, 1, 0, 0, 0, 2, 5, 1, 0, 0, 6, 1, 2, 0, 0, 2, 2, 7, 0, 0, 3, 1, 2, 0, 0, 2, 1, 7, 0, 0, 2,
            8, 5, 0
        ])
    );
    assert_eq!(
        client.ask_in("a.rets", "/* a\nb */ 1", "semanticTokens/full")["data"],
        json!([0, 0, 4, 6, 0, 1, 0, 4, 6, 0, 0, 5, 1, 4, 0])
    );
}

#[test]
fn hover_explains_functions_operators_and_variables() {
    let mut client = Client::new();
    for (name, text, expected) in [
        ("a.rets", "SUB▸STR(A", "SUBSTR(text, start, length?)"),
        (
            "a.json",
            r#"[{"FieldName": "A", "RuleAction": "SET", "RuleExpression": "\"x\" || SUB▸STR(A, 1)"}]"#,
            "SUBSTR(text, start, end?)",
        ),
        ("a.rets", "A .I▸N. B", "an item of the list"),
        ("a.rets", ".TO▸DAY.", "The current date"),
        ("a.ces", "collection.parti▸cipant.a == 1", "Each participant"),
        ("a.constraint", "a.rows.every(row => r▸ow.n", "a.rows.every(row => …)"),
    ] {
        assert!(
            client.ask_in(name, text, "hover")["contents"]["value"].as_str().unwrap().contains(expected),
            "{text}"
        );
    }
    assert_eq!(client.ask_in("a.rets", "'[a](b) ▸<img>'", "hover"), Value::Null);
}

#[test]
fn signature_help_follows_the_innermost_call() {
    let mut client = Client::new();
    for (text, label, active) in [
        ("IIF(A, SUBSTR('a,b', ▸", "SUBSTR(text, start, length?)", 1),
        ("IIF(A .IN. (1, 2), UPPER(B), (1, ▸", "IIF(test, then, otherwise)", 2),
        ("SET(1, 2, ▸)", "SET(items...)", 0),
    ] {
        let help = client.ask_in("a.rets", text, "signatureHelp");
        assert_eq!(
            (&help["signatures"][0]["label"], &help["activeParameter"]),
            (&json!(label), &json!(active)),
            "{text}"
        );
    }
}

#[test]
fn completion_draws_on_the_language_and_the_other_rules() {
    let mut client = Client::new();
    let file = |typed: &str| {
        format!(
            "{{\"constraints\": [{{\"expression\": \"state == 'held' && rows.every(r => r.amount > payer.limit)\"}},\n{{\"expression\": \"{typed}"
        )
    };
    let operand = client.labels("a.json", &file("rows.every(x => st▸"));
    assert_eq!(operand[..4], ["x", "payer", "rows", "state"]);
    assert!(
        operand.contains(&"bigint_sum".to_owned())
            && operand.contains(&"null".to_owned())
            && !operand.contains(&"st".to_owned())
    );
    assert_eq!(client.labels("a.json", &file("rows.every(x => x.▸")), ["amount", "length", "every"]);
    assert_eq!(client.labels("a.json", &file("rows[0].a▸")), ["amount", "length", "every"]);
    assert_eq!(client.labels("a.json", &file("state != 'h▸")), ["'held'"]);
    assert!(client.labels("a.json", &file("state ▸")).contains(&"&&".to_owned()));

    let items = client.ask_in("a.rets", "A .AN▸", "completion");
    assert_eq!(client.edited(&json!([items[0]["textEdit"]])), "A .AND.");
}

#[test]
fn the_configuration_gives_a_profile_and_a_schema() {
    let schema = json!({"properties": {"collection": {"properties": {"participants": {"items": {"properties": {"band": {"enum": ["CHILD", "no band"]}}}}}}}});
    let config =
        "[[rules]]\nfiles = 'my rules/*.json'\ndialect = 'atp'\nprofile = 'extended'\nschema = 's.json'";
    let mut client = Client::start(
        Folder::new().with("tercet.toml", config).with("s.json", schema.to_string()),
        json!({}),
    );
    let file = |condition: &str| {
        format!(
            r#"{{"rule_id": 1, "price_effect": "FEE_ADD", "amount": 5, "per_participant": true, "condition": "{condition}"}}"#
        )
    };
    assert_eq!(
        codes(&client.open("my rules/a.json", &file("collection.participant.band == collection.gone"))),
        ["atp::unknown_field"]
    );
    assert_eq!(client.labels("my rules/a.json", &file("collection.participant.▸")), ["band"]);
    let items =
        client.ask_in("my rules/a.json", &file("collection.participant.band IN [CHILD, ▸"), "completion");
    assert_eq!(
        [&items[0]["textEdit"]["newText"], &items[1]["textEdit"]["newText"]],
        ["CHILD", r#"\"no band\""#]
    );

    std::fs::write(client.folder.path("tercet.toml"), "[[rules]]").unwrap();
    assert_eq!(
        codes(&client.open("my rules/a.json", &file("collection.a == 1"))),
        ["tercet::invalid_config"]
    );
}

#[test]
fn the_outline_lists_rules_by_id() {
    let symbols = Client::new().ask_in(
        "a.json",
        "[{\"Id\": 7, \"Field\": \"A\", \"Action\": \"SET\"},\n{\"Field\": \"B\", \"Action\": \"SET\"}]",
        "documentSymbol",
    );
    assert_eq!(
        (&symbols[0]["name"], &symbols[0]["selectionRange"], &symbols[1]["name"]),
        (&json!("7"), &range(0, 8, 9), &json!("2"))
    );
}

#[test]
fn bad_requests_get_errors_and_the_server_lives_on() {
    let mut client = Client::new();
    assert_eq!(client.exchange("{oops")["error"]["code"], -32700);
    assert_eq!(client.exchange(r#"{"id": 2, "method": 5}"#)["error"]["code"], -32600);
    assert_eq!(client.exchange("[]")["error"]["code"], -32600);
    assert_eq!(client.request("no/such", json!({}))["error"]["code"], -32601);
    assert_eq!(client.request("textDocument/hover", json!({"position": "here"}))["error"]["code"], -32602);
    assert_eq!(
        client.exchange(r#"{"method": "textDocument/didOpen", "params": 1}"#)["method"],
        "window/logMessage"
    );
    assert_eq!(client.request("shutdown", json!(null))["result"], Value::Null);
    client.send(r#"{"method": "exit"}"#);
    assert_eq!(client.server.wait().unwrap().code(), Some(0));
}

/// Runs the manual's own set-up in a real client.
#[test]
#[ignore = "needs Neovim, which .ci/run installs"]
fn neovim_shows_a_diagnostic_and_applies_its_fix() {
    let folder = Folder::new()
        .with("a.json", r#"{"constraints": [{"expression": "'é😀' === a&&len(b)"}]}"#)
        .with("b.rets", "A && B");
    let path = format!(
        "{}:{}",
        std::path::Path::new(TERCET).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let [setup, script] = ["editors/neovim.lua", "../cli/tests/cli/lsp/neovim.lua"]
        .map(|file| repository().join("crates/lsp").join(file));
    let mut neovim = assert_cmd::Command::new("nvim");
    neovim.current_dir(folder.path("")).env("PATH", path).timeout(std::time::Duration::from_secs(60));
    neovim
        .args(["--headless", "-n", "-i", "NONE", "-u"])
        .arg(setup)
        .args(["a.json", "-S"])
        .arg(script)
        .assert()
        .success();
    assert_eq!(
        folder.read("a.json").trim_end(),
        r#"{"constraints": [{"expression": "'é😀' == a && len(b)"}]}"#
    );
}

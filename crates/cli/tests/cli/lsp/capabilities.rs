//! What the server makes of clients old and new.

use serde_json::{Value, json};

use super::{Client, codes, range};
use crate::support::Folder;

#[test]
fn a_client_that_declares_nothing_gets_the_oldest_forms() {
    let mut client = Client::start(Folder::new(), json!({}));
    let hover = client.ask_in("a.rets", "A |▸| B", "hover");
    assert_eq!(
        hover["contents"],
        json!({"kind": "plaintext", "value": "||\n\nJoins text. For \"or\", write .OR.."})
    );
    let label = |client: &mut Client| {
        client.ask_in("a.rets", "SUBSTR(▸", "signatureHelp")["signatures"][0]["parameters"][1]["label"].take()
    };
    assert_eq!([label(&mut client), label(&mut Client::new())], [json!("start"), json!([13, 18])]);
    assert!(client.ask_in("a.rets", "A ▸", "completion")[0]["documentation"].is_string());
    let symbols = client.ask_in("a.json", r#"[{"Field": "A", "Action": "SET"}]"#, "documentSymbol");
    assert_eq!(
        symbols,
        json!([{"name": "1", "kind": 7, "location": {"uri": client.uri, "range": range(0, 1, 32)}}])
    );
    assert_eq!(client.open("a.rets", "IIF(A,\n1")[0].get("relatedInformation"), None);
    assert_eq!(client.ask_in("a.rets", "A ▸&& B", "codeAction"), json!([]));
}

#[test]
fn a_fix_is_a_command_for_a_client_without_literals() {
    let mut client = Client::start(Folder::new(), json!({"workspace": {"applyEdit": true}}));
    let command = client.ask_in("a.rets", "A ▸&& B", "codeAction")[0].take();
    assert_eq!(client.request("workspace/executeCommand", command).get("error"), None);
    let asked = client.receive();
    assert_eq!(asked["method"], "workspace/applyEdit");
    assert_eq!(client.edited(&asked["params"]["edit"]["changes"][&client.uri]), "A .AND. B");
}

#[test]
fn it_watches_the_settings_and_what_schemas_refer_to() {
    let folder = Folder::new()
        .with("tercet.toml", "[[rules]]\nfiles = '*.rets'\nschema = 's.json'")
        .with("s.json", r#"{"$ref": "base.json"}"#)
        .with("base.json", r#"{"properties": {"A": {}}}"#);
    let mut client =
        Client::start(folder, json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}}));
    let asked = client.exchange(r#"{"method": "initialized", "params": {}}"#);
    assert_eq!(
        asked["params"]["registrations"][0]["registerOptions"]["watchers"][0]["globPattern"],
        "**/tercet.toml"
    );
    assert_eq!(codes(&client.open("a.rets", "B > 1")), ["rets::unknown_field"]);
    std::fs::write(client.folder.path("base.json"), r#"{"properties": {"B": {}}}"#).unwrap();
    let published =
        client.exchange(r#"{"method": "workspace/didChangeWatchedFiles", "params": {"changes": []}}"#);
    assert_eq!(published["params"]["diagnostics"], json!([]));
}

#[test]
fn it_takes_every_form_of_uri() {
    let mut client = Client::start(
        Folder::new().with("tercet.toml", "[[rules]]\nfiles = '*'\nprofile = 'strict'"),
        json!({}),
    );
    let path = client.folder.path("a.rets").display().to_string();
    for (start, is_local) in
        [("file:", true), ("file://localhost", true), ("file:///", true), ("file://server", false)]
    {
        client.uri = format!("{start}{path}");
        let document = json!({"uri": client.uri, "languageId": "", "version": 1, "text": "A .OR. B .OR. C"});
        assert_eq!(
            client.notify("didOpen", json!({"textDocument": document})).len(),
            usize::from(is_local),
            "{start}"
        );
    }
}

#[test]
fn half_a_surrogate_pair_keeps_the_columns() {
    let mut client = Client::new();
    client.open("a.rets", "'😀' && B");
    for (start, end, text, column) in [(2, 3, "", 4), (2, 2, r"\ude00\\ud83d", 11)] {
        let change = json!({"textDocument": {"uri": client.uri, "version": 2}, "contentChanges": [{"range": range(0, start, end), "text": "TEXT"}]});
        let message =
            json!({"method": "textDocument/didChange", "params": change}).to_string().replace("TEXT", text);
        let found: Value = client.exchange(&message)["params"]["diagnostics"].take();
        assert_eq!(found.as_array().unwrap().last().unwrap()["range"], range(0, column, column + 2));
    }
}

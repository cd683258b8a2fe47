//! A client of the language server.

use std::{
    io::{BufRead, BufReader, Read, Write},
    process::{Child, ChildStdout, Command, Stdio},
};

use serde_json::{Value, json};

use crate::support::{Folder, TERCET};

/// The capabilities of a client of today.
pub(super) fn modern() -> Value {
    let markdown = json!(["markdown", "plaintext"]);
    json!({"textDocument": {
        "hover": {"contentFormat": markdown},
        "completion": {"completionItem": {"documentationFormat": markdown}},
        "signatureHelp": {"signatureInformation": {"parameterInformation": {"labelOffsetSupport": true}}},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
        "codeAction": {"codeActionLiteralSupport": {}, "isPreferredSupport": true},
        "publishDiagnostics": {"relatedInformation": true},
    }})
}

pub(super) struct Client {
    pub(super) server: Child,
    replies: BufReader<ChildStdout>,
    pub(super) folder: Folder,
    pub(super) uri: String,
    text: String,
    pub(super) encoding: Value,
}

impl Client {
    pub(super) fn start(folder: Folder, capabilities: Value) -> Self {
        let mut server = Command::new(TERCET)
            .args(["lsp", "--clientProcessId=1"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let replies = BufReader::new(server.stdout.take().unwrap());
        let mut client =
            Self { server, replies, folder, uri: String::new(), text: String::new(), encoding: Value::Null };
        assert_eq!(client.request("shutdown", json!(null))["error"]["code"], -32002);
        client.encoding = client.request("initialize", json!({"capabilities": capabilities}))["result"]["capabilities"]["positionEncoding"].take();
        client
    }

    pub(super) fn new() -> Self {
        Self::start(Folder::new(), modern())
    }

    pub(super) fn send(&mut self, body: &str) {
        write!(self.server.stdin.as_mut().unwrap(), "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    pub(super) fn exchange(&mut self, body: &str) -> Value {
        self.send(body);
        self.receive()
    }

    pub(super) fn receive(&mut self) -> Value {
        let mut headers = String::new();
        while !headers.ends_with("\r\n\r\n") {
            assert!(self.replies.read_line(&mut headers).unwrap() > 0, "the server has gone");
        }
        let length = headers.trim().trim_start_matches("Content-Length: ").parse().unwrap();
        serde_json::from_reader(self.replies.by_ref().take(length)).unwrap()
    }

    pub(super) fn request(&mut self, method: &str, params: Value) -> Value {
        self.exchange(&json!({"jsonrpc": "2.0", "id": 1, "method": method, "params": params}).to_string())
    }

    /// Sends a notification about the document, and gives the diagnostics that follow.
    pub(super) fn notify(&mut self, method: &str, params: Value) -> Vec<Value> {
        let mut published = self.exchange(
            &json!({"jsonrpc": "2.0", "method": format!("textDocument/{method}"), "params": params})
                .to_string(),
        );
        assert_eq!(published["params"]["uri"], self.uri);
        serde_json::from_value(published["params"]["diagnostics"].take()).unwrap()
    }

    /// Opens a text in which `▸` marks the cursor.
    pub(super) fn open(&mut self, name: &str, text: &str) -> Vec<Value> {
        (self.uri, self.text) =
            (format!("file://{}", self.folder.path(name).display()).replace(' ', "%20"), text.to_owned());
        self.notify("didOpen", json!({"textDocument": {"uri": self.uri, "languageId": "json", "version": 1, "text": text.replace('▸', "")}}))
    }

    pub(super) fn ask(&mut self, method: &str) -> Value {
        let before = self.text.split('▸').next().unwrap();
        let position = json!({"line": before.matches('\n').count(), "character": before.rsplit('\n').next().unwrap().encode_utf16().count()});
        let params = json!({"textDocument": {"uri": self.uri}, "position": position, "range": {"start": position, "end": position}, "context": {"diagnostics": []}});
        self.request(&format!("textDocument/{method}"), params)["result"].take()
    }

    pub(super) fn ask_in(&mut self, name: &str, text: &str, method: &str) -> Value {
        self.open(name, text);
        self.ask(method)
    }

    /// The text after some edits.
    pub(super) fn edited(&self, edits: &Value) -> String {
        let mut lines: Vec<Vec<u16>> =
            self.text.replace('▸', "").split('\n').map(|line| line.encode_utf16().collect()).collect();
        for edit in edits.as_array().unwrap().iter().rev() {
            let [line, start, end] = ["/start/line", "/start/character", "/end/character"]
                .map(|at| edit["range"].pointer(at).unwrap().as_u64().unwrap() as usize);
            lines[line].splice(start..end, edit["newText"].as_str().unwrap().encode_utf16());
        }
        lines.iter().map(|line| String::from_utf16(line).unwrap()).collect::<Vec<_>>().join("\n")
    }

    pub(super) fn labels(&mut self, name: &str, text: &str) -> Vec<String> {
        self.ask_in(name, text, "completion")
            .as_array()
            .unwrap()
            .iter()
            .map(|item| item["label"].as_str().unwrap().to_owned())
            .collect()
    }
}

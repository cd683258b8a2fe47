//! The session: its life cycle, its open files, and which handler answers what.

use std::collections::BTreeMap;

use gen_lsp_types::{
    CodeActionParams, DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    Position, PublishDiagnosticsParams, TextDocumentIdentifier, TextDocumentPositionParams, Uri,
};
use lsp_server::{ErrorCode, Notification, Request, Response};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::{Value, json};
use tercet_toolkit::{
    project::{FILE_NAME, Projects},
    text::Unit,
};

use crate::{
    actions, assist,
    client::Client,
    diagnostics,
    file::{OpenFile, Snapshot},
    highlight,
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Starting,
    Serving,
    ShutDown,
}

#[derive(Default)]
pub(crate) struct Server {
    stage: Stage,
    client: Client,
    /// The requests to send next, and how many there have been.
    requests: Vec<Request>,
    asked: i32,
    files: BTreeMap<String, OpenFile>,
    projects: Projects,
}

type Reply = Result<Value, (ErrorCode, String)>;

/// The parameters of any request about a whole document.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct DocumentParams {
    text_document: TextDocumentIdentifier,
}

fn parameters<P: DeserializeOwned>(params: Value) -> Result<P, (ErrorCode, String)> {
    serde_json::from_value(params)
        .map_err(|error| (ErrorCode::InvalidParams, format!("invalid parameters: {error}")))
}

impl Server {
    pub(crate) fn is_shut_down(&self) -> bool {
        self.stage == Stage::ShutDown
    }

    pub(crate) fn answer(&mut self, Request { id, method, params }: Request) -> Response {
        let reply = match (self.stage, method.as_str()) {
            (Stage::Starting, "initialize") => Ok(self.initialize(&params)),
            (Stage::Starting, _) => {
                Err((ErrorCode::ServerNotInitialized, "`initialize` must come first".to_owned()))
            }
            (Stage::ShutDown, _) => {
                Err((ErrorCode::InvalidRequest, "the server has been shut down".to_owned()))
            }
            (Stage::Serving, "initialize") => {
                Err((ErrorCode::InvalidRequest, "the server is already initialized".to_owned()))
            }
            (Stage::Serving, method) => self.dispatch(method, params),
        };
        match reply {
            Ok(result) => Response { id, response_result: Ok(result) },
            Err((code, message)) => Response::new_err(id, code as i32, message),
        }
    }

    fn initialize(&mut self, params: &Value) -> Value {
        self.client = Client::new(params);
        self.stage = Stage::Serving;
        let kinds = json!({"codeActionKinds": [actions::QUICK_FIX, actions::FIX_ALL]});
        json!({
            "serverInfo": {"name": "tercet", "version": env!("CARGO_PKG_VERSION")},
            "capabilities": {
                "positionEncoding": if self.client.unit() == Unit::Byte { "utf-8" } else { "utf-16" },
                "textDocumentSync": {"openClose": true, "change": 2, "save": true},
                "codeActionProvider": if self.client.takes_action_literals() { kinds } else { true.into() },
                "executeCommandProvider": {"commands": [actions::APPLY]},
                "completionProvider": {"triggerCharacters": [".", "'", "\""]},
                "documentFormattingProvider": true,
                "documentSymbolProvider": true,
                "hoverProvider": true,
                "semanticTokensProvider": {"full": true, "legend": {"tokenTypes": highlight::TOKEN_TYPES, "tokenModifiers": []}},
                "signatureHelpProvider": {"triggerCharacters": ["(", ","]},
            },
        })
    }

    fn dispatch(&mut self, method: &str, params: Value) -> Reply {
        match method {
            "shutdown" => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            "textDocument/codeAction" => {
                let CodeActionParams { text_document, range, context, .. } = parameters(params)?;
                self.about(&text_document.uri, |file| actions::all(file, range, &context))
            }
            "workspace/executeCommand" => {
                let edit = params
                    .pointer("/arguments/0")
                    .filter(|_| params.get("command").is_some_and(|own| own == actions::APPLY));
                let edit = edit.ok_or((ErrorCode::InvalidParams, "unknown command".to_owned()))?;
                self.ask("workspace/applyEdit", json!({"edit": edit}));
                Ok(Value::Null)
            }
            "textDocument/completion" => self.at_position(params, assist::completions),
            "textDocument/hover" => self.at_position(params, assist::hover),
            "textDocument/signatureHelp" => self.at_position(params, assist::signature_help),
            "textDocument/documentSymbol" => {
                self.about(&parameters::<DocumentParams>(params)?.text_document.uri, assist::outline)
            }
            "textDocument/formatting" => {
                self.about(&parameters::<DocumentParams>(params)?.text_document.uri, assist::formatting)
            }
            "textDocument/semanticTokens/full" => {
                self.about(&parameters::<DocumentParams>(params)?.text_document.uri, highlight::tokens)
            }
            _ => Err((ErrorCode::MethodNotFound, format!("unknown method `{method}`"))),
        }
    }

    fn ask(&mut self, method: &str, params: Value) {
        self.asked += 1;
        self.requests.push(Request::new(self.asked.into(), method.to_owned(), params));
    }

    /// Those that the last message has given rise to. Their answers change nothing.
    pub(crate) fn take_requests(&mut self) -> Vec<Request> {
        std::mem::take(&mut self.requests)
    }

    /// Any JSON or XML file may be a schema, or one that a schema refers to.
    fn watch_files(&mut self) {
        if self.client.can("/workspace/didChangeWatchedFiles/dynamicRegistration") {
            let watchers =
                [FILE_NAME, "*.json", "*.xml"].map(|name| json!({"globPattern": format!("**/{name}")}));
            let registration = json!({"id": "settings", "method": "workspace/didChangeWatchedFiles", "registerOptions": {"watchers": watchers}});
            self.ask("client/registerCapability", json!({"registrations": [registration]}));
        }
    }

    /// The handler's answer; null for a file that is not open or holds no rules.
    fn about<R: Serialize>(&mut self, uri: &Uri, handler: impl FnOnce(&Snapshot<'_>) -> R) -> Reply {
        let snapshot =
            self.files.get(&uri.to_string()).and_then(|file| file.snapshot(&mut self.projects, &self.client));
        serde_json::to_value(snapshot.as_ref().map(handler))
            .map_err(|error| (ErrorCode::InternalError, error.to_string()))
    }

    fn at_position<R: Serialize>(
        &mut self,
        params: Value,
        handler: fn(&Snapshot<'_>, Position) -> R,
    ) -> Reply {
        let TextDocumentPositionParams { text_document, position } = parameters(params)?;
        self.about(&text_document.uri, |file| handler(file, position))
    }

    /// Handles a notification, and gives those to send back. One that is malformed can only be logged.
    pub(crate) fn take_note(&mut self, Notification { method, params }: Notification) -> Vec<Notification> {
        if self.stage != Stage::Serving {
            return Vec::new();
        }
        let affected = match method.as_str() {
            "textDocument/didOpen" => {
                parameters(params).map(|DidOpenTextDocumentParams { text_document: opened }| {
                    self.files.insert(
                        opened.uri.to_string(),
                        OpenFile::new(opened.uri.clone(), opened.version, opened.text),
                    );
                    vec![opened.uri]
                })
            }
            "textDocument/didChange" => parameters(params).map(|changed| self.change(changed)),
            "textDocument/didClose" => {
                parameters(params).map(|DidCloseTextDocumentParams { text_document: closed }| {
                    self.files.remove(&closed.uri.to_string());
                    vec![closed.uri]
                })
            }
            "initialized" => {
                self.watch_files();
                Ok(Vec::new())
            }
            // What was saved may be a schema or `tercet.toml`.
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                self.projects = Projects::default();
                Ok(self.files.values().map(|file| file.uri.clone()).collect())
            }
            _ => Ok(Vec::new()),
        };
        match affected {
            Ok(uris) => uris.into_iter().map(|uri| self.publish(uri)).collect(),
            Err((_, cause)) => vec![Notification::new(
                "window/logMessage".to_owned(),
                json!({"type": 1, "message": format!("{method}: {cause}")}),
            )],
        }
    }

    fn change(&mut self, changed: DidChangeTextDocumentParams) -> Vec<Uri> {
        let (unit, uri) = (self.client.unit(), changed.text_document.text_document_identifier.uri);
        let Some(file) = self.files.get_mut(&uri.to_string()) else { return Vec::new() };
        file.edit(changed.text_document.version, changed.content_changes, unit);
        vec![uri]
    }

    fn publish(&mut self, uri: Uri) -> Notification {
        let file = self.files.get(&uri.to_string());
        let snapshot = file.and_then(|file| file.snapshot(&mut self.projects, &self.client));
        let diagnostics = snapshot.as_ref().map(diagnostics::all).unwrap_or_default();
        let params = PublishDiagnosticsParams { uri, version: file.map(|file| file.version), diagnostics };
        Notification::new("textDocument/publishDiagnostics".to_owned(), params)
    }
}

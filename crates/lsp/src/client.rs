//! What a client has said that it can take. Where it is silent, it gets the protocol's oldest form.

use serde_json::{Value, json};
use tercet_toolkit::text::Unit;

#[derive(Default)]
pub(crate) struct Client(Value);

impl Client {
    pub(crate) fn new(initialize: &Value) -> Self {
        Self(initialize.get("capabilities").cloned().unwrap_or_default())
    }

    pub(crate) fn can(&self, pointer: &str) -> bool {
        self.0.pointer(pointer).is_some_and(|flag| flag == true || flag.is_object())
    }

    fn list(&self, pointer: &str) -> &[Value] {
        self.0.pointer(pointer).and_then(Value::as_array).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn unit(&self) -> Unit {
        if self.list("/general/positionEncodings").contains(&json!("utf-8")) {
            Unit::Byte
        } else {
            Unit::Utf16
        }
    }

    pub(crate) fn takes_action_literals(&self) -> bool {
        self.can("/textDocument/codeAction/codeActionLiteralSupport")
    }

    /// Whether Markdown is the first of the formats that it lists there.
    pub(crate) fn prefers_markdown(&self, pointer: &str) -> bool {
        self.list(pointer).iter().find(|format| *format == "markdown" || *format == "plaintext")
            == Some(&json!("markdown"))
    }

    /// Whether it lists a kind of symbol or of completion. Every client knows the first eighteen.
    pub(crate) fn knows_kind(&self, pointer: &str, kind: u64) -> bool {
        self.list(pointer).contains(&json!(kind))
    }
}

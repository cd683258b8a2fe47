//! Rule sets and expressions that stay compiled between calls.

use serde_json::{Value, json};
use tercet_host::{Compiled, Failure, Streaming};
use tercet_toolkit::{Context, Dialect, Fields, Reader};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::{request, thrown, to_json};

/// Null for all of a value, or else its keys, each with the same for what is below it.
fn selection(fields: &Fields) -> Value {
    if fields.is_whole() {
        Value::Null
    } else {
        fields.keys().map(|(key, below)| json!([key, selection(below)])).collect()
    }
}

/// What has to be copied of a record, and how.
fn plan(dialect: Dialect, fields: &Fields) -> String {
    to_json(&json!({"dialect": dialect.name(), "fields": selection(fields)}))
}

/// The context is that for JavaScript's own objects.
#[wasm_bindgen]
pub struct Rules(tercet_host::Rules, Context);

#[wasm_bindgen]
impl Rules {
    #[wasm_bindgen(constructor)]
    pub fn new(text: String, options: &str) -> Result<Self, String> {
        let rules = tercet_host::Rules::new(text, request(options)?).map_err(thrown)?;
        let context = rules.judge.context.clone().widening_ints();
        Ok(Self(rules, context))
    }

    pub fn plan(&self) -> String {
        plan(self.0.judge.rules.dialect(), &self.0.fields)
    }

    pub fn ids(&self) -> String {
        to_json(&self.0.judge.rules.ids())
    }

    pub fn skipped(&self) -> String {
        to_json(&self.0.skipped())
    }

    pub fn warnings(&self) -> String {
        to_json(&self.0.warnings())
    }

    pub fn run(&self, record: &[u8], explain: bool) -> String {
        to_json(&self.0.run_json(str::from_utf8(record).unwrap_or_default(), &self.1, explain))
    }

    #[wasm_bindgen(js_name = runJson)]
    pub fn run_json(&self, record: &str, explain: bool) -> String {
        to_json(&self.0.run_json(record, &self.0.judge.context, explain))
    }

    #[wasm_bindgen(js_name = runText)]
    pub fn run_text(&self, records: &str, explain: bool) -> Result<String, String> {
        let (mut reports, how) = (Vec::new(), Streaming { jobs: 1, explain, failures_only: false });
        let deliver = |lines| {
            reports.extend(lines);
            true
        };
        let warnings = self.0.stream(records.as_bytes(), "the records", how, deliver).map_err(thrown)?;
        Ok(format!(r#"{{"reports":{},"warnings":{}}}"#, to_json(&reports), to_json(&warnings)))
    }

    pub fn prove(&self) -> Result<String, String> {
        self.0.prove().map(|proofs| to_json(&proofs)).map_err(thrown)
    }
}

#[wasm_bindgen]
pub struct Expression(Compiled, Reader);

#[wasm_bindgen]
impl Expression {
    #[wasm_bindgen(constructor)]
    pub fn new(source: &str, options: &str) -> Result<Self, String> {
        let compiled = Compiled::new(source, &request(options)?).map_err(thrown)?;
        let reader = Reader::new(compiled.program.fields());
        Ok(Self(compiled, reader))
    }

    pub fn plan(&self) -> String {
        plan(self.0.program.dialect(), self.0.program.fields())
    }

    pub fn evaluate(&self, record: &[u8], context: Option<String>) -> Result<String, String> {
        let record = self
            .1
            .read(str::from_utf8(record).unwrap_or_default())
            .map_err(Failure::plain)
            .map_err(thrown)?;
        let context = self.0.context(context.as_deref()).map_err(thrown)?.widening_ints();
        self.0.evaluate(&record, &context).map(|value| to_json(&value)).map_err(thrown)
    }
}

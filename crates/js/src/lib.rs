//! The WebAssembly module. Everything crosses as JSON text, and an error is thrown as a string of JSON.
#![cfg(feature = "module")]
#![doc(hidden)]
#![expect(unreachable_pub, reason = "wasm-bindgen exports only what is `pub`")]

mod editor;
mod engine;
mod functions;

use serde::Serialize;
use serde_json::json;
use tercet_host::{Failure, Request, Source};
use tercet_toolkit::text::Unit;
use wasm_bindgen::prelude::wasm_bindgen;

fn to_json(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default()
}

fn thrown(failure: Failure) -> String {
    to_json(&failure)
}

/// `options` has the names of the caller's functions under `functions`.
fn request(options: &str) -> Result<Request, String> {
    let invalid = |error: serde_json::Error| {
        to_json(&json!({"message": format!("invalid options: {error}"), "diagnostics": []}))
    };
    let functions = functions::named_in(options).map_err(invalid)?;
    Request::new(serde_json::from_str(options).map_err(invalid)?, functions, Unit::Utf16).map_err(thrown)
}

#[wasm_bindgen]
pub fn check(text: &str, options: &str) -> Result<String, String> {
    Ok(to_json(&tercet_host::check(text, &request(options)?)))
}

#[wasm_bindgen]
pub fn format(text: &str, options: &str) -> Result<String, String> {
    tercet_host::format(text, &request(options)?).map_err(thrown)
}

#[wasm_bindgen]
pub fn parse(source: &str, options: &str) -> Result<String, String> {
    tercet_host::parse(source, &request(options)?).map(|tree| to_json(&tree)).map_err(thrown)
}

/// What ATP's specification wants to know of a condition that does not parse.
#[wasm_bindgen(js_name = expectedInCondition)]
pub fn expected_in_condition(source: &str) -> Option<String> {
    let error = atp_ces::parse_condition_expression(source).err()?;
    let position = Source::new(source, Unit::Utf16).count(error.diagnostic.span().start());
    Some(to_json(&json!({"position": position, "expected": error.expected})))
}

//! The caller's functions. JavaScript keeps them, and the module knows only their names.

use std::cell::RefCell;

use serde::Deserialize;
use serde_json::Value;
use tercet_toolkit::Function;
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

use crate::to_json;

thread_local! {
    static DISPATCHER: RefCell<Option<js_sys::Function>> = const { RefCell::new(None) };
}

/// The dispatcher takes a name and the arguments, and gives the result or throws a message.
#[wasm_bindgen(js_name = setDispatcher)]
pub fn set_dispatcher(dispatcher: js_sys::Function) {
    DISPATCHER.set(Some(dispatcher));
}

#[derive(Deserialize)]
struct Named {
    #[serde(default)]
    functions: Vec<String>,
}

pub(crate) fn named_in(options: &str) -> serde_json::Result<Vec<Function>> {
    let function = |name: String| {
        Function::new(&name.clone(), &["arguments..."], move |arguments| call(&name, arguments))
    };
    Ok(serde_json::from_str::<Named>(options)?.functions.into_iter().map(function).collect())
}

fn call(name: &str, arguments: &[Value]) -> Result<Value, String> {
    let dispatcher = DISPATCHER.with_borrow(Clone::clone).ok_or("there is no dispatcher")?;
    let text = |value: JsValue| value.as_string().unwrap_or_default();
    let result = dispatcher.call2(&JsValue::NULL, &name.into(), &to_json(&arguments).into()).map_err(text)?;
    serde_json::from_str(&text(result)).map_err(|error| format!("its result cannot be read: {error}"))
}

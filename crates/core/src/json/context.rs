//! Reading the keys of a context, with errors that name the key at fault.

use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use crate::{
    Codes, Diagnostic,
    text::{nearest_within, quoted},
};

/// The top-level keys of a context.
pub struct Keys<'j> {
    codes: Codes,
    object: &'j Map<String, Value>,
}

impl<'j> Keys<'j> {
    /// Refuses what is no object, and a key that misspells a `known` one. Other keys are allowed.
    pub fn new(codes: Codes, context: &'j Value, known: &[&str]) -> Result<Self, Diagnostic> {
        let object = context.as_object().ok_or_else(|| codes.invalid_context("it must be a JSON object"))?;
        for key in object.keys().filter(|key| !known.contains(&key.as_str())) {
            if let Some(meant) = nearest_within(1 + key.len() / 8, key, known.iter().copied()) {
                let error = codes.invalid_context(&format!("unknown key {}", quoted(key)));
                return Err(error.with_help(format!("did you mean `{meant}`?")));
            }
        }
        Ok(Self { codes, object })
    }

    /// The value of a key, unless it is missing or null. `shape` describes a valid one.
    pub fn get<T: DeserializeOwned>(&self, key: &str, shape: &str) -> Result<Option<T>, Diagnostic> {
        let value = self.object.get(key).filter(|value| !value.is_null());
        let invalid = |_| self.codes.invalid_context(&format!("`{key}` must be {shape}"));
        value.map(|value| T::deserialize(value).map_err(invalid)).transpose()
    }
}

impl Codes {
    pub fn invalid_context(self, cause: &str) -> Diagnostic {
        self.error("invalid_context", format!("invalid context: {cause}"))
    }
}

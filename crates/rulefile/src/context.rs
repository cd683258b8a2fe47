//! Reading the keys of a context, with errors that name the key at fault.

use serde::de::DeserializeOwned;
use tercet_core::{Diagnostic, Limits, Namespace, Span};
use tercet_syntax::text::{nearest_within, quoted};

use crate::{
    check::with_source,
    codes::invalid_context,
    document::{Data, DataFile},
    lint::{duplicate_keys, unknown_keys},
};

/// The top-level keys of a context.
pub struct Keys<'t> {
    namespace: Namespace,
    file: DataFile<'t>,
    /// For the keys whose values are lost.
    pub warnings: Vec<Diagnostic>,
}

impl<'t> Keys<'t> {
    /// Refuses what is no object, and a key that misspells a `known` one. Other keys get a warning.
    pub fn read(namespace: Namespace, text: &'t str, known: &[&str]) -> Result<Self, Diagnostic> {
        let file = DataFile::from_valid_json(text, &Limits::default())?;
        let lost =
            [unknown_keys(namespace, &file.root, known, "a context"), duplicate_keys(namespace, &file.root)];
        let keys = Self { namespace, file, warnings: with_source(lost.concat(), text) };
        if !keys.file.root.is_object() {
            return Err(keys.invalid(keys.file.root.head(), "it must be a JSON object"));
        }
        for key in keys
            .file
            .root
            .members()
            .iter()
            .map(|member| &member.key)
            .filter(|key| !known.contains(&key.text()))
        {
            if let Some(meant) = nearest_within(1 + key.text().len() / 8, key.text(), known.iter().copied()) {
                let error = keys.invalid(key.span(), &format!("unknown key {}", quoted(key.text())));
                return Err(error.with_help(format!("did you mean `{meant}`?")));
            }
        }
        Ok(keys)
    }

    /// The value of a key, unless it is missing or null. `shape` describes a valid one.
    pub fn get<T: DeserializeOwned>(&self, key: &str, shape: &str) -> Result<Option<T>, Diagnostic> {
        self.get_with(key, shape, |json| self.value(json))
    }

    /// The same, for a value that `read` makes sense of.
    pub fn get_with<T>(
        &self,
        key: &str,
        shape: &str,
        read: impl FnOnce(&Data<'t>) -> Option<T>,
    ) -> Result<Option<T>, Diagnostic> {
        let Some(json) = self.file.root.get(key) else { return Ok(None) };
        read(json).map(Some).ok_or_else(|| self.invalid(json.head(), &format!("`{key}` must be {shape}")))
    }

    pub fn value<T: DeserializeOwned>(&self, json: &Data<'t>) -> Option<T> {
        serde_json::from_str(json.span.text(self.file.text)).ok()
    }

    fn invalid(&self, span: Span, cause: &str) -> Diagnostic {
        invalid_context(self.namespace, cause).with_label(span, "here").with_source(self.file.text)
    }
}

//! What a service wraps its records in, and what it says there.

use std::collections::BTreeMap;

use serde::de::IgnoredAny;
use tercet_core::{Diagnostic, Record};
use tercet_rulefile::{
    codes::FileCode,
    document::{DataFile, FILE},
};
use tercet_syntax::text::{Slice, quoted};

use super::{BATCH_BYTES, Shape, Splitter};
use crate::feed::{
    Batch,
    boundary::{self, Boundary},
};

impl Splitter<'_> {
    pub(super) fn starts_like_envelope(&mut self) -> bool {
        let Some(envelope) = self.plan.envelope else { return false };
        let Some((quote, b'"')) = (self.buffer.byte(0) == Some(b'{')).then(|| self.buffer.token(1)).flatten()
        else {
            return false;
        };
        let mut spells = |key: &str| {
            (quote + 1..).zip(key.bytes()).all(|(offset, byte)| self.buffer.byte(offset) == Some(byte))
        };
        spells(envelope.failure)
            || (spells(envelope.wrapper) || spells(envelope.list) || spells(envelope.annotation))
                && matches!(
                    boundary::find(&mut self.buffer, 0, Some(envelope), &self.plan.limits),
                    Boundary::Records { .. } | Boundary::Wrapped { .. }
                )
    }

    /// Consumes the rest of an envelope, which must be valid JSON too. `kept` is 0 after an array's items.
    pub(super) fn close_envelope(
        &mut self,
        (mut text, depth): (Vec<u8>, usize),
        kept: usize,
        batch: &mut Batch,
    ) {
        self.shape = Shape::Sequence;
        text.extend_from_slice(if kept == 0 { b"]" } else { b"0" });
        self.buffer.consume(kept.max(1));
        if depth == 0 {
            return;
        }
        let Boundary::End(end) = boundary::find(&mut self.buffer, depth, None, &self.plan.limits) else {
            self.shape = Shape::Finished;
            return self.problem("the envelope around the records is never closed", batch);
        };
        text.extend_from_slice(self.buffer.held().slice(..end));
        if serde_json::from_str::<IgnoredAny>(&String::from_utf8_lossy(&text)).is_err() {
            self.problem("the envelope around the records is malformed", batch);
        }
        batch.warning = batch.warning.take().or_else(|| self.doubt(&text));
        match self.remark(&text) {
            Some(failure) if failure.is_error() => batch.problems.push(failure),
            warning => batch.page = Some(warning),
        }
        self.buffer.consume(end);
    }

    /// The warning, if an envelope has a field that the rules read, and so may be a record.
    fn doubt(&self, text: &[u8]) -> Option<Diagnostic> {
        let envelope = self.plan.envelope?;
        let keys: BTreeMap<String, IgnoredAny> = serde_json::from_str(&String::from_utf8_lossy(text)).ok()?;
        let (field, _) = self.plan.hints.fields.keys().find(|&(key, below)| {
            // An id alone is visited, and not read.
            let is_read = below.is_whole() || below.keys().next().is_some();
            is_read && keys.contains_key(key) && key != envelope.list && key != envelope.wrapper
        })?;
        let message = format!(
            "an object that ends on line {} is read as an envelope, so its {} is not judged",
            self.buffer.line,
            quoted(field)
        );
        Some(
            FILE.warning(FileCode::UnjudgedData, message)
                .with_help("if it is a record, put the records in an array"),
        )
    }

    /// What the dialect has to say of an envelope. One that says anything is small, without its records.
    fn remark(&self, text: &[u8]) -> Option<Diagnostic> {
        let envelope = self.plan.envelope.filter(|_| text.len() <= BATCH_BYTES)?;
        (envelope.remark)(DataFile::from_json(&String::from_utf8_lossy(text), &self.plan.limits).root.view())
    }

    /// The service's error, if that is what the next `length` bytes are, with `closing` after them.
    pub(super) fn failure(&self, length: usize, closing: &[u8]) -> Option<Diagnostic> {
        let text = self.buffer.held().get(..length).filter(|text| text.len() <= BATCH_BYTES)?;
        self.remark(&[text, closing].concat()).filter(Diagnostic::is_error)
    }

    pub(super) fn has_first_key(&self, key: &str) -> bool {
        let after_brace = self.buffer.held().get(1..).unwrap_or_default().trim_ascii_start();
        after_brace.get(1..).is_some_and(|rest| rest.starts_with(key.as_bytes()))
    }
}

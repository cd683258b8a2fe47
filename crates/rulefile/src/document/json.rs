//! JSON as a document.
//!
//! The reader is tolerant, because an editor holds half-typed JSON most of the time, and the
//! position-keeping parsers at hand all stop at the first error. Validity is serde_json's verdict.

use serde::de::IgnoredAny;
use tercet_core::{Diagnostic, Limits, Span};
use tercet_syntax::text::Slice;

use super::{Data, DataFile, DataKind, FILE, tolerant};
use crate::codes::FileCode;

impl<'t> DataFile<'t> {
    pub fn from_json(text: &'t str, limits: &Limits) -> Self {
        if text.len() > limits.rule_file_bytes {
            return Self::unreadable(
                text,
                FILE.past_limit("the rule file", limits.rule_file_bytes, "bytes", Span::at(0)),
            );
        }
        let start = text.len() - text.trim_start_matches('\u{feff}').len();
        let malformed = syntax_error(text, start);
        // What stands in a Markdown fence is still known for what it is.
        let fence = text.slice(start..).split_inclusive('\n').next().filter(|line| line.starts_with("```"));
        let (root, error) =
            tolerant::read(text, start + fence.map_or(0, str::len), limits.json_depth, malformed.is_some());
        Self { text, root, error: malformed.or(error), faults: Vec::new() }
    }

    /// A file of which nothing can be read.
    pub fn unreadable(text: &'t str, error: Diagnostic) -> Self {
        let root = Data { span: Span::at(0), kind: DataKind::Word("null".into()) };
        Self { text, root, faults: Vec::new(), error: Some(error) }
    }

    /// The file, if it is valid JSON within the limits.
    pub fn from_valid_json(text: &'t str, limits: &Limits) -> Result<Self, Diagnostic> {
        let mut file = Self::from_json(text, limits);
        file.error.take().map_or(Ok(file), |error| Err(error.with_source(text)))
    }
}

fn syntax_error(text: &str, start: usize) -> Option<Diagnostic> {
    let json = text.get(start..)?;
    let error = serde_json::from_str::<IgnoredAny>(json).err()?;
    let error = invalid_json(json, &error);
    Some(error.moved(|span| Span::new(span.start() + start, span.end() + start)))
}

/// serde_json's complaint about `json`, with its line and column turned into a span.
pub fn invalid_json(json: &str, error: &serde_json::Error) -> Diagnostic {
    let line_start: usize =
        json.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let offset = if error.is_eof() {
        json.trim_end().len()
    } else {
        json.floor_char_boundary((line_start + error.column()).saturating_sub(1))
    };
    let complaint = error.to_string();
    let cause = match complaint.split_once(" at line ").map_or(complaint.as_str(), |(cause, _)| cause) {
        _ if json.trim().is_empty() => "the file is empty",
        _ if let Some(habit) = foreign_json(json, offset) => habit,
        _ if error.is_eof() => "the text ends before the JSON does",
        _ if json.get(..offset).is_some_and(|before| before.trim_end().ends_with(','))
            && json.get(offset..).is_some_and(|rest| rest.starts_with(['}', ']'])) =>
        {
            "trailing comma"
        }
        cause if cause.starts_with("control character") => {
            "a string is not closed, or holds a raw control character"
        }
        cause => cause,
    };
    let end = if error.is_eof() { offset } else { json.ceil_char_boundary(offset + 1) };
    FILE.error(FileCode::InvalidJson, format!("invalid JSON: {cause}"))
        .with_label(Span::new(offset, end), "here")
}

/// What is wrong at an offset, if it is something that people take for JSON.
pub fn foreign_json(json: &str, offset: usize) -> Option<&'static str> {
    let start = json.get(..offset)?.trim_end_matches(|c: char| c.is_ascii_alphabetic()).len();
    let rest = json.get(start..)?;
    let habits: [(&[&str], &str); 6] = [
        (&["```"], "this is a Markdown fence; remove the lines that start with three backticks"),
        (
            &["NaN", "nan", "Infinity", "-Infinity", "inf"],
            "JSON has no `NaN` and no `Infinity`; write `null`",
        ),
        (&["None", "True", "False", "undefined", "NULL"], "JSON writes `null`, `true` and `false`"),
        (&["“", "”"], "JSON takes straight quotes, not curly ones"),
        (&["'"], "JSON takes double quotes, not single ones"),
        (&["//", "/*"], "JSON has no comments"),
    ];
    let starts_with = |word: &&str| {
        rest.strip_prefix(*word).is_some_and(|after| {
            !word.ends_with(char::is_alphabetic) || !after.starts_with(char::is_alphabetic)
        })
    };
    habits.into_iter().find(|(words, _)| words.iter().any(starts_with)).map(|(_, cause)| cause)
}

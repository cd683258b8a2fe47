//! JSON with positions, so that a diagnostic can point into a rule file.
//!
//! The outline is tolerant, because an editor holds half-typed JSON most of the time, and the
//! position-keeping parsers at hand all stop at the first error. Validity is serde_json's verdict.

mod context;
mod outline;
mod string;

use crate::codes::FileCode;
use serde::de::IgnoredAny;

pub use context::Keys;
pub use string::{JsonString, decode_escape, escape};

use tercet_core::{Diagnostic, Limits, Namespace, Span};

/// A JSON value and its place in the file.
#[derive(Debug)]
pub struct Json<'t> {
    pub span: Span,
    pub kind: JsonKind<'t>,
}

#[derive(Debug)]
pub enum JsonKind<'t> {
    /// A number, `true`, `false`, `null`, or a word that is none of them.
    Word(&'t str),
    String(JsonString<'t>),
    Array(Vec<Json<'t>>),
    Object(Vec<Member<'t>>),
}

#[derive(Debug)]
pub struct Member<'t> {
    pub key: JsonString<'t>,
    pub value: Json<'t>,
}

impl<'t> Json<'t> {
    /// The value of a key, unless it is null. The last of a repeated key counts.
    pub fn get(&self, key: &str) -> Option<&Self> {
        let member = self.members().iter().rfind(|member| member.key.text() == key)?;
        Some(&member.value).filter(|value| value.word() != Some("null"))
    }

    /// Whether the key is there at all, even as null.
    pub fn has(&self, key: &str) -> bool {
        self.members().iter().any(|member| member.key.text() == key)
    }

    pub fn members(&self) -> &[Member<'t>] {
        match &self.kind {
            JsonKind::Object(members) => members,
            _ => &[],
        }
    }

    /// An object's keys with what `read` makes of each value, if it makes something of all.
    pub fn entries<T, C: FromIterator<(String, T)>>(&self, read: impl Fn(&Self) -> Option<T>) -> Option<C> {
        let entries =
            self.members().iter().map(|member| Some((member.key.text().to_owned(), read(&member.value)?)));
        self.is_object().then(|| entries.collect())?
    }

    pub fn items(&self) -> Option<&[Self]> {
        match &self.kind {
            JsonKind::Array(items) => Some(items),
            _ => None,
        }
    }

    pub fn is_object(&self) -> bool {
        matches!(self.kind, JsonKind::Object(_))
    }

    pub fn string(&self) -> Option<&JsonString<'t>> {
        match &self.kind {
            JsonKind::String(string) => Some(string),
            _ => None,
        }
    }

    pub fn as_str(&self) -> Option<&str> {
        self.string().map(JsonString::text)
    }

    pub fn word(&self) -> Option<&'t str> {
        match self.kind {
            JsonKind::Word(word) => Some(word),
            _ => None,
        }
    }

    /// A string or a number as text, since exports write ids, orders and versions either way.
    pub fn scalar(&self) -> Option<&str> {
        self.as_str()
            .or(self.word().filter(|word| word.starts_with(|c: char| c == '-' || c.is_ascii_digit())))
    }

    /// The first character, which stands for a value that may fill many lines.
    pub fn head(&self) -> Span {
        match self.kind {
            JsonKind::Array(_) | JsonKind::Object(_) => Span::new(self.span.start(), self.span.start() + 1),
            _ => self.span,
        }
    }
}

/// As much of a file as can be made out, and what is wrong with it as JSON.
#[derive(Debug)]
pub struct JsonFile<'t> {
    pub text: &'t str,
    pub root: Json<'t>,
    pub error: Option<Diagnostic>,
}

/// Problems with a file as such belong to no dialect.
pub const FILE: Namespace = Namespace::FILE;

impl<'t> JsonFile<'t> {
    pub fn read(text: &'t str, limits: &Limits) -> Self {
        if text.len() > limits.rule_file_bytes {
            let error = FILE.past_limit("the rule file", limits.rule_file_bytes, "bytes", Span::at(0));
            return Self {
                text,
                root: Json { span: Span::at(0), kind: JsonKind::Word("null") },
                error: Some(error),
            };
        }
        let start = text.len() - text.trim_start_matches('\u{feff}').len();
        let malformed = syntax_error(text, start);
        let (root, error) = outline::read(text, start, limits.json_depth, malformed.is_some());
        Self { text, root, error: malformed.or(error) }
    }

    /// The file, if it is valid JSON within the limits.
    pub fn read_valid(text: &'t str, limits: &Limits) -> Result<Self, Diagnostic> {
        let mut file = Self::read(text, limits);
        file.error.take().map_or(Ok(file), |error| Err(error.with_source(text)))
    }
}

fn syntax_error(text: &str, start: usize) -> Option<Diagnostic> {
    let json = text.get(start..)?;
    let error = serde_json::from_str::<IgnoredAny>(json).err()?;
    let error = invalid_json(json, &error);
    Some(error.relocated(|span| Span::new(span.start() + start, span.end() + start), str::to_owned))
}

/// serde_json's complaint about `json`, with its line and column turned into a span.
pub fn invalid_json(json: &str, error: &serde_json::Error) -> Diagnostic {
    let line_start: usize =
        json.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let offset = match error.is_eof() {
        true => json.trim_end().len(),
        false => json.floor_char_boundary((line_start + error.column()).saturating_sub(1)),
    };
    let complaint = error.to_string();
    let cause = match complaint.split(" at line ").next().unwrap_or_default() {
        _ if json.trim().is_empty() => "the file is empty",
        _ if error.is_eof() => "the text ends before the JSON does",
        _ if json.get(offset..).is_some_and(|rest| rest.starts_with(['“', '”'])) => {
            "JSON takes straight quotes, not curly ones"
        }
        _ if json.get(offset..).is_some_and(|rest| rest.starts_with("//") || rest.starts_with("/*")) => {
            "JSON has no comments"
        }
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

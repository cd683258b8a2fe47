//! A JSON reader that never gives up, so that one half-typed line leaves the other rules readable.

use tercet_core::{Diagnostic, Span};
use tercet_syntax::{scan::whitespace, text::Slice};

use super::{Data, DataKind, FILE, Member, Text};
use crate::codes::FileCode;

/// The first value from `start` on, and any problem that a syntax check alone would miss.
pub(super) fn read(
    text: &str,
    start: usize,
    depth_limit: usize,
    is_malformed: bool,
) -> (Data<'_>, Option<Diagnostic>) {
    let mut reader = Reader { text, offset: start, depth_limit, is_malformed, error: None };
    reader.peek();
    let root = reader.value(0, false);
    (root, reader.error)
}

struct Reader<'t> {
    text: &'t str,
    offset: usize,
    depth_limit: usize,
    is_malformed: bool,
    error: Option<Diagnostic>,
}

impl<'t> Reader<'t> {
    fn rest(&self) -> &'t str {
        self.text.slice(self.offset..)
    }

    /// Moves to the next token, and gives its first byte.
    fn peek(&mut self) -> Option<u8> {
        self.offset += whitespace(self.rest());
        self.rest().bytes().next()
    }

    fn value(&mut self, depth: usize, in_array: bool) -> Data<'t> {
        let start = self.offset;
        let kind = match self.rest().bytes().next() {
            Some(b'{' | b'[') if depth >= self.depth_limit => {
                let error = FILE.past_limit(
                    "the JSON depth",
                    self.depth_limit,
                    "levels",
                    Span::new(start, start + 1),
                );
                self.error.get_or_insert(error);
                self.offset = self.text.len();
                DataKind::Word("null".into())
            }
            Some(b'{') => {
                self.offset += 1;
                DataKind::Object(self.members(depth + 1, in_array))
            }
            Some(b'[') => DataKind::Array(self.items(depth + 1)),
            Some(b'"') => DataKind::String(self.string()),
            _ => DataKind::Word(self.word().into()),
        };
        Data { span: Span::new(start, self.offset), kind }
    }

    fn members(&mut self, depth: usize, in_array: bool) -> Vec<Member<'t>> {
        let mut members = Vec::new();
        while let Some(next) = self.peek() {
            match next {
                b'}' => {
                    self.offset += 1;
                    break;
                }
                // The brace is missing, and this belongs to the array around.
                b'{' | b']' if in_array => break,
                b'"' => {
                    let key = self.string();
                    if self.peek() == Some(b':') {
                        self.offset += 1;
                        if self.at_value(in_array) {
                            members.push(Member { key, value: self.value(depth, false) });
                        }
                    }
                }
                _ => drop(self.value(depth, false)),
            }
        }
        members
    }

    fn items(&mut self, depth: usize) -> Vec<Data<'t>> {
        self.offset += 1;
        let mut items = Vec::new();
        while let Some(next) = self.peek() {
            match next {
                b']' => {
                    self.offset += 1;
                    break;
                }
                b',' | b':' => self.offset += 1,
                // Among objects, a key starts one that lacks its brace. Elsewhere the bracket is missing.
                b'"' if self.at_key() && items.last().is_some_and(Data::is_object) => {
                    let start = self.offset;
                    let kind = DataKind::Object(self.members(depth + 1, true));
                    items.push(Data { span: Span::new(start, self.offset), kind });
                }
                b'"' if self.at_key() => break,
                b'}' if items.last().is_some_and(Data::is_object) => self.offset += 1,
                b'}' => break,
                _ => items.push(self.value(depth, true)),
            }
        }
        items
    }

    /// Moves past the blanks after a colon, and tells whether a value has been typed there.
    fn at_value(&mut self, in_array: bool) -> bool {
        let starts_line = self.rest().bytes().take_while(u8::is_ascii_whitespace).any(|byte| byte == b'\n');
        match self.peek() {
            None | Some(b',' | b'}' | b']') => false,
            Some(b'{') => !(self.is_malformed && in_array && starts_line),
            Some(_) => !self.at_key(),
        }
    }

    fn at_key(&self) -> bool {
        let rest = self.rest();
        self.is_malformed
            && rest.starts_with('"')
            && rest.get(string_end(rest).1..).is_some_and(|after| after.trim_start().starts_with(':'))
    }

    fn string(&mut self) -> Text<'t> {
        let (rest, start) = (self.rest(), self.offset);
        let (content_end, end) = string_end(rest);
        self.offset += end;
        let (string, broken_escape) = Text::decode(rest.slice(1..content_end), start + 1);
        if let Some(span) = broken_escape {
            let error =
                FILE.error(FileCode::InvalidJson, "invalid JSON: this escape is half of a surrogate pair");
            self.error.get_or_insert(error.with_label(span, "here"));
        }
        string
    }

    /// At least one character, if any is left, so that the reader always moves on.
    fn word(&mut self) -> &'t str {
        let rest = self.rest();
        let length =
            rest.find(|c: char| c.is_ascii_whitespace() || "{}[],:\"".contains(c)).unwrap_or(rest.len());
        let word = rest.slice(..length.max(1).min(rest.len()));
        self.offset += word.len();
        word
    }
}

/// Where the content of the string at the start of `text` ends, and where the string does.
/// One that is not closed ends with its line.
fn string_end(text: &str) -> (usize, usize) {
    let bytes = text.as_bytes();
    let mut index = 1;
    while let Some(found) = bytes.get(index..).and_then(|rest| memchr::memchr3(b'"', b'\\', b'\n', rest)) {
        index += found;
        match bytes.get(index..) {
            Some([b'"', ..]) => return (index, index + 1),
            Some([b'\\', b'"' | b'\\', ..]) => index += 2,
            Some([b'\\', ..]) => index += 1,
            _ => return (text.slice(..index).trim_end_matches('\r').len().max(1), index),
        }
    }
    (text.len(), text.len())
}

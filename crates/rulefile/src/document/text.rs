//! A JSON string that remembers where each of its characters stands in the file.

use std::borrow::Cow;

use tercet_core::{Diagnostic, Span};
use tercet_syntax::text::Slice;

/// Decoded text, with the way back to the file across its escapes.
#[derive(Clone, Debug)]
pub struct Text<'t> {
    text: Cow<'t, str>,
    /// What stands between the quotes.
    content: Span,
    /// The offset in the text and in the file after each escape.
    escapes: Vec<(usize, usize)>,
    /// Whether text must be escaped to stand here.
    quoted: bool,
}

impl<'t> Text<'t> {
    /// Text that stands in its file as it is, from `start` on.
    pub fn bare(text: &'t str, start: usize) -> Self {
        Self {
            text: text.into(),
            content: Span::new(start, start + text.len()),
            escapes: Vec::new(),
            quoted: false,
        }
    }

    /// The empty text that stands for a missing one, and whose place is all of `span`.
    pub fn absent(span: Span) -> Self {
        Self { content: span, ..Self::bare("", 0) }
    }

    /// Decodes the content of a string. An escape that is not valid stays, and the first is reported.
    pub(super) fn decode(content: &'t str, start: usize) -> (Self, Option<Span>) {
        let mut string = Self { quoted: true, ..Self::bare(content, start) };
        if !content.contains('\\') {
            return (string, None);
        }
        let (mut text, mut rest, mut broken) = (String::with_capacity(content.len()), content, None);
        while let Some((plain, escape)) = rest.find('\\').and_then(|at| rest.split_at_checked(at)) {
            text.push_str(plain);
            let at = start + content.len() - escape.len();
            let decoded = decode_escape(escape);
            let (length, c) = decoded.unwrap_or((1, '\\'));
            broken = broken.or(decoded.is_none().then(|| Span::new(at, at + 1)));
            text.push(c);
            string.escapes.push((text.len(), at + length));
            rest = escape.slice(length..);
        }
        string.text = (text + rest).into();
        (string, broken)
    }

    /// A string of the same kind, written differently and standing alone.
    pub fn rewritten<'w>(&self, written: &'w str) -> Text<'w> {
        if self.quoted { Text::decode(written, 0).0 } else { Text::bare(written, 0) }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The place in the file of the whole text.
    pub fn span(&self) -> Span {
        self.content
    }

    /// The place in the file of a span of the text.
    pub fn place(&self, span: Span) -> Span {
        if self.text.is_empty() {
            return self.content;
        }
        let in_file = |offset: usize| {
            let (text, file) = self.last_escape(|&(text, _)| text <= offset);
            file + (offset - text)
        };
        Span::new(in_file(span.start()), in_file(span.end()))
    }

    /// The offset in the text of a cursor in the file, if it is in this string.
    pub fn offset_of(&self, cursor: usize) -> Option<usize> {
        self.content.touches(cursor).then(|| {
            let (text, file) = self.last_escape(|&(_, file)| file <= cursor);
            let next = self
                .escapes
                .iter()
                .find(|&&(_, file)| file > cursor)
                .map_or(usize::MAX, |&(text, _)| text - 1);
            self.text.floor_char_boundary((text + (cursor - file)).min(next))
        })
    }

    fn last_escape(&self, is_before: impl Fn(&(usize, usize)) -> bool) -> (usize, usize) {
        let last = self.escapes.partition_point(is_before).checked_sub(1);
        last.and_then(|last| self.escapes.get(last).copied()).unwrap_or((0, self.content.start()))
    }

    /// Text as it must be written to stand in this string.
    pub fn encode(&self, text: &str) -> String {
        if self.quoted { escape(text) } else { text.to_owned() }
    }

    pub fn is_quoted(&self) -> bool {
        self.quoted
    }

    /// Moves a diagnostic about the text into the file.
    pub fn locate(&self, diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.relocated(|span| self.place(span), |text| self.encode(text))
    }
}

/// Text as the content of a JSON string.
pub fn escape(text: &str) -> String {
    let quoted = serde_json::Value::from(text).to_string();
    quoted.slice(1..quoted.len() - 1).to_owned()
}

/// The length and the character of the escape at the start of `text`.
#[inline]
pub fn decode_escape(text: &str) -> Option<(usize, char)> {
    let unit = |at: usize| {
        let digits = text.get(at..at + 6)?.strip_prefix("\\u").filter(|digits| !digits.starts_with('+'))?;
        u16::from_str_radix(digits, 16).ok()
    };
    let c = match text.strip_prefix('\\')?.as_bytes().first()? {
        b'u' => {
            let c = char::decode_utf16([unit(0)?].into_iter().chain(unit(6))).next()?.ok()?;
            return Some((6 * c.len_utf16(), c));
        }
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        b'b' => '\u{8}',
        b'f' => '\u{c}',
        &same @ (b'"' | b'\\' | b'/') => char::from(same),
        _ => return None,
    };
    Some((2, c))
}

//! A string that remembers where each of its characters stands in the file.

use std::{borrow::Cow, ops::Range};

use tercet_core::{Diagnostic, Edit, Span};
use tercet_syntax::text::Slice;

/// Decoded text, with the way back to the file across its escapes.
#[derive(Clone, Debug)]
pub struct Text<'t> {
    text: Cow<'t, str>,
    /// What stands between any quotes.
    content: Span,
    /// The offset in the text and in the file after each escape.
    escapes: Vec<(usize, usize)>,
    escaping: Escaping,
}

/// How text must be written to stand in its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Escaping {
    None,
    Json,
    Xml,
    QuotedCell,
    /// A cell without quotes, in a table with this separator.
    BareCell(char),
    /// It cannot be: the text is not what stands there, and its place is all of that.
    Impossible,
}

impl<'t> Text<'t> {
    /// Text that stands in its file as it is, from `start` on.
    pub fn bare(text: &'t str, start: usize) -> Self {
        Self::of_pieces(Span::new(start, start + text.len()), Escaping::None, [(text.into(), start)])
    }

    /// Text that is not written as such, and stands for all that is at `span`.
    pub fn implied(text: impl Into<Cow<'t, str>>, span: Span) -> Self {
        Self::of_pieces(span, Escaping::Impossible, [(text.into(), span.start())])
    }

    /// The text of some pieces, each with its offset in the file. A piece is a plain run, or what an escape stands for.
    pub fn of_pieces(
        content: Span,
        escaping: Escaping,
        pieces: impl IntoIterator<Item = (Cow<'t, str>, usize)>,
    ) -> Self {
        let (mut text, mut escapes) = (Cow::Borrowed(""), Vec::new());
        for (piece, start) in pieces {
            if text.is_empty() && start == content.start() {
                text = piece;
            } else {
                escapes.push((text.len(), start));
                text.to_mut().push_str(&piece);
            }
        }
        escapes.extend((text.len() != content.range().len()).then_some((text.len(), content.end())));
        Self { text, content, escapes, escaping }
    }

    /// Decodes the content of a JSON string. An escape that is not valid stays, and the first is reported.
    pub(super) fn decode(content: &'t str, start: usize) -> (Self, Option<Span>) {
        let mut string = Self { escaping: Escaping::Json, ..Self::bare(content, start) };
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

    /// A part of it, as a text of its own.
    pub fn part(&self, range: Range<usize>) -> Self {
        let first = self.escapes.partition_point(|&(offset, _)| offset <= range.start);
        let inside = self.escapes.iter().skip(first).take_while(|&&(offset, _)| offset <= range.end);
        Self {
            escapes: inside.map(|&(offset, file)| (offset - range.start, file)).collect(),
            content: self.place(Span::new(range.start, range.end)),
            text: match &self.text {
                Cow::Borrowed(text) => text.slice(range).into(),
                Cow::Owned(text) => text.as_str().slice(range).to_owned().into(),
            },
            escaping: self.escaping,
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn escaping(&self) -> Escaping {
        self.escaping
    }

    /// The place in the file of the whole text.
    pub fn span(&self) -> Span {
        self.content
    }

    /// The place in the file of a span of the text.
    pub fn place(&self, span: Span) -> Span {
        if self.text.is_empty() || self.escaping == Escaping::Impossible {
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
        (self.content.touches(cursor) && self.escaping != Escaping::Impossible).then(|| {
            let (text, file) = self.last_escape(|&(_, file)| file <= cursor);
            let next = self.escapes.iter().find(|&&(_, file)| file > cursor);
            let last = next.map_or(usize::MAX, |&(text, _)| text.saturating_sub(1));
            self.text.floor_char_boundary((text + (cursor - file)).min(last))
        })
    }

    fn last_escape(&self, is_before: impl Fn(&(usize, usize)) -> bool) -> (usize, usize) {
        let last = self.escapes.partition_point(is_before).checked_sub(1);
        last.and_then(|last| self.escapes.get(last).copied()).unwrap_or((0, self.content.start()))
    }

    /// Text as it must be written to stand in this string.
    pub fn encode(&self, text: &str) -> String {
        match self.escaping {
            Escaping::Json => {
                let quoted = serde_json::Value::from(text).to_string();
                quoted.slice(1..quoted.len() - 1).to_owned()
            }
            Escaping::Xml => text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;"),
            Escaping::QuotedCell => text.replace('"', "\"\""),
            Escaping::None | Escaping::BareCell(_) | Escaping::Impossible => text.to_owned(),
        }
    }

    /// The edits of the file that make these edits of the text. A cell gets quotes if it comes to need them.
    pub fn edits(&self, edits: &[Edit]) -> Vec<Edit> {
        match self.escaping {
            Escaping::Impossible => Vec::new(),
            Escaping::BareCell(separator)
                if edits.iter().any(|edit| edit.text.contains([separator, '"', '\r', '\n'])) =>
            {
                let text = Edit::apply_all(edits, &self.text).replace('"', "\"\"");
                vec![Edit::new(self.content, format!("\"{text}\""))]
            }
            _ => edits.iter().map(|edit| Edit::new(self.place(edit.span), self.encode(&edit.text))).collect(),
        }
    }

    /// Moves a diagnostic about the text into the file.
    pub fn locate(&self, diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.relocated(|span| self.place(span), |edits| self.edits(edits))
    }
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

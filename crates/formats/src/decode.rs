//! From the bytes that people save to text, and back to the same kind of bytes.

use std::borrow::Cow;

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use tercet_core::Diagnostic;
use tercet_rulefile::{codes::FileCode, document::FILE};
use tercet_syntax::text::Slice;

use crate::{
    positions::Positions,
    refusal,
    sheet::{self, Sheet},
};

/// The text of a file in UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark; or a workbook's first sheet as CSV.
#[derive(Clone, Debug)]
pub struct Decoded {
    text: String,
    form: Form,
    sheet: Option<Sheet>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Form {
    encoding: Encoding,
    /// The length of the byte-order mark.
    pub(crate) mark: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
    Windows1252,
}

impl Form {
    /// The form that the first bytes of a file show. Windows-1252 does not show there.
    pub(crate) fn sniff(head: &[u8]) -> Result<Self, Diagnostic> {
        let unsupported = |what: &str, advice: &str| Err(refusal::unsupported(what, advice));
        let (encoding, mark) = match head {
            [0xd0, 0xcf, 0x11, 0xe0, ..] => {
                return unsupported(
                    "an old Excel workbook, one with a password, or a Word document",
                    "save it as .xlsx without a password, or as CSV",
                );
            }
            [0x1f, 0x8b, ..] => return unsupported("compressed with gzip", "unpack it first"),
            [b'%', b'P', b'D', b'F', ..] => {
                return unsupported("a PDF document, not text", "export the data as CSV or JSON");
            }
            [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] | [_, 0, 0, 0, ..] => {
                return unsupported("UTF-32 or binary data", "save it as UTF-8");
            }
            [0xef, 0xbb, 0xbf, ..] => (Encoding::Utf8, 3),
            [0xff, 0xfe, ..] => (Encoding::Utf16Le, 2),
            [0xfe, 0xff, ..] => (Encoding::Utf16Be, 2),
            // Rules and records start with an ASCII character, half of which is zero in UTF-16.
            [_, 0, ..] => (Encoding::Utf16Le, 0),
            [0, _, ..] => (Encoding::Utf16Be, 0),
            _ => (Encoding::Utf8, 0),
        };
        Ok(Self { encoding, mark })
    }

    pub(crate) fn utf16(self) -> Option<&'static encoding_rs::Encoding> {
        match self.encoding {
            Encoding::Utf16Le => Some(UTF_16LE),
            Encoding::Utf16Be => Some(UTF_16BE),
            Encoding::Utf8 | Encoding::Windows1252 => None,
        }
    }
}

/// UTF-8 as it is, or else Windows-1252, which comes back owned. A mix of the two is refused.
#[inline]
fn utf8_or_legacy(bytes: &[u8]) -> Result<Cow<'_, str>, Diagnostic> {
    if let Ok(text) = simdutf8::basic::from_utf8(bytes) {
        return Ok(text.into());
    }
    if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
        let offset = bytes.utf8_chunks().next().map_or(0, |chunk| chunk.valid().len());
        let error = FILE
            .error(FileCode::InvalidEncoding, format!("the text is partly UTF-8, but byte {offset} is not"));
        return Err(error
            .with_help("it may be damaged or pasted together from two encodings: save it again as UTF-8"));
    }
    Ok(WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned().into())
}

/// The same for a part of a feed. One that is no file has been text all along, and the decoder's tables are large.
#[inline]
pub(crate) fn record_text(bytes: &[u8]) -> Result<Cow<'_, str>, Diagnostic> {
    if cfg!(feature = "files") { utf8_or_legacy(bytes) } else { Ok(String::from_utf8_lossy(bytes)) }
}

impl Decoded {
    /// What to tell a user whose file was read as Windows-1252.
    pub const LEGACY_WARNING: &str =
        "the text is not UTF-8, so it is read as Windows-1252; save it as UTF-8 to be sure";

    /// Decodes a file. It fails for what is no text, such as a PDF document, and for damaged text.
    pub fn new(bytes: &[u8]) -> Result<Self, Diagnostic> {
        if sheet::is_workbook(bytes) {
            let (text, sheet) = sheet::read(bytes)?;
            return Ok(Self { text, form: Form { encoding: Encoding::Utf8, mark: 0 }, sheet: Some(sheet) });
        }
        let mut form = Form::sniff(bytes)?;
        let content = bytes.slice(form.mark..);
        let text = match form.utf16() {
            Some(encoding) => {
                encoding.decode_without_bom_handling_and_without_replacement(content).ok_or_else(|| {
                    FILE.error(
                        FileCode::InvalidEncoding,
                        "the text starts as UTF-16, but is cut short or damaged",
                    )
                })?
            }
            None => utf8_or_legacy(content)?,
        };
        if form.encoding == Encoding::Utf8 && matches!(text, Cow::Owned(_)) {
            form.encoding = Encoding::Windows1252;
        }
        Ok(Self { text: text.into_owned(), form, sheet: None })
    }

    /// The text, without any byte-order mark. Line ends are as they were.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether it was read as Windows-1252, which is a guess that users should hear of.
    pub fn is_legacy(&self) -> bool {
        self.form.encoding == Encoding::Windows1252
    }

    /// Whether it comes from a workbook, which cannot be written again.
    pub fn is_workbook(&self) -> bool {
        self.sheet.is_some()
    }

    /// What to tell a user whose workbook has more sheets than the one that is read.
    pub fn remark(&self) -> Option<String> {
        self.sheet.as_ref()?.remark()
    }

    /// For a workbook, the diagnostic with its sheet and cell before its message, and without a fix.
    pub fn placed(&self, diagnostic: Diagnostic) -> Diagnostic {
        match self.sheet.as_ref().filter(|_| !diagnostic.labels().is_empty()) {
            Some(sheet) => {
                let cell = sheet.cell_at(&self.text, diagnostic.span().start());
                diagnostic.with_place(&cell).relocated(|span| span, |_| Vec::new())
            }
            None => diagnostic,
        }
    }

    /// Encodes new text as this file was, mark and all. It fails if Windows-1252 lacks a character.
    pub fn encode(&self, text: &str) -> Result<Vec<u8>, Diagnostic> {
        if self.is_workbook() {
            return Err(refusal::unsupported(
                "a workbook, which is never rewritten",
                "edit it in a spreadsheet, or save it as CSV",
            ));
        }
        let mark = if self.form.mark > 0 { "\u{feff}" } else { "" };
        let units = mark.encode_utf16().chain(text.encode_utf16());
        match self.form.encoding {
            Encoding::Utf8 => Ok([mark, text].concat().into_bytes()),
            Encoding::Utf16Le => Ok(units.flat_map(u16::to_le_bytes).collect()),
            Encoding::Utf16Be => Ok(units.flat_map(u16::to_be_bytes).collect()),
            Encoding::Windows1252 => match WINDOWS_1252.encode(text) {
                (bytes, _, false) => Ok([mark.as_bytes(), &bytes].concat()),
                _ => Err(FILE.error(
                    FileCode::InvalidEncoding,
                    "the new text has a character that Windows-1252 lacks",
                )),
            },
        }
    }

    /// The offset in the file's own bytes of an offset in the text.
    pub fn file_offset(&self, positions: &Positions<'_>, offset: usize) -> usize {
        use crate::positions::Unit;
        self.form.mark
            + match self.form.encoding {
                Encoding::Utf8 => offset,
                Encoding::Utf16Le | Encoding::Utf16Be => 2 * positions.count(offset, Unit::Utf16),
                Encoding::Windows1252 => positions.count(offset, Unit::Char),
            }
    }
}

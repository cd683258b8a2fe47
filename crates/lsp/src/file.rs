//! An open file, and the translation between byte offsets and the protocol's positions.

use std::path::PathBuf;

use gen_lsp_types::{Position, Range, TextDocumentContentChangeEvent as Change, TextEdit, Uri};
use percent_encoding::percent_decode_str;
use tercet_toolkit::{
    Document, Edit, Settings, Span,
    project::{FileError, Projects},
    text::{Positions, Unit},
};

use crate::client::Client;

pub(crate) struct OpenFile {
    pub(crate) uri: Uri,
    pub(crate) version: i32,
    text: String,
}

/// A file that holds rules, as it is now.
pub(crate) struct Snapshot<'f> {
    pub(crate) uri: &'f Uri,
    pub(crate) document: Document<'f>,
    pub(crate) positions: Positions<'f>,
    /// Why `tercet.toml` or its schema could not be used.
    pub(crate) project_error: Option<FileError>,
    pub(crate) client: &'f Client,
    unit: Unit,
}

impl OpenFile {
    pub(crate) fn new(uri: Uri, version: i32, text: String) -> Self {
        Self { uri, version, text }
    }

    pub(crate) fn edit(&mut self, version: i32, changes: Vec<Change>, unit: Unit) {
        self.version = version;
        for change in changes {
            self.text = match change {
                Change::TextDocumentContentChangeWholeDocument(whole) => whole.text,
                Change::TextDocumentContentChangePartial(part) => {
                    [part.range.start, part.range.end].into_iter().for_each(|end| self.split_pair(end, unit));
                    let replaced = span_of(&Positions::new(&self.text), part.range, unit);
                    Edit::apply_all(&[Edit::new(replaced, part.text)], &self.text)
                }
            };
        }
    }

    /// A change may cut a surrogate pair in two. Each half becomes U+FFFD, which keeps the columns as the client has them.
    fn split_pair(&mut self, at: Position, unit: Unit) {
        if unit != Unit::Utf16 || self.text.is_ascii() {
            return;
        }
        let positions = Positions::new(&self.text);
        let offset = positions.offset(at.line as usize, at.character as usize, unit);
        let is_pair =
            self.text.get(offset..).and_then(|rest| rest.chars().next()).is_some_and(|c| c.len_utf16() == 2);
        if is_pair && positions.position(offset, unit).1 < at.character as usize {
            self.text.replace_range(offset..offset + 4, "\u{fffd}\u{fffd}");
        }
    }

    pub(crate) fn snapshot<'f>(
        &'f self,
        projects: &mut Projects,
        client: &'f Client,
    ) -> Option<Snapshot<'f>> {
        let name = self.uri.to_string();
        let configured = local_path(&name)
            .map_or_else(|| Ok(Settings::new()), |path| projects.settings(&path, &Settings::new(), true));
        projects.legacy.clear();
        let settings = configured.as_ref().cloned().unwrap_or_default();
        let (document, project_error) = match Document::new(&self.text, &name, &settings) {
            // The profile that is configured may not be one of this file's dialect.
            Err(error) if error.is("unknown_profile") => (
                Document::new(&self.text, &name, &Settings::new()).ok()?,
                Some(FileError::new(tercet_toolkit::project::FILE_NAME.as_ref(), "", error)),
            ),
            document => (document.ok()?, configured.err()),
        };
        document.holds_rules().then(|| Snapshot {
            uri: &self.uri,
            document,
            positions: Positions::new(&self.text),
            project_error,
            client,
            unit: client.unit(),
        })
    }
}

/// That of `file:/path`, `file:///path`, `file://server/share/path` or `file:////server/share/path`.
fn local_path(uri: &str) -> Option<PathBuf> {
    let (_, rest) = uri.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"))?;
    let rest = percent_decode_str(rest).decode_utf8().ok()?;
    let (host, path) = match rest.strip_prefix("//") {
        Some(located) => located.split_at(located.find('/')?),
        None => ("", &*rest),
    };
    if !host.is_empty() && !host.eq_ignore_ascii_case("localhost") {
        // Only Windows can reach a share by its name.
        return cfg!(windows).then(|| format!("//{host}{path}").into());
    }
    let has_drive = cfg!(windows) && path.get(2..3) == Some(":");
    Some(if has_drive { path.trim_start_matches('/') } else { path }.into())
}

fn span_of(positions: &Positions<'_>, range: Range, unit: Unit) -> Span {
    let offset =
        |position: Position| positions.offset(position.line as usize, position.character as usize, unit);
    Span::new(offset(range.start), offset(range.end))
}

impl Snapshot<'_> {
    pub(crate) fn span(&self, range: Range) -> Span {
        span_of(&self.positions, range, self.unit)
    }

    pub(crate) fn offset(&self, position: Position) -> usize {
        self.span(Range { start: position, end: position }).start()
    }

    pub(crate) fn range(&self, span: Span) -> Range {
        let position = |offset: usize| {
            let (line, character) = self.positions.position(offset, self.unit);
            Position { line: line as u32, character: character as u32 }
        };
        Range { start: position(span.start()), end: position(span.end()) }
    }

    pub(crate) fn text_edit(&self, edit: &Edit) -> TextEdit {
        TextEdit { range: self.range(edit.span), new_text: edit.text.clone() }
    }
}

//! A diagnostic for programs: as JSON, and for GitHub Actions.

use std::path::Path;

use serde::Serialize;
use tercet_toolkit::{
    Diagnostic, Severity,
    text::{Positions, Unit, printable},
};

use crate::files::RuleFile;

/// A diagnostic as `--format json` prints it.
#[derive(Serialize)]
pub(super) struct Line<'d> {
    file: std::borrow::Cow<'d, str>,
    rule: Option<&'d str>,
    severity: Severity,
    code: &'d str,
    message: &'d str,
    line: usize,
    column: usize,
    start: usize,
    end: usize,
}

impl<'d> Line<'d> {
    pub(super) fn new(diagnostic: &'d Diagnostic, file: &'d RuleFile, positions: &Positions<'_>) -> Self {
        let span = diagnostic.span();
        let (line, column) = positions.position(span.start(), Unit::Char);
        Self {
            file: file.path.to_string_lossy(),
            rule: diagnostic.rule(),
            severity: diagnostic.severity(),
            code: diagnostic.code(),
            message: diagnostic.message(),
            line: line + 1,
            column: column + 1,
            start: file.content.file_offset(positions, span.start()),
            end: file.content.file_offset(positions, span.end()),
        }
    }
}

/// A workflow command. Its text is escaped so that nothing in it can start another.
pub(super) fn annotation(diagnostic: &Diagnostic, path: &Path, positions: &Positions<'_>) -> String {
    let data = |text: &str| {
        printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")).into_owned()
    };
    let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
    let [(line, column), (end_line, end_column)] = [diagnostic.span().start(), diagnostic.span().end()]
        .map(|offset| positions.position(offset, Unit::Char))
        .map(|(line, column)| (line + 1, column + 1));
    let help = diagnostic.help().map(|help| format!("\nhelp: {help}")).unwrap_or_default();
    format!(
        "::{} file={},line={line},col={column},endLine={end_line},endColumn={end_column},title={}::{}\n",
        diagnostic.severity(),
        property(&path.to_string_lossy()),
        property(diagnostic.code()),
        data(&format!("{diagnostic}{help}")),
    )
}

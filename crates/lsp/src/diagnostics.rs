//! What `check` finds.

use gen_lsp_types::{self as lsp, Code, DiagnosticRelatedInformation, DiagnosticSeverity, Location};
use tercet_toolkit::{Diagnostic, Severity, Span};

use crate::file::Snapshot;

pub(crate) fn all(file: &Snapshot<'_>) -> Vec<lsp::Diagnostic> {
    let about_project = file.project_error.iter().map(|problem| lsp::Diagnostic {
        range: file.range(Span::at(0)),
        message: format!("{}: {}", problem.path.display(), problem.error).into(),
        related_information: None,
        ..convert(file, &problem.error)
    });
    about_project.chain(file.document.check().iter().map(|diagnostic| convert(file, diagnostic))).collect()
}

pub(crate) fn convert(file: &Snapshot<'_>, diagnostic: &Diagnostic) -> lsp::Diagnostic {
    let related = diagnostic.labels().iter().skip(1).map(|label| DiagnosticRelatedInformation {
        location: Location { uri: file.uri.clone(), range: file.range(label.span) },
        message: label.text.clone(),
    });
    let help = diagnostic.help().map(|help| format!("\nhelp: {help}")).unwrap_or_default();
    lsp::Diagnostic {
        range: file.range(diagnostic.span()),
        severity: Some(if diagnostic.severity() == Severity::Error {
            DiagnosticSeverity::Error
        } else {
            DiagnosticSeverity::Warning
        }),
        code: Some(Code::String(diagnostic.code().to_owned())),
        code_description: None,
        source: Some("tercet".to_owned()),
        message: format!("{}{help}", diagnostic.message()).into(),
        tags: None,
        related_information: Some(related.collect::<Vec<_>>()).filter(|related| {
            !related.is_empty() && file.client.can("/textDocument/publishDiagnostics/relatedInformation")
        }),
        data: None,
    }
}

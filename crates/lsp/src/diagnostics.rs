//! What `check` finds, and its fixes.

use gen_lsp_types::{
    self as lsp, Code, CodeAction, CodeActionContext, CodeActionKind, DiagnosticRelatedInformation,
    DiagnosticSeverity, Location, Range, WorkspaceEdit,
};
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

fn convert(file: &Snapshot<'_>, diagnostic: &Diagnostic) -> lsp::Diagnostic {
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
        related_information: Some(related.collect::<Vec<_>>()).filter(|related| !related.is_empty()),
        data: None,
    }
}

pub(crate) fn quick_fixes(file: &Snapshot<'_>, range: Range, context: &CodeActionContext) -> Vec<CodeAction> {
    if context.only.as_ref().is_some_and(|kinds| !kinds.contains(&CodeActionKind::QuickFix)) {
        return Vec::new();
    }
    let asked = file.span(range);
    let is_asked = |diagnostic: &&Diagnostic| {
        diagnostic
            .labels()
            .iter()
            .any(|label| label.span.touches(asked.start()) || asked.touches(label.span.start()))
    };
    let action = |diagnostic: &Diagnostic| {
        let fix = diagnostic.fix()?;
        let edits = fix.edits.iter().map(|edit| file.text_edit(edit)).collect();
        Some(CodeAction {
            title: fix.title.clone(),
            kind: Some(CodeActionKind::QuickFix),
            diagnostics: Some(vec![convert(file, diagnostic)]),
            is_preferred: Some(fix.certain),
            edit: Some(WorkspaceEdit {
                changes: Some([(file.uri.clone(), edits)].into()),
                ..WorkspaceEdit::default()
            }),
            ..CodeAction::default()
        })
    };
    file.document.check().iter().filter(is_asked).filter_map(action).collect()
}

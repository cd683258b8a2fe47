//! Reports as rows for a spreadsheet.

use tercet_toolkit::{FindingKind, Id, text::printable};

use tercet_toolkit::feed::part::Judged;

pub(super) const HEADER: &str = "record,id,rule,kind,severity,field,message\n";

pub(super) fn push_report(out: &mut Vec<u8>, judged: &Judged<'_>) {
    let (findings, mut effects) = (judged.report.findings(), judged.report.effects());
    effects.retain(|effect| effect.rule.is_some());
    if findings.is_empty() && effects.is_empty() {
        return;
    }
    let id = match judged.id {
        Some(Id::Text(id)) => text(id),
        number => number.map(|number| number.to_string()).unwrap_or_default(),
    };
    let row = |cells: [&str; 5]| {
        [judged.origin.number.to_string(), id.clone()].into_iter().chain(cells.map(text)).collect()
    };
    let of_findings = findings.iter().map(|finding| {
        let kind = match finding.kind {
            FindingKind::Unevaluated => "unevaluated",
            FindingKind::Unreadable => "unreadable",
            _ => "violation",
        };
        let [rule, field] = [&finding.rule, &finding.field].map(|cell| cell.as_deref().unwrap_or_default());
        row([rule, kind, &finding.severity.to_string(), field, &finding.message])
    });
    let of_matches = effects
        .iter()
        .map(|effect| row([effect.rule.unwrap_or_default(), effect.kind, "", "", &effect.text]));
    push_rows(out, of_findings.chain(of_matches));
}

pub(super) fn push_rows(out: &mut Vec<u8>, rows: impl Iterator<Item = Vec<String>>) {
    let mut writer = ::csv::WriterBuilder::new().buffer_capacity(256).from_writer(out);
    // Writing to memory cannot fail.
    rows.for_each(|row| drop(writer.write_record(row)));
}

/// A cell of text, which a spreadsheet will not run as a formula.
pub(super) fn text(cell: &str) -> String {
    let is_formula = cell.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    // Where the semicolon separates cells, one can start after it.
    let cell = ['=', '+', '-', '@'].iter().fold(printable(cell).into_owned(), |cell, sign| {
        cell.replace(&format!(";{sign}"), &format!(";'{sign}"))
    });
    if is_formula { format!("'{cell}") } else { cell }
}

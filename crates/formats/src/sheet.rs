//! Where a table's text stands in the workbook that it comes from.

use tercet_core::Diagnostic;
use tercet_syntax::text::{joined, quoted};

#[derive(Clone, Debug)]
pub(crate) struct Sheet {
    pub(crate) name: String,
    /// The sheets that are not read.
    pub(crate) others: Vec<String>,
    /// The offset of each row in the text.
    pub(crate) rows: Vec<usize>,
}

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// The first sheet as CSV.
pub(crate) fn read(bytes: &[u8]) -> Result<(String, Sheet), Diagnostic> {
    #[cfg(feature = "files")]
    return crate::workbook::read(bytes);
    #[cfg(not(feature = "files"))]
    Err(crate::refusal::unsupported(
        &format!("a workbook or another ZIP archive, of {} bytes", bytes.len()),
        "save it as CSV",
    ))
}

impl Sheet {
    /// The cell at an offset in the text, as a spreadsheet names it.
    pub(crate) fn cell_at(&self, text: &str, offset: usize) -> String {
        let row = self.rows.partition_point(|&start| start <= offset).saturating_sub(1);
        let before = self.rows.get(row).and_then(|&start| text.get(start..offset)).unwrap_or_default();
        let column = before.split('"').step_by(2).map(|outside| outside.matches(',').count()).sum();
        format!("{}!{}", self.name, cell_name(row, column))
    }

    /// What to tell a user whose workbook has more sheets.
    pub(crate) fn remark(&self) -> Option<String> {
        let others = joined(self.others.iter().map(|name| quoted(name)), ", ");
        (!self.others.is_empty())
            .then(|| format!("only the first sheet, {}, is read, and not {others}", quoted(&self.name)))
    }
}

/// `B3` for the row 2 and the column 1.
pub(crate) fn cell_name(row: usize, column: usize) -> String {
    let places = std::iter::successors(Some(column), |&rest| (rest / 26).checked_sub(1));
    let letters: Vec<char> = places.map(|rest| char::from(b'A' + (rest % 26) as u8)).collect();
    format!("{}{}", String::from_iter(letters.iter().rev()), row + 1)
}

//! The first sheet of an Excel workbook as CSV, with its numbers and dates in their plain spellings.

use std::{
    borrow::Cow,
    io::{self, Cursor, Read},
};

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx};
use tercet_core::{Diagnostic, Span};
use tercet_rulefile::{codes::FileCode, document::FILE};

use crate::sheet::{Sheet, cell_name};

/// Both for all its parts unpacked, and for the sheet as CSV.
const MOST_BYTES: usize = 256 << 20;
const MOST_CELLS: usize = 5_000_000;

pub(crate) fn read(bytes: &[u8]) -> Result<(String, Sheet), Diagnostic> {
    check_size(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    let shown = workbook
        .sheets_metadata()
        .iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible);
    let mut names = shown.map(|sheet| sheet.name.clone());
    let mut sheet = Sheet {
        name: names.next().ok_or_else(|| unreadable("it has no sheet"))?,
        others: names.collect(),
        rows: vec![0],
    };

    let mut cells = workbook.worksheet_cells_reader(&sheet.name).map_err(unreadable)?;
    let (mut text, mut at, mut count) = (String::new(), None, 0);
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(unreadable)? {
        let (row, column) = (cell.pos.0 as usize, cell.pos.1 as usize);
        count += 1;
        if count > MOST_CELLS {
            return Err(FILE.past_limit("the sheet", MOST_CELLS, "cells", Span::EMPTY));
        } else if text.len() > MOST_BYTES {
            return Err(FILE.past_limit("the text of the sheet", MOST_BYTES, "bytes", Span::EMPTY));
        } else if at >= Some((row, column)) || row >= 1 << 20 || column >= 1 << 14 {
            return Err(unreadable("its cells are out of order, or outside the sheet"));
        } else if cell.value == DataRef::Empty && cell.formula.is_some() {
            let message = format!("the formula in cell {} has never been calculated", cell_name(row, column));
            return Err(FILE
                .error(FileCode::UnsupportedFile, message)
                .with_help("open the workbook in a spreadsheet, and save it"));
        }
        let value = spelled(&cell.value);
        if !value.is_empty() {
            let last_column = at.filter(|&(own, _)| own == row).map_or(0, |(_, column)| column);
            while sheet.rows.len() <= row {
                text.push('\n');
                sheet.rows.push(text.len());
            }
            text.extend(std::iter::repeat_n(',', column - last_column));
            text.push_str(&if value.contains([',', '"', '\r', '\n']) {
                format!("\"{}\"", value.replace('"', "\"\"")).into()
            } else {
                value
            });
            at = Some((row, column));
        }
    }
    Ok((text + "\n", sheet))
}

/// An archive may lie about its size, so it is unpacked to nowhere first.
fn check_size(bytes: &[u8]) -> Result<(), Diagnostic> {
    let too_large = || FILE.past_limit("the unpacked workbook", MOST_BYTES, "bytes", Span::EMPTY);
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    if archive.decompressed_size() > Some(MOST_BYTES as u128) {
        return Err(too_large());
    }
    let mut left = MOST_BYTES as u64;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(unreadable)?;
        left = left
            .checked_sub(io::copy(&mut part.take(left + 1), &mut io::sink()).map_err(unreadable)?)
            .ok_or_else(too_large)?;
    }
    Ok(())
}

fn spelled<'v>(value: &'v DataRef<'_>) -> Cow<'v, str> {
    match value {
        DataRef::Int(number) => number.to_string().into(),
        // A spreadsheet shows 15 digits, and so 0.3 for 0.1 + 0.2.
        DataRef::Float(number) if number.fract() != 0.0 => {
            format!("{number:.14e}").parse().unwrap_or(*number).to_string().into()
        }
        DataRef::Float(number) => number.to_string().into(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.into(),
        DataRef::SharedString(text) => (*text).into(),
        DataRef::Bool(value) => value.to_string().into(),
        DataRef::DateTime(time) => iso(time).into(),
        DataRef::Error(error) => error.to_string().into(),
        DataRef::Empty => "".into(),
    }
}

fn iso(time: &ExcelDateTime) -> String {
    // The last day that a spreadsheet has is in the year 9999.
    if time.is_duration() || !(0.0..2_958_466.0).contains(&time.as_f64()) {
        return time.as_f64().to_string();
    }
    let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
    let fraction = if milli == 0 { String::new() } else { format!(".{milli:03}") };
    let (date, clock) =
        (format!("{year:04}-{month:02}-{day:02}"), format!("{hour:02}:{minute:02}:{second:02}{fraction}"));
    match time.as_f64() {
        ..1.0 => clock,
        days if days.fract() == 0.0 => date,
        _ => format!("{date}T{clock}"),
    }
}

fn unreadable(cause: impl ToString) -> Diagnostic {
    FILE.error(
        FileCode::UnsupportedFile,
        format!("this is a ZIP archive, but no readable Excel workbook: {}", cause.to_string()),
    )
    .with_help("save it as .xlsx or as CSV")
}

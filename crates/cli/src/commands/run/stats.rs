//! A row for each rule.

use std::cmp::Reverse;

use tercet_toolkit::{
    Stats,
    text::{clipped, printable},
};

use super::csv;
use crate::{args::RunFormat, output};

const COLUMNS: [&str; 6] = ["rule", "true", "false", "unevaluated", "skipped", "violations"];
const LONGEST_BAR: usize = 24;

pub(super) fn table(rows: Vec<Stats>, format: RunFormat) -> Vec<u8> {
    let mut out = Vec::new();
    match format {
        RunFormat::Json => rows.iter().for_each(|row| output::push_json(&mut out, row)),
        RunFormat::Csv => {
            let rows = rows.iter().map(|row| cells(csv::text(&row.rule), row));
            csv::push_rows(&mut out, [COLUMNS.map(str::to_owned).into()].into_iter().chain(rows));
        }
        RunFormat::Human => out = for_people(rows).into_bytes(),
    }
    out
}

fn cells(rule: String, row: &Stats) -> Vec<String> {
    let counts = [row.held, row.not_held, row.unevaluated, row.skipped, row.violations];
    [rule].into_iter().chain(counts.map(|count| count.to_string())).collect()
}

/// The bars show violations; or, where no rule has any, how often each was true.
fn for_people(mut rows: Vec<Stats>) -> String {
    let has_violations = rows.iter().any(|row| row.violations > 0);
    let measure = |row: &Stats| if has_violations { row.violations } else { row.held };
    rows.sort_by_key(|row| Reverse(measure(row)));
    let most = rows.first().map_or(1, measure).max(1);
    let line = |row: &Stats| {
        let bar = "█".repeat((measure(row) * LONGEST_BAR).div_ceil(most));
        (cells(printable(&clipped(&row.rule, 60)).into_owned(), row), bar)
    };
    let header = (COLUMNS.map(str::to_owned).into(), String::new());
    let lines: Vec<(Vec<String>, String)> = [header].into_iter().chain(rows.iter().map(line)).collect();
    let width = |column: usize| {
        lines.iter().filter_map(|(cells, _)| cells.get(column)).map(|cell| cell.chars().count()).max()
    };
    let widths: Vec<usize> = (0..COLUMNS.len()).filter_map(width).collect();
    let padded = |(column, (cell, &width)): (usize, (&String, &usize))| {
        if column == 0 { format!("{cell:<width$}  ") } else { format!("{cell:>width$}  ") }
    };
    let drawn = |(cells, bar): &(Vec<String>, String)| {
        let text: String = cells.iter().zip(&widths).enumerate().map(padded).collect();
        (text + bar).trim_end().to_owned() + "\n"
    };
    lines.iter().map(drawn).collect()
}

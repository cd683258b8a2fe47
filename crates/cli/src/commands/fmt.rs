//! `fmt`, on rule files or on one expression.

use std::{
    io::{self, IsTerminal},
    path::Path,
};

use serde::Serialize;
use similar::TextDiff;
use tercet_toolkit::{
    Diagnostic, Document, Edit, Namespace, Settings,
    project::FileError,
    text::{is_unprintable, plural, printable},
};

use super::expression::Given;
use crate::{
    args::{FmtArgs, Format},
    codes::Code,
    files::{RuleFile, RuleFiles},
    output::{self, Outcome, Status, complain, complain_of, note, shown},
};

/// What `--format json` prints for a file.
#[derive(Serialize)]
struct Line {
    file: String,
    changed: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    diff: Option<String>,
    /// That of standard input.
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<String>,
}

#[derive(Default)]
struct Tally {
    files: usize,
    changed: usize,
    skipped: usize,
    is_incomplete: bool,
}

pub(crate) fn fmt(args: &FmtArgs) -> Outcome {
    let settings = args.width.into_iter().fold(args.language.settings(), Settings::with_width);
    if let Some(expr) = &args.expr {
        return expression(expr, args, &settings);
    }
    let (mut tally, mut found) =
        (Tally::default(), RuleFiles::find(&args.paths, &settings, false, args.skip_unrelated));
    for file in &mut found {
        match file.and_then(|file| format_file(&file, args, &mut tally)) {
            Ok(printed) => output::write(printed)?,
            Err(problem) => {
                complain(&problem);
                tally.is_incomplete = true;
            }
        }
    }
    let (is_denied, is_dry) = (found.warnings() > 0 && args.deny_warnings, args.is_dry());
    let Tally { files, changed, skipped, is_incomplete } = tally;
    let skipped = if skipped > 0 {
        format!("; {} skipped as invalid", plural(skipped, "expression"))
    } else {
        String::new()
    };
    note(format_args!(
        "{changed} of {} {}{skipped}",
        plural(files, "file"),
        if is_dry { "would change" } else { "changed" }
    ));
    Ok(Status::of(is_incomplete, is_dry && changed > 0 || is_denied))
}

/// Gives what there is to print.
fn format_file(file: &RuleFile, args: &FmtArgs, tally: &mut Tally) -> Result<Vec<u8>, FileError> {
    let (old, name) = (file.content.text(), shown(&file.path));
    let new = formatted(file, args, tally)?;
    let (is_changed, is_dry) = (new != old, args.is_dry());
    let is_piped = file.path == Path::new("-") && !is_dry;
    if is_changed && !is_dry && !is_piped {
        file.replace(&new)?;
    }
    tally.files += 1;
    tally.changed += usize::from(is_changed);

    let (diff, mut printed) = (args.diff.then(|| unified(&name, old, &new)), Vec::new());
    match (args.format, diff) {
        (Format::Json, diff) => {
            let (file, text) = (file.path.to_string_lossy().into_owned(), is_piped.then_some(new));
            output::push_json(&mut printed, &Line { file, changed: is_changed, diff, text });
        }
        (_, Some(diff)) => printed = diff.into_bytes(),
        _ if is_piped => {
            let safe = if io::stdout().is_terminal() { check_printable(&new) } else { Ok(()) };
            printed = safe
                .and_then(|()| file.content.encode(&new))
                .map_err(|error| FileError::new(&file.path, "", error))?;
        }
        _ if is_changed => {
            printed = format!("{} {name}\n", if is_dry { "would format" } else { "formatted" }).into_bytes()
        }
        _ => {}
    }
    Ok(printed)
}

/// The text with all that parses laid out. What does not is reported, or counted.
fn formatted(file: &RuleFile, args: &FmtArgs, tally: &mut Tally) -> Result<String, FileError> {
    let text = file.content.text();
    let document = file.document(text)?;
    let (edits, errors) = document.format_edits();
    if args.skip_invalid && document.format_error().is_none() {
        tally.skipped += errors.len();
    } else if !errors.is_empty() {
        complain_of(Some(&file.path), text, &file.placed(errors));
        tally.is_incomplete = true;
    }
    if file.content.is_workbook() {
        note(format_args!("{} is a workbook, and so is left as it is", shown(&file.path)));
        return Ok(text.to_owned());
    }
    Ok(Edit::apply_all(&edits, text))
}

/// Tabs and line ends stay, and other control characters are escaped.
fn unified(name: &str, old: &str, new: &str) -> String {
    let diff = TextDiff::from_lines(old, new).unified_diff().header(name, name).to_string();
    let safe = |line: &str| {
        let content = line.trim_end_matches('\n').trim_end_matches('\r');
        content.split('\t').map(printable).collect::<Vec<_>>().join("\t")
            + line.get(content.len()..).unwrap_or_default()
    };
    diff.split_inclusive('\n').map(safe).collect()
}

/// Printing a control character raw is not safe, and printing it escaped would change the meaning.
fn check_printable(text: &str) -> Result<(), Diagnostic> {
    if text.replace("\r\n", "").contains(|c| is_unprintable(c) && !matches!(c, '\n' | '\t')) {
        let error = Namespace::FILE.error(Code::UnprintableText, "the expression holds a control character");
        return Err(error.with_help("use `--format json`, or format it in a file"));
    }
    Ok(())
}

fn expression(expr: &str, args: &FmtArgs, settings: &Settings) -> Outcome {
    let given = Given::new(expr, &args.language)?;
    if !args.skip_invalid {
        given.parse(args.format)?;
    }
    let (old, refuse) = (given.source.trim_end(), |error| complain_of(None, "", &[error]));
    // The name only says that the text is bare; the dialect is the chosen one.
    let new = Document::new(old, "expression.ces", settings).map_err(refuse)?.formatted();
    match args.format {
        Format::Json => output::write_json(&serde_json::json!({"expression": new}))?,
        Format::Human if args.diff => {
            output::write(unified("expression", &format!("{old}\n"), &format!("{new}\n")))?
        }
        Format::Human => output::write(check_printable(&new).map(|()| format!("{new}\n")).map_err(refuse)?)?,
    }
    Ok(Status::of(false, args.is_dry() && new != old))
}

//! `fmt`, on rule files or on one expression.

use serde_json::json;
use tercet_toolkit::{
    Document, Edit, Namespace,
    project::FileError,
    text::{is_unprintable, plural},
};

use super::expression::Given;
use crate::{
    args::{FmtArgs, Format},
    codes::Code,
    files::{self, RuleFile},
    output::{self, Outcome, Status, complain, complain_of, note, shown},
};

pub(crate) fn fmt(args: &FmtArgs) -> Outcome {
    if let Some(expr) = &args.expr {
        return expression(expr, args);
    }
    let (mut files, mut changed, mut is_incomplete) = (0, 0, false);
    let settings = args.language.settings();
    let mut found = files::RuleFiles::find(&args.paths, &settings, false, args.skip_unrelated);
    for file in &mut found {
        match file.and_then(|file| Ok((format_file(&file, args.check)?, file.path))) {
            Ok((Formatted { is_changed, is_whole }, path)) => {
                (files, changed, is_incomplete) =
                    (files + 1, changed + usize::from(is_changed), is_incomplete || !is_whole);
                match args.format {
                    Format::Json => {
                        output::write_json(&json!({"file": path.to_string_lossy(), "changed": is_changed}))?
                    }
                    Format::Human if is_changed => output::write(format!(
                        "{} {}\n",
                        if args.check { "would format" } else { "formatted" },
                        shown(&path)
                    ))?,
                    Format::Human => {}
                }
            }
            Err(problem) => {
                complain(&problem);
                is_incomplete = true;
            }
        }
    }
    let is_denied = found.warnings() > 0 && args.deny_warnings;
    note(format_args!(
        "{changed} of {} {}",
        plural(files, "file"),
        if args.check { "would change" } else { "changed" }
    ));
    Ok(Status::of(is_incomplete, args.check && changed > 0 || is_denied))
}

struct Formatted {
    is_changed: bool,
    /// Whether every expression parsed.
    is_whole: bool,
}

fn format_file(file: &RuleFile, dry_run: bool) -> Result<Formatted, FileError> {
    let text = file.content.text();
    let (edits, errors) = file.document(text)?.format_edits();
    let errors = file.placed(errors);
    complain_of(Some(&file.path), text, &errors);
    if file.content.is_workbook() {
        note(format_args!("{} is a workbook, and so is left as it is", shown(&file.path)));
        return Ok(Formatted { is_changed: false, is_whole: errors.is_empty() });
    }
    if !dry_run && !edits.is_empty() {
        file.replace(&Edit::apply_all(&edits, text))?;
    }
    Ok(Formatted { is_changed: !edits.is_empty(), is_whole: errors.is_empty() })
}

fn expression(expr: &str, args: &FmtArgs) -> Outcome {
    let given = Given::new(expr, &args.language)?;
    given.parse(args.format)?;
    let refuse = |error| complain_of(None, "", &[error]);
    // The name only says that the text is bare; the dialect is the chosen one.
    let formatted = Document::new(given.source.trim_end(), "expression.ces", &args.language.settings())
        .map_err(refuse)?
        .formatted();
    match args.format {
        Format::Json => output::write_json(&json!({"expression": formatted}))?,
        // Printing it raw is not safe, and printing it escaped would change its meaning.
        Format::Human
            if formatted.replace("\r\n", "").contains(|c| is_unprintable(c) && !matches!(c, '\n' | '\t')) =>
        {
            return Err(refuse(
                Namespace::FILE
                    .error(Code::UnprintableText, "the expression holds a control character")
                    .with_help("use `--format json`, or format it in a file"),
            ));
        }
        Format::Human => output::write(format!("{formatted}\n"))?,
    }
    Ok(Status::of(false, args.check && formatted != given.source.trim_end()))
}

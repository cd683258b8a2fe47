//! The diagnostics that a project has put off, so that only new ones fail.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use serde::{Deserialize, Serialize};
use tercet_toolkit::{
    Diagnostic, Document, Namespace,
    editor::{Assistant, Symbol},
    project::FileError,
    text::plural,
};

use crate::{codes::Code, files, output};

const FORMAT: u32 = 1;

/// What tells a diagnostic from the others of its file. It has no position, which edits change, and no message, which releases do.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Mark {
    /// The rule's id, or its expression if it has none.
    rule: String,
    code: String,
    /// The text at fault.
    text: String,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    #[serde(rename = "tercet_baseline")]
    format: u32,
    /// By their paths from the baseline's folder.
    files: BTreeMap<String, Vec<Mark>>,
}

pub(super) struct Baseline {
    path: PathBuf,
    folder: PathBuf,
    stored: Stored,
    is_recording: bool,
    hidden: usize,
    /// Those that it has for the files so far, and that are no longer found.
    gone: usize,
}

impl Baseline {
    /// One that is to be recorded need not exist. It keeps what it has for other files, unless they are gone.
    pub(super) fn open(path: &Path, is_recording: bool) -> Result<Self, FileError> {
        let is_new = is_recording && !path.metadata().is_ok_and(|file| file.len() > 0);
        let mut stored = if is_new { Stored { format: FORMAT, files: BTreeMap::new() } } else { read(path)? };
        let folder = files::output_folder(path)?;
        stored.files.retain(|file, _| folder.join(file).is_file());
        Ok(Self { path: path.to_owned(), folder, stored, is_recording, hidden: 0, gone: 0 })
    }

    /// Whether a file is the baseline itself.
    pub(super) fn is(&self, file: &Path) -> bool {
        file.file_name() == self.path.file_name() && files::real_folder(file).as_ref() == Some(&self.folder)
    }

    /// Takes the diagnostics of a file that it knows out of the list; or all, if it is being recorded.
    pub(super) fn hide(
        &mut self,
        file: &Path,
        document: &Document<'_>,
        text: &str,
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        let Some(name) = files::relative(file, &self.folder) else { return };
        let assistant = Assistant::new(document);
        let rules: Vec<Symbol<'_>> = assistant.outline().collect();
        let mark = |found: &Diagnostic| {
            let around =
                rules.partition_point(|rule| rule.span.start() <= found.span().start()).checked_sub(1);
            let around =
                around.and_then(|index| rules.get(index)).filter(|rule| Some(rule.id) == found.rule());
            let rule = around.filter(|rule| !rule.is_named).map(|rule| compact(rule.expression));
            // The end of an expression and the start of a rule tell nothing by themselves.
            let at_fault = match (found.span().text(text), around) {
                ("", Some(rule)) => rule.expression,
                ("", None) if rules.is_empty() => text,
                (_, Some(rule)) if found.span().start() == rule.span.start() => rule.span.text(text),
                (own, _) => own,
            };
            let rule = rule.unwrap_or_else(|| found.rule().unwrap_or_default().to_owned());
            Mark { rule, code: found.code().to_owned(), text: compact(at_fault) }
        };
        if self.is_recording {
            self.stored.files.insert(name.clone(), diagnostics.iter().map(mark).collect());
        }
        let mut known: BTreeMap<&Mark, usize> = BTreeMap::new();
        self.stored
            .files
            .get(&name)
            .into_iter()
            .flatten()
            .for_each(|mark| *known.entry(mark).or_default() += 1);
        let before = diagnostics.len();
        diagnostics.retain(|found| {
            known.get_mut(&mark(found)).filter(|left| **left > 0).map(|left| *left -= 1).is_none()
        });
        self.hidden += before - diagnostics.len();
        self.gone += known.values().sum::<usize>();
    }

    /// Saves it if it is being recorded, and says what it has done.
    pub(super) fn conclude(mut self) -> Result<String, FileError> {
        let (count, name) = (plural(self.hidden, "diagnostic"), output::shown(&self.path));
        if !self.is_recording {
            let gone = format!(", and has {} more that `--write-baseline` would drop", self.gone);
            return Ok(format!("{name} hides {count}{}", if self.gone > 0 { &gone } else { "" }));
        }
        self.stored.files.retain(|_, marks| !marks.is_empty());
        self.stored.files.values_mut().for_each(|marks| marks.sort());
        let json = serde_json::to_string_pretty(&self.stored).unwrap_or_default();
        files::save(&self.path, (json + "\n").as_bytes()).map(|()| format!("recorded {count} in {name}"))
    }
}

fn read(path: &Path) -> Result<Stored, FileError> {
    let invalid = |cause: String| {
        FileError::new(
            path,
            "",
            Namespace::FILE
                .error(Code::InvalidBaseline, format!("this is no baseline that can be read: {cause}")),
        )
    };
    let stored: Stored =
        serde_json::from_str(files::read(path)?.text()).map_err(|error| invalid(error.to_string()))?;
    if stored.format != FORMAT {
        return Err(invalid(format!("its format is {}, and this release knows {FORMAT}", stored.format)));
    }
    Ok(stored)
}

/// Without the blanks that `fmt` changes, as they are written in any kind of file.
fn compact(text: &str) -> String {
    ["\\n", "\\r", "\\t"]
        .iter()
        .fold(text.split_whitespace().collect(), |text: String, blank| text.replace(blank, ""))
}

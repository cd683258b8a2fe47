//! The two output streams and the exit status. Nothing here panics on a full disk or a closed pipe.

use std::{
    collections::BTreeMap,
    fmt,
    io::{self, IsTerminal, Write},
    path::Path,
};

use serde::Serialize;
use tercet_toolkit::{
    Decoded, Diagnostic,
    project::FileError,
    render,
    text::{Positions, Unit, is_unprintable, plural, printable},
};

/// The exit status. The worst of a job's parts is the job's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    #[default]
    Fine = 0,
    Failed = 1,
    Incomplete = 2,
}

impl Status {
    pub(crate) fn of(is_incomplete: bool, has_failed: bool) -> Self {
        match (is_incomplete, has_failed) {
            (true, _) => Self::Incomplete,
            (_, true) => Self::Failed,
            _ => Self::Fine,
        }
    }
}

/// Why a command stops early.
#[derive(Debug)]
pub(crate) enum Abort {
    /// The cause is already on standard error.
    Reported,
    Output(io::Error),
}

pub(crate) type Outcome<T = Status> = Result<T, Abort>;

impl From<io::Error> for Abort {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

/// Shows an error on standard error, with the text of its file.
pub(crate) fn complain(problem: &FileError) -> Abort {
    complain_of(Some(&problem.path), &problem.text, std::slice::from_ref(&problem.error))
}

pub(crate) fn complain_of(path: Option<&Path>, text: &str, errors: &[Diagnostic]) -> Abort {
    let (colour, positions) = (has_colour(&io::stderr()), Positions::new(text));
    for error in errors {
        note(render::diagnostic(error, path.map(shown).as_deref(), &positions, colour));
    }
    Abort::Reported
}

/// A line on standard error. If that is closed, there is no one left to tell.
pub(crate) fn note(line: impl fmt::Display) {
    drop(io::stderr().write_all(format!("{line}\n").as_bytes()));
}

/// A warning on one line of standard error, after the `place` that it is about.
pub(crate) fn warn(place: &str, warning: &Diagnostic) {
    let help = warning.help().map(|help| format!(" ({help})")).unwrap_or_default();
    note(format_args!("warning[{}]: {place}: {warning}{help}", warning.code()));
}

/// The same for warnings in a file, each with its line and column. Gives their number.
pub(crate) fn warn_in(path: &Path, text: &str, warnings: &[Diagnostic]) -> usize {
    let positions = Positions::new(text);
    for warning in warnings {
        let (line, column) = positions.position(warning.span().start(), Unit::Char);
        warn(&format!("{}:{}:{}", shown(path), line + 1, column + 1), warning);
    }
    warnings.len()
}

pub(crate) fn remark(path: &Path, remark: &str) {
    note(format_args!("note: {}: {}", shown(path), printable(remark)));
}

pub(crate) fn warn_of_legacy(path: &Path) {
    note(format_args!("warning: {}: {}", shown(path), Decoded::LEGACY_WARNING));
}

pub(crate) fn write(bytes: impl AsRef<[u8]>) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes.as_ref())?;
    stdout.flush()
}

pub(crate) fn has_colour(stream: &impl IsTerminal) -> bool {
    let variable = |name: &str| std::env::var_os(name).unwrap_or_default();
    stream.is_terminal() && variable("NO_COLOR").is_empty() && variable("TERM") != "dumb"
}

/// A path as text that is safe to print.
pub(crate) fn shown(path: &Path) -> String {
    if path == Path::new("-") {
        "<stdin>".to_owned()
    } else {
        printable(&path.to_string_lossy()).into_owned()
    }
}

/// Appends a value as a line of JSON.
///
/// JSON may hold DEL, the C1 controls and the bidirectional overrides raw, but a terminal would act on them.
pub(crate) fn push_json(buffer: &mut Vec<u8>, value: &impl Serialize) {
    let start = buffer.len();
    drop(serde_json::to_writer(&mut *buffer, value));
    if buffer.split_at(start).1.iter().fold(0, |most, &byte| byte.max(most)) >= 0x7f {
        for c in String::from_utf8_lossy(&buffer.split_off(start)).chars() {
            drop(if is_unprintable(c) {
                write!(buffer, "\\u{:04x}", u32::from(c))
            } else {
                write!(buffer, "{c}")
            });
        }
    }
    buffer.push(b'\n');
}

pub(crate) fn write_json(value: &impl Serialize) -> io::Result<()> {
    let mut line = Vec::new();
    push_json(&mut line, value);
    write(line)
}

/// A line for each reason why rules do not run, with their ids.
pub(crate) fn by_reason(rules: impl Iterator<Item = (String, String)>) -> Vec<String> {
    let mut reasons: BTreeMap<String, Vec<String>> = BTreeMap::new();
    rules.for_each(|(id, reason)| reasons.entry(reason).or_default().push(id));
    let line = |(reason, ids): (String, Vec<String>)| {
        format!("{} {reason}: {}", plural(ids.len(), "rule"), ids.join(", "))
    };
    reasons.into_iter().map(|group| printable(&line(group)).into_owned()).collect()
}

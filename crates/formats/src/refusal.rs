//! The errors for input that is not there, or is not what it should be.

use std::io;

use tercet_core::Diagnostic;
use tercet_rulefile::{codes::FileCode, document::FILE};

pub fn unreadable_file(error: &io::Error) -> Diagnostic {
    let cause = error.to_string();
    FILE.error(
        FileCode::UnreadableFile,
        format!(
            "cannot read it: {}",
            cause.split_once(" (os error").map_or(cause.as_str(), |(cause, _)| cause)
        ),
    )
}

/// The error for text in a format that people mistake for one that is supported.
pub fn not_json(text: &str) -> Option<Diagnostic> {
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty()).take(4);
    let what = match lines.clone().next()? {
        _ if lines.clone().any(|line| line.starts_with(['{', '['])) => return None,
        first if first.starts_with('<') => "XML or HTML",
        _ if lines.clone().any(|line| line.contains([',', ';', '\t'])) => "a CSV export of a spreadsheet",
        _ => return None,
    };
    Some(
        FILE.error(FileCode::UnsupportedFile, format!("this looks like {what}, not JSON"))
            .with_help("export it as JSON or JSON Lines"),
    )
}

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

/// The error for a file that is plainly something else.
pub fn unsupported(what: &str, advice: &str) -> Diagnostic {
    FILE.error(FileCode::UnsupportedFile, format!("this is {what}")).with_help(advice)
}

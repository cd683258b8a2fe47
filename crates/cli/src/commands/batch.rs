//! `eval --batch`, on a stream of cases.

use std::{
    io::{self, BufRead, Read},
    path::Path,
};

use serde_json::{Value, json};
use tercet_toolkit::{
    Answer, Limits, Namespace, Span,
    cases::{Case, Failure, Phase},
    project::FileError,
};

use super::expression::error_json;
use crate::{
    codes::Code,
    output::{self, Outcome, Status, complain, note, warn},
};

pub(super) fn outcome_json(outcome: &Result<Answer, Failure>) -> Value {
    match outcome {
        Ok(answer) => json!(answer),
        Err(Failure(phase, error)) => error_json(*phase, error),
    }
}

/// Answers each line as it comes. One that is no case gets an error too, so that answers and cases stay in step.
pub(crate) fn batch(explain: bool) -> Outcome {
    let (mut input, limit) = (io::stdin().lock(), Limits::default().record_bytes);
    let unreadable = |error: io::Error| complain(&FileError::unreadable(Path::new("-"), &error));
    let mut status = Status::Fine;
    let mut line = Vec::new();
    for number in 1.. {
        line.clear();
        if input.by_ref().take(limit as u64 + 1).read_until(b'\n', &mut line).map_err(unreadable)? == 0 {
            break;
        }
        let text = if line.len() > limit {
            (!line.ends_with(b"\n")).then(|| input.skip_until(b'\n')).transpose().map_err(unreadable)?;
            Err(Namespace::FILE.past_limit("the case", limit, "bytes", Span::EMPTY))
        } else {
            str::from_utf8(&line)
                .map_err(|_| Namespace::FILE.error(Code::InvalidEncoding, "the line is not UTF-8"))
        };
        let text = text.map(|text| text.trim_start_matches('\u{feff}').trim());
        if text == Ok("") {
            continue;
        }
        let answer = text.and_then(Case::from_line).and_then(|case| {
            case.warnings().iter().for_each(|warning| warn(&format!("<stdin>:{number}"), warning));
            case.answer(explain)
        });
        output::write_json(
            &answer.as_ref().map_or_else(|error| error_json(Phase::Parse, error), outcome_json),
        )?;
        if let Err(error) = answer {
            note(format_args!("error: <stdin>:{number}: {error}"));
            status = Status::Incomplete;
        }
    }
    Ok(status)
}

//! `eval --batch` and `test`, on cases.

use std::{
    collections::BTreeMap,
    io::{self, BufRead, Read},
    path::Path,
};

use serde_json::{Value, json};
use tercet_toolkit::{
    Answer, Diagnostic, Dialect, Limits, Namespace, Span,
    cases::{self, ATP_VERSION, Case, Failure, Phase},
    project::FileError,
    text::{clipped, printable},
};

use super::expression::error_json;
use crate::{
    args::{Format, TestArgs},
    codes::Code,
    files,
    output::{self, Outcome, Status, complain, note, shown, warn},
};

fn outcome_json(outcome: &Result<Answer, Failure>) -> Value {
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

#[derive(Clone, Copy, Debug, Default)]
struct Score {
    passed: usize,
    failed: usize,
}

struct Tester {
    format: Format,
    scores: BTreeMap<Dialect, Score>,
    is_incomplete: bool,
    warnings: usize,
}

pub(crate) fn test(args: &TestArgs) -> Outcome {
    let mut tester =
        Tester { format: args.format, scores: BTreeMap::new(), is_incomplete: false, warnings: 0 };
    for found in files::find(&args.paths, |name| name.ends_with(".jsonl") || name.ends_with(".json")) {
        match found.and_then(|found| Ok((files::read(&found.path)?, found.path))) {
            Ok((file, path)) => tester.file(&path, file.text())?,
            Err(problem) => {
                complain(&problem);
                tester.is_incomplete = true;
            }
        }
    }
    tester.conclude(args.deny_warnings)
}

impl Tester {
    fn file(&mut self, path: &Path, text: &str) -> io::Result<()> {
        let cases = cases::read(text);
        if cases.is_empty() {
            self.refuse(&shown(path), &Namespace::FILE.error(Code::InvalidCase, "the file has no cases"));
        }
        for (line, case) in cases {
            match case.and_then(|case| self.case(path, line, &case)) {
                Ok(report) if report.is_empty() => {}
                Ok(report) => output::write(report)?,
                Err(error) => self.refuse(&format!("{}:{line}", shown(path)), &error),
            }
        }
        Ok(())
    }

    fn refuse(&mut self, place: &str, error: &Diagnostic) {
        note(format_args!("error[{}]: {place}: {error}", error.code()));
        self.is_incomplete = true;
    }

    /// Runs a case, and gives what there is to print about it.
    fn case(&mut self, path: &Path, line: usize, case: &Case<'_>) -> Result<Vec<u8>, Diagnostic> {
        for warning in case.warnings() {
            warn(&format!("{}:{line}", shown(path)), &warning);
            self.warnings += 1;
        }
        let nothing_expected = || {
            Namespace::FILE.error(
                Code::InvalidCase,
                "invalid case: it needs one of `expected`, `error`, `error_at` and `parses`",
            )
        };
        let expectation = case.expectation.as_ref().ok_or_else(nothing_expected)?;
        let outcome = case.answer(false)?;
        let ok = expectation.is_met_by(&outcome);
        let score = self.scores.entry(case.dialect).or_default();
        *if ok { &mut score.passed } else { &mut score.failed } += 1;

        let mut report = Vec::new();
        if self.format == Format::Json {
            let (file, language) = (path.to_string_lossy(), language(case.dialect));
            let result = json!({"file": file, "line": line, "name": case.name, "language": language, "ok": ok, "actual": outcome_json(&outcome)});
            output::push_json(&mut report, &result);
        } else if !ok {
            let actual = match &outcome {
                Ok(answer) => answer.value.to_string(),
                Err(Failure(_, error)) => {
                    format!("{} at byte {}: {error}", error.code(), error.span().start())
                }
            };
            let [name, expr, expected, actual] =
                [case.name.as_deref().unwrap_or_default(), &case.expr, &expectation.to_string(), &actual]
                    .map(|text| printable(&clipped(text, 300)).into_owned());
            let heading = format!("FAILED {}:{line} {name}", shown(path));
            report = format!(
                "{}\n      expr: {expr}\n  expected: {expected}\n    actual: {actual}\n\n",
                heading.trim_end()
            )
            .into_bytes();
        }
        Ok(report)
    }

    fn conclude(self, deny_warnings: bool) -> Outcome {
        let mut total = Score::default();
        for (&dialect, Score { passed, failed }) in &self.scores {
            total = Score { passed: total.passed + passed, failed: total.failed + failed };
            let result = format!("{}: {passed} of {} cases pass", language(dialect), passed + failed);
            if self.format == Format::Human { output::write(result + "\n")? } else { note(result) }
        }
        note(format_args!("{} passed, {} failed", total.passed, total.failed));
        Ok(Status::of(
            self.is_incomplete || self.scores.is_empty(),
            total.failed > 0 || deny_warnings && self.warnings > 0,
        ))
    }
}

/// The dialect's name, or the version that ATP's specification wants in test results.
fn language(dialect: Dialect) -> String {
    if dialect == Dialect::Atp { ATP_VERSION.to_owned() } else { dialect.to_string() }
}

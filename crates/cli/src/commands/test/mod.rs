//! `test`, on cases.

mod rules;

use std::{collections::BTreeMap, io, path::Path};

use serde_json::json;
use tercet_toolkit::{
    Diagnostic, Dialect, Namespace,
    cases::{self, ATP_VERSION, Case, Entry, Failure},
    text::{clipped, printable},
};

use super::batch::outcome_json;
use crate::{
    args::{Format, TestArgs},
    codes::Code,
    files,
    output::{self, Outcome, Status, complain, note, shown, warn},
};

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
    rule_files: rules::RuleFiles,
}

pub(crate) fn test(args: &TestArgs) -> Outcome {
    let mut tester = Tester {
        format: args.format,
        scores: BTreeMap::new(),
        is_incomplete: false,
        warnings: 0,
        rule_files: rules::RuleFiles::new(args.coverage),
    };
    for found in files::find(&args.paths, |name| name.ends_with(".jsonl") || name.ends_with(".json")) {
        match found.and_then(|found| Ok((files::read(&found.path)?, found.path))) {
            Ok((file, path)) => tester.file(&path, file.text())?,
            Err(problem) => {
                complain(&problem);
                tester.is_incomplete = true;
            }
        }
    }
    if args.coverage {
        tester.print_coverage()?;
    }
    tester.conclude(args.deny_warnings)
}

impl Tester {
    fn file(&mut self, path: &Path, text: &str) -> io::Result<()> {
        let cases = cases::read_all(text);
        if cases.is_empty() {
            self.refuse(&shown(path), &Namespace::FILE.error(Code::InvalidCase, "the file has no cases"));
        }
        for (line, case) in cases {
            let report = case.and_then(|case| match case {
                Entry::Expression(case) => self.case(path, line, &case),
                Entry::Rules(case) => self.rule_case(path, line, &case),
            });
            match report {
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

    fn warn_of(&mut self, path: &Path, line: usize, warnings: &[Diagnostic]) {
        warnings.iter().for_each(|warning| warn(&format!("{}:{line}", shown(path)), warning));
        self.warnings += warnings.len();
    }

    fn score(&mut self, dialect: Dialect, ok: bool) {
        let score = self.scores.entry(dialect).or_default();
        *if ok { &mut score.passed } else { &mut score.failed } += 1;
    }

    /// Runs a case, and gives what there is to print about it.
    fn case(&mut self, path: &Path, line: usize, case: &Case<'_>) -> Result<Vec<u8>, Diagnostic> {
        self.warn_of(path, line, &case.warnings());
        let nothing_expected = || {
            Namespace::FILE.error(
                Code::InvalidCase,
                "invalid case: it needs one of `expected`, `error`, `error_at` and `parses`",
            )
        };
        let expectation = case.expectation.as_ref().ok_or_else(nothing_expected)?;
        let outcome = case.answer(false)?;
        let ok = expectation.is_met_by(&outcome);
        self.score(case.dialect, ok);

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

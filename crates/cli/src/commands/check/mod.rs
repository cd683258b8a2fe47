//! `check`, on rule files.

mod baseline;
mod formats;

use std::io;

use baseline::Baseline;
use formats::{Line, annotation};
use tercet_toolkit::{
    Diagnostic, Severity,
    project::FileError,
    render,
    text::{Positions, plural},
};

use super::{load::described, sample::Samples};
use crate::{
    args::{CheckArgs, CheckFormat},
    codes::Code,
    files::{self, RuleFile},
    output::{self, Outcome, Status, complain, note, shown},
};

#[derive(Debug, Default)]
struct Tally {
    files: usize,
    rules: usize,
    /// The rules that are not checked, each with the reason.
    idle: Vec<(String, String)>,
    errors: usize,
    warnings: usize,
    fixable: usize,
    fixed_files: usize,
    is_incomplete: bool,
}

impl Tally {
    fn refuse(&mut self, problem: &FileError) {
        complain(problem);
        self.is_incomplete = true;
    }

    fn summary(&self, is_fixing: bool) -> String {
        let fixes = match self.fixable {
            _ if is_fixing => format!("; fixed {}", plural(self.fixed_files, "file")),
            0 => String::new(),
            fixable => format!("; {fixable} with a certain fix for `--fix`"),
        };
        format!(
            "checked {} in {}: {}, {}{fixes}",
            plural(self.rules, "rule"),
            plural(self.files, "file"),
            plural(self.errors, "error"),
            plural(self.warnings, "warning")
        )
    }
}

pub(crate) fn check(args: &CheckArgs) -> Outcome {
    let settings = described(args.language.settings(), args.schema.as_deref(), args.resource.as_deref())?;
    let (mut tally, mut samples) = (Tally::default(), Samples::new(&args.sample));
    let baseline = args.baseline.as_ref().or(args.write_baseline.as_ref());
    let mut baseline = baseline
        .map(|path| Baseline::open(path, args.write_baseline.is_some()))
        .transpose()
        .map_err(|problem| complain(&problem))?;
    let mut files = files::RuleFiles::find(
        &args.paths,
        &settings,
        args.schema.is_none() && args.sample.is_empty(),
        args.skip_unrelated,
    );
    for file in &mut files {
        match file {
            Ok(file) if baseline.as_ref().is_some_and(|baseline| baseline.is(&file.path)) => {}
            Ok(file) => {
                output::write(check_file(&samples.apply(file)?, args, baseline.as_mut(), &mut tally))?
            }
            Err(problem) => tally.refuse(&problem),
        }
    }
    tally.warnings += files.warnings();

    if args.write_baseline.is_none() {
        note(tally.summary(args.fix));
    }
    let Tally { idle, errors, warnings, is_incomplete, .. } = tally;
    baseline
        .map(Baseline::conclude)
        .transpose()
        .map_err(|problem| complain(&problem))?
        .into_iter()
        .for_each(note);
    output::by_reason(idle.into_iter()).into_iter().for_each(note);
    Ok(Status::of(is_incomplete, errors > 0 || args.deny_warnings && warnings > 0))
}

/// Checks a file, after fixing it if that is asked for, and gives what there is to print.
fn check_file(
    file: &RuleFile,
    args: &CheckArgs,
    baseline: Option<&mut Baseline>,
    tally: &mut Tally,
) -> Vec<u8> {
    let original = file.content.text();
    let fixed = args.fix.then(|| file.document(original).ok()).flatten().map(|document| document.fixed());
    let saved = fixed
        .filter(|fixed| fixed != original)
        .filter(|fixed| file.replace(fixed).map_err(|problem| tally.refuse(&problem)).is_ok());
    tally.fixed_files += usize::from(saved.is_some());
    let text = saved.as_deref().unwrap_or(original);

    let (diagnostics, json_error) = match file.document(text) {
        Ok(document) => {
            let idle = document.idle();
            tally.files += 1;
            tally.rules += document.rule_count() - idle.len();
            tally.idle.extend(idle);
            let mut found = document.check();
            // A file that cannot be checked would hide anything.
            let is_checked = document.format_error().is_none() && !found.iter().any(leaves_no_rules);
            if let Some(baseline) = baseline.filter(|_| is_checked) {
                baseline.hide(&file.path, &document, text, &mut found);
            }
            (file.placed(found), document.format_error().cloned())
        }
        Err(problem) => (vec![problem.error.clone()], Some(problem.error)),
    };

    let (colour, positions) = (output::has_colour(&io::stdout()), Positions::new(text));
    let mut report = Vec::new();
    for diagnostic in &diagnostics {
        *if diagnostic.severity() == Severity::Error { &mut tally.errors } else { &mut tally.warnings } += 1;
        tally.fixable += usize::from(diagnostic.fix().is_some_and(|fix| fix.certain));
        let stops_the_check = leaves_no_rules(diagnostic)
            || json_error
                .as_ref()
                .is_some_and(|error| (error.code(), error.span()) == (diagnostic.code(), diagnostic.span()));
        if stops_the_check {
            tally.refuse(&FileError::new(&file.path, text, diagnostic.clone()));
        }
        match args.format {
            CheckFormat::Human if stops_the_check => {}
            CheckFormat::Human => report.extend(
                (render::diagnostic(diagnostic, Some(&shown(&file.path)), &positions, colour) + "\n").bytes(),
            ),
            CheckFormat::Json => output::push_json(&mut report, &Line::new(diagnostic, file, &positions)),
            CheckFormat::Github => report.extend(annotation(diagnostic, &file.path, &positions).bytes()),
        }
    }
    report
}

fn leaves_no_rules(diagnostic: &Diagnostic) -> bool {
    diagnostic.is(Code::NoRules) || diagnostic.is(Code::ServiceError)
}

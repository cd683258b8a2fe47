//! Telling the rule files among those that a search has found.

use std::path::PathBuf;

use tercet_toolkit::{
    Dialect, Document, Namespace, Settings,
    project::{FileError, Projects},
};

use super::{
    RuleFile,
    search::{Found, find},
};
use crate::{
    codes::Code,
    output::{note, shown, warn, warn_in},
};

/// The rule files among some paths. Other JSON in a folder is passed over, unless `tercet.toml` gives it a dialect.
pub(crate) struct RuleFiles<'s> {
    found: std::vec::IntoIter<Result<Found, FileError>>,
    chosen: &'s Settings,
    with_schema: bool,
    skips_unrelated: bool,
    projects: Projects,
    given: usize,
    warnings: usize,
}

impl<'s> RuleFiles<'s> {
    pub(crate) fn find(
        paths: &[PathBuf],
        chosen: &'s Settings,
        with_schema: bool,
        skips_unrelated: bool,
    ) -> Self {
        let found = find(paths, may_hold_rules).into_iter();
        Self {
            found,
            chosen,
            with_schema,
            skips_unrelated,
            projects: Projects::default(),
            given: 0,
            warnings: 0,
        }
    }

    /// Once all are gone through: warns if there were none, and gives the number of warnings about the search.
    pub(crate) fn warnings(self) -> usize {
        let is_in_vain = self.given == 0 && !self.skips_unrelated;
        if is_in_vain {
            let warning =
                Namespace::FILE.warning(Code::NoRuleFiles, "there are no rule files, so nothing is checked");
            warn("the search", &warning);
        }
        let of_projects = self
            .projects
            .warnings()
            .into_iter()
            .map(|FileError { path, text, error, .. }| warn_in(&path, &text, &[error]));
        self.warnings + of_projects.sum::<usize>() + usize::from(is_in_vain)
    }

    fn open(&mut self, Found { path, is_named }: Found) -> Result<Option<RuleFile>, FileError> {
        let name = path.to_string_lossy().to_ascii_lowercase();
        let is_named = is_named && !(self.skips_unrelated && path.is_file());
        if !is_named && !may_hold_rules(&name) {
            return Ok(None);
        }
        let is_expected = is_named
            || is_named_as_rules(&name)
            || !is_other_format(&name)
                && self.projects.settings(&path, &Settings::new(), false)?.dialect().is_some();
        let file = match RuleFile::open(&path, self.chosen, &mut self.projects, self.with_schema) {
            Err(problem)
                if !is_expected && problem.path == path && !problem.error.is(Code::UnreadableFile) =>
            {
                if !is_other_format(&name) {
                    note(format_args!("warning: {} is passed over: {}", shown(&path), problem.error));
                }
                return Ok(None);
            }
            opened => opened?,
        };
        let holds_rules = is_expected
            || match file.document(file.content.text()) {
                Ok(document) if document.holds_rules() => true,
                _ if name.ends_with(".json") && Document::is_damaged(file.content.text()) => true,
                // A download of rules may have failed, or this may be a test's sample of an error.
                Ok(document) => {
                    for failure in document.check().iter().filter(|error| error.is(Code::ServiceError)) {
                        warn(&shown(&path), failure);
                        self.warnings += 1;
                    }
                    false
                }
                Err(problem) => problem.error.is(Code::UnknownProfile),
            };
        Ok(holds_rules.then_some(file).inspect(RuleFile::announce))
    }
}

impl Iterator for RuleFiles<'_> {
    type Item = Result<RuleFile, FileError>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(file) = self.found.next()?.and_then(|found| self.open(found)).transpose() {
                self.given += 1;
                return Some(file);
            }
        }
    }
}

fn may_hold_rules(name: &str) -> bool {
    name.ends_with(".json") || is_named_as_rules(name) || is_other_format(name)
}

/// Few such files hold rules, so one that cannot be read is no news.
fn is_other_format(name: &str) -> bool {
    [".xml", ".csv", ".tsv", ".xlsx"].iter().any(|ending| name.ends_with(ending))
}

fn is_named_as_rules(name: &str) -> bool {
    name.ends_with(".constraints.json") || Dialect::of_bare_file(name).is_some()
}

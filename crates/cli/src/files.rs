//! Finding, reading and replacing files.

use std::{
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
};

use tercet_toolkit::{
    Decoded, Diagnostic, Dialect, Document, Namespace, Settings,
    project::{self, FileError, Projects},
};
use walkdir::{DirEntry, WalkDir};

use crate::{
    codes::Code,
    output::{note, remark, shown, warn, warn_of_legacy},
};

/// Reads a whole file, or standard input for `-`.
pub(crate) fn read(path: &Path) -> Result<Decoded, FileError> {
    read_quietly(path).inspect(|file| {
        if file.is_legacy() {
            warn_of_legacy(path);
        }
    })
}

fn read_quietly(path: &Path) -> Result<Decoded, FileError> {
    if path == Path::new("-") { project::read_from(path, io::stdin()) } else { project::read(path) }
}

/// Writes a file of the command's own, in one step if it exists.
pub(crate) fn save(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    let written = if path.is_file() { replace(path, bytes) } else { fs::write(path, bytes) };
    written.map_err(|error| unwritable(path, &format!("cannot write it: {error}")))
}

pub(crate) fn unwritable(path: &Path, message: &str) -> FileError {
    FileError::new(path, "", Namespace::FILE.error(Code::UnwritableFile, message))
}

/// A file that was named, or found in a folder that was.
pub(crate) struct Found {
    pub(crate) path: PathBuf,
    is_named: bool,
}

/// The named files, and those in the named folders that `is_wanted` by their name, each once.
pub(crate) fn find(paths: &[PathBuf], is_wanted: fn(&str) -> bool) -> Vec<Result<Found, FileError>> {
    let is_searched = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() == 0
            || !(name.starts_with('.')
                || entry.file_type().is_dir() && matches!(&*name, "node_modules" | "target"))
    };
    let mut found = Vec::new();
    for path in paths {
        if !path.is_dir() {
            found.push(Ok(Found { path: path.clone(), is_named: true }));
            continue;
        }
        for entry in WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(is_searched) {
            match entry {
                Ok(entry)
                    if entry.path().is_file()
                        && is_wanted(&entry.file_name().to_string_lossy().to_ascii_lowercase()) =>
                {
                    found.push(Ok(Found { path: entry.into_path(), is_named: false }));
                }
                Ok(_) => {}
                Err(error) => {
                    let place = error.path().unwrap_or(path).to_owned();
                    found.push(Err(FileError::unreadable(&place, &error.into())));
                }
            }
        }
    }
    let mut seen = std::collections::HashSet::new();
    found.retain(|entry| entry.as_ref().map_or(true, |found| seen.insert(found.path.clone())));
    found
}

/// A file that holds rules, with the settings for it.
pub(crate) struct RuleFile {
    pub(crate) path: PathBuf,
    pub(crate) content: Decoded,
    pub(crate) settings: Settings,
}

impl RuleFile {
    /// Reads a rule file. What `chosen` leaves open comes from `tercet.toml`, its schema only if `with_schema`.
    pub(crate) fn open(
        path: &Path,
        chosen: &Settings,
        projects: &mut Projects,
        with_schema: bool,
    ) -> Result<Self, FileError> {
        let settings = projects.settings(path, chosen, with_schema)?;
        projects.legacy.drain(..).for_each(|path| warn_of_legacy(&path));
        Ok(Self { path: path.to_owned(), content: read_quietly(path)?, settings })
    }

    /// The file's rules, or those of another `text` in its place.
    pub(crate) fn document<'t>(&self, text: &'t str) -> Result<Document<'t>, FileError> {
        Document::new(text, &self.path.to_string_lossy(), &self.settings)
            .map_err(|error| match self.content.remark() {
                Some(remark) => error.with_help(remark),
                None => error,
            })
            .map_err(|error| FileError::new(&self.path, text, error))
    }

    /// Says what a user should know of how it was read.
    pub(crate) fn announce(&self) {
        if self.content.is_legacy() {
            warn_of_legacy(&self.path);
        }
        self.content.remark().inspect(|text| remark(&self.path, text));
    }

    /// The diagnostics with their cells, if it is a workbook.
    pub(crate) fn placed(&self, diagnostics: impl IntoIterator<Item = Diagnostic>) -> Vec<Diagnostic> {
        diagnostics.into_iter().map(|diagnostic| self.content.placed(diagnostic)).collect()
    }

    /// Replaces the file's text in one step, in its own encoding. On any failure the file stays as it was.
    pub(crate) fn replace(&self, text: &str) -> Result<(), FileError> {
        let bytes = self.content.encode(text).map_err(|error| FileError::new(&self.path, "", error))?;
        replace(&self.path, &bytes).map_err(|error| {
            unwritable(&self.path, &format!("cannot replace it, so it is left as it was: {error}"))
        })
    }
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // A link stays a link.
    let target = fs::canonicalize(path)?;
    let metadata = fs::metadata(&target)?;
    if metadata.permissions().readonly() || !metadata.is_file() {
        return Err(io::Error::other("it is read-only, or no ordinary file"));
    }
    let mut draft = tempfile::NamedTempFile::new_in(target.parent().unwrap_or(&target))?;
    draft.as_file_mut().write_all(bytes)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only a privileged user can give a file away, and the new text is right either way.
        drop(fchown(draft.as_file(), Some(metadata.uid()), Some(metadata.gid())));
    }
    draft.as_file().set_permissions(metadata.permissions())?;
    draft.as_file().sync_all()?;
    draft.persist(&target).map(drop).map_err(|failure| failure.error)
}

/// The rule files among some paths. Other JSON in a folder is passed over, unless `tercet.toml` gives it a dialect.
pub(crate) struct RuleFiles<'s> {
    found: std::vec::IntoIter<Result<Found, FileError>>,
    chosen: &'s Settings,
    with_schema: bool,
    projects: Projects,
    given: usize,
    warnings: usize,
}

impl<'s> RuleFiles<'s> {
    pub(crate) fn find(paths: &[PathBuf], chosen: &'s Settings, with_schema: bool) -> Self {
        let found =
            find(paths, |name| name.ends_with(".json") || is_named_as_rules(name) || is_other_format(name))
                .into_iter();
        Self { found, chosen, with_schema, projects: Projects::default(), given: 0, warnings: 0 }
    }

    /// Once all are gone through: warns if there were none, and gives the number of warnings about the search.
    pub(crate) fn warnings(self) -> usize {
        if self.given == 0 {
            let warning =
                Namespace::FILE.warning(Code::NoRuleFiles, "there are no rule files, so nothing is checked");
            warn("the search", &warning);
        }
        self.warnings + usize::from(self.given == 0)
    }

    fn open(&mut self, Found { path, is_named }: Found) -> Result<Option<RuleFile>, FileError> {
        let name = path.to_string_lossy().to_ascii_lowercase();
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

/// Few such files hold rules, so one that cannot be read is no news.
fn is_other_format(name: &str) -> bool {
    [".xml", ".csv", ".tsv", ".xlsx"].iter().any(|ending| name.ends_with(ending))
}

fn is_named_as_rules(name: &str) -> bool {
    name.ends_with(".constraints.json") || Dialect::of_bare_file(name).is_some()
}

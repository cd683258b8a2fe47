//! `tercet.toml`, which the command line and the language server both follow.
//!
//! This is the one part of the toolkit that reads files, so that the two cannot come to disagree.

mod config;
mod globs;

use std::{
    collections::BTreeMap,
    fs::File,
    io::{self, Read},
    path::{Component, Path, PathBuf},
    sync::Arc,
    time::SystemTime,
};

use tercet_core::{Diagnostic, Limits, Span};
use tercet_formats::refusal::unreadable_file;
use tercet_rulefile::{codes::FileCode, document::FILE};
use tercet_syntax::text::quoted;

use crate::{Decoded, Schema, Settings};
use config::{Config, parse};

/// The name of a project's settings.
pub const FILE_NAME: &str = "tercet.toml";

/// In the path of a schema, it stands for the name of the rule file up to its first dot.
const NAME: &str = "{name}";

/// An error in a file, with as much of its text as could be read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FileError {
    /// The file.
    pub path: PathBuf,
    /// What the error's spans point into.
    pub text: String,
    /// What is wrong.
    pub error: Diagnostic,
}

impl FileError {
    /// An error in a file that has this text.
    pub fn new(path: &Path, text: &str, error: Diagnostic) -> Self {
        Self { path: path.to_owned(), text: text.to_owned(), error }
    }

    /// The error for a file that cannot be opened or read.
    pub fn unreadable(path: &Path, error: &io::Error) -> Self {
        Self::new(path, "", unreadable_file(error))
    }
}

/// Reads and decodes a whole file, up to the limit on a rule file's size.
pub fn read(path: &Path) -> Result<Decoded, FileError> {
    read_from(path, File::open(path).map_err(|error| FileError::unreadable(path, &error))?)
}

/// The same for a stream, which errors call `path`.
pub fn read_from(path: &Path, input: impl Read) -> Result<Decoded, FileError> {
    let limit = Limits::default().rule_file_bytes;
    let mut bytes = Vec::new();
    input
        .take(limit as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| FileError::unreadable(path, &error))?;
    let decoded = if bytes.len() > limit {
        Err(FILE.past_limit("the file", limit, "bytes", Span::EMPTY))
    } else {
        Decoded::new(&bytes)
    };
    decoded.map_err(|error| FileError::new(path, "", error))
}

/// Files that have been read, for as long as they stay the same on disk.
#[derive(Debug)]
struct Cache<T>(BTreeMap<PathBuf, (Stamp, Arc<T>)>);

impl<T> Default for Cache<T> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

type Stamp = Option<(SystemTime, u64)>;

impl<T> Cache<T> {
    fn get(
        &mut self,
        path: &Path,
        legacy: &mut Vec<PathBuf>,
        parse: impl FnOnce(&str) -> Result<T, Diagnostic>,
    ) -> Result<Arc<T>, FileError> {
        let stamp: Stamp =
            path.metadata().ok().and_then(|metadata| Some((metadata.modified().ok()?, metadata.len())));
        if let Some((_, cached)) = self.0.get(path).filter(|(known, _)| stamp.is_some() && *known == stamp) {
            return Ok(cached.clone());
        }
        let file = read(path)?;
        legacy.extend(file.is_legacy().then(|| path.to_owned()));
        let parsed = Arc::new(parse(file.text()).map_err(|error| FileError::new(path, file.text(), error))?);
        self.0.insert(path.to_owned(), (stamp, parsed.clone()));
        Ok(parsed)
    }
}

/// Finds the settings for files.
#[derive(Debug, Default)]
pub struct Projects {
    configs: Cache<Config>,
    /// By resource.
    schemas: BTreeMap<Option<String>, Cache<Schema>>,
    /// The files that were read as Windows-1252, for the caller to warn of.
    pub legacy: Vec<PathBuf>,
}

impl Projects {
    /// What the nearest `tercet.toml` above a file says about it, where the `chosen` settings leave that open.
    ///
    /// A later entry overrides an earlier one.
    pub fn settings(
        &mut self,
        file: &Path,
        chosen: &Settings,
        with_schema: bool,
    ) -> Result<Settings, FileError> {
        let file = normalized(file);
        let Some(folder) = file.ancestors().skip(1).find(|folder| folder.join(FILE_NAME).is_file()) else {
            return Ok(chosen.clone());
        };
        let config = self.configs.get(&folder.join(FILE_NAME), &mut self.legacy, parse)?;
        let Ok(inside) = file.strip_prefix(folder) else { return Ok(chosen.clone()) };
        let matching = config.entries.iter().rev().filter(|entry| entry.files.matches(inside));
        let own = matching.clone().map(|entry| &entry.settings).chain([&config.shared]);
        let settings = own.cloned().fold(chosen.clone(), Settings::or);
        let mut written = matching
            .filter(|_| with_schema && settings.schema.is_none())
            .filter_map(|entry| entry.schema.as_deref());
        let Some(path) = written.next().and_then(|written| schema_path(folder, written, &file)) else {
            return Ok(settings);
        };
        let schema = self.schema(&path, settings.resource())?;
        Ok(settings.with_schema(schema))
    }

    /// A warning for each glob that matches no file, and for each missing folder of schemas, in every `tercet.toml` so far.
    pub fn warnings(&self) -> Vec<FileError> {
        let mut warnings = Vec::new();
        for (path, (_, config)) in &self.configs.0 {
            let (folder, entries) = (path.parent().unwrap_or(path), config.entries.iter());
            let globs = globs::unmatched(folder, entries.clone().map(|entry| (entry.span, &entry.files)));
            let globs =
                globs.into_iter().map(|(span, glob)| (span, format!("{} matches no file", quoted(glob))));
            let folders = entries.filter_map(|entry| {
                let (before, _) = entry.schema.as_deref()?.split_once(NAME)?;
                let (schemas, _) =
                    before.rsplit_once('/').filter(|(schemas, _)| !folder.join(schemas).is_dir())?;
                Some((
                    entry.span,
                    format!("there is no folder {} of schemas for these files", quoted(schemas)),
                ))
            });
            warnings.extend(globs.chain(folders).map(|(span, message)| {
                FileError::new(
                    path,
                    &config.text,
                    FILE.warning(FileCode::UnmatchedGlob, message).with_label(span, "here"),
                )
            }));
        }
        warnings
    }

    /// Reads a schema, or gives it again if its file has not changed.
    pub fn schema(&mut self, path: &Path, resource: Option<&str>) -> Result<Arc<Schema>, FileError> {
        let folder = path.parent().unwrap_or(path).to_owned();
        let neighbour = move |name: &str| {
            let path = Some(folder.join(name)).filter(|path| path.is_file())?;
            Some(read(&path).ok()?.text().to_owned())
        };
        let cache = self.schemas.entry(resource.map(str::to_owned)).or_default();
        cache.get(path, &mut self.legacy, |text| Schema::read(text, resource, Some(Arc::new(neighbour))))
    }
}

/// None if it has the name of the rule file in it, and there is no such schema.
fn schema_path(folder: &Path, written: &str, rule_file: &Path) -> Option<PathBuf> {
    let name = rule_file.file_name().unwrap_or_default().to_string_lossy();
    let path = folder.join(written.replace(NAME, name.split('.').next().unwrap_or_default()));
    (!written.contains(NAME) || path.symlink_metadata().is_ok()).then_some(path)
}

/// The absolute path without `..`, and with links left as the user wrote them.
fn normalized(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in std::path::absolute(path).as_deref().unwrap_or(path).components() {
        if component != Component::ParentDir || !normal.pop() {
            normal.push(component);
        }
    }
    normal
}

//! `tercet.toml`, which the command line and the language server both follow.
//!
//! This is the one part of the toolkit that reads files, so that the two cannot come to disagree.

mod config;

use std::{
    collections::HashMap,
    fs::File,
    io::{self, Read},
    path::{Component, Path, PathBuf},
    sync::Arc,
    time::SystemTime,
};

use tercet_core::{Diagnostic, Limits, Span};
use tercet_formats::refusal::unreadable_file;
use tercet_rulefile::document::FILE;

use crate::{Decoded, Schema, Settings};
use config::{Config, parse};

/// The name of a project's settings.
pub const FILE_NAME: &str = "tercet.toml";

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
struct Cache<T>(HashMap<PathBuf, (Stamp, Arc<T>)>);

impl<T> Default for Cache<T> {
    fn default() -> Self {
        Self(HashMap::new())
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
    schemas: HashMap<Option<String>, Cache<Schema>>,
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
        let matching = config
            .entries
            .iter()
            .rev()
            .filter(|entry| entry.files.is_match(file.strip_prefix(folder).unwrap_or(&file)));
        let declared = Settings { functions: config.functions.clone(), ..Settings::new() };
        let settings = matching
            .clone()
            .map(|entry| entry.settings.clone())
            .chain([declared])
            .fold(chosen.clone(), Settings::or);
        match matching
            .filter(|_| with_schema && settings.schema.is_none())
            .find_map(|entry| entry.schema.as_ref())
        {
            Some(schema) => {
                let schema = self.schema(&folder.join(schema), settings.resource())?;
                Ok(settings.with_schema(schema))
            }
            None => Ok(settings),
        }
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

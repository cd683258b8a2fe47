//! `tercet.toml`, which the command line and the language server both follow.
//!
//! This is the one part of the toolkit that reads files, so that the two cannot come to disagree.

use std::{
    collections::HashMap,
    fs::File,
    io::{self, Read},
    path::{Component, Path, PathBuf},
    sync::Arc,
    time::SystemTime,
};

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};
use serde::Deserialize;
use tercet_core::{Diagnostic, Limits, Span};
use tercet_formats::refusal::unreadable_file;
use tercet_rulefile::{codes::FileCode, document::FILE};
use tercet_syntax::{scan::identifier, text::quoted};

use crate::{Decoded, Dialect, Function, Schema, Settings};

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

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored {
    #[serde(default)]
    rules: Vec<toml::Spanned<StoredEntry>>,
    #[serde(default)]
    functions: Vec<toml::Spanned<StoredFunction>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredFunction {
    dialect: String,
    name: String,
    #[serde(default)]
    parameters: Vec<String>,
    #[serde(default)]
    summary: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredEntry {
    files: Globs,
    dialect: Option<String>,
    profile: Option<String>,
    schema: Option<PathBuf>,
    resource: Option<String>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "`files` must be a glob or a list of globs")]
enum Globs {
    One(String),
    Many(Vec<String>),
}

#[derive(Debug)]
struct Config {
    entries: Vec<Entry>,
    functions: Vec<Function>,
}

#[derive(Debug)]
struct Entry {
    files: GlobSet,
    settings: Settings,
    schema: Option<PathBuf>,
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

fn parse(text: &str) -> Result<Config, Diagnostic> {
    let invalid = |cause: &str, at: Option<std::ops::Range<usize>>| {
        let error = FILE.error(
            FileCode::InvalidConfig,
            format!("invalid {FILE_NAME}: {}", cause.trim().replace('\n', "; ")),
        );
        error.with_label(at.map_or(Span::EMPTY, |at| Span::new(at.start, at.end)), "here")
    };
    let stored: Stored = toml::from_str(text).map_err(|error| invalid(error.message(), error.span()))?;
    let entries = stored.rules.into_iter().map(|stored| {
        let span = stored.span();
        entry(stored.into_inner()).map_err(|cause| invalid(&cause, Some(span)))
    });
    let functions = stored.functions.into_iter().map(|stored| {
        let span = stored.span();
        function(stored.into_inner()).map_err(|cause| invalid(&cause, Some(span)))
    });
    Ok(Config {
        entries: entries.collect::<Result<_, _>>()?,
        functions: functions.collect::<Result<_, _>>()?,
    })
}

/// A function that rules may call, and that only the program which owns it can run.
fn function(
    StoredFunction { dialect, name, parameters, summary }: StoredFunction,
) -> Result<Function, String> {
    let dialect: Dialect = dialect.parse().map_err(|error: Diagnostic| error.to_string())?;
    if dialect.functions(None).is_empty() {
        return Err(format!("`{dialect}` has no functions"));
    }
    if identifier(&name) != Some(&name) {
        return Err(format!("{} is no name of a function", quoted(&name)));
    }
    let parameters: Vec<&str> = parameters.iter().map(String::as_str).collect();
    let declared = Function::new(&name, &parameters, |_| {
        Err(format!("{FILE_NAME} only declares it, so it cannot run here"))
    });
    Ok(declared.with_summary(&summary).only_in(dialect))
}

fn entry(stored: StoredEntry) -> Result<Entry, String> {
    let dialect: Option<Dialect> =
        stored.dialect.map(|name| name.parse()).transpose().map_err(|error: Diagnostic| error.to_string())?;
    // RETS has every profile that there is.
    if let Some(name) = &stored.profile {
        dialect.unwrap_or(Dialect::Rets).profile(name).map_err(|error| error.to_string())?;
    }
    let globs = match stored.files {
        Globs::One(glob) => vec![glob],
        Globs::Many(globs) => globs,
    };
    let mut files = GlobSetBuilder::new();
    for glob in globs {
        let anchored =
            if glob.contains('/') { glob.trim_start_matches("./").to_owned() } else { format!("**/{glob}") };
        files.add(
            GlobBuilder::new(&anchored).literal_separator(true).build().map_err(|error| error.to_string())?,
        );
    }
    let files = files.build().map_err(|error| error.to_string())?;
    Ok(Entry {
        files,
        settings: Settings { dialect, profile: stored.profile, resource: stored.resource, ..Settings::new() },
        schema: stored.schema,
    })
}

//! What a `tercet.toml` says.

use std::path::PathBuf;

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};
use serde::Deserialize;
use tercet_core::{Diagnostic, Span};
use tercet_rulefile::{codes::FileCode, document::FILE};
use tercet_syntax::{scan::identifier, text::quoted};

use super::FILE_NAME;
use crate::{Dialect, Function, Settings};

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
pub(super) struct Config {
    pub(super) entries: Vec<Entry>,
    pub(super) functions: Vec<Function>,
}

#[derive(Debug)]
pub(super) struct Entry {
    pub(super) files: GlobSet,
    pub(super) settings: Settings,
    pub(super) schema: Option<PathBuf>,
}

pub(super) fn parse(text: &str) -> Result<Config, Diagnostic> {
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

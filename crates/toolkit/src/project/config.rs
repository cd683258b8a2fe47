//! What a `tercet.toml` says.

use serde::Deserialize;
use tercet_core::{Diagnostic, Span};
use tercet_rulefile::{codes::FileCode, document::FILE};
use tercet_syntax::{scan::identifier, text::quoted};

use super::{FILE_NAME, globs::Globs};
use crate::{Dialect, Function, Settings};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored {
    width: Option<usize>,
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
    files: toml::Spanned<Texts>,
    dialect: Option<String>,
    profile: Option<String>,
    schema: Option<String>,
    resource: Option<String>,
    width: Option<usize>,
    allow: Option<Texts>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "this must be a text or a list of texts")]
enum Texts {
    One(String),
    Many(Vec<String>),
}

impl Texts {
    fn into_list(self) -> Vec<String> {
        match self {
            Self::One(text) => vec![text],
            Self::Many(texts) => texts,
        }
    }
}

#[derive(Debug)]
pub(super) struct Config {
    pub(super) entries: Vec<Entry>,
    /// What holds for every file.
    pub(super) shared: Settings,
    pub(super) text: String,
}

#[derive(Debug)]
pub(super) struct Entry {
    pub(super) files: Globs,
    /// Where the globs are written.
    pub(super) span: Span,
    pub(super) settings: Settings,
    pub(super) schema: Option<String>,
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
        shared: Settings {
            functions: functions.collect::<Result<_, _>>()?,
            width: stored.width,
            ..Settings::new()
        },
        text: text.to_owned(),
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
    let (span, allowed) = (stored.files.span(), stored.allow.map(Texts::into_list).unwrap_or_default());
    let StoredEntry { profile, resource, width, schema, .. } = stored;
    Ok(Entry {
        files: Globs::new(stored.files.into_inner().into_list())?,
        span: Span::new(span.start, span.end),
        settings: Settings { dialect, profile, resource, width, allowed, ..Settings::new() },
        schema,
    })
}

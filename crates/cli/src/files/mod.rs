//! Finding, reading and replacing files.

mod rule_files;
mod search;
mod write;

use std::{
    io,
    path::{Path, PathBuf},
};

use tercet_toolkit::{
    Decoded, Diagnostic, Document, Settings,
    project::{self, FileError, Projects},
};

use crate::output::{remark, warn_of_legacy};
pub(crate) use rule_files::RuleFiles;
pub(crate) use search::find;
pub(crate) use write::{save, unwritable};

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

/// The folder that a file is in, or would be, with its links resolved.
pub(crate) fn real_folder(file: &Path) -> Option<PathBuf> {
    std::path::absolute(file).ok()?.parent()?.canonicalize().ok()
}

/// The [real folder](real_folder) of a file that is to be written.
pub(crate) fn output_folder(file: &Path) -> Result<PathBuf, FileError> {
    real_folder(file).ok_or_else(|| unwritable(file, "its folder does not exist"))
}

/// The path of a file from a [real folder](real_folder), as any system reads it.
pub(crate) fn relative(file: &Path, folder: &Path) -> Option<String> {
    // The file's own name stays, even if it is a link, since it can tell the dialect.
    let whole = real_folder(file).filter(|_| file.is_file())?.join(file.file_name()?);
    Some(
        pathdiff::diff_paths(&whole, folder)
            .unwrap_or(whole)
            .to_str()?
            .replace(std::path::MAIN_SEPARATOR, "/"),
    )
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

    /// Replaces the file's text, in its own encoding. A failure leaves it as it was, unless it has hard links.
    pub(crate) fn replace(&self, text: &str) -> Result<(), FileError> {
        let bytes = self.content.encode(text).map_err(|error| FileError::new(&self.path, "", error))?;
        write::replace(&self.path, &bytes)
    }
}

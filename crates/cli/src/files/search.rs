//! Finding files in folders.

use std::path::PathBuf;

use tercet_toolkit::project::FileError;
use walkdir::{DirEntry, WalkDir};

/// A file that was named, or found in a folder that was.
pub(crate) struct Found {
    pub(crate) path: PathBuf,
    pub(super) is_named: bool,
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

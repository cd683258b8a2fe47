//! Finding files in folders.

use std::{
    collections::{HashSet, VecDeque},
    io,
    path::{Path, PathBuf},
};

use tercet_toolkit::project::FileError;
use walkdir::{DirEntry, WalkDir};

use crate::output::{note, shown};

/// A file that was named, or found in a folder that was.
pub(crate) struct Found {
    pub(crate) path: PathBuf,
    pub(super) is_named: bool,
}

/// The named files, and those in the named folders that `is_wanted` by their name, each once.
pub(crate) fn find(paths: &[PathBuf], is_wanted: fn(&str) -> bool) -> Vec<Result<Found, FileError>> {
    let mut search = Search { is_wanted, found: Vec::new(), seen: HashSet::new(), links: VecDeque::new() };
    for path in paths {
        if path.is_dir() {
            search.folder(path);
        } else {
            search.file(path, true);
        }
    }
    // Links come last, so that a file keeps its own path, which is the one that globs name.
    while let Some(link) = search.links.pop_front() {
        search.link(&link);
    }
    search.found
}

struct Search {
    is_wanted: fn(&str) -> bool,
    found: Vec<Result<Found, FileError>>,
    /// The real paths of the files and the folders so far.
    seen: HashSet<PathBuf>,
    links: VecDeque<PathBuf>,
}

fn is_new(seen: &mut HashSet<PathBuf>, path: &Path) -> bool {
    seen.insert(path.canonicalize().unwrap_or_else(|_| path.to_owned()))
}

fn is_left_out(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy();
    entry.depth() > 0
        && (name.starts_with('.') || matches!(&*name, "node_modules" | "target") && !entry.path().is_file())
}

impl Search {
    fn wants(&self, path: &Path) -> bool {
        (self.is_wanted)(&path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase())
    }

    fn file(&mut self, path: &Path, is_named: bool) {
        if (is_named || self.wants(path) && path.is_file()) && is_new(&mut self.seen, path) {
            self.found.push(Ok(Found { path: path.to_owned(), is_named }));
        }
    }

    fn folder(&mut self, folder: &Path) {
        let is_folder = |entry: &DirEntry| entry.depth() == 0 || entry.file_type().is_dir();
        let mut entries =
            WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(|entry| !is_left_out(entry));
        while let Some(entry) = entries.next() {
            match entry {
                Ok(entry) if is_folder(&entry) && is_new(&mut self.seen, entry.path()) => {}
                Ok(entry) if is_folder(&entry) => entries.skip_current_dir(),
                Ok(entry) if entry.path_is_symlink() => self.links.push_back(entry.into_path()),
                Ok(entry) => self.file(entry.path(), false),
                Err(error) => {
                    let place = error.path().unwrap_or(folder).to_owned();
                    self.found.push(Err(FileError::unreadable(&place, &error.into())));
                }
            }
        }
    }

    fn link(&mut self, link: &Path) {
        match link.metadata() {
            Ok(target) if target.is_dir() => self.folder(link),
            Ok(_) => self.file(link, false),
            Err(error) => {
                let cause = format!(
                    "it is a dangling link, to {}: {error}",
                    shown(&link.read_link().unwrap_or_default())
                );
                // One with no ending may have stood for a folder.
                if self.wants(link) || link.extension().is_none() {
                    self.found.push(Err(FileError::unreadable(link, &io::Error::other(cause))));
                } else {
                    note(format_args!("warning: {}: {cause}", shown(link)));
                }
            }
        }
    }
}

//! The globs of an entry, which mean what they do in `.gitignore`.

use std::path::Path;

use ignore::{
    WalkBuilder,
    gitignore::{Gitignore, GitignoreBuilder},
};

/// A folder with more entries than this is taken to have a match for every glob.
const MOST_VISITED: usize = 100_000;

#[derive(Debug)]
pub(super) struct Globs {
    all: Gitignore,
    /// Each as it is written, and alone.
    each: Vec<(String, Gitignore)>,
}

impl Globs {
    pub(super) fn new(globs: Vec<String>) -> Result<Self, String> {
        // With nothing to take files in, an entry is warned of as one whose glob is blank.
        let blank = globs.iter().all(|glob| glob.starts_with('!')).then(String::new);
        let each =
            globs.iter().chain(&blank).map(|glob| Ok((glob.clone(), compile(std::slice::from_ref(glob))?)));
        Ok(Self { each: each.collect::<Result<_, String>>()?, all: compile(&globs)? })
    }

    /// `file` is relative to the folder of `tercet.toml`.
    pub(super) fn matches(&self, file: &Path) -> bool {
        self.all.matched_path_or_any_parents(file, false).is_ignore()
    }
}

fn compile(globs: &[String]) -> Result<Gitignore, String> {
    let mut builder = GitignoreBuilder::new(".");
    builder.allow_unclosed_class(false);
    for glob in globs {
        let (sign, own) = glob.strip_prefix('!').map_or(("", glob.as_str()), |own| ("!", own));
        // Git has no `./`, and a glob here is never a comment.
        let line = match own.strip_prefix("./") {
            Some(anchored) => format!("{sign}/{anchored}"),
            None if glob.starts_with('#') => format!("\\{glob}"),
            None => glob.clone(),
        };
        builder.add_line(None, &line).map_err(|error| error.to_string())?;
    }
    builder.build().map_err(|error| error.to_string())
}

/// The globs that match no file below a folder, each with the tag of its entry.
pub(super) fn unmatched<'g, T: Copy>(
    folder: &Path,
    entries: impl Iterator<Item = (T, &'g Globs)>,
) -> Vec<(T, &'g str)> {
    let mut left: Vec<_> =
        entries.flat_map(|(tag, globs)| globs.each.iter().map(move |glob| (tag, glob))).collect();
    let mut walk = WalkBuilder::new(folder);
    walk.standard_filters(false).follow_links(true).filter_entry(|entry| entry.file_name() != ".git");
    for (count, entry) in walk.build().flatten().enumerate() {
        if left.is_empty() || count > MOST_VISITED {
            return Vec::new();
        }
        if let Ok(file) = entry.path().strip_prefix(folder)
            && entry.file_type().is_some_and(|kind| kind.is_file())
        {
            left.retain(|(_, (_, glob))| glob.matched_path_or_any_parents(file, false).is_none());
        }
    }
    left.into_iter().map(|(tag, (glob, _))| (tag, glob.as_str())).collect()
}

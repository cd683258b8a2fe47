//! Writing a file so that a failure loses nothing.

use std::{
    fs,
    io::{self, Write},
    path::Path,
};

use tercet_toolkit::{Namespace, project::FileError};

use crate::codes::Code;

/// Writes a file of the command's own, in one step if it exists.
pub(crate) fn save(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    if path.is_file() {
        return replace(path, bytes);
    }
    fs::write(path, bytes).map_err(|error| unwritable(path, &format!("cannot write it: {error}")))
}

pub(crate) fn unwritable(path: &Path, message: &str) -> FileError {
    FileError::new(path, "", Namespace::FILE.error(Code::UnwritableFile, message))
}

pub(super) fn replace(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    let mut outcome = "it is left as it was".to_owned();
    replace_by_draft(path, bytes, &mut outcome)
        .map_err(|error| unwritable(path, &format!("cannot replace it, so {outcome}: {error}")))
}

/// `outcome` is what a failure leaves.
fn replace_by_draft(path: &Path, bytes: &[u8], outcome: &mut String) -> io::Result<()> {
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
        if metadata.nlink() > 1 {
            return overwrite(&target, bytes, draft, outcome);
        }
    }
    draft.as_file().set_permissions(metadata.permissions())?;
    draft.as_file().sync_all()?;
    draft.persist(&target).map(drop).map_err(|failure| failure.error)
}

/// A file with hard links must be written in place. The draft stays, if that fails half way.
#[cfg(unix)]
fn overwrite(
    target: &Path,
    bytes: &[u8],
    draft: tempfile::NamedTempFile,
    outcome: &mut String,
) -> io::Result<()> {
    draft.as_file().sync_all()?;
    let mut file = fs::OpenOptions::new().write(true).open(target)?;
    let written =
        file.write_all(bytes).and_then(|()| file.set_len(bytes.len() as u64)).and_then(|()| file.sync_all());
    if written.is_err() {
        let kept =
            draft.keep().map(|(_, path)| format!(", and its new text is in {}", crate::output::shown(&path)));
        *outcome = format!("it may be half written{}", kept.unwrap_or_default());
    }
    written
}

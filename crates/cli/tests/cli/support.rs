//! Running the binary in a folder of its own.

use std::{
    fs,
    path::{Path, PathBuf},
};

use serde_json::Value;
use tempfile::TempDir;

pub(crate) use crate::harness::{assert_snapshot, blocks, documented, productions, repository, text_of};

pub(crate) const TERCET: &str = env!("CARGO_BIN_EXE_tercet");

#[derive(Debug, PartialEq)]
pub(crate) struct Output {
    pub(crate) status: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Output {
    pub(crate) fn lines(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// The value at a JSON pointer in each line.
    pub(crate) fn column(&self, pointer: &str) -> Value {
        self.lines().iter().map(|line| line.pointer(pointer).cloned().unwrap_or_default()).collect()
    }

    #[track_caller]
    pub(crate) fn assert_refused(&self, causes: &[&str]) {
        assert!(
            self.status == 2 && causes.iter().all(|cause| self.stderr.contains(cause)),
            "{causes:?} not in {self:#?}"
        );
    }
}

pub(crate) fn run_in(folder: &Path, arguments: &[&str], stdin: impl Into<Vec<u8>>) -> Output {
    let output = assert_cmd::Command::new(TERCET)
        .current_dir(folder)
        .args(arguments)
        .write_stdin(stdin)
        .output()
        .unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Output { status: output.status.code().unwrap(), stdout, stderr }
}

pub(crate) struct Folder(TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub(crate) fn read_only(self, name: &str) -> Self {
        let mut permissions = self.path(name).metadata().unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(self.path(name), permissions).unwrap();
        self
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs a command whose arguments hold no spaces.
    pub(crate) fn run(&self, command: &str) -> Output {
        self.pipe(command, "")
    }

    pub(crate) fn pipe(&self, command: &str, stdin: impl Into<Vec<u8>>) -> Output {
        run_in(self.0.path(), &command.split(' ').collect::<Vec<_>>(), stdin)
    }
}

pub(crate) fn snake_case(name: &str) -> String {
    let is_token = name.chars().all(|c| c.is_ascii_uppercase());
    let letter = |(index, c): (usize, char)| {
        if c.is_ascii_uppercase() && index > 0 && !is_token { format!("_{c}") } else { c.to_string() }
    };
    name.char_indices().map(letter).collect::<String>().to_lowercase()
}

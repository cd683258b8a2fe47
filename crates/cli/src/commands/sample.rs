//! Records that stand for a schema.

use std::{collections::BTreeMap, path::PathBuf, sync::Arc};

use tercet_toolkit::{Dialect, Namespace, Schema, feed::Feed, project::FileError};

use super::records;
use crate::{
    codes::Code,
    files::RuleFile,
    output::{Outcome, complain},
};

/// What some files of records show. Each dialect has its own envelopes, and so reads them in its own way.
pub(super) struct Samples<'p> {
    paths: &'p [PathBuf],
    schemas: BTreeMap<Dialect, Arc<Schema>>,
}

impl<'p> Samples<'p> {
    pub(super) fn new(paths: &'p [PathBuf]) -> Self {
        Self { paths, schemas: BTreeMap::new() }
    }

    /// The rule file, with the sample for its schema if there is one.
    pub(super) fn apply(&mut self, mut file: RuleFile) -> Outcome<RuleFile> {
        let dialect = || Some(file.document(file.content.text()).ok()?.dialect());
        let Some(dialect) = (!self.paths.is_empty()).then(dialect).flatten() else { return Ok(file) };
        let schema = match self.schemas.get(&dialect) {
            Some(known) => known.clone(),
            None => Arc::new(self.read(dialect).map_err(|problem| complain(&problem))?),
        };
        self.schemas.insert(dialect, schema.clone());
        file.settings = file.settings.with_schema(schema);
        Ok(file)
    }

    fn read(&self, dialect: Dialect) -> Result<Schema, FileError> {
        let mut schema = Schema::sample();
        for path in self.paths {
            let error = match Feed::new(dialect).learn(records::open(path)?, &mut schema) {
                Ok(0) => Namespace::FILE.error(Code::NoRecords, "the sample has no records"),
                Ok(_) => continue,
                Err(error) => error,
            };
            return Err(FileError::new(path, "", error));
        }
        Ok(schema)
    }
}

//! The stored form of trees.

use serde::{
    Deserialize, Deserializer, Serialize, Serializer,
    de::{self, DeserializeOwned},
};
use tercet_core::{Diagnostic, Namespace};

use crate::SyntaxCode;

/// The version of the stored form of trees. A later release migrates by it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FormatVersion;

impl Serialize for FormatVersion {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u32(1)
    }
}

impl<'de> Deserialize<'de> for FormatVersion {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match u32::deserialize(deserializer)? {
            1 => Ok(Self),
            other => Err(de::Error::custom(format_args!(
                "the tree is stored in format {other}, and this release reads format 1"
            ))),
        }
    }
}

/// Reads a stored tree under the nodes' own depth limit, which is looser than serde_json's.
pub fn tree_from_json<T: DeserializeOwned>(namespace: Namespace, json: &str) -> Result<T, Diagnostic> {
    let mut deserializer = serde_json::Deserializer::from_str(json);
    deserializer.disable_recursion_limit();
    T::deserialize(&mut deserializer).and_then(|tree| deserializer.end().map(|()| tree)).map_err(|error| {
        namespace.error(SyntaxCode::InvalidTree, format!("cannot read the stored tree: {error}"))
    })
}

//! The files beside a schema, which its references may name. Nothing else is ever fetched.

use std::{
    error::Error,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering},
    },
};

use referencing::{Retrieve, Uri};
use serde_json::{Value, json};

/// Gives the text of a file by its path from the schema's folder.
pub type Neighbours = Arc<dyn Fn(&str) -> Option<String> + Send + Sync>;

/// The address of a schema that states none. Its folders leave room for `..`.
pub(super) const BASE: &str = "tercet://local/1/2/3/4/5/6/7/8/schema";

const MOST_FILES: usize = 256;

pub(super) struct Retriever {
    /// The addresses that the schema has: [`BASE`], and its `$id`.
    pub(super) bases: Vec<String>,
    pub(super) neighbours: Option<Neighbours>,
    pub(super) asked: AtomicUsize,
}

impl Retrieve for Retriever {
    /// What cannot be had may declare any field.
    fn retrieve(&self, uri: &Uri<String>) -> Result<Value, Box<dyn Error + Send + Sync>> {
        let neighbours =
            self.neighbours.as_ref().filter(|_| self.asked.fetch_add(1, Ordering::Relaxed) < MOST_FILES);
        let text = self.bases.iter().find_map(|base| neighbours?(&relative(base, uri.as_str())?));
        Ok(text
            .and_then(|text| serde_json::from_str(&text).ok())
            .unwrap_or_else(|| json!({"additionalProperties": true})))
    }
}

/// The path from the folder of one address to another, unless it leads through their root.
fn relative(base: &str, target: &str) -> Option<String> {
    let folders: Vec<&str> = base.rsplit_once('/')?.0.split('/').collect();
    let shared = folders.iter().zip(target.split('/')).take_while(|(own, other)| *own == other).count();
    // The scheme, the gap between its slashes, and the host.
    if shared < 3 || shared == 3 && folders.len() > 3 {
        return None;
    }
    let down = target
        .split('/')
        .skip(shared)
        .map(|part| percent_encoding::percent_decode_str(part).decode_utf8_lossy());
    let down: Vec<_> = down.collect();
    let is_plain =
        down.iter().all(|part| !part.is_empty() && part != ".." && !part.contains(['/', '\\', ':']));
    is_plain.then(|| "../".repeat(folders.len() - shared) + &down.join("/"))
}

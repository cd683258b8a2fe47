//! The formats that describe records.

mod json_schema;
mod neighbours;

pub use json_schema::{from_json_schema, is_json_schema};
pub use neighbours::Neighbours;

//! What listing services publish about their fields, read as a schema.

pub(crate) mod compact;
mod reso;

use tercet_core::{Diagnostic, Record};
use tercet_rulefile::{
    codes::FileCode,
    document::{Data, Element, FILE},
    schema::Schema,
};
use tercet_syntax::text::{one_of, quoted};

use crate::{context::standard_fields, listing::RESOURCE, service};

pub use reso::mend_open_api;

/// The schema of a resource in Spark's standard fields or RESO's metadata report; none for other JSON.
pub fn from_json(root: &Data<'_>, resource: Option<&str>) -> Result<Option<Schema>, Diagnostic> {
    if let Some(failure) = service::failure(root.view()) {
        return Err(failure);
    }
    match root.get("fields").and_then(Data::items) {
        Some(fields) if fields.iter().any(|field| field.has("resourceName")) => {
            reso::report(root, resource.unwrap_or(RESOURCE)).map(Some)
        }
        _ => Ok(standard_fields(root)),
    }
}

/// The same in OData's EDMX or in RETS's COMPACT metadata; none for other XML.
pub fn from_xml(root: &Element<'_>, resource: Option<&str>) -> Result<Option<Schema>, Diagnostic> {
    match service::reply_failure(root) {
        Some(failure) => Err(failure),
        None if root.name == "Edmx" => reso::edmx(root, resource.unwrap_or(RESOURCE)).map(Some),
        None if !root.all(compact::FIELDS).is_empty() => {
            compact::schema(root, resource.unwrap_or(RESOURCE)).map(Some)
        }
        None => Ok(None),
    }
}

/// The name of the resource that is meant if none is chosen.
pub const DEFAULT_RESOURCE: &str = RESOURCE;

pub fn unknown_resource<'n>(resource: &str, known: impl Iterator<Item = &'n str>) -> Diagnostic {
    let known: std::collections::BTreeSet<&str> = known.collect();
    let error =
        FILE.error(FileCode::InvalidSchema, format!("the metadata has no resource {}", quoted(resource)));
    error.with_help(format!(
        "choose one with `--resource`, such as {}",
        one_of(known.into_iter().take(12).map(quoted))
    ))
}

//! The columns of a table of records, and a row as the JSON of its record.

use std::{collections::BTreeMap, fmt, sync::Arc};

use tercet_core::{Diagnostic, Fields};
use tercet_rulefile::{codes::FileCode, document::FILE, spelling::DateOrder, types::Type};
use tercet_syntax::text::{Slice, clipped, quoted};

use super::{
    Header, Row,
    cell::{Spelling, push_text},
    names::{Fit, Names},
};

/// What is known of a field, for reading its cells.
#[derive(Clone, Copy, Debug, Default)]
pub struct Expected {
    pub types: Type,
    /// Those of its items, if it is a list.
    pub items: Type,
    /// Whether a cell of another type is an error, and not just unusual.
    pub is_declared: bool,
}

/// What the rules and their context say about the records.
#[derive(Clone)]
pub struct Hints {
    pub fields: Fields,
    /// By the keys that lead to a field.
    pub expected: Arc<Expectations>,
    pub date_order: Option<DateOrder>,
}

type Expectations = dyn Fn(&[String]) -> Expected + Send + Sync;

impl Default for Hints {
    fn default() -> Self {
        Self { fields: Fields::everything(), expected: Arc::new(|_| Expected::default()), date_order: None }
    }
}

impl fmt::Debug for Hints {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Hints").field("fields", &self.fields).finish_non_exhaustive()
    }
}

/// The columns of a table that are worth reading.
pub(crate) struct Columns {
    pub(crate) header: Header,
    /// By their keys as JSON, each between a comma and a colon.
    members: BTreeMap<String, Member>,
    spelling: Spelling,
}

enum Member {
    /// The index of a column.
    Cell(usize, Expected),
    Object(BTreeMap<String, Member>),
    /// A column that no rule reads, but which shows that the object around it is there.
    Unread(usize),
}

impl Columns {
    /// The columns of the table that the text starts with, if it does. One column alone must be a field of the rules.
    pub(crate) fn find(
        text: &[u8],
        separator: Option<u8>,
        hints: &Hints,
    ) -> Option<Result<Self, Diagnostic>> {
        let names = Names::of(&hints.fields);
        let is_read = |name: &&&str| !hints.fields.is_whole() && names.path(name).1 <= Fit::Folded;
        let header = Header::find(text, separator, |row| row.iter().filter(is_read).count())?;
        (header.score > 0 || header.names.len() > 1 || separator.is_some())
            .then(|| Self::new(header, &names, hints))
    }

    fn new(header: Header, names: &Names<'_>, hints: &Hints) -> Result<Self, Diagnostic> {
        let named = header.names.iter().enumerate().filter(|(_, (name, _))| !name.is_empty());
        let mut paths: Vec<(usize, (Vec<String>, Fit))> =
            named.map(|(index, (name, _))| (index, names.path(name))).collect();
        paths.sort_by_key(|(_, (_, fit))| *fit);
        let (mut members, mut taken) = (BTreeMap::new(), BTreeMap::new());
        for (index, (path, fit)) in paths {
            let mut keys: Vec<String> = path.iter().map(|key| as_key(key)).collect();
            if fit == Fit::Unread {
                if let [_, .., own] = keys.as_mut_slice() {
                    // Several may have one path, and no key is spelled so.
                    *own = format!(",{index}");
                    place(&mut members, &keys, Member::Unread(index));
                }
                continue;
            }
            let expected = if fit == Fit::NearMiss {
                Expected { types: Type::TEXT, ..Expected::default() }
            } else {
                (hints.expected)(&path)
            };
            let is_placed = place(&mut members, &keys, Member::Cell(index, expected)).is_some();
            let (other, best) = *taken.entry(path).or_insert((index, fit));
            if !is_placed && fit == best && fit != Fit::NearMiss && !hints.fields.is_whole() {
                let name = header.names.get(index).map_or("", |(name, _)| name);
                let rival =
                    if other == index { "another".to_owned() } else { format!("column {}", other + 1) };
                let message =
                    format!("column {}, {}, stands for the same field as {rival}", index + 1, quoted(name));
                return Err(FILE
                    .error(FileCode::InvalidRecord, message)
                    .with_help("rename or remove one of them"));
            }
        }
        let spelling = Spelling { has_semicolons: header.separator == b';', date_order: hints.date_order };
        Ok(Self { header, members, spelling })
    }

    /// The record in a row. A cell that is empty is absent, and so is an object that has only those.
    pub(crate) fn record(&self, row: &Row, text: &str) -> Result<String, Diagnostic> {
        let mut out = String::with_capacity(32 * self.members.len() + row.end);
        let written = row
            .fault(self.header.names.len())
            .map_or_else(|| self.push(&mut out, &self.members, row, text), |(_, cause)| Err(cause));
        written.map(|_| out).map_err(|cause| FILE.error(FileCode::InvalidRecord, cause))
    }

    /// Appends an object, and tells whether any cell of it is filled.
    fn push(
        &self,
        out: &mut String,
        members: &BTreeMap<String, Member>,
        row: &Row,
        text: &str,
    ) -> Result<bool, String> {
        out.push('{');
        let (opened, mut has_unread) = (out.len(), false);
        for (key, member) in members {
            let start = out.len();
            let key = if start == opened { key.slice(1..) } else { key };
            match *member {
                Member::Cell(index, expected) => match trimmed(&row.cell_of(text, index)) {
                    "" => {}
                    cell => {
                        out.push_str(key);
                        self.spelling
                            .push(out, cell, expected)
                            .map_err(|cause| self.fault(index, cell, &cause))?;
                    }
                },
                Member::Object(ref inner) => {
                    out.push_str(key);
                    if !self.push(out, inner, row, text)? {
                        out.truncate(start);
                    }
                }
                Member::Unread(index) => {
                    has_unread = has_unread || !trimmed(&row.cell_of(text, index)).is_empty()
                }
            }
        }
        let is_filled = has_unread || out.len() > opened;
        out.push('}');
        Ok(is_filled)
    }

    #[cold]
    fn fault(&self, index: usize, cell: &str, cause: &str) -> String {
        let name = self.header.names.get(index).map_or("", |(name, _)| name);
        format!("{} is {}, and {cause}", quoted(name), quoted(&clipped(cell, 40)))
    }
}

/// `str::trim`, which few cells need.
fn trimmed(cell: &str) -> &str {
    let is_solid = |edge: Option<&u8>| edge.is_some_and(u8::is_ascii_graphic);
    if is_solid(cell.as_bytes().first()) && is_solid(cell.as_bytes().last()) { cell } else { cell.trim() }
}

fn as_key(name: &str) -> String {
    let mut key = String::from(',');
    push_text(&mut key, name);
    key + ":"
}

/// Puts a member at a path, unless something is there or in the way.
fn place(members: &mut BTreeMap<String, Member>, path: &[String], member: Member) -> Option<()> {
    match path {
        [key] if !members.contains_key(key) => members.insert(key.clone(), member).is_none().then_some(()),
        [key, rest @ ..] => {
            match members.entry(key.clone()).or_insert_with(|| Member::Object(BTreeMap::new())) {
                Member::Object(inner) => place(inner, rest, member),
                Member::Cell(..) | Member::Unread(_) => None,
            }
        }
        [] => None,
    }
}

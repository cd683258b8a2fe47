//! The values in a file with their positions, whatever its format, so that a diagnostic can point into it.

mod element;
mod json;
mod text;
mod tolerant;

use std::{borrow::Cow, collections::BTreeSet};

use tercet_core::{Diagnostic, Namespace, Record, Span, View};

pub use element::Element;
pub use json::{foreign_json, invalid_json};
pub use text::{Escaping, Text, decode_escape};

/// A value and its place in the file.
#[derive(Debug)]
pub struct Data<'t> {
    pub span: Span,
    pub kind: DataKind<'t>,
}

#[derive(Debug)]
pub enum DataKind<'t> {
    /// A number, `true`, `false`, `null`, or a word that is none of them.
    Word(Cow<'t, str>),
    String(Text<'t>),
    Array(Vec<Data<'t>>),
    Object(Vec<Member<'t>>),
}

#[derive(Debug)]
pub struct Member<'t> {
    pub key: Text<'t>,
    pub value: Data<'t>,
}

impl<'t> Data<'t> {
    /// The value of a key, unless it is null. The last of a repeated key counts.
    pub fn get(&self, key: &str) -> Option<&Self> {
        self.member(key).filter(|value| value.word() != Some("null"))
    }

    /// Whether the key is there at all, even as null.
    pub fn has(&self, key: &str) -> bool {
        self.members().iter().any(|member| member.key.text() == key)
    }

    pub fn members(&self) -> &[Member<'t>] {
        match &self.kind {
            DataKind::Object(members) => members,
            _ => &[],
        }
    }

    /// An object's keys with what `read` makes of each value, if it makes something of all.
    pub fn entries<T, C: FromIterator<(String, T)>>(&self, read: impl Fn(&Self) -> Option<T>) -> Option<C> {
        let entries =
            self.members().iter().map(|member| Some((member.key.text().to_owned(), read(&member.value)?)));
        self.is_object().then(|| entries.collect())?
    }

    pub fn items(&self) -> Option<&[Self]> {
        match &self.kind {
            DataKind::Array(items) => Some(items),
            _ => None,
        }
    }

    pub fn is_object(&self) -> bool {
        matches!(self.kind, DataKind::Object(_))
    }

    pub fn string(&self) -> Option<&Text<'t>> {
        match &self.kind {
            DataKind::String(string) => Some(string),
            _ => None,
        }
    }

    pub fn as_str(&self) -> Option<&str> {
        self.string().map(Text::text)
    }

    pub fn word(&self) -> Option<&str> {
        match &self.kind {
            DataKind::Word(word) => Some(word),
            _ => None,
        }
    }

    /// A string or a number as text, since exports write ids, orders and versions either way.
    pub fn scalar(&self) -> Option<&str> {
        self.as_str()
            .or(self.word().filter(|word| word.starts_with(|c: char| c == '-' || c.is_ascii_digit())))
    }

    /// The first character, which stands for a value that may fill many lines.
    pub fn head(&self) -> Span {
        match &self.kind {
            // A row of a table has no bracket, so its first cell stands for it.
            DataKind::Object(members)
                if let Some(Member { key, value }) = members.first()
                    && key.escaping() == Escaping::Impossible
                    && self.span.to(value.span) == self.span =>
            {
                value.head()
            }
            DataKind::Array(_) | DataKind::Object(_) => {
                Span::new(self.span.start(), self.span.end().min(self.span.start() + 1))
            }
            _ => self.span,
        }
    }
}

impl<'t> From<Text<'t>> for Data<'t> {
    fn from(text: Text<'t>) -> Self {
        Self { span: text.span(), kind: DataKind::String(text) }
    }
}

impl Record for Data<'_> {
    fn view(&self) -> View<'_> {
        match &self.kind {
            DataKind::Word(word) if let Ok(value) = word.parse() => View::Bool(value),
            DataKind::Word(word) if let Ok(value) = word.parse() => View::Int(value),
            DataKind::Word(word) => word.parse().map_or(View::Null, View::Float),
            DataKind::String(text) => View::Text(text.text()),
            DataKind::Array(_) => View::Array(self),
            DataKind::Object(_) => View::Object(self),
        }
    }

    fn member(&self, key: &str) -> Option<&Self> {
        self.members().iter().rfind(|member| member.key.text() == key).map(|member| &member.value)
    }

    fn member_keys(&self) -> Vec<&str> {
        let keys: BTreeSet<&str> = self.members().iter().map(|member| member.key.text()).collect();
        keys.into_iter().collect()
    }

    fn elements(&self) -> &[Self] {
        self.items().unwrap_or_default()
    }
}

/// As much of a file as can be made out, and what is wrong with it in its format.
#[derive(Debug)]
pub struct DataFile<'t> {
    pub text: &'t str,
    pub root: Data<'t>,
    pub error: Option<Diagnostic>,
    /// What is wrong with a part of it, which leaves the rest sound. One inside a rule is that rule's.
    pub faults: Vec<Diagnostic>,
}

/// Problems with a file as such belong to no dialect.
pub const FILE: Namespace = Namespace::FILE;

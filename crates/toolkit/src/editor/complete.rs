//! What can be typed next.

use std::collections::{BTreeSet, HashSet};

use serde::Serialize;
use serde_json::Value;
use tercet_core::{Edit, Span};
use tercet_rulefile::{
    schema::Shape,
    tooling::{Role, Word},
    uses::{FieldUse, PathStep},
};
use tercet_syntax::{
    Token, TokenKind,
    scan::identifier,
    text::{Slice, printable},
};

use super::{Assistant, cursor::Cursor};

/// What a completion inserts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum CompletionKind {
    /// A value that the field or the key can have.
    Value,
    /// A variable.
    Variable,
    /// A field, or a key of a rule.
    Field,
    /// A function.
    Function,
    /// An operator, or a word that is a value.
    Keyword,
}

/// Something that can be typed at the cursor.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Completion {
    /// What a menu shows.
    pub label: String,
    /// What the text typed so far is matched against.
    pub filter: String,
    /// What it is.
    pub kind: CompletionKind,
    /// How it is used.
    pub detail: Option<String>,
    /// What it means, in Markdown.
    pub summary: Option<String>,
    /// The change to the file, escaped for it.
    pub edit: Edit,
}

struct Candidate {
    text: String,
    kind: CompletionKind,
    detail: Option<String>,
    summary: Option<String>,
}

impl Candidate {
    fn new(text: &str, kind: CompletionKind) -> Self {
        Self { text: text.to_owned(), kind, detail: None, summary: None }
    }
}

impl Assistant<'_> {
    /// The candidates at an offset in the file, the likeliest kinds first.
    pub fn completions(&self, offset: usize) -> Vec<Completion> {
        let Some((string, offset)) = self.string_at(offset) else { return self.around_expressions(offset) };
        let before = string.text().slice(..offset);
        // A word such as `LAST` is only known for what it is once a name follows.
        let mut tokens = self.tokens_of(&format!("{before}{}", if before.ends_with(' ') { "a" } else { "" }));
        tokens.pop_if(|token| token.span.start() == offset);
        tokens
            .last_mut()
            .into_iter()
            .for_each(|last| last.span = Span::new(last.span.start(), last.span.end().min(offset)));
        let last = tokens.last().filter(|token| token.span.end() == offset).map(|token| token.kind);
        if last == Some(TokenKind::Comment) {
            return Vec::new();
        }
        let start = begun_word(before, &mut tokens);
        // A string that the cursor is in gets replaced whole, closing quote and all; unless that quote opens a later one.
        let is_around =
            |token: &Token| token.kind == TokenKind::String && token.span.start() == start && start < offset;
        let all = self.tokens_of(string.text());
        let are_paired = all.last().is_none_or(|token| token.kind != TokenKind::UnclosedString);
        let end =
            all.into_iter().find(is_around).filter(|_| are_paired).map_or(offset, |token| token.span.end());

        let cursor = Cursor::after(before, &tokens, self.document.language());
        let others = |field: &&FieldUse| {
            let spans = field
                .path
                .iter()
                .map(|step| step.span)
                .chain(field.literals.iter().map(|literal| literal.span));
            let typed = string.place(Span::new(before.trim_end().len(), offset));
            !spans.into_iter().any(|span| span.touches(typed.start()) || span.touches(typed.end()))
        };
        let checked = self.document.analyse();
        let uses: Vec<&FieldUse> = checked.uses.iter().map(|(_, field)| field).filter(others).collect();
        let after = tokens.last().map_or("", |token| token.span.text(before));
        let is_prefix = |word: &Word| word.role == Role::FieldPrefix && word.text == after;
        let candidates = match cursor.quoted_base() {
            Some(base) => self.quoted_paths(base, before.slice(start..), &uses),
            None if last == Some(TokenKind::UnclosedString) => self.values(&cursor, &uses),
            None if self.document.language().words().iter().any(is_prefix) => self.fields(&[], &uses),
            None => self.candidates(&cursor, &uses),
        };

        let mut seen = HashSet::new();
        let distinct = candidates.into_iter().filter(|candidate| seen.insert(candidate.text.clone()));
        let complete = |Candidate { text, kind, detail, summary }| {
            let edit = Edit::new(string.place(Span::new(start, end)), string.encode(&text));
            // A string may have been begun with another quote, or stand for a bare name.
            let begun = Span::new(edit.span.start(), string.place(Span::at(start + 1)).end())
                .text(self.document.text);
            let filter = if last == Some(TokenKind::UnclosedString) {
                [begun, text.trim_matches(['\'', '"'])].concat()
            } else {
                edit.text.clone()
            };
            Completion { label: printable(&text).into_owned(), filter, kind, detail, summary, edit }
        };
        distinct.map(complete).collect()
    }

    fn candidates(&self, cursor: &Cursor<'_>, uses: &[&FieldUse]) -> Vec<Candidate> {
        let language = self.document.language();
        let words = |fits: &dyn Fn(Role) -> bool| -> Vec<Candidate> {
            let kind = |role: Role| {
                if role == Role::Variable { CompletionKind::Variable } else { CompletionKind::Keyword }
            };
            let fitting = language.words().iter().filter(|word| fits(word.role));
            fitting
                .map(|word| Candidate {
                    summary: Some(word.summary.to_owned()),
                    ..Candidate::new(word.text, kind(word.role))
                })
                .collect()
        };
        match (cursor.last, &cursor.trail) {
            (Some(TokenKind::Dot), Some(trail)) => {
                let members = words(
                    &|role| matches!(role, Role::Member(parent) if parent == "*" || trail.names == [parent]),
                );
                self.fields(&cursor.steps(trail), uses).into_iter().chain(members).collect()
            }
            (Some(last), _) if last.ends_operand() => words(&|role| role == Role::Operator),
            _ => {
                let variables = cursor
                    .variables()
                    .rev()
                    .map(|variable| Candidate::new(variable.name, CompletionKind::Variable));
                let functions = self.functions().map(|function| Candidate {
                    detail: Some(function.usage()),
                    summary: Some(function.summary.clone()),
                    ..Candidate::new(&function.name, CompletionKind::Function)
                });
                let mut keywords =
                    words(&|role| matches!(role, Role::Keyword | Role::FieldPrefix | Role::Variable));
                if matches!(cursor.last, Some(TokenKind::Test { .. })) {
                    // A negation stands before a comparison, and not inside it.
                    keywords.retain(|word| {
                        self.tokens_of(&word.text).first().is_none_or(|token| token.kind != TokenKind::Prefix)
                    });
                }
                self.values(cursor, uses)
                    .into_iter()
                    .chain(variables)
                    .chain(self.fields(&[], uses))
                    .chain(keywords)
                    .chain(functions)
                    .collect()
            }
        }
    }

    /// The keys at a path: the schema's if there is one, and otherwise those that the rules use.
    pub(super) fn names<'u>(&'u self, path: &[PathStep], uses: &[&'u FieldUse]) -> BTreeSet<&'u str> {
        match &self.document.settings.schema {
            Some(schema) => schema
                .0
                .all_at(path, self.document.language().idiom())
                .iter()
                .flat_map(Shape::names)
                .collect(),
            None => {
                let next_steps = uses
                    .iter()
                    .filter(|field| leads_through(field, path))
                    .filter_map(|field| field.path.get(path.len()));
                next_steps.filter_map(|step| step.value.as_key()).collect()
            }
        }
    }

    /// Those of them that can be written bare.
    fn fields(&self, path: &[PathStep], uses: &[&FieldUse]) -> Vec<Candidate> {
        let names = self.names(path, uses).into_iter().filter(|name| identifier(name) == Some(name));
        names.map(|name| Candidate::new(name, CompletionKind::Field)).collect()
    }

    /// The dotted paths from `base` that go one key further than what has been typed, in quotes.
    fn quoted_paths(&self, mut base: Vec<PathStep>, typed: &str, uses: &[&FieldUse]) -> Vec<Candidate> {
        let typed = typed.trim_start_matches(['\'', '"']);
        let done = typed.slice(..typed.rfind('.').map_or(0, |dot| dot + 1));
        base.extend(done.split_terminator('.').map(PathStep::key));
        let paths = self
            .names(&base, uses)
            .into_iter()
            .filter_map(|name| (self.document.language().idiom().literal)(&format!("{done}{name}")));
        paths.map(|path| Candidate::new(&path, CompletionKind::Field)).collect()
    }

    /// The values that the field before the comparison can have.
    fn values(&self, cursor: &Cursor<'_>, uses: &[&FieldUse]) -> Vec<Candidate> {
        let Some(path) = cursor.subject.as_ref().map(|subject| cursor.steps(subject)) else {
            return Vec::new();
        };
        let items = [path.as_slice(), &[PathStep::Item]].concat();
        let values: Vec<&Value> = match &self.document.settings.schema {
            Some(schema) => [&path, &items]
                .into_iter()
                .find_map(|path| schema.0.at(path, self.document.language().idiom())?.values())
                .unwrap_or_default(),
            None => {
                let alike = uses
                    .iter()
                    .filter(|field| field.path.len() >= path.len() && leads_through(field, &items));
                alike
                    .filter(|field| field.path.len() <= items.len())
                    .flat_map(|field| &field.literals)
                    .map(|literal| &literal.value)
                    .collect()
            }
        };
        let spelled = |value: &Value| match value {
            Value::String(text) => (self.document.language().idiom().literal)(text),
            Value::Number(number) => Some(number.to_string()),
            _ => None,
        };
        values
            .into_iter()
            .filter_map(spelled)
            .map(|text| Candidate::new(&text, CompletionKind::Value))
            .collect()
    }
}

/// Whether a use and a path agree for as far as both go.
fn leads_through(field: &FieldUse, path: &[PathStep]) -> bool {
    field.path.iter().zip(path).all(|(step, wanted)| step.value == *wanted)
}

/// Takes the word that is being typed off the end of the tokens, and gives its start.
fn begun_word(before: &str, tokens: &mut Vec<Token>) -> usize {
    let is_word = |token: &Token| {
        token.kind == TokenKind::UnclosedString || identifier(token.span.text(before)).is_some()
    };
    let start = tokens
        .pop_if(|token| token.span.end() == before.len() && is_word(token))
        .map_or(before.len(), |token| token.span.start());
    // Where a dot is no part of a path, it begins a word such as `.AND.`.
    let is_loose_dot = |token: &mut Token| {
        token.kind == TokenKind::Unknown
            && token.span == Span::new(start.saturating_sub(1), start)
            && token.span.text(before) == "."
    };
    tokens.pop_if(is_loose_dot).map_or(start, |dot| dot.span.start())
}

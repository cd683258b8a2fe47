//! The keys of a rule, and the values that are no expressions.

use tercet_core::{Edit, Record, Span, text::printable};
use tercet_rulefile::{
    document::{Data, Escaping, Text},
    tooling::{Holds, RuleKey},
    uses::{FieldUse, PathStep},
};
use tercet_syntax::text::Slice;

use super::{Assistant, Completion, CompletionKind, Hover};
use crate::document::Body;

/// The rule at the cursor.
struct Spot<'d> {
    rule: &'d Data<'d>,
    keys: Vec<RuleKey>,
}

impl<'d> Spot<'d> {
    fn holds(&self, key: &str) -> &Holds {
        self.keys.iter().find(|known| known.name == key).map_or(&Holds::Anything, |known| &known.holds)
    }

    /// The string that the cursor is in, with its key.
    fn string_at(&self, offset: usize) -> Option<(&'d str, &'d Text<'d>)> {
        self.rule.members().iter().find_map(|member| {
            let mut strings =
                [&member.value].into_iter().chain(member.value.elements()).filter_map(Data::string);
            Some((member.key.text(), strings.find(|text| text.span().touches(offset))?))
        })
    }
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '-')
}

fn completion(
    label: &str,
    kind: CompletionKind,
    summary: Option<&str>,
    edit: Edit,
    filter: String,
) -> Completion {
    Completion {
        label: printable(label).into_owned(),
        filter,
        kind,
        detail: None,
        summary: summary.map(str::to_owned),
        edit,
    }
}

impl<'d> Assistant<'d> {
    /// The innermost object around the cursor, if it is a rule or stands among rules.
    fn spot(&self, offset: usize) -> Option<Spot<'d>> {
        let Body::Rules(file) = &self.document.body else { return None };
        let is_rule = |data: &Data<'_>| self.analysis.rules.iter().any(|rule| rule.span == data.span);
        let (mut around, mut found) = (Some((&file.root, &[][..])), None);
        while let Some((data, siblings)) = around {
            if data.is_object() {
                found = Some(data).filter(|data| is_rule(data) || siblings.iter().take(8).any(is_rule));
            }
            let mut parts = data.members().iter().map(|member| &member.value).chain(data.elements());
            around = parts.rfind(|part| part.span.touches(offset)).map(|part| (part, data.elements()));
        }
        found.map(|rule| Spot { rule, keys: self.document.language().keys(rule, &file.root) })
    }

    /// What can be typed in a rule, outside its expressions.
    pub(super) fn around_expressions(&self, offset: usize) -> Vec<Completion> {
        let Some((spot, (before, after))) =
            self.spot(offset).zip(self.document.text.split_at_checked(offset))
        else {
            return Vec::new();
        };
        let start = before.trim_end_matches(is_in_word).len();
        let word = Span::new(start, offset + after.find(|c| !is_in_word(c)).unwrap_or(after.len()));
        if let Some((key, string)) = spot.string_at(offset) {
            let is_open = string.escaping() == Escaping::Json
                && !self.document.text.slice(string.span().end()..).starts_with('"');
            let plain = |(text, kind, summary): (String, _, _)| {
                completion(
                    &text,
                    kind,
                    summary,
                    Edit::new(word, string.encode(&text) + if is_open { "\"" } else { "" }),
                    string.encode(&text),
                )
            };
            // A later step of a path is not a field of the record.
            return if before.slice(..start).ends_with('.') {
                Vec::new()
            } else {
                self.choices(spot.holds(key), offset).into_iter().map(plain).collect()
            };
        }
        if spot.rule.members().iter().any(|member| member.key.escaping() != Escaping::Json) {
            return Vec::new();
        }
        let ahead = before.slice(..start);
        match ahead
            .trim_end()
            .strip_suffix(':')
            .and_then(|key| key.trim_end().strip_suffix('"')?.rsplit('"').next())
        {
            Some(key) => {
                let quoted = |(text, kind, summary): (String, _, _)| {
                    completion(
                        &text,
                        kind,
                        summary,
                        Edit::new(word, serde_json::Value::from(text.as_str()).to_string()),
                        text.clone(),
                    )
                };
                self.choices(spot.holds(key), offset).into_iter().map(quoted).collect()
            }
            None => self.missing_keys(&spot, ahead, word),
        }
    }

    /// `ahead` is the text before the `word` at the cursor.
    fn missing_keys(&self, spot: &Spot<'_>, ahead: &str, word: Span) -> Vec<Completion> {
        let opened = ahead.strip_suffix('"');
        let is_in_value =
            spot.rule.members().iter().any(|member| member.value.span.range().contains(&word.start()));
        if is_in_value || !opened.unwrap_or(ahead).trim_end().ends_with(['{', ',']) {
            return Vec::new();
        }
        let is_closed = opened.is_some() && self.document.text.slice(word.end()..).starts_with('"');
        let missing = spot
            .keys
            .iter()
            .filter(|key| !spot.rule.has(key.name) || key.name == word.text(self.document.text));
        let key = |RuleKey { name, .. }: &RuleKey| {
            let text = format!(
                "{}{name}{}",
                if opened.is_some() { "" } else { "\"" },
                if is_closed { "" } else { "\": " }
            );
            completion(name, CompletionKind::Field, None, Edit::new(word, text), (*name).to_owned())
        };
        missing.map(key).collect()
    }

    fn choices(&self, holds: &Holds, offset: usize) -> Vec<(String, CompletionKind, Option<&'static str>)> {
        match holds {
            Holds::Anything => Vec::new(),
            Holds::OneOf(values) => values
                .iter()
                .map(|&(text, summary)| (text.to_owned(), CompletionKind::Value, Some(summary)))
                .collect(),
            Holds::Fields => {
                let checked = self.document.analyse();
                let uses: Vec<&FieldUse> = checked
                    .uses
                    .iter()
                    .map(|(_, field)| field)
                    .filter(|field| !field.span().touches(offset))
                    .collect();
                self.names(&[], &uses)
                    .into_iter()
                    .map(|name| (name.to_owned(), CompletionKind::Field, None))
                    .collect()
            }
        }
    }

    /// What an action, or another value of a rule's key, means.
    pub(super) fn hover_around_expressions(&self, offset: usize) -> Option<Hover> {
        let spot = self.spot(offset)?;
        let (key, string) = spot.string_at(offset)?;
        let written = string.text().trim();
        match spot.holds(key) {
            Holds::Anything => None,
            Holds::Fields => {
                self.about_field(&written.split('.').map(PathStep::key).collect::<Vec<_>>(), string.span())
            }
            Holds::OneOf(values) => {
                let (name, summary) = values.iter().find(|(name, _)| name.eq_ignore_ascii_case(written))?;
                Some(Hover::new(string.span(), (*name).to_owned(), summary))
            }
        }
    }
}

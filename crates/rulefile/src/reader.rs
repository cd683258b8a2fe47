//! What reading a rule file involves in any dialect: ids, keys, and a verdict on each rule.

use std::{collections::HashMap, sync::Arc};

use tercet_core::{Diagnostic, Diagnostics, Namespace, Span};
use tercet_syntax::text::{nearest, nearest_within, one_of, quoted};

use crate::{
    codes::RuleCode,
    document::{Data, DataFile, Member, Text},
    tooling::{Analysis, FileAnalysis, RuleSite},
};

/// A rule file in the middle of being read.
pub struct FileReader<'j> {
    namespace: Namespace,
    file: &'j DataFile<'j>,
    analysis: FileAnalysis<'j>,
    ids: HashMap<String, Span>,
}

impl<'j> FileReader<'j> {
    pub fn new(namespace: Namespace, file: &'j DataFile<'j>, profile: &'static str) -> Self {
        let analysis = FileAnalysis {
            profile: Some(profile),
            diagnostics: file.error.iter().cloned().collect(),
            ..FileAnalysis::default()
        };
        Self { namespace, file, analysis, ids: HashMap::new() }
    }

    /// Reports a problem with the file as a whole, or one that already names its rule.
    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.analysis.diagnostics.push(diagnostic);
    }

    /// Reports that the file has no rules, naming a top-level key that misspells one of `expected`.
    pub fn no_rules(&mut self, object: &Data<'_>, expected: &[&'static str], shape: &str) {
        if self.file.error.is_some() {
            return;
        }
        let error = match misspelt_keys(object, expected).next() {
            Some((member, meant)) => {
                let message = format!(
                    "the file has no rules: {} is probably meant to be `{meant}`",
                    quoted(member.key.text())
                );
                let error = self
                    .namespace
                    .error(RuleCode::NoRules, message)
                    .with_label(member.key.span(), "unknown key");
                error.with_replacement(member.key.span(), meant, false)
            }
            None => self
                .namespace
                .error(RuleCode::NoRules, "the file has no rules")
                .with_label(object.head(), "none in here")
                .with_help(shape),
        };
        self.report(error);
    }

    /// Starts on the next rule, whose id is at `id_key`.
    pub fn rule(&mut self, object: &'j Data<'j>, id_key: &str) -> RuleReader<'_, 'j> {
        let written = object.get(id_key);
        let named = written.and_then(|id| Some((id.scalar()?, id.span)));
        let id = named.map_or_else(|| (self.analysis.rules.len() + 1).to_string(), |(id, _)| id.to_owned());
        let first = named.and_then(|(_, span)| {
            Some(*self.ids.entry(id.clone()).or_insert(span)).filter(|&first| first != span)
        });
        let id_span = named.map_or(object.head(), |(_, span)| span);
        let site = RuleSite { id, span: object.span, id_span, expressions: Vec::new() };
        let mut rule = RuleReader { reader: self, object, site, valid: true };
        if !object.is_object() {
            rule.invalid(object.head(), "a rule must be a JSON object");
        } else if let (Some(id), None) = (written, named) {
            rule.invalid(id.head(), format!("`{id_key}` must be a string or a number"));
        } else if let Some(first) = first {
            let warning =
                rule.reader.namespace.warning(RuleCode::DuplicateId, "another rule has the same id");
            let warning = warning.with_label(id_span, "used again here").with_label(first, "first used here");
            rule.report(warning.with_help("reports cite rules by id, so each needs its own"));
        }
        rule
    }

    pub fn finish(mut self) -> FileAnalysis<'j> {
        self.analysis.diagnostics.sort_by_key(|diagnostic| diagnostic.span().start());
        self.analysis
    }
}

/// One rule in the middle of being read.
pub struct RuleReader<'r, 'j> {
    reader: &'r mut FileReader<'j>,
    pub object: &'j Data<'j>,
    site: RuleSite<'j>,
    valid: bool,
}

impl<'j> RuleReader<'_, 'j> {
    pub fn id(&self) -> &str {
        &self.site.id
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.valid &= !diagnostic.is_error();
        self.reader.report(diagnostic.with_rule(&self.site.id));
    }

    /// Reports that the rule has the wrong shape. In broken JSON that is a symptom, and goes unsaid.
    pub fn invalid(&mut self, span: Span, message: impl AsRef<str>) {
        self.shape_error(
            self.reader.namespace.error(RuleCode::InvalidRule, message).with_label(span, "here"),
        );
    }

    fn shape_error(&mut self, error: Diagnostic) {
        if self.reader.file.error.is_none() {
            self.report(error);
        }
        self.valid = false;
    }

    /// Reports each key that misspells a `known` one: an error for a `vital` key, else a warning.
    pub fn check_keys(&mut self, known: &[&'static str], vital: &[&str]) {
        for (member, meant) in misspelt_keys(self.object, known) {
            let message =
                format!("unknown key {}, which is probably meant to be `{meant}`", quoted(member.key.text()));
            let problem = match vital.contains(&meant) {
                true => self.reader.namespace.error(RuleCode::InvalidRule, message),
                false => self.reader.namespace.warning(RuleCode::MisspeltKey, message),
            };
            let certain = meant.eq_ignore_ascii_case(member.key.text());
            self.report(problem.with_label(member.key.span(), "this key is ignored").with_replacement(
                member.key.span(),
                meant,
                certain,
            ));
        }
    }

    /// The string at `key` of `object`, if there is one. Another type makes the rule invalid.
    pub fn string_in(&mut self, object: &'j Data<'j>, key: &str) -> Option<&'j Text<'j>> {
        let value = object.get(key)?;
        if value.string().is_none() {
            self.invalid(value.head(), format!("`{key}` must be a string"));
        }
        value.string()
    }

    /// The text at `key`, unless it is missing or blank.
    pub fn text(&mut self, key: &str) -> Option<&'j str> {
        self.string_in(self.object, key).map(Text::text).filter(|text| !text.trim().is_empty())
    }

    /// The string or number at `key` as text, unless it is missing or blank.
    pub fn scalar(&mut self, key: &str) -> Option<&'j str> {
        let value = self.object.get(key)?;
        if value.scalar().is_none() {
            self.invalid(value.head(), format!("`{key}` must be a string or a number"));
        }
        value.scalar().map(str::trim).filter(|text| !text.is_empty())
    }

    /// The string at `key`, without which the rule is invalid.
    pub fn required(&mut self, key: &'static str) -> Option<&'j Text<'j>> {
        let explained = !self.object.is_object() || misspelt_keys(self.object, &[key]).next().is_some();
        if self.object.get(key).is_none() && !explained {
            self.invalid(self.object.head(), format!("the rule has no `{key}`"));
        }
        self.string_in(self.object, key)
    }

    /// The one of `choices` that `written` names, in any letter case.
    pub fn choice<T: Copy>(
        &mut self,
        what: &str,
        written: &Text<'_>,
        choices: &[(&'static str, T)],
    ) -> Option<T> {
        let name = written.text().trim();
        let found = choices.iter().find(|(choice, _)| choice.eq_ignore_ascii_case(name));
        if found.is_none() {
            let names = choices.iter().map(|&(choice, _)| choice);
            let error = self
                .reader
                .namespace
                .error(RuleCode::InvalidRule, format!("unknown {what} {}", quoted(name)));
            let error = error.with_label(written.span(), "here");
            self.shape_error(match nearest(name, names.clone()) {
                Some(meant) => error.with_replacement(written.span(), meant, false),
                None => error.with_help(format!("write {}", one_of(names.map(quoted)))),
            });
        }
        found.map(|&(_, value)| value)
    }

    /// Takes in the analysis of one of the rule's expressions, and gives what was compiled.
    pub fn expression<P>(&mut self, string: &'j Text<'j>, analysis: Analysis<P>) -> Option<P> {
        self.site.expressions.push(string);
        for diagnostic in analysis.diagnostics {
            self.report(string.locate(diagnostic));
        }
        for field in analysis.uses {
            self.field_use(field.relocated(|span| string.place(span)));
        }
        analysis.compiled
    }

    pub fn field_use(&mut self, field: crate::tooling::FieldUse) {
        self.reader.analysis.uses.push((self.reader.analysis.rules.len(), field));
    }

    /// Ends the rule, and gives its id if it is valid.
    pub fn finish(self) -> Option<String> {
        let id = self.valid.then(|| self.site.id.clone());
        self.reader.analysis.rules.push(self.site);
        id
    }
}

/// The keys of `object` that misspell a `known` key which it lacks.
pub fn misspelt_keys<'o, 'j>(
    object: &'o Data<'j>,
    known: &[&'static str],
) -> impl Iterator<Item = (&'o Member<'j>, &'static str)> {
    let lacking: Vec<&str> = known.iter().copied().filter(|name| !object.has(name)).collect();
    object.members().iter().filter(|member| !known.contains(&member.key.text())).filter_map(move |member| {
        let key = member.key.text();
        let initial = |word: &str| word.trim_start().bytes().next().map(|first| first.to_ascii_lowercase());
        let alike = lacking.iter().copied().filter(|name| initial(name) == initial(key));
        Some((member, nearest_within(usize::from(key.len() > 3) + key.len() / 9, key, alike)?))
    })
}

impl FileAnalysis<'_> {
    /// The errors of the rules that must be skipped; or every error, if that is refused or not enough.
    pub fn into_skipped(self, text: &str, skip_invalid: bool) -> Result<Vec<Diagnostic>, Diagnostics> {
        let mut source: Option<Arc<str>> = None;
        let errors = self.diagnostics.into_iter().filter(Diagnostic::is_error);
        let errors: Vec<Diagnostic> = errors
            .map(|error| error.with_source(source.get_or_insert_with(|| text.into()).clone()))
            .collect();
        if errors.iter().all(|error| skip_invalid && error.rule().is_some()) {
            Ok(errors)
        } else {
            Err(Diagnostics::from(errors))
        }
    }
}

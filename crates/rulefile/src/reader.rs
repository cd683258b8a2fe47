//! What reading a rule file involves in any dialect: ids, keys, and a verdict on each rule.

use std::collections::{BTreeMap, HashMap};

use tercet_core::{Diagnostic, Namespace, Span};
use tercet_syntax::text::{nearest, nearest_within, one_of, quoted};

use crate::{
    analysis::{FileAnalysis, RuleSite},
    codes::RuleCode,
    document::{Data, DataFile, Member, Text},
};

/// A rule file in the middle of being read.
pub struct FileReader<'j> {
    namespace: Namespace,
    file: &'j DataFile<'j>,
    analysis: FileAnalysis<'j>,
    ids: HashMap<String, Span>,
    /// The faults of the file that no rule has taken yet, by where they start.
    faults: BTreeMap<(usize, usize), Diagnostic>,
}

impl<'j> FileReader<'j> {
    pub fn new(namespace: Namespace, file: &'j DataFile<'j>, profile: &'static str) -> Self {
        let analysis = FileAnalysis {
            profile: Some(profile),
            diagnostics: file.error.iter().cloned().collect(),
            ..FileAnalysis::default()
        };
        let faults = file
            .faults
            .iter()
            .enumerate()
            .map(|(index, fault)| ((fault.span().start(), index), fault.clone()));
        Self { namespace, file, analysis, ids: HashMap::new(), faults: faults.collect() }
    }

    /// Lets the rules from here on have ids that earlier ones have.
    pub fn forget_ids(&mut self) {
        self.ids.clear();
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
        let first = named.map(|(_, span)| *self.ids.entry(id.clone()).or_insert(span));
        let id_span = named.map_or(object.head(), |(_, span)| span);
        let site =
            RuleSite { id, span: object.span, id_span, is_named: named.is_some(), expressions: Vec::new() };
        let inside = (object.span.start(), 0)..(object.span.end(), 0);
        let faults: Vec<Diagnostic> =
            self.faults.extract_if(inside, |_, _| true).map(|(_, fault)| fault).collect();
        let mut rule = RuleReader { reader: self, object, site, valid: true };
        faults.into_iter().for_each(|fault| rule.report(fault));
        if !object.is_object() {
            rule.invalid(object.head(), "a rule must be a JSON object");
        } else if let (Some(id), None) = (written, named) {
            rule.invalid(id.head(), format!("`{id_key}` must be a string or a number"));
        } else if let Some(first) = first.filter(|&first| first != id_span) {
            let warning =
                rule.reader.namespace.warning(RuleCode::DuplicateId, "another rule has the same id");
            let warning = warning.with_label(id_span, "used again here").with_label(first, "first used here");
            rule.report(warning.with_help("reports cite rules by id, so each needs its own"));
        }
        rule
    }

    pub fn finish(mut self) -> FileAnalysis<'j> {
        self.analysis.diagnostics.extend(self.faults.into_values());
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
            let problem = if vital.contains(&meant) {
                self.reader.namespace.error(RuleCode::InvalidRule, message)
            } else {
                self.reader.namespace.warning(RuleCode::MisspeltKey, message)
            };
            let certain = meant.eq_ignore_ascii_case(member.key.text());
            let whole = Span::new(0, member.key.text().len());
            self.report(member.key.locate(
                problem.with_label(whole, "this key is ignored").with_replacement(whole, meant, certain),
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

    /// The boolean at `key`, if there is one. Another type makes the rule invalid.
    pub fn flag(&mut self, key: &str) -> Option<bool> {
        let value = self.object.get(key)?;
        let flag = value.word().and_then(|word| word.parse().ok());
        if flag.is_none() {
            self.invalid(value.head(), format!("`{key}` must be `true` or `false`"));
        }
        flag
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

    /// Notes that one of the rule's expressions stands here.
    pub fn expression(&mut self, text: &'j Text<'j>) {
        self.site.expressions.push(text);
    }

    pub fn finish(self) -> RuleHead {
        let head = RuleHead {
            index: self.reader.analysis.rules.len(),
            id: self.site.id.clone(),
            is_valid: self.valid,
        };
        self.reader.analysis.rules.push(self.site);
        head
    }
}

/// What any rule has once its keys are read.
#[derive(Clone, Debug)]
pub struct RuleHead {
    /// Its place in the file, from 0.
    pub index: usize,
    pub id: String,
    /// Whether its keys are right. Its expressions have not been parsed yet.
    pub is_valid: bool,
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

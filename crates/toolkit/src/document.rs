//! A file of rules: its dialect, its expressions, and what is wrong with them.

use std::sync::Arc;

use tercet_core::{Diagnostic, Limits, Span};
use tercet_formats::refusal::not_json;
use tercet_rulefile::{
    codes::RuleCode,
    document::{DataFile, FILE, Text},
    tooling::{Confidence, FileAnalysis, Language, RuleSite},
};

use crate::{Dialect, Schema, Settings};

/// A rule file of any dialect, or a file that holds one bare expression.
#[derive(Debug)]
pub struct Document<'t> {
    pub(crate) text: &'t str,
    pub(crate) dialect: Dialect,
    pub(crate) profile: Option<&'static str>,
    pub(crate) schema: Option<Arc<Schema>>,
    pub(crate) body: Body<'t>,
    confidence: Confidence,
}

#[derive(Debug)]
pub(crate) enum Body<'t> {
    Bare(Text<'t>),
    Rules(DataFile<'t>),
}

impl<'t> Document<'t> {
    /// Tells the dialect from the settings, the content, or a `name` that ends in `.ces`, `.rets` or `.constraint`.
    ///
    /// It fails if none does. Broken JSON and broken rules are for [`check`](Self::check) to report.
    pub fn new(text: &'t str, name: &str, settings: &Settings) -> Result<Self, Diagnostic> {
        let content = text.trim_start_matches('\u{feff}');
        let name = name.to_ascii_lowercase();
        let opens_object = content.trim_start_matches(['[', ' ', '\t', '\r', '\n']).starts_with('{');
        let bare = Dialect::of_bare_file(&name)
            .or(settings.dialect.filter(|_| !name.ends_with(".json") && !opens_object));
        let (body, (confidence, dialect)) = match bare {
            Some(dialect) => (
                Body::Bare(Text::bare(content, text.len() - content.len())),
                (Confidence::Sure, settings.dialect.unwrap_or(dialect)),
            ),
            None => {
                let file = DataFile::from_json(text, &Limits::default());
                let detected = detect(&file, &name, settings.dialect)?;
                (Body::Rules(file), detected)
            }
        };
        let profile = dialect.profile(settings.profile.as_deref())?;
        Ok(Self { text, dialect, profile, schema: settings.schema.clone(), body, confidence })
    }

    /// The language that it is read in.
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// Every error and warning, in file order. Spans are byte offsets in the text, across any JSON escapes.
    pub fn check(&self) -> Vec<Diagnostic> {
        self.check_counting().0
    }

    /// The same, with the number of rules.
    #[doc(hidden)]
    pub fn check_counting(&self) -> (Vec<Diagnostic>, usize) {
        let FileAnalysis { mut diagnostics, rules, uses, .. } = self.analyse();
        for (index, field) in &uses {
            let warnings = self.schema.iter().flat_map(|schema| schema.0.check(field, self.language()));
            let site = rules.get(*index).filter(|_| matches!(self.body, Body::Rules(_)));
            diagnostics.extend(warnings.map(|warning| match site {
                Some(site) => {
                    warning.relocated(|span| span, tercet_rulefile::document::escape).with_rule(&site.id)
                }
                None => warning,
            }));
        }
        diagnostics.sort_by_key(|diagnostic| diagnostic.span().start());
        (diagnostics, rules.len())
    }

    /// Whether it is plainly meant as rules, and not just any JSON that a search came across.
    #[doc(hidden)]
    pub fn holds_rules(&self) -> bool {
        self.confidence >= Confidence::Likely
    }

    /// Why the file cannot be read whole, if it cannot.
    #[doc(hidden)]
    pub fn json_error(&self) -> Option<&Diagnostic> {
        match &self.body {
            Body::Rules(file) => file.error.as_ref(),
            Body::Bare(_) => None,
        }
    }

    pub(crate) fn language(&self) -> &'static dyn Language {
        self.dialect.language()
    }

    /// A bare expression counts as one rule without an id.
    pub(crate) fn analyse(&self) -> FileAnalysis<'_> {
        match &self.body {
            Body::Rules(file) => self.language().check_file(file, self.profile),
            Body::Bare(string) => {
                let analysis = self.language().analyse(string.text(), self.profile);
                FileAnalysis {
                    profile: self.profile,
                    rules: vec![RuleSite {
                        id: String::new(),
                        span: string.span(),
                        id_span: Span::EMPTY,
                        expressions: vec![string],
                    }],
                    diagnostics: analysis
                        .diagnostics
                        .into_iter()
                        .map(|diagnostic| string.locate(diagnostic))
                        .collect(),
                    uses: analysis
                        .uses
                        .into_iter()
                        .map(|field| (0, field.relocated(|span| string.place(span))))
                        .collect(),
                }
            }
        }
    }
}

fn detect(
    file: &DataFile<'_>,
    name: &str,
    chosen: Option<Dialect>,
) -> Result<(Confidence, Dialect), Diagnostic> {
    let candidates =
        Dialect::ALL.into_iter().filter(|dialect| chosen.is_none_or(|chosen| chosen == *dialect));
    let best = candidates.map(|dialect| (dialect.language().recognises(&file.root), dialect)).max();
    match (best, &file.error) {
        (Some(sure @ (Confidence::Sure, _)), _) => Ok(sure),
        _ if chosen.is_none() && name.ends_with(".constraints.json") => Ok((Confidence::Likely, Dialect::Constraints)),
        (Some((confidence, dialect)), _) if chosen.is_some() || confidence > Confidence::None => Ok((confidence, dialect)),
        (_, Some(error)) => Err(not_json(file.text).unwrap_or_else(|| error.clone())),
        _ => Err(FILE.error(RuleCode::NoRules, "the file has no rules in any dialect").with_help(
            "a rule file has a top-level `constraints` array, objects with `rule_id` and `condition`, or rules with `Field` and `Action` or `FieldName` and `RuleAction`",
        )),
    }
}

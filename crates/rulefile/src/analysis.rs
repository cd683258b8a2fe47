//! What is known of a rule file.

use std::collections::HashSet;
use tercet_core::{Diagnostic, Diagnostics, Span};

use crate::{
    check::{Analysis, with_source},
    document::{DataFile, Text},
    idiom::Idiom,
    lint,
    uses::FieldUse,
};

/// Its spans are in the file.
#[derive(Debug, Default)]
pub struct FileAnalysis<'j> {
    pub profile: Option<&'static str>,
    pub rules: Vec<RuleSite<'j>>,
    /// The ids of those that are not checked, each with the reason in words.
    pub idle: Vec<(String, String)>,
    pub diagnostics: Vec<Diagnostic>,
    /// Each with the index of its rule, in that order.
    pub uses: Vec<(usize, FieldUse)>,
}

/// Where a rule stands in its file.
#[derive(Debug)]
pub struct RuleSite<'j> {
    pub id: String,
    pub span: Span,
    pub id_span: Span,
    /// Whether its id is written, and not its position.
    pub is_named: bool,
    pub expressions: Vec<&'j Text<'j>>,
}

impl<'f> FileAnalysis<'f> {
    /// Every expression in the file, with the index of its rule.
    pub fn expressions(&self) -> impl Iterator<Item = (usize, &'f Text<'f>)> {
        self.rules
            .iter()
            .enumerate()
            .flat_map(|(index, rule)| rule.expressions.iter().map(move |&text| (index, text)))
    }

    /// Reports a problem of the rule at an index, whose spans are in the file.
    pub fn report(&mut self, rule: usize, diagnostic: Diagnostic) {
        self.diagnostics.push(match self.rules.get(rule) {
            // A bare expression is no rule with an id.
            Some(site) if site.id_span != Span::EMPTY => diagnostic.with_rule(&site.id),
            _ => diagnostic,
        });
    }

    /// Drops what has been reported of the rule at an index.
    pub fn forget(&mut self, rule: usize) {
        let Some(site) = self.rules.get(rule) else { return };
        self.diagnostics.retain(|diagnostic| {
            diagnostic.rule().is_none() || !site.span.touches(diagnostic.span().start())
        });
    }

    /// Reports problems whose spans are in one of the rule's expressions.
    pub fn report_in(&mut self, rule: usize, text: &Text<'_>, diagnostics: Vec<Diagnostic>) {
        for diagnostic in diagnostics {
            self.report(rule, text.locate(diagnostic));
        }
    }

    /// Takes in what is known of one of the rule's expressions.
    pub fn add(&mut self, rule: usize, text: &Text<'_>, analysis: Analysis) {
        self.report_in(rule, text, analysis.diagnostics);
        self.uses
            .extend(analysis.uses.into_iter().map(|field| (rule, field.relocated(|span| text.place(span)))));
    }

    /// With what is found by taking all rules together.
    pub fn concluded(mut self, file: &DataFile<'_>, idiom: &Idiom) -> Self {
        for warning in lint::duplicate_keys(idiom.namespace, &file.root) {
            let start = warning.span().start();
            let rule = self.rules.partition_point(|rule| rule.span.start() <= start).checked_sub(1);
            let is_inside = |&rule: &usize| self.rules.get(rule).is_some_and(|rule| rule.span.touches(start));
            self.report(rule.filter(is_inside).unwrap_or(usize::MAX), warning);
        }
        for (rule, warning) in lint::fields(&self.uses, idiom) {
            self.report(rule, warning);
        }
        self
    }

    /// The uses in the rule at an index.
    pub fn uses_of(&self, rule: usize) -> impl Iterator<Item = &FieldUse> {
        let first = self.uses.partition_point(|&(index, _)| index < rule);
        self.uses.iter().skip(first).take_while(move |&&(index, _)| index == rule).map(|(_, field)| field)
    }

    /// The diagnostics in file order, with the text of the file.
    pub fn into_diagnostics(mut self, text: &str) -> Vec<Diagnostic> {
        // An expression that serves several rules of one id would have each of its problems several times.
        let mut seen = HashSet::new();
        self.diagnostics.retain(|found| seen.insert((found.span(), found.to_string())));
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.span().start());
        with_source(self.diagnostics, text)
    }

    /// The errors of the rules that must be skipped; or every error, if that is refused or not enough.
    pub fn into_skipped(mut self, text: &str, skip_invalid: bool) -> Result<Vec<Diagnostic>, Diagnostics> {
        self.diagnostics.retain(Diagnostic::is_error);
        let errors = self.into_diagnostics(text);
        if errors.iter().all(|error| skip_invalid && error.rule().is_some()) {
            Ok(errors)
        } else {
            Err(errors.into())
        }
    }
}

//! A file of rules: its dialect, its expressions, and what is wrong with them.

use tercet_core::{Diagnostic, Limits, Span};
use tercet_formats::{
    table::{self, may_be_table},
    xml::{self, is_xml},
};
use tercet_rulefile::{
    analysis::{FileAnalysis, RuleSite},
    codes::{FileCode, RuleCode},
    document::{DataFile, FILE, Text},
    tooling::{Confidence, Language, Setup, TableShape},
};

use crate::{Dialect, Settings};

/// A rule file of any dialect, in JSON, CSV or XML; or a file that holds one bare expression.
#[derive(Debug)]
pub struct Document<'t> {
    pub(crate) text: &'t str,
    name: String,
    pub(crate) dialect: Dialect,
    pub(crate) settings: Settings,
    pub(crate) setup: Setup,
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
        let name = name.to_ascii_lowercase();
        let (body, (confidence, dialect)) =
            read(text, &name, settings).or_else(|error| match settings.dialect {
                Some(dialect) => {
                    Ok((Body::Rules(DataFile::unreadable(text, error)), (Confidence::None, dialect)))
                }
                None => Err(error),
            })?;
        let mut setup = settings.setup(dialect)?;
        if let Body::Bare(text) = &body {
            setup.profile = setup.profile.or_else(|| dialect.language().profile_of(text.text()));
        }
        Ok(Self { text, name, dialect, settings: settings.clone(), setup, body, confidence })
    }

    /// The same file with another text.
    pub(crate) fn with_text<'n>(&self, text: &'n str) -> Option<Document<'n>> {
        Document::new(text, &self.name, &self.settings.clone().with_dialect(self.dialect)).ok()
    }

    /// The language that it is read in.
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// Every error and warning, in file order. Spans are byte offsets in the text, across any JSON escapes.
    pub fn check(&self) -> Vec<Diagnostic> {
        let mut analysis = self.analyse();
        analysis.diagnostics.retain(|found| !self.settings.allows(found));
        analysis.into_diagnostics(self.text)
    }

    /// The number of its rules.
    pub fn rule_count(&self) -> usize {
        self.locate().rules.len()
    }

    /// The id of each of those that is switched off or in another language, and so not checked, with the reason in words.
    pub fn idle(&self) -> Vec<(String, String)> {
        self.locate().idle
    }

    /// Whether it is plainly meant as rules, and not just any file that a search came across.
    pub fn holds_rules(&self) -> bool {
        self.confidence >= Confidence::Likely
    }

    /// Whether a text is malformed JSON that has the keys of rules, as a rule file with a merge conflict is.
    pub fn is_damaged(text: &str) -> bool {
        let has = |key: &&str| ['"', '\''].iter().any(|quote| text.contains(&format!("{quote}{key}{quote}")));
        let is_told = |shape: &TableShape| {
            shape.vital.iter().any(has)
                && shape.telling.iter().copied().chain(shape.holder).filter(has).count() >= 2
        };
        Dialect::ALL.iter().flat_map(|dialect| dialect.language().tables()).any(is_told)
            && DataFile::from_json(text, &Limits::default()).error.is_some()
    }

    /// Why the file cannot be read whole in its format, if it cannot.
    pub fn format_error(&self) -> Option<&Diagnostic> {
        match &self.body {
            Body::Rules(file) => file.error.as_ref(),
            Body::Bare(_) => None,
        }
    }

    pub(crate) fn language(&self) -> &'static dyn Language {
        self.dialect.language()
    }

    /// Where its rules are. A bare expression counts as one rule without an id.
    pub(crate) fn locate(&self) -> FileAnalysis<'_> {
        match &self.body {
            Body::Rules(file) => self.language().read_file(file, &self.setup),
            Body::Bare(text) => {
                let site = RuleSite {
                    id: String::new(),
                    span: text.span(),
                    id_span: Span::EMPTY,
                    is_named: false,
                    expressions: vec![text],
                };
                FileAnalysis { profile: self.setup.profile, rules: vec![site], ..FileAnalysis::default() }
            }
        }
    }

    /// The same, with all that is wrong with them.
    pub(crate) fn analyse(&self) -> FileAnalysis<'_> {
        match &self.body {
            Body::Rules(file) => self.language().check_file(file, &self.setup),
            Body::Bare(text) => {
                let mut analysis = self.locate();
                analysis.add(0, text, self.language().check_expression(text.text(), &self.setup));
                analysis
            }
        }
    }

    /// The setup for one of its expressions, which has the profile that the file selects.
    pub(crate) fn setup_in(&self, file: &FileAnalysis<'_>) -> Setup {
        Setup { profile: file.profile, ..self.setup.clone() }
    }
}

fn read<'t>(
    text: &'t str,
    name: &str,
    settings: &Settings,
) -> Result<(Body<'t>, (Confidence, Dialect)), Diagnostic> {
    let content = text.trim_start_matches('\u{feff}');
    let bare = |dialect: Dialect| {
        Ok((Body::Bare(Text::bare(content, text.len() - content.len())), (Confidence::Sure, dialect)))
    };
    if let Some(dialect) = Dialect::of_bare_file(name) {
        return bare(settings.dialect.unwrap_or(dialect));
    }
    if is_xml(text) {
        let file = from_xml(text, settings)?;
        return detect(&file, name, settings.dialect.or(Some(Dialect::Rets)))
            .map(|detected| (Body::Rules(file), detected));
    }
    let is_named_table = [".csv", ".tsv", ".xlsx"].iter().any(|ending| name.ends_with(ending));
    let may_be_table = may_be_table(content.as_bytes());
    if let Some((dialect, file)) = may_be_table.then(|| from_table(text, settings)).flatten() {
        return Ok((Body::Rules(file), (Confidence::Sure, dialect)));
    }
    let opens_object = content.trim_start_matches(['[', ' ', '\t', '\r', '\n']).starts_with('{');
    if let Some(dialect) =
        settings.dialect.filter(|_| !name.ends_with(".json") && !is_named_table && !opens_object)
    {
        return bare(dialect);
    }
    if may_be_table && (is_named_table || content.lines().take(4).any(|line| line.contains([',', ';', '\t'])))
    {
        let error = FILE.error(
            FileCode::UnsupportedFile,
            "this looks like a CSV file or a spreadsheet, and its header has no keys of a rule",
        );
        return Err(error.with_help("name the columns `Field`, `Action` and `Expression`; or `rule_id` and `condition`; or `id` and `expression`"));
    }
    let file = DataFile::from_json(text, &settings.limits);
    detect(&file, name, settings.dialect).map(|detected| (Body::Rules(file), detected))
}

/// The chosen dialect, or else all.
fn candidates(chosen: Option<Dialect>) -> impl Iterator<Item = Dialect> {
    Dialect::ALL.iter().copied().filter(move |dialect| chosen.is_none_or(|chosen| chosen == *dialect))
}

fn from_table<'t>(text: &'t str, settings: &Settings) -> Option<(Dialect, DataFile<'t>)> {
    let (dialects, shapes): (Vec<Dialect>, Vec<_>) = candidates(settings.dialect)
        .flat_map(|dialect| dialect.language().tables().iter().map(move |shape| (dialect, shape)))
        .unzip();
    let (index, file) = table::rule_file(text, &shapes, &settings.limits)?;
    Some((*dialects.get(index)?, file))
}

fn from_xml<'t>(text: &'t str, settings: &Settings) -> Result<DataFile<'t>, Diagnostic> {
    let root = xml::read(text, &settings.limits)?;

    let unknown = || {
        FILE.error(
            FileCode::UnsupportedFile,
            "this is XML or HTML, and the only XML that holds rules is RETS metadata",
        )
    };
    candidates(settings.dialect)
        .find_map(|dialect| dialect.language().rules_in_xml(&root, text))
        .ok_or_else(unknown)
}

fn detect(
    file: &DataFile<'_>,
    name: &str,
    chosen: Option<Dialect>,
) -> Result<(Confidence, Dialect), Diagnostic> {
    let best = candidates(chosen).map(|dialect| (dialect.language().recognises(&file.root), dialect)).max();
    match (best, &file.error) {
        (Some(sure @ (Confidence::Sure, _)), _) => Ok(sure),
        _ if chosen.is_none() && name.ends_with(".constraints.json") => Ok((Confidence::Likely, Dialect::Constraints)),
        (Some((confidence, dialect)), _) if chosen.is_some() || confidence > Confidence::None => Ok((confidence, dialect)),
        (_, Some(error)) => Err(error.clone()),
        _ => Err(FILE.error(RuleCode::NoRules, "the file has no rules in any dialect").with_help(
            "a rule file has a top-level `constraints` array, objects with `rule_id` and `condition`, or rules with `Field` and `Action` or `FieldName` and `RuleAction`",
        )),
    }
}

//! A file of rules: its dialect, its expressions, and what is wrong with them.

use tercet_core::{Diagnostic, Span};
use tercet_formats::{
    refusal::not_json,
    xml::{self, is_xml},
};
use tercet_rulefile::{
    analysis::{FileAnalysis, RuleSite},
    codes::{FileCode, RuleCode},
    document::{DataFile, FILE, Text},
    tooling::{Confidence, Language, Setup},
};

use crate::{Dialect, Settings};

/// A rule file of any dialect, or a file that holds one bare expression.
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
        let content = text.trim_start_matches('\u{feff}');
        let name = name.to_ascii_lowercase();
        let opens_object = content.trim_start_matches(['[', ' ', '\t', '\r', '\n']).starts_with('{');
        let bare = Dialect::of_bare_file(&name)
            .or(settings.dialect.filter(|_| !name.ends_with(".json") && !opens_object && !is_xml(text)));
        let (body, (confidence, dialect)) = match bare {
            Some(dialect) => (
                Body::Bare(Text::bare(content, text.len() - content.len())),
                (Confidence::Sure, settings.dialect.unwrap_or(dialect)),
            ),
            None if is_xml(text) => {
                let file = from_xml(text, settings)?;
                let detected = detect(&file, &name, settings.dialect.or(Some(Dialect::Rets)))?;
                (Body::Rules(file), detected)
            }
            None => {
                let file = DataFile::from_json(text, &settings.limits);
                let detected = detect(&file, &name, settings.dialect)?;
                (Body::Rules(file), detected)
            }
        };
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
        self.analyse().into_diagnostics(self.text)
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

fn from_xml<'t>(text: &'t str, settings: &Settings) -> Result<DataFile<'t>, Diagnostic> {
    let root = xml::read(text, &settings.limits)?;
    let mut dialects =
        Dialect::ALL.iter().filter(|dialect| settings.dialect.is_none_or(|chosen| chosen == **dialect));
    let unknown = || {
        FILE.error(
            FileCode::UnsupportedFile,
            "this is XML or HTML, and the only XML that holds rules is RETS metadata",
        )
    };
    dialects.find_map(|dialect| dialect.language().rules_in_xml(&root, text)).ok_or_else(unknown)
}

fn detect(
    file: &DataFile<'_>,
    name: &str,
    chosen: Option<Dialect>,
) -> Result<(Confidence, Dialect), Diagnostic> {
    let candidates =
        Dialect::ALL.iter().copied().filter(|dialect| chosen.is_none_or(|chosen| chosen == *dialect));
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

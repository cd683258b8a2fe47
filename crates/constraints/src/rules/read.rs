//! Reading a constraint file.

use tercet_core::{Diagnostic, Edit, Record, Severity, Span};
use tercet_rulefile::{
    analysis::FileAnalysis,
    document::{Data, DataFile, Escaping, Text},
    reader::{FileReader, RuleHead, RuleReader, misspelt_keys},
    tooling::{Column, Confidence, Holds, RuleKey, TableShape},
};
use tercet_syntax::text::quoted;

use super::rule::Rule;
use crate::{Options, Tree, codes::Code, vocabulary::CONSTRAINTS};

const KEYS: &[&str] =
    &["id", "expression", "severity", "message", "fields", "condition", "evaluator", "evaluation_geometry"];
const EVALUATOR: &str = "evaluator";
const NATIVE: &str = "native_enforcement";
const DEFERRED: &str = "runtime-deferred";
const SEVERITIES: [(&str, Severity); 3] =
    [("error", Severity::Error), ("warning", Severity::Warning), ("info", Severity::Info)];

pub(crate) const TABLES: &[TableShape] = &[TableShape {
    keys: &[
        "id",
        "expression",
        "severity",
        "message",
        "fields",
        "condition.when",
        "condition.override_text",
        "evaluator",
        "evaluation_geometry",
    ],
    telling: &["expression", "id", "severity", "message"],
    vital: &["expression"],
    aliases: &[],
    columns: &[("fields", Column::List)],
    holder: Some("constraints"),
}];

pub(crate) fn keys() -> Vec<RuleKey> {
    let summary = |severity: Severity| match severity {
        Severity::Error => "A violation makes the record fail.",
        Severity::Warning => "A violation is a warning, and the record passes.",
        _ => "A violation is only reported.",
    };
    let holds = |key: &str| match key {
        "severity" => Holds::OneOf(SEVERITIES.map(|(name, severity)| (name, summary(severity))).into()),
        EVALUATOR => Holds::OneOf(vec![(DEFERRED, "The rule holds prose, for someone else to check.")]),
        "fields" => Holds::Fields,
        _ => Holds::Anything,
    };
    KEYS.iter().chain(&[NATIVE]).map(|&name| RuleKey { name, holds: holds(name) }).collect()
}

/// The edit that marks a rule in JSON as deferred, laid out as its expression is.
fn deferral(object: &Data<'_>, text: &str) -> Option<Edit> {
    let expression = object
        .members()
        .iter()
        .rfind(|member| member.key.text() == "expression" && member.key.escaping() == Escaping::Json)?;
    if let Some(evaluator) = object.member(EVALUATOR) {
        return Some(Edit::new(evaluator.span, format!("\"{DEFERRED}\"")));
    }
    let before = text.get(..expression.key.span().start().checked_sub(1)?)?;
    let blanks = before.get(before.trim_end().len()..).filter(|blanks| !blanks.is_empty()).unwrap_or(" ");
    Some(Edit::new(
        Span::at(expression.value.span.end()),
        format!(",{blanks}\"{EVALUATOR}\": \"{DEFERRED}\""),
    ))
}

pub(crate) fn recognises(root: &Data<'_>) -> Confidence {
    let holds_rules = |json: &Data<'_>| json.items().into_iter().flatten().any(|item| item.has("expression"));
    let misspelt = misspelt_keys(root, &["constraints"]).next();
    match root.get("constraints") {
        Some(rules) if rules.items().is_some() => Confidence::Sure,
        _ if root.has("expression_version")
            || misspelt.is_some_and(|(member, _)| holds_rules(&member.value)) =>
        {
            Confidence::Likely
        }
        _ if root.has("constraints") || root.has("schema_id") || misspelt.is_some() || holds_rules(root) => {
            Confidence::Low
        }
        _ => Confidence::None,
    }
}

/// What a file holds.
pub(crate) struct Contents<'f> {
    pub(crate) analysis: FileAnalysis<'f>,
    /// The caller's, with the file's version.
    pub(crate) options: Options,
    pub(crate) entries: Vec<Entry<'f>>,
}

/// A rule as its file has it, before its expressions are parsed.
pub(crate) struct Entry<'f> {
    pub(crate) head: RuleHead,
    object: &'f Data<'f>,
    pub(crate) expression: Option<&'f Text<'f>>,
    /// A feature flag, and the expression that it swaps in.
    pub(crate) condition: Option<(&'f str, &'f Text<'f>)>,
    pub(crate) fields: Vec<&'f str>,
    prose: Option<&'f str>,
    message: Option<&'f str>,
    severity: Severity,
    is_enforced_natively: bool,
}

impl<'f> Entry<'f> {
    pub(crate) fn expressions(&self) -> impl Iterator<Item = &'f Text<'f>> {
        self.expression.into_iter().chain(self.condition.map(|(_, swapped)| swapped))
    }

    /// The error for its prose, with a fix. That is never certain, since it switches the rule off.
    pub(crate) fn with_deferral(&self, prose: Diagnostic, file: &str) -> Diagnostic {
        match deferral(self.object, file) {
            Some(edit) => prose.with_fix("mark the rule as deferred", vec![edit], false),
            None => prose,
        }
    }

    /// `trees` are those of its expressions.
    pub(super) fn to_rule(&self, mut trees: impl Iterator<Item = Tree>) -> Rule {
        Rule {
            id: self.head.id.clone(),
            tree: trees.next(),
            prose: self.prose.map(str::to_owned),
            message: self.message.map(str::to_owned),
            severity: self.severity,
            is_enforced_natively: self.is_enforced_natively,
            fields: self.fields.iter().map(|&field| field.to_owned()).collect(),
            condition: self.condition.map(|(flag, _)| flag.to_owned()).zip(trees.next()),
        }
    }
}

pub(crate) fn read<'f>(file: &'f DataFile<'f>, options: &Options) -> Contents<'f> {
    let mut reader = FileReader::new(CONSTRAINTS, file, options.profile.name());
    let options = Options { is_version_1: is_version_1(&file.root, &mut reader), ..options.clone() };
    let objects = file.root.get("constraints").and_then(Data::items);
    if objects.is_none() {
        reader.no_rules(
            &file.root,
            &["constraints"],
            "a constraint file is an object with a `constraints` array",
        );
    }
    let entries = objects.into_iter().flatten().map(|object| entry(reader.rule(object, "id"))).collect();
    Contents { analysis: reader.finish(), options, entries }
}

/// A missing version is read as 2.0, and one that is neither 1 nor 2 is reported.
fn is_version_1(root: &Data<'_>, reader: &mut FileReader<'_>) -> bool {
    let Some(version) = root.get("expression_version") else { return false };
    let written = version.scalar().unwrap_or("…");
    let major = written.trim().split('.').next();
    if !matches!(major, Some("1" | "2")) {
        let error = CONSTRAINTS
            .error(Code::UnknownVersion, format!("unknown expression version {}", quoted(written)));
        reader.report(
            error.with_label(version.head(), "declared here").with_help("the versions are `1.0` and `2.0`"),
        );
    }
    major == Some("1")
}

fn entry<'f>(mut rule: RuleReader<'_, 'f>) -> Entry<'f> {
    rule.check_keys(KEYS, &["expression"]);
    let object = rule.object;
    let is = |key: &str, value: &str| object.get(key).and_then(Data::as_str) == Some(value);
    let holds_prose = is(EVALUATOR, DEFERRED) || is("evaluation_geometry", "native");
    let written = rule.string_in(object, "severity");
    let severity =
        written.and_then(|written| rule.choice("severity", written, &SEVERITIES)).unwrap_or(Severity::Error);
    let message = rule.text("message");
    let fields =
        object.get("fields").and_then(Data::items).into_iter().flatten().filter_map(Data::as_str).collect();
    let prose = object.get("expression").and_then(Data::as_str).filter(|_| holds_prose);
    let (expression, condition) =
        if holds_prose { (None, None) } else { (rule.required("expression"), swap(&mut rule)) };
    for text in expression.into_iter().chain(condition.map(|(_, swapped)| swapped)) {
        rule.expression(text);
    }
    let is_enforced_natively =
        object.get(NATIVE).is_some_and(|how| how.word() != Some("false") && how.as_str() != Some(""));
    Entry {
        head: rule.finish(),
        object,
        expression,
        condition,
        fields,
        prose,
        message,
        severity,
        is_enforced_natively,
    }
}

/// The feature flag of a rule's `condition`, and the expression that it swaps in.
fn swap<'j>(rule: &mut RuleReader<'_, 'j>) -> Option<(&'j str, &'j Text<'j>)> {
    let condition = rule.object.get("condition")?;
    let flag = condition.get("when").and_then(Data::as_str);
    if flag.is_none() || misspelt_keys(condition, &["override_text"]).next().is_some() {
        rule.invalid(
            condition.head(),
            "`condition` must be like {\"when\": \"flag\", \"override_text\": \"expression\"}",
        );
    }
    flag.zip(rule.string_in(condition, "override_text").filter(|swapped| !swapped.text().is_empty()))
}

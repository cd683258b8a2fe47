//! Reading a constraint file.

use tercet_core::Severity;
use tercet_rulefile::{
    document::{Data, DataFile, Text},
    reader::{FileReader, RuleReader, misspelt_keys},
    tooling::{Confidence, FileAnalysis, Purpose},
};
use tercet_syntax::text::quoted;

use super::{Expression, Rule, lint};
use crate::{Options, check::analyse, codes::Code, vocabulary::CONSTRAINTS};

const KEYS: &[&str] =
    &["id", "expression", "severity", "message", "fields", "condition", "evaluator", "evaluation_geometry"];
const SEVERITIES: [(&str, Severity); 3] =
    [("error", Severity::Error), ("warning", Severity::Warning), ("info", Severity::Info)];

pub(crate) fn recognises(root: &Data<'_>) -> Confidence {
    let holds_rules =
        |json: &Data<'_>| json.items().unwrap_or_default().iter().any(|item| item.has("expression"));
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

pub(crate) fn read<'j>(
    file: &'j DataFile<'j>,
    options: &Options,
    purpose: Purpose,
) -> (FileAnalysis<'j>, Vec<Rule>) {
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
    let rules = objects
        .into_iter()
        .flatten()
        .filter_map(|object| rule(reader.rule(object, "id"), &options, purpose))
        .filter(|_| purpose.keeps_programs())
        .collect();
    (reader.finish(), rules)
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

fn rule<'j>(mut rule: RuleReader<'_, 'j>, options: &Options, purpose: Purpose) -> Option<Rule> {
    rule.check_keys(KEYS, &["expression"]);
    let object = rule.object;
    let is = |key: &str, value: &str| object.get(key).and_then(Data::as_str) == Some(value);
    let holds_prose = is("evaluator", "runtime-deferred") || is("evaluation_geometry", "native");
    let written = rule.string_in(object, "severity");
    let severity =
        written.and_then(|written| rule.choice("severity", written, &SEVERITIES)).unwrap_or(Severity::Error);
    let message = rule.text("message");

    let compile = |rule: &mut RuleReader<'_, 'j>, string: &'j Text<'j>| {
        let mut analysis = analyse(string.text(), options, purpose);
        analysis.diagnostics.extend(lint::unlisted_fields(object, &analysis.uses));
        Some(Expression { source: string.text().to_owned(), program: rule.expression(string, analysis)? })
    };
    let (mut expression, mut condition) = (None, None);
    if !holds_prose {
        expression = rule.required("expression").and_then(|string| compile(&mut rule, string));
        condition =
            swap(&mut rule).and_then(|(flag, string)| Some((flag.to_owned(), compile(&mut rule, string)?)));
    }

    let id = rule.finish()?;
    let plain = || {
        format!("{} does not hold", quoted(expression.as_ref().map_or("", |expression| &expression.source)))
    };
    Some(Rule { id, severity, message: message.map_or_else(plain, str::to_owned), expression, condition })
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
    flag.zip(rule.string_in(condition, "override_text"))
}

//! The job of `tercet run --format json`, on `rets_expression` and `serde_json`, for the feed's three actions.

use std::{
    collections::HashMap,
    fs::{self, File},
    io::{self, BufRead, BufReader, BufWriter, Write},
    path::Path,
};

use anyhow::{Result, anyhow};
use rets_expression::{Engine, EvaluateContext, Expression};
use serde::{Deserialize, Serialize, Serializer};
use serde_json::Value;

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
pub(crate) struct Stored {
    rule_key: String,
    field_name: String,
    rule_action: Action,
    rule_expression: String,
    rule_message: String,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "SCREAMING_SNAKE_CASE")]
enum Action {
    Reject,
    Warning,
    SetRequired,
}

#[derive(Serialize)]
struct Finding<'r> {
    rule: &'r str,
    kind: &'static str,
    severity: &'static str,
    field: &'r str,
    message: &'r str,
}

#[derive(Serialize)]
struct Flags {
    required: bool,
}

#[derive(Serialize)]
pub(crate) struct Line<'r> {
    record: usize,
    id: Option<&'r Value>,
    ok: bool,
    findings: Vec<Finding<'r>>,
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "as_object")]
    fields: Vec<(&'r str, Flags)>,
}

fn as_object<S: Serializer>(fields: &[(&str, Flags)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(fields.iter().map(|(field, flags)| (field, flags)))
}

pub(crate) fn load(text: &str) -> Result<Vec<(Expression, Stored)>> {
    let file: HashMap<String, Vec<Stored>> = serde_json::from_str(text)?;
    let parsed =
        |rule: Stored| Ok((rule.rule_expression.parse().map_err(|error| anyhow!("{error:?}"))?, rule));
    file.into_values().flatten().map(parsed).collect()
}

pub(crate) fn run(rules: &Path, records: &Path) -> Result<()> {
    let rules = load(&fs::read_to_string(rules)?)?;
    let engine = Engine::default();
    let mut input = BufReader::with_capacity(128 << 10, File::open(records)?);
    let mut output = BufWriter::with_capacity(128 << 10, io::stdout().lock());
    let (mut text, mut record) = (String::new(), 0);
    while input.read_line(&mut text)? > 0 {
        record += 1;
        serde_json::to_writer(&mut output, &judge(&rules, &engine, &serde_json::from_str(&text)?, record)?)?;
        output.write_all(b"\n")?;
        text.clear();
    }
    Ok(output.flush()?)
}

pub(crate) fn judge<'r>(
    rules: &'r [(Expression, Stored)],
    engine: &Engine<()>,
    listing: &'r Value,
    record: usize,
) -> Result<Line<'r>> {
    let mut line =
        Line { record, id: listing.get("ListingId"), ok: true, findings: Vec::new(), fields: Vec::new() };
    let mut rejected: Vec<&str> = Vec::new();
    for (expression, rule) in rules {
        let field = rule.field_name.as_str();
        if rule.rule_action != Action::SetRequired && rejected.contains(&field) {
            continue;
        }
        let holds = expression
            .apply(EvaluateContext::new(engine, listing))
            .map_err(|error| anyhow!("{}: {error:?}", rule.rule_key))?
            .as_bool()
            == Some(true);
        let severity = match rule.rule_action {
            Action::SetRequired => {
                line.fields.push((field, Flags { required: holds }));
                (holds && listing.get(field).is_none_or(Value::is_null)).then_some("error")
            }
            Action::Reject => holds.then(|| rejected.push(field)).map(|()| "error"),
            Action::Warning => holds.then_some("warning"),
        };
        line.ok &= severity != Some("error");
        line.findings.extend(severity.map(|severity| Finding {
            rule: &rule.rule_key,
            kind: "violation",
            severity,
            field,
            message: &rule.rule_message,
        }));
    }
    Ok(line)
}

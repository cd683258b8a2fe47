//! RETS metadata as a rule file. Its expressions name no field: the rows of `METADATA-UPDATE_TYPE` link them to fields.

use std::collections::{HashMap, HashSet};

use tercet_core::{Diagnostic, Span};
use tercet_rulefile::{
    codes::RuleCode,
    document::{Data, DataFile, DataKind, Element, Member, Text},
};
use tercet_syntax::{scan::identifier, text::quoted};

use crate::{
    metadata::compact::{Row, rows},
    service,
    vocabulary::RETS,
};

pub(super) const ID: &str = "ValidationExpressionID";
pub(super) const ACTION: &str = "ValidationExpressionType";
pub(super) const EXPRESSION: &str = "Value";
pub(super) const FIELD: &str = "SystemName";
pub(super) const ORDER: &str = "Sequence";
pub(super) const RESOURCE: &str = "Resource";
pub(super) const UPDATE: &str = "Update";
/// A list of the names of the class, if the resource has rules for several.
pub(super) const CLASS: &str = "Class";

const MOST_LINKS: usize = 100_000;

/// An object for each link of an expression to a field, and for each expression that has none. None for other XML.
pub(crate) fn rule_file<'t>(root: &Element<'t>, text: &'t str) -> Option<DataFile<'t>> {
    let (expressions, links) =
        (rows(root, "METADATA-VALIDATION_EXPRESSION"), rows(root, "METADATA-UPDATE_TYPE"));
    if expressions.is_empty() && root.name != "RETS" {
        return None;
    }
    let by_id: HashMap<_, _> =
        expressions.iter().rev().map(|row| ((row.of(RESOURCE), row.text(ID)), row)).collect();
    let links: Vec<&Row<'_, 't>> = links.iter().filter(|link| link.cell(ID).is_some()).collect();
    let classes = class_names(root, &links);
    let (mut rules, mut faults, mut linked, mut bytes) = (Vec::new(), Vec::new(), HashSet::new(), 0);
    let ids = links.iter().flat_map(|&link| link.text(ID).split(',').map(move |id| (link, id.trim())));
    for (link, id) in ids.filter(|(_, id)| !id.is_empty()) {
        let Some(expression) = by_id.get(&(link.of(RESOURCE), id)) else {
            let span = link.cell(ID).map_or(link.data.span, Text::span);
            let error = RETS
                .error(RuleCode::InvalidRule, format!("there is no validation expression {}", quoted(id)));
            faults.push(error.with_label(span, "linked here").with_rule(id));
            continue;
        };
        linked.insert(expression.data.span);
        bytes += expression.data.text.text().len();
        if rules.len() == MOST_LINKS || bytes > 64 << 20 {
            let error = RETS.past_limit(
                "the rule file",
                MOST_LINKS,
                "links, or 64 MiB of linked text",
                link.data.span,
            );
            return Some(file(text, root, Vec::new(), Some(error), Vec::new()));
        }
        rules.push(rule(expression, Some(link), classes.get(&(link.of(RESOURCE), link.of(CLASS)))));
    }
    rules.extend(
        expressions.iter().filter(|row| !linked.contains(&row.data.span)).map(|row| rule(row, None, None)),
    );
    Some(file(text, root, rules, service::reply_failure(root), faults))
}

fn file<'t>(
    text: &'t str,
    root: &Element<'t>,
    rules: Vec<Data<'t>>,
    error: Option<Diagnostic>,
    faults: Vec<Diagnostic>,
) -> DataFile<'t> {
    DataFile { text, root: Data { span: root.span, kind: DataKind::Array(rules) }, error, faults }
}

/// The names of each class that has links, in the resources where several have.
fn class_names<'e>(
    root: &'e Element<'_>,
    links: &[&Row<'e, '_>],
) -> HashMap<(&'e str, &'e str), Vec<String>> {
    let linked: HashSet<(&str, &str)> =
        links.iter().map(|link| (link.of(RESOURCE), link.of(CLASS))).collect();
    let mut counts: HashMap<&str, usize> = HashMap::new();
    linked.iter().for_each(|&(resource, _)| *counts.entry(resource).or_default() += 1);
    let among_others = linked.into_iter().filter(|(resource, _)| counts.get(resource) > Some(&1));
    let mut names: HashMap<_, Vec<String>> = among_others.map(|key| (key, vec![key.1.to_owned()])).collect();
    for class in rows(root, "METADATA-CLASS") {
        let own = names
            .iter_mut()
            .find(|(key, names)| **key == (class.of(RESOURCE), class.text("ClassName")) && names.len() == 1);
        let others = ["StandardName", "VisibleName"].into_iter().filter_map(|column| class.cell(column));
        own.into_iter()
            .for_each(|(_, names)| names.extend(others.clone().map(|name| name.text().to_owned())));
    }
    names
}

fn rule<'t>(expression: &Row<'_, 't>, link: Option<&Row<'_, 't>>, class: Option<&Vec<String>>) -> Data<'t> {
    let span = expression.data.span.to(expression.data.text.span());
    let implied = |text: &str| Text::implied(text.to_owned(), expression.data.span);
    let (target, source) = match expression.cell(EXPRESSION) {
        Some(value)
            if ["SET", "SET_DEFAULT"].iter().any(|set| set.eq_ignore_ascii_case(expression.text(ACTION))) =>
        {
            assignment(value)
        }
        value => (None, value.cloned()),
    };
    let texts = [
        (ID, expression.cell(ID).cloned()),
        (ACTION, Some(expression.cell(ACTION).cloned().unwrap_or_else(|| implied("")))),
        (EXPRESSION, source),
        (FIELD, target.or_else(|| link?.cell(FIELD).cloned())),
        (ORDER, link.and_then(|link| link.cell(ORDER).cloned())),
        (RESOURCE, Some(implied(expression.of(RESOURCE)))),
        (UPDATE, link.map(|link| implied(link.of(UPDATE)))),
    ];
    let class = class.map(|names| Data {
        span,
        kind: DataKind::Array(names.iter().map(|name| implied(name).into()).collect()),
    });
    let values = texts.into_iter().map(|(key, text)| (key, text.map(Data::from))).chain([(CLASS, class)]);
    let members = values.filter_map(|(key, value)| {
        Some(Member { key: Text::implied(key, Span::at(span.start())), value: value? })
    });
    Data { span, kind: DataKind::Object(members.collect()) }
}

/// The field and the value of `Field=value`; or no field, and all of it.
fn assignment<'t>(written: &Text<'t>) -> (Option<Text<'t>>, Option<Text<'t>>) {
    let text = written.text();
    match text.split_once('=').filter(|(field, _)| identifier(field.trim()) == Some(field.trim())) {
        Some((field, _)) => {
            (Some(written.part(0..field.len())), Some(written.part(field.len() + 1..text.len())))
        }
        None => (None, Some(written.clone())),
    }
}

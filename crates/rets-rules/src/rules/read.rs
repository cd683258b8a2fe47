//! Reading the keys of the rules in a file.

use std::collections::HashSet;

use tercet_core::{Record, Span};
use tercet_rulefile::{
    analysis::FileAnalysis,
    codes::RuleCode,
    document::{Data, DataFile, Text},
    names::folded,
    reader::{FileReader, RuleHead, RuleReader},
    spelling,
};

use super::{
    idle::{Idle, Reason},
    linked,
    rule::{Action, Rule},
    shape::{Shape, Source, unwrap},
};
use crate::{
    Options, Profile, Tree, listing, messages::has_message, resolve::Address, service, vocabulary::RETS,
};

/// What a file holds.
pub(crate) struct Contents<'f> {
    pub(crate) analysis: FileAnalysis<'f>,
    /// The caller's, with what the file decides.
    pub(crate) options: Options,
    pub(crate) entries: Vec<Entry<'f>>,
    /// The rules that are neither checked nor run.
    pub(super) idle: Vec<Idle>,
}

/// A rule as its file has it, before its expression is parsed.
pub(crate) struct Entry<'f> {
    pub(crate) head: RuleHead,
    pub(crate) field: Option<&'f Text<'f>>,
    group: Option<&'f str>,
    pub(crate) action: Option<Action>,
    /// None for a rule that has no such key, and so the empty expression.
    pub(crate) expression: Option<&'f Text<'f>>,
    /// Where the rule starts.
    pub(crate) start: Span,
    pub(crate) order: Option<f64>,
    message: Option<&'f str>,
    pub(crate) property_type: Option<&'f str>,
    class_names: Option<Vec<String>>,
    pub(crate) resource: Option<&'f str>,
    /// Whether that is not the resource whose rules run.
    pub(crate) is_foreign: bool,
    /// Whether it is an expression of RETS metadata that no field uses.
    pub(crate) is_unlinked: bool,
    pub(crate) update: Option<&'f str>,
}

impl<'f> Entry<'f> {
    pub(crate) fn source(&self) -> &'f str {
        self.expression.map_or("", Text::text)
    }

    pub(crate) fn address(&self) -> Option<Address<'f>> {
        Some(Address { group: self.group, name: self.field?.text().trim() })
    }

    /// The rule, if its keys are right.
    pub(super) fn to_rule(&self, tree: Tree) -> Option<Rule> {
        Some(Rule {
            id: self.head.is_valid.then(|| self.head.id.clone())?,
            field: self.address()?.name.to_owned(),
            group: self.group.map(str::to_owned),
            action: self.action?,
            tree,
            message: self.message.map(str::to_owned),
            order: self.order,
            property_type: self.property_type.map(str::to_owned),
            class_names: self.class_names.clone(),
            update: self.update.map(str::to_owned),
            position: self.head.index,
        })
    }
}

pub(crate) fn read<'f>(file: &'f DataFile<'f>, options: &Options) -> Contents<'f> {
    let (holder, objects) = unwrap(&file.root);
    let is_spark = objects.iter().all(|object| Shape::of(object, holder).source == Source::Spark);
    let source = |object: &'f Data<'f>| object.get(Shape::of(object, holder).expression)?.as_str();
    let profile = match options.profile {
        Some(chosen) => chosen,
        None if file.text.contains("/[") && objects.iter().filter_map(source).any(has_message) => {
            Profile::Crmls
        }
        None if is_spark => Profile::Extended,
        None => Profile::Rcp19,
    };
    let options = Options { profile: Some(profile), masks: is_spark, ..options.clone() };
    let mut reader = FileReader::new(RETS, file, profile.name());
    let page = service::page(file.root.view());
    if page.has_earlier || page.has_later {
        reader.report(service::partial_page("rules").with_label(file.root.head(), "this answer"));
    }
    if let Some(failure) = service::failure(file.root.view()) {
        reader.report(failure.with_label(file.root.head(), "this answer"));
    } else if objects.is_empty() {
        let shape = "rules stand in a bare array, in {\"D\": {\"Results\": […]}} or in {\"value\": […]}";
        reader.no_rules(holder, &["D", "Results", "value"], shape);
    }
    let (mut entries, mut idle) = (Vec::new(), Vec::new());
    for object in objects {
        let shape = Shape::of(object, holder);
        if shape.source == Source::Metadata {
            // Each resource has its own ids, and one expression may serve many fields.
            reader.forget_ids();
        }
        let mut rule = reader.rule(object, shape.id);
        match why_idle(&mut rule, shape, &options) {
            // A draft is not held to the standard of a rule that runs.
            Some(reason) => idle.push(Idle { id: rule.finish().id, reason }),
            None => entries.push(entry(rule, shape, &options)),
        }
    }
    mark_foreign(&mut entries, options.resource.as_deref());
    let analysis = FileAnalysis { idle: idle.iter().map(Idle::described).collect(), ..reader.finish() };
    Contents { analysis, options, entries, idle }
}

fn why_idle(rule: &mut RuleReader<'_, '_>, shape: &Shape, options: &Options) -> Option<Reason> {
    let reason = match shape.source {
        Source::Spark => {
            let status = rule.string_in(rule.object, "ApprovalStatus")?.text().trim();
            (!status.eq_ignore_ascii_case("Published")).then_some(Reason::NotPublished)
        }
        Source::Reso => {
            let format = rule.object.get("RuleFormat").and_then(Data::as_str);
            if let Some(format) =
                format.filter(|format| !["", "retsvalidation"].contains(&folded(format).as_str()))
            {
                return Some(Reason::Format(format.trim().to_owned()));
            }
            let flag = rule.object.get("RuleEnabledYN").and_then(|flag| flag.as_str().or(flag.word()));
            (flag.and_then(spelling::boolean) == Some(false)).then_some(Reason::NotEnabled)
        }
        Source::RuleSet | Source::Metadata => None,
    };
    reason.filter(|_| options.switched_on.iter().all(|id| id != rule.id()))
}

/// Where a file has rules for several resources, or the caller names one, only that one's rules run.
fn mark_foreign(entries: &mut [Entry<'_>], chosen: Option<&str>) {
    let named: HashSet<String> = entries.iter().filter_map(|entry| entry.resource).map(folded).collect();
    if named.len() > 1 || chosen.is_some() {
        let chosen = folded(chosen.unwrap_or(listing::RESOURCE));
        for entry in entries {
            entry.is_foreign = entry.resource.is_some_and(|own| folded(own) != chosen);
        }
    }
}

fn entry<'f>(mut rule: RuleReader<'_, 'f>, shape: &Shape, options: &Options) -> Entry<'f> {
    rule.check_keys(shape.keys, &shape.telling_keys());
    check_foreign_keys(&mut rule, shape);
    let is_unlinked = shape.source == Source::Metadata && !rule.object.has(linked::UPDATE);
    let update = if shape.source == Source::Metadata { rule.scalar(linked::UPDATE) } else { None };
    let field =
        if is_unlinked { rule.string_in(rule.object, shape.field) } else { rule.required(shape.field) };
    if let Some(blank) = field.filter(|field| field.text().trim().is_empty()) {
        rule.invalid(blank.span(), format!("`{}` is blank", shape.field));
    }
    let group = if shape.source == Source::Spark { custom_group(&mut rule) } else { None };
    let action =
        rule.required(shape.action).and_then(|written| rule.choice("action", written, &Action::NAMES));
    let expression = rule.string_in(rule.object, shape.expression);
    if let Some(text) = expression {
        rule.expression(text);
    }
    let order = order(&mut rule, shape.order);
    let is_warning = action == Some(Action::Warning)
        || action == Some(Action::Accept) && !options.accept_must_hold && !options.is_crmls();
    let [of_error, of_warning] = shape.messages;
    let message = if is_warning { of_warning } else { of_error }.iter().find_map(|key| rule.text(key));
    let (property_type, class_names, resource) = match shape.source {
        Source::Spark => (rule.scalar("PropertyType"), None, None),
        Source::Reso => (rule.scalar("ClassName"), Some(Vec::new()), rule.scalar("ResourceName")),
        Source::RuleSet => (None, None, None),
        Source::Metadata => {
            let names = rule
                .object
                .get(linked::CLASS)
                .and_then(Data::items)
                .unwrap_or_default()
                .iter()
                .filter_map(Data::as_str);
            (names.clone().next(), Some(names.map(str::to_owned).collect()), rule.scalar(linked::RESOURCE))
        }
    };
    let (start, head) = (rule.object.head(), rule.finish());
    Entry {
        head,
        field,
        group,
        action,
        expression,
        start,
        order,
        message,
        property_type,
        class_names,
        resource,
        is_foreign: false,
        is_unlinked,
        update,
    }
}

/// A key of another shape that would switch a rule off or narrow it must not be ignored in silence.
fn check_foreign_keys(rule: &mut RuleReader<'_, '_>, shape: &Shape) {
    let (foreign, help): (&[&str], _) = match shape.source {
        Source::Spark => (
            &["RuleEnabledYN", "RuleFormat", "ClassName"],
            "this shape has `ApprovalStatus` and `PropertyType`",
        ),
        Source::Reso => {
            (&["ApprovalStatus", "PropertyType"], "this shape has `RuleEnabledYN` and `ClassName`")
        }
        Source::RuleSet | Source::Metadata => return,
    };
    for key in foreign {
        if let Some(value) = rule.object.get(key) {
            let message = format!("`{key}` is a key of another shape of rule file, and is ignored");
            rule.report(
                RETS.warning(RuleCode::MisspeltKey, message)
                    .with_label(value.head(), "this has no effect")
                    .with_help(help),
            );
        }
    }
}

/// The group of a rule about a custom field.
fn custom_group<'j>(rule: &mut RuleReader<'_, 'j>) -> Option<&'j str> {
    let domain = rule
        .string_in(rule.object, "Domain")
        .filter(|domain| domain.text().trim().eq_ignore_ascii_case(listing::CUSTOM_FIELDS))?;
    let group = rule.text("Group");
    if group.is_none() {
        rule.invalid(domain.span(), "a rule about a custom field needs a `Group`");
    }
    group
}

fn order(rule: &mut RuleReader<'_, '_>, key: &str) -> Option<f64> {
    let order = rule.scalar(key)?.parse().ok().filter(|order: &f64| order.is_finite());
    if order.is_none() {
        rule.invalid(
            rule.object.get(key).map_or(rule.object.head(), Data::head),
            format!("`{key}` must be a number"),
        );
    }
    order
}

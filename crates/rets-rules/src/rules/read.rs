//! Reading the keys of the rules in a file.

use tercet_core::{Record, Span};
use tercet_rulefile::{
    analysis::FileAnalysis,
    document::{Data, DataFile, Text},
    reader::{FileReader, RuleHead, RuleReader},
};

use super::{
    rule::{Action, Rule},
    shape::{Shape, unwrap},
};
use crate::{Options, Profile, Tree, listing, resolve::Address, service, vocabulary::RETS};

/// What a file holds.
pub(crate) struct Contents<'f> {
    pub(crate) analysis: FileAnalysis<'f>,
    pub(crate) profile: Profile,
    pub(crate) entries: Vec<Entry<'f>>,
    pub(super) switched_off: Vec<String>,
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
            position: self.head.index,
        })
    }
}

pub(crate) fn read<'f>(file: &'f DataFile<'f>, options: &Options) -> Contents<'f> {
    let (holder, objects) = unwrap(&file.root);
    let is_reso = objects.iter().any(|object| !Shape::of(object).is_spark);
    let profile = options.profile.unwrap_or(if is_reso { Profile::Rcp19 } else { Profile::Extended });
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
    let (mut entries, mut switched_off) = (Vec::new(), Vec::new());
    for object in objects {
        let shape = Shape::of(object);
        let mut rule = reader.rule(object, shape.id);
        if is_switched_off(&mut rule, shape) && options.switched_on.iter().all(|id| id != rule.id()) {
            // A draft is not held to the standard of a rule that runs.
            switched_off.push(rule.finish().id);
        } else {
            entries.push(entry(rule, shape, options));
        }
    }
    let analysis = FileAnalysis { switched_off: switched_off.len(), ..reader.finish() };
    Contents { analysis, profile, entries, switched_off }
}

fn is_switched_off(rule: &mut RuleReader<'_, '_>, shape: &Shape) -> bool {
    let status = if shape.is_spark { rule.string_in(rule.object, "ApprovalStatus") } else { None };
    status.is_some_and(|status| !status.text().trim().eq_ignore_ascii_case("Published"))
}

fn entry<'f>(mut rule: RuleReader<'_, 'f>, shape: &Shape, options: &Options) -> Entry<'f> {
    rule.check_keys(shape.keys, &shape.telling_keys());
    let field = rule.required(shape.field);
    if let Some(blank) = field.filter(|field| field.text().trim().is_empty()) {
        rule.invalid(blank.span(), format!("`{}` is blank", shape.field));
    }
    let group = if shape.is_spark { custom_group(&mut rule) } else { None };
    let action =
        rule.required(shape.action).and_then(|written| rule.choice("action", written, &Action::NAMES));
    let expression = rule.string_in(rule.object, shape.expression);
    if let Some(text) = expression {
        rule.expression(text);
    }
    let order = order(&mut rule, shape.order);
    let is_warning =
        action == Some(Action::Warning) || action == Some(Action::Accept) && !options.accept_must_hold;
    let [of_error, of_warning] = shape.messages;
    let message = if is_warning { of_warning } else { of_error }.iter().find_map(|key| rule.text(key));
    let property_type = if shape.is_spark { rule.scalar("PropertyType") } else { None };
    let start = rule.object.head();
    Entry { head: rule.finish(), field, group, action, expression, start, order, message, property_type }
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

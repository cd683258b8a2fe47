//! Reading a rule file in either shape.

use std::collections::HashMap;

use tercet_core::{Fields, Span, Spanned};
use tercet_rulefile::{
    document::{Data, DataFile, Text},
    reader::{FileReader, RuleReader, misspelt_keys},
    tooling::{Confidence, FieldUse, FileAnalysis, Purpose},
};

use super::{Action, Rule, RuleSet, Target, lint};
use crate::{
    Options, Profile,
    check::analyse,
    compile::{Field, Shared},
    listing,
    vocabulary::RETS,
};

/// What one shape of rule file calls the parts of a rule.
struct Shape {
    id: &'static str,
    field: &'static str,
    action: &'static str,
    expression: &'static str,
    order: &'static str,
    /// The keys of the message in order of preference: for an error, and for a warning.
    messages: [&'static [&'static str]; 2],
    /// Whether it has `Domain`, `Group`, `PropertyType` and `ApprovalStatus`.
    is_spark: bool,
    keys: &'static [&'static str],
}

const SPARK: Shape = Shape {
    id: "Id",
    field: "Field",
    action: "Action",
    expression: "Expression",
    order: "Order",
    messages: [&["Summary"], &["Summary"]],
    is_spark: true,
    keys: &[
        "Id",
        "Field",
        "Action",
        "Expression",
        "Order",
        "Summary",
        "Domain",
        "Group",
        "PropertyType",
        "ApprovalStatus",
    ],
};

const RESO: Shape = Shape {
    id: "RuleKey",
    field: "FieldName",
    action: "RuleAction",
    expression: "RuleExpression",
    order: "RuleOrder",
    messages: [
        &["RuleErrorText", "RuleMessage", "RuleWarningText"],
        &["RuleWarningText", "RuleMessage", "RuleErrorText"],
    ],
    is_spark: false,
    keys: &[
        "RuleKey",
        "FieldName",
        "RuleAction",
        "RuleExpression",
        "RuleOrder",
        "RuleErrorText",
        "RuleWarningText",
        "RuleMessage",
    ],
};

impl Shape {
    fn telling_keys(&self) -> [&'static str; 3] {
        [self.field, self.action, self.expression]
    }

    fn score(&self, object: &Data<'_>) -> usize {
        self.telling_keys().iter().filter(|key| object.has(key)).count()
    }

    fn of(object: &Data<'_>) -> &'static Self {
        let score = |shape: &Self| shape.score(object) + misspelt_keys(object, &shape.telling_keys()).count();
        if object.has(RESO.expression) || score(&RESO) > score(&SPARK) { &RESO } else { &SPARK }
    }
}

/// The innermost envelope, and the rules in it.
fn unwrap<'j>(root: &'j Data<'j>) -> (&'j Data<'j>, &'j [Data<'j>]) {
    let holder = root.get("D").unwrap_or(root);
    let list = holder.get("Results").or(holder.get("value")).unwrap_or(holder).items();
    let alone = || (SPARK.score(holder) + RESO.score(holder) > 0).then(|| std::slice::from_ref(holder));
    (holder, list.or_else(alone).unwrap_or_default())
}

pub(crate) fn recognises(root: &Data<'_>) -> Confidence {
    let (holder, objects) = unwrap(root);
    let score = |object: &Data<'_>| SPARK.score(object).max(RESO.score(object));
    let is_near = |object: &Data<'_>| {
        let shape = Shape::of(object);
        shape.score(object) + misspelt_keys(object, &shape.telling_keys()).count() >= 2
    };
    let astray =
        holder.members().iter().chain(root.members().iter().flat_map(|member| member.value.members()));
    match objects.iter().map(score).max() {
        Some(2..) => Confidence::Sure,
        _ if objects.iter().chain(astray.filter_map(|member| member.value.items()?.first())).any(is_near) => {
            Confidence::Likely
        }
        Some(1) => Confidence::Low,
        _ if root.has("D") || root.has("value") => Confidence::Low,
        _ => Confidence::None,
    }
}

pub(crate) fn read<'j>(
    file: &'j DataFile<'j>,
    options: &Options,
    purpose: Purpose,
) -> (FileAnalysis<'j>, RuleSet) {
    let (holder, objects) = unwrap(&file.root);
    let is_reso = objects.iter().any(|object| !Shape::of(object).is_spark);
    let profile = options.profile.unwrap_or(if is_reso { Profile::Rcp19 } else { Profile::Extended });
    let mut reader = FileReader::new(RETS, file, profile.name());
    if objects.is_empty() {
        let shape = "rules stand in a bare array, in {\"D\": {\"Results\": […]}} or in {\"value\": […]}";
        reader.no_rules(holder, &["D", "Results", "value"], shape);
    }

    let options = options.clone().with_profile(profile);
    let mut loader = Loader {
        options: &options,
        purpose,
        shared: Shared::default(),
        targets: Vec::new(),
        by_key: HashMap::new(),
        switched_off: Vec::new(),
    };
    let mut drafts: Vec<Draft> =
        objects.iter().filter_map(|object| loader.rule(&mut reader, object)).collect();
    drafts.sort_by(|a, b| a.order.total_cmp(&b.order));
    lint::reads_before_sets(&drafts, &loader.targets).into_iter().for_each(|warning| reader.report(warning));
    (reader.finish(), loader.finish(drafts))
}

/// A valid rule, with what only loading needs to know of it.
pub(super) struct Draft {
    pub(super) rule: Rule,
    order: f64,
    pub(super) field_span: Span,
    pub(super) reads: Vec<Spanned<String>>,
}

struct Loader<'o> {
    options: &'o Options,
    purpose: Purpose,
    shared: Shared,
    targets: Vec<Target>,
    by_key: HashMap<(Option<String>, String), usize>,
    switched_off: Vec<String>,
}

impl Loader<'_> {
    fn rule<'j>(&mut self, reader: &mut FileReader<'j>, object: &'j Data<'j>) -> Option<Draft> {
        let shape = Shape::of(object);
        let mut rule = reader.rule(object, shape.id);
        let status = if shape.is_spark { rule.string_in(object, "ApprovalStatus") } else { None };
        let is_off = status.is_some_and(|status| !status.text().trim().eq_ignore_ascii_case("Published"));
        if is_off {
            // A draft is not held to the standard of a rule that runs.
            self.switched_off.push(rule.id().to_owned());
            rule.finish();
            return None;
        }
        rule.check_keys(shape.keys, &shape.telling_keys());

        let field = rule.required(shape.field);
        if let Some(blank) = field.filter(|field| field.text().trim().is_empty()) {
            rule.invalid(blank.span(), format!("`{}` is blank", shape.field));
        }
        let group = if shape.is_spark { custom_group(&mut rule) } else { None };
        let standard = field.filter(|_| group.is_none());
        standard
            .into_iter()
            .for_each(|field| rule.field_use(FieldUse::named(field.text().trim(), field.span())));
        let action =
            rule.required(shape.action).and_then(|written| rule.choice("action", written, &Action::NAMES));

        let written = rule.string_in(object, shape.expression);
        let source = written.map_or("", Text::text);
        let entry = standard.map(|field| field.text().trim());
        let (analysis, mut reads) = analyse(source, self.options, self.purpose, entry, &mut self.shared);
        let program = match written {
            Some(written) => rule.expression(written, analysis),
            None => analysis.compiled,
        };
        reads
            .iter_mut()
            .for_each(|read| read.span = written.map_or(read.span, |written| written.place(read.span)));
        if let (Purpose::Check, Some(action), Some(program)) = (self.purpose, action, &program) {
            let span = written.map_or(object.head(), Text::span);
            lint::constant_of_wrong_type(action, program, span)
                .into_iter()
                .for_each(|warning| rule.report(warning));
        }

        let order = order(&mut rule, shape.order);
        let is_warning = action == Some(Action::Warning)
            || action == Some(Action::Accept) && !self.options.accept_must_hold;
        let [of_error, of_warning] = shape.messages;
        let message = if is_warning { of_warning } else { of_error }
            .iter()
            .find_map(|key| rule.text(key))
            .map(str::to_owned);
        let property_type =
            if shape.is_spark { rule.scalar("PropertyType").map(str::to_owned) } else { None };

        let (id, field) = (rule.finish()?, field?);
        let target = self.target(group, field.text().trim());
        let rule = Rule {
            id,
            target,
            action: action?,
            expression: source.to_owned(),
            program: program?,
            message,
            property_type,
        };
        Some(Draft { rule, order, field_span: field.span(), reads })
    }

    fn target(&mut self, group: Option<&str>, name: &str) -> usize {
        *self.by_key.entry((group.map(str::to_owned), name.to_owned())).or_insert_with(|| {
            let key = group.map_or_else(|| name.to_owned(), |group| format!("{group}.{name}"));
            let field = Field { name: name.into(), slot: self.shared.field(&key).slot };
            self.targets.push(Target { key, group: group.map(str::to_owned), field });
            self.targets.len() - 1
        })
    }

    fn finish(mut self, drafts: Vec<Draft>) -> RuleSet {
        let rules: Vec<Rule> =
            drafts.into_iter().map(|draft| draft.rule).filter(|_| self.purpose.keeps_programs()).collect();
        let mut fields = Fields::default();
        listing::select(&mut fields, listing::PROPERTY_TYPE);
        rules.iter().for_each(|rule| fields.merge(rule.program.fields()));
        for target in &self.targets {
            listing::select(
                &mut fields,
                if target.group.is_some() { listing::CUSTOM_FIELDS } else { &target.key },
            );
        }
        listing::select_previous(&mut fields);
        RuleSet {
            rules,
            targets: self.targets,
            switched_off: self.switched_off,
            property_type: self.shared.field(listing::PROPERTY_TYPE),
            slots: self.shared.into_slots(&fields),
            fields,
            limits: self.options.limits,
            accept_must_hold: self.options.accept_must_hold,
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

/// A rule without an order runs last.
fn order(rule: &mut RuleReader<'_, '_>, key: &str) -> f64 {
    let Some(written) = rule.scalar(key) else { return f64::INFINITY };
    written.parse().ok().filter(|order: &f64| order.is_finite()).unwrap_or_else(|| {
        rule.invalid(
            rule.object.get(key).map_or(rule.object.head(), Data::head),
            format!("`{key}` must be a number"),
        );
        f64::INFINITY
    })
}

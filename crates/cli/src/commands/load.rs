//! Loading a rule file to run it, with all that the flags and `tercet.toml` add.

use std::path::Path;

use tercet_toolkit::{
    Context, Diagnostic, RuleSet, Schema, Settings,
    project::Projects,
    text::{plural, quoted},
};

use super::expression::{load, load_context};
use crate::{
    args::Loading,
    files::RuleFile,
    output::{Outcome, by_reason, complain, complain_of, note, shown, warn, warn_in, warn_of_legacy},
};

pub(super) struct Loaded {
    pub(super) file: RuleFile,
    pub(super) rules: RuleSet,
    pub(super) context: Context,
    /// The ids of the rules that were skipped as invalid.
    pub(super) skipped: Vec<String>,
    /// How many warnings have been shown, about the rules and the context.
    pub(super) warnings: usize,
}

/// Loads the rules and shows their warnings. With `only`, those of other rules go unsaid.
pub(super) fn load_rules(path: &Path, args: &Loading, only: &[String]) -> Outcome<Loaded> {
    let (mut file, mut warnings) = open(path, args, settings(args)?.with_only(only))?;
    let dialect = file.document(file.content.text()).map_err(|problem| complain(&problem))?.dialect();
    let (context, schema) =
        with_metadata(load_context(args.context.as_deref(), dialect)?, args, file.settings.resource())?;
    if let Some(schema) = schema {
        file.settings = file.settings.or(Settings::new().with_schema(schema));
    }
    warnings += context.warnings().len();
    let text = file.content.text();
    let document = file.document(text).map_err(|problem| complain(&problem))?;
    let rules = document.load().map_err(|errors| {
        let refused = complain_of(Some(path), text, &file.placed(errors.iter().cloned()));
        let can_skip = errors.iter().all(|error| error.rule().is_some());
        let advice = if can_skip { "; `--skip-invalid` runs the other rules" } else { "" };
        note(format_args!("{} is refused for {}{advice}", shown(path), plural(errors.len(), "error")));
        refused
    })?;

    let mut skipped: Vec<String> = Vec::new();
    for error in file.placed(rules.skipped().iter().cloned()) {
        let id = error.rule().unwrap_or_default();
        note(format_args!("warning: {}: skipping rule {}: {}", shown(path), quoted(id), error.message()));
        skipped.push(id.to_owned());
    }
    skipped.dedup();
    let is_about = |ids: &[String], warning: &Diagnostic| ids.iter().any(|id| warning.rule() == Some(id));
    let idle: Vec<String> =
        rules.idle().into_iter().map(|(id, _)| id).filter(|id| !rules.ids().contains(&id.as_str())).collect();
    let mut own = document.check();
    own.retain(|warning| {
        let is_shown = only.is_empty() || warning.rule().is_none() || is_about(only, warning);
        !warning.is_error() && is_shown && !is_about(&skipped, warning) && !is_about(&idle, warning)
    });
    warnings += skipped.len() + warn_in(path, text, &file.placed(own));

    drop(document);
    Ok(Loaded { file, rules, context, skipped, warnings })
}

/// The context with all metadata, and the schema that it serves as, if it is one file.
pub(super) fn with_metadata(
    mut context: Context,
    args: &Loading,
    resource: Option<&str>,
) -> Outcome<(Context, Option<Schema>)> {
    let mut schema = None;
    for path in &args.metadata {
        (context, schema) = load(path, |text| context.with_metadata(text, resource))?;
    }
    let context =
        args.date_order.iter().fold(context, |context, order| context.with_date_order((*order).into()));
    Ok((context, schema.filter(|_| args.metadata.len() == 1)))
}

impl Loaded {
    /// A line for each kind of rule that does not run.
    pub(super) fn left_out(&self, deferred: impl Iterator<Item = String>) -> Vec<String> {
        let deferred = deferred.map(|id| (id, "deferred, for someone else to check".to_owned()));
        let skipped = self.skipped.iter().map(|id| (id.clone(), "skipped as invalid".to_owned()));
        by_reason(deferred.chain(self.rules.idle()).chain(skipped))
    }
}

fn settings(args: &Loading) -> Outcome<Settings> {
    let settings = args.language.settings();
    let settings = settings.with_skip_invalid(args.skip_invalid).with_accept_must_hold(args.accept_must_hold);
    described(settings, args.schema.as_deref(), args.resource.as_deref())
}

/// The settings with the schema and the resource that flags name.
pub(super) fn described(
    settings: Settings,
    path: Option<&Path>,
    resource: Option<&str>,
) -> Outcome<Settings> {
    let settings = resource.iter().fold(settings, |settings, resource| settings.with_resource(resource));
    let Some(path) = path else { return Ok(settings) };
    let mut projects = Projects::default();
    let schema = projects.schema(path, resource).map_err(|problem| complain(&problem))?;
    projects.legacy.iter().for_each(|path| warn_of_legacy(path));
    Ok(settings.with_schema(schema))
}

/// The file, and the number of warnings on the way. A schema only informs warnings, so a project's broken one is no error.
fn open(path: &Path, args: &Loading, settings: Settings) -> Outcome<(RuleFile, usize)> {
    let mut projects = Projects::default();
    let mut open = |with_schema: bool| RuleFile::open(path, &settings, &mut projects, with_schema);
    let opened = match open(args.schema.is_none()) {
        Ok(file) => (file, 0),
        Err(problem) => {
            let file = open(false).map_err(|problem| complain(&problem))?;
            warn(&shown(&problem.path), &problem.error);
            (file, 1)
        }
    };
    opened.0.announce();
    Ok(opened)
}

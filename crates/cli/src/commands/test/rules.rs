//! The cases that name a rule file.

use std::{
    collections::HashMap,
    io,
    path::{Path, PathBuf},
};

use clap::ValueEnum;
use serde_json::{Map, Value, json};
use tercet_toolkit::{
    Diagnostic, Namespace, Watch,
    cases::{self, Coverage, Gap, Judgement, RuleCase},
    render,
    text::{clipped, plural, printable, quoted},
};

use super::{Tester, language};
use crate::{
    args::{Format, Language, Loading, Order},
    codes::Code,
    commands::load::{Loaded, load_rules, with_metadata},
    output::{self, note, shown},
};

/// The rule files so far. Each is loaded once for each way in which cases ask for it.
pub(super) struct RuleFiles {
    /// None if it cannot be loaded, which has been said.
    loaded: HashMap<(PathBuf, cases::Loading), Option<RuleFile>>,
    /// By path and by the ids of its rules, in the order of their first cases. None if coverage is not asked for.
    coverage: Option<Vec<Covered>>,
}

struct RuleFile {
    args: Loading,
    loaded: Loaded,
    watch: Watch,
    /// An index into the coverage.
    covered: usize,
}

struct Covered {
    path: PathBuf,
    /// What tells two ways to load the file apart.
    identity: (Option<PathBuf>, Vec<String>),
    coverage: Coverage,
}

impl RuleFiles {
    pub(super) fn new(with_coverage: bool) -> Self {
        Self { loaded: HashMap::new(), coverage: with_coverage.then(Vec::new) }
    }

    fn load(&mut self, folder: &Path, loading: &cases::Loading) -> Result<Option<RuleFile>, Diagnostic> {
        let (path, args) = (folder.join(&loading.rules), arguments(folder, loading)?);
        let Ok(loaded) = load_rules(&path, &args, &[]) else { return Ok(None) };
        let identity =
            (path.canonicalize().ok(), loaded.rules.ids().into_iter().map(str::to_owned).collect());
        let covered = self.coverage.as_mut().map_or(0, |all| {
            all.iter().position(|known| known.identity == identity).unwrap_or_else(|| {
                all.push(Covered { path, identity, coverage: Coverage::new(&loaded.rules) });
                all.len() - 1
            })
        });
        Ok(Some(RuleFile { args, watch: loaded.rules.watch(), loaded, covered }))
    }
}

fn arguments(folder: &Path, loading: &cases::Loading) -> Result<Loading, Diagnostic> {
    let invalid = |cause: String| Namespace::FILE.error(Code::InvalidCase, format!("invalid case: {cause}"));
    if matches!(loading.rules.as_str(), "" | "-") {
        return Err(invalid("`rules` must be the path of a rule file".to_owned()));
    }
    let order = |name: &String| {
        Order::from_str(name, false)
            .map_err(|_| invalid(format!("`date_order` must be `mdy` or `dmy`, not {}", quoted(name))))
    };
    Ok(Loading {
        language: Language {
            dialect: loading.dialect.as_deref().map(str::parse).transpose()?,
            profile: loading.profile.clone(),
        },
        context: None,
        schema: None,
        metadata: loading.metadata.iter().map(|path| folder.join(path)).collect(),
        resource: loading.resource.clone(),
        date_order: loading.date_order.as_ref().map(order).transpose()?,
        skip_invalid: loading.skip_invalid,
        accept_must_hold: loading.accept_must_hold,
    })
}

impl Tester {
    /// Runs a case, and gives what there is to print about it.
    pub(super) fn rule_case(
        &mut self,
        path: &Path,
        line: usize,
        case: &RuleCase<'_>,
    ) -> Result<Vec<u8>, Diagnostic> {
        let folder = path.parent().unwrap_or(path);
        let key = (folder.to_owned(), case.loading.clone());
        if !self.rule_files.loaded.contains_key(&key) {
            let file = self.rule_files.load(folder, &case.loading)?;
            self.warnings += file.as_ref().map_or(0, |file| file.loaded.warnings);
            self.rule_files.loaded.insert(key.clone(), file);
        }
        let unloaded = || {
            Namespace::FILE.error(
                Code::InvalidCase,
                format!("its rules, {}, cannot be loaded", quoted(&case.loading.rules)),
            )
        };
        let RuleFile { args, loaded, watch, covered } =
            self.rule_files.loaded.get(&key).and_then(Option::as_ref).ok_or_else(unloaded)?;
        let (dialect, resource) = (loaded.rules.dialect(), loaded.file.settings.resource());
        let (context, _) = with_metadata(case.context(dialect)?, args, resource).map_err(|_| unloaded())?;
        let judgement = case.judge(&loaded.rules, &context, watch)?;
        if let Some(covered) = self.rule_files.coverage.as_mut().and_then(|all| all.get_mut(*covered)) {
            covered.coverage.note(&judgement);
        }
        self.warn_of(path, line, &case.warnings(&context));
        let (ok, mut report) = (judgement.mismatches.is_empty(), Vec::new());
        self.score(dialect, ok);
        if self.format == Format::Json {
            let (file, language, actual) = (path.to_string_lossy(), language(dialect), actual(&judgement));
            let mismatches: Vec<&str> =
                judgement.mismatches.iter().map(|mismatch| mismatch.message.as_str()).collect();
            let result = json!({"file": file, "line": line, "name": case.name, "language": language, "ok": ok, "actual": actual, "mismatches": mismatches});
            output::push_json(&mut report, &result);
        } else if !ok {
            let heading = format!(
                "FAILED {}:{line} {}",
                shown(path),
                clipped(case.name.as_deref().unwrap_or_default(), 300)
            );
            report = format!("{}\n{}\n", printable(heading.trim_end()), described(&judgement)).into_bytes();
        }
        Ok(report)
    }

    pub(super) fn print_coverage(&self) -> io::Result<()> {
        let all = self.rule_files.coverage.as_deref().unwrap_or_default();
        if all.is_empty() {
            note("no case has run a rule file, so there is no coverage");
        }
        for Covered { path, identity: (_, ids), coverage } in all {
            for gap @ Gap { rule, held, not_held, .. } in coverage.gaps() {
                let lacks = match (held, not_held) {
                    (0, 0) => "true or false",
                    (0, _) => "true",
                    _ => "false",
                };
                match self.format {
                    Format::Json => output::write_json(
                        &json!({"rules": path.to_string_lossy(), "rule": rule, "true": gap.held, "false": gap.not_held}),
                    )?,
                    Format::Human => output::write(format!(
                        "{}: no case makes rule {} {lacks}\n",
                        shown(path),
                        printable(&quoted(rule))
                    ))?,
                }
            }
            note(format_args!(
                "{}: the cases cover {} of {}",
                shown(path),
                ids.len() - coverage.gaps().count(),
                plural(ids.len(), "rule")
            ));
        }
        Ok(())
    }
}

/// The report, with each rule's outcome.
fn actual(Judgement { report, outcomes, .. }: &Judgement) -> Value {
    let outcomes: Map<String, Value> =
        outcomes.iter().map(|(id, outcome)| (id.clone(), json!(outcome))).collect();
    let mut actual = json!(report);
    if let Some(keys) = actual.as_object_mut() {
        keys.extend([("ok".to_owned(), report.is_ok().into()), ("outcomes".to_owned(), outcomes.into())]);
    }
    actual
}

fn described(judgement: &Judgement) -> String {
    let mut text = String::new();
    for mismatch in &judgement.mismatches {
        text += &format!("  {}\n", printable(&clipped(&mismatch.message, 600)));
        let drawn =
            mismatch.trace.as_ref().map(|trace| render::trace(trace, output::has_colour(&io::stdout())));
        text.extend(drawn.iter().flat_map(|drawn| drawn.lines()).map(|line| format!("    {line}\n")));
    }
    text
}

//! A rule set of any dialect.

use std::sync::Arc;

use tercet_core::{Diagnostic, Diagnostics, Fields, Limits, Record};
use tercet_rulefile::{
    codes::RuleCode,
    document::{DataFile, FILE},
};

use crate::{
    Context, Dialect, Document, Expression, Finding, Report, Schema, Settings, Watch, document::Body,
};

/// The rules of a [`Document`], compiled.
#[derive(Clone, Debug)]
pub struct RuleSet {
    pub(crate) rules: Rules,
    skipped: Vec<Diagnostic>,
    only: Vec<String>,
    pub(crate) schema: Option<Arc<Schema>>,
    pub(crate) limits: Limits,
}

#[derive(Clone, Debug)]
pub(crate) enum Rules {
    Atp(atp_ces::RuleSet),
    Rets(Box<rets_rules::RuleSet>),
    Constraints(constraints::RuleSet),
}

impl Document<'_> {
    /// Compiles the rules. If one is invalid, it gives every error, unless the settings say to skip such rules.
    ///
    /// A bare ATP or constraints expression is one rule, whose id is `1`.
    pub fn load(&self) -> Result<RuleSet, Diagnostics> {
        match &self.body {
            Body::Rules(file) => self.load_file(file),
            Body::Bare(text) => Ok(self.rule_set(self.load_bare(text.text())?, Vec::new())),
        }
    }

    fn load_file(&self, file: &DataFile<'_>) -> Result<RuleSet, Diagnostics> {
        let (setup, skip) = (&self.setup, self.settings.skip_invalid);
        let (rules, skipped) = match self.dialect {
            Dialect::Atp => {
                let (rules, skipped) =
                    atp_ces::RuleSet::from_document(file, &atp_ces::options_for(setup), skip)?;
                (Rules::Atp(rules), skipped)
            }
            Dialect::Rets => {
                let options =
                    rets_rules::options_for(setup).with_accept_must_hold(self.settings.accept_must_hold);
                let (rules, skipped) = rets_rules::RuleSet::from_document(file, &options, skip)?;
                (Rules::Rets(Box::new(rules)), skipped)
            }
            Dialect::Constraints => {
                let (rules, skipped) =
                    constraints::RuleSet::from_document(file, &constraints::options_for(setup), skip)?;
                (Rules::Constraints(rules), skipped)
            }
        };
        Ok(self.rule_set(rules, skipped))
    }

    fn rule_set(&self, rules: Rules, skipped: Vec<Diagnostic>) -> RuleSet {
        let Settings { only, schema, limits, .. } = self.settings.clone();
        RuleSet { rules, skipped, only, schema, limits }
    }

    fn load_bare(&self, source: &str) -> Result<Rules, Diagnostics> {
        let errors: Vec<Diagnostic> = self.check().into_iter().filter(Diagnostic::is_error).collect();
        if !errors.is_empty() {
            return Err(errors.into());
        }
        match Expression::parse(self.dialect, source.trim(), &self.settings).map_err(|error| vec![error])? {
            Expression::Atp(tree) => atp_ces::RuleSet::from_rules_with(
                [atp_ces::Rule::new("1", tree)],
                atp_ces::options_for(&self.setup),
            )
            .map(Rules::Atp),
            Expression::Constraints(tree) => {
                let options = constraints::options_for(&self.setup);
                constraints::RuleSet::from_rules_with([constraints::Rule::new("1", tree)], options)
                    .map(Rules::Constraints)
            }
            Expression::Rets(_) => {
                let message = "a bare RETS expression has no field and no action, so it cannot be run";
                Err(vec![FILE.error(RuleCode::NoRules, message).with_help("evaluate it with `tercet eval`")]
                    .into())
            }
        }
    }
}

impl RuleSet {
    /// Rules with no settings.
    pub(crate) fn of(rules: Rules) -> Self {
        Self { rules, skipped: Vec::new(), only: Vec::new(), schema: None, limits: Limits::default() }
    }

    /// The indexes of the rules that can store a value in a field.
    pub(crate) fn setters(&self, field: &str) -> impl Iterator<Item = usize> {
        let rules = if let Rules::Rets(rules) = &self.rules { rules.rules() } else { &[] };
        let stores = |rule: &rets_rules::Rule| {
            matches!(rule.action, rets_rules::Action::Set | rets_rules::Action::SetDefault)
        };
        rules
            .iter()
            .enumerate()
            .filter(move |(_, rule)| stores(rule) && rule.key() == field)
            .map(|(index, _)| index)
    }

    /// The language of the rules.
    pub fn dialect(&self) -> Dialect {
        match self.rules {
            Rules::Atp(_) => Dialect::Atp,
            Rules::Rets(_) => Dialect::Rets,
            Rules::Constraints(_) => Dialect::Constraints,
        }
    }

    /// The ids of the rules that run, in that order.
    pub fn ids(&self) -> Vec<&str> {
        match &self.rules {
            Rules::Atp(rules) => rules.ids().collect(),
            Rules::Rets(rules) => rules.ids().collect(),
            Rules::Constraints(rules) => rules.ids().collect(),
        }
    }

    /// The id of each valid rule of its file that does not run, with the reason in words.
    pub fn idle(&self) -> Vec<(String, String)> {
        if let Rules::Rets(rules) = &self.rules { rules.idle().collect() } else { Vec::new() }
    }

    /// The errors of the rules that were skipped as invalid.
    pub fn skipped(&self) -> &[Diagnostic] {
        &self.skipped
    }

    /// The parts of a record that the rules can read.
    pub fn fields(&self) -> &Fields {
        match &self.rules {
            Rules::Atp(rules) => rules.fields(),
            Rules::Rets(rules) => rules.fields(),
            Rules::Constraints(rules) => rules.fields(),
        }
    }

    /// Runs the rules on a record.
    pub fn run(&self, record: &impl Record, context: &Context) -> Report {
        self.judged(context, || match &self.rules {
            Rules::Atp(rules) => Report::Atp(rules.run(record)),
            Rules::Rets(rules) => Report::Rets(rules.run(record, &context.rets)),
            Rules::Constraints(rules) => Report::Constraints(rules.run(record, &context.constraints)),
        })
    }

    /// The same report, with a trace on each finding and match.
    pub fn explain(&self, record: &impl Record, context: &Context) -> Report {
        self.judged(context, || match &self.rules {
            Rules::Atp(rules) => Report::Atp(rules.explain(record)),
            Rules::Rets(rules) => Report::Rets(rules.explain(record, &context.rets)),
            Rules::Constraints(rules) => Report::Constraints(rules.explain(record, &context.constraints)),
        })
    }

    /// A watch of how these rules fit the records that [`run_watched`](Self::run_watched) gives it.
    pub fn watch(&self) -> Watch {
        let watch = match &self.rules {
            Rules::Atp(rules) => rules.watch(),
            Rules::Rets(rules) => rules.watch(),
            Rules::Constraints(rules) => rules.watch(),
        };
        if self.only.is_empty() { watch } else { watch.only(&self.only) }
    }

    /// Runs the rules on a record, of which a [watch](Self::watch) takes note.
    pub fn run_watched(&self, record: &impl Record, context: &Context, watch: &mut Watch) -> Report {
        self.judged(context, || match &self.rules {
            Rules::Atp(rules) => Report::Atp(rules.run_watched(record, watch)),
            Rules::Rets(rules) => Report::Rets(rules.run_watched(record, &context.rets, watch)),
            Rules::Constraints(rules) => {
                Report::Constraints(rules.run_watched(record, &context.constraints, watch))
            }
        })
    }

    #[inline]
    fn judged(&self, context: &Context, run: impl FnOnce() -> Report) -> Report {
        let mut report = context
            .suits(self.dialect())
            .map_or_else(|error| Report::unreadable(error.to_string()), |()| run());
        if !self.only.is_empty() {
            self.confine(&mut report);
        }
        report
    }

    fn confine(&self, report: &mut Report) {
        let is_shown = |finding: &Finding| finding.rule.as_ref().is_none_or(|rule| self.only.contains(rule));
        match (report, &self.rules) {
            (Report::Atp(report), _) => {
                report.findings.retain(is_shown);
                report.matches.retain(|found| self.only.contains(&found.rule));
            }
            (Report::Rets(report), Rules::Rets(rules)) => {
                let own = rules.rules().iter().filter(|rule| self.only.contains(&rule.id));
                let fields: Vec<String> = own.map(rets_rules::Rule::key).collect();
                report.findings.retain(is_shown);
                report.set.retain(|(field, _)| fields.contains(field));
                report.fields.retain(|(field, _)| fields.contains(field));
            }
            (Report::Constraints(report), _) => {
                report.findings.retain(is_shown);
                report.deferred.retain(|rule| self.only.contains(rule));
            }
            _ => {}
        }
    }
}

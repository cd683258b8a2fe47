//! Rule files, in Spark's shape and RESO's.

mod lint;
pub(crate) mod load;
mod report;
mod run;

use tercet_core::{Diagnostic, Diagnostics, Fields, Limits, Record};
use tercet_rulefile::{document::DataFile, tooling::Purpose};

pub use report::{FieldState, Report};

use crate::{Context, Options, Program, compile::Field, eval::Target};

/// The rules of one file, compiled and in the order in which they run.
#[derive(Clone, Debug)]
pub struct RuleSet {
    rules: Vec<Rule>,
    targets: Vec<Target>,
    switched_off: Vec<String>,
    property_type: Field,
    /// The name of the field in each slot, and its position in `fields`.
    slots: Vec<(String, usize)>,
    fields: Fields,
    limits: Limits,
    accept_must_hold: bool,
}

#[derive(Clone, Debug)]
struct Rule {
    id: String,
    /// An index into `targets`.
    target: usize,
    action: Action,
    expression: String,
    program: Program,
    message: Option<String>,
    property_type: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Action {
    Accept,
    Reject,
    Warning,
    Set,
    SetDefault,
    SetRequired,
    SetReadOnly,
    SetDisplay,
    SetPicklist,
    RestrictPicklist,
}

impl Action {
    /// In the order of the variants.
    const NAMES: [(&str, Self); 10] = [
        ("ACCEPT", Self::Accept),
        ("REJECT", Self::Reject),
        ("WARNING", Self::Warning),
        ("SET", Self::Set),
        ("SET_DEFAULT", Self::SetDefault),
        ("SET_REQUIRED", Self::SetRequired),
        ("SET_READ_ONLY", Self::SetReadOnly),
        ("SET_DISPLAY", Self::SetDisplay),
        ("SET_PICKLIST", Self::SetPicklist),
        ("RESTRICT_PICKLIST", Self::RestrictPicklist),
    ];

    fn takes_boolean(self) -> bool {
        !matches!(self, Self::Set | Self::SetDefault | Self::SetPicklist | Self::RestrictPicklist)
    }

    fn name(self) -> &'static str {
        Self::NAMES.get(self as usize).map_or("", |(name, _)| name)
    }
}

impl RuleSet {
    /// Loads a rule file. If a rule is invalid, it gives every error.
    pub fn from_json(text: &str) -> Result<Self, Diagnostics> {
        Self::from_json_with(text, Options::new())
    }

    /// The same, with a [`Profile`](crate::Profile) or other [`Options`].
    pub fn from_json_with(text: &str, options: impl Into<Options>) -> Result<Self, Diagnostics> {
        Self::load(text, &options.into(), false).map(|(rules, _)| rules)
    }

    /// Loads the valid rules, and gives the errors of the others. It fails if the file as a whole is at fault.
    pub fn from_json_skipping(
        text: &str,
        options: impl Into<Options>,
    ) -> Result<(Self, Vec<Diagnostic>), Diagnostics> {
        Self::load(text, &options.into(), true)
    }

    /// Every error and warning in a rule file, in file order.
    pub fn check(text: &str, options: impl Into<Options>) -> Vec<Diagnostic> {
        let options = options.into();
        tercet_rulefile::check::with_source(
            load::read(&DataFile::from_json(text, &options.limits), &options, Purpose::Check).0.diagnostics,
            text,
        )
    }

    fn load(
        text: &str,
        options: &Options,
        skip_invalid: bool,
    ) -> Result<(Self, Vec<Diagnostic>), Diagnostics> {
        let file = DataFile::from_json(text, &options.limits);
        let (analysis, rules) = load::read(&file, options, Purpose::Run);
        Ok((rules, analysis.into_skipped(text, skip_invalid)?))
    }

    /// The ids of the rules that run, in that order.
    pub fn ids(&self) -> impl Iterator<Item = &str> {
        self.rules.iter().map(|rule| rule.id.as_str())
    }

    /// The ids of the rules that an `ApprovalStatus` other than `Published` has switched off.
    pub fn switched_off(&self) -> impl Iterator<Item = &str> {
        self.switched_off.iter().map(String::as_str)
    }

    /// The parts of a listing that the rules can read.
    pub fn fields(&self) -> &Fields {
        &self.fields
    }

    /// Runs the rules on a listing. Its own `_previous` key comes before the context's previous listing.
    pub fn run(&self, listing: &impl Record, context: &Context) -> Report {
        run::run::<false>(self, listing, context)
    }

    /// The same report, with a trace on each finding.
    pub fn explain(&self, listing: &impl Record, context: &Context) -> Report {
        run::run::<true>(self, listing, context)
    }
}

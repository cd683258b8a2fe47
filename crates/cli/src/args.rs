//! The command line.

use std::{num::NonZeroUsize, path::PathBuf};

use clap::{Args, Parser, Subcommand, ValueEnum};
use tercet_toolkit::{DateOrder, Dialect, Settings};

/// Parse, check and run ATP pricing conditions, RETS validation rules and cross-field constraints.
#[derive(Debug, Parser)]
#[command(
    name = "tercet",
    version,
    after_help = "\
Examples:
  tercet check rules/
  tercet run rules.json records.jsonl --explain

Exit status: 0 all is well; 1 a record, case or checked file fails; 2 the job could not be done in full."
)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Print the tree of an expression
    #[command(after_help = "Example:\n  tercet parse -d rets \"ListPrice > 0 .AND. City = 'Duluth'\"")]
    Parse(ParseArgs),
    /// Evaluate an expression, or a stream of cases
    #[command(
        after_help = "Examples:\n  tercet eval -d rets 'ListPrice / 2' --data listing.json\n  tercet eval --batch < cases.jsonl"
    )]
    Eval(EvalArgs),
    /// Run a rule file on records
    #[command(after_help = "Example:\n  tercet run rules.json records.jsonl --format json")]
    Run(RunArgs),
    /// Run case files, or files of the RCP-19 compliance suite
    #[command(after_help = "Example:\n  tercet test cases.jsonl --coverage")]
    Test(TestArgs),
    /// Find out whether each rule can be true, false and unevaluated, over all records
    #[command(after_help = "Example:\n  tercet prove rules.json --write-tests cases.jsonl")]
    Prove(ProveArgs),
    /// Show what a change to the rules does to some records, or to all
    #[command(
        after_help = "Examples:\n  tercet diff old.json new.json records.jsonl\n  tercet diff old.json new.json"
    )]
    Diff(DiffArgs),
    /// Report every error and warning in rule files
    #[command(after_help = "Example:\n  tercet check rules/ --schema record.schema.json --format github")]
    Check(CheckArgs),
    /// Give expressions their canonical spacing and line breaks
    #[command(
        after_help = "Examples:\n  tercet fmt rules/ --check\n  tercet fmt -d constraints -e 'a>1&&b<2'"
    )]
    Fmt(FmtArgs),
    /// Serve the Language Server Protocol on standard input and output
    #[command(after_help = "Example, as the command that an editor starts:\n  tercet lsp")]
    Lsp {
        /// Accepted because many clients pass it; there is no other transport
        #[arg(long)]
        stdio: bool,
        /// Accepted likewise; the server ends when its input does
        #[arg(long = "clientProcessId", value_name = "PID")]
        client_process_id: Option<String>,
    },
    /// Print a shell's completion script
    #[command(
        after_help = "Example:\n  tercet completions bash > ~/.local/share/bash-completion/completions/tercet"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    /// For people
    #[value(alias = "text")]
    Human,
    /// JSON Lines
    Json,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum CheckFormat {
    /// For people
    #[value(alias = "text")]
    Human,
    /// JSON Lines
    Json,
    /// Annotations for GitHub Actions
    Github,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum RunFormat {
    /// For people
    #[value(alias = "text")]
    Human,
    /// JSON Lines
    Json,
    /// For a spreadsheet
    Csv,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum Order {
    /// The month
    Mdy,
    /// The day
    Dmy,
}

impl From<Order> for DateOrder {
    fn from(order: Order) -> Self {
        match order {
            Order::Mdy => Self::MonthFirst,
            Order::Dmy => Self::DayFirst,
        }
    }
}

#[derive(Clone, Debug, Args)]
pub(crate) struct Language {
    /// The language. A file shows its own, which this overrides
    #[arg(short, long, value_parser = dialects())]
    pub(crate) dialect: Option<Dialect>,
    /// The grammar [default: strict for atp, rcp19 or crmls as a RETS file shows, otherwise extended]
    #[arg(long, value_parser = ["strict", "extended", "rcp19", "crmls"])]
    pub(crate) profile: Option<String>,
}

fn dialects() -> impl clap::builder::TypedValueParser<Value = Dialect> {
    use clap::builder::{PossibleValuesParser, TypedValueParser};
    PossibleValuesParser::new(Dialect::ALL.iter().map(|dialect| dialect.name()))
        .try_map(|name| name.parse::<Dialect>())
}

impl Language {
    pub(crate) fn settings(&self) -> Settings {
        let mut settings = Settings::new();
        if let Some(dialect) = self.dialect {
            settings = settings.with_dialect(dialect);
        }
        if let Some(profile) = &self.profile {
            settings = settings.with_profile(profile);
        }
        settings
    }
}

#[derive(Debug, Args)]
pub(crate) struct ParseArgs {
    /// The expression, or `-` to read it from standard input
    #[arg(allow_hyphen_values = true, requires = "dialect")]
    pub(crate) expr: String,
    #[command(flatten)]
    pub(crate) language: Language,
    /// The form of the output
    #[arg(long, value_enum, default_value_t = Format::Human)]
    pub(crate) format: Format,
}

#[derive(Debug, Args)]
pub(crate) struct EvalArgs {
    /// The expression, or `-` to read it from standard input
    #[arg(allow_hyphen_values = true, requires = "dialect", required_unless_present = "batch")]
    pub(crate) expr: Option<String>,
    #[command(flatten)]
    pub(crate) language: Language,
    /// A file with the record; or with several, each of which gives a value
    #[arg(long, value_name = "FILE")]
    pub(crate) data: Option<PathBuf>,
    /// A file with the context: the clock, variables, the previous record and so on
    #[arg(long, value_name = "FILE")]
    pub(crate) context: Option<PathBuf>,
    /// Show the sub-expressions that decided the value
    #[arg(long)]
    pub(crate) explain: bool,
    /// Read a case from each line of standard input, and answer each with a line of JSON
    #[arg(long, conflicts_with_all = ["expr", "data", "context", "dialect", "profile"])]
    pub(crate) batch: bool,
    /// The form of the output
    #[arg(long, value_enum, default_value_t = Format::Human)]
    pub(crate) format: Format,
}

/// How to load a rule file that is to be run.
#[derive(Clone, Debug, Args)]
pub(crate) struct Loading {
    #[command(flatten)]
    pub(crate) language: Language,
    /// A file with the context: the clock, variables, feature flags and so on
    #[arg(long, value_name = "FILE")]
    pub(crate) context: Option<PathBuf>,
    /// A description of the records, which the rules are checked against, and proofs take for granted
    #[arg(long, value_name = "FILE")]
    pub(crate) schema: Option<PathBuf>,
    /// A listing service's metadata, for types and picklists (RETS; may be repeated)
    #[arg(long, value_name = "FILE")]
    pub(crate) metadata: Vec<PathBuf>,
    /// The resource whose rules and metadata count, where a file has several (RETS) [default: Property]
    #[arg(long, value_name = "NAME")]
    pub(crate) resource: Option<String>,
    /// What comes first in a date such as 3/5/2024
    #[arg(long, value_enum, value_name = "ORDER")]
    pub(crate) date_order: Option<Order>,
    /// Take the valid rules and name the others, instead of refusing the file
    #[arg(long)]
    pub(crate) skip_invalid: bool,
    /// Make a field whose ACCEPT rules are all false an error instead of a warning (RETS)
    #[arg(long)]
    pub(crate) accept_must_hold: bool,
}

#[derive(Debug, Args)]
pub(crate) struct RunArgs {
    /// The rule file
    pub(crate) rules: PathBuf,
    /// Files of records: JSON, JSON Lines, CSV or Excel workbooks. `-` or none is standard input
    pub(crate) records: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) loading: Loading,
    /// Show why each rule fired
    #[arg(long)]
    pub(crate) explain: bool,
    /// Print how often each rule was true and false, in place of the reports
    #[arg(long)]
    pub(crate) stats: bool,
    /// The field that names a record [default: ListingKey, ListingId, Id, id or booking_id]
    #[arg(long, value_name = "FIELD")]
    pub(crate) id: Option<String>,
    /// Report on this rule alone, even if it is switched off; with --explain, on every record (may be repeated)
    #[arg(long = "rule", value_name = "ID")]
    pub(crate) only: Vec<String>,
    /// Fail on a warning about the rules or their fit to the records, and on a rule that cannot be evaluated
    #[arg(long)]
    pub(crate) deny_warnings: bool,
    /// The number of threads [default: one a core, at most 16]
    #[arg(short, long, value_name = "N")]
    pub(crate) jobs: Option<NonZeroUsize>,
    /// The form of the output
    #[arg(long, value_enum, default_value_t = RunFormat::Human)]
    pub(crate) format: RunFormat,
}

#[derive(Debug, Args)]
pub(crate) struct TestArgs {
    /// Case files, or folders to search for .jsonl and .json files
    #[arg(required = true, value_name = "FILE")]
    pub(crate) paths: Vec<PathBuf>,
    /// List the rules that no case has made true, or false
    #[arg(long)]
    pub(crate) coverage: bool,
    /// Fail on warnings too
    #[arg(long)]
    pub(crate) deny_warnings: bool,
    /// The form of the output
    #[arg(long, value_enum, default_value_t = Format::Human)]
    pub(crate) format: Format,
}

#[derive(Debug, Args)]
pub(crate) struct ProveArgs {
    /// The rule file
    pub(crate) rules: PathBuf,
    #[command(flatten)]
    pub(crate) loading: Loading,
    /// Save the witnesses as cases for `tercet test`
    #[arg(long, value_name = "FILE")]
    pub(crate) write_tests: Option<PathBuf>,
    /// Fail on a warning about the rules too
    #[arg(long)]
    pub(crate) deny_warnings: bool,
    /// The form of the output
    #[arg(long, value_enum, default_value_t = Format::Human)]
    pub(crate) format: Format,
}

#[derive(Debug, Args)]
pub(crate) struct DiffArgs {
    /// The rule file as it was
    pub(crate) old: PathBuf,
    /// The rule file as it is
    pub(crate) new: PathBuf,
    /// Files of records, of which `-` is standard input. With none, the rules are compared over all records
    pub(crate) records: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) loading: Loading,
    /// The field that names a record [default: ListingKey, ListingId, Id, id or booking_id]
    #[arg(long, value_name = "FIELD", requires = "records")]
    pub(crate) id: Option<String>,
    /// Fail on a warning about the rules or their fit to the records too
    #[arg(long)]
    pub(crate) deny_warnings: bool,
    /// The number of threads [default: one a core, at most 16]
    #[arg(short, long, value_name = "N")]
    pub(crate) jobs: Option<NonZeroUsize>,
    /// The form of the output
    #[arg(long, value_enum, default_value_t = Format::Human)]
    pub(crate) format: Format,
}

#[derive(Debug, Args)]
pub(crate) struct CheckArgs {
    /// Rule files, or folders to search for them
    #[arg(required = true, value_name = "PATH")]
    pub(crate) paths: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) language: Language,
    /// A JSON Schema or a listing service's metadata, to check fields, values and types against
    #[arg(long, visible_alias = "metadata", value_name = "FILE")]
    pub(crate) schema: Option<PathBuf>,
    /// The resource that the metadata is read for (RETS) [default: Property]
    #[arg(long, value_name = "NAME")]
    pub(crate) resource: Option<String>,
    /// Records whose fields and types stand for a schema (may be repeated)
    #[arg(long, value_name = "RECORDS", conflicts_with = "schema")]
    pub(crate) sample: Vec<PathBuf>,
    /// Pass over named files that hold no rules, as a search does
    #[arg(long)]
    pub(crate) skip_unrelated: bool,
    /// Report only the diagnostics that this file does not record
    #[arg(long, value_name = "FILE")]
    pub(crate) baseline: Option<PathBuf>,
    /// Record today's diagnostics in this file, instead of reporting them
    #[arg(long, value_name = "FILE", conflicts_with = "baseline")]
    pub(crate) write_baseline: Option<PathBuf>,
    /// Apply the fixes that are certain, and report what is left
    #[arg(long)]
    pub(crate) fix: bool,
    /// Fail on warnings too
    #[arg(long)]
    pub(crate) deny_warnings: bool,
    /// The form of the output
    #[arg(long, value_enum, default_value_t = CheckFormat::Human)]
    pub(crate) format: CheckFormat,
}

#[derive(Debug, Args)]
pub(crate) struct FmtArgs {
    /// Rule files, or folders to search for them. `-` formats standard input to standard output
    #[arg(required_unless_present = "expr", value_name = "PATH")]
    pub(crate) paths: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) language: Language,
    /// Print this expression formatted, instead of changing files. `-` is standard input
    #[arg(short, long, allow_hyphen_values = true, requires = "dialect", conflicts_with = "paths")]
    pub(crate) expr: Option<String>,
    /// Pass over named files that hold no rules, as a search does
    #[arg(long)]
    pub(crate) skip_unrelated: bool,
    /// Change nothing, name the files that would change, and fail if there are any
    #[arg(long)]
    pub(crate) check: bool,
    /// The same, and print each change as a unified diff
    #[arg(long)]
    pub(crate) diff: bool,
    /// The columns of a line; 0 never wraps [default: 80]
    #[arg(long, value_name = "N")]
    pub(crate) width: Option<usize>,
    /// Only count the expressions that do not parse, instead of failing
    #[arg(long)]
    pub(crate) skip_invalid: bool,
    /// Fail on warnings too
    #[arg(long)]
    pub(crate) deny_warnings: bool,
    /// The form of the output
    #[arg(long, value_enum, default_value_t = Format::Human)]
    pub(crate) format: Format,
}

impl FmtArgs {
    /// Whether changes are only reported, and not made.
    pub(crate) fn is_dry(&self) -> bool {
        self.check || self.diff
    }
}

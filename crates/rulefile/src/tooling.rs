//! The face that each dialect shows to the toolkit, so that tools hold no language knowledge.

use std::sync::Arc;

use tercet_core::{Diagnostic, Limits, View};
use tercet_syntax::Token;

use crate::{
    analysis::FileAnalysis,
    check::Analysis,
    document::{Data, DataFile, Element},
    host::HostFunction,
    idiom::Idiom,
    schema::Schema,
    signature::Signature,
    uses::PathStep,
};

/// What a tool has been told about how to read rules.
#[derive(Clone, Debug, Default)]
pub struct Setup {
    /// One of the dialect's profiles. Without one, the file or the dialect decides.
    pub profile: Option<&'static str>,
    pub limits: Limits,
    pub functions: Vec<HostFunction>,
    pub schema: Option<Arc<Schema>>,
    /// The kind of record that the rules to run are for, where a file has rules for several.
    pub resource: Option<String>,
    /// The ids of rules to read even if their file switches them off.
    pub switched_on: Vec<String>,
}

/// A dialect, as checkers and editors see it.
pub trait Language: Sync {
    fn idiom(&self) -> &'static Idiom;

    fn profiles(&self) -> &'static [&'static str];

    /// How sure it is that the document is a rule file of this dialect.
    fn recognises(&self, root: &Data<'_>) -> Confidence;

    /// The kinds of table that may hold its rules.
    fn tables(&self) -> &'static [TableShape];

    /// The rules in some XML, if it is a kind that this dialect knows.
    fn rules_in_xml<'t>(&self, _root: &Element<'t>, _text: &'t str) -> Option<DataFile<'t>> {
        None
    }

    /// Where the rules of a file are, and what is wrong with their keys.
    fn read_file<'f>(&self, file: &'f DataFile<'f>, setup: &Setup) -> FileAnalysis<'f>;

    /// Everything that there is to say about a rule file.
    fn check_file<'f>(&self, file: &'f DataFile<'f>, setup: &Setup) -> FileAnalysis<'f>;

    /// Everything that there is to say about one expression.
    fn check_expression(&self, source: &str, setup: &Setup) -> Analysis;

    /// Why an expression does not parse, if it does not.
    fn syntax_error(&self, source: &str, setup: &Setup) -> Option<Diagnostic>;

    /// The tokens of any text.
    fn tokens(&self, source: &str, profile: Option<&str>) -> Vec<Token>;

    /// The profile that an expression shows itself to be in, if it does.
    fn profile_of(&self, _source: &str) -> Option<&'static str> {
        None
    }

    /// The built-in functions.
    fn functions(&self, _profile: Option<&str>) -> Vec<&'static Signature> {
        Vec::new()
    }

    fn words(&self) -> &'static [Word];

    /// The keys that a rule of a file can have.
    fn keys(&self, rule: &Data<'_>, root: &Data<'_>) -> Vec<RuleKey>;

    /// What a function does with the field that is its first argument, if that bears on what is typed next.
    fn field_argument(&self, _function: &str) -> Option<FieldArgument> {
        None
    }

    /// What to show for `variable`, if `function` introduces it to stand for each item of `array`.
    fn item_variable(&self, _function: &str, _array: &str, _variable: &str) -> Option<String> {
        None
    }

    /// The path that a dotted name stands for.
    fn path(&self, names: &[&str]) -> Vec<PathStep> {
        names.iter().copied().map(PathStep::key).collect()
    }

    /// What services wrap this dialect's records in.
    fn envelope(&self) -> Option<&'static Envelope> {
        None
    }
}

/// A key of a rule.
#[derive(Clone, Debug)]
pub struct RuleKey {
    pub name: &'static str,
    pub holds: Holds,
}

#[derive(Clone, Debug)]
pub enum Holds {
    Anything,
    /// The name of a field, or a list of them.
    Fields,
    /// One of these texts, each with what it means.
    OneOf(Vec<(&'static str, &'static str)>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldArgument {
    /// It gives a value of that field.
    Passed,
    /// Its other arguments are paths in quotes, into the field or into each of its items.
    Entered { has_items: bool },
}

/// A table whose columns are the keys of one shape of rule.
#[derive(Debug)]
pub struct TableShape {
    /// A dot in a key nests.
    pub keys: &'static [&'static str],
    /// Those of which a header must have two.
    pub telling: &'static [&'static str],
    /// Those of which it must have one, and which count double.
    pub vital: &'static [&'static str],
    /// Other names for columns, each with its key.
    pub aliases: &'static [(&'static str, &'static str)],
    /// The keys that take something other than text.
    pub columns: &'static [(&'static str, Column)],
    /// The key of the file under which its rules stand, if they do not stand alone.
    pub holder: Option<&'static str>,
}

#[derive(Clone, Copy, Debug)]
pub enum Column {
    Number,
    Boolean,
    List,
}

/// The keys around records: `{list: […]}`, `{wrapper: {wrapped_list: […]}}`, or `{wrapper: record}`.
#[derive(Debug)]
pub struct Envelope {
    pub list: &'static str,
    pub wrapper: &'static str,
    pub wrapped_list: &'static str,
    /// What the keys start with that may come before `list`.
    pub annotation: &'static str,
    /// The only key of an object that stands in place of an answer.
    pub failure: &'static str,
    /// The error if the service has failed, or a warning if it has more pages.
    pub remark: fn(View<'_>) -> Option<Diagnostic>,
}

/// Whether a JSON file belongs to a dialect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Confidence {
    None,
    /// It could be anything, but if it is meant as rules then it is these.
    Low,
    /// It would be a rule file but for a slip, such as a misspelt key.
    Likely,
    Sure,
}

/// An operator, keyword or built-in variable, and what it means.
#[derive(Clone, Copy, Debug)]
pub struct Word {
    pub text: &'static str,
    pub role: Role,
    pub summary: &'static str,
}

/// Where a word can stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// After an operand.
    Operator,
    /// Where an operand starts.
    Keyword,
    /// The same, and only a field can follow.
    FieldPrefix,
    Variable,
    /// After a dot that follows this path, or any path if it is `*`.
    Member(&'static str),
}

impl Word {
    pub const fn new(text: &'static str, role: Role, summary: &'static str) -> Self {
        Self { text, role, summary }
    }
}

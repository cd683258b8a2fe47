//! This dialect as checkers and editors see it.

use tercet_core::Diagnostic;
use tercet_rulefile::{
    analysis::FileAnalysis,
    check::Analysis,
    document::{Data, DataFile},
    idiom::Idiom,
    signature::Signature,
    tooling::{Confidence, FieldArgument, Language, Role, RuleKey, Setup, TableShape, Word},
    uses::PathStep,
};
use tercet_syntax::Token;

use crate::{
    Function, Options, Profile, Type, check, functions,
    idiom::IDIOM,
    parse_with, parser,
    rules::read,
    vocabulary::{PREVIOUS, PUBLISHED},
};

/// The toolkit's way in.
#[doc(hidden)]
pub static LANGUAGE: &dyn Language = &Constraints;

struct Constraints;

const WORDS: &[Word] = &[
    Word::new(
        "=>",
        Role::Operator,
        "Implication: true unless the left side is true and the right side false.",
    ),
    Word::new("||", Role::Operator, "True if either side is truthy."),
    Word::new("&&", Role::Operator, "True if both sides are truthy."),
    Word::new(
        "==",
        Role::Operator,
        "Equal, with no conversion but against a bigint. `null` also equals a missing field.",
    ),
    Word::new("!=", Role::Operator, "The opposite of `==`."),
    Word::new("<", Role::Operator, "Less than. Two strings compare as text, and mixed types give false."),
    Word::new("<=", Role::Operator, "At most. Two strings compare as text, and mixed types give false."),
    Word::new(">", Role::Operator, "Greater than. Two strings compare as text, and mixed types give false."),
    Word::new(">=", Role::Operator, "At least. Two strings compare as text, and mixed types give false."),
    Word::new("!", Role::Keyword, "Negation. It binds more tightly than a comparison."),
    Word::new("null", Role::Keyword, "No value. `x == null` also holds for a missing field."),
    Word::new("true", Role::Keyword, "The boolean true. Alone, it marks a rule that is enforced elsewhere."),
    Word::new("false", Role::Keyword, "The boolean false."),
    Word::new(
        PREVIOUS,
        Role::Variable,
        "The record before the change, which `changed`, `previous` and `delta` read.",
    ),
    Word::new("length", Role::Member("*"), "The length of an array or a string; 0 for anything else."),
    Word::new(
        "every",
        Role::Member("*"),
        "`items.every(x => test)`: true if the test holds for each item. False for what is no array.",
    ),
];

/// The options for what a tool has been told.
#[doc(hidden)]
pub fn options_for(setup: &Setup) -> Options {
    let profile = setup.profile.and_then(Profile::from_name).unwrap_or_default();
    let options = Options { profile, limits: setup.limits, schema: setup.schema.clone(), ..Options::new() };
    setup.functions.iter().map(Function::of_host).fold(options, Options::with_function)
}

fn is_extended(profile: Option<&str>) -> bool {
    profile != Some(Profile::Strict.name())
}

impl Language for Constraints {
    fn idiom(&self) -> &'static Idiom {
        &IDIOM
    }

    fn profiles(&self) -> &'static [&'static str] {
        Profile::NAMES
    }

    fn recognises(&self, root: &Data<'_>) -> Confidence {
        read::recognises(root)
    }

    fn tables(&self) -> &'static [TableShape] {
        read::TABLES
    }

    fn read_file<'f>(&self, file: &'f DataFile<'f>, setup: &Setup) -> FileAnalysis<'f> {
        read::read(file, &options_for(setup)).analysis
    }

    fn check_file<'f>(&self, file: &'f DataFile<'f>, setup: &Setup) -> FileAnalysis<'f> {
        check::check_file(file, &options_for(setup))
    }

    fn check_expression(&self, source: &str, setup: &Setup) -> Analysis {
        check::check_expression(source, &options_for(setup))
    }

    fn syntax_error(&self, source: &str, setup: &Setup) -> Option<Diagnostic> {
        parse_with(source, options_for(setup)).err()
    }

    fn tokens(&self, source: &str, profile: Option<&str>) -> Vec<Token> {
        parser::tokens(source, is_extended(profile))
    }

    fn functions(&self, profile: Option<&str>) -> Vec<&'static Signature> {
        let extended = is_extended(profile);
        let signatures = functions::built_in().map(|function| &function.signature);
        signatures.filter(|signature| extended || PUBLISHED.contains(&signature.name.as_str())).collect()
    }

    fn keys(&self, _rule: &Data<'_>, _root: &Data<'_>) -> Vec<RuleKey> {
        read::keys()
    }

    fn field_argument(&self, name: &str) -> Option<FieldArgument> {
        if name == "previous" {
            return Some(FieldArgument::Passed);
        }
        let function = functions::built_in().find(|function| function.signature.name == name)?;
        function
            .reads_paths
            .map(|_| FieldArgument::Entered { has_items: function.signature.takes(0).meets(Type::LIST) })
    }

    fn words(&self) -> &'static [Word] {
        WORDS
    }

    fn item_variable(&self, function: &str, array: &str, variable: &str) -> Option<String> {
        (function == "every").then(|| format!("{array}.every({variable} => …)"))
    }

    fn path(&self, names: &[&str]) -> Vec<PathStep> {
        names.strip_prefix(&[PREVIOUS]).unwrap_or(names).iter().copied().map(PathStep::key).collect()
    }
}

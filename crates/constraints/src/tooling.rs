//! This dialect as checkers and editors see it.

use tercet_core::{Diagnostic, Namespace};
use tercet_rulefile::{
    document::{Data, DataFile},
    signature::Signature,
    tooling::{Analysis, Confidence, FileAnalysis, Language, PathStep, Purpose, Role, Word},
};
use tercet_syntax::{Token, scan::single_quoted};

use crate::{
    Options, Profile, check, functions, parse_with, parser, rules::load, vocabulary::CONSTRAINTS,
    vocabulary::PREVIOUS,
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

/// The options for a profile that a tool knows by name.
#[doc(hidden)]
pub fn options_for(profile: Option<&str>) -> Options {
    profile.and_then(Profile::from_name).unwrap_or_default().into()
}

impl Language for Constraints {
    fn namespace(&self) -> Namespace {
        CONSTRAINTS
    }

    fn profiles(&self) -> &'static [&'static str] {
        Profile::NAMES
    }

    fn recognises(&self, root: &Data<'_>) -> Confidence {
        load::recognises(root)
    }

    fn check_file<'j>(&self, file: &'j DataFile<'j>, profile: Option<&str>) -> FileAnalysis<'j> {
        load::read(file, &options_for(profile), Purpose::Check).0
    }

    fn analyse(&self, source: &str, profile: Option<&str>) -> Analysis<()> {
        check::analyse(source, &options_for(profile), Purpose::Check).without_program()
    }

    fn syntax_error(&self, source: &str, profile: Option<&str>) -> Option<Diagnostic> {
        parse_with(source, options_for(profile)).err()
    }

    fn tokens(&self, source: &str, profile: Option<&str>) -> Vec<Token> {
        parser::tokens(source, options_for(profile).is_extended())
    }

    fn functions(&self, profile: Option<&str>) -> Vec<&'static Signature> {
        let extended = options_for(profile).is_extended();
        let signatures = functions::built_in().map(|function| &function.signature);
        signatures
            .filter(|signature| extended || crate::vocabulary::PUBLISHED.contains(&signature.name.as_str()))
            .collect()
    }

    fn words(&self) -> &'static [Word] {
        WORDS
    }

    fn literal(&self, text: &str) -> Option<String> {
        Some(single_quoted(text, crate::vocabulary::ESCAPABLE))
    }

    fn item_variable(&self, function: &str, array: &str, variable: &str) -> Option<String> {
        (function == "every").then(|| format!("{array}.every({variable} => …)"))
    }

    fn steps(&self, names: &[&str]) -> Vec<PathStep> {
        names
            .strip_prefix(&[PREVIOUS])
            .unwrap_or(names)
            .iter()
            .map(|&name| PathStep::Key(name.to_owned()))
            .collect()
    }
}

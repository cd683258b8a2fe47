//! This dialect as checkers and editors see it.

use tercet_core::{Diagnostic, Namespace};
use tercet_rulefile::{
    analysis::FileAnalysis,
    check::Analysis,
    document::{Data, DataFile},
    tooling::{Confidence, Language, Role, Setup, Word},
    uses::PathStep,
};
use tercet_syntax::Token;

use crate::{
    Options, Profile, check, parse_with, parser,
    rules::read,
    vocabulary::{ATP, COLLECTION, PARTICIPANT, PARTICIPANT_KEYS},
};

/// The toolkit's way in.
#[doc(hidden)]
pub static LANGUAGE: &dyn Language = &Atp;

struct Atp;

const WORDS: &[Word] = &[
    Word::new(
        "AND",
        Role::Operator,
        "True if both sides are, for the same participant. Binds more tightly than `OR`.",
    ),
    Word::new("OR", Role::Operator, "True if either side is."),
    Word::new(
        "IN",
        Role::Operator,
        "True if the field equals an item of the list. False for an absent field.",
    ),
    Word::new("==", Role::Operator, "Equal. False for an absent field, and across types."),
    Word::new("!=", Role::Operator, "Not equal. False for an absent field; true across types."),
    Word::new("<", Role::Operator, "Less than, for two numbers or two strings."),
    Word::new("<=", Role::Operator, "At most, for two numbers or two strings."),
    Word::new(">", Role::Operator, "Greater than, for two numbers or two strings."),
    Word::new(">=", Role::Operator, "At least, for two numbers or two strings."),
    Word::new("NOT", Role::Keyword, "Negates the comparison after it, so it is true for an absent field."),
    Word::new("true", Role::Keyword, "The boolean true."),
    Word::new("false", Role::Keyword, "The boolean false."),
    Word::new("collection", Role::Variable, "What was collected for the booking, with its participants."),
    Word::new("configuration", Role::Variable, "The configuration of the activity."),
    Word::new("capability", Role::Variable, "The capabilities of the activity."),
    Word::new(
        "participant",
        Role::Member("collection"),
        "Each participant in turn. One must satisfy the whole condition.",
    ),
];

/// The options for what a tool has been told.
#[doc(hidden)]
pub fn options_for(setup: &Setup) -> Options {
    Options::from(setup.profile.and_then(Profile::from_name).unwrap_or_default()).with_limits(setup.limits)
}

impl Language for Atp {
    fn namespace(&self) -> Namespace {
        ATP
    }

    fn profiles(&self) -> &'static [&'static str] {
        Profile::NAMES
    }

    fn recognises(&self, root: &Data<'_>) -> Confidence {
        read::recognises(root)
    }

    fn read_file<'f>(&self, file: &'f DataFile<'f>, setup: &Setup) -> FileAnalysis<'f> {
        read::read(file, options_for(setup).profile).0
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

    fn tokens(&self, source: &str, _profile: Option<&str>) -> Vec<Token> {
        parser::tokens(source)
    }

    fn words(&self) -> &'static [Word] {
        WORDS
    }

    fn literal(&self, text: &str) -> Option<String> {
        let is_enum = parser::is_name(text) && !text.contains(|c: char| c.is_ascii_lowercase());
        if is_enum { Some(text.to_owned()) } else { (!text.contains('"')).then(|| format!("\"{text}\"")) }
    }

    /// Participants are in a list or stand alone, under either key.
    fn places(&self, path: &[PathStep]) -> Vec<Vec<PathStep>> {
        let Some(rest) = path.strip_prefix(&[COLLECTION, PARTICIPANT].map(PathStep::key)) else {
            return vec![path.to_vec()];
        };
        let mut places = Vec::new();
        for holder in PARTICIPANT_KEYS.map(|key| [COLLECTION, key].map(PathStep::key)) {
            places.push([&holder, &[PathStep::Item][..], rest].concat());
            places.push([&holder, rest].concat());
        }
        places
    }
}

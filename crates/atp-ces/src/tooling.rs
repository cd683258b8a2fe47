//! This dialect as checkers and editors see it.

use tercet_core::Diagnostic;
use tercet_rulefile::{
    analysis::FileAnalysis,
    check::Analysis,
    document::{Data, DataFile},
    idiom::Idiom,
    tooling::{Confidence, Language, Role, RuleKey, Setup, TableShape, Word},
};
use tercet_syntax::Token;

use crate::{Options, Profile, check, idiom::IDIOM, parse_with, parser, rules::read};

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
    let profile = setup.profile.and_then(Profile::from_name).unwrap_or_default();
    Options { profile, limits: setup.limits, schema: setup.schema.clone() }
}

impl Language for Atp {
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

    fn keys(&self, _rule: &Data<'_>, _root: &Data<'_>) -> Vec<RuleKey> {
        read::keys()
    }

    fn words(&self) -> &'static [Word] {
        WORDS
    }
}

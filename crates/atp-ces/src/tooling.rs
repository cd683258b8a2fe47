//! This dialect as checkers and editors see it.

use tercet_core::{Diagnostic, Namespace};
use tercet_rulefile::{
    document::{Data, DataFile},
    tooling::{Analysis, Confidence, FileAnalysis, Language, PathStep, Purpose, Role, Word},
};
use tercet_syntax::Token;

use crate::{
    Options, Profile, check, parse_with, parser, rules::load, vocabulary::ATP, vocabulary::PARTICIPANT_KEYS,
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

/// The options for a profile that a tool knows by name.
#[doc(hidden)]
pub fn options_for(profile: Option<&str>) -> Options {
    profile.and_then(Profile::from_name).unwrap_or_default().into()
}

pub(crate) fn steps(names: &[&str]) -> Vec<PathStep> {
    let step = |(index, &name): (usize, &&str)| match (index, names) {
        (1, ["collection", "participant", ..]) => PathStep::AnyOf(&PARTICIPANT_KEYS),
        _ => PathStep::Key(name.to_owned()),
    };
    names.iter().enumerate().map(step).collect()
}

impl Language for Atp {
    fn namespace(&self) -> Namespace {
        ATP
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

    fn steps(&self, names: &[&str]) -> Vec<PathStep> {
        steps(names)
    }
}

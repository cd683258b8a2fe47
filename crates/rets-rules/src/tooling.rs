//! This dialect as checkers and editors see it.

use tercet_core::Diagnostic;
use tercet_rulefile::{
    analysis::FileAnalysis,
    check::Analysis,
    document::{Data, DataFile, Element},
    idiom::Idiom,
    signature::Signature,
    tooling::{Confidence, Envelope, FieldArgument, Holds, Language, Role, RuleKey, Setup, TableShape, Word},
};
use tercet_syntax::Token;

use crate::{
    Action, Function, Options, Profile, check, functions,
    idiom::IDIOM,
    messages::has_message,
    parse_with, parser,
    rules::{linked, read, shape},
    service,
};

/// The toolkit's way in.
#[doc(hidden)]
pub static LANGUAGE: &dyn Language = &Rets;

struct Rets;

const WORDS: &[Word] = &[
    Word::new(
        ".AND.",
        Role::Operator,
        "True if both booleans are. The right side is skipped if the left is false.",
    ),
    Word::new(
        ".OR.",
        Role::Operator,
        "True if either boolean is. The right side is skipped if the left is true.",
    ),
    Word::new(".IN.", Role::Operator, "Whether the value equals an item of the list. EMPTY holds nothing."),
    Word::new(".CONTAINS.", Role::Operator, "Whether a list has the item, or a text has the part."),
    Word::new(".MOD.", Role::Operator, "The remainder of two INTs, with the sign of the first."),
    Word::new("%", Role::Operator, "The remainder of two INTs, with the sign of the first."),
    Word::new("=", Role::Operator, "Equal. Different types are unequal, and blank text equals EMPTY."),
    Word::new("!=", Role::Operator, "Not equal. Different types are unequal, and blank text equals EMPTY."),
    Word::new("<", Role::Operator, "Less than. EMPTY is below everything else."),
    Word::new("<=", Role::Operator, "At most. EMPTY is below everything else."),
    Word::new(">", Role::Operator, "Greater than. EMPTY is below everything else."),
    Word::new(">=", Role::Operator, "At least. EMPTY is below everything else."),
    Word::new("+", Role::Operator, "Adds two numbers, or days to a date or a timestamp."),
    Word::new("-", Role::Operator, "Subtracts a number or days, or gives the days between two times."),
    Word::new("*", Role::Operator, "Multiplies two numbers."),
    Word::new("/", Role::Operator, "Divides. Two INTs give an INT, without the remainder."),
    Word::new("||", Role::Operator, "Joins text. For \"or\", write `.OR.`."),
    Word::new("|", Role::Operator, "Joins text. For \"or\", write `.OR.`."),
    Word::new(".NOT.", Role::Keyword, "Negates the comparison or boolean after it."),
    Word::new("LAST", Role::FieldPrefix, "The field after it, in the previous listing."),
    Word::new(".TRUE.", Role::Keyword, "The boolean true."),
    Word::new(".FALSE.", Role::Keyword, "The boolean false."),
    Word::new(".EMPTY.", Role::Keyword, "No value: a missing field, or a JSON null."),
    Word::new(".NULL.", Role::Keyword, "The same as `.EMPTY.`."),
    Word::new("NULL", Role::Keyword, "The same as `.EMPTY.`."),
    Word::new(".ENTRY.", Role::Variable, "The value of the rule's own field."),
    Word::new(".OLDVALUE.", Role::Variable, "The value of the rule's own field in the previous listing."),
    Word::new(".NOW.", Role::Variable, "The current timestamp."),
    Word::new(".TODAY.", Role::Variable, "The current date, in the context's time zone."),
    Word::new(
        ".UPDATEACTION.",
        Role::Variable,
        "`Add` without a previous listing and `Change` with one, unless the context says.",
    ),
];

fn summary(action: Action) -> &'static str {
    match action {
        Action::Accept => {
            "True accepts the field, and skips its later tests. If all of a field's are false, it gets a warning."
        }
        Action::Reject => "True is an error, and skips the field's later tests.",
        Action::Warning => "True is a warning.",
        Action::Set => "Stores the value in the field, where later rules see it.",
        Action::SetDefault => "Stores the value, if the listing is new and the field is empty.",
        Action::SetRequired => "True makes the field required, and false optional.",
        Action::SetReadOnly => "True makes a change to the field an error, and false allows one.",
        Action::SetDisplay => "True shows the field, and false hides it.",
        Action::SetPicklist => "The list is the values that the field may take.",
        Action::RestrictPicklist => "The list is the values that the field may not take.",
    }
}

/// The options for what a tool has been told.
#[doc(hidden)]
pub fn options_for(setup: &Setup) -> Options {
    let options = Options {
        profile: setup.profile.and_then(Profile::from_name),
        limits: setup.limits,
        resource: setup.resource.clone(),
        switched_on: setup.switched_on.clone(),
        schema: setup.schema.clone(),
        ..Options::new()
    };
    setup.functions.iter().map(Function::of_host).fold(options, Options::with_function)
}

impl Language for Rets {
    fn idiom(&self) -> &'static Idiom {
        &IDIOM
    }

    fn profiles(&self) -> &'static [&'static str] {
        Profile::NAMES
    }

    fn recognises(&self, root: &Data<'_>) -> Confidence {
        shape::recognises(root)
    }

    fn rules_in_xml<'t>(&self, root: &Element<'t>, text: &'t str) -> Option<DataFile<'t>> {
        linked::rule_file(root, text)
    }

    fn tables(&self) -> &'static [TableShape] {
        shape::TABLES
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
        parser::tokens(source, profile.and_then(Profile::from_name).unwrap_or_default())
    }

    fn profile_of(&self, source: &str) -> Option<&'static str> {
        has_message(source).then_some(Profile::Crmls.name())
    }

    fn functions(&self, profile: Option<&str>) -> Vec<&'static Signature> {
        functions::built_in(profile.and_then(Profile::from_name).unwrap_or_default())
            .map(|function| &function.signature)
            .collect()
    }

    fn words(&self) -> &'static [Word] {
        WORDS
    }

    fn keys(&self, rule: &Data<'_>, root: &Data<'_>) -> Vec<RuleKey> {
        let shape = shape::for_editing(rule, root);
        let holds = |key: &str| match key {
            _ if key == shape.field => Holds::Fields,
            _ if key == shape.action => {
                Holds::OneOf(Action::NAMES.map(|(name, action)| (name, summary(action))).into())
            }
            _ => Holds::Anything,
        };
        shape.keys.iter().map(|&name| RuleKey { name, holds: holds(name) }).collect()
    }

    fn field_argument(&self, function: &str) -> Option<FieldArgument> {
        (function == "getOldValue").then_some(FieldArgument::Passed)
    }

    /// Those of RESO and Spark.
    fn envelope(&self) -> Option<&'static Envelope> {
        Some(&Envelope {
            list: "value",
            wrapper: "D",
            wrapped_list: "Results",
            annotation: "@",
            failure: "error",
            remark: service::remark,
        })
    }
}

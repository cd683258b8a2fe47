//! A function's entry in its table, which the compiler, the editor and the manual all read.

use tercet_core::{Diagnostic, Namespace, Span, Spanned};
use tercet_syntax::text::{nearest_within, plural, quoted};

use crate::{codes::RuleCode, types::Type};

/// How a function is called and what it is for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Signature {
    /// What rules call it.
    pub name: String,
    /// A name that ends in `?` is optional, and one that ends in `...` stands for any number more.
    pub parameters: Vec<String>,
    /// What it gives.
    pub summary: String,
    /// An expression that is true for the manual's record. A registered function has none.
    pub example: String,
    /// By parameter. The last stands for any more.
    takes: Vec<Type>,
    #[doc(hidden)]
    pub gives: Type,
    #[doc(hidden)]
    pub texts: Texts,
}

/// The texts that a function can give.
#[derive(Clone, Copy, Debug, Default)]
pub enum Texts {
    #[default]
    Any,
    Upper,
    Lower,
    Integer,
    /// The names of types.
    OneOf(&'static [&'static str]),
}

impl Signature {
    #[doc(hidden)]
    pub fn new(name: &str, parameters: &[&str]) -> Self {
        Self {
            name: name.to_owned(),
            parameters: parameters.iter().map(|&parameter| parameter.to_owned()).collect(),
            summary: String::new(),
            example: String::new(),
            takes: Vec::new(),
            gives: Type::ANY,
            texts: Texts::Any,
        }
    }

    #[doc(hidden)]
    pub fn described(self, summary: &str, example: &str) -> Self {
        Self { summary: summary.to_owned(), example: example.to_owned(), ..self }
    }

    #[doc(hidden)]
    pub fn typed(self, takes: &[Type], gives: Type) -> Self {
        Self { takes: takes.to_vec(), gives, ..self }
    }

    #[doc(hidden)]
    pub fn takes(&self, index: usize) -> Type {
        self.takes.get(index).or(self.takes.last()).copied().unwrap_or_default()
    }

    /// The call as the manual writes it: `SUBSTR(text, start, length?)`.
    pub fn usage(&self) -> String {
        format!("{}({})", self.name, self.parameters.join(", "))
    }

    #[doc(hidden)]
    pub fn check_arity(&self, namespace: Namespace, given: usize, span: Span) -> Result<(), Diagnostic> {
        let least = self.parameters.iter().filter(|name| !name.ends_with(['?', '.'])).count();
        let open_ended = self.parameters.iter().any(|name| name.ends_with('.'));
        if given >= least && (open_ended || given <= self.parameters.len()) {
            return Ok(());
        }
        let takes = match self.parameters.len() {
            _ if open_ended => format!("at least {}", plural(least, "argument")),
            most if most == least => plural(least, "argument"),
            most => format!("{least} to {most} arguments"),
        };
        Err(namespace
            .error(RuleCode::WrongArgumentCount, format!("{} takes {takes}, not {given}", quoted(&self.name)))
            .with_label(span, format!("called with {}", plural(given, "argument")))
            .with_help(format!("call it as `{}`", self.usage())))
    }
}

/// What stands in a dialect for a function of another language.
#[derive(Clone, Copy, Debug)]
pub enum Foreign {
    /// This name, with the same arguments.
    Name(&'static str),
    /// This, for the whole call.
    Call(&'static str),
    Advice(&'static str),
}

/// The error for a call, at `span`, to a function that is not among the `known` ones.
///
/// Each entry of `foreign` is for the names that it lists, in any letter case.
pub fn unknown_function<'k>(
    namespace: Namespace,
    name: &Spanned<String>,
    span: Span,
    known: impl IntoIterator<Item = &'k str>,
    foreign: &[(&str, Foreign)],
) -> Diagnostic {
    let error = namespace
        .error(RuleCode::UnknownFunction, format!("unknown function {}", quoted(&name.value)))
        .with_label(name.span, "no function has this name");
    let entry = foreign
        .iter()
        .find(|(names, _)| names.split(' ').any(|other| other.eq_ignore_ascii_case(&name.value)));
    // Names that are further apart, or start differently, mostly mean different things.
    let initial = |word: &str| word.bytes().next().map(|first| first.to_ascii_lowercase());
    let alike = known.into_iter().filter(|other| initial(other) == initial(&name.value));
    match (entry, nearest_within(1 + name.value.len() / 8, &name.value, alike)) {
        (_, Some(meant)) if meant.eq_ignore_ascii_case(&name.value) => error
            .with_help(format!("letter case matters: write `{meant}`"))
            .with_replacement(name.span, meant, true),
        // Nothing else is certain: the name may be one of the author's private functions.
        (Some((_, Foreign::Name(meant))), _) => error.with_replacement(name.span, meant, false),
        (Some((_, Foreign::Call(meant))), _) => error.with_replacement(span, meant, false),
        (Some((_, Foreign::Advice(advice))), _) => error.with_help(advice),
        (None, Some(meant)) => {
            error.with_help(format!("did you mean `{meant}`?")).with_replacement(name.span, meant, false)
        }
        (None, None) => error.with_help(
            "a function that is not built in must be registered by the program that runs the rule",
        ),
    }
}

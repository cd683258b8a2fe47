//! The function table, which the compiler, the editor and the manual all read.

mod call;
mod casts;
mod crmls;
mod dates;
mod foreign;
mod lists;
mod pattern;
mod record;
mod text;

use std::{
    fmt,
    sync::{Arc, LazyLock},
};

use tercet_core::{Diagnostic, Record};
use tercet_rulefile::{
    host::HostFunction,
    signature::{Signature, Texts},
    types::Type,
};

use crate::{Profile, Value};

pub use call::Call;
pub(crate) use casts::type_by_value;
pub(crate) use foreign::FOREIGN;
pub(crate) use pattern::{Pattern, Patterns, match_computed, with_ascii_classes};

/// A function that rules can call. [`Options::with_function`](crate::Options::with_function) registers one.
///
/// ```
/// use rets_rules::{Context, Function, Options, Value, json};
///
/// let digits = Function::new("DIGITS", &["text"], |call| {
///     Ok(Value::Char(call.text(0)?.chars().filter(char::is_ascii_digit).collect()))
/// });
/// let program = rets_rules::parse("DIGITS(Phone)")?.compile_with(Options::new().with_function(digits))?;
/// assert_eq!(program.evaluate(&json!({"Phone": "555-0100"}), &Context::new())?.to_json(), "5550100");
/// # Ok::<(), rets_rules::Diagnostic>(())
/// ```
#[derive(Clone, Debug)]
pub struct Function {
    pub(crate) signature: Signature,
    pub(crate) body: Body,
    profiles: &'static [Profile],
    /// Whether it gives a list of its arguments, so that they are items written out.
    pub(crate) lists_arguments: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Body {
    Native(Native),
    Form(Form),
}

/// The functions that the compiler handles, because they skip arguments or take names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    If,
    OldValue,
    Custom,
    Picklist,
    Lookup,
    Type,
    Match,
    MatchPatternFirst,
}

type Code = dyn for<'a> Fn(&Call<'_, 'a>) -> Result<Value<'a>, Diagnostic> + Send + Sync;

/// The code of a function that takes values, under the name that its errors cite.
#[derive(Clone)]
pub(crate) struct Native {
    pub(crate) name: Arc<str>,
    pub(crate) code: Arc<Code>,
}

impl fmt::Debug for Native {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}

/// EMPTY reads as `''` and as `()`, and blank text equals it.
pub(crate) const TEXT: Type = Type::TEXT.or(Type::NULL);
pub(crate) const LIST: Type = Type::LIST.or(Type::NULL);
/// What acts as a list.
pub(crate) const LISTS: Type = LIST.or(Type::OBJECT);
pub(crate) const DATED: Type = Type::DATED;

const ALL: &[Profile] = &[Profile::Strict, Profile::Extended, Profile::Rcp19, Profile::Crmls];

impl Function {
    /// A function that takes the values of its arguments.
    ///
    /// The `parameters` fix how many those are. A name that ends in `?` is optional, and one that ends in
    /// `...` stands for any number more.
    pub fn new(
        name: &str,
        parameters: &[&str],
        code: impl for<'a> Fn(&Call<'_, 'a>) -> Result<Value<'a>, Diagnostic> + Send + Sync + 'static,
    ) -> Self {
        let body = Body::Native(Native { name: name.into(), code: Arc::new(code) });
        Self { signature: Signature::new(name, parameters), body, profiles: ALL, lists_arguments: false }
    }

    /// Says what each parameter takes and what it gives, for the type checker. The last type stands for any more.
    #[must_use]
    pub fn with_types(self, takes: &[Type], gives: Type) -> Self {
        Self { signature: self.signature.typed(takes, gives), ..self }
    }

    fn giving(mut self, texts: Texts) -> Self {
        self.signature.texts = texts;
        self
    }

    /// A function that takes and gives JSON.
    pub(crate) fn of_host(host: &HostFunction) -> Self {
        let code = host.code.clone();
        let function = Self::new(&host.signature.name, &[], move |call| {
            let mut arguments = Vec::new();
            for argument in call.arguments() {
                argument.weigh(&call.semantics.budget, call.span)?;
                arguments.push(argument.to_json());
            }
            let result = code(&arguments).map_err(|message| call.error(usize::MAX, &message))?;
            let bytes = result.view().weigh(&call.semantics.budget, 0, call.span)?;
            call.semantics.budget.hold(bytes, call.span).map(|()| result.into())
        });
        Self { signature: host.signature.clone(), ..function }
    }

    fn form(name: &str, parameters: &[&str], form: Form) -> Self {
        Self {
            signature: Signature::new(name, parameters),
            body: Body::Form(form),
            profiles: ALL,
            lists_arguments: false,
        }
    }

    /// Adds what the editor and the manual show. The example is true for the manual's listing.
    fn described(self, summary: &str, example: &str) -> Self {
        Self { signature: self.signature.described(summary, example), ..self }
    }

    fn only_in(self, profiles: &'static [Profile]) -> Self {
        Self { profiles, ..self }
    }

    fn listing_its_arguments(self) -> Self {
        Self { lists_arguments: true, ..self }
    }

    /// Marks a function that RCP-19 adds to Spark's ten.
    fn of_rcp19(self) -> Self {
        self.only_in(&[Profile::Extended, Profile::Rcp19, Profile::Crmls])
    }
}

pub(crate) fn built_in<'f>(profile: Profile) -> impl Iterator<Item = &'f Function> + Clone {
    static TABLE: LazyLock<Vec<Function>> = LazyLock::new(|| {
        let tables =
            [record::table(), text::table(), casts::table(), dates::table(), lists::table(), crmls::table()];
        tables.into_iter().flatten().collect()
    });
    TABLE.iter().filter(move |function| function.profiles.contains(&profile))
}

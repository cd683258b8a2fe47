//! The function table, which the compiler, the editor and the manual all read.

mod bigint;
mod call;
mod collections;
mod foreign;
mod graph;
mod json_size;
mod part;
#[cfg(feature = "protocol")]
mod protocol;
mod temporal;
mod time;

use std::{
    fmt,
    sync::{Arc, LazyLock},
};

use tercet_core::Diagnostic;
use tercet_rulefile::{
    host::HostFunction,
    signature::{Signature, Texts},
    types::Type,
};

use crate::{Value, semantics::Fallible};
use part::Part;

pub use call::Call;
pub(crate) use call::Environment;
pub(crate) use foreign::FOREIGN;
pub(crate) use temporal::Temporal;

/// A function that rules can call. [`Options::with_function`](crate::Options::with_function) registers one.
///
/// ```
/// use constraints::{Context, Function, Options, Value, json};
///
/// let is_https = Function::new("is_https", &["url"], |call| {
///     Ok(Value::Boolean(call.argument(0).as_str().is_some_and(|url| url.starts_with("https://"))))
/// });
/// let program = constraints::parse("is_https(hook)")?.compile_with(Options::new().with_function(is_https))?;
/// assert!(!program.evaluate(&json!({"hook": "ftp://example.org"}), &Context::new())?);
/// # Ok::<(), constraints::Diagnostic>(())
/// ```
#[derive(Clone, Debug)]
pub struct Function {
    pub(crate) signature: Signature,
    pub(crate) body: Body,
    /// Whether it compares its two arguments, which then should differ.
    pub(crate) compares: bool,
    /// If its later arguments are paths into the first, or into that one's items: what it needs to find there.
    pub(crate) reads_paths: Option<Type>,
}

#[derive(Clone, Debug)]
pub(crate) enum Body {
    Native(Native),
    /// It takes a path, and reads it twice.
    Temporal(Temporal),
}

/// What converts to a bigint.
pub(crate) const AMOUNT: Type = Type::INT.or(Type::BIGINT).or(Type::DIGITS).or(Type::NULL);

type Code = dyn for<'a> Fn(&Call<'_, 'a>) -> Result<Value<'a>, Diagnostic> + Send + Sync;

/// The code of a function that takes values, under the name that its errors cite.
#[derive(Clone)]
pub(crate) struct Native {
    name: Arc<str>,
    code: Arc<Code>,
}

impl fmt::Debug for Native {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}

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
        Self {
            signature: Signature::new(name, parameters),
            body: Body::Native(Native { name: name.into(), code: Arc::new(code) }),
            compares: false,
            reads_paths: None,
        }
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
            let arguments: Vec<_> =
                call.arguments().iter().map(|value| call.to_json(value)).collect::<Result<_, _>>()?;
            call.made_of(code(&arguments).map_err(|message| call.error(usize::MAX, &message))?)
        });
        Self { signature: host.signature.clone(), ..function }
    }

    /// A check that converts values, and so can meet a limit.
    fn fallible(name: &str, parameters: &[&str], holds: fn(&Call<'_, '_>) -> Fallible<bool>) -> Self {
        Self::new(name, parameters, move |call| holds(call).map(Value::Boolean))
            .with_types(&[], Type::BOOLEAN)
    }

    /// A check that only looks at its arguments. Data of the wrong shape gives `None`, which is false.
    fn check(name: &str, parameters: &[&str], holds: fn(&Call<'_, '_>) -> Option<bool>) -> Self {
        Self::new(name, parameters, move |call| Ok(Value::Boolean(holds(call) == Some(true))))
            .with_types(&[], Type::BOOLEAN)
    }

    /// For a check: what each parameter takes.
    fn taking(self, takes: &[Type]) -> Self {
        self.with_types(takes, Type::BOOLEAN)
    }

    fn reading_paths(self, needed: Type) -> Self {
        Self { reads_paths: Some(needed), ..self }
    }

    fn comparing(self) -> Self {
        Self { compares: true, ..self }
    }

    /// Adds what the editor and the manual show. The example is true for the manual's record.
    fn described(self, summary: &str, example: &str) -> Self {
        Self { signature: self.signature.described(summary, example), ..self }
    }
}

pub(crate) fn built_in<'f>() -> std::slice::Iter<'f, Function> {
    static TABLE: LazyLock<Vec<Function>> = LazyLock::new(|| {
        [
            bigint::table(),
            temporal::table(),
            collections::table(),
            time::table(),
            graph::table(),
            #[cfg(feature = "protocol")]
            protocol::table(),
        ]
        .concat()
    });
    TABLE.iter()
}

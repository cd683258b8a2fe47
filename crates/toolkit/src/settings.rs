//! The choices that apply to a file or an expression.

use std::sync::Arc;

use serde_json::Value;
use tercet_core::{Diagnostic, Limits};
use tercet_rulefile::{host::HostFunction, signature::Signature, tooling::Setup};

use crate::{Dialect, Schema, Type};

/// How to read rules. What is not set comes from the file itself.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub(crate) dialect: Option<Dialect>,
    pub(crate) profile: Option<String>,
    pub(crate) schema: Option<Arc<Schema>>,
    pub(crate) limits: Limits,
    pub(crate) functions: Vec<Function>,
    pub(crate) skip_invalid: bool,
    pub(crate) accept_must_hold: bool,
    pub(crate) only: Vec<String>,
    pub(crate) width: Option<usize>,
    pub(crate) resource: Option<String>,
    /// The codes of the warnings that are switched off.
    pub(crate) allowed: Vec<String>,
}

impl Settings {
    /// Nothing set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the file in this dialect, whatever it looks like.
    #[must_use]
    pub fn with_dialect(self, dialect: Dialect) -> Self {
        Self { dialect: Some(dialect), ..self }
    }

    /// Chooses one of the dialect's [profiles](Dialect::profiles) by name.
    #[must_use]
    pub fn with_profile(self, profile: &str) -> Self {
        Self { profile: Some(profile.to_owned()), ..self }
    }

    /// Checks fields and literals against a schema.
    #[must_use]
    pub fn with_schema(self, schema: impl Into<Arc<Schema>>) -> Self {
        Self { schema: Some(schema.into()), ..self }
    }

    /// Changes the limits.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Registers a function, in the dialects that have calls. It replaces any other of the same name.
    #[must_use]
    pub fn with_function(mut self, function: Function) -> Self {
        self.functions.push(function);
        self
    }

    /// Loads the valid rules of a file that has invalid ones, instead of refusing it.
    #[must_use]
    pub fn with_skip_invalid(self, skip_invalid: bool) -> Self {
        Self { skip_invalid, ..self }
    }

    /// Makes a field whose RETS `ACCEPT` rules are all false an error instead of a warning.
    #[must_use]
    pub fn with_accept_must_hold(self, accept_must_hold: bool) -> Self {
        Self { accept_must_hold, ..self }
    }

    /// Chooses the resource whose RETS rules run, in a file that names several. The default is `Property`.
    #[must_use]
    pub fn with_resource(self, resource: &str) -> Self {
        Self { resource: Some(resource.to_owned()), ..self }
    }

    /// Sets the columns that a line of a formatted expression may take. The default is 80, and 0 never wraps.
    #[must_use]
    pub fn with_width(self, width: usize) -> Self {
        Self { width: Some(width), ..self }
    }

    /// Confines reports and watches to these rules, if there are any, and runs them even if their file switches them off.
    ///
    /// The other rules still run, since they may set what these read.
    #[must_use]
    pub fn with_only(self, ids: &[String]) -> Self {
        Self { only: ids.to_vec(), ..self }
    }

    /// These settings, with the dialect, the profile, the resource, the schema, the width, the functions and the allowed warnings that they lack from `fallback`.
    ///
    /// The limits and the switches stay their own.
    #[must_use]
    pub fn or(self, fallback: Self) -> Self {
        Self {
            dialect: self.dialect.or(fallback.dialect),
            profile: self.profile.or(fallback.profile),
            schema: self.schema.or(fallback.schema),
            resource: self.resource.or(fallback.resource),
            width: self.width.or(fallback.width),
            allowed: [fallback.allowed, self.allowed].concat(),
            functions: [fallback.functions, self.functions].concat(),
            ..self
        }
    }

    /// Whether it is a warning that `allow` in `tercet.toml` switches off, by its code with or without the namespace.
    pub fn allows(&self, diagnostic: &Diagnostic) -> bool {
        let (whole, own) = (diagnostic.code(), diagnostic.code().rsplit("::").next());
        !diagnostic.is_error() && self.allowed.iter().any(|code| code == whole || Some(code.as_str()) == own)
    }

    /// The resource, if one has been chosen.
    pub fn resource(&self) -> Option<&str> {
        self.resource.as_deref()
    }

    /// The dialect, if one has been chosen.
    pub fn dialect(&self) -> Option<Dialect> {
        self.dialect
    }

    /// The same in the terms of a dialect, which must have the profile.
    pub(crate) fn setup(&self, dialect: Dialect) -> Result<Setup, Diagnostic> {
        Ok(Setup {
            profile: self.profile.as_deref().map(|name| dialect.profile(name)).transpose()?,
            limits: self.limits,
            resource: self.resource.clone(),
            switched_on: self.only.clone(),
            schema: self.schema.as_ref().map(|schema| schema.0.clone()),
            functions: self
                .functions
                .iter()
                .filter(|function| function.dialect.is_none_or(|own| own == dialect))
                .map(|function| function.host.clone())
                .collect(),
        })
    }
}

/// A function of your own that rules can call. It takes and gives JSON, so it serves in any dialect.
///
/// What JSON lacks arrives as a string: a bigint as its digits, and a time in its ISO spelling.
#[derive(Clone, Debug)]
pub struct Function {
    host: HostFunction,
    /// The only dialect that has it.
    dialect: Option<Dialect>,
}

impl Function {
    /// The `parameters` fix the number of arguments: a name that ends in `?` is optional, and one that ends in `...`
    /// stands for any number more. An error from `code` makes the rule `unevaluated`, with that message.
    pub fn new(
        name: &str,
        parameters: &[&str],
        code: impl Fn(&[Value]) -> Result<Value, String> + Send + Sync + 'static,
    ) -> Self {
        Self {
            host: HostFunction { signature: Signature::new(name, parameters), code: Arc::new(code) },
            dialect: None,
        }
    }

    /// Registers it in this dialect alone.
    #[must_use]
    pub fn only_in(self, dialect: Dialect) -> Self {
        Self { dialect: Some(dialect), ..self }
    }

    /// Says what each parameter takes and what it gives, for the type checker. The last type stands for any more.
    #[must_use]
    pub fn with_types(self, takes: &[Type], gives: Type) -> Self {
        Self {
            host: HostFunction { signature: self.host.signature.typed(takes, gives), ..self.host },
            ..self
        }
    }

    /// Adds what an editor shows about it.
    #[must_use]
    pub fn with_summary(mut self, summary: &str) -> Self {
        summary.clone_into(&mut self.host.signature.summary);
        self
    }
}

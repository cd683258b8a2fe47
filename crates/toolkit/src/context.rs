//! What an evaluation knows besides the record, in any dialect.

use serde_json::Value;
use tercet_core::Diagnostic;
use tercet_formats::xml::is_xml;
use tercet_rulefile::{
    codes::{FileCode, invalid_context},
    context::Keys,
    document::FILE,
};

use crate::{DateOrder, Dialect, Schema};

/// The clock, variables, feature flags and so on. Each dialect's page of the manual lists its keys.
#[derive(Clone, Debug)]
pub struct Context {
    dialect: Dialect,
    pub(crate) rets: rets_rules::Context,
    pub(crate) constraints: constraints::Context,
    pub(crate) date_order: Option<DateOrder>,
    warnings: Vec<Diagnostic>,
    json: Option<Value>,
}

impl Context {
    /// A context with nothing in it.
    pub fn new(dialect: Dialect) -> Self {
        Self {
            dialect,
            rets: rets_rules::Context::new(),
            constraints: constraints::Context::new(),
            date_order: None,
            warnings: Vec::new(),
            json: None,
        }
    }

    /// Reads a context file. Pricing rules have no context, and ignore one.
    pub fn from_json(dialect: Dialect, json: &str) -> Result<Self, Diagnostic> {
        let mut context = Self::new(dialect);
        match dialect {
            Dialect::Atp => context.warnings = Keys::read(FILE, json, &[])?.warnings,
            Dialect::Rets => context.rets = rets_rules::Context::from_json(json)?,
            Dialect::Constraints => context.constraints = constraints::Context::from_json(json)?,
        }
        Ok(Self { json: serde_json::from_str(json.trim_start_matches('\u{feff}')).ok(), ..context })
    }

    /// What [`from_json`](Self::from_json) was given.
    pub fn json(&self) -> Option<&Value> {
        self.json.as_ref()
    }

    /// Stops the clock, unless it is fixed already, so that two runs see the same time.
    #[must_use]
    pub fn frozen(self) -> Self {
        Self { rets: self.rets.frozen(), constraints: self.constraints.frozen(), ..self }
    }

    /// For a host that cannot tell `3.0` from `3`: a whole number in a field that is declared FLOAT is one.
    #[doc(hidden)]
    #[must_use]
    pub fn widening_ints(self) -> Self {
        Self { rets: self.rets.widening_ints(), ..self }
    }

    /// With the keys of a context file that a witness needs.
    pub(crate) fn extended(&self, mut keys: Value) -> Option<Self> {
        let mut whole = self.clone();
        match self.dialect {
            Dialect::Rets => whole.rets = self.rets.extended(&mut keys)?,
            _ => whole.constraints = self.constraints.extended(&keys)?,
        }
        merge(whole.json.get_or_insert_default(), keys);
        Some(whole)
    }

    /// The keys that [`from_json`](Self::from_json) has ignored, as unknown or repeated.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        [&self.warnings, self.rets.warnings(), self.constraints.warnings()].concat()
    }

    /// An error, if rules of this dialect would miss what it holds.
    pub(crate) fn suits(&self, dialect: Dialect) -> Result<(), Diagnostic> {
        if self.dialect == dialect || dialect == Dialect::Atp {
            return Ok(());
        }
        Err(invalid_context(FILE, &format!("it is for `{}`, and the rules are `{dialect}`", self.dialect)))
    }

    /// Adds the types and any picklists in a listing service's metadata, for RETS rules. Those already here stay.
    ///
    /// It takes what a [`Schema`] does, and gives that too, unless it is Spark's, which may be about a few fields only.
    pub fn with_metadata(
        self,
        text: &str,
        resource: Option<&str>,
    ) -> Result<(Self, Option<Schema>), Diagnostic> {
        if self.dialect != Dialect::Rets {
            return Err(invalid_context(FILE, "metadata applies only to RETS rules"));
        }
        let (rets, schema) = match self.rets.clone().with_metadata(text) {
            Ok(rets) => (rets, None),
            Err(not_spark) => {
                // What is no kind of metadata at all keeps the error that says what Spark's looks like.
                let is_unknown =
                    |error: &Diagnostic| error.is(FileCode::InvalidSchema) && error.help().is_none();
                let schema = Schema::new(text, resource)
                    .map_err(|error| if is_unknown(&error) && !is_xml(text) { not_spark } else { error })?;
                (self.rets.with_schema(&schema.0), Some(schema))
            }
        };
        Ok((Self { rets, ..self }, schema))
    }

    /// Says how to read a date such as `3/5/2024`, in a table or in a field that is declared to hold dates.
    #[must_use]
    pub fn with_date_order(self, order: DateOrder) -> Self {
        Self { rets: self.rets.with_date_order(order), date_order: Some(order), ..self }
    }
}

fn merge(own: &mut Value, added: Value) {
    match (own, added) {
        (Value::Object(own), Value::Object(added)) => {
            added.into_iter().for_each(|(key, value)| merge(own.entry(key).or_insert(Value::Null), value));
        }
        (own, added) => *own = added,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Expression, Settings};

    #[test]
    fn a_context_of_another_dialect_is_refused() {
        let program =
            Expression::parse(Dialect::Rets, "LAST A", &Settings::new()).unwrap().compile().unwrap();
        let error = program.evaluate(&serde_json::json!({}), &Context::new(Dialect::Atp)).unwrap_err();
        assert_eq!(error.message(), "invalid context: it is for `atp`, and the rules are `rets`");
    }
}

//! One expression, ready to be evaluated.

use serde_json::Value;
use tercet_toolkit::{Context, Expression, Program, Record, text::Unit};

use crate::{
    Failure, Request,
    options::{read_context, refusal},
};

pub struct Compiled {
    pub program: Program,
    source: String,
    unit: Unit,
}

impl Compiled {
    pub fn new(source: &str, request: &Request) -> Result<Self, Failure> {
        let program =
            Expression::parse(request.dialect()?, source, &request.settings).and_then(|tree| tree.compile());
        Ok(Self {
            program: program.map_err(refusal(source, request.unit))?,
            source: source.to_owned(),
            unit: request.unit,
        })
    }

    /// Reads a context, if there is one.
    pub fn context(&self, text: Option<&str>) -> Result<Context, Failure> {
        read_context(self.program.dialect(), text, self.unit)
    }

    pub fn evaluate(&self, record: &impl Record, context: &Context) -> Result<Value, Failure> {
        Ok(self.program.evaluate(record, context).map_err(refusal(&self.source, self.unit))?.value)
    }
}

//! `parse` and `eval`, on one expression.

use std::{io, path::Path};

use serde_json::{Value, json};
use tercet_toolkit::{
    Diagnostic, Dialect, Fields, Reader,
    expression::{Context, Failure, Phase, Tree},
    project::FileError,
};

use crate::{
    args::{EvalArgs, Format, Language, ParseArgs},
    files,
    output::{self, Abort, Outcome, Status, complain, complain_of},
    render,
};

/// An expression from the command line.
pub(super) struct Given {
    pub(super) source: String,
    pub(super) dialect: Dialect,
    pub(super) profile: Option<&'static str>,
}

impl Given {
    pub(super) fn new(argument: &str, language: &Language) -> Outcome<Self> {
        let source = match argument {
            "-" => files::read(Path::new("-")).map_err(|problem| complain(&problem))?.text().to_owned(),
            _ => argument.to_owned(),
        };
        // The argument parser has already insisted on a dialect.
        let dialect = language.dialect.ok_or(Abort::Reported)?;
        let profile =
            dialect.profile(language.profile.as_deref()).map_err(|error| complain_of(None, "", &[error]))?;
        Ok(Self { source, dialect, profile })
    }

    pub(super) fn parse(&self, format: Format) -> Outcome<Tree> {
        Tree::parse(self.dialect, self.profile, &self.source)
            .map_err(|error| self.refuse(Failure(Phase::Parse, error), format))
    }

    fn refuse(&self, Failure(phase, error): Failure, format: Format) -> Abort {
        if format == Format::Json
            && let Err(unwritten) = output::write_json(&error_json(phase, &error))
        {
            return unwritten.into();
        }
        complain_of(None, &self.source, &[error])
    }
}

pub(super) fn error_json(phase: Phase, error: &Diagnostic) -> Value {
    let span = error.span();
    json!({"error": {"phase": phase, "code": error.code(), "message": error.message(), "start": span.start(), "end": span.end()}})
}

pub(crate) fn parse(args: &ParseArgs) -> Outcome {
    let tree = Given::new(&args.expr, &args.language)?.parse(args.format)?;
    match args.format {
        Format::Human => output::write(tree.outline().to_string())?,
        Format::Json => output::write_json(&tree)?,
    }
    Ok(Status::Fine)
}

/// Reads a file and makes something of its text.
pub(super) fn load<T>(path: &Path, make: impl FnOnce(&str) -> Result<T, Diagnostic>) -> Outcome<T> {
    let file = files::read(path).map_err(|problem| complain(&problem))?;
    make(file.text()).map_err(|error| complain(&FileError::new(path, file.text(), error)))
}

pub(crate) fn eval(args: &EvalArgs) -> Outcome {
    let given = Given::new(args.expr.as_deref().unwrap_or_default(), &args.language)?;
    let tree = given.parse(args.format)?;
    let context = args
        .context
        .as_deref()
        .map(|path| load(path, |text| Context::from_json(given.dialect, text)))
        .transpose()?;
    let reader = Reader::new(&Fields::everything());
    let evaluate = |text: &str| {
        Ok(tree.evaluate(
            &reader.read(text)?,
            &context.unwrap_or_default(),
            args.explain.then_some(&given.source),
        ))
    };
    let outcome = match &args.data {
        Some(path) => load(path, evaluate)?,
        None => evaluate("{}").map_err(|error| complain_of(None, "", &[error]))?,
    };
    let answer = outcome.map_err(|failure| given.refuse(failure, args.format))?;
    match args.format {
        Format::Json => output::write_json(&answer)?,
        Format::Human => {
            output::write_json(&answer.value)?;
            let colour = output::has_colour(&io::stdout());
            answer.trace.iter().try_for_each(|trace| output::write(render::trace::draw(trace, colour)))?;
        }
    }
    Ok(Status::Fine)
}

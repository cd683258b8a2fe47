//! `parse` and `eval`, on one expression.

use std::{io, path::Path};

use serde_json::{Value, json};
use tercet_toolkit::{
    Context, Diagnostic, Dialect, Expression, Fields, Namespace, Reader, Settings, Sparse, cases::Phase,
    feed::Feed, project::FileError, render,
};

use crate::{
    args::{EvalArgs, Format, Language, ParseArgs},
    codes::Code,
    files,
    output::{self, Abort, Outcome, Status, complain, complain_of},
};

/// An expression from the command line.
pub(super) struct Given {
    pub(super) source: String,
    pub(super) dialect: Dialect,
    settings: Settings,
}

impl Given {
    pub(super) fn new(argument: &str, language: &Language) -> Outcome<Self> {
        let source = match argument {
            "-" => files::read(Path::new("-")).map_err(|problem| complain(&problem))?.text().to_owned(),
            _ => argument.to_owned(),
        };
        // The argument parser has already insisted on a dialect.
        let dialect = language.dialect.ok_or(Abort::Reported)?;
        Ok(Self { source, dialect, settings: language.settings() })
    }

    pub(super) fn parse(&self, format: Format) -> Outcome<Expression> {
        Expression::parse(self.dialect, &self.source, &self.settings).map_err(|error| {
            if error.is(Code::UnknownProfile) {
                complain_of(None, "", &[error])
            } else {
                self.refuse(Phase::Parse, error, format)
            }
        })
    }

    fn refuse(&self, phase: Phase, error: Diagnostic, format: Format) -> Abort {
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

/// Reads a context, if one is given, and shows its warnings.
pub(super) fn load_context(path: Option<&Path>, dialect: Dialect) -> Outcome<Context> {
    let Some(path) = path else { return Ok(Context::new(dialect)) };
    load(path, |text| {
        Context::from_json(dialect, text)
            .inspect(|context| _ = output::warn_in(path, text, &context.warnings()))
    })
}

pub(crate) fn eval(args: &EvalArgs) -> Outcome {
    let given = Given::new(args.expr.as_deref().unwrap_or_default(), &args.language)?;
    let expression = given.parse(args.format)?;
    let context = load_context(args.context.as_deref(), given.dialect)?;
    let program = expression.compile().map_err(|error| given.refuse(Phase::Compile, error, args.format))?;
    let evaluate = |record: &Sparse<'_>| {
        if args.explain { program.explain(record, &context) } else { program.evaluate(record, &context) }
    };
    let answers = |text: &str| answers(given.dialect, text, evaluate);
    let answers = match &args.data {
        Some(path) => load(path, answers)?,
        None => answers("{}").map_err(|error| complain_of(None, "", &[error]))?,
    };
    for answer in answers {
        let answer = answer.map_err(|error| given.refuse(Phase::Evaluate, error, args.format))?;
        match args.format {
            Format::Json => output::write_json(&answer)?,
            Format::Human => {
                output::write_json(&answer.value)?;
                if let Some(trace) = &answer.trace {
                    output::write(render::trace(trace, output::has_colour(&io::stdout())))?;
                }
            }
        }
    }
    Ok(Status::Fine)
}

/// What `evaluate` makes of each record in a text.
fn answers<T: Send>(
    dialect: Dialect,
    text: &str,
    evaluate: impl Fn(&Sparse<'_>) -> T + Sync,
) -> Result<Vec<T>, Diagnostic> {
    let mut answers = Vec::new();
    let count = Feed::new(dialect).for_each(text.as_bytes(), |record| answers.push(evaluate(record)));
    // Read whole, one broken object gets an error that points into it.
    match count.map_err(|error| Reader::new(&Fields::default()).read(text).err().unwrap_or(error))? {
        0 => Err(Namespace::FILE.error(Code::NoRecords, "the file has no records")),
        _ => Ok(answers),
    }
}

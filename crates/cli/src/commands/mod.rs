//! One module a command, but for the three that only hand over to a library.

pub(crate) mod batch;
pub(crate) mod check;
pub(crate) mod diff;
pub(crate) mod expression;
pub(crate) mod fmt;
mod load;
pub(crate) mod prove;
mod records;
pub(crate) mod run;
mod sample;
pub(crate) mod test;

use std::io;

use clap::CommandFactory;
use tercet_toolkit::text::printable;

use crate::{
    args::Cli,
    output::{self, Outcome, Status},
};

pub(crate) fn lsp() -> Outcome {
    let orderly = tercet_lsp::serve(io::stdin().lock(), io::BufWriter::new(io::stdout().lock()))?;
    Ok(Status::of(false, !orderly))
}

pub(crate) fn completions(shell: clap_complete::Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "tercet", &mut script);
    output::write(script)?;
    Ok(Status::Fine)
}

/// Prints the help, the version or a usage error.
pub(crate) fn usage(usage: &clap::Error) -> Outcome {
    if usage.use_stderr() {
        // It quotes the argument at fault.
        usage.to_string().lines().for_each(|line| output::note(printable(line)));
        return Ok(Status::Incomplete);
    }
    usage.print()?;
    Ok(Status::Fine)
}

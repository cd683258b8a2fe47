//! The `tercet` command. It is a library so that the Python package can hold it too.
#![doc(hidden)]

mod args;
mod codes;
mod commands;
mod files;
mod output;

use std::{ffi::OsString, io::ErrorKind};

use clap::Parser;

use args::{Cli, Command};
use output::{Abort, Status};

/// Runs a command line, whose first word is the program, and gives the exit status.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let outcome = match Cli::try_parse_from(arguments).map(|cli| cli.command) {
        Ok(Command::Parse(args)) => commands::expression::parse(&args),
        Ok(Command::Eval(args)) if args.batch => commands::batch::batch(args.explain),
        Ok(Command::Eval(args)) => commands::expression::eval(&args),
        Ok(Command::Run(args)) => commands::run::run(&args),
        Ok(Command::Test(args)) => commands::test::test(&args),
        Ok(Command::Prove(args)) => commands::prove::prove(&args),
        Ok(Command::Diff(args)) => commands::diff::diff(&args),
        Ok(Command::Check(args)) => commands::check::check(&args),
        Ok(Command::Fmt(args)) => commands::fmt::fmt(&args),
        Ok(Command::Lsp { .. }) => commands::lsp(),
        Ok(Command::Completions { shell }) => commands::completions(shell),
        Err(usage) => commands::usage(&usage),
    };
    let status = match outcome {
        Ok(status) => status,
        Err(Abort::Reported) => Status::Incomplete,
        Err(Abort::Output(error)) if error.kind() == ErrorKind::BrokenPipe => Status::Fine,
        Err(Abort::Output(error)) => {
            output::note(format_args!("error: cannot write the output: {error}"));
            Status::Incomplete
        }
    };
    status as u8
}

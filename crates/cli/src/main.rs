//! The `tercet` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    tercet::main(std::env::args_os()).into()
}

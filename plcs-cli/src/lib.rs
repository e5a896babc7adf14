//! The `plcs` command as a library, so that it can run over your own templates too.
//!
//! ```no_run
//! use plcs_core::{ap239::Location, prelude::*};
//!
//! /// A named place.
//! #[plcs_template]
//! fn place(name: Text) {
//!     Location { name, ..IGNORE };
//! }
//!
//! fn main() -> std::process::ExitCode {
//!     plcs_cli::run(plcs_templates::catalogue().with([&place::TEMPLATE]))
//! }
//! ```

mod arguments;
mod commands;
mod diagnostics;
mod files;
mod import;
mod progress;
mod tables;

use arguments::{Arguments, Command};
use clap::Parser;
use plcs_core::Catalogue;
use std::process::ExitCode;

/// Runs the command line of this process over the templates of `catalogue`.
///
/// The code is 0 when done, perhaps with warnings; 1 when the input is wrong; and 2 for wrong
/// usage, or a file that cannot be read or written.
pub fn run(catalogue: Catalogue) -> ExitCode {
    let arguments = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(error) => {
            // Help goes to standard output, which may be a closed pipe.
            let _ = error.print();
            return ExitCode::from(if error.use_stderr() { 2 } else { 0 });
        }
    };
    let outcome = match arguments.command {
        Command::Expand(options) => commands::expand::run(&options, &catalogue),
        Command::Check(options) => commands::check::run(&options, catalogue),
        Command::Extract(options) => commands::extract::run(&options, &catalogue),
        Command::List => commands::list::run(&catalogue),
        Command::Show(options) => commands::show::run(&options, &catalogue),
        Command::Import(options) => commands::import::run(&options, &catalogue),
        Command::Completions(options) => commands::completions::run(&options, &catalogue),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure::WrongInput) => ExitCode::from(1),
        Err(Failure::Usage(message)) => {
            diagnostics::say(format_args!("error: {message}"));
            ExitCode::from(2)
        }
    }
}

/// Why a command did not finish.
enum Failure {
    /// The findings have been shown.
    WrongInput,
    /// Wrong usage, or a file that cannot be read or written.
    Usage(String),
}

type Outcome<T = ()> = Result<T, Failure>;

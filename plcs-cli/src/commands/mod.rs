//! The command line's grammar, and one module for each command: its options, and what it does with them.

mod check;
mod common;
mod completions;
mod convert;
mod diff;
mod expand;
mod extract;
mod import;
mod lint;
mod list;
mod merge;
mod show;
mod view;

use crate::console::diagnostics;
use crate::console::outcome::Failure;
use clap::{CommandFactory, Parser, Subcommand};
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
        Command::Expand(options) => expand::run(&options, &catalogue),
        Command::Check(options) => check::run(&options, catalogue),
        Command::Extract(options) => extract::run(&options, &catalogue),
        Command::View(options) => view::run(&options, &catalogue),
        Command::Diff(options) => diff::run(&options, &catalogue),
        Command::Merge(options) => merge::run(&options, &catalogue),
        Command::Convert(options) => convert::run(&options),
        Command::Lint(options) => lint::run(&options, &catalogue),
        Command::List => list::run(&catalogue),
        Command::Show(options) => show::run(&options, &catalogue),
        Command::Import(options) => import::run(&options, &catalogue),
        Command::Completions(options) => {
            completions::run(&options, Arguments::command(), &catalogue)
        }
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

/// Makes, checks and reads PLCS (ISO 10303-239) exchange files through DEXlib templates.
#[derive(Parser)]
#[command(
    name = "plcs",
    version,
    after_help = "\
Examples:
  plcs expand fleet.calls -o fleet.stp
  plcs check fleet.stp
  plcs extract fleet.stp

`-` names standard input. Exit codes: 0 done, 1 the input is wrong, 2 wrong usage or a file that \
                  cannot be used."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Turn template calls, spreadsheets or JSON into an exchange file
    Expand(expand::Options),
    /// Report everything that is wrong with an exchange file
    Check(check::Options),
    /// Turn an exchange file into template calls, or into a workbook to edit
    Extract(extract::Options),
    /// Write one HTML page for browsing an exchange file
    View(view::Options),
    /// Show the records that were added, removed and changed between two exchange files
    Diff(diff::Options),
    /// Join exchange files, with each record once
    Merge(merge::Options),
    /// Turn Part 21 into Part 28 XML, or back
    Convert(convert::Options),
    /// List the templates
    List,
    /// Show a template, an entity, a type or a standard class
    Show(show::Options),
    /// Report the templates that cannot work, or cannot be read back
    Lint(lint::Options),
    /// Turn the text of a DEXlib page into a Rust template
    Import(import::Options),
    /// Print a script that completes commands, options and template names in a shell
    Completions(completions::Options),
}

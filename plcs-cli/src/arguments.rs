//! The command line's grammar. Each command declares its own options.

use crate::commands::{check, completions, expand, extract, import, show};
use crate::{Failure, Outcome, diagnostics};
use clap::{Args, Parser, Subcommand};
use plcs_core::{Catalogue, ReferenceData, Template};
use std::path::PathBuf;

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
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Turn template calls, spreadsheets or JSON into a Part 21 file
    Expand(expand::Options),
    /// Report everything that is wrong with a Part 21 file
    Check(check::Options),
    /// Turn a Part 21 file into template calls
    Extract(extract::Options),
    /// List the templates
    List,
    /// Show a template's parameters, its path and a call to fill in
    Show(show::Options),
    /// Turn the text of a DEXlib page into a Rust template
    Import(import::Options),
    /// Print a script that completes commands, options and template names in a shell
    Completions(completions::Options),
}

/// The options of every command that reads data.
#[derive(Args)]
pub struct Common {
    /// Load a class library from OWL, or from a table of classes and parents; repeatable
    #[arg(long, value_name = "FILE")]
    reference_data: Vec<PathBuf>,
    /// Treat warnings as errors
    #[arg(long)]
    pub strict: bool,
}

impl Common {
    pub fn reference_data(&self) -> Outcome<ReferenceData> {
        let (mut classes, mut faults) = (ReferenceData::new(), Vec::new());
        for path in &self.reference_data {
            match classes.load(path) {
                Err(error) if error.io_error().is_some() => {
                    return Err(Failure::Usage(error.to_string()));
                }
                Err(error) => faults.extend_from_slice(error.findings()),
                Ok(()) => {}
            }
        }
        diagnostics::report(faults, &[], self.strict).map(|_| classes)
    }
}

/// The template that an option or an operand names.
pub fn template(catalogue: &Catalogue, name: &str) -> Outcome<&'static Template> {
    catalogue.find(name).map_err(|fault| {
        Failure::Usage(format!("{}; {}", fault.message(), fault.help().unwrap_or_default()))
    })
}

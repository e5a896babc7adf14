//! `plcs lint`: the templates of the catalogue that cannot work, or cannot be read back.

use crate::console::files;
use crate::console::outcome::{Failure, Outcome};
use plcs_base::wording::counted;
use plcs_core::Catalogue;

#[derive(clap::Args)]
pub struct Options {
    /// Treat warnings as errors
    #[arg(long)]
    strict: bool,
}

pub fn run(options: &Options, catalogue: &Catalogue) -> Outcome {
    let report = catalogue.lint();
    let (templates, warnings) = (catalogue.iter().count(), report.findings().len());
    files::write(None, |out| {
        writeln!(
            out,
            "{report}{}, {}",
            counted(templates, "template"),
            counted(warnings, "warning")
        )
    })?;
    if options.strict && warnings > 0 { Err(Failure::WrongInput) } else { Ok(()) }
}

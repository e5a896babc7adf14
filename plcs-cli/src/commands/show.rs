//! `plcs show`: one template.

use super::common;
use crate::console::files;
use crate::console::outcome::Outcome;
use plcs_core::Catalogue;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  plcs show assigning_location
  plcs show asg_locn
  plcs show representing_part --format csv > representing_part.csv")]
pub struct Options {
    /// The template's name or short name
    #[arg(value_name = "NAME")]
    template: String,
    /// What to print
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    /// The parameters, the path and a call to fill in
    #[default]
    Text,
    /// A blank sheet to fill in
    Csv,
}

pub fn run(options: &Options, catalogue: &Catalogue) -> Outcome {
    let template = common::template(catalogue, &options.template)?;
    files::write(None, |out| match options.format {
        Format::Text => out.write_all(template.page().as_bytes()),
        Format::Csv => plcs_tables::write_blank_csv(out, template),
    })
}

//! `plcs show`: one template.

use crate::{Outcome, arguments, files};
use plcs_core::Catalogue;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  plcs show assigning_location\n  plcs show asg_locn")]
pub struct Options {
    /// The template's name or short name
    name: String,
}

pub fn run(options: &Options, catalogue: &Catalogue) -> Outcome {
    let template = arguments::template(catalogue, &options.name)?;
    files::write(None, |out| out.write_all(template.page().as_bytes()))
}

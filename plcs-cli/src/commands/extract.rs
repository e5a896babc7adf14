//! `plcs extract`: Part 21 in, template calls out.

use crate::arguments::{self, Common};
use crate::{Outcome, diagnostics, files};
use plcs_core::__private::counted;
use plcs_core::{Catalogue, Extraction};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  plcs extract received.stp -o received.calls\n  plcs extract received.stp --template asset_managed_product"
)]
pub struct Options {
    /// The Part 21 file
    file: PathBuf,
    /// Keep only this template's occurrences, nested ones too
    #[arg(long, value_name = "NAME")]
    template: Option<String>,
    /// The file to write, in place of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
}

pub fn run(options: &Options, catalogue: &Catalogue) -> Outcome {
    files::keep_apart(options.output.as_deref(), [options.file.as_path()])?;
    let template =
        options.template.as_deref().map(|name| arguments::template(catalogue, name)).transpose()?;
    let classes = options.common.reference_data()?;
    let (mut data, name) = files::open(&options.file)?;
    data.set_reference_data(classes);
    let extraction = match template {
        Some(template) => Extraction::of_template(&data, template),
        None => Extraction::new(&data, catalogue),
    };
    let findings = [data.warnings(), extraction.report().findings()].concat();
    diagnostics::report(files::in_file(&findings, &name), &[], options.common.strict)?;
    files::write(options.output.as_deref(), |out| extraction.write_calls(out))?;

    let counts = extraction.counts();
    counts.iter().for_each(|(template, count)| {
        diagnostics::say(format_args!("{count:>8}  {}", template.name()))
    });
    let calls = counted(counts.iter().map(|(_, count)| count).sum(), "call");
    let rest = if template.is_none() {
        format!(", and {} as entity lines", counted(extraction.unexplained(), "instance"))
    } else {
        String::new()
    };
    diagnostics::say(format_args!("read {}; wrote {calls}{rest}", counted(data.len(), "instance")));
    Ok(())
}

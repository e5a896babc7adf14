//! `plcs extract`: Part 21 in, template calls out.

use super::common::{self, Common};
use crate::console::outcome::{Failure, Outcome};
use crate::console::{diagnostics, files};
use plcs_base::wording::counted;
use plcs_core::{Catalogue, Extraction, Template};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  plcs extract received.stp -o received.calls
  plcs extract received.stp --format json
  plcs extract received.stp --template asset_managed_product --format csv -o assets.csv")]
pub struct Options {
    /// The Part 21 file
    file: PathBuf,
    /// Keep only this template's occurrences, nested ones too
    #[arg(long, value_name = "NAME")]
    template: Option<String>,
    /// How to write the calls; `plcs expand` reads each format
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// The file to write, in place of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    /// DEXlib's notation
    #[default]
    Calls,
    /// One object a line
    Json,
    /// One template's calls as rows
    Csv,
}

pub fn run(options: &Options, catalogue: &Catalogue) -> Outcome {
    files::keep_apart(options.output.as_deref(), [options.file.as_path()])?;
    let template =
        options.template.as_deref().map(|name| common::template(catalogue, name)).transpose()?;
    let classes = options.common.reference_data()?;
    let (mut data, name) = files::open(&options.file)?;
    data.set_reference_data(classes);
    let extraction = match template {
        Some(template) => Extraction::of_template(&data, template),
        None => Extraction::new(&data, catalogue),
    };
    let findings = [data.warnings(), extraction.report().findings()].concat();
    diagnostics::report(files::in_file(&findings, &name), &[], options.common.strict)?;
    let output = options.output.as_deref();
    match options.format {
        Format::Calls => files::write(output, |out| extraction.write_calls(out))?,
        Format::Json => files::write(output, |out| plcs_tables::write_json(out, &extraction))?,
        Format::Csv => {
            let template = template.map_or_else(|| only_template(&extraction), Ok)?;
            files::write(output, |out| plcs_tables::write_csv(out, &extraction, template))?;
        }
    }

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

/// The template whose calls are all there is to the file.
fn only_template(extraction: &Extraction) -> Outcome<&'static Template> {
    if let Some(template) = plcs_tables::sole_template(extraction) {
        return Ok(template);
    }
    let counts = extraction.counts();
    let names: Vec<&str> = counts.iter().map(|(template, _)| template.name()).collect();
    let held = match names[..] {
        [] => "no calls".to_owned(),
        [name] => format!("more than calls of {name}"),
        _ => format!("calls of {}", names.join(", ")),
    };
    Err(Failure::Usage(format!(
        "a CSV file holds the calls of one template, and this file has {held}; \
         choose one with `--template`, or keep everything with `--format json`"
    )))
}

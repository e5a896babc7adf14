//! `plcs extract`: an exchange file in, template calls out.

use super::common::{self, Common};
use crate::console::outcome::{Failure, Outcome};
use crate::console::progress::Spinner;
use crate::console::{diagnostics, exchange, files};
use plcs_base::wording::counted;
use plcs_core::{Catalogue, DataSet, Extraction, Template};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  plcs extract received.stp -o received.calls
  plcs extract received.stp -o received.xlsx
  plcs extract received.stp --format json --readable
  plcs extract received.stp --template asset_managed_product --format csv -o assets.csv")]
pub struct Options {
    /// The Part 21 or Part 28 file
    file: PathBuf,
    /// Keep only this template's occurrences, nested ones too
    #[arg(long, value_name = "NAME")]
    template: Option<String>,
    /// How to write the calls; `plcs expand` reads each format [default: by the output's extension, or else calls]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Name instances by their identifiers, not by their numbers. A workbook always does
    #[arg(long)]
    readable: bool,
    /// The file to write, in place of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// DEXlib's notation
    Calls,
    /// One object a line
    Json,
    /// One template's calls as rows
    Csv,
    /// A workbook to read and edit
    Xlsx,
}

pub fn run(options: &Options, catalogue: &Catalogue) -> Outcome {
    files::keep_apart(
        options.output.as_deref(),
        options.common.inputs().chain([options.file.as_path()]),
    )?;
    let template =
        options.template.as_deref().map(|name| common::template(catalogue, name)).transpose()?;
    let output = options.output.as_deref();
    let format = options.format.unwrap_or(match &*files::extension(output) {
        "json" | "jsonl" | "ndjson" => Format::Json,
        "csv" => Format::Csv,
        "xlsx" => Format::Xlsx,
        _ => Format::Calls,
    });
    match format {
        Format::Xlsx => files::not_to_a_terminal(output)?,
        _ => exchange::spare_workbook(output)?,
    }
    let classes = options.common.reference_data()?;
    let (mut data, name) = files::open(&options.file, DataSet::from_bytes_leniently)?;
    data.set_reference_data(classes);
    let extraction = Spinner::during("extracting", || match template {
        Some(template) => Extraction::of_template_in(&data, template, catalogue),
        None => Extraction::new(&data, catalogue),
    });
    let extraction = if options.readable { extraction.readable() } else { extraction };
    let findings = [data.warnings(), extraction.report().findings()].concat();
    diagnostics::report(files::in_file(&findings, &name), &[], options.common.strict)?;
    match format {
        Format::Xlsx => Spinner::during("writing", || {
            files::write(output, |out| plcs_tables::write_xlsx(out, &extraction))
        })?,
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
    let near = match extraction.near_misses().len() {
        0 => String::new(),
        1 => "; 1 near miss".to_owned(),
        count => format!("; {count} near misses"),
    };
    diagnostics::say(format_args!(
        "read {}; wrote {calls}{rest}{near}",
        counted(data.len(), "instance")
    ));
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

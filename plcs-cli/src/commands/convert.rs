//! `plcs convert`: Part 21 to Part 28, and back.

use crate::console::exchange::{self, Format};
use crate::console::outcome::Outcome;
use crate::console::{diagnostics, files};
use plcs_base::wording::counted;
use plcs_core::DataSet;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  plcs convert fleet.stp -o fleet.xml
  plcs convert received.xml -o received.stp

The schema's rules are left to `plcs check`.")]
pub struct Options {
    /// The Part 21 or Part 28 file
    file: PathBuf,
    /// The file to write, in place of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The form to write [default: xml if the output ends in .xml, or else stp]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Treat warnings as errors
    #[arg(long)]
    strict: bool,
}

pub fn run(options: &Options) -> Outcome {
    let output = options.output.as_deref();
    files::keep_apart(output, [options.file.as_path()])?;
    exchange::spare_workbook(output)?;
    let (data, name) = files::open(&options.file, DataSet::from_bytes)?;
    let format = options.format.unwrap_or_else(|| Format::of(output));
    let findings = [data.warnings(), &format.warnings(&data)].concat();
    let warnings = diagnostics::report(files::in_file(&findings, &name), &[], options.strict)?;
    format.write(output, &data)?;
    let (instances, warnings) =
        (counted(format.count(&data), "instance"), counted(warnings, "warning"));
    diagnostics::say(format_args!("wrote {instances}{}; {warnings}", exchange::target(output)));
    Ok(())
}

//! `plcs import`: a DEXlib page's text in, a Rust template out.

use crate::console::outcome::{Failure, Outcome};
use crate::console::{diagnostics, exchange, files};
use crate::import;
use plcs_base::wording::counted;
use plcs_core::Catalogue;
use plcs_core::files::decode;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  plcs import assigning_code.txt -o src/assigning_code.rs
  plcs show assigning_location | plcs import -")]
pub struct Options {
    /// The text of a DEXlib page, a bare instantiation path, or what `plcs show` prints
    page: PathBuf,
    /// The file to write, in place of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

pub fn run(options: &Options, catalogue: &Catalogue) -> Outcome {
    files::keep_apart(options.output.as_deref(), [options.page.as_path()])?;
    exchange::spare_workbook(options.output.as_deref())?;
    let input = files::read(&options.page)?;
    let report = |findings: &[_], text: &str| {
        diagnostics::report(files::in_file(findings, &input.name), &[(&input.name, text)], false)
    };
    let refuse = |fault, text: &str| report(&[fault], text).and(Err(Failure::WrongInput));
    let (text, encoding) = match decode(&input.bytes) {
        Ok(decoded) => decoded,
        Err(fault) => return refuse(fault, ""),
    };
    // A bare path has no name but its file's.
    let stem = [Some(&options.page), options.output.as_ref()]
        .into_iter()
        .flatten()
        .find(|path| path.as_os_str() != "-")
        .and_then(|path| path.file_stem())
        .map_or("imported".into(), |stem| stem.to_string_lossy());
    let imported = match import::import(&text, &stem, catalogue) {
        Ok(imported) => imported,
        Err(fault) => return refuse(fault, &text),
    };
    let findings: Vec<_> = encoding.into_iter().chain(imported.warnings).collect();
    let warnings = counted(report(&findings, &text)?, "warning");
    files::write(options.output.as_deref(), |out| out.write_all(imported.source.as_bytes()))?;
    let target = exchange::target(options.output.as_deref());
    diagnostics::say(format_args!("wrote {}{target}; {warnings}", imported.name));
    Ok(())
}

//! `plcs view`: one HTML page for browsing an exchange file.

use super::common::Classes;
use crate::console::outcome::Outcome;
use crate::console::progress::Spinner;
use crate::console::{diagnostics, exchange, files};
use plcs_base::wording::counted;
use plcs_core::{Catalogue, Checker, Code, DataSet, Extraction, Finding, Report};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  plcs view received.stp -o received.html

The page holds all the data, and opens from the disk with no server and no network.")]
pub struct Options {
    /// The Part 21 or Part 28 file
    file: PathBuf,
    /// The page to write, in place of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    classes: Classes,
}

pub fn run(options: &Options, catalogue: &Catalogue) -> Outcome {
    let output = options.output.as_deref();
    files::keep_apart(output, options.classes.inputs().chain([options.file.as_path()]))?;
    exchange::spare_workbook(output)?;
    let classes = options.classes.load()?;
    let (mut data, name) = files::open(&options.file, DataSet::from_bytes_leniently)?;
    data.set_reference_data(classes.clone());
    let checker = Checker::new().catalogue(catalogue.clone()).reference_data(classes);
    let (checked, extraction) = Spinner::during("reading", || {
        (checker.check_data_set(&data), Extraction::new(&data, catalogue))
    });
    // What an extraction says beside its verdicts is about writing calls, or the check has said it.
    let is_verdict = |it: &Finding| {
        matches!(it.code(), Code::Deviation | Code::Ambiguous | Code::NearMiss | Code::Limit)
    };
    let verdicts = extraction.report().into_iter().filter(is_verdict);
    let report: Report = data.warnings().iter().cloned().chain(checked).chain(verdicts).collect();
    let title = Path::new(&name)
        .file_name()
        .map_or_else(|| name.clone(), |it| it.to_string_lossy().into_owned());
    Spinner::during("writing", || {
        files::write(output, |out| extraction.write_html(out, &title, &report))
    })?;
    diagnostics::say(format_args!(
        "wrote {}{}; the page lists {} and {}",
        counted(extraction.counts().iter().map(|(_, count)| count).sum(), "record"),
        exchange::target(output),
        counted(report.errors().count(), "error"),
        counted(report.warnings().count(), "warning"),
    ));
    Ok(())
}

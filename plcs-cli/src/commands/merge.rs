//! `plcs merge`: several exchange files as one, with each record once.

use super::common::Common;
use crate::console::exchange::{self, Format};
use crate::console::outcome::Outcome;
use crate::console::progress::Spinner;
use crate::console::{diagnostics, files};
use plcs_base::wording::{counted, listed};
use plcs_core::{Catalogue, Checker, DataSet, Finding};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  plcs merge north.stp south.stp -o fleet.stp

A record that two files have with different values is an error, which shows both.")]
pub struct Options {
    /// The Part 21 or Part 28 files. The first gives the header, and keeps its numbers
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The file to write, in place of standard output; Part 28 if it ends in .xml
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
}

pub fn run(options: &Options, catalogue: &Catalogue) -> Outcome {
    let (output, strict) = (options.output.as_deref(), options.common.strict);
    files::keep_apart(
        output,
        options.files.iter().map(PathBuf::as_path).chain(options.common.inputs()),
    )?;
    exchange::spare_workbook(output)?;
    let classes = options.common.reference_data()?;
    let (mut merged, mut names, mut findings, mut read) =
        (None::<DataSet>, Vec::new(), Vec::new(), 0);
    for path in &options.files {
        let (mut data, name) = files::open(path, DataSet::from_bytes)?;
        data.set_reference_data(classes.clone());
        findings.extend(files::in_file(data.warnings(), &name));
        read += data.len();
        match &mut merged {
            None => merged = Some(data),
            Some(merged) => {
                if let Err(error) = Spinner::during("merging", || merged.merge(&data, catalogue)) {
                    let help = format!(
                        "the other is in {}; `plcs extract FILE -o X.xlsx` gives a workbook to correct it in",
                        listed(&names, "or")
                    );
                    findings.extend(
                        files::in_file(error.findings(), &name)
                            .into_iter()
                            .map(|it| it.with_help(help.clone())),
                    );
                }
            }
        }
        names.push(name);
    }
    let (mut merged, format) = (merged.unwrap_or_default(), Format::of(output));
    merged.header_mut().time_stamp = None;
    // The inputs may have had these faults, and nothing is lost by writing them.
    let checker = Checker::new().catalogue(catalogue.clone()).reference_data(classes);
    let faults = Spinner::during("checking", || checker.check_data_set(&merged));
    let in_result = |fault: &Finding| {
        Finding::warning(fault.code(), format!("in the result, {}", fault.message()))
    };
    findings.extend(faults.errors().map(in_result));
    findings.extend(files::in_file(&format.warnings(&merged), &names[0]));
    let warnings = diagnostics::report(findings, &[], strict)?;
    format.write(output, &merged)?;
    diagnostics::say(format_args!(
        "read {} from {}; wrote {}{}; {}",
        counted(read, "instance"),
        counted(names.len(), "file"),
        format.count(&merged),
        exchange::target(output),
        counted(warnings, "warning")
    ));
    Ok(())
}

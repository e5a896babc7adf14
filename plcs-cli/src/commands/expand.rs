//! `plcs expand`: template calls in, Part 21 out.

use crate::arguments::{self, Common};
use crate::progress::Progress;
use crate::tables::{self, Content, Reader};
use crate::{Failure, Outcome, diagnostics, files};
use plcs_core::__private::counted;
use plcs_core::{Catalogue, Code, DataSet, Expansion, Finding};
use std::io::{self, IsTerminal};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  plcs expand fleet.calls -o fleet.stp
  plcs expand more.calls --into fleet.stp -o bigger.stp
  plcs expand fleet.xlsx owners.json -o fleet.stp
  plcs expand export.csv --template representing_part --ignore-column Notes

A row is a call, and its columns are parameters: `plcs show NAME --format csv` prints the headings.
A `label` column names a row, and `^label` refers to it from any input.")]
pub struct Options {
    /// Calls files, CSV, TSV, xlsx workbooks, JSON or JSON Lines, in any order
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// The file to write, in place of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// A Part 21 file to add to. It is not changed, and its instances keep their numbers
    #[arg(long, value_name = "BASE")]
    into: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
    #[command(flatten, next_help_heading = "Tables and JSON")]
    tables: tables::Options,
}

pub fn run(options: &Options, catalogue: &Catalogue) -> Outcome {
    let output = options.output.as_deref();
    files::keep_apart(output, options.inputs.iter().chain(&options.into).map(PathBuf::as_path))?;
    let template = options.tables.template.as_deref();
    let template = template.map(|name| arguments::template(catalogue, name)).transpose()?;
    let inputs: Vec<files::Input> =
        options.inputs.iter().map(|path| files::read(path)).collect::<Outcome<_>>()?;
    let classes = options.common.reference_data()?;
    let (mut data, base_name) =
        options.into.as_deref().map_or_else(|| Ok((DataSet::new(), String::new())), files::open)?;
    data.set_reference_data(classes);
    data.header_mut().time_stamp = None;
    let before = data.len();

    let (mut findings, mut contents) = (Vec::new(), Vec::new());
    for input in &inputs {
        let (content, finding) = match tables::identify(input, &options.tables) {
            Ok((content, warning)) => (Some(content), warning),
            Err(fault) => (None, Some(fault)),
        };
        let is_empty = matches!(&content, Some(Content::Calls(text)) if text.trim().is_empty());
        let finding =
            finding.or(is_empty.then(|| Finding::warning(Code::MissingValue, "the file is empty")));
        contents.extend(content.map(|content| (&*input.name, content)));
        findings.extend(finding.map(|finding| finding.in_file(&*input.name)));
    }
    let progress = Progress::new(contents.iter().map(|(_, content)| content.size()).sum());
    let mut expansion = Expansion::new(data, catalogue);
    if progress.is_watched() {
        expansion.observe(|bytes| progress.advance(bytes));
    }
    let mut reader = Reader::new(catalogue, template, &options.tables, &progress);
    let mut sources = Vec::new();
    for (name, content) in &contents {
        match content {
            Content::Calls(text) => expansion.add_calls(name, text),
            Content::Delimited(text) => reader.add_delimited(&mut expansion, name, text),
            Content::Json(text) => reader.add_json(&mut expansion, name, text),
            Content::Workbook(bytes) => reader.add_workbook(&mut expansion, name, bytes),
        }
        if let Content::Calls(text) | Content::Json(text) = content {
            sources.push((*name, &**text));
        }
    }
    progress.stage("checking");
    let finished = expansion.finish_counting();
    let mut places = reader.finish();
    let found =
        finished.as_ref().map_or_else(|error| error.findings(), |(data, _)| data.warnings());
    findings.extend(files::in_file(found, &base_name).into_iter().map(|f| places.settle(f)));
    let warnings = progress.aside(|| {
        let strict = options.common.strict;
        diagnostics::report_with(findings, &sources, strict, |finding| places.cell(finding))
    })?;
    let (data, calls) = finished.map_err(|_| Failure::WrongInput)?;

    let output = output.filter(|&path| path != "-");
    match output.is_none() && io::stdout().is_terminal() {
        true => progress.clear(),
        false => progress.stage("writing"),
    }
    files::write(output, |out| data.write(out))?;
    progress.clear();
    let target = output.map(|path| format!(" to {}", path.display())).unwrap_or_default();
    let base = if options.into.is_some() {
        format!(", {before} of them from {base_name}")
    } else {
        String::new()
    };
    let (instances, calls, warnings) =
        (counted(data.len(), "instance"), counted(calls, "call"), counted(warnings, "warning"));
    diagnostics::say(format_args!("wrote {instances}{target}{base}; {calls}, {warnings}"));
    Ok(())
}

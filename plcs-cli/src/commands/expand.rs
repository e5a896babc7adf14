//! `plcs expand`: template calls in, Part 21 out.

use crate::arguments::Common;
use crate::{Failure, Outcome, diagnostics, files};
use plcs_core::__private::{counted, decode};
use plcs_core::{Catalogue, Code, DataSet, Expansion, Finding};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  plcs expand fleet.calls -o fleet.stp\n  plcs expand more.calls --into fleet.stp -o bigger.stp"
)]
pub struct Options {
    /// Calls files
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
}

pub fn run(options: &Options, catalogue: &Catalogue) -> Outcome {
    files::keep_apart(
        options.output.as_deref(),
        options.inputs.iter().chain(&options.into).map(PathBuf::as_path),
    )?;
    let inputs: Vec<files::Input> =
        options.inputs.iter().map(|path| files::read(path)).collect::<Outcome<_>>()?;
    let classes = options.common.reference_data()?;
    let (mut data, base_name) =
        options.into.as_deref().map_or_else(|| Ok((DataSet::new(), String::new())), files::open)?;
    data.set_reference_data(classes);
    data.header_mut().time_stamp = None;
    let before = data.len();

    let (mut findings, mut texts) = (Vec::new(), Vec::new());
    for input in &inputs {
        let mut note = |finding: Finding| findings.push(finding.in_file(&*input.name));
        match decode(&input.bytes) {
            Ok((text, _)) if text.trim_start().starts_with("ISO-10303-21") => {
                let finding =
                    Finding::error(Code::WrongFormat, "this is a Part 21 file, not calls");
                note(finding.with_help(
                    "`--into` adds to such a file, and `plcs extract` reads it".to_owned(),
                ));
            }
            Ok((text, warning)) => {
                warning.into_iter().for_each(note);
                texts.push((&*input.name, text));
            }
            Err(fault) => note(fault),
        }
    }
    let sources: Vec<(&str, &str)> = texts.iter().map(|(name, text)| (*name, &**text)).collect();
    let mut expansion = Expansion::new(data, catalogue);
    sources.iter().for_each(|(name, text)| expansion.add_calls(name, text));
    let finished = expansion.finish_counting();
    findings.extend(files::in_file(
        finished.as_ref().map_or_else(|error| error.findings(), |(data, _)| data.warnings()),
        &base_name,
    ));
    let warnings = diagnostics::report(findings, &sources, options.common.strict)?;
    let (data, calls) = finished.map_err(|_| Failure::WrongInput)?;

    files::write(options.output.as_deref(), |out| data.write(out))?;
    let target =
        options.output.as_ref().map(|path| format!(" to {}", path.display())).unwrap_or_default();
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

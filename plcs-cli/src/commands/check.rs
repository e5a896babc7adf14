//! `plcs check`: everything that is wrong with an exchange file.

use super::common::Common;
use crate::console::files;
use crate::console::outcome::{Failure, Outcome};
use crate::console::thinning::{grouped, sample};
use plcs_base::wording::counted;
use plcs_core::{Catalogue, Checker, Code, Finding, Schema, Severity, Template};
use serde_json::json;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// How many findings of one kind the text format shows.
const SHOWN: usize = 10;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  plcs check received.stp\n  plcs check received.stp --dex agreed.txt\n  plcs check received.stp --schema \
                        iso --format json\n  plcs check any-schema.stp --syntax-only"
)]
pub struct Options {
    /// The Part 21 or Part 28 file
    file: PathBuf,
    /// The schema to hold the file to
    #[arg(long, value_enum, default_value_t)]
    schema: SchemaName,
    /// Check only syntax, numbers and references, in a file of any schema
    #[arg(long)]
    syntax_only: bool,
    /// A file with the names of the agreed templates, one a line, which must explain all of the file
    #[arg(long, value_name = "LIST", conflicts_with = "syntax_only")]
    dex: Option<PathBuf>,
    /// How to write the report
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum SchemaName {
    /// The ISO schema plus the amendments that DEXlib's templates need
    #[default]
    Dexlib,
    /// The schema as published
    Iso,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    /// Findings grouped by kind, with at most ten of each
    #[default]
    Text,
    /// One object with every finding
    Json,
}

pub fn run(options: &Options, catalogue: Catalogue) -> Outcome {
    let schema = match options.schema {
        SchemaName::Dexlib => Schema::Dexlib,
        SchemaName::Iso => Schema::Iso,
    };
    files::keep_apart(
        None,
        options
            .dex
            .iter()
            .chain([&options.file])
            .map(PathBuf::as_path)
            .chain(options.common.inputs()),
    )?;
    let agreed = options.dex.as_deref().map(|list| agreed(list, &catalogue)).transpose()?;
    let checker =
        Checker::new().schema(schema).syntax_only(options.syntax_only).catalogue(catalogue);
    let checker = agreed.into_iter().fold(checker, Checker::dex);
    let checker = checker.reference_data(options.common.reference_data()?);
    let files::Input { name, bytes } = files::read(&options.file)?;
    let checked = checker.check(bytes);
    let findings = checked.report().findings();
    let strict = options.common.strict;
    let errors = findings.iter().filter(|finding| strict || finding.is_error()).count();
    let (instances, warnings) = (checked.instances(), findings.len() - errors);
    // There may be millions of findings, so each is copied only as it is written.
    let shown = |finding: &Finding| {
        let severity = if strict { Severity::Error } else { finding.severity() };
        let file = finding.file().unwrap_or(&name);
        let finding = finding.clone().with_severity(severity).in_file(file);
        match finding.code() {
            Code::OtherSchema if finding.help().is_none() => {
                finding.with_help("`--syntax-only` checks a file of any schema".to_owned())
            }
            _ => finding,
        }
    };
    files::write(None, |out| match options.format {
        Format::Text => {
            write_grouped(out, findings, shown)?;
            let counts = [
                counted(instances, "instance"),
                counted(errors, "error"),
                counted(warnings, "warning"),
            ];
            writeln!(out, "{name}: {}", counts.join(", "))
        }
        Format::Json => {
            let (file, valid) = (json!(name), errors == 0);
            write!(
                out,
                r#"{{"file":{file},"valid":{valid},"instances":{instances},"errors":{errors},"warnings":{warnings},"findings":["#
            )?;
            for (at, finding) in findings.iter().enumerate() {
                write!(out, "{}\n{}", if at == 0 { "" } else { "," }, as_json(&shown(finding)))?;
            }
            writeln!(out, "]}}")
        }
    })?;
    if errors == 0 { Ok(()) } else { Err(Failure::WrongInput) }
}

fn agreed(list: &Path, catalogue: &Catalogue) -> Outcome<Vec<&'static Template>> {
    let input = files::read(list)?;
    let selected = plcs_core::files::decode(&input.bytes)
        .map_err(|fault| vec![fault])
        .and_then(|(text, _)| catalogue.select(&text).map_err(|error| error.findings().to_vec()));
    selected.map_err(|faults| {
        let faults: Vec<String> =
            files::in_file(&faults, &input.name).iter().map(Finding::to_string).collect();
        Failure::Usage(format!(
            "the list of agreed templates cannot be used\n{}",
            faults.join("\n")
        ))
    })
}

/// Findings of one kind stand together, in the order of the first of each.
fn write_grouped(
    out: &mut dyn Write,
    findings: &[Finding],
    shown: impl Fn(&Finding) -> Finding,
) -> io::Result<()> {
    for group in grouped(findings, |f| (f.severity(), f.code(), f.rule(), f.attribute())) {
        sample(findings, &group, SHOWN)
            .into_iter()
            .try_for_each(|at| writeln!(out, "{}", shown(&findings[at])))?;
        if group.len() > SHOWN {
            let more = group.len() - SHOWN;
            writeln!(out, "  and {more} more like this; `--format json` lists them all")?;
        }
    }
    Ok(())
}

fn as_json(finding: &Finding) -> serde_json::Value {
    json!({
        "severity": finding.severity().to_string(),
        "code": finding.code().as_str(),
        "line": finding.line(),
        "column": finding.column(),
        "instance": finding.instance(),
        "attribute": finding.attribute(),
        "rule": finding.rule(),
        "message": finding.message(),
        "help": finding.help(),
    })
}

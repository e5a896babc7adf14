//! `plcs check`: everything that is wrong with a Part 21 file.

use crate::arguments::Common;
use crate::{Failure, Outcome, diagnostics, files};
use plcs_core::__private::counted;
use plcs_core::{Catalogue, Checker, Finding, Schema};
use serde_json::json;
use std::collections::HashMap;
use std::io::{self, Write};
use std::path::PathBuf;

/// How many findings of one kind the text format shows.
const SHOWN: usize = 10;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  plcs check received.stp\n  plcs check received.stp --schema iso --format json\n  plcs check any-schema.stp --syntax-only"
)]
pub struct Options {
    /// The Part 21 file
    file: PathBuf,
    /// The schema to hold the file to
    #[arg(long, value_enum, default_value_t)]
    schema: SchemaName,
    /// Check only syntax, numbers and references, in a file of any schema
    #[arg(long)]
    syntax_only: bool,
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
    let checker =
        Checker::new().schema(schema).syntax_only(options.syntax_only).catalogue(catalogue);
    let checker = checker.reference_data(options.common.reference_data()?);
    let files::Input { name, bytes } = files::read(&options.file)?;
    let checked = checker.check(bytes);
    let findings = diagnostics::strictly(
        files::in_file(checked.report().findings(), &name),
        options.common.strict,
    );
    let errors = findings.iter().filter(|finding| finding.is_error()).count();
    let (instances, warnings) = (checked.instances(), findings.len() - errors);
    files::write(None, |out| match options.format {
        Format::Text => {
            write_grouped(out, &findings)?;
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
                write!(out, "{}\n{}", if at == 0 { "" } else { "," }, as_json(finding))?;
            }
            writeln!(out, "]}}")
        }
    })?;
    if errors == 0 { Ok(()) } else { Err(Failure::WrongInput) }
}

/// Findings of one kind stand together, in the order of the first of each.
fn write_grouped(out: &mut dyn Write, findings: &[Finding]) -> io::Result<()> {
    let (mut positions, mut groups) = (HashMap::new(), Vec::<Vec<&Finding>>::new());
    for finding in findings {
        let kind = (finding.severity(), finding.code(), finding.rule(), finding.attribute());
        let at = *positions.entry(kind).or_insert(groups.len());
        groups.resize_with(groups.len().max(at + 1), Vec::new);
        groups[at].push(finding);
    }
    for group in groups {
        group.iter().take(SHOWN).try_for_each(|finding| writeln!(out, "{finding}"))?;
        if group.len() > SHOWN {
            writeln!(
                out,
                "  and {} more like this; `--format json` lists them all",
                group.len() - SHOWN
            )?;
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

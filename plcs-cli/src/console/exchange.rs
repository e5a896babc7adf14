//! Writes a data set as the exchange file that the output's name asks for.

use super::files;
use super::outcome::{Failure, Outcome};
use plcs_core::{DataSet, Finding, Instance};
use std::path::Path;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    /// ISO 10303-21
    #[value(alias = "part21")]
    Stp,
    /// ISO 10303-28
    #[value(alias = "part28")]
    Xml,
}

impl Format {
    pub fn of(output: Option<&Path>) -> Self {
        if files::extension(output) == "xml" { Self::Xml } else { Self::Stp }
    }

    /// What the format cannot hold of `data`.
    pub fn warnings(self, data: &DataSet) -> Vec<Finding> {
        match self {
            Self::Stp => Vec::new(),
            Self::Xml => data.xml_warnings().into_iter().collect(),
        }
    }

    /// How many of the instances it holds. XML has no user-defined records.
    pub fn count(self, data: &DataSet) -> usize {
        let is_held = |it: &Instance| !it.entities().iter().any(|name| name.starts_with('!'));
        if self == Self::Stp { data.len() } else { data.instances().filter(is_held).count() }
    }

    pub fn write(self, output: Option<&Path>, data: &DataSet) -> Outcome {
        files::write(output, |out| match self {
            Self::Stp => data.write(out),
            Self::Xml => data.write_xml(out),
        })
    }
}

/// Refuses to put another kind of file in the place of a workbook, which is a slip.
pub fn spare_workbook(output: Option<&Path>) -> Outcome {
    let is_workbook = ["xlsx", "xlsm", "xlsb", "xls", "ods"].contains(&&*files::extension(output));
    match output.filter(|path| is_workbook && path.is_file()) {
        Some(path) => Err(Failure::Usage(format!(
            "{} is a workbook, and this would replace it with something else",
            path.display()
        ))),
        None => Ok(()),
    }
}

/// " to out.stp", or nothing for standard output.
pub fn target(output: Option<&Path>) -> String {
    output
        .filter(|&path| path != "-")
        .map(|path| format!(" to {}", path.display()))
        .unwrap_or_default()
}

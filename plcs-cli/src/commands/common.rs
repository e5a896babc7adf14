//! The options and operands that several commands share.

use crate::console::outcome::{Failure, Outcome};
use crate::console::{diagnostics, files};
use clap::Args;
use plcs_core::{Catalogue, ReferenceData, Template};
use plcs_tables::{Input, load_classes};
use std::path::{Path, PathBuf};

/// The options of the commands that warnings can stop.
#[derive(Args)]
pub struct Common {
    #[command(flatten)]
    classes: Classes,
    /// Treat warnings as errors
    #[arg(long)]
    pub strict: bool,
}

#[derive(Args)]
pub struct Classes {
    /// Load a class library from OWL, or from a table of classes and parents; repeatable
    #[arg(long, value_name = "FILE")]
    reference_data: Vec<PathBuf>,
}

impl Common {
    /// The files that these options read.
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        self.classes.inputs()
    }

    pub fn reference_data(&self) -> Outcome<ReferenceData> {
        self.classes.load()
    }
}

impl Classes {
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        self.reference_data.iter().map(PathBuf::as_path)
    }

    pub fn load(&self) -> Outcome<ReferenceData> {
        let (mut classes, mut faults) = (ReferenceData::new(), Vec::new());
        for path in &self.reference_data {
            let file = files::read(path)?;
            if let Err(error) = load_classes(&mut classes, &Input::new(file.name, file.bytes)) {
                faults.extend_from_slice(error.findings());
            }
        }
        diagnostics::report(faults, &[], false).map(|_| classes)
    }
}

/// The template that an option or an operand names.
pub fn template(catalogue: &Catalogue, name: &str) -> Outcome<&'static Template> {
    catalogue.find(name).map_err(|fault| {
        Failure::Usage(format!("{}; {}", fault.message(), fault.help().unwrap_or_default()))
    })
}

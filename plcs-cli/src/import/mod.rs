//! Turns the text of a DEXlib page into the source of a Rust template.
//!
//! [`page`] finds what the text declares, and [`path`] follows its instantiation path. [`blocks`],
//! [`parameters`] and [`references`] hold the two against each other, and [`source`] writes the
//! module. Every stage repairs spelling only: what looks wrong goes to [`doubts`], and stays in the
//! source for the compiler to judge.

mod blocks;
mod characterizations;
mod doubts;
mod model;
mod names;
mod page;
mod parameters;
mod path;
mod references;
mod source;
mod types;

use doubts::Doubts;
use plcs_core::{Catalogue, Code, Finding};

/// Bytes of text. A long page has a tenth of this.
const LONGEST: usize = 256 << 10;

pub struct Imported {
    pub name: String,
    pub source: String,
    pub warnings: Vec<Finding>,
}

/// `untitled` names the template if the text does not.
pub fn import(text: &str, untitled: &str, catalogue: &Catalogue) -> Result<Imported, Finding> {
    if text.len() > LONGEST {
        let message = format!("the text is longer than the limit of {} KiB", LONGEST >> 10);
        return Err(Finding::error(Code::Limit, message)
            .with_help("import one template's page at a time".to_owned()));
    }
    let mut doubts = Doubts::new(text);
    let mut page = page::read(text, untitled, &mut doubts)?;
    let mut draft = parameters::declared(&mut page, &mut doubts)?;
    path::follow(text, &page, &mut draft, catalogue, &mut doubts)?;
    parameters::infer(&page, &mut draft, &mut doubts);
    blocks::guard(&page, &mut draft, &mut doubts);
    parameters::review(&page, &mut draft, &mut doubts);
    references::bind(&page, &mut draft, &mut doubts);
    characterizations::read(&page, &mut draft, catalogue, &mut doubts);
    let source = source::module(&page, &draft);
    Ok(Imported { name: page.name, source, warnings: doubts.finish() })
}

//! `plcs list`: the catalogue.

use crate::console::files;
use crate::console::outcome::Outcome;
use plcs_core::{Catalogue, Template};

pub fn run(catalogue: &Catalogue) -> Outcome {
    let cells = |t: &Template| {
        [t.name(), t.short_name().unwrap_or("-"), t.context().unwrap_or("-"), t.status().as_str()]
    };
    let heading = (["NAME", "SHORT NAME", "CONTEXT", "STATUS"], "DESCRIPTION".to_owned());
    let rows: Vec<_> = [heading]
        .into_iter()
        .chain(
            catalogue.iter().map(|template| (cells(template), template.summary().replace('`', ""))),
        )
        .collect();
    let widths = [0, 1, 2, 3]
        .map(|at| rows.iter().map(|(cells, _)| cells[at].chars().count()).max().unwrap_or(0));
    files::write(None, |out| {
        for (cells, summary) in &rows {
            cells
                .iter()
                .zip(widths)
                .try_for_each(|(cell, width)| write!(out, "{cell:width$}  "))?;
            writeln!(out, "{summary}")?;
        }
        Ok(())
    })
}

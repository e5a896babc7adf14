//! Loads class libraries from workbooks.

use super::Input;
use crate::cell::Grid;
use crate::feed::call::name;
use crate::feed::header::best_row;
use crate::formats::workbook;
use plcs_core::{Code, Error, Finding, ReferenceData, Report};
use std::ops::ControlFlow;

const HEADINGS: [&str; 3] = ["class", "parent", "library"];

/// As [`ReferenceData::load`], but the table of classes and parents may also be a workbook's.
///
/// Each visible sheet that has the columns `class` and `parent` is read.
///
/// # Errors
///
/// If the input is malformed or declares no class. Nothing is then added.
pub fn load_classes(classes: &mut ReferenceData, input: &Input) -> Result<(), Error> {
    if !workbook::is_workbook(&input.bytes) {
        return classes.load_named(&input.name, &input.bytes);
    }
    let refuse = |fault: Finding| Error::from(Report::from_iter([fault.in_file(input.name())]));
    let book = workbook::read(&input.bytes).map_err(refuse)?;
    let (mut loaded, mut faults, mut found) = (classes.clone(), Vec::new(), false);
    for grid in book.grids(0).filter(|grid| !grid.sheet.hidden) {
        let Some((text, mut own)) = as_text(&grid) else { continue };
        if let Err(error) = loaded.load_named(&input.name, text.as_bytes()) {
            own.extend_from_slice(error.findings());
        }
        faults.extend(
            own.into_iter().map(|fault| fault.in_file(input.name()).in_sheet(&*grid.sheet.name)),
        );
        found = true;
    }
    if !found {
        return Err(refuse(Finding::error(
            Code::WrongFormat,
            "no sheet has the columns `class` and `parent`",
        )));
    } else if !faults.is_empty() {
        return Err(Report::from_iter(faults).into());
    }
    *classes = loaded;
    Ok(())
}

/// The table with tabs between its cells and each row on the line of its number, and the faults of its cells.
fn as_text(grid: &dyn Grid) -> Option<(String, Vec<Finding>)> {
    let header = best_row(grid, |heading| HEADINGS.contains(&&*heading.to_lowercase()))?;
    let columns = HEADINGS.map(|wanted| {
        header
            .headings
            .iter()
            .find(|(_, heading)| heading.eq_ignore_ascii_case(wanted))
            .map(|(&at, _)| at)
    });
    columns[0].and(columns[1])?;
    let (mut text, mut faults, mut last) = (String::new(), Vec::new(), 1);
    let _ = grid.scan(&mut |line| {
        if line.number < header.row {
            return ControlFlow::Continue(());
        }
        // No spreadsheet has more rows.
        text.extend(std::iter::repeat_n('\n', (line.number - last).min(1 << 20) as usize));
        last = line.number;
        for column in columns.into_iter().flatten() {
            match line.cells.iter().find(|(at, _)| *at == column).map(|(_, cell)| name(cell)) {
                Some(Ok(cell)) => text += &cell.replace(['\t', '\n', '"'], " "),
                Some(Err(fault)) => faults.push(fault.at(line.number, column)),
                None => {}
            }
            text.push('\t');
        }
        ControlFlow::Continue(())
    });
    Some((text, faults))
}

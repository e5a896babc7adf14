//! Tells a row of totals, or a note below the data, from a record.

use crate::cell::{Cell, Line, currency, numbers};
use crate::form::ParameterSet;
use plcs_base::wording::excerpt;
use plcs_core::{Code, Finding};

const TOTALS: [&str; 18] = [
    "total",
    "totals",
    "subtotal",
    "sum",
    "summe",
    "zwischensumme",
    "gesamt",
    "gesamtsumme",
    "ergebnis",
    "gesamtergebnis",
    "totale",
    "totaal",
    "totales",
    "totaux",
    "summa",
    "totalt",
    "razem",
    "итого",
];

/// One finding in the place of many, for a row that lacks arguments because it is a total or a note.
pub fn of_incomplete(line: &Line, missing: ParameterSet) -> Option<Finding> {
    let mut cells = shown(line);
    let first = cells.next().filter(|_| !missing.is_empty())?.as_text()?;
    if cells.next().is_some() || missing.len() <= 2 {
        return totals(line);
    }
    let message = format!(
        "the row lacks mandatory values, and '{}' looks like a note",
        excerpt(first.trim())
    );
    Some(
        Finding::error(Code::MissingArgument, message)
            .with_help("fill the row in, or delete it".to_owned()),
    )
}

/// The warning for a row that starts with a word such as "Total", and otherwise has only amounts.
pub fn totals(line: &Line) -> Option<Finding> {
    let mut words = shown(line);
    let word = words.next()?.as_text().filter(|text| is_total(text))?;
    let is_unit = |cell: &Cell| cell.as_text().is_some_and(currency::is_currency);
    (words.all(|cell| is_amount(cell) || is_unit(cell)) && shown(line).any(is_amount)).then(|| {
        let message = format!(
            "the row is passed over, since '{}' makes it a row of totals",
            excerpt(word.trim())
        );
        Finding::warning(Code::Unsupported, message)
    })
}

fn shown<'l>(line: &'l Line) -> impl Iterator<Item = &'l Cell<'l>> {
    line.cells.iter().map(|(_, cell)| cell).filter(|cell| !matches!(cell, Cell::MergedTo(_)))
}

fn is_total(text: &str) -> bool {
    text.to_lowercase().split(|c: char| !c.is_alphanumeric()).any(|word| TOTALS.contains(&word))
}

fn is_amount(cell: &Cell) -> bool {
    let Some(text) = cell.as_text().map(str::trim) else {
        return matches!(cell, Cell::Number(..) | Cell::Uncalculated);
    };
    let marked = currency::split(text)
        .filter(|(_, mark)| !mark.is_ascii() || currency::is_currency(mark) || *mark == "$");
    let number = marked.as_ref().map_or(text, |(number, _)| number);
    numbers::plain(number, Some(numbers::DecimalMark::Point), || None)
        .is_ok_and(|number| number.parse::<f64>().is_ok())
}

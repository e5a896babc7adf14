//! Writes workbooks: the editable form of a file, and blank ones to fill in.
//!
//! `layout` decides a template's columns and turns arguments into cells. `book` knows the file format.

mod blank;
mod book;
mod layout;

pub use blank::write_blank_xlsx;

use super::spelling::{Speller, Spelling};
use crate::cell::text;
use crate::form::INSTANCES;
use book::{Book, Heading, Sheet, Value};
use layout::{Layout, Survey};
use plcs_core::{Datum, Extraction, Record, ReferenceData, Subject};
use std::collections::BTreeMap;
use std::io::{self, Write};

const INSTANCES_SHEET: &str = "Other instances";
const INSTANCES_NOTES: [&str; 4] = [
    "The instance that the row is about. Cells of any sheet can name it by this label.",
    "Makes the instance. Fill it in on one row for each instance.",
    "An attribute. An aggregate has a row for each member.",
    "Its value. An apostrophe at the start keeps the rest exactly as it is, and () is an empty aggregate.",
];

/// Writes a workbook that expands to the same instances, as `plcs extract -o X.xlsx` does.
///
/// Each template has a sheet, and the last is for what no template explains. References are
/// [readable labels](Extraction::readable_label). Rows past Excel's limit go on in another sheet.
///
/// # Errors
///
/// If `writer` fails. With [`io::ErrorKind::InvalidInput`], before anything is written, if a value
/// is too long for a cell, or the workbook would be too big to be read back.
pub fn write_xlsx(writer: impl Write, extraction: &Extraction<'_>) -> io::Result<()> {
    write(writer, extraction, Book::new())
}

fn write(writer: impl Write, extraction: &Extraction, mut book: Book) -> io::Result<()> {
    let (speller, mut surveys) = (Speller::new(extraction, true), BTreeMap::new());
    for record in extraction.records() {
        if let Subject::Call(template) = *record.subject() {
            surveys.entry(template.name()).or_insert_with(|| Survey::new(template)).note(&record);
        }
    }
    let classes = ReferenceData::new();
    let start = |(name, survey): (_, Survey)| {
        let layout = survey.into_layout();
        (name, (layout.sheet(&classes), layout))
    };
    let mut sheets: BTreeMap<&str, (Sheet, Layout)> = surveys.into_iter().map(start).collect();
    let headings =
        INSTANCES.into_iter().zip(INSTANCES_NOTES).map(|(name, note)| Heading::text(name, note));
    let mut rest = Sheet::new(INSTANCES_SHEET, headings.collect());
    for record in extraction.records() {
        match record.subject() {
            Subject::Call(template)
                if let Some((sheet, layout)) = sheets.get_mut(template.name()) =>
            {
                book.add_row(sheet, layout.row(speller, &record))?;
            }
            _ => instance_rows(speller, &record)
                .into_iter()
                .try_for_each(|row| book.add_row(&mut rest, row.into()))?,
        }
    }
    // A workbook cannot be without a sheet.
    let rest = Some(rest).filter(|rest| !rest.is_empty() || sheets.is_empty());
    book.save(writer, sheets.into_values().map(|(sheet, _)| sheet).chain(rest))
}

fn instance_rows(speller: Speller, record: &Record) -> Vec<[Value; 4]> {
    let (label, mut entity) = match record.subject() {
        Subject::Entity(name) => {
            (record.references().next().map(|(_, label)| label), Some(name.clone()))
        }
        &Subject::Instance(label) => (Some(label), None),
        _ => (None, None),
    };
    let label = Value::Text(
        label.map(|it| text::kept(&speller.label(it), false).into_owned()).unwrap_or_default(),
    );
    let cell = |value: &Datum| match speller.value(value) {
        _ if *value == Datum::List(Vec::new()) => Value::Text("()".to_owned()),
        Spelling::Unset => Value::Empty,
        Spelling::Text(text)
            if text::is_altered(&text) || text.starts_with('\'') || text == "()" =>
        {
            Value::Text(format!("'{text}"))
        }
        Spelling::Text(text) => Value::Text(text.into_owned()),
        Spelling::Bare(text) => Value::Text(text),
    };
    let mut rows = Vec::new();
    for field in record.fields() {
        let values = match field.value() {
            Datum::List(members) if !members.is_empty() => members,
            one => std::slice::from_ref(one),
        };
        for value in values {
            let entity = entity.take().map_or(Value::Empty, Value::Text);
            rows.push([label.clone(), entity, Value::Text(field.name().to_owned()), cell(value)]);
        }
    }
    rows.extend(entity.map(|entity| [label, Value::Text(entity), Value::Empty, Value::Empty]));
    rows
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Input, Reader};
    use plcs_core::DataSet;

    #[test]
    fn rows_past_the_limit_go_on_in_further_sheets() {
        let catalogue = plcs_templates::catalogue();
        let expand =
            |input| Reader::new(&catalogue).expand(DataSet::new(), &[input]).into_data().unwrap();
        let call = |n| {
            format!(
                "/rep_org(org_id='{n}', org_id_class_name='Organization_name')/\nLocation\nLocation.name = '{n}'\n"
            )
        };
        let data = expand(Input::new("a.calls", (0..7).map(call).collect::<String>()));
        let mut bytes = Vec::new();
        write(&mut bytes, &Extraction::new(&data, &catalogue), Book::with_rows(3)).unwrap();
        assert_eq!(
            crate::formats::workbook::read(&bytes)
                .unwrap()
                .grids(0)
                .filter(|it| !it.sheet.hidden)
                .count(),
            6
        );
        assert!(
            plcs_core::Diff::new(&data, &expand(Input::new("a.xlsx", bytes)), &catalogue)
                .changes()
                .is_empty()
        );
    }
}

//! Writes one template's calls as CSV, and its blank sheet.

use super::spelling::{Speller, Spelling};
use crate::cell::text;
use crate::form::{Form, LABEL, TEMPLATE};
use plcs_core::{Datum, Extraction, Field, Record, Subject, Template};
use std::io::{self, BufWriter, Write};

/// Writes a row for each call, as `plcs extract --format csv` does, with defaults filled in.
///
/// A table holds one template's calls, so `extraction` is [`Extraction::of_template`], or one that
/// has a [`sole_template`]. No text becomes a formula in a spreadsheet. The file starts with a
/// byte-order mark unless it is all ASCII.
///
/// # Errors
///
/// If `writer` fails. With [`io::ErrorKind::InvalidInput`], before anything is written, if
/// `extraction` holds anything but calls of `template`.
pub fn write_csv(
    writer: impl Write,
    extraction: &Extraction<'_>,
    template: &'static Template,
) -> io::Result<()> {
    let (mut is_ascii, speller) =
        (has_ascii_names(template), Speller::new(extraction, extraction.is_readable()));
    for record in extraction.records() {
        if !is_call_of(&record, template) {
            let message = format!("the extraction holds more than calls of {}", template.name());
            return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
        }
        is_ascii &= record.fields().iter().map(Field::value).all(|it| has_only_ascii(speller, it));
    }
    let mut out = BufWriter::new(writer);
    // Without a byte-order mark, Excel reads UTF-8 as the local code page.
    if !is_ascii {
        out.write_all("\u{FEFF}".as_bytes())?;
    }
    write_headings(&mut out, Some(Form::new(template).free(TEMPLATE)), template)?;
    for record in extraction.records() {
        let mut fields = record.fields().iter().peekable();
        let cells = template.parameters().iter().map(|parameter| {
            let field = fields.next_if(|field| field.name() == parameter.name());
            if let Some(Datum::List(members)) = field.map(Field::value) {
                return speller.list(members, parameter.schema_type());
            }
            match field.map_or(Spelling::Unset, |field| speller.value(field.value())) {
                Spelling::Unset => String::new(),
                Spelling::Bare(text) => text,
                Spelling::Text(text) => text::escaped(&text, parameter.is_optional()).into_owned(),
            }
        });
        write_row(&mut out, [template.name().to_owned()].into_iter().chain(cells))?;
    }
    out.flush()
}

/// Writes the headings of a sheet to fill in, as `plcs show --format csv` does.
///
/// # Errors
///
/// If `writer` fails.
pub fn write_blank_csv(mut writer: impl Write, template: &'static Template) -> io::Result<()> {
    let label = Form::new(template).free(LABEL);
    if !has_ascii_names(template) {
        writer.write_all("\u{FEFF}".as_bytes())?;
    }
    write_headings(&mut writer, (!template.references().is_empty()).then_some(label), template)
}

/// The template whose calls are all there is to an extraction, if there is one.
/// Then [`write_csv`] can write it.
pub fn sole_template(extraction: &Extraction<'_>) -> Option<&'static Template> {
    let [(template, _)] = extraction.counts()[..] else { return None };
    extraction.records().all(|record| is_call_of(&record, template)).then_some(template)
}

fn is_call_of(record: &Record, template: &Template) -> bool {
    matches!(record.subject(), Subject::Call(called) if called.name() == template.name())
}

fn has_ascii_names(template: &Template) -> bool {
    template.name().is_ascii() && template.parameters().iter().all(|it| it.name().is_ascii())
}

fn has_only_ascii(speller: Speller, value: &Datum) -> bool {
    match value {
        Datum::Text(text) => text.is_ascii(),
        Datum::Typed(_, inner) => has_only_ascii(speller, inner),
        &Datum::Instance(label) => speller.label(label).is_ascii(),
        Datum::List(members) => members.iter().all(|it| has_only_ascii(speller, it)),
        _ => true,
    }
}

fn write_headings(
    out: &mut impl Write,
    first: Option<&str>,
    template: &Template,
) -> io::Result<()> {
    let names =
        first.into_iter().chain(template.parameters().iter().map(|parameter| parameter.name()));
    write_row(out, names.map(|name| text::escaped(name, false).into_owned()))
}

fn write_row(out: &mut impl Write, cells: impl Iterator<Item = String>) -> io::Result<()> {
    for (at, cell) in cells.enumerate() {
        out.write_all(if at == 0 { b"" } else { b"," })?;
        match cell.contains([',', ';', '\t', '"', '\n', '\r']) {
            true => write!(out, "\"{}\"", cell.replace('"', "\"\""))?,
            false => out.write_all(cell.as_bytes())?,
        }
    }
    out.write_all(b"\n")
}

//! Writes extractions as JSON Lines and as CSV, and a template's blank sheet.

use super::forms::{Form, LABEL, TEMPLATE};
use super::{numbers, text};
use plcs_core::__private::{Extracted, Given, Piece, Topic};
use plcs_core::{Extraction, Template};
use std::borrow::Cow;
use std::io::{self, Write};

/// A value as both formats tell values apart.
enum Value<'a> {
    Unset,
    EmptyList,
    /// A number or a boolean.
    Bare(String),
    Text(Cow<'a, str>),
}

/// One object a line.
pub fn write_json(out: &mut dyn Write, extraction: &Extraction) -> io::Result<()> {
    for statement in extraction.statements() {
        let (opening, name) = match &statement.topic {
            Topic::Call(template) => (r#"{"template":"#, template.name().to_owned()),
            Topic::Entity(name) => (r#"{"template":null,"entity":"#, name.clone()),
            Topic::Instance(label) => {
                (r#"{"template":null,"instance":"#, extraction.numbered(*label))
            }
        };
        out.write_all(opening.as_bytes())?;
        write_string(out, &name)?;
        out.write_all(br#","arguments":{"#)?;
        let mut names: Vec<&str> = Vec::new();
        for first in statement.pieces.iter().filter(|piece| !piece.is_default) {
            if names.contains(&first.name) {
                continue;
            }
            write_key(out, names.len(), first.name)?;
            names.push(first.name);
            let pieces: Vec<&Piece> =
                statement.pieces.iter().filter(|piece| piece.name == first.name).collect();
            write_members(out, extraction, &pieces)?;
        }
        out.write_all(b"}")?;
        if !matches!(statement.topic, Topic::Instance(_)) {
            out.write_all(br#","references":{"#)?;
            for (at, (name, label, _)) in statement.binds.iter().enumerate() {
                write_key(out, at, if name.is_empty() { "self" } else { name })?;
                write_string(out, &extraction.numbered(*label))?;
            }
            out.write_all(b"}")?;
        }
        out.write_all(b"}\n")?;
    }
    Ok(())
}

/// All the statements of `extraction` are calls of `template`.
pub fn write_csv(
    out: &mut dyn Write,
    extraction: &Extraction,
    template: &'static Template,
) -> io::Result<()> {
    // Without a byte-order mark, Excel reads UTF-8 as the local code page.
    let is_ascii = |piece: &Piece| match &piece.value {
        Extracted::Value(Given::Text(text) | Given::TypedText(_, text)) => text.is_ascii(),
        _ => true,
    };
    if !extraction.statements().all(|statement| statement.pieces.iter().all(is_ascii)) {
        out.write_all("\u{FEFF}".as_bytes())?;
    }
    write_headings(out, Some(Form::new(template).free(TEMPLATE)), template)?;
    for statement in extraction.statements() {
        let mut pieces = statement.pieces.iter().peekable();
        let cells = template.parameters().iter().map(|parameter| {
            match pieces
                .next_if(|piece| piece.name == parameter.name())
                .map(|piece| value(extraction, piece))
            {
                Some(Value::Bare(text)) => text,
                Some(Value::Text(text)) => text::escaped(&text, parameter.optional).into_owned(),
                _ => String::new(),
            }
        });
        write_row(out, [template.name().to_owned()].into_iter().chain(cells))?;
    }
    Ok(())
}

pub fn write_blank_sheet(out: &mut dyn Write, template: &'static Template) -> io::Result<()> {
    let label = Form::new(template).free(LABEL);
    write_headings(out, (!template.references().is_empty()).then_some(label), template)
}

fn value<'a>(extraction: &Extraction, piece: &'a Piece) -> Value<'a> {
    match &piece.value {
        Extracted::EmptyList => Value::EmptyList,
        Extracted::Instance(label) => Value::Text(extraction.numbered(*label).into()),
        Extracted::Value(given) => match *given {
            Given::Absent => Value::Unset,
            Given::Real(value) => Value::Bare(numbers::spelt(value)),
            // A plain number in a select of measures is read as this type.
            Given::TypedReal(_, value) if given.spelt().starts_with("ANY_NUMBER_VALUE(") => {
                Value::Bare(numbers::spelt(value))
            }
            Given::Integer(_) | Given::Enumeration("T" | "F") => {
                Value::Bare(given.spelt().into_owned())
            }
            _ => Value::Text(given.spelt()),
        },
    }
}

/// One value, or the members of an aggregate.
fn write_members(
    out: &mut dyn Write,
    extraction: &Extraction,
    pieces: &[&Piece],
) -> io::Result<()> {
    let values: Vec<Value> = pieces.iter().map(|piece| value(extraction, piece)).collect();
    let is_array = pieces[0].is_member && !matches!(values[..], [Value::Unset | Value::EmptyList]);
    for (at, value) in values.iter().enumerate() {
        out.write_all(if at > 0 {
            b","
        } else if is_array {
            b"["
        } else {
            b""
        })?;
        match value {
            Value::Unset => out.write_all(b"null")?,
            Value::EmptyList => out.write_all(b"[]")?,
            Value::Bare(text) => out.write_all(text.as_bytes())?,
            Value::Text(text) => write_string(out, text)?,
        }
    }
    out.write_all(if is_array { b"]" } else { b"" })
}

fn write_key(out: &mut dyn Write, at: usize, key: &str) -> io::Result<()> {
    out.write_all(if at == 0 { b"" } else { b"," })?;
    write_string(out, key)?;
    out.write_all(b":")
}

fn write_string(out: &mut dyn Write, text: &str) -> io::Result<()> {
    Ok(serde_json::to_writer(out, text)?)
}

fn write_headings(out: &mut dyn Write, first: Option<&str>, template: &Template) -> io::Result<()> {
    let names =
        first.into_iter().chain(template.parameters().iter().map(|parameter| parameter.name()));
    write_row(out, names.map(|name| text::escaped(name, false).into_owned()))
}

fn write_row(out: &mut dyn Write, cells: impl Iterator<Item = String>) -> io::Result<()> {
    for (at, cell) in cells.enumerate() {
        out.write_all(if at == 0 { b"" } else { b"," })?;
        match cell.contains([',', ';', '\t', '"', '\n', '\r']) {
            true => write!(out, "\"{}\"", cell.replace('"', "\"\""))?,
            false => out.write_all(cell.as_bytes())?,
        }
    }
    out.write_all(b"\n")
}

//! Writes an extraction as JSON Lines.

use super::spelling::{Speller, Spelling};
use plcs_core::{Datum, Extraction, Record, Subject};
use std::io::{self, BufWriter, Write};

/// Writes one object a line, as `plcs extract --format json` does: a call, an instance that no
/// template explains, or further attributes of an earlier instance. Defaults are left out.
///
/// # Errors
///
/// If `writer` fails.
pub fn write_json(writer: impl Write, extraction: &Extraction<'_>) -> io::Result<()> {
    let mut out = BufWriter::new(writer);
    extraction.records().try_for_each(|record| write_record(&mut out, extraction, &record))?;
    out.flush()
}

fn write_record(out: &mut impl Write, extraction: &Extraction, record: &Record) -> io::Result<()> {
    let is_readable = extraction.is_readable();
    let (speller, caret) =
        (Speller::new(extraction, is_readable), if is_readable { "^" } else { "" });
    let (opening, name) = match record.subject() {
        Subject::Call(template) => (r#"{"template":"#, template.name().to_owned()),
        Subject::Entity(name) => (r#"{"template":null,"entity":"#, name.clone()),
        Subject::Instance(label) => {
            (r#"{"template":null,"instance":"#, format!("{caret}{}", speller.label(*label)))
        }
        _ => {
            return Err(io::Error::new(io::ErrorKind::Unsupported, "a record has no form in JSON"));
        }
    };
    out.write_all(opening.as_bytes())?;
    write_string(out, &name)?;
    out.write_all(br#","arguments":{"#)?;
    for (at, field) in record.fields().iter().filter(|field| !field.is_default()).enumerate() {
        write_key(out, at, field.name())?;
        write_value(out, speller, field.value())?;
    }
    out.write_all(b"}")?;
    if !matches!(record.subject(), Subject::Instance(_)) {
        out.write_all(br#","references":{"#)?;
        let references: Vec<_> = if is_readable {
            record.named_references().collect()
        } else {
            record.references().collect()
        };
        for (at, (name, label)) in references.into_iter().enumerate() {
            write_key(out, at, name)?;
            write_string(out, &speller.label(label))?;
        }
        out.write_all(b"}")?;
    }
    out.write_all(b"}\n")
}

fn write_value(out: &mut impl Write, speller: Speller, value: &Datum) -> io::Result<()> {
    if let Datum::List(members) = value {
        out.write_all(b"[")?;
        for (at, member) in members.iter().enumerate() {
            out.write_all(if at == 0 { b"" } else { b"," })?;
            write_value(out, speller, member)?;
        }
        return out.write_all(b"]");
    }
    match speller.value(value) {
        Spelling::Unset => out.write_all(b"null"),
        Spelling::Bare(text) => out.write_all(text.as_bytes()),
        Spelling::Text(text) => write_string(out, &text),
    }
}

fn write_key(out: &mut impl Write, at: usize, key: &str) -> io::Result<()> {
    out.write_all(if at == 0 { b"" } else { b"," })?;
    write_string(out, key)?;
    out.write_all(b":")
}

fn write_string(out: &mut impl Write, text: &str) -> io::Result<()> {
    Ok(serde_json::to_writer(out, text)?)
}

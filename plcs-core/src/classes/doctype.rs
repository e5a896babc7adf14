//! Has a full XML parser read a DOCTYPE, since the RDF parser misreads all but the plainest.

use super::xml::locate;
use crate::report::{Code, Finding};
use quick_xml::escape::escape;
use quick_xml::events::Event;
use std::borrow::Cow;
use std::collections::BTreeMap;
use xml_rs::common::Position;
use xml_rs::reader::{ErrorKind, EventReader, ParserConfig, XmlEvent};

/// Bytes that all uses of a file's entities may expand to.
const EXPANSION: usize = 256 << 20;
/// Bytes of all the entities that are used, each taken once.
const VALUES: usize = 1 << 20;

/// The uses of one entity.
struct Use {
    /// Where the tag or the text with the first starts.
    first: usize,
    count: usize,
}

/// The document with a DOCTYPE that only spells out the entities in use. Everything stays on its line.
pub(super) fn simplified(text: &str) -> Result<Cow<'_, str>, Finding> {
    if !text.contains("<!DOCTYPE") {
        return Ok(text.into());
    }
    let start = text.trim_start();
    let mut reader = parser(start);
    let blank_lines = text[..text.len() - start.len()].matches('\n').count() as u32;
    let moved_down = |fault: Finding| match fault.line() {
        Some(line) => fault.at(line + blank_lines, 1),
        None => fault,
    };
    let (prolog, body) = loop {
        match reader.next().map_err(malformed).map_err(moved_down)? {
            XmlEvent::Doctype { .. } => break start.split_at(start.len() - reader.source().len()),
            XmlEvent::StartElement { .. } | XmlEvent::EndDocument => return Ok(text.into()),
            _ => {}
        }
    };
    let uses = uses(body);
    let questions: String = uses.keys().map(|name| format!("<e>&{name};</e>")).collect();
    let document = format!("{prolog}<r>{questions}</r>");
    let (mut reader, mut declarations, mut total) = (parser(&document), String::new(), 0usize);
    for (name, Use { first, count }) in uses {
        let value = next_value(&mut reader).map_err(|error| match malformed(error) {
            fault if fault.code() == Code::Limit => fault,
            fault => locate(fault, text, text.len() - body.len() + first),
        })?;
        total = total.saturating_add(value.len().saturating_mul(count));
        if total > EXPANSION || declarations.len() > VALUES {
            return Err(past_limit());
        } else if value.is_empty() && (prolog.contains("SYSTEM") || prolog.contains("PUBLIC")) {
            let message = format!("`&{name};` stands for another file, and none is ever fetched");
            return Err(Finding::error(Code::Unsupported, message).at(1, 1));
        }
        declarations += &format!("<!ENTITY {name} \"{}\">", escape(&value).replace('\n', "&#10;"));
    }
    let lines = "\n".repeat(text[..text.len() - body.len()].matches('\n').count());
    Ok(format!("<!DOCTYPE r [{declarations}]>{lines}{body}").into())
}

fn parser(text: &str) -> EventReader<&[u8]> {
    // The text is decoded already, so an encoding that the declaration names no longer holds.
    ParserConfig::new()
        .override_encoding(Some(xml_rs::Encoding::Utf8))
        .ignore_invalid_encoding_declarations(true)
        .whitespace_to_characters(true)
        .max_entity_expansion_depth(u8::MAX - 1)
        .max_data_length(VALUES)
        .create_reader(text.as_bytes())
}

/// How often each entity is used outside comments. What is malformed is left to the RDF parser.
fn uses(body: &str) -> BTreeMap<&str, Use> {
    let (mut reader, mut uses) = (quick_xml::Reader::from_str(body), BTreeMap::new());
    loop {
        let start = reader.buffer_position() as usize;
        match reader.read_event() {
            Ok(Event::Eof) | Err(_) => return uses,
            Ok(Event::Comment(_) | Event::CData(_) | Event::PI(_)) => continue,
            Ok(_) => {}
        }
        let piece = body.get(start..reader.buffer_position() as usize).unwrap_or_default();
        let names = piece.split('&').skip(1).filter_map(|after| Some(after.split_once(';')?.0));
        let is_declared = |name: &&str| {
            !name.starts_with('#') && !["amp", "lt", "gt", "quot", "apos"].contains(name)
        };
        names
            .filter(is_declared)
            .for_each(|name| uses.entry(name).or_insert(Use { first: start, count: 0 }).count += 1);
    }
}

/// The text up to the end of the next element.
fn next_value(reader: &mut EventReader<&[u8]>) -> xml_rs::reader::Result<String> {
    let mut value = String::new();
    loop {
        match reader.next()? {
            XmlEvent::Characters(text) => value += &text,
            XmlEvent::EndElement { name } if name.local_name == "e" => return Ok(value),
            XmlEvent::EndDocument => return Ok(value),
            _ => {}
        }
    }
}

fn malformed(error: xml_rs::reader::Error) -> Finding {
    let cause = match error.kind() {
        ErrorKind::Syntax(cause) if cause.contains("too big") || cause.contains("limit") => {
            return past_limit();
        }
        ErrorKind::Syntax(cause) => cause,
        _ => "it breaks off",
    };
    let message = format!("the DOCTYPE or one of its entities cannot be read: {cause}");
    Finding::error(Code::Syntax, message).at(error.position().row as u32 + 1, 1)
}

fn past_limit() -> Finding {
    let (all, once) = (EXPANSION >> 20, VALUES >> 20);
    let message = format!(
        "the file's entities expand past the limit of {once} MiB, or {all} MiB for all their uses"
    );
    Finding::error(Code::Limit, message).at(1, 1)
}

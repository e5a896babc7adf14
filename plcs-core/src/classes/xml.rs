//! Readies XML for the RDF parser, which sets no limits and takes a cut-off file for a whole one.

use crate::report::{Code, Finding};
use hashbrown::HashMap;
use plcs_base::wording::excerpt;
use quick_xml::Reader;
use quick_xml::events::Event;
use std::borrow::Cow;
use std::ops::Range;

const DEPTH: usize = 1024;
/// Bytes that all uses of a file's entities may expand to.
const EXPANSION: usize = 256 << 20;

/// The text, if its XML declaration names an encoding other than Unicode's.
///
/// Editors keep the declaration when they save as UTF-8, so letters that are valid UTF-8 overrule it.
pub(super) fn as_declared(bytes: &[u8]) -> Option<Result<Cow<'_, str>, Finding>> {
    if !bytes.starts_with(b"<?xml") || !bytes.is_ascii() && str::from_utf8(bytes).is_ok() {
        return None;
    }
    let Ok(Event::Decl(declaration)) = Reader::from_reader(bytes).read_event() else { return None };
    let label = declaration.encoding()?.ok()?;
    let name = excerpt(&String::from_utf8_lossy(&label)).to_string();
    let fault = |message: String| {
        Finding::error(Code::Encoding, message).with_help("save it as UTF-8".to_owned()).at(1, 1)
    };
    match encoding_rs::Encoding::for_label_no_replacement(&label) {
        Some(encoding) if encoding.output_encoding() == encoding_rs::UTF_8 => None,
        Some(encoding) => {
            let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
            Some(text.ok_or_else(|| fault(format!("the file is not in {name}, as it declares"))))
        }
        None if bytes.is_ascii() => None,
        None => {
            Some(Err(fault(format!("the file declares the encoding {name}, which is not known"))))
        }
    }
}

/// The text as the RDF parser can take it, with everything at the offset that it had.
pub(super) fn prepared(text: &str) -> Result<String, Finding> {
    let plain = without_doctype_comments(text);
    let (mut reader, mut out) = (Reader::from_str(&plain), plain.clone());
    let (mut depth, mut entities, mut is_owl_xml) = (0, Entities::default(), false);
    loop {
        let start = reader.buffer_position() as usize;
        let fault = |code, message: &str| locate(Finding::error(code, message), text, start);
        let event = reader.read_event();
        let span = start..reader.buffer_position() as usize;
        if matches!(event, Ok(Event::Start(_) | Event::Empty(_))) {
            empty_base(&plain, span.clone()).into_iter().for_each(|base| blank(&mut out, base));
        }
        match event {
            Err(error) => {
                return Err(fault(Code::Syntax, &format!("this is not well-formed XML: {error}")));
            }
            // The text is decoded already, so an encoding that the declaration names no longer holds.
            Ok(Event::Decl(_)) => blank(&mut out, span),
            Ok(Event::DocType(_)) => entities.declare(&plain, span, &mut out)?,
            Ok(Event::Start(tag)) => {
                let name = tag.local_name();
                is_owl_xml |= depth == 0 && name.as_ref() == b"Ontology";
                if is_owl_xml && name.as_ref() == b"Declaration" {
                    let message =
                        "this is OWL/XML, which is not read; save it as RDF/XML or Turtle";
                    return Err(fault(Code::Unsupported, message));
                }
                depth += 1;
                if depth > DEPTH {
                    let message = format!("elements are nested deeper than the limit of {DEPTH}");
                    return Err(fault(Code::Limit, &message));
                }
            }
            Ok(Event::End(_)) => depth = depth.saturating_sub(1),
            Ok(Event::Eof) if depth > 0 => {
                return Err(fault(
                    Code::CutOff,
                    "the file ends inside an element; it has been cut off",
                ));
            }
            Ok(Event::Eof) if entities.expansion(&plain) > EXPANSION => {
                let message =
                    format!("the file's entities expand past the limit of {} MiB", EXPANSION >> 20);
                return Err(Finding::error(Code::Limit, message).at(1, 1));
            }
            Ok(Event::Eof) => return Ok(out),
            Ok(_) => {}
        }
    }
}

/// The parsers take what a comment in a DOCTYPE holds for declarations.
fn without_doctype_comments(text: &str) -> String {
    let (mut out, mut at, mut in_doctype) = (text.to_owned(), 0, false);
    while let Some(found) = text[at..].find(['<', '"', '\'', ']']) {
        let start = at + found;
        let rest = &text[start..];
        in_doctype |= rest.starts_with("<!DOCTYPE");
        let (opening, closing) = match rest.as_bytes() {
            [b'<', b'!', b'-', b'-', ..] => (4, "-->"),
            [b'<', b'?', ..] => (2, "?>"),
            [b'<', b'!', ..] => (2, ""),
            [b'"', ..] => (1, "\""),
            [b'\'', ..] => (1, "'"),
            // The DOCTYPE's end, or the first element.
            _ => break,
        };
        let Some(length) = rest[opening..].find(closing) else { break };
        at = start + opening + length + closing.len();
        if in_doctype && closing.ends_with('>') {
            blank(&mut out, start..at);
        }
    }
    out
}

/// Where a tag has `xml:base=""`. That leaves the base as it is, but the parser would drop it.
fn empty_base(text: &str, tag: Range<usize>) -> Option<Range<usize>> {
    let (before, rest) = text.get(tag.clone())?.split_once("xml:base")?;
    let value = rest.trim_start().strip_prefix('=')?.trim_start();
    let after = value.strip_prefix("\"\"").or_else(|| value.strip_prefix("''"))?;
    Some(tag.start + before.len()..tag.end - after.len())
}

/// Gives a finding the line and the column of a byte.
pub(super) fn locate(finding: Finding, text: &str, offset: usize) -> Finding {
    let before = &text[..text.floor_char_boundary(offset)];
    let column = before.chars().rev().take_while(|&c| c != '\n').count();
    finding.at(before.matches('\n').count() as u32 + 1, column as u32 + 1)
}

/// The length of each entity when expanded.
#[derive(Default)]
struct Entities<'a>(HashMap<&'a str, usize>);

impl<'a> Entities<'a> {
    /// Takes in a DOCTYPE, and changes its apostrophes to the quotation marks that the parser asks for.
    fn declare(
        &mut self,
        text: &'a str,
        span: Range<usize>,
        out: &mut String,
    ) -> Result<(), Finding> {
        const OPENING: &str = "<!ENTITY";
        for (at, _) in text.get(span.clone()).unwrap_or_default().match_indices(OPENING) {
            let start = span.start + at + OPENING.len();
            let declaration = text[start..span.end].split('<').next().unwrap_or_default();
            let named = declaration.trim_start().trim_start_matches('%').trim_start();
            let Some((name, value)) = named.split_once(|c: char| c.is_ascii_whitespace()) else {
                continue;
            };
            let value = value.trim_start();
            if value.starts_with("SYSTEM") || value.starts_with("PUBLIC") {
                let message = "an entity stands for another file, and none is ever fetched";
                return Err(locate(
                    Finding::error(Code::Unsupported, message),
                    text,
                    span.start + at,
                ));
            }
            if self.0.contains_key(name) {
                // In XML the first declaration holds, and for the parser the last.
                let quote = value.chars().next().unwrap_or('"');
                let after = value.splitn(3, quote).nth(2).and_then(|rest| rest.split_once('>'));
                let end = start + declaration.len() - after.map_or(0, |(_, after)| after.len());
                blank(out, span.start + at..end);
                continue;
            }
            if let Some((quoted, _)) =
                value.strip_prefix('\'').and_then(|rest| rest.split_once('\''))
            {
                let first = start + declaration.len() - value.len();
                for mark in [first, first + 1 + quoted.len()] {
                    out.replace_range(mark..=mark, "\"");
                }
            }
            let length = self.expansion(value).saturating_add(value.len());
            self.0.insert(name, length);
        }
        Ok(())
    }

    /// How many bytes the uses of entities in `text` stand for.
    fn expansion(&self, text: &str) -> usize {
        let uses = text.split('&').skip(1).filter_map(|after| self.0.get(after.split_once(';')?.0));
        uses.fold(0, |sum, &length| sum.saturating_add(length))
    }
}

fn blank(text: &mut String, span: Range<usize>) {
    if let Some(old) = text.get(span.clone()) {
        let spaces: String =
            old.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect();
        text.replace_range(span, &spaces);
    }
}

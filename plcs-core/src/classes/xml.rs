//! Readies XML for the RDF parser, which sets no limits and takes a cut-off file for a whole one.

use crate::report::{Code, Finding};
use hashbrown::HashMap;
use quick_xml::Reader;
use quick_xml::events::Event;
use std::ops::Range;

const DEPTH: usize = 1024;
/// Bytes that all uses of a file's entities may expand to.
const EXPANSION: usize = 256 << 20;

/// The text as the RDF parser can take it, with everything at the offset that it had.
pub(super) fn prepared(text: &str) -> Result<String, Finding> {
    let (mut reader, mut out) = (Reader::from_str(text), text.to_owned());
    let (mut depth, mut entities, mut is_owl_xml) = (0, Entities::default(), false);
    loop {
        let start = reader.buffer_position() as usize;
        let fault = |code, message: &str| locate(Finding::error(code, message), text, start);
        let event = reader.read_event();
        let span = start..reader.buffer_position() as usize;
        match event {
            Err(error) => {
                return Err(fault(Code::Syntax, &format!("this is not well-formed XML: {error}")));
            }
            // The text is decoded already, so an encoding that the declaration names no longer holds.
            Ok(Event::Decl(_)) => blank(&mut out, span),
            Ok(Event::DocType(_)) => entities.declare(text, span, &mut out)?,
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
            Ok(Event::Eof) if entities.expansion(text) > EXPANSION => {
                let message =
                    format!("the file's entities expand past the limit of {} MiB", EXPANSION >> 20);
                return Err(Finding::error(Code::Limit, message).at(1, 1));
            }
            Ok(Event::Eof) => return Ok(out),
            Ok(_) => {}
        }
    }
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
            if let Some((quoted, _)) =
                value.strip_prefix('\'').and_then(|rest| rest.split_once('\''))
            {
                let first = start + declaration.len() - value.len();
                for mark in [first, first + 1 + quoted.len()] {
                    out.replace_range(mark..=mark, "\"");
                }
            }
            let length = self.expansion(value).saturating_add(value.len());
            let longest = self.0.entry(name).or_default();
            *longest = length.max(*longest);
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
    if text.get(span.clone()).is_some() {
        text.replace_range(span.clone(), &" ".repeat(span.len()));
    }
}

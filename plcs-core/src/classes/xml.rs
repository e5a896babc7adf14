//! Readies XML for the RDF parser, which sets no limits and takes a cut-off file for a whole one.

use crate::report::{Code, Finding};
use plcs_base::wording::excerpt;
use quick_xml::Reader;
use quick_xml::events::Event;
use std::borrow::Cow;
use std::ops::Range;

const DEPTH: usize = 1024;

/// The text, if its XML declaration names an encoding other than Unicode's.
///
/// Editors keep the declaration when they save as UTF-8, so letters that are valid UTF-8 overrule it.
pub(super) fn as_declared(bytes: &[u8]) -> Option<Result<Cow<'_, str>, Finding>> {
    if !bytes.starts_with(b"<?xml") || !bytes.is_ascii() && str::from_utf8(bytes).is_ok() {
        return None;
    }
    let Ok(Event::Decl(declaration)) = Reader::from_reader(bytes).read_event() else { return None };
    let label = declaration.encoding()?.ok()?;
    let name = excerpt(&label);
    let fault = |message: String| {
        Finding::error(Code::Encoding, message).with_help("save it as UTF-8".to_owned()).at(1, 1)
    };
    match encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()) {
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
    let (mut reader, mut out) = (Reader::from_str(text), text.to_owned());
    let (mut depth, mut is_owl_xml) = (0, false);
    loop {
        let start = reader.buffer_position() as usize;
        let fault = |code, message: &str| locate(Finding::error(code, message), text, start);
        let event = reader.read_event();
        let span = start..reader.buffer_position() as usize;
        if matches!(event, Ok(Event::Start(_) | Event::Empty(_))) {
            empty_base(text, span.clone()).into_iter().for_each(|base| blank(&mut out, base));
        }
        match event {
            Err(error) => {
                return Err(fault(Code::Syntax, &format!("this is not well-formed XML: {error}")));
            }
            // The text is decoded already, so an encoding that the declaration names no longer holds.
            Ok(Event::Decl(_)) => blank(&mut out, span),
            Ok(Event::Start(tag)) => {
                let name = tag.local_name();
                is_owl_xml |= depth == 0 && name.as_ref() == "Ontology";
                if is_owl_xml && name.as_ref() == "Declaration" {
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
            Ok(Event::Eof) => return Ok(out),
            Ok(_) => {}
        }
    }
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

fn blank(text: &mut String, span: Range<usize>) {
    if let Some(old) = text.get(span.clone()) {
        let spaces: String =
            old.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect();
        text.replace_range(span, &spaces);
    }
}

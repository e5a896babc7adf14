//! Reads OpenDocument workbooks, `.ods`.
//!
//! calamine is not used, since it gives neither merged cells nor the text that a number shows, and
//! spells out repeated cells before a limit can stop it.

use super::archive::{Archive, attribute, tags};
use super::book::{self, Book, Sheet};
use super::{LIMIT, damaged, other, protected, too_big};
use crate::cell::Cell;
use crate::cell::date_cell::DateCell;
use crate::cell::look::Look;
use calamine::Dimensions;
use plcs_core::Finding;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use std::collections::HashSet;

struct Content<'a> {
    xml: quick_xml::Reader<&'a [u8]>,
    book: Book,
    /// How many more spaces may be written as a count.
    spaces: u64,
}

pub fn read(archive: &mut Archive) -> Result<Book, Finding> {
    let manifest = archive.part("META-INF/manifest.xml")?;
    if tags(&manifest).any(|(tag, _)| tag.local_name().as_ref() == "encryption-data") {
        return Err(protected());
    }
    let bytes = archive.part("content.xml")?;
    let mut xml = quick_xml::Reader::from_reader(&*bytes);
    xml.config_mut().expand_empty_elements = true;
    let mut content = Content { xml, book: Book::new(), spaces: LIMIT };
    let (mut hidden, mut style, mut is_workbook) = (HashSet::new(), None, false);
    loop {
        let tag = match content.xml.read_event().map_err(damaged)? {
            Event::Start(tag) => tag,
            Event::Eof if is_workbook => return Ok(content.book),
            Event::Eof => return Err(other("an OpenDocument file of another kind")),
            _ => continue,
        };
        match tag.local_name().as_ref() {
            "style" => style = attribute(&tag, "name"),
            "table-properties" if attribute(&tag, "display").is_some_and(|on| on == "false") => {
                hidden.extend(style.take());
            }
            "spreadsheet" => is_workbook = true,
            "table" if is_workbook => {
                let is_hidden =
                    attribute(&tag, "style-name").is_some_and(|own| hidden.contains(&own));
                content
                    .sheet(Sheet::new(&attribute(&tag, "name").unwrap_or_default(), is_hidden))?;
            }
            // A link to another file keeps a table of the values that it last had.
            "dde-links" => content.skip(&tag)?,
            _ => {}
        }
    }
}

impl<'a> Content<'a> {
    fn sheet(&mut self, mut sheet: Sheet) -> Result<(), Finding> {
        let (mut merged, mut rows, mut column) = (Vec::new(), 0..0u32, 0u32);
        loop {
            let tag = match self.next()? {
                Event::Start(tag) => tag,
                Event::End(tag) if tag.local_name().as_ref() == "table" => {
                    return self.book.add(sheet, &merged);
                }
                _ => continue,
            };
            let count = |name| {
                attribute(&tag, name).and_then(|count| count.parse().ok()).unwrap_or(1u32).max(1)
            };
            match tag.local_name().as_ref() {
                "table-row" => {
                    (rows, column) =
                        (rows.end..rows.end.saturating_add(count("number-rows-repeated")), 0);
                }
                name @ ("table-cell" | "covered-table-cell") => {
                    let columns = column..column.saturating_add(count("number-columns-repeated"));
                    column = columns.end;
                    let Some(cell) =
                        self.cell(&tag)?.filter(|_| name == "table-cell" && !rows.is_empty())
                    else {
                        continue;
                    };
                    let (down, across) =
                        (count("number-rows-spanned") - 1, count("number-columns-spanned") - 1);
                    // Refused at once, rather than when the cells have used up the limit.
                    if rows.len() as u64 * columns.len() as u64 > LIMIT / book::CELL {
                        return Err(too_big());
                    }
                    for start in
                        columns.flat_map(|column| rows.clone().map(move |row| (row, column)))
                    {
                        self.book.put(&mut sheet, start, cell.clone(), 0)?;
                        let end = (start.0.saturating_add(down), start.1.saturating_add(across));
                        merged.extend((end != start).then_some(Dimensions { start, end }));
                    }
                }
                // The copy that is kept of another file's sheet.
                "table-source" if sheet.name.contains("'#") => sheet.hidden = true,
                "shapes" => self.skip(&tag)?,
                _ => {}
            }
        }
    }

    fn cell(&mut self, tag: &BytesStart) -> Result<Option<Cell<'static>>, Finding> {
        let shown = self.text()?;
        let mut attributes = tag.attributes();
        // LibreOffice says `string` for an error, and adds an attribute of its own.
        let is_error = attributes
            .with_checks(false)
            .flatten()
            .any(|own| own.key.local_name().as_ref() == "value-type" && &*own.value == "error");
        let date = |name| Some(Cell::Date(DateCell::of_iso(&attribute(tag, name)?)?));
        let value = match attribute(tag, "value-type").as_deref() {
            _ if is_error => Some(Cell::Error(shown.clone().into())),
            Some("float" | "percentage" | "currency") => attribute(tag, "value")
                .and_then(|value| value.parse().ok())
                .map(|value| Cell::Number(value, Look::Shown(shown.clone().into()))),
            Some("date") => date("date-value"),
            Some("time") => date("time-value"),
            Some("boolean") => attribute(tag, "boolean-value")
                .map(|on| Cell::Boolean(on.eq_ignore_ascii_case("true"))),
            Some(_) if shown.is_empty() => {
                attribute(tag, "string-value").and_then(|text| book::text(&text))
            }
            None if shown.is_empty() => attribute(tag, "formula").map(|_| Cell::Uncalculated),
            _ => None,
        };
        Ok(value.or_else(|| book::text(&shown)))
    }

    /// The paragraphs of the cell that has just begun, without its comment and its drawings.
    fn text(&mut self) -> Result<String, Finding> {
        let (mut text, mut depth, mut paragraphs) = (String::new(), 0u32, 0u32);
        loop {
            match self.next()? {
                Event::Start(tag) => {
                    match tag.local_name().as_ref() {
                        "p" | "h" if depth == 0 => {
                            text.extend((paragraphs > 0).then_some('\n'));
                            paragraphs += 1;
                        }
                        name if depth == 0 || name == "annotation" => {
                            self.skip(&tag)?;
                            continue;
                        }
                        "s" => {
                            let count = attribute(&tag, "c")
                                .and_then(|count| count.parse().ok())
                                .unwrap_or(1);
                            self.spaces = self.spaces.checked_sub(count).ok_or_else(too_big)?;
                            text.extend(std::iter::repeat_n(' ', count as usize));
                        }
                        "tab" => text.push('\t'),
                        "line-break" => text.push('\n'),
                        _ => {}
                    }
                    depth += 1;
                }
                Event::End(_) if depth == 0 => return Ok(text),
                Event::End(_) => depth -= 1,
                Event::Text(piece) if depth > 0 => text.push_str(&piece.xml10_content()),
                Event::CData(piece) if depth > 0 => text.push_str(&piece.xml10_content()),
                Event::GeneralRef(name) => {
                    text.push_str(&unescape(&format!("&{};", &*name)).map_err(damaged)?);
                }
                _ => {}
            }
        }
    }

    fn next(&mut self) -> Result<Event<'a>, Finding> {
        match self.xml.read_event().map_err(damaged)? {
            Event::Eof => Err(damaged("it ends inside a sheet")),
            event => Ok(event),
        }
    }

    fn skip(&mut self, tag: &BytesStart) -> Result<(), Finding> {
        self.xml.read_to_end(tag.name()).map(drop).map_err(damaged)
    }
}

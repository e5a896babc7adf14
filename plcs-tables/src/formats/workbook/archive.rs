//! A workbook's zip archive, held to the limit and rid of what Excel overlooks and calamine does not.

use super::{LIMIT, damaged, too_big};
use plcs_core::Finding;
use quick_xml::events::{BytesStart, Event};
use std::collections::HashMap;
use std::io::{Cursor, Read, Write};
use std::ops::Range;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

pub struct Archive<'a>(ZipArchive<Cursor<&'a [u8]>>);

impl<'a> Archive<'a> {
    /// Refuses an archive that says it is too big, before anything is unpacked.
    pub fn open(bytes: &'a [u8]) -> Result<Self, Finding> {
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let mut total = 0u64;
        for at in 0..zip.len() {
            total = total.saturating_add(zip.by_index_raw(at).map_err(damaged)?.size());
        }
        if total > LIMIT { Err(too_big()) } else { Ok(Self(zip)) }
    }

    pub fn has(&self, name: &str) -> bool {
        self.position(name).is_some()
    }

    /// Empty if there is no such part.
    pub fn part(&mut self, name: &str) -> Result<Vec<u8>, Finding> {
        self.position(name).map_or(Ok(Vec::new()), |at| self.unpack(at))
    }

    /// A plain, uncompressed archive of the same parts, with `replaced` in the place of its namesake.
    pub fn repacked(&mut self, replaced: Option<(&str, &[u8])>) -> Result<Vec<u8>, Finding> {
        let mut out = ZipWriter::new(Cursor::new(Vec::new()));
        let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        let replaced = replaced.and_then(|(name, bytes)| Some((self.position(name)?, bytes)));
        for at in 0..self.0.len() {
            let Some(name) = self.name(at) else { continue };
            // Of two parts with one name, the first counts.
            if name.contains("/media/") || out.start_file(name, options).is_err() {
                continue;
            }
            match replaced {
                Some((position, bytes)) if position == at => out.write_all(bytes),
                _ => out.write_all(&self.unpack(at)?),
            }
            .map_err(damaged)?;
        }
        Ok(out.finish().map_err(damaged)?.into_inner())
    }

    fn name(&self, at: usize) -> Option<String> {
        let name = self.0.name_for_index(at)?.ok()?;
        Some(name.replace('\\', "/").trim_start_matches('/').to_owned())
    }

    fn position(&self, name: &str) -> Option<usize> {
        let is_it = |&at: &usize| self.name(at).is_some_and(|own| own.eq_ignore_ascii_case(name));
        self.0.index_for_name(name).or_else(|| (0..self.0.len()).find(is_it))
    }

    fn unpack(&mut self, at: usize) -> Result<Vec<u8>, Finding> {
        let options = zip::read::ZipReadOptions::new().enforce_header_consistency(false);
        let part = self.0.by_index_with_options(at, options).map_err(damaged)?;
        // The size is only what the archive claims.
        let (claimed, mut bytes) = (part.size(), Vec::new());
        match part.take(claimed + 1).read_to_end(&mut bytes).map_err(damaged)? as u64 > claimed {
            true => Err(damaged("a part unpacks to more than its stated size")),
            false => Ok(bytes),
        }
    }
}

/// The value of an attribute, whatever its prefix.
pub fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let mut all = tag.attributes();
    let found = all.with_checks(false).flatten().find(|a| a.key.local_name().as_ref() == name)?;
    Some(found.normalized_value(quick_xml::XmlVersion::Implicit1_0).ok()?.into_owned())
}

/// The start tags of an XML part, each with the bytes that it takes up. A fault ends them.
pub fn tags(xml: &[u8]) -> impl Iterator<Item = (BytesStart<'_>, Range<usize>)> {
    let xml_start = if xml.starts_with(b"\xEF\xBB\xBF") { 3 } else { 0 };
    let mut reader = quick_xml::Reader::from_reader(&xml[xml_start..]);
    std::iter::from_fn(move || {
        loop {
            let start = xml_start + reader.buffer_position() as usize;
            match reader.read_event().ok()? {
                Event::Start(tag) | Event::Empty(tag) => {
                    return Some((tag, start..xml_start + reader.buffer_position() as usize));
                }
                Event::Eof => return None,
                _ => {}
            }
        }
    })
}

/// The part that each relationship of the workbook leads to, by the relationship's identifier.
pub fn targets(relationships: &[u8]) -> HashMap<String, String> {
    let target = |(tag, _)| {
        let target = attribute(&tag, "Target")?;
        let path = target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), str::to_owned);
        Some((attribute(&tag, "Id")?, path))
    };
    tags(relationships).filter_map(target).collect()
}

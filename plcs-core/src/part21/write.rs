//! Writes a store as an exchange file in ASCII, a block at a time.

use super::header::Header;
use super::values::{push_reference, push_row};
use crate::store::{InstanceId, KindName, Store};
use std::io::{self, Write};
use std::ops::Range;

/// How many instances are formatted and written at a time.
const BLOCK: usize = 4096;

pub(crate) fn write(
    store: &Store,
    header: &Header,
    schema: &str,
    sink: &mut dyn Write,
) -> io::Result<()> {
    let mut out = Vec::new();
    out.extend_from_slice(b"ISO-10303-21;\nHEADER;\n");
    header.write(&mut out, schema)?;
    out.extend_from_slice(b"ENDSEC;\n");
    // Sections without names cannot be told apart, so they become one.
    let sections = header.named_sections(store.len(), schema);
    for at in 0..sections.len().max(1) {
        let start = |at: usize| sections.get(at).map(|section| section.first.min(store.len()));
        let parameters = sections.get(at).and_then(|section| section.parameters.as_deref());
        writeln!(out, "DATA{};", parameters.unwrap_or_default())?;
        let first = if at == 0 { 0 } else { start(at).unwrap_or(0) };
        let end = start(at + 1).unwrap_or(store.len());
        sink.write_all(&std::mem::take(&mut out))?;
        let format = |block: usize, out: &mut Vec<u8>| {
            let start = first + block * BLOCK;
            instances(store, start..end.min(start + BLOCK), out);
        };
        let blocks = end.saturating_sub(first).div_ceil(BLOCK);
        crate::system::parallel::in_order(blocks, format, |block| sink.write_all(block))?;
        out.extend_from_slice(b"ENDSEC;\n");
    }
    out.extend_from_slice(b"END-ISO-10303-21;\n");
    sink.write_all(&out)?;
    sink.flush()
}

fn instances(store: &Store, range: Range<usize>, out: &mut Vec<u8>) {
    out.clear();
    for index in range.map(InstanceId::new) {
        push_reference(out, store.number(index));
        out.push(b'=');
        let mut row = store.row(index);
        match &store.kind_names()[store.kind(index)] {
            KindName::Simple(name) => {
                out.extend_from_slice(name.as_bytes());
                push_row(out, store, row);
            }
            KindName::Complex(parts) => {
                out.push(b'(');
                for (name, count) in parts {
                    out.extend_from_slice(name.as_bytes());
                    push_row(out, store, row.split_off(..*count).unwrap_or_default());
                }
                out.push(b')');
            }
        }
        out.extend_from_slice(b";\n");
    }
}

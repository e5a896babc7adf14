//! The floor for writing: a plain loop that formats the same bytes, and checks and shares nothing.

use crate::Result;
use std::collections::HashMap;
use std::io::{BufWriter, Write};
use std::path::Path;

/// A file as its instance numbers, each with the text that follows it. Equal texts are held once.
pub struct Pieces<'a> {
    head: &'a str,
    texts: Vec<&'a str>,
    pieces: Vec<(u32, u32)>,
}

impl<'a> Pieces<'a> {
    pub fn of(file: &'a str) -> Result<Self> {
        let mut parts = file.split('#');
        let mut all =
            Self { head: parts.next().unwrap_or_default(), texts: Vec::new(), pieces: Vec::new() };
        let mut positions = HashMap::new();
        for part in parts {
            let (number, text) =
                part.split_at(part.find(|c: char| !c.is_ascii_digit()).unwrap_or(part.len()));
            let position = *positions.entry(text).or_insert_with(|| {
                all.texts.push(text);
                all.texts.len() as u32 - 1
            });
            all.pieces.push((number.parse()?, position));
        }
        Ok(all)
    }

    pub fn write(&self, path: &Path) -> Result {
        let mut out = BufWriter::with_capacity(256 << 10, std::fs::File::create(path)?);
        out.write_all(self.head.as_bytes())?;
        for &(number, text) in &self.pieces {
            write!(out, "#{number}{}", self.texts[text as usize])?;
        }
        Ok(out.flush()?)
    }
}

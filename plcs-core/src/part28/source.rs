//! The bytes of a document as UTF-8, a piece at a time, with the line and column of the latest tag.

use crate::report::{Code, Finding, limits};
use crate::system::encoding::from_utf16;
use plcs_base::wording::excerpt;
use quick_xml::events::Event;
use std::io::{self, BufRead, Read};

/// How many bytes are read at a time.
const PIECE: u64 = 1 << 16;

pub struct Source<'a> {
    inner: &'a mut dyn Read,
    buffer: Vec<u8>,
    /// How much of `buffer` has been handed out.
    consumed: usize,
    /// Where the latest tag starts. What comes before it can go.
    tag: usize,
    /// How far lines are counted, and the line and the column there.
    counted: (usize, u32, u32),
}

impl<'a> Source<'a> {
    /// Also gives a doubt about the encoding, or the fault that keeps the document from being decoded.
    pub fn open(inner: &'a mut dyn Read) -> io::Result<(Self, Option<Finding>)> {
        let mut source =
            Self { inner, buffer: Vec::new(), consumed: 0, tag: 0, counted: (0, 1, 1) };
        source.fill_buf()?;
        let mut finding = None;
        if source.buffer.starts_with(b"\xEF\xBB\xBF") {
            source.buffer.drain(..3);
        } else if from_utf16(source.buffer.get(..4).unwrap_or_default()).is_some()
            || declared(&source.buffer).is_some()
        {
            source.inner.read_to_end(&mut source.buffer)?;
            let text;
            (text, finding) =
                decoded(&source.buffer).unwrap_or_else(|fault| (String::new(), Some(fault)));
            source.buffer = text.into_bytes();
        }
        Ok((source, finding))
    }

    /// Notes that the last `length` bytes were a tag.
    #[inline]
    pub fn mark_tag(&mut self, length: usize) {
        self.tag = self.consumed.saturating_sub(length).max(self.tag);
    }

    /// The line and the column of the latest tag.
    #[inline]
    pub fn position(&mut self) -> (u32, u32) {
        let (from, mut line, mut column) = self.counted;
        let mut passed = &self.buffer[from..self.tag];
        if let Some(last) = memchr::memrchr(b'\n', passed) {
            let lines = 1 + memchr::memchr_iter(b'\n', &passed[..last]).count();
            (line, column, passed) = (line.saturating_add(lines as u32), 1, &passed[last + 1..]);
        }
        column = column
            .saturating_add(passed.iter().filter(|&&byte| byte & 0xC0 != 0x80).count() as u32);
        self.counted = (self.tag, line, column);
        (line, column)
    }

    #[cold]
    fn refill(&mut self) -> io::Result<()> {
        self.position();
        self.buffer.drain(..self.tag);
        (self.consumed, self.tag, self.counted.0) = (self.consumed - self.tag, 0, 0);
        if self.buffer.len() > limits::XML_BETWEEN_TAGS {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        self.inner.take(PIECE).read_to_end(&mut self.buffer).map(drop)
    }
}

impl Read for Source<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(out)?;
        self.consume(count);
        Ok(count)
    }
}

impl BufRead for Source<'_> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.consumed == self.buffer.len() {
            self.refill()?;
        }
        Ok(&self.buffer[self.consumed..])
    }

    #[inline]
    fn consume(&mut self, count: usize) {
        self.consumed += count;
    }
}

/// The name of the encoding that the declaration gives, unless that is Unicode's.
fn declared(bytes: &[u8]) -> Option<String> {
    let Ok(Event::Decl(declaration)) =
        quick_xml::Reader::from_reader(bytes.trim_ascii_start()).read_event()
    else {
        return None;
    };
    let label = declaration.encoding()?.ok()?.to_string();
    let encoding = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
    encoding
        .is_none_or(|encoding| encoding.output_encoding() != encoding_rs::UTF_8)
        .then_some(label)
}

/// The warning says that the declaration may be left over from before the file was saved as UTF-8.
fn decoded(bytes: &[u8]) -> Result<(String, Option<Finding>), Finding> {
    if let Some(text) = from_utf16(bytes) {
        return Ok((text?, None));
    }
    let label = declared(bytes).unwrap_or_default();
    let finding = |what: &str| {
        Finding::error(
            Code::Encoding,
            format!("the file declares the encoding {}, {what}", excerpt(&label)),
        )
        .at(1, 1)
    };
    let encoding = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())
        .or(bytes.is_ascii().then_some(encoding_rs::UTF_8))
        .ok_or_else(|| finding("which is not known"))?;
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    let doubt = (!bytes.is_ascii() && str::from_utf8(bytes).is_ok()).then(|| {
        finding("and is read so, but it looks like UTF-8")
            .with_severity(crate::report::Severity::Warning)
            .with_help("if letters come out wrong, declare UTF-8".to_owned())
    });
    Ok((text.ok_or_else(|| finding("but is not in it"))?.into_owned(), doubt))
}

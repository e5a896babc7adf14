//! Gathers the warnings about a page, and words each as a comment for the source too.

use plcs_core::{Code, Finding};
use std::ops::Range;

/// A range of bytes of the page.
pub type Span = Range<usize>;

/// The lines of `//` comments that go above something: the page's own, and warnings.
pub type Remarks = Vec<String>;

pub struct Doubts<'a> {
    text: &'a str,
    line_starts: Vec<usize>,
    findings: Vec<Finding>,
}

impl<'a> Doubts<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            line_starts: lines(text).map(|line| line.start).collect(),
            findings: Vec::new(),
        }
    }

    /// Notes a warning, and returns the comment that goes at its spot.
    #[must_use]
    pub fn warn(&mut self, span: &Span, message: impl Into<String>) -> String {
        self.advise(span, message, None)
    }

    /// As `warn`, with what to do about it.
    #[must_use]
    pub fn advise(
        &mut self,
        span: &Span,
        message: impl Into<String>,
        help: impl Into<Option<String>>,
    ) -> String {
        let finding = Finding::warning(Code::DoubtfulPage, message).with_help(help);
        let finding = self.locate(finding, span);
        let help = finding.help().map(|help| format!("; {help}")).unwrap_or_default();
        let comment = format!("FIXME(page line {}): {}{help}", self.line(span), finding.message());
        self.findings.push(finding);
        comment
    }

    /// The error for a page that is past a limit at `span`.
    pub fn limit(&self, span: &Span, most: usize, what: &str) -> Finding {
        let message = format!("a template with more than {most} {what} cannot be imported");
        self.locate(Finding::error(Code::Limit, message), span)
    }

    pub fn line(&self, span: &Span) -> usize {
        self.line_starts.partition_point(|&start| start <= span.start).max(1)
    }

    /// The warnings, in the order of the page.
    pub fn finish(mut self) -> Vec<Finding> {
        self.findings.sort_by_key(|finding| (finding.line(), finding.column()));
        self.findings
    }

    fn locate(&self, finding: Finding, span: &Span) -> Finding {
        let line = self.line(span);
        let start = self.line_starts.get(line - 1).copied().unwrap_or_default();
        let column = self.text[start..span.start].chars().count() + 1;
        let marked = self.text[span.clone()].chars().take(200);
        let width = marked.take_while(|&c| c != '\n' && c != '\r').count().max(1);
        finding.at(line as u32, column as u32).spanning(width as u32)
    }
}

/// The lines of a text, without their ends: LF, CRLF or CR.
pub fn lines(text: &str) -> impl Iterator<Item = Span> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let rest = text.get(start..).filter(|rest| !rest.is_empty())?;
        let len = rest.find(['\n', '\r']).unwrap_or(rest.len());
        let line = start..start + len;
        start = line.end + if rest[len..].starts_with("\r\n") { 2 } else { 1 };
        Some(line)
    })
}

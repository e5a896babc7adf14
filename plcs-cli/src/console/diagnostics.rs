//! Shows findings on standard error, with the source line where there is one.

use super::outcome::{Failure, Outcome};
use super::thinning::{grouped, sample};
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use plcs_base::wording::counted;
use plcs_core::{Finding, Severity};
use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};

/// How many like findings are shown.
const SHOWN: usize = 10;
/// After this many findings, each gets one line.
const WITH_SOURCE: usize = 100;
/// How many characters are shown after a fault in a long line.
const MARGIN: usize = 60;

/// Writes a line to standard error. There is nowhere to say that this failed.
pub fn say(line: impl Display) {
    let _ = writeln!(io::stderr().lock(), "{line}");
}

/// With `strict`, every warning becomes an error.
pub fn strictly(findings: impl IntoIterator<Item = Finding>, strict: bool) -> Vec<Finding> {
    findings
        .into_iter()
        .map(|finding| if strict { finding.with_severity(Severity::Error) } else { finding })
        .collect()
}

/// Shows the findings, and fails if one is an error. Otherwise gives the number of warnings.
///
/// `sources` holds the name and the text of each input whose lines can be shown.
pub fn report(findings: Vec<Finding>, sources: &[(&str, &str)], strict: bool) -> Outcome<usize> {
    report_with(findings, sources, strict, |_| None)
}

/// As `report`. `cell` words the place of a finding that is in a table.
pub fn report_with(
    findings: Vec<Finding>,
    sources: &[(&str, &str)],
    strict: bool,
    cell: impl Fn(&Finding) -> Option<String>,
) -> Outcome<usize> {
    let findings = strictly(findings, strict);
    let coloured = io::stderr().is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let renderer = if coloured { Renderer::styled() } else { Renderer::plain() };
    let mut out = io::BufWriter::new(io::stderr().lock());
    for (at, (finding, more)) in thinned(&findings, &cell).enumerate() {
        let more = match more {
            0 => String::new(),
            more => format!("\n  and {more} more like this"),
        };
        if let Some(place) = cell(finding) {
            let (severity, code) = (finding.severity(), finding.code());
            let help = finding.help().map(|help| format!("; {help}")).unwrap_or_default();
            let _ = writeln!(out, "{place}: {severity}[{code}]: {}{help}{more}", finding.message());
            continue;
        }
        let source = sources
            .iter()
            .find(|&&(name, _)| finding.file() == Some(name))
            .filter(|_| at < WITH_SOURCE && finding.width() > 0);
        let _ = match source.and_then(|&(_, text)| annotated(&renderer, finding, text)) {
            Some(annotated) => writeln!(out, "{annotated}{more}\n"),
            None => writeln!(out, "{finding}{more}"),
        };
    }
    let errors = findings.iter().filter(|finding| finding.is_error()).count();
    if errors == 0 {
        return Ok(findings.len());
    }
    let _ = writeln!(out, "{}; nothing was written", counted(errors, "error"));
    Err(Failure::WrongInput)
}

/// The findings to show, in order. The last of each kind has the number of those that are left out.
fn thinned(
    findings: &[Finding],
    cell: impl Fn(&Finding) -> Option<String>,
) -> impl Iterator<Item = (&Finding, usize)> {
    let groups = grouped(findings, |f| {
        let column = cell(f).and(f.column());
        (f.severity(), f.code(), f.rule(), f.attribute(), f.file(), f.sheet(), column)
    });
    let mut shown = BTreeMap::new();
    for group in groups {
        let sample = sample(findings, &group, SHOWN);
        shown.extend(sample.iter().map(|&at| (at, 0)));
        shown.extend(sample.last().map(|&last| (last, group.len() - sample.len())));
    }
    shown.into_iter().map(|(at, more)| (&findings[at], more))
}

fn annotated(renderer: &Renderer, finding: &Finding, text: &str) -> Option<String> {
    let (number, column) = (finding.line()? as usize, (finding.column()? as usize).checked_sub(1)?);
    let before = number.checked_sub(1)?;
    let bytes = text.as_bytes();
    let mut ends =
        memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n"));
    let start = before.checked_sub(1).map_or(Some(0), |last| Some(ends.nth(last)? + 1))?;
    let line = text[start..ends.next().unwrap_or(text.len())].trim_end_matches('\r');
    let offset =
        |characters: usize| line.char_indices().nth(characters).map_or(line.len(), |(at, _)| at);
    let (start, end) = (offset(column), offset(column + finding.width() as usize));
    let line = &line[..offset(column + finding.width() as usize + MARGIN)];
    let snippet = Snippet::source(line)
        .line_start(number)
        .path(finding.file())
        .annotation(AnnotationKind::Primary.span(start..end));
    let level = if finding.is_error() { Level::ERROR } else { Level::WARNING };
    let group =
        Group::with_title(level.primary_title(finding.message()).id(finding.code().as_str()))
            .element(snippet);
    Some(renderer.render(&[group.elements(finding.help().map(|help| Level::HELP.message(help)))]))
}

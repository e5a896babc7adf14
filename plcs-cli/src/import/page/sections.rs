//! Divides a page into sections, by its headings or, where those are lost, by its stock phrases.

use super::{Kind, Page, declarations, is_space, squeezed};
use crate::import::doubts::{self, Doubts, Span};
use crate::import::names::split_name;
use crate::import::types;

pub struct Line<'a> {
    /// Without the spaces at its ends.
    pub span: Span,
    pub raw: &'a str,
    /// With plain, single spaces.
    pub text: String,
    pub indent: usize,
    pub section: Section,
    /// The section that it is the heading or the first phrase of.
    pub opens: Option<Section>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Section {
    Head,
    Description,
    Parameters,
    References,
    Constraints,
    Ordered,
    Path,
    Characterizations,
    /// Headings, figures, examples and the like.
    Other,
}

const HEADINGS: [(&str, Section); 13] = [
    ("description", Section::Description),
    ("business perspective", Section::Description),
    ("input parameters", Section::Parameters),
    ("reference parameters", Section::References),
    ("uniqueness constraints", Section::Constraints),
    ("order of dates", Section::Ordered),
    ("instantiation path", Section::Path),
    ("business object definition", Section::Other),
    ("model diagrams", Section::Other),
    ("instance diagrams", Section::Other),
    ("characterizations", Section::Characterizations),
    ("related templates", Section::Other),
    ("a call to fill in", Section::Other),
];

const PHRASES: [(&str, Section); 11] = [
    ("the following input parameters", Section::Parameters),
    ("the following reference parameters", Section::References),
    ("the following parameter combinations", Section::Constraints),
    ("the instantiation path shown", Section::Path),
    ("the express-g diagram in", Section::Other),
    ("the following entities are instantiated", Section::Other),
    ("entity in path value", Section::Other),
    ("the instance diagram in", Section::Other),
    ("the following section details", Section::Characterizations),
    ("no common characterizations", Section::Other),
    ("©", Section::Other),
];

pub fn lines(text: &str) -> Vec<Line<'_>> {
    let line = |span: Span| {
        let whole = &text[span.clone()];
        let raw = whole.trim_matches(is_space);
        let start = span.end - whole.trim_start_matches(is_space).len();
        Line {
            span: start..start + raw.len(),
            raw,
            text: squeezed(raw),
            indent: text[span.start..start].chars().count(),
            section: Section::Head,
            opens: None,
        }
    };
    doubts::lines(text).map(line).collect()
}

/// Whether the first section stands further in than its heading, as `plcs show` has it.
pub fn is_indented(lines: &[Line]) -> bool {
    let is_heading =
        |line: &Line| HEADINGS.iter().any(|(heading, _)| line.text.eq_ignore_ascii_case(heading));
    let mut rest = lines.iter().skip_while(|line| !is_heading(line)).skip(1);
    rest.find(|line| !line.text.is_empty()).is_some_and(|line| line.indent > 0)
}

pub fn assign(lines: &mut [Line], kind: Kind) {
    let is_shown = kind == Kind::Shown;
    let (mut section, mut described, mut in_last_note) = (Section::Head, false, false);
    for at in 0..lines.len() {
        let line = &lines[at];
        let text = line.text.to_lowercase();
        let heading = HEADINGS.iter().find(|(heading, _)| *heading == text.trim_end_matches(':'));
        let phrase = PHRASES.iter().find(|(phrase, _)| text.starts_with(phrase));
        let opens = heading.or(phrase).map(|&(_, section)| section).filter(|_| {
            // A table of attributes may have a row called so.
            !(is_shown && line.indent > 0 || described && text == "description")
        });
        section = match opens {
            Some(opened) => opened,
            None if is_shown && line.indent > 0 => section,
            None => unannounced(&lines[at..], section),
        };
        described |= section == Section::Description && opens.is_none() && !text.is_empty();
        lines[at].opens = opens;
        lines[at].section = if opens.is_some() { Section::Other } else { section };
        // The description follows the note that points to DEXlib's overview of templates.
        in_last_note |= section == Section::Head && text.contains("template overview");
        if section == Section::Head && in_last_note && text.ends_with("section.") {
            section = Section::Description;
        }
    }
}

/// Where the statements of the path stand. Their lines go to its section, if they are in another.
pub fn path(lines: &mut [Line], page: &mut Page, doubts: &mut Doubts) -> Option<Span> {
    let announced = |line: &Line| line.section == Section::Path && is_notation(&line.text);
    let first = match lines.iter().position(announced) {
        _ if page.kind == Kind::Bare => 0,
        Some(first) => first,
        None => {
            let first = unannounced_path(lines, &page.name)?;
            let message = "the path has lost its heading, and is taken to start here";
            page.remarks.push(doubts.warn(&lines[first].span, message));
            first
        }
    };
    let run = lines[first..].chunk_by_mut(|a, b| a.section == b.section).next()?;
    run.iter_mut().for_each(|line| line.section = Section::Path);
    Some(run.first()?.span.start..run.last()?.span.end)
}

/// Whether a line is the first of a comment or a statement.
pub fn starts_statement(line: &str) -> bool {
    let (name, rest) = split_name(line);
    let sets = rest.starts_with('.') && (rest.contains('=') || rest.contains("->"));
    let calls = line.starts_with('/') && split_name(&line[1..]).1.starts_with('(');
    line.starts_with("--")
        || line.starts_with("%^")
        || calls
        || types::entity(name).is_some() && (rest.is_empty() || sets)
}

/// The notes on references and the examples hold notation too, but indented or about the template.
fn unannounced_path(lines: &[Line], name: &str) -> Option<usize> {
    let own = [format!("/{name}("), format!("${name}.")];
    let is_path = |line: &Line| {
        line.indent == 0
            && !matches!(line.section, Section::Other | Section::Characterizations)
            && starts_statement(&line.text)
            && !own.iter().any(|own| line.text.contains(own))
    };
    // An entity's name alone may be a link in prose.
    let is_word = |at: usize| split_name(&lines[at].text).1.is_empty();
    (0..lines.len())
        .find(|&at| is_path(&lines[at]) && (!is_word(at) || lines.get(at + 1).is_some_and(is_path)))
}

/// Whether a line at the start of the path's section is more than its introduction.
fn is_notation(line: &str) -> bool {
    let (name, rest) = split_name(line);
    starts_statement(line)
        || line.contains(['=', '(', '%', '^', '@'])
        || ["->", "--"].iter().any(|mark| line.contains(mark))
        || line == "/"
        || name.contains('_') && rest.is_empty()
}

/// The section of the first of `lines`, where no heading has announced it.
fn unannounced(lines: &[Line], section: Section) -> Section {
    let line = &lines[0];
    if line.text.starts_with("Unique constraint:") {
        return Section::Constraints;
    } else if section == Section::Path || !declarations::is_declaration(line.raw) {
        return section;
    }
    let next = lines[1..].iter().find(|line| !line.text.is_empty());
    let is_reference = next.is_some_and(|next| {
        next.text == "Allow the" || next.text.contains("instantiated in this path")
    });
    if is_reference || section == Section::References {
        Section::References
    } else {
        Section::Parameters
    }
}

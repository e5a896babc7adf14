//! Finds what the text of a page says: its title, its declarations and where its path stands.

mod constraints;
mod declarations;
mod entries;
mod sections;

pub use constraints::Unique;
pub use declarations::Declaration;
pub use entries::LOST_CLASSES;

use super::doubts::{Doubts, Remarks, Span};
use super::names::{is_name, split_name};
use plcs_base::notation::{Parser, Statement};
use plcs_core::{Code, Finding};
use sections::{Line, Section};

#[derive(Default)]
pub struct Page {
    pub kind: Kind,
    pub name: String,
    pub short_name: Option<String>,
    pub context: Option<String>,
    pub revision: Option<String>,
    pub status: Option<String>,
    pub description: Vec<Paragraph>,
    pub parameters: Vec<Declaration>,
    /// The line that opens the list of parameters.
    pub parameter_list: Option<Span>,
    pub references: Vec<Declaration>,
    pub constraints: Vec<Unique>,
    /// Pairs of dates, the earlier first.
    pub ordered: Vec<[String; 2]>,
    pub path: Span,
    pub characterizations: Vec<Passage>,
    /// The arguments of the first call of the template itself.
    pub example: Vec<Argument>,
    pub remarks: Remarks,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Kind {
    /// From DEXlib, perhaps without its headings.
    Published,
    /// From `plcs show`. Its indentation can be trusted, and its prose is Markdown.
    Shown,
    /// A path with no page around it.
    #[default]
    Bare,
}

/// Prose on one line.
#[derive(Clone)]
pub enum Paragraph {
    Plain(String),
    Item(String),
    Heading(String),
}

/// What a page says under one heading.
pub struct Passage {
    pub title: String,
    pub span: Span,
    pub lines: Vec<String>,
}

pub struct Argument {
    pub name: String,
    pub span: Span,
    pub value: String,
}

pub fn read(text: &str, untitled: &str, doubts: &mut Doubts) -> Result<Page, Finding> {
    let start = text.trim_start().chars().take(16).collect::<String>().to_ascii_lowercase();
    if ["<!doctype", "<html", "<?xml"].iter().any(|tag| start.starts_with(tag)) {
        return Err(Finding::error(
            Code::WrongFormat,
            "this is HTML or XML, not the text of a page",
        )
        .with_help("open it in a browser, select all, and save the copy as text".to_owned()));
    }
    let mut page = Page::default();
    let mut lines = sections::lines(text);
    let title = lines.iter().position(|line| title(&line.text).is_some());
    if let Some(at) = title {
        let margin = lines[at].indent;
        lines.iter_mut().for_each(|line| line.indent = line.indent.saturating_sub(margin));
        page.title(&lines[at..]);
        let second = |line: &Line| page.is_title(line);
        if let Some(other) = lines[at + 1..].iter().position(second).map(|n| at + 1 + n) {
            let message = "a second page starts here, and only the first is imported";
            page.remarks.push(doubts.warn(&lines[other].span, message));
            lines.truncate(other);
        }
        lines.drain(..at);
    }
    sections::assign(&mut lines, page.kind);
    if page.kind == Kind::Bare && lines.iter().any(|line| line.section != Section::Head) {
        page.kind = Kind::Published;
    }
    page.head(&lines);
    if page.name.is_empty() {
        page.name = untitled.chars().map(|c| if is_name(c) { c } else { '_' }).collect();
    }
    page.path = sections::path(&mut lines, &mut page, doubts).ok_or_else(no_template)?;
    let of = |section| lines.iter().filter(|line| line.section == section).collect::<Vec<_>>();
    page.description = paragraphs(&of(Section::Description), page.kind);
    page.parameter_list = lines
        .iter()
        .find(|line| line.opens == Some(Section::Parameters))
        .map(|line| line.span.clone());
    page.parameters = entries::read(&of(Section::Parameters), &mut page, doubts);
    page.references = entries::references(&of(Section::References), &mut page, doubts);
    page.constraints = constraints::read(&of(Section::Constraints), page.kind);
    let pairs =
        of(Section::Ordered).into_iter().filter_map(|line| line.text.split_once(" is not after "));
    page.ordered = pairs.map(|(earlier, later)| [earlier, later].map(str::to_owned)).collect();
    page.characterizations = characterizations(&of(Section::Characterizations));
    page.example = example(text, &lines, &page);
    Ok(page)
}

pub fn no_template() -> Finding {
    Finding::error(Code::WrongFormat, "the text holds no template: it has no instantiation path")
        .with_help("give the text of a DEXlib template's page, or the lines of its path".to_owned())
}

/// The text with every run of spaces, of whatever kind, as one plain space.
pub fn squeezed(text: &str) -> String {
    text.split(is_space).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

pub fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}' | '\u{1A}')
}

impl Page {
    /// Reads the title, which is the first of `lines`.
    fn title(&mut self, lines: &[Line]) {
        let Some((has_dash, rest)) = title(&lines[0].text) else { return };
        let (name, rest) = split_name(rest);
        let short = rest.trim_start().strip_prefix('(').map(|rest| split_name(rest.trim_start()).0);
        self.name = name.to_owned();
        self.short_name = short.filter(|short| !short.is_empty()).map(str::to_owned);
        let is_shown = !has_dash && sections::is_indented(lines);
        self.kind = if is_shown { Kind::Shown } else { Kind::Published };
        self.status = has_dash.then(|| "published".to_owned());
    }

    fn is_title(&self, line: &Line) -> bool {
        match self.kind {
            Kind::Shown => line.indent == 0 && title(&line.text).is_some(),
            // A page ends without a line break, so the next one may start in its last line.
            _ => line.text.contains("Template:—") && line.text.starts_with(['©', 'T', '|']),
        }
    }

    fn head(&mut self, lines: &[Line]) {
        let head = || lines.iter().filter(|line| line.section == Section::Head);
        let lines = || head().map(|line| &*line.text).filter(|line| !line.starts_with("--"));
        let field = |key: &str| {
            let value = lines().find_map(|line| line.split_once(key))?.1;
            let ends = ["|", " Date:", " Revision:"].map(|end| value.find(end));
            let end = ends.into_iter().flatten().min().unwrap_or(value.len());
            Some(after_dash(&value[..end]).trim_end().to_owned()).filter(|value| !value.is_empty())
        };
        if self.kind == Kind::Bare {
            return;
        }
        (self.context, self.revision) = (field("Context:"), field("Revision:"));
        let statuses = ["published", "reconstructed", "helper"];
        self.status = field("Status:").filter(|s| statuses.contains(&&**s)).or(self.status.take());
        if self.name.is_empty() {
            self.name = split_name(&field("specifies the template").unwrap_or_default()).0.into();
        }
    }
}

/// What follows `Template:` in a title, and whether DEXlib's dash comes first.
fn title(line: &str) -> Option<(bool, &str)> {
    let rest = line.trim_start_matches(['|', ' ']).strip_prefix("Template:")?;
    let name = after_dash(rest);
    name.starts_with(is_name).then_some((name != rest.trim_start(), name))
}

/// The dash of a title comes through as a hyphen, a question mark or worse from some editors.
fn after_dash(text: &str) -> &str {
    let text = text.strip_prefix("â€”").unwrap_or(text);
    text.trim_start_matches([' ', '—', '–', '-', '?', '\u{FFFD}'])
}

/// A browser copies a paragraph as one line; other copies wrap and indent it.
fn paragraphs(lines: &[&Line], kind: Kind) -> Vec<Paragraph> {
    let (mut all, mut open) = (Vec::new(), false);
    for line in lines {
        let text = &*line.text;
        let markdown = |mark| text.strip_prefix(mark).filter(|_| kind == Kind::Shown);
        let heading = markdown("#").and_then(|rest| rest.trim_start_matches('#').strip_prefix(' '));
        match (all.last_mut(), heading, markdown("- ")) {
            _ if text.is_empty() => {}
            (_, Some(heading), _) => all.push(Paragraph::Heading(heading.to_owned())),
            (_, _, Some(item)) => all.push(Paragraph::Item(item.to_owned())),
            (Some(Paragraph::Plain(last) | Paragraph::Item(last)), ..)
                if open && (line.indent > 0 || text.starts_with(char::is_lowercase)) =>
            {
                last.extend([" ", text]);
            }
            _ => all.push(Paragraph::Plain(text.to_owned())),
        }
        open = !text.is_empty() && (line.indent > 0 || !text.ends_with(['.', ':']));
    }
    all
}

fn characterizations(lines: &[&Line]) -> Vec<Passage> {
    let title = |line: &Line| {
        let rest = line.text.strip_prefix("Characterization")?;
        Some(rest.strip_prefix([':', ' '])?.trim().to_owned())
    };
    let passage = |entry: &[&Line]| {
        let lines = entry[1..]
            .iter()
            .map(|line| line.text.clone())
            .filter(|text| !text.is_empty())
            .collect();
        Some(Passage { title: title(entry[0])?, span: entry[0].span.clone(), lines })
    };
    lines.chunk_by(|_, next| title(next).is_none()).filter_map(passage).collect()
}

fn example(text: &str, lines: &[Line], page: &Page) -> Vec<Argument> {
    let starts = |line: &&Line| {
        let (name, rest) = split_name(line.text.trim_start_matches('/'));
        name == page.name && rest.starts_with('(') && !page.path.contains(&line.span.start)
    };
    // Trying every such line would make the time quadratic.
    let call = lines.iter().filter(starts).take(4).find_map(|line| {
        let mut parser = Parser::new(text);
        parser.at = line.span.start;
        match parser.next()? {
            Statement::Call { arguments, .. } => Some(arguments),
            _ => None,
        }
    });
    let arguments = call.into_iter().flatten().map(|(name, value)| Argument {
        name: name.text.to_owned(),
        span: name.span(),
        value: declarations::example(&text[value.span]).concat(),
    });
    arguments.collect()
}

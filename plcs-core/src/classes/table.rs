//! Reads a class library from a table of classes and their parents.

use super::{Declaration, STANDARD, split_urn};
use crate::report::{Code, Finding};

const SEPARATORS: [char; 3] = ['\t', ';', ','];

/// Where the class, the parent and the library are.
type Columns = [Option<usize>; 3];

/// `uk_defence`, `uk-defence-classes` and `plcs-rdl-uk_defence` all stand for `urn:plcs:rdl:uk_defence`.
pub(super) fn library_named_after(stem: &str) -> String {
    let stem = stem.replace(['-', ' '], "_");
    let name = ["urn_", "plcs_", "rdl_"]
        .iter()
        .fold(&*stem, |name, p| name.strip_prefix(p).unwrap_or(name));
    match name.strip_suffix("_classes").unwrap_or(name) {
        "classes" => STANDARD.to_owned(),
        name => format!("urn:plcs:rdl:{name}"),
    }
}

pub(super) fn read(
    text: &str,
    default_library: Option<&str>,
) -> Result<Vec<Declaration>, Vec<Finding>> {
    let mut rows = Rows { rest: text, line: 1 };
    let Some((separator, columns)) = rows.heading() else {
        let message = "this is neither OWL nor a table with the columns `class` and `parent`";
        return Err(vec![Finding::error(Code::WrongFormat, message).at(1, 1)]);
    };
    let (mut declarations, mut faults) = (Vec::new(), Vec::new());
    while !rows.rest.is_empty() {
        let number = rows.line;
        let mut fault = |code, message| faults.push(Finding::error(code, message).at(number, 1));
        if rows.rest.starts_with('#') {
            rows.take(rows.line_end());
            continue;
        }
        let Some(cells) = rows.cells(separator) else {
            fault(Code::Syntax, "a quotation mark in this row is never closed");
            break;
        };
        let [class, parent, library] = columns
            .map(|at| at.and_then(|at| cells.get(at).copied()).filter(|cell| !cell.is_empty()));
        if self::columns(&cells) == Some(columns) {
            continue;
        } else if matches!(cells[..], [only] if only.contains(SEPARATORS)) {
            fault(Code::Syntax, "this row's cells are not separated as the heading's are");
            continue;
        }
        let Some(class) = class else {
            if cells.iter().any(|cell| !cell.is_empty()) {
                fault(Code::MissingValue, "this row has no class");
            }
            continue;
        };
        let (stated, class) = qualified(class);
        let Some(library) = stated.or(library).or(default_library) else {
            fault(Code::MissingValue, "this row names no library; add a column `library`");
            continue;
        };
        let parent = parent
            .map(qualified)
            .map(|(library, name)| (library.map(str::to_owned), name.to_owned()));
        declarations.push(Declaration {
            library: library.to_owned(),
            class: class.to_owned(),
            parent,
        });
    }
    if faults.is_empty() { Ok(declarations) } else { Err(faults) }
}

/// What is left of a table.
struct Rows<'a> {
    rest: &'a str,
    line: u32,
}

impl<'a> Rows<'a> {
    /// Passes any titles and the heading. Gives the separator and the columns.
    fn heading(&mut self) -> Option<(char, Columns)> {
        while !self.rest.is_empty() {
            let line = self.take(self.line_end());
            let found = SEPARATORS.into_iter().find_map(|separator| {
                Some((separator, columns(&Rows { rest: line, line: 0 }.cells(separator)?)?))
            });
            if found.is_some() {
                return found;
            }
        }
        None
    }

    /// The next row, unless a quoted cell has no end. Such a cell may hold line breaks.
    fn cells(&mut self, separator: char) -> Option<Vec<&'a str>> {
        let (text, mut cells, mut start) = (self.rest, Vec::new(), 0);
        loop {
            let mut from = text.len() - text[start..].trim_start_matches(' ').len();
            while text[from..].starts_with('"') {
                from += 2 + text[from + 1..].find('"')?;
            }
            let end = text[from..].find([separator, '\n', '\r']).map_or(text.len(), |at| from + at);
            cells.push(text[start..end].trim().trim_matches('"').trim());
            if !text[end..].starts_with(separator) {
                self.take(end);
                return Some(cells);
            }
            start = end + 1;
        }
    }

    fn line_end(&self) -> usize {
        self.rest.find(['\n', '\r']).unwrap_or(self.rest.len())
    }

    /// Takes the text before `end`, and the line break there.
    fn take(&mut self, end: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(end);
        self.rest = rest.strip_prefix("\r\n").or(rest.get(1..)).unwrap_or_default();
        self.line = self.line.saturating_add(1 + taken.matches('\n').count() as u32);
        taken
    }
}

fn columns(heading: &[&str]) -> Option<Columns> {
    let columns = ["class", "parent", "library"]
        .map(|name| heading.iter().position(|cell| cell.eq_ignore_ascii_case(name)));
    (columns[0].is_some() && columns[1].is_some()).then_some(columns)
}

fn qualified(name: &str) -> (Option<&str>, &str) {
    match split_urn(name) {
        Some((library, class)) if library.contains(':') => (Some(library), class),
        _ => (None, name),
    }
}

//! Reads a class library from a table of classes and their parents.

use super::{Declaration, STANDARD, split_urn};
use crate::{Code, Finding};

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
    let mut lines = (1..).zip(text.lines().flat_map(|line| line.split('\r')));
    let Some((separator, columns)) = lines.by_ref().find_map(|(_, line)| heading(line)) else {
        let message = "this is neither OWL nor a table with the columns `class` and `parent`";
        return Err(vec![Finding::error(Code::WrongFormat, message)]);
    };
    let (mut declarations, mut faults) = (Vec::new(), Vec::new());
    for (number, line) in lines.filter(|(_, line)| !line.starts_with('#')) {
        let cells = cells(line, separator);
        let [class, parent, library] = columns
            .map(|at| at.and_then(|at| cells.get(at).copied()).filter(|cell| !cell.is_empty()));
        let mut fault =
            |message| faults.push(Finding::error(Code::MissingValue, message).at(number, 1));
        let Some(class) = class else {
            if cells.iter().any(|cell| !cell.is_empty()) {
                fault("this row has no class");
            }
            continue;
        };
        let (stated, class) = qualified(class);
        let Some(library) = stated.or(library).or(default_library) else {
            fault("this row names no library; add a column `library`");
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

/// The separator, and where the class, the parent and the library are.
fn heading(line: &str) -> Option<(char, [Option<usize>; 3])> {
    ['\t', ';', ','].into_iter().find_map(|separator| {
        let cells = cells(line, separator);
        let columns = ["class", "parent", "library"]
            .map(|name| cells.iter().position(|cell| cell.eq_ignore_ascii_case(name)));
        (columns[0].is_some() && columns[1].is_some()).then_some((separator, columns))
    })
}

fn cells(line: &str, separator: char) -> Vec<&str> {
    let mut quoted = false;
    let between = |c| {
        quoted ^= c == '"';
        c == separator && !quoted
    };
    line.split(between).map(|cell| cell.trim().trim_matches('"').trim()).collect()
}

fn qualified(name: &str) -> (Option<&str>, &str) {
    match split_urn(name) {
        Some((library, class)) if library.contains(':') => (Some(library), class),
        _ => (None, name),
    }
}

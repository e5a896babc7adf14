//! The lists of input and reference parameters: each entry's declaration, and the lines under it.

use super::declarations::{Declaration, declaration, example};
use super::sections::{Line, starts_statement};
use super::{Kind, Page, Paragraph, paragraphs};
use crate::import::doubts::Doubts;
use crate::import::names::split_name;
use std::collections::HashSet;

pub fn read(lines: &[&Line], page: &mut Page, doubts: &mut Doubts) -> Vec<Declaration> {
    let kind = page.kind;
    // `plcs show` indents a description further than its entry.
    let margin = lines.iter().find(|line| !line.text.is_empty()).map_or(0, |line| line.indent);
    let heading = |line: &Line| {
        declaration(line.raw).filter(|_| kind != Kind::Shown || line.indent <= margin)
    };
    let mut all = Vec::new();
    for entry in lines.chunk_by(|_, next| heading(next).is_none()) {
        let Some((mut declaration, rest)) = heading(entry[0]) else {
            let lost = entry.iter().filter(|line| line.text.starts_with(CLASSES));
            page.remarks.extend(lost.map(|line| doubts.warn(&line.span, LOST_CLASSES)));
            continue;
        };
        declaration.span = entry[0].span.start..entry[0].span.start + declaration.name.len();
        declaration.description.extend((!rest.is_empty()).then_some(Paragraph::Plain(rest)));
        describe(&mut declaration, &entry[1..], kind);
        all.push(declaration);
    }
    all
}

/// The declared references, and those that are left only in the notes on how to bind them.
pub fn references(lines: &[&Line], page: &mut Page, doubts: &mut Doubts) -> Vec<Declaration> {
    let mut all = read(lines, page, doubts);
    let mut known: HashSet<String> = all.iter().map(|known| known.name.to_lowercase()).collect();
    let own = format!("%^target = ${}.", page.name);
    for line in lines {
        let Some((name, _)) = line.text.strip_prefix(&own).map(split_name) else { continue };
        if !name.is_empty() && known.insert(name.to_lowercase()) {
            all.push(Declaration {
                name: name.into(),
                span: line.span.clone(),
                ..Default::default()
            });
        }
    }
    all
}

pub const LOST_CLASSES: &str =
    "these classes restrict a parameter whose name is lost, so they are not carried over";

const CLASSES: &str = "classifications:";
const USUALLY: &str = "usually: \"";

fn describe(declaration: &mut Declaration, lines: &[&Line], kind: Kind) {
    let (mut prose, mut in_classes, mut in_notes) = (Vec::new(), false, false);
    let is_wrapped =
        kind != Kind::Shown && lines.iter().any(|line| line.indent > 0 && !line.text.is_empty());
    for &line in lines {
        let text = &*line.text;
        if let Some(list) = text.strip_prefix(CLASSES) {
            if is_wrapped && (in_classes || paragraphs(&prose, kind).len() > 1) {
                declaration.late_classes.push((line.span.clone(), classes(list)));
            } else {
                declaration.classes.extend(classes(list));
            }
            (in_classes, in_notes) = (true, true);
        } else if let Some(list) = text.strip_prefix(USUALLY).filter(|_| kind == Kind::Shown) {
            declaration.usually.extend(classes(&format!("\"{list}")));
        } else if let Some(value) = line
            .raw
            .strip_prefix("example: ")
            .filter(|value| kind == Kind::Shown && value.starts_with(['\'', 'E', '(', '^']))
        {
            declaration.example = example(value);
        } else if kind == Kind::Shown {
            prose.push(line);
        } else if in_classes && text.starts_with(['[', '"', '“', ',']) {
            let late = declaration.late_classes.last_mut().map(|(_, list)| list);
            late.unwrap_or(&mut declaration.classes).extend(classes(text));
        } else {
            // What follows these is DEXlib's own wording, the same on every page.
            let stock = ["The following classes", "Note: The", "where target"];
            in_notes |= stock.iter().any(|phrase| text.starts_with(phrase));
            in_notes |= text.contains(['%', '/', '-', '=']) && starts_statement(text);
            prose.extend((!in_notes).then_some(line));
        }
    }
    declaration.description.extend(paragraphs(&prose, kind));
    declaration.runs_on =
        is_wrapped && declaration.description.len() > 1 || !declaration.late_classes.is_empty();
}

/// The names in `"A" (urn:plcs:rdl:std:A), [B]`.
fn classes(list: &str) -> Vec<String> {
    let list = ["[warning:]", "Error RDL"]
        .iter()
        .fold(list, |list, complaint| list.split(complaint).next().unwrap_or_default());
    let names = list.split(['"', '“', '”', '[', ']']).skip(1).step_by(2);
    names.map(str::trim).filter(|name| !name.is_empty()).map(str::to_owned).collect()
}

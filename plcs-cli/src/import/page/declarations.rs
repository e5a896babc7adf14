//! The entries of the lists of input and reference parameters.

use super::sections::{Line, starts_statement};
use super::{Kind, Page, Paragraph, is_space, paragraphs, squeezed};
use crate::import::doubts::{Doubts, Span};
use crate::import::names::split_name;
use plcs_core::__private::syntax::{Form, Parser, Statement};
use std::collections::HashSet;

const QUOTES: [char; 6] = ['\'', '"', '‘', '’', '“', '”'];

#[derive(Default)]
pub struct Declaration {
    pub name: String,
    pub span: Span,
    /// `STRING` or `ENTITY (Location)`, say. Empty where the page has lost it.
    pub ty: String,
    pub is_optional: bool,
    pub default: Option<String>,
    pub classes: Vec<String>,
    /// Classes that come so late that they may be those of a lost entry, each list with its line.
    pub late_classes: Vec<(Span, Vec<String>)>,
    /// Whether the text after it looks like that of several entries, in a copy that can lose names.
    pub runs_on: bool,
    pub description: Vec<Paragraph>,
}

pub fn is_declaration(line: &str) -> bool {
    declaration(line).is_some()
}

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

/// `name (Default=x, Type='STRING', Optional)`, and the rest of its line.
fn declaration(line: &str) -> Option<(Declaration, String)> {
    let (name, rest) = split_name(line);
    let inside =
        rest.trim_start_matches(is_space).strip_prefix('(').filter(|_| !name.is_empty())?;
    // From the end, since a default may hold anything.
    let (before, ty) = inside
        .rmatch_indices("Type")
        .find_map(|(at, key)| Some((&inside[..at], value_of(&inside[at + key.len()..])?)))?;
    let (ty, after) = match ty.strip_prefix(QUOTES) {
        Some(quoted) => quoted.split_once(QUOTES).or_else(|| unquoted_type(quoted))?,
        None => unquoted_type(ty)?,
    };
    let (after, rest) = after.split_once(')').unwrap_or((after, ""));
    let default = [before, after].into_iter().find_map(|part| {
        let value = value_of(part.split_once("Default")?.1)?;
        let bare = |text| str::trim_end_matches(text, |c| is_space(c) || c == ',');
        let value = bare(value);
        let flagless = value.strip_suffix("Optional").filter(|rest| squeezed(rest).ends_with(','));
        default(flagless.map_or(value, bare))
    });
    let flags = after.split(',').chain(before.split(',').filter(|_| default.is_none()));
    let declaration = Declaration {
        name: name.to_owned(),
        ty: squeezed(ty),
        is_optional: flags.map(squeezed).any(|flag| flag.eq_ignore_ascii_case("optional")),
        default,
        ..Declaration::default()
    };
    Some((declaration, squeezed(rest)))
}

/// What follows the `=` at the start of a text.
fn value_of(text: &str) -> Option<&str> {
    Some(text.trim_start_matches(is_space).strip_prefix('=')?.trim_start_matches(is_space))
}

fn unquoted_type(text: &str) -> Option<(&str, &str)> {
    let end = text.find([',', ')']).unwrap_or(text.len());
    let closes = text[..end].contains('(') && text[end..].starts_with(')');
    Some(text.split_at(end + usize::from(closes)))
}

/// DEXlib writes a default bare, and `plcs show` as a string of the notation.
fn default(text: &str) -> Option<String> {
    let binding = format!("%^default = {text}%");
    if let Some(Statement::Bind { value, .. }) = Parser::new(&binding).next() {
        match value.form {
            Form::Quoted(text) => return Some(text.into()),
            Form::Exact(text) => return Some(text),
            _ => {}
        }
    }
    let inner = text.strip_prefix(QUOTES).and_then(|rest| rest.strip_suffix(QUOTES));
    Some(squeezed(inner.unwrap_or(text))).filter(|text| !text.is_empty())
}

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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_declaration_is_read_in_every_spelling() {
        let read = |line| {
            let (found, rest) = declaration(line).unwrap();
            (found.ty, found.default, found.is_optional, rest)
        };
        let expect = |ty: &str, default: Option<&str>, optional, rest: &str| {
            (ty.to_owned(), default.map(str::to_owned), optional, rest.to_owned())
        };
        assert_eq!(read("a(Type='URN')"), expect("URN", None, false, ""));
        assert_eq!(
            read("a (Type = ‘ENTITY (Part)’ , Optional) A (b)."),
            expect("ENTITY (Part)", None, true, "A (b).")
        );
        assert_eq!(
            read("a (Type=ENTITY (Part), optional)"),
            expect("ENTITY (Part)", None, true, "")
        );
        assert_eq!(
            read("a (Default=x, y,Type='STRING')"),
            expect("STRING", Some("x, y"), false, "")
        );
        assert_eq!(
            read("a (Type='STRING', Default=x, Optional)"),
            expect("STRING", Some("x"), true, "")
        );
        assert_eq!(
            read("a (Default='Type=''x'', Optional', Type='STRING')"),
            expect("STRING", Some("Type='x', Optional"), false, "")
        );
        assert_eq!(read("a (Default=,Type='STRING', Optional)"), expect("STRING", None, true, ""));
        assert!(!is_declaration("Parts (of any Type) are allowed"));
    }
}

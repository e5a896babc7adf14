//! The line that declares a parameter or a reference.

use super::{Paragraph, is_space, squeezed};
use crate::import::doubts::Span;
use crate::import::names::split_name;
use plcs_base::notation::{Form, Parser, Statement};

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
    pub usually: Vec<String>,
    /// As `plcs show` has it.
    pub example: Vec<String>,
    /// Classes that come so late that they may be those of a lost entry, each list with its line.
    pub late_classes: Vec<(Span, Vec<String>)>,
    /// Whether the text after it looks like that of several entries, in a copy that can lose names.
    pub runs_on: bool,
    pub description: Vec<Paragraph>,
}

pub fn is_declaration(line: &str) -> bool {
    declaration(line).is_some()
}

/// `name (Default=x, Type='STRING', Optional)`, and the rest of its line.
pub fn declaration(line: &str) -> Option<(Declaration, String)> {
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

/// The value or the members that a call could give as `text`. A label has no `^`.
pub fn example(text: &str) -> Vec<String> {
    let call = format!("/t(a={text})/");
    let Some(Statement::Call { mut arguments, .. }) = Parser::new(&call).next() else {
        return Vec::new();
    };
    let members = match arguments.pop().map(|(_, value)| value.form) {
        Some(Form::List(members, _)) => members.into_iter().map(|member| member.form).collect(),
        one => Vec::from_iter(one),
    };
    let text = |form| match form {
        Form::Quoted(text) => Some(text.into_owned()),
        Form::Exact(text) => Some(text),
        Form::Bare(text) | Form::Label(text) => Some(text.to_owned()),
        _ => None,
    };
    members.into_iter().filter_map(text).collect()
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

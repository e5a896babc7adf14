//! Breaks lines where rustfmt's default settings do, for the few forms that a template has.
//!
//! Each function returns text whose first line is not indented, and whose other lines are.

use unicode_width::UnicodeWidthStr;

pub const MAX_WIDTH: usize = 100;
pub const INDENT: usize = 4;

const STRUCT_WIDTH: usize = 18;
const ATTRIBUTE_WIDTH: usize = 70;
/// Of the items of a tuple, an array or a call.
const LIST_WIDTH: usize = 60;
/// Items up to this width share lines, when a list is too long for one.
const SHORT_ITEM: usize = 10;

/// A field of a struct expression, with the comment lines above it.
pub struct Field {
    pub comments: Vec<String>,
    pub name: String,
    /// One value, or the members of an array.
    pub values: Vec<String>,
}

pub fn spaces(indent: usize) -> String {
    " ".repeat(indent)
}

/// `use path::{a, b};`
pub fn import(path: &str, names: &[String]) -> String {
    let line = match names {
        [one] => return format!("use {path}::{one};"),
        _ => format!("use {path}::{{{}}};", names.join(", ")),
    };
    if line.width() < MAX_WIDTH - 1 {
        return line;
    }
    format!("use {path}::{{\n{},\n}};", filled(names, INDENT))
}

/// `#[name(a, b)]`
pub fn attribute(name: &str, items: &[String], indent: usize) -> String {
    // A parameter's attribute leaves room for the parameter's comma.
    let comma = usize::from(name == "param");
    let room = MAX_WIDTH.saturating_sub(indent + name.len() + "#[()]".len() + comma);
    let limit = if items.len() == 1 { room } else { room.min(ATTRIBUTE_WIDTH) };
    match one_line(items, limit) {
        _ if items.is_empty() => format!("#[{name}]"),
        Some(line) => format!("#[{name}({line})]"),
        None => format!("#[{name}(\n{}\n{})]", stacked(items, indent + INDENT), spaces(indent)),
    }
}

/// `key(a, b)`, as an item of an attribute of the function.
pub fn key(names: &[String]) -> String {
    match one_line(names, if names.len() == 1 { usize::MAX } else { ATTRIBUTE_WIDTH }) {
        Some(line) => format!("key({line})"),
        None => format!("key(\n{}\n{})", broken(names, 2 * INDENT), spaces(INDENT)),
    }
}

/// `name: Type,` in the function's signature.
pub fn parameter(name: &str, ty: &str) -> String {
    format!("{},", typed(&format!("{name}: "), ty, MAX_WIDTH - 2 * INDENT - 1, INDENT))
}

/// `let name: Type =`
pub fn typed_binding(name: &str, ty: &str, indent: usize) -> String {
    // rustfmt counts the indentation twice when a `let` has attributes, as this one does.
    let room = MAX_WIDTH.saturating_sub(2 * indent + "let  =".len());
    format!("let {} =", typed(&format!("{name}: "), ty, room, indent))
}

/// `Name { a, b: c, ..IGNORE };`, after `binding` if that is some `let a =`.
pub fn structure(
    binding: Option<&str>,
    name: &str,
    fields: &[Field],
    ignore: bool,
    indent: usize,
) -> String {
    let written = |indent: usize| {
        let mut items: Vec<String> =
            fields.iter().map(|item| field(item, indent + INDENT)).collect();
        items.extend(ignore.then(|| "..IGNORE".to_owned()));
        items
    };
    let block = |indent| {
        if fields.is_empty() && !ignore {
            return format!("{name} {{}};");
        }
        let comma = if ignore { "" } else { "," };
        format!(
            "{name} {{\n{}{comma}\n{}}};",
            stacked(&written(indent), indent + INDENT),
            spaces(indent)
        )
    };
    let line = one_line(&written(indent), STRUCT_WIDTH).map(|items| match &*items {
        "" => format!("{name} {{}};"),
        _ => format!("{name} {{ {items} }};"),
    });
    let Some(binding) = binding else {
        return line.filter(|line| fits(indent, line)).unwrap_or_else(|| block(indent));
    };
    match line.filter(|line| fits(indent + INDENT, line)) {
        Some(line) => assignment(binding, &line, indent),
        None if fits(indent, &format!("{binding} {name} {{;")) => {
            format!("{binding} {}", block(indent))
        }
        None => format!("{binding}\n{}{}", spaces(indent + INDENT), block(indent + INDENT)),
    }
}

/// `left right`, with `right` on the next line if the two do not fit on one.
pub fn assignment(left: &str, right: &str, indent: usize) -> String {
    match format!("{left} {right}") {
        line if fits(indent, &line) => line,
        _ => format!("{left}\n{}{right}", spaces(indent + INDENT)),
    }
}

/// `if let (Some(a), Some(b)) = (a, b) {`
pub fn condition(names: &[String], indent: usize) -> String {
    let (margin, inner) = (spaces(indent), spaces(indent + INDENT));
    let patterns: Vec<String> = names.iter().map(|name| format!("Some({name})")).collect();
    let tuple = |items: &[String], limit| match items {
        [one] => Some(one.clone()),
        _ => one_line(items, limit).map(|line| format!("({line})")),
    };
    let left = match tuple(&patterns, MAX_WIDTH.saturating_sub(indent + "if let () =".len())) {
        Some(pattern) => format!("if let {pattern} ="),
        None => format!("if let (\n{},\n{margin}) =", stacked(&patterns, indent + INDENT)),
    };
    match tuple(names, LIST_WIDTH) {
        Some(value) if !left.contains('\n') && fits(indent, &format!("{left} {value} {{")) => {
            format!("{left} {value} {{")
        }
        Some(value) if fits(indent, &format!("{left} {value}")) => {
            format!("{left} {value}\n{margin}{{")
        }
        Some(value) => format!("{left}\n{inner}{value}\n{margin}{{"),
        None => format!("{left} (\n{},\n{margin}) {{", broken(names, indent + INDENT)),
    }
}

/// Words on as few lines as `width` allows.
pub fn wrapped(words: impl IntoIterator<Item = impl AsRef<str>>, width: usize) -> Vec<String> {
    let (mut lines, mut used) = (Vec::<String>::new(), 0);
    for word in words {
        let (word, needs) = (word.as_ref(), word.as_ref().width());
        match lines.last_mut().filter(|_| used + 1 + needs <= width) {
            Some(line) => {
                line.extend([" ", word]);
                used += 1 + needs;
            }
            None => {
                lines.push(word.to_owned());
                used = needs;
            }
        }
    }
    lines
}

/// `left` and a type, which is opened at its brackets if the two are wider than `room`.
fn typed(left: &str, ty: &str, room: usize, indent: usize) -> String {
    match ty.strip_suffix('>').and_then(|ty| ty.split_once('<')) {
        Some((outer, inner)) if left.len() + ty.len() > room => {
            format!("{left}{outer}<\n{}{inner},\n{}>", spaces(indent + INDENT), spaces(indent))
        }
        _ => format!("{left}{ty}"),
    }
}

fn field(Field { comments, name, values }: &Field, indent: usize) -> String {
    let (margin, left) = (spaces(indent), format!("{name}:"));
    let code = match &values[..] {
        [one] if one == name => name.clone(),
        [one] if one.starts_with('"') => {
            format!("{left} {}", continued(one, indent + left.len() + 1, indent))
        }
        [one] => assignment(&left, &format!("{one},"), indent).trim_end_matches(',').to_owned(),
        _ => match one_line(
            values,
            LIST_WIDTH.min(MAX_WIDTH.saturating_sub(indent + left.len() + " [],".len())),
        ) {
            Some(line) => format!("{left} [{line}]"),
            None => format!("{left} [\n{},\n{margin}]", broken(values, indent + INDENT)),
        },
    };
    comments.iter().map(|comment| format!("{comment}\n{margin}")).chain([code]).collect()
}

/// A string that starts at `column`, continued over lines: the editions of rustfmt differ on a longer one.
fn continued(string: &str, mut column: usize, indent: usize) -> String {
    if fits(column + 1, string) {
        return string.to_owned();
    }
    let mut text = String::new();
    // A continuation swallows the spaces after it, so each piece keeps its own.
    for piece in string.split_inclusive(' ') {
        if !text.is_empty() && piece != " " && !fits(column + 2, piece) {
            column = indent + INDENT;
            text.extend(["\\\n", &spaces(column)]);
        }
        text.push_str(piece);
        column += piece.width();
    }
    text
}

/// Whether the last line of a text ends in time.
fn fits(indent: usize, text: &str) -> bool {
    text.rsplit_once('\n').map_or(indent + text.width(), |(_, last)| last.width()) <= MAX_WIDTH
}

fn one_line(items: &[String], limit: usize) -> Option<String> {
    Some(items.join(", ")).filter(|line| !line.contains('\n') && line.width() <= limit)
}

/// The items of a list that is too long for one line, without the last comma.
fn broken(items: &[String], indent: usize) -> String {
    let is_short = |item: &String| item.len() <= SHORT_ITEM && !item.contains("::");
    if items.iter().all(is_short) { filled(items, indent) } else { stacked(items, indent) }
}

fn stacked(items: &[String], indent: usize) -> String {
    let margin = spaces(indent);
    format!("{margin}{}", items.join(&format!(",\n{margin}")))
}

fn filled(items: &[String], indent: usize) -> String {
    let (margin, room) = (spaces(indent), MAX_WIDTH.saturating_sub(indent + 1));
    // The last comma counts only once the list has wrapped.
    let lines = one_line(items, room).map_or_else(
        || wrapped(items.iter().map(|item| format!("{item},")), room),
        |line| vec![line],
    );
    format!("{margin}{}", lines.join(&format!("\n{margin}")).trim_end_matches(','))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_name_without_fields_gets_no_comma() {
        let name = "A".repeat(MAX_WIDTH);
        assert_eq!(structure(None, &name, &[], false, INDENT), name + " {};");
    }
}

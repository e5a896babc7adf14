//! DEXlib's notation: that of a calls file, and of the path on a page. It knows no template and no entity.

mod parser;

pub use parser::{Fault, Form, Parser, Statement, Value, Word};

/// What an attribute holds when a class, an identifier or the like carries the meaning.
pub const IGNORE: &str = "/IGNORE";

/// What stands where a value is needed and there is none.
pub const NULL: &str = "/NULL";

/// Whether the text only holds the place of a value.
pub fn is_placeholder(text: &str) -> bool {
    matches!(text, IGNORE | NULL)
}

/// Whether the text, given for an optional parameter, leaves the argument out.
pub fn spells_absent(text: &str) -> bool {
    text.is_empty() || is_placeholder(text)
}

/// `text` as a string of the notation.
pub fn quoted(text: &str) -> String {
    if text.contains(char::is_control) {
        exact(text)
    } else {
        format!("'{}'", text.replace('\'', "''"))
    }
}

/// `text` as a string that stands for just itself, on one line.
pub fn exact(text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        '\'' => "''".to_owned(),
        c if c == '\\' || c.is_control() => c.escape_default().to_string(),
        c => c.to_string(),
    });
    format!("E'{}'", escaped.collect::<String>())
}

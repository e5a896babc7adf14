//! The Rust spellings of a page's names.

use std::collections::HashMap;

const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub \
    ref return static struct trait true try type typeof unsafe unsized use virtual where while yield";

/// Keywords that cannot be raw, and the method that ends a call.
const RESERVED: [&str; 4] = ["crate", "self", "super", "instantiate"];

/// The names that one function has used, each with the last number put after it.
#[derive(Default)]
pub struct Scope(HashMap<String, usize>);

impl Scope {
    /// `identifier(name)`, with a number after it if that is taken.
    pub fn fresh(&mut self, name: &str) -> String {
        let wanted = identifier(name);
        let mut name = wanted.clone();
        while self.0.contains_key(&name) {
            let number = self.0.entry(wanted.clone()).or_insert(1);
            *number += 1;
            name = format!("{}_{number}", plain(&wanted).trim_end_matches('_'));
        }
        self.0.insert(name.clone(), 1);
        name
    }
}

/// A name in snake_case, raw if it is a keyword.
pub fn identifier(name: &str) -> String {
    let words = name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let name = words.collect::<Vec<_>>().join("_").to_ascii_lowercase();
    match name.as_str() {
        "" => "unnamed".to_owned(),
        _ if name.starts_with(|c: char| c.is_ascii_digit()) => format!("n{name}"),
        _ if RESERVED.contains(&&*name) => name + "_",
        _ => raw(&name),
    }
}

/// The name of a template's function. It names a module too, which must hide no crate or type.
pub fn function(name: &str) -> String {
    let name = identifier(name);
    let hides = ["bool", "core", "f64", "i64", "plcs_core", "plcs_templates", "std"];
    if hides.contains(&&*name) { name + "_" } else { name }
}

/// A name that Rust has already, with `r#` if it needs that.
pub fn raw(name: &str) -> String {
    let prefix = if KEYWORDS.split(' ').any(|keyword| keyword == name) { "r#" } else { "" };
    format!("{prefix}{name}")
}

pub fn plain(identifier: &str) -> &str {
    identifier.trim_start_matches("r#")
}

pub fn upper_camel(name: &str) -> String {
    let name = identifier(name);
    let capitalised = |word: &str| word[..1].to_ascii_uppercase() + &word[1..];
    let words = plain(&name).split('_').filter(|word| !word.is_empty());
    Some(words.map(capitalised).collect()).filter(|name| name != "Self").unwrap_or("Self_".into())
}

/// Whether a character can be part of a name in DEXlib notation.
pub fn is_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Splits a text after the name that it starts with, which may be empty.
pub fn split_name(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c| !is_name(c)).unwrap_or(text.len()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_becomes_an_identifier() {
        let names = ["ID", "Type", "self", "2nd__try", "Größe", "_", "instantiate"];
        let expected = ["id", "r#type", "self_", "n2nd_try", "gr_e", "unnamed", "instantiate_"];
        assert_eq!(names.map(identifier), expected);
    }

    #[test]
    fn a_scope_gives_no_name_twice() {
        let mut scope = Scope::default();
        let names = ["type", "type_2", "TYPE", "type"].map(|name| scope.fresh(name));
        assert_eq!(names, ["r#type", "type_2", "type_3", "type_4"]);
    }
}

//! Spells types, values and callees, and remembers the `use` lines that those spellings need.

use super::{layout, prose};
use crate::import::names::{raw, upper_camel};
use crate::import::types;
use plcs_core::{Datum, SchemaType, Sort, Template};
use std::collections::{BTreeMap, BTreeSet};

pub struct Imports {
    /// The names taken from each module.
    modules: BTreeMap<String, BTreeSet<String>>,
    /// The template's own function, which no callee may hide.
    own: String,
}

impl Imports {
    pub fn new(own: String) -> Self {
        let prelude = ("plcs_core::prelude".to_owned(), ["*".to_owned()].into());
        Self { modules: [prelude].into(), own }
    }

    pub fn lines(&self) -> Vec<String> {
        let names = |names: &BTreeSet<String>| {
            let mut names: Vec<String> = names.iter().cloned().collect();
            names.sort_by(|a, b| a.trim_start_matches("r#").cmp(b.trim_start_matches("r#")));
            names
        };
        self.modules.iter().map(|(path, taken)| layout::import(path, &names(taken))).collect()
    }

    /// The name of an entity or a type.
    pub fn name(&mut self, ty: SchemaType) -> String {
        let simple = match ty.name() {
            _ if !ty.is_simple() => {
                let name = upper_camel(ty.name());
                self.modules.entry("plcs_core::ap239".to_owned()).or_default().insert(name.clone());
                return name;
            }
            "CLASS" => "ClassName",
            "URN" => "Urn",
            "DATE" => "Date",
            "TIMESTAMP" => "Timestamp",
            "INTEGER" => "i64",
            "REAL" | "NUMBER" => "f64",
            "BOOLEAN" => "bool",
            "LOGICAL" => "Logical",
            _ => "Text",
        };
        simple.to_owned()
    }

    /// The type of a parameter or a `let`.
    pub fn ty(&mut self, ty: SchemaType) -> String {
        let name = self.name(ty);
        if ty.sort() == Sort::Instance { format!("Ref<{name}>") } else { name }
    }

    pub fn callee(&mut self, callee: &Template) -> String {
        let parent = callee.module_path().rsplit_once("::").map_or("", |(parent, _)| parent);
        // The library's files are private, and each context's module hands their templates on.
        let kept = if parent.starts_with("plcs_templates::") { 2 } else { usize::MAX };
        let module = parent.split("::").take(kept).collect::<Vec<_>>().join("::");
        let name = raw(callee.rust_name());
        let clashes = |(other, names): (&String, &BTreeSet<String>)| {
            *other != module && names.contains(&name)
        };
        if name == self.own || self.modules.iter().any(clashes) {
            return format!("{module}::{name}");
        }
        self.modules.entry(module).or_default().insert(name.clone());
        name
    }

    /// A literal of type `ty`. Text that is none stays a string, for the compiler to refuse.
    pub fn literal(&mut self, text: &str, ty: Option<SchemaType>) -> String {
        match ty.map(|ty| (ty, types::constant(ty, text))) {
            Some((ty, Ok(constant))) => self.constant(constant, ty),
            _ => prose::string(text),
        }
    }

    fn constant(&mut self, constant: Datum, ty: SchemaType) -> String {
        match constant {
            Datum::Text(text) => prose::string(&text),
            Datum::Integer(value) => value.to_string(),
            Datum::Real(value) => format!("{value:?}"),
            Datum::Boolean(value) => value.to_string(),
            Datum::Enumeration("U") => "Logical::Unknown".to_owned(),
            Datum::Enumeration(name) => format!("{}::{}", self.name(ty), upper_camel(name)),
            // A plain number or string takes these two types by itself.
            Datum::Typed(of, inner)
                if matches!(of.name(), "any_number_value" | "any_string_value") =>
            {
                self.constant(*inner, of)
            }
            Datum::Typed(of, inner) => {
                format!(
                    "{}::{}({})",
                    self.name(ty),
                    upper_camel(of.name()),
                    self.constant(*inner, of)
                )
            }
            other => prose::string(&other.to_string()),
        }
    }
}

/// A default as `#[param]` takes it: a number or a truth value as such, and all else as the page spells it.
pub fn default(text: &str, ty: Option<SchemaType>) -> String {
    match ty.map(|ty| types::constant(ty, text)) {
        Some(Ok(Datum::Integer(value @ 0..))) => value.to_string(),
        Some(Ok(Datum::Real(value))) if value.is_sign_positive() => format!("{value:?}"),
        Some(Ok(Datum::Boolean(value))) => value.to_string(),
        _ => prose::string(text),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use plcs_core::{ap239::Location, plcs_template};
    use plcs_templates::uk_defence;

    #[plcs_template]
    fn product() {
        Location { ..IGNORE };
    }

    #[test]
    fn a_callee_whose_name_is_taken_keeps_its_whole_path() {
        let mut imports = Imports::new("property".to_owned());
        let callees =
            [&product::TEMPLATE, &uk_defence::product::TEMPLATE, &uk_defence::property::TEMPLATE];
        assert_eq!(
            callees.map(|callee| imports.callee(callee)),
            [
                "product",
                "plcs_templates::uk_defence::product",
                "plcs_templates::uk_defence::property"
            ]
        );
        assert_eq!(imports.lines()[0], format!("use {}::product;", module_path!()));
    }
}

//! Intra-doc links, by paths that hold wherever the template's own code compiles.

use super::markdown::code;
use crate::model::{Template, plain};
use crate::schema::{self, Form, TypeId};
use plcs_base::classes;
use syn::Path;

pub struct Links {
    /// The path of the runtime's hidden module, if rustdoc can follow it.
    runtime: Option<String>,
    module: String,
}

impl Links {
    pub fn new(template: &Template) -> Self {
        Self {
            runtime: followable(&template.runtime).map(|path| path + "::__private"),
            module: plain(&template.ident),
        }
    }

    /// An item of the template's own module.
    pub fn own(&self, item: &str) -> String {
        format!("[{}](self::{}::{item})", code(item), self.module)
    }

    /// A type as a parameter has it in Rust.
    pub fn rust_type(&self, id: TypeId) -> String {
        let Some(ty) = schema::get(id) else { return String::new() };
        let link = self.link(code(ty.rust_name), id);
        if schema::holds_instances(id) {
            // One `code` element around it all, so that it reads as one type.
            format!("<code>Ref&lt;{}&gt;</code>", link.replace("<code>", "").replace("</code>", ""))
        } else {
            link
        }
    }

    /// A type by its name in the schema.
    pub fn schema_type(&self, id: TypeId) -> String {
        schema::get(id).map_or_else(String::new, |ty| self.link(code(ty.name), id))
    }

    /// A class. One that is built in has a link, and its URN.
    pub fn class(&self, name: &str) -> String {
        match &self.runtime {
            Some(runtime) if classes::is_built_in(name) => {
                let urn = code(&format!("urn:plcs:rdl:std:{name}"));
                format!(
                    "[{}]({runtime}::standard_classes::{}) <small>({urn})</small>",
                    code(name),
                    classes::constant(name)
                )
            }
            _ => code(name),
        }
    }

    /// `label`, which is Markdown, as a link to a type.
    pub fn link(&self, label: String, id: TypeId) -> String {
        let (Some(runtime), Some(ty)) = (&self.runtime, schema::get(id)) else { return label };
        match (&ty.form, ty.rust_name) {
            (_, name @ ("bool" | "i64" | "f64")) => format!("[{label}](prim@{name})"),
            (Form::Simple, name) => format!("[{label}]({runtime}::{name})"),
            (_, name) => format!("[{label}]({runtime}::ap239::{name})"),
        }
    }
}

/// A callee's page. A link with a label would be left dead if the callee has no page, as when it
/// is private; this form falls back on plain text.
pub fn callee(path: &Path) -> String {
    match followable(path) {
        Some(path) => format!("[`{path}()`]"),
        None => format!("`{}()`", last_name(path)),
    }
}

pub fn last_name(path: &Path) -> String {
    path.segments.last().map(|segment| plain(&segment.ident)).unwrap_or_default()
}

/// A path as rustdoc reads it. It cannot read `$crate`.
pub fn followable(path: &Path) -> Option<String> {
    let names: Vec<String> =
        path.segments.iter().map(|segment| segment.ident.to_string()).collect();
    let root = if path.leading_colon.is_some() { "::" } else { "" };
    let path = format!("{root}{}", names.join("::")).replace("r#", "");
    (!path.starts_with('$')).then_some(path)
}

//! A set of templates, found by name.

use super::Template;
use crate::{Code, Finding};
use plcs_base::wording::{did_you_mean, excerpt};
use std::collections::BTreeMap;

/// The templates that calls may name, and that are recognised in files.
#[derive(Clone, Debug, Default)]
pub struct Catalogue {
    /// By name in lower case.
    templates: BTreeMap<String, &'static Template>,
}

impl Catalogue {
    /// An empty catalogue.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds templates, and those that they call. One that is given replaces any of the same name.
    #[must_use]
    pub fn with(mut self, templates: impl IntoIterator<Item = &'static Template>) -> Self {
        let mut callees = Vec::new();
        for template in templates {
            self.templates.insert(template.name.to_lowercase(), template);
            callees.extend(template.callees());
        }
        while let Some(callee) = callees.pop() {
            self.templates.entry(callee.name.to_lowercase()).or_insert_with(|| {
                callees.extend(callee.callees());
                callee
            });
        }
        self
    }

    /// The template with this name, Rust name or short name, in any letter case.
    pub fn get(&self, name: &str) -> Option<&'static Template> {
        let is = |other: &str| other.eq_ignore_ascii_case(name);
        let by_other_name =
            || self.iter().find(|t| is(t.rust_name) || t.short_name.is_some_and(is));
        self.templates.get(&name.to_lowercase()).copied().or_else(by_other_name)
    }

    /// The templates, by name.
    pub fn iter(&self) -> impl Iterator<Item = &'static Template> {
        self.templates.values().copied()
    }

    /// As [`get`](Self::get), for a name that a user typed.
    ///
    /// # Errors
    ///
    /// If there is no such template. The finding suggests a near name.
    pub fn find(&self, name: &str) -> Result<&'static Template, Finding> {
        self.get(name).ok_or_else(|| {
            let names = self.iter().flat_map(|t| [Some(t.name), t.short_name]).flatten();
            let help =
                did_you_mean(name, names).unwrap_or("`plcs list` shows the templates".to_owned());
            Finding::error(
                Code::UnknownTemplate,
                format!("there is no template `{}`", excerpt(name)),
            )
            .with_help(help)
        })
    }
}

//! A set of templates, found by name.

use super::Template;
use crate::report::{Code, Error, Finding};
use plcs_base::wording::{did_you_mean, excerpt};
use std::collections::BTreeMap;

/// The templates that calls may name, and that are recognised in files.
#[derive(Clone, Debug, Default)]
pub struct Catalogue {
    /// By name in lower case.
    templates: BTreeMap<String, &'static Template>,
    /// Those that another of the same name has kept out.
    pub(crate) hidden: Vec<&'static Template>,
}

impl Catalogue {
    /// An empty catalogue.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds templates, and those that they call or are characterized by. One that is given replaces any of the same name.
    #[must_use]
    pub fn with(mut self, templates: impl IntoIterator<Item = &'static Template>) -> Self {
        let named_by = |template: &'static Template| {
            template
                .callees()
                .chain(template.characterizations.iter().filter_map(|added| added.template))
        };
        let mut callees = Vec::new();
        for template in templates {
            self.hidden.extend(
                self.templates
                    .insert(template.name.to_lowercase(), template)
                    .filter(|old| !old.is(template)),
            );
            callees.extend(named_by(template));
        }
        while let Some(callee) = callees.pop() {
            let held = *self.templates.entry(callee.name.to_lowercase()).or_insert_with(|| {
                callees.extend(named_by(callee));
                callee
            });
            if !held.is(callee) && self.hidden.iter().all(|other| !other.is(callee)) {
                self.hidden.push(callee);
            }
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

    /// The templates that a list names, as [`Checker::dex`](crate::Checker::dex) takes them.
    ///
    /// The list has a name on each line. A comment starts with `#`.
    ///
    /// # Errors
    ///
    /// With the line of each name that is not in the catalogue, or if the list names none.
    pub fn select(&self, list: &str) -> Result<Vec<&'static Template>, Error> {
        let (mut templates, mut faults) = (Vec::new(), Vec::new());
        for (number, line) in (1..).zip(list.lines().flat_map(|line| line.split('\r'))) {
            // A spreadsheet puts quotes and separators around a single column.
            let is_padding =
                |c: char| c.is_whitespace() || "\",;\u{FEFF}\u{200B}\u{1A}".contains(c);
            match line.split('#').next().unwrap_or_default().trim_matches(is_padding) {
                "" => {}
                name => match self.find(name) {
                    Ok(template) => templates.push(template),
                    Err(fault) => faults.push(fault.at(number, 1)),
                },
            }
        }
        if templates.is_empty() && faults.is_empty() {
            faults.push(Finding::error(Code::MissingValue, "the list names no template"));
        }
        if faults.is_empty() { Ok(templates) } else { Err(Error::invalid(faults)) }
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

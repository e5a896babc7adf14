//! What may be added to the instances that a template hands back.

use super::{Reference, Template};
use crate::schema::{SchemaType, TypeId};

/// Something that may be added to a reference of a template: a call of another template, or an instance of an entity.
///
/// A DEX that has the template admits these too.
#[derive(Debug)]
pub struct Characterization {
    #[doc(hidden)]
    pub of: &'static Template,
    #[doc(hidden)]
    pub name: &'static str,
    /// A position among the references.
    #[doc(hidden)]
    pub on: usize,
    #[doc(hidden)]
    pub template: Option<&'static Template>,
    #[doc(hidden)]
    pub entity: Option<TypeId>,
    #[doc(hidden)]
    pub about: &'static str,
}

impl Characterization {
    /// Its name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The reference that it is added to.
    pub fn on(&self) -> &'static Reference {
        &self.of.references[self.on]
    }

    /// The template that adds it, unless it is an entity.
    pub fn template(&self) -> Option<&'static Template> {
        self.template
    }

    /// The entity that it is, unless it is a template.
    pub fn entity(&self) -> Option<SchemaType> {
        self.entity.map(SchemaType)
    }

    /// What it is for.
    pub fn about(&self) -> &'static str {
        self.about
    }
}

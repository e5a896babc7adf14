//! The static description of a template. The macro writes it; everything else reads it.
//!
//! The fields are public only so that generated code can fill them in.

mod arguments;
mod catalogue;
mod characterization;
#[doc(hidden)]
pub mod check;
mod chronology;
mod example;
mod moments;
mod page;
mod parameter;
mod path;
pub(crate) mod pattern;
mod prose;
mod serde;

pub use self::serde::{deserialize, serialize};
pub use catalogue::Catalogue;
pub use characterization::Characterization;
pub(crate) use chronology::{Chronology, Order, Tie};
pub(crate) use moments::zone_of;
pub use moments::{Moment, Zone};
pub use parameter::Parameter;
pub use path::{Assignment, Literal, Source, Step, StepId, Target};
pub(crate) use pattern::Variable;
pub use plcs_base::parameters::{ParameterId, ParameterSet};

use crate::graph::Graph;
use crate::schema::{self, TypeId, UNKNOWN};
use crate::store::Cell;
use crate::value::Fixed;
use std::fmt;

/// The description of a template: `TEMPLATE` in the module that [`plcs_template`](crate::plcs_template) makes.
pub struct Template {
    #[doc(hidden)]
    pub name: &'static str,
    #[doc(hidden)]
    pub rust_name: &'static str,
    /// The path of the generated module.
    #[doc(hidden)]
    pub module: &'static str,
    #[doc(hidden)]
    pub line: u32,
    #[doc(hidden)]
    pub short_name: Option<&'static str>,
    #[doc(hidden)]
    pub context: Option<&'static str>,
    #[doc(hidden)]
    pub revision: Option<&'static str>,
    #[doc(hidden)]
    pub status: Status,
    #[doc(hidden)]
    pub description: &'static str,
    /// The declared ones, then the inner ones.
    #[doc(hidden)]
    pub parameters: &'static [Parameter],
    #[doc(hidden)]
    pub declared: usize,
    #[doc(hidden)]
    pub references: &'static [Reference],
    /// The shared ones come last, the widest of them first.
    #[doc(hidden)]
    pub constraints: &'static [Constraint],
    /// The years of an earlier and of a later date.
    #[doc(hidden)]
    pub ordered: &'static [[ParameterId; 2]],
    #[doc(hidden)]
    pub steps: &'static [Step],
    /// If it is the core of a shared constraint, the bit that its steps have.
    #[doc(hidden)]
    pub core: Option<u32>,
    #[doc(hidden)]
    pub characterizations: &'static [Characterization],
    /// The name and the message of each lint that only the macro can find.
    #[doc(hidden)]
    pub lints: &'static [(&'static str, &'static str)],
    #[doc(hidden)]
    pub allowed: &'static [&'static str],
}

/// Where a template's definition comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// It is its author's own. This is the default.
    Authored,
    /// It follows a page that DEXlib published.
    Published,
    /// DEXlib has a template of this name, but the path is a reconstruction.
    Reconstructed,
    /// It is not in DEXlib, and stands for an instance that a data set holds only once.
    Helper,
}

/// A reference parameter: an instance that a template hands back.
#[derive(Debug)]
pub struct Reference {
    #[doc(hidden)]
    pub template: &'static Template,
    #[doc(hidden)]
    pub name: &'static str,
    /// The name of its `let`.
    #[doc(hidden)]
    pub rust_name: &'static str,
    /// The type that the `let` states, or `UNKNOWN`.
    #[doc(hidden)]
    pub declared: TypeId,
    #[doc(hidden)]
    pub source: Source,
    /// The optional parameters without which it is not bound.
    #[doc(hidden)]
    pub guard: ParameterSet,
    #[doc(hidden)]
    pub description: &'static str,
}

/// A uniqueness constraint of a template.
#[derive(Debug)]
pub struct Constraint {
    #[doc(hidden)]
    pub template: &'static Template,
    #[doc(hidden)]
    pub name: &'static str,
    #[doc(hidden)]
    pub key: &'static [ParameterId],
    /// A position among the references.
    #[doc(hidden)]
    pub instance: u8,
    /// If it is shared, a template of just the steps that it reuses. A pattern calls that one in their place.
    #[doc(hidden)]
    pub core: Option<&'static Template>,
}

impl Template {
    #[doc(hidden)]
    pub const BLANK: Self = Self {
        name: "",
        rust_name: "",
        module: "",
        line: 0,
        short_name: None,
        context: None,
        revision: None,
        status: Status::Authored,
        description: "",
        parameters: &[],
        declared: 0,
        references: &[],
        constraints: &[],
        ordered: &[],
        steps: &[],
        core: None,
        characterizations: &[],
        lints: &[],
        allowed: &[],
    };

    /// Its name in DEXlib notation.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The name of its function and its module in Rust.
    pub fn rust_name(&self) -> &'static str {
        self.rust_name
    }

    /// The path of that module where it is declared, from its crate's name on. The way to it may be private.
    pub fn module_path(&self) -> &'static str {
        self.module
    }

    /// Its short name, which calls may use too.
    pub fn short_name(&self) -> Option<&'static str> {
        self.short_name
    }

    /// The business context that defines it.
    pub fn context(&self) -> Option<&'static str> {
        self.context
    }

    /// Its revision.
    pub fn revision(&self) -> Option<&'static str> {
        self.revision
    }

    /// Whether it is published, reconstructed or neither.
    pub fn status(&self) -> Status {
        self.status
    }

    /// Its doc comment, in Markdown.
    pub fn description(&self) -> &'static str {
        self.description
    }

    /// Its input parameters.
    pub fn parameters(&self) -> &'static [Parameter] {
        &self.parameters[..self.declared]
    }

    /// Its reference parameters.
    pub fn references(&self) -> &'static [Reference] {
        self.references
    }

    /// Its uniqueness constraints.
    pub fn constraints(&self) -> &'static [Constraint] {
        self.constraints
    }

    /// What may be added to its references.
    pub fn characterizations(&self) -> &'static [Characterization] {
        self.characterizations
    }

    /// The constraints whose key stands for the whole call.
    pub(crate) fn keys(&self) -> &'static [Constraint] {
        &self.constraints
            [..self.constraints.partition_point(|constraint| constraint.core.is_none())]
    }

    /// Its `#[ordered]` pairs of dates, the earlier first. A date in parts goes by what their names start with.
    pub fn ordered(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let name = |year: ParameterId| self.parameters[year].date_name();
        self.ordered.iter().map(move |&[earlier, later]| (name(earlier), name(later)))
    }

    /// The position of the parameter with this DEXlib or Rust name, in any letter case.
    pub fn parameter_position(&self, name: &str) -> Option<usize> {
        let position = |is: &dyn Fn(&Parameter) -> bool| self.parameters().iter().position(is);
        position(&|p| p.name == name)
            .or_else(|| position(&|p| p.name.eq_ignore_ascii_case(name)))
            .or_else(|| position(&|p| p.rust_name.eq_ignore_ascii_case(name)))
    }

    pub(crate) fn parameter_named(&self, name: &str) -> Option<ParameterId> {
        self.parameter_position(name).map(ParameterId::new)
    }

    pub(crate) fn names(&self, parameters: ParameterSet) -> impl Iterator<Item = &'static str> {
        self.owners(parameters).iter().map(|at| self.parameters[at].name)
    }

    /// Each parameter's default, stored in a data set.
    pub(crate) fn default_cells(&self, graph: &mut Graph) -> Vec<Cell> {
        let cell = |p: &Parameter| p.default.map_or(Cell::UNSET, |value| value.cell(graph, p.ty));
        self.parameters.iter().map(cell).collect()
    }

    /// Tells it from every other template, even one of the same name.
    pub(crate) fn address(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }

    pub(crate) fn is(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }

    pub(crate) fn callees(&self) -> impl Iterator<Item = &'static Template> {
        self.steps.iter().filter_map(Step::callee)
    }
}

impl Status {
    /// Whether its constraints are ours, so that another system need not have kept them.
    pub(crate) fn is_inferred(self) -> bool {
        matches!(self, Self::Reconstructed | Self::Helper)
    }

    /// `authored`, `published`, `reconstructed` or `helper`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Authored => "authored",
            Self::Published => "published",
            Self::Reconstructed => "reconstructed",
            Self::Helper => "helper",
        }
    }
}

impl Reference {
    /// Its name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The name of the `let` that binds it.
    pub fn rust_name(&self) -> &'static str {
        self.rust_name
    }

    /// Whether it is bound in an optional block, so that a call may lack it.
    pub fn is_optional(&self) -> bool {
        !self.guard.is_empty()
    }

    /// The entity of the instance.
    pub fn type_name(&self) -> &'static str {
        schema::name(self.ty())
    }

    /// Its doc comment.
    pub fn description(&self) -> &'static str {
        self.description
    }

    pub(crate) const fn ty(&self) -> TypeId {
        if self.declared.is(UNKNOWN) { self.source.ty(self.template) } else { self.declared }
    }
}

impl Constraint {
    /// Its name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The parameters whose values together identify an instance.
    pub fn key(&self) -> impl Iterator<Item = &'static Parameter> {
        self.owners().map(|at| &self.template.parameters[at])
    }

    /// Whether it is `shared`: a call that repeats the key reuses the instance, and still runs the rest of the path.
    pub fn is_shared(&self) -> bool {
        self.core.is_some()
    }

    /// The declared parameters of the key, which has each date in its parts.
    pub(crate) fn owners(&self) -> impl Iterator<Item = ParameterId> {
        let owner = |at: &ParameterId| self.template.owner(*at);
        self.key.chunk_by(move |a, b| owner(a) == owner(b)).map(move |parts| owner(&parts[0]))
    }

    /// The reference to the instance that they identify.
    pub fn instance(&self) -> &'static Reference {
        &self.template.references[usize::from(self.instance)]
    }
}

impl fmt::Debug for Template {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Template").field("name", &self.name).finish_non_exhaustive()
    }
}

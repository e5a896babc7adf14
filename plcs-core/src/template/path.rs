//! The steps of an instantiation path, and the values that flow between them.

use super::{ParameterId, ParameterSet, Template};
use crate::schema::{TypeId, UNKNOWN};

plcs_base::index_type! {
    /// A position among the steps of a path.
    #[doc(hidden)]
    pub struct StepId(u16);
}

/// One statement of a path that makes an instance or calls a template.
#[doc(hidden)]
pub struct Step {
    /// The optional parameters that must be given for the step to run.
    pub guard: ParameterSet,
    /// The name of its `let`, or nothing.
    pub label: &'static str,
    /// Its doc comment, unless that describes a reference.
    pub comment: &'static str,
    pub target: Target,
    /// In the order written. An aggregate has one for each member, and what is pushed may come from a later step.
    pub values: &'static [Assignment],
    /// The names of the callee's references that the path goes on to use.
    pub takes: &'static [&'static str],
    /// A bit for each shared constraint that reuses it.
    pub shared: u32,
}

#[doc(hidden)]
pub enum Target {
    /// With `true` for `..IGNORE`.
    Entity(TypeId, bool),
    Call(&'static Template),
    /// A statement that the macro has refused.
    Broken,
}

/// The name of an attribute, or the Rust name of a parameter, with its value.
pub struct Assignment(pub &'static str, pub Source);

#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(hidden)]
pub enum Source {
    Parameter(ParameterId),
    /// The instance that a step made.
    Made(StepId),
    /// One of the `takes` of a step.
    Taken(StepId, u8),
    Literal(Literal),
    Unset,
    /// A value that the macro has refused.
    Broken,
}

#[doc(hidden)]
pub type Literal = plcs_base::literal::Literal<'static>;

/// Deeper than any chain of calls, and short of the compiler's patience with a cycle.
const DEPTH: usize = 100;

impl Step {
    pub(crate) const fn callee(&self) -> Option<&'static Template> {
        if let Target::Call(callee) = self.target { Some(callee) } else { None }
    }
}

impl Template {
    /// The position of the parameter that a path calls `name`.
    pub(crate) const fn rust_parameter(&self, name: &str) -> Option<usize> {
        let mut i = 0;
        while i < self.parameters.len() {
            if equal(self.parameters[i].rust_name, name) {
                return Some(i);
            }
            i += 1;
        }
        None
    }

    /// The position of the reference with this name, in any letter case, or of this `let`.
    pub(crate) const fn reference_position(&self, name: &str) -> Option<usize> {
        let (mut i, mut by_let) = (0, None);
        while i < self.references.len() {
            if self.references[i].name.eq_ignore_ascii_case(name) {
                return Some(i);
            } else if equal(self.references[i].rust_name, name) {
                by_let = Some(i);
            }
            i += 1;
        }
        by_let
    }
}

impl Source {
    /// The step that makes the instance, or that it is taken from.
    pub(crate) fn step(self) -> Option<StepId> {
        if let Self::Made(step) | Self::Taken(step, _) = self { Some(step) } else { None }
    }

    /// The type of a parameter or an instance. `UNKNOWN` for anything else, and after a mistake.
    pub(crate) const fn ty(self, template: &Template) -> TypeId {
        let (mut source, mut template, mut depth) = (self, template, 0);
        while depth < DEPTH {
            match source {
                Self::Parameter(at) => return template.parameters[at.index()].ty,
                Self::Made(step) => match template.steps[step.index()].target {
                    Target::Entity(entity, _) => return entity,
                    _ => break,
                },
                Self::Taken(step, take) => {
                    let step = &template.steps[step.index()];
                    let Some(callee) = step.callee() else { break };
                    let Some(at) = callee.reference_position(step.takes[take as usize]) else {
                        break;
                    };
                    if !callee.references[at].declared.is(UNKNOWN) {
                        return callee.references[at].declared;
                    }
                    (source, template, depth) = (callee.references[at].source, callee, depth + 1);
                }
                _ => break,
            }
        }
        UNKNOWN
    }
}

pub(super) const fn equal(a: &str, b: &str) -> bool {
    let (mut a, mut b) = (a.as_bytes(), b.as_bytes());
    if a.len() != b.len() {
        return false;
    }
    while let ([rest_a @ .., last_a], [rest_b @ .., last_b]) = (a, b) {
        if *last_a != *last_b {
            return false;
        }
        (a, b) = (rest_a, rest_b);
    }
    true
}

//! The steps of an instantiation path, and the values that flow between them.

use super::Template;
use crate::argument::Given;
use crate::schema::{self, Sort, TypeId, UNKNOWN, id};

/// One statement of a path that makes an instance or calls a template.
#[doc(hidden)]
pub struct Step {
    /// One bit for each optional parameter that must be given for the step to run.
    pub guard: u128,
    /// The name of its `let`, or nothing.
    pub label: &'static str,
    pub target: Target,
    /// In the order written. An aggregate has one for each member.
    pub values: &'static [Assignment],
    /// The names of the callee's references that the path goes on to use.
    pub takes: &'static [&'static str],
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
    Parameter(u8),
    /// The instance that a step made.
    Made(u16),
    /// One of the `takes` of a step.
    Taken(u16, u8),
    Literal(Literal),
    Unset,
    /// A value that the macro has refused.
    Broken,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(hidden)]
pub enum Literal {
    Text(&'static str),
    Integer(i64),
    Real(f64),
    /// A value, in upper case, of an enumeration, of BOOLEAN or of LOGICAL.
    Enumeration(TypeId, &'static str),
    TypedReal(TypeId, f64),
    TypedText(TypeId, &'static str),
}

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
    /// The type of a parameter or an instance. `UNKNOWN` for anything else, and after a mistake.
    pub(crate) const fn ty(self, template: &Template) -> TypeId {
        let (mut source, mut template, mut depth) = (self, template, 0);
        while depth < DEPTH {
            match source {
                Self::Parameter(at) => return template.parameters[at as usize].ty,
                Self::Made(step) => match template.steps[step as usize].target {
                    Target::Entity(entity, _) => return entity,
                    _ => break,
                },
                Self::Taken(step, take) => {
                    let step = &template.steps[step as usize];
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

impl Literal {
    /// The same value as one of type `ty`, if it can be one.
    pub(crate) const fn as_type(self, ty: TypeId) -> Option<Self> {
        Some(match (self, schema::sort(ty)) {
            (Self::Text(_), Sort::Text)
            | (Self::Integer(_), Sort::Integer)
            | (Self::Real(_), Sort::Real) => self,
            (Self::Integer(value), Sort::Real) => Self::Real(value as f64),
            (Self::Text(name), Sort::Enumeration) => match schema::value_named(ty, name) {
                Some(name) => Self::Enumeration(ty, name),
                None => return None,
            },
            (Self::Enumeration(of, _), _)
                if of.is(ty) || of.is(id::BOOLEAN) && ty.is(id::LOGICAL) =>
            {
                self
            }
            (Self::Integer(value), Sort::Typed) => {
                Self::TypedReal(id::ANY_NUMBER_VALUE, value as f64)
            }
            (Self::Real(value), Sort::Typed) => Self::TypedReal(id::ANY_NUMBER_VALUE, value),
            (Self::Text(text), Sort::Typed) => Self::TypedText(id::ANY_STRING_VALUE, text),
            (Self::TypedReal(..) | Self::TypedText(..), Sort::Typed) => self,
            (Self::TypedReal(of, value), _) if of.is(ty) => Self::Real(value),
            (Self::TypedText(of, text), _) if of.is(ty) => Self::Text(text),
            _ => return None,
        })
    }

    /// The literal inside the name of its type.
    pub(crate) fn wrapped(self, ty: Option<TypeId>) -> Self {
        match (self, ty) {
            (Self::Real(value), Some(ty)) => Self::TypedReal(ty, value),
            (Self::Text(text), Some(ty)) => Self::TypedText(ty, text),
            _ => self,
        }
    }

    pub(crate) fn given(self) -> Given<'static> {
        match self {
            Self::Text(text) => Given::Text(text.into()),
            Self::Integer(value) => Given::Integer(value),
            Self::Real(value) => Given::Real(value),
            Self::Enumeration(_, name) => Given::Enumeration(name),
            Self::TypedReal(ty, value) => Given::TypedReal(ty, value),
            Self::TypedText(ty, text) => Given::TypedText(ty, text.into()),
        }
    }
}

/// The type whose name goes around a plain value of type `from` when it flows into the select `to`.
pub(crate) const fn wrapper(from: TypeId, to: TypeId) -> Option<TypeId> {
    if !matches!(schema::sort(to), Sort::Typed) {
        return None;
    }
    match schema::sort(from) {
        _ if schema::contains(schema::value_types(to), from) => Some(from),
        Sort::Text => Some(id::ANY_STRING_VALUE),
        Sort::Real => Some(id::ANY_NUMBER_VALUE),
        _ => None,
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

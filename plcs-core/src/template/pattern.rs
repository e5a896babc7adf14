//! A template with all its calls written out: every instance that it can make, in terms of its own parameters.
//!
//! Arguments are checked against it before a call runs, and files are searched for it.

use super::path::wrapper;
use super::{Assignment, Literal, Source, Step, Target, Template};
use crate::schema::{self, Slot, TypeId, id};
use std::ops::Range;

pub(crate) struct Pattern {
    pub template: &'static Template,
    /// In the order in which they are made. A shared instance has a node for each call that asks for it.
    pub nodes: Vec<Node>,
    /// The template itself, then the calls in it, callers first.
    pub calls: Vec<Call>,
}

/// The optional parameters that must be given for something to happen. `None` if it never does.
pub(crate) type Guard = Option<u128>;

pub(crate) struct Node {
    pub entity: TypeId,
    pub guard: Guard,
    /// The innermost nested call that has a constraint, and so may be shared; or 0.
    pub scope: usize,
    pub slots: Vec<Fill>,
    /// The attribute and the term by which one assignment with many items stands for many assignments.
    pub split: Option<(usize, Term)>,
}

pub(crate) struct Fill {
    pub slot: Slot,
    /// One for a plain attribute, and one for each member of an aggregate. None where nothing is set.
    pub terms: Vec<Term>,
}

pub(crate) struct Call {
    pub template: &'static Template,
    pub guard: Guard,
    /// The scope that the call stands in.
    pub outer: usize,
    /// `None` for an argument that is absent.
    pub arguments: Vec<Option<Term>>,
    pub references: Vec<usize>,
    pub nodes: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Term {
    Node(usize),
    Fixed(Literal),
    /// `default` stands in when the parameter is absent. `wrap` is a type whose name goes around the value.
    Parameter {
        at: usize,
        default: Option<Literal>,
        wrap: Option<TypeId>,
    },
}

pub(crate) const IGNORED: Term = Term::Fixed(Literal::Text(plcs_base::notation::IGNORE));

impl Pattern {
    pub fn new(template: &'static Template) -> Self {
        let mut pattern = Self { template, nodes: Vec::new(), calls: Vec::new() };
        let own = |at| Some(Term::Parameter { at, default: None, wrap: None });
        pattern.add_call(template, (0..template.parameters.len()).map(own).collect(), Some(0), 0);
        pattern
    }

    /// The guard of a step of `call`, in terms of the outermost template's parameters.
    pub fn guard_of(&self, call: &Call, step: &Step) -> Guard {
        bits(step.guard)
            .try_fold(call.guard?, |guard, at| Some(guard | self.presence(call.arguments[at])?))
    }

    /// The optional parameter, if any, that must be given for a term to have a value.
    pub fn presence(&self, term: Option<Term>) -> Guard {
        Some(match term? {
            Term::Parameter { at, default: None, .. } if self.template.parameters[at].optional => {
                1 << at
            }
            _ => 0,
        })
    }

    /// The nodes of an entity that the path can make, as `Entity[n]` counts them.
    pub fn nodes_of(&self, entity: TypeId) -> impl Iterator<Item = usize> {
        (0..self.nodes.len())
            .filter(move |&at| self.nodes[at].entity == entity && self.nodes[at].guard.is_some())
    }

    /// The libraries in which `call` looks for the class `class`.
    pub fn libraries_of(&self, call: &Call, class: Term) -> Vec<Term> {
        let uses = self.nodes[call.nodes.clone()].iter().filter_map(|node| self.class_of(node));
        let mut libraries: Vec<Term> =
            uses.filter(|&(name, _)| name.same_value(class)).map(|(_, library)| library).collect();
        libraries.dedup();
        if libraries.is_empty() {
            libraries.push(Term::Fixed(Literal::Text(crate::classes::STANDARD)));
        }
        libraries
    }

    /// The name and the library of an `External_class`.
    pub fn class_of(&self, node: &Node) -> Option<(Term, Term)> {
        if node.entity != id::EXTERNAL_CLASS || node.guard.is_none() {
            return None;
        }
        let Term::Node(library) = node.term("external_source")? else { return None };
        Some((node.term("name")?, self.nodes[library].term("id")?))
    }

    fn add_call(
        &mut self,
        template: &'static Template,
        arguments: Vec<Option<Term>>,
        guard: Guard,
        outer: usize,
    ) -> usize {
        let (at, first) = (self.calls.len(), self.nodes.len());
        let scope = if template.constraints.is_empty() { outer } else { at };
        self.calls.push(Call {
            template,
            guard,
            outer,
            arguments,
            references: Vec::new(),
            nodes: first..first,
        });
        // For each step, its instance or the references that it takes.
        let mut results: Vec<Vec<usize>> = Vec::new();
        for step in template.steps {
            let guard = self.guard_of(&self.calls[at], step);
            let term = |source: Source, to: TypeId| {
                let term = match source {
                    Source::Parameter(position) => self.calls[at].arguments[usize::from(position)]?,
                    Source::Literal(literal) => return Some(Term::Fixed(literal.as_type(to)?)),
                    _ => return node_of(source, &results).map(Term::Node),
                };
                Some(term.wrapped(wrapper(source.ty(template), to)))
            };
            results.push(match step.target {
                Target::Entity(entity, ignore) => {
                    let fill = |slot: Slot| {
                        let listed: Vec<Source> = step.sources(slot.name).collect();
                        let mut terms: Vec<Term> =
                            listed.iter().filter_map(|&s| term(s, slot.domain.base)).collect();
                        terms.extend(
                            (ignore && listed.is_empty() && slot.takes_ignore()).then_some(IGNORED),
                        );
                        Fill { slot, terms }
                    };
                    let slots: Vec<Fill> = Slot::of_entity(entity).into_iter().map(fill).collect();
                    self.nodes.push(Node {
                        entity,
                        guard,
                        scope,
                        split: split(entity, &slots),
                        slots,
                    });
                    vec![self.nodes.len() - 1]
                }
                Target::Call(callee) => {
                    let argument = |parameter: &super::Parameter| {
                        let given = step
                            .sources(parameter.rust_name)
                            .next()
                            .and_then(|s| term(s, parameter.ty));
                        match (given, parameter.default) {
                            (Some(Term::Parameter { at, default: None, wrap }), default)
                                if self.template.parameters[at].optional =>
                            {
                                Some(Term::Parameter { at, default, wrap })
                            }
                            (given, default) => given.or(default.map(Term::Fixed)),
                        }
                    };
                    let arguments = callee.parameters.iter().map(argument).collect();
                    let call = self.add_call(callee, arguments, guard, scope);
                    let taken =
                        step.takes.iter().filter_map(|name| callee.reference_position(name));
                    taken.map(|position| self.calls[call].references[position]).collect()
                }
                Target::Broken => Vec::new(),
            });
        }
        self.calls[at].references =
            template.references.iter().filter_map(|r| node_of(r.source, &results)).collect();
        self.calls[at].nodes.end = self.nodes.len();
        at
    }
}

impl Node {
    pub fn runs(&self, given: u128) -> bool {
        self.guard.is_some_and(|guard| guard & !given == 0)
    }

    pub fn term(&self, attribute: &str) -> Option<Term> {
        self.slots.iter().find(|fill| fill.slot.name == attribute)?.terms.first().copied()
    }
}

impl Term {
    pub fn parameter(self) -> Option<usize> {
        if let Self::Parameter { at, .. } = self { Some(at) } else { None }
    }

    /// Whether the two are the same whenever the parameter, if there is one, is given.
    fn same_value(self, other: Self) -> bool {
        self == other || self.parameter().is_some() && self.parameter() == other.parameter()
    }

    fn wrapped(self, ty: Option<TypeId>) -> Self {
        match self {
            Self::Fixed(literal) => Self::Fixed(literal.wrapped(ty)),
            Self::Parameter { at, default, wrap } => Self::Parameter {
                at,
                default: default.map(|literal| literal.wrapped(ty)),
                wrap: wrap.or(ty),
            },
            Self::Node(_) => self,
        }
    }
}

impl Step {
    pub(crate) fn sources(&self, name: &'static str) -> impl Iterator<Item = Source> {
        self.values.iter().filter(move |Assignment(given, _)| *given == name).map(|value| value.1)
    }
}

/// The positions of the bits that are set.
pub(crate) fn bits(mask: u128) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(mask), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

fn split(entity: TypeId, slots: &[Fill]) -> Option<(usize, Term)> {
    let mut sets = slots.iter().enumerate().filter(|(_, fill)| fill.slot.domain.bounds.is_some());
    match (sets.next()?, sets.next()) {
        ((slot, Fill { terms, .. }), None)
            if terms.len() == 1 && schema::name(entity).ends_with("_assignment") =>
        {
            Some((slot, terms[0]))
        }
        _ => None,
    }
}

fn node_of(source: Source, results: &[Vec<usize>]) -> Option<usize> {
    match source {
        Source::Made(step) => results[usize::from(step)].first().copied(),
        Source::Taken(step, take) => results[usize::from(step)].get(usize::from(take)).copied(),
        _ => None,
    }
}

//! A template with all its calls written out: every instance that it can make, in terms of its own parameters.
//!
//! Arguments are checked against it before a call runs, and files are searched for it.

mod unfold;

use super::{Assignment, Literal, Parameter, ParameterId, ParameterSet, Source, Step, Template};
use crate::schema::{self, Slot, SlotId, TypeId, id};
use crate::system::memo::Memo;
use std::ops::Range;

plcs_base::index_type! {
    /// A position among the nodes of a pattern.
    pub(crate) struct NodeId(usize);
}

plcs_base::index_type! {
    /// A position among the calls of a pattern.
    pub(crate) struct CallId(usize);
}

plcs_base::index_type! {
    /// A position in a list of values that has one for each node of a pattern, then one for each parameter.
    pub(crate) struct Variable(u32);
}

pub(crate) struct Pattern {
    pub template: &'static Template,
    /// In the order in which they are made. A shared instance has a node for each call that asks for it.
    pub nodes: Vec<Node>,
    /// The template itself, then the calls in it, callers first.
    pub calls: Vec<Call>,
}

/// The optional parameters that must be given for something to happen. `None` if it never does.
pub(crate) type Guard = Option<ParameterSet>;

pub(crate) struct Node {
    pub entity: TypeId,
    pub guard: Guard,
    /// The innermost nested call that has a constraint, and so may be shared; or else the outermost.
    pub scope: CallId,
    /// The list for each of whose members it is made.
    pub repeats: Option<ParameterId>,
    pub slots: Vec<Fill>,
    /// The attribute and the term by which one assignment with many items stands for many assignments.
    pub split: Option<(SlotId, Term)>,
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
    pub outer: CallId,
    /// `None` for an argument that is absent.
    pub arguments: Vec<Option<Term>>,
    pub references: Vec<NodeId>,
    /// What its own steps are.
    pub parts: Vec<Part>,
    /// Where its nodes are among the pattern's, with those of its callees.
    pub nodes: Range<usize>,
}

#[derive(Clone, Copy)]
pub(crate) enum Part {
    Node(NodeId),
    Call(CallId),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Term {
    Node(NodeId),
    Fixed(Literal),
    /// `default` stands in when the parameter is absent. `wrap` is a type whose name goes around the value.
    Parameter {
        at: ParameterId,
        default: Option<Literal>,
        wrap: Option<TypeId>,
    },
}

pub(crate) const IGNORED: Term = Term::Fixed(Literal::Text(plcs_base::notation::IGNORE));

impl NodeId {
    pub fn variable(self) -> Variable {
        Variable::new(self.index())
    }
}

impl Call {
    /// The node of the whole pattern that is `node` in the callee's own.
    pub fn outer_node(&self, node: NodeId) -> NodeId {
        NodeId(self.nodes.start + node.index())
    }
}

impl CallId {
    /// The call of the pattern's own template.
    pub const OUTERMOST: Self = Self(0);
}

impl Pattern {
    pub fn of(template: &'static Template) -> &'static Self {
        static ALL: Memo<usize, Pattern> = Memo::new();
        ALL.get(template.address(), || Self::new(template))
    }

    fn new(template: &'static Template) -> Self {
        let mut pattern = Self { template, nodes: Vec::new(), calls: Vec::new() };
        let own = |at| Some(Term::Parameter { at, default: None, wrap: None });
        pattern.add_call(
            template,
            ParameterId::below(template.parameters.len()).map(own).collect(),
            Some(ParameterSet::EMPTY),
            CallId::OUTERMOST,
        );
        pattern
    }

    /// The nodes that the template hands back, one for each reference.
    pub fn references(&self) -> &[NodeId] {
        &self.calls[CallId::OUTERMOST].references
    }

    /// `None` for a fixed term.
    pub fn variable(&self, term: Term) -> Option<Variable> {
        match term {
            Term::Node(node) => Some(node.variable()),
            Term::Parameter { at, .. } => Some(Variable::new(self.nodes.len() + at.index())),
            Term::Fixed(_) => None,
        }
    }

    /// The value that an optional parameter is as good as having when it is absent: a default of all its callees.
    pub fn implied_default(&self, parameter: ParameterId) -> Option<Literal> {
        let nodes = || self.nodes.iter().filter(|node| node.guard.is_some());
        let mut defaults = nodes()
            .flat_map(Node::terms)
            .filter(|term| term.parameter() == Some(parameter))
            .map(Term::literal);
        let first = defaults.next().filter(|_| self.template.parameters[parameter].optional)??;
        let is_a_guard =
            nodes().any(|node| node.guard.is_some_and(|guard| guard.contains(parameter)));
        (!is_a_guard && defaults.all(|default| default == Some(first))).then_some(first)
    }

    /// For each declared parameter, the value that is the same as leaving it out.
    pub fn defaults(&self) -> Vec<Option<Literal>> {
        let default = |(at, it): (_, &Parameter)| {
            it.default.or_else(|| self.implied_default(at))?.as_type(it.ty)
        };
        ParameterId::each(self.template.parameters()).map(default).collect()
    }

    /// The list that a term stands for as a whole.
    pub fn list_of(&self, term: Term) -> Option<ParameterId> {
        term.parameter().filter(|&at| self.template.parameters[at].list)
    }

    /// Whether a member of an aggregate of `holder` is pushed from a block or a loop that the holder is outside of.
    pub fn is_pushed(&self, holder: NodeId, term: Term) -> bool {
        matches!(term, Term::Node(member) if member > holder && self.nodes[member].guard != self.nodes[holder].guard)
    }

    /// Whether the order of a list's members shows in its instances.
    pub fn keeps_order(&self, list: ParameterId) -> bool {
        let is_its = |term: &Term| match *term {
            Term::Node(member) => self.nodes[member].repeats == Some(list),
            term => term.parameter() == Some(list),
        };
        self.nodes
            .iter()
            .flat_map(|node| &node.slots)
            .any(|fill| fill.is_ordered() && fill.terms.iter().any(is_its))
    }

    /// The guard of a step of `call`, in terms of the outermost template's parameters.
    pub fn guard_of(&self, call: &Call, step: &Step) -> Guard {
        step.guard
            .iter()
            .try_fold(call.guard?, |guard, at| Some(guard | self.presence(call.arguments[at])?))
    }

    /// The optional parameter, if any, that must be given for a term to have a value.
    pub fn presence(&self, term: Option<Term>) -> Guard {
        Some(match term? {
            Term::Parameter { at, default: None, .. } if self.template.parameters[at].optional => {
                ParameterSet::of(at)
            }
            _ => ParameterSet::EMPTY,
        })
    }

    /// The nodes of an entity that the path can make, as `Entity[n]` counts them.
    pub fn nodes_of(&self, entity: TypeId) -> impl Iterator<Item = NodeId> {
        NodeId::below(self.nodes.len())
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
}

impl Fill {
    pub fn is_ordered(&self) -> bool {
        self.slot.domain.bounds.is_some_and(|bounds| bounds.collection != schema::Collection::Set)
    }
}

impl Node {
    pub fn runs(&self, given: ParameterSet) -> bool {
        self.guard.is_some_and(|guard| given.contains_all(guard))
    }

    /// Whether a nested call with a constraint makes it, so that other calls may have its instance too.
    pub fn is_shared(&self) -> bool {
        self.scope != CallId::OUTERMOST
    }

    pub fn is_assignment(&self) -> bool {
        is_assignment(self.entity)
    }

    /// Whether it is a class or a library.
    pub fn is_reference_data(&self) -> bool {
        matches!(self.entity, id::EXTERNAL_CLASS | id::EXTERNAL_CLASS_LIBRARY)
    }

    pub fn terms(&self) -> impl Iterator<Item = Term> {
        self.slots.iter().flat_map(|fill| fill.terms.iter().copied())
    }

    pub fn parameters(&self) -> ParameterSet {
        self.terms().filter_map(Term::parameter).collect()
    }

    /// How many of its values the path fixes, other than as `'/IGNORE'`.
    pub fn literals(&self) -> usize {
        self.terms().filter(|&term| matches!(term, Term::Fixed(_)) && term != IGNORED).count()
    }

    pub fn term(&self, attribute: &str) -> Option<Term> {
        self.slots.iter().find(|fill| fill.slot.name == attribute)?.terms.first().copied()
    }
}

impl Term {
    /// Its fixed value, or the one that stands in when its parameter is absent.
    pub fn literal(self) -> Option<Literal> {
        match self {
            Self::Fixed(literal) => Some(literal),
            Self::Parameter { default, .. } => default,
            Self::Node(_) => None,
        }
    }

    pub fn parameter(self) -> Option<ParameterId> {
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
                wrap: if wrap == Some(id::REAL) { ty.or(wrap) } else { wrap.or(ty) },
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

fn is_assignment(entity: TypeId) -> bool {
    schema::name(entity).ends_with("_assignment")
}

//! What a program is made of: what is asked of each instance, and of each of its attributes.

use super::constant::Constant;
use crate::graph::Graph;
use crate::recognise::claims::Demand;
use crate::schema::{SlotId, TypeId};
use crate::store::{Cell, InstanceId, Kind};
use crate::template::pattern::{NodeId, Term};
use crate::template::{ParameterId, ParameterSet, Variable};

plcs_base::index_type! {
    /// A position among the branches of a program.
    pub(in crate::recognise) struct BranchId(u32);
}

/// What is asked of the instance of one node.
pub(in crate::recognise) struct Step {
    /// The node that it is reached from, unless it starts a tree.
    pub parent: Option<NodeId>,
    pub demand: Demand,
    /// The entity itself, then each subtype that the data set has.
    pub layouts: Vec<Layout>,
    pub attributes: Vec<Attribute>,
    /// The tight branches that hang on it.
    pub branches: Vec<BranchId>,
    pub special: Special,
    /// Whether many occurrences may come to one instance, and there is enough to find there to remember it.
    pub is_hub: bool,
}

/// Where the instances of one kind have the attributes of a node's entity.
pub(in crate::recognise) struct Layout {
    pub kind: Kind,
    pub width: usize,
    /// `None` for the entity itself.
    pub slots: Option<Box<[SlotId]>>,
}

pub(in crate::recognise) struct Attribute {
    pub slot: SlotId,
    pub form: Form,
}

pub(in crate::recognise) enum Form {
    /// A mandatory attribute for which the path says `'/IGNORE'`. Any text will do.
    Ignored,
    One(Want),
    Members {
        wants: Vec<Want>,
        is_ordered: bool,
    },
}

/// What a value has to be.
pub(in crate::recognise) enum Want {
    Is(Constant),
    Argument(Argument),
    /// The instance of a node that is reached in this way.
    Follow(NodeId),
    /// The instance of a node that is reached in another way.
    Same(NodeId),
}

pub(in crate::recognise) struct Argument {
    pub variable: Variable,
    pub ty: TypeId,
    /// The type whose name goes around the value.
    pub wrap: Option<TypeId>,
    pub may_lack: bool,
    /// Its own default, or the one that a callee has for it.
    pub default: Option<Constant>,
    /// Whether leaving it out is just the same as giving that default.
    pub implies_default: bool,
    /// For a class that is not the name of an `External_class`.
    pub classes: Option<ClassRule>,
}

/// What the calls around a node say of a class that a parameter gives.
#[derive(Default)]
pub(in crate::recognise) struct ClassRule {
    /// It must be under one of each.
    pub restrictions: Vec<&'static [&'static str]>,
    pub usually: Vec<&'static str>,
}

/// Nodes that are read together with those that they refer to, since files have other forms for them.
pub(in crate::recognise) enum Special {
    Plain,
    Class(Class),
    Moment(Moment),
}

pub(in crate::recognise) struct Class {
    pub name: Term,
    pub library: Term,
    pub library_node: NodeId,
    pub rule: ClassRule,
    pub is_optional: bool,
}

pub(in crate::recognise) struct Moment {
    /// The node itself, if it is a `Calendar_date`.
    pub date: NodeId,
    pub clock: Clock,
}

pub(in crate::recognise) enum Clock {
    /// The parameters take only the day.
    Unused,
    /// They take the time, in a zone that is fixed at so many minutes ahead of UTC.
    InZone { time: NodeId, zone: NodeId, ahead: i64 },
}

/// A node that is found among the users of an instance, with all that is reached from it.
pub(in crate::recognise) struct Branch {
    pub head: NodeId,
    /// What it refers to, and through which attribute. With none, any instance of its entity will do.
    pub anchor: Option<(Variable, SlotId)>,
    /// The aggregate that it is a member of, if it is pushed. It then has no `anchor`.
    pub holder: Option<(NodeId, SlotId)>,
    /// Whether it starts a round of a loop, or a part of one. The search for an occurrence passes over it.
    pub is_repeated: bool,
    /// The branches of loops that have more literals, and so a better claim to an instance that fits both.
    pub outdone_by: Vec<BranchId>,
    /// The block that it starts, unless it is there whenever its anchor is.
    pub block: Option<Variable>,
    /// The head, and all nodes below it.
    pub nodes: Vec<NodeId>,
    pub parameters: ParameterSet,
    pub literals: usize,
    /// The branch that gives the head its class.
    pub signature: Option<BranchId>,
    /// Whether its value can be the placeholder, so that a file may leave it out.
    pub is_omissible: bool,
}

/// Where the members of a list are found.
pub(in crate::recognise) struct Gathering {
    pub list: ParameterId,
    /// The list, its member and the parts of that.
    pub family: ParameterSet,
    /// The branches that make up a round of its loops. The first stands for the round.
    pub heads: Vec<BranchId>,
    /// The aggregates that it goes straight to, each with what it asks of a member.
    pub aggregates: Vec<(NodeId, SlotId, Want)>,
}

impl Step {
    /// The values of an instance with their layout, if it is of the entity and is whole.
    #[inline]
    pub fn row<'a>(
        &'a self,
        graph: &'a Graph,
        instance: InstanceId,
    ) -> Option<(&'a [Cell], &'a Layout)> {
        let kind = graph.store.kind(instance);
        let layout = self.layouts.iter().find(|layout| layout.kind == kind)?;
        Some((graph.store.row(instance), layout)).filter(|(row, _)| row.len() == layout.width)
    }
}

impl Layout {
    #[inline]
    pub fn slot(&self, slot: SlotId) -> SlotId {
        self.slots.as_ref().map_or(slot, |slots| slots[slot])
    }
}

//! One way in which instances fall short of a template.

use crate::schema::{SlotId, TypeId};
use crate::store::InstanceId;
use crate::template::ParameterSet;
use crate::template::pattern::NodeId;

#[derive(Clone)]
pub(super) struct Gap {
    /// The step that it spoils, as an author would name it. `None` if it is in the root.
    pub step: Option<Absence>,
    pub fault: Fault,
    pub cause: Cause,
}

/// An instance has nothing on it that fits a branch.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Absence {
    pub anchor: Option<InstanceId>,
    pub head: NodeId,
    /// The class that the path gives the head.
    pub class: Option<&'static str>,
    pub parameters: ParameterSet,
}

#[derive(Clone, Copy)]
pub(super) enum Fault {
    Missing(Absence),
    /// `instance` is a class that the node does not take.
    Class {
        node: NodeId,
        instance: InstanceId,
        is_slip: bool,
        /// Whether it claims to be in the right library, which is held and lacks it.
        is_unknown: bool,
    },
    Attribute {
        node: NodeId,
        instance: InstanceId,
        slot: SlotId,
    },
}

/// Gaps with equal causes come from one fault of the file.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cause {
    /// A class or a library of this name is not there.
    Name(&'static str),
    /// An instance that several steps share lacks something of this entity.
    Shared(InstanceId, TypeId),
    Node(NodeId),
}

impl Gap {
    /// Whether, in an optional block, it is likelier a fault than a sound use of a smaller template.
    pub fn spoils_a_block(&self, has_a_class: bool) -> bool {
        match self.fault {
            Fault::Class { is_unknown, .. } => is_unknown,
            Fault::Missing(_) => has_a_class,
            Fault::Attribute { .. } => false,
        }
    }

    pub fn is_slip(&self) -> bool {
        matches!(self.fault, Fault::Class { is_slip: true, .. })
    }
}

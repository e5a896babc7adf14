//! Decides how each node of a pattern is reached from the root.
//!
//! References are followed forwards where they can be. What is left is found backwards, among the
//! users of something known: first of an instance that the same call made, which is *tight*; last
//! of an argument or a shared instance, where other occurrences compete for it, which is *loose*.

use crate::schema::{SlotId, Sort};
use crate::template::pattern::{CallId, NodeId, Pattern, Term};
use crate::template::{ParameterSet, Variable};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reach {
    Root,
    Forward {
        from: NodeId,
        slot: SlotId,
    },
    Tight {
        anchor: NodeId,
        slot: SlotId,
    },
    Loose {
        anchor: Option<(Variable, SlotId)>,
    },
    /// Among the members of an aggregate, to which a block or a loop pushes it.
    Member {
        holder: NodeId,
        slot: SlotId,
    },
}

pub(super) struct Tree {
    /// Parents come before their children.
    pub order: Vec<NodeId>,
    /// `None` for a node that never runs.
    pub reach: Vec<Option<Reach>>,
    /// For each variable that has a value, the optional arguments that its first node needs.
    known: Vec<Option<ParameterSet>>,
}

impl Tree {
    pub fn new(pattern: &Pattern, root: NodeId, least: ParameterSet) -> Self {
        let variables = pattern.nodes.len() + pattern.template.parameters.len();
        let mut tree = Self {
            order: Vec::new(),
            reach: vec![None; pattern.nodes.len()],
            known: vec![None; variables],
        };
        tree.visit(pattern, root, Reach::Root);
        let mut guards: Vec<ParameterSet> =
            pattern.nodes.iter().filter_map(|node| Some(node.guard? | least)).collect();
        guards.sort_by_key(|guard| guard.len());
        for guard in guards {
            while let Some((node, reach)) = tree.next(pattern, guard) {
                tree.visit(pattern, node, reach);
            }
        }
        tree
    }

    pub fn parent(&self, node: NodeId) -> Option<NodeId> {
        match self.reach[node]? {
            Reach::Forward { from: parent, .. }
            | Reach::Tight { anchor: parent, .. }
            | Reach::Member { holder: parent, .. } => Some(parent),
            Reach::Root | Reach::Loose { .. } => None,
        }
    }

    /// `node` and all that is reached from it.
    pub fn below(&self, node: NodeId) -> Vec<NodeId> {
        let is_below = |&other: &NodeId| {
            std::iter::successors(Some(other), |&at| self.parent(at)).any(|at| at == node)
        };
        self.order.iter().copied().filter(is_below).collect()
    }

    /// Recurses no deeper than the template's own chains of references.
    fn visit(&mut self, pattern: &Pattern, id: NodeId, reach: Reach) {
        let node = &pattern.nodes[id];
        self.order.push(id);
        self.reach[id] = Some(reach);
        self.known[id.index()] = node.guard;
        for (slot, fill) in SlotId::each(&node.slots) {
            for &term in &fill.terms {
                match (term, pattern.variable(term)) {
                    _ if pattern.is_pushed(id, term) || pattern.list_of(term).is_some() => {}
                    (Term::Node(next), _) if self.reach[next].is_none() => {
                        self.visit(pattern, next, Reach::Forward { from: id, slot });
                    }
                    (_, Some(variable)) => {
                        self.known[variable] = self.known[variable].or(node.guard)
                    }
                    (_, None) => {}
                }
            }
        }
    }

    /// The best way to one more node that runs when the arguments `given` are.
    fn next(&self, pattern: &Pattern, given: ParameterSet) -> Option<(NodeId, Reach)> {
        let open = NodeId::below(pattern.nodes.len())
            .filter(|&id| self.reach[id].is_none() && pattern.nodes[id].runs(given));
        let ways = open.flat_map(|id| {
            let anchored = self.anchors(pattern, id, given).map(move |reach| (id, reach));
            let pushed = self.holder(pattern, id).map(|reach| (id, reach));
            pushed.into_iter().chain(anchored).chain([(id, Reach::Loose { anchor: None })])
        });
        ways.min_by_key(|&(id, reach)| match reach {
            Reach::Member { .. } => 0,
            Reach::Loose { anchor: Some(_) } => 2,
            Reach::Loose { anchor: None } => 3 + u8::from(pattern.nodes[id].is_shared()),
            _ => 1,
        })
    }

    /// The way to a node from a known one that it is pushed to.
    fn holder(&self, pattern: &Pattern, id: NodeId) -> Option<Reach> {
        self.order.iter().filter(|&&holder| pattern.is_pushed(holder, Term::Node(id))).find_map(
            |&holder| {
                let (slot, _) = SlotId::each(&pattern.nodes[holder].slots)
                    .find(|(_, fill)| fill.terms.contains(&Term::Node(id)))?;
                Some(Reach::Member { holder, slot })
            },
        )
    }

    /// The ways to a node from what it is sure to refer to, and is known.
    fn anchors(
        &self,
        pattern: &Pattern,
        id: NodeId,
        given: ParameterSet,
    ) -> impl Iterator<Item = Reach> {
        let node = &pattern.nodes[id];
        let references =
            SlotId::each(&node.slots).filter(|(_, fill)| fill.slot.sort == Sort::Instance);
        let terms =
            references.flat_map(|(slot, fill)| fill.terms.iter().map(move |&term| (slot, term)));
        terms.filter_map(move |(slot, term)| {
            let variable = pattern.variable(term)?;
            let needs = self.known[variable]? | pattern.presence(Some(term))?;
            given.contains_all(needs).then(|| match term {
                Term::Node(anchor)
                    if encloses(pattern, pattern.nodes[anchor].scope, node.scope) =>
                {
                    Reach::Tight { anchor, slot }
                }
                _ => Reach::Loose { anchor: Some((variable, slot)) },
            })
        })
    }
}

/// The nodes to start from, each with the optional arguments that it needs.
///
/// That is one node that every occurrence has to itself, unless all of the path is optional.
pub(super) fn roots(pattern: &Pattern) -> Vec<(NodeId, ParameterSet)> {
    let references = pattern.references();
    let keyed = pattern
        .template
        .constraints
        .first()
        .map(|constraint| references[usize::from(constraint.instance)]);
    let rank = |&id: &NodeId| {
        let node = &pattern.nodes[id];
        let is_sure = |term: &Term| {
            term.parameter().is_some()
                && pattern.list_of(*term).is_none()
                && pattern.presence(Some(*term)) == Some(ParameterSet::EMPTY)
        };
        // Other systems share what an assignment assigns, but not the assignment.
        let refers_out = node
            .slots
            .iter()
            .any(|fill| fill.slot.sort == Sort::Instance && fill.terms.iter().any(is_sure));
        let reference = references.iter().position(|&reference| reference == id);
        (node.is_shared(), keyed != Some(id), !refers_out, reference.unwrap_or(usize::MAX))
    };
    let best = |guard: ParameterSet| {
        NodeId::below(pattern.nodes.len())
            .filter(|&id| pattern.nodes[id].guard == Some(guard))
            .min_by_key(rank)
    };
    if let Some(root) = best(ParameterSet::EMPTY) {
        return vec![(root, ParameterSet::EMPTY)];
    }
    let mut roots: Vec<_> =
        pattern.nodes.iter().filter_map(|node| Some((best(node.guard?)?, node.guard?))).collect();
    roots.sort_unstable();
    roots.dedup();
    roots
}

/// Whether the scope `outer` is `inner`, or one around it.
pub(super) fn encloses(pattern: &Pattern, outer: CallId, mut inner: CallId) -> bool {
    while inner != outer && inner != CallId::OUTERMOST {
        inner = pattern.calls[inner].outer;
    }
    inner == outer
}

//! The shape of a template's instances: whether they hang together, and a fingerprint to compare it by.

use super::Lint;
use crate::schema::{self, Sort};
use crate::template::ParameterId;
use crate::template::pattern::{NodeId, Pattern, Term};
use plcs_base::lints::UNCONNECTED;
use plcs_base::wording::listed;
use std::hash::{DefaultHasher, Hash, Hasher};

/// Equal for two templates that make the same instances from the same kinds of arguments, whatever their names and order.
///
/// Each node and parameter starts with a mark of what it is, and takes in those of its neighbours, round by round.
pub(super) fn of(pattern: &Pattern) -> u64 {
    let nodes = pattern.nodes.iter().map(|node| {
        hash((node.entity, node.guard.map(|guard| guard.is_empty()), node.repeats.is_some()))
    });
    let parameters = ParameterId::each(pattern.template.parameters).map(|(at, parameter)| {
        let passed = pattern
            .calls
            .iter()
            .flat_map(|call| call.template.parameters.iter().zip(&call.arguments));
        let passed = passed.filter(|(_, term)| term.and_then(Term::parameter) == Some(at));
        let mut classes: Vec<_> = passed
            .flat_map(|(parameter, _)| parameter.classes.iter().chain(parameter.usually))
            .collect();
        classes.sort_unstable();
        classes.dedup();
        hash(((schema::sort(parameter.ty) == Sort::Instance).then_some(parameter.ty), classes))
    });
    let mut marks: Vec<u64> = nodes.chain(parameters).collect();
    let running = || NodeId::each(&pattern.nodes).filter(|(_, node)| node.guard.is_some());
    for _ in 0..running().count().min(12) {
        let mut next = marks.clone();
        for (id, node) in running() {
            for (fill, &term) in
                node.slots.iter().flat_map(|fill| fill.terms.iter().map(move |term| (fill, term)))
            {
                let variable = pattern.variable(term);
                let value =
                    variable.map_or_else(|| hash(format!("{term:?}")), |variable| marks[variable]);
                next[id] = next[id].wrapping_add(hash((fill.slot.name, value)));
                if let Some(variable) = variable {
                    next[variable] = next[variable].wrapping_add(hash((marks[id], fill.slot.name)));
                }
            }
        }
        marks = next;
    }
    running().fold(0, |sum: u64, (id, _)| sum.wrapping_add(hash(marks[id])))
}

/// Nothing in a file says which of the pieces of a path go together.
///
/// The instances that a call is given count as one piece, since a file may well relate them.
pub(super) fn pieces(pattern: &Pattern) -> Vec<Lint> {
    let counts =
        |id: NodeId| pattern.nodes[id].guard.is_some() && !pattern.nodes[id].is_reference_data();
    let (nodes, template) = (pattern.nodes.len(), pattern.template);
    // For each node and each parameter, the first that it is known to be connected to.
    let mut piece: Vec<usize> = (0..nodes + template.parameters.len()).collect();
    let mut join = |a: usize, b: usize| {
        let (kept, merged) = (piece[a].min(piece[b]), piece[a].max(piece[b]));
        piece.iter_mut().filter(|own| **own == merged).for_each(|own| *own = kept);
    };
    let is_instance = |at: ParameterId| schema::sort(template.parameters[at].ty) == Sort::Instance;
    let first_given = ParameterId::below(template.parameters.len()).find(|&at| is_instance(at));
    for id in NodeId::below(nodes).filter(|&id| counts(id)) {
        for term in pattern.nodes[id].terms() {
            match term {
                Term::Node(other) if counts(other) => join(id.index(), other.index()),
                // An argument that two pieces both hold ties them too.
                Term::Parameter { at, .. } => join(
                    id.index(),
                    nodes + first_given.filter(|_| is_instance(at)).unwrap_or(at).index(),
                ),
                _ => {}
            }
        }
    }
    let counted = NodeId::below(nodes).filter(|&id| counts(id)).map(|id| &pattern.nodes[id]);
    if let Some((list, _)) = template.lists().find(|&(list, _)| {
        counted.clone().next().is_some()
            && counted.clone().all(|node| {
                node.repeats == Some(list) && (node.parameters() - template.family(list)).is_empty()
            })
    }) {
        let name = template.parameters[list].name;
        return vec![(
            UNCONNECTED,
            format!(
                "nothing connects the rounds of the loop over `{name}`, so each is read as a call of its own"
            ),
        )];
    }
    let firsts = NodeId::below(nodes).filter(|&id| counts(id) && piece[id] == id.index());
    let names: Vec<String> =
        firsts.map(|id| format!("the {}", schema::name(pattern.nodes[id].entity))).collect();
    let message = format!(
        "nothing connects {}, so a file cannot say which of them one call made",
        listed(&names, "and")
    );
    Vec::from_iter((names.len() > 1).then_some((UNCONNECTED, message)))
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

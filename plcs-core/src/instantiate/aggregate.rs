//! Gathers the members of an aggregate, other than one of a single instance.

use crate::graph::Graph;
use crate::report::{Code, Finding};
use crate::schema::{self, Collection, Slot, TypeId};
use crate::store::{Cell, Store};
use crate::template::Variable;
use crate::template::pattern::{Node, NodeId, Pattern, Term};
use crate::value::{Fixed, wrap};
use hashbrown::HashSet;
use plcs_base::wording::counted;

pub(super) struct Aggregate {
    pub position: usize,
    pub slot: Slot,
    pub members: Vec<Member>,
}

/// What one term gives an aggregate.
pub(super) struct Member {
    count: Count,
    /// The type whose name goes around each value.
    wrap: Option<TypeId>,
    /// The list that decides how many there are.
    list: Option<&'static str>,
}

enum Count {
    /// The value of a variable, or else this one, unless that is unset too.
    One(Option<Variable>, Cell),
    /// The members of a list.
    All(Variable),
    /// The instance of a node in each round of its loop.
    Each(NodeId),
}

impl Member {
    pub fn new(
        pattern: &Pattern,
        holder: &Node,
        term: Term,
        ty: TypeId,
        graph: &mut Graph,
    ) -> Self {
        let (count, list) = match (term, pattern.list_of(term).zip(pattern.variable(term))) {
            (Term::Node(node), _)
                if pattern.nodes[node].repeats != holder.repeats && holder.repeats.is_none() =>
            {
                (Count::Each(node), pattern.nodes[node].repeats)
            }
            (_, Some((list, variable))) => (Count::All(variable), Some(list)),
            _ => (
                Count::One(
                    pattern.variable(term),
                    term.literal().map_or(Cell::UNSET, |value| value.cell(graph, ty)),
                ),
                None,
            ),
        };
        let wrap = if let Term::Parameter { wrap, .. } = term { wrap } else { None };
        Self { count, wrap, list: list.map(|list| pattern.template.parameters[list].name) }
    }
}

impl Aggregate {
    /// Sets the attribute in `row`, unless no member is given. Fails if a list leaves it too few or too many.
    pub fn gather(
        &self,
        row: &mut [Cell],
        values: &[Cell],
        rounds: &[(NodeId, Cell)],
        store: &mut Store,
    ) -> Result<(), Finding> {
        let mut all = Vec::new();
        for Member { count, wrap: ty, .. } in &self.members {
            let first = all.len();
            match *count {
                Count::One(from, fixed) => {
                    match from.map(|from| values[from]).filter(|value| value.is_set()) {
                        Some(value) => all.push(value),
                        None => {
                            all.push(fixed);
                            continue;
                        }
                    }
                }
                Count::All(list) => all.extend_from_slice(&store.members(values[list])),
                Count::Each(node) => all.extend(
                    rounds.iter().filter(|(own, _)| *own == node).map(|&(_, instance)| instance),
                ),
            }
            if let Some(ty) = *ty {
                all[first..].iter_mut().for_each(|member| *member = wrap(store, *member, ty));
            }
        }
        let (Some(bounds), mut seen) = (self.slot.domain.bounds, HashSet::new()) else {
            return Ok(());
        };
        all.retain(|&member| {
            member.is_set() && (bounds.collection != Collection::Set || seen.insert(member))
        });
        if !all.is_empty() {
            row[self.position] = store.list(&all);
        }
        match self.members.iter().find_map(|member| member.list) {
            Some(list) if !(bounds.hold(all.len()) || all.is_empty() && self.slot.optional) => {
                let (name, owner) = (self.slot.name, schema::name(self.slot.owner));
                let has = if all.is_empty() {
                    "is empty".to_owned()
                } else {
                    format!("gives {}", counted(all.len(), "member"))
                };
                let message =
                    format!("`{list}` {has}, but `{name}` of {owner} needs {}", bounds.describe());
                Err(Finding::error(Code::Bounds, message).on_attribute(list))
            }
            _ => Ok(()),
        }
    }
}

//! Which arguments tell one record of a template from another.

use crate::schema::{self, Sort, id};
use crate::template::pattern::{Call, NodeId, Pattern, Term};
use crate::template::{ParameterId, ParameterSet};

#[derive(Clone, Default)]
pub(crate) struct Identity {
    /// Two records that agree in one of these are one record: the keys of the template's constraints, or
    /// else its identifier with the owner and the classes of that. Empty if it has none.
    pub keys: Vec<ParameterSet>,
    /// Two records that agree in one of these are probably one, if no third does.
    pub hints: Vec<ParameterSet>,
    /// The node that its identifier is on.
    pub identified: Option<NodeId>,
    /// Whether it must be given an instance, and has no constraint.
    pub is_about_another: bool,
}

impl Identity {
    pub fn new(pattern: &Pattern) -> Self {
        let template = pattern.template;
        let those = |test: fn(&crate::template::Parameter) -> bool| {
            ParameterSet::matching(template.parameters(), test)
        };
        // A template that takes an instance says something of it, and its classes tell what.
        let about = those(|it| it.is_mandatory() && schema::sort(it.ty) == Sort::Instance);
        let said = match about.is_empty() {
            true => about,
            false => about | those(|it| it.ty == id::CLASS_NAME || it.ty == id::URN),
        };
        let first = identifiers(pattern).min_by_key(|&(at, ..)| at);
        let mut keys: Vec<ParameterSet> =
            template.keys().iter().map(|constraint| constraint.owners().collect()).collect();
        if let Some((_, group, _)) = first.filter(|_| keys.is_empty()) {
            keys.push(template.owners(group) | said);
        }
        // What is assigned to another's instance is known by that, and not by its identifier.
        let own = first.filter(|&(.., identified)| identified.is_some());
        let hints = own.map(|(at, ..)| ParameterSet::of(at)).into_iter().chain([said]);
        Self {
            keys,
            hints: hints.filter(|hint| !hint.is_empty()).collect(),
            is_about_another: !about.is_empty() && template.keys().is_empty(),
            identified: first.and_then(|(.., identified)| identified),
        }
    }

    /// Whether what hangs on a node tells records with equal arguments apart.
    ///
    /// It does not for an identified instance. But a dock's identifier says nothing of a stay there, so
    /// two assignments of it with different dates are two records.
    pub fn tells_apart(&self, node: NodeId) -> bool {
        self.keys.is_empty() || self.is_about_another && self.identified != Some(node)
    }
}

/// Each mandatory parameter that identifies an instance that is not shared, with the parameters that go with it, and the node.
fn identifiers(
    pattern: &Pattern,
) -> impl Iterator<Item = (ParameterId, ParameterSet, Option<NodeId>)> {
    NodeId::each(&pattern.nodes).filter(|(_, node)| !node.is_shared()).filter_map(|(at, node)| {
        let is_assigned = schema::lineage(node.entity).contains(&id::IDENTIFICATION_ASSIGNMENT);
        let parameter = node.term(if is_assigned { "identifier" } else { "id" })?.parameter()?;
        let declared = pattern.template.parameters().get(parameter.index())?;
        if declared.optional || declared.list || node.guard.is_none() {
            return None;
        } else if !is_assigned {
            return Some((parameter, ParameterSet::of(parameter), Some(at)));
        }
        let item = if let Some(Term::Node(item)) = node.term("items") { Some(item) } else { None };
        // The call that makes the assignment and not its item has the owner and the classes.
        let is_its = |call: &&Call| {
            call.nodes.contains(&at.index())
                && item.is_none_or(|item| !call.nodes.contains(&item.index()))
        };
        let given = pattern.calls.iter().find(is_its).into_iter().flat_map(|call| &call.arguments);
        let group: ParameterSet = given.filter_map(|term| (*term)?.parameter()).collect();
        Some((parameter, group.with(parameter), item))
    })
}

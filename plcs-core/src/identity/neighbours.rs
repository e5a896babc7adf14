//! Reads what is around an instance: its identifiers, their owners, and the instances near it.

use super::identifiers::{OWN, product_of, telling};
use crate::graph::Graph;
use crate::schema::{TypeId, id};
use crate::store::{InstanceId, Users};

/// How many references away a label looks for something to tell an instance by.
const REACH: usize = 3;
/// An instance with more users than this says nothing of any one of them.
const CROWD: usize = 12;

/// The instances that `users` indexes, with what is assigned to them.
#[derive(Clone, Copy)]
pub(crate) struct Neighbours<'g> {
    pub graph: &'g Graph,
    pub users: &'g Users,
}

impl<'g> Neighbours<'g> {
    /// The best identifier that is assigned to an instance, with its assignment. A serial number is best, and a name worst.
    pub fn assigned(self, instance: InstanceId) -> Option<(&'g str, InstanceId)> {
        let graph = self.graph;
        let ranked = |assignment| {
            let text = graph.attribute(assignment, id::IDENTIFICATION_ASSIGNMENT, "identifier")?;
            let text = telling(graph, text)?;
            let classes = self.through(assignment, id::CLASSIFICATION_ASSIGNMENT, "assigned_class");
            let ranks =
                classes.filter_map(|class| self.own(class, "name")).map(|name| match name {
                    _ if name.starts_with("Serial") => 0,
                    _ if name.ends_with("name") || name.ends_with("Name") => 2,
                    _ => 1,
                });
            Some((ranks.min().unwrap_or(1), text.len(), text, assignment))
        };
        let best =
            self.assignments(instance, id::IDENTIFICATION_ASSIGNMENT).filter_map(ranked).min();
        best.map(|(.., text, assignment)| (text, assignment))
    }

    /// The first of an instance's classes.
    pub(super) fn class(self, instance: InstanceId) -> Option<&'g str> {
        let classes = self.through(instance, id::CLASSIFICATION_ASSIGNMENT, "assigned_class");
        classes.filter_map(|class| self.own(class, "name")).min()
    }

    /// The identifier of the organization that an assignment is assigned to.
    pub fn owner(self, assignment: InstanceId) -> Option<&'g str> {
        let link = id::ORGANIZATION_OR_PERSON_IN_ORGANIZATION_ASSIGNMENT;
        self.through(assignment, link, "assigned_entity").filter_map(|owner| self.best(owner)).min()
    }

    pub fn own(self, instance: InstanceId, attribute: &str) -> Option<&'g str> {
        let slot = self.graph.shape(instance).slot(attribute)?;
        telling(self.graph, self.graph.store.row(instance)[slot])
    }

    /// What a person would call an instance: its best identifier, or else that of something it refers to.
    pub fn words(self, instance: InstanceId) -> String {
        self.words_within(instance, REACH).unwrap_or_default()
    }

    fn words_within(self, instance: InstanceId, reach: usize) -> Option<String> {
        let product = product_of(self.graph, instance).and_then(|product| self.best(product));
        match (product, self.best(instance)) {
            (Some(product), Some(own)) => return Some(format!("{product} {own}")),
            (Some(one), None) | (None, Some(one)) => return Some(one.to_owned()),
            (None, None) => {}
        }
        // An assignment is called after its item, which comes last.
        let (store, reach) = (&self.graph.store, reach.checked_sub(1)?);
        store.row(instance).iter().rev().find_map(|&cell| {
            let only = match *store.members(cell) {
                [only] => only,
                _ => cell,
            };
            let target = only.as_instance()?;
            let is_context = self.graph.shape(target).is(id::VIEW_DEFINITION_CONTEXT);
            (!is_context).then(|| self.words_within(target, reach))?
        })
    }

    pub(super) fn best(self, instance: InstanceId) -> Option<&'g str> {
        let assigned = self.assigned(instance).map(|(text, _)| text);
        assigned.or_else(|| OWN.iter().find_map(|attribute| self.own(instance, attribute)))
    }

    /// The assignments of an entity that have the instance among their items.
    fn assignments(self, item: InstanceId, entity: TypeId) -> impl Iterator<Item = InstanceId> {
        // The uses are sorted by kind, so the many of an organization are passed over in a few steps.
        let mut uses = self.users.of(item);
        let runs = std::iter::from_fn(move || {
            let kind = uses.first()?.kind();
            let run = uses.split_off(..uses.partition_point(|other| other.kind() == kind))?;
            Some((&self.graph.shapes[kind], run))
        });
        runs.filter(move |(shape, _)| shape.is(entity)).flat_map(move |(shape, run)| {
            let slot = shape.slot_of(entity, "items");
            let items = &run[run.partition_point(|other| Some(other.slot()) < slot)..];
            items.iter().take_while(move |it| Some(it.slot()) == slot).map(|it| it.user())
        })
    }

    /// What those assignments assign.
    fn through(
        self,
        item: InstanceId,
        entity: TypeId,
        attribute: &'static str,
    ) -> impl Iterator<Item = InstanceId> {
        self.assignments(item, entity)
            .filter_map(move |link| self.graph.attribute(link, entity, attribute)?.as_instance())
    }

    /// The instances one reference further away than `ring`, in either direction, and not by way of a crowd.
    fn beyond(self, ring: &[InstanceId]) -> Vec<InstanceId> {
        let (store, mut next) = (&self.graph.store, Vec::new());
        for &instance in ring {
            for &cell in
                store.row(instance).iter().filter(|&&cell| store.members(cell).len() <= CROWD)
            {
                store.each_reference(cell, &mut |target| next.push(target));
            }
            let uses = Some(self.users.of(instance)).filter(|uses| uses.len() <= CROWD);
            next.extend(uses.into_iter().flatten().map(|it| it.user()));
        }
        next.sort_unstable();
        next.dedup();
        next
    }

    /// The rings around an instance, the nearest first. They do not go on through classes, which all share.
    pub(super) fn rings(self, instance: InstanceId) -> impl Iterator<Item = Vec<InstanceId>> {
        let next = move |ring: &Vec<InstanceId>| {
            let is_own = |&other: &InstanceId| !self.graph.shape(other).is(id::EXTERNAL_CLASS);
            Some(self.beyond(&ring.iter().copied().filter(is_own).collect::<Vec<_>>()))
        };
        std::iter::successors(Some(vec![instance]), next).take(REACH + 1)
    }
}

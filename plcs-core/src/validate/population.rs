//! The instances of a data set, as the schema's rules ask about them.

use crate::graph::Graph;
use crate::schema::{TypeId, id};
use crate::store::{Cell, InstanceId, Users, View};
use hashbrown::{HashMap, HashSet};
use plcs_base::rules::{self, Handle, LOOKED_BACK_THROUGH, Operand};
use std::cell::OnceCell;

pub(super) struct Population<'a> {
    pub graph: &'a Graph,
    users: OnceCell<Users>,
    view_links: OnceCell<HashMap<(Handle, Handle), usize>>,
    obscured: OnceCell<HashSet<InstanceId>>,
}

impl<'a> Population<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self {
            graph,
            users: OnceCell::new(),
            view_links: OnceCell::new(),
            obscured: OnceCell::new(),
        }
    }

    pub fn instance(&'a self, index: InstanceId) -> Operand<'a> {
        Operand { population: self, value: handle(Cell::instance(index)) }
    }

    /// Whether an instance that cannot be understood refers to this one, so that its users are not known.
    pub fn is_obscured(&self, index: InstanceId) -> bool {
        let (graph, store) = (self.graph, &self.graph.store);
        let obscured = self.obscured.get_or_init(|| {
            let mut obscured = HashSet::new();
            for user in store.instances() {
                let (shape, row) = (graph.shape(user), store.row(user));
                if !shape.lines_up(row.len()) && shape.user_defined().is_none() {
                    for &cell in row {
                        store.each_reference(cell, &mut |target| obscured.extend([target]));
                    }
                }
            }
            obscured
        });
        obscured.contains(&index)
    }

    fn users(&self) -> &Users {
        self.users.get_or_init(|| {
            let wanted =
                |shape: &crate::schema::Shape| LOOKED_BACK_THROUGH.iter().any(|&id| shape.is(id));
            let wanted: Vec<bool> = self.graph.shapes.iter().map(wanted).collect();
            Users::of_some(&self.graph.store, self.graph.store.len(), |kind| wanted[kind])
        })
    }
}

impl rules::Population for Population<'_> {
    fn unset(&self) -> Handle {
        handle(Cell::UNSET)
    }

    fn get(&self, value: Handle, of: TypeId, attribute: &str) -> Handle {
        let found =
            cell(value).as_instance().and_then(|index| self.graph.attribute(index, of, attribute));
        handle(found.unwrap_or(Cell::UNSET))
    }

    fn exists(&self, value: Handle) -> bool {
        cell(value).is_set()
    }

    fn is(&self, value: Handle, ty: TypeId) -> Option<bool> {
        let shape = self.graph.shape(cell(value).as_instance()?);
        (!shape.entities.is_empty()).then(|| shape.is(ty))
    }

    fn same(&self, value: Handle, other: Handle) -> Option<bool> {
        Some(cell(value).as_instance()? == cell(other).as_instance()?)
    }

    fn text(&self, value: Handle) -> Option<&str> {
        self.graph.store.as_text(cell(value))
    }

    fn number(&self, value: Handle) -> Option<f64> {
        self.graph.store.as_number(cell(value))
    }

    fn enumeration(&self, value: Handle) -> Option<&str> {
        if let View::Enumeration(name) = self.graph.store.view(cell(value)) {
            Some(name)
        } else {
            None
        }
    }

    fn members(&self, value: Handle) -> Option<Vec<Handle>> {
        let View::List(members) = self.graph.store.view(cell(value)) else { return None };
        Some(members.iter().copied().map(handle).collect())
    }

    fn used_in(&self, value: Handle, entity: TypeId, attribute: &str) -> Vec<Handle> {
        let uses = cell(value).as_instance().map_or(&[][..], |index| self.users().of(index));
        let users = uses.chunk_by(|a, b| a == b).filter_map(|repeats| {
            let (shape, found) = (&self.graph.shapes[repeats[0].kind()], repeats[0]);
            let through =
                shape.is(entity) && shape.slots.get(found.slot().index())?.name == attribute;
            through.then(|| handle(Cell::instance(found.user())))
        });
        users.collect()
    }

    fn links(&self, relating: Handle, related: Handle) -> usize {
        let links = self.view_links.get_or_init(|| {
            let mut links = HashMap::new();
            for index in self.graph.store.instances() {
                let end =
                    |name| self.instance(index).get(id::VIEW_DEFINITION_RELATIONSHIP, name).value;
                *links.entry((end("relating_view"), end("related_view"))).or_default() += 1;
            }
            links
        });
        links.get(&(relating, related)).copied().unwrap_or(0)
    }
}

fn handle(cell: Cell) -> Handle {
    Handle(cell.bits())
}

fn cell(Handle(bits): Handle) -> Cell {
    Cell::from_bits(bits)
}

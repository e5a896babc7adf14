//! The little of EXPRESS's expressions that the schema's rules need.
//!
//! A value that is unset, or that a faulty file has made meaningless, is indeterminate, and so
//! is what is computed from it. A rule is broken only when it comes out `Some(false)`.

use crate::graph::Graph;
use crate::schema::{TypeId, id};
use crate::store::{Cell, InstanceId, Tag, Users, View};
use hashbrown::{HashMap, HashSet};
use std::cell::OnceCell;

/// EXPRESS's LOGICAL. `None` is UNKNOWN.
pub(super) type Logical = Option<bool>;

/// The entities through which rules and INVERSE attributes look backwards.
pub(super) const LOOKED_BACK_THROUGH: [TypeId; 6] = [
    id::BREAKDOWN_OF,
    id::ITEM_DESIGN_ASSOCIATION,
    id::PRODUCT_CATEGORY_ASSIGNMENT,
    id::PROPERTY_REPRESENTATION,
    id::REPRESENTATION,
    id::VIEW_DEFINITION_RELATIONSHIP,
];

pub(super) struct Population<'a> {
    pub graph: &'a Graph,
    users: OnceCell<Users>,
    view_links: OnceCell<HashMap<(Cell, Cell), usize>>,
    obscured: OnceCell<HashSet<InstanceId>>,
}

#[derive(Clone, Copy)]
pub(super) struct Operand<'a> {
    population: &'a Population<'a>,
    pub cell: Cell,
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
        Operand { population: self, cell: Cell::instance(index) }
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

impl<'a> Operand<'a> {
    /// `self\of.attribute`
    pub fn get(self, of: TypeId, attribute: &str) -> Self {
        let graph = self.population.graph;
        let cell = self.cell.as_instance().and_then(|index| graph.attribute(index, of, attribute));
        self.with(cell.unwrap_or(Cell::UNSET))
    }

    pub fn exists(self) -> bool {
        self.cell.is_set()
    }

    /// `ty IN TYPEOF(self)`
    pub fn is(self, ty: TypeId) -> Logical {
        let shape = self.population.graph.shape(self.cell.as_instance()?);
        (!shape.entities.is_empty()).then(|| shape.is(ty))
    }

    /// `self :=: other`
    pub fn same(self, other: Self) -> Logical {
        Some(self.cell.as_instance()? == other.cell.as_instance()?)
    }

    /// `self :<>: other`
    pub fn differs(self, other: Self) -> Logical {
        self.same(other).map(|same| !same)
    }

    pub fn text(self) -> Option<&'a str> {
        self.population.graph.store.as_text(self.cell)
    }

    pub fn number(self) -> Option<f64> {
        self.population.graph.store.as_number(self.cell)
    }

    pub fn enumeration(self) -> Option<&'a str> {
        match self.population.graph.store.view(self.cell) {
            View::Enumeration(name) => Some(name),
            _ => None,
        }
    }

    /// `SIZEOF(self)`
    pub fn size(self) -> Option<usize> {
        matches!(self.cell.tag(), Tag::EmptyList | Tag::List | Tag::OneInstance)
            .then(|| self.members().len())
    }

    pub fn members(self) -> impl ExactSizeIterator<Item = Self> {
        let members = self.population.graph.store.members(self.cell);
        (0..members.len()).map(move |at| self.with(members[at]))
    }

    /// `self[position]`, counted from 1.
    pub fn member(self, position: usize) -> Self {
        self.members().nth(position - 1).unwrap_or(self.with(Cell::UNSET))
    }

    /// `USEDIN(self, 'entity.attribute')`, with each user once.
    pub fn used_in(self, entity: TypeId, attribute: &'a str) -> impl Iterator<Item = Self> {
        debug_assert!(
            crate::schema::lineage(entity).iter().any(|id| LOOKED_BACK_THROUGH.contains(id))
        );
        let graph = self.population.graph;
        let uses =
            self.cell.as_instance().map_or(&[][..], |index| self.population.users().of(index));
        uses.chunk_by(|a, b| a == b).filter_map(move |repeats| {
            let (shape, found) = (&graph.shapes[repeats[0].kind()], repeats[0]);
            let through =
                shape.is(entity) && shape.slots.get(found.slot().index())?.name == attribute;
            through.then(|| self.with(Cell::instance(found.user())))
        })
    }

    /// How many `View_definition_relationship`s lead from the view `self` to `related`.
    pub fn links_to(self, related: Self) -> usize {
        let population = self.population;
        let links = population.view_links.get_or_init(|| {
            let mut links = HashMap::new();
            for index in population.graph.store.instances() {
                let end = |name| {
                    population.instance(index).get(id::VIEW_DEFINITION_RELATIONSHIP, name).cell
                };
                *links.entry((end("relating_view"), end("related_view"))).or_default() += 1;
            }
            links
        });
        links.get(&(self.cell, related.cell)).copied().unwrap_or(0)
    }

    fn with(self, cell: Cell) -> Self {
        Self { cell, ..self }
    }
}

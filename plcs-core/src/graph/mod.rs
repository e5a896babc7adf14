//! A store seen through the AP239 schema: what each instance is, references to it and read access.

mod blank;
mod instance;
mod reference;

pub(crate) use blank::{blank, explain};
pub use instance::{Instance, List, TypedValue, Value};
pub(crate) use reference::sealed;
pub use reference::{AdmittedBy, Id, InstanceType, Marker, RawRef, Ref};

use crate::part21::{Header, Positions};
use crate::report::Finding;
use crate::schema::{self, Shape, TypeId};
use crate::store::{BROKEN, Cell, InstanceId, Kind, KindName, Store, Users};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

/// The instances of a data set, with what the schema says of each kind.
pub(crate) struct Graph {
    /// Tells this data set's references from another's. Never 0.
    pub id: u64,
    pub store: Store,
    /// One for each kind of the store.
    pub shapes: Vec<Shape>,
    /// How many instances were read from a file. They come first.
    pub base: usize,
    pub positions: Positions,
    /// For each entity, its kind, or `BROKEN` while there is none.
    entity_kinds: Vec<Kind>,
    users: OnceLock<Users>,
}

/// As much of a file of either format as could be read, and what is wrong with it.
pub(crate) struct Loaded {
    pub graph: Graph,
    pub header: Header,
    pub findings: Vec<Finding>,
    /// Whether the reader got to the end, so that an instance that it has not seen is not there.
    pub whole: bool,
}

impl Graph {
    pub fn new(store: Store, positions: Positions) -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(1);
        let mut graph = Self {
            id: NEXT_ID.fetch_add(1, Ordering::Relaxed),
            base: store.len(),
            store,
            shapes: Vec::new(),
            positions,
            entity_kinds: vec![BROKEN; schema::COUNT],
            users: OnceLock::new(),
        };
        graph.shape_new_kinds();
        graph
    }

    #[inline]
    pub fn shape(&self, index: InstanceId) -> &Shape {
        &self.shapes[self.store.kind(index)]
    }

    /// The kind of the instances of exactly this entity, if there have been any.
    pub fn find_kind(&self, entity: TypeId) -> Option<Kind> {
        self.entity_kinds.get(entity.index()).copied().filter(|&kind| kind != BROKEN)
    }

    pub fn add_kind(&mut self, entity: TypeId) -> Kind {
        self.find_kind(entity).unwrap_or_else(|| {
            let name = schema::name(entity).to_ascii_uppercase();
            let kind = self.store.add_kind(KindName::Simple(name.into()));
            self.shape_new_kinds();
            kind
        })
    }

    /// The kind of the instances that are of all of `entities`.
    pub fn add_combination(&mut self, entities: &[TypeId]) -> Kind {
        let mut parts: Vec<TypeId> =
            entities.iter().flat_map(|&id| schema::lineage(id)).copied().collect();
        parts.sort_unstable();
        parts.dedup();
        if let Some(&whole) = entities.iter().find(|&&id| schema::lineage(id).len() == parts.len())
        {
            return self.add_kind(whole);
        }
        let mut parts: Vec<_> = parts.into_iter().map(schema::partial_record).collect();
        parts.sort();
        let kind = self.store.add_kind(KindName::Complex(parts.into()));
        self.shape_new_kinds();
        kind
    }

    /// The kind here that has the name of one in another store.
    pub fn adopt_kind(&mut self, name: &KindName) -> Kind {
        let kind = self.store.add_kind(name.clone());
        self.shape_new_kinds();
        kind
    }

    pub fn users(&self) -> &Users {
        self.users.get_or_init(|| Users::new(&self.store, self.store.len()))
    }

    /// Whether there has been an instance of the entity, or of a subtype.
    pub fn has(&self, entity: TypeId) -> bool {
        self.shapes.iter().any(|shape| shape.is(entity))
    }

    /// An attribute of `entity`, if the instance is of that and its values line up.
    pub fn attribute(&self, index: InstanceId, entity: TypeId, name: &str) -> Option<Cell> {
        let (shape, row) = (self.shape(index), self.store.row(index));
        let is_sound = shape.is(entity) && shape.lines_up(row.len());
        Some(row[shape.slot_of(entity, name).filter(|_| is_sound)?])
    }

    /// Whether the instance was read from a file.
    pub fn is_of_base(&self, index: InstanceId) -> bool {
        index.index() < self.base
    }

    /// To be called when instances have been added or changed.
    #[inline]
    pub fn touch(&mut self) {
        self.users.take();
    }

    /// "Organization", or "Length_unit+Conversion_based_unit".
    pub fn entity_name(&self, index: InstanceId) -> String {
        Instance::new(self, index).entities().join("+")
    }

    /// "#12 (Organization)".
    pub fn describe(&self, index: InstanceId) -> String {
        format!("#{} ({})", self.store.number(index), self.entity_name(index))
    }

    /// Ties a finding to an instance, and to its place in the file if it has one.
    pub fn locate(&self, index: InstanceId, finding: Finding) -> Finding {
        self.positions.locate(index, finding.on_instance(self.store.number(index)))
    }

    fn shape_new_kinds(&mut self) {
        for (kind, name) in self.store.kind_names().iter().enumerate().skip(self.shapes.len()) {
            let shape = match name {
                KindName::Simple(name) => Shape::simple(name),
                KindName::Complex(parts) => Shape::complex(parts),
            };
            if let Some(entity) = shape.entity {
                self.entity_kinds[entity.index()] = Kind::new(kind);
            }
            self.shapes.push(shape);
        }
    }
}

//! The data set: a store of instances, seen through the AP239 schema.

mod insert;
mod instance;
mod reference;

pub use insert::Insert;
pub(crate) use insert::blank;
pub use instance::{Instance, List, TypedValue, Value};
pub(crate) use reference::sealed;
pub use reference::{AdmittedBy, InstanceType, RawRef, Ref};

use crate::instantiate::Instantiation;
use crate::part21::{self, Header, Positions};
use crate::schema::{self, Shape, TypeId};
use crate::store::{BROKEN, Kind, KindName, Store, Users};
use crate::validate;
use crate::{Error, Finding, ReferenceData, Report, Schema};
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};
use std::{fmt, io};

/// A set of AP239 instances: the contents of one exchange file.
///
/// Templates add instances, [`save`](Self::save) writes them and [`open`](Self::open) reads them.
/// A data set that was read keeps its instance numbers, and templates reuse what it holds.
///
/// ```
/// use plcs_core::{DataSet, ap239::Location};
///
/// let mut data = DataSet::new();
/// let dock = data.insert::<Location>().set("name", "Dock").finish()?;
///
/// let mut file = Vec::new();
/// data.write(&mut file)?;
/// let read = DataSet::from_bytes(&file)?;
/// let name = read.instance(dock.number()).and_then(|dock| dock.get("name")?.as_text());
/// assert_eq!(name, Some("Dock"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct DataSet {
    pub(crate) graph: Graph,
    pub(crate) instantiation: Instantiation,
    pub(crate) reference_data: ReferenceData,
    pub(crate) warnings: Vec<Finding>,
    header: Header,
}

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

impl DataSet {
    /// An empty data set.
    pub fn new() -> Self {
        let mut header = Header::default();
        header.preprocessor_version = "plcs".to_owned();
        Self::holding(Graph::new(Store::new(), Positions::default()), header)
    }

    /// Reads a Part 21 file.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or for the reasons of [`from_bytes`](Self::from_bytes).
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let bytes = std::fs::read(path).map_err(|source| Error::reading(path, source))?;
        let (data, findings, _) = Self::parse(&bytes);
        drop(bytes);
        let name: Arc<str> = path.display().to_string().into();
        data.accept(findings.into_iter().map(|finding| finding.in_file(name.clone())).collect())
    }

    /// Reads the contents of a Part 21 file.
    ///
    /// What exporters get slightly wrong is read, and listed by [`warnings`](Self::warnings).
    /// The schema's rules are left to [`validate`](Self::validate).
    ///
    /// # Errors
    ///
    /// With every fault of syntax, every dangling reference and every value of the wrong type.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let (data, findings, _) = Self::parse(bytes);
        data.accept(findings)
    }

    /// Writes a Part 21 file. An existing file is replaced in one rename, or not at all.
    ///
    /// # Errors
    ///
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        crate::replace::replace_file(path.as_ref(), |file| self.write(file))
    }

    /// Writes Part 21 to `writer`, which needs no buffer of its own.
    ///
    /// # Errors
    ///
    /// Those of `writer`, and if `SOURCE_DATE_EPOCH` is needed and is not a number.
    pub fn write(&self, mut writer: impl io::Write) -> io::Result<()> {
        part21::write(&self.graph.store, &self.header, schema::NAME, &mut writer)
    }

    /// Holds every instance against the `dexlib` schema and all its rules.
    pub fn validate(&self) -> Report {
        self.validate_against(Schema::Dexlib)
    }

    /// Holds every instance against `schema` and all its rules.
    pub fn validate_against(&self, schema: Schema) -> Report {
        Report::sorted(validate::everything(&self.graph, schema))
    }

    /// The number of instances.
    pub fn len(&self) -> usize {
        self.graph.store.len()
    }

    /// Whether there are no instances.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The instance behind a reference, unless that belongs to another data set.
    pub fn get<T: InstanceType>(&self, reference: Ref<T>) -> Option<Instance<'_>> {
        let index = self.graph.resolve(reference.raw()).ok()?;
        self.graph.shape(index).is(T::ID).then(|| Instance::new(&self.graph, index))
    }

    /// The instance `#number`.
    pub fn instance(&self, number: u64) -> Option<Instance<'_>> {
        Some(Instance::new(&self.graph, self.graph.store.index(number)?))
    }

    /// All instances, in the order in which they were read or made.
    pub fn instances(&self) -> impl Iterator<Item = Instance<'_>> {
        (0..self.len() as u32).map(|index| Instance::new(&self.graph, index))
    }

    /// The instances of the entity `T` and its subtypes, or those that the select `T` admits.
    pub fn instances_of<T: InstanceType>(&self) -> impl Iterator<Item = Instance<'_>> {
        self.instances().filter(Instance::is::<T>)
    }

    /// Starts an instance of the entity `T`, for what no template makes.
    pub fn insert<T: InstanceType>(&mut self) -> Insert<'_, T> {
        Insert::new(self)
    }

    /// What was doubtful in the file that was read, and in the calls since.
    pub fn warnings(&self) -> &[Finding] {
        &self.warnings
    }

    /// The header that is written.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// The header, to fill in.
    pub fn header_mut(&mut self) -> &mut Header {
        &mut self.header
    }

    /// Sets the class libraries against which classes are looked up from now on.
    pub fn set_reference_data(&mut self, reference_data: ReferenceData) {
        self.reference_data = reference_data;
        self.instantiation.forget_classes();
    }

    /// As much as can be read, what is wrong with its syntax and types, and whether it is all there.
    pub(crate) fn parse(bytes: &[u8]) -> (Self, Vec<Finding>, bool) {
        let file = part21::read(bytes, Some(schema::NAME));
        let mut graph = Graph::new(file.store, file.positions);
        let mut findings = file.findings;
        findings.extend(validate::types_of_file(&mut graph, file.whole));
        (Self::holding(graph, file.header), findings, file.whole)
    }

    fn accept(mut self, findings: Vec<Finding>) -> Result<Self, Error> {
        let report = Report::sorted(findings);
        if !report.is_valid() {
            return Err(Error::invalid(report));
        }
        self.warnings = report.into_iter().collect();
        Ok(self)
    }

    fn holding(graph: Graph, header: Header) -> Self {
        Self {
            graph,
            instantiation: Instantiation::default(),
            reference_data: ReferenceData::new(),
            warnings: Vec::new(),
            header,
        }
    }
}

impl Default for DataSet {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for DataSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DataSet").field("len", &self.len()).finish_non_exhaustive()
    }
}

impl Graph {
    fn new(store: Store, positions: Positions) -> Self {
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
    pub fn shape(&self, index: u32) -> &Shape {
        &self.shapes[self.store.kind(index) as usize]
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
        let part = |id| {
            (
                schema::name(id).to_ascii_uppercase().into(),
                schema::entity(id).map_or(0, |e| e.attributes.len()),
            )
        };
        let mut parts: Vec<(Box<str>, usize)> = parts.into_iter().map(part).collect();
        parts.sort();
        let kind = self.store.add_kind(KindName::Complex(parts.into()));
        self.shape_new_kinds();
        kind
    }

    pub fn users(&self) -> &Users {
        self.users.get_or_init(|| Users::new(&self.store, self.store.len()))
    }

    /// To be called when instances have been added or changed.
    #[inline]
    pub fn touch(&mut self) {
        self.users.take();
    }

    /// "Organization", or "Length_unit+Conversion_based_unit".
    pub fn entity_name(&self, index: u32) -> String {
        Instance::new(self, index).entities().join("+")
    }

    /// "#12 (Organization)".
    pub fn describe(&self, index: u32) -> String {
        format!("#{} ({})", self.store.number(index), self.entity_name(index))
    }

    /// Ties a finding to an instance, and to its place in the file if it has one.
    pub fn locate(&self, index: u32, finding: Finding) -> Finding {
        self.positions.locate(index, finding.on_instance(self.store.number(index)))
    }

    fn shape_new_kinds(&mut self) {
        for (kind, name) in self.store.kind_names().iter().enumerate().skip(self.shapes.len()) {
            let shape = match name {
                KindName::Simple(name) => Shape::simple(name),
                KindName::Complex(parts) => Shape::complex(parts),
            };
            if let Some(entity) = shape.entity {
                self.entity_kinds[entity.index()] = kind as Kind;
            }
            self.shapes.push(shape);
        }
    }
}

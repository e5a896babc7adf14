//! The user's handle on a set of instances. It ties together the layers below.

mod insert;

pub use insert::Insert;

use crate::classes::ReferenceData;
use crate::graph::{Graph, Instance, InstanceType, Ref};
use crate::instantiate::{Arguments, Instantiation, Made};
use crate::part21::{self, Header, Positions};
use crate::recognise::{Population, Searches};
use crate::report::{Code, Error, Finding, Report, Severity};
use crate::schema::{self, Schema};
use crate::store::Store;
use crate::template::Template;
use crate::validate;
use crate::value::Entity;
use plcs_base::wording::counted;
use std::path::Path;
use std::sync::Arc;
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
    instantiation: Instantiation,
    pub(crate) reference_data: ReferenceData,
    pub(crate) warnings: Vec<Finding>,
    header: Header,
    pub(crate) searches: Searches,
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

    /// As [`from_bytes`](Self::from_bytes), but `$` in a mandatory `STRING` is only a warning. This is how `plcs extract` reads.
    ///
    /// Some systems write that where a template's path says `'/IGNORE'`. [`validate`](Self::validate) still calls it an error.
    ///
    /// # Errors
    ///
    /// With every other fault of syntax, reference or type.
    pub fn from_bytes_leniently(bytes: &[u8]) -> Result<Self, Error> {
        let (data, findings, _) = Self::parse(bytes);
        let (unset, mut findings): (Vec<_>, Vec<_>) =
            findings.into_iter().partition(|finding| data.is_unset_text(finding));
        let more = unset.len().saturating_sub(1);
        findings.extend(unset.into_iter().next().map(|first| {
            let others = if more == 0 {
                String::new()
            } else {
                format!("; the file has {} like it", counted(more, "other attribute"))
            };
            first.with_severity(Severity::Warning).reworded(|message| format!("{message}{others}"))
        }));
        data.accept(findings)
    }

    /// Writes a Part 21 file. An existing file is replaced in one rename, or not at all.
    ///
    /// # Errors
    ///
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        crate::system::replace::replace_file(path.as_ref(), |file| self.write(file))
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

    /// The instance behind a reference, with a method for each of its attributes.
    ///
    /// # Errors
    ///
    /// If the reference belongs to another data set; or was deserialized, and names no `T` in this one.
    pub fn entity<T: InstanceType>(&self, reference: Ref<T>) -> Result<Entity<'_, T>, Error> {
        let found = self.graph.resolve(reference.raw()).and_then(|index| {
            Entity::new(&self.graph, index)
                .ok_or_else(|| validate::not_admitted(&self.graph, index, T::ID))
        });
        found.map_err(|fault| Error::invalid([fault]))
    }

    /// As [`instances_of`](Self::instances_of), each with a method for each of its attributes.
    pub fn entities<T: InstanceType>(&self) -> impl Iterator<Item = Entity<'_, T>> {
        self.graph.store.instances().filter_map(|index| Entity::new(&self.graph, index))
    }

    /// The instance `#number`.
    pub fn instance(&self, number: u64) -> Option<Instance<'_>> {
        Some(Instance::new(&self.graph, self.graph.store.index(number)?))
    }

    /// All instances, in the order in which they were read or made.
    pub fn instances(&self) -> impl Iterator<Item = Instance<'_>> {
        self.graph.store.instances().map(|index| Instance::new(&self.graph, index))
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

    /// Calls a template. The warnings are left to the caller.
    pub(crate) fn call(
        &mut self,
        template: &'static Template,
        arguments: Arguments,
    ) -> Result<Made<'_>, Vec<Finding>> {
        self.instantiation.call(&mut self.graph, &self.reference_data, template, arguments)
    }

    pub(crate) fn unchecked_libraries(&self) -> Vec<String> {
        self.instantiation.unchecked_libraries(&self.graph, &self.reference_data)
    }

    /// What templates are looked for in.
    pub(crate) fn population(&self) -> Population<'_> {
        Population { graph: &self.graph, users: self.graph.users(), classes: &self.reference_data }
    }

    /// As much as can be read, what is wrong with its syntax and types, and whether it is all there.
    pub(crate) fn parse(bytes: &[u8]) -> (Self, Vec<Finding>, bool) {
        let file = part21::read(bytes, Some(schema::NAME));
        let mut graph = Graph::new(file.store, file.positions);
        let mut findings = file.findings;
        findings.extend(validate::types_of_file(&mut graph, file.whole));
        if findings.iter().any(|finding| finding.code() == Code::Arity) {
            findings.extend(validate::later_edition(&graph));
        }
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

    /// Whether a finding is about `$` for mandatory text. Other systems write that where ours says `'/IGNORE'`.
    fn is_unset_text(&self, finding: &Finding) -> bool {
        let shape = finding
            .instance()
            .and_then(|number| self.graph.store.index(number))
            .map(|index| self.graph.shape(index));
        let slot = shape
            .zip(finding.attribute())
            .and_then(|(shape, name)| Some(&shape.slots[shape.slot(name)?]));
        finding.code() == Code::MissingValue && slot.is_some_and(schema::Slot::takes_ignore)
    }

    fn holding(graph: Graph, header: Header) -> Self {
        Self {
            graph,
            instantiation: Instantiation::default(),
            reference_data: ReferenceData::new(),
            warnings: Vec::new(),
            header,
            searches: Searches::default(),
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

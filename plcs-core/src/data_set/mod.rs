//! The user's handle on a set of instances. It ties together the layers below.

mod files;
mod insert;

pub(crate) use files::load;
pub use insert::Insert;

use crate::classes::ReferenceData;
use crate::graph::{Graph, Instance, InstanceType, Ref};
use crate::instantiate::{Arguments, Instantiation, Made};
use crate::part21::{Header, Positions};
use crate::recognise::{Population, Searches};
use crate::report::{Error, Finding, Report};
use crate::schema::Schema;
use crate::store::Store;
use crate::template::Template;
use crate::validate;
use crate::value::Entity;
use std::fmt;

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

    /// From now on, calls reuse all that is here as they do what was read from a file.
    pub(crate) fn take_as_read(&mut self) {
        self.graph.base = self.len();
        self.graph.touch();
        (self.instantiation, self.searches) = Default::default();
    }

    pub(crate) fn unchecked_libraries(&self) -> Vec<String> {
        self.instantiation.unchecked_libraries(&self.graph, &self.reference_data)
    }

    /// What templates are looked for in.
    pub(crate) fn population(&self) -> Population<'_> {
        Population { graph: &self.graph, users: self.graph.users(), classes: &self.reference_data }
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

//! Finds everything that is wrong with a Part 21 file, in one run.

use crate::data::Graph;
use crate::recognise::validate_uniqueness;
use crate::schema::id;
use crate::{
    Catalogue, DataSet, Finding, ReferenceData, Report, Schema, classes, limits, part21, validate,
};

/// What `plcs check` does. Unlike [`DataSet::open`], it goes on to the rules after faults of syntax and type.
///
/// ```
/// use plcs_core::{Checker, Code};
///
/// let file = "ISO-10303-21; HEADER; ENDSEC; DATA; #1=PART('P',$,$); ENDSEC; END-ISO-10303-21;";
/// let checked = Checker::new().check(file);
/// assert_eq!(checked.instances(), 1);
/// assert!(checked.report().errors().all(|error| error.code() == Code::EntityRule));
/// assert!(!checked.report().is_valid());
/// ```
#[derive(Clone, Debug, Default)]
pub struct Checker {
    schema: Schema,
    syntax_only: bool,
    catalogue: Catalogue,
    reference_data: ReferenceData,
}

/// The outcome of [`Checker::check`].
#[derive(Clone, Debug)]
pub struct Checked {
    instances: usize,
    report: Report,
}

impl Checker {
    /// Checks against the `dexlib` schema, and no template's constraints.
    pub fn new() -> Self {
        Self::default()
    }

    /// The schema to hold files to.
    #[must_use]
    pub fn schema(self, schema: Schema) -> Self {
        Self { schema, ..self }
    }

    /// Whether to check only syntax, numbers and references, as can be done for a file of any schema.
    #[must_use]
    pub fn syntax_only(self, syntax_only: bool) -> Self {
        Self { syntax_only, ..self }
    }

    /// The templates whose uniqueness constraints are checked.
    #[must_use]
    pub fn catalogue(self, catalogue: Catalogue) -> Self {
        Self { catalogue, ..self }
    }

    /// Class libraries. A class that a file takes from one that was loaded, and that is not in it, gets a warning.
    #[must_use]
    pub fn reference_data(self, reference_data: ReferenceData) -> Self {
        Self { reference_data, ..self }
    }

    /// Checks a file's contents. Contents given by value are freed as soon as they are parsed.
    pub fn check(&self, contents: impl AsRef<[u8]>) -> Checked {
        if self.syntax_only {
            let part21::File { store, positions, mut findings, whole, .. } =
                part21::read(contents.as_ref(), None);
            for index in (0..store.len() as u32).filter(|_| whole) {
                findings.extend(
                    part21::dangling_references(&store, index)
                        .into_iter()
                        .map(|f| positions.locate(index, f)),
                );
            }
            return Checked { instances: store.len(), report: Report::sorted(findings) };
        }
        let (mut data, mut findings, whole) = DataSet::parse(contents.as_ref());
        drop(contents);
        data.set_reference_data(self.reference_data.clone());
        if self.schema == Schema::Iso {
            findings.extend(validate::amendments(&data.graph));
        }
        findings.extend(validate::all_rules(&data.graph, whole));
        findings.extend(self.unknown_classes(&data.graph));
        let duplicates = self
            .catalogue
            .iter()
            .filter(|_| !data.is_empty())
            .flat_map(|template| validate_uniqueness(template, &data));
        findings.extend(duplicates.map(|duplicate| duplicate.finding().clone()));
        Checked { instances: data.len(), report: Report::sorted(findings) }
    }

    fn unknown_classes(&self, graph: &Graph) -> Vec<Finding> {
        let Some(kind) = graph.find_kind(id::EXTERNAL_CLASS) else { return Vec::new() };
        let attribute =
            |index: u32, name| graph.store.row(index).get(graph.shape(index).slot(name)?).copied();
        let mut seen = hashbrown::HashSet::new();
        let unknown = |(index, _)| {
            let class = graph.store.as_text(attribute(index, "name")?)?;
            let library = graph
                .store
                .as_text(attribute(attribute(index, "external_source")?.as_instance()?, "id")?)?;
            let classes = &self.reference_data;
            let unknown = classes.was_loaded(library)
                && !plcs_base::notation::is_placeholder(class)
                && !classes.knows(library, class)
                && seen.insert((library, class));
            let finding = unknown.then(|| match seen.len() {
                ..=limits::SUGGESTIONS => classes.missing(library, class),
                _ => Some(classes::unknown(library, class)),
            });
            Some(graph.locate(index, finding??))
        };
        (0..)
            .zip(graph.store.kinds())
            .filter(|&(_, &other)| other == kind)
            .filter_map(unknown)
            .collect()
    }
}

impl Checked {
    /// How many instances the file has, broken ones included.
    pub fn instances(&self) -> usize {
        self.instances
    }

    /// The findings, in the order of the file.
    pub fn report(&self) -> &Report {
        &self.report
    }
}

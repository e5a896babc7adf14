//! Finds everything that is wrong with an exchange file, in one run.

use crate::classes::ReferenceData;
mod dex;

use crate::data_set::{self, DataSet};
use crate::part21;
use crate::recognise::uniqueness_findings;
use crate::report::{Finding, Report};
use crate::schema::Schema;
use crate::system::encoding::is_xml;
use crate::system::parallel;
use crate::template::{Catalogue, Template};
use crate::validate;
use std::borrow::Cow;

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
    dex: Option<Vec<&'static Template>>,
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

    /// The templates that the two parties have agreed on, as `plcs check --dex` takes them.
    ///
    /// Each record then gets its verdict. A deviation or an ambiguity is a warning. A near miss is an error,
    /// and so is each connected group of instances that neither these templates nor their characterizations explain. The catalogue serves
    /// to say what such a group is.
    #[must_use]
    pub fn dex(self, templates: impl IntoIterator<Item = &'static Template>) -> Self {
        Self { dex: Some(templates.into_iter().collect()), ..self }
    }

    /// Class libraries. A class that a file takes from one that was loaded, and that is not in it, gets a warning.
    #[must_use]
    pub fn reference_data(self, reference_data: ReferenceData) -> Self {
        Self { reference_data, ..self }
    }

    /// Checks a file's contents. Contents given by value are freed as soon as they are parsed.
    pub fn check(&self, contents: impl AsRef<[u8]>) -> Checked {
        if self.syntax_only {
            let bytes = contents.as_ref();
            // XML cannot be read without its schema.
            let (store, positions, mut findings, whole) = if is_xml(bytes) {
                let file = data_set::load(bytes);
                (file.graph.store, file.graph.positions, file.findings, file.whole)
            } else {
                let file = part21::read(bytes, None);
                (file.store, file.positions, file.findings, file.whole)
            };
            for index in store.instances().filter(|_| whole) {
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
        findings.extend(self.beyond_types(&data, whole));
        Checked { instances: data.len(), report: Report::sorted(findings) }
    }

    /// Checks a data set that is open, and so has no faults of syntax or type. Templates are looked for
    /// with its own reference data.
    pub fn check_data_set(&self, data: &DataSet) -> Report {
        Report::sorted(if self.syntax_only { Vec::new() } else { self.beyond_types(data, true) })
    }

    fn beyond_types(&self, data: &DataSet, whole: bool) -> Vec<Finding> {
        let mut findings = Vec::new();
        if self.schema == Schema::Iso {
            findings.extend(validate::amendments(&data.graph));
        }
        // The index of users is built while the rules are checked, which seldom need it.
        let (broken, _) = parallel::join(
            data.len(),
            || validate::all_rules(&data.graph, whole),
            || data.graph.users(),
        );
        findings.extend(broken);
        findings.extend(validate::long_strings(&data.graph));
        findings.extend(self.reference_data.unknown_in(&data.graph));
        if whole {
            findings.extend(self.reference_data.idle_in(&data.graph));
        }
        let with_agreed = |agreed: &Vec<_>| self.catalogue.clone().with(agreed.iter().copied());
        let catalogue = self
            .dex
            .as_ref()
            .map_or(Cow::Borrowed(&self.catalogue), |it| Cow::Owned(with_agreed(it)));
        let templates: Vec<&Template> = catalogue.iter().filter(|_| !data.is_empty()).collect();
        let duplicates =
            |at: usize| uniqueness_findings(templates[at], data.population(), &catalogue);
        findings
            .extend(parallel::map(data.len(), templates.len(), duplicates).into_iter().flatten());
        // In a file that is cut off, whatever is missing may be in the rest.
        if let Some(agreed) = self.dex.as_ref().filter(|_| whole) {
            findings.extend(dex::findings(data.population(), agreed, &catalogue));
        }
        findings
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

//! Explains a whole data set as calls and entity lines.

mod keys;
mod notation;
mod order;
mod readable;
mod record;
mod records;
mod residue;
mod warnings;

pub use record::{Field, Record, Subject};
pub(crate) use residue::Amendment;

use crate::data_set::DataSet;
use crate::graph::Graph;
use crate::identity::KnownLabels;
use crate::recognise::{
    Explanation, Found, NearMiss, Others, Question, Search, Spot, Standing, Values, Verdicts,
    defer_to_callers,
};
use crate::report::{Finding, Report};
use crate::store::InstanceId;
use crate::system::parallel;
use crate::template::pattern::Pattern;
use crate::template::{Catalogue, ParameterId, Template};
use crate::validate;
use crate::value::{Given, Label};
use keys::Keys;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::OnceLock;

plcs_base::index_type! {
    /// A position among the calls of an extraction.
    pub(crate) struct RecordId(u32);
}

plcs_base::index_type! {
    /// A position among the patterns of an extraction.
    struct PatternId(u32);
}

/// The calls that a data set stands for: what `plcs extract` writes.
///
/// ```
/// use plcs_core::{Catalogue, DataSet, Extraction, ap239::Location};
///
/// let mut data = DataSet::new();
/// data.insert::<Location>().set("name", "Dock").finish()?;
///
/// let mut calls = Vec::new();
/// Extraction::new(&data, &Catalogue::new()).write_calls(&mut calls)?;
/// assert_eq!(calls, b"Location\nLocation.name = 'Dock'\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Extraction<'a> {
    pub(crate) graph: &'a Graph,
    patterns: Vec<&'static Pattern>,
    /// The instances that no template explains.
    pub(crate) entities: Vec<InstanceId>,
    calls: Vec<Call>,
    /// How many of those are records. The rest are lifted out of them, to name a shared instance.
    recognised: usize,
    /// The calls that are written, in an order in which they can run.
    order: Vec<RecordId>,
    pub(crate) amendments: Vec<Amendment>,
    /// For each instance that repeats one with a key, that one.
    originals: hashbrown::HashMap<InstanceId, InstanceId>,
    labels: OnceLock<KnownLabels>,
    is_readable: bool,
    /// By number, the stem of the label of each instance that has one. Any other is named by its number.
    stems: hashbrown::HashMap<u64, String>,
    findings: Vec<Finding>,
    near_misses: Vec<NearMiss>,
}

struct Call {
    pattern: PatternId,
    found: Found,
    /// Arguments that are in no instance: literals of a caller's path, and stand-ins.
    fixed: Vec<(ParameterId, Given<'static>)>,
    /// The nodes that later statements name.
    binds: Vec<(Spot, Label)>,
}

impl<'a> Extraction<'a> {
    /// The outermost calls of `catalogue` that explain `data`, with entity lines for the rest.
    ///
    /// Expanding them gives the same instances. So a record with a [`Deviation`](crate::Deviation), which
    /// its call would not make again, is written as smaller calls and entity lines, with a warning.
    pub fn new(data: &'a DataSet, catalogue: &Catalogue) -> Self {
        let (graph, mut keys, mut conflicts) = (&data.graph, Keys::default(), BTreeMap::new());
        let mut accept = |pattern: &Pattern, found: &Found| {
            let entered = keys.enter(graph, pattern, found);
            entered
                .map_err(|conflict| _ = conflicts.entry(conflict.instance()).or_insert(conflict))
                .is_ok()
        };
        let question = Question { templates: catalogue.iter().collect(), ..Question::default() };
        let (broken, explanation) = parallel::join(
            data.len(),
            || validate::all_rules(graph, true),
            || Explanation::new(data.population(), &question, &mut accept),
        );
        let mut extraction = Self::empty(data);
        extraction.findings.extend(warnings::of_all(graph, &explanation));
        extraction.findings.extend(conflicts.into_values());
        extraction.near_misses =
            explanation.near_misses.into_iter().map(|near| near.near_miss).collect();
        extraction.patterns =
            explanation.searches.into_iter().map(|search| search.pattern).collect();
        let calls =
            explanation.records.into_iter().filter(|record| record.standing == Standing::Call);
        extraction.add(calls.map(|record| (PatternId(record.search.0), record.found)));
        extraction.arrange(&keys);
        extraction.findings.extend(warnings::repeats(graph, &keys));
        extraction.findings.extend(warnings::refusal(graph, broken, &extraction.entities));
        // The library of a class that is repeated may itself be a copy.
        let first = |&copy| {
            std::iter::successors(Some(copy), |it| keys.originals.get(it).copied()).take(8).last()
        };
        extraction.originals =
            keys.originals.keys().filter_map(|copy| Some((*copy, first(copy)?))).collect();
        extraction
    }

    /// Every occurrence of one template, nested ones too. Other instances are named by their numbers in `data`.
    ///
    /// It knows only that template and its callees. [`of_template_in`](Self::of_template_in) reads more surely.
    pub fn of_template(data: &'a DataSet, template: &'static Template) -> Self {
        Self::of_template_in(data, template, &Catalogue::new())
    }

    /// As [`of_template`](Self::of_template), in a data set that the templates of `catalogue` may have made too.
    ///
    /// An occurrence that is nested in one of theirs has the arguments that this gives it, and a sound
    /// use of one of them is no near miss.
    pub fn of_template_in(
        data: &'a DataSet,
        template: &'static Template,
        catalogue: &Catalogue,
    ) -> Self {
        let (graph, population) = (&data.graph, data.population());
        let search = Search::new(Pattern::of(template), graph);
        let templates = catalogue.clone().with([template]).iter().collect();
        let question = Question { templates, focus: Some(template), ..Question::default() };
        let ((mut outcome, mut broken), explanation) = parallel::join(
            data.len(),
            || (search.all(population, Others::Ties), validate::all_rules(graph, true)),
            || Explanation::new(population, &question, &mut |_, _| true),
        );
        defer_to_callers(&mut outcome.found, &search, &explanation, population);

        let mut extraction = Self::empty(data);
        let verdicts = Verdicts { graph, pattern: search.pattern };
        extraction.findings.extend(warnings::of_one(&verdicts, &outcome.found, &explanation));
        extraction.findings.extend(verdicts.gave_up(&outcome.gave_up));
        if !broken.is_empty() {
            let instances = outcome.found.iter().flat_map(Found::instances);
            let written: hashbrown::HashSet<u64> =
                instances.map(|(_, instance)| graph.store.number(instance)).collect();
            broken.retain(|finding| {
                finding.instance().is_some_and(|number| written.contains(&number))
            });
            extraction.findings.extend(warnings::refusal(graph, broken, &[]));
        }
        let near_misses = explanation.near_misses.into_iter().map(|near| near.near_miss);
        extraction.near_misses = near_misses.filter(|near| near.template().is(template)).collect();
        extraction.patterns = vec![search.pattern];
        extraction.add(outcome.found.into_iter().map(|found| (PatternId(0), found)));
        extraction.order = RecordId::below(extraction.calls.len()).collect();
        extraction
    }

    /// The places where much of a template is there, and the rest is missing or different. The report has them too.
    pub fn near_misses(&self) -> &[NearMiss] {
        &self.near_misses
    }

    /// The number of calls of each template, by name.
    pub fn counts(&self) -> Vec<(&'static Template, usize)> {
        let mut counts = BTreeMap::new();
        for &call in &self.order {
            let template = self.patterns[self.calls[call].pattern].template;
            counts.entry(template.name.to_lowercase()).or_insert((template, 0)).1 += 1;
        }
        counts.into_values().collect()
    }

    /// The number of instances that no template explains, and that are written as entity lines.
    pub fn unexplained(&self) -> usize {
        self.entities.len()
    }

    /// Warnings: deviations, where the order of the file decided, near misses, and what the calls do not hold.
    pub fn report(&self) -> Report {
        Report::sorted(
            self.findings
                .iter()
                .chain(self.near_misses.iter().map(NearMiss::finding))
                .cloned()
                .collect(),
        )
    }

    /// The calls, in an order in which they can run.
    pub(crate) fn record_ids(&self) -> impl Iterator<Item = RecordId> {
        self.order.iter().copied()
    }

    /// The calls that are in no other.
    pub(crate) fn outermost_ids(&self) -> impl Iterator<Item = RecordId> + use<> {
        RecordId::below(self.recognised)
    }

    pub(crate) fn call_of(&self, record: RecordId) -> (&'static Pattern, &Found) {
        (self.patterns[self.calls[record].pattern], &self.calls[record].found)
    }

    #[inline]
    pub(crate) fn original(&self, instance: InstanceId) -> InstanceId {
        if self.originals.is_empty() {
            instance
        } else {
            self.originals.get(&instance).copied().unwrap_or(instance)
        }
    }

    fn empty(data: &'a DataSet) -> Self {
        let (graph, findings) = (&data.graph, data.reference_data.idle_in(&data.graph));
        let (patterns, entities, calls, order, amendments, stems, near_misses) = Default::default();
        let (recognised, originals, labels, is_readable) = Default::default();
        Self {
            graph,
            patterns,
            entities,
            calls,
            recognised,
            order,
            amendments,
            originals,
            labels,
            is_readable,
            stems,
            findings,
            near_misses,
        }
    }

    fn add(&mut self, all: impl Iterator<Item = (PatternId, Found)>) {
        let mut values = Values::new(self.graph);
        for (id, found) in all {
            let pattern = self.patterns[id];
            let stand_in = |at: ParameterId| {
                (at, values.of(pattern, &found).swap_remove(at.index()).into_owned())
            };
            let fixed = found.undetermined(pattern).iter().map(stand_in).collect();
            self.calls.push(Call { pattern: id, found, fixed, binds: Vec::new() });
        }
    }

    /// Names what has to be named, and puts the calls in an order in which they can run.
    fn arrange(&mut self, keys: &Keys) {
        let graph = self.graph;
        self.calls.sort_by_key(|call| call.found.instance());
        loop {
            let recognised = self.calls.len();
            let mut makers = self.makers();
            self.entities =
                graph.store.instances().filter(|&index| makers.get(index).is_none()).collect();
            let warnings = self.find_residue(&mut makers, keys);
            let mut named: Vec<InstanceId> =
                self.calls.iter().flat_map(|call| call.needs(graph)).collect();
            let unexplained = self.entities.iter().flat_map(|&index| graph.store.row(index));
            for &cell in unexplained.chain(self.amendments.iter().map(|amendment| &amendment.value))
            {
                graph.store.each_reference(cell, &mut |target| named.push(target));
            }
            self.name_all(named, &mut makers);
            let circular = self.sort(&makers);
            if circular.is_empty() {
                self.findings.extend(warnings);
                self.recognised = recognised;
                return;
            }
            // Calls that need each other cannot run. One of each circle becomes entity lines.
            self.calls.truncate(recognised);
            let mut position = (0..).map(RecordId);
            self.calls
                .retain(|_| position.next().is_some_and(|at| circular.binary_search(&at).is_err()));
            self.calls.iter_mut().for_each(|call| call.binds.clear());
            self.stems.clear();
        }
    }
}

impl Call {
    /// The instances that it takes as arguments.
    fn needs(&self, graph: &Graph) -> Vec<InstanceId> {
        let stand_ins = self.fixed.iter().filter_map(|(_, given)| match given {
            Given::Instance(reference) => graph.resolve(*reference).ok(),
            _ => None,
        });
        self.found.instances_given().chain(stand_ins).collect()
    }
}

impl fmt::Debug for Extraction<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Extraction").field("counts", &self.counts()).finish_non_exhaustive()
    }
}

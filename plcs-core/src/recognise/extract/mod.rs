//! Explains a whole data set as calls and entity lines.

mod keys;
mod notation;
mod order;
mod record;
mod residue;
mod statements;

pub use record::{Field, Record, Subject};

use super::claims::Claims;
use super::matcher::{Found, Matcher};
use super::occurrence::Values;
use crate::argument::{Given, Label};
use crate::data::Graph;
use crate::template::pattern::{Pattern, bits};
use crate::{Catalogue, Code, DataSet, Finding, Report, Template};
use keys::Keys;
use plcs_base::wording::{counted, listed};
use residue::Amendment;
use std::collections::BTreeMap;
use std::fmt;

/// The warning of ambiguity names all the open parameters of this many occurrences of a template, and some of the rest.
const SAMPLED: usize = 200;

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
    graph: &'a Graph,
    patterns: Vec<Pattern>,
    /// The instances that no template explains.
    entities: Vec<u32>,
    calls: Vec<Call>,
    /// The calls that are written, in an order in which they can run.
    order: Vec<usize>,
    amendments: Vec<Amendment>,
    /// By number, the stem of the label of each instance that has one. Any other is named by its number.
    stems: hashbrown::HashMap<u64, String>,
    findings: Vec<Finding>,
}

struct Call {
    pattern: usize,
    found: Found,
    /// Arguments that are in no instance: literals of a caller's path, and stand-ins.
    fixed: Vec<(usize, Given<'static>)>,
    /// The nodes that later statements name.
    binds: Vec<(usize, Label)>,
}

impl<'a> Extraction<'a> {
    /// The outermost calls of `catalogue` that explain `data`, with entity lines for the rest.
    pub fn new(data: &'a DataSet, catalogue: &Catalogue) -> Self {
        let mut patterns: Vec<Pattern> = catalogue.iter().map(Pattern::new).collect();
        // A caller has no fewer nodes than its callee, and more calls.
        patterns.sort_by_key(|pattern| {
            std::cmp::Reverse((
                pattern.nodes.iter().filter(|n| n.guard.is_some()).count(),
                pattern.calls.len(),
            ))
        });
        let mut extraction = Self::empty(data, patterns);
        let (graph, mut claims, mut keys) =
            (extraction.graph, Claims::exclusive(), Keys::default());
        let mut refused = hashbrown::HashSet::new();
        for at in 0..extraction.patterns.len() {
            let (pattern, findings) = (&extraction.patterns[at], &mut extraction.findings);
            let mut keyed = Keys::keyed_calls(pattern);
            let mut accept = |found: &Found| {
                let entered = keys.enter(graph, pattern, &mut keyed, found);
                entered
                    .map_err(|conflict| {
                        findings.extend(refused.insert(conflict.instance()).then_some(conflict))
                    })
                    .is_ok()
            };
            let all = Matcher::new(pattern, graph, graph.users(), &data.reference_data)
                .doubting(SAMPLED)
                .explain(&mut claims, &mut accept);
            extraction.add(at, all);
        }
        extraction.arrange(&keys);
        if let Some(&first) = keys.originals.keys().min() {
            let message = format!(
                "{} and {} repeat a class, an organization or the like that the file has already; \
                 calls make each only once",
                graph.describe(first),
                counted(keys.originals.len() - 1, "other instance"),
            );
            extraction
                .findings
                .push(graph.locate(first, Finding::warning(Code::Uniqueness, message)));
        }
        extraction
    }

    /// Every occurrence of one template, nested ones too. Other instances are named by their numbers in `data`.
    pub fn of_template(data: &'a DataSet, template: &'static Template) -> Self {
        let mut extraction = Self::empty(data, vec![Pattern::new(template)]);
        let graph = extraction.graph;
        let all = Matcher::new(&extraction.patterns[0], graph, graph.users(), &data.reference_data)
            .doubting(SAMPLED)
            .all();
        extraction.add(0, all);
        extraction.order = (0..extraction.calls.len()).collect();
        extraction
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

    /// Warnings: where the order of the file decided, and what the calls do not hold.
    pub fn report(&self) -> Report {
        Report::sorted(self.findings.clone())
    }

    fn empty(data: &'a DataSet, patterns: Vec<Pattern>) -> Self {
        let (entities, calls, order, amendments, findings) = Default::default();
        Self {
            graph: &data.graph,
            patterns,
            entities,
            calls,
            order,
            amendments,
            stems: Default::default(),
            findings,
        }
    }

    fn add(&mut self, at: usize, all: Vec<Found>) {
        let (pattern, graph) = (&self.patterns[at], self.graph);
        let mut warn = |mask: &dyn Fn(&Found) -> u128, what: &str| {
            let mut affected = all.iter().filter(|found| mask(found) != 0);
            let Some(first) = affected.next() else { return };
            let (count, parameters) = affected
                .fold((1, mask(first)), |(count, all), found| (count + 1, all | mask(found)));
            let names = listed(
                bits(parameters).map(|at| format!("`{}`", pattern.template.parameters[at].name)),
                "and",
            );
            let root = first.nodes[first.root].payload();
            let message = format!(
                "in {} of {}, first at {}, {what} {names}",
                counted(count, "call"),
                pattern.template.name,
                graph.describe(root)
            );
            self.findings.push(graph.locate(root, Finding::warning(Code::Ambiguous, message)));
        };
        warn(
            &|found| found.ambiguous,
            "the file is ambiguous, so the order of its instances settled",
        );
        warn(
            &|found| found.undetermined(pattern),
            "no instance shows the value, so a stand-in is written for",
        );
        let mut values = Values::new(graph);
        for found in all {
            let stand_in = |at| (at, values.of(pattern, &found).swap_remove(at).into_owned());
            let fixed = bits(found.undetermined(pattern)).map(stand_in).collect();
            self.calls.push(Call { pattern: at, found, fixed, binds: Vec::new() });
        }
    }
}

impl Call {
    /// The instances that it takes as arguments.
    fn needs(&self, graph: &Graph) -> Vec<u32> {
        let stand_ins = self.fixed.iter().filter_map(|(_, given)| match given {
            Given::Instance(reference) => graph.resolve(*reference).ok(),
            _ => None,
        });
        self.found.arguments.iter().filter_map(|cell| cell.as_instance()).chain(stand_ins).collect()
    }
}

impl fmt::Debug for Extraction<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Extraction").field("counts", &self.counts()).finish_non_exhaustive()
    }
}

//! Runs calls files and rows on one data set, in whatever order their labels allow, and gathers every fault.
//!
//! A `script` is a calls file and `rows` are everything else. Each is a task, which runs until it
//! needs one of the `labels` that nothing has bound yet, and goes on when something does.

mod arguments;
mod entities;
mod existing;
mod labels;
mod names;
mod places;
mod row;
mod rows;
mod script;
#[cfg(test)]
mod tests;

pub use row::{Entry, Row, Table};

use crate::data_set::DataSet;
use crate::instantiate;
use crate::report::{Code, Error, Finding};
use crate::schema::{Schema, SlotId, TypeId, id};
use crate::store::{Cell, InstanceId};
use crate::template::Catalogue;
use crate::validate;
use crate::value::Given;
use arguments::Arguments;
use entities::Entities;
use existing::{Existing, Verdict};
use labels::{Called, Labels, Miss};
use names::Names;
use places::{Inputs, Origins, Place};
use script::Script;
use std::borrow::Cow;
use std::collections::VecDeque;
use std::fmt;

/// Turns calls in DEXlib notation into instances.
///
/// ```
/// use plcs_core::{Catalogue, DataSet, Expansion};
///
/// let catalogue = Catalogue::new();
/// let mut expansion = Expansion::new(DataSet::new(), &catalogue);
/// expansion.add_calls("dock.calls", "Location\nLocation.name = 'Dock'");
/// assert_eq!(expansion.finish()?.len(), 1);
/// # Ok::<(), plcs_core::Error>(())
/// ```
pub struct Expansion<'a> {
    data: DataSet,
    catalogue: &'a Catalogue,
    inputs: Inputs<'a>,
    labels: Labels<Task<'a>>,
    entities: Entities,
    names: Names,
    existing: Existing,
    /// Tasks whose label has come.
    ready: VecDeque<Task<'a>>,
    progress: Option<Box<dyn FnMut(usize) + 'a>>,
    /// Each with the place of an earlier call that it is about.
    findings: Vec<(Place, Finding, Option<Place>)>,
    origins: Origins,
    calls: usize,
    /// The first row that its reader gave up on. It must not be dropped in silence.
    given_up: Option<Place>,
    /// The offset for times that have none, as it is written after one.
    time_zone: Option<String>,
}

/// What an [`Expansion`] has done.
#[derive(Clone, Debug)]
pub struct Summary {
    calls: usize,
    skipped: usize,
    unchecked_libraries: Vec<String>,
}

impl Summary {
    /// How many calls ran, those that repeat an earlier one included.
    pub fn calls(&self) -> usize {
        self.calls
    }

    /// How many of those added nothing under [`Expansion::skip_existing`], since the base file has their records.
    pub fn skipped(&self) -> usize {
        self.skipped
    }

    /// The libraries that are not loaded, and from which calls take classes that are not standard ones.
    pub fn unchecked_libraries(&self) -> &[String] {
        &self.unchecked_libraries
    }
}

enum Task<'a> {
    Script(Box<Script<'a>>),
    Row(Table, Box<Row<'static>>),
}

impl<'a> Expansion<'a> {
    /// Adds to `data`, which may be new or read from a file, with the templates of `catalogue`.
    pub fn new(data: DataSet, catalogue: &'a Catalogue) -> Self {
        Self {
            data,
            catalogue,
            inputs: Inputs::default(),
            labels: Labels::default(),
            entities: Entities::default(),
            names: Names::default(),
            existing: Existing::default(),
            ready: VecDeque::new(),
            progress: None,
            findings: Vec::new(),
            origins: Origins::default(),
            calls: 0,
            given_up: None,
            time_zone: None,
        }
    }

    /// Runs a calls file. `name` is for findings. A label that the file does not bind may come from another input.
    pub fn add_calls(&mut self, name: &str, text: &'a str) {
        let input = self.inputs.add(name, None, Some(text), "line");
        self.ready.push_back(Task::Script(Box::new(Script::new(input, text))));
        self.run_ready();
    }

    /// Validates the whole data set and hands it back. The warnings are in [`DataSet::warnings`].
    ///
    /// # Errors
    ///
    /// With every independent fault of the calls, and of the instances.
    pub fn finish(self) -> Result<DataSet, Error> {
        self.finish_with_summary().map(|(data, _)| data)
    }

    /// As [`finish`](Self::finish), and says what was done.
    ///
    /// # Errors
    ///
    /// As `finish`.
    pub fn finish_with_summary(mut self) -> Result<(DataSet, Summary), Error> {
        self.labels.close(&mut self.ready);
        self.run_ready();
        while self.labels.give_up(&mut self.ready) {
            self.run_ready();
        }
        self.entities.close(&mut self.data.graph);
        for (place, finding) in self.existing.settle(&self.data.graph) {
            self.note(place, finding);
        }
        self.confirm_names();
        let mut all = std::mem::take(&mut self.data.warnings);
        let graph = &self.data.graph;
        for finding in validate::everything(graph, Schema::Dexlib) {
            let index = finding.instance().and_then(|number| graph.store.index(number));
            match index.and_then(|index| self.origins.of(index)) {
                _ if index.is_some_and(|index| self.entities.is_excused(index)) => {}
                Some(place) => self.findings.push((place, finding, None)),
                None if finding.code() == Code::UserDefined => {}
                None => all.push(finding),
            }
        }
        if let Some(place) = self.given_up
            && !all
                .iter()
                .chain(self.findings.iter().map(|(_, finding, _)| finding))
                .any(Finding::is_error)
        {
            self.note(place, Finding::error(Code::MissingValue, "this row could not be read"));
        }
        all.extend(self.located());
        if all.iter().any(Finding::is_error) {
            return Err(Error::invalid(all));
        }
        all.extend(self.data.reference_data.idle_in(&self.data.graph));
        self.data.warnings = all;
        let unchecked_libraries = self.data.unchecked_libraries();
        if !self.existing.firsts.is_empty() {
            self.data.graph.store.replace(&self.existing.firsts);
            self.data.take_as_read();
        }
        Ok((
            self.data,
            Summary { calls: self.calls, skipped: self.existing.skipped, unchecked_libraries },
        ))
    }

    /// From now on, leaves out the calls whose records the data set had when it was read. Their references
    /// are those of the records. Otherwise such a call gets a warning, unless a key keeps it from adding anything.
    pub fn skip_existing(&mut self) {
        self.existing.is_skipped = true;
    }

    /// From now on, a `Timestamp` without a zone is taken to be so many minutes ahead of UTC.
    pub fn set_time_zone(&mut self, minutes: i64) {
        let (sign, distance) = (if minutes < 0 { '-' } else { '+' }, minutes.unsigned_abs());
        self.time_zone = Some(format!("{sign}{:02}:{:02}", distance / 60, distance % 60));
    }

    /// From now on, tells `progress` how many more bytes of calls files have been read.
    pub fn on_progress(&mut self, progress: impl FnMut(usize) + 'a) {
        self.progress = Some(Box::new(progress));
    }

    /// Reports a fault, and passes on a wait.
    fn settle<T>(&mut self, place: Place, result: Result<T, Miss>) -> Result<Option<T>, String> {
        match result {
            Ok(value) => return Ok(Some(value)),
            Err(Miss::Wait(label)) => return Err(label),
            Err(Miss::Fault(fault)) => fault.into_iter().for_each(|fault| self.note(place, fault)),
        }
        Ok(None)
    }

    fn run_ready(&mut self) {
        while let Some(task) = self.ready.pop_front() {
            match task {
                Task::Script(script) => self.run_script(script),
                Task::Row(table, row) => self.run_row(table, *row),
            }
        }
    }

    fn note(&mut self, place: Place, finding: Finding) {
        self.findings.push((place, finding, None));
    }

    /// A new instance outside any template, with nothing set.
    fn insert_blank(&mut self, entities: &[TypeId], place: Place) -> Result<InstanceId, Finding> {
        let made = self.data.graph.insert_blank(entities)?;
        self.origins.push(made, place);
        self.existing.note_entity(made, place);
        Ok(made)
    }

    fn call(&mut self, arguments: Arguments) -> Option<Called> {
        let refused = arguments.refused();
        let Arguments { template, place, values, places, faults, .. } = arguments;
        self.findings.extend(faults.into_iter().map(|(place, finding)| (place, finding, None)));
        self.calls += 1;
        let (first, graph) = (self.data.len(), &self.data.graph);
        let verdict = match graph.base > 0 && refused.is_none() {
            true => {
                self.existing.judge(graph, &self.data.reference_data, (template, place), &values)
            }
            false => Verdict::New,
        };
        let (called, findings) = if let Verdict::Repeat(record) = &verdict {
            (Some(record.clone()), Vec::new())
        } else {
            match self.data.call(template, instantiate::Arguments { values: &values, refused }) {
                Ok(made) => (
                    Some(Called {
                        pattern: made.pattern,
                        nodes: made.nodes.to_vec(),
                        rounds: made.rounds.to_vec(),
                    }),
                    made.warnings,
                ),
                Err(findings) => (None, findings),
            }
        };
        match &called {
            Some(called) if self.data.graph.base > 0 => {
                self.existing.note(&self.data.graph, first, (called, place), &values, &verdict)
            }
            Some(_) => {}
            None => self.names.failed.extend(values.iter().map(|value| value.spelt().into_owned())),
        }
        for mut finding in findings {
            let parameter = finding.attribute().and_then(|name| template.parameter_named(name));
            let instance =
                finding.instance().and_then(|number| self.data.graph.store.index(number));
            let earlier = instance.and_then(|instance| self.origins.of(instance));
            if finding.is_error()
                && finding.code() == Code::Uniqueness
                && instance.is_some_and(|it| self.data.graph.is_of_base(it))
            {
                finding = finding.with_help(existing::HOW_TO_CORRECT.to_owned());
            }
            self.findings.push((
                parameter.and_then(|at| places[at]).unwrap_or(place),
                finding,
                earlier,
            ));
        }
        if self.data.len() > first {
            self.origins.push(InstanceId::new(first), place);
        }
        self.see_identifiers(None);
        called
    }

    /// Gives an attribute its value, or an aggregate one more member. `None` is `()`.
    fn set(
        &mut self,
        place: Place,
        index: InstanceId,
        slot: SlotId,
        value: Option<&Given>,
    ) -> Result<(), Finding> {
        self.entities.set(&mut self.data.graph, index, slot, value)?;
        self.existing.note_value(index, slot, place);
        if self.names.are_used() {
            let items: Option<Vec<Cell>> =
                self.entities.items(&self.data.graph, index, slot).map(<[Cell]>::to_vec);
            self.see_identifiers(Some((index, items.as_deref())));
        }
        Ok(())
    }

    /// The text with the zone for times that have none, if that is all it lacks as a `Timestamp`.
    #[inline]
    fn zoned<'t>(&self, text: Cow<'t, str>, ty: TypeId) -> Cow<'t, str> {
        let zone = self.time_zone.as_ref().filter(|_| ty == id::TIMESTAMP);
        let zoned = zone.map(|zone| format!("{}{zone}", text.trim()));
        zoned.filter(|zoned| plcs_base::dates::parse(zoned, ty).is_ok()).map_or(text, Cow::Owned)
    }

    fn located(&mut self) -> Vec<Finding> {
        self.findings.sort_by_key(|&(place, ..)| place);
        let mut places: Vec<Place> = self
            .findings
            .iter()
            .flat_map(|&(place, _, earlier)| [Some(place), earlier])
            .flatten()
            .collect();
        places.sort_unstable();
        let measures = self.inputs.measure(&places);
        let measure = |place| measures[places.partition_point(|&other| other < place)];
        let mut warned = hashbrown::HashSet::new();
        // A call that fails does not settle its classes, so their warnings come again.
        self.findings.retain(|(_, finding, _)| {
            finding.code() != Code::UnknownClass || warned.insert(finding.message().to_owned())
        });
        let locate = |(place, finding, earlier): (Place, Finding, Option<Place>)| {
            let finding = self.inputs.locate(finding, place, measure(place));
            let help = earlier.map(|earlier| {
                format!(
                    "the earlier call is on {}",
                    self.inputs.describe(earlier, measure(earlier)[0])
                )
            });
            help.into_iter().fold(finding, Finding::with_help)
        };
        self.findings.drain(..).map(locate).collect()
    }
}

impl fmt::Debug for Expansion<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Expansion").field("data", &self.data).finish_non_exhaustive()
    }
}

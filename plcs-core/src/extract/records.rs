//! Turns what an extraction has found into records.

use super::record::{Bind, Field, Record, Subject};
use super::{Call, Extraction, RecordId};
use crate::graph::blank;
use crate::schema::{self, Slot};
use crate::store::{Cell, InstanceId};
use crate::value::{Datum, Fixed, Given, Label};

impl<'a> Extraction<'a> {
    /// The records, in an order in which they can run: the instances that no template explains,
    /// then the calls, then the attributes that had to wait for those.
    ///
    /// ```
    /// use plcs_core::{Catalogue, DataSet, Extraction, ap239::Location};
    ///
    /// let mut data = DataSet::new();
    /// data.insert::<Location>().set("name", "Dock").finish()?;
    ///
    /// let extraction = Extraction::new(&data, &Catalogue::new());
    /// let names = extraction.records().filter_map(|record| Some(record.get("name")?.to_string()));
    /// assert_eq!(names.collect::<Vec<_>>(), ["Dock"]);
    /// # Ok::<(), plcs_core::Error>(())
    /// ```
    pub fn records(&self) -> impl Iterator<Item = Record<'a>> {
        self.new_instances()
            .chain(self.record_ids().map(|call| self.record(call)))
            .chain(self.further_values())
    }

    pub(super) fn new_instances(&self) -> impl Iterator<Item = Record<'a>> {
        self.entities.iter().map(|&instance| self.entity(instance))
    }

    pub(super) fn further_values(&self) -> impl Iterator<Item = Record<'a>> {
        let completed =
            self.entities.iter().map(|&index| (self.label(index), self.attributes(index, false)));
        let amended = self.amendments.chunk_by(|a, b| a.label == b.label).map(|lines| {
            let slots = &self.graph.shape(lines[0].instance).slots;
            let fields = lines.chunk_by(|a, b| a.slot == b.slot).map(|lines| {
                let values: Vec<Cell> = lines.iter().map(|line| line.value).collect();
                self.attribute(&slots[lines[0].slot], &values)
            });
            (lines[0].label, fields.collect())
        });
        completed
            .chain(amended)
            .filter(|(_, fields)| !fields.is_empty())
            .map(|(label, fields)| Record::exact(Subject::Instance(label), fields, Vec::new()))
    }

    pub(super) fn label(&self, instance: InstanceId) -> Label {
        Label { number: self.graph.store.number(instance), copy: 0 }
    }

    fn entity(&self, instance: InstanceId) -> Record<'a> {
        let label = self.label(instance);
        let is_named =
            self.stems.contains_key(&label.number) || !self.attributes(instance, false).is_empty();
        Record::exact(
            Subject::Entity(self.graph.entity_name(instance)),
            self.attributes(instance, true),
            vec![Bind { name: "self".into(), label, is_named }],
        )
    }

    pub(crate) fn record(&self, record: RecordId) -> Record<'a> {
        self.call(&self.calls[record])
    }

    fn call(&self, call: &Call) -> Record<'a> {
        let pattern = self.patterns[call.pattern];
        let (template, references) = (pattern.template, pattern.references());
        let fields = crate::template::ParameterId::each(template.parameters()).filter_map(
            |(at, parameter)| {
                let fixed = call.fixed.iter().find(|(other, _)| *other == at);
                let default = parameter.default.map(|default| default.given());
                let given = match (fixed, call.found.argument(template, self.graph, at)) {
                    (Some((_, fixed)), _) => fixed.clone(),
                    (None, Given::Absent) => default.clone()?,
                    (None, given) => given,
                };
                let is_default = Some(&given) == default.as_ref();
                let value = Datum::from_given(given);
                Some(Field { name: parameter.name, value, parameter: Some(parameter), is_default })
            },
        );
        let handed_back = references
            .iter()
            .zip(template.references)
            .filter(|&(&node, _)| call.found.nodes()[node].is_set())
            .map(|(&node, reference)| {
                let label = self.label(call.found.nodes()[node].target());
                Bind {
                    name: reference.name.into(),
                    label,
                    is_named: call.binds.contains(&(node.into(), label)),
                }
            });
        let inner = call
            .binds
            .iter()
            .filter(|(node, label)| label.copy > 0 || !references.contains(&node.node));
        let inner = inner.map(|&(node, label)| {
            let entity = pattern.nodes[node].entity;
            let ordinal =
                pattern.nodes_of(entity).take_while(|&other| other < node.node).count() + 1;
            let round = node
                .round
                .map(|round| format!("[{}]", call.found.ordinal(round)))
                .unwrap_or_default();
            Bind {
                name: format!("{}[{ordinal}]{round}", schema::name(entity)).into(),
                label,
                is_named: true,
            }
        });
        Record {
            subject: Subject::Call(template),
            fields: fields.collect(),
            binds: handed_back.chain(inner).collect(),
            ambiguous: template
                .owners(call.found.doubt.parameters)
                .iter()
                .map(|at| &template.parameters[at])
                .collect(),
            deviations: call.found.deviations.iter().map(|&(deviation, _)| deviation).collect(),
        }
    }

    /// The attributes of an unexplained instance that can be set `at_once`, or else the others.
    fn attributes(&self, index: InstanceId, at_once: bool) -> Vec<Field<'a>> {
        let store = &self.graph.store;
        let is_ready = |cell: Cell| {
            let mut ready = true;
            store.each_reference(cell, &mut |target| {
                ready &= target < index && self.entities.binary_search(&target).is_ok()
            });
            ready
        };
        let values = self.graph.shape(index).slots.iter().zip(store.row(index));
        let wanted =
            values.filter(|&(slot, &cell)| cell != blank(slot) && is_ready(cell) == at_once);
        let field = |(slot, &cell): (&Slot, &Cell)| match &store.members(cell)[..] {
            [] => self.attribute(slot, &[cell]),
            members => self.attribute(slot, members),
        };
        wanted.map(field).collect()
    }

    /// `values` holds the one value of an attribute, or members of an aggregate.
    fn attribute(&self, slot: &Slot, values: &[Cell]) -> Field<'a> {
        let datum = |&cell: &Cell| Datum::from_given(self.graph.given(cell, slot.domain.base));
        let value = match values {
            [Cell::EMPTY_LIST] => Datum::List(Vec::new()),
            [one] if slot.domain.bounds.is_none() || !one.is_set() => datum(one),
            members => Datum::List(members.iter().map(datum).collect()),
        };
        Field { name: slot.name, value, parameter: None, is_default: false }
    }
}

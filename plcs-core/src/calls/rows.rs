//! Runs rows: calls that come from a table or from JSON, already split into named values.

use super::arguments::Arguments;
use super::entities::entities_named;
use super::labels::{Bound, Called, Miss, Turn};
use super::names::is_name;
use super::places::{InputId, Place};
use super::row::{Bind, Entry, Row, Subject, Table};
use super::{Expansion, Task};
use crate::report::{Code, Finding};
use crate::schema::{self, Sort, TypeId};
use crate::template::{Parameter, Template};
use crate::value::Given;
use plcs_base::wording::excerpt;
use std::borrow::Cow;

impl Expansion<'_> {
    /// Starts an input that comes as rows. Findings give `name` as their file, and speak of rows.
    pub fn add_table(&mut self, name: &str, sheet: Option<&str>) -> Table {
        Table(self.inputs.add(name, sheet, None, "row"))
    }

    /// As [`add_table`](Self::add_table), for rows that are known by their lines in a text, as in JSON.
    pub fn add_lines(&mut self, name: &str) -> Table {
        Table(self.inputs.add(name, None, None, "line"))
    }

    /// Adds a finding of the table's reader, so that it is reported in its place among the others.
    ///
    /// # Panics
    ///
    /// It or `finish` may, if `table` is another expansion's.
    pub fn report(&mut self, table: Table, line: u32, column: u32, finding: Finding) {
        self.note(Place::cell(table.0, line, column), finding);
    }

    /// Runs a row now, or as soon as the labels that it uses are bound. Its faults are kept for [`finish`](Self::finish).
    ///
    /// # Panics
    ///
    /// It or `finish` may, if `table` is another expansion's.
    pub fn add_row(&mut self, table: Table, mut row: Row) {
        if let Some((label, column)) = &row.label
            && let Err(fault) = self.declare(label, table.0, row.line)
        {
            self.note(place(table, &row, *column), fault);
            row.label = None;
        }
        if matches!(row.subject, Subject::Failed)
            || row.values.iter().any(|value| value.entry == Entry::Refused)
        {
            self.given_up.get_or_insert(place(table, &row, None));
        }
        if let Subject::Entity(name) = &row.subject {
            // The instance is made at once, so that instances can refer to each other in a circle.
            let (first, whole) = (self.data.len(), place(table, &row, None));
            let made =
                entities_named(name).and_then(|entities| self.insert_blank(&entities, whole));
            let bound = made
                .map_err(|fault| self.note(whole, fault))
                .map_or(Bound::Failed, Bound::Instance);
            let own = format!("\0{}:{first}:{}", table.0.index(), row.line);
            row.binds.push(Bind { reference: String::new(), label: own.clone(), column: None });
            self.bind_row(table, &row, &bound, |_| Ok(bound.clone()));
            row = Row { subject: Subject::Instance(own), label: None, binds: Vec::new(), ..row };
        }
        self.run_row(table, row);
        self.run_ready();
    }

    pub(super) fn run_row(&mut self, table: Table, row: Row) {
        let ran = match &row.subject {
            Subject::Call(template) => self.call_row(table, &row, template),
            Subject::Instance(label) => self.set_row(table, &row, label).map(|()| None),
            Subject::Entity(_) | Subject::Failed => Ok(None),
        };
        match ran {
            Ok(Some(called)) if row.label.is_some() || !row.binds.is_empty() => {
                self.bind_row(table, &row, &called.bound(), |name| {
                    called.instance(name).map(Bound::Instance)
                });
            }
            Ok(Some(_)) => {}
            Ok(None) => self.bind_row(table, &row, &Bound::Failed, |_| Ok(Bound::Failed)),
            Err(awaited) => {
                let own = row
                    .label
                    .iter()
                    .map(|(label, _)| label)
                    .chain(row.binds.iter().map(|bind| &bind.label));
                let own = own.filter(|label| !self.labels.is_bound(label)).cloned().collect();
                self.labels.wait(
                    awaited,
                    own,
                    Turn::Last,
                    Task::Row(table, Box::new(row.into_owned())),
                );
            }
        }
    }

    fn declare(&mut self, label: &str, table: InputId, line: u32) -> Result<(), Finding> {
        let fault = |code, what: &str| {
            Finding::error(code, format!("the label `{}` {what}", excerpt(label)))
        };
        if label.contains('.') {
            return Err(fault(
                Code::Syntax,
                "has a dot in it, which would start a reference's name",
            ));
        }
        self.labels.declare(label, (table, line)).map_err(|earlier| {
            let earlier = earlier.map_or("in a calls file".to_owned(), |(table, line)| {
                format!("on {}", self.inputs.describe(Place::cell(table, line, 0), line))
            });
            fault(Code::Repeated, "is used twice").with_help(format!("it is also {earlier}"))
        })
    }

    fn call_row(
        &mut self,
        table: Table,
        row: &Row,
        template: &'static Template,
    ) -> Result<Option<Called>, String> {
        let mut arguments = Arguments::new(template, place(table, row, None));
        for value in &row.values {
            let place = place(table, row, value.column);
            let Some(at) = arguments.position(&value.name, place) else { continue };
            let parameter = &template.parameters[at];
            match self.entry(place, &value.entry, parameter.ty, Some(parameter)) {
                Ok(given) => arguments.set(at, place, Ok(given)),
                Err(Miss::Fault(fault)) => arguments.set(at, place, Err(fault)),
                Err(Miss::Wait(label)) => return Err(label),
            }
        }
        Ok(self.call(arguments))
    }

    fn set_row(&mut self, table: Table, row: &Row, label: &str) -> Result<(), String> {
        let index = self.labels.instance(table.0, label, None, &self.data.graph);
        let Some(index) = self.settle(place(table, row, None), index)? else { return Ok(()) };
        // Nothing is set until every label is there, so that the members of a list keep their order.
        let mut resolved = Vec::new();
        for value in &row.values {
            let slot = self.data.graph.settable_slot(index, &value.name).map_err(Miss::from);
            match slot.and_then(|slot| {
                let ty = self.data.graph.shape(index).slots[slot].domain.base;
                Ok((slot, self.entry(place(table, row, value.column), &value.entry, ty, None)?))
            }) {
                Err(Miss::Wait(label)) => return Err(label),
                outcome => resolved.push(outcome),
            }
        }
        for (value, outcome) in row.values.iter().zip(resolved) {
            let set = outcome.and_then(|(slot, given)| {
                let given = (!matches!(value.entry, Entry::EmptyList)).then_some(&given);
                Ok(self.set(place(table, row, value.column), index, slot, given)?)
            });
            if self.settle(place(table, row, value.column), set)?.is_none() {
                self.entities.excuse(index);
            }
        }
        Ok(())
    }

    fn entry<'e>(
        &mut self,
        place: Place,
        entry: &'e Entry,
        ty: TypeId,
        parameter: Option<&Parameter>,
    ) -> Result<Given<'e>, Miss> {
        let (graph, wants_instance) = (&self.data.graph, schema::sort(ty) == Sort::Instance);
        let label = match (entry, parameter) {
            (Entry::Unset | Entry::EmptyList, _) => return Ok(Given::Absent),
            (Entry::Refused, _) => return Err(Miss::Fault(None)),
            (Entry::LabelOr(label, _), _) if wants_instance => label,
            (Entry::Text(text) | Entry::Exact(text), _)
                if wants_instance && text.starts_with('^') =>
            {
                &text[1..]
            }
            (Entry::Text(text) | Entry::Exact(text), _) if wants_instance && is_name(text) => {
                return self.named(place, text, ty);
            }
            (Entry::Text(text), Some(parameter)) => {
                return Ok(
                    graph.only_of_base(parameter.read(self.zoned(Cow::Borrowed(text), ty))?)?
                );
            }
            (Entry::Text(text) | Entry::Exact(text) | Entry::LabelOr(_, text), _) => {
                return Ok(graph.only_of_base(Given::parse(Cow::Borrowed(text), ty)?)?);
            }
        };
        let index = self.labels.instance(place.input(), label, Some(ty), graph)?;
        Ok(Given::Instance(graph.reference(index)))
    }

    fn bind_row(
        &mut self,
        table: Table,
        row: &Row,
        whole: &Bound,
        part: impl Fn(&str) -> Result<Bound, Finding>,
    ) {
        if let Some((label, _)) = &row.label {
            self.labels.bind(table.0, label, whole.clone(), &mut self.ready);
        }
        for Bind { reference, label, column } in &row.binds {
            let place = place(table, row, *column);
            let bound =
                part(reference).map_err(|fault| self.note(place, fault)).unwrap_or(Bound::Failed);
            if column.is_some() && self.labels.is_anothers(label, &bound) {
                let message = format!("the label `{}` is another record's too", excerpt(label));
                let help = "in a row that is new, clear the label or give another".to_owned();
                self.note(place, Finding::error(Code::Repeated, message).with_help(help));
            }
            if !self.labels.is_bound(label) {
                self.labels.bind(table.0, label, bound, &mut self.ready);
            }
        }
    }
}

/// A column of a row, or else the row as a whole.
fn place(table: Table, row: &Row, column: Option<u32>) -> Place {
    Place::cell(table.0, row.line, column.unwrap_or(row.column))
}

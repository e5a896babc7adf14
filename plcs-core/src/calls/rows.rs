//! Runs rows: calls that come from a table or from JSON, already split into named values.

use super::entities::entities_named;
use super::expansion::{Arguments, Called, Expansion, Task};
use super::labels::{Bound, Miss};
use super::places::Place;
use crate::argument::Given;
use crate::schema::{self, Sort, TypeId};
use crate::suggest::excerpt;
use crate::{Code, Finding, Parameter, Template};
use std::borrow::Cow;

#[doc(hidden)]
pub struct Row<'v> {
    /// From `Expansion::add_table`.
    pub table: usize,
    pub line: u32,
    /// Where a fault of the row as a whole is reported.
    pub column: u32,
    pub subject: Subject,
    /// With its column. It may not have a dot in it, nor be another row's.
    pub label: Option<(String, u32)>,
    pub values: Vec<RowValue<'v>>,
    /// Labels for single instances, each after a reference's name or `Entity[n]`. Of an entity's row,
    /// they name its instance. Several rows may bind one such label; the first to run counts.
    pub binds: Vec<(String, String)>,
}

#[doc(hidden)]
pub enum Subject {
    Call(&'static Template),
    /// A new instance of `Entity` or `Entity+Entity`.
    Entity(String),
    /// More attributes for the instance with this label.
    Instance(String),
    /// A row whose fault has been reported. Its labels are bound, so that their uses stay quiet.
    Failed,
}

#[doc(hidden)]
pub struct RowValue<'v> {
    /// A parameter's position for a call.
    pub parameter: usize,
    /// An attribute's name for anything else. An aggregate has one value for each member.
    pub attribute: Cow<'v, str>,
    pub column: u32,
    pub entry: Entry<'v>,
}

#[doc(hidden)]
pub enum Entry<'v> {
    /// Read as between apostrophes in a calls file; `^label` too, where an instance is wanted.
    Text(Cow<'v, str>),
    /// As `Text`, but it never means "absent".
    Exact(Cow<'v, str>),
    /// The instance with this label where one is wanted, and otherwise the exact text.
    LabelOr(String, Cow<'v, str>),
    Unset,
    EmptyList,
    /// A value whose fault has been reported.
    Refused,
}

#[doc(hidden)]
impl Expansion<'_> {
    /// Starts a table, so that its rows can say where they are.
    pub fn add_table(&mut self, file: &str, sheet: Option<&str>) -> usize {
        self.inputs.add(file, sheet, None, "row")
    }

    /// As `add_table`, for rows that are known by their lines.
    pub fn add_objects(&mut self, file: &str) -> usize {
        self.inputs.add(file, None, None, "line")
    }

    /// Reports a fault that the table's reader found.
    pub fn report_cell(&mut self, table: usize, line: u32, column: u32, finding: Finding) {
        self.report(Place::cell(table, line, column), finding);
    }

    /// Runs a row now, or as soon as the labels that it uses are bound.
    pub fn add_row(&mut self, mut row: Row) {
        if let Some((label, column)) = &row.label
            && let Err(fault) = self.declare(label, row.table, row.line)
        {
            self.report(row.place(*column), fault);
            row.label = None;
        }
        if let Subject::Entity(name) = &row.subject {
            // The instance is made at once, so that instances can refer to each other in a circle.
            let first = self.data.len();
            let made =
                entities_named(name).and_then(|entities| self.data.graph.insert_blank(&entities));
            let bound = made
                .map_err(|fault| self.report(row.place(row.column), fault))
                .map_or(Bound::Failed, Bound::Instance);
            self.made_from(first, row.place(row.column));
            let own = format!("\0{}:{first}:{}", row.table, row.line);
            row.binds.push((String::new(), own.clone()));
            self.bind_row(&row, &bound, |_| Ok(bound.clone()));
            row = Row { subject: Subject::Instance(own), label: None, binds: Vec::new(), ..row };
        }
        self.run_row(row);
        self.run_ready();
    }
}

impl Expansion<'_> {
    pub(super) fn run_row(&mut self, row: Row) {
        let ran = match &row.subject {
            Subject::Call(template) => self.call_row(&row, template),
            Subject::Instance(label) => self.set_row(&row, label).map(|()| None),
            Subject::Entity(_) | Subject::Failed => Ok(None),
        };
        match ran {
            Ok(Some(called)) if row.label.is_some() || !row.binds.is_empty() => {
                self.bind_row(&row, &called.bound(), |name| {
                    called.instance(name).map(Bound::Instance)
                });
            }
            Ok(Some(_)) => {}
            Ok(None) => self.bind_row(&row, &Bound::Failed, |_| Ok(Bound::Failed)),
            Err(awaited) => {
                let own = row
                    .label
                    .iter()
                    .map(|(label, _)| label)
                    .chain(row.binds.iter().map(|(_, label)| label));
                let own = own.filter(|label| !self.labels.is_bound(label)).cloned().collect();
                self.labels.wait(awaited, own, Task::Row(Box::new(row.into_owned())));
            }
        }
    }

    fn declare(&mut self, label: &str, table: usize, line: u32) -> Result<(), Finding> {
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
        row: &Row,
        template: &'static Template,
    ) -> Result<Option<Called>, String> {
        let mut arguments = Arguments::new(template, row.place(row.column));
        for value in &row.values {
            let Some(parameter) = template.parameters.get(value.parameter) else { continue };
            match self.entry(row.table, &value.entry, parameter.ty, Some(parameter)) {
                Ok(given) => arguments.set(value.parameter, row.place(value.column), Ok(given)),
                Err(Miss::Fault(fault)) => {
                    arguments.set(value.parameter, row.place(value.column), Err(fault))
                }
                Err(Miss::Wait(label)) => return Err(label),
            }
        }
        Ok(self.call(arguments))
    }

    fn set_row(&mut self, row: &Row, label: &str) -> Result<(), String> {
        let index = self.labels.instance(row.table, label, None, &self.data.graph);
        let Some(index) = self.settle(row.place(row.column), index)? else { return Ok(()) };
        // Nothing is set until every label is there, so that the members of a list keep their order.
        let mut resolved = Vec::new();
        for value in &row.values {
            let slot = self.data.graph.settable_slot(index, &value.attribute).map_err(Miss::from);
            match slot.and_then(|slot| {
                let ty = self.data.graph.shape(index).slots[slot].domain.base;
                Ok((slot, self.entry(row.table, &value.entry, ty, None)?))
            }) {
                Err(Miss::Wait(label)) => return Err(label),
                outcome => resolved.push(outcome),
            }
        }
        for (value, outcome) in row.values.iter().zip(resolved) {
            let set = outcome.and_then(|(slot, given)| {
                let given = (!matches!(value.entry, Entry::EmptyList)).then_some(&given);
                Ok(self.entities.set(&mut self.data.graph, index, slot, given)?)
            });
            if self.settle(row.place(value.column), set)?.is_none() {
                self.entities.excuse(index);
            }
        }
        Ok(())
    }

    fn entry<'e>(
        &mut self,
        table: usize,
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
            (Entry::Text(text), Some(parameter)) => {
                return Ok(graph.only_of_base(Given::argument(Cow::Borrowed(text), parameter)?)?);
            }
            (Entry::Text(text) | Entry::Exact(text) | Entry::LabelOr(_, text), _) => {
                return Ok(graph.only_of_base(Given::parse(Cow::Borrowed(text), ty)?)?);
            }
        };
        let index = self.labels.instance(table, label, Some(ty), graph)?;
        Ok(Given::Instance(graph.reference(index)))
    }

    fn bind_row(
        &mut self,
        row: &Row,
        whole: &Bound,
        part: impl Fn(&str) -> Result<Bound, Finding>,
    ) {
        if let Some((label, _)) = &row.label {
            self.labels.bind(row.table, label, whole.clone(), &mut self.ready);
        }
        for (name, label) in &row.binds {
            let bound = part(name)
                .map_err(|fault| self.report(row.place(row.column), fault))
                .unwrap_or(Bound::Failed);
            if !self.labels.is_bound(label) {
                self.labels.bind(row.table, label, bound, &mut self.ready);
            }
        }
    }
}

impl Row<'_> {
    fn place(&self, column: u32) -> Place {
        Place::cell(self.table, self.line, column)
    }

    fn into_owned(self) -> Row<'static> {
        let own = |text: Cow<str>| Cow::Owned(text.into_owned());
        let values =
            self.values.into_iter().map(|RowValue { parameter, attribute, column, entry }| {
                let entry = match entry {
                    Entry::Text(text) => Entry::Text(own(text)),
                    Entry::Exact(text) => Entry::Exact(own(text)),
                    Entry::LabelOr(label, text) => Entry::LabelOr(label, own(text)),
                    Entry::Unset => Entry::Unset,
                    Entry::EmptyList => Entry::EmptyList,
                    Entry::Refused => Entry::Refused,
                };
                RowValue { parameter, attribute: own(attribute), column, entry }
            });
        Row {
            table: self.table,
            line: self.line,
            column: self.column,
            subject: self.subject,
            label: self.label,
            values: values.collect(),
            binds: self.binds,
        }
    }
}

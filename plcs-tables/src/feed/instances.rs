//! Feeds a table of instances that no template explains: a row for each value of an attribute.

use super::call;
use super::header::Header;
use crate::cell::{Broken, Cell, Grid, Line, numbers};
use crate::form::{Forms, INSTANCES, squeezed};
use plcs_core::{Code, Entry, Expansion, Finding, Row, Table};
use std::ops::ControlFlow;

/// Where the four headings stand.
pub struct Columns {
    row: u32,
    all: [u32; 4],
    ignored: Vec<u32>,
}

/// The rows of one attribute that stand together. They go in at once, so that members keep their order.
struct Run {
    label: String,
    attribute: String,
    row: Row<'static>,
}

impl Columns {
    /// If the table has these headings.
    pub fn of(header: &Header, forms: &Forms) -> Option<Self> {
        let column = |name| header.headings.iter().find(|(_, heading)| squeezed(heading) == name);
        let [label, entity, attribute, value] =
            INSTANCES.map(|name| column(name).map(|(&at, _)| at));
        let all = [label?, entity?, attribute?, value?];
        let ignored = header.headings.iter().filter(|(_, heading)| forms.ignores(heading));
        Some(Self { row: header.row, all, ignored: ignored.map(|(&at, _)| at).collect() })
    }

    pub fn feed(&self, expansion: &mut Expansion, table: Table, grid: &dyn Grid) {
        let mut run = None;
        let scanned = grid.scan(&mut |line| {
            if line.number > self.row
                && let Err((column, fault)) = self.add(expansion, table, &line, &mut run)
            {
                expansion.report(table, line.number, column, fault);
            }
            ControlFlow::Continue(())
        });
        run.into_iter().for_each(|run| expansion.add_row(table, run.row));
        if let Err(Broken(row, column, fault)) = scanned {
            expansion.report(table, row, column, fault);
        }
    }

    fn add(
        &self,
        expansion: &mut Expansion,
        table: Table,
        line: &Line,
        run: &mut Option<Run>,
    ) -> Result<(), (u32, Finding)> {
        if let Some(&(column, _)) =
            line.cells.iter().find(|(at, _)| !self.all.contains(at) && !self.ignored.contains(at))
        {
            return Err((
                column,
                Finding::error(Code::UnknownArgument, "a table of instances has no such column")
                    .with_help("`--ignore-column HEADING` passes over it".to_owned()),
            ));
        }
        let [at_label, at_entity, at_attribute, at_value] = self.all;
        let cell = |column| line.cells.iter().find(|(at, _)| *at == column).map(|(_, cell)| cell);
        let text =
            |column| cell(column).map(call::label).transpose().map_err(|fault| (column, fault));
        let lacks = |column, what| {
            (column, Finding::error(Code::MissingValue, format!("the row has no {what}")))
        };
        let label = text(at_label)?.ok_or_else(|| lacks(at_label, "label"))?;
        let entity = text(at_entity)?;
        if let Some(entity) = &entity {
            expansion.add_row(
                table,
                Row::entity(entity).bind_at(at_label, "self", &label).at(line.number, at_entity),
            );
        }
        let Some(attribute) = text(at_attribute)? else {
            return if entity.is_some() && cell(at_value).is_none() {
                Ok(())
            } else {
                Err(lacks(at_attribute, "attribute"))
            };
        };
        let entry =
            cell(at_value).map_or(Ok(Entry::Unset), entry).map_err(|fault| (at_value, fault))?;
        if let Some(ended) = run.take_if(|run| run.label != label || run.attribute != attribute) {
            expansion.add_row(table, ended.row);
        }
        let row = run
            .take()
            .map_or_else(|| Row::instance(&label).at(line.number, at_label), |run| run.row);
        *run = Some(Run { row: row.set_at(at_value, attribute.clone(), entry), label, attribute });
        Ok(())
    }
}

/// `()` is an empty aggregate, and whatever follows an apostrophe is exact.
fn entry(cell: &Cell) -> Result<Entry<'static>, Finding> {
    Ok(match cell {
        Cell::Text(text) if text == "()" => Entry::EmptyList,
        Cell::Text(text) if let Some(exact) = text.strip_prefix('\'') => {
            Entry::Exact(exact.to_owned().into())
        }
        Cell::Number(value, crate::cell::look::Look::Plain) => {
            Entry::Exact(numbers::spelt(*value).into())
        }
        _ => Entry::Exact(call::name(cell)?.into_owned().into()),
    })
}

//! Feeds the rows under a table's headings to an expansion.

use super::Feeder;
use super::call::{self, Call};
use super::footer;
use super::habits::Habits;
use super::header::Header;
use super::places::letters;
use crate::cell::dates::Precision;
use crate::cell::{Broken, Cell, Grid, Line};
use crate::form::{Form, LABEL_OF, ParameterSet, Role, squeezed};
use plcs_base::wording::listed;
use plcs_core::{Code, Expansion, Finding, Parameter, Row, Sort};
use std::cell::OnceCell;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::ControlFlow;

pub struct Table<'t> {
    feeder: &'t Feeder<'t>,
    id: plcs_core::Table,
    grid: &'t dyn Grid,
    header: &'t Header,
    /// For rows that name no template.
    form: Option<&'t Form>,
    template_column: Option<u32>,
    /// By column. They cost a pass over the grid, which only an ambiguous value asks for.
    habits: OnceCell<HashMap<u32, Habits>>,
}

/// What the columns are to one template.
struct Layout {
    /// A column that is not here has no heading, or is for another template.
    roles: BTreeMap<u32, Role>,
    /// The parameters whose columns are missing or misspelt, as has been reported.
    excused: ParameterSet,
}

/// What has been worked out, or said, for the rows so far.
#[derive(Default)]
struct Seen {
    layouts: HashMap<&'static str, Layout>,
    /// The columns that have had a finding that would be the same for each of their cells.
    columns: HashSet<(u32, Code)>,
    rows: usize,
}

impl<'t> Table<'t> {
    pub fn new(
        feeder: &'t Feeder<'t>,
        id: plcs_core::Table,
        grid: &'t dyn Grid,
        header: &'t Header,
        form: Option<&'t Form>,
        template_column: Option<u32>,
    ) -> Self {
        Self { feeder, id, grid, header, form, template_column, habits: OnceCell::new() }
    }

    pub fn feed(&self, expansion: &mut Expansion) {
        let mut seen = Seen::default();
        let scanned = self.grid.scan(&mut |line| {
            self.feeder.meter.advance(line.size);
            if line.number > self.header.row && !self.is_passed_over(&line) {
                seen.rows += 1;
                self.add(expansion, &line, &mut seen);
            }
            ControlFlow::Continue(())
        });
        if let Err(Broken(row, column, fault)) = scanned {
            expansion.report(self.id, row, column, fault);
        } else if seen.rows == 0 {
            if let Some(form) = self.form.filter(|_| self.template_column.is_none()) {
                self.layout(expansion, form, &mut seen.columns);
            }
            let warning =
                Finding::warning(Code::MissingValue, "there are no rows under the headings");
            expansion.report(self.id, self.header.row, 0, warning);
        }
    }

    /// Whether a row repeats the headings, as each page of a report does, or has only ignored cells.
    fn is_passed_over(&self, line: &Line) -> bool {
        let headings = &self.header.headings;
        let repeats = |(at, cell): &(u32, Cell)| {
            let text = cell.as_text().map(|text| text.trim_start_matches('\u{FEFF}').trim());
            text.is_some() && text == headings.get(at).map(|heading| &**heading)
        };
        line.cells.len() > 1 && line.cells.len() == headings.len() && line.cells.iter().all(repeats)
            || line
                .cells
                .iter()
                .all(|(at, cell)| matches!(cell, Cell::MergedTo(_)) || self.ignores(*at))
    }

    fn ignores(&self, column: u32) -> bool {
        match self.header.headings.get(&column) {
            Some(heading) => self.feeder.forms.ignores(heading),
            None => self.feeder.forms.ignores(&letters(column)),
        }
    }

    fn add(&self, expansion: &mut Expansion, line: &Line, seen: &mut Seen) {
        let (table, number) = (self.id, line.number);
        let form = match self.form_of(line) {
            Ok(form) => form,
            Err(_) if let Some(warning) = footer::totals(line) => {
                return expansion.report(table, number, 0, warning);
            }
            Err(fault) => {
                expansion.report(table, number, self.template_column.unwrap_or(0), fault);
                let row = call::labelled(Row::failed(), self.label_of(line));
                return expansion.add_row(table, row.at(number, 0));
            }
        };
        let layout = &*seen
            .layouts
            .entry(form.template.name())
            .or_insert_with(|| self.layout(expansion, form, &mut seen.columns));
        let mut call = Call::new(form, self.feeder.conventions, layout.roles.values().copied());
        let mut binds = Vec::new();
        for (column, cell) in line.cells {
            let (column, role) = match *cell {
                Cell::MergedTo(last) => {
                    let mut covered = layout.roles.range(*column..=last.max(*column));
                    let Some((&at, &role)) = covered.find(|(_, role)| **role != Role::Ignored)
                    else {
                        continue;
                    };
                    (at, Some(role))
                }
                _ => (*column, layout.roles.get(column).copied()),
            };
            let heading = || self.header.headings.get(&column).map_or("", |heading| heading);
            match role {
                Some(Role::LabelOf) => match call::label(cell) {
                    Ok(label) => binds.push((column, &heading()[LABEL_OF.len()..], label)),
                    Err(fault) => call.findings.push((column, fault)),
                },
                Some(role @ Role::Date(_)) => {
                    call.fill(role, column, cell, &|| self.habits(column));
                    call.limit_precision(column, Precision::of_heading(heading()).1);
                }
                Some(role) => call.fill(role, column, cell, &|| self.habits(column)),
                None => {
                    let fault = self.stray(form, column, &mut seen.columns);
                    call.findings.extend(fault.map(|fault| (column, fault)));
                }
            }
        }
        call.settle();
        call.findings.extend(gap_in_numbers(form, layout, line));
        call.findings.extend(call.left_example());
        let missing = call.missing() - layout.excused;
        if let Some(fault) = footer::of_incomplete(line, missing) {
            return expansion.report(table, number, 0, fault);
        }
        call.excuse(layout.excused, 0);
        self.name_empty_cells(&mut call, form, layout, missing);
        for (column, finding) in std::mem::take(&mut call.findings) {
            let is_about_the_cell = finding.is_error() || finding.code() == Code::Ambiguous;
            if is_about_the_cell || seen.columns.insert((column, finding.code())) {
                expansion.report(table, number, column, finding);
            }
        }
        let mut row = call.into_row().at(number, 0);
        for (column, reference, label) in binds {
            row = row.bind_at(column, reference, label);
        }
        expansion.add_row(table, row);
    }

    fn form_of(&self, line: &Line) -> Result<&'t Form, Finding> {
        match line.cells.iter().find(|(at, _)| Some(*at) == self.template_column) {
            Some((_, cell)) => self.feeder.forms.named(&call::name(cell)?),
            None => self.form.ok_or_else(|| {
                Finding::error(
                    Code::UnknownTemplate,
                    "the cell is empty, so the row has no template",
                )
                .with_help("fill it in, or give `--template` for all such rows".to_owned())
            }),
        }
    }

    /// The label of a row that has no template.
    fn label_of(&self, line: &Line) -> Option<(String, u32)> {
        let is_label =
            |at| self.header.headings.get(at).is_some_and(|h| squeezed(h).ends_with("label"));
        let (at, cell) = line.cells.iter().find(|(at, _)| is_label(at))?;
        Some((call::name(cell).ok()?.into_owned(), *at))
    }

    /// Also reports what is wrong with the headings.
    fn layout(
        &self,
        expansion: &mut Expansion,
        form: &Form,
        said: &mut HashSet<(u32, Code)>,
    ) -> Layout {
        let mut report = |column, fault: Finding| {
            if column == 0 || said.insert((column, fault.code())) {
                expansion.report(self.id, self.header.row, column, fault);
            }
        };
        let (mut roles, mut taken) = (BTreeMap::new(), Vec::<(Role, u32)>::new());
        let (mut reached, mut meant) = (ParameterSet::EMPTY, ParameterSet::EMPTY);
        if self.feeder.conventions.time_zone.is_some() {
            reached |= form.moments.iter().flat_map(|moment| moment.zone().parameters()).collect();
        }
        for (&column, heading) in &self.header.headings {
            let role = match form.role(heading) {
                _ if self.ignores(column) || Some(column) == self.template_column => Role::Ignored,
                Some(Role::LabelOf) => Role::LabelOf,
                // Each column of a list adds its members.
                Some(role @ Role::Parameter(at)) if form.template.parameters()[at].is_list() => {
                    role
                }
                Some(role)
                    if let Some((_, first)) = taken.iter().find(|(other, _)| *other == role) =>
                {
                    let message = format!(
                        "this heading means the same as that of column {}",
                        letters(*first)
                    );
                    report(column, Finding::error(Code::Repeated, message));
                    Role::Ignored
                }
                Some(role) => {
                    taken.push((role, column));
                    reached |= form.reach(role);
                    role
                }
                None if self.template_column.is_some() && self.feeder.forms.any_has(heading) => {
                    continue;
                }
                None => {
                    let (fault, near) = form.unknown(heading);
                    report(column, fault);
                    meant |= near.map_or(ParameterSet::EMPTY, |role| form.reach(role));
                    Role::Ignored
                }
            };
            roles.insert(column, role);
        }
        let parameters = form.template.parameters().iter().enumerate();
        let (mut excused, mut absent) = (meant - reached, Vec::new());
        for (at, parameter) in parameters.filter(|(_, parameter)| parameter.is_mandatory()) {
            if !(reached | meant).contains(at) {
                excused.insert(at);
                absent.push(format!("`{}`", parameter.name()));
            }
        }
        if !absent.is_empty() {
            let (name, absent) = (form.template.name(), listed(absent, "or"));
            report(
                0,
                Finding::error(
                    Code::MissingArgument,
                    format!("there is no column for {absent}, which {name} needs"),
                ),
            );
        }
        Layout { roles, excused }
    }

    /// The error for a value in a column that has no role.
    fn stray(&self, form: &Form, column: u32, said: &mut HashSet<(u32, Code)>) -> Option<Finding> {
        if let Some(heading) = self.header.headings.get(&column) {
            return Some(form.unknown(heading).0);
        }
        let is_beyond = self.header.headings.range(column..).next().is_none();
        if self.ignores(column) || !is_beyond && !said.insert((column, Code::UnknownArgument)) {
            return None;
        }
        let mut help = format!("`--ignore-column {}` passes over the column", letters(column));
        if is_beyond {
            help += "; or has a separator in a cell without quotation marks moved the row's \
                     values along?";
        }
        Some(
            Finding::error(Code::UnknownArgument, "there is a value here, but no heading")
                .with_help(help),
        )
    }

    fn name_empty_cells(
        &self,
        call: &mut Call,
        form: &Form,
        layout: &Layout,
        mut missing: ParameterSet,
    ) {
        // A parameter's own column is named before a date's column that could fill it too.
        let (own, dates) = (true, false);
        for wanted in [own, dates] {
            for (&column, &role) in &layout.roles {
                if missing.is_empty() {
                    return;
                }
                let lacking = form.reach(role) & missing;
                let is_wanted = matches!(role, Role::Parameter(_)) == wanted;
                let Some(first) = lacking.first().filter(|_| is_wanted) else { continue };
                let parameter = form.template.parameters()[first].name();
                let what = match !(form.reach(role) & call.filled).is_empty() && !wanted {
                    true => "the cell does not give",
                    false => "the cell is empty, so there is no",
                };
                let message = format!("{what} `{parameter}`, which {} needs", form.template.name());
                call.findings.push((column, Finding::error(Code::MissingArgument, message)));
                call.excuse(lacking, column);
                missing = missing - lacking;
            }
        }
    }

    fn habits(&self, column: u32) -> Habits {
        let all = self.habits.get_or_init(|| {
            let mut all = HashMap::<u32, Habits>::new();
            // `feed` reports what is wrong with the grid.
            let _ = self.grid.scan(&mut |line| {
                for (at, cell) in line.cells.iter().filter(|_| line.number > self.header.row) {
                    all.entry(*at).or_default().note(cell);
                }
                ControlFlow::Continue(())
            });
            all
        });
        let mut habits = all.get(&column).copied().unwrap_or_default();
        habits.doubts_points = self.grid.suggests_decimal_commas();
        habits
    }
}

/// A warning for an empty column before a filled one, where both are of one list of numbers.
fn gap_in_numbers(form: &Form, layout: &Layout, line: &Line) -> Option<(u32, Finding)> {
    let is_filled = |column: u32| line.cells.binary_search_by_key(&column, |(at, _)| *at).is_ok();
    let (&column, _) = layout.roles.iter().find(|&(&column, role)| {
        let is_numbers = |list: &Parameter| {
            list.is_list() && matches!(list.schema_type().sort(), Sort::Integer | Sort::Real)
        };
        matches!(*role, Role::Parameter(at) if is_numbers(&form.template.parameters()[at]))
            && !is_filled(column)
            && layout.roles.range(column..).any(|(&later, other)| other == role && is_filled(later))
    })?;
    Some((
        column,
        Finding::warning(
            Code::MissingValue,
            "the cell is empty, so the later members of its list move up",
        ),
    ))
}

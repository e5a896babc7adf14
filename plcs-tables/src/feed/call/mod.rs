//! Turns the cells of one row, or the values of one object, into the arguments of a call.

mod moments;
mod units;

use super::habits::Habits;
use crate::cell::Cell;
use crate::cell::dates::{self, DateOrder, Stamp, TimeZone};
use crate::cell::numbers::{self, DecimalMark};
use crate::cell::{currency, lists, text};
use crate::form::{EXAMPLE, Form, ParameterSet, Role};
use moments::Written;
use plcs_base::notation::spells_absent;
use plcs_base::wording::excerpt;
use plcs_core::{Code, Entry, Finding, Row, SchemaType, Sort};
use std::borrow::Cow;
use units::Marked;

/// What the caller has said of how values are written.
#[derive(Clone, Copy, Debug, Default)]
pub struct Conventions {
    pub date_order: Option<DateOrder>,
    pub decimal_mark: Option<DecimalMark>,
    pub time_zone: Option<TimeZone>,
}

pub struct Call<'v> {
    form: &'v Form,
    conventions: Conventions,
    /// The parameters that a column other than a date's can fill.
    claimed: ParameterSet,
    /// The parameters that have a value, or a fault.
    pub filled: ParameterSet,
    values: Vec<Argument<'v>>,
    /// What waits for `settle`, since other cells bear on it.
    written: Vec<Written>,
    marked: Vec<Marked>,
    pub label: Option<(String, u32)>,
    /// Each after its column.
    pub findings: Vec<(u32, Finding)>,
}

struct Argument<'v> {
    parameter: usize,
    column: u32,
    entry: Entry<'v>,
}

impl<'v> Call<'v> {
    /// `roles` are those of all the columns or keys, filled in or not.
    pub fn new(
        form: &'v Form,
        conventions: Conventions,
        roles: impl Iterator<Item = Role>,
    ) -> Self {
        let claimed = roles
            .filter(|role| !matches!(role, Role::Date(_)))
            .fold(ParameterSet::EMPTY, |all, role| all | form.reach(role));
        let values = Vec::with_capacity(form.template.parameters().len());
        Self {
            form,
            conventions,
            claimed,
            filled: ParameterSet::EMPTY,
            values,
            written: Vec::new(),
            marked: Vec::new(),
            label: None,
            findings: Vec::new(),
        }
    }

    /// `habits` is called only for a value that can be read in two ways.
    pub fn fill(&mut self, role: Role, column: u32, cell: &'v Cell, habits: &dyn Fn() -> Habits) {
        let filled = match role {
            Role::Parameter(at) if self.form.template.parameters()[at].is_list() => {
                self.fill_list(at, column, cell, habits)
            }
            Role::Parameter(at) => {
                self.argument(at, column, cell, habits).map(|entry| self.push(at, column, entry))
            }
            Role::Date(at) | Role::Time(at) => self.stamp(column, cell, habits).and_then(|stamp| {
                stamp.map_or(Ok(()), |stamp| {
                    self.note_stamp(Written::new(at, role, column, stamp, cell))
                })
            }),
            Role::Label => name(cell).map(|label| {
                let label = label.trim_start_matches('^');
                self.label = (!label.is_empty()).then(|| (label.to_owned(), column));
            }),
            Role::LabelOf | Role::Template | Role::Ignored => Ok(()),
        };
        if let Err(fault) = filled {
            self.refuse(role, column, fault);
        }
    }

    /// To be called when all the cells are in.
    pub fn settle(&mut self) {
        self.fill_moments();
        self.check_marks();
    }

    fn refuse(&mut self, role: Role, column: u32, fault: Finding) {
        self.findings.push((column, fault));
        let others = if matches!(role, Role::Date(_)) { self.claimed } else { ParameterSet::EMPTY };
        self.excuse(self.form.reach(role) - others, column);
    }

    pub fn push(&mut self, parameter: usize, column: u32, entry: Entry<'v>) {
        self.filled.insert(parameter);
        self.values.push(Argument { parameter, column, entry });
    }

    /// A warning if this is the example row of a blank workbook, with its label and its first value.
    pub fn left_example(&self) -> Option<(u32, Finding)> {
        let (label, column) = self.label.as_ref()?;
        let template = self.form.template;
        label.strip_prefix(EXAMPLE).filter(|&name| name == template.name())?;
        let is_text = |it: &&Argument| {
            template.parameters()[it.parameter].schema_type() == SchemaType::STRING
        };
        let is_example = self.values.iter().find(is_text).is_none_or(|first| {
            let example = template.parameters()[first.parameter].example_or_stand_in();
            matches!(&first.entry, Entry::Text(text) if example.first().is_some_and(|it| it == text))
        });
        let warning =
            Finding::warning(Code::Example, "the example row is still there, and becomes a record");
        is_example.then(|| (*column, warning.with_help("overwrite it, or delete it".to_owned())))
    }

    /// The mandatory parameters that have no value yet.
    pub fn missing(&self) -> ParameterSet {
        let parameters = self.form.template.parameters().iter().enumerate();
        let mandatory = parameters.filter(|(_, p)| p.is_mandatory()).map(|(at, _)| at);
        mandatory.collect::<ParameterSet>() - self.filled
    }

    /// Fails the call, with no more said about those of `parameters` that have no value.
    pub fn excuse(&mut self, parameters: ParameterSet, column: u32) {
        for parameter in (parameters - self.filled).iter() {
            self.push(parameter, column, Entry::Refused);
        }
    }

    /// The row, without the excuses for parameters that a later column filled after all.
    pub fn into_row(mut self) -> Row<'v> {
        let is_refused = |value: &Argument| matches!(value.entry, Entry::Refused);
        let given = self.values.iter().filter(|value| !is_refused(value));
        let mut seen: ParameterSet = given.map(|value| value.parameter).collect();
        self.values.retain(|value| seen.insert(value.parameter) || !is_refused(value));
        let (template, mut row) = (self.form.template, Row::call(self.form.template));
        for Argument { parameter, column, entry } in self.values {
            row = row.set_at(column, template.parameters()[parameter].name(), entry);
        }
        labelled(row, self.label)
    }

    fn fill_list(
        &mut self,
        at: usize,
        column: u32,
        cell: &Cell,
        habits: &dyn Fn() -> Habits,
    ) -> Result<(), Finding> {
        let ty = self.form.template.parameters()[at].schema_type();
        if let (Cell::Text(text), Sort::Integer | Sort::Real) = (cell, ty.sort())
            && text.trim().contains([' ', ','])
            && !text.contains([';', '\n', '\r', '['])
        {
            let message =
                format!("'{}' is read as one number, not as a list", excerpt(text.trim()));
            let help = "put a semicolon between members, or after the only one".to_owned();
            self.findings
                .push((column, Finding::warning(Code::Ambiguous, message).with_help(help)));
        }
        for member in lists::members(cell, ty) {
            let entry = match self.argument(at, column, &member, habits)? {
                Entry::Text(text) => Entry::Text(text.into_owned().into()),
                Entry::Exact(text) => Entry::Exact(text.into_owned().into()),
                _ => Entry::Unset,
            };
            self.push(at, column, entry);
        }
        Ok(())
    }

    /// One value for a parameter.
    fn argument<'c>(
        &mut self,
        at: usize,
        column: u32,
        cell: &'c Cell,
        habits: &dyn Fn() -> Habits,
    ) -> Result<Entry<'c>, Finding> {
        let parameter = &self.form.template.parameters()[at];
        let ty = parameter.schema_type();
        if ty != SchemaType::DATE && ty != SchemaType::TIMESTAMP {
            return self.entry(at, column, cell, ty.sort(), habits);
        }
        let Some(mut stamp) = self.stamp(column, cell, habits)? else { return Ok(Entry::Unset) };
        if ty == SchemaType::DATE && stamp.time.take().is_some_and(|time| !time.is_midnight()) {
            let message =
                format!("`{}` takes only the day, so the time is left out", parameter.name());
            self.findings.push((column, Finding::warning(Code::Unsupported, message)));
        }
        if let Some(time) = &mut stamp.time {
            time.zone = time.zone.or(self.unstated_zone(hidden_zone(cell)));
        }
        stamp.iso(ty == SchemaType::TIMESTAMP).map(Entry::from)
    }

    fn entry<'c>(
        &mut self,
        at: usize,
        column: u32,
        cell: &'c Cell,
        sort: Sort,
        habits: &dyn Fn() -> Habits,
    ) -> Result<Entry<'c>, Finding> {
        let text: Cow<str> = match (cell, sort) {
            (Cell::Exact(text), Sort::Text | Sort::Typed) => {
                return Ok(Entry::Exact((&**text).into()));
            }
            (Cell::Text(text), _) if let Some(exact) = text::unescaped(text) => {
                return Ok(Entry::Exact(exact.into()));
            }
            (Cell::Number(value, look), Sort::Text | Sort::Instance) => {
                let (text, doubt) = look.text(*value)?;
                self.findings.extend(doubt.map(|doubt| (column, doubt)));
                text.into()
            }
            (&Cell::Numeral(text), Sort::Text) => {
                self.findings.extend(doubtful_numeral(text).map(|doubt| (column, doubt)));
                text.into()
            }
            (_, Sort::Text | Sort::Instance) => return name(cell).map(Entry::Text),
            (Cell::Numeral(text), _) => (*text).into(),
            (Cell::Number(value, look), _) => {
                let sign = currency::in_format(look.marks());
                self.marked.extend(sign.map(|sign| Marked::new(at, column, sign, false)));
                self.marked.extend(
                    look.is_percentage(*value).then(|| Marked::percentage(at, column, *value)),
                );
                numbers::spelt(*value).into()
            }
            (Cell::Text(_) | Cell::Exact(_), Sort::Integer | Sort::Real | Sort::Typed) => {
                let mut text = typed(cell)?;
                if self.unit_of(at).is_some()
                    && (sort != Sort::Typed || !text.contains(char::is_alphabetic))
                    && let Some((number, mark)) = currency::split(&text)
                {
                    self.marked.push(Marked::new(at, column, mark, true));
                    text = number.into();
                }
                if text::is_rounded(&text) && text.len() == "1.23457E+11".len() {
                    let message =
                        format!("{text} looks as if a spreadsheet has rounded it to six digits");
                    self.findings.push((column, Finding::warning(Code::Ambiguous, message)));
                }
                let settle = || habits().mark(&text);
                numbers::plain(&text, self.conventions.decimal_mark, settle)?.into_owned().into()
            }
            _ => typed(cell)?,
        };
        Ok(Entry::Text(match sort {
            Sort::Integer => numbers::whole(text),
            Sort::Boolean | Sort::Logical => match &*text.to_lowercase() {
                "1" | "y" | "yes" | "wahr" | "vrai" | "verdadero" => "true".into(),
                "0" | "n" | "no" | "falsch" | "faux" | "falso" => "false".into(),
                _ => text,
            },
            _ => text,
        }))
    }

    /// The zone of a time that shows none, in minutes ahead of UTC.
    fn unstated_zone(&self, hidden: Option<i64>) -> Option<i64> {
        self.conventions.time_zone.map(TimeZone::minutes).or(hidden)
    }

    fn stamp(
        &mut self,
        column: u32,
        cell: &Cell,
        habits: &dyn Fn() -> Habits,
    ) -> Result<Option<Stamp>, Finding> {
        let text = match *cell {
            Cell::Number(value, _) => numbers::spelt(value).into(),
            Cell::Date(date) => return date.stamp().map(Some),
            _ => typed(cell)?,
        };
        if spells_absent(&text) {
            return Ok(None);
        }
        self.findings.extend(dates::may_be_a_range(&text).map(|doubt| (column, doubt)));
        Stamp::parse(&text, self.conventions.date_order, || habits().order()).map(Some)
    }
}

/// Gives a row its label, which comes with its column, if it has one.
pub fn labelled(row: Row, label: Option<(String, u32)>) -> Row {
    match label {
        Some((label, column)) => row.label_at(column, label),
        None => row,
    }
}

fn hidden_zone(cell: &Cell) -> Option<i64> {
    if let Cell::Date(date) = cell { date.zone() } else { None }
}

/// A warning for a number of JSON whose spelling is up to the program that wrote it.
fn doubtful_numeral(text: &str) -> Option<Finding> {
    (text.contains(['e', 'E']) || text.contains('.') && text.ends_with('0')).then(|| {
        let message =
            format!("text is needed, so the number is read as it is written: '{}'", excerpt(text));
        Finding::warning(Code::Ambiguous, message)
            .with_help("put it between quotation marks".to_owned())
    })
}

/// A cell as a label, without its caret.
pub fn label(cell: &Cell) -> Result<String, Finding> {
    let exact = cell.as_text().and_then(text::unescaped);
    Ok(exact.map_or_else(|| name(cell), |text| Ok(text.into()))?.trim_start_matches('^').to_owned())
}

/// A cell as an identifier or other text.
pub fn name<'v>(cell: &'v Cell) -> Result<Cow<'v, str>, Finding> {
    let text = typed(cell)?;
    if matches!(cell, Cell::Text(_)) && text::is_rounded(&text) {
        let message = format!(
            "text is needed, but {} is a long number that a spreadsheet has rounded",
            excerpt(&text)
        );
        let help = "format the column as text and enter it again; if it is right, put an \
                    apostrophe before it";
        return Err(Finding::error(Code::WrongType, message).with_help(help.to_owned()));
    }
    Ok(text)
}

/// What someone would have typed for a cell.
fn typed<'v>(cell: &'v Cell) -> Result<Cow<'v, str>, Finding> {
    let fault = |message: &str, help: &str| {
        Err(Finding::error(Code::WrongType, message).with_help(help.to_owned()))
    };
    match cell {
        Cell::Text(text) => match text::tidy(text) {
            text if text::is_error(&text) => Err(text::formula_error(&text)),
            text => Ok(text),
        },
        Cell::Exact(text) => Ok(text.trim().into()),
        Cell::Numeral(text) => Ok(text.strip_suffix(".0").unwrap_or(text).into()),
        Cell::Framed(text, format) => Ok(text::tidy(&format.framed(text)).into_owned().into()),
        Cell::Number(value, look) => Ok(look.text(*value)?.0.into()),
        Cell::Boolean(value) => Ok(value.to_string().into()),
        Cell::Error(text) => Err(text::formula_error(text)),
        Cell::Date(_) => fault(
            "the spreadsheet has made this cell a date or a time, and the column is not for one",
            "format the column as text or as numbers, and enter the value again",
        ),
        Cell::Uncalculated => fault(
            "the cell has a formula, but the workbook does not hold its result",
            "open the workbook in a spreadsheet program, and save it",
        ),
        Cell::MergedTo(_) => fault(
            "the cell is merged with the one to its left, so it is unclear which column the value \
             is for",
            "unmerge the cells",
        ),
    }
}

//! Turns the cells of one row, or the values of one object, into the arguments of a call.

use crate::cell::Cell;
use crate::cell::dates::{self, DateOrder, Stamp, Time};
use crate::cell::numbers::{self, DecimalMark};
use crate::cell::{lists, text};
use crate::form::{Form, ParameterSet, Role};
use plcs_base::notation::spells_absent;
use plcs_base::wording::excerpt;
use plcs_core::{Code, Entry, Finding, Moment, Row, SchemaType, Sort, Zone};
use std::borrow::Cow;

/// What the caller has said of how values are written.
#[derive(Clone, Copy, Debug, Default)]
pub struct Conventions {
    pub date_order: Option<DateOrder>,
    pub decimal_mark: Option<DecimalMark>,
}

/// What the values of a column show of how they are written.
#[derive(Clone, Copy, Default)]
pub struct Habits {
    day_first: bool,
    month_first: bool,
    decimal_point: bool,
    decimal_comma: bool,
    /// Whether `1.234` is in doubt even if the column has no decimal comma.
    pub doubts_points: bool,
}

pub struct Call<'v> {
    form: &'v Form,
    conventions: Conventions,
    /// The parameters that a column other than a date's can fill.
    claimed: ParameterSet,
    /// The parameters that have a value, or a fault.
    pub filled: ParameterSet,
    values: Vec<Argument<'v>>,
    pub label: Option<(String, u32)>,
    /// Each after its column.
    pub findings: Vec<(u32, Finding)>,
}

struct Argument<'v> {
    parameter: usize,
    column: u32,
    entry: Entry<'v>,
}

impl Habits {
    pub fn note(&mut self, cell: &Cell) {
        // Most cells show nothing, and this tells so faster than reading them.
        let may_show = |text: &&str| {
            text.as_bytes().windows(3).any(|three| {
                three[0].is_ascii_digit()
                    && b".,/-".contains(&three[1])
                    && three[2].is_ascii_digit()
            })
        };
        let Some(text) = cell.as_text().filter(may_show) else { return };
        text.split([';', '\n']).for_each(|member| self.note_one(&text::tidy(member)));
    }

    fn note_one(&mut self, text: &str) {
        let (order, mark) = (dates::order_shown(text), numbers::mark_shown(text));
        self.day_first |= order == Some(DateOrder::DayFirst);
        self.month_first |= order == Some(DateOrder::MonthFirst);
        self.decimal_point |= mark == Some(DecimalMark::Point);
        self.decimal_comma |= mark == Some(DecimalMark::Comma);
    }

    fn order(self) -> Option<DateOrder> {
        match (self.day_first, self.month_first) {
            (true, false) => Some(DateOrder::DayFirst),
            (false, true) => Some(DateOrder::MonthFirst),
            _ => None,
        }
    }

    fn mark(self, number: &str) -> Option<DecimalMark> {
        match (self.decimal_point, self.decimal_comma) {
            (true, false) => Some(DecimalMark::Point),
            (false, true) => Some(DecimalMark::Comma),
            (false, false) if !self.doubts_points && !number.contains(',') => {
                Some(DecimalMark::Point)
            }
            _ => None,
        }
    }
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
            Role::Date(at) | Role::Time(at) => self.stamp(cell, habits).and_then(|stamp| {
                let Some(stamp) = stamp else { return Ok(()) };
                self.fill_moment(role, &self.form.moments[at], column, stamp, cell)
            }),
            Role::Label => name(cell).map(|label| {
                let label = label.trim_start_matches('^');
                self.label = (!label.is_empty()).then(|| (label.to_owned(), column));
            }),
            Role::Template | Role::Ignored => Ok(()),
        };
        if let Err(fault) = filled {
            self.findings.push((column, fault));
            let others =
                if matches!(role, Role::Date(_)) { self.claimed } else { ParameterSet::EMPTY };
            self.excuse(self.form.reach(role) - others, column);
        }
    }

    pub fn push(&mut self, parameter: usize, column: u32, entry: Entry<'v>) {
        self.filled.insert(parameter);
        self.values.push(Argument { parameter, column, entry });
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
            return self.entry(column, cell, ty.sort(), habits);
        }
        let Some(mut stamp) = self.stamp(cell, habits)? else { return Ok(Entry::Unset) };
        if ty == SchemaType::DATE && stamp.time.take().is_some_and(|time| !time.is_midnight()) {
            let message =
                format!("`{}` takes only the day, so the time is left out", parameter.name());
            self.findings.push((column, Finding::warning(Code::Unsupported, message)));
        }
        stamp.iso(ty == SchemaType::TIMESTAMP).map(Entry::from)
    }

    fn entry<'c>(
        &mut self,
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
            (_, Sort::Text | Sort::Instance) => return name(cell).map(Entry::Text),
            (Cell::Numeral(text), _) => (*text).into(),
            (&Cell::Number(value, _), _) => numbers::spelt(value).into(),
            (Cell::Text(_) | Cell::Exact(_), Sort::Integer | Sort::Real | Sort::Typed) => {
                let text = typed(cell)?;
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

    fn stamp(&self, cell: &Cell, habits: &dyn Fn() -> Habits) -> Result<Option<Stamp>, Finding> {
        let text = match *cell {
            Cell::Date(serial) => return Stamp::of_spreadsheet(serial).map(Some),
            _ => typed(cell)?,
        };
        if spells_absent(&text) {
            return Ok(None);
        }
        Stamp::parse(&text, self.conventions.date_order, || habits().order()).map(Some)
    }

    fn fill_moment(
        &mut self,
        role: Role,
        moment: &Moment,
        column: u32,
        mut stamp: Stamp,
        cell: &Cell,
    ) -> Result<(), Finding> {
        let (template, is_date) = (self.form.template, matches!(role, Role::Date(_)));
        let fault = |message: String| Finding::error(Code::Date, message);
        if is_date && stamp.date.is_none() {
            return Err(fault("the cell has a time of day, but no date".to_owned()));
        }
        let hour =
            moment.time()[0].map(|at| (self.claimed.contains(at), &template.parameters()[at]));
        // A spreadsheet stores a plain date as its midnight, and some programs write it so.
        let is_midnight = stamp.time.is_some_and(Time::is_midnight);
        match hour {
            None if is_midnight => stamp.time = None,
            Some((true, _))
                if is_date && is_midnight && stamp.time.is_some_and(|t| t.zone.is_none()) =>
            {
                stamp.time = None;
            }
            Some((_, hour)) if is_date && is_midnight && !hour.is_mandatory() => {
                stamp.time = stamp.time.filter(|_| !matches!(cell, Cell::Date(_)));
            }
            Some((false, hour)) if stamp.time.is_none() && hour.is_mandatory() => {
                let message =
                    format!("the date has no time of day, and {} needs one", template.name());
                let help =
                    format!("add it, as in 2010-04-03 14:20, or add a column `{}`", hour.name());
                return Err(fault(message).with_help(help));
            }
            _ => {}
        }
        let mut parts: Vec<(Option<usize>, String)> = Vec::new();
        let mut loses = false;
        match (stamp.time.and_then(|time| time.zone).filter(|_| hour.is_some()), moment.zone()) {
            (None, _) => {}
            (Some(zone), Zone::Fixed(fixed)) => {
                stamp = stamp.moved(fixed.saturating_sub(zone)).ok_or_else(|| {
                    fault("in the template's time zone this is on another day".to_owned())
                        .with_help("put the date and the time in one cell".to_owned())
                })?;
            }
            (Some(zone), Zone::Parameters { sense, hours, minutes, .. }) => {
                let word = ["behind", "exact", "ahead"][(zone.signum() + 1) as usize];
                parts.push((Some(sense), word.to_owned()));
                parts.push((Some(hours), (zone.abs() / 60).to_string()));
                parts.extend((zone % 60 != 0).then(|| (minutes, (zone.abs() % 60).to_string())));
            }
            (Some(_), _) => loses = true,
        }
        if let Some(date) = stamp.date {
            let values = [date.year(), date.month().into(), date.day().into()];
            parts.extend(
                moment.date().into_iter().map(Some).zip(values.map(|value| value.to_string())),
            );
        }
        if let Some(Time { hour, minute, second, .. }) = stamp.time {
            let values = [Some(hour as f64), minute.map(|minute| minute as f64), second];
            let given = moment.time().into_iter().zip(values);
            parts.extend(given.filter_map(|(at, value)| Some((at, numbers::spelt(value?)))));
        }
        for (parameter, value) in parts {
            match parameter {
                Some(at) => self.push(at, column, Entry::Text(value.into())),
                None => loses |= value != "0",
            }
        }
        if loses {
            let lost = if hour.is_none() { "the time of day" } else { "a part of this time" };
            let message =
                format!("{} has no parameter for {lost}, which is left out", template.name());
            self.findings.push((column, Finding::warning(Code::Unsupported, message)));
        }
        Ok(())
    }
}

/// Gives a row its label, which comes with its column, if it has one.
pub fn labelled(row: Row, label: Option<(String, u32)>) -> Row {
    match label {
        Some((label, column)) => row.label_at(column, label),
        None => row,
    }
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
        &Cell::Number(value, format) => numbers::shown(value, format).map(Cow::Owned),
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

//! Fills the parameters of a date in parts from a date's column and a time's.

use super::{Call, hidden_zone};
use crate::cell::Cell;
use crate::cell::dates::{self, Precision, Stamp, Time};
use crate::cell::numbers;
use crate::form::{ParameterSet, Role};
use plcs_core::{Code, Entry, Finding, Moment, Zone};

/// What the cells of one moment say.
pub struct Written {
    moment: usize,
    role: Role,
    column: u32,
    stamp: Stamp,
    /// Whether the time is a workbook's date cell's, which has one even if none was entered.
    is_date_cell: bool,
    hidden_zone: Option<i64>,
}

/// A parameter, if the template has one for it, and its value.
type Part = (Option<usize>, String);

impl Written {
    pub fn new(moment: usize, role: Role, column: u32, stamp: Stamp, cell: &Cell) -> Self {
        let is_date_cell = matches!(cell, Cell::Date(_));
        Self { moment, role, column, stamp, is_date_cell, hidden_zone: hidden_zone(cell) }
    }

    /// A spreadsheet stores a plain date as its midnight, and some programs write it so.
    fn is_plain_date(&self) -> bool {
        self.stamp.time.is_none_or(|time| time.is_midnight() && time.zone.is_none())
    }
}

impl Call<'_> {
    /// Joins a date's cell and a time's. They may both hold the whole stamp, if they agree.
    pub(super) fn note_stamp(&mut self, new: Written) -> Result<(), Finding> {
        if matches!(new.role, Role::Date(_)) && new.stamp.date.is_none() {
            return Err(Finding::error(Code::Date, "the cell has a time of day, but no date"));
        }
        let Some(at) = self.written.iter().position(|old| old.moment == new.moment) else {
            self.written.push(new);
            return Ok(());
        };
        let old = self.written.swap_remove(at);
        let (day, clock) = if matches!(old.role, Role::Date(_)) { (old, new) } else { (new, old) };
        let differs = match (clock.stamp.date, clock.stamp.time) {
            (Some(date), _) if Some(date) != day.stamp.date => Some("days"),
            (_, Some(time)) if !day.is_plain_date() && Some(time) != day.stamp.time => {
                Some("times")
            }
            _ => None,
        };
        let stamp = Stamp { date: day.stamp.date, time: clock.stamp.time.or(day.stamp.time) };
        let role = if clock.stamp.time.is_some() { clock.role } else { day.role };
        self.written.push(Written { role, stamp, ..day });
        differs.map_or(Ok(()), |what| {
            let message = format!("the date's column and the time's have different {what}");
            Err(Finding::error(Code::Repeated, message))
        })
    }

    /// Takes a date cell to have only so many parts as its heading says.
    pub fn limit_precision(&mut self, column: u32, precision: Precision) {
        for written in self.written.iter_mut().filter(|it| it.column == column && it.is_date_cell) {
            written.stamp.time = written.stamp.time.map(|time| time.to(precision));
        }
    }

    pub(super) fn fill_moments(&mut self) {
        for written in std::mem::take(&mut self.written) {
            if let Err(fault) = self.fill_moment(&written) {
                self.refuse(written.role, written.column, fault);
            }
        }
        let Some(zone) = self.unstated_zone(None) else { return };
        for moment in &self.form.moments {
            let has_hour = moment.time()[0].is_some_and(|hour| self.filled.contains(hour));
            if has_hour && !self.has_zone(moment) {
                self.fill_parts(moment, 0, zone_parts(moment, zone));
            }
        }
    }

    fn fill_moment(&mut self, written: &Written) -> Result<(), Finding> {
        let (moment, column) = (&self.form.moments[written.moment], written.column);
        let mut stamp = Stamp { time: self.time_meant(moment, written)?, ..written.stamp };
        let mut parts: Vec<Part> = Vec::new();
        if let Some(time) = stamp.time.filter(|_| moment.time()[0].is_some()) {
            let unstated =
                self.unstated_zone(written.hidden_zone).filter(|_| !self.has_zone(moment));
            match (time.zone.or(unstated), moment.zone()) {
                (Some(zone), Zone::Fixed(fixed)) => {
                    stamp = stamp.moved(fixed.saturating_sub(zone)).ok_or_else(|| {
                        Finding::error(
                            Code::Date,
                            "in the template's time zone this is on another day",
                        )
                        .with_help("put the date in one cell, not in three".to_owned())
                    })?;
                }
                (Some(zone), Zone::Parameters { .. }) => parts = zone_parts(moment, zone),
                (Some(_), _) if time.zone.is_some() => parts.push((None, "a zone".to_owned())),
                (None, Zone::Parameters { hours, .. })
                    if self.form.template.parameters()[hours].is_mandatory()
                        && !self.claimed.contains(hours) =>
                {
                    return Err(dates::no_zone());
                }
                _ => {}
            }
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
        self.fill_parts(moment, column, parts);
        Ok(())
    }

    /// The time, unless it is only the midnight of a plain date.
    fn time_meant(&self, moment: &Moment, written: &Written) -> Result<Option<Time>, Finding> {
        let (template, time) = (self.form.template, written.stamp.time);
        let is_midnight = time.is_some_and(Time::is_midnight);
        let Some(at) = moment.time()[0] else { return Ok(time.filter(|_| !is_midnight)) };
        let (hour, has_column) = (&template.parameters()[at], self.claimed.contains(at));
        if time.is_none() && !has_column && hour.is_mandatory() {
            let message = format!("the date has no time of day, and {} needs one", template.name());
            let help = format!("add it, as in 2010-04-03 14:20, or add a column `{}`", hour.name());
            return Err(Finding::error(Code::Date, message).with_help(help));
        }
        let is_plain = matches!(written.role, Role::Date(_))
            && written.is_plain_date()
            && (has_column || !hour.is_mandatory() && written.is_date_cell);
        Ok(time.filter(|_| !is_plain))
    }

    fn has_zone(&self, moment: &Moment) -> bool {
        !(moment.zone().parameters().collect::<ParameterSet>() & self.filled).is_empty()
    }

    fn fill_parts(&mut self, moment: &Moment, column: u32, parts: Vec<Part>) {
        let mut loses = false;
        for (parameter, value) in parts {
            match parameter {
                Some(at) => self.push(at, column, Entry::Text(value.into())),
                None => loses |= value != "0",
            }
        }
        if loses {
            let lost =
                if moment.time()[0].is_none() { "the time of day" } else { "a part of this time" };
            let name = self.form.template.name();
            let message = format!("{name} has no parameter for {lost}, which is left out");
            self.findings.push((column, Finding::warning(Code::Unsupported, message)));
        }
    }
}

/// Nothing, unless the template takes the zone as parameters.
fn zone_parts(moment: &Moment, zone: i64) -> Vec<Part> {
    let Zone::Parameters { sense, hours, minutes, .. } = moment.zone() else { return Vec::new() };
    let word = ["behind", "exact", "ahead"][(zone.signum() + 1) as usize];
    let mut parts =
        vec![(Some(sense), word.to_owned()), (Some(hours), (zone.abs() / 60).to_string())];
    parts.extend((zone % 60 != 0).then(|| (minutes, (zone.abs() % 60).to_string())));
    parts
}

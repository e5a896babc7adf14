//! The order that `#[ordered]` puts a template's dates in, with those of the templates that it calls.

use super::moments::{Moment, Zone, moments};
use super::pattern::{Pattern, Term};
use super::{ParameterId, ParameterSet};
use crate::store::{Cell, Store, View};
use plcs_base::calendar::day_number;

const DAY: i64 = 24 * 60 * 60;

pub(crate) struct Chronology(Vec<Order>);

/// One date is not after another.
#[derive(PartialEq)]
pub(crate) struct Order {
    pub earlier: Date,
    pub later: Date,
}

/// A date in parts, perhaps with a time.
#[derive(Clone, PartialEq)]
pub(crate) struct Date {
    /// What its parameters' names have in common.
    pub name: &'static str,
    moment: Moment,
}

/// A date that some parameters give, with the known dates that bound it.
pub(crate) struct Tie {
    pub date: Date,
    /// Each with whether it is the earlier.
    pub others: Vec<(Date, bool)>,
    pub is_zoned: bool,
}

impl Chronology {
    pub fn new(pattern: &Pattern) -> Self {
        let (mut orders, mut all) = (Vec::new(), None);
        for call in &pattern.calls {
            for pair in call.template.ordered {
                let all: &Vec<Moment> = all.get_or_insert_with(|| moments(pattern));
                let date = |year: ParameterId| {
                    let year = call.arguments[year].and_then(Term::parameter)?;
                    let moment = all.iter().find(|moment| moment.date()[0] == year.index())?;
                    Some(Date { name: pattern.date_name(moment), moment: moment.clone() })
                };
                let order = date(pair[0])
                    .zip(date(pair[1]))
                    .map(|(earlier, later)| Order { earlier, later });
                orders.extend(order.filter(|order| !orders.contains(order)));
            }
        }
        Self(orders)
    }

    pub fn orders(&self) -> &[Order] {
        &self.0
    }

    pub fn into_orders(self) -> impl Iterator<Item = Order> {
        self.0.into_iter()
    }

    /// The first date among the parameters `new` that is in an order with one among those that are `known`.
    pub fn tie(&self, new: ParameterSet, known: ParameterSet) -> Option<Tie> {
        let sides = self.0.iter().flat_map(|order| {
            [
                (order, &order.earlier, &order.later, false),
                (order, &order.later, &order.earlier, true),
            ]
        });
        let sides = sides.filter(|(_, own, other, _)| {
            (new - known).contains(own.year()) && known.contains(other.year())
        });
        let (order, date, ..) = sides.clone().next()?;
        let is_zoned = order.is_zoned();
        let others = sides.filter(|(order, own, ..)| *own == date && order.is_zoned() == is_zoned);
        Some(Tie {
            date: date.clone(),
            others: others.map(|(_, _, other, is_earlier)| (other.clone(), is_earlier)).collect(),
            is_zoned,
        })
    }
}

impl Order {
    pub fn parameters(&self) -> ParameterSet {
        self.earlier.parameters() | self.later.parameters()
    }

    /// Whether all of the earlier one is after all of the later. Where one is absent, it is not.
    pub fn is_broken(&self, store: &Store, arguments: &[Cell]) -> bool {
        let [earlier, later] =
            [&self.earlier, &self.later].map(|date| date.span(store, arguments, self.is_zoned()));
        earlier.zip(later).is_some_and(|([start, _], [_, end])| start > end)
    }

    /// A day has no zone, so beside one a time counts as it is written.
    fn is_zoned(&self) -> bool {
        [&self.earlier, &self.later]
            .iter()
            .all(|date| date.moment.time()[0].is_some() && date.moment.zone() != Zone::Other)
    }
}

impl Date {
    pub fn year(&self) -> ParameterId {
        ParameterId::new(self.moment.date()[0])
    }

    pub fn parameters(&self) -> ParameterSet {
        self.moment.parameters()
    }

    /// Its first and its last second: a day without a time lasts all day, and an hour without a minute all hour.
    pub fn span(&self, store: &Store, arguments: &[Cell], is_zoned: bool) -> Option<[i64; 2]> {
        let number = |at: usize| {
            store
                .as_number(arguments[at])
                .filter(|value| value.abs() < 1e6)
                .map(|value| value as i64)
        };
        let [year, month, day] = self.moment.date().map(number);
        let (mut start, mut length) = (day_number(year?, month?, day?)? * DAY, DAY);
        let parts = self.moment.time().into_iter().zip([3600, 60, 1]);
        for (part, unit) in parts.map_while(|(at, unit)| Some((number(at?)?, unit))) {
            (start, length) = (start + part * unit, unit);
        }
        let minutes_ahead = match self.moment.zone() {
            Zone::Fixed(minutes) if is_zoned => minutes.clamp(-DAY, DAY),
            Zone::Parameters { sense, hours, minutes } if is_zoned => {
                let offset =
                    number(hours).unwrap_or(0) * 60 + minutes.and_then(number).unwrap_or(0);
                if matches!(store.view(arguments[sense]), View::Enumeration("BEHIND")) {
                    -offset
                } else {
                    offset
                }
            }
            _ => 0,
        };
        start -= minutes_ahead * 60;
        Some([start, start + length - 1])
    }

    /// "2024-03-05 09:20", without its zone.
    pub fn spelt(&self, store: &Store, arguments: &[Cell]) -> String {
        let number = |at: usize| store.as_integer(arguments[at]);
        let [year, month, day] = self.moment.date().map(|at| number(at).unwrap_or(0));
        let [hour, minute, _] = self.moment.time().map(|at| number(at?));
        let time =
            hour.map(|hour| format!(" {hour:02}:{:02}", minute.unwrap_or(0))).unwrap_or_default();
        format!("{year}-{month:02}-{day:02}{time}")
    }
}

impl Pattern {
    /// The parameters of each date in parts that has a name of its own, with that name.
    pub(crate) fn date_names(&self) -> Vec<(ParameterSet, &'static str)> {
        let all = moments(self);
        let named = all.iter().map(|moment| (moment.parameters(), self.date_name(moment)));
        named.filter(|(_, name)| self.template.parameter_position(name).is_none()).collect()
    }

    fn date_name(&self, moment: &Moment) -> &'static str {
        self.template.parameters[moment.date()[0]].date_name()
    }
}

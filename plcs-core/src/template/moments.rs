//! Finds the parameters of a template that together give one date, or one date and time.

use super::pattern::{Node, Pattern, Term};
use super::{Literal, ParameterId, ParameterSet, Template};
use crate::schema::id;

/// The parameters of a template that together give one date, or one date and time.
///
/// Each is a position in [`Template::parameters`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Moment {
    date: [usize; 3],
    time: [Option<usize>; 3],
    zone: Zone,
}

/// Where the time zone of a [`Moment`] comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Zone {
    /// The path fixes it, this many minutes ahead of UTC.
    Fixed(i64),
    /// The caller gives it, in the parameters at these positions.
    #[non_exhaustive]
    Parameters {
        /// Whether it is ahead of UTC or behind.
        sense: usize,
        /// The hours of the offset.
        hours: usize,
        /// The minutes of the offset, if the template takes them.
        minutes: Option<usize>,
    },
    /// There is none, or the path fixes only a part of it.
    Other,
}

impl Moment {
    pub(crate) fn parameters(&self) -> ParameterSet {
        let parts = self.date.into_iter().chain(self.time.into_iter().flatten());
        parts.chain(self.zone.parameters()).map(ParameterId::new).collect()
    }

    /// The year, the month and the day.
    pub fn date(&self) -> [usize; 3] {
        self.date
    }

    /// The hour, the minute and the second, where the caller gives them.
    pub fn time(&self) -> [Option<usize>; 3] {
        self.time
    }

    /// The zone of the time.
    pub fn zone(&self) -> Zone {
        self.zone
    }
}

impl Zone {
    /// The positions of the parameters that give it.
    pub fn parameters(&self) -> impl Iterator<Item = usize> + use<> {
        let all = match *self {
            Self::Parameters { sense, hours, minutes } => [Some(sense), Some(hours), minutes],
            _ => [None; 3],
        };
        all.into_iter().flatten()
    }
}

impl Template {
    /// The dates and times that it takes in parts.
    ///
    /// They are told by where the values go in the path, so the parameters may have any names. A `Date` or a
    /// `Timestamp` is one parameter, and is not among them.
    pub fn moments(&'static self) -> Vec<Moment> {
        let mut all = moments(Pattern::of(self));
        all.retain(|moment| moment.parameters().iter().all(|at| at.index() < self.declared));
        all
    }
}

pub(super) fn moments(pattern: &Pattern) -> Vec<Moment> {
    let follow = |node: &Node, attribute| match node.term(attribute)? {
        Term::Node(at) => Some(&pattern.nodes[at]),
        _ => None,
    };
    let moment = |date: &Node, time: Option<&Node>| {
        let [year, month, day] = ["year_component", "month_component", "day_component"]
            .map(|name| date.term(name)?.parameter().map(ParameterId::index));
        Some(Moment {
            date: [year?, month?, day?],
            time: ["hour_component", "minute_component", "second_component"]
                .map(|name| time?.term(name)?.parameter().map(ParameterId::index)),
            zone: time.and_then(|time| zone_of(follow(time, "zone")?)).unwrap_or(Zone::Other),
        })
    };
    let nodes = || pattern.nodes.iter().filter(|node| node.guard.is_some());
    let timed = nodes()
        .filter(|node| node.entity == id::DATE_TIME)
        .filter_map(|node| moment(follow(node, "date_component")?, follow(node, "time_component")));
    let days =
        nodes().filter(|node| node.entity == id::CALENDAR_DATE).filter_map(|n| moment(n, None));
    let mut all: Vec<Moment> = Vec::new();
    for moment in timed.chain(days) {
        if all.iter().all(|known| known.date != moment.date) {
            all.push(moment);
        }
    }
    all
}

pub(crate) fn zone_of(offset: &Node) -> Option<Zone> {
    let (sense, hours) = (offset.term("sense")?, offset.term("hour_offset")?);
    let minutes = offset.term("minute_offset");
    let fixed = |term| match term {
        Term::Fixed(Literal::Integer(value)) => Some(value),
        _ => None,
    };
    let Term::Fixed(Literal::Enumeration(_, sense)) = sense else {
        let minutes = minutes.and_then(Term::parameter).map(ParameterId::index);
        return Some(Zone::Parameters {
            sense: sense.parameter()?.index(),
            hours: hours.parameter()?.index(),
            minutes,
        });
    };
    let ahead = fixed(hours)?.checked_mul(60)?.checked_add(minutes.map_or(Some(0), fixed)?)?;
    Some(Zone::Fixed(if sense == "BEHIND" { -ahead } else { ahead }))
}

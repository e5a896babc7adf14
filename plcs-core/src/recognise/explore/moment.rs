//! The other forms in which a file may have a date or a time.

use super::{Explorer, Way};
use crate::graph::Graph;
use crate::recognise::evidence::Deviation;
use crate::recognise::program::{Clock, Form, Moment};
use crate::schema::{TypeId, id};
use crate::store::{Cell, InstanceId, View};
use crate::template::pattern::NodeId;
use plcs_base::calendar;

const MINUTES_IN_A_DAY: i64 = 24 * 60;

impl Explorer<'_> {
    pub(super) fn moment_in_another_form(
        &mut self,
        node: NodeId,
        moment: &Moment,
        instance: InstanceId,
        way: Way,
    ) -> bool {
        let graph = self.population.graph;
        let part =
            |name| graph.attribute(instance, id::DATE_TIME, name).and_then(Cell::as_instance);
        match (&moment.clock, part("date_component"), part("time_component")) {
            (Clock::Unused, Some(date), Some(time)) => {
                self.note(Deviation::TimeOfDay, time);
                (node == moment.date || self.bind(node.variable(), Cell::instance(instance)))
                    && self.as_it_is(moment.date, date, way)
            }
            (Clock::Unused, ..) => {
                self.note(Deviation::DateAlone, instance);
                self.as_it_is(moment.date, instance, way)
            }
            (
                &Clock::InZone { time: time_node, zone: zone_node, ahead },
                Some(date),
                Some(time),
            ) => {
                let Some((zone, [day, clock])) = converted(graph, date, time, ahead) else {
                    return false;
                };
                self.note(Deviation::TimeZone, time);
                let nodes =
                    [(node, instance), (moment.date, date), (time_node, time), (zone_node, zone)];
                nodes
                    .into_iter()
                    .all(|(node, instance)| self.bind(node.variable(), Cell::instance(instance)))
                    && self.components(moment.date, date, day)
                    && self.components(time_node, time, clock)
            }
            _ => false,
        }
    }

    /// Whether the first three attributes of a date or a time would fit with these values.
    fn components(&mut self, node: NodeId, holder: InstanceId, values: [Cell; 3]) -> bool {
        self.program.steps[node].attributes.iter().all(|attribute| {
            match (&attribute.form, values.get(attribute.slot.index())) {
                (Form::One(want), Some(&value)) => self.value(want, holder, value, false),
                _ => true,
            }
        })
    }
}

/// The time's own zone, and the components of the date and the time in one that is `ahead` of UTC by so many minutes.
fn converted(
    graph: &Graph,
    date: InstanceId,
    time: InstanceId,
    ahead: i64,
) -> Option<(InstanceId, [[Cell; 3]; 2])> {
    let integer = |instance, entity: TypeId, name| {
        graph.store.as_integer(graph.attribute(instance, entity, name)?)
    };
    let within = |value: Option<i64>, limit: i64| value.filter(|value| (0..limit).contains(value));
    let zone = graph.attribute(time, id::LOCAL_TIME, "zone")?.as_instance()?;
    let offset = within(integer(zone, id::TIME_OFFSET, "hour_offset"), 24)? * 60
        + within(integer(zone, id::TIME_OFFSET, "minute_offset").or(Some(0)), 60)?;
    let offset = match graph.store.view(graph.attribute(zone, id::TIME_OFFSET, "sense")?) {
        View::Enumeration("AHEAD") => offset,
        View::Enumeration("BEHIND") => -offset,
        _ if offset == 0 => 0,
        _ => return None,
    };
    let [year, month, day] = ["year_component", "month_component", "day_component"]
        .map(|name| integer(date, id::CALENDAR_DATE, name));
    let minute = integer(time, id::LOCAL_TIME, "minute_component");
    let of_day = within(integer(time, id::LOCAL_TIME, "hour_component"), 24)? * 60
        + within(minute.or(Some(0)), 60)?;
    let minutes =
        calendar::day_number(year?, month?, day?)? * MINUTES_IN_A_DAY + of_day - offset + ahead;
    let day = calendar::date(minutes.div_euclid(MINUTES_IN_A_DAY)).map(Cell::small_integer);
    let of_day = minutes.rem_euclid(MINUTES_IN_A_DAY);
    let minute = if minute.is_some() || of_day % 60 != 0 {
        Cell::small_integer(of_day % 60)?
    } else {
        Cell::UNSET
    };
    let second = graph.attribute(time, id::LOCAL_TIME, "second_component")?;
    Some((zone, [[day[0]?, day[1]?, day[2]?], [Cell::small_integer(of_day / 60)?, minute, second]]))
}

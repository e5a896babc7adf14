//! The records of an extraction, as the page's tables. `data.js` describes the form.

use super::json::{Json, write_list};
use crate::extract::{Extraction, Record};
use crate::identity::Identity;
use crate::recognise::Found;
use crate::schema::id;
use crate::store::InstanceId;
use crate::template::pattern::Pattern;
use crate::template::{Moment, Zone};
use crate::value::Datum;
use hashbrown::HashMap;
use std::collections::BTreeSet;
use std::io::{self, Write};

struct Writer<'e> {
    extraction: &'e Extraction<'e>,
    /// The instances that values refer to.
    named: BTreeSet<InstanceId>,
}

/// The records of one template.
struct Table {
    identity: Identity,
    columns: Vec<Column>,
}

enum Column {
    Parameter(usize),
    /// A date in parts is one column.
    Moment(Moment),
}

pub(super) fn write<'e>(out: &mut impl Write, extraction: &'e Extraction<'e>) -> io::Result<()> {
    let (graph, mut writer) = (extraction.graph, Writer { extraction, named: BTreeSet::new() });
    let (mut headings, mut tables, mut kinds) = (Vec::new(), HashMap::new(), HashMap::new());
    out.write_all(b"{\"records\":[")?;
    let mut separator = &b""[..];
    let mut write_row = |row: &[Json]| {
        out.write_all(std::mem::replace(&mut separator, b",\n"))?;
        write_list(out, row)
    };
    for id in extraction.record_ids() {
        let (pattern, found) = extraction.call_of(id);
        let (position, table) = tables.entry(pattern.template.address()).or_insert_with(|| {
            let table = Table::new(pattern);
            headings.push(table.heading(pattern));
            (headings.len() - 1, table)
        });
        write_row(&writer.record(*position, table, pattern, found, &extraction.record(id)))?;
    }
    for &instance in &extraction.entities {
        let position = *kinds.entry(graph.store.kind(instance)).or_insert_with(|| {
            let columns =
                graph.shape(instance).slots.iter().map(|slot| Json::list([slot.name.into()]));
            headings.push(Json::Object(vec![
                ("name", graph.entity_name(instance).into()),
                ("columns", Json::list(columns)),
            ]));
            headings.len() - 1
        });
        write_row(&writer.instance(position, instance))?;
    }
    out.write_all(b"],\"tables\":")?;
    write_list(out, &headings)?;
    out.write_all(b",\"labels\":")?;
    let label =
        |&it: &InstanceId| Json::list([it.index().into(), extraction.labels().of(it).into()]);
    Json::list(writer.named.iter().map(label)).write(out)?;
    out.write_all(b"}")
}

impl<'e> Writer<'e> {
    fn record(
        &mut self,
        position: usize,
        table: &Table,
        pattern: &Pattern,
        found: &Found,
        record: &Record,
    ) -> [Json<'e>; 6] {
        let (parameters, mut fields) =
            (pattern.template.parameters(), record.fields().iter().peekable());
        let fields: Vec<_> =
            parameters.iter().map(|it| fields.next_if(|field| field.name() == it.name)).collect();
        let mut date: Option<String> = None;
        let value = |column: &Column| match column {
            &Column::Parameter(at) => {
                fields[at].filter(|it| !it.is_default()).map_or(Json::Nothing, |field| {
                    if matches!(parameters[at].ty, id::DATE | id::TIMESTAMP) && !parameters[at].list
                    {
                        date.get_or_insert_with(|| field.value().to_string().replace('T', " "));
                    }
                    self.value(field.value())
                })
            }
            Column::Moment(moment) => {
                let text =
                    moment_text(moment, |at| fields[at].map(|field| field.value().to_string()));
                date = date.take().or_else(|| text.clone());
                text.map_or(Json::Nothing, Json::from)
            }
        };
        let values = Json::list(table.columns.iter().map(value));
        let instances = |shared: bool| {
            let nodes = found
                .instances()
                .filter(move |&(spot, _)| pattern.nodes[spot].is_shared() == shared);
            nodes.map(|(_, instance)| instance).collect::<BTreeSet<_>>()
        };
        let handed_back =
            pattern.references().iter().filter_map(|&node| found.nodes()[node].as_instance());
        self.named.extend(
            pattern
                .references()
                .iter()
                .filter(|&&node| pattern.nodes[node].is_shared())
                .filter_map(|&node| found.nodes()[node].as_instance()),
        );
        let positions =
            |all: &mut dyn Iterator<Item = InstanceId>| Json::list(all.map(|it| it.index().into()));
        let [own, shared] =
            [false, true].map(|shared| positions(&mut instances(shared).into_iter()));
        let parts = [positions(&mut handed_back.chain([found.instance()])), own, shared];
        let title = self.extraction.title(pattern, &table.identity, found);
        let is_identified = usize::from(!table.identity.keys.is_empty());
        [
            position.into(),
            title.into(),
            values,
            Json::list(parts),
            date.map_or(Json::Nothing, Json::from),
            is_identified.into(),
        ]
    }

    fn instance(&mut self, position: usize, instance: InstanceId) -> [Json<'e>; 4] {
        let graph = self.extraction.graph;
        let row = graph.store.row(instance);
        row.iter().for_each(|&cell| {
            graph.store.each_reference(cell, &mut |it| _ = self.named.insert(it))
        });
        let values = Json::list(row.iter().map(|&cell| super::value(graph, cell)));
        let parts = [(); 2].map(|()| Json::list([instance.index().into()]));
        [
            position.into(),
            self.extraction.neighbours().words(instance).into(),
            values,
            Json::list(parts),
        ]
    }

    fn value(&mut self, value: &Datum) -> Json<'e> {
        match value {
            Datum::Instance(label)
                if let Some(instance) = self.extraction.graph.store.index(label.number) =>
            {
                self.named.insert(instance);
                instance.index().into()
            }
            Datum::List(members) => Json::list(members.iter().map(|member| self.value(member))),
            _ => self.extraction.in_words(value).into(),
        }
    }
}

impl Table {
    fn new(pattern: &Pattern) -> Self {
        let moments = pattern.template.moments();
        let column = |at: usize| match moments.iter().find(|it| it.date()[0] == at) {
            Some(moment) => Some(Column::Moment(moment.clone())),
            None if moments
                .iter()
                .any(|it| it.parameters().iter().any(|part| part.index() == at)) =>
            {
                None
            }
            None => Some(Column::Parameter(at)),
        };
        let columns = (0..pattern.template.declared).filter_map(column).collect();
        Self { identity: Identity::new(pattern), columns }
    }

    fn heading(&self, pattern: &Pattern) -> Json<'static> {
        let (template, parameters) = (pattern.template, pattern.template.parameters());
        let column = |column: &Column| match column {
            &Column::Parameter(at) => {
                let parameter = &parameters[at];
                let default = parameter.default().map_or(Json::Nothing, Json::from);
                Json::list([parameter.name.into(), parameter.description.into(), default])
            }
            Column::Moment(moment) => {
                let year = parameters[moment.date()[0]].name.to_lowercase();
                let name = year.replace("year", "").trim_matches('_').to_owned();
                Json::list([if name.is_empty() { "date".into() } else { name.into() }])
            }
        };
        Json::Object(vec![
            ("name", template.name.into()),
            ("about", template.description.split("\n\n").next().unwrap_or_default().into()),
            ("columns", Json::list(self.columns.iter().map(column))),
        ])
    }
}

/// `2024-03-05 09:20 +01:00`, as far as its parts are given.
fn moment_text(moment: &Moment, part: impl Fn(usize) -> Option<String>) -> Option<String> {
    let [year, month, day] = moment.date().map(&part);
    let mut text = format!("{:0>4}-{:0>2}-{:0>2}", year?, month?, day?);
    let [Some(hour), minute, second] = moment.time().map(|at| part(at?)) else { return Some(text) };
    text += &format!(" {hour:0>2}:{:0>2}", minute.unwrap_or_default());
    text.extend(second.filter(|it| it != "0").map(|second| format!(":{second:0>2}")));
    if let Zone::Parameters { sense, hours, minutes } = moment.zone()
        && let Some(sense) = part(sense)
    {
        let [hours, minutes] =
            [Some(hours), minutes].map(|at| at.and_then(&part).unwrap_or_default());
        text += &match &*sense {
            "exact" => " Z".to_owned(),
            _ => format!(" {}{hours:0>2}:{minutes:0>2}", if sense == "behind" { '-' } else { '+' }),
        };
    }
    Some(text)
}

//! Writes one HTML page for browsing a data set.
//!
//! The page is `page.html` with its style, its scripts and two blocks of data: the `records` as JSON, and
//! the instances, a line each, which are parsed only when a diagram needs them. Scripts put users' text
//! into the page as text nodes, never as markup.

mod json;
mod records;

use crate::extract::Extraction;
use crate::graph::Graph;
use crate::report::Report;
use crate::store::{Cell, View};
use json::Json;
use std::io::{self, BufWriter, Write};

/// The page lists so many findings, and counts the rest.
const FINDINGS: usize = 1000;

const PAGE: &str = include_str!("page.html");
const STYLE: &str = include_str!("page.css");
const SCRIPTS: [&str; 3] =
    [include_str!("data.js"), include_str!("diagram.js"), include_str!("page.js")];

impl Extraction<'_> {
    /// Writes the page of `plcs view`: one HTML file that needs no server and no network.
    ///
    /// It shows `title`, the findings of `report`, and all records with readable labels.
    ///
    /// # Errors
    ///
    /// Those of `writer`.
    pub fn write_html(&self, writer: impl Write, title: &str, report: &Report) -> io::Result<()> {
        let mut out = BufWriter::with_capacity(1 << 16, writer);
        for (at, piece) in PAGE.split("@@").enumerate() {
            match piece {
                _ if at % 2 == 0 => out.write_all(piece.as_bytes())?,
                "style" => out.write_all(STYLE.as_bytes())?,
                "scripts" => out.write_all(SCRIPTS.concat().as_bytes())?,
                "summary" => summary(self.graph, title, report).write(&mut out)?,
                "records" => records::write(&mut out, self)?,
                _ => write_instances(&mut out, self.graph)?,
            }
        }
        out.flush()
    }
}

fn summary<'a>(graph: &'a Graph, title: &'a str, report: &Report) -> Json<'a> {
    let findings = report.errors().chain(report.warnings()).take(FINDINGS);
    let findings =
        findings.map(|it| Json::list([it.severity().to_string().into(), it.to_string().into()]));
    let kinds = graph.shapes.iter().map(|shape| {
        let entities: Vec<&str> = shape.leaves().map(crate::schema::name).collect();
        let name = shape.user_defined().map_or_else(|| entities.join("+"), str::to_owned);
        Json::list([name.into(), Json::list(shape.slots.iter().map(|slot| slot.name.into()))])
    });
    Json::Object(vec![
        ("title", title.into()),
        ("instances", graph.store.len().into()),
        ("errors", report.errors().count().into()),
        ("warnings", report.warnings().count().into()),
        ("findings", Json::list(findings)),
        ("kinds", Json::list(kinds)),
    ])
}

/// Each as its kind, its number unless that is its position from 1, and its values.
fn write_instances(out: &mut impl Write, graph: &Graph) -> io::Result<()> {
    let (store, mut line) = (&graph.store, Vec::new());
    for instance in store.instances() {
        let number =
            Some(store.number(instance)).filter(|&number| number != instance.index() as u64 + 1);
        line.clear();
        line.extend([
            store.kind(instance).index().into(),
            number.map_or(Json::Nothing, |it| it.to_string().into()),
        ]);
        line.extend(store.row(instance).iter().map(|&cell| value(graph, cell)));
        json::write_list(out, &line)?;
        out.write_all(b"\n")?;
    }
    Ok(())
}

/// A number is the position of an instance. It recurses no deeper than the limit on nesting.
fn value(graph: &Graph, cell: Cell) -> Json<'_> {
    match graph.store.view(cell) {
        _ if cell == Cell::IGNORE => Json::Nothing,
        View::Unset | View::Derived => Json::Nothing,
        View::Text(text) => text.into(),
        View::Instance(instance) => instance.index().into(),
        View::List(members) if members.len() == 1 => value(graph, members[0]),
        View::List(members) => Json::list(members.iter().map(|&member| value(graph, member))),
        _ => crate::part21::value_text(&graph.store, cell).into(),
    }
}

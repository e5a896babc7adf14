//! Writes a graph under the default mapping, an instance on each line.

use super::header;
use super::mapping::{COMMON, NAMESPACE, capitalized, derived_text, is_decimal, is_renamed_select};
use super::markup::{push, push_text, within};
use crate::graph::Graph;
use crate::part21::Header;
use crate::schema::{self, Shape, Slot, Sort, TypeId};
use crate::store::{Cell, InstanceId, View};
use std::io::{self, Write};

/// How many instances are formatted and written at a time.
const BLOCK: usize = 2048;

struct Writer<'a> {
    graph: &'a Graph,
    /// By kind.
    names: Vec<Names>,
}

/// The elements of one kind of instance.
struct Names {
    entity: String,
    attributes: Vec<String>,
}

/// What [`losses`](super::losses) reports is replaced, or left out.
pub(crate) fn write(graph: &Graph, own: &Header, sink: &mut dyn Write) -> io::Result<()> {
    let mut out = Vec::new();
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<ap239:uos xmlns:ap239="{NAMESPACE}" xmlns:exp="{COMMON}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">"#
    )?;
    header::write(&mut out, own)?;
    sink.write_all(&out)?;
    let (writer, len) =
        (Writer { graph, names: graph.shapes.iter().map(Names::new).collect() }, graph.store.len());
    let format = |block: usize, out: &mut Vec<u8>| {
        out.clear();
        (block * BLOCK..len.min((block + 1) * BLOCK))
            .for_each(|index| writer.instance(out, InstanceId::new(index)));
    };
    crate::system::parallel::in_order(len.div_ceil(BLOCK), format, |block| sink.write_all(block))?;
    sink.write_all(b"</ap239:uos>\n")?;
    sink.flush()
}

/// A real as a `decimal`. The point tells it from an integer.
pub(super) fn decimal(value: f64) -> String {
    if value.fract() == 0.0 { format!("{value}.0") } else { value.to_string() }
}

impl Names {
    fn new(shape: &Shape) -> Self {
        let entity = shape.entity.map_or_else(|| "exp:complexEntity".to_owned(), qualified);
        Self { entity, attributes: shape.slots.iter().map(|slot| capitalized(slot.name)).collect() }
    }
}

impl Writer<'_> {
    fn instance(&self, out: &mut Vec<u8>, index: InstanceId) {
        let (shape, names) = (self.graph.shape(index), &self.names[self.graph.store.kind(index)]);
        if shape.user_defined().is_some() {
            return;
        }
        self.open_tag(out, index, " id=\"i");
        if shape.entity.is_some() {
            out.push(b'>');
            self.attributes(out, index, None);
        } else {
            let leaves: Vec<String> =
                shape.leaves().map(|leaf| schema::name(leaf).to_ascii_lowercase()).collect();
            push(out, [" entities=\"", &leaves.join(" "), "\">"]);
            for &part in &shape.entities {
                within(out, &qualified(part), |out| self.attributes(out, index, Some(part)));
            }
        }
        push(out, ["</", &names.entity, ">\n"]);
    }

    /// Those that `part` declares, or all.
    fn attributes(&self, out: &mut Vec<u8>, index: InstanceId, part: Option<TypeId>) {
        let (graph, names) = (self.graph, &self.names[self.graph.store.kind(index)].attributes);
        for ((slot, name), &cell) in
            graph.shape(index).slots.iter().zip(names).zip(graph.store.row(index))
        {
            if !cell.is_set() || part.is_some_and(|part| part != slot.owner) {
                continue;
            }
            within(out, name, |out| match graph.store.view(cell) {
                View::Derived => push_text(out, derived_text(graph, index)),
                View::List(members) => {
                    members.iter().for_each(|&member| self.member(out, member, slot))
                }
                _ => self.value(out, cell, slot.domain.base),
            });
        }
    }

    fn member(&self, out: &mut Vec<u8>, cell: Cell, slot: &Slot) {
        let ty = slot.domain.base;
        let wrapper = match slot.sort {
            Sort::Instance if is_renamed_select(ty) => qualified(ty),
            Sort::Instance | Sort::Typed => return self.value(out, cell, ty),
            Sort::Text => "exp:string-wrapper".to_owned(),
            _ => qualified(ty) + "-wrapper",
        };
        within(out, &wrapper, |out| self.value(out, cell, ty));
    }

    fn value(&self, out: &mut Vec<u8>, cell: Cell, ty: TypeId) {
        match self.graph.store.view(cell) {
            View::Text(text) => push_text(out, text),
            View::Integer(value) => push(out, [itoa::Buffer::new().format(value)]),
            View::Real(value) if is_decimal(ty) => push(out, [&decimal(value)]),
            View::Real(value) => push(out, [&format!("{value:?}")]),
            View::Enumeration(name) => push(out, [&schema::value_word(name)]),
            View::Typed(name, inner) => {
                let own = schema::find(name).unwrap_or(ty);
                within(out, &(qualified(own) + "-wrapper"), |out| self.value(out, inner, own));
            }
            View::Instance(target) => {
                self.open_tag(out, target, " ref=\"i");
                push(out, [" xsi:nil=\"true\"/>"]);
            }
            // A data set's values are of their types, and AP239 has none of these.
            View::Unset | View::Derived | View::Binary(_) | View::List(_) | View::Dangling(_) => {}
        }
    }

    /// The start of an instance's tag, up to the end of the attribute with its number.
    fn open_tag(&self, out: &mut Vec<u8>, index: InstanceId, attribute: &str) {
        let (store, mut digits) = (&self.graph.store, itoa::Buffer::new());
        push(
            out,
            [
                "<",
                &self.names[store.kind(index)].entity,
                attribute,
                digits.format(store.number(index)),
                "\"",
            ],
        );
    }
}

fn qualified(ty: TypeId) -> String {
    format!("ap239:{}", capitalized(schema::name(ty)))
}

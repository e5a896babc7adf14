//! An extraction as statements that belong to no format, and those as DEXlib notation.

use super::{Call, Extraction};
use crate::argument::Given;
use crate::calls::syntax::{exact, quoted};
use crate::schema::{self, TypeId};
use crate::store::Cell;
use crate::{Parameter, Template};
use std::io::{self, BufWriter, Write};

/// Names an instance. A file's instance that several calls make has a `copy` from 1 for each that gets its own lines.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Label {
    pub(super) instance: u32,
    pub(super) copy: u32,
}

#[doc(hidden)]
pub struct Statement<'a> {
    pub topic: Topic,
    /// In order. An aggregate has one piece for each member.
    pub pieces: Vec<Piece<'a>>,
    /// A call's references and `Entity[n]`s, or `""` for a new instance; and whether a later statement names it.
    pub binds: Vec<(String, Label, bool)>,
}

#[doc(hidden)]
pub enum Topic {
    Call(&'static Template),
    /// A new instance of `Entity` or `Entity+Entity`.
    Entity(String),
    /// More attributes of an instance made earlier.
    Instance(Label),
}

#[doc(hidden)]
pub struct Piece<'a> {
    pub name: &'static str,
    pub value: Extracted<'a>,
    pub is_member: bool,
    /// For an argument. Those that are absent have no piece.
    pub parameter: Option<&'static Parameter>,
    pub is_default: bool,
}

#[doc(hidden)]
pub enum Extracted<'a> {
    /// `Given::Absent` is `$`.
    Value(Given<'a>),
    Instance(Label),
    EmptyList,
}

impl<'a> Extraction<'a> {
    /// Writes a calls file that `plcs expand` turns back into the same instances.
    ///
    /// # Errors
    ///
    /// Those of `writer`.
    pub fn write_calls(&self, writer: impl Write) -> io::Result<()> {
        let mut out = BufWriter::with_capacity(1 << 16, writer);
        for statement in self.statements() {
            self.write_statement(&mut out, &statement)?;
        }
        out.flush()
    }

    /// Unexplained instances, then calls, then the attributes that had to wait for them.
    #[doc(hidden)]
    pub fn statements(&self) -> impl Iterator<Item = Statement<'a>> {
        let made = self.entities.iter().map(|&index| {
            let label = Label { instance: index, copy: 0 };
            let topic = Topic::Entity(self.graph.entity_name(index));
            let named =
                self.stems.contains_key(&index) || !self.attributes(index, false).is_empty();
            Statement {
                topic,
                pieces: self.attributes(index, true),
                binds: vec![(String::new(), label, named)],
            }
        });
        let completed = self
            .entities
            .iter()
            .map(|&index| (Label { instance: index, copy: 0 }, self.attributes(index, false)));
        let amended = self.amendments.chunk_by(|a, b| a.label == b.label).map(|lines| {
            let slots = &self.graph.shape(lines[0].label.instance).slots;
            (
                lines[0].label,
                lines
                    .iter()
                    .map(|line| self.piece(&slots[line.slot], line.value))
                    .collect::<Vec<_>>(),
            )
        });
        let more = completed.chain(amended).filter(|(_, pieces)| !pieces.is_empty());
        made.chain(self.order.iter().map(|&call| self.call(&self.calls[call]))).chain(more.map(
            |(label, pieces)| Statement {
                topic: Topic::Instance(label),
                pieces,
                binds: Vec::new(),
            },
        ))
    }

    /// `#12`, or `#12-1` for a copy.
    #[doc(hidden)]
    pub fn numbered(&self, label: Label) -> String {
        let number = self.graph.store.number(label.instance);
        if label.copy == 0 { format!("#{number}") } else { format!("#{number}-{}", label.copy) }
    }

    fn call(&self, call: &Call) -> Statement<'a> {
        let pattern = &self.patterns[call.pattern];
        let (template, references) = (pattern.template, &pattern.calls[0].references);
        let pieces = template.parameters.iter().enumerate().filter_map(|(at, parameter)| {
            let fixed =
                call.fixed.iter().find(|(other, _)| *other == at).map(|(_, given)| given.clone());
            let default = parameter.default.map(|default| default.given());
            let given = fixed.or_else(|| {
                Some(self.graph.given(call.found.arguments[at], parameter.ty))
                    .filter(|given| *given != Given::Absent)
            });
            let given = given.or(default.clone())?;
            let is_default = Some(&given) == default.as_ref();
            Some(Piece {
                name: parameter.name,
                value: self.extracted(given),
                is_member: false,
                parameter: Some(parameter),
                is_default,
            })
        });
        let handed_back = references.iter().zip(template.references).map(|(&node, reference)| {
            let label = Label { instance: call.found.nodes[node].payload(), copy: 0 };
            (reference.name.to_owned(), label, call.binds.contains(&(node, label)))
        });
        let inner = call
            .binds
            .iter()
            .filter(|(node, label)| label.copy > 0 || !references.contains(node))
            .map(|&(node, label)| {
                let entity = pattern.nodes[node].entity;
                let ordinal =
                    pattern.nodes_of(entity).take_while(|&other| other < node).count() + 1;
                (format!("{}[{ordinal}]", schema::name(entity)), label, true)
            });
        Statement {
            topic: Topic::Call(template),
            pieces: pieces.collect(),
            binds: handed_back.chain(inner).collect(),
        }
    }

    /// The attributes of an unexplained instance that can be set `at_once`, or else the others.
    fn attributes(&self, index: u32, at_once: bool) -> Vec<Piece<'a>> {
        let (store, mut pieces) = (&self.graph.store, Vec::new());
        for (slot, &cell) in self
            .graph
            .shape(index)
            .slots
            .iter()
            .zip(store.row(index))
            .filter(|&(slot, &cell)| cell != slot.blank())
        {
            let mut ready = true;
            store.each_reference(cell, &mut |target| {
                ready &= target < index && self.entities.binary_search(&target).is_ok()
            });
            let members = store.members(cell);
            let cells = if members.is_empty() { &[cell] } else { &members[..] };
            pieces.extend(
                cells.iter().filter(|_| ready == at_once).map(|&cell| self.piece(slot, cell)),
            );
        }
        pieces
    }

    fn piece(&self, slot: &schema::Slot, cell: Cell) -> Piece<'a> {
        let ty: TypeId = slot.domain.base;
        let value = if cell == Cell::EMPTY_LIST {
            Extracted::EmptyList
        } else {
            self.extracted(self.graph.given(cell, ty))
        };
        Piece {
            name: slot.name,
            value,
            is_member: slot.domain.bounds.is_some(),
            parameter: None,
            is_default: false,
        }
    }

    fn extracted(&self, given: Given<'a>) -> Extracted<'a> {
        match given {
            Given::Instance(reference) => match self.graph.resolve(reference) {
                Ok(instance) => Extracted::Instance(Label { instance, copy: 0 }),
                Err(_) => Extracted::Value(given),
            },
            _ => Extracted::Value(given),
        }
    }

    fn write_statement(&self, out: &mut impl Write, statement: &Statement) -> io::Result<()> {
        let binds = statement
            .binds
            .iter()
            .filter(|(.., named)| *named)
            .map(|(name, label, _)| (name, self.label(*label)));
        let owner = match &statement.topic {
            Topic::Call(template) => {
                let pieces = statement.pieces.iter().filter(|piece| !piece.is_default);
                let space = if pieces.clone().count() > 4 { "\n    " } else { "" };
                write!(out, "/{}({space}", template.name)?;
                for (at, piece) in pieces.enumerate() {
                    let before = if at == 0 {
                        ""
                    } else if space.is_empty() {
                        ", "
                    } else {
                        ",\n    "
                    };
                    for text in [before, piece.name, "="] {
                        out.write_all(text.as_bytes())?;
                    }
                    self.write_value(out, piece)?;
                }
                writeln!(out, ")/")?;
                return binds.into_iter().try_for_each(|(name, label)| {
                    writeln!(out, "%^{label} = ${}.{name}%", template.name)
                });
            }
            Topic::Entity(name) => {
                writeln!(out, "{name}")?;
                binds
                    .into_iter()
                    .try_for_each(|(_, label)| writeln!(out, "%^{label} = {name}%"))?;
                name.clone()
            }
            Topic::Instance(label) => format!("^{}", self.label(*label)),
        };
        for piece in &statement.pieces {
            let arrow = if piece.is_member || matches!(piece.value, Extracted::Instance(_)) {
                "->"
            } else {
                "="
            };
            write!(out, "{owner}.{} {arrow} ", piece.name)?;
            self.write_value(out, piece)?;
            writeln!(out)?;
        }
        Ok(())
    }

    fn write_value(&self, out: &mut impl Write, piece: &Piece) -> io::Result<()> {
        let text = match &piece.value {
            Extracted::EmptyList => "()".to_owned(),
            Extracted::Value(Given::Absent) => "$".to_owned(),
            Extracted::Instance(label) if self.stems.contains_key(&label.instance) => {
                format!("^{}", self.label(*label))
            }
            Extracted::Instance(label) => quoted(&self.numbered(*label)),
            Extracted::Value(given) => {
                let mut digits = itoa::Buffer::new();
                let text = match *given {
                    Given::Integer(value) => digits.format(value).into(),
                    _ => given.spelt(),
                };
                let means_absent = piece.parameter.is_some_and(|p| p.reads_as_absent(&text));
                if !means_absent
                    && text.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'\'')
                {
                    return [b"'", text.as_bytes(), b"'"]
                        .iter()
                        .try_for_each(|bytes| out.write_all(bytes));
                }
                if means_absent { exact(&text) } else { quoted(&text) }
            }
        };
        out.write_all(text.as_bytes())
    }

    fn label(&self, label: Label) -> String {
        let entity = || {
            self.graph
                .shape(label.instance)
                .leaves()
                .next()
                .map_or("instance", schema::name)
                .to_lowercase()
        };
        let stem = self.stems.get(&label.instance).cloned().unwrap_or_else(entity);
        format!("{stem}_{}", self.numbered(label)[1..].replace('-', "_copy"))
    }
}

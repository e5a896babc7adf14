//! Checks each instance's entity, and each value against its attribute's type.

use super::wording::{needed, refusal};
use crate::graph::{Graph, explain};
use crate::part21::value_text;
use crate::report::{Code, Finding, limits};
use crate::schema::{self, Collection, Misshapen, Shape, Slot, SlotId, Sort, TypeId, id};
use crate::store::{BROKEN, Cell, InstanceId, Kind, Tag, View};
use crate::system::parallel;
use hashbrown::HashMap;
use plcs_base::wording::{counted, did_you_mean, excerpt};
use std::ops::Range;

pub(super) fn types(
    graph: &Graph,
    instances: impl IntoIterator<Item = InstanceId>,
) -> Vec<Finding> {
    let mut checker = Checker::new(graph, true);
    instances.into_iter().for_each(|index| checker.instance(index));
    checker.findings
}

/// Checks what was just read, and turns each integer that stands for a REAL into one.
///
/// In a file that is not `whole`, a dangling reference says nothing new.
pub(crate) fn types_of_file(graph: &mut Graph, whole: bool) -> Vec<Finding> {
    let (mut checker, len) = (Checker::new(graph, whole), graph.store.len());
    let doubtful = |part: Range<usize>| {
        part.map(InstanceId::new)
            .filter(|&index| !is_plainly_right(graph, index))
            .collect::<Vec<_>>()
    };
    let (first, second) = parallel::join(len, || doubtful(0..len / 2), || doubtful(len / 2..len));
    first.into_iter().chain(second).for_each(|index| checker.instance(index));
    let Checker { mut findings, mut integers, .. } = checker;
    integers.dedup();
    if let Some(&(index, _)) = integers.first() {
        let message = "a REAL is written as an integer, without a point; it is read as a real";
        findings.push(graph.locate(index, Finding::warning(Code::LooseReal, message)));
    }
    for (index, slot) in integers {
        graph.store.row_mut(index)[slot] = as_reals(graph, graph.store.row(index)[slot]);
    }
    findings
}

/// An error for each use of something that only the `dexlib` schema has.
pub(crate) fn amendments(graph: &Graph) -> Vec<Finding> {
    let mut findings = Vec::new();
    for index in graph.store.instances() {
        let shape = graph.shape(index);
        if !shape.lines_up(graph.store.row(index).len()) {
            continue;
        }
        let mut report = |what: String, slot: Option<&Slot>| {
            let message =
                format!("{}: {what}; only the dexlib schema allows it", graph.describe(index));
            let finding = graph.locate(index, Finding::error(Code::Amendment, message));
            findings.push(slot.into_iter().fold(finding, |f, slot| f.on_attribute(slot.name)));
        };
        if let Some(&added) = shape.entities.iter().find(|&&id| schema::get(id).amendment) {
            report(format!("the ISO schema has no entity {}", schema::name(added)), None);
            continue;
        }
        for (slot, &cell) in shape.slots.iter().zip(graph.store.row(index)) {
            graph.store.each_reference(cell, &mut |target| {
                let (shape, ty) = (graph.shape(target), slot.domain.base);
                if shape.is(ty) && !shape.is_under_iso(ty) && shape.has_layout() {
                    let (target, select) = (graph.describe(target), schema::name(ty));
                    let what = format!(
                        "`{}` refers to {target}, which the ISO schema's {select} does not admit",
                        slot.name
                    );
                    report(what, Some(slot));
                }
            });
        }
    }
    findings
}

/// Why `ty` does not admit the instance `target`.
pub(crate) fn not_admitted(graph: &Graph, target: InstanceId, ty: TypeId) -> Finding {
    refusal(graph.shape(target), ty).reworded(|why| format!("{} {why}", graph.describe(target)))
}

fn as_reals(graph: &mut Graph, cell: Cell) -> Cell {
    match graph.store.view(cell) {
        View::Integer(value) if (value as f64) as i128 == i128::from(value) => {
            graph.store.real(value as f64)
        }
        View::Typed(name, inner) => {
            let name = name.to_owned();
            let inner = as_reals(graph, inner);
            graph.store.typed(&name, inner)
        }
        View::List(members) => {
            let mut members = members.to_vec();
            members.iter_mut().for_each(|member| *member = as_reals(graph, *member));
            graph.store.list(&members)
        }
        _ => cell,
    }
}

#[inline]
fn is_plainly_right(graph: &Graph, index: InstanceId) -> bool {
    let (shape, row) = (graph.shape(index), graph.store.row(index));
    shape.fault.is_none()
        && shape.slots.len() == row.len()
        && shape.slots.iter().zip(row).all(|(slot, &cell)| plainly_fits(graph, slot, cell))
}

/// Whether it is one of the commonest values, and right.
#[inline]
fn plainly_fits(graph: &Graph, slot: &Slot, cell: Cell) -> bool {
    !slot.derived
        && match (cell.tag(), slot.domain.bounds) {
            (Tag::Text, None) => slot.sort == Sort::Text,
            (Tag::Integer, None) => slot.sort == Sort::Integer,
            (Tag::Unset, _) => slot.optional,
            (Tag::Instance, None) => admits(graph.shape(cell.target()), slot),
            (Tag::OneInstance, Some(bounds)) => {
                bounds.hold(1) && admits(graph.shape(cell.target()), slot)
            }
            _ => false,
        }
}

struct Checker<'a> {
    graph: &'a Graph,
    whole: bool,
    findings: Vec<Finding>,
    /// The instances and attributes that hold an integer for a REAL.
    integers: Vec<(InstanceId, SlotId)>,
    /// For each kind that no instance can have, the finding, which is slow to word.
    misshapen: HashMap<Kind, Finding>,
    /// Likewise for each kind that a type does not admit.
    refusals: HashMap<(Kind, TypeId), Finding>,
    user_defined: bool,
}

/// An attribute of an instance.
#[derive(Clone, Copy)]
struct At<'a> {
    index: InstanceId,
    position: SlotId,
    slot: &'a Slot,
}

impl<'a> Checker<'a> {
    fn new(graph: &'a Graph, whole: bool) -> Self {
        let (findings, integers) = (Vec::new(), Vec::new());
        let (misshapen, refusals) = (HashMap::new(), HashMap::new());
        Self { graph, whole, findings, integers, misshapen, refusals, user_defined: false }
    }

    #[inline]
    fn instance(&mut self, index: InstanceId) {
        let graph = self.graph;
        let (shape, row) = (graph.shape(index), graph.store.row(index));
        if (shape.fault.is_some() || shape.slots.len() != row.len()) && !self.entity(index, shape) {
            return;
        }
        for (position, (slot, &cell)) in SlotId::each(shape.slots.iter().zip(row)) {
            if !plainly_fits(graph, slot, cell) {
                self.attribute(At { index, position, slot }, cell);
            }
        }
    }

    /// Reports what is wrong with an instance as a whole. Returns whether its values can be checked.
    #[cold]
    fn entity(&mut self, index: InstanceId, shape: &Shape) -> bool {
        let graph = self.graph;
        let (kind, row) = (graph.store.kind(index), graph.store.row(index));
        let number = graph.store.number(index);
        if kind == BROKEN {
            return false;
        } else if let Some(name) = shape.user_defined() {
            if !std::mem::replace(&mut self.user_defined, true) {
                let message = format!(
                    "#{number} is a user-defined record ({}); such records are kept, but not checked",
                    excerpt(name)
                );
                let warning = Finding::warning(Code::UserDefined, message);
                self.findings.push(graph.locate(index, warning));
            }
        } else if let Some(fault) = &shape.fault {
            let suggest = self.misshapen.len() < limits::SUGGESTIONS;
            let finding = self.misshapen.entry(kind).or_insert_with(|| match fault {
                Misshapen::Unknown(name) if suggest => {
                    explain(fault).with_help(did_you_mean(name, schema::entity_names()))
                }
                _ => explain(fault),
            });
            let finding = finding.clone().reworded(|message| format!("#{number}: {message}"));
            self.findings.push(graph.locate(index, finding));
        }
        if shape.lines_up(row.len()) {
            return true;
        }
        if shape.has_layout() {
            let names = shape.slots.iter().map(|slot| slot.name).collect::<Vec<_>>().join(", ");
            let (given, needed) = (counted(row.len(), "value"), shape.slots.len());
            let message =
                format!("{} has {given}, but needs {needed}: ({names})", graph.describe(index));
            self.findings.push(graph.locate(index, Finding::error(Code::Arity, message)));
        }
        if self.whole {
            let dangling = crate::part21::dangling_references(&graph.store, index);
            self.findings.extend(dangling.into_iter().map(|finding| graph.locate(index, finding)));
        }
        false
    }

    fn attribute(&mut self, at: At, cell: Cell) {
        let slot = at.slot;
        match (self.graph.store.view(cell), slot.domain.bounds) {
            (View::Derived, _) if slot.derived => {}
            _ if slot.derived => {
                self.report(at, Code::DerivedAttribute, "is derived, so it must be written `*`")
            }
            (View::Derived, _) => {
                self.report(at, Code::DerivedAttribute, "is written `*`, but it is not derived")
            }
            (View::Unset, Some(bounds)) if bounds.hold(0) => {
                let what = "is mandatory, but has no value; with no members it is written `()`";
                self.report(at, Code::MissingValue, what)
            }
            (View::Unset, _) => {
                self.report(at, Code::MissingValue, "is mandatory, but has no value")
            }
            (View::List(members), Some(bounds)) => {
                if !bounds.hold(members.len()) {
                    let (count, needed) = (counted(members.len(), "member"), bounds.describe());
                    let unset = members.is_empty() && slot.optional;
                    let hint = if unset { "; with no members it is written `$`" } else { "" };
                    self.report(
                        at,
                        Code::Bounds,
                        &format!("has {count}, but needs {needed}{hint}"),
                    );
                }
                if bounds.collection == Collection::Set && members.len() > 1 {
                    let mut sorted = members.to_vec();
                    sorted.sort_unstable();
                    if let Some(pair) = sorted.windows(2).find(|pair| pair[0] == pair[1]) {
                        let what = format!("is a set, but has {} twice", self.shown(pair[0]));
                        self.report(at, Code::RepeatedMember, &what);
                    }
                }
                for same in members.chunk_by(|a, b| a == b) {
                    self.value(at, same[0], slot.domain.base);
                }
            }
            (_, Some(_)) => {
                let what =
                    format!("needs its members between parentheses, but has {}", self.shown(cell));
                self.report(at, Code::WrongType, &what);
            }
            (_, None) => self.value(at, cell, slot.domain.base),
        }
    }

    fn value(&mut self, at: At, cell: Cell, ty: TypeId) {
        let fits = match (self.graph.store.view(cell), schema::sort(ty)) {
            (View::Dangling(number), _) => {
                if self.whole {
                    self.report(
                        at,
                        Code::DanglingReference,
                        &format!("refers to #{number}, which is not in the file"),
                    );
                }
                true
            }
            (View::Instance(target), Sort::Instance) => {
                self.reference(at, target);
                true
            }
            (View::Text(_), Sort::Text)
            | (View::Integer(_), Sort::Integer)
            | (View::Real(_), Sort::Real) => true,
            (View::Integer(_), Sort::Real) => {
                if !matches!(ty, id::NUMBER | id::ANY_NUMBER_VALUE) {
                    self.integers.push((at.index, at.position));
                }
                true
            }
            (View::Enumeration(name), _) => schema::values(ty).contains(&name),
            (View::Typed(name, inner), Sort::Typed) => {
                let mut members = schema::value_types(ty).iter().copied();
                let member =
                    members.find(|&member| schema::name(member).eq_ignore_ascii_case(name));
                member.inspect(|&member| self.value(at, inner, member)).is_some()
            }
            _ => false,
        };
        if !fits {
            self.report(
                at,
                Code::WrongType,
                &format!("needs {}, but has {}", needed(ty), self.shown(cell)),
            );
        }
    }

    fn reference(&mut self, at: At, target: InstanceId) {
        let graph = self.graph;
        let shape = graph.shape(target);
        // An instance that makes no sense has a finding of its own. A user-defined record has none.
        if !shape.has_layout() && shape.user_defined().is_none() {
            return;
        }
        let mut types = [at.slot.domain.base].into_iter().chain(at.slot.wider.iter().copied());
        let Some(ty) = types.find(|&ty| !shape.is(ty)) else { return };
        let refused = self.refusals.entry((graph.store.kind(target), ty));
        let finding = refused.or_insert_with(|| refusal(shape, ty)).clone().reworded(|why| {
            let given = match shape.user_defined() {
                Some(name) => format!("#{} ({})", graph.store.number(target), excerpt(name)),
                None => graph.describe(target),
            };
            format!("{}: `{}`: {given} {why}", graph.describe(at.index), at.slot.name)
        });
        self.findings.push(graph.locate(at.index, finding.on_attribute(at.slot.name)));
    }

    fn shown(&self, cell: Cell) -> String {
        excerpt(&value_text(&self.graph.store, cell))
    }

    #[cold]
    fn report(&mut self, at: At, code: Code, what: &str) {
        let message = format!("{}: `{}` {what}", self.graph.describe(at.index), at.slot.name);
        let finding = Finding::error(code, message).on_attribute(at.slot.name);
        self.findings.push(self.graph.locate(at.index, finding));
    }
}

#[inline]
fn admits(target: &Shape, slot: &Slot) -> bool {
    target.is(slot.domain.base) && slot.wider.iter().all(|&ty| target.is(ty))
}

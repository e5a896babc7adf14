//! A template's literals and defaults, stored once in a data set, with holes for what each call brings.

use super::Instantiation;
use super::registry::Registry;
use crate::ReferenceData;
use crate::data::Graph;
use crate::schema::{Collection, Sort, TypeId};
use crate::store::{Cell, Kind, Users};
use crate::template::{Assignment, Literal, Source, Step, Target, Template, wrapper};
use crate::validate::LocalRules;

pub(super) struct Plan {
    pub template: &'static Template,
    pub defaults: Vec<Cell>,
    pub steps: Vec<StepPlan>,
    /// How many nodes the template's pattern has.
    pub size: usize,
}

pub(super) struct StepPlan {
    /// Where the step's nodes start among the template's.
    pub offset: usize,
    /// The attributes or arguments that are the same in every call.
    pub row: Vec<Cell>,
    /// One for each value that generated code passes: all but the literals and `None`s.
    pub holes: Vec<Hole>,
    /// Whether a value goes inside the name of a type.
    pub wraps: bool,
    pub action: Action,
}

impl StepPlan {
    fn new(plan: &Plan, row: Vec<Cell>, holes: Vec<Hole>, action: Action) -> Self {
        let wraps = holes.iter().any(|hole| matches!(hole.fill, Fill::Wrapped(_)));
        Self { offset: plan.size, row, holes, wraps, action }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Hole {
    pub position: usize,
    pub fill: Fill,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fill {
    Plain,
    Wrapped(TypeId),
    /// An instance as the only member of an aggregate.
    OneInstance,
    /// Any other member, which an `Aggregate` gathers.
    Member,
}

pub(super) enum Action {
    Make { kind: Kind, aggregates: Vec<Aggregate>, rules: LocalRules },
    Call { plan: usize, takes: Vec<usize> },
}

pub(super) struct Aggregate {
    pub position: usize,
    pub is_set: bool,
    pub members: Vec<Member>,
}

#[derive(Clone, Copy)]
pub(super) enum Member {
    Fixed(Cell),
    Hole(usize),
}

impl Instantiation {
    /// The position of the template's plan, made now if this is its first call.
    #[inline]
    pub(super) fn prepare(
        &mut self,
        template: &'static Template,
        graph: &mut Graph,
        classes: &ReferenceData,
    ) -> usize {
        let address = std::ptr::from_ref(template).addr();
        if let Some(&at) = self.positions.get(&address) {
            return at;
        }
        let default = |p: &crate::Parameter| {
            p.default.map_or(Cell::UNSET, |default| literal(graph, default, p.ty))
        };
        let mut plan = Plan {
            template,
            defaults: template.parameters.iter().map(default).collect(),
            steps: Vec::new(),
            size: 0,
        };
        for step in template.steps {
            let (step, size) = match step.target {
                Target::Entity(entity, ignore) => (making(graph, &plan, step, entity, ignore), 1),
                Target::Call(callee) => {
                    let at = self.prepare(callee, graph, classes);
                    (calling(graph, &plan, step, at, &self.plans[at]), self.plans[at].size)
                }
                Target::Broken => continue,
            };
            plan.steps.push(step);
            plan.size += size;
        }
        let mut registry = Registry::new(template, plan.size);
        if graph.base > 0 && !template.constraints.is_empty() {
            let users = self.base_users.get_or_insert_with(|| Users::new(&graph.store, graph.base));
            registry.adopt(graph, users, classes, &plan.defaults);
        }
        self.positions.insert(address, self.plans.len());
        self.plans.push(plan);
        self.registries.push(registry);
        self.checks.push(None);
        self.plans.len() - 1
    }
}

/// The compiler has checked the literal against its type.
pub(super) fn literal(graph: &mut Graph, literal: Literal, ty: TypeId) -> Cell {
    literal
        .as_type(ty)
        .and_then(|literal| graph.intern(&literal.given(), ty).ok())
        .unwrap_or(Cell::UNSET)
}

fn making(graph: &mut Graph, plan: &Plan, step: &Step, entity: TypeId, ignore: bool) -> StepPlan {
    let kind = graph.add_kind(entity);
    let shape = &graph.shapes[usize::from(kind)];
    let (slots, rules) = (shape.slots.clone(), LocalRules::of(shape));
    let blank = |slot: &crate::schema::Slot| match ignore
        && slot.takes_ignore()
        && step.sources(slot.name).next().is_none()
    {
        true => Cell::IGNORE,
        false => crate::data::blank(slot),
    };
    let mut row: Vec<Cell> = slots.iter().map(blank).collect();
    let (mut holes, mut aggregates) = (Vec::new(), Vec::<Aggregate>::new());
    for &Assignment(name, source) in step.values.iter().filter(|value| value.1 != Source::Unset) {
        let Some(position) = slots.iter().position(|slot| slot.name == name) else { continue };
        let domain = slots[position].domain;
        let fixed = if let Source::Literal(value) = source {
            Some(literal(graph, value, domain.base))
        } else {
            None
        };
        let fill = match (domain.bounds, fixed) {
            (None, _) => plain(plan, source, domain.base),
            (Some(_), None)
                if step.sources(name).count() == 1 && slots[position].sort == Sort::Instance =>
            {
                Fill::OneInstance
            }
            (Some(bounds), _) => {
                if aggregates.last().is_none_or(|last| last.position != position) {
                    aggregates.push(Aggregate {
                        position,
                        is_set: bounds.collection == Collection::Set,
                        members: Vec::new(),
                    });
                }
                let member = fixed.map_or(Member::Hole(holes.len()), Member::Fixed);
                aggregates.last_mut().into_iter().for_each(|last| last.members.push(member));
                Fill::Member
            }
        };
        match fixed {
            None => holes.push(Hole { position, fill }),
            Some(cell) if fill != Fill::Member => row[position] = cell,
            Some(_) => {}
        }
    }
    StepPlan::new(plan, row, holes, Action::Make { kind, aggregates, rules })
}

fn calling(graph: &mut Graph, plan: &Plan, step: &Step, at: usize, callee: &Plan) -> StepPlan {
    let (mut row, mut holes) = (callee.defaults.clone(), Vec::new());
    for &Assignment(name, source) in step.values {
        let Some(position) = callee.template.rust_parameter(name) else { continue };
        let ty = callee.template.parameters[position].ty;
        match source {
            Source::Literal(value) => row[position] = literal(graph, value, ty),
            Source::Unset => {}
            _ => holes.push(Hole { position, fill: plain(plan, source, ty) }),
        }
    }
    let takes =
        step.takes.iter().filter_map(|name| callee.template.reference_position(name)).collect();
    StepPlan::new(plan, row, holes, Action::Call { plan: at, takes })
}

fn plain(plan: &Plan, source: Source, to: TypeId) -> Fill {
    match source {
        Source::Parameter(_) => {
            wrapper(source.ty(plan.template), to).map_or(Fill::Plain, Fill::Wrapped)
        }
        _ => Fill::Plain,
    }
}

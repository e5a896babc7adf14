//! Writes out the steps of a call, and those of its callees in turn.

use super::{Call, CallId, Fill, Guard, IGNORED, Node, NodeId, Part, Pattern, Term, is_assignment};
use crate::schema::{Slot, SlotId, TypeId};
use crate::template::{Literal, Parameter, ParameterId, Source, Step, StepId, Target, Template};
use plcs_base::dates;
use plcs_base::literal::wrapper;

/// For each step that has been written out, its instance or the references that it takes.
type Results = Vec<Option<Vec<NodeId>>>;

impl Pattern {
    /// Recurses no deeper than the template's own calls.
    pub(super) fn add_call(
        &mut self,
        template: &'static Template,
        arguments: Vec<Option<Term>>,
        guard: Guard,
        outer: CallId,
    ) -> (CallId, Results) {
        let (at, first) = (CallId::new(self.calls.len()), self.nodes.len());
        let scope = if template.keys().is_empty() { outer } else { at };
        self.calls.push(Call {
            template,
            guard,
            outer,
            arguments,
            references: Vec::new(),
            parts: Vec::new(),
            nodes: first..first,
        });
        let mut results: Results = vec![None; template.steps.len()];
        self.add_cores(at, scope, &mut results);
        let mut made = Vec::new();
        for (id, step) in StepId::each(template.steps).filter(|(_, step)| template.has(step)) {
            if results[id].is_some() {
                continue;
            }
            let guard = self.guard_of(&self.calls[at], step);
            results[id] = Some(match step.target {
                Target::Entity(entity, ignore) => {
                    let (node, repeats) = (
                        NodeId::new(self.nodes.len()),
                        guard.and_then(|guard| self.template.loop_of(guard)),
                    );
                    self.nodes.push(Node {
                        entity,
                        guard,
                        scope,
                        repeats,
                        split: None,
                        slots: Vec::new(),
                    });
                    self.calls[at].parts.push(Part::Node(node));
                    made.push((node, step, ignore));
                    vec![node]
                }
                Target::Call(callee) => {
                    let arguments = self.arguments(at, step, callee, &results);
                    let (call, _) = self.add_call(callee, arguments, guard, scope);
                    self.calls[at].parts.push(Part::Call(call));
                    let taken =
                        step.takes.iter().filter_map(|name| callee.reference_position(name));
                    taken.map(|position| self.calls[call].references[position]).collect()
                }
                Target::Broken => Vec::new(),
            });
        }
        // Only now, since an instance may have members pushed from later steps.
        for (node, step, ignore) in made {
            self.fill(at, node, step, ignore, &results);
        }
        self.calls[at].references =
            template.references.iter().filter_map(|r| node_of(r.source, &results)).collect();
        self.calls[at].nodes.end = self.nodes.len();
        (at, results)
    }

    /// The steps that a shared constraint reuses become a nested call, which has only the key for its arguments.
    fn add_cores(&mut self, at: CallId, scope: CallId, results: &mut Results) {
        let Call { template, guard, .. } = self.calls[at];
        for constraint in template.constraints {
            let Some(core) = constraint.core else { continue };
            if template
                .steps
                .iter()
                .zip(&*results)
                .all(|(step, result)| !core.has(step) || result.is_some())
            {
                continue;
            }
            let is_key =
                |parameter| constraint.owners().any(|owner| owner == template.owner(parameter));
            let arguments = ParameterId::each(&self.calls[at].arguments)
                .map(|(parameter, term)| term.filter(|_| is_key(parameter)));
            let (call, own) = self.add_call(core, arguments.collect(), guard, scope);
            self.calls[at].parts.push(Part::Call(call));
            results.iter_mut().zip(own).for_each(|(result, own)| *result = result.take().or(own));
        }
    }

    fn term(&self, call: CallId, source: Source, to: TypeId, results: &Results) -> Option<Term> {
        let term = match source {
            Source::Parameter(position) => self.calls[call].arguments[position]?,
            Source::Literal(literal) => return Some(Term::Fixed(literal.as_type(to)?)),
            _ => return node_of(source, results).map(Term::Node),
        };
        Some(term.wrapped(wrapper(source.ty(self.calls[call].template), to)))
    }

    fn fill(&mut self, call: CallId, node: NodeId, step: &Step, ignore: bool, results: &Results) {
        let fill = |slot: Slot| {
            let listed: Vec<Source> = step.sources(slot.name).collect();
            let mut terms: Vec<Term> = listed
                .iter()
                .filter_map(|&source| self.term(call, source, slot.domain.base, results))
                .collect();
            terms.retain(|term| !matches!(*term, Term::Node(member) if member > node && self.nodes[member].guard.is_none()));
            terms.extend((ignore && listed.is_empty() && slot.takes_ignore()).then_some(IGNORED));
            Fill { slot, terms }
        };
        let slots: Vec<Fill> =
            Slot::of_entity(self.nodes[node].entity).into_iter().map(fill).collect();
        let is_one = |&(_, term): &(SlotId, Term)| {
            self.list_of(term).is_none() && !self.is_pushed(node, term)
        };
        self.nodes[node].split = split(self.nodes[node].entity, &slots).filter(is_one);
        self.nodes[node].slots = slots;
    }

    /// One for each parameter of the callee, the inner ones too.
    fn arguments(
        &self,
        call: CallId,
        step: &Step,
        callee: &Template,
        results: &Results,
    ) -> Vec<Option<Term>> {
        let declared = |parameter: &Parameter| {
            let given = step
                .sources(parameter.rust_name)
                .next()
                .and_then(|source| self.term(call, source, parameter.ty, results));
            match (given, parameter.default) {
                (Some(Term::Parameter { at, default: None, wrap }), default)
                    if self.template.parameters[at].optional =>
                {
                    Some(Term::Parameter { at, default, wrap })
                }
                (given, default) => given.or(default.map(Term::Fixed)),
            }
        };
        let mut arguments: Vec<Option<Term>> = Vec::with_capacity(callee.parameters.len());
        for (at, parameter) in callee.parameters.iter().enumerate() {
            arguments.push(match parameter.outer {
                None => declared(parameter),
                Some(outer) => arguments[outer]
                    .and_then(|term| self.inside(term, &callee.parameters[outer], at)),
            });
        }
        arguments
    }

    /// The term for the inner parameter at `position`, where its `outer` one is given `term`.
    fn inside(&self, term: Term, outer: &Parameter, position: usize) -> Option<Term> {
        if outer.list {
            return Some(match term {
                Term::Parameter { at, default, wrap } => Term::Parameter {
                    at: self.template.parameters[at].member().unwrap_or(at),
                    default,
                    wrap,
                },
                one => one,
            });
        }
        let offset = position - outer.parts().start;
        let part = |literal: Literal| match literal {
            Literal::Text(text) => dates::parse(text, outer.ty).ok()?.literals()[offset],
            _ => None,
        };
        match term {
            Term::Parameter { at, default, .. } => {
                let at = ParameterId::new(self.template.parameters[at].parts().nth(offset)?);
                Some(Term::Parameter { at, default: default.and_then(part), wrap: None })
            }
            Term::Fixed(literal) => part(literal).map(Term::Fixed),
            Term::Node(_) => None,
        }
    }
}

impl Template {
    /// A core has only some of the steps that it lists.
    fn has(&self, step: &Step) -> bool {
        self.core.is_none_or(|bit| step.shared & bit != 0)
    }
}

fn split(entity: TypeId, slots: &[Fill]) -> Option<(SlotId, Term)> {
    let mut sets = SlotId::each(slots).filter(|(_, fill)| fill.slot.domain.bounds.is_some());
    match (sets.next()?, sets.next()) {
        ((slot, Fill { terms, .. }), None) if terms.len() == 1 && is_assignment(entity) => {
            Some((slot, terms[0]))
        }
        _ => None,
    }
}

fn node_of(source: Source, results: &Results) -> Option<NodeId> {
    let position = if let Source::Taken(_, take) = source { take.into() } else { 0 };
    results[source.step()?].as_ref()?.get(position).copied()
}

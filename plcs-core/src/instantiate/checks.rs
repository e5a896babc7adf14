//! All that can be said against a call's arguments before anything is made.
//!
//! The checks of nested calls are gathered up front, so a fault is blamed on the caller's own argument.

use super::plan::literal;
use crate::data::Graph;
use crate::schema::{self, Form, TypeId, id};
use crate::store::Cell;
use crate::template::pattern::{Call, Pattern, Term, bits};
use crate::template::{Source, Template};
use crate::validate::{not_admitted, out_of_range};
use crate::{Code, Finding, ReferenceData};
use hashbrown::HashSet;
use plcs_base::calendar;
use plcs_base::wording::listed;
use std::sync::Arc;

pub(super) struct Checks {
    pub pattern: Arc<Pattern>,
    checks: Vec<(u128, Check)>,
    /// The restrictions that a class and its library have passed, by position in `checks`.
    passed: HashSet<(usize, Cell, Cell)>,
}

/// The classes, with their libraries, that are known or have had their warning.
pub(super) type SettledClasses = HashSet<(Cell, Cell)>;

#[derive(PartialEq)]
enum Check {
    /// An argument reaches an attribute whose type asks more than the parameter's.
    Type(usize, TypeId),
    Date([Operand; 3]),
    Restriction {
        class: Operand,
        library: Operand,
        roots: &'static [&'static str],
    },
    /// A class other than the parameter's default should be in its library.
    Known {
        class: usize,
        default: Cell,
        library: Operand,
    },
    /// An argument of a block, and the sets of arguments of which one must be given for it to be used.
    Used {
        name: &'static str,
        any_of: Vec<u128>,
        never_given: Vec<&'static str>,
    },
}

/// A parameter's value, or else `fixed`.
#[derive(Clone, Copy, PartialEq)]
struct Operand {
    parameter: Option<usize>,
    fixed: Cell,
}

impl Checks {
    pub fn new(template: &'static Template, graph: &mut Graph, classes: &ReferenceData) -> Self {
        let pattern = Arc::new(Pattern::new(template));
        let mut checks = Vec::new();
        for node in &pattern.nodes {
            let Some(guard) = node.guard else { continue };
            for fill in &node.slots {
                let ty = fill.slot.domain.base;
                let narrows = schema::range(ty).is_some()
                    || matches!(&schema::get(ty).form, Form::Select(s) if !s.excluded.is_empty());
                let parameters = fill.terms.iter().filter_map(|term| term.parameter());
                checks.extend(
                    parameters
                        .filter(|&at| narrows && template.parameters[at].ty != ty)
                        .map(|at| (guard, Check::Type(at, ty))),
                );
            }
            if node.entity == id::CALENDAR_DATE
                && let [Some(year), Some(month), Some(day)] =
                    ["year_component", "month_component", "day_component"]
                        .map(|name| node.term(name))
            {
                checks.push((
                    guard,
                    Check::Date(
                        [year, month, day].map(|term| Operand::new(graph, term, id::INTEGER)),
                    ),
                ));
            }
            if let Some((Term::Parameter { at: class, .. }, library)) = pattern.class_of(node) {
                let default = template.parameters[class]
                    .default
                    .map_or(Cell::UNSET, |value| literal(graph, value, id::STRING));
                checks.push((
                    guard,
                    Check::Known {
                        class,
                        default,
                        library: Operand::new(graph, library, id::STRING),
                    },
                ));
            }
        }
        for call in &pattern.calls {
            let Some(guard) = call.guard else { continue };
            for (at, parameter) in call.template.parameters.iter().enumerate() {
                let Some(term) = call.arguments[at] else { continue };
                if parameter.optional {
                    checks.extend(use_of(&pattern, call, at, term));
                }
                for library in pattern
                    .libraries_of(call, term)
                    .into_iter()
                    .filter(|_| !parameter.classes.is_empty())
                {
                    let [class, library] =
                        [term, library].map(|term| Operand::new(graph, term, id::STRING));
                    let fixed = class.parameter.is_none() && library.parameter.is_none();
                    if !fixed
                        || outside(graph, classes, class.fixed, library.fixed, parameter.classes)
                            .is_some()
                    {
                        checks.push((
                            guard,
                            Check::Restriction { class, library, roots: parameter.classes },
                        ));
                    }
                }
            }
        }
        let mut distinct = Vec::new();
        for check in checks {
            if !distinct.contains(&check) {
                distinct.push(check);
            }
        }
        Self { pattern, checks: distinct, passed: HashSet::new() }
    }

    /// Adds to `findings`, and returns the classes to settle if the call goes through.
    ///
    /// The arguments in `refused` count as given, but have no value to judge.
    pub fn run(
        &mut self,
        graph: &Graph,
        classes: &ReferenceData,
        arguments: &[Cell],
        refused: u128,
        settled: &SettledClasses,
        findings: &mut Vec<Finding>,
    ) -> Vec<(Cell, Cell)> {
        let (store, parameters) = (&graph.store, self.pattern.template.parameters);
        let given =
            arguments.iter().rev().fold(0, |mask, cell| mask << 1 | u128::from(cell.is_set()))
                | refused;
        let mut newly_settled = Vec::new();
        for (position, (_, check)) in
            self.checks.iter().enumerate().filter(|(_, (guard, _))| guard & !given == 0)
        {
            let (blamed, finding) = match *check {
                Check::Type(at, ty) => (
                    Some(at),
                    match arguments[at].as_instance() {
                        Some(index) => {
                            (!graph.shape(index).is(ty)).then(|| not_admitted(graph, index, ty))
                        }
                        None => {
                            store.as_number(arguments[at]).and_then(|value| out_of_range(ty, value))
                        }
                    },
                ),
                Check::Date(date) => (date.iter().rev().find_map(|part| part.parameter), {
                    match date.map(|part| store.as_integer(part.value(arguments))) {
                        [Some(y), Some(m), Some(d)] if calendar::is_impossible(y, m, d) => {
                            Some(Finding::error(Code::Date, calendar::explain(y, m, d)))
                        }
                        _ => None,
                    }
                }),
                Check::Restriction { class, library, roots } => (class.parameter, {
                    let key = (position, class.value(arguments), library.value(arguments));
                    if self.passed.contains(&key) {
                        continue;
                    }
                    let finding = outside(graph, classes, key.1, key.2, roots);
                    self.passed.extend(finding.is_none().then_some(key));
                    finding
                }),
                Check::Known { class, default, library } => (Some(class), {
                    let key = (arguments[class], library.value(arguments));
                    if key.0 == default || settled.contains(&key) || newly_settled.contains(&key) {
                        continue;
                    }
                    newly_settled.push(key);
                    store
                        .as_text(key.0)
                        .zip(store.as_text(key.1))
                        .and_then(|(class, library)| classes.missing(library, class))
                }),
                Check::Used { name, ref any_of, ref never_given } => {
                    if any_of.iter().all(|needed| needed & !given != 0) {
                        let least = any_of
                            .iter()
                            .map(|needed| needed & !given)
                            .min_by_key(|missing| missing.count_ones());
                        let missing = least.map_or(never_given.clone(), |least| {
                            bits(least).map(|at| parameters[at].name).collect()
                        });
                        findings.push(unused(name, &missing));
                    }
                    continue;
                }
            };
            let Some(finding) = finding else { continue };
            let finding =
                blamed.into_iter().fold(finding, |finding, at| finding.about(parameters[at].name));
            // A parameter's own restriction and those of its callees would say the same thing.
            if !findings.iter().any(|known| {
                known.code() == finding.code() && known.attribute() == finding.attribute()
            }) {
                findings.push(finding);
            }
        }
        newly_settled
    }
}

impl Operand {
    fn new(graph: &mut Graph, term: Term, ty: TypeId) -> Self {
        let fixed = match term {
            Term::Fixed(value) | Term::Parameter { default: Some(value), .. } => {
                literal(graph, value, ty)
            }
            _ => Cell::UNSET,
        };
        Self { parameter: term.parameter(), fixed }
    }

    #[inline]
    fn value(self, arguments: &[Cell]) -> Cell {
        self.parameter.map(|at| arguments[at]).filter(|cell| cell.is_set()).unwrap_or(self.fixed)
    }
}

/// The check that the optional argument `at` of a call is not dropped, unless it never can be.
fn use_of(pattern: &Pattern, call: &Call, at: usize, term: Term) -> Option<(u128, Check)> {
    let template = call.template;
    let when = call.guard? | pattern.presence(Some(term))?;
    let uses = || {
        let source = Source::Parameter(at as u8);
        template.steps.iter().filter(move |step| {
            step.guard >> at & 1 == 1 || step.values.iter().any(|value| value.1 == source)
        })
    };
    let any_of: Vec<u128> = uses().filter_map(|step| pattern.guard_of(call, step)).collect();
    if any_of.iter().any(|needed| needed & !when == 0) {
        return None;
    }
    let absent = uses()
        .take(1)
        .flat_map(|step| bits(step.guard))
        .filter(|&other| call.arguments[other].is_none());
    let name = term
        .parameter()
        .map_or(template.parameters[at].name, |own| pattern.template.parameters[own].name);
    Some((
        when,
        Check::Used {
            name,
            any_of,
            never_given: absent.map(|other| template.parameters[other].name).collect(),
        },
    ))
}

fn outside(
    graph: &Graph,
    classes: &ReferenceData,
    class: Cell,
    library: Cell,
    roots: &[&str],
) -> Option<Finding> {
    classes.outside(graph.store.as_text(library)?, graph.store.as_text(class)?, roots)
}

fn unused(name: &'static str, missing: &[&str]) -> Finding {
    let names = listed(missing.iter().map(|name| format!("`{name}`")), "and");
    let message = format!("`{name}` is given without {names}, so it would go unused");
    Finding::error(Code::PartialGroup, message)
        .with_help("give all of them, or none".to_owned())
        .on_attribute(name)
}

//! All that can be said against a call's arguments before anything is made.
//!
//! The checks of nested calls are gathered up front, so a fault is blamed on the caller's own argument.

use crate::classes::ReferenceData;
use crate::graph::Graph;
use crate::report::{Code, Finding};
use crate::schema::{self, Form, Sort, TypeId, id};
use crate::store::{Cell, Store};
use crate::template::pattern::{Call, Node, Pattern, Term};
use crate::template::{
    Assignment, Chronology, Order, Parameter, ParameterId, ParameterSet, Source, Template,
};
use crate::validate::{not_admitted, out_of_range};
use crate::value::Fixed;
use hashbrown::HashSet;
use plcs_base::calendar;
use plcs_base::wording::listed_as_code;

pub(super) struct Checks {
    template: &'static Template,
    /// Each with the optional arguments without which it does not apply.
    checks: Vec<(ParameterSet, Check)>,
    /// The restrictions that a class and its library have passed, by position in `checks`.
    passed: HashSet<(usize, Cell, Cell)>,
}

#[derive(Default)]
pub(super) struct SettledClasses {
    /// The classes, with their libraries, that are known or have had their warning.
    pub all: HashSet<(Cell, Cell)>,
    /// For how many of them the nearest known one has been looked for.
    searched: usize,
}

#[derive(PartialEq)]
enum Check {
    /// An argument reaches an attribute whose type asks more than the parameter's.
    Type(ParameterId, TypeId),
    Date([Operand; 3]),
    Restriction {
        class: Operand,
        library: Operand,
        roots: &'static [&'static str],
    },
    /// A class should be in its library. A literal or a default need be only in one that the user loaded.
    Known {
        class: Operand,
        default: Cell,
        library: Operand,
    },
    Ordered(Order),
    /// A part of a time that the path has no place for.
    Lost(ParameterId),
    /// An argument of a block, and the sets of arguments of which one must be given for it to be used.
    Used {
        name: &'static str,
        any_of: Vec<ParameterSet>,
        never_given: Vec<&'static str>,
    },
}

/// A parameter's value, or else `fixed`.
#[derive(Clone, Copy, PartialEq)]
struct Operand {
    parameter: Option<ParameterId>,
    fixed: Cell,
}

impl Checks {
    pub fn new(pattern: &Pattern, graph: &mut Graph, classes: &ReferenceData) -> Self {
        let mut all = Vec::new();
        for node in &pattern.nodes {
            let Some(guard) = node.guard else { continue };
            let own = narrower_types(pattern, node)
                .chain(date(node, graph))
                .chain(known_class(pattern, node, graph, classes));
            all.extend(own.map(|check| (guard, check)));
        }
        for call in &pattern.calls {
            let Some(guard) = call.guard else { continue };
            for (at, parameter) in ParameterId::each(call.template.parameters) {
                let Some(term) = call.arguments[at] else { continue };
                if (parameter.optional || parameter.list)
                    && parameter.outer.is_none()
                    && call.template.core.is_none()
                {
                    all.extend(use_of(pattern, call, at, term));
                }
                if !parameter.classes.is_empty() {
                    let libraries = pattern.libraries_of(call, term).into_iter();
                    let own = libraries.filter_map(|library| {
                        restriction([term, library], parameter.classes, graph, classes)
                    });
                    all.extend(own.map(|check| (guard, check)));
                }
            }
        }
        all.extend(
            Chronology::new(pattern)
                .into_orders()
                .map(|order| (ParameterSet::EMPTY, Check::Ordered(order))),
        );
        let used = pattern
            .nodes
            .iter()
            .filter(|node| node.guard.is_some())
            .fold(ParameterSet::EMPTY, |all, node| all | node.parameters());
        let is_lost = |&at: &ParameterId| {
            !used.contains(at)
                && [4, 5, plcs_base::dates::MINUTE_OFFSET]
                    .iter()
                    .any(|&part| pattern.template.is_part(at, part))
        };
        all.extend(
            ParameterId::below(pattern.template.parameters.len())
                .filter(is_lost)
                .map(|at| (ParameterSet::of(at), Check::Lost(at))),
        );
        let mut checks = Vec::new();
        for check in all {
            if !checks.contains(&check) {
                checks.push(check);
            }
        }
        Self { template: pattern.template, checks, passed: HashSet::new() }
    }

    /// Adds to `findings`, and returns the classes to settle if the call goes through.
    ///
    /// `given` has the arguments that were refused too, which have no value to judge.
    pub fn run(
        &mut self,
        graph: &Graph,
        classes: &ReferenceData,
        arguments: &[Cell],
        given: ParameterSet,
        settled: &mut SettledClasses,
        findings: &mut Vec<Finding>,
    ) -> Vec<(Cell, Cell)> {
        let (store, parameters) = (&graph.store, self.template.parameters);
        let mut newly_settled = Vec::new();
        for (position, (_, check)) in
            self.checks.iter().enumerate().filter(|(_, (guard, _))| given.contains_all(*guard))
        {
            let (blamed, finding) = match *check {
                Check::Type(at, ty) => (
                    Some(at),
                    match arguments[at].as_instance() {
                        Some(index) => {
                            (!graph.shape(index).is(ty)).then(|| not_admitted(graph, index, ty))
                        }
                        None => {
                            let whole = store
                                .as_integer(arguments[at])
                                .filter(|_| schema::sort(ty) != Sort::Integer);
                            whole
                                .and_then(inexact)
                                .or_else(|| out_of_range(ty, store.as_number(arguments[at])?))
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
                    self.passed.extend(
                        finding.as_ref().is_none_or(|finding| !finding.is_error()).then_some(key),
                    );
                    finding
                }),
                Check::Known { class, default, library } => (class.parameter, {
                    let key = (class.value(arguments), library.value(arguments));
                    let is_own = class
                        .parameter
                        .is_some_and(|at| arguments[at].is_set() && arguments[at] != default);
                    let is_loaded = || {
                        !classes.is_bare()
                            && store
                                .as_text(key.1)
                                .is_some_and(|library| classes.was_loaded(library))
                    };
                    if !is_own && !is_loaded()
                        || settled.all.contains(&key)
                        || newly_settled.contains(&key)
                    {
                        continue;
                    }
                    newly_settled.push(key);
                    store.as_text(key.0).zip(store.as_text(key.1)).and_then(|(class, library)| {
                        classes.missing(library, class, &mut settled.searched)
                    })
                }),
                Check::Lost(at) => (Some(at), {
                    let part = parameters[at].rust_name.rsplit('.').next().unwrap_or_default();
                    let message = format!(
                        "{} has no place for the `{part}` of this time, so it would be lost",
                        self.template.name
                    );
                    store
                        .as_number(arguments[at])
                        .filter(|&value| value != 0.0)
                        .map(|_| Finding::error(Code::PartialGroup, message))
                }),
                Check::Ordered(ref order) => (
                    None,
                    order
                        .is_broken(store, arguments)
                        .then(|| out_of_order(order, store, arguments, parameters)),
                ),
                Check::Used { name, ref any_of, ref never_given } => (None, {
                    (!any_of.iter().any(|&needed| given.contains_all(needed))).then(|| {
                        let least = any_of
                            .iter()
                            .map(|&needed| needed - given)
                            .min_by_key(|missing| missing.len());
                        unused(
                            name,
                            &least.map_or(never_given.clone(), |least| {
                                self.template.names(least).collect()
                            }),
                        )
                    })
                }),
            };
            let Some(finding) = finding else { continue };
            let finding =
                blamed.into_iter().fold(finding, |finding, at| finding.about(parameters[at].name));
            // A parameter's own restriction and those of its callees would say the same thing.
            let is_like = |known: &Finding| match finding.code() {
                Code::UnknownClass | Code::DateOrder => *known == finding,
                code => known.code() == code && known.attribute() == finding.attribute(),
            };
            if !findings.iter().any(is_like) {
                findings.push(finding);
            }
        }
        newly_settled
    }
}

impl Operand {
    fn new(graph: &mut Graph, term: Term, ty: TypeId) -> Self {
        let fixed = term.literal().map_or(Cell::UNSET, |value| value.cell(graph, ty));
        Self { parameter: term.parameter(), fixed }
    }

    #[inline]
    fn value(self, arguments: &[Cell]) -> Cell {
        self.parameter.map(|at| arguments[at]).filter(|cell| cell.is_set()).unwrap_or(self.fixed)
    }
}

/// The attributes of a node that ask more than the parameters that go into them.
fn narrower_types(pattern: &Pattern, node: &Node) -> impl Iterator<Item = Check> {
    node.slots.iter().flat_map(move |fill| {
        let ty = fill.slot.domain.base;
        let narrows = schema::range(ty).is_some()
            || matches!(&schema::get(ty).form, Form::Select(s) if !s.excluded.is_empty());
        let check = move |term: &Term| {
            let Term::Parameter { at, wrap, .. } = *term else { return None };
            let parameter = &pattern.template.parameters[at];
            let widens = wrap.is_some() && parameter.ty == id::INTEGER;
            (narrows && parameter.ty != ty || widens)
                .then(|| Check::Type(parameter.member().unwrap_or(at), ty))
        };
        fill.terms.iter().filter_map(check)
    })
}

fn date(node: &Node, graph: &mut Graph) -> Option<Check> {
    let [year, month, day] = ["year_component", "month_component", "day_component"]
        .map(|name| node.term(name).filter(|_| node.entity == id::CALENDAR_DATE));
    Some(Check::Date([year?, month?, day?].map(|term| Operand::new(graph, term, id::INTEGER))))
}

fn known_class(
    pattern: &Pattern,
    node: &Node,
    graph: &mut Graph,
    classes: &ReferenceData,
) -> Option<Check> {
    let (name, library) = pattern
        .class_of(node)
        .filter(|(name, _)| name.parameter().is_some() || !classes.is_bare())?;
    let default = name.parameter().and_then(|class| pattern.template.parameters[class].default);
    let default = default.map_or(Cell::UNSET, |value| value.cell(graph, id::STRING));
    let [class, library] = [name, library].map(|term| Operand::new(graph, term, id::STRING));
    Some(Check::Known { class, default, library })
}

/// The error for a whole number that no real is equal to.
fn inexact(whole: i64) -> Option<Finding> {
    (whole as f64 as i128 != i128::from(whole)).then(|| {
        Finding::error(Code::Range, format!("{whole} has more digits than a real can hold"))
    })
}

/// `None` if the class and its library are fixed, and within `roots`.
fn restriction(
    terms: [Term; 2],
    roots: &'static [&'static str],
    graph: &mut Graph,
    classes: &ReferenceData,
) -> Option<Check> {
    let [class, library] = terms.map(|term| Operand::new(graph, term, id::STRING));
    let varies = class.parameter.is_some() || library.parameter.is_some();
    (varies || outside(graph, classes, class.fixed, library.fixed, roots).is_some())
        .then_some(Check::Restriction { class, library, roots })
}

/// The check that the optional argument `at` of a call is not dropped, unless it never can be.
fn use_of(
    pattern: &Pattern,
    call: &Call,
    at: ParameterId,
    term: Term,
) -> Option<(ParameterSet, Check)> {
    let template = call.template;
    let (when, family) = (
        call.guard? | pattern.presence(call.arguments[template.witness(at)])?,
        template.family(at),
    );
    let uses = || {
        let is_its = move |value: &Assignment| matches!(value.1, Source::Parameter(own) if family.contains(own));
        template
            .steps
            .iter()
            .filter(move |step| !(step.guard & family).is_empty() || step.values.iter().any(is_its))
    };
    let any_of: Vec<ParameterSet> =
        uses().filter_map(|step| pattern.guard_of(call, step)).collect();
    if any_of.iter().any(|&needed| when.contains_all(needed)) {
        return None;
    }
    let absent = uses()
        .take(1)
        .flat_map(|step| step.guard.iter())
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

fn out_of_order(
    Order { earlier, later }: &Order,
    store: &Store,
    arguments: &[Cell],
    parameters: &[Parameter],
) -> Finding {
    let [first, second] =
        [earlier, later].map(|date| format!("`{}` ({})", date.name, date.spelt(store, arguments)));
    Finding::warning(Code::DateOrder, format!("{second} is before {first}"))
        .with_help("where only their order tells them apart, they are read back swapped".to_owned())
        .on_attribute(parameters[later.year()].name)
}

fn unused(name: &'static str, missing: &[&str]) -> Finding {
    let names = listed_as_code(missing, "and");
    let message = format!("`{name}` is given without {names}, so it would go unused");
    Finding::error(Code::PartialGroup, message)
        .with_help("give all of them, or none".to_owned())
        .on_attribute(name)
}

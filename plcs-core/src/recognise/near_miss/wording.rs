//! Says what a near miss lacks, as the template's author would.

use super::Suspect;
use super::gap::{Absence, Fault, Gap};
use super::sketch::text;
use crate::graph::Graph;
use crate::part21::value_text;
use crate::recognise::explore::Named;
use crate::report::{Code, Finding};
use crate::schema::{self, SlotId, TypeId, id};
use crate::store::InstanceId;
use crate::template::pattern::{NodeId, Pattern, Term};
use crate::template::{Parameter, ParameterSet, Template};
use crate::value::Fixed;
use plcs_base::wording::{excerpt, listed, with_article};

/// How many gaps a message names.
const NAMED: usize = 3;

/// A place where much of a template, or of one of its optional blocks, is there, and the rest is missing or different.
///
/// [`Extraction::near_misses`](crate::Extraction::near_misses) gives them.
#[derive(Clone, Debug)]
pub struct NearMiss {
    template: &'static Template,
    instance: u64,
    parameters: ParameterSet,
    finding: Finding,
}

impl NearMiss {
    /// The template that is near.
    pub fn template(&self) -> &'static Template {
        self.template
    }

    /// The number of the instance that the record would be known by.
    pub fn instance(&self) -> u64 {
        self.instance
    }

    /// The parameters of the steps that are missing or different.
    pub fn parameters(&self) -> impl Iterator<Item = &'static Parameter> {
        self.parameters.iter().map(|at| &self.template.parameters[at])
    }

    /// The warning that says what is missing. Its [rule](Finding::rule) is the template's name.
    pub fn finding(&self) -> &Finding {
        &self.finding
    }
}

impl std::fmt::Display for NearMiss {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.finding.message())
    }
}

/// Words the near misses of one template.
pub(in crate::recognise) struct Wording<'a> {
    pattern: &'a Pattern,
    graph: &'a Graph,
    /// The parameters of each date in parts, and what they have in common.
    dates: Vec<(ParameterSet, &'static str)>,
}

impl<'a> Wording<'a> {
    pub fn new(pattern: &'a Pattern, graph: &'a Graph) -> Self {
        Self { pattern, graph, dates: pattern.date_names() }
    }

    pub fn near_miss(&self, suspect: &Suspect) -> NearMiss {
        let (graph, template, gaps) = (self.graph, self.pattern.template, &suspect.gaps);
        let firsts = (0..gaps.len())
            .filter(|&at| gaps[..at].iter().all(|earlier| earlier.cause != gaps[at].cause));
        let mut clauses: Vec<String> =
            firsts.map(|at| self.clause(&gaps[at], suspect.root)).collect();
        if clauses.len() > NAMED {
            clauses[NAMED] = "more is missing".to_owned();
            clauses.truncate(NAMED + 1);
        }
        let (root, a_record) = (graph.describe(suspect.root), with_article(template.name));
        let message = match suspect.block.is_empty() {
            true => format!("{root} would be {a_record}, but {}", clauses.join("; and ")),
            false if template.loop_of(suspect.block).is_some() => {
                format!(
                    "{root} is {a_record} without one member of {}, since {}",
                    self.names(suspect.block),
                    clauses.join("; and ")
                )
            }
            false => format!(
                "{root} is {a_record} without {}, since {}",
                self.names(suspect.block),
                clauses.join("; and ")
            ),
        };
        let parameters = gaps
            .iter()
            .filter_map(|gap| gap.step)
            .fold(suspect.block, |all, step| all | step.parameters);
        let finding = Finding::warning(Code::NearMiss, message).of_rule(template.name);
        let finding = template.names(parameters).take(1).fold(finding, Finding::on_attribute);
        let is_another_class = |gap: &Gap| matches!(gap.fault, Fault::Class { is_slip: false, .. });
        let help = "if that class is under the one that the path names, load its library with `--reference-data`";
        let finding = finding.with_help(gaps.iter().any(is_another_class).then(|| help.to_owned()));
        NearMiss {
            template,
            instance: graph.store.number(suspect.root),
            parameters: template.owners(parameters),
            finding: graph.locate(suspect.root, finding),
        }
    }

    /// "has no date classed Date_actual_start (`start_date`): the class is Date_planned_start".
    fn clause(&self, gap: &Gap, root: InstanceId) -> String {
        let detail = match gap.fault {
            Fault::Missing(absence) if Some(absence) == gap.step => None,
            Fault::Missing(absence) => Some(self.absence(absence, root)),
            Fault::Class { node, instance, .. } => Some(self.class(node, instance)),
            Fault::Attribute { node, instance, slot } => Some(self.attribute(node, instance, slot)),
        };
        let step = gap.step.map(|step| self.absence(step, root));
        let step = step.map(|step| {
            if detail.is_some() {
                step.replacen(" no class (", " no fitting class (", 1)
            } else {
                step
            }
        });
        step.into_iter().chain(detail).collect::<Vec<_>>().join(": ")
    }

    fn absence(
        &self,
        Absence { anchor, head, class, parameters }: Absence,
        root: InstanceId,
    ) -> String {
        let subject = match anchor {
            Some(anchor) if anchor == root => "it".to_owned(),
            Some(anchor) => self.graph.describe(anchor),
            None => "the file".to_owned(),
        };
        let entity = self.pattern.nodes[head].entity;
        let link = if entity == id::CLASSIFICATION_ASSIGNMENT { "" } else { " classed" };
        let class = class.map(|class| format!("{link} {class}")).unwrap_or_default();
        let names = if parameters.is_empty() {
            String::new()
        } else {
            format!(" ({})", self.names(parameters))
        };
        format!("{subject} has no {}{class}{names}", noun(entity))
    }

    fn class(&self, node: NodeId, instance: InstanceId) -> String {
        let (described, terms) =
            (self.graph.describe(instance), self.pattern.class_of(&self.pattern.nodes[node]));
        let Some((named, (name, library))) = Named::of(self.graph, instance).zip(terms) else {
            return format!("{described} is no class of a library");
        };
        let (class, its_library) = (excerpt(named.name), excerpt(named.library));
        match (text(name), text(library)) {
            (Some(wanted), _) if wanted != named.name => {
                format!("{described} is {class} of {its_library}, not {wanted}")
            }
            (_, Some(wanted)) if wanted != named.library => {
                format!("{described} is {class} of {its_library}, not of {wanted}")
            }
            _ => format!("{described} is {class}, which is not allowed there"),
        }
    }

    fn attribute(&self, node: NodeId, instance: InstanceId, slot: SlotId) -> String {
        let (graph, node) = (self.graph, &self.pattern.nodes[node]);
        let (name, terms) = (node.slots[slot].slot.name, &node.slots[slot].terms);
        let value = graph.attribute(instance, node.entity, name);
        let is = value.map_or("missing".to_owned(), |value| match value.as_instance() {
            Some(target) => graph.describe(target),
            None => excerpt(&value_text(&graph.store, value)),
        });
        let wanted = match terms[..] {
            [Term::Fixed(literal)] => format!("not '{}'", excerpt(&literal.given().spelt())),
            [Term::Node(other)] => {
                format!("not the record's {}", schema::name(self.pattern.nodes[other].entity))
            }
            [Term::Parameter { at, .. }] => {
                format!("which `{}` cannot be here", self.pattern.template.parameters[at].name)
            }
            _ => "which is not what the path gives it".to_owned(),
        };
        format!("`{name}` of {} is {is}, {wanted}", graph.describe(instance))
    }

    /// The first few, with a date in parts as one.
    fn names(&self, parameters: ParameterSet) -> String {
        let name = |at| {
            let date = self.dates.iter().find(|(parts, _)| parts.contains(at));
            date.map_or(self.pattern.template.parameters[at].name, |&(_, name)| name)
        };
        let mut names: Vec<String> = Vec::new();
        for name in parameters.iter().map(|at| format!("`{}`", name(at))) {
            names.extend((!names.contains(&name)).then_some(name));
        }
        if names.len() > NAMED + 1 {
            names[NAMED] = format!("{} more", names.len() - NAMED);
            names.truncate(NAMED + 1);
        }
        listed(names, "and")
    }
}

/// What an author calls the thing that an entity assigns.
fn noun(entity: TypeId) -> &'static str {
    match entity {
        id::ASSIGNED_PROPERTY => "property",
        id::CLASSIFICATION_ASSIGNMENT => "class",
        id::DATE_OR_DATE_TIME_ASSIGNMENT => "date",
        id::IDENTIFICATION_ASSIGNMENT => "identifier",
        id::LOCATION_ASSIGNMENT => "location",
        id::ORGANIZATION_OR_PERSON_IN_ORGANIZATION_ASSIGNMENT => "organization",
        id::PROPERTY_REPRESENTATION => "value",
        _ => schema::name(entity),
    }
}

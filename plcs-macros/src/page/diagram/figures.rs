//! What the boxes of a diagram hold: rows of monospaced text, some of which a line touches.

use crate::model::{Parameter, Source, Step, Target, Template, owner, plain};
use crate::page::links::{Links, followable, last_name};
use crate::page::markdown::text;
use crate::page::notation::{Instance, Labels, instance};
use crate::schema::{self, TypeId};
use plcs_base::parameters::ParameterId;
use std::collections::BTreeSet;

/// The most cells in a row. Two boxes as wide as this fit a page side by side.
pub const WIDEST_ROW: usize = 52;

pub struct Figure {
    pub shape: Shape,
    pub optional: bool,
    pub rows: Vec<Row>,
    /// How many of the rows are its title.
    pub title_rows: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Entity,
    Call,
    /// An instance that is passed in. It follows the first step that uses it.
    Parameter,
}

pub struct Row {
    pub runs: Vec<(Ink, String)>,
    /// The row's width, in characters of the Latin alphabet.
    pub cells: usize,
    /// Markdown that shows the row as a link, to be drawn in place of the runs.
    pub link: Option<String>,
    pub port: Option<Port>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ink {
    Plain,
    Title,
    Faint,
    Parameter,
    Reference,
}

/// Where a line meets a box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Port {
    pub net: Net,
    pub role: Role,
}

/// The instance that lines lead to. All lines to one instance are joined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Net {
    Parameter(usize),
    Instance(Instance),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Value,
    Attribute { optional: bool },
}

pub fn figures(template: &Template, labels: &Labels, links: &Links) -> Vec<Figure> {
    let steps = &template.body.steps;
    let values = steps.iter().flat_map(|step| &step.values);
    let used = values.filter_map(|given| instance(&given.value.source)).collect();
    let drafter = Drafter { template, labels, links, used };
    let (mut figures, mut drawn) = (Vec::new(), BTreeSet::new());
    for (at, step) in steps.iter().enumerate() {
        figures.push(drafter.step(at, step));
        for given in &step.values {
            if let Some(Net::Parameter(at)) = drafter.net(&given.value.source)
                && drawn.insert(at)
            {
                figures.push(drafter.parameter(at, &template.parameters[at]));
            }
        }
    }
    figures
}

/// The width of text. Scripts from Hangul on may be twice as wide as Latin.
pub fn cells(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.chars().map(cells_of).sum() }
}

fn cells_of(c: char) -> usize {
    if c < '\u{1100}' { 1 } else { 2 }
}

struct Drafter<'a> {
    template: &'a Template,
    labels: &'a Labels,
    links: &'a Links,
    /// The instances that some step points to.
    used: BTreeSet<Instance>,
}

impl Drafter<'_> {
    fn step(&self, at: usize, step: &Step) -> Figure {
        let mut figure = self.title(at, step);
        if !step.guard.is_empty() {
            let mut owners: Vec<usize> =
                step.guard.iter().map(|at| owner(&self.template.parameters, at.index())).collect();
            owners.sort_unstable();
            owners.dedup();
            let mut runs = Vec::new();
            for (words, is_list) in [("only with ", false), ("for each of ", true)] {
                let own = owners
                    .iter()
                    .map(|&at| &self.template.parameters[at])
                    .filter(|parameter| parameter.list == is_list);
                for (position, parameter) in own.enumerate() {
                    runs.extend((position == 0).then(|| (Ink::Faint, words.to_owned())));
                    runs.push((Ink::Parameter, format!("@{} ", parameter.name)));
                }
            }
            runs.last_mut().into_iter().for_each(|(_, name)| _ = name.pop());
            figure.add(runs, None);
        }
        if figure.shape == Shape::Entity {
            self.names(&mut figure, (at, 0), None);
        }
        for (take, name) in step.takes.iter().enumerate() {
            self.names(&mut figure, (at, take), Some(plain(name)));
        }
        // The rows with lines come first, so that lines stay short.
        let (linked, plain_values): (Vec<_>, Vec<_>) =
            step.values.iter().partition(|given| self.net(&given.value.source).is_some());
        for given in linked.into_iter().chain(plain_values) {
            self.attribute(&mut figure, step, plain(&given.name), &given.value.source);
        }
        figure
    }

    fn title(&self, at: usize, step: &Step) -> Figure {
        let shape = if let Target::Call(_) = step.target { Shape::Call } else { Shape::Entity };
        let mut figure = Figure::new(shape, !step.guard.is_empty());
        match &step.target {
            Target::Entity { id, .. } => {
                self.type_name(&mut figure, Ink::Title, *id, self.value_port((at, 0)));
            }
            // Two cells are for the brackets that rustdoc leaves if the callee has no page.
            Target::Call(path) => match followable(path).map(|path| format!("[{path}()]")) {
                Some(link) if link.len() <= WIDEST_ROW && is_bare_link(&link) => {
                    figure.add(vec![(Ink::Title, link.clone())], None);
                    figure.rows[0].link = Some(link);
                }
                _ => figure.add(vec![(Ink::Title, last_name(path) + "()")], None),
            },
            Target::Broken => figure.add(vec![(Ink::Title, "?".to_owned())], None),
        }
        Figure { title_rows: figure.rows.len(), ..figure }
    }

    /// A row for each name of an instance. `taken` is what the callee calls it.
    fn names(&self, figure: &mut Figure, instance: Instance, taken: Option<String>) {
        let mut port = taken.as_ref().and(self.value_port(instance));
        for label in self.labels.of(instance) {
            let ink = if label.is_reference { Ink::Reference } else { Ink::Plain };
            let mut runs = vec![(ink, format!("^{}", label.name))];
            let renamed = taken.iter().filter(|taken| **taken != label.name);
            runs.extend(renamed.map(|taken| (Ink::Faint, format!(" is its {taken}"))));
            figure.add(runs, port.take());
        }
    }

    fn attribute(&self, figure: &mut Figure, step: &Step, name: String, source: &Source) {
        let Some(value) = self.labels.value(self.template, source) else { return };
        let (ink, may_be_absent) = match *source {
            Source::Parameter(at) => (
                Ink::Parameter,
                self.template.parameters[at].optional && !step.guard.contains(ParameterId::new(at)),
            ),
            Source::Literal(_) => (Ink::Faint, false),
            _ => (Ink::Plain, false),
        };
        let role = Role::Attribute { optional: may_be_absent || !step.guard.is_empty() };
        let port = self.net(source).map(|net| Port { net, role });
        let sign = if port.is_some() { " -> " } else { " = " };
        let mut runs = vec![(Ink::Plain, name + sign), (ink, value)];
        if may_be_absent && port.is_none() {
            runs.push((Ink::Faint, " if given".to_owned()));
        }
        figure.add(runs, port);
    }

    fn parameter(&self, at: usize, parameter: &Parameter) -> Figure {
        let mut figure = Figure::new(Shape::Parameter, parameter.optional);
        let port = Port { net: Net::Parameter(at), role: Role::Value };
        figure.add(vec![(Ink::Parameter, format!("@{}", parameter.name))], Some(port));
        self.type_name(&mut figure, Ink::Plain, parameter.ty, None);
        figure
    }

    fn type_name(&self, figure: &mut Figure, ink: Ink, id: TypeId, port: Option<Port>) {
        let first = figure.rows.len();
        figure.add(vec![(ink, schema::get(id).map_or("?", |ty| ty.name).to_owned())], port);
        for row in &mut figure.rows[first..] {
            let label = row.runs.iter().map(|(_, run)| text(run)).collect();
            row.link = Some(self.links.link(label, id));
        }
    }

    fn value_port(&self, instance: Instance) -> Option<Port> {
        let port = Port { net: Net::Instance(instance), role: Role::Value };
        self.used.contains(&instance).then_some(port)
    }

    /// `None` for a plain value, which is written in its row and needs no line.
    fn net(&self, source: &Source) -> Option<Net> {
        match *source {
            Source::Parameter(at) => schema::holds_instances(self.template.parameters[at].ty)
                .then_some(Net::Parameter(at)),
            _ => instance(source).map(Net::Instance),
        }
    }
}

/// Whether Markdown leaves the link alone. Backticks cannot guard it, since `code` would end the SVG.
fn is_bare_link(link: &str) -> bool {
    link.is_ascii() && !link.contains("[_") && !link.contains(":_")
}

impl Figure {
    fn new(shape: Shape, optional: bool) -> Self {
        Self { shape, optional, rows: Vec::new(), title_rows: 0 }
    }

    /// Adds a row, and as many more as its text needs. A run that would fit one moves there whole.
    fn add(&mut self, runs: Vec<(Ink, String)>, port: Option<Port>) {
        const INDENT: &str = "  ";
        let next = || Row {
            runs: vec![(Ink::Plain, INDENT.to_owned())],
            cells: INDENT.len(),
            link: None,
            port: None,
        };
        let mut row = Row { runs: Vec::new(), cells: 0, link: None, port };
        for (ink, run) in runs {
            let width = cells(&run);
            if row.cells + width <= WIDEST_ROW {
                row.cells += width;
                row.runs.push((ink, run));
                continue;
            }
            if width + INDENT.len() <= WIDEST_ROW {
                self.rows.push(std::mem::replace(&mut row, next()));
            }
            let mut piece = String::new();
            for c in run.chars() {
                if row.cells + cells_of(c) > WIDEST_ROW {
                    row.runs.push((ink, std::mem::take(&mut piece)));
                    self.rows.push(std::mem::replace(&mut row, next()));
                }
                piece.push(c);
                row.cells += cells_of(c);
            }
            row.runs.push((ink, piece));
        }
        self.rows.push(row);
    }
}

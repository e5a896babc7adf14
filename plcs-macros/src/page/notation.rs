//! The path in DEXlib notation, laid out as `plcs show` has it.

use super::links::last_name;
use crate::model::{Item, Literal, Source, Step, Target, Template, plain};
use crate::schema::{self, Slot, Sort, TypeId};
use plcs_base::notation::quoted;
use plcs_base::schema::value_word;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

/// A longer call has a line for each argument, so that it fits the page.
const WIDEST_CALL: usize = 88;

pub fn path(template: &Template, labels: &Labels) -> String {
    let mut writer = Writer { template, labels, out: String::new() };
    writer.items(&template.body.layout);
    writer.out
}

/// An instance that the path can name: a step, and for a call the position among its `takes`.
pub type Instance = (usize, usize);

pub fn instance(source: &Source) -> Option<Instance> {
    match *source {
        Source::Made(step) => Some((step, 0)),
        Source::Taken(step, take) => Some((step, take)),
        _ => None,
    }
}

/// The `^names` of a path's instances. The notation has one scope, so they all differ.
pub struct Labels(BTreeMap<Instance, Vec<Label>>);

pub struct Label {
    pub name: String,
    pub is_reference: bool,
}

impl Labels {
    pub fn new(template: &Template) -> Self {
        let (mut labels, mut taken) = (BTreeMap::<_, Vec<Label>>::new(), BTreeSet::new());
        for reference in &template.body.references {
            let Some(instance) = instance(&reference.source) else { continue };
            taken.insert(reference.name.to_lowercase());
            let label = Label { name: reference.name.clone(), is_reference: true };
            labels.entry(instance).or_default().push(label);
        }
        let mut repeats = BTreeMap::new();
        for (at, step) in template.body.steps.iter().enumerate() {
            let idents = match step.target {
                Target::Call(_) => &step.takes,
                _ => step.label.as_slice(),
            };
            for (take, ident) in idents.iter().enumerate() {
                labels.entry((at, take)).or_insert_with(|| {
                    let wanted = plain(ident);
                    let (mut name, count) =
                        (wanted.clone(), repeats.entry(wanted.clone()).or_insert(1));
                    while !taken.insert(name.to_lowercase()) {
                        *count += 1;
                        name = format!("{wanted}_{count}");
                    }
                    vec![Label { name, is_reference: false }]
                });
            }
        }
        Self(labels)
    }

    pub fn of(&self, instance: Instance) -> &[Label] {
        self.0.get(&instance).map_or(&[], Vec::as_slice)
    }

    /// `@parameter`, `^instance` or `'literal'`.
    pub fn value(&self, template: &Template, source: &Source) -> Option<String> {
        match source {
            Source::Parameter(at) => {
                Some(format!("@{}{}", template.parameters[*at].name, template.parameters[*at].part))
            }
            Source::Literal(constant @ Literal::Constant(..)) => Some(spelt(constant)),
            Source::Literal(literal) => Some(quoted(&spelt(literal))),
            _ => self.of(instance(source)?).first().map(|label| format!("^{}", label.name)),
        }
    }
}

/// A literal as a call spells it, without the quotes.
pub fn spelt(literal: &Literal) -> String {
    let real = |value: &f64| format!("{value:?}").trim_end_matches(".0").to_owned();
    let keyword = |id: &TypeId| schema::get(*id).map_or("", |ty| ty.name).to_uppercase();
    match literal {
        Literal::Text(text) => text.clone(),
        Literal::Integer(value) => value.to_string(),
        Literal::Real(value) => real(value),
        Literal::Enumeration(_, name) => value_word(name),
        Literal::TypedReal(id, value) => format!("{}({})", keyword(id), real(value)),
        Literal::Constant(path, ty) => {
            let name = path.0.to_string().replace(' ', "");
            ty.map_or(name.clone(), |id| format!("{}({name})", keyword(&id)))
        }
        Literal::TypedText(id, text) => format!("{}('{}')", keyword(id), text.replace('\'', "''")),
    }
}

/// A call on one line, or with a line for each argument.
pub fn call(template: &str, arguments: &[String]) -> String {
    match format!("/{template}({})/\n", arguments.join(", ")) {
        line if line.len() <= WIDEST_CALL + 1 => line,
        _ => format!("/{template}(\n    {})/\n", arguments.join(",\n    ")),
    }
}

struct Writer<'a> {
    template: &'a Template,
    labels: &'a Labels,
    out: String,
}

impl Writer<'_> {
    fn items(&mut self, items: &[Item]) {
        let template = self.template;
        for (position, item) in items.iter().enumerate() {
            self.out += if position == 0 { "" } else { "\n" };
            match *item {
                Item::Block(ref asked, ref inside) => {
                    let names: Vec<&str> =
                        asked.iter().map(|&at| &*template.parameters[at].name).collect();
                    _ = writeln!(self.out, "-- [optional {}]", names.join(", "));
                    self.items(inside);
                    self.out += "-- [end optional]\n";
                }
                Item::Loop(list, ref inside) => {
                    _ = writeln!(self.out, "-- [for each {}]", template.parameters[list].name);
                    self.items(inside);
                    self.out += "-- [end for each]\n";
                }
                Item::Step(at) => {
                    let step = &template.body.steps[at];
                    step.comment.lines().for_each(|line| _ = writeln!(self.out, "-- {line}"));
                    match &step.target {
                        Target::Entity { id, ignore } => self.entity(at, step, *id, *ignore),
                        Target::Call(path) => self.call(at, step, &last_name(path)),
                        Target::Broken => {}
                    }
                    self.pushes(at);
                }
            }
        }
    }

    /// The lines that add the instances of a step to aggregates of earlier ones.
    fn pushes(&mut self, at: usize) {
        for (holder, step) in self.template.body.steps[..=at].iter().enumerate() {
            for given in step.values.iter().filter(|given| given.value.source.step() == Some(at)) {
                let [holder, member] = [&Source::Made(holder), &given.value.source]
                    .map(|source| self.labels.value(self.template, source).unwrap_or_default());
                _ = writeln!(self.out, "{holder}.{} -> {member}", plain(&given.name));
            }
        }
    }

    fn entity(&mut self, at: usize, step: &Step, id: TypeId, ignore: bool) {
        let Some(schema::Type { name, .. }) = schema::get(id) else { return };
        _ = writeln!(self.out, "{name}");
        self.bind((at, 0), name);
        let given: Vec<String> = step.values.iter().map(|given| plain(&given.name)).collect();
        for attribute in Slot::of_entity(id) {
            let links = attribute.domain.bounds.is_some() || attribute.sort == Sort::Instance;
            let start = format!("{name}.{} {}", attribute.name, if links { "->" } else { "=" });
            let own = given.iter().zip(&step.values).filter(|(name, _)| *name == attribute.name);
            for (_, given) in own
                .clone()
                .filter(|(_, given)| given.value.source.step().is_none_or(|from| from < at))
            {
                if let Some(value) = self.labels.value(self.template, &given.value.source) {
                    _ = writeln!(self.out, "{start} {value}");
                }
            }
            if ignore && attribute.takes_ignore() && own.count() == 0 {
                _ = writeln!(self.out, "{start} '/IGNORE'");
            }
        }
    }

    fn call(&mut self, at: usize, step: &Step, callee: &str) {
        let arguments = step.values.iter().filter_map(|given| {
            let value = self.labels.value(self.template, &given.value.source)?;
            Some(format!("{}={value}", plain(&given.name)))
        });
        self.out += &call(callee, &Vec::from_iter(arguments));
        for (take, name) in step.takes.iter().enumerate() {
            self.bind((at, take), &format!("${callee}.{}", plain(name)));
        }
    }

    fn bind(&mut self, instance: Instance, target: &str) {
        for label in self.labels.of(instance) {
            _ = writeln!(self.out, "%^{} = {target}%", label.name);
        }
    }
}

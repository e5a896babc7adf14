//! Writes a template out as text, laid out as a DEXlib page is.

use super::prose::prose;
use super::{
    Assignment, Literal, Parameter, ParameterSet, Source, Status, Step, StepId, Target, Template,
};
use crate::schema::{self, Form, Slot, Sort, TypeId};
use crate::value::Fixed;
use plcs_base::notation::{exact, quoted, spells_absent};

impl Template {
    /// The first paragraph of its description, on one line.
    pub fn summary(&self) -> String {
        one_line(self.description.split("\n\n").next().unwrap_or_default())
    }

    /// The template as plain text: its parameters, references, constraints and path, and a call to fill in.
    ///
    /// This is what `plcs show` prints, and `plcs import` reads it back.
    pub fn page(&self) -> String {
        let mut title = format!("Template: {}", self.name);
        title.extend(self.short_name.map(|short| format!(" ({short})")));
        let mut lines = vec![title];
        lines.extend(self.context.map(|context| format!("Context: {}", one_line(context))));
        lines.extend(self.revision.map(|revision| format!("Revision: {}", one_line(revision))));
        lines.extend(
            (self.status != Status::Authored).then(|| format!("Status: {}", self.status.as_str())),
        );
        let mut section = |heading: &str, body: Vec<String>| {
            if !body.is_empty() {
                lines.extend([String::new(), heading.to_owned()]);
                lines.extend(body.iter().map(|line| format!("  {line}").trim_end().to_owned()));
            }
        };
        section("Description", prose(self.description));
        section("Input parameters", self.parameters().iter().flat_map(parameter).collect());
        let references = self.references.iter().flat_map(|reference| {
            let optional = if reference.is_optional() { ", Optional" } else { "" };
            let heading =
                format!("{} (Type='{}'{optional})", reference.name, type_text(reference.ty()));
            [heading].into_iter().chain(indented(reference.description))
        });
        section("Reference parameters", references.collect());
        let constraints = self.constraints.iter().flat_map(|constraint| {
            let key: Vec<&str> = constraint.key().map(Parameter::name).collect();
            [
                format!("Unique constraint: {}", one_line(constraint.name)),
                format!("    Key: {}", key.join(", ")),
                format!("    Instance: {}", constraint.instance().name),
            ]
            .into_iter()
            .chain(constraint.is_shared().then(|| "    Shared".to_owned()))
        });
        section("Uniqueness constraints", constraints.collect());
        let ordered =
            self.ordered().map(|(earlier, later)| format!("{earlier} is not after {later}"));
        section("Order of dates", ordered.collect());
        section(
            "Instantiation path",
            Notation { template: self, labels: Vec::new(), lines: Vec::new() }.path(),
        );
        let characterizations = self.characterizations.iter().flat_map(|added| {
            let by = match (added.template, added.entity) {
                (Some(template), _) => format!("    Template: {}", template.name),
                (_, entity) => format!("    Entity: {}", entity.map_or("", schema::name)),
            };
            let lines = [
                format!("Characterization: {}", one_line(added.name)),
                format!("    On: {}", added.on().name),
                by,
            ];
            lines.into_iter().chain(indented(added.about))
        });
        section("Characterizations", characterizations.collect());
        section("A call to fill in", self.blank_call());
        lines.join("\n") + "\n"
    }

    fn blank_call(&self) -> Vec<String> {
        let argument = |parameter: &Parameter| match parameter.default() {
            _ if parameter.list || !parameter.example.is_empty() => {
                format!("{}={}", parameter.name, parameter.spelt(&parameter.example()))
            }
            None if !parameter.optional && schema::sort(parameter.ty) == Sort::Instance => {
                format!("{0}=^{0}", parameter.name)
            }
            default => format!("{}={}", parameter.name, quoted(&default.unwrap_or_default())),
        };
        call_lines(self.name, self.parameters().iter().map(argument).collect())
    }
}

struct Notation<'a> {
    template: &'a Template,
    labels: Vec<(Source, String)>,
    lines: Vec<String>,
}

impl Notation<'_> {
    fn path(mut self) -> Vec<String> {
        let template = self.template;
        self.labels.extend(template.references.iter().map(|r| (r.source, r.name.to_owned())));
        // The guard of each block that is open, with the line that ends it.
        let mut open: Vec<(ParameterSet, &str)> = Vec::new();
        for (at, step) in StepId::each(template.steps) {
            while let Some((_, end)) = open.pop_if(|(guard, _)| !step.guard.contains_all(*guard)) {
                self.lines.push(end.to_owned());
            }
            self.lines.extend((at > StepId(0)).then(String::new));
            let outer = open.last().map(|&(guard, _)| guard).unwrap_or_default();
            let list = template.loop_of(step.guard - outer);
            let asked =
                step.guard - outer - list.map(|list| template.family(list)).unwrap_or_default();
            if !asked.is_empty() {
                let names: Vec<&str> = template.names(asked).collect();
                self.lines.push(format!("-- [optional {}]", names.join(", ")));
                open.push((outer | asked, "-- [end optional]"));
            }
            if let Some(list) = list {
                self.lines.push(format!("-- [for each {}]", template.parameters[list].name));
                open.push((step.guard, "-- [end for each]"));
            }
            // A comment that starts with a bracket would read as the mark of a block.
            let comment = |line: String| {
                format!("-- {}{line}", if line.starts_with('[') { "Note: " } else { "" })
            };
            self.lines.extend(prose(step.comment).into_iter().map(comment));
            match step.target {
                Target::Entity(entity, ignore) => self.entity(at, step, entity, ignore),
                Target::Call(callee) => self.call(at, step, callee),
                Target::Broken => {}
            }
            self.pushes(at);
        }
        self.lines.extend(open.iter().rev().map(|&(_, end)| end.to_owned()));
        self.lines
    }

    /// The lines that add the instances of a step to aggregates of earlier ones.
    fn pushes(&mut self, at: StepId) {
        for (holder, step) in StepId::each(&self.template.steps[..=at.index()]) {
            for &Assignment(name, source) in
                step.values.iter().filter(|value| value.1.step() == Some(at))
            {
                let [holder, member] = [Source::Made(holder), source]
                    .map(|source| self.value(source, schema::UNKNOWN).unwrap_or_default());
                self.lines.push(format!("{holder}.{name} -> {member}"));
            }
        }
    }

    fn entity(&mut self, at: StepId, step: &Step, entity: TypeId, ignore: bool) {
        let name = schema::name(entity);
        self.lines.push(name.to_owned());
        if !step.label.is_empty() {
            self.bind(Source::Made(at), step.label, name);
        }
        for slot in Slot::of_entity(entity) {
            let arrow = if slot.sort == Sort::Instance || slot.domain.bounds.is_some() {
                "->"
            } else {
                "="
            };
            let mut values: Vec<String> = step
                .sources(slot.name)
                .filter(|s| s.step().is_none_or(|from| from < at))
                .filter_map(|s| self.value(s, slot.domain.base))
                .collect();
            if ignore && slot.takes_ignore() && step.sources(slot.name).next().is_none() {
                values.push(quoted(plcs_base::notation::IGNORE));
            }
            self.lines
                .extend(values.iter().map(|value| format!("{name}.{} {arrow} {value}", slot.name)));
        }
    }

    fn call(&mut self, at: StepId, step: &Step, callee: &Template) {
        let argument = |&Assignment(name, source): &Assignment| {
            let parameter = &callee.parameters[callee.rust_parameter(name)?];
            let value = match source {
                // Between plain apostrophes these would read as no argument at all.
                Source::Literal(Literal::Text(text))
                    if spells_absent(text)
                        && parameter.optional
                        && schema::sort(parameter.ty) == Sort::Text =>
                {
                    exact(text)
                }
                _ => self.value(source, parameter.ty)?,
            };
            Some(format!("{}={value}", parameter.name))
        };
        let lines = call_lines(callee.name, step.values.iter().filter_map(argument).collect());
        self.lines.extend(lines);
        for (take, name) in (0..).zip(step.takes) {
            let name =
                callee.reference_position(name).map_or(*name, |at| callee.references[at].name);
            self.bind(Source::Taken(at, take), name, &format!("${}.{name}", callee.name));
        }
    }

    fn bind(&mut self, source: Source, wanted: &str, target: &str) {
        if !self.labels.iter().any(|(known, _)| *known == source) {
            let taken = |name: &String| {
                self.labels.iter().any(|(_, label)| label.eq_ignore_ascii_case(name))
            };
            let numbered = (2..).map(|n| format!("{wanted}_{n}"));
            let free = [wanted.to_owned()].into_iter().chain(numbered).find(|name| !taken(name));
            self.labels.extend(free.map(|label| (source, label)));
        }
        let labels = self.labels.iter().filter(|(known, _)| *known == source);
        self.lines.extend(labels.map(|(_, label)| format!("%^{label} = {target}%")));
    }

    fn value(&self, source: Source, ty: TypeId) -> Option<String> {
        match source {
            Source::Parameter(at) => {
                let Parameter { name, rust_name, .. } = self.template.parameters[at];
                Some(format!(
                    "@{name}{}",
                    rust_name
                        .rfind('.')
                        .filter(|_| !rust_name.ends_with(']'))
                        .map_or("", |dot| &rust_name[dot..])
                ))
            }
            Source::Literal(literal) => {
                let value = literal.as_type(ty).unwrap_or(literal).given();
                let text = value.spelt();
                // Pages put apostrophes around `@name` by mistake, so text like it must look different.
                Some(if text.starts_with('@') { exact(&text) } else { quoted(&text) })
            }
            _ => self
                .labels
                .iter()
                .find(|(known, _)| *known == source)
                .map(|(_, label)| format!("^{label}")),
        }
    }
}

pub(super) fn call_lines(name: &str, arguments: Vec<String>) -> Vec<String> {
    let line = format!("/{name}({})/", arguments.join(", "));
    if line.len() <= 96 {
        return vec![line];
    }
    let end = |at| if at + 1 == arguments.len() { ")/" } else { "," };
    let arguments =
        arguments.iter().enumerate().map(|(at, argument)| format!("    {argument}{}", end(at)));
    [format!("/{name}(")].into_iter().chain(arguments).collect()
}

fn parameter(parameter: &Parameter) -> Vec<String> {
    let default = parameter.default().map(|default| format!("Default={}, ", quoted(&default)));
    let optional = if parameter.optional { ", Optional" } else { "" };
    let ty = format!("{}{}", if parameter.list { "LIST OF " } else { "" }, type_text(parameter.ty));
    let mut lines =
        vec![format!("{} ({}Type='{ty}'{optional})", parameter.name, default.unwrap_or_default())];
    lines.extend(indented(parameter.description));
    for (key, classes) in [("classifications", parameter.classes), ("usually", parameter.usually)] {
        if !classes.is_empty() {
            lines.push(format!("    {key}: \"{}\"", classes.join("\", \"")));
        }
    }
    lines.extend(
        (!parameter.example.is_empty())
            .then(|| format!("    example: {}", parameter.spelt(&parameter.example()))),
    );
    lines
}

fn type_text(ty: TypeId) -> String {
    let name = schema::name(ty);
    match schema::get(ty).form {
        Form::Simple => name.to_owned(),
        Form::Entity(_) => format!("ENTITY ({name})"),
        Form::Select(_) => format!("SELECT ({name})"),
        Form::Defined(_) | Form::Enumeration(_) => format!("TYPE ({name})"),
    }
}

fn indented(description: &str) -> impl Iterator<Item = String> {
    prose(description).into_iter().map(|line| format!("    {line}"))
}

fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

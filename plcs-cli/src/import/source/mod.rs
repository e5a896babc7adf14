//! Writes the module: its `use` lines, the template's attributes and its parameters.

mod body;
mod imports;
mod layout;
mod prose;

use super::model::{Addition, Characterization, Constraint, Draft, Parameter};
use super::names::{self, Scope, identifier, plain, upper_camel};
use super::page::{Kind, Page, Paragraph};
use super::parameters;
use imports::Imports;
use layout::INDENT;

struct Writer<'a> {
    page: &'a Page,
    draft: &'a Draft,
    imports: Imports,
    scope: Scope,
    /// The Rust name of each parameter, each node and each reference.
    parameters: Vec<String>,
    nodes: Vec<Option<String>>,
    references: Vec<String>,
    lines: Vec<String>,
}

pub fn module(page: &Page, draft: &Draft) -> String {
    let (function, mut scope) = (names::function(&page.name), Scope::default());
    let mut writer = Writer {
        page,
        draft,
        imports: Imports::new(function.clone()),
        parameters: draft.parameters.iter().map(|parameter| scope.fresh(&parameter.name)).collect(),
        scope,
        nodes: vec![None; draft.nodes.len()],
        references: Vec::new(),
        lines: Vec::new(),
    };
    writer.name_instances();
    writer.attributes(&function);
    if draft.parameters.is_empty() {
        writer.put(0, [format!("pub fn {function}() {{")]);
    } else {
        writer.put(0, [format!("pub fn {function}(")]);
        parameters::order(page, draft).into_iter().for_each(|at| writer.parameter(at));
        writer.put(0, [") {".to_owned()]);
    }
    writer.body();
    let (imports, template) = (writer.imports.lines().join("\n"), writer.lines.join("\n"));
    format!("{imports}\n\n{template}\n}}\n")
}

impl Writer<'_> {
    fn attributes(&mut self, function: &str) {
        let Page { name, short_name, context, revision, status, description, .. } = self.page;
        self.comment(&self.draft.remarks, 0);
        self.lines.extend((!self.draft.remarks.is_empty()).then(String::new));
        self.document(description, format!("Instantiates the path of `{name}`."), 0);
        let renamed = Some(name).filter(|name| *name != plain(function));
        let keys = [
            ("name", renamed),
            ("short_name", short_name.as_ref()),
            ("context", context.as_ref()),
            ("revision", revision.as_ref()),
            ("status", status.as_ref()),
        ];
        let keys: Vec<String> =
            keys.iter().filter_map(|&(key, text)| Some(pair(key, text?))).collect();
        self.put(0, [layout::attribute("plcs_template", &keys, 0)]);
        self.draft.constraints.iter().for_each(|constraint| self.constraint(constraint));
        for Characterization { name, on, by, about } in &self.draft.characterizations {
            let by = match *by {
                Addition::Template(template) => {
                    format!("template = {}", self.imports.callee(template))
                }
                Addition::Entity(entity) => format!("entity = {}", self.imports.name(entity)),
            };
            let items = [
                pair("name", name),
                format!("on = {}", self.references[*on]),
                by,
                pair("about", about),
            ];
            self.put(0, [layout::attribute("characterization", &items, 0)]);
        }
        for dates in &self.page.ordered {
            self.put(
                0,
                [layout::attribute("ordered", &dates.each_ref().map(|date| identifier(date)), 0)],
            );
        }
    }

    fn constraint(&mut self, Constraint { name, key, instance, is_shared, remarks }: &Constraint) {
        let spelt = |known: &Result<usize, String>, names: &[String]| {
            known.as_ref().map_or_else(|unknown| identifier(unknown), |&at| names[at].clone())
        };
        let key: Vec<String> = key.iter().map(|part| spelt(part, &self.parameters)).collect();
        let instance = format!("instance = {}", spelt(instance, &self.references));
        let mut items = vec![pair("name", name), layout::key(&key), instance];
        items.extend(is_shared.then(|| "shared".to_owned()));
        self.comment(remarks, 0);
        self.put(0, [layout::attribute("unique", &items, 0)]);
    }

    fn parameter(&mut self, at: usize) {
        let Parameter { name, ty, default, classes, .. } = &self.draft.parameters[at];
        let (parameter, ident) = (&self.draft.parameters[at], self.parameters[at].clone());
        let known = ty.clone().and_then(Result::ok);
        let mut keys: Vec<String> = Vec::new();
        keys.extend((name != plain(&ident)).then(|| pair("name", name)));
        keys.extend(
            default.iter().map(|text| format!("default = {}", imports::default(text, known))),
        );
        let members: Vec<String> =
            parameter.example.iter().map(|text| imports::default(text, known)).collect();
        let example =
            if parameter.is_list { format!("[{}]", members.join(", ")) } else { members.concat() };
        keys.extend((!members.is_empty()).then(|| format!("example = {example}")));
        keys.extend(classes.iter().map(|class| pair("subclass_of", class)));
        keys.extend(parameter.usually.iter().map(|class| pair("usually", class)));
        let ty = match ty {
            Some(Ok(ty)) => self.imports.ty(*ty),
            Some(Err(unknown)) => upper_camel(unknown),
            None => "Text".to_owned(),
        };
        let ty = match (parameter.is_list, parameter.is_optional) {
            (true, _) => format!("Vec<{ty}>"),
            (_, true) => format!("Option<{ty}>"),
            _ => ty,
        };
        self.comment(&parameter.remarks, INDENT);
        self.document(&parameter.description, String::new(), INDENT);
        self.put(INDENT, (!keys.is_empty()).then(|| layout::attribute("param", &keys, INDENT)));
        self.put(INDENT, [layout::parameter(&ident, &ty)]);
    }

    fn document(&mut self, description: &[Paragraph], otherwise: String, indent: usize) {
        let otherwise = [Paragraph::Plain(otherwise)];
        let paragraphs = if description.is_empty() { &otherwise } else { description };
        self.put(indent, prose::documentation(paragraphs, self.page.kind == Kind::Shown, indent));
    }

    fn comment(&mut self, remarks: &[String], indent: usize) {
        self.put(indent, prose::comments(remarks, indent));
    }

    fn put(&mut self, indent: usize, lines: impl IntoIterator<Item = String>) {
        self.lines.extend(lines.into_iter().map(|line| layout::spaces(indent) + &line));
    }
}

fn pair(key: &str, text: &str) -> String {
    format!("{key} = {}", prose::string(text))
}

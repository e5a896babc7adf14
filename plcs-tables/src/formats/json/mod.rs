//! Feeds the objects of JSON and JSON Lines to an expansion: what `plcs extract` writes, or plain arguments.

mod syntax;

use crate::cell::Cell;
use crate::feed::Feeder;
use crate::feed::call::{Call, labelled};
use crate::feed::habits::Habits;
use crate::feed::places::Cursor;
use crate::form::{Form, LABEL, Role, TEMPLATE, squeezed};
use plcs_base::wording::{did_you_mean, excerpt};
use plcs_core::{Code, Entry, Expansion, Finding, Row, Table};
use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::HashMap;
use std::path::Path;
use syntax::{Member, each_item, expected, items, members, offset, scalar, string};

/// The keys of an object that has `arguments`.
const KEYS: [&str; 6] = ["template", "arguments", "references", "label", "entity", "instance"];

struct Document<'t> {
    feeder: &'t Feeder<'t>,
    id: Table,
    /// Its place among the inputs, from 1.
    number: usize,
    text: &'t str,
    /// For objects that name no template: by the file's name, and as the caller stated.
    forms: [Option<&'t Form>; 2],
    /// For each `#12` in a `references`, the offsets of the first and the last object that has it there.
    defined: HashMap<Cow<'t, str>, [usize; 2]>,
    /// By key. They cost a pass over the file, which only an ambiguous value asks for.
    habits: OnceCell<HashMap<String, Habits>>,
}

/// One object on its way to being a row.
struct Object<'t> {
    document: &'t Document<'t>,
    start: usize,
    line_start: usize,
    /// Each after its column.
    findings: Vec<(u32, Finding)>,
}

/// What the keys beside `arguments` say.
#[derive(Default)]
struct Outline {
    /// The row that `entity` or `instance` starts. Without one, the object is a call.
    subject: Option<Row<'static>>,
    /// With its column.
    label: Option<(String, u32)>,
    /// Each reference with its label, and the column of one that is no number.
    binds: Vec<(String, String, Option<u32>)>,
}

pub fn feed<'a>(feeder: &mut Feeder<'a>, expansion: &mut Expansion, file: &'a str, text: &'a str) {
    feeder.places.add_document(file, text);
    feeder.started += 1;
    let id = expansion.add_lines(file);
    if text.len() >= u32::MAX as usize {
        let fault = Finding::error(Code::Limit, "the file is past the limit of 4 GiB for JSON");
        return expansion.report(id, 1, 1, fault);
    }
    let title = Path::new(file).file_name().and_then(|name| name.to_str());
    let forms = [title.and_then(|t| feeder.forms.titled(t)), feeder.forms.stated()];
    let (defined, habits) = (definitions(text), OnceCell::new());
    let document = Document { feeder, id, number: feeder.started, text, forms, defined, habits };
    let (mut cursor, mut is_empty) = (Cursor::new(text), true);
    each_item(text, |item| {
        let start = item.as_ref().map_or_else(|(at, _)| *at, |item| offset(text, item));
        cursor.seek(start);
        is_empty = false;
        let line_start = cursor.line_start;
        let mut object = Object { document: &document, start, line_start, findings: Vec::new() };
        match item {
            Ok(item) => {
                feeder.meter.advance(item.len());
                object.add(expansion, cursor.line, item);
            }
            Err((_, fault)) => object.report(&text[start..], fault),
        }
        for (column, finding) in object.findings {
            expansion.report(id, cursor.line, column, finding);
        }
    });
    if is_empty {
        let warning = Finding::warning(Code::MissingValue, "the file is empty: it has no objects");
        expansion.report(id, 1, 1, warning);
    }
}

impl<'t> Object<'t> {
    fn add(&mut self, expansion: &mut Expansion, line: u32, item: &'t str) {
        let Some(all) = members(item) else {
            return self.report(item, expected("an object", item));
        };
        let (table, column) = (self.document.id, self.column(item));
        let mut outline = Outline::default();
        let (outer, mut arguments) = match inner(&all, "arguments") {
            Some(arguments) => (all, arguments),
            None if is_wrapped(&all) => (all, Vec::new()),
            None => (Vec::new(), all),
        };
        let mut named = outer.is_empty().then(|| self.take_template(&mut arguments)).flatten();
        for (at, member) in outer.iter().enumerate() {
            let read = match &*member.key {
                key if outer[..at.min(KEYS.len())].iter().any(|other| other.key == key) => Err(
                    Finding::error(Code::Repeated, format!("`{}` is given twice", excerpt(key))),
                ),
                "template" => {
                    named = Some((member.place, member.value));
                    Ok(())
                }
                _ => self.read_key(member, &mut outline),
            };
            read.unwrap_or_else(|fault| self.report(member.place, fault));
        }
        let named = named.filter(|&(_, value)| value != "null" && value != "\"\"");
        if let Some(mut row) = outline.subject.take() {
            if let Some((place, _)) = named {
                let message =
                    "an object has a `template`, an `entity` or an `instance`, but only one";
                self.report(place, Finding::error(Code::Repeated, message));
            }
            for member in &arguments {
                row = self.set_attribute(row, member);
            }
            return expansion.add_row(table, outline.complete(row).at(line, column));
        }
        let form = match self.form(named.map(|(_, value)| value), &arguments) {
            Ok(form) => form,
            Err(fault) => {
                self.report(named.map_or(item, |(place, _)| place), fault);
                let label = arguments.iter().find(|member| LABEL.contains(&&*member.key));
                let label = label.and_then(|member| Some((string(member.value)?.into(), column)));
                let row = labelled(Row::failed(), label);
                return expansion.add_row(table, outline.complete(row).at(line, column));
            }
        };
        let arguments: Vec<Member> =
            arguments.into_iter().flat_map(|member| each_member(form, member)).collect();
        let cell = |member: &Member<'t>| match scalar(member.value) {
            Ok(None) if is_an_item(self.document.text, member.value) => {
                Err(Finding::error(Code::MissingValue, "a member of the list has no value"))
            }
            cell => cell,
        };
        let cells: Vec<_> = arguments.iter().map(cell).collect();
        let mut call = self.call(form, &arguments, &cells);
        self.findings.append(&mut call.findings);
        expansion.add_row(table, outline.complete(call.into_row()).at(line, column));
    }

    /// Takes the key that names the template out of a plain object.
    fn take_template(&self, members: &mut Vec<Member<'t>>) -> Option<(&'t str, &'t str)> {
        let forms = || self.document.forms.iter().flatten();
        let is_free = |name: &&&str| forms().all(|form| !form.is_own(name));
        let at = TEMPLATE.iter().rev().filter(is_free).find_map(|name| {
            members.iter().position(|member| member.key.trim().eq_ignore_ascii_case(name))
        })?;
        let member = members.remove(at);
        let is_ignored = self.document.feeder.forms.ignores(&member.key);
        (!is_ignored).then_some((member.place, member.value))
    }

    /// Reads a key beside `arguments`.
    fn read_key(&mut self, member: &Member<'t>, outline: &mut Outline) -> Result<(), Finding> {
        let Member { key, place, value } = member;
        let text = || string(value).ok_or_else(|| expected("a string", value));
        match &**key {
            key if *value == "null" && KEYS.contains(&key) => {}
            "arguments" if value.starts_with('{') => {}
            "arguments" => return Err(expected("an object", value)),
            "label" => {
                outline.label =
                    Some((text()?.trim_start_matches('^').to_owned(), self.column(place)))
            }
            "entity" | "instance" if outline.subject.is_some() => {
                return Err(Finding::error(
                    Code::Repeated,
                    "an object has an `entity` or an `instance`, not both",
                ));
            }
            "entity" => outline.subject = Some(Row::entity(text()?)),
            "instance" => {
                let text = text()?;
                let label = self.label(&text).or_else(|| Some(text.strip_prefix('^')?.to_owned()));
                outline.subject = Some(Row::instance(label.ok_or_else(|| {
                    let message = format!("no `references` in this file has {}", excerpt(&text));
                    Finding::error(Code::UnknownLabel, message)
                })?));
            }
            "references" => {
                for Member { key, place, value } in
                    members(value).ok_or_else(|| expected("an object", value))?
                {
                    match string(value).filter(|label| !label.trim().is_empty()) {
                        Some(number) if is_number(&number) => outline.binds.push((
                            key.into_owned(),
                            self.document.scoped(&number),
                            None,
                        )),
                        Some(label) => outline.binds.push((
                            key.into_owned(),
                            label.into_owned(),
                            Some(self.column(place)),
                        )),
                        None => self
                            .report(place, expected("a label, or a name such as \"#12\"", value)),
                    }
                }
            }
            key if self.document.feeder.forms.ignores(key) => {}
            key => {
                let message = format!("an object with `arguments` has no key `{}`", excerpt(key));
                return Err(Finding::error(Code::UnknownArgument, message)
                    .with_help(did_you_mean(key, KEYS)));
            }
        }
        Ok(())
    }

    fn form(&self, named: Option<&str>, arguments: &[Member]) -> Result<&'t Form, Finding> {
        let (forms, keys) =
            (&self.document.feeder.forms, arguments.iter().map(|member| &*member.key));
        if let Some(value) = named {
            return forms
                .named(string(value).ok_or_else(|| expected("a template's name", value))?.trim());
        }
        let fit = |form: &&Form| keys.clone().filter(|key| form.is_own(key)).count();
        let how = "add a `template` key, or name the file after the template";
        let best = self.document.forms.into_iter().flatten().max_by_key(fit);
        best.ok_or_else(|| forms.no_template(keys.clone(), how))
    }

    fn call<'v>(
        &self,
        form: &'v Form,
        arguments: &[Member],
        cells: &'v [Result<Option<Cell>, Finding>],
    ) -> Call<'v>
    where
        't: 'v,
    {
        let Document { feeder, .. } = self.document;
        let role = |Member { key, .. }: &Member| match feeder.forms.ignores(key) {
            true => Some(Role::Ignored),
            false => form.role(key),
        };
        let roles: Vec<Option<Role>> = arguments.iter().map(role).collect();
        let mut call = Call::new(form, feeder.conventions, roles.iter().flatten().copied());
        for ((member, role), cell) in arguments.iter().zip(roles).zip(cells) {
            let column = self.column(member.place);
            let (fault, role) = match (role, cell) {
                (Some(Role::Ignored), _) | (Some(_), Ok(None)) => continue,
                (Some(Role::Parameter(at)), Ok(Some(Cell::Exact(text))))
                    if let Some(label) = self.label(text) =>
                {
                    call.push(at, column, Entry::LabelOr(label, (&**text).into()));
                    continue;
                }
                (None | Some(Role::Template), _) => form.unknown(&member.key),
                (Some(role), Ok(Some(cell))) => {
                    call.fill(role, column, cell, &|| self.document.habits(&member.key));
                    continue;
                }
                (Some(_), Err(fault)) => (fault.clone(), role),
            };
            call.findings.push((column, fault));
            call.excuse(role.map(|role| form.reach(role)).unwrap_or_default(), column);
        }
        call.settle();
        call
    }

    /// Sets one value, or one for each member of an aggregate.
    fn set_attribute(&mut self, row: Row<'t>, member: &Member<'t>) -> Row<'t> {
        let column = self.column(member.place);
        let mut entry = |value| match scalar(value) {
            Ok(None) => Entry::Unset,
            Ok(Some(Cell::Exact(text))) => match self.label(&text) {
                Some(label) => Entry::LabelOr(label, text),
                None => Entry::Exact(text),
            },
            Ok(Some(_)) => Entry::Exact(value.into()),
            Err(fault) => {
                self.findings.push((column, fault));
                Entry::Refused
            }
        };
        let entries = match items(member.value) {
            Some(items) if items.is_empty() => vec![Entry::EmptyList],
            Some(items) => items.into_iter().map(entry).collect(),
            None => vec![entry(member.value)],
        };
        entries.into_iter().fold(row, |row, entry| row.set_at(column, member.key.clone(), entry))
    }

    /// The label that `#12` stands for, if another object of the file defines it.
    fn label(&self, text: &str) -> Option<String> {
        let objects = is_number(text).then(|| self.document.defined.get(text))??;
        (*objects != [self.start; 2]).then(|| self.document.scoped(text))
    }

    /// See `Places::settle`.
    fn column(&self, place: &str) -> u32 {
        (offset(self.document.text, place).saturating_sub(self.line_start) + 1) as u32
    }

    fn report(&mut self, place: &str, finding: Finding) {
        self.findings.push((self.column(place), finding));
    }
}

impl Outline {
    /// Gives a row its labels. One beside `arguments` takes the place of one among them.
    fn complete(self, row: Row) -> Row {
        let row = labelled(row, self.label);
        self.binds.into_iter().fold(row, |row, (reference, label, column)| match column {
            Some(column) => row.bind_at(column, reference, label),
            None => row.bind(reference, label),
        })
    }
}

impl Document<'_> {
    /// Labels are shared by all inputs, and these are the file's own.
    fn scoped(&self, number: &str) -> String {
        format!("{number} (input {})", self.number)
    }

    fn habits(&self, key: &str) -> Habits {
        let all = self.habits.get_or_init(|| {
            let mut all = HashMap::<String, Habits>::new();
            each_item(self.text, |item| {
                let Some(outer) = item.ok().and_then(members) else { return };
                for member in inner(&outer, "arguments").unwrap_or(outer) {
                    for value in items(member.value).unwrap_or_else(|| vec![member.value]) {
                        if let Ok(Some(cell)) = scalar(value) {
                            all.entry(squeezed(&member.key)).or_default().note(&cell);
                        }
                    }
                }
            });
            all
        });
        all.get(&squeezed(key)).copied().unwrap_or_default()
    }
}

fn definitions(text: &str) -> HashMap<Cow<'_, str>, [usize; 2]> {
    let mut defined = HashMap::new();
    if text.contains("\"references\"") {
        each_item(text, |item| {
            let Ok(item) = item else { return };
            let references = members(item).and_then(|all| inner(&all, "references"));
            for number in references.iter().flatten().filter_map(|member| string(member.value)) {
                let start = offset(text, item);
                defined.entry(number).or_insert([start; 2])[1] = start;
            }
        });
    }
    defined
}

/// An array for a list stands for its key once with each item.
fn each_member<'t>(form: &Form, member: Member<'t>) -> Vec<Member<'t>> {
    let is_list = || matches!(form.role(&member.key), Some(Role::Parameter(at)) if form.template.parameters()[at].is_list());
    match items(member.value).filter(|_| is_list()) {
        Some(items) => items
            .into_iter()
            .map(|value| Member { key: member.key.clone(), place: member.place, value })
            .collect(),
        None => vec![member],
    }
}

/// Whether a value stands in an array, and not after a key.
fn is_an_item(text: &str, value: &str) -> bool {
    !text[..offset(text, value)].trim_end().ends_with(':')
}

/// The members of the object under `key`.
fn inner<'t>(all: &[Member<'t>], key: &str) -> Option<Vec<Member<'t>>> {
    members(all.iter().find(|member| member.key == key)?.value)
}

/// Whether an object without `arguments` is in the form that has them. No argument is an object.
fn is_wrapped(all: &[Member]) -> bool {
    let has =
        |key, start| all.iter().any(|member| member.key == key && member.value.starts_with(start));
    has("references", '{') || has("template", 'n') && has("entity", '"')
}

/// `#12`, or `#12-1`.
fn is_number(text: &str) -> bool {
    let digits = text.strip_prefix('#').filter(|digits| !digits.is_empty());
    digits.is_some_and(|digits| digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'-'))
}

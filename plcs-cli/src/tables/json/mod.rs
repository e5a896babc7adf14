//! Feeds the objects of JSON and JSON Lines to an expansion: what `plcs extract` writes, or plain arguments.

mod syntax;

use super::Reader;
use super::call::{Call, Habits};
use super::cell::Cell;
use super::forms::{Form, LABEL, Role, TEMPLATE, squeezed};
use super::places::Cursor;
use plcs_core::__private::{Entry, Row, RowValue, Subject, did_you_mean, excerpt};
use plcs_core::{Code, Expansion, Finding};
use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::HashMap;
use std::path::Path;
use syntax::{Member, each_item, expected, items, members, offset, scalar, string};

/// The keys of an object that has `arguments`.
const KEYS: [&str; 6] = ["template", "arguments", "references", "label", "entity", "instance"];

struct Document<'t> {
    reader: &'t Reader<'t>,
    id: usize,
    text: &'t str,
    /// For objects that name no template: by the file's name, and from `--template`.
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

impl<'a> Reader<'a> {
    pub fn add_json(&mut self, expansion: &mut Expansion, file: &'a str, text: &'a str) {
        self.places.add_document(file, text);
        let id = expansion.add_objects(file);
        if text.len() >= u32::MAX as usize {
            let fault = Finding::error(Code::Limit, "the file is past the limit of 4 GiB for JSON");
            return expansion.report_cell(id, 1, 1, fault);
        }
        let title = Path::new(file).file_name().and_then(|name| name.to_str());
        let forms =
            [title.and_then(|t| self.forms.titled(t)), self.template.map(|t| self.forms.of(t))];
        let (defined, habits) = (definitions(text), OnceCell::new());
        let document = Document { reader: self, id, text, forms, defined, habits };
        let (mut cursor, mut is_empty) = (Cursor::new(text), true);
        each_item(text, |item| {
            let start = item.as_ref().map_or_else(|(at, _)| *at, |item| offset(text, item));
            cursor.seek(start);
            is_empty = false;
            let line_start = cursor.line_start;
            let mut object =
                Object { document: &document, start, line_start, findings: Vec::new() };
            match item {
                Ok(item) => {
                    self.progress.advance(item.len());
                    object.add(expansion, cursor.line, item);
                }
                Err((_, fault)) => object.report(&text[start..], fault),
            }
            for (column, finding) in object.findings {
                expansion.report_cell(id, cursor.line, column, finding);
            }
        });
        if is_empty {
            let warning =
                Finding::warning(Code::MissingValue, "the file is empty: it has no objects");
            expansion.report_cell(id, 1, 1, warning);
        }
    }
}

impl<'t> Object<'t> {
    fn add(&mut self, expansion: &mut Expansion, line: u32, item: &'t str) {
        let Some(all) = members(item) else {
            return self.report(item, expected("an object", item));
        };
        let mut row = Row {
            table: self.document.id,
            line,
            column: self.column(item),
            subject: Subject::Failed,
            label: None,
            values: Vec::new(),
            binds: Vec::new(),
        };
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
                _ => self.read_key(member, &mut row),
            };
            read.unwrap_or_else(|fault| self.report(member.place, fault));
        }
        let named = named.filter(|&(_, value)| value != "null" && value != "\"\"");
        if !matches!(row.subject, Subject::Failed) {
            if let Some((place, _)) = named {
                let message =
                    "an object has a `template`, an `entity` or an `instance`, but only one";
                self.report(place, Finding::error(Code::Repeated, message));
            }
            row.values = arguments.iter().flat_map(|member| self.attribute(member)).collect();
            return expansion.add_row(row);
        }
        let form = match self.form(named.map(|(_, value)| value), &arguments) {
            Ok(form) => form,
            Err(fault) => {
                self.report(named.map_or(item, |(place, _)| place), fault);
                let label = arguments.iter().find(|member| LABEL.contains(&&*member.key));
                let label =
                    label.and_then(|member| Some((string(member.value)?.into(), row.column)));
                return expansion.add_row(Row { label: row.label.or(label), ..row });
            }
        };
        let cells: Vec<_> = arguments.iter().map(|member| scalar(member.value)).collect();
        let mut call = self.call(form, &arguments, &cells);
        self.findings.append(&mut call.findings);
        let (subject, label) = (Subject::Call(form.template), row.label.or(call.label.take()));
        expansion.add_row(Row { subject, label, values: call.into_values(), ..row });
    }

    /// Takes the key that names the template out of a plain object.
    fn take_template(&self, members: &mut Vec<Member<'t>>) -> Option<(&'t str, &'t str)> {
        let forms = || self.document.forms.iter().flatten();
        let is_free = |name: &&&str| forms().all(|form| !form.is_own(name));
        let at = TEMPLATE.iter().rev().filter(is_free).find_map(|name| {
            members.iter().position(|member| member.key.trim().eq_ignore_ascii_case(name))
        })?;
        let member = members.remove(at);
        let is_ignored = self.document.reader.forms.ignores(&member.key);
        (!is_ignored).then_some((member.place, member.value))
    }

    /// Reads a key beside `arguments`.
    fn read_key(&mut self, member: &Member<'t>, row: &mut Row) -> Result<(), Finding> {
        let Member { key, place, value } = member;
        let text = || string(value).ok_or_else(|| expected("a string", value));
        match &**key {
            key if *value == "null" && KEYS.contains(&key) => {}
            "arguments" if value.starts_with('{') => {}
            "arguments" => return Err(expected("an object", value)),
            "label" => {
                row.label = Some((text()?.trim_start_matches('^').to_owned(), self.column(place)))
            }
            "entity" | "instance" if !matches!(row.subject, Subject::Failed) => {
                return Err(Finding::error(
                    Code::Repeated,
                    "an object has an `entity` or an `instance`, not both",
                ));
            }
            "entity" => row.subject = Subject::Entity(text()?.into_owned()),
            "instance" => {
                let text = text()?;
                let label = self.label(&text).or_else(|| Some(text.strip_prefix('^')?.to_owned()));
                row.subject = Subject::Instance(label.ok_or_else(|| {
                    let message = format!("no `references` in this file has {}", excerpt(&text));
                    Finding::error(Code::UnknownLabel, message)
                })?);
            }
            "references" => {
                for Member { key, place, value } in
                    members(value).ok_or_else(|| expected("an object", value))?
                {
                    match string(value).filter(|number| is_number(number)) {
                        Some(number) => {
                            row.binds.push((key.into_owned(), self.document.scoped(&number)))
                        }
                        None => self.report(place, expected("a name such as \"#12\"", value)),
                    }
                }
            }
            key if self.document.reader.forms.ignores(key) => {}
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
            (&self.document.reader.forms, arguments.iter().map(|member| &*member.key));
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
        let Document { reader, .. } = self.document;
        let role = |Member { key, .. }: &Member| match reader.forms.ignores(key) {
            true => Some(Role::Ignored),
            false => form.role(key),
        };
        let roles: Vec<Option<Role>> = arguments.iter().map(role).collect();
        let mut call = Call::new(form, reader.options, roles.iter().flatten().copied());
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
            call.excuse(role.map_or(0, |role| form.reach(role)), column);
        }
        call
    }

    /// One value, or one for each member of an aggregate.
    fn attribute(&mut self, member: &Member<'t>) -> Vec<RowValue<'t>> {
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
        let value = |entry| RowValue { parameter: 0, attribute: member.key.clone(), column, entry };
        entries.into_iter().map(value).collect()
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

impl Document<'_> {
    /// Labels are shared by all inputs, and these are the file's own.
    fn scoped(&self, number: &str) -> String {
        format!("{number} (input {})", self.id + 1)
    }

    fn habits(&self, key: &str) -> Habits {
        let all = self.habits.get_or_init(|| {
            let mut all = HashMap::<String, Habits>::new();
            each_item(self.text, |item| {
                let Some(outer) = item.ok().and_then(members) else { return };
                for member in inner(&outer, "arguments").unwrap_or(outer) {
                    if let Ok(Some(cell)) = scalar(member.value) {
                        all.entry(squeezed(&member.key)).or_default().note(&cell);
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

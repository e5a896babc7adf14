//! Runs the statements of a calls file. It pauses at a label that another input has yet to bind.

use super::arguments::Arguments;
use super::entities::entities_named;
use super::labels::{Bound, Called, Miss, Turn};
use super::names::is_name;
use super::places::{InputId, Place};
use super::{Expansion, Task};
use crate::report::{Code, Finding};
use crate::schema::{self, Sort, TypeId};
use crate::store::InstanceId;
use crate::system::parallel;
use crate::template::{Parameter, Template};
use crate::value::Given;
use hashbrown::HashMap;
use plcs_base::notation::{Form, Parser, Statement, Value, Word};
use plcs_base::wording::{excerpt, nearest};
use std::borrow::Cow;
use std::ops::Range;

pub(super) struct Script<'a> {
    input: InputId,
    parser: Parser<'a>,
    /// The latest call of each template, by its name. `None` if that failed.
    calls: HashMap<&'static str, Option<Called>>,
    /// The latest instance that a line made of each entity.
    instances: HashMap<Vec<TypeId>, Option<InstanceId>>,
    /// The names of templates and entities that have been reported as unknown, in lower case.
    unknown: hashbrown::HashSet<String>,
}

/// The label to wait for, if the statement cannot run yet.
type Ran = Result<(), String>;

impl<'a> Script<'a> {
    pub fn new(input: InputId, text: &'a str) -> Self {
        Self {
            input,
            parser: Parser::new(text),
            calls: HashMap::new(),
            instances: HashMap::new(),
            unknown: Default::default(),
        }
    }

    fn place(&self, span: Range<usize>) -> Place {
        Place::span(self.input, span)
    }
}

impl<'a> Expansion<'a> {
    pub(super) fn run_script(&mut self, mut script: Box<Script<'a>>) {
        let mut parser = script.parser.clone();
        // A script that often waits would start a thread each time, so it runs a stretch on its own first.
        let statements = std::iter::from_fn(|| Some((parser.next()?, parser.at)));
        let ran = parallel::ahead(statements, 256, |(statement, end)| {
            self.statement(&mut script, statement)?;
            let start = std::mem::replace(&mut script.parser.at, end);
            self.progress.iter_mut().for_each(|progress| progress(end - start));
            Ok(())
        });
        if let Err(label) = ran {
            self.labels.wait(label, Vec::new(), Turn::First, Task::Script(script));
        }
    }

    fn statement(&mut self, script: &mut Script<'a>, statement: Statement<'a>) -> Ran {
        match statement {
            Statement::Comment(_) => {}
            Statement::Call { template, arguments } => {
                self.call_statement(script, template, arguments)?
            }
            Statement::Entity(name) => {
                let made = self.entity(script, name, true);
                self.settle(script.place(name.span()), made)?;
            }
            Statement::Set { owner, owner_is_label, attribute, value } => {
                let index = match owner_is_label {
                    true => self.labels.instance(script.input, owner.text, None, &self.data.graph),
                    false => self.entity(script, owner, false),
                };
                if let Some(index) = self.settle(script.place(owner.span()), index)? {
                    self.set_statement(script, index, attribute, value)?;
                }
            }
            Statement::Bind { label, value } => {
                let place = script.place(value.span.clone());
                let index = self.instance(script, value, None);
                let bound = self.settle(place, index)?.map_or(Bound::Failed, Bound::Instance);
                if self.labels.is_row(label.text) {
                    let message = format!("the label ^{} is a row's already", label.text);
                    self.note(script.place(label.span()), Finding::error(Code::Repeated, message));
                }
                self.labels.bind(script.input, label.text, bound, &mut self.ready);
            }
            Statement::Broken { fault, template, label } => {
                self.note(script.place(fault.span), Finding::error(Code::Syntax, fault.message));
                script.calls.extend(
                    template.and_then(|name| self.catalogue.get(name.text)).map(|t| (t.name, None)),
                );
                if let Some(label) = label {
                    self.labels.bind(script.input, label.text, Bound::Failed, &mut self.ready);
                } else if template.is_none() {
                    // It may have been meant to set an attribute of the last instance.
                    let last = self.data.graph.store.instances().next_back();
                    last.into_iter().for_each(|last| self.entities.excuse(last));
                }
            }
        }
        Ok(())
    }

    fn call_statement(
        &mut self,
        script: &mut Script<'a>,
        name: Word,
        given: Vec<(Word, Value<'a>)>,
    ) -> Ran {
        let template = match self.catalogue.find(name.text) {
            Ok(template) => template,
            Err(fault) => {
                // Later lines may name it as it is spelt here, or as it was meant.
                script.unknown.insert(name.text.to_lowercase());
                script.calls.extend(
                    nearest(name.text, self.catalogue.iter().map(Template::name))
                        .map(|meant| (meant, None)),
                );
                self.note(script.place(name.span()), fault);
                return Ok(());
            }
        };
        let mut arguments = Arguments::new(template, script.place(name.span()));
        for (name, value) in given {
            let Some(at) = arguments.position(name.text, script.place(name.span())) else {
                continue;
            };
            let (parameter, place) =
                (&template.parameters[at], script.place(name.at..value.span.end));
            match self.value(script, value, parameter.ty, Some(parameter)) {
                Ok(value) => arguments.set(at, place, Ok(value)),
                Err(Miss::Fault(fault)) => arguments.set(at, place, Err(fault)),
                Err(Miss::Wait(label)) => return Err(label),
            }
        }
        script.calls.insert(template.name, self.call(arguments));
        Ok(())
    }

    fn set_statement(
        &mut self,
        script: &mut Script<'a>,
        index: InstanceId,
        attribute: Word,
        value: Value<'a>,
    ) -> Ran {
        let slot = self.data.graph.settable_slot(index, attribute.text).map_err(Miss::from);
        let mut done = None;
        if let Some(slot) = self.settle(script.place(attribute.span()), slot)? {
            let (domain, place) =
                (self.data.graph.shape(index).slots[slot].domain, script.place(value.span.clone()));
            let value = match value.form {
                Form::Bare("()") if domain.bounds.is_some() => Ok(None),
                _ => self.value(script, value, domain.base, None).map(Some),
            };
            let set = value.and_then(|value| Ok(self.set(place, index, slot, value.as_ref())?));
            done = self.settle(place, set)?;
        }
        if done.is_none() {
            self.entities.excuse(index);
        }
        Ok(())
    }

    /// A value of type `ty`, for a parameter or else for an attribute.
    #[inline]
    fn value(
        &mut self,
        script: &mut Script<'a>,
        value: Value<'a>,
        ty: TypeId,
        parameter: Option<&Parameter>,
    ) -> Result<Given<'a>, Miss> {
        let wants_instance = schema::sort(ty) == Sort::Instance;
        let text = match value.form {
            Form::Unset => return Ok(Given::Absent),
            Form::List(members, _) if parameter.is_some_and(Parameter::is_list) => {
                let members =
                    members.into_iter().map(|member| self.value(script, member, ty, None));
                return Ok(Given::list(members.collect::<Result<Vec<_>, _>>()?));
            }
            Form::List(_, Some(text)) => Cow::Borrowed(text),
            Form::List(..) => {
                let fault = Finding::error(Code::WrongType, "expected one value, but found a list");
                return Err(fault.with_help("text goes between apostrophes".to_owned()).into());
            }
            Form::Quoted(text) if wants_instance && is_name(&text) => {
                return self.named(script.place(value.span), &text, ty);
            }
            Form::Exact(text) if wants_instance && is_name(&text) => {
                return self.named(script.place(value.span), &text, ty);
            }
            Form::Bare(text)
                if wants_instance && is_name(text) && entities_named(text).is_err() =>
            {
                return self.named(script.place(value.span), text, ty);
            }
            Form::Exact(text) => {
                return Ok(self.data.graph.only_of_base(Given::parse(text.into(), ty)?)?);
            }
            Form::Quoted(text) if !(wants_instance && text.starts_with('^')) => text,
            // One page writes `year=@2005`.
            Form::Bare(text) if !wants_instance => {
                Cow::Borrowed(text.strip_prefix('@').unwrap_or(text))
            }
            Form::Bare(text) if !text.starts_with(char::is_alphabetic) => Cow::Borrowed(text),
            _ => {
                let index = self.instance(script, value, wants_instance.then_some(ty))?;
                return Ok(Given::Instance(self.data.graph.reference(index)));
            }
        };
        let text = self.zoned(text, ty);
        let given = match parameter {
            Some(parameter) => parameter.read(text)?,
            None => Given::parse(text, ty)?,
        };
        Ok(self.data.graph.only_of_base(given)?)
    }

    fn instance(
        &mut self,
        script: &mut Script<'a>,
        value: Value,
        ty: Option<TypeId>,
    ) -> Result<InstanceId, Miss> {
        let graph = &self.data.graph;
        let text = match &value.form {
            Form::Label(label) => return self.labels.instance(script.input, label, ty, graph),
            Form::Quoted(text) if text.starts_with('^') => {
                return self.labels.instance(script.input, &text[1..], ty, graph);
            }
            Form::Reference { template, name } => {
                return self.reference(script, template.text, name.text);
            }
            Form::Parameter(name) => {
                let message = format!("`@{name}` names a parameter, and a calls file has none");
                return Err(Finding::error(Code::Syntax, message)
                    .with_help("write the value itself".to_owned())
                    .into());
            }
            Form::Bare(text) if text.starts_with(char::is_alphabetic) => {
                return self.entity(script, Word { text, at: value.span.start }, false);
            }
            Form::Bare(text) => text,
            Form::Quoted(text) => &**text,
            Form::Exact(text) => &**text,
            Form::Unset => "$",
            Form::List(..) => "(...)",
        };
        let message = || {
            format!(
                "expected an entity, `$template.reference` or '#12', but found '{}'",
                excerpt(text)
            )
        };
        Ok(graph.of_base(
            crate::graph::RawRef::parse(text)
                .ok_or_else(|| Finding::error(Code::WrongType, message()))?,
        )?)
    }

    fn reference(&self, script: &Script, template: &str, name: &str) -> Result<InstanceId, Miss> {
        if script.unknown.contains(&template.to_lowercase()) {
            return Err(Miss::Fault(None));
        }
        let template = self.catalogue.find(template)?;
        match script.calls.get(template.name) {
            Some(Some(called)) => Ok(called.instance(name)?),
            Some(None) if name.contains('[') => Err(Miss::Fault(None)),
            Some(None) => Err(Miss::Fault(super::labels::reference_position(template, name).err())),
            None => Err(Finding::error(
                Code::UnknownLabel,
                format!("no call of {} comes before this line", template.name),
            )
            .into()),
        }
    }

    /// A new instance of an entity; or, unless it must be `fresh`, the latest one.
    fn entity(
        &mut self,
        script: &mut Script<'a>,
        name: Word,
        fresh: bool,
    ) -> Result<InstanceId, Miss> {
        let entities = entities_named(name.text).map_err(|fault| {
            Miss::Fault(script.unknown.insert(name.text.to_lowercase()).then_some(fault))
        })?;
        if let Some(latest) = script.instances.get(&entities).filter(|_| !fresh) {
            return latest.ok_or(Miss::Fault(None));
        }
        let made = self.insert_blank(&entities, script.place(name.span()));
        script.instances.insert(entities, made.as_ref().ok().copied());
        Ok(made?)
    }
}

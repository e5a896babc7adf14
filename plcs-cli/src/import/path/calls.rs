//! The calls of a path, held against the catalogue.

use super::Follower;
use super::statements::{Name, Spelling, Value};
use crate::import::doubts::Span;
use crate::import::model::{Action, Field, Need, Node, Operand};
use crate::import::names::{identifier, raw, split_name};
use plcs_base::notation::spells_absent;
use plcs_base::wording::{did_you_mean, excerpt, listed};
use plcs_core::{Parameter, SchemaType, Sort, Template};

impl Follower<'_, '_> {
    pub(super) fn call(&mut self, name: &Name, arguments: Vec<(Name, Value)>) {
        let callee = self.catalogue.get(&name.text);
        if callee.is_none() {
            let near = did_you_mean(&name.text, self.catalogue.iter().map(Template::name));
            let help = near.unwrap_or("import its page too, and add a `use` line".to_owned());
            let message = format!("the catalogue has no template `{}`", excerpt(&name.text));
            self.warn(&name.span, message, help);
        }
        let remarks = std::mem::take(&mut self.pending);
        let (mut fields, mut left_out) = (Vec::<Field>::new(), Vec::new());
        for (key, value) in arguments {
            let mut field = self.argument(callee, &key, value);
            if fields.iter().any(|other| other.name == field.name) {
                self.warn(&key.span, format!("`{}` is given twice", excerpt(&key.text)), None);
            }
            if field.values.is_empty() {
                left_out.append(&mut self.pending);
            } else {
                field.remarks = std::mem::take(&mut self.pending);
                fields.push(field);
            }
        }
        self.pending = [remarks, left_out].concat();
        if let Some(callee) = callee {
            let lacking = callee.parameters().iter().filter(|parameter| {
                let name = raw(parameter.rust_name());
                parameter.is_mandatory() && fields.iter().all(|field| field.name != name)
            });
            let lacking: Vec<_> =
                lacking.map(|parameter| format!("`{}`", parameter.name())).collect();
            if !lacking.is_empty() {
                let message =
                    format!("this call of {} lacks {}", callee.name(), listed(lacking, "and"));
                self.warn(&name.span, message, None);
            }
        }
        let step = self.add_step(&name.span, Action::Call(callee.ok_or(name.text.clone())));
        self.draft.steps[step].fields = fields;
        self.calls.insert(self.call_key(&name.text), step);
    }

    /// `$template.reference`
    pub(super) fn take(&mut self, template: &str, reference: &str, span: &Span) -> Operand {
        let Some(&step) = self.calls.get(&self.call_key(template)) else {
            self.warn(
                span,
                format!("no call of `{}` comes before this line", excerpt(template)),
                None,
            );
            return Operand::Unbound(format!("{template}_{reference}"));
        };
        let (mut taken, mut ty) = (identifier(reference), None);
        if let Action::Call(Ok(callee)) = self.draft.steps[step].action {
            let references = || callee.references().iter();
            match references().find(|known| known.name().eq_ignore_ascii_case(reference)) {
                Some(known) => {
                    ty = SchemaType::named(known.type_name());
                    if !known.name().eq_ignore_ascii_case(taken.trim_start_matches("r#")) {
                        taken = raw(known.rust_name());
                    }
                }
                None => {
                    let message =
                        format!("{} has no reference `{}`", callee.name(), excerpt(reference));
                    self.warn(
                        span,
                        message,
                        did_you_mean(reference, references().map(|r| r.name())),
                    );
                }
            }
        }
        let taken = Some(taken);
        let known =
            self.draft.steps[step].nodes.iter().find(|&&at| self.draft.nodes[at].taken == taken);
        Operand::Node(match known {
            Some(&node) => node,
            None => self.add_node(Node { step, ty, taken, label: None }),
        })
    }

    fn call_key(&self, name: &str) -> String {
        self.catalogue.get(name).map_or(name, |callee| callee.name()).to_lowercase()
    }

    /// A field without a value is left out of the call.
    fn argument(
        &mut self,
        callee: Option<&'static Template>,
        key: &Name,
        mut value: Value,
    ) -> Field {
        let parameter = callee
            .and_then(|callee| Some(&callee.parameters()[callee.parameter_position(&key.text)?]));
        if let Some(callee) = callee {
            self.split_garbled(callee, key, &mut value);
            if parameter.is_none() {
                let message =
                    format!("{} has no parameter `{}`", callee.name(), excerpt(&key.text));
                let near = did_you_mean(&key.text, callee.parameters().iter().map(|p| p.name()));
                self.warn(&key.span, message, near);
            }
        }
        let ty = parameter.map(Parameter::schema_type);
        let need = match parameter {
            Some(parameter) if parameter.is_optional() => Need::Optional,
            Some(parameter) if parameter.is_mandatory() => Need::Mandatory,
            _ => Need::Dispensable,
        };
        let is_absent = match &value.spelling {
            Spelling::Unset => true,
            Spelling::Quoted(text) | Spelling::Bare(text) => match (need, ty.map(SchemaType::sort))
            {
                (Need::Optional, Some(Sort::Instance)) if text == "@" => true,
                (Need::Optional, _) => spells_absent(text),
                (_, sort) => text.is_empty() && sort.is_some_and(|sort| sort != Sort::Text),
            },
            _ => false,
        };
        Field {
            name: parameter.map_or_else(|| identifier(&key.text), |p| raw(p.rust_name())),
            span: value.span.clone(),
            ty,
            need,
            values: if is_absent { Vec::new() } else { vec![self.operand(value, ty)] },
            remarks: Vec::new(),
        }
    }

    /// In `a='x, b='` the apostrophes have slipped around the next argument's name.
    fn split_garbled(&mut self, callee: &Template, key: &Name, value: &mut Value) {
        let Spelling::Quoted(text) = &mut value.spelling else { return };
        let Some((own, rest)) = text.rsplit_once(',') else { return };
        let (other, rest) = split_name(rest.trim());
        if rest.trim_start() == "=" && callee.parameter_position(other).is_some() {
            let (name, shown) = (excerpt(&key.text), excerpt(own));
            let message =
                format!("this argument is garbled: `{other}=` stands inside the value of `{name}`");
            let help = format!(
                "`{name}` is read as '{shown}', and `{other}` has no value; give it the one that \
                 was meant"
            );
            self.warn(&value.span, message, help);
            *text = own.to_owned();
        }
    }
}

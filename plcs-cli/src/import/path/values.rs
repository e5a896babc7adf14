//! What the values and labels of a path stand for.

use super::Follower;
use super::statements::{Name, Spelling, Value};
use crate::import::doubts::Span;
use crate::import::model::{MOST_PARAMETERS, Operand, Parameter};
use crate::import::names::identifier;
use crate::import::page::Kind;
use crate::import::types;
use plcs_base::wording::{did_you_mean, excerpt};
use plcs_core::{SchemaType, Sort};

/// Looking for a near label costs a pass over all of them.
const MOST_SUGGESTED_LABELS: usize = 100;

impl Follower<'_, '_> {
    /// A value where one of type `ty` is wanted.
    pub(super) fn operand(
        &mut self,
        Value { span, spelling }: Value,
        ty: Option<SchemaType>,
    ) -> Operand {
        let wants_instance = ty.is_some_and(|ty| ty.sort() == Sort::Instance);
        match spelling {
            Spelling::Unset => Operand::Unset,
            Spelling::Exact(text) => Operand::Literal(text),
            Spelling::Reference(template, name) => self.take(&template, &name, &span),
            Spelling::Label(name)
                if self.label(&name).is_none()
                    && self.is_parameter(&name)
                    && !self.binds(&name) =>
            {
                self.misspelt(&span, "@", &name);
                self.parameter(&name, &span)
            }
            Spelling::Label(name) => self.label(&name).unwrap_or(Operand::Unbound(name)),
            Spelling::Parameter(ref name)
                if let Some((date, part)) = name.split_once('.')
                    && let Some(at) = self.draft.parameter(date) =>
            {
                Operand::Part(at, identifier(part))
            }
            Spelling::Parameter(name) => match self.label(&name) {
                Some(bound)
                    if !self.is_parameter(&name)
                        && self.page.parameter_list.is_some()
                        && wants_instance =>
                {
                    self.misspelt(&span, "^", &name);
                    bound
                }
                _ => self.parameter(&name, &span),
            },
            Spelling::Bare(text) if wants_instance && types::entity(&text).is_some() => {
                self.awaited.extend(
                    Some(text.to_lowercase()).filter(|name| !self.instances.contains_key(name)),
                );
                self.instance(&Name { text, span })
            }
            Spelling::Quoted(text)
                if text.strip_prefix('@').is_some_and(|name| self.is_parameter(name)) =>
            {
                self.misspelt(&span, "@", &text[1..]);
                self.parameter(&text[1..], &span)
            }
            Spelling::Quoted(text) | Spelling::Bare(text) if wants_instance => {
                let name = text.trim_start_matches('^');
                if let Some(bound) = self.label(name) {
                    self.misspelt(&span, "^", name);
                    bound
                } else if self.is_parameter(name) {
                    self.misspelt(&span, "@", name);
                    self.parameter(name, &span)
                } else {
                    self.literal(text, ty, &span)
                }
            }
            // The parser takes only a name that starts with an ASCII letter for a parameter's.
            Spelling::Bare(text)
                if text.strip_prefix('@').is_some_and(|name| self.is_parameter(name)) =>
            {
                self.parameter(&text[1..], &span)
            }
            Spelling::Bare(text) => {
                if self.is_parameter(&text) {
                    let message = format!(
                        "`{}` is read as a value, although a parameter has that name",
                        excerpt(&text)
                    );
                    self.warn(&span, message, "the page may have lost an `@`".to_owned());
                }
                // Some pages write `year=@2005`.
                self.literal(text.strip_prefix('@').unwrap_or(&text).to_owned(), ty, &span)
            }
            Spelling::Quoted(text) => self.literal(text, ty, &span),
        }
    }

    /// `%^label = value%`
    pub(super) fn bind(&mut self, label: &Name, value: Value) {
        let bound = match value.spelling {
            Spelling::Bare(text) if text.starts_with(char::is_alphabetic) => {
                self.instance(&Name { text, span: value.span })
            }
            _ => self.operand(value, None),
        };
        if let Operand::Node(node) = bound {
            let node = &mut self.draft.nodes[node];
            node.label.get_or_insert_with(|| label.text.clone());
            self.draft.steps[node.step].remarks.append(&mut self.pending);
        }
        self.first_bound.entry(label.text.to_lowercase()).or_insert_with(|| bound.clone());
        self.draft.labels.insert(label.text.to_lowercase(), bound);
    }

    /// A page may use a label above the line that binds it.
    pub(super) fn resolve_early_labels(&mut self) {
        let mut known: Vec<&str> = self.first_bound.keys().map(String::as_str).collect();
        known.sort_unstable();
        known.truncate(MOST_SUGGESTED_LABELS);
        for field in self.draft.steps.iter_mut().flat_map(|step| &mut step.fields) {
            for value in &mut field.values {
                let Operand::Unbound(label) = value else { continue };
                match self.first_bound.get(&label.to_lowercase()) {
                    Some(bound) => *value = bound.clone(),
                    None => {
                        let message = format!("the path never binds ^{}", excerpt(label));
                        let near = did_you_mean(label, known.iter().copied());
                        field.remarks.push(self.doubts.advise(&field.span, message, near));
                    }
                }
            }
        }
    }

    fn instance(&mut self, entity: &Name) -> Operand {
        let step = self.latest(entity);
        Operand::Node(self.draft.steps[step].nodes[0])
    }

    fn label(&self, name: &str) -> Option<Operand> {
        self.draft.labels.get(&name.to_lowercase()).cloned()
    }

    /// Whether any line of the path binds this label.
    fn binds(&self, name: &str) -> bool {
        self.all_labels.contains(&name.to_lowercase())
    }

    fn is_parameter(&self, name: &str) -> bool {
        self.draft.parameter(name).is_some()
    }

    /// A parameter that the page does not declare is added.
    fn parameter(&mut self, name: &str, span: &Span) -> Operand {
        if let Some(at) = self.draft.parameter(name) {
            return Operand::Parameter(at);
        } else if self.draft.parameters.len() == MOST_PARAMETERS {
            self.overflow.get_or_insert(span.clone());
            return Operand::Unset;
        }
        let parameter =
            Parameter { name: name.to_owned(), span: span.clone(), ..Parameter::default() };
        self.draft.parameters.push(parameter);
        Operand::Parameter(self.draft.parameters.len() - 1)
    }

    fn literal(&mut self, text: String, ty: Option<SchemaType>, span: &Span) -> Operand {
        if let Some(Err(message)) = ty.map(|ty| types::constant(ty, &text)) {
            self.warn(span, message, None);
        } else if ty == Some(SchemaType::CLASS)
            && text.contains(char::is_whitespace)
            && self.page.kind != Kind::Shown
        {
            let joined = text.split_whitespace().collect::<Vec<_>>().join("_");
            let message =
                format!("the class '{}' has a space in its name, and is kept so", excerpt(&text));
            self.warn(span, message, format!("did you mean '{}'?", excerpt(&joined)));
        }
        Operand::Literal(text)
    }

    fn misspelt(&mut self, span: &Span, mark: &str, name: &str) {
        let written = excerpt(&self.text[span.clone()]);
        self.warn(span, format!("`{written}` is read as `{mark}{}`", excerpt(name)), None);
    }
}

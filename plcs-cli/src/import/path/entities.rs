//! The entity lines of a path, held against the schema.

use super::Follower;
use super::statements::{Name, Spelling, Value};
use crate::import::doubts::Span;
use crate::import::model::{Action, Field, Need, Node, Operand};
use crate::import::names::{identifier, raw};
use crate::import::page::squeezed;
use crate::import::types;
use plcs_base::notation::{IGNORE, spells_absent};
use plcs_base::wording::{did_you_mean, excerpt, listed};
use plcs_core::{SchemaAttribute, Sort};

impl Follower<'_, '_> {
    /// A new instance. Returns its step.
    pub(super) fn make(&mut self, name: &Name) -> usize {
        let ty = types::entity(&name.text);
        if ty.is_none() {
            let message = format!("the schema has no entity `{}`", excerpt(&name.text));
            self.warn(&name.span, message, types::suggest(&name.text));
        }
        let entity = ty.ok_or(name.text.clone());
        let step = self.add_step(&name.span, Action::Make { entity, ignore: false });
        self.add_node(Node { step, ty, taken: None, label: None });
        self.instances.insert(name.text.to_lowercase(), step);
        step
    }

    /// The step of the latest instance, which is made if there is none.
    pub(super) fn latest(&mut self, name: &Name) -> usize {
        self.instances.get(&name.text.to_lowercase()).copied().unwrap_or_else(|| self.make(name))
    }

    pub(super) fn set(
        &mut self,
        owner: &Name,
        is_label: bool,
        key: &Name,
        value: Value,
        span: &Span,
    ) {
        let Some(step) = (if is_label { self.labelled(owner) } else { Some(self.latest(owner)) })
        else {
            self.pending.push(format!("The page has: {}", squeezed(&self.text[span.clone()])));
            return self.gap(span);
        };
        self.awaited.remove(&owner.text.to_lowercase());
        let attribute = self.attribute(step, key);
        let is_aggregate = attribute.as_ref().is_none_or(|known| known.is_aggregate());
        let mut field = field(attribute.as_ref(), &key.text, &value.span);
        let is_text = field.ty.is_none_or(|ty| matches!(ty.sort(), Sort::Text | Sort::Typed));
        match &value.spelling {
            Spelling::Bare(text) if text == "()" && is_aggregate => {}
            Spelling::Unset if is_aggregate => {}
            Spelling::Quoted(text) | Spelling::Bare(text)
                if !is_text && field.need != Need::Mandatory && spells_absent(text) =>
            {
                let message =
                    format!("`{}` holds no text, so '{text}' cannot be its value", field.name);
                self.warn(&value.span, message, "it is left unset".to_owned());
            }
            _ => field.values.push(self.operand(value, field.ty)),
        }
        let is_elsewhere = self.block.is_some() && self.draft.steps[step].block != self.block;
        if is_aggregate
            && is_elsewhere
            && matches!(field.values[..], [Operand::Node(member)] if self.draft.steps[self.draft.nodes[member].step].block == self.block)
        {
            let push = self.add_step(span, Action::Push(self.draft.steps[step].nodes[0]));
            return self.draft.steps[push].fields.push(field);
        }
        let follows_block = matches!(field.values[..], [Operand::Parameter(_)] | []);
        if is_elsewhere && !follows_block {
            let message =
                "this line is optional, but the instance that it changes is made outside its block";
            self.warn(span, message.to_owned(), "here the attribute is always set".to_owned());
        }
        let fields = &self.draft.steps[step].fields;
        let earlier = fields.iter().rposition(|other| other.name == field.name);
        let says_nothing =
            |values: &[Operand]| is_ignore(values) || matches!(values, [] | [Operand::Unset]);
        let earlier = earlier.filter(|&at| {
            is_aggregate || says_nothing(&fields[at].values) || fields[at].values == field.values
        });
        if earlier.is_none() && fields.iter().any(|other| other.name == field.name) {
            let message =
                format!("`{}` of this instance has another value already", excerpt(&key.text));
            self.warn(span, message, "if a second instance is meant, split the two".to_owned());
        }
        field.remarks = std::mem::take(&mut self.pending);
        let fields = &mut self.draft.steps[step].fields;
        match earlier {
            Some(at) => {
                if !is_aggregate {
                    fields[at].values.clear();
                }
                fields[at].values.append(&mut field.values);
                fields[at].remarks.append(&mut field.remarks);
            }
            None => fields.push(field),
        }
    }

    /// Folds the lines that set '/IGNORE', and keeps unset what the page leaves unset.
    pub(super) fn complete(&mut self, step: usize) {
        let pushes = self.draft.steps.iter().filter(|other| matches!(other.action, Action::Push(node) if self.draft.nodes[node].step == step));
        let pushed: Vec<String> = pushes.map(|push| push.fields[0].name.clone()).collect();
        let step = &mut self.draft.steps[step];
        let Action::Make { entity: Ok(entity), ignore } = &mut step.action else { return };
        let attributes = entity.attributes();
        let folds = |field: &Field| {
            is_ignore(&field.values)
                && attributes.iter().any(|a| a.takes_ignore() && raw(a.name()) == field.name)
        };
        let unset = |attribute: &&SchemaAttribute| {
            !pushed.contains(&raw(attribute.name()))
                && !step
                    .fields
                    .iter()
                    .any(|field| field.name == raw(attribute.name()) && !field.values.is_empty())
        };
        let (mandatory, optional): (Vec<_>, Vec<_>) =
            attributes.iter().filter(unset).partition(|a| a.is_mandatory());
        let (filled, lacking): (Vec<_>, Vec<_>) =
            mandatory.into_iter().partition(|a| a.takes_ignore());
        *ignore = !filled.is_empty() || step.fields.iter().any(folds);
        for field in step.fields.extract_if(.., |field| folds(field) || field.values.is_empty()) {
            step.remarks.extend(field.remarks);
        }
        let kept_unset =
            optional.into_iter().filter(|attribute| *ignore && attribute.takes_ignore());
        step.fields.extend(kept_unset.map(|attribute| Field {
            values: vec![Operand::Unset],
            ..field(Some(attribute), attribute.name(), &step.span)
        }));
        for (attributes, help) in
            [(filled, Some("`..IGNORE` stands in".to_owned())), (lacking, None)]
        {
            if !attributes.is_empty() {
                let names = listed(attributes.iter().map(|a| format!("`{}`", a.name())), "and");
                let message =
                    format!("the path never sets the mandatory {names} of this {}", entity.name());
                step.remarks.push(self.doubts.advise(&step.span, message, help));
            }
        }
    }

    /// The step that makes the instance of a label.
    fn labelled(&mut self, label: &Name) -> Option<usize> {
        let why = match self.draft.labels.get(&label.text.to_lowercase()) {
            Some(&Operand::Node(node)) if self.draft.nodes[node].taken.is_none() => {
                return Some(self.draft.nodes[node].step);
            }
            Some(Operand::Unbound(_)) | None => "is not bound before this line",
            Some(_) => {
                "is made elsewhere, and a template sets attributes only of its own instances"
            }
        };
        self.warn(
            &label.span,
            format!("^{} {why}", excerpt(&label.text)),
            "the line is left out".to_owned(),
        );
        None
    }

    fn attribute(&mut self, step: usize, key: &Name) -> Option<SchemaAttribute> {
        let Action::Make { entity: Ok(entity), .. } = self.draft.steps[step].action else {
            return None;
        };
        let mut attributes = entity.attributes();
        let at = attributes.iter().position(|known| known.name().eq_ignore_ascii_case(&key.text));
        if at.is_none() {
            let message =
                format!("{} has no attribute `{}` to set", entity.name(), excerpt(&key.text));
            self.warn(
                &key.span,
                message,
                did_you_mean(&key.text, attributes.iter().map(|a| a.name())),
            );
        }
        at.map(|at| attributes.swap_remove(at))
    }
}

/// A field with no value yet.
fn field(attribute: Option<&SchemaAttribute>, name: &str, span: &Span) -> Field {
    Field {
        name: attribute.map_or_else(|| identifier(name), |known| raw(known.name())),
        span: span.clone(),
        ty: attribute.map(|known| known.schema_type()),
        need: if attribute.is_some_and(|known| known.is_mandatory()) {
            Need::Mandatory
        } else {
            Need::Dispensable
        },
        values: Vec::new(),
        remarks: Vec::new(),
    }
}

fn is_ignore(values: &[Operand]) -> bool {
    matches!(values, [Operand::Literal(text)] if text == IGNORE)
}

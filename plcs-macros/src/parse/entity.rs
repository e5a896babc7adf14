//! An instance in a path, held against its entity's attributes.

use super::body::Reader;
use crate::mistakes::advice;
use crate::model::{Assignment, Source, Target, Value, plain};
use crate::schema::{self, Form, Slot, Sort, Type, TypeId};
use plcs_base::parameters::ParameterId;
use plcs_base::schema::Collection;
use plcs_base::wording::{listed_as_code, nearest};
use quote::ToTokens;
use syn::{Expr, ExprStruct, Ident};

impl Reader<'_> {
    pub fn entity(
        &mut self,
        expression: &ExprStruct,
        label: Option<&Ident>,
        fields: &[(&Ident, &Expr)],
    ) -> (Target, Vec<Assignment>) {
        let (id, entity, attributes) = match self.entity_named(&expression.path) {
            Ok(found) => found,
            Err(message) => {
                fields.iter().for_each(|(_, value)| self.mention(value.to_token_stream()));
                self.mistakes.add(&expression.path, message);
                return (Target::Broken, Vec::new());
            }
        };
        let ignore = expression.dot2_token.is_some();
        if ignore
            && !matches!(expression.rest.as_deref().map(super::bare), Some(Expr::Path(path)) if path.path.is_ident("IGNORE"))
        {
            let (dots, rest) = (&expression.dot2_token, &expression.rest);
            self.refuse(
                quote::quote!(#dots #rest),
                "only `IGNORE` can follow `..`; it gives '/IGNORE' to the other STRING attributes",
            );
        }
        let names: Vec<&str> = attributes
            .iter()
            .filter(|attribute| !attribute.derived)
            .map(|attribute| attribute.name)
            .collect();
        let is_pushed = |name: &&str| {
            self.pushed
                .iter()
                .any(|[holder, own]| Some(holder) == label.map(plain).as_ref() && own == name)
        };
        let pushed: Vec<&str> = names.iter().copied().filter(is_pushed).collect();
        let (mut values, mut given) = (Vec::new(), pushed.clone());
        for &(ident, value) in fields {
            let name = plain(ident);
            let message = match attributes.iter().find(|attribute| attribute.name == name) {
                Some(attribute) if !attribute.derived => {
                    given.push(attribute.name);
                    let members =
                        self.members(entity, attribute, value, pushed.contains(&attribute.name));
                    values.extend(members.into_iter().map(|value| Assignment {
                        name: ident.clone(),
                        value,
                        ty: attribute.domain.base,
                    }));
                    continue;
                }
                Some(_) => {
                    format!("{} derives `{name}`, so a path cannot set it; remove it", entity.name)
                }
                None => format!(
                    "{} has no attribute `{name}`; {}",
                    entity.name,
                    advice(&name, &names, "it has")
                ),
            };
            given.extend(nearest(&name, names.iter().copied()));
            self.mention(value.to_token_stream());
            self.mistakes.add(ident, message);
        }
        let lacks = |attribute: &&Slot| {
            attribute.is_mandatory()
                && !given.contains(&attribute.name)
                && !(ignore && attribute.takes_ignore())
        };
        let missing: Vec<&Slot> = attributes.iter().filter(lacks).collect();
        if !missing.is_empty() {
            let names = listed_as_code(
                missing.iter().map(|attribute| attribute.name).collect::<Vec<_>>(),
                "and",
            );
            let (plural, them) = if missing.len() == 1 { ("", "it") } else { ("s", "them") };
            let or_ignore = if missing.iter().all(|attribute| attribute.takes_ignore()) {
                ", or end with `..IGNORE`"
            } else {
                ""
            };
            self.mistakes.add(
                &expression.path,
                format!(
                    "{} lacks the mandatory attribute{plural} {names}; add {them}{or_ignore}",
                    entity.name
                ),
            );
        }
        (Target::Entity { id, ignore }, values)
    }

    fn entity_named(
        &mut self,
        path: &syn::Path,
    ) -> Result<(TypeId, &'static Type, Vec<Slot>), String> {
        let name = path.segments.last().map(|segment| plain(&segment.ident)).unwrap_or_default();
        let Some((id, ty)) = schema::by_rust_name(&name) else {
            let entities = schema::all()
                .filter(|(_, ty)| matches!(ty.form, Form::Entity(_)))
                .map(|(_, ty)| ty.rust_name);
            let near = nearest(&name, entities);
            self.body.imports.meant.extend(near);
            let advice = near.map_or(
                "they are all in `plcs_core::ap239`, and a template's name is in snake_case"
                    .to_owned(),
                |near| format!("did you mean `{near}`?"),
            );
            return Err(format!("the schema has no entity `{name}`; {advice}"));
        };
        self.body.imports.types.push(path.to_token_stream());
        match ty.form {
            Form::Entity(ref entity) if !entity.is_abstract => Ok((id, ty, Slot::of_entity(id))),
            Form::Entity(_) => Err(format!(
                "{} is abstract, so it has no instances of its own; make one of its subtypes: {}",
                ty.name,
                listed_as_code(schema::concrete_subtypes(id), "or")
            )),
            Form::Select(_) if schema::sort(id) == Some(Sort::Instance) => {
                Err(format!("{} is a select; make one of the entities that it admits", ty.name))
            }
            _ => Err(format!("{} is a type of values, not an entity", ty.name)),
        }
    }

    /// The one value of a plain attribute, or the members of an aggregate.
    fn members(
        &mut self,
        entity: &Type,
        attribute: &Slot,
        expression: &Expr,
        gains_more: bool,
    ) -> Vec<Value> {
        let values: Vec<Value> = match super::bare(expression) {
            Expr::Array(array) if attribute.domain.bounds.is_some() => {
                array.elems.iter().map(|member| self.value(member)).collect()
            }
            _ => vec![self.value(expression)],
        };
        let is_list = |value: &Value| matches!(value.source, Source::Parameter(at) if self.parameters[at].list);
        let what = format!("`{}` of {}", attribute.name, entity.name);
        // How many members a list or a `push` gives is for a call to tell.
        if let Some(list) = values.iter().position(is_list) {
            let message = match attribute.domain.bounds {
                None => format!(
                    "this is a list, but {what} takes one value; put the instance inside a `for`"
                ),
                Some(bounds)
                    if bounds.collection != Collection::Set
                        && (gains_more || list + 1 < values.len()) =>
                {
                    format!(
                        "{what} keeps its order, and a file could not say where this list ends; put it last"
                    )
                }
                Some(_) => return values,
            };
            self.mistakes.add(values[list].extent, message);
            return values;
        }
        let optional = |value: &Value| match value.source {
            Source::Parameter(at)
                if self.parameters[at].optional && !self.guard.contains(ParameterId::new(at)) =>
            {
                Some(plain(&self.parameters[at].ident))
            }
            _ => None,
        };
        let possible = values.iter().filter(|value| value.source != Source::Unset).count();
        let certain = possible - values.iter().filter_map(optional).count();
        let (least, most) = attribute.domain.bounds.map_or((1, 1), |bounds| {
            (bounds.min as usize, bounds.max.map_or(usize::MAX, |most| most as usize))
        });
        // An optional attribute is unset when nothing is given, so one optional value is never too few.
        let enough = certain >= least
            || gains_more && attribute.domain.bounds.is_some()
            || attribute.optional && (possible == 0 || least == 1);
        let message = match values.iter().find_map(optional) {
            _ if values.iter().any(|value| value.source == Source::Broken) => return values,
            _ if possible > most => {
                format!(
                    "{what} takes at most {most} members, but this gives {possible}; remove the \
                     rest"
                )
            }
            _ if enough => return values,
            Some(name) if possible >= least => {
                format!(
                    "`{name}` is optional, but {what} needs a value; put the instance inside `if \
                     let Some({name}) = {name} {{ ... }}`"
                )
            }
            _ if attribute.domain.bounds.is_none() => {
                format!("{what} is mandatory, so it cannot be `None`; give a value")
            }
            _ if least == 1 => {
                format!("{what} needs at least 1 member, but this gives none; add one")
            }
            _ => format!(
                "{what} needs at least {least} members, but this gives {possible}; write `[a, b]`"
            ),
        };
        self.mistakes.add(expression, message);
        values
    }
}

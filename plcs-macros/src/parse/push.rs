//! `instance.aggregate.push(member)`, which is one more value of the step that makes the instance.

use super::bare;
use super::body::Reader;
use crate::mistakes::advice;
use crate::model::{Assignment, Source, Step, Target, plain, witnesses};
use crate::schema::{self, Slot};
use plcs_base::parameters::ParameterSet;
use plcs_base::schema::Collection;
use syn::{Expr, ExprMethodCall, Ident, Member};

const FORM: &str = "`push` adds one member to an aggregate of an instance that this path made: `message.contains.push(content)`";

impl Reader<'_> {
    pub fn push(&mut self, call: &ExprMethodCall) {
        if let Err(message) = self.try_push(call) {
            self.refuse(call, message);
        }
    }

    fn try_push(&mut self, call: &ExprMethodCall) -> Result<(), String> {
        let (Expr::Field(field), Some(member), 1) =
            (bare(&call.receiver), call.args.first(), call.args.len())
        else {
            return Err(FORM.to_owned());
        };
        let (Member::Named(name), holder, mut value) =
            (&field.member, self.value(&field.base).source, self.value(member))
        else {
            return Err(FORM.to_owned());
        };
        let holder = match holder {
            Source::Made(step) if value.source != Source::Broken => step,
            Source::Made(_) | Source::Broken => {
                self.mention(quote::quote!(#call));
                return Ok(());
            }
            _ => return Err(FORM.to_owned()),
        };
        let slot = aggregate(&self.body.steps[holder], name)?;
        let (own, outer) = (self.guard_of(&value.source), self.body.steps[holder].guard);
        if own | outer != self.guard {
            return Err("this member is there also when the `push` does not run; make it in this block, or push it outside".to_owned());
        }
        // Each member of a list in turn is the whole list.
        if let Source::Parameter(at) = value.source
            && let Some(list) = self.looping.filter(|&list| {
                !outer.contains_all(own) && crate::model::owner(self.parameters, at) == list
            })
        {
            value.source = Some(Source::Parameter(list))
                .filter(|_| self.parameters[list].inner == Some(at))
                .ok_or("a part of a date cannot be pushed")?;
        }
        let is_open = |given: &Assignment| match given.value.source {
            Source::Parameter(at) => self.parameters[at].list,
            ref source => source
                .step()
                .is_some_and(|step| step > holder && self.body.steps[step].guard != outer),
        };
        let is_ordered =
            slot.domain.bounds.is_some_and(|bounds| bounds.collection != Collection::Set);
        if is_ordered
            && self.body.steps[holder]
                .values
                .iter()
                .any(|given| plain(&given.name) == slot.name && is_open(given))
        {
            return Err(format!(
                "`{}` keeps its order, and a file could not say where the members before this one end; push it before them",
                slot.name
            ));
        }
        self.body.steps[holder].values.push(Assignment {
            name: name.clone(),
            value,
            ty: slot.domain.base,
        });
        Ok(())
    }

    /// The parameters without which a value is not there.
    fn guard_of(&self, source: &Source) -> ParameterSet {
        match *source {
            Source::Parameter(at) if self.parameters[at].optional => {
                witnesses(self.parameters, at) & self.guard
            }
            _ => source.step().map(|step| self.body.steps[step].guard).unwrap_or_default(),
        }
    }
}

fn aggregate(holder: &Step, name: &Ident) -> Result<Slot, String> {
    let Target::Entity { id, .. } = holder.target else { return Err(FORM.to_owned()) };
    let (mut slots, name) = (Slot::of_entity(id), plain(name));
    slots.retain(|slot| slot.domain.bounds.is_some() && !slot.derived);
    let names: Vec<&str> = slots.iter().map(|slot| slot.name).collect();
    let unknown = || {
        format!(
            "{} has no aggregate `{name}`; {}",
            schema::get(id).map_or("", |ty| ty.name),
            advice(&name, &names, "it has")
        )
    };
    slots.iter().find(|slot| slot.name == name).cloned().ok_or_else(unknown)
}

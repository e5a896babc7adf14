//! Words for what the schema does not allow.

use crate::schema::{self, Form, Misshapen, Shape, Sort, TypeId};
use crate::{Code, Finding};
use plcs_base::wording::{counted, excerpt, listed};

pub(crate) fn explain(fault: &Misshapen) -> Finding {
    let name = schema::name;
    let combination = |message: String| Finding::error(Code::Combination, message);
    match *fault {
        Misshapen::Unknown(ref unknown) => Finding::error(
            Code::UnknownEntity,
            format!("the schema has no entity {}", excerpt(unknown)),
        ),
        Misshapen::Abstract(id) => {
            let message =
                format!("{} is abstract, so an instance must be of one of its subtypes", name(id));
            Finding::error(Code::AbstractEntity, message)
        }
        Misshapen::Exclusive { supertype, one, other } => combination(format!(
            "an instance cannot be both {} and {}: they are ONEOF the subtypes of {}",
            name(one),
            name(other),
            name(supertype)
        )),
        Misshapen::MissingPart { of, supertype } => combination(format!(
            "the complex instance has {}, but not its supertype {}",
            name(of),
            name(supertype)
        )),
        Misshapen::RepeatedPart(id) => {
            combination(format!("the complex instance has {} twice", name(id)))
        }
        Misshapen::Unrelated(one, other) => combination(format!(
            "an instance cannot be both {} and {}: they share no supertype",
            name(one),
            name(other)
        )),
        Misshapen::PartArity { part, given } => {
            let needed = schema::entity(part).map_or(0, |entity| entity.attributes.len());
            let message = format!(
                "the part {} has {}, but needs {needed}",
                name(part),
                counted(given, "value")
            );
            Finding::error(Code::Arity, message)
        }
    }
}

/// Why `ty` admits no instance of this shape. The message lacks its subject.
pub(super) fn refusal(shape: &Shape, ty: TypeId) -> Finding {
    const LISTED: usize = 12;
    let name = schema::name(ty);
    let Form::Select(select) = &schema::get(ty).form else {
        let message = format!("is not allowed where the schema asks for {name}");
        return Finding::error(Code::WrongType, message);
    };
    let broken = || select.excluded.iter().filter(|(_, entity)| shape.entities.contains(entity));
    if let Some((nearest, _)) = broken().max_by_key(|(_, entity)| schema::lineage(*entity).len()) {
        let clauses = broken()
            .map(|&(rule, entity)| format!("rule {rule} excludes {}", schema::name(entity)));
        let message = format!("is not allowed in {name}, whose {}", listed(clauses, "and"));
        return Finding::error(Code::SelectRule, message).of_rule(format!("{name}.{nearest}"));
    }
    let members = schema::all().filter(|&id| schema::is_member(ty, id));
    let mut members: Vec<String> = members.map(|id| schema::name(id).to_owned()).collect();
    if members.len() > LISTED {
        let others = members.split_off(LISTED / 2).len();
        members.push(format!("{others} more"));
    }
    let message = format!("is not allowed in {name}, which admits {}", listed(members, "and"));
    Finding::error(Code::WrongType, message)
}

/// How a file spells a value of this type.
pub(super) fn needed(ty: TypeId) -> String {
    match schema::sort(ty) {
        Sort::Text => "text between apostrophes".to_owned(),
        Sort::Integer => "a whole number".to_owned(),
        Sort::Real => "a number".to_owned(),
        Sort::Typed => {
            let spelt = |&ty: &TypeId| format!("{}(...)", schema::name(ty).to_uppercase());
            format!(
                "a value with its type, {}",
                listed(schema::value_types(ty).iter().map(spelt), "or")
            )
        }
        Sort::Instance => format!("a reference to {}", schema::name(ty)),
        _ => listed(schema::values(ty).iter().map(|value| format!(".{value}.")), "or"),
    }
}

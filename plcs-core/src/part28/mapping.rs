//! The names and values that reading and writing must agree on.

use crate::graph::Graph;
use crate::schema::{self, Form, TypeId, id};
use crate::store::InstanceId;

pub const NAMESPACE: &str = "urn:iso10303-28:schema/ap239_arm_lf";
pub const COMMON: &str = "urn:iso:std:iso:10303:-28:ed-2:tech:XMLschema:common";

/// A name of the schema as XML has it: with only its first letter in upper case.
pub fn capitalized(name: &str) -> String {
    let mut name = name.to_ascii_lowercase();
    if let Some(first) = name.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    name
}

/// Whether the type is XML's `decimal`, which has no exponent.
pub fn is_decimal(ty: TypeId) -> bool {
    matches!(ty, id::NUMBER | id::ANY_NUMBER_VALUE)
}

/// Whether it is another name for a select, so that each member of a set of it has a wrapper.
pub fn is_renamed_select(ty: TypeId) -> bool {
    let declared = schema::get(ty);
    matches!(&declared.form, Form::Select(select)
        if !declared.amendment && select.entities.is_empty() && select.types.len() == 1)
}

/// The value of the attribute that an instance redeclares as derived. XML has it where Part 21 has `*`.
pub fn derived_text(graph: &Graph, index: InstanceId) -> &str {
    let shape = graph.shape(index);
    let of_base = || {
        let slot =
            shape.slot("base_element_property").or(shape.slot("base_independent_property"))?;
        let base = graph.store.row(index).get(slot.index())?.as_instance()?;
        graph.store.as_text(graph.attribute(base, id::INDEPENDENT_PROPERTY, "property_type")?)
    };
    if shape.is(id::ALIAS_IDENTIFICATION) {
        "alias"
    } else if shape.is(id::ASSIGNED_DOCUMENT_PROPERTY) {
        "document property"
    } else {
        of_base().unwrap_or_default()
    }
}

/// Whether XML 1.0 has a way to write the character.
pub fn is_allowed(c: char) -> bool {
    !matches!(c, '\0'..='\u{8}' | '\u{B}' | '\u{C}' | '\u{E}'..='\u{1F}' | '\u{FFFE}' | '\u{FFFF}')
}

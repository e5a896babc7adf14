//! The schema by the names that Rust source has for it.

pub use plcs_base::schema::{Form, Slot, Sort, Type, TypeId, UNKNOWN, id, lineage, try_get as get};

use plcs_base::schema as tables;
use proc_macro2::TokenStream;
use quote::quote;

pub fn all() -> impl Iterator<Item = (TypeId, &'static Type)> {
    tables::all().map(|id| (id, tables::get(id)))
}

pub fn by_rust_name(name: &str) -> Option<(TypeId, &'static Type)> {
    let name = if name == "String" { "Text" } else { name };
    all().find(|(_, ty)| ty.rust_name == name)
}

/// `None` for a type that could not be named.
pub fn sort(id: TypeId) -> Option<Sort> {
    get(id).map(|_| tables::sort(id))
}

pub fn is_text(id: TypeId) -> bool {
    sort(id) == Some(Sort::Text)
}

pub fn holds_instances(id: TypeId) -> bool {
    sort(id) == Some(Sort::Instance)
}

/// The values of an enumeration, of BOOLEAN or of LOGICAL, in lower case and in full.
pub fn values(id: TypeId) -> Option<Vec<String>> {
    let values = get(id).map(|_| tables::values(id)).filter(|values| !values.is_empty())?;
    Some(values.iter().map(|name| tables::value_word(name)).collect())
}

/// The nearest subtypes of an entity that can have instances of their own.
pub fn concrete_subtypes(id: TypeId) -> Vec<&'static str> {
    let is_abstract = |id| tables::entity(id).is_some_and(|entity| entity.is_abstract);
    let is_nearest = |&(subtype, _): &(TypeId, &Type)| {
        let mut below = lineage(subtype).iter().filter(|&&other| lineage(other).contains(&id));
        !is_abstract(subtype)
            && lineage(subtype).contains(&id)
            && below.all(|&other| other == subtype || is_abstract(other))
    };
    all().filter(is_nearest).map(|(_, ty)| ty.rust_name).collect()
}

/// The id as generated code writes it.
pub fn tokens(TypeId(id): TypeId) -> TokenStream {
    quote!(__p::TypeId(#id))
}

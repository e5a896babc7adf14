//! The entities and types of the AP239 ARM schema, in UpperCamelCase.
//!
//! An entity or a select is a marker with no values: name it in a template's path, or as the `T`
//! of a [`Ref<T>`](crate::Ref). A type of plain values is an alias or an enum. Search by the
//! schema's own spelling, such as `Product_as_realized`, to find any of them.

mod measure;

use crate::value::{Entity, Members, enumeration};

/// Makes a marker an [`InstanceType`](crate::InstanceType), and findable by its id.
macro_rules! entity_type {
    ($name:ident = $id:literal, $schema_name:literal) => {
        impl crate::graph::sealed::Sealed for $name {}

        #[diagnostic::do_not_recommend]
        impl crate::graph::InstanceType for $name {
            const NAME: &'static str = $schema_name;
            const ID: crate::schema::TypeId = crate::schema::TypeId($id);
        }

        impl crate::graph::Marker for crate::graph::Id<$id> {
            type Type = $name;
        }
    };
}

/// Lets a reference of each type stand wherever the types after its colon are asked for.
macro_rules! admitted {
    ($($given:ident: $($wanted:ident)*;)*) => {$($(
        #[doc(hidden)]
        #[diagnostic::do_not_recommend]
        impl crate::graph::AdmittedBy<$wanted> for $given {}
    )*)*};
}

include!("generated/markers.rs");
include!("generated/admitted.rs");
include!("generated/attributes.rs");

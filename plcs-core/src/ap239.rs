//! The entities and types of the AP239 ARM schema, in UpperCamelCase.
//!
//! An entity or a select is a marker with no values: name it in a template's path, or as the `T`
//! of a [`Ref<T>`](crate::Ref). A type of plain values is an alias or an enum. Search by the
//! schema's own spelling, such as `Product_as_realized`, to find any of them.

use crate::argument::enumeration;

/// Makes a marker an [`InstanceType`](crate::InstanceType), and findable by its id.
macro_rules! entity_type {
    ($name:ident = $id:literal, $schema_name:literal) => {
        impl crate::data::sealed::Sealed for $name {}

        #[diagnostic::do_not_recommend]
        impl crate::InstanceType for $name {
            const NAME: &'static str = $schema_name;
            const ID: u16 = $id;
        }

        impl crate::__private::Marker for crate::__private::Id<$id> {
            type Type = $name;
        }
    };
}

include!("generated/ap239.rs");

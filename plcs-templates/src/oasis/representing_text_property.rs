//! Values of properties that are text.

use plcs_core::ap239::{Representation, RepresentationContext, StringRepresentationItem};
use plcs_core::prelude::*;

use crate::oasis::assigning_reference_data;

/// Makes a value of a property that is text.
///
/// It is attached to nothing: a `Property_representation` links it to a property. Values with the
/// same context share it.
///
/// The inputs and the entity `Representation` are published. The references, the sharing and the
/// rest of the path are inferred.
#[plcs_template(short_name = "rep_text", context = "OASIS", status = "reconstructed")]
#[unique(name = "One text context per class", key(context, context_ecl_id), instance = text_context, shared)]
pub fn representing_text_property(
    /// The text.
    #[param(example = "Olive drab")]
    value: Text,
    /// The class that says how the text is to be read.
    #[param(example = "Representation_context")]
    context: ClassName,
    /// The library that defines `context`.
    #[param(default = "urn:plcs:rdl:std")]
    context_ecl_id: Urn,
) {
    /// The context.
    #[reference]
    let text_context = RepresentationContext { ..IGNORE };
    assigning_reference_data { items: text_context, class_name: context, ecl_id: context_ecl_id };
    let item = StringRepresentationItem { string_value: value, ..IGNORE };

    /// The text in its context.
    #[reference]
    let representation = Representation { context_of_items: text_context, items: item, ..IGNORE };
}

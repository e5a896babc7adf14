//! The context that numeric values share.

use plcs_core::ap239::NumericalRepresentationContext;
use plcs_core::prelude::*;

use crate::oasis::assigning_reference_data;

/// Declares a context for numeric values, once per data set.
///
/// The schema does not allow a context that no representation uses, so a data set is valid only
/// once a value has been put in this one.
#[plcs_template(status = "helper")]
#[unique(
    name = "One numerical context per class",
    key(context, context_ecl_id),
    instance = context
)]
pub fn numerical_context(
    /// The class that says how the values are to be read.
    #[param(
        subclass_of = "Numerical_representation_context",
        example = "Numerical_representation_context"
    )]
    context: ClassName,
    /// The library that defines `context`.
    #[param(example = "urn:plcs:rdl:std")]
    context_ecl_id: Urn,
) {
    /// The context.
    #[reference(name = "context")]
    let shared = NumericalRepresentationContext { ..IGNORE };
    assigning_reference_data { items: shared, class_name: context, ecl_id: context_ecl_id };
}

//! Identifiers that have no owner.

use plcs_core::ap239::{IdentificationAssignment, IdentificationItem};
use plcs_core::prelude::*;

use crate::oasis::assigning_reference_data;

/// Gives an instance an identifier without saying who issued it.
///
/// This suits codes that mean the same everywhere, and the identifiers of organizations themselves.
/// Otherwise use `assigning_identification`.
///
/// The inputs are published. The reference and the path are inferred.
#[plcs_template(short_name = "asg_noorg_id", context = "OASIS", status = "reconstructed")]
pub fn assigning_identification_with_no_organization(
    /// The identifier.
    #[param(example = "Puffin")]
    id: Text,
    /// What kind of identifier `id` is.
    #[param(subclass_of = "Identifier_type", example = "Name")]
    id_class_name: ClassName,
    /// The library that defines `id_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    id_ecl_id: Urn,
    /// The instance to identify.
    items: Ref<IdentificationItem>,
) {
    /// The assignment that holds the identifier.
    #[reference]
    let id_assgn = IdentificationAssignment { identifier: id, items, ..IGNORE };
    assigning_reference_data { items: id_assgn, class_name: id_class_name, ecl_id: id_ecl_id };
}

//! The conditions under which something applies.

use plcs_core::ap239::{Effectivity, EffectivityAssignment, EffectivityItem};
use plcs_core::prelude::*;

use crate::oasis::assigning_reference_data;

/// Says under which kind of condition an instance applies.
///
/// The inputs are published. Their restrictions, the references and the path are inferred.
#[plcs_template(short_name = "asg_eff", context = "OASIS", status = "reconstructed")]
pub fn assigning_effectivity(
    /// The kind of condition.
    #[param(example = "Installation_effectivity", subclass_of = "Effectivity")]
    eff_class_name: ClassName,
    /// The library that defines `eff_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    eff_ecl_id: Urn,
    /// How it bears on the instance.
    #[param(example = "Actual_effectivity", subclass_of = "Effectivity_assignment")]
    role_class_name: ClassName,
    /// The library that defines `role_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    role_ecl_id: Urn,
    /// The instance that applies.
    items: Ref<EffectivityItem>,
) {
    /// The condition.
    #[reference]
    let effectivity = Effectivity { ..IGNORE };
    assigning_reference_data { items: effectivity, class_name: eff_class_name, ecl_id: eff_ecl_id };

    /// The link from the condition to the instance.
    #[reference]
    let eff_asg = EffectivityAssignment { assigned_effectivity: effectivity, items, ..IGNORE };
    assigning_reference_data { items: eff_asg, class_name: role_class_name, ecl_id: role_ecl_id };
}

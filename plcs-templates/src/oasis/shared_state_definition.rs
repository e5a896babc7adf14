//! The definition that all states of one kind share.

use plcs_core::ap239::StateDefinition;
use plcs_core::prelude::*;

use crate::oasis::assigning_reference_data;

/// Declares a kind of state, once per data set.
#[plcs_template(status = "helper")]
#[unique(name = "One definition per class", key(state_class_name, state_ecl_id), instance = state_def)]
pub fn shared_state_definition(
    /// The kind of state.
    #[param(example = "Operational_state", subclass_of = "State_definition")]
    state_class_name: ClassName,
    /// The library that defines `state_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    state_ecl_id: Urn,
) {
    /// The definition.
    #[reference]
    let state_def = StateDefinition { ..IGNORE };
    assigning_reference_data {
        items: state_def,
        class_name: state_class_name,
        ecl_id: state_ecl_id,
    };
}

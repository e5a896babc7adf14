//! States that something seems to be in.

use plcs_core::ap239::{
    AppliedStateAssignment, StateAssessment, StateObserved, StateOfItem, StateRole,
};
use plcs_core::prelude::*;

use crate::oasis::shared_state_definition;

/// Records that an instance was compared with a kind of state, and seems to be in it.
///
/// Where it is known to be, use `assigning_asserted_state`.
///
/// The inputs and the entity `Applied_state_assignment` are published. The references and the rest
/// of the path are inferred.
#[plcs_template(short_name = "asg_asd_state", context = "OASIS", status = "reconstructed")]
pub fn assigning_assessed_state(
    /// The kind of state.
    #[param(example = "Failure_mode", subclass_of = "State_definition")]
    state_class_name: ClassName,
    /// The library that defines `state_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    state_ecl_id: Urn,
    /// What is in the state.
    assigned_to: Ref<StateOfItem>,
) {
    /// The state.
    #[reference]
    let state = StateObserved { ..IGNORE };
    let role = StateRole { ..IGNORE };

    /// The link from the state to the instance.
    #[reference]
    let state_assgn = AppliedStateAssignment { described_state: state, assigned_to, role };

    let defined = shared_state_definition { state_class_name, state_ecl_id };

    /// The comparison with the kind of state, which can carry a date.
    #[reference]
    let assessment =
        StateAssessment { assessed_state: state, comparable_state: defined.state_def, ..IGNORE };
}

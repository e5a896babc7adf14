//! States that something is known to be in.

use plcs_core::ap239::{
    AppliedStateAssignment, StateAssertion, StateObserved, StateOfItem, StateRole,
};
use plcs_core::prelude::*;

use crate::oasis::shared_state_definition;

/// Records that an instance is known to be in a kind of state.
///
/// The first two inputs are published. The third, the references and the path are inferred from
/// `assigning_assessed_state`.
#[plcs_template(short_name = "asg_ast_state", context = "OASIS", status = "reconstructed")]
pub fn assigning_asserted_state(
    /// The kind of state.
    #[param(example = "Operational_state", subclass_of = "State_definition")]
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

    /// The statement that it is of that kind, which can carry a date.
    #[reference]
    let assertion =
        StateAssertion { asserted_state: state, conformance_state: defined.state_def, ..IGNORE };
}

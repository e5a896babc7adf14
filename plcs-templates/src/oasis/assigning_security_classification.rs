//! Security markings.

use plcs_core::ap239::{
    SecurityClassification, SecurityClassificationAssignment, SecurityClassificationItem,
};
use plcs_core::prelude::*;

use crate::oasis::assigning_reference_data;

/// Marks an instance with a security classification.
///
/// The inputs and the attribute values are published. The references and the path are inferred.
#[plcs_template(short_name = "asg_sec", context = "OASIS", status = "reconstructed")]
pub fn assigning_security_classification(
    /// The level of the marking.
    #[param(subclass_of = "Security_classification", example = "Restricted")]
    security_class_name: ClassName,
    /// The library that defines `security_class_name`.
    #[param(default = "urn:plcs:rdl:std", example = "urn:example:rdl")]
    security_ecl_id: Urn,
    /// The instance to mark.
    items: Ref<SecurityClassificationItem>,
) {
    /// The marking.
    #[reference]
    let sec_class = SecurityClassification { ..IGNORE };
    assigning_reference_data {
        items: sec_class,
        class_name: security_class_name,
        ecl_id: security_ecl_id,
    };
    /// The link from the marking to the instance.
    #[reference]
    let sec_asg = SecurityClassificationAssignment { classification: sec_class, items };
}

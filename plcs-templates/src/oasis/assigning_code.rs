//! Codes of a coding system.

use plcs_core::ap239::{Class, ClassificationAssignment, ClassificationItem};
use plcs_core::prelude::*;

use crate::oasis::assigning_reference_data;

/// Marks an instance with a code, such as a hazard code, of a coding system.
///
/// Instances with the same code share one class.
///
/// The inputs and the classified `Class` are published. The references, the sharing and the rest of
/// the path are inferred.
#[plcs_template(short_name = "asg_code", context = "OASIS", status = "reconstructed")]
#[unique(name = "One class per code", key(class_name, code_class_name, code_ecl_id), instance = code, shared)]
pub fn assigning_code(
    /// The code.
    #[param(example = "UN1202")]
    class_name: Text,
    /// The coding system.
    #[param(example = "Part_hazardous_classification_code")]
    code_class_name: ClassName,
    /// The library that defines `code_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    code_ecl_id: Urn,
    /// The instance to mark.
    items: Ref<ClassificationItem>,
) {
    /// The class that stands for the code.
    #[reference]
    let code = Class { name: class_name, ..IGNORE };
    assigning_reference_data { items: code, class_name: code_class_name, ecl_id: code_ecl_id };

    /// The link from the code to the instance.
    #[reference]
    let code_asg = ClassificationAssignment { assigned_class: code, items, ..IGNORE };
}

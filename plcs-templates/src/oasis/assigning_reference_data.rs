//! Classification, which gives most PLCS instances their meaning.

use plcs_core::ap239::{ClassificationAssignment, ClassificationItem, ExternalClass};
use plcs_core::prelude::*;

use crate::oasis::external_class;

/// Classifies an instance with a class from a reference data library.
///
/// Each call adds an assignment. The class and its library are shared with earlier calls.
///
/// The inputs are published, and the attribute values match a published Part 21 listing. The
/// references and the path are inferred.
#[plcs_template(short_name = "asg_rd", context = "OASIS", status = "reconstructed")]
pub fn assigning_reference_data(
    /// The class to put the instance in.
    #[param(example = "Airworthy")]
    class_name: ClassName,
    /// The library that defines `class_name`.
    #[param(default = "urn:plcs:rdl:std", example = "urn:example:rdl")]
    ecl_id: Urn,
    /// The instance to classify.
    items: Ref<ClassificationItem>,
) {
    let class = external_class { class_name, ecl_id };
    /// The class, shared by everything classified with it.
    #[reference]
    let ext_class: Ref<ExternalClass> = class.ext_class;
    /// The link from the class to the instance.
    #[reference]
    let class_asg = ClassificationAssignment { assigned_class: ext_class, items, ..IGNORE };
}

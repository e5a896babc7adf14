//! The one instance that stands for a class of a library.

use plcs_core::ap239::ExternalClass;
use plcs_core::prelude::*;

use crate::oasis::external_class_library;

/// Declares a class of a reference data library, once per data set.
///
/// However many instances are classified with it, the class itself is written a single time.
#[plcs_template(status = "helper")]
#[unique(name = "One class per name and library", key(class_name, ecl_id), instance = ext_class)]
pub fn external_class(
    /// What the library calls the class.
    #[param(example = "Owner_of")]
    class_name: ClassName,
    /// The library that defines `class_name`.
    #[param(example = "urn:plcs:rdl:std")]
    ecl_id: Urn,
) {
    let source = external_class_library { ecl_id };
    /// The class.
    #[reference]
    let ext_class = ExternalClass { name: class_name, external_source: source.library, ..IGNORE };
}

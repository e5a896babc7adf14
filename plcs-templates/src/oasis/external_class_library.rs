//! The one instance that stands for a reference data library.

use plcs_core::ap239::ExternalClassLibrary;
use plcs_core::prelude::*;

/// Declares a reference data library, once per data set.
///
/// All the classes that name the same URN point at this one instance.
#[plcs_template(status = "helper")]
#[unique(name = "One library per URN", key(ecl_id), instance = library)]
pub fn external_class_library(
    /// The URN that the library goes by.
    #[param(example = "urn:plcs:rdl:std")]
    ecl_id: Urn,
) {
    /// The library.
    #[reference]
    let library = ExternalClassLibrary { id: ecl_id, description: None };
}

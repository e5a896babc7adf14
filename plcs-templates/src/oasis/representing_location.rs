//! Places, with nothing at them yet.

use plcs_core::ap239::{Location, LocationRepresentation};
use plcs_core::prelude::*;

use crate::oasis::assigning_identification;

/// Makes a place with an identifier.
///
/// Every call makes a new place, as `assigning_location` does.
///
/// Only the name and the reference `location` are published. The inputs and the path are inferred
/// from `assigning_location`.
#[plcs_template(context = "OASIS", status = "reconstructed")]
pub fn representing_location(
    /// The name or code of the place.
    #[param(example = "Hangar 3")]
    loc_id: Text,
    /// What kind of identifier `loc_id` is.
    #[param(
        default = "Location_identification_code",
        subclass_of = "Location_identification_code"
    )]
    loc_id_class_name: ClassName,
    /// The library that defines `loc_id_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    loc_id_ecl_id: Urn,
    /// The name or code of the organization that owns `loc_id`.
    #[param(example = "Carrick Depot")]
    loc_org_id: Text,
    /// What kind of name or code `loc_org_id` is.
    #[param(
        default = "Organization_name",
        subclass_of = "Organization_identification_code",
        subclass_of = "Organization_name"
    )]
    loc_org_id_class_name: ClassName,
    /// The library that defines `loc_org_id_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    loc_org_id_ecl_id: Urn,
    /// Another way to find the place, such as an address or a grid position.
    alt_locn_rep: Option<Ref<LocationRepresentation>>,
) {
    /// The place.
    #[reference]
    let location = Location { alternative_location_representations: alt_locn_rep, ..IGNORE };
    assigning_identification {
        items: location,
        id: loc_id,
        id_class_name: loc_id_class_name,
        id_ecl_id: loc_id_ecl_id,
        org_id: loc_org_id,
        org_id_class_name: loc_org_id_class_name,
        org_id_ecl_id: loc_org_id_ecl_id,
    };
}

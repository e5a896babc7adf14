//! Where something is, was or will be.

use plcs_core::ap239::{
    Location, LocationAssignment, LocationAssignmentSelect, LocationRelationship,
    LocationRepresentation,
};
use plcs_core::prelude::*;

use crate::oasis::{assigning_calendar_date, assigning_identification, assigning_reference_data};

/// Makes a location and says what is there and in which role.
///
/// Every call makes a new location, even under an identifier already in use.
///
/// # Differences from the published page
///
/// - The page's example passes `org_id`, `org_id_class_name` and `org_id_ecl_id`, which are not
///   parameters. They are rejected, with a pointer to `loc_org_id` and its two companions.
/// - One of the page's characterizations puts an identifier on the `Location_assignment`. The ISO
///   schema's `identification_item` does not admit that entity, so such a data set is valid under
///   the `dexlib` schema only. The template alone needs no amendment.
#[plcs_template(
    short_name = "asg_locn",
    context = "OASIS",
    revision = "1.22",
    status = "published"
)]
#[characterization(name = "Assigning date", on = locn_asst, template = assigning_calendar_date, about = "When the stay starts or ends, as planned or in fact.")]
#[characterization(name = "Assigning reference data", on = location, template = assigning_reference_data, about = "What kind of place it is.")]
#[characterization(name = "Assigning identifiers", on = locn_asst, template = assigning_identification, about = "A number for the stay. Only the `dexlib` schema allows it.")]
#[characterization(name = "Location relationships", on = location, entity = LocationRelationship, about = "A tie to another place, classed by a `Location_relationship_role`.")]
pub fn assigning_location(
    /// What the place is to the located instance, such as `Start_location`.
    #[param(
        default = "Location_assignment_role",
        subclass_of = "Location_assignment_role",
        example = "Location_for_activity"
    )]
    la_class_name: ClassName,
    /// The library that defines `la_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    la_ecl_id: Urn,
    /// The name or code of the place.
    #[param(default = "unknown", example = "Plymouth")]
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
    #[param(example = "Express Delivery Inc")]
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
    /// The instance to locate, such as a product or an activity.
    entity_for_location: Ref<LocationAssignmentSelect>,
    /// Another way to find the place, such as an address or a grid position.
    alt_locn_rep: Option<Ref<LocationRepresentation>>,
) {
    /// The place.
    #[reference]
    let location = Location { alternative_location_representations: alt_locn_rep, ..IGNORE };
    /// The place is known by its identifier alone.
    assigning_identification {
        items: location,
        id: loc_id,
        id_class_name: loc_id_class_name,
        id_ecl_id: loc_id_ecl_id,
        org_id: loc_org_id,
        org_id_class_name: loc_org_id_class_name,
        org_id_ecl_id: loc_org_id_ecl_id,
    };

    /// The link from the place to the located instance.
    #[reference]
    let locn_asst =
        LocationAssignment { location_for_assignment: location, entity_for_location, ..IGNORE };
    /// The class of the link says why the instance is there.
    assigning_reference_data { items: locn_asst, class_name: la_class_name, ecl_id: la_ecl_id };
}

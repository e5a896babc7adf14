//! Where something is, was or will be.

use plcs_core::ap239::{
    Location, LocationAssignment, LocationAssignmentSelect, LocationRepresentation,
};
use plcs_core::prelude::*;

use crate::oasis::{assigning_identification, assigning_reference_data};

/// Makes a location and says what is there and in which role.
///
/// Every call makes a new location, even under an identifier already in use.
///
/// The references let you say more. Pass `locn_asst` to `assigning_calendar_date` to date the stay,
/// or to `assigning_identification` to number it. Pass `location` to `assigning_reference_data` to
/// say what kind of place it is. To relate two locations, join them with a `Location_relationship`
/// and classify it with a `Location_relationship_role`.
///
/// # Differences from the published page
///
/// - The page's example passes `org_id`, `org_id_class_name` and `org_id_ecl_id`, which are not
///   parameters. They are rejected, with a pointer to `loc_org_id` and its two companions.
/// - One of the page's characterizations puts an identifier on the `Location_assignment`. The ISO
///   schema's `identification_item` does not admit that entity, so such a data set is valid under
///   the `dexlib` schema only. The template alone needs no amendment.
///
/// # Example
///
/// ```
/// use plcs_core::ap239::OffsetOrientation;
/// use plcs_core::prelude::*;
/// use plcs_templates::oasis;
///
/// let mut data = DataSet::new();
/// let method = oasis::representing_typical_activity()
///     .id("Road move")
///     .id_owner("UK_Defence")
///     .instantiate(&mut data)?;
/// let trip = oasis::representing_activity_actual()
///     .id("MV-1")
///     .id_owner("UK_Defence")
///     .method(method.act_method())
///     .year(2010)
///     .month(3)
///     .day(15)
///     .hour(9)
///     .sense(OffsetOrientation::Exact)
///     .hour_offset(0)
///     .instantiate(&mut data)?;
///
/// oasis::assigning_location()
///     .entity_for_location(trip.act_act())
///     .la_class_name("Location_for_activity")
///     .la_ecl_id("urn:plcs:rdl:std")
///     .loc_id("Plymouth")
///     .loc_id_class_name("Location_identification_code")
///     .loc_id_ecl_id("urn:plcs:rdl:std")
///     .loc_org_id("Express Delivery Inc")
///     .loc_org_id_class_name("Organization_name")
///     .loc_org_id_ecl_id("urn:plcs:rdl:std")
///     .instantiate(&mut data)?;
///
/// assert_eq!(data.len(), 39);
/// assert!(data.validate().is_valid());
/// # Ok::<(), plcs_core::Error>(())
/// ```
#[plcs_template(
    short_name = "asg_locn",
    context = "OASIS",
    revision = "1.22",
    status = "published"
)]
pub fn assigning_location(
    /// What the place is to the located instance, such as `Start_location`.
    #[param(default = "Location_assignment_role", subclass_of = "Location_assignment_role")]
    la_class_name: ClassName,
    /// The library that defines `la_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    la_ecl_id: Urn,
    /// The name or code of the place.
    #[param(default = "unknown")]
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
    assigning_reference_data { items: locn_asst, class_name: la_class_name, ecl_id: la_ecl_id };
}

//! A product's move between two locations.

use plcs_core::ap239::{
    Activity, AppliedActivityAssignment, ClassificationAssignment, Location, LocationRelationship,
    Product, SelectedItem,
};
use plcs_core::prelude::*;

use crate::uk_defence::identifier;

/// Records that a product went from one location to another.
///
/// The change is a `Selected_item`: a class whose members are the relationship between the two
/// locations and, if one is given, the assignment of the activity that moved the product.
///
/// # Differences from the published page
///
/// - The page declares the reference `prod_loc_chg` and never binds it. Here it is the
///   `Selected_item`.
/// - The page marks `related_activity` and `related_product` optional one by one, but the
///   assignment that uses them needs both. Giving only one is an error.
/// - The path identifies the `Selected_item`, which the ISO schema's `identification_item` does not
///   admit. The result is valid under the `dexlib` schema, which adds it, and not under `iso`.
///
/// One oddity is kept: the change's identifier is classed `Organization_identification_code`,
/// although it identifies no organization.
///
/// # Example
///
/// ```
/// use plcs_core::ap239::{Location, OffsetOrientation};
/// use plcs_core::prelude::*;
/// use plcs_templates::{oasis, uk_defence};
///
/// let mut data = DataSet::new();
/// let depot: Ref<Location> =
///     data.insert::<Location>().set("name", "Depot").set("description", "/IGNORE").finish()?;
/// let dock: Ref<Location> =
///     data.insert::<Location>().set("name", "Dock").set("description", "/IGNORE").finish()?;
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
/// let design = oasis::representing_part()
///     .part_id("P-100")
///     .part_org_id("BAE Systems")
///     .part_vn_id("A")
///     .part_vn_org_id("BAE Systems")
///     .instantiate(&mut data)?;
/// let truck = uk_defence::product()
///     .id("SN-1")
///     .source_organization("BAE Systems")
///     .r#type("Serial_identification_code")
///     .conforms_with(design.version())
///     .instantiate(&mut data)?;
///
/// uk_defence::product_location_change()
///     .id("prodlocchg123")
///     .source_organization("UK_Defence")
///     .prior_location(depot)
///     .related_activity(trip.act_act())
///     .subsequent_location(dock)
///     .related_product(truck.pai())
///     .instantiate(&mut data)?;
///
/// assert_eq!(data.len(), 79);
/// assert!(data.validate().is_valid());
/// # Ok::<(), plcs_core::Error>(())
/// ```
#[plcs_template(
    short_name = "prod_loc_chg",
    context = "UK_Defence",
    revision = "1.2",
    status = "published"
)]
#[unique(
    name = "Unique product location change",
    key(id, prior_location, subsequent_location),
    instance = prod_loc_chg
)]
pub fn product_location_change(
    /// What the change is known by.
    #[param(name = "ID")]
    id: Text,
    /// The code of the organization that issued the identifier.
    source_organization: Text,
    /// Where the product was before.
    prior_location: Ref<Location>,
    /// The activity that moved the product. Needs `related_product`.
    related_activity: Option<Ref<Activity>>,
    /// Where the product was afterwards.
    subsequent_location: Ref<Location>,
    /// The product that moved. Needs `related_activity`.
    related_product: Option<Ref<Product>>,
) {
    /// The change.
    #[reference]
    let prod_loc_chg = SelectedItem { ..IGNORE };
    identifier {
        id,
        source_organization,
        r#type: "Organization_identification_code",
        items: prod_loc_chg,
    };

    if let (Some(related_activity), Some(related_product)) = (related_activity, related_product) {
        let cause = AppliedActivityAssignment {
            items: related_product,
            assigned_activity: related_activity,
            ..IGNORE
        };
        ClassificationAssignment { items: cause, assigned_class: prod_loc_chg, ..IGNORE };
    }

    let route =
        LocationRelationship { relating: prior_location, related: subsequent_location, ..IGNORE };
    ClassificationAssignment { items: route, assigned_class: prod_loc_chg, ..IGNORE };
}

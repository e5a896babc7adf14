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
    #[param(name = "ID", example = "prodlocchg123")]
    id: Text,
    /// The code of the organization that issued the identifier.
    #[param(example = "UK_Defence")]
    source_organization: Text,
    /// Where the product was before.
    prior_location: Ref<Location>,
    /// The activity that moved the product. Needs `related_product`.
    #[param(example = "trip")]
    related_activity: Option<Ref<Activity>>,
    /// Where the product was afterwards.
    subsequent_location: Ref<Location>,
    /// The product that moved. Needs `related_activity`.
    #[param(example = "truck")]
    related_product: Option<Ref<Product>>,
) {
    /// The change.
    #[reference]
    let prod_loc_chg = SelectedItem { ..IGNORE };
    /// The change has an identifier of its own.
    identifier {
        id,
        source_organization,
        r#type: "Organization_identification_code",
        items: prod_loc_chg,
    };

    /// What moved the product is a member of the change.
    if let (Some(related_activity), Some(related_product)) = (related_activity, related_product) {
        let cause = AppliedActivityAssignment {
            items: related_product,
            assigned_activity: related_activity,
            ..IGNORE
        };
        ClassificationAssignment { items: cause, assigned_class: prod_loc_chg, ..IGNORE };
    }

    /// So is the pair of places.
    let route =
        LocationRelationship { relating: prior_location, related: subsequent_location, ..IGNORE };
    ClassificationAssignment { items: route, assigned_class: prod_loc_chg, ..IGNORE };
}

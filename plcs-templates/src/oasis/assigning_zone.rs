//! The zone of a product that an item is in.

use plcs_core::ap239::{InZone, InZoneItem, ZoneElementDefinition};
use plcs_core::prelude::*;

/// Says that an item lies in a zone of a product.
///
/// The names of the inputs, the reference and the whole path are published. The types of the inputs
/// are those of the attributes, and the rest of the page was not seen.
#[plcs_template(short_name = "asg_zone", context = "OASIS", status = "reconstructed")]
pub fn assigning_zone(
    /// The zone.
    zone: Ref<ZoneElementDefinition>,
    /// What lies in it, such as a view of a part.
    item: Ref<InZoneItem>,
) {
    /// The link from the zone to the item.
    #[reference]
    let in_zone = InZone { located_item: item, zone, ..IGNORE };
}

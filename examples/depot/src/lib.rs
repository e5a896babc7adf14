//! A small DEX, invented as an example: a depot tells an owner where its equipment is stored.
//!
//! ```
//! use plcs::DataSet;
//! use plcs_templates::modavdex::reportable_item;
//!
//! let mut data = DataSet::new();
//! let pump = reportable_item().serial_number("HP-0412").part_number("Pump").instantiate(&mut data)?;
//! let shelf = depot::shelf().store("Store A").code("A-07").instantiate(&mut data)?;
//! depot::booking_in()
//!     .item(pump.par())
//!     .shelf(shelf.location())
//!     .year(2025)
//!     .month(3)
//!     .day(14)
//!     .instantiate(&mut data)?;
//! assert_eq!(depot::booking_in::find(&data)[0].arguments().shelf, shelf.location());
//! # Ok::<(), plcs::Error>(())
//! ```

#![deny(missing_docs, clippy::all, clippy::pedantic)]

use plcs::Catalogue;
use plcs::ap239::{
    DayInMonthNumber, Location, LocationAssignment, LocationRelationship, MonthInYearNumber,
    ProductAsRealized, YearNumber,
};
use plcs::prelude::*;
use plcs_templates::oasis::{
    assigning_calendar_date, assigning_descriptor, assigning_identification_with_no_organization,
    assigning_reference_data,
};

/// The depot's templates and the library's.
#[must_use]
pub fn catalogue() -> Catalogue {
    // `store` comes in with `shelf`, which calls it.
    plcs_templates::catalogue().with([&shelf::TEMPLATE, &booking_in::TEMPLATE])
}

/// A building of the depot. It is a template of its own so that its shelves share it.
#[plcs_template(crate = plcs, context = "Depot", revision = "1")]
#[unique(name = "One store per name", key(name), instance = location)]
pub fn store(
    /// What the depot calls the building.
    name: Text,
) {
    /// The building.
    #[reference]
    let location = Location { name, description: "Store" };
}

/// A shelf in a store.
#[plcs_template(crate = plcs, context = "Depot", revision = "1")]
#[unique(name = "One shelf per code", key(store, code), instance = location)]
pub fn shelf(
    /// The name of the building that the shelf is in.
    #[param(default = "Main store")]
    store: Text,
    /// The code on the shelf's label.
    #[param(name = "ID")]
    code: Text,
) {
    /// The shelf.
    #[reference]
    let location = Location { ..IGNORE };
    assigning_identification_with_no_organization {
        items: location,
        id: code,
        id_class_name: "Location_identification_code",
    };
    let building = store { name: store };
    LocationRelationship {
        name: "holds",
        relating: building.location,
        related: location,
        ..IGNORE
    };
}

/// Records that an item was put on a shelf.
#[plcs_template(crate = plcs, short_name = "book_in", context = "Depot", revision = "1")]
pub fn booking_in(
    /// The item.
    item: Ref<ProductAsRealized>,
    /// Where it was put.
    shelf: Ref<Location>,
    /// The year in which it arrived.
    year: YearNumber,
    /// The month in which it arrived.
    month: MonthInYearNumber,
    /// The day on which it arrived.
    day: DayInMonthNumber,
    /// Any damage that was seen on arrival.
    damage: Option<Text>,
) {
    /// The item's stay on the shelf.
    #[reference]
    let stay =
        LocationAssignment { entity_for_location: item, location_for_assignment: shelf, ..IGNORE };
    assigning_reference_data { items: stay, class_name: "End_location" };
    assigning_calendar_date { items: stay, date_class_name: "Date_actual_start", year, month, day };
    if let Some(damage) = damage {
        assigning_descriptor { descr: damage, is_assigned_to: stay };
    }
}

// Mistakes: 7
use plcs_core::ap239::{CalendarDate, Location, ResourceItem};
use plcs_core::prelude::*;
use plcs_templates::oasis::{assigning_descriptor, assigning_document};

#[plcs_template]
#[unique(name = "One delivery per dock", key(dok), instance = location)]
fn delivery(dock: Text, note: Option<Text>, item: Ref<ResourceItem>, carrier: Text) {
    #[reference]
    let location = Location { nmae: dock };
    CalendarDate { year_component: 2024, month_component: 13, day_component: 1 };
    assigning_descriptor { descr: note, is_assigned_to: location };
    assigning_document { assigned_document: item, is_assigned_to: location };
}

fn main() {}

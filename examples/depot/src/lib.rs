//! A small DEX, invented as an example: a depot tells an owner what it found and what it did.
//!
//! Its templates only call the library's, and make no instance themselves.
//!
//! ```
//! use plcs::prelude::*;
//!
//! let mut data = DataSet::new();
//! let pump = depot::equipment().serial("HP-0412").part("Pump").maker("Halden").instantiate(&mut data)?;
//! depot::defect()
//!     .item(pump.par())
//!     .found("2026-03-05T09:20Z".parse::<Timestamp>()?)
//!     .inspector("Okafor")
//!     .symptoms(["Leaks", "Runs hot"])
//!     .instantiate(&mut data)?;
//! assert_eq!(depot::defect::find(&data)[0].arguments().symptoms, ["Leaks", "Runs hot"]);
//! # Ok::<(), plcs::Error>(())
//! ```

#![deny(missing_docs, clippy::all, clippy::pedantic)]

use plcs::Catalogue;
use plcs::ap239::{ProductAsIndividualView, ProductAsRealized};
use plcs::prelude::*;
use plcs::standard_classes::{
    APPROVED, CREATOR_OF, DATE_ACTUAL_ASSESSMENT, DATE_ACTUAL_START, FAILURE_MODE,
};
use plcs_templates::oasis::{
    assigning_approval, assigning_assessed_state, assigning_calendar_date, assigning_descriptor,
    assigning_person_in_organization, assigning_time, representing_assembly_structure,
    representing_part, representing_person_in_organization, representing_product_as_realized,
    representing_typical_activity, representing_work_order,
};

const DEPOT: &str = "Carrick Depot";

/// The depot's templates and the library's.
#[must_use]
pub fn catalogue() -> Catalogue {
    plcs_templates::catalogue().with([
        &equipment::TEMPLATE,
        &defect::TEMPLATE,
        &repair::TEMPLATE,
        &fitting::TEMPLATE,
    ])
}

/// An item of equipment that the depot looks after.
#[plcs_template(crate = plcs, context = "Depot", revision = "2")]
pub fn equipment(
    /// Its serial number.
    #[param(example = "HP-0412")]
    serial: Text,
    /// The number of its part.
    #[param(example = "Hydraulic pump")]
    part: Text,
    /// Who gave both numbers.
    #[param(example = "Halden Rotorcraft")]
    maker: Text,
) {
    let design = representing_part {
        part_id: part,
        part_org_id: maker,
        part_vn_id: "/NULL",
        part_vn_org_id: "/NULL",
    };
    let item = representing_product_as_realized {
        id: serial,
        id_owner: maker,
        product_design: design.part,
    };

    /// The item, as defects and repairs name it.
    #[reference]
    let par = item.par;
    /// The item, as a part of an assembly.
    #[reference]
    let view = item.view;
}

/// Records that an inspector thinks an item has failed.
#[plcs_template(crate = plcs, context = "Depot", revision = "2")]
pub fn defect(
    /// The item.
    item: Ref<ProductAsRealized>,
    /// When the defect was found.
    #[param(example = "2026-03-05T09:20Z")]
    found: Timestamp,
    /// The family name of who found it.
    #[param(example = "Okafor")]
    inspector: Text,
    /// What they saw.
    #[param(example = ["Leaks at the shaft", "Runs hot"])]
    symptoms: Vec<Text>,
) {
    let failed = assigning_assessed_state { assigned_to: item, state_class_name: FAILURE_MODE };

    /// Who judged so, and when.
    assigning_person_in_organization {
        items: failed.assessment,
        last_name: inspector,
        org_id: DEPOT,
        role_class_name: CREATOR_OF,
    };
    assigning_time { items: failed.assessment, date_class_name: DATE_ACTUAL_ASSESSMENT, ..found };

    /// Each symptom is a note on the state.
    for symptom in symptoms {
        assigning_descriptor { is_assigned_to: failed.state, descr: symptom };
    }
}

/// Orders some items to be repaired.
#[plcs_template(crate = plcs, context = "Depot", revision = "2")]
pub fn repair(
    /// The order's number.
    #[param(example = "WO-2041")]
    number: Text,
    /// The day on which it was issued.
    #[param(example = "2026-03-06")]
    issued: Date,
    /// The family name of who approved it.
    #[param(example = "Lindqvist")]
    manager: Text,
    /// What is to be repaired.
    #[param(example = ["pump"])]
    items: Vec<Ref<ProductAsRealized>>,
) {
    let work = representing_typical_activity { id: "Repair", id_owner: DEPOT };
    let approver = representing_person_in_organization { last_name: manager, org_id: DEPOT };
    representing_work_order {
        id: number,
        org_id: DEPOT,
        status: APPROVED,
        person_org: approver.pers_in_org,
        method: work.act_method,
        issued,
        items,
    };
}

/// Records that one item was fitted to another, and signed for.
#[plcs_template(crate = plcs, short_name = "fit", context = "Depot", revision = "2")]
pub fn fitting(
    /// What it was fitted to.
    assembly: Ref<ProductAsIndividualView>,
    /// What was fitted.
    component: Ref<ProductAsIndividualView>,
    /// Where in the assembly it sits.
    #[param(example = "No. 2 system")]
    position: Option<Text>,
    /// The day on which it was fitted.
    #[param(example = "2026-03-09")]
    fitted: Date,
    /// The family name of who signed for the work.
    #[param(example = "Okafor")]
    inspector: Text,
) {
    let structure = representing_assembly_structure {
        parent: assembly,
        child: component,
        location_indicator: position,
    };
    assigning_calendar_date {
        items: structure.usage,
        date_class_name: DATE_ACTUAL_START,
        ..fitted
    };
    let signer = representing_person_in_organization { last_name: inspector, org_id: DEPOT };
    assigning_approval { items: structure.usage, status: APPROVED, person_org: signer.pers_in_org };
}

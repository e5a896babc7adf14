//! Templates of a user's own, in the shapes that are hard to read back, and a catalogue that has them.

use plcs_core::ap239::{
    AnyNumberValue, ContentItemSelected, Contract, DayInMonthNumber, Location, LocationAssignment,
    LocationRelationship, Message, MonthInYearNumber, Organization,
    OrganizationOrPersonInOrganizationAssignment, Part, PartViewDefinition, Person,
    PersonInOrganization, YearNumber,
};
use plcs_core::prelude::*;
use plcs_core::{Catalogue, Expansion, Extraction, Template};
use plcs_templates::oasis::{
    assigning_calendar_date, assigning_descriptor, assigning_identification,
    assigning_reference_data, assigning_time,
};
use plcs_templates::uk_defence;

/// A user's template, with a block on its own instance, one on an argument and one that nothing ties to the rest.
#[plcs_template]
pub fn storing(
    shelf: Text,
    role: ClassName,
    note: Option<Text>,
    warning: Option<Text>,
    load_value: Option<AnyNumberValue>,
    load_unit: Option<ClassName>,
    part: Ref<Part>,
    view: Option<Ref<PartViewDefinition>>,
) {
    #[reference]
    let place = Location { ..IGNORE };
    assigning_identification { items: place, id: shelf, id_class_name: "Name", org_id: "Stores" };
    let stay =
        LocationAssignment { entity_for_location: part, location_for_assignment: place, ..IGNORE };
    assigning_reference_data { items: stay, class_name: role };
    if let Some(note) = note {
        assigning_descriptor { descr: note, is_assigned_to: place };
    }
    if let Some(warning) = warning {
        assigning_descriptor { descr: warning, is_assigned_to: part };
    }
    if let (Some(value), Some(unit), Some(view)) = (load_value, load_unit, view) {
        uk_defence::property { id: "Load", value, unit, a_property_of: view };
    }
}

/// A user's template with a mandatory parameter that only an optional block uses.
#[plcs_template]
#[unique(name = "One aisle", key(name), instance = aisle)]
pub fn aisle(name: Text, link: Option<Text>, neighbour: Ref<Location>) {
    #[reference]
    let aisle = Location { name, description: "aisle" };
    if let Some(link) = link {
        LocationRelationship { name: link, relating: aisle, related: neighbour };
    }
}

/// Two identifiers that only `usually` tells apart, and two dates that only their order does.
#[plcs_template]
#[unique(name = "One lease", key(number), instance = contract)]
#[ordered(start, end)]
pub fn lease(
    number: Text,
    #[param(subclass_of = "Identification_code", usually = "Identification_code")]
    number_class: ClassName,
    file: Text,
    file_class: ClassName,
    start_year: YearNumber,
    start_month: MonthInYearNumber,
    start_day: DayInMonthNumber,
    end_year: YearNumber,
    end_month: MonthInYearNumber,
    end_day: DayInMonthNumber,
) {
    #[reference]
    let contract = Contract { purpose: "lease", ..IGNORE };
    assigning_identification {
        items: contract,
        id: number,
        id_class_name: number_class,
        org_id: "Lessor",
    };
    assigning_identification {
        items: contract,
        id: file,
        id_class_name: file_class,
        org_id: "Lessor",
    };
    assigning_calendar_date {
        items: contract,
        date_class_name: "Date_actual",
        year: start_year,
        month: start_month,
        day: start_day,
    };
    assigning_calendar_date {
        items: contract,
        date_class_name: "Date_actual",
        year: end_year,
        month: end_month,
        day: end_day,
    };
}

/// A shared instance, two whole dates in an order, and a reference that may be absent.
#[plcs_template]
#[unique(name = "One berth", key(berth), instance = place, shared)]
#[ordered(arrived, due)]
#[characterization(name = "Remarks", on = stay, template = assigning_descriptor, about = "Why.")]
pub fn visit(
    #[param(example = "B7")] berth: Text,
    #[param(example = "2026-03-05T09:20+01:00")] arrived: Timestamp,
    due: Option<Date>,
    guest: Ref<Part>,
) {
    #[reference]
    let place = Location { ..IGNORE };
    assigning_identification { items: place, id: berth, id_class_name: "Name", org_id: PORT };
    #[reference]
    let stay =
        LocationAssignment { entity_for_location: guest, location_for_assignment: place, ..IGNORE };
    assigning_time { items: stay, date_class_name: "Date_actual_start", ..arrived };
    if let Some(due) = due {
        let end =
            assigning_calendar_date { items: stay, date_class_name: "Date_planned_end", ..due };
        #[reference]
        let deadline = end.date_assgn;
    }
}

const PORT: &str = "Port of Skerry";

/// Loops over text, dates and instances, one of which pushes.
#[plcs_template]
#[unique(name = "One bulletin", key(number), instance = message)]
pub fn bulletin(
    number: Text,
    #[param(example = ["Fog", "Ice"])] notes: Vec<Text>,
    days: Vec<Date>,
    about: Vec<Ref<Part>>,
) {
    #[reference]
    let message = Message { id: number, ..IGNORE };
    for note in notes {
        assigning_descriptor { descr: note, is_assigned_to: message };
    }
    for day in days {
        assigning_calendar_date { items: message, date_class_name: "Date_actual", ..day };
    }
    for contents in about {
        let content = ContentItemSelected { contents, ..IGNORE };
        message.contains.push(content);
    }
}

/// Lists that go straight to an ordered aggregate, and to a callee.
#[plcs_template]
pub fn pilot(name: Text, middle_names: Vec<Text>, licence: Text, remarks: Vec<Text>) {
    let person = Person { last_name: name, middle_names };
    let issued = bulletin { number: licence, notes: remarks };
    let port = Organization { name: PORT };
    let post = PersonInOrganization {
        concerned_person: person,
        containing_organization: port,
        role: "Pilot",
    };
    OrganizationOrPersonInOrganizationAssignment {
        assigned_entity: post,
        role: "Holder",
        items: issued.message,
    };
}

pub static OWN: [&Template; 6] = [
    &storing::TEMPLATE,
    &aisle::TEMPLATE,
    &lease::TEMPLATE,
    &visit::TEMPLATE,
    &bulletin::TEMPLATE,
    &pilot::TEMPLATE,
];

pub fn catalogue() -> Catalogue {
    plcs_templates::catalogue().with(OWN)
}

pub fn expand_with_own(calls: &str) -> DataSet {
    let catalogue = catalogue();
    let mut expansion = Expansion::new(DataSet::new(), &catalogue);
    expansion.add_calls("test.calls", calls);
    expansion.finish().unwrap_or_else(|error| panic!("{error}\n{calls}"))
}

pub fn calls_of(extraction: &Extraction) -> String {
    let mut calls = Vec::new();
    extraction.write_calls(&mut calls).unwrap();
    String::from_utf8(calls).unwrap()
}

pub fn extract(data: &DataSet) -> String {
    calls_of(&Extraction::new(data, &catalogue()))
}

//! Typed reading of instances.

use crate::samples::{FLEET, expand, open};
use plcs_core::ap239::{
    IdentificationAssignment, LocalTime, OffsetOrientation, Organization, Part, PartVersion,
    Person, ProductVersion,
};
use plcs_core::prelude::*;

#[test]
fn references_chain_and_inherited_attributes_are_there() {
    let data = open(
        "#1=PART('P',$,'d');\n#2=PART_VERSION('C',$,#1);\n#3=PERSON('Lee',$,('B','A'),$,$);\n#4=TIME_OFFSET(1,$,.AHEAD.);\n#5=LOCAL_TIME(9,$,1.5,#4);",
    );
    let version = data.entities::<PartVersion>().next().unwrap();
    assert_eq!(
        (version.id(), version.of_product().name(), version.of_product().description()),
        ("C", None, Some("d"))
    );
    assert!(version.upcast::<ProductVersion>().of_product().downcast::<Part>().is_some());
    let person = data.entities::<Person>().next().unwrap();
    assert_eq!(
        (Vec::from_iter(person.middle_names()), person.prefix_titles().len()),
        (vec!["B", "A"], 0)
    );
    let time = data.entities::<LocalTime>().next().unwrap();
    assert_eq!(
        (time.minute_component(), time.second_component(), time.zone().sense()),
        (None, Some(1.5), OffsetOrientation::Ahead)
    );
}

#[test]
fn referrers_lead_from_an_instance_to_its_assignments() {
    let data = expand(FLEET);
    for organization in data.entities::<Organization>() {
        let id = organization.referrers::<IdentificationAssignment>().next().unwrap();
        assert!(id.items().any(|item| item.downcast::<Organization>().map(|own| own.to_ref())
            == Some(organization.to_ref())));
    }
    assert!(data.entities::<Organization>().count() > 1);
}

#[test]
fn a_reference_of_another_data_set_is_an_error() {
    let part = open("#1=PART('P',$,$);").entities::<Part>().next().unwrap().to_ref();
    assert!(DataSet::new().entity(part).is_err());
}

//! `#[unique(..., shared)]`, and what a characterization adds to a DEX.

use crate::foreign::Foreign;
use crate::graph::text;
use crate::own_templates::{expand_with_own, visit};
use crate::samples::read;
use plcs_core::ap239::{IdentificationAssignment, Location, LocationAssignment, Part};
use plcs_core::prelude::*;

const TWO_BERTHS: &str = "
    /representing_part(part_id=p, part_org_id=o, part_vn_id=v, part_vn_org_id=o)/
    %^p = $representing_part.part%
    /visit(berth='B1', arrived='2026-03-05T09Z', guest=^p)/
    /visit(berth='B1', arrived='2026-03-06T09Z', guest=^p)/
    /visit(berth='B2', arrived='2026-03-07T09Z', guest=^p)/";

fn counts(data: &DataSet) -> [usize; 3] {
    let berths =
        data.entities::<IdentificationAssignment>().filter(|id| id.identifier().starts_with('B'));
    [
        data.entities::<Location>().count(),
        berths.count(),
        data.entities::<LocationAssignment>().count(),
    ]
}

#[test]
fn only_the_instance_and_what_hangs_on_it_are_reused() {
    let data = expand_with_own(TWO_BERTHS);
    assert_eq!(counts(&data), [2, 2, 3]);
    assert_eq!(visit::find(&data).len(), 3);
    assert!(visit::validate_uniqueness(&data).is_empty());
}

#[test]
fn a_received_file_has_its_shared_instances_reused() {
    let mut data = read(Foreign::of(&text(&expand_with_own(TWO_BERTHS))).shuffled(1).text());
    let guest = data.entities::<Part>().next().unwrap().to_ref();
    let arrived: Timestamp = "2026-03-08T09Z".parse().unwrap();
    visit().berth("B2").arrived(arrived).guest(guest).instantiate(&mut data).unwrap();
    assert_eq!(counts(&data), [2, 2, 4]);
}

#[test]
fn two_instances_with_a_shared_key_are_duplicates() {
    let data = read(text(&expand_with_own(TWO_BERTHS)).replace("'B2'", "'B1'"));
    assert_eq!(visit::validate_uniqueness(&data).len(), 1);
}

#[test]
fn of_gives_the_occurrences_that_hand_an_instance_back() {
    let data = expand_with_own(TWO_BERTHS);
    let all = visit::find(&data);
    let days = |found: Vec<plcs_core::Occurrence<visit::Args, visit::References>>| {
        Vec::from_iter(found.iter().map(|visit| visit.arguments().arrived.date().day()))
    };
    assert_eq!(days(visit::of(&data, all[0].references().place())), [5, 6]);
    assert_eq!(days(visit::of(&data, all[1].references().stay())), [6]);
    assert_eq!(days(visit::of(&data, all[0].arguments().guest)), [0; 0]);
}

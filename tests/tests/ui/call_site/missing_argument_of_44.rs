use plcs_core::prelude::*;
use plcs_templates::modavdex::modavdexmessage_geographical_change;

#[rustfmt::skip]
fn main() {
    modavdexmessage_geographical_change()
        .msg_identifier("M-1").sender_organization("A").receiver_organization("B")
        .contract_identifier("C-1").security_class("Unclassified")
        .sent_year(2024).sent_month(1).sent_day(2).sent_hour(3)
        .extract_year(2024).extract_month(1).extract_day(2).extract_hour(3)
        .activity_identifier("A-1").activity_organization("A").activity_type("Move")
        .activity_year(2024).activity_month(1).activity_day(2).activity_hour(3)
        .part_number("Pump").prev_loc_id("Bay 1").new_loc_id("Bay 2")
        .from_year(2024).from_month(1).from_day(2).from_hour(3)
        .to_year(2024).to_month(1).to_day(2).to_hour(3)
        .instantiate(&mut DataSet::new())
        .unwrap();
}

//! The fleet: at scale 1, 10,000 messages about 500 aircraft, and 5,000 assets. It is made as calls, or through the Rust API.

use crate::Result;
use plcs_core::DataSet;
use plcs_templates::modavdex::modavdexmessage_geographical_change;
use plcs_templates::oasis::{representing_organization, representing_part};
use plcs_templates::uk_defence::asset_managed_product;
use std::io::Write;

const OPERATOR: &str = "Northmoor Air Services";
const MAKER: &str = "Halden Rotorcraft";

struct Message {
    id: String,
    flight: String,
    serial: String,
    model: String,
    from: String,
    to: String,
    year: usize,
    month: usize,
    day: usize,
    hour: usize,
    minute: usize,
}

struct Asset {
    serial: String,
    id: String,
    period: String,
    name: String,
    value: f64,
    month: usize,
    day: usize,
}

fn messages(scale: usize, aircraft: usize) -> impl Iterator<Item = Message> {
    (0..10_000 * scale).map(move |n| Message {
        id: format!("MSG-{n:07}"),
        flight: format!("FLT-{n:07}"),
        serial: format!("AC-{:05}", n % aircraft),
        model: format!("H{}", 30 + n % aircraft % 20),
        from: format!("Base {}", n % 97),
        to: format!("Base {}", (n + 31) % 97),
        year: 2015 + n / 7 % 10,
        month: 1 + n / 28 % 12,
        day: 1 + n % 28,
        hour: n % 19,
        minute: n % 59,
    })
}

fn assets(scale: usize) -> impl Iterator<Item = Asset> {
    (0..5_000 * scale).map(|n| Asset {
        serial: format!("GB-{n:07}"),
        id: format!("A-{n:07}"),
        period: format!("A-{n:07}-1"),
        name: format!("Gearbox {n}"),
        value: 1000.5 + (n % 9000) as f64,
        month: 1 + n % 12,
        day: 1 + n % 28,
    })
}

pub fn write_calls(scale: usize, aircraft: usize, out: &mut impl Write) -> Result {
    for Message { id, flight, serial, model, from, to, year, month, day, hour, minute } in
        messages(scale, aircraft)
    {
        let time = |name: &str, hour: usize| {
            format!(
                "{name}_year='{year}', {name}_month='{month}', {name}_day='{day}', \
                 {name}_hour='{hour}', {name}_minute='{minute}', {name}_second='0'"
            )
        };
        writeln!(
            out,
            "/MoDAvDEXmessage_geographical_change(msg_identifier='{id}',\n    {},",
            time("sent", hour + 2)
        )?;
        writeln!(
            out,
            "    sender_organization='{OPERATOR}', receiver_organization='{MAKER}', \
             contract_identifier='SUP-77',"
        )?;
        writeln!(out, "    {},\n    security_class='Unclassified',", time("extract", hour + 2))?;
        writeln!(
            out,
            "    activity_identifier='{flight}', activity_organization='{OPERATOR}',\n    {},",
            time("activity", hour)
        )?;
        writeln!(
            out,
            "    activity_type='Typical_activity', serial_number='{serial}', \
             part_number='{model}', supplier='{MAKER}',"
        )?;
        writeln!(
            out,
            "    prev_loc_id='{from}', new_loc_id='{to}',\n    {},\n    {})/",
            time("from", hour),
            time("to", hour + 1)
        )?;
    }
    writeln!(
        out,
        "/representing_part(part_id='GB', part_org_id='{MAKER}', part_vn_id='C', \
         part_vn_org_id='{MAKER}')/"
    )?;
    writeln!(out, "%^design = $representing_part.version%")?;
    writeln!(
        out,
        "/representing_organization(org_id='{OPERATOR}', org_id_class_name='Organization_name')/"
    )?;
    writeln!(out, "%^owner = $representing_organization.org%")?;
    for Asset { serial, id, period, name, value, month, day } in assets(scale) {
        writeln!(
            out,
            "/asset_managed_product(prod_id='{serial}', prod_source_organization='HALDEN', \
             prod_type='Serial_identification_code',"
        )?;
        writeln!(
            out,
            "    category='Product_in_possession', book_value='{value}', book_value_unit='GBP', \
             owned_by=^owner,"
        )?;
        writeln!(out, "    end_date_year='2031', end_date_month='{month}', end_date_day='{day}',")?;
        writeln!(
            out,
            "    start_date_year='2021', start_date_month='{month}', start_date_day='{day}',"
        )?;
        writeln!(
            out,
            "    amp_id='{period}', amp_source_organization='NORTHMOOR', \
             amp_type='Asset_managed_product_identification_code',"
        )?;
        writeln!(
            out,
            "    depreciation_period_value_unit='Year', depreciation_period_value='10', \
             name='{name}',"
        )?;
        writeln!(
            out,
            "    asset_id='{id}', asset_source_organization='NORTHMOOR', \
             asset_type='Asset_identification_code', conforms_with=^design)/"
        )?;
    }
    Ok(())
}

pub fn instantiate(scale: usize) -> Result<DataSet> {
    let mut data = DataSet::new();
    for message in messages(scale, 500 * scale) {
        let [year, month, day, hour, minute] =
            [message.year, message.month, message.day, message.hour, message.minute]
                .map(|n| n as i64);
        #[rustfmt::skip]
        let call = modavdexmessage_geographical_change()
            .msg_identifier(message.id).contract_identifier("SUP-77").security_class("Unclassified")
            .sender_organization(OPERATOR).receiver_organization(MAKER)
            .sent_year(year).sent_month(month).sent_day(day).sent_hour(hour + 2).sent_minute(minute).sent_second(0)
            .extract_year(year).extract_month(month).extract_day(day).extract_hour(hour + 2).extract_minute(minute).extract_second(0)
            .activity_identifier(message.flight).activity_organization(OPERATOR).activity_type("Typical_activity")
            .activity_year(year).activity_month(month).activity_day(day).activity_hour(hour).activity_minute(minute).activity_second(0)
            .serial_number(message.serial).part_number(message.model).supplier(MAKER)
            .prev_loc_id(message.from).new_loc_id(message.to)
            .from_year(year).from_month(month).from_day(day).from_hour(hour).from_minute(minute).from_second(0)
            .to_year(year).to_month(month).to_day(day).to_hour(hour + 1).to_minute(minute).to_second(0);
        call.instantiate(&mut data)?;
    }
    let part =
        representing_part().part_id("GB").part_org_id(MAKER).part_vn_id("C").part_vn_org_id(MAKER);
    let design = part.instantiate(&mut data)?.version();
    let owner = representing_organization()
        .org_id(OPERATOR)
        .org_id_class_name("Organization_name")
        .instantiate(&mut data)?
        .org();
    for asset in assets(scale) {
        let [month, day] = [asset.month, asset.day].map(|n| n as i64);
        #[rustfmt::skip]
        let call = asset_managed_product()
            .prod_id(asset.serial).prod_source_organization("HALDEN").prod_type("Serial_identification_code")
            .category("Product_in_possession").book_value(asset.value).book_value_unit("GBP").owned_by(owner)
            .end_date_year(2031).end_date_month(month).end_date_day(day)
            .start_date_year(2021).start_date_month(month).start_date_day(day)
            .amp_id(asset.period).amp_source_organization("NORTHMOOR").amp_type("Asset_managed_product_identification_code")
            .depreciation_period_value_unit("Year").depreciation_period_value(10).name(asset.name)
            .asset_id(asset.id).asset_source_organization("NORTHMOOR").asset_type("Asset_identification_code").conforms_with(design);
        call.instantiate(&mut data)?;
    }
    Ok(data)
}

/// The same instances in an order that has nothing to do with the calls.
pub fn shuffled(file: &str) -> String {
    let mut lines: Vec<&str> = file.split_inclusive('\n').collect();
    let first = lines.iter().position(|line| line.starts_with('#')).unwrap_or(0);
    let end = lines.iter().rposition(|line| line.starts_with('#')).map_or(0, |last| last + 1);
    let mut state = 10303u64;
    for at in (first + 1..end).rev() {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        lines.swap(at, first + (state >> 33) as usize % (at + 1 - first));
    }
    lines.concat()
}

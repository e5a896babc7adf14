//! `exp:header`, which has Part 21's header in another form.
//!
//! Part 21 has a list for the author, with the name and then the address, and likewise for the organization.

use super::elements::{Element, Elements};
use super::loose::Loose;
use super::markup::push_element;
use crate::part21::Header;
use crate::report::Finding;
use std::io;

pub fn read(
    elements: &mut Elements,
    element: &Element,
    header: &mut Header,
) -> Result<(), Finding> {
    let mut seen = Vec::new();
    while let Some(item) = elements.child(Some(element))? {
        let name = elements.name(&item).local.to_ascii_lowercase();
        let mut lines = Vec::new();
        texts(elements, &item, &mut lines)?;
        let text = lines.concat();
        match &*name {
            _ if seen.contains(&name) => {
                elements.note(Loose::HeaderItem);
                continue;
            }
            "name" => header.name = text,
            "time_stamp" => header.time_stamp = Some(text.trim().to_owned()),
            "author" => header.author = lines,
            "organization" => header.organization = lines,
            "preprocessor_version" => header.preprocessor_version = text,
            "originating_system" => header.originating_system = text,
            "authorization" => header.authorization = text,
            "documentation" => header.description = text.lines().map(str::to_owned).collect(),
            _ => {
                elements.note(Loose::HeaderItem);
                continue;
            }
        }
        seen.push(name);
    }
    Ok(())
}

pub fn write(out: &mut Vec<u8>, header: &Header) -> io::Result<()> {
    let optional = |out: &mut Vec<u8>, name: &str, text: &str| {
        if !text.is_empty() {
            push_element(out, name, text);
        }
    };
    out.extend(b"<exp:header>");
    optional(out, "name", &header.name);
    let time_stamp = header.time_stamp_or_now()?;
    optional(out, "time_stamp", if is_date_time(&time_stamp) { &time_stamp } else { "" });
    for (role, lines) in [("author", &header.author), ("organization", &header.organization)] {
        let Some((name, address)) = lines.split_first() else { continue };
        out.extend(format!("<{role}>").bytes());
        push_element(out, "name", name);
        out.extend(b"<address>");
        address.iter().for_each(|line| push_element(out, "address_line", line));
        out.extend(format!("</address></{role}>").bytes());
    }
    optional(out, "preprocessor_version", &header.preprocessor_version);
    optional(out, "originating_system", &header.originating_system);
    optional(out, "authorization", &header.authorization);
    optional(out, "documentation", &header.description.join("\n"));
    out.extend(b"</exp:header>\n");
    Ok(())
}

/// Whether it is a `dateTime` of XML Schema.
pub fn is_date_time(text: &str) -> bool {
    let shape = text.replace(|c: char| c.is_ascii_digit(), "0");
    let Some(rest) = shape.strip_prefix("0000-00-00T00:00:00") else { return false };
    let zone = rest.strip_prefix(".0").map_or(rest, |rest| rest.trim_start_matches('0'));
    let zoned = if zone.is_empty() { format!("{text}Z") } else { text.to_owned() };
    matches!(zone, "" | "Z" | "+00:00" | "-00:00")
        && !text.starts_with("0000")
        && &text[17..19] != "60"
        && plcs_base::dates::parse(&zoned, crate::schema::id::TIMESTAMP).is_ok()
}

/// Each text in an element that is not blank.
fn texts(elements: &mut Elements, element: &Element, all: &mut Vec<String>) -> Result<(), Finding> {
    loop {
        let child = elements.child(Some(element))?;
        all.extend((!elements.text.trim().is_empty()).then(|| elements.text.clone()));
        let Some(child) = child else { return Ok(()) };
        texts(elements, &child, all)?;
    }
}

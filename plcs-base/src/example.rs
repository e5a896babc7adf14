//! What an example call gives a mandatory parameter for which its author has no example.

use crate::schema::{self, Sort, TypeId, id};

/// A value of type `ty`, as a call spells it. `class` is one that the parameter admits, if it names any.
pub fn stand_in<'a>(name: &'a str, ty: TypeId, class: Option<&'a str>) -> &'a str {
    match (ty, schema::sort(ty)) {
        (id::CLASS_NAME, _) => class.unwrap_or("Some_class"),
        (id::URN, _) => "urn:plcs:rdl:std",
        (id::DATE, _) => "2026-01-01",
        (id::TIMESTAMP, _) => "2026-01-01T01:01Z",
        (id::YEAR_NUMBER, _) => "2026",
        (id::OFFSET_ORIENTATION, _) => "ahead",
        (_, Sort::Text | Sort::Instance) => name,
        (_, Sort::Boolean | Sort::Logical) => "false",
        (_, Sort::Enumeration) => schema::values(ty)[0],
        _ => "1",
    }
}

//! The header section of an exchange file (ISO 10303-21, clause 8).

use super::values::{push_text, row_text, value_text};
use crate::store::{Cell, Store, View};
use std::io;
use std::time::{SystemTime, UNIX_EPOCH};

/// Who wrote a file, when and why. Fill it in through [`DataSet::header_mut`](crate::DataSet::header_mut).
///
/// Other header entities of a file that was read are kept, and written again.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    /// What the file holds.
    pub description: Vec<String>,
    /// The file's name.
    pub name: String,
    /// When the file was made, in ISO 8601. `None` writes the time from the environment
    /// variable `SOURCE_DATE_EPOCH`, or else the present time, in UTC.
    pub time_stamp: Option<String>,
    /// Who made the file.
    pub author: Vec<String>,
    /// The authors' organizations.
    pub organization: Vec<String>,
    /// The program that wrote the file.
    pub preprocessor_version: String,
    /// The system that the data came from.
    pub originating_system: String,
    /// Who approved sending the file.
    pub authorization: String,
    level: String,
    schemas: Vec<String>,
    /// Whole records, ready to be written.
    others: Vec<String>,
    pub(super) sections: Vec<Section>,
    /// How many instances were read.
    pub(super) read: usize,
}

/// A DATA section that was read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Section {
    pub first: usize,
    /// With their parentheses, ready to be written.
    pub parameters: Option<String>,
    /// Its name and its schema, if the parameters are those.
    pub identity: Option<(String, String)>,
}

impl Section {
    pub fn new(first: usize, store: &Store, row: &[Cell]) -> Self {
        let identity = match *row {
            [name, schemas] if let [schema] = store.members(schemas)[..] => {
                store.as_text(name).zip(store.as_text(schema))
            }
            _ => None,
        };
        let identity = identity.map(|(name, schema)| (name.to_owned(), schema.to_owned()));
        Self { first, parameters: Some(row_text(store, row)), identity }
    }
}

/// Whether two identifiers name one schema. An object identifier in braces may follow the name.
fn same_schema(one: &str, other: &str) -> bool {
    schema_name(one).eq_ignore_ascii_case(schema_name(other))
}

fn schema_name(identifier: &str) -> &str {
    identifier.split('{').next().unwrap_or_default().trim()
}

impl Header {
    pub(super) const REQUIRED: [&str; 3] = ["FILE_DESCRIPTION", "FILE_NAME", "FILE_SCHEMA"];

    pub(super) const OPTIONAL: [&str; 4] =
        ["FILE_POPULATION", "SCHEMA_POPULATION", "SECTION_CONTEXT", "SECTION_LANGUAGE"];

    /// Takes in one header record. Returns whether it was as the standard asks.
    pub(super) fn take(&mut self, name: &str, store: &Store, row: &[Cell]) -> bool {
        let mut values = Values { store, row: row.iter(), exact: true };
        match name {
            "FILE_DESCRIPTION" => (self.description, self.level) = (values.list(), values.text()),
            "FILE_NAME" => {
                (self.name, self.time_stamp) = (values.text(), Some(values.text()));
                (self.author, self.organization) = (values.list(), values.list());
                (self.preprocessor_version, self.originating_system) =
                    (values.text(), values.text());
                self.authorization = values.text();
            }
            "FILE_SCHEMA" => {
                self.schemas = values.list();
                self.schemas.retain(|schema| !schema.trim().is_empty());
                values.exact &= !self.schemas.is_empty();
            }
            _ => {
                self.others.push(format!("{name}{}", row_text(store, row)));
                return true;
            }
        }
        values.exact && values.row.len() == 0
    }

    /// An empty level counts as a gap in the header.
    pub(super) fn has_unknown_level(&self) -> bool {
        !matches!(
            &*self.level,
            "" | "1" | "2" | "2;1" | "2;2" | "3;1" | "3;2" | "4;1" | "4;2" | "4;3"
        )
    }

    pub(super) fn has_schema(&self, identifier: &str) -> bool {
        self.schemas.is_empty() || self.schemas.iter().any(|own| same_schema(own, identifier))
    }

    /// The sections to write, if they have names. Instances that were added never go into one of another schema.
    pub(super) fn named_sections(&self, instances: usize, schema: &str) -> Vec<Section> {
        let mut sections = self.sections.clone();
        if sections.iter().all(|section| section.parameters.is_none()) {
            return Vec::new();
        }
        let last = sections.last().and_then(|section| section.identity.as_ref());
        if instances > self.read && last.is_some_and(|(_, own)| !same_schema(own, schema)) {
            let taken: hashbrown::HashSet<&str> = self
                .sections
                .iter()
                .filter_map(|section| Some(&*section.identity.as_ref()?.0))
                .collect();
            let name = (1..)
                .map(|number| format!("added {number}"))
                .find(|name| !taken.contains(&**name))
                .unwrap_or_default();
            let parameters = Some(format!("('{name}',('{schema}'))"));
            sections.push(Section { first: self.read, parameters, identity: None });
        }
        sections
    }

    pub(super) fn is_edition_3(&self) -> bool {
        self.level.starts_with("4;")
    }

    /// The schemas that the header names, unless `expected` is among them.
    pub(super) fn other_schema(&self, expected: &str) -> Option<String> {
        let names = self.schemas.iter().map(|identifier| schema_name(identifier));
        (!self.has_schema(expected)).then(|| names.collect::<Vec<_>>().join(", "))
    }

    pub(crate) fn time_stamp_or_now(&self) -> io::Result<String> {
        self.time_stamp.clone().map_or_else(|| seconds_now().map(time_stamp), Ok)
    }

    /// Whether the file had more in its header than the public fields, or named its sections.
    #[cfg(feature = "xml")]
    pub(crate) fn has_more(&self) -> bool {
        !self.others.is_empty()
            || self.schemas.len() > 1
            || self.sections.iter().any(|section| section.parameters.is_some())
    }

    pub(super) fn write(&self, out: &mut Vec<u8>, schema: &str) -> io::Result<()> {
        let text = |value: &str| {
            let mut out = Vec::new();
            push_text(&mut out, value);
            String::from_utf8_lossy(&out).into_owned()
        };
        let list = |values: &[String], otherwise| match values {
            [] => format!("({})", text(otherwise)),
            _ => format!("({})", values.iter().map(|v| text(v)).collect::<Vec<_>>().join(",")),
        };
        let named_sections = self.sections.iter().any(|section| section.parameters.is_some());
        // The edition is kept. What is written is always of its first conformance class.
        let level = match self.level.as_str() {
            "4;1" | "4;2" | "4;3" => "4;1",
            "3;1" | "3;2" => "3;1",
            _ if named_sections => "3;1",
            _ => "2;1",
        };
        let time_stamp = self.time_stamp_or_now()?;
        let file_name = [
            text(&self.name),
            text(&time_stamp),
            list(&self.author, ""),
            list(&self.organization, ""),
            text(&self.preprocessor_version),
            text(&self.originating_system),
            text(&self.authorization),
        ];
        let schemas = if self.schemas.len() > 1 || self.schemas.iter().any(|own| own.contains('{'))
        {
            &self.schemas[..]
        } else {
            &[]
        };
        let records = [
            format!("FILE_DESCRIPTION({},'{level}')", list(&self.description, "")),
            format!("FILE_NAME({})", file_name.join(",")),
            format!("FILE_SCHEMA({})", list(schemas, schema)),
        ];
        for record in records.iter().chain(&self.others) {
            out.extend_from_slice(record.as_bytes());
            out.extend_from_slice(b";\n");
        }
        Ok(())
    }
}

struct Values<'a> {
    store: &'a Store,
    row: std::slice::Iter<'a, Cell>,
    exact: bool,
}

impl Values<'_> {
    fn text(&mut self) -> String {
        let cell = self.row.next().copied().unwrap_or(Cell::UNSET);
        self.as_text(cell)
    }

    fn list(&mut self) -> Vec<String> {
        let cell = self.row.next().copied().unwrap_or(Cell::UNSET);
        let members = self.store.members(cell);
        self.exact &= !members.is_empty();
        let members = if members.is_empty() { &[cell] } else { &members[..] };
        let texts: Vec<String> = members.iter().map(|&member| self.as_text(member)).collect();
        if texts == [""] { Vec::new() } else { texts }
    }

    fn as_text(&mut self, cell: Cell) -> String {
        let view = self.store.view(cell);
        self.exact &= matches!(view, View::Text(_));
        match view {
            View::Text(text) => text.to_owned(),
            View::Unset | View::Derived => String::new(),
            View::List(members) => {
                members.iter().map(|&m| self.as_text(m)).collect::<Vec<_>>().join(", ")
            }
            _ => value_text(self.store, cell),
        }
    }
}

fn seconds_now() -> io::Result<u64> {
    const END_OF_9999: u64 = 253_402_300_799;
    let Some(given) = std::env::var_os("SOURCE_DATE_EPOCH").filter(|given| !given.is_empty())
    else {
        return Ok(SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |time| time.as_secs()));
    };
    let seconds = given.to_str().and_then(|given| given.trim().parse().ok());
    seconds.filter(|&seconds| seconds <= END_OF_9999).ok_or_else(|| {
        let message =
            format!("SOURCE_DATE_EPOCH is {given:?}, which is no count of seconds since 1970");
        io::Error::new(io::ErrorKind::InvalidInput, message)
    })
}

fn time_stamp(seconds: u64) -> String {
    let epoch = plcs_base::calendar::day_number(1970, 1, 1).unwrap_or_default();
    let [year, month, day] = plcs_base::calendar::date(epoch + (seconds / 86_400) as i64);
    let (hour, minute, second) = (seconds / 3600 % 24, seconds / 60 % 60, seconds % 60);
    format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
}

#[cfg(test)]
mod tests {
    #[test]
    fn time_stamps_follow_the_calendar() {
        assert_eq!(super::time_stamp(0), "1970-01-01T00:00:00");
        assert_eq!(super::time_stamp(951_868_799), "2000-02-29T23:59:59");
        assert_eq!(super::time_stamp(1_767_225_600), "2026-01-01T00:00:00");
    }
}

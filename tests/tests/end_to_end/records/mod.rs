//! Records from month to month: identifiers, the workbook, `--skip-existing`, diff and merge.

mod comparing;
mod manual;
mod naming;
mod properties;
mod skipping;
mod workbook;

use crate::own_templates::catalogue;
use plcs_core::{DataSet, Diff, Extraction};
use plcs_tables::{Input, Reader, write_xlsx};

/// The changes as `plcs diff` prints them.
fn diff(old: &DataSet, new: &DataSet) -> Vec<String> {
    Diff::new(old, new, &catalogue()).changes().iter().map(ToString::to_string).collect()
}

fn copy(data: &DataSet) -> DataSet {
    crate::samples::read(crate::graph::text(data))
}

#[track_caller]
fn merged(all: &[&DataSet]) -> DataSet {
    let mut merged = copy(all[0]);
    all[1..].iter().for_each(|next| merged.merge(next, &catalogue()).unwrap());
    copy(&merged)
}

fn workbook(data: &DataSet) -> Vec<u8> {
    let mut bytes = Vec::new();
    write_xlsx(&mut bytes, &Extraction::new(data, &catalogue())).unwrap();
    bytes
}

#[track_caller]
fn expanded(name: &str, bytes: impl Into<Vec<u8>>) -> DataSet {
    let inputs = [Input::new(name, bytes.into())];
    Reader::new(&catalogue()).expand(DataSet::new(), &inputs).into_data().unwrap()
}

/// A gearbox's state on a day of January. The state itself has no identifier.
fn state(day: u32) -> String {
    format!(
        "/assigning_asserted_state(state_class_name='Operational_state', assigned_to='GB-340-0117')/
         /assigning_calendar_date(date_class_name='Date_actual_start', year=2025, month=1, day={day},
             items=$assigning_asserted_state.state_assgn)/\n"
    )
}

/// The gearbox at a dock on a day of January. The identifier is the dock's, and not the stay's.
fn stay(day: u32) -> String {
    format!(
        "/assigning_location(loc_id='Dock', loc_org_id='Port', entity_for_location='GB-340-0117')/
         /assigning_calendar_date(date_class_name='Date_actual_start', year=2025, month=1, day={day},
             items=$assigning_location.locn_asst)/\n"
    )
}

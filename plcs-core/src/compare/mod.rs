//! Compares two data sets record by record, for `diff` and `merge`.
//!
//! `units` turns both extractions into one small graph of records and unexplained instances, and
//! `pairing` finds for each unit the one that it is in the other file, with the help of `colours`.

mod colours;
mod diff;
mod merge;
mod pairing;
mod units;
mod wording;

pub use diff::{Change, ChangeKind, Diff, Difference};

use crate::data_set::DataSet;
use crate::extract::{Extraction, RecordId};
use crate::identity::Digest;
use crate::system::parallel;
use crate::template::Catalogue;
use hashbrown::HashSet;
use pairing::{Pairing, Strictness};
use units::{Side, Source, UnitId, Units};

/// How often the records that are taken apart are narrowed down before that is given up.
const ATTEMPTS: usize = 4;

fn extractions<'a>(both: [&'a DataSet; 2], catalogue: &Catalogue) -> [Extraction<'a>; 2] {
    let extract = |side: Side| Extraction::new(both[side as usize], catalogue);
    parallel::join(both[0].len().min(both[1].len()), || extract(Side::Old), || extract(Side::New))
        .into()
}

/// The same instances can be read as different records: where the order of a file decides, or where one
/// file has more around them. So the records that find no equal are compared again as plain instances,
/// and count as equal if every one of those is.
fn compare<'e>(files: &'e [Extraction<'e>; 2], strictness: Strictness) -> (Units<'e>, Pairing) {
    let attempt = |apart: &HashSet<(Side, RecordId)>| {
        let units = Units::new(files, apart);
        let pairing = Pairing::new(&units, strictness);
        (units, pairing)
    };
    let whole = attempt(&HashSet::new());
    let mut apart = hopeful(&whole.0, &whole.1);
    // Where one file has all of the other, it is no matter to a merge which record has what.
    for side in Side::BOTH.into_iter().filter(|_| strictness == Strictness::Keys) {
        if let Some(all) = if_contained(&whole.0, &whole.1, side, &apart) {
            let (units, pairing) = attempt(&all);
            if units.ids(side).all(|unit| pairing.is_same(&units, unit)) {
                return (units, pairing);
            }
        }
    }
    for _ in 0..ATTEMPTS {
        if apart.is_empty() {
            break;
        }
        let ((units, pairing), before) = (attempt(&apart), apart.len());
        apart.retain(|&(side, record)| {
            let mut instances = units.instances_of_record(side, record);
            instances.all(|instance| pairing.is_same(&units, units.place(side, instance).unit))
        });
        if apart.len() == before {
            return (units, pairing);
        }
    }
    whole
}

/// The record that a unit is, unless it shares an assignment with others, and so cannot be taken apart alone.
fn separable(units: &Units, unit: UnitId) -> Option<RecordId> {
    match units[unit].source {
        Source::Record(record) if !units.call(unit)?.1.is_merged() => Some(record),
        _ => None,
    }
}

/// All the records without an equal, if those of `side` may be there in the other file, and none surely conflicts.
fn if_contained(
    units: &Units,
    pairing: &Pairing,
    side: Side,
    hopeful: &HashSet<(Side, RecordId)>,
) -> Option<HashSet<(Side, RecordId)>> {
    let is_in_doubt =
        |unit| units.call(unit).is_some_and(|(_, found)| !found.doubt.parameters.is_empty());
    let mut all = HashSet::new();
    for unit in UnitId::below(units.len()).filter(|&unit| !pairing.is_same(units, unit)) {
        if pairing.partner(unit).is_some_and(|other| !is_in_doubt(unit) && !is_in_doubt(other)) {
            return None;
        } else if let Some(record) = separable(units, unit) {
            all.insert((units.side(unit), record));
        }
    }
    let own = || all.iter().filter(|(own, _)| *own == side);
    (own().next().is_some() && own().all(|record| hopeful.contains(record))).then_some(all)
}

/// The records without an equal whose plain values are all among the other file's leftovers.
fn hopeful(units: &Units, pairing: &Pairing) -> HashSet<(Side, RecordId)> {
    let left = |side| units.ids(side).filter(|&unit| !pairing.is_same(units, unit));
    if Side::BOTH.iter().any(|&side| left(side).next().is_none()) {
        return HashSet::new();
    }
    let values = |side, unit| {
        units.instances(unit).map(move |(_, it)| Digest::of_instance(units.graph(side), it))
    };
    let all = Side::BOTH
        .map(|side| left(side).flat_map(|unit| values(side, unit)).collect::<HashSet<_>>());
    let of_side = |side: Side| {
        let other = &all[side.other() as usize];
        let hopeful =
            left(side).filter(move |&unit| values(side, unit).all(|it| other.contains(&it)));
        hopeful.filter_map(move |unit| Some((side, separable(units, unit)?)))
    };
    Side::BOTH.into_iter().flat_map(of_side).collect()
}

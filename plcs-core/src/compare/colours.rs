//! Gives units colours that are equal when nothing in the files tells the units apart.

use super::units::{Nature, UnitId, Units};
use crate::identity::Digest;
use hashbrown::{HashMap, HashSet};

/// How many references down a unit's name looks.
const DEPTH: usize = 4;
/// Colours spread over at most so many references. Units that differ only further away count as twins.
const ROUNDS: usize = 24;

pub(super) struct Colours {
    /// Of what a unit is known by, and of the same for those that it refers to.
    pub names: Vec<Digest>,
    /// An *anchor* has a name that says which one it is, and that is its colour. The colour of any other
    /// takes in all that is around it, up to the anchors. So a change recolours only its own corner.
    pub colours: Vec<Digest>,
    starts: Vec<u32>,
    uses: Vec<Link>,
}

/// A reference between two units, by the value of its field and its far end.
pub(super) type Link = (Digest, UnitId);

impl Colours {
    pub fn new(units: &Units) -> Self {
        let all = UnitId::below(units.len());
        let mut names = vec![Digest::default(); units.len()];
        for _ in 0..DEPTH {
            let key = |unit| units[unit].class.identity.keys.first().copied();
            names = all.clone().map(|unit| units.digest(unit, key(unit), |it| names[it])).collect();
        }
        let (starts, uses) = uses(units);
        let mut own = Self { colours: names.clone(), names, starts, uses };
        own.spread(units);
        own
    }

    pub fn users(&self, unit: UnitId) -> &[Link] {
        &self.uses[self.starts[unit] as usize..self.starts[unit.index() + 1] as usize]
    }

    fn spread(&mut self, units: &Units) {
        let all = UnitId::below(units.len());
        let mut counts = HashMap::<Digest, [u32; 2]>::new();
        for unit in all.clone().filter(|&unit| units[unit].nature != Nature::Anonymous) {
            counts.entry(self.names[unit]).or_default()[units.side(unit) as usize] += 1;
        }
        let is_anchor = |unit: UnitId| {
            units[unit].nature != Nature::Anonymous
                && counts[&self.names[unit]].iter().all(|&n| n < 2)
        };
        let (loose, mut known): (Vec<UnitId>, _) =
            (all.filter(|&unit| !is_anchor(unit)).collect(), 0);
        for _ in 0..ROUNDS {
            let colours = &self.colours;
            let next = |&unit: &UnitId| {
                let users = self.users(unit).iter().map(|&(field, user)| field.then(colours[user]));
                colours[unit]
                    .then(units.digest(unit, None, |it| colours[it]))
                    .then(users.sum::<Digest>())
            };
            let next: Vec<Digest> = loose.iter().map(next).collect();
            loose.iter().zip(&next).for_each(|(&unit, &colour)| self.colours[unit] = colour);
            let count = next.into_iter().collect::<HashSet<_>>().len();
            if std::mem::replace(&mut known, count) == count {
                break;
            }
        }
    }
}

/// The users of all units one after another, and where those of each start.
fn uses(units: &Units) -> (Vec<u32>, Vec<Link>) {
    let links = UnitId::below(units.len()).flat_map(|user| {
        units
            .fields(user)
            .iter()
            .filter_map(move |field| Some((field.target?, (field.value, user))))
    });
    let mut links: Vec<(UnitId, Link)> = links.collect();
    links.sort_unstable_by_key(|&(target, (_, user))| (target, user));
    let mut starts = vec![0; units.len() + 1];
    links.iter().for_each(|(target, _)| starts[target.index() + 1] += 1);
    (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
    (starts, links.into_iter().map(|(_, link)| link).collect())
}

//! Finds for each unit the one that it is in the other file.
//!
//! Units of one colour pair off first. The rest go from the bottom up, so that what a unit refers to
//! is settled before it: by equal values, then by a key, and for a diff last by a hint.

use super::colours::Colours;
use super::units::{Nature, Side, Source, UnitId, Units};
use crate::identity::Digest;
use crate::template::ParameterSet;
use hashbrown::{HashMap, HashSet};
use std::collections::BTreeMap;

/// How many candidates are tried for one unit. It keeps the time linear.
const TRIED: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Strictness {
    /// Units that differ are one only if a key says so.
    Keys,
    /// Also if each is the only one that a hint fits.
    Hints,
}

pub(super) struct Pairing {
    partners: Vec<Option<UnitId>>,
}

struct Work<'u, 'e> {
    units: &'u Units<'e>,
    colours: Colours,
    pairing: Pairing,
    /// The new units that a hint has paired.
    hinted: HashSet<UnitId>,
}

/// What makes two units one.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Ground {
    Values,
    Key(usize),
    Hint(usize),
}

impl Pairing {
    pub fn new(units: &Units, strictness: Strictness) -> Self {
        let pairing = Self { partners: vec![None; units.len()] };
        let mut work =
            Work { units, colours: Colours::new(units), pairing, hinted: HashSet::new() };
        work.by_colour();
        work.bottom_up(strictness);
        work.pairing
    }

    pub fn partner(&self, unit: UnitId) -> Option<UnitId> {
        self.partners[unit]
    }

    /// Whether it has a partner with the same values.
    pub fn is_same(&self, units: &Units, unit: UnitId) -> bool {
        self.partner(unit)
            .is_some_and(|other| self.digest(units, unit, None) == self.digest(units, other, None))
    }

    /// A digest in which partners are alike.
    pub fn digest(&self, units: &Units, unit: UnitId, mask: Option<ParameterSet>) -> Digest {
        units.digest(unit, mask, |it| {
            self.partner(it).map_or(it, |other| other.min(it)).index().into()
        })
    }

    fn is_free(&self, unit: UnitId) -> bool {
        self.partners[unit].is_none()
    }

    fn join(&mut self, one: UnitId, other: UnitId) {
        (self.partners[one], self.partners[other]) = (Some(other), Some(one));
    }
}

impl Work<'_, '_> {
    fn by_colour(&mut self) {
        let units = self.units;
        let mut olds: Vec<_> =
            units.ids(Side::Old).map(|unit| (self.colours.colours[unit], unit)).collect();
        olds.sort_unstable();
        let mut classes: HashMap<Digest, &[_]> =
            olds.chunk_by(|a, b| a.0 == b.0).map(|class| (class[0].0, class)).collect();
        let twins: HashSet<Digest> =
            classes.iter().filter(|(_, class)| class.len() > 1).map(|(&it, _)| it).collect();
        for new in units.ids(Side::New) {
            let Some(class) = classes.get_mut(&self.colours.colours[new]) else { continue };
            while let Some(&(_, old)) =
                self.pairing.is_free(new).then(|| class.split_off_first()).flatten()
            {
                if self.pairing.is_free(old) {
                    self.in_step(old, new, &twins);
                }
            }
        }
    }

    /// Any of some twins will do, but then the twins around them must follow suit.
    fn in_step(&mut self, old: UnitId, new: UnitId, twins: &HashSet<Digest>) {
        let (units, colours, pairing) = (self.units, &self.colours, &mut self.pairing);
        pairing.join(old, new);
        if !twins.contains(&colours.colours[old]) {
            return;
        }
        let around = |unit: UnitId| {
            let targets =
                units.fields(unit).iter().filter_map(|it| Some((it.value.then(0), it.target?)));
            let links = colours.users(unit).iter().copied().chain(targets);
            let links = links.filter(|&(_, other)| twins.contains(&colours.colours[other]));
            links.map(|(field, other)| (field.then(colours.colours[other]), other))
        };
        let (mut offers, mut wanted) = (HashMap::<_, Vec<UnitId>>::new(), Vec::new());
        let mut latest = Some((old, new));
        loop {
            if let Some((old, new)) = latest.take() {
                around(old)
                    .for_each(|(link, other)| offers.entry((old, link)).or_default().push(other));
                wanted.extend(around(new).map(|(link, other)| ((old, link), other)));
            }
            let Some((link, new)) = wanted.pop() else { return };
            let Some(offered) = offers.get_mut(&link).filter(|_| pairing.is_free(new)) else {
                continue;
            };
            while offered.pop_if(|old| !pairing.is_free(*old)).is_some() {}
            // Of several, the one that already refers to the same.
            let settled = |unit| {
                units.digest(unit, None, |it| {
                    pairing.partner(it).map_or(0, |other| other.min(it).index() + 1).into()
                })
            };
            let free = offered.iter().rev().take(TRIED).filter(|&&old| pairing.is_free(old));
            latest = free.min_by_key(|&&old| settled(old) != settled(new)).map(|&old| (old, new));
            latest.into_iter().for_each(|(old, new)| pairing.join(old, new));
        }
    }

    fn bottom_up(&mut self, strictness: Strictness) {
        let (units, mut left) = (self.units, HashMap::new());
        // The digests of old units do not depend on the pairing.
        let offer = |left: &mut HashMap<_, Vec<_>>, pairing: &Pairing, old| {
            for (ground, mask) in grounds(units, old, strictness) {
                left.entry((ground, pairing.digest(units, old, mask))).or_default().push(old);
            }
        };
        let unpaired = units.ids(Side::Old).filter(|&old| self.pairing.is_free(old));
        unpaired.for_each(|old| offer(&mut left, &self.pairing, old));
        for level in self.levels() {
            for old in self.part_unequal(level.clone(), false) {
                offer(&mut left, &self.pairing, old);
            }
            let mut groups = BTreeMap::<_, Vec<UnitId>>::new();
            for new in level.into_iter().filter(|&new| self.pairing.is_free(new)) {
                for (ground, mask) in grounds(units, new, strictness) {
                    let key = (ground, self.pairing.digest(units, new, mask));
                    if left.contains_key(&key) {
                        groups.entry(key).or_default().push(new);
                    }
                }
            }
            for (key, news) in groups {
                self.pair_off(key.0, [left.remove(&key).unwrap_or_default(), news]);
            }
        }
        // Units in a circle have no bottom.
        self.part_unequal(units.ids(Side::New).collect(), true);
    }

    /// The new units, each after those that it refers to. The last level has the circles.
    fn levels(&self) -> Vec<Vec<UnitId>> {
        let units = self.units;
        let targets = |unit| units.fields(unit).iter().filter(|it| it.target.is_some()).count();
        let mut waits: Vec<usize> = UnitId::below(units.len()).map(targets).collect();
        let mut level: Vec<UnitId> =
            units.ids(Side::New).filter(|&unit| waits[unit] == 0).collect();
        let mut levels = Vec::new();
        while !level.is_empty() {
            let mut next = Vec::new();
            for &(_, user) in level.iter().flat_map(|&unit| self.colours.users(unit)) {
                waits[user] -= 1;
                next.extend((waits[user] == 0).then_some(user));
            }
            levels.push(std::mem::replace(&mut level, next));
        }
        levels.push(units.ids(Side::New).filter(|&unit| waits[unit] > 0).collect());
        levels
    }

    /// Parts the pairs that only a colour holds together, if their values differ after all. Gives the old units.
    fn part_unequal(&mut self, mut news: Vec<UnitId>, with_users: bool) -> Vec<UnitId> {
        let mut parted = Vec::new();
        while let Some(new) = news.pop() {
            let Some(old) = self.pairing.partner(new) else { continue };
            let unit = &self.units[new];
            let has_the_key = || {
                let key = unit.class.identity.keys.first().copied();
                self.pairing.digest(self.units, old, key)
                    == self.pairing.digest(self.units, new, key)
            };
            let is_held = match unit.source {
                Source::Amendment(_) => has_the_key(),
                _ => unit.nature == Nature::Identified || self.hinted.contains(&new),
            };
            if !is_held && !self.pairing.is_same(self.units, new) {
                (self.pairing.partners[old], self.pairing.partners[new]) = (None, None);
                parted.push(old);
                if with_users {
                    news.extend(self.colours.users(new).iter().map(|&(_, user)| user));
                }
            }
        }
        parted
    }

    fn pair_off(&mut self, ground: Ground, mut sides: [Vec<UnitId>; 2]) {
        for side in &mut sides {
            side.retain(|&unit| self.pairing.is_free(unit));
            side.sort_by_key(|&unit| self.colours.colours[unit]);
        }
        if let Ground::Hint(_) = ground {
            if let [&[old], &[new]] = [&*sides[0], &*sides[1]] {
                self.pairing.join(old, new);
                self.hinted.insert(new);
            }
            return;
        }
        self.by_users(&sides);
        let is_left = |unit: &UnitId| {
            self.pairing.is_free(*unit) && self.units[*unit].nature == Nature::Identified
        };
        let [olds, news] = sides.map(|side| side.into_iter().filter(is_left).collect::<Vec<_>>());
        olds.into_iter().zip(news).for_each(|(old, new)| self.pairing.join(old, new));
    }

    /// Two units with equal values are one if the same identified unit refers to both, or if all that
    /// refers to one refers to the other. So two inspections on different days stay two.
    fn by_users(&mut self, sides: &[Vec<UnitId>; 2]) {
        let (units, colours, pairing) = (self.units, &self.colours, &mut self.pairing);
        let is_strong = |user: UnitId| {
            units[user].nature == Nature::Identified
                && !matches!(units[user].source, Source::Amendment(_))
        };
        let witnesses = |unit: UnitId| -> BTreeMap<Digest, bool> {
            let users = colours.users(unit).iter();
            users.map(|&(field, user)| (field.then(colours.names[user]), is_strong(user))).collect()
        };
        let witnesses: HashMap<UnitId, _> =
            sides.iter().flatten().map(|&it| (it, witnesses(it))).collect();
        let mut holders = HashMap::<(Side, Digest), Vec<UnitId>>::new();
        for &unit in sides.iter().flatten() {
            for &witness in witnesses[&unit].keys() {
                holders.entry((units.side(unit), witness)).or_default().push(unit);
            }
        }
        let mut order: Vec<UnitId> = sides.concat();
        order.sort_by_key(|unit| std::cmp::Reverse(witnesses[unit].len()));
        let mut rest = sides.each_ref().map(|side| side.iter().copied());
        for unit in order {
            let (own, other) = (&witnesses[&unit], units.side(unit).other());
            if !pairing.is_free(unit) {
                continue;
            }
            for &witness in own.keys() {
                let Some(list) = holders.get_mut(&(other, witness)) else { continue };
                while list.pop_if(|it| !pairing.is_free(*it)).is_some() {}
            }
            let shared = own.iter().filter_map(|(&witness, &is_strong)| {
                Some((holders.get(&(other, witness))?, is_strong))
            });
            let mut shared: Vec<_> = shared.collect();
            shared.sort_by_key(|&(holders, is_strong)| (!is_strong, holders.len()));
            let is_within =
                |candidate: &UnitId| own.keys().all(|it| witnesses[candidate].contains_key(it));
            let candidates = shared.iter().flat_map(|&(holders, is_strong)| {
                holders.iter().rev().map(move |&it| (it, is_strong))
            });
            let found = candidates
                .take(TRIED)
                .find(|(it, is_strong)| pairing.is_free(*it) && (*is_strong || is_within(it)));
            let any = || rest[other as usize].find(|&it| pairing.is_free(it));
            if let Some(partner) = found.map(|(it, _)| it).or_else(|| own.is_empty().then(any)?) {
                pairing.join(unit, partner);
            }
        }
    }
}

/// Each with the fields that it looks at.
fn grounds(
    units: &Units,
    unit: UnitId,
    strictness: Strictness,
) -> impl Iterator<Item = (Ground, Option<ParameterSet>)> {
    let identity = &units[unit].class.identity;
    let keys = identity.keys.iter().enumerate().map(|(at, &key)| (Ground::Key(at), Some(key)));
    let hints = identity.hints.iter().enumerate().map(|(at, &hint)| (Ground::Hint(at), Some(hint)));
    [(Ground::Values, None)]
        .into_iter()
        .chain(keys)
        .chain(hints.filter(move |_| strictness == Strictness::Hints))
}

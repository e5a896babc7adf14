//! Pairs the occurrences that hang on one instance with what that instance offers, one each.
//!
//! Ten messages tell of one aircraft, which has ten arrivals. Each message allows a span of time
//! for its own, and each arrival has a time. The order of the file is taken where it does as well
//! as any other pairing. A pair is in doubt if another pairing that is as good does without it.

use crate::store::InstanceId;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::{Range, RangeInclusive};

pub(super) struct Taker {
    /// An instance of its own, beside which a file of ours has its offer.
    pub pivot: InstanceId,
    /// The times that its offer can have.
    pub allows: RangeInclusive<i64>,
    /// The same, over all of its own readings.
    pub might_allow: RangeInclusive<i64>,
}

/// They come in the order of the file.
#[derive(Clone, Copy)]
pub(super) struct Offered {
    pub instance: InstanceId,
    pub time: i64,
}

/// What a taker gets.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Pair {
    pub offer: Option<usize>,
    pub rivalry: Rivalry,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Rivalry {
    /// It might have had any offer of this circle, which may be just its own.
    Circle(usize),
    /// It might have had any offer, or none.
    Open,
    /// It can have none.
    Shut,
}

pub(super) struct Pairing {
    pub pairs: Vec<Pair>,
    /// The offers of each circle.
    pub circles: Vec<Vec<usize>>,
}

/// `follows` says whether a path makes the offer after the pivot.
pub(super) fn pair(takers: &[Taker], offers: &[Offered], follows: bool) -> Pairing {
    let mut by_time: Vec<usize> = (0..offers.len()).collect();
    by_time.sort_by_key(|&at| offers[at].time);
    let span = |times: &RangeInclusive<i64>| {
        let start = by_time.partition_point(|&at| offers[at].time < *times.start());
        start..by_time.partition_point(|&at| offers[at].time <= *times.end()).max(start)
    };
    let fits = |taker: usize, offer: Option<usize>| {
        offer.is_some_and(|at| takers[taker].allows.contains(&offers[at].time))
    };
    let fitting =
        |picks: &[Option<usize>]| (0..takers.len()).filter(|&at| fits(at, picks[at])).count();

    let mut picks = by_place(takers, offers, follows);
    fill_up(takers, offers.len(), &mut picks);
    if fitting(&picks) < takers.len().min(offers.len()) {
        let spans: Vec<Range<usize>> = takers.iter().map(|taker| span(&taker.allows)).collect();
        let mut better = by_deadline(&spans, &by_time);
        if fitting(&better) > fitting(&picks) {
            fill_up(takers, offers.len(), &mut better);
            picks = better;
        }
    }

    // An offer leads to those that its taker could have in its place. One that nobody needs leads anywhere.
    let mut position = vec![0; offers.len()];
    by_time.iter().enumerate().for_each(|(at, &offer)| position[offer] = at);
    let (mut leads, mut wanted) = (vec![0..offers.len(); offers.len()], Vec::new());
    for (at, taker) in takers.iter().enumerate() {
        match picks[at].filter(|_| fits(at, picks[at])) {
            Some(offer) => leads[position[offer]] = span(&taker.might_allow),
            None => wanted.push(span(&taker.might_allow)),
        }
    }
    let reach = closures(leads);
    let directly = covered(offers.len(), wanted.into_iter());
    let contested = covered(
        offers.len(),
        reach.iter().zip(directly).filter(|(_, wanted)| *wanted).map(|(reach, _)| reach.clone()),
    );
    let (mut ids, mut circles) = (hashbrown::HashMap::new(), Vec::<Vec<usize>>::new());
    for (reach, &offer) in reach.iter().zip(&by_time) {
        let id = *ids.entry(reach).or_insert(circles.len());
        circles.resize_with(circles.len().max(id + 1), Vec::new);
        circles[id].push(offer);
    }
    let all_fit = fitting(&picks) == offers.len();
    let pairs = takers.iter().zip(&picks).enumerate().map(|(at, (taker, &offer))| {
        let has_no_choice = takers.len() <= offers.len() && span(&taker.might_allow).is_empty();
        let rivalry = match offer.map(|offer| position[offer]) {
            None if span(&taker.might_allow).is_empty() && all_fit => Rivalry::Shut,
            Some(position) if !contested[position] && (fits(at, offer) || has_no_choice) => {
                Rivalry::Circle(ids[&reach[position]])
            }
            _ => Rivalry::Open,
        };
        Pair { offer, rivalry }
    });
    Pairing { pairs: pairs.collect(), circles }
}

/// Where any number of takers can share an offer, each gets the one that stands nearest on the side where a
/// path makes it. One that nobody gets then goes to a taker that shares its own. All offers are one circle.
pub(super) fn share(takers: &[Taker], offers: &[Offered], follows: bool) -> Vec<Pair> {
    if offers.is_empty() {
        return vec![Pair { offer: None, rivalry: Rivalry::Shut }; takers.len()];
    }
    let nearest = |taker: &Taker| {
        let after = offers.partition_point(|offer| offer.instance < taker.pivot);
        if follows && after < offers.len() { after } else { after.saturating_sub(1) }
    };
    let (mut picks, mut counts): (Vec<usize>, _) =
        (takers.iter().map(nearest).collect(), vec![0usize; offers.len()]);
    picks.iter().for_each(|&offer| counts[offer] += 1);
    let mut unwanted: Vec<usize> = (0..offers.len()).filter(|&offer| counts[offer] == 0).collect();
    for pick in picks.iter_mut().rev() {
        if counts[*pick] > 1
            && let Some(offer) = unwanted.pop()
        {
            counts[*pick] -= 1;
            *pick = offer;
        }
    }
    picks
        .into_iter()
        .map(|offer| Pair { offer: Some(offer), rivalry: Rivalry::Circle(0) })
        .collect()
}

/// Each offer goes to the taker whose pivot is nearest on the side where a path makes it.
fn by_place(takers: &[Taker], offers: &[Offered], follows: bool) -> Vec<Option<usize>> {
    let (mut order, mut picks): (Vec<usize>, _) =
        ((0..takers.len()).collect(), vec![None; takers.len()]);
    order.sort_by_key(|&at| takers[at].pivot);
    for (at, offer) in offers.iter().enumerate() {
        let after = order.partition_point(|&taker| takers[taker].pivot < offer.instance);
        match (follows, after.checked_sub(1), order.get(after)) {
            (true, Some(before), _) => _ = picks[order[before]].get_or_insert(at),
            (false, _, Some(&next)) => picks[next] = Some(at),
            _ => {}
        }
    }
    picks
}

/// Gives the offers that are left to the takers that have none, both in the order of the file.
fn fill_up(takers: &[Taker], offers: usize, picks: &mut [Option<usize>]) {
    let mut is_taken = vec![false; offers];
    picks.iter().flatten().for_each(|&offer| is_taken[offer] = true);
    let mut lacking: Vec<usize> = (0..takers.len()).filter(|&at| picks[at].is_none()).collect();
    lacking.sort_by_key(|&at| takers[at].pivot);
    for (taker, offer) in lacking.into_iter().zip((0..offers).filter(|&offer| !is_taken[offer])) {
        picks[taker] = Some(offer);
    }
}

/// Pairs as many as can be: each offer in turn goes to the taker whose span ends first.
fn by_deadline(spans: &[Range<usize>], by_time: &[usize]) -> Vec<Option<usize>> {
    let mut by_start: Vec<usize> = (0..spans.len()).collect();
    by_start.sort_by_key(|&at| spans[at].start);
    let (mut coming, mut waiting, mut picks) =
        (by_start.into_iter().peekable(), BinaryHeap::new(), vec![None; spans.len()]);
    for (position, &offer) in by_time.iter().enumerate() {
        while let Some(taker) = coming.next_if(|&at| spans[at].start <= position) {
            waiting.push(Reverse((spans[taker].end, taker)));
        }
        if let Some(Reverse((_, taker))) =
            std::iter::from_fn(|| waiting.pop()).find(|Reverse((end, _))| *end > position)
        {
            picks[taker] = Some(offer);
        }
    }
    picks
}

/// Given for each position a range around it that it leads to, all that it leads to in any number of steps.
///
/// Two positions lead to each other just if they reach the same. Each pass swallows its neighbours' ranges whole, so it is linear.
fn closures(mut leads: Vec<Range<usize>>) -> Vec<Range<usize>> {
    let mut reach: Vec<Range<usize>> = (0..leads.len()).map(|at| at..at + 1).collect();
    for at in 0..leads.len() {
        while reach[at].start > leads[at].start {
            let left = reach[at].start - 1;
            reach[at].start = reach[left].start;
            leads[at].end = leads[at].end.max(leads[left].end);
        }
    }
    for at in (0..leads.len()).rev() {
        while reach[at].end < leads[at].end {
            let right = reach[reach[at].end].clone();
            reach[at] = reach[at].start.min(right.start)..right.end;
        }
    }
    reach
}

/// For each of `len` positions, whether it is in one of the ranges.
fn covered(len: usize, ranges: impl Iterator<Item = Range<usize>>) -> Vec<bool> {
    let mut ends = vec![0; len + 1];
    ranges.for_each(|range| ends[range.start] = range.end.max(ends[range.start]));
    let mut end = 0;
    let is_covered = |at: usize| {
        end = ends[at].max(end);
        at < end
    };
    (0..len).map(is_covered).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Takers and offers alternate in the file.
    fn paired(spans: &[(i64, i64)], times: &[i64]) -> Pairing {
        let taker = |(at, &(from, to)): (usize, &(i64, i64))| Taker {
            pivot: InstanceId::new(2 * at),
            allows: from..=to,
            might_allow: from..=to,
        };
        let offer =
            |(at, &time): (usize, &i64)| Offered { instance: InstanceId::new(2 * at + 1), time };
        let takers: Vec<Taker> = spans.iter().enumerate().map(taker).collect();
        pair(&takers, &times.iter().enumerate().map(offer).collect::<Vec<_>>(), true)
    }

    fn is_certain(pairing: &Pairing, taker: usize) -> bool {
        match pairing.pairs[taker].rivalry {
            Rivalry::Circle(id) => pairing.circles[id].len() == 1,
            other => other == Rivalry::Shut,
        }
    }

    #[test]
    fn deadlines_alone_can_settle_every_pair() {
        let pairing = paired(&[(0, 10), (0, 20), (0, 30)], &[25, 5, 15]);
        assert_eq!(
            pairing.pairs.iter().map(|pair| pair.offer).collect::<Vec<_>>(),
            [1, 2, 0].map(Some)
        );
        assert!((0..3).all(|at| is_certain(&pairing, at)));
    }

    #[test]
    fn a_pair_between_two_open_ones_is_certain() {
        let pairing = paired(&[(0, 10), (0, 10), (0, 20), (0, 30), (0, 30)], &[2, 1, 15, 26, 25]);
        assert_eq!(
            pairing.pairs.iter().map(|pair| pair.offer).collect::<Vec<_>>(),
            [0, 1, 2, 3, 4].map(Some)
        );
        assert_eq!(
            [0, 1, 2, 3, 4].map(|at| is_certain(&pairing, at)),
            [false, false, true, false, false]
        );
    }

    /// Every pairing in which as few as can be go without, each as what every taker gets.
    fn all_pairings(takers: usize, offers: usize) -> Vec<Vec<Option<usize>>> {
        let digit = |code: usize, at: usize| {
            Some(code / (offers + 1).pow(at as u32) % (offers + 1)).filter(|&offer| offer < offers)
        };
        let all = (0..(offers + 1).pow(takers as u32))
            .map(|code| (0..takers).map(|at| digit(code, at)).collect::<Vec<_>>());
        let is_full = |picks: &Vec<Option<usize>>| {
            let distinct: std::collections::BTreeSet<_> = picks.iter().flatten().collect();
            distinct.len() == picks.iter().flatten().count() && distinct.len() == takers.min(offers)
        };
        all.filter(is_full).collect()
    }

    #[test]
    fn it_agrees_with_trying_every_pairing() {
        let mut state = 10303u64;
        let mut below = |bound: usize| {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            (state >> 33) as usize % bound
        };
        for _ in 0..3000 {
            let spans: Vec<(i64, i64)> = (0..1 + below(4))
                .map(|_| (below(8) as i64, below(5) as i64))
                .map(|(from, len)| (from, from + len))
                .collect();
            let times: Vec<i64> = (0..below(5)).map(|_| below(10) as i64).collect();
            let fits = |&(&(from, to), offer): &(&(i64, i64), &Option<usize>)| {
                offer.is_some_and(|at| (from..=to).contains(&times[at]))
            };
            let fitting = |picks: &Vec<Option<usize>>| spans.iter().zip(picks).filter(fits).count();
            let mut best = all_pairings(spans.len(), times.len());
            let most = best.iter().map(fitting).max().unwrap();
            best.retain(|picks| fitting(picks) == most);

            let pairing = paired(&spans, &times);
            let picks: Vec<Option<usize>> = pairing.pairs.iter().map(|pair| pair.offer).collect();
            assert!(best.contains(&picks), "{spans:?} {times:?}");
            for at in 0..spans.len() {
                let never_differs = best.iter().all(|other| other[at] == picks[at]);
                // Where some dates are out of order whatever is done, it may doubt more than it has to.
                let may_doubt = most < spans.len().min(times.len());
                assert!(
                    is_certain(&pairing, at) == never_differs || may_doubt && never_differs,
                    "{spans:?} {times:?} {at}"
                );
            }
        }
    }
}

//! Picks a few of many like findings to show.

use plcs_core::Finding;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::hash::Hash;

/// The positions of the findings of each kind, in the order of the first of each.
pub fn grouped<'f, K: Hash + Eq>(
    findings: &'f [Finding],
    kind: impl Fn(&'f Finding) -> K,
) -> Vec<Vec<usize>> {
    let (mut positions, mut groups) = (HashMap::new(), Vec::<Vec<usize>>::new());
    for (at, finding) in findings.iter().enumerate() {
        let group = *positions.entry(kind(finding)).or_insert(groups.len());
        groups.resize_with(groups.len().max(group + 1), Vec::new);
        groups[group].push(at);
    }
    groups
}

/// At most `count` of a group. Those that differ in more than their numbers are taken first, so
/// that a thousand uses of one wrong name do not hide another.
pub fn sample(findings: &[Finding], group: &[usize], count: usize) -> BTreeSet<usize> {
    let mut seen = HashSet::new();
    let words = |at: usize| findings[at].message().replace(|c: char| c.is_ascii_digit(), "");
    let mut sample: BTreeSet<usize> =
        group.iter().copied().filter(|&at| seen.insert(words(at))).take(count).collect();
    for &at in group.iter().take(count) {
        if sample.len() < count {
            sample.insert(at);
        }
    }
    sample
}

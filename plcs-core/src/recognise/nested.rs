//! Gives the occurrences of a template that are nested in larger ones the arguments that those give them.

use super::Population;
use super::claims::Share;
use super::explanation::Explanation;
use super::found::Found;
use super::search::Search;
use super::solve::{Doubt, Other};
use crate::template::ParameterId;
use crate::template::pattern::{Call, Term};
use hashbrown::HashMap;

/// `found` has what `search` finds on its own, which cannot know which of several identifiers, say, a caller meant.
pub(crate) fn defer_to_callers(
    found: &mut [Found],
    search: &Search,
    explanation: &Explanation,
    population: Population,
) {
    let (pattern, graph) = (search.pattern, population.graph);
    let positions: HashMap<Share, usize> = found
        .iter()
        .enumerate()
        .map(|(at, found)| (found.share(pattern, graph, found.root), at))
        .collect();
    let mut is_settled = vec![false; found.len()];
    for group in explanation.records.chunk_by(|a, b| a.search == b.search) {
        let outer_pattern = explanation.pattern(group[0].search);
        for call in
            outer_pattern.calls.iter().skip(1).filter(|call| call.template.is(pattern.template))
        {
            for outer in group.iter().filter(|record| !record.is_part).map(|record| &record.found) {
                let nodes = &outer.nodes()[call.nodes.clone()];
                let root = search
                    .programs
                    .iter()
                    .map(|program| program.root)
                    .find(|&root| nodes[root].is_set());
                let root =
                    root.map(|root| outer.share(outer_pattern, graph, call.outer_node(root)));
                let Some(&at) = root.and_then(|root| positions.get(&root)) else { continue };
                let is_right = found[at].nodes() == nodes && found[at].doubt.parameters.is_empty();
                if !std::mem::replace(&mut is_settled[at], true)
                    && !is_right
                    && let Some(mut nested) = search.reread(population, nodes)
                {
                    nested.doubt = inherited(call, outer, &nested);
                    found[at] = nested;
                }
            }
        }
    }
}

/// What is in doubt of a nested call, because it is of the outer one.
fn inherited(call: &Call, outer: &Found, nested: &Found) -> Doubt {
    let passed = || {
        ParameterId::each(&call.arguments)
            .filter_map(|(at, term)| Some((at, term.and_then(Term::parameter)?)))
    };
    let mut doubt = Doubt::default();
    for other in &outer.doubt.others {
        let arguments = outer.arguments_of(other);
        let changed = passed().filter(|&(_, from)| arguments[from] != outer.arguments()[from]);
        let changes = changed
            .map(|(at, from)| (at, arguments[from]))
            .filter(|&(at, value)| value != nested.arguments()[at]);
        doubt.add(Other { changes: changes.collect(), is_tie: other.is_tie });
    }
    doubt.parameters |= passed()
        .filter(|&(_, from)| outer.doubt.parameters.contains(from))
        .map(|(at, _)| at)
        .collect();
    doubt
}

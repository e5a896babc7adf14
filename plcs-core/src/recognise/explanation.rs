//! Explains a whole data set by a catalogue, so that each instance counts once.
//!
//! The largest templates come first, and what an exact occurrence has is out of reach of the smaller
//! ones. An occurrence that a call would not make again only speaks for its instances: smaller calls
//! may have them, but nothing more is said about them. So does a near miss.

use super::Population;
use super::claims::{Claim, Claims, Share};
use super::evidence::Deviation;
use super::explained::{Explained, SearchId, Standing};
use super::found::{Found, Obstacle, Spot};
use super::near_miss::{NearMiss, Suspect, Wording, suspects};
use super::search::Search;
use super::solve::Others;
use super::verdicts::Verdicts;
use crate::graph::Graph;
use crate::report::Finding;
use crate::schema::TypeId;
use crate::store::{Cell, InstanceId};
use crate::template::Template;
use crate::template::pattern::{NodeId, Pattern};
use hashbrown::{HashMap, HashSet};
use std::cmp::{Ordering, Reverse};

pub(crate) struct Explanation {
    /// Those of the question's `templates` come first.
    pub searches: Vec<Search>,
    /// By template, and then in the order of the file.
    pub records: Vec<Explained>,
    pub near_misses: Vec<Near>,
    /// Where a record may have been missed.
    pub gave_up: Vec<(SearchId, (Obstacle, InstanceId))>,
}

pub(crate) struct Near {
    pub near_miss: NearMiss,
    pub instances: Vec<InstanceId>,
    /// The entity of each instance that is missing, or that could not be reached.
    pub lacks: Vec<TypeId>,
}

/// What to explain a data set by.
#[derive(Default)]
pub(crate) struct Question {
    pub templates: Vec<&'static Template>,
    /// These get what is left. They have no near misses, and put no deviation right.
    pub others: Vec<&'static Template>,
    /// Its near misses are reported also where they are part of a larger one.
    pub focus: Option<&'static Template>,
}

/// Is asked whether an exact occurrence can be a call.
pub(crate) type Accept<'a> = dyn FnMut(&Pattern, &Found) -> bool + 'a;

struct Explainer<'a> {
    population: Population<'a>,
    claims: Claims,
    suspects: Vec<(SearchId, Suspect)>,
    explanation: Explanation,
}

impl Explanation {
    pub fn new(population: Population, question: &Question, accept: &mut Accept) -> Self {
        let searches = [&question.templates, &question.others].into_iter().flat_map(|templates| {
            let mut patterns: Vec<&'static Pattern> =
                templates.iter().copied().map(Pattern::of).collect();
            let running = |pattern: &Pattern| {
                pattern.nodes.iter().filter(|node| node.guard.is_some()).count()
            };
            let sizes: HashMap<usize, usize> = patterns
                .iter()
                .map(|pattern| (pattern.template.address(), running(pattern)))
                .collect();
            // A caller comes before its callees, even one with blocks that it never runs.
            patterns.sort_by_cached_key(|pattern| {
                let calls = pattern.calls.iter().filter(|call| call.guard.is_some());
                let size =
                    calls.filter_map(|call| sizes.get(&call.template.address())).max().copied();
                let literals = pattern
                    .nodes
                    .iter()
                    .filter(|node| node.guard.is_some())
                    .map(|node| node.literals());
                Reverse((size, pattern.calls.len(), literals.sum::<usize>()))
            });
            patterns.into_iter().map(|pattern| Search::new(pattern, population.graph))
        });
        let (records, near_misses, gave_up) = Default::default();
        let explanation = Self { searches: searches.collect(), records, near_misses, gave_up };
        let mut explainer =
            Explainer { population, claims: Claims::default(), suspects: Vec::new(), explanation };
        let judged = question.templates.len();
        for id in SearchId::below(explainer.explanation.searches.len()) {
            let first = explainer.explanation.records.len();
            explainer.add(id, if id.index() < judged { judged } else { 0 }, accept);
            if id.index() < judged {
                explainer.suspect(id, first);
            }
        }
        explainer.sift(judged, question.focus);
        explainer.explanation
    }

    pub fn pattern(&self, search: SearchId) -> &Pattern {
        self.searches[search].pattern
    }

    /// For each template that has any, the records that are no part of something larger.
    pub fn by_template<'a>(
        &'a self,
        graph: &'a Graph,
    ) -> impl Iterator<Item = (Verdicts<'a>, impl Iterator<Item = &'a Explained> + Clone)> {
        self.records.chunk_by(|a, b| a.search == b.search).map(move |records| {
            (
                Verdicts { graph, pattern: self.pattern(records[0].search) },
                records.iter().filter(|record| !record.is_part),
            )
        })
    }

    /// A warning for each template whose search gave up.
    pub fn limits(&self, graph: &Graph) -> Vec<Finding> {
        let warning = |all: &[(SearchId, (Obstacle, InstanceId))]| {
            let roots: Vec<_> = all.iter().map(|&(_, root)| root).collect();
            Verdicts { graph, pattern: self.pattern(all[0].0) }.gave_up(&roots)
        };
        self.gave_up.chunk_by(|a, b| a.0 == b.0).flat_map(warning).collect()
    }
}

impl Explainer<'_> {
    /// Its twins are looked for among the first `judged` templates.
    fn add(&mut self, id: SearchId, judged: usize, accept: &mut Accept) {
        let (graph, search) = (self.population.graph, &self.explanation.searches[id]);
        let (pattern, outcome) =
            (search.pattern, search.among(self.population, &self.claims, Others::Ties));
        self.explanation.gave_up.extend(outcome.gave_up.into_iter().map(|root| (id, root)));
        let later = self
            .explanation
            .searches
            .get(id.index() + 1..judged)
            .filter(|_| !outcome.found.is_empty());
        let twins = self.twins(pattern, later.unwrap_or_default());
        // A subtype that another template makes is that one's, and no form of a reconstructed template.
        let is_anothers = |&(deviation, instance): &(Deviation, InstanceId)| {
            let mut nodes = self.explanation.searches.iter().flat_map(|other| &other.pattern.nodes);
            deviation == Deviation::Subtype
                && nodes.any(|node| graph.shape(instance).entity == Some(node.entity))
        };
        for found in outcome.found {
            if pattern.template.status.is_inferred() && found.deviations.iter().any(is_anothers) {
                continue;
            }
            let twin =
                (!twins.is_empty()).then(|| twins.get(&self.footprint(pattern, &found))).flatten();
            let twin = twin.map(|&(template, evidence)| {
                (template, evidence.cmp(&(literals(pattern, &found), found.score)))
            });
            let is_part = self.claims.get(found.share(pattern, graph, found.root)) == Claim::Spoken;
            let standing = match twin {
                Some((_, Ordering::Greater)) => continue,
                _ if !found.is_exact() => Standing::Deviant,
                _ if !self.is_free(search, &found) => Standing::Entangled,
                _ if !accept(pattern, &found) => Standing::Refused,
                _ => Standing::Call,
            };
            for (node, _) in found.instances() {
                let claim = match standing {
                    Standing::Call if pattern.nodes[node].is_shared() => Claim::Shared,
                    Standing::Call => Claim::Owned,
                    _ => Claim::Spoken,
                };
                self.claims.add(found.share(pattern, graph, node), claim);
            }
            let twin = twin
                .filter(|&(_, evidence)| evidence == Ordering::Equal)
                .map(|(template, _)| template);
            self.explanation.records.push(Explained { search: id, found, standing, twin, is_part });
        }
    }

    /// Looks for the near misses of a template, whose records start at `first`.
    fn suspect(&mut self, id: SearchId, first: usize) {
        let found = self.explanation.records[first..]
            .iter()
            .filter(|record| !record.is_part)
            .map(|record| &record.found);
        self.claims.strict = true;
        let all = suspects(&self.explanation.searches[id], self.population, &self.claims, found);
        self.claims.strict = false;
        self.suspects.extend(all.into_iter().map(|suspect| (id, suspect)));
    }

    /// Whether the occurrences that have been taken since the search leave this one what it needs.
    fn is_free(&self, search: &Search, found: &Found) -> bool {
        let (pattern, graph) = (search.pattern, self.population.graph);
        let Some(program) = search.programs.iter().find(|program| program.root == found.root)
        else {
            return false;
        };
        let is_free_in = |round: Option<u32>| {
            let (values, mut reused) = (found.values(round), Vec::new());
            let is_own = |&&id: &&NodeId| {
                values[id].is_set()
                    && (!pattern.nodes[id].is_shared() || id == found.root)
                    && (round.is_none() || !found.nodes()[id].is_set())
            };
            program.order.iter().filter(is_own).all(|&node| {
                let step = &program.steps[node];
                let inherits = step.parent.is_some_and(|parent| reused.contains(&parent));
                let is_reused = if inherits {
                    Some(true)
                } else {
                    self.claims
                        .admit(found.share(pattern, graph, Spot { node, round }), step.demand)
                };
                reused.extend((is_reused == Some(true)).then_some(node));
                is_reused.is_some()
            })
        };
        found.each_round().all(is_free_in)
    }

    /// The exact occurrences of those `later` templates that could be just like this one, with their evidence.
    fn twins(
        &self,
        pattern: &Pattern,
        later: &[Search],
    ) -> HashMap<Vec<Share>, (&'static Template, (usize, super::Score))> {
        let mut twins = HashMap::new();
        for other in later.iter().filter(|other| may_be_twins(pattern, other.pattern)) {
            let all = other.among(self.population, &self.claims, Others::None).found;
            // Two that hand back one instance cannot both be calls.
            let handed_back = |found: &Found| {
                let own = other
                    .pattern
                    .references()
                    .iter()
                    .filter(|&&node| !other.pattern.nodes[node].is_shared());
                own.filter(|&&node| found.nodes()[node].is_set())
                    .map(|&node| found.share(other.pattern, self.population.graph, node))
                    .collect::<HashSet<Share>>()
            };
            let mut holders = HashMap::<Share, usize>::new();
            all.iter()
                .flat_map(handed_back)
                .for_each(|share| *holders.entry(share).or_default() += 1);
            for found in all.iter().filter(|found| {
                found.is_exact() && handed_back(found).iter().all(|share| holders[share] == 1)
            }) {
                let evidence = (literals(other.pattern, found), found.score);
                let best = twins
                    .entry(self.footprint(other.pattern, found))
                    .or_insert((other.pattern.template, evidence));
                if evidence > best.1 {
                    *best = (other.pattern.template, evidence);
                }
            }
        }
        twins
    }

    fn footprint(&self, pattern: &Pattern, found: &Found) -> Vec<Share> {
        let mut shares: Vec<Share> = found
            .instances()
            .map(|(node, _)| found.share(pattern, self.population.graph, node))
            .collect();
        shares.sort_unstable_by_key(|share| (share.instance, share.item));
        shares
    }

    /// Drops the deviations and the suspects that are sound uses of other templates, or parts of something larger.
    fn sift(&mut self, judged: usize, focus: Option<&Template>) {
        let Explanation { searches, records, near_misses, .. } = &mut self.explanation;
        if self.suspects.is_empty()
            && records.iter().all(|record| record.standing != Standing::Deviant)
        {
            return;
        }
        let graph = self.population.graph;
        let makers = Makers::new(searches, records, graph.store.len());
        let is_sound = |record: &Explained| {
            let pattern = &searches[record.search].pattern;
            let own = record.found.instances().filter(|&(node, _)| {
                !pattern.nodes[node].is_shared() || node == record.found.root.into()
            });
            let own: Vec<InstanceId> = own.map(|(_, instance)| instance).collect();
            record.standing == Standing::Deviant
                && makers.of_all(&own, records).is_some_and(|maker| maker.search.index() < judged)
        };
        let sound: Vec<bool> = records.iter().map(is_sound).collect();

        // For each instance of a near miss, the template of the first that has it.
        let mut reported = HashMap::<InstanceId, SearchId>::new();
        for group in self.suspects.chunk_by(|a, b| a.0 == b.0) {
            let (id, pattern) = (group[0].0, &searches[group[0].0].pattern);
            let (wording, is_focus) = (
                Wording::new(pattern, graph),
                focus.is_some_and(|focus| focus.is(pattern.template)),
            );
            for (_, suspect) in group {
                // The small templates that we have reconstructed are the bricks of all others, in any combination.
                let is_sound = match pattern.template.status.is_inferred() {
                    true => {
                        let around = suspect
                            .own
                            .iter()
                            .filter_map(|&instance| makers.of_all(&[instance], records));
                        let is_an_argument = |instance| {
                            around.clone().any(|record| {
                                record.found.arguments().contains(&Cell::instance(instance))
                            })
                        };
                        suspect
                            .own
                            .iter()
                            .all(|&instance| makers.has(instance) || is_an_argument(instance))
                    }
                    false => {
                        // Somebody's own record of another kind, with further facts on it.
                        let is_anothers = |&instance: &InstanceId| {
                            makers.of_all(&[instance], records).is_some_and(|record| {
                                let other = searches[record.search].pattern.template;
                                !other.status.is_inferred()
                                    && pattern.calls.iter().all(|call| !call.template.is(other))
                            })
                        };
                        makers.of_all(&suspect.own, records).is_some()
                            || suspect.own.iter().all(|&instance| makers.has(instance))
                                && suspect.own.iter().any(is_anothers)
                    }
                };
                let is_part = !is_focus
                    && suspect
                        .own
                        .first()
                        .and_then(|first| reported.get(first))
                        .is_some_and(|&by| by != id);
                if is_part || is_sound && !suspect.is_telling {
                    continue;
                }
                let instances = [&suspect.own[..], &suspect.shared].concat();
                instances.iter().for_each(|&instance| _ = reported.try_insert(instance, id));
                near_misses.push(Near {
                    near_miss: wording.near_miss(suspect),
                    instances,
                    lacks: suspect.lacks.clone(),
                });
            }
        }
        let mut sound = sound.into_iter();
        records.retain(|_| sound.next() == Some(false));
        for record in records {
            record.is_part |=
                reported.get(&record.found.instance()).is_some_and(|&by| by < record.search);
        }
    }
}

/// For each instance, the exact record that has it; the one that has it to itself, if there is one.
struct Makers(Vec<Option<u32>>);

impl Makers {
    fn new(searches: &[Search], records: &[Explained], instances: usize) -> Self {
        let mut makers = vec![None; instances];
        for (at, record) in
            (0..).zip(records).filter(|(_, record)| record.standing != Standing::Deviant)
        {
            for (node, instance) in record.found.instances() {
                let is_own = record.standing == Standing::Call
                    && !searches[record.search].pattern.nodes[node].is_shared();
                makers[instance] = if is_own { Some(at) } else { makers[instance].or(Some(at)) };
            }
        }
        Self(makers)
    }

    fn has(&self, instance: InstanceId) -> bool {
        self.0[instance].is_some()
    }

    /// The one record that has all of the instances.
    fn of_all<'r>(
        &self,
        instances: &[InstanceId],
        records: &'r [Explained],
    ) -> Option<&'r Explained> {
        let maker = self.0[*instances.first()?]?;
        let record = &records[maker as usize];
        instances
            .iter()
            .all(|&instance| {
                self.0[instance] == Some(maker)
                    || record.found.nodes().contains(&Cell::instance(instance))
            })
            .then_some(record)
    }
}

fn literals(pattern: &Pattern, found: &Found) -> usize {
    found.instances().map(|(node, _)| pattern.nodes[node].literals()).sum()
}

/// Whether `later` can make the same instances as `first`, with as many literals, and neither calls the other.
fn may_be_twins(first: &Pattern, later: &Pattern) -> bool {
    let nodes = |pattern: &'_ Pattern, sure: bool| {
        let nodes = pattern
            .nodes
            .iter()
            .filter(move |node| node.guard.is_some_and(|guard| !sure || guard.is_empty()));
        nodes.map(|node| (node.entity, node.literals())).collect::<Vec<_>>()
    };
    let fits_in = |part: &Pattern, whole: &Pattern| {
        let mut left = nodes(whole, false);
        nodes(part, true).iter().all(|(entity, _)| {
            left.iter()
                .position(|(other, _)| other == entity)
                .map(|at| left.swap_remove(at))
                .is_some()
        })
    };
    let literals =
        |pattern, sure| nodes(pattern, sure).iter().map(|(_, literals)| literals).sum::<usize>();
    first.calls.iter().all(|call| !call.template.is(later.template))
        && literals(later, false) >= literals(first, true)
        && fits_in(first, later)
        && fits_in(later, first)
}

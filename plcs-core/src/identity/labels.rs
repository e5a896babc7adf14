//! Readable labels. They are made of what a file says, so they survive renumbering.
//!
//! An instance is `Dock` if no other has that identifier, and otherwise `Dock (Location)`. Where that is
//! not enough, the brackets gain whatever helps: the identifier's owner, its class, a neighbour, and six
//! digits that stand for the surroundings. Instances that nothing tells apart are counted.

use super::{Digest, Identifiers, Neighbours};
use crate::schema::id;
use crate::store::{InstanceId, Kind};
use hashbrown::HashMap;
use std::sync::OnceLock;

/// A label has at most so many characters of an identifier.
const LONGEST: usize = 80;

/// The labels of a graph, each kind's made when it is first asked for.
#[derive(Clone, Copy)]
pub(crate) struct Labels<'g> {
    around: Neighbours<'g>,
    known: &'g KnownLabels,
}

pub(crate) struct KnownLabels {
    /// Each identifier in lower case, with its holder if there is only one.
    sole: HashMap<String, Option<InstanceId>>,
    by_kind: Vec<OnceLock<HashMap<InstanceId, String>>>,
}

impl KnownLabels {
    pub fn new(around: Neighbours) -> Self {
        let (mut identifiers, mut sole) = (Identifiers::default(), HashMap::new());
        identifiers.catch_up(around.graph, around.users.len());
        for (identifier, holders) in identifiers.iter() {
            let only = holders.first().copied().filter(|_| holders.len() == 1);
            let known = sole.entry(identifier.to_lowercase()).or_insert(only);
            *known = only.filter(|_| *known == only);
        }
        Self { sole, by_kind: vec![OnceLock::new(); around.graph.shapes.len()] }
    }

    pub fn with<'g>(&'g self, around: Neighbours<'g>) -> Labels<'g> {
        Labels { around, known: self }
    }
}

impl<'g> Labels<'g> {
    pub fn of(self, instance: InstanceId) -> &'g str {
        self.of_kind(self.around.graph.store.kind(instance))
            .and_then(|labels| labels.get(&instance))
            .map_or("", |label| label)
    }

    /// `None` for a kind that the graph has gained since.
    pub fn of_kind(self, kind: Kind) -> Option<&'g HashMap<InstanceId, String>> {
        Some(self.known.by_kind.get(kind.index())?.get_or_init(|| self.make(kind)))
    }

    /// Only the first form lacks the entity, so the labels of one kind need not mind those of another.
    fn make(self, kind: Kind) -> HashMap<InstanceId, String> {
        let (around, graph) = (self.around, self.around.graph);
        let all = InstanceId::below(around.users.len()).filter(|&it| graph.store.kind(it) == kind);
        let (mut labels, mut open) = (HashMap::new(), Vec::new());
        for instance in all {
            match self.bare(instance) {
                Ok(label) => _ = labels.insert(instance, label),
                Err(words) => {
                    let entity = Some(graph.entity_name(instance)).filter(|name| !name.is_empty());
                    let start = format!("{words} ({}", entity.as_deref().unwrap_or("record"));
                    open.push((instance, start.trim_start().to_owned()));
                }
            }
        }
        let near = |instance| {
            let sole = |&other: &InstanceId| {
                let is_class = graph.shape(other).is(id::EXTERNAL_CLASS);
                (other != instance && !is_class).then(|| around.best(other))??;
                self.bare(other).ok()
            };
            let nearest =
                around.rings(instance).find_map(|ring| ring.iter().filter_map(sole).min());
            nearest.map(|label| format!(" near {label}")).unwrap_or_default()
        };
        let surroundings = |instance| {
            let of_ring = |ring: Vec<_>| {
                ring.iter().map(|&it| Digest::of_instance(graph, it)).sum::<Digest>()
            };
            let digest = around.rings(instance).map(of_ring).fold(Digest::default(), Digest::then);
            format!(" {:06x}", digest.bits() >> 40)
        };
        let said = |joint: &str, words: Option<&str>| {
            words.map(|it| [joint, &tidy(it)].concat()).unwrap_or_default()
        };
        let assignment = |instance| around.assigned(instance).map(|(_, assignment)| assignment);
        let class = |instance| said(", ", around.class(assignment(instance).unwrap_or(instance)));
        let owner = |instance| said(" of ", assignment(instance).and_then(|it| around.owner(it)));
        for more in [&owner as &dyn Fn(InstanceId) -> String, &class, &near, &surroundings] {
            let mut groups = HashMap::<String, Vec<usize>>::new();
            open.iter().enumerate().for_each(|(at, (_, start))| {
                groups.entry(start.to_lowercase()).or_default().push(at)
            });
            for group in groups.into_values().filter(|group| group.len() > 1) {
                let endings: Vec<String> = group.iter().map(|&at| more(open[at].0)).collect();
                if endings.iter().any(|ending| *ending != endings[0]) {
                    group.into_iter().zip(endings).for_each(|(at, ending)| open[at].1 += &ending);
                }
            }
        }
        let mut counts = HashMap::<String, usize>::new();
        for (instance, start) in open {
            let label =
                match counts.entry(start.to_lowercase()).and_modify(|n| *n += 1).or_insert(1) {
                    1 => format!("{start})"),
                    count => format!("{start}) ({count})"),
                };
            labels.insert(instance, label);
        }
        labels
    }

    /// The identifier that is a label on its own; or else the words to start one with.
    fn bare(self, instance: InstanceId) -> Result<String, String> {
        let words = self.around.words(instance);
        let tidy = tidy(&words);
        let is_bare = tidy == words
            && words.starts_with(char::is_alphanumeric)
            && !words.ends_with(')')
            && self.known.sole.get(&words.to_lowercase()) == Some(&Some(instance));
        if is_bare { Ok(words) } else { Err(tidy) }
    }
}

/// On one line, and without what starts or ends a label in a calls file.
fn tidy(words: &str) -> String {
    let pieces =
        words.split(|c: char| c.is_whitespace() || c.is_control() || matches!(c, '"' | '^'));
    let line = pieces.filter(|piece| !piece.is_empty()).collect::<Vec<_>>().join(" ");
    line.chars().take(LONGEST).collect::<String>().trim_end().to_owned()
}

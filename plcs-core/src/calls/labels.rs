//! The labels that inputs share, and the tasks that wait for them.

use super::places::InputId;
use crate::graph::Graph;
use crate::report::{Code, Finding};
use crate::schema::{self, TypeId};
use crate::store::{Cell, InstanceId};
use crate::template::Template;
use crate::template::pattern::{NodeId, Pattern};
use hashbrown::{HashMap, HashSet};
use plcs_base::wording::{did_you_mean, excerpt, listed};
use std::collections::{BTreeMap, VecDeque};

/// What a call made.
#[derive(Clone)]
pub(super) struct Called {
    pub pattern: &'static Pattern,
    pub nodes: Vec<Cell>,
    /// The instance of each node of a loop, in each round.
    pub rounds: Vec<(NodeId, Cell)>,
}

/// What a label names.
#[derive(Clone)]
pub(super) enum Bound {
    Instance(InstanceId),
    /// A row: its template, and the instance of each reference that its call bound.
    Row(&'static Template, Box<[Option<InstanceId>]>),
    /// Something whose fault has been reported.
    Failed,
}

/// When a task gives up waiting.
#[derive(PartialEq)]
pub(super) enum Turn {
    /// A calls file, since the rest of it may bind what a row waits for.
    First,
    Last,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Stage {
    /// An input that is still to come may bind any label.
    #[default]
    Open,
    /// All inputs are in, so what is no label is an identifier.
    Closed,
    /// Nothing can run, so only a waiting row can still bind a label.
    Over,
}

/// Why a value cannot be had.
pub(super) enum Miss {
    /// Not until this label, in lower case, is bound.
    Wait(String),
    /// `None` if the fault has been reported already.
    Fault(Option<Finding>),
}

/// All names are in lower case. `T` is a task.
pub(super) struct Labels<T> {
    /// With the input that bound it last.
    bound: HashMap<String, (InputId, Bound)>,
    /// A calls file's own bindings that another input has since replaced.
    shadowed: HashMap<(InputId, String), Bound>,
    /// The table and line of each row that has a label.
    declared: HashMap<String, (InputId, u32)>,
    /// The labels that waiting rows will bind, each with the label that its row waits for.
    pending: HashMap<String, String>,
    waiting: BTreeMap<String, Vec<(Turn, T)>>,
    pub stage: Stage,
    rebound: HashSet<String>,
    cyclic: HashSet<String>,
    /// Looking for a near name costs a pass over all labels, so only the first faults get one.
    suggestions: usize,
}

impl From<Finding> for Miss {
    fn from(finding: Finding) -> Self {
        Self::Fault(Some(finding))
    }
}

impl<T> Default for Labels<T> {
    fn default() -> Self {
        let (bound, shadowed, declared, pending, waiting, stage, rebound, cyclic, suggestions) =
            Default::default();
        Self { bound, shadowed, declared, pending, waiting, stage, rebound, cyclic, suggestions }
    }
}

impl<T> Labels<T> {
    /// Notes the table and line of a row's label. If it is not new, gives those of the row that has it.
    pub fn declare(
        &mut self,
        label: &str,
        row: (InputId, u32),
    ) -> Result<(), Option<(InputId, u32)>> {
        let label = label.to_lowercase();
        let earlier = self.declared.get(&label).copied();
        if earlier.is_some() || self.bound.contains_key(&label) {
            return Err(earlier);
        }
        self.declared.insert(label, row);
        Ok(())
    }

    pub fn is_row(&self, label: &str) -> bool {
        !self.declared.is_empty() && self.declared.contains_key(&label.to_lowercase())
    }

    pub fn is_bound(&self, label: &str) -> bool {
        self.bound.contains_key(&label.to_lowercase())
    }

    pub fn bind(&mut self, input: InputId, label: &str, bound: Bound, ready: &mut VecDeque<T>) {
        let label = label.to_lowercase();
        self.wake(&label, ready);
        self.pending.remove(&label);
        if let Some((other, old)) = self.bound.get(&label).filter(|(other, _)| *other != input) {
            self.shadowed.insert((*other, label.clone()), old.clone());
        }
        if self.bound.insert(label.clone(), (input, bound)).is_some() {
            self.rebound.insert(label);
        }
    }

    pub fn wake(&mut self, label: &str, ready: &mut VecDeque<T>) {
        ready.extend(self.waiting.remove(label).into_iter().flatten().map(|(_, task)| task));
    }

    /// All inputs are in: gives each waiting task another turn.
    pub fn close(&mut self, ready: &mut VecDeque<T>) {
        self.stage = Stage::Closed;
        ready.extend(
            std::mem::take(&mut self.waiting).into_values().flatten().map(|(_, task)| task),
        );
    }

    /// Whether the text is a label, perhaps with a reference after it, or may yet become one.
    pub fn may_have(&self, text: &str) -> bool {
        let is_reference =
            |name: &str| name.starts_with(char::is_alphabetic) && !name.contains(' ');
        let row = text.split_once('.').filter(|(_, name)| is_reference(name));
        self.stage == Stage::Open
            || self.knows(text)
            || row.is_some_and(|(label, _)| self.is_row(label))
    }

    pub fn was_rebound(&self, label: &str) -> bool {
        self.rebound.contains(&label.to_lowercase())
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.bound.keys().map(String::as_str).filter(|name| !name.starts_with(['\0', '#']))
    }

    /// Whether the label is bound to an instance, and not to this one.
    pub fn is_anothers(&self, label: &str, bound: &Bound) -> bool {
        match (self.bound.get(&label.to_lowercase()), bound) {
            (Some((_, Bound::Instance(old))), Bound::Instance(new)) => old != new,
            (Some((_, Bound::Row(..))), Bound::Instance(_)) => true,
            _ => false,
        }
    }

    fn knows(&self, label: &str) -> bool {
        let label = label.to_lowercase();
        self.bound.contains_key(&label) || self.pending.contains_key(&label)
    }

    /// `own` are the labels that the task will bind.
    pub fn wait(&mut self, label: String, own: Vec<String>, turn: Turn, task: T) {
        self.pending.extend(own.into_iter().map(|own| (own.to_lowercase(), label.clone())));
        self.waiting.entry(label).or_default().push((turn, task));
    }

    /// The instance that `label` or `label.reference` names, where one of type `ty` is wanted.
    pub fn instance(
        &mut self,
        input: InputId,
        text: &str,
        ty: Option<TypeId>,
        graph: &Graph,
    ) -> Result<InstanceId, Miss> {
        // A readable label may have dots of its own.
        let split = text.split_once('.').filter(|_| !self.knows(text));
        let (label, reference) = split.map_or((text, None), |(label, name)| (label, Some(name)));
        let key = label.to_lowercase();
        let bound = match self.bound.get(&key) {
            Some((owner, bound)) if *owner == input => bound,
            Some((_, bound)) => self.shadowed.get(&(input, key)).unwrap_or(bound),
            None => return Err(self.unbound(key, label)),
        };
        let unknown = |message: String| Finding::error(Code::UnknownLabel, message);
        match (bound, reference) {
            (Bound::Failed, _) => Err(Miss::Fault(None)),
            (&Bound::Instance(index), None) => Ok(index),
            (Bound::Instance(_), Some(_)) => {
                Err(unknown(format!("^{label} is one instance, so it has no references")).into())
            }
            (Bound::Row(template, instances), Some(name)) => Ok(instances
                [reference_position(template, name)?]
            .ok_or_else(|| unbound(template, name))?),
            (Bound::Row(template, instances), None) => {
                let fits = |&at: &usize| {
                    instances[at]
                        .is_some_and(|instance| ty.is_none_or(|ty| graph.shape(instance).is(ty)))
                };
                let fitting: Vec<usize> = (0..instances.len()).filter(fits).collect();
                let names = || {
                    listed(
                        fitting
                            .iter()
                            .map(|&at| format!("^{label}.{}", template.references[at].name)),
                        "or",
                    )
                };
                match fitting[..] {
                    [one, ..]
                        if let Some(instance) = instances[one]
                            && fitting.iter().all(|&at| instances[at] == instances[one]) =>
                    {
                        Ok(instance)
                    }
                    [] => {
                        let wanted = ty.map_or("an instance", schema::name);
                        let message = format!(
                            "^{label} is a row of {}, which has no reference that fits {wanted}",
                            template.name
                        );
                        Err(Finding::error(Code::WrongType, message).into())
                    }
                    _ => {
                        let finding = Finding::error(
                            Code::Ambiguous,
                            format!("more than one reference of ^{label} fits here"),
                        );
                        Err(finding.with_help(format!("write {}", names())).into())
                    }
                }
            }
        }
    }

    /// All inputs are in: makes ready some tasks whose label will never come. Returns whether any still waited.
    pub fn give_up(&mut self, ready: &mut VecDeque<T>) -> bool {
        self.stage = Stage::Over;
        let hopeless = |label: &String| !self.pending.contains_key(label);
        let goes_first = |(turn, _): &(Turn, T)| *turn == Turn::First;
        let mut labels: Vec<String> =
            self.waiting.keys().filter(|label| hopeless(label)).cloned().collect();
        if labels.iter().any(|label| self.waiting[label].iter().any(goes_first)) {
            labels.retain(|label| self.waiting[label].iter().any(goes_first));
        }
        if labels.is_empty() {
            labels = self.one_of_each_cycle();
            self.cyclic.extend(labels.iter().cloned());
        }
        ready.extend(
            labels
                .iter()
                .filter_map(|label| self.waiting.remove(label))
                .flatten()
                .map(|(_, task)| task),
        );
        !labels.is_empty()
    }

    fn one_of_each_cycle(&self) -> Vec<String> {
        let (mut walks, mut found) = (HashMap::new(), Vec::new());
        for (walk, mut label) in self.waiting.keys().enumerate() {
            while let Some(next) = self.pending.get(label) {
                match walks.try_insert(label, walk) {
                    Ok(_) => label = next,
                    Err(seen) => {
                        found.extend((*seen.entry.get() == walk).then(|| label.clone()));
                        break;
                    }
                }
            }
        }
        found
    }

    fn unbound(&mut self, key: String, label: &str) -> Miss {
        let label = excerpt(label);
        if self.cyclic.contains(&key) {
            let message = format!(
                "^{label} is in a cycle: its row needs itself first, directly or through other \
                 rows"
            );
            return Finding::error(Code::Cycle, message).into();
        }
        if self.stage != Stage::Over || self.pending.contains_key(&key) {
            return Miss::Wait(key);
        }
        self.suggestions += 1;
        let mut known: Vec<&str> = self
            .bound
            .keys()
            .take(if self.suggestions > 50 { 0 } else { usize::MAX })
            .map(String::as_str)
            .collect();
        known.sort_unstable();
        let otherwise = || {
            format!("bind it first, with `%^{label} = $template.reference%` or in a `label` column")
        };
        let help = did_you_mean(&key, known).unwrap_or_else(otherwise);
        Finding::error(Code::UnknownLabel, format!("there is no label ^{label}"))
            .with_help(help)
            .into()
    }
}

impl Called {
    /// The instances that it shares with no call that has other arguments.
    pub fn own(&self) -> impl Iterator<Item = InstanceId> {
        self.own_nodes().map(|(_, instance)| instance)
    }

    pub fn own_nodes(&self) -> impl Iterator<Item = (NodeId, InstanceId)> {
        self.all().filter(|&(node, _)| !self.pattern.nodes[node].is_shared())
    }

    /// Each instance with the one that another call of the same arguments has in its place.
    pub fn paired_with(&self, other: &Self) -> impl Iterator<Item = (InstanceId, InstanceId)> {
        let mut others = HashMap::<NodeId, VecDeque<InstanceId>>::new();
        other
            .all()
            .for_each(|(node, instance)| others.entry(node).or_default().push_back(instance));
        self.all().filter_map(move |(node, own)| Some((own, others.get_mut(&node)?.pop_front()?)))
    }

    fn all(&self) -> impl Iterator<Item = (NodeId, InstanceId)> {
        let all = NodeId::each(self.nodes.iter().copied()).chain(self.rounds.iter().copied());
        all.filter_map(|(node, cell)| Some((node, cell.as_instance()?)))
    }

    pub fn bound(&self) -> Bound {
        let instances =
            self.pattern.references().iter().map(|&node| self.nodes[node].as_instance());
        Bound::Row(self.pattern.template, instances.collect())
    }

    /// The instance of a reference, or of `Entity[n]`: the nth instance of that entity in the whole path.
    /// Of one in a loop, `Entity[n][k]` is that of the kth member.
    pub fn instance(&self, name: &str) -> Result<InstanceId, Finding> {
        let (pattern, template) = (self.pattern, self.pattern.template);
        let Some((entity, ordinals)) = name.strip_suffix(']').and_then(|name| name.split_once('['))
        else {
            let node = pattern.references()[reference_position(template, name)?];
            return self.nodes[node].as_instance().ok_or_else(|| unbound(template, name));
        };
        let (ordinal, round) = ordinals.split_once("][").unwrap_or((ordinals, "1"));
        let position = |ordinal: &str| ordinal.parse::<usize>().ok()?.checked_sub(1);
        let instance = || {
            let node = pattern.nodes_of(schema::find_entity(entity)?).nth(position(ordinal)?)?;
            match self.rounds.iter().position(|&(own, _)| own == node) {
                // Each round of a loop has the same nodes.
                Some(first) => {
                    let stride = self.rounds[first + 1..]
                        .iter()
                        .position(|&(own, _)| own == node)
                        .map_or(self.rounds.len(), |gap| gap + 1);
                    let &(own, instance) = self
                        .rounds
                        .get(position(round)?.checked_mul(stride)?.checked_add(first)?)?;
                    instance.as_instance().filter(|_| own == node)
                }
                None => self.nodes[node].as_instance().filter(|_| round == "1"),
            }
        };
        instance().ok_or_else(|| {
            Finding::error(
                Code::UnknownLabel,
                format!("this call of {} made no {}", template.name, excerpt(name)),
            )
        })
    }
}

/// The error for a reference in a block that did not run.
fn unbound(template: &Template, name: &str) -> Finding {
    let guard = template
        .reference_position(name)
        .map(|at| template.references[at].guard)
        .unwrap_or_default();
    let names = plcs_base::wording::listed_as_code(template.names(guard), "and");
    Finding::error(
        Code::UnknownLabel,
        format!(
            "this call of {} has no `{}`, which it makes only with {names}",
            template.name,
            excerpt(name)
        ),
    )
}

pub(super) fn reference_position(template: &Template, name: &str) -> Result<usize, Finding> {
    template.reference_position(name).ok_or_else(|| {
        let names = || template.references.iter().map(|reference| reference.name);
        let all = || names().next().map(|_| format!("it has {}", listed(names(), "and")));
        let message = format!("{} has no reference `{}`", template.name, excerpt(name));
        Finding::error(Code::UnknownLabel, message)
            .with_help(did_you_mean(name, names()).or_else(all))
    })
}

//! Finds the instance that plain text names: a label without its caret, an identifier, or a readable label of the base file.

use super::Expansion;
use super::labels::{Miss, Stage};
use super::places::{InputId, Place};
use crate::graph::{Graph, RawRef};
use crate::identity::{Identifiers, KnownLabels, Neighbours};
use crate::report::{Code, Finding};
use crate::schema::{self, TypeId};
use crate::store::{Cell, InstanceId, Kind, Users};
use crate::value::Given;
use hashbrown::{HashMap, HashSet};
use plcs_base::wording::{did_you_mean, excerpt, listed, with_article};

/// A near name or a line costs a pass over the input, so only the first faults get one.
const SUGGESTIONS: usize = 20;

/// The label of each instance of one kind, and the other way round.
type BaseLabels = (HashMap<InstanceId, String>, HashMap<String, InstanceId>);

#[derive(Default)]
pub(super) struct Names {
    /// Made when the first name is used, and kept up from then on.
    identifiers: Option<Identifiers>,
    /// The index of the base file, and its labels.
    base: Option<(Users, KnownLabels)>,
    base_labels: HashMap<Kind, BaseLabels>,
    /// What each name was taken for, and where first. A later call may make that ambiguous.
    taken: HashMap<(String, TypeId), (InstanceId, Place)>,
    /// The texts of the calls that failed. Whatever names one of them gets no second finding.
    pub failed: HashSet<String>,
    suggestions: usize,
}

/// Whether text that stands for an instance is a name, and not a number, a label with its caret, or nothing.
pub(super) fn is_name(text: &str) -> bool {
    let text = text.trim();
    !(text.starts_with('^')
        || text == "@"
        || plcs_base::notation::spells_absent(text)
        || RawRef::parse(text).is_some())
}

impl Expansion<'_> {
    pub(super) fn named(
        &mut self,
        place: Place,
        text: &str,
        ty: TypeId,
    ) -> Result<Given<'static>, Miss> {
        let text = text.trim();
        let instance = match self.candidates(place.input(), text, ty)?[..] {
            [only] => only,
            [] => return Err(self.nothing(text, ty)),
            ref several => {
                self.names.taken.remove(&(text.to_owned(), ty));
                return Err(self.ambiguous(text, several).into());
            }
        };
        self.names.taken.entry((text.to_owned(), ty)).or_insert((instance, place));
        Ok(Given::Instance(self.data.graph.reference(instance)))
    }

    /// Takes in the identifiers of new instances, and of `changed`, which may have items that are not stored yet.
    #[inline]
    pub(super) fn see_identifiers(&mut self, changed: Option<(InstanceId, Option<&[Cell]>)>) {
        let (Some(identifiers), graph) = (&mut self.names.identifiers, &self.data.graph) else {
            return;
        };
        identifiers.catch_up(graph, graph.store.len());
        if changed.is_some() {
            identifiers.see(graph, changed.into_iter());
        }
        identifiers.news.drain(..).for_each(|name| self.labels.wake(&name, &mut self.ready));
    }

    /// Reports the names that were clear when they were used, and are not now that everything is there.
    pub(super) fn confirm_names(&mut self) {
        let mut taken = Vec::from_iter(std::mem::take(&mut self.names.taken));
        taken.sort_unstable_by(|a, b| (a.1.1, &a.0).cmp(&(b.1.1, &b.0)));
        for ((text, ty), (instance, place)) in taken {
            let mut now = self.candidates(place.input(), &text, ty).unwrap_or_default();
            now.extend(
                (!now.contains(&instance) && !self.existing.shadowed.contains(&instance))
                    .then_some(instance),
            );
            // A calls file may bind a label anew.
            if now.len() > 1 && !self.labels.was_rebound(&text) {
                let fault = self.ambiguous(&text, &now);
                self.note(place, fault);
            }
        }
    }

    fn candidates(
        &mut self,
        input: InputId,
        text: &str,
        ty: TypeId,
    ) -> Result<Vec<InstanceId>, Miss> {
        let labelled = match self.labels.may_have(text) {
            true => Some(self.labels.instance(input, text, Some(ty), &self.data.graph)),
            false => None,
        };
        let (names, graph) = (&mut self.names, &self.data.graph);
        let labelled = match labelled {
            Some(Err(miss @ (Miss::Wait(_) | Miss::Fault(None)))) => return Err(miss),
            labelled => labelled,
        };
        let identifiers = names.identifiers.get_or_insert_with(|| {
            let mut identifiers = Identifiers::default();
            identifiers.catch_up(graph, graph.store.len());
            identifiers.see(graph, self.entities.unstored());
            identifiers
        });
        let is_admitted = |&instance: &InstanceId| graph.shape(instance).is(ty);
        let mut all: Vec<InstanceId> =
            identifiers.holders(text).iter().copied().filter(is_admitted).collect();
        let is_a_holder = matches!(labelled, Some(Ok(instance)) if identifiers.has(instance, text));
        all.extend(names.in_base(graph, text).filter(is_admitted).filter(|_| labelled.is_none()));
        // What a call has made again stands for the base file's, if that is to be skipped.
        if all.iter().any(|&it| !graph.is_of_base(it)) {
            all.retain(|it| !self.existing.shadowed.contains(it));
        }
        match labelled {
            // A label picks among the instances that have it as an identifier.
            Some(Ok(instance)) if all.is_empty() || is_a_holder && is_admitted(&instance) => {
                all = vec![instance]
            }
            Some(Ok(instance)) if is_admitted(&instance) => all.push(instance),
            Some(Err(fault)) if all.is_empty() => return Err(fault),
            _ => {}
        }
        Ok(all)
    }

    #[cold]
    fn nothing(&mut self, text: &str, ty: TypeId) -> Miss {
        if self.labels.stage != Stage::Over {
            return Miss::Wait(text.to_lowercase());
        } else if self.names.failed.contains(text) {
            return Miss::Fault(None);
        }
        let (graph, wanted) = (&self.data.graph, schema::name(ty));
        let Some(identifiers) = &self.names.identifiers else { return Miss::Fault(None) };
        if let Some(&other) = identifiers.holders(text).first() {
            let (text, entity) = (excerpt(text), with_article(&graph.entity_name(other)));
            let message = format!(
                "expected a reference to {wanted}, but '{text}' is the identifier of {entity}"
            );
            let is_version = schema::lineage(ty).contains(&schema::id::PRODUCT_VERSION);
            let help = "a version is named by its product's identifier, a space and its own";
            return Finding::error(Code::WrongType, message)
                .with_help(is_version.then(|| help.to_owned()))
                .into();
        }
        self.names.suggestions += 1;
        let all = identifiers.iter().take(if self.names.suggestions > SUGGESTIONS {
            0
        } else {
            usize::MAX
        });
        let fitting = all.filter(|(_, holders)| holders.iter().any(|&it| graph.shape(it).is(ty)));
        let mut known: Vec<&str> =
            fitting.map(|(identifier, _)| identifier).chain(self.labels.names()).collect();
        known.sort_unstable();
        let otherwise = || match graph.base {
            0 => "add a record that has it, or give the file that does with `--into`".to_owned(),
            _ => "add a record that has it; in a calls file, before this line".to_owned(),
        };
        let message = format!(
            "expected a reference to {wanted}, but nothing has the identifier or label '{}'",
            excerpt(text)
        );
        Finding::error(Code::WrongType, message)
            .with_help(did_you_mean(text, known).unwrap_or_else(otherwise))
            .into()
    }

    #[cold]
    fn ambiguous(&mut self, text: &str, all: &[InstanceId]) -> Finding {
        let (graph, names) = (&self.data.graph, &mut self.names);
        let mut listing = Vec::new();
        names.suggestions += 1;
        for &instance in all.iter().take(5) {
            listing.push(match graph.is_of_base(instance) {
                true => {
                    let label = &names.base_kind(graph, graph.store.kind(instance)).0[&instance];
                    format!("'{label}' (#{} of the base file)", graph.store.number(instance))
                }
                false => {
                    let place =
                        self.origins.of(instance).filter(|_| names.suggestions <= SUGGESTIONS);
                    let place =
                        place.map(|it| self.inputs.describe(it, self.inputs.measure(&[it])[0][0]));
                    format!(
                        "{} from {}",
                        with_article(&graph.entity_name(instance)),
                        place.unwrap_or("this run".to_owned())
                    )
                }
            });
        }
        listing.extend((all.len() > 5).then(|| "more".to_owned()));
        let message = format!(
            "'{}' names more than one instance here: {}",
            excerpt(text),
            listed(listing, "and")
        );
        let help = match self.labels.is_bound(text) {
            true => format!(
                "it is one's label and another's identifier; change the label, or write `^{}` for that",
                excerpt(text)
            ),
            false => "write the label of the one that you mean; a row gets one in a `label` column"
                .to_owned(),
        };
        Finding::error(Code::Ambiguous, message).with_help(help)
    }
}

impl Names {
    pub fn are_used(&self) -> bool {
        self.identifiers.is_some()
    }

    /// The instance whose readable label this is, if it is one that names its entity.
    fn in_base(&mut self, graph: &Graph, text: &str) -> Option<InstanceId> {
        if graph.base == 0 || !text.ends_with(')') {
            return None;
        }
        let is_named = |&kind: &Kind| {
            graph.shapes[kind].leaves().any(|leaf| text.contains(schema::name(leaf)))
        };
        let mut kinds = Kind::below(graph.shapes.len()).filter(is_named);
        kinds.find_map(|kind| self.base_kind(graph, kind).1.get(text).copied())
    }

    fn base_kind(&mut self, graph: &Graph, kind: Kind) -> &BaseLabels {
        self.base_labels.entry(kind).or_insert_with(|| {
            let (users, known) = self.base.get_or_insert_with(|| {
                let users = Users::new(&graph.store, graph.base);
                let known = KnownLabels::new(Neighbours { graph, users: &users });
                (users, known)
            });
            let labels =
                known.with(Neighbours { graph, users }).of_kind(kind).cloned().unwrap_or_default();
            let instances =
                labels.iter().map(|(&instance, label)| (label.clone(), instance)).collect();
            (labels, instances)
        })
    }
}

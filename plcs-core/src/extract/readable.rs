//! Names an extraction's instances and records by their identifiers.

use super::Extraction;
use crate::identity::{Identity, KnownLabels, Labels, Neighbours};
use crate::recognise::Found;
use crate::template::pattern::Pattern;
use crate::value::{Datum, Label};
use std::borrow::Cow;

impl<'a> Extraction<'a> {
    /// Has calls, JSON and CSV written with [readable labels](Self::readable_label), as `plcs extract --readable` does.
    #[must_use]
    pub fn readable(self) -> Self {
        Self { is_readable: true, ..self }
    }

    /// Whether [`readable`](Self::readable) has been called.
    pub fn is_readable(&self) -> bool {
        self.is_readable
    }

    /// A label that is made of identifiers, such as `GB-340-0117` or `Dock (Location)`, and so survives renumbering.
    ///
    /// No other instance has it, and an [`Expansion`](crate::Expansion) into the same data set takes it
    /// where a reference is expected. A label that is not of this data set is given as it is displayed.
    pub fn readable_label(&self, label: Label) -> Cow<'_, str> {
        match (self.graph.store.index(label.number), label.copy) {
            (Some(instance), 0) => self.labels().of(instance).into(),
            (Some(instance), copy) => {
                format!("{} (copy {copy})", self.labels().of(instance)).into()
            }
            (None, _) => label.to_string().into(),
        }
    }

    pub(crate) fn labels(&self) -> Labels<'_> {
        self.labels.get_or_init(|| KnownLabels::new(self.neighbours())).with(self.neighbours())
    }

    pub(crate) fn neighbours(&self) -> Neighbours<'a> {
        Neighbours { graph: self.graph, users: self.graph.users() }
    }

    /// A value for a person to read.
    pub(crate) fn in_words(&self, value: &Datum) -> String {
        match value {
            &Datum::Instance(label) => self.readable_label(label).into_owned(),
            Datum::Typed(ty, inner) if ty.name().starts_with("any_") => self.in_words(inner),
            Datum::List(members) => {
                let members: Vec<String> = members.iter().map(|it| self.in_words(it)).collect();
                format!("({})", members.join(", "))
            }
            _ => value.to_string(),
        }
    }

    /// A record's identifier; or else that of what it is about, or of what it hands back.
    pub(crate) fn title(&self, pattern: &Pattern, identity: &Identity, found: &Found) -> String {
        let nodes = found.nodes();
        let own = identity.identified.and_then(|node| nodes[node].as_instance());
        let handed_back = pattern.references().iter().filter_map(|&node| nodes[node].as_instance());
        let all = own
            .into_iter()
            .chain(found.instances_given())
            .chain(handed_back)
            .chain([found.instance()]);
        all.map(|it| self.neighbours().words(it))
            .find(|words| !words.is_empty())
            .unwrap_or_default()
    }
}

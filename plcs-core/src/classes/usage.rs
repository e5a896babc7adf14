//! Holds the classes of a data set against the libraries that are loaded.

use super::{Class, ReferenceData, STANDARD};
use crate::graph::Graph;
use crate::report::{Code, Finding};
use crate::schema::id;
use crate::store::InstanceId;
use hashbrown::HashSet;
use plcs_base::notation::is_placeholder;
use plcs_base::wording::{excerpt, listed};

impl ReferenceData {
    /// A warning for each class that a loaded library lacks.
    pub(crate) fn unknown_in(&self, graph: &Graph) -> Vec<Finding> {
        let (mut seen, mut earlier) = (HashSet::new(), 0);
        let unknown = |(index, (library, class)): (InstanceId, Class<'_>)| {
            Some(graph.locate(index, self.missing(library, class, &mut earlier)?))
        };
        self.classes_in(graph)
            .filter(|&(_, class)| {
                self.was_loaded(class.0) && !is_placeholder(class.1) && seen.insert(class)
            })
            .filter_map(unknown)
            .collect()
    }

    /// A warning for each file that no class of the data set is looked up in.
    pub(crate) fn idle_in(&self, graph: &Graph) -> Vec<Finding> {
        let named: HashSet<&str> =
            self.classes_in(graph).map(|(_, (library, _))| library).collect();
        let (mut used, mut pending) =
            (HashSet::new(), Vec::from_iter(named.iter().copied().chain([STANDARD])));
        while let Some(library) = pending.pop() {
            let classes = self.libraries.get(library).filter(|_| used.insert(library));
            let parents = classes.into_iter().flat_map(|classes| classes.values().flatten());
            pending.extend(parents.filter_map(|(library, _)| library.as_deref()));
        }
        let mut unloaded: Vec<&str> = named
            .into_iter()
            .filter(|&library| !self.holds(library) && !is_placeholder(library))
            .collect();
        unloaded.sort_unstable();
        let some = |libraries: &mut dyn Iterator<Item = &str>| {
            listed(libraries.take(5).map(excerpt), "and")
        };
        let help = (!unloaded.is_empty()).then(|| {
            format!(
                "classes are taken from {}, which no file loads",
                some(&mut unloaded.iter().copied())
            )
        });
        let idle = self
            .files
            .iter()
            .filter(|(_, own)| !own.iter().any(|library| used.contains(&**library)));
        idle.map(|(file, own)| {
            let message = format!(
                "the file has no effect: it loads {}, from which no class is taken",
                some(&mut own.iter().map(String::as_str))
            );
            Finding::warning(Code::UnusedLibrary, message)
                .with_help(help.clone())
                .in_file(file.as_str())
        })
        .collect()
    }

    /// Each class with its instance. None unless something is loaded, which saves the pass.
    fn classes_in<'g>(&self, graph: &'g Graph) -> impl Iterator<Item = (InstanceId, Class<'g>)> {
        let kind = graph.find_kind(id::EXTERNAL_CLASS).filter(|_| !self.is_bare());
        let attribute = |index: InstanceId, name| {
            graph.store.row(index).get(graph.shape(index).slot(name)?.index()).copied()
        };
        let class = move |(index, _)| {
            let source = attribute(index, "external_source")?.as_instance()?;
            let library = graph.store.as_text(attribute(source, "id")?)?;
            Some((index, (library, graph.store.as_text(attribute(index, "name")?)?)))
        };
        let kinds = if kind.is_some() { graph.store.kinds() } else { &[] };
        InstanceId::each(kinds).filter(move |&(_, &other)| Some(other) == kind).filter_map(class)
    }
}

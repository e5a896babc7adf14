//! What a class says for a reading, and the other forms in which a file may have it.

use super::Explorer;
use crate::classes::STANDARD;
use crate::graph::Graph;
use crate::recognise::evidence::{Deviation, Evidence};
use crate::recognise::program::{Class, ClassRule};
use crate::schema::id;
use crate::store::{Cell, InstanceId};
use crate::template::Literal;
use crate::template::pattern::{NodeId, Term};

/// An `External_class` of a file.
pub(in crate::recognise) struct Named<'a> {
    pub name: &'a str,
    pub library: &'a str,
    cells: [Cell; 2],
    source: InstanceId,
}

/// What is known of a class that a parameter can take.
#[derive(Clone, Copy)]
pub(super) struct Standing {
    is_within: bool,
    is_usual: bool,
}

impl Explorer<'_> {
    /// For a class that fits as it is. Returns whether it is within its restrictions.
    pub(super) fn weigh_class(&mut self, class: &Class, instance: InstanceId) -> bool {
        let named =
            Named::of(self.population.graph, instance).filter(|_| class.name.parameter().is_some());
        named.is_none_or(|named| self.judge(&class.rule, named.library, named.name).is_some())
    }

    /// Adds the evidence of a class. `None` if it is known to be outside a restriction.
    pub(super) fn judge(
        &mut self,
        rule: &ClassRule,
        library: &str,
        class: &str,
    ) -> Option<Standing> {
        let classes = self.population.classes;
        if rule.restrictions.iter().any(|roots| classes.is_outside(library, class, roots)) {
            return None;
        }
        let is_usual = classes.is_within(library, class, &rule.usually);
        // The author's word that a class is usual is as good as its library's that it is allowed.
        let is_within = is_usual
            || rule
                .restrictions
                .first()
                .is_some_and(|roots| classes.is_within(library, class, roots));
        self.weigh(Evidence::Known, is_within.into());
        self.weigh(Evidence::Usual, is_usual.into());
        Some(Standing { is_within, is_usual })
    }

    pub(super) fn class_in_another_form(
        &mut self,
        node: NodeId,
        class: &Class,
        instance: InstanceId,
    ) -> bool {
        let Some(named) = Named::of(self.population.graph, instance) else { return false };
        let (classes, Named { name, library, .. }) = (self.population.classes, &named);
        let [wanted_name, wanted_library] = [class.name, class.library].map(|term| match term {
            Term::Fixed(Literal::Text(text)) => Some(text),
            _ => None,
        });
        let has_the_name = wanted_name.is_none_or(|wanted| wanted == *name);
        let (deviation, place, library) = match wanted_library {
            Some(wanted)
                if has_the_name && wanted != *library && wanted.eq_ignore_ascii_case(library) =>
            {
                (Deviation::LibraryCase, named.source, wanted)
            }
            Some(wanted)
                if has_the_name
                    && wanted != STANDARD
                    && library.eq_ignore_ascii_case(STANDARD)
                    && classes.contains(STANDARD, name) =>
            {
                (Deviation::StandardLibrary, instance, STANDARD)
            }
            _ if has_the_name && wanted_library.is_none_or(|wanted| wanted == *library) => {
                return false;
            }
            _ if classes.has_loaded(library, name) => (Deviation::Subclass, instance, *library),
            _ => return false,
        };
        let fits = match wanted_name {
            Some(wanted) => {
                deviation != Deviation::Subclass || classes.is_within(library, name, &[wanted])
            }
            None => self.may_stand_for_an_argument(class, deviation, library, name),
        };
        self.note(deviation, place);
        let terms = [class.name, class.library].map(|term| self.pattern.variable(term));
        let arguments = terms
            .into_iter()
            .zip(named.cells)
            .filter_map(|(variable, value)| Some((variable?, value)));
        let nodes = [(node, instance), (class.library_node, named.source)];
        fits && arguments
            .chain(nodes.map(|(node, instance)| (node.variable(), Cell::instance(instance))))
            .all(|(variable, value)| self.bind(variable, value))
    }

    /// A class of another library than the path names is some other fact, unless something ties it to the parameter.
    fn may_stand_for_an_argument(
        &mut self,
        class: &Class,
        deviation: Deviation,
        library: &str,
        name: &str,
    ) -> bool {
        let Some(standing) = self.judge(&class.rule, library, name) else { return false };
        if deviation == Deviation::LibraryCase {
            return true;
        }
        // Being allowed does not put it ahead of a class that is in the right library.
        self.weigh(Evidence::Known, -i16::from(standing.is_within && !standing.is_usual));
        let is_unrestricted = class.rule.restrictions.is_empty() && !class.is_optional;
        standing.is_within || is_unrestricted && deviation == Deviation::StandardLibrary
    }
}

impl<'a> Named<'a> {
    pub fn of(graph: &'a Graph, instance: InstanceId) -> Option<Self> {
        let source =
            graph.attribute(instance, id::EXTERNAL_CLASS, "external_source")?.as_instance()?;
        let cells = [
            graph.attribute(instance, id::EXTERNAL_CLASS, "name")?,
            graph.attribute(source, id::EXTERNAL_CLASS_LIBRARY, "id")?,
        ];
        Some(Self {
            name: graph.store.as_text(cells[0])?,
            library: graph.store.as_text(cells[1])?,
            cells,
            source,
        })
    }
}

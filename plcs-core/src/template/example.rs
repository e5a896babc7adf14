//! A template's example as a calls file that runs on its own.

use super::pattern::{Pattern, Term};
use super::{Parameter, Template};
use crate::schema::{self, Slot, Sort, TypeId, id};
use plcs_base::example::stand_in;
use plcs_base::notation::{IGNORE, exact, quoted, spells_absent};
use plcs_base::rules;
use std::fmt::Write;

/// Where a select admits one of these, it makes a more telling example than the simplest entity.
const FAMILIAR: [TypeId; 5] = [
    id::PRODUCT_AS_REALIZED,
    id::ORGANIZATION,
    id::DOCUMENT,
    id::ACTIVITY,
    id::PART_VIEW_DEFINITION,
];
/// No entity needs a longer chain of instances. Past it, an attribute is left unset.
const DEEPEST: usize = 8;

impl Template {
    /// Its example as a calls file: a bare instance for each reference that it takes, then the call.
    ///
    /// The arguments are the parameters' [`example`](Parameter::example)s. A mandatory one that has none gets a stand-in.
    pub fn example(&self) -> String {
        let mut script = Script::default();
        let mut arguments = Vec::new();
        for parameter in self.parameters() {
            let values = parameter.example_or_stand_in();
            for label in values.iter().filter(|_| schema::sort(parameter.ty) == Sort::Instance) {
                script.instance(parameter.ty, label, None, 0);
            }
            arguments.extend(
                (!values.is_empty())
                    .then(|| format!("{}={}", parameter.name, parameter.spelt(&values))),
            );
        }
        _ = writeln!(script.text, "{}", super::page::call_lines(self.name, arguments).join("\n"));
        script.users(self);
        script.text
    }
}

impl Parameter {
    /// Its [`example`](Self::example); or, if it is mandatory and has none, a value that will do.
    pub fn example_or_stand_in(&self) -> Vec<String> {
        let class = self.usually.iter().chain(self.classes).next().copied();
        match self.example() {
            none if none.is_empty() && self.is_mandatory() => {
                vec![stand_in(self.name, self.ty, class).to_owned()]
            }
            example => example,
        }
    }

    /// Values of its example, as a call gives them.
    pub(super) fn spelt(&self, values: &[String]) -> String {
        let one = |value: &String| match schema::sort(self.ty) {
            Sort::Instance => format!("^{value}"),
            Sort::Text if spells_absent(value) && !self.is_mandatory() => exact(value),
            _ => quoted(value),
        };
        let members: Vec<String> = values.iter().map(one).collect();
        if self.list { format!("({})", members.join(", ")) } else { members.concat() }
    }
}

#[derive(Default)]
struct Script {
    text: String,
    labels: Vec<String>,
}

impl Script {
    /// Lines that make an instance that `ty` admits, with as little as it can have. `given` is an attribute with its value.
    fn instance(&mut self, ty: TypeId, label: &str, given: Option<(&str, &str)>, depth: usize) {
        let Some(entity) = simplest(ty)
            .filter(|_| depth < DEEPEST && !self.labels.iter().any(|known| known == label))
        else {
            return;
        };
        self.labels.push(label.to_owned());
        let (name, mut lines) = (schema::name(entity), String::new());
        for slot in Slot::of_entity(entity).into_iter().filter(Slot::is_mandatory) {
            for member in 1..=slot.domain.bounds.map_or(1, |bounds| bounds.min) {
                let value = match (given, slot.sort) {
                    (Some((attribute, value)), _) if attribute == slot.name => value.to_owned(),
                    (_, Sort::Instance) => {
                        let own = format!("{label}_{}_{member}", slot.name);
                        self.instance(slot.domain.base, &own, None, depth + 1);
                        format!("^{own}")
                    }
                    _ => quoted(stand_in(IGNORE, slot.domain.base, None)),
                };
                _ = writeln!(lines, "{name}.{} = {value}", slot.name);
            }
        }
        _ = write!(self.text, "{name}\n%^{label} = {name}%\n{lines}");
        if entity == id::PART {
            self.instance(
                id::PRODUCT_CATEGORY,
                &format!("{label}_category"),
                Some(("name", "'part'")),
                depth,
            );
            let link = "Product_category_assignment";
            _ = write!(
                self.text,
                "{link}\n{link}.category = ^{label}_category\n{link}.products = ^{label}\n"
            );
        }
    }

    /// A user for each reference that the schema does not let stand alone.
    fn users(&mut self, template: &Template) {
        for reference in template.references.iter().filter(|reference| !reference.is_optional()) {
            let entities =
                schema::lineage(reference.ty()).iter().filter_map(|&id| schema::entity(id));
            let needed = entities
                .flat_map(|entity| entity.inverse)
                .filter(|inverse| inverse.domain.bounds.is_some_and(|bounds| bounds.min > 0));
            for inverse in needed {
                let pattern = Pattern::of(reference.template);
                let has_one = pattern
                    .nodes
                    .iter()
                    .any(|node| matches!(node.term(inverse.via), Some(Term::Node(_))));
                if !has_one {
                    let value = format!("${}.{}", template.name, reference.name);
                    self.instance(
                        inverse.domain.base,
                        &format!("user_of_{}", reference.name),
                        Some((inverse.via, &value)),
                        0,
                    );
                }
            }
        }
    }
}

fn simplest(ty: TypeId) -> Option<TypeId> {
    let is_concrete = |&id: &TypeId| schema::entity(id).is_some_and(|entity| !entity.is_abstract);
    let cost = |&id: &TypeId| {
        let needs = Slot::of_entity(id)
            .iter()
            .filter(|slot| slot.is_mandatory() && slot.sort == Sort::Instance)
            .count();
        (
            id != ty,
            FAMILIAR.iter().position(|&own| own == id).unwrap_or(FAMILIAR.len()),
            rules::described(id).len(),
            needs,
        )
    };
    schema::all()
        .filter(is_concrete)
        .filter(|&id| schema::admits(ty, schema::lineage(id)))
        .min_by_key(cost)
}

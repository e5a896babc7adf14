//! Writes an entity or a type out as text.

use super::SchemaType;
use plcs_base::schema::{self, Collection, Form, Slot, TypeId};
use plcs_base::wording::paragraph;

impl SchemaType {
    /// Its attributes, members or values, its rules and its relatives, as `plcs show` prints them.
    pub fn page(self) -> String {
        let (id, ty) = (self.0, schema::get(self.0));
        let names = |test: &dyn Fn(TypeId) -> bool| -> Vec<&str> {
            schema::all().filter(|&other| test(other)).map(schema::name).collect()
        };
        let (kind, body) = match &ty.form {
            Form::Entity(entity) => {
                let supertypes: Vec<&str> = self.supertypes().map(Self::name).collect();
                let is_select =
                    |other| Self(other).is_select() && schema::admits(other, entity.lineage);
                let body = [
                    lines(
                        "Attributes, in Part 21 order",
                        Slot::of_entity(id).iter().map(|slot| attribute(id, slot)),
                    ),
                    rules(id),
                    paragraph("Supertypes", &supertypes),
                    paragraph(
                        "Subtypes",
                        &names(&|other| other != id && schema::lineage(other).contains(&id)),
                    ),
                    paragraph("Selects that admit it", &names(&is_select)),
                ];
                (if entity.is_abstract { "Abstract entity" } else { "Entity" }, body.concat())
            }
            Form::Select(select) => {
                let is_member = |other| schema::is_member(id, other);
                let is_iso = |other| schema::iso_admits(id, schema::lineage(other));
                let values =
                    names(&|other| select.types.contains(&other) && !Self(other).is_select());
                let body = [
                    paragraph(
                        "Admits, with their subtypes",
                        &names(&|other| is_member(other) && is_iso(other)),
                    ),
                    paragraph(
                        "Admits under the dexlib schema only",
                        &names(&|other| is_member(other) && !is_iso(other)),
                    ),
                    paragraph(
                        "Excluded by its rules",
                        &names(&|other| select.excluded.iter().any(|&(_, entity)| entity == other)),
                    ),
                    paragraph("Admits values of", &values),
                ];
                ("Select", body.concat())
            }
            Form::Enumeration(values) => (
                "Enumeration",
                paragraph(
                    "Values",
                    &Vec::from_iter(values.iter().map(|value| schema::value_word(value))),
                ),
            ),
            Form::Defined(base) => {
                ("Type", paragraph("A kind of", &[schema::name(*base)]) + &rules(id))
            }
            Form::Simple => ("Type", String::new()),
        };
        let amended = if ty.amendment {
            "Not in the ISO schema. The dexlib schema adds it, and its definition is unconfirmed.\n"
        } else {
            ""
        };
        format!("{kind}: {}\n{amended}{body}", ty.name)
    }
}

fn attribute(entity: TypeId, slot: &Slot) -> String {
    let mut notes = vec![schema::name(slot.domain.base).to_owned()];
    notes.extend(slot.domain.bounds.map(|bounds| {
        format!(
            "a {} with {}",
            if bounds.collection == Collection::Set { "set" } else { "list" },
            bounds.describe()
        )
    }));
    notes.extend(slot.optional.then(|| "optional".to_owned()));
    notes.extend(slot.derived.then(|| "derived".to_owned()));
    notes.extend((slot.owner != entity).then(|| format!("from {}", schema::name(slot.owner))));
    format!("{}: {}", slot.name, notes.join(", "))
}

fn rules(id: TypeId) -> String {
    lines(
        "Rules",
        plcs_base::rules::described(id).iter().map(|(name, demand)| format!("{name}: {demand}")),
    )
}

fn lines(heading: &str, lines: impl Iterator<Item = String>) -> String {
    match lines.map(|line| format!("  {line}\n")).collect::<String>() {
        body if body.is_empty() => body,
        body => format!("\n{heading}\n{body}"),
    }
}

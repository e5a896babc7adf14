//! Writes the methods of `plcs_core::Entity`: one for each attribute of each entity.

use crate::markers::extents;
use crate::model::{Form, Schema, Slot};
use crate::tables::rust_name;

pub fn methods(schema: &Schema) -> String {
    let (extents, mut out) = (extents(schema), String::new());
    for (id, declaration) in
        schema.declarations.iter().enumerate().filter(|(_, d)| d.entity().is_some())
    {
        let slots = schema.slots(&declaration.name);
        let of_subtypes: Vec<Slot> = extents[id]
            .iter()
            .flat_map(|&subtype| schema.slots(&schema.declarations[subtype].name))
            .collect();
        let (mut methods, mut seen) = (String::new(), Vec::new());
        for slot in slots.iter().filter(|slot| !slot.derived) {
            let name = &slot.attribute.name;
            if seen.contains(&name) {
                continue;
            }
            seen.push(name);
            let may_be_derived =
                of_subtypes.iter().any(|other| other.derived && other.attribute.name == *name);
            let base = returned(schema, &slot.attribute.base);
            let ty = match slot.attribute.aggregate {
                Some(_) => format!("Members<'a, {base}>"),
                None if slot.attribute.optional || may_be_derived => format!("Option<{base}>"),
                None => base,
            };
            let ident = if name == "type" { "r#type" } else { name };
            methods += &format!(
                "    /// Its `{name}`.\n    #[inline] pub fn {ident}(&self) -> {ty} {{ self.read({name:?}) }}\n"
            );
        }
        if !methods.is_empty() {
            out +=
                &format!("impl<'a> Entity<'a, {}> {{\n{methods}}}\n", rust_name(&declaration.name));
        }
    }
    out
}

/// The Rust type that a value of a type of the schema is read as.
fn returned(schema: &Schema, name: &str) -> String {
    let declaration = schema.get(name);
    let rust = rust_name(&declaration.name);
    match &declaration.form {
        Form::Simple if name == "STRING" => "&'a str".to_owned(),
        Form::Simple if name == "LOGICAL" => format!("crate::value::{rust}"),
        Form::Defined(base) => returned(schema, base),
        _ if schema.extent(name).is_empty() => rust,
        _ => format!("Entity<'a, {rust}>"),
    }
}

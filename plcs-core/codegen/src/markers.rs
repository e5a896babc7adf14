//! Writes the Rust types of `plcs_core::ap239`, with their documentation.

use crate::model::{Declaration, Entity, Form, Schema, Select, Slot, upper_camel};
use crate::tables::rust_name;
use std::collections::BTreeSet;

const AMENDED: &str =
    "**Not in the ISO schema.** The `dexlib` schema adds it, and its definition is unconfirmed.";

pub fn markers(schema: &Schema) -> String {
    let extents = extents(schema);
    let mut out = String::new();
    for (id, declaration) in schema.declarations.iter().enumerate() {
        let (name, rust) = (&declaration.name, rust_name(&declaration.name));
        let marker = format!("entity_type!({rust} = {id}, {name:?});");
        let (mut doc, item) = match &declaration.form {
            Form::Simple => continue,
            Form::Entity(entity) => (
                entity_page(schema, declaration, entity, &extents),
                format!("pub enum {rust} {{}}\n{marker}"),
            ),
            Form::Select(select) if extents[id].is_empty() => {
                let variant = |m: &String| format!("    /// `{m}`\n    {0}({0}),\n", rust_name(m));
                let variants: String = select.members.iter().map(variant).collect();
                let item = format!(
                    "#[derive(Clone, Debug, PartialEq)]\n#[non_exhaustive]\npub enum {rust} {{\n{variants}}}"
                );
                (select_page(schema, name, select), item)
            }
            Form::Select(select) => {
                (select_page(schema, name, select), format!("pub enum {rust} {{}}\n{marker}"))
            }
            Form::Defined(base) => {
                let target = if base == "STRING" { "String".to_owned() } else { rust_name(base) };
                let checked = if declaration.rules.is_empty() {
                    ""
                } else {
                    " Its range is checked when it is used."
                };
                (
                    format!("The type `{name}`, a kind of {base}.{checked}"),
                    format!("pub type {rust} = {target};"),
                )
            }
            Form::Enumeration(values) => {
                let variant = |v: &String| {
                    format!("    /// `.{}.`\n    {},\n", v.to_uppercase(), upper_camel(v))
                };
                let pair = |v: &String| format!("{} = {:?}", upper_camel(v), v.to_uppercase());
                let item = format!(
                    "#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]\npub enum {rust} {{\n{}}}\nenumeration!({rust}: {});",
                    values.iter().map(variant).collect::<String>(),
                    values.iter().map(pair).collect::<Vec<_>>().join(", "),
                );
                (format!("The enumeration `{name}`."), item)
            }
        };
        if declaration.amendment {
            doc = doc.replacen("\n\n", &format!("\n\n{AMENDED}\n\n"), 1);
        }
        out.extend(
            doc.trim_end().lines().map(|line| format!("/// {line}").trim_end().to_owned() + "\n"),
        );
        out += &format!(
            "#[doc(alias = {:?})]\n",
            if *name == rust { name.to_uppercase() } else { name.clone() }
        );
        out += &format!("{item}\n\n");
    }
    out
}

/// For each type of instance, the other types that admit it.
pub fn admitted(schema: &Schema) -> String {
    let extents = extents(schema);
    let mut out = "use crate::ap239::*;\n\nadmitted! {\n".to_owned();
    for (id, declaration) in schema.declarations.iter().enumerate() {
        let fits = |extent: &BTreeSet<usize>| match declaration.form {
            Form::Entity(_) => extent.contains(&id),
            _ => !extents[id].is_empty() && extents[id].is_subset(extent),
        };
        let wider = (0..extents.len()).filter(|&other| fits(&extents[other]));
        let wider: Vec<String> =
            wider.map(|other| rust_name(&schema.declarations[other].name)).collect();
        if !wider.is_empty() {
            out += &format!("    {}: {};\n", rust_name(&declaration.name), wider.join(" "));
        }
    }
    out + "}\n"
}

fn extents(schema: &Schema) -> Vec<BTreeSet<usize>> {
    schema.declarations.iter().map(|d| schema.extent(&d.name)).collect()
}

fn entity_page(
    schema: &Schema,
    declaration: &Declaration,
    entity: &Entity,
    extents: &[BTreeSet<usize>],
) -> String {
    let (name, id) = (&declaration.name, schema.id(&declaration.name));
    let mut page =
        format!("The {}entity `{name}`.\n\n", if entity.is_abstract { "abstract " } else { "" });
    let slots = schema.slots(name);
    if !slots.is_empty() {
        page += "# Attributes\n\nIn Part 21 order.\n\n| | Attribute | Type | Declared by |\n|--:|---|---|---|\n";
        for (index, slot) in slots.iter().enumerate() {
            let (attribute, owner) = (&slot.attribute.name, link(schema, slot.owner));
            page += &format!(
                "| {} | `{attribute}` | {} | {owner} |\n",
                index + 1,
                slot_type(schema, slot)
            );
        }
        page += "\n";
    }
    let lineage = schema.lineage(name);
    let supertypes = lineage.iter().rev().skip(1).map(|d| link(schema, &d.name));
    let is_child = |d: &&Declaration| {
        d.entity().is_some_and(|e| e.supertypes.iter().any(|s| schema.id(s) == id))
    };
    let subtypes = schema.declarations.iter().filter(is_child).map(|d| link(schema, &d.name));
    let admits = |d: &&Declaration| {
        matches!(d.form, Form::Select(_)) && extents[schema.id(&d.name)].contains(&id)
    };
    let selects = schema.declarations.iter().filter(admits).map(|d| link(schema, &d.name));
    page + &section("Supertypes", supertypes)
        + &section("Subtypes", subtypes)
        + &section("Selects that admit it", selects)
}

fn slot_type(schema: &Schema, slot: &Slot) -> String {
    let mut text = if slot.attribute.optional { "optional " } else { "" }.to_owned();
    if let Some(a) = &slot.attribute.aggregate {
        let size = match a.max {
            Some(max) if max == a.min => max.to_string(),
            Some(max) => format!("{} to {max}", a.min),
            None => format!("{} or more", a.min),
        };
        text += &format!("{} of {size} ", a.kind.to_lowercase());
    }
    text += &link(schema, &slot.attribute.base);
    match (slot.derived, slot.narrowed) {
        (true, _) => text + ", derived: written `*`",
        (_, true) => text + ", narrowed",
        _ => text,
    }
}

fn select_page(schema: &Schema, name: &str, select: &Select) -> String {
    format!("The select `{name}`.\n\n")
        + &section("Members", select.members.iter().map(|m| link(schema, m)))
        + &section(
            "Members that the `dexlib` schema adds",
            select.added.iter().map(|m| link(schema, m)),
        )
        + &section("Excluded", select.excluded.iter().map(|(_, e)| link(schema, e)))
}

fn section(title: &str, links: impl Iterator<Item = String>) -> String {
    let links: Vec<String> = links.collect();
    if links.is_empty() { String::new() } else { format!("# {title}\n\n{}\n\n", links.join(", ")) }
}

fn link(schema: &Schema, name: &str) -> String {
    match schema.get(name) {
        Declaration { name, form: Form::Simple, .. } => name.clone(),
        Declaration { name, .. } => format!("[`{}`]", rust_name(name)),
    }
}

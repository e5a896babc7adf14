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
                    "#[derive(Clone, Debug, PartialEq)]\n#[non_exhaustive]\npub enum {rust} \
                     {{\n{variants}}}"
                );
                (select_page(schema, name, select), item)
            }
            Form::Select(select) => {
                (select_page(schema, name, select), format!("pub enum {rust} {{}}\n{marker}"))
            }
            Form::Defined(base) => {
                let target = if base == "STRING" { "String".to_owned() } else { rust_name(base) };
                let checked = plcs_base::schema::find(name)
                    .and_then(plcs_base::schema::range)
                    .map(|(least, most)| {
                        format!(" It is from {least} to {most}, which is checked when it is used.")
                    })
                    .unwrap_or_default();
                (
                    format!("The type `{name}`, a kind of {}.{checked}\n\n", link(schema, base)),
                    format!("pub type {rust} = {target};"),
                )
            }
            Form::Enumeration(values) => {
                let variant = |v: &String| {
                    format!("    /// `.{}.`\n    {},\n", v.to_uppercase(), upper_camel(v))
                };
                let pair = |v: &String| format!("{} = {:?}", upper_camel(v), v.to_uppercase());
                let item = format!(
                    "#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]\npub enum {rust} \
                     {{\n{}}}\nenumeration!({rust} = crate::schema::TypeId({id}), {});",
                    values.iter().map(variant).collect::<String>(),
                    values.iter().map(pair).collect::<Vec<_>>().join(", "),
                );
                (format!("The enumeration `{name}`.\n\n"), item)
            }
        };
        doc += &section("Attributes of this type", attributes_of_type(schema, id));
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
    let mut out = "admitted! {\n".to_owned();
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

pub fn extents(schema: &Schema) -> Vec<BTreeSet<usize>> {
    schema.declarations.iter().map(|d| schema.extent(&d.name)).collect()
}

fn entity_page(
    schema: &Schema,
    declaration: &Declaration,
    entity: &Entity,
    extents: &[BTreeSet<usize>],
) -> String {
    let (name, id) = (&declaration.name, schema.id(&declaration.name));
    let kind = if entity.is_abstract { "abstract entity" } else { "entity" };
    let parents: Vec<String> = entity.supertypes.iter().map(|s| link(schema, s)).collect();
    let mut page = match parents.is_empty() {
        true => format!("The {kind} `{name}`.\n\n"),
        false => format!("The {kind} `{name}`, a subtype of {}.\n\n", parents.join(" and ")),
    };
    page += &attribute_table(schema, name);
    page += &rules(name);
    let lineage = schema.lineage(name);
    let supertypes = lineage.iter().rev().skip(1).map(|d| link(schema, &d.name));
    let is_child = |d: &&Declaration| {
        d.entity().is_some_and(|e| e.supertypes.iter().any(|s| schema.id(s) == id))
    };
    let subtypes = schema.declarations.iter().filter(is_child).map(|d| link(schema, &d.name));
    let admits = |d: &&Declaration| {
        matches!(d.form, Form::Select(_)) && extents[schema.id(&d.name)].contains(&id)
    };
    let select = |d: &Declaration| match declaration.amendment || iso_admits(schema, d, &lineage) {
        true => link(schema, &d.name),
        false => link(schema, &d.name) + " (not in the ISO schema)",
    };
    let selects = schema.declarations.iter().filter(admits).map(select);
    page + &section("Supertypes", supertypes)
        + &section("Subtypes", subtypes)
        + &section("Selects that admit it", selects)
}

fn rules(entity: &str) -> String {
    let all = plcs_base::schema::find(entity).map(plcs_base::rules::described).unwrap_or_default();
    match all.iter().map(|(name, demand)| format!("- `{name}`: {demand}.\n")).collect::<String>() {
        items if items.is_empty() => items,
        items => format!("# Rules\n\nIn our own words.\n\n{items}\n"),
    }
}

/// Whether a type admits an entity, given as its lineage, without the amendments.
fn iso_admits(schema: &Schema, ty: &Declaration, lineage: &[&Declaration]) -> bool {
    match &ty.form {
        _ if ty.amendment => false,
        Form::Select(select) => {
            select.members.iter().any(|member| iso_admits(schema, schema.get(member), lineage))
        }
        _ => lineage.iter().any(|ancestor| ancestor.name == ty.name),
    }
}

/// An attribute's owner goes under its name, since a column of its own would not fit the page.
fn attribute_table(schema: &Schema, name: &str) -> String {
    let row = |(slot, position): (&Slot, usize)| {
        let inherited = match slot.owner == name {
            true => String::new(),
            false => format!("<br><small>from {}</small>", link(schema, slot.owner)),
        };
        let (attribute, ty) = (&slot.attribute.name, slot_type(schema, slot));
        format!("| {position} | `{attribute}`{inherited} | {ty} |\n")
    };
    match schema.slots(name).iter().zip(1..).map(row).collect::<String>() {
        rows if rows.is_empty() => "It has no attributes.\n\n".to_owned(),
        rows => format!(
            "# Attributes\n\nIn Part 21 order.\n\n| | Attribute | Type |\n|--:|---|---|\n{rows}\n"
        ),
    }
}

/// The attributes that are declared with a type, or narrowed to it.
fn attributes_of_type(schema: &Schema, id: usize) -> impl Iterator<Item = String> {
    schema.declarations.iter().flat_map(move |owner| {
        let own = owner.entity().into_iter().flat_map(|e| e.attributes.iter().chain(&e.narrowed));
        own.filter(move |attribute| schema.id(&attribute.base) == id)
            .map(|attribute| format!("`{}` of {}", attribute.name, link(schema, &owner.name)))
    })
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
    let admits = match schema.extent(name).is_empty() {
        true => "A value of it has the type of one of its members.",
        false => "A [`Ref`](crate::Ref) to it takes an instance of a member or of its subtypes.",
    };
    let nested = select.members.iter().flat_map(|member| nested_members(schema, member));
    let nested: BTreeSet<usize> = nested.map(|member| schema.id(member)).collect();
    let nested = nested.into_iter().map(|id| link(schema, &schema.declarations[id].name));
    format!("The select `{name}`.\n\n{admits}\n\n")
        + &section("Members", select.members.iter().map(|m| link(schema, m)))
        + &section("Members of those that are selects", nested)
        + &section(
            "Members that the `dexlib` schema adds",
            select.added.iter().map(|m| link(schema, m)),
        )
        + &section("Excluded by its rules", select.excluded.iter().map(|(_, e)| link(schema, e)))
}

/// The members of a select, with those of the selects among them. Nothing for any other type.
fn nested_members<'a>(schema: &'a Schema, name: &str) -> Vec<&'a String> {
    let Form::Select(select) = &schema.get(name).form else { return Vec::new() };
    let members = select.members.iter().chain(&select.added);
    members.flat_map(|member| [vec![member], nested_members(schema, member)].concat()).collect()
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

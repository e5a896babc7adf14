//! Writes the tables of facts that the runtime and the macro look things up in.

use crate::model::{Attribute, Declaration, Entity, Form, Schema, upper_camel};

pub fn ids(schema: &Schema) -> String {
    let line = |(id, d): (usize, &Declaration)| {
        format!("pub(crate) const {}: TypeId = {id};\n", constant(schema, &d.name))
    };
    let lines: String = schema.declarations.iter().enumerate().map(line).collect();
    format!("use crate::schema::TypeId;\n\n{lines}")
}

pub fn types(schema: &Schema) -> String {
    let mut out = format!(
        "use super::id::*;\nuse crate::schema::{{Attribute as A, Collection::*, Domain as D, \
         Entity, Form, Inverse, Select, Type}};\n\npub(crate) static GLOBAL_RULES: [&str; {}] = \
         {:?};\n\npub(crate) static TYPES: [Type; {}] = [\n",
        schema.global_rules.len(),
        schema.global_rules,
        schema.declarations.len(),
    );
    for declaration in &schema.declarations {
        let form = match &declaration.form {
            Form::Simple => "Form::Simple".to_owned(),
            Form::Defined(base) => format!("Form::Defined({})", constant(schema, base)),
            Form::Enumeration(values) => format!(
                "Form::Enumeration({})",
                list(values, |v| format!("{:?}", v.to_uppercase()))
            ),
            Form::Entity(entity) => entity_form(schema, declaration, entity),
            Form::Select(select) => {
                let (mut entities, others): (Vec<String>, Vec<String>) =
                    select.members.iter().cloned().partition(|m| schema.get(m).entity().is_some());
                entities.sort_by_key(|name| schema.id(name));
                format!(
                    "Form::Select(Select {{ entities: {}, types: {}, added: {}, excluded: {} }})",
                    constants(schema, &entities),
                    constants(schema, &others),
                    constants(schema, &select.added),
                    list(&select.excluded, |(label, e)| format!(
                        "({label:?}, {})",
                        constant(schema, e)
                    )),
                )
            }
        };
        let Declaration { name, rules, amendment, .. } = declaration;
        out += &format!(
            "    Type {{ name: {name:?}, amendment: {amendment}, rules: &{rules:?}, form: {form} \
             }},\n"
        );
    }
    out + "];\n"
}

/// The macro lays out attributes and names types; it leaves what admits what to the runtime's tables.
pub fn for_macro(schema: &Schema) -> String {
    let mut out = format!(
        "use crate::schema::{{Attribute, Form::*, Type}};\n\npub static TYPES: [Type; {}] = [\n",
        schema.declarations.len()
    );
    for Declaration { name, form, .. } in &schema.declarations {
        let form = match form {
            Form::Simple => "Simple".to_owned(),
            Form::Defined(base) => format!("Defined({})", schema.id(base)),
            Form::Enumeration(values) => format!("Enumeration(&{values:?})"),
            Form::Select(_) if schema.extent(name).is_empty() => "ValueSelect".to_owned(),
            Form::Select(_) => "Select".to_owned(),
            Form::Entity(entity) => format!(
                "Entity {{ is_abstract: {}, supertypes: &{:?}, attributes: {} }}",
                entity.is_abstract,
                entity.supertypes.iter().map(|s| schema.id(s)).collect::<Vec<_>>(),
                list(&schema.slots(name), |slot| {
                    let Attribute { name, optional, base, aggregate } = slot.attribute;
                    format!(
                        "Attribute {{ name: {name:?}, base: {}, optional: {optional}, derived: \
                         {}, bounds: {:?} }}",
                        schema.id(base),
                        slot.derived,
                        aggregate.as_ref().map(|a| (a.min, a.max)),
                    )
                }),
            ),
        };
        out += &format!(
            "    Type {{ name: {name:?}, rust_name: {:?}, form: {form} }},\n",
            rust_name(name)
        );
    }
    out + "];\n"
}

/// How a template's signature spells a type.
pub fn rust_name(name: &str) -> String {
    match name {
        "STRING" => "Text".to_owned(),
        "CLASS" => "ClassName".to_owned(),
        "INTEGER" => "i64".to_owned(),
        "REAL" | "NUMBER" => "f64".to_owned(),
        "BOOLEAN" => "bool".to_owned(),
        _ => upper_camel(name),
    }
}

fn entity_form(schema: &Schema, declaration: &Declaration, entity: &Entity) -> String {
    let lineage: Vec<String> =
        schema.lineage(&declaration.name).iter().map(|d| d.name.clone()).collect();
    let attribute =
        |a: &Attribute| format!("A::new({:?}, {}, {})", a.name, domain(schema, a), a.optional);
    format!(
        "Form::Entity(Entity {{ is_abstract: {}, lineage: {}, one_of: {}, attributes: {}, \
         narrowed: {}, derived: &{:?}, unique: {}, inverse: {} }})",
        entity.is_abstract,
        constants(schema, &lineage),
        constants(schema, &entity.one_of),
        list(&entity.attributes, attribute),
        list(&entity.narrowed, attribute),
        entity.derived,
        list(&entity.unique, |(label, names)| format!("({label:?}, &{names:?})")),
        list(&entity.inverse, |(a, via)| {
            format!("Inverse {{ name: {:?}, domain: {}, via: {via:?} }}", a.name, domain(schema, a))
        }),
    )
}

fn domain(schema: &Schema, attribute: &Attribute) -> String {
    let base = constant(schema, &attribute.base);
    match &attribute.aggregate {
        None => format!("D::one({base})"),
        Some(a) => format!("D::many({}, {}, {:?}, {base})", upper_camel(&a.kind), a.min, a.max),
    }
}

fn constant(schema: &Schema, name: &str) -> String {
    match schema.get(name).name.as_str() {
        "CLASS" => "CLASS_NAME".to_owned(),
        name => name.to_uppercase(),
    }
}

fn constants(schema: &Schema, names: &[String]) -> String {
    list(names, |name| constant(schema, name))
}

fn list<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
    format!("&[{}]", items.iter().map(show).collect::<Vec<_>>().join(", "))
}

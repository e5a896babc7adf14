//! Writes the tables of facts that the runtime and the macro look things up in.

use crate::model::{Attribute, Declaration, Entity, Form, Schema, upper_camel};

pub fn ids(schema: &Schema) -> String {
    let line = |(id, d): (usize, &Declaration)| {
        format!("pub const {}: TypeId = TypeId({id});\n", constant(schema, &d.name))
    };
    let lines: String = schema.declarations.iter().enumerate().map(line).collect();
    format!("use super::table::TypeId;\n\n{lines}")
}

pub fn types(schema: &Schema) -> String {
    let mut out = format!(
        "use super::id::*;\nuse super::table::{{Attribute as A, Collection::*, Domain as D, \
         Entity, Form, Inverse, Select, Type}};\n\npub static GLOBAL_RULES: [&str; {}] = \
         {:?};\n\npub static TYPES: [Type; {}] = [\n",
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
            "    Type {{ name: {name:?}, rust_name: {:?}, amendment: {amendment}, rules: &{rules:?}, \
             form: {form} }},\n",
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

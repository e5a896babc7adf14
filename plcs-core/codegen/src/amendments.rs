//! What the `dexlib` schema adds to the ISO one. `docs/differences.md` gives the evidence.

use crate::model::{Attribute, Declaration, Entity, Form, Schema, Select};

const NEW_MEMBERS: [(&str, &str); 4] = [
    ("identification_item", "Selected_item"),
    ("identification_item", "Location_assignment"),
    ("documented_element_select", "Person_in_organization"),
    ("documented_element_select", "Document_assignment"),
];

pub fn apply(schema: &mut Schema) -> Result<(), String> {
    for (name, member) in NEW_MEMBERS {
        match schema.declarations.iter_mut().find(|d| d.name == name).map(|d| &mut d.form) {
            Some(Form::Select(select)) => select.added.push(member.to_owned()),
            _ => return Err(format!("the schema has no select {name} to amend")),
        }
    }
    let content = Select { members: vec!["classification_item".to_owned()], ..Select::default() };
    let selected = Entity {
        supertypes: vec!["Content_item".to_owned()],
        attributes: vec![Attribute {
            name: "contents".to_owned(),
            optional: false,
            base: "message_content_item".to_owned(),
            aggregate: None,
        }],
        ..Entity::default()
    };
    for (name, form) in [
        ("message_content_item", Form::Select(content)),
        ("Content_item_selected", Form::Entity(selected)),
    ] {
        schema.declarations.push(Declaration { amendment: true, ..Declaration::new(name, form) });
    }
    Ok(())
}

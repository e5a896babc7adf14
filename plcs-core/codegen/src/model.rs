//! The facts of a schema, and what follows from them by inheritance.

use std::collections::{BTreeSet, HashMap};

/// The types that need no declaration. `CLASS` and `URN` are DEXlib's kinds of string, and
/// `DATE` and `TIMESTAMP` are ours.
pub const SIMPLE: [&str; 10] = [
    "STRING",
    "CLASS",
    "URN",
    "DATE",
    "TIMESTAMP",
    "INTEGER",
    "REAL",
    "NUMBER",
    "BOOLEAN",
    "LOGICAL",
];

#[derive(Debug, Default)]
pub struct Schema {
    pub declarations: Vec<Declaration>,
    pub global_rules: Vec<String>,
    positions: HashMap<String, usize>,
}

#[derive(Debug)]
pub struct Declaration {
    pub name: String,
    pub form: Form,
    pub rules: Vec<String>,
    pub amendment: bool,
}

#[derive(Debug)]
pub enum Form {
    Simple,
    Entity(Entity),
    Select(Select),
    Enumeration(Vec<String>),
    Defined(String),
}

#[derive(Debug, Default)]
pub struct Select {
    pub members: Vec<String>,
    /// Members that only the amended schema has.
    pub added: Vec<String>,
    /// The label of each exclusion and the entity that it excludes.
    pub excluded: Vec<(String, String)>,
}

#[derive(Debug, Default)]
pub struct Entity {
    pub is_abstract: bool,
    pub supertypes: Vec<String>,
    pub one_of: Vec<String>,
    pub attributes: Vec<Attribute>,
    pub narrowed: Vec<Attribute>,
    pub derived: Vec<String>,
    pub unique: Vec<(String, Vec<String>)>,
    /// Each inverse attribute, and the attribute of its domain that points back.
    pub inverse: Vec<(Attribute, String)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Attribute {
    pub name: String,
    pub optional: bool,
    pub base: String,
    pub aggregate: Option<Aggregate>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Aggregate {
    pub kind: String,
    pub min: u32,
    pub max: Option<u32>,
}

/// An attribute as one entity has it, after inheritance.
pub struct Slot<'a> {
    pub attribute: &'a Attribute,
    pub owner: &'a str,
    pub narrowed: bool,
    pub derived: bool,
}

impl Declaration {
    pub fn new(name: &str, form: Form) -> Self {
        Self { name: name.to_owned(), form, rules: Vec::new(), amendment: false }
    }

    pub fn entity(&self) -> Option<&Entity> {
        match &self.form {
            Form::Entity(entity) => Some(entity),
            _ => None,
        }
    }
}

impl Schema {
    /// Adds the simple types, sorts by name and checks that every name used is declared.
    pub fn index(&mut self) -> Result<(), String> {
        self.declarations.sort_by_key(|d| d.name.to_lowercase());
        self.declarations.splice(0..0, SIMPLE.map(|name| Declaration::new(name, Form::Simple)));
        // The pseudo-type CLASS and the entity Class differ in case alone.
        let names = self.declarations.iter().enumerate().map(|(i, d)| (key(&d.name), i));
        self.positions = names.collect();
        for declaration in &self.declarations {
            let used: Vec<&String> = match &declaration.form {
                Form::Entity(e) => {
                    let bases = e.attributes.iter().chain(&e.narrowed).map(|a| &a.base);
                    bases.chain(&e.supertypes).chain(&e.one_of).collect()
                }
                Form::Select(s) => {
                    s.members.iter().chain(s.excluded.iter().map(|e| &e.1)).collect()
                }
                Form::Defined(base) => vec![base],
                Form::Simple | Form::Enumeration(_) => Vec::new(),
            };
            if let Some(name) = used.iter().find(|name| !self.positions.contains_key(&key(name))) {
                return Err(format!("{} uses {name}, which is not declared", declaration.name));
            }
        }
        Ok(())
    }

    pub fn id(&self, name: &str) -> usize {
        self.positions[&key(name)]
    }

    pub fn get(&self, name: &str) -> &Declaration {
        &self.declarations[self.id(name)]
    }

    /// The entity and its supertypes, in the order in which Part 21 writes their attributes.
    pub fn lineage(&self, name: &str) -> Vec<&Declaration> {
        let declaration = self.get(name);
        let mut lineage: Vec<&Declaration> = Vec::new();
        for supertype in declaration.entity().iter().flat_map(|e| &e.supertypes) {
            for ancestor in self.lineage(supertype) {
                if !lineage.iter().any(|known| known.name == ancestor.name) {
                    lineage.push(ancestor);
                }
            }
        }
        lineage.push(declaration);
        lineage
    }

    pub fn slots(&self, name: &str) -> Vec<Slot<'_>> {
        let mut slots: Vec<Slot> = Vec::new();
        for ancestor in self.lineage(name) {
            let Some(entity) = ancestor.entity() else { continue };
            for slot in &mut slots {
                if let Some(narrow) = entity.narrowed.iter().find(|a| a.name == slot.attribute.name)
                {
                    (slot.attribute, slot.narrowed) = (narrow, true);
                }
                slot.derived |= entity.derived.contains(&slot.attribute.name);
            }
            let owner = &ancestor.name;
            let own = |attribute| Slot { attribute, owner, narrowed: false, derived: false };
            slots.extend(entity.attributes.iter().map(own));
        }
        slots
    }

    /// The entities whose instances a type admits, subtypes included. Empty for a value type.
    pub fn extent(&self, name: &str) -> BTreeSet<usize> {
        match &self.get(name).form {
            Form::Entity(_) => {
                let id = self.id(name);
                let inherits =
                    |d: &Declaration| self.lineage(&d.name).iter().any(|a| self.id(&a.name) == id);
                (0..self.declarations.len()).filter(|&i| inherits(&self.declarations[i])).collect()
            }
            Form::Select(select) => {
                let members = select.members.iter().chain(&select.added);
                let all: BTreeSet<usize> = members.flat_map(|m| self.extent(m)).collect();
                &all - &select.excluded.iter().flat_map(|(_, e)| self.extent(e)).collect()
            }
            _ => BTreeSet::new(),
        }
    }
}

pub fn upper_camel(name: &str) -> String {
    let word = |word: &str| {
        let mut letters = word.chars();
        letters.next().map(|c| c.to_uppercase().to_string() + &letters.as_str().to_lowercase())
    };
    name.split('_').filter_map(word).collect()
}

fn key(name: &str) -> String {
    if SIMPLE.contains(&name) { name.to_owned() } else { name.to_lowercase() }
}

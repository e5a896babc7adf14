//! The importer's questions to the schema.

use plcs_base::wording::did_you_mean;
use plcs_core::{Datum, SchemaType};

/// The entity of this name, in any letter case.
pub fn entity(name: &str) -> Option<SchemaType> {
    SchemaType::named(name).filter(|ty| ty.is_entity())
}

/// The help for a name that the schema lacks.
pub fn suggest(name: &str) -> Option<String> {
    did_you_mean(name, SchemaType::all().map(SchemaType::name))
}

/// Greater for a type that admits less: a subtype, an entity beside a select, a year beside an integer.
pub fn narrowness(ty: SchemaType) -> usize {
    if ty.is_select() {
        0
    } else if ty.is_simple() && ty != SchemaType::CLASS && ty != SchemaType::URN {
        1
    } else {
        2 + usize::from(ty.is_entity()) + ty.supertypes().count()
    }
}

/// Reads a value that is no instance, in any spelling that a calls file takes, or says why it is none.
pub fn constant(ty: SchemaType, text: &str) -> Result<Datum<'_>, String> {
    match Datum::parse(text, ty).map_err(|fault| fault.message().to_owned())? {
        Datum::Instance(_) | Datum::Unset => {
            Err("a path cannot name an instance of a file".to_owned())
        }
        value => Ok(value),
    }
}

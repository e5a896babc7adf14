//! The rules of the schema. They are stated once, and hold both instances and templates' paths.

mod operand;
pub mod outline;
mod table;

pub use operand::{Handle, LOOKED_BACK_THROUGH, Operand, Population};
pub use table::{RULES, Rule};

use crate::schema::{self, TypeId};
use crate::wording::listed;

/// The name and the demand of each rule that an entity or a type of values must keep, inherited ones too.
pub fn described(ty: TypeId) -> Vec<(String, String)> {
    let range = schema::range(ty).map(|(least, most)| {
        (format!("{}.WR1", schema::name(ty)), format!("it must be from {least} to {most}"))
    });
    let mut all = Vec::from_iter(range);
    for (id, entity) in schema::lineage(ty).iter().filter_map(|&id| Some((id, schema::entity(id)?)))
    {
        let owner = schema::name(id);
        all.extend(
            RULES
                .iter()
                .filter(|rule| rule.entity == id)
                .map(|rule| (rule.name(), rule.demand.to_owned())),
        );
        all.extend(entity.unique.iter().map(|&(label, names)| {
            (
                format!("{owner}.{label}"),
                format!("no two instances may have the same {}", listed(names, "and")),
            )
        }));
        all.extend(entity.inverse.iter().filter_map(|inverse| {
            let bounds =
                inverse.domain.bounds.filter(|bounds| bounds.min > 0 || bounds.max.is_some())?;
            let users = format!(
                "each {} that has it as its {}",
                schema::name(inverse.domain.base),
                inverse.via
            );
            Some((
                format!("{owner}.{}", inverse.name),
                format!("the set of {users} needs {}", bounds.describe()),
            ))
        }));
    }
    all
}

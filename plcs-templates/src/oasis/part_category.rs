//! The category that makes a part valid.

use plcs_core::ap239::ProductCategory;
use plcs_core::prelude::*;

/// Declares the product category `part`, once per data set.
///
/// A rule of the schema looks at the name of each part's category, so this name is spelled out
/// where most are `/IGNORE`.
#[plcs_template(status = "helper")]
#[unique(name = "One part category", key(), instance = category)]
pub fn part_category() {
    /// The category.
    #[reference]
    let category = ProductCategory { name: "part", ..IGNORE };
}

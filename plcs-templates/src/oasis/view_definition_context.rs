//! The context that views of parts, documents and individuals share.

use plcs_core::ap239::ViewDefinitionContext;
use plcs_core::prelude::*;

use crate::oasis::assigning_reference_data;

/// Declares the context for a domain and life cycle stage, once per data set.
///
/// Every view of a part, a document or an individual product needs a context, and views with the
/// same domain and stage use the same one.
#[plcs_template(status = "helper")]
#[unique(
    name = "One context per domain and stage",
    key(domain, domain_ecl_id, life_cycle_stage, life_cycle_stage_ecl_id),
    instance = contxt
)]
pub fn view_definition_context(
    /// The field of work that the view serves.
    #[param(default = "Product_life_cycle_support", subclass_of = "Application_domain")]
    domain: ClassName,
    /// The library that defines `domain`.
    #[param(default = "urn:plcs:rdl:std")]
    domain_ecl_id: Urn,
    /// The stage of life that the view applies to.
    #[param(default = "Support_stage", subclass_of = "Life_cycle_stage")]
    life_cycle_stage: ClassName,
    /// The library that defines `life_cycle_stage`.
    #[param(default = "urn:plcs:rdl:std")]
    life_cycle_stage_ecl_id: Urn,
) {
    /// The context.
    #[reference]
    let contxt = ViewDefinitionContext { ..IGNORE };
    assigning_reference_data { items: contxt, class_name: domain, ecl_id: domain_ecl_id };
    assigning_reference_data {
        items: contxt,
        class_name: life_cycle_stage,
        ecl_id: life_cycle_stage_ecl_id,
    };
}

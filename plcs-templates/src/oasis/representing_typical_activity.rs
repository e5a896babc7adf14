//! Kinds of work, apart from any occasion on which they are done.

use plcs_core::ap239::ActivityMethod;
use plcs_core::prelude::*;

use crate::oasis::{assigning_identification, assigning_reference_data};

/// Declares a kind of work that actual activities can follow.
///
/// A second call with the same arguments returns the same method.
///
/// The inputs, their defaults and the reference `act_method` are published. The uniqueness
/// constraint and the path are inferred.
#[plcs_template(short_name = "rep_typ_act", context = "OASIS", status = "reconstructed")]
#[unique(
    name = "One method per identifier and type",
    key(
        id,
        id_class_name,
        id_ecl_id,
        id_owner,
        id_owner_class_name,
        id_owner_ecl_id,
        r#type,
        type_ecl_id
    ),
    instance = act_method
)]
pub fn representing_typical_activity(
    /// The method's identifier.
    #[param(example = "Road move")]
    id: Text,
    /// What kind of identifier `id` is.
    #[param(default = "Activity_method_identification_code", subclass_of = "Identifier_type")]
    id_class_name: ClassName,
    /// The library that defines `id_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    id_ecl_id: Urn,
    /// The name or code of the organization that owns `id`.
    #[param(example = "Carrick Depot")]
    id_owner: Text,
    /// What kind of name or code `id_owner` is.
    #[param(
        default = "Organization_name",
        subclass_of = "Organization_identification_code",
        subclass_of = "Organization_name"
    )]
    id_owner_class_name: ClassName,
    /// The library that defines `id_owner_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    id_owner_ecl_id: Urn,
    /// What kind of work it is.
    #[param(default = "Typical_activity", subclass_of = "Activity_method")]
    r#type: ClassName,
    /// The library that defines `type`.
    #[param(default = "urn:plcs:rdl:std")]
    type_ecl_id: Urn,
) {
    /// The method.
    #[reference]
    let act_method = ActivityMethod { ..IGNORE };
    assigning_identification {
        items: act_method,
        id,
        id_class_name,
        id_ecl_id,
        org_id: id_owner,
        org_id_class_name: id_owner_class_name,
        org_id_ecl_id: id_owner_ecl_id,
    };
    assigning_reference_data { items: act_method, class_name: r#type, ecl_id: type_ecl_id };
}

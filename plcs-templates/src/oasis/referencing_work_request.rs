//! Requests for work, known by their numbers alone.

use plcs_core::ap239::WorkRequest;
use plcs_core::prelude::*;

use crate::oasis::assigning_identification;

/// Names a request for work, once per data set, without saying what it asks for.
///
/// The inputs up to `org_id_class_name` and the defaults of the first three are published. The
/// rest, the reference, the uniqueness constraint and the path are inferred.
#[plcs_template(short_name = "ref_wrk_req", context = "OASIS", status = "reconstructed")]
#[unique(name = "One request per identifier", key(id, id_class_name, id_ecl_id, org_id, org_id_class_name, org_id_ecl_id), instance = work_request)]
pub fn referencing_work_request(
    /// The request's number.
    #[param(example = "WR-118")]
    id: Text,
    /// What kind of identifier `id` is.
    #[param(default = "Work_request_identification_code", subclass_of = "Identifier_type")]
    id_class_name: ClassName,
    /// The library that defines `id_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    id_ecl_id: Urn,
    /// The name or code of the organization that owns `id`.
    #[param(example = "Carrick Depot")]
    org_id: Text,
    /// What kind of name or code `org_id` is.
    #[param(
        default = "Organization_name",
        subclass_of = "Organization_identification_code",
        subclass_of = "Organization_name"
    )]
    org_id_class_name: ClassName,
    /// The library that defines `org_id_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    org_id_ecl_id: Urn,
) {
    /// The request.
    #[reference]
    let work_request = WorkRequest { ..IGNORE };
    assigning_identification {
        items: work_request,
        id,
        id_class_name,
        id_ecl_id,
        org_id,
        org_id_class_name,
        org_id_ecl_id,
    };
}

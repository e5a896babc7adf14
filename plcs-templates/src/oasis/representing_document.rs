//! Documents, with a version and a definition.

use plcs_core::ap239::{Document, DocumentDefinition, DocumentVersion};
use plcs_core::prelude::*;

use crate::oasis::{assigning_identification, view_definition_context};

/// Makes a document with one version and a definition of that version.
///
/// Every call makes a new document, even under an identifier already in use. There is no uniqueness
/// constraint because `item_transportation` may give one identifier to several documents.
///
/// The names of the inputs, the first five defaults and the references `document` and
/// `document_definition` are published. The rest of the interface and the path are inferred.
#[plcs_template(short_name = "rep_doc", context = "OASIS", status = "reconstructed")]
pub fn representing_document(
    /// The document's number or title.
    #[param(example = "AMM-29")]
    doc_id: Text,
    /// What kind of identifier `doc_id` is.
    #[param(
        default = "Document_identification_code",
        subclass_of = "Document_identification_code",
        subclass_of = "Document_name"
    )]
    doc_id_class_name: ClassName,
    /// The library that defines `doc_id_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    doc_id_ecl_id: Urn,
    /// The name or code of the organization that owns `doc_id`.
    #[param(example = "Carrick Depot")]
    doc_org_id: Text,
    /// What kind of name or code `doc_org_id` is.
    #[param(
        default = "Organization_name",
        subclass_of = "Organization_identification_code",
        subclass_of = "Organization_name"
    )]
    doc_org_id_class_name: ClassName,
    /// The library that defines `doc_org_id_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    doc_org_id_ecl_id: Urn,
    /// The version's identifier, or `/NULL` if it has none.
    #[param(example = "4")]
    doc_vn_id: Text,
    /// What kind of identifier `doc_vn_id` is.
    #[param(default = "Version_identification_code", subclass_of = "Identifier_type")]
    doc_vn_id_class_name: ClassName,
    /// The library that defines `doc_vn_id_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    doc_vn_id_ecl_id: Urn,
    /// The name or code of the organization that owns `doc_vn_id`.
    #[param(example = "Carrick Depot")]
    doc_vn_org_id: Text,
    /// What kind of name or code `doc_vn_org_id` is.
    #[param(
        default = "Organization_name",
        subclass_of = "Organization_identification_code",
        subclass_of = "Organization_name"
    )]
    doc_vn_org_id_class_name: ClassName,
    /// The library that defines `doc_vn_org_id_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    doc_vn_org_id_ecl_id: Urn,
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
    /// The document, across all its versions.
    #[reference]
    let document = Document { ..IGNORE };
    assigning_identification {
        items: document,
        id: doc_id,
        id_class_name: doc_id_class_name,
        id_ecl_id: doc_id_ecl_id,
        org_id: doc_org_id,
        org_id_class_name: doc_org_id_class_name,
        org_id_ecl_id: doc_org_id_ecl_id,
    };

    /// The version.
    #[reference]
    let document_version = DocumentVersion { of_product: document, ..IGNORE };
    assigning_identification {
        items: document_version,
        id: doc_vn_id,
        id_class_name: doc_vn_id_class_name,
        id_ecl_id: doc_vn_id_ecl_id,
        org_id: doc_vn_org_id,
        org_id_class_name: doc_vn_org_id_class_name,
        org_id_ecl_id: doc_vn_org_id_ecl_id,
    };

    let context = view_definition_context {
        domain,
        domain_ecl_id,
        life_cycle_stage,
        life_cycle_stage_ecl_id,
    };
    /// The definition of the version, which can carry properties.
    #[reference]
    let document_definition = DocumentDefinition {
        initial_context: context.contxt,
        defined_version: document_version,
        ..IGNORE
    };
}

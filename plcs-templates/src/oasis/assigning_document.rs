//! The role that a document plays for an instance.

use plcs_core::ap239::{AssignedDocumentSelect, DocumentAssignment, DocumentedElementSelect};
use plcs_core::prelude::*;

use crate::oasis::assigning_reference_data;

/// Links an existing document to an instance in a given role.
///
/// The inputs are published. The reference and the path are inferred.
#[plcs_template(short_name = "asg_doc", context = "OASIS", status = "reconstructed")]
pub fn assigning_document(
    /// The document, or a version, definition or file of one.
    assigned_document: Ref<AssignedDocumentSelect>,
    /// What the document is to the instance.
    #[param(subclass_of = "Document_assignment", example = "Description")]
    doc_ass_role: ClassName,
    /// The library that defines `doc_ass_role`.
    #[param(default = "urn:plcs:rdl:std")]
    doc_ar_ecl_id: Urn,
    /// The instance that the document concerns.
    is_assigned_to: Ref<DocumentedElementSelect>,
) {
    /// The link from the document to the instance.
    #[reference]
    let doc_asg = DocumentAssignment { assigned_document, is_assigned_to, ..IGNORE };
    assigning_reference_data { items: doc_asg, class_name: doc_ass_role, ecl_id: doc_ar_ecl_id };
}

//! Free text about an instance.

use plcs_core::ap239::{Document, DocumentAssignment, DocumentedElementSelect};
use plcs_core::prelude::*;

use crate::oasis::assigning_reference_data;

/// Attaches free text, such as a description or a note, to an instance.
///
/// The text goes into the `description` of a `Document` made for the purpose. The name `descr`
/// serves twice: as an input it is the text, as a reference it is that document.
///
/// The inputs and the references are published. The path is inferred.
#[plcs_template(short_name = "asg_descr", context = "OASIS", status = "reconstructed")]
pub fn assigning_descriptor(
    /// The text.
    #[param(example = "Awaiting seals")]
    descr: Text,
    /// What kind of text it is.
    #[param(default = "Description", subclass_of = "Descriptor_assignment")]
    class_name: ClassName,
    /// The library that defines `class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    ecl_id: Urn,
    /// The instance that the text is about.
    is_assigned_to: Ref<DocumentedElementSelect>,
) {
    /// The document that holds the text.
    #[reference]
    let descr = Document { description: descr, ..IGNORE };
    /// The link from the text to the instance.
    #[reference]
    let descr_asg = DocumentAssignment { assigned_document: descr, is_assigned_to, ..IGNORE };
    assigning_reference_data { items: descr_asg, class_name, ecl_id };
}

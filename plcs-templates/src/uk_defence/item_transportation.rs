//! A way of carrying an item of supply between two nodes.

use plcs_core::ap239::{
    AnyNumberValue, Document, OrganizationOrPersonInOrganizationSelect, ResourceItem,
    TaskElementSequence,
};
use plcs_core::prelude::*;

use crate::oasis::{
    assigning_descriptor, assigning_document, assigning_reference_data, representing_document,
};
use crate::uk_defence::property;

/// Specifies one way to carry an item from one supply or support node to another.
///
/// This is a standing specification, not the record of a journey. It is written as a document,
/// which is assigned to both nodes and to the item. The distance and the three times are properties
/// of the document's definition, all classed `Predicted`. Each takes a value and a unit, and giving
/// one without the other is an error.
///
/// # Differences from the published page
///
/// - The page passes `Transported_item` as the document of an assignment, where the schema admits
///   no `Resource_item`. The two arguments are swapped here, which matches the other four
///   assignments.
/// - For the maximum time the page runs two arguments together as `si_unit='false, disposition='`.
///   They are read as `false` and `Predicted`, like those of the other properties.
/// - The page's unquoted `doc_vn_id=/NULL` is read as the text `/NULL`.
/// - The page's example has the unit `kilometre`. The example below has our unit `Kilometre`.
/// - The role `Required packaging` is written `Required_packaging`.
/// - `Instructions` and `Required_packaging` are optional, following the page's parameters and
///   path. Its attribute table calls them mandatory.
/// - A node may be a `Person_in_organization`, which the ISO schema's `documented_element_select`
///   does not admit. With such a node the result is valid under the `dexlib` schema only.
#[plcs_template(
    short_name = "item_trans",
    context = "UK_Defence",
    revision = "1.4",
    status = "published"
)]
#[unique(
    name = "Item transportation",
    key(id, mode_of_transport, transport_from, transport_to, transported_item),
    instance = item_transportation
)]
pub fn item_transportation(
    /// Free text about this way of carrying the item.
    #[param(name = "Description", example = "IT123 description")]
    description: Option<Text>,
    /// The unit of the distance.
    #[param(name = "Distance_unit", subclass_of = "Unit", example = "Kilometre")]
    distance_unit: Option<ClassName>,
    /// How far apart the nodes are by this mode.
    #[param(name = "Distance_value", example = 200.0)]
    distance_value: Option<AnyNumberValue>,
    /// What kind of freight the item counts as, written as a class of the UK_Defence library.
    #[param(name = "Freight_category", example = "Freight_category")]
    freight_category: Option<Text>,
    /// What the specification is known by.
    #[param(name = "ID", example = "IT123")]
    id: Text,
    /// The name or code of the organization that issued the identifier.
    #[param(name = "ID_source_organization", example = "UK_Defence")]
    id_source_organization: Text,
    /// A document on how to handle the item on the way.
    #[param(name = "Instructions")]
    instructions: Option<Ref<Document>>,
    /// The unit of the maximum time.
    #[param(name = "Maximum_time_unit", subclass_of = "Unit", example = "Hour")]
    maximum_time_unit: Option<ClassName>,
    /// How long the journey takes at worst.
    #[param(name = "Maximum_time_value", example = 6.0)]
    maximum_time_value: Option<AnyNumberValue>,
    /// The unit of the mean time.
    #[param(name = "Mean_time_unit", subclass_of = "Unit", example = "Hour")]
    mean_time_unit: Option<ClassName>,
    /// How long the journey takes on average.
    #[param(name = "Mean_time_value", example = 2.5)]
    mean_time_value: Option<AnyNumberValue>,
    /// The unit of the minimum time.
    #[param(name = "Minimum_time_unit", subclass_of = "Unit", example = "Hour")]
    minimum_time_unit: Option<ClassName>,
    /// How long the journey takes at best.
    #[param(name = "Minimum_time_value", example = 2.0)]
    minimum_time_value: Option<AnyNumberValue>,
    /// How the item travels, such as `Item_transportation_by_road`.
    #[param(
        name = "Mode_of_transport",
        subclass_of = "Mode_of_item_transportation",
        usually = "Item_transportation_by_road",
        example = "Item_transportation_by_road"
    )]
    mode_of_transport: ClassName,
    /// The steps for packing the item for this journey.
    #[param(name = "Required_packaging")]
    required_packaging: Option<Ref<TaskElementSequence>>,
    /// The node that dispatches the item.
    #[param(name = "Transport_from")]
    transport_from: Ref<OrganizationOrPersonInOrganizationSelect>,
    /// The node that receives the item.
    #[param(name = "Transport_to")]
    transport_to: Ref<OrganizationOrPersonInOrganizationSelect>,
    /// The item of supply that is carried.
    #[param(name = "Transported_item")]
    transported_item: Ref<ResourceItem>,
) {
    /// The specification is a document with no version of its own.
    let record = representing_document {
        doc_id: id,
        doc_id_class_name: "Item_transportation_identification",
        doc_id_ecl_id: "urn:plcs:rdl:uk_defence",
        doc_org_id: id_source_organization,
        doc_org_id_class_name: "Organization_name_or_identification_code",
        doc_org_id_ecl_id: "urn:plcs:rdl:uk_defence",
        doc_vn_id: "/NULL",
        doc_vn_id_class_name: "Version_identification_code",
        doc_vn_id_ecl_id: "urn:plcs:rdl:std",
        doc_vn_org_id: "/NULL",
        doc_vn_org_id_class_name: "Organization_name",
        doc_vn_org_id_ecl_id: "urn:plcs:rdl:std",
        domain: "Product_life_cycle_support",
        domain_ecl_id: "urn:plcs:rdl:std",
        life_cycle_stage: "Support_stage",
        life_cycle_stage_ecl_id: "urn:plcs:rdl:std",
    };
    /// The document that stands for the specification.
    #[reference]
    let item_transportation: Ref<Document> = record.document;
    let document_definition = record.document_definition;

    if let Some(description) = description {
        assigning_descriptor {
            descr: description,
            class_name: "Item_transportation_description",
            ecl_id: "urn:plcs:rdl:uk_defence",
            is_assigned_to: item_transportation,
        };
    }
    /// The distance and the times are properties of its definition.
    if let (Some(distance_value), Some(distance_unit)) = (distance_value, distance_unit) {
        property {
            a_property_of: document_definition,
            id: "Distance",
            property_ecl_id: "urn:plcs:rdl:uk_defence",
            value: distance_value,
            unit: distance_unit,
            unit_ecl_id: "urn:plcs:rdl:std",
            si_unit: false,
            disposition: "Predicted",
        };
    }
    if let Some(freight_category) = freight_category {
        assigning_reference_data {
            items: item_transportation,
            class_name: freight_category,
            ecl_id: "urn:plcs:rdl:uk_defence",
        };
    }
    if let (Some(maximum_time_value), Some(maximum_time_unit)) =
        (maximum_time_value, maximum_time_unit)
    {
        property {
            a_property_of: document_definition,
            id: "Maximum_time",
            property_ecl_id: "urn:plcs:rdl:uk_defence",
            value: maximum_time_value,
            unit: maximum_time_unit,
            unit_ecl_id: "urn:plcs:rdl:std",
            si_unit: false,
            disposition: "Predicted",
        };
    }
    if let (Some(mean_time_value), Some(mean_time_unit)) = (mean_time_value, mean_time_unit) {
        property {
            a_property_of: document_definition,
            id: "Mean_time",
            property_ecl_id: "urn:plcs:rdl:uk_defence",
            value: mean_time_value,
            unit: mean_time_unit,
            unit_ecl_id: "urn:plcs:rdl:std",
            si_unit: false,
            disposition: "Predicted",
        };
    }
    if let (Some(minimum_time_value), Some(minimum_time_unit)) =
        (minimum_time_value, minimum_time_unit)
    {
        property {
            a_property_of: document_definition,
            id: "Minimum_time",
            property_ecl_id: "urn:plcs:rdl:uk_defence",
            value: minimum_time_value,
            unit: minimum_time_unit,
            unit_ecl_id: "urn:plcs:rdl:std",
            si_unit: false,
            disposition: "Predicted",
        };
    }

    /// The document is assigned to both nodes and to the item, each in its role.
    assigning_document {
        doc_ass_role: "Transport_from",
        doc_ar_ecl_id: "urn:plcs:rdl:uk_defence",
        is_assigned_to: transport_from,
        assigned_document: item_transportation,
    };
    assigning_document {
        doc_ass_role: "Transport_to",
        doc_ar_ecl_id: "urn:plcs:rdl:uk_defence",
        is_assigned_to: transport_to,
        assigned_document: item_transportation,
    };
    assigning_document {
        doc_ass_role: "Transported_item",
        doc_ar_ecl_id: "urn:plcs:rdl:uk_defence",
        is_assigned_to: transported_item,
        assigned_document: item_transportation,
    };
    /// Its class says how the item travels.
    assigning_reference_data {
        items: item_transportation,
        class_name: mode_of_transport,
        ecl_id: "urn:plcs:rdl:uk_defence",
    };

    /// How to handle the item, and how to pack it.
    if let Some(instructions) = instructions {
        assigning_document {
            doc_ass_role: "Instructions",
            doc_ar_ecl_id: "urn:plcs:rdl:uk_defence",
            is_assigned_to: instructions,
            assigned_document: item_transportation,
        };
    }
    if let Some(required_packaging) = required_packaging {
        assigning_document {
            doc_ass_role: "Required_packaging",
            doc_ar_ecl_id: "urn:plcs:rdl:uk_defence",
            is_assigned_to: required_packaging,
            assigned_document: item_transportation,
        };
    }
}

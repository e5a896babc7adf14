//! The WHERE rules of the schema's entities and its global rules, each with what it asks in words.

use super::operand::{Logical, Operand};
use crate::schema::TypeId;
use crate::schema::id::*;

pub struct Rule {
    pub entity: TypeId,
    /// `WR1`, or the name of a global rule.
    pub label: &'static str,
    pub demand: &'static str,
    /// Whether it looks at who refers to the instance, and so can be judged only at the end.
    pub looks_back: bool,
    pub holds: fn(Operand) -> Logical,
}

impl Rule {
    pub fn is_global(&self) -> bool {
        !self.label.starts_with("WR")
    }

    /// `Time_offset.WR1`, or the name of a global rule.
    pub fn name(&self) -> String {
        if self.is_global() {
            self.label.to_owned()
        } else {
            format!("{}.{}", crate::schema::name(self.entity), self.label)
        }
    }
}

const fn rule(
    entity: TypeId,
    label: &'static str,
    demand: &'static str,
    holds: fn(Operand) -> Logical,
) -> Rule {
    Rule { entity, label, demand, looks_back: false, holds }
}

const fn looking_back(rule: Rule) -> Rule {
    Rule { looks_back: true, ..rule }
}

const SAME_SLOT: &str = "both versions must be of the same attachment slot";
const POSITIVE: &str = "a quantity that is a number must be greater than 0";
const TWO: &str = "each direction and the translation must have 2 coordinates";
const THREE: &str = "each direction and the translation must have 3 coordinates";
const NAMED: &str = "the unit must have a name";

#[rustfmt::skip]
pub static RULES: [Rule; 59] = [
    // As published it names a schema that the long form does not have. This is what it means.
    rule(ACTIVITY_HAPPENING, "WR1", "the related, predicted activity must not be an Activity_actual",
        |x| Some(!x.get(ACTIVITY_RELATIONSHIP, "related_activity").is(ACTIVITY_ACTUAL)?)),
    rule(ADDRESS, "WR1", "an address needs more than a name and a url, such as a street, a town or a telephone number",
        address_has_a_part),
    rule(ALIAS_IDENTIFICATION, "WR1", "each of its items must be one that alias_identification_item admits",
        |x| Some(x.get(IDENTIFICATION_ASSIGNMENT, "items").members().all(|item| item.is(ALIAS_IDENTIFICATION_ITEM) != Some(false)))),
    rule(ALTERNATE_PRODUCT_RELATIONSHIP, "WR1", "a product cannot be its own alternate",
        |x| differ(x, ALTERNATE_PRODUCT_RELATIONSHIP, "alternate_product", "base_product")),
    rule(ASSEMBLY_COMPONENT_RELATIONSHIP, "WR1", POSITIVE, |x| is_positive(x.get(ASSEMBLY_COMPONENT_RELATIONSHIP, "quantity"))),
    rule(ASSEMBLY_RELATIONSHIP_SUBSTITUTION, "WR1", "the base and the substitute must be in the same assembly", |x| {
        let assembly = |name| relating(x.get(ASSEMBLY_RELATIONSHIP_SUBSTITUTION, name));
        assembly("base_relationship").same(assembly("substitute_relationship"))
    }),
    rule(ASSEMBLY_RELATIONSHIP_SUBSTITUTION, "WR2", "a relationship cannot be its own substitute",
        |x| differ(x, ASSEMBLY_RELATIONSHIP_SUBSTITUTION, "base_relationship", "substitute_relationship")),
    rule(ASSIGNED_DOCUMENT_PROPERTY, "WR1", "it must describe either a Document_definition or a File",
        |x| either(x.get(ASSIGNED_PROPERTY, "described_element"), DOCUMENT_DEFINITION, FILE)),
    rule(ATTACHMENT_SLOT_DESIGN_TO_PLANNED, "WR1", SAME_SLOT, |x| same_product(x, ATTACHMENT_SLOT_DESIGN_TO_PLANNED, "design", "planned")),
    rule(ATTACHMENT_SLOT_DESIGN_TO_REALIZED, "WR1", SAME_SLOT, |x| same_product(x, ATTACHMENT_SLOT_DESIGN_TO_REALIZED, "design", "realized")),
    rule(ATTACHMENT_SLOT_PLANNED_TO_REALIZED, "WR1", SAME_SLOT, |x| same_product(x, ATTACHMENT_SLOT_PLANNED_TO_REALIZED, "planned", "realized")),
    rule(AXIS_PLACEMENT, "WR1", "its origin must have at least 2 coordinates", |x| Some(dimension(x)? > 1)),
    rule(AXIS_PLACEMENT, "WR2", "its x_axis must have as many coordinates as its origin",
        |x| Some(dimension(x)? == direction(x.get(AXIS_PLACEMENT, "x_axis"))?)),
    rule(AXIS_PLACEMENT, "WR3", "its y_axis must have as many coordinates as its origin",
        |x| Some(dimension(x)? == direction(x.get(AXIS_PLACEMENT, "y_axis"))?)),
    rule(AXIS_PLACEMENT_MAPPING, "WR1", "its source and target must have the same number of dimensions",
        |x| Some(dimension(x.get(AXIS_PLACEMENT_MAPPING, "source"))? == dimension(x.get(AXIS_PLACEMENT_MAPPING, "target"))?)),
    rule(AXIS_PLACEMENT_TRANSFORMATION_MAPPING, "WR1", "its source must have as many dimensions as its target's translation", |x| {
        let end = |name| x.get(AXIS_PLACEMENT_TRANSFORMATION_MAPPING, name);
        let moved = translation(end("target"), CARTESIAN_TRANSFORMATION_2D).or(translation(end("target"), CARTESIAN_TRANSFORMATION_3D));
        Some(dimension(end("source"))? == moved?)
    }),
    rule(CARTESIAN_TRANSFORMATION_2D, "WR1", TWO, |x| Some(matrix_row(x, CARTESIAN_TRANSFORMATION_2D, 1)? == 2)),
    rule(CARTESIAN_TRANSFORMATION_2D, "WR2", TWO, |x| Some(matrix_row(x, CARTESIAN_TRANSFORMATION_2D, 2)? == 2)),
    rule(CARTESIAN_TRANSFORMATION_2D, "WR3", TWO, |x| Some(translation(x, CARTESIAN_TRANSFORMATION_2D)? == 2)),
    rule(CARTESIAN_TRANSFORMATION_3D, "WR1", THREE, |x| Some(matrix_row(x, CARTESIAN_TRANSFORMATION_3D, 1)? == 3)),
    rule(CARTESIAN_TRANSFORMATION_3D, "WR2", THREE, |x| Some(matrix_row(x, CARTESIAN_TRANSFORMATION_3D, 2)? == 3)),
    rule(CARTESIAN_TRANSFORMATION_3D, "WR3", THREE, |x| Some(matrix_row(x, CARTESIAN_TRANSFORMATION_3D, 3)? == 3)),
    rule(CARTESIAN_TRANSFORMATION_3D, "WR4", THREE, |x| Some(translation(x, CARTESIAN_TRANSFORMATION_3D)? == 3)),
    rule(COMPONENT_UPPER_LEVEL_IDENTIFICATION, "WR1", "it cannot be its own upper_assembly_relationship", |x| x.differs(upper(x))),
    rule(COMPONENT_UPPER_LEVEL_IDENTIFICATION, "WR2", "its relating_view must be that of its upper_assembly_relationship",
        |x| relating(x).same(relating(upper(x)))),
    rule(COMPONENT_UPPER_LEVEL_IDENTIFICATION, "WR3", "its related_view must be that of its sub_assembly_relationship",
        |x| related(x).same(related(sub(x)))),
    looking_back(rule(COMPONENT_UPPER_LEVEL_IDENTIFICATION, "WR4",
        "the component of its upper relationship must be the assembly of its sub relationship, or be linked to it exactly once",
        |x| Some(related(upper(x)).same(relating(sub(x)))? || relating(sub(x)).links_to(related(upper(x))) == 1))),
    rule(COMPONENT_UPPER_LEVEL_IDENTIFICATION, "WR5",
        "its upper_assembly_relationship must be a Next_assembly_usage or a Component_upper_level_identification",
        |x| either(upper(x), NEXT_ASSEMBLY_USAGE, COMPONENT_UPPER_LEVEL_IDENTIFICATION)),
    rule(CONTEXT_DEPENDENT_UNIT, "WR1", NAMED, |x| Some(x.get(UNIT, "name").exists())),
    rule(CONVERSION_BASED_UNIT, "WR1", NAMED, |x| Some(x.get(UNIT, "name").exists())),
    rule(DOCUMENT_DEFINITION_RELATIONSHIP, "WR1", "a document definition cannot be related to itself",
        |x| differ(x, DOCUMENT_DEFINITION_RELATIONSHIP, "relating_document_definition", "related_document_definition")),
    rule(DOCUMENT_LOCATION_IDENTIFICATION, "WR1", "its item must be a Document_definition",
        |x| x.get(EXTERNAL_SOURCE_IDENTIFICATION, "item").is(DOCUMENT_DEFINITION)),
    looking_back(rule(DOCUMENT_PROPERTY_REPRESENTATION, "WR1", "a Property_representation must tie it to an Assigned_property", |x| {
        let assigned = |link: Operand| link.get(PROPERTY_REPRESENTATION, "property").is(ASSIGNED_PROPERTY) != Some(false);
        Some(x.used_in(PROPERTY_REPRESENTATION, "rep").any(assigned))
    })),
    rule(DOCUMENT_PROPERTY_REPRESENTATION, "WR2", "the kind of its context must be 'document parameters'",
        |x| Some(context(x).get(REPRESENTATION_CONTEXT, "kind").text()? == "document parameters")),
    rule(DOCUMENT_PROPERTY_REPRESENTATION, "WR3", "the names of its items must be those that the schema lists for a representation of its name",
        items_suit_the_name),
    rule(DOCUMENT_PROPERTY_REPRESENTATION, "WR4", "no two of its items may have the same name", |x| {
        let mut seen = std::collections::HashSet::new();
        Some(item_names(x).all(|name| seen.insert(name)))
    }),
    rule(DURATION, "WR1", "its unit must be a Time_unit", |x| x.get(VALUE_WITH_UNIT, "unit").is(TIME_UNIT)),
    rule(EXTERNAL_GEOMETRIC_MODEL, "WR1", "its context must have 3 dimensions",
        |x| Some(context(x).get(GEOMETRIC_COORDINATE_SPACE, "dimension_count").number()? == 3.0)),
    rule(EXTERNAL_GEOMETRIC_MODEL, "WR2", "the kind of its context must be 'external'",
        |x| Some(context(x).get(REPRESENTATION_CONTEXT, "kind").text()? == "external")),
    rule(FILE_LOCATION_IDENTIFICATION, "WR1", "its item must be a File", |x| x.get(EXTERNAL_SOURCE_IDENTIFICATION, "item").is(FILE)),
    rule(FILE_RELATIONSHIP, "WR1", "a file cannot be related to itself",
        |x| differ(x, FILE_RELATIONSHIP, "relating_document_file", "related_document_file")),
    rule(GEOMETRIC_COORDINATE_SPACE, "WR1", "its dimension_count must be greater than 0",
        |x| Some(x.get(GEOMETRIC_COORDINATE_SPACE, "dimension_count").number()? > 0.0)),
    rule(MAKE_FROM_RELATIONSHIP, "WR1", "a part cannot be made from itself", |x| relating(x).differs(related(x))),
    rule(MAKE_FROM_RELATIONSHIP, "WR2", POSITIVE, |x| is_positive(x.get(MAKE_FROM_RELATIONSHIP, "quantity"))),
    looking_back(rule(MEASURE_ITEM, "WR1", "it must be among the items of a Representation",
        |x| Some(x.used_in(REPRESENTATION, "items").next().is_some()))),
    looking_back(rule(NUMERICAL_ITEM_WITH_GLOBAL_UNIT, "WR1", "it must be in a Property_value_representation whose context has units", |x| {
        let has_units = |user| context(user).get(NUMERICAL_REPRESENTATION_CONTEXT, "units").exists();
        Some(x.used_in(PROPERTY_VALUE_REPRESENTATION, "items").any(has_units))
    })),
    looking_back(rule(PART, "WR1",
        "a Product_category_assignment must put it in exactly one of the categories 'part', 'raw material' and 'tool'",
        has_one_category)),
    rule(PRODUCT_VERSION_RELATIONSHIP, "WR1", "a version cannot be related to itself",
        |x| differ(x, PRODUCT_VERSION_RELATIONSHIP, "relating_version", "related_version")),
    rule(PRODUCT_VIEW_DEFINITION, "WR1", "its initial_context must not be among its additional_contexts", |x| {
        let initial = x.get(PRODUCT_VIEW_DEFINITION, "initial_context");
        Some(x.get(PRODUCT_VIEW_DEFINITION, "additional_contexts").members().all(|other| other.same(initial) != Some(true)))
    }),
    rule(SUPPLIED_PART_RELATIONSHIP, "WR1", "its relation_type must be 'supplied item' or 'supplied document'",
        |x| Some(matches!(x.get(PRODUCT_VERSION_RELATIONSHIP, "relation_type").text()?, "supplied item" | "supplied document"))),
    rule(TIME_INTERVAL_WITH_BOUNDS, "WR1", "it cannot have both a secondary_bound and a duration",
        |x| Some(!(has_bound(x, "secondary_bound") && has_bound(x, "duration_from_primary_bound")))),
    rule(TIME_INTERVAL_WITH_BOUNDS, "WR2", "it needs a primary_bound or a secondary_bound",
        |x| Some(has_bound(x, "primary_bound") || has_bound(x, "secondary_bound"))),
    rule(TIME_OFFSET, "WR1", "its hour_offset must be from 0 to 23", |x| Some((0.0..24.0).contains(&offset(x, "hour_offset")?))),
    rule(TIME_OFFSET, "WR2", "its minute_offset must be from 0 to 59", |x| Some((0.0..=59.0).contains(&offset(x, "minute_offset")?))),
    rule(TIME_OFFSET, "WR3", "an offset whose sense is exact must be of 0 hours and 0 minutes", |x| {
        let shifted = ["hour_offset", "minute_offset"].iter().any(|name| offset(x, name).is_some_and(|value| value != 0.0));
        Some(!shifted || x.get(TIME_OFFSET, "sense").enumeration()? != "EXACT")
    }),

    rule(PRODUCT_VIEW_DEFINITION, "document_definition_constraint", "a view of a Document_version must be a Document_definition",
        |x| Some(x.is(DOCUMENT_DEFINITION)? || !x.get(PRODUCT_VIEW_DEFINITION, "defined_version").is(DOCUMENT_VERSION)?)),
    rule(PRODUCT_VERSION, "document_version_constraint", "a version of a Document must be a Document_version",
        |x| Some(x.is(DOCUMENT_VERSION)? || !x.get(PRODUCT_VERSION, "of_product").is(DOCUMENT)?)),
    rule(PRODUCT_VERSION, "part_version_constraint", "a version of a Part must be a Part_version",
        |x| Some(x.is(PART_VERSION)? || !x.get(PRODUCT_VERSION, "of_product").is(PART)?)),
    // As published it names a schema that the long form does not have. This is what it means.
    rule(PRODUCT_VIEW_DEFINITION, "part_view_definition_constraint", "a view of a Part_version must be a Part_view_definition",
        |x| Some(x.is(PART_VIEW_DEFINITION)? || !x.get(PRODUCT_VIEW_DEFINITION, "defined_version").is(PART_VERSION)?)),
];

fn differ(x: Operand, entity: TypeId, one: &str, other: &str) -> Logical {
    x.get(entity, one).differs(x.get(entity, other))
}

fn either(x: Operand, one: TypeId, other: TypeId) -> Logical {
    Some(x.is(one)? != x.is(other)?)
}

fn same_product(x: Operand, entity: TypeId, one: &str, other: &str) -> Logical {
    let product = |name| x.get(entity, name).get(PRODUCT_VERSION, "of_product");
    product(one).same(product(other))
}

fn is_positive(quantity: Operand) -> Logical {
    Some(quantity.get(VALUE_WITH_UNIT, "value_component").number()? > 0.0)
}

fn address_has_a_part(x: Operand) -> Logical {
    let attributes = crate::schema::entity(ADDRESS)?.attributes.iter();
    Some(
        attributes
            .filter(|a| !matches!(a.name, "name" | "url"))
            .any(|a| x.get(ADDRESS, a.name).exists()),
    )
}

fn relating(x: Operand) -> Operand {
    x.get(VIEW_DEFINITION_RELATIONSHIP, "relating_view")
}

fn related(x: Operand) -> Operand {
    x.get(VIEW_DEFINITION_RELATIONSHIP, "related_view")
}

fn upper(x: Operand) -> Operand {
    x.get(COMPONENT_UPPER_LEVEL_IDENTIFICATION, "upper_assembly_relationship")
}

fn sub(x: Operand) -> Operand {
    x.get(COMPONENT_UPPER_LEVEL_IDENTIFICATION, "sub_assembly_relationship")
}

fn dimension(placement: Operand) -> Option<usize> {
    placement.get(AXIS_PLACEMENT, "origin").get(CARTESIAN_POINT, "coordinates").size()
}

fn direction(x: Operand) -> Option<usize> {
    x.get(DIRECTION, "coordinates").size()
}

fn matrix_row(x: Operand, entity: TypeId, row: usize) -> Option<usize> {
    direction(x.get(entity, "multiplication_matrix").member(row))
}

fn translation(x: Operand, entity: TypeId) -> Option<usize> {
    x.get(entity, "translation").get(CARTESIAN_POINT, "coordinates").size()
}

fn context(representation: Operand) -> Operand {
    representation.get(REPRESENTATION, "context_of_items")
}

fn item_names(x: Operand<'_>) -> impl Iterator<Item = &str> {
    x.get(REPRESENTATION, "items")
        .members()
        .filter_map(|item| item.get(REPRESENTATION_ITEM, "name").text())
}

fn items_suit_the_name(x: Operand) -> Logical {
    let only = |names: &[&str]| item_names(x).all(|name| names.contains(&name));
    Some(match x.get(REPRESENTATION, "name").text()? {
        "document content" => only(&["detail level", "geometry type", "real world scale"]),
        // The schema counts the items that are not the creating system, and so do we.
        "document creation" => {
            only(&["creating interface", "creating system", "operating system"])
                && item_names(x).filter(|&name| name != "creating system").count() == 1
        }
        "document format" => {
            only(&["character code", "data format", "size format", "size format standard"])
        }
        "document size" => only(&["file size", "page count"]),
        _ => return None,
    })
}

fn has_one_category(part: Operand) -> Logical {
    let mut found = [false; 3];
    for assignment in part.used_in(PRODUCT_CATEGORY_ASSIGNMENT, "products") {
        let name = assignment
            .get(PRODUCT_CATEGORY_ASSIGNMENT, "category")
            .get(PRODUCT_CATEGORY, "name")
            .text()?;
        if let Some(at) = ["part", "raw material", "tool"].iter().position(|&known| known == name) {
            found[at] = true;
        }
    }
    Some(found.iter().filter(|&&found| found).count() == 1)
}

fn has_bound(interval: Operand, name: &str) -> bool {
    interval.get(TIME_INTERVAL_WITH_BOUNDS, name).exists()
}

fn offset(x: Operand, name: &str) -> Option<f64> {
    x.get(TIME_OFFSET, name).number()
}

#[cfg(test)]
mod tests {
    use super::RULES;
    use crate::rules::operand::LOOKED_BACK_THROUGH;
    use crate::schema::{self, Form, GLOBAL_RULES, TypeId};

    #[test]
    fn every_rule_that_the_tables_name_is_implemented() {
        let mut named: Vec<(Option<TypeId>, &str)> =
            GLOBAL_RULES.iter().map(|&name| (None, name)).collect();
        for (id, ty) in schema::all().map(|id| (id, schema::get(id))) {
            if let Form::Entity(_) = ty.form {
                named.extend(ty.rules.iter().map(|&label| (Some(id), label)));
            } else {
                assert_eq!(ty.rules.len(), schema::range(id).iter().count(), "{}", ty.name);
            }
        }
        let mut written: Vec<_> = RULES
            .iter()
            .map(|r| (r.label.starts_with("WR").then_some(r.entity), r.label))
            .collect();
        named.sort_unstable();
        written.sort_unstable();
        assert_eq!(named, written);
    }

    #[test]
    fn every_inverse_attribute_is_indexed() {
        for inverse in schema::all().filter_map(schema::entity).flat_map(|e| e.inverse) {
            let lineage = schema::lineage(inverse.domain.base);
            assert!(lineage.iter().any(|id| LOOKED_BACK_THROUGH.contains(id)), "{}", inverse.name);
        }
    }
}

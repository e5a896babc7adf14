//! A product on an owner's books.

use plcs_core::ap239::{
    AnyNumberValue, DayInMonthNumber, MonthInYearNumber, OffsetOrientation,
    OrganizationOrPersonInOrganizationAssignment, OrganizationOrPersonInOrganizationSelect,
    ProductAsIndividual, ProductAsIndividualView, ProductAsRealized, ProductVersion, YearNumber,
};
use plcs_core::prelude::*;

use crate::oasis::{assigning_reference_data, assigning_time};
use crate::uk_defence::{identifier, product, property};

/// Makes an individual product that an owner holds as an asset for a period.
///
/// One individual carries three identifiers: as a product, as an asset, and as the managed product
/// that ties the two together for the period. The dates are written as midnight UTC. The three
/// parts of the end date go together, and so do the depreciation period and its unit.
///
/// # Differences from the published page
///
/// - `category` is optional, following the page's attribute table and path. Its parameter list has
///   it mandatory.
/// - The page's example spells that parameter `cateogry`. This is rejected, with a pointer to
///   `category`.
/// - The page's example has the class `Serial_Identification_code`, where the standard library has
///   `Serial_identification_code`. It is written as given, with a warning that names the standard
///   spelling. The example below is corrected.
/// - The page passes `/IGNORE` as the `name` of the product and the `disposition` of both
///   properties. Those optional arguments are left out here, so nothing is named or classed
///   `/IGNORE`.
///
/// One oddity is kept: no class gives the owner's assignment a role.
#[plcs_template(
    short_name = "ass_mgd_prod",
    context = "UK_Defence",
    revision = "1.5",
    status = "published"
)]
#[unique(name = "Unique amp id", key(amp_id, prod_id, asset_id), instance = par)]
#[unique(name = "Unique asset", key(asset_id, owned_by), instance = par)]
#[ordered(start_date, end_date)]
pub fn asset_managed_product(
    /// What the product is known by, such as its serial number.
    #[param(example = "BS0001")]
    prod_id: Text,
    /// The code of the organization that issued `prod_id`.
    #[param(example = "BAE Systems")]
    prod_source_organization: Text,
    /// What kind of identifier `prod_id` is.
    #[param(
        subclass_of = "Identifier_type",
        usually = "Product_as_individual_identification_code",
        example = "Serial_identification_code"
    )]
    prod_type: ClassName,
    /// Whether the owner has the asset or has mislaid it.
    #[param(
        subclass_of = "Misplaced_product",
        subclass_of = "Product_in_possession",
        example = "cat1"
    )]
    category: Option<ClassName>,
    /// What the asset is worth in the accounts.
    #[param(example = 12.0)]
    book_value: AnyNumberValue,
    /// The currency of `book_value`.
    #[param(subclass_of = "Context_dependent_unit", example = "GBP")]
    book_value_unit: ClassName,
    /// Whose asset it is.
    owned_by: Ref<OrganizationOrPersonInOrganizationSelect>,
    /// The year when the product stopped being an asset.
    #[param(example = 2009)]
    end_date_year: Option<YearNumber>,
    /// The month when the product stopped being an asset, 1 to 12.
    #[param(example = 1)]
    end_date_month: Option<MonthInYearNumber>,
    /// The day when the product stopped being an asset, 1 to 31.
    #[param(example = 2)]
    end_date_day: Option<DayInMonthNumber>,
    /// The year when the product became an asset.
    #[param(example = 2008)]
    start_date_year: YearNumber,
    /// The month when the product became an asset, 1 to 12.
    #[param(example = 1)]
    start_date_month: MonthInYearNumber,
    /// The day when the product became an asset, 1 to 31.
    #[param(example = 2)]
    start_date_day: DayInMonthNumber,
    /// What the managed product is known by.
    #[param(example = "02-1")]
    amp_id: Text,
    /// The code of the organization that issued `amp_id`.
    #[param(example = "BAE Systems")]
    amp_source_organization: Text,
    /// What kind of identifier `amp_id` is.
    #[param(
        subclass_of = "Identifier_type",
        usually = "Asset_managed_product_identification_code",
        example = "Asset_managed_product_identification_code"
    )]
    amp_type: ClassName,
    /// The unit of `depreciation_period_value`.
    #[param(subclass_of = "Unit", example = "Year")]
    depreciation_period_value_unit: Option<ClassName>,
    /// How long the asset takes to be written off.
    #[param(example = 10.0)]
    depreciation_period_value: Option<AnyNumberValue>,
    /// What the asset is called.
    #[param(example = "BS0001 name")]
    name: Option<Text>,
    /// The asset's number in the owner's register.
    #[param(example = "02")]
    asset_id: Text,
    /// The code of the organization that issued `asset_id` and `name`, or `/NULL` if none did.
    #[param(example = "BAE Systems")]
    asset_source_organization: Text,
    /// What kind of identifier `asset_id` is.
    #[param(
        subclass_of = "Identifier_type",
        usually = "Asset_identification_code",
        example = "Asset_identification_code"
    )]
    asset_type: ClassName,
    /// The design that the product is built to, usually a version of a part.
    conforms_with: Ref<ProductVersion>,
) {
    /// The product itself, under its own identifier.
    let individual = product {
        conforms_with,
        id: prod_id,
        source_organization: prod_source_organization,
        r#type: prod_type,
    };
    /// The product over its whole life, which carries the identifiers and the owner.
    #[reference]
    let pai: Ref<ProductAsIndividual> = individual.pai;
    /// The product as built, which carries the dates and the category.
    #[reference]
    let par: Ref<ProductAsRealized> = individual.par;
    /// The view of the product, which carries the book value and the depreciation period.
    #[reference]
    let view: Ref<ProductAsIndividualView> = individual.view;

    /// What it is worth in the accounts.
    property {
        id: "Cost_property",
        property_ecl_id: "urn:plcs:rdl:uk_defence",
        value: book_value,
        unit: book_value_unit,
        unit_ecl_id: "urn:plcs:rdl:std",
        si_unit: false,
        a_property_of: view,
    };

    /// The period starts, and perhaps ends, at midnight UTC.
    assigning_time {
        date_class_name: "Date_actual_start",
        date_ecl_id: "urn:plcs:rdl:std",
        year: start_date_year,
        month: start_date_month,
        day: start_date_day,
        hour: 0,
        minute: 0,
        second: 0.0,
        sense: OffsetOrientation::Exact,
        hour_offset: 0,
        minute_offset: 0,
        items: par,
    };
    if let (Some(end_date_year), Some(end_date_month), Some(end_date_day)) =
        (end_date_year, end_date_month, end_date_day)
    {
        assigning_time {
            date_class_name: "Date_actual_end",
            date_ecl_id: "urn:plcs:rdl:std",
            year: end_date_year,
            month: end_date_month,
            day: end_date_day,
            hour: 0,
            minute: 0,
            second: 0.0,
            sense: OffsetOrientation::Exact,
            hour_offset: 0,
            minute_offset: 0,
            items: par,
        };
    }
    /// Whether the owner has it.
    if let Some(category) = category {
        assigning_reference_data {
            items: par,
            class_name: category,
            ecl_id: "urn:plcs:rdl:uk_defence",
        };
    }

    /// Its identifiers as an asset and as a managed product.
    identifier {
        id: asset_id,
        source_organization: asset_source_organization,
        r#type: asset_type,
        items: pai,
    };
    identifier {
        id: amp_id,
        source_organization: amp_source_organization,
        r#type: amp_type,
        items: pai,
    };
    /// A name is one more identifier.
    if let Some(name) = name {
        identifier {
            id: name,
            source_organization: asset_source_organization,
            r#type: "Name",
            items: pai,
        };
    }

    /// How long it takes to be written off.
    if let (Some(depreciation_period_value), Some(depreciation_period_value_unit)) =
        (depreciation_period_value, depreciation_period_value_unit)
    {
        property {
            id: "Depreciation_period",
            property_ecl_id: "urn:plcs:rdl:uk_defence",
            value: depreciation_period_value,
            unit: depreciation_period_value_unit,
            unit_ecl_id: "urn:plcs:rdl:std",
            si_unit: false,
            a_property_of: view,
        };
    }

    /// Whose it is.
    OrganizationOrPersonInOrganizationAssignment {
        items: pai,
        assigned_entity: owned_by,
        ..IGNORE
    };
}

//! The program of the crate that `.ci/checks/reimport.sh` builds from what `plcs import` writes.

use plcs_core::{Catalogue, DataSet, Expansion, Parameter, Template};
use reimport::{SHOWN, bulletin::bulletin, depot::depot, forms::forms, hostile::r#match, mooring::mooring};

/// An instance of every kind that a parameter of the library takes.
const INSTANCES: &str = "
/reportable_item(serial_number='1', part_number='P')/
%^pai = $reportable_item.pai%  %^par = $reportable_item.par%  %^view = $reportable_item.view%
%^part = $reportable_item.part%  %^design = $reportable_item.part_version%
/representing_typical_activity(id='Move', id_owner='Us')/
%^method = $representing_typical_activity.act_method%
/representing_activity_actual(id='1', id_owner='Us', method=^method, year=2001, month=1, day=1,
    hour=1, sense=exact, hour_offset=0)/
%^activity = $representing_activity_actual.act_act%
/assigning_location(entity_for_location=^par, loc_org_id='Us')/
%^location = $assigning_location.location%
/representing_organization(org_id='Us', org_id_class_name='Organization_name')/
%^org = $representing_organization.org%
/assigning_descriptor(descr='Text', is_assigned_to=^par)/
%^document = $assigning_descriptor.descr%
/representing_resource_item(res_item_id='1', res_item_org_id='Us')/
%^resource = $representing_resource_item.res_item%
/assigning_product_property(property_class_name='Mass', described_element=^view)/
%^property = $assigning_product_property.property%
%^region = Regional_grid_location_representation%
^region.name = 'Grid'
%^step = Task_step%
^step.name = 'Wrap'  ^step.purpose = 'Packing'
Task_step
%^other_step = Task_step%
^other_step.name = 'Box'  ^other_step.purpose = 'Packing'
%^sequence = Task_element_sequence%
^sequence.name = 'Pack'  ^sequence.purpose = 'Packing'
^sequence.elements -> ^step  ^sequence.elements -> ^other_step
    Zone_element.id = 'z'
    Zone_element_version.id = 'z'
    Zone_element_version.of_product -> Zone_element
    View_definition_context.application_domain = 'z'
    View_definition_context.life_cycle_stage = 'z'
    Zone_element_definition.id = 'z'
    Zone_element_definition.initial_context -> View_definition_context
    Zone_element_definition.defined_version -> Zone_element_version
    %^Zone_element_definition = Zone_element_definition%
    Work_request.request_id = 'w'
    Work_request.version_id = 'w'
    Work_request.purpose = 'w'
    %^Work_request = Work_request%
";

const REPRESENTATION: &str = "
%^item = String_representation_item%  ^item.name = 'Colour'  ^item.string_value = 'Red'
Representation.name = 'Looks'  Representation.items -> ^item
Representation.context_of_items -> $numerical_context.context
";

fn main() {
    let library = plcs_templates::catalogue();
    assert_eq!(SHOWN.len(), library.iter().count());
    for &imported in SHOWN {
        let original = library.get(imported.name()).unwrap();
        assert!(!std::ptr::eq(original, imported));
        assert_eq!(interface(imported), interface(original));
        assert_eq!(imported.characterizations().len(), original.characterizations().len());
        let replaced = library.clone().with([imported]);
        for all in [true, false] {
            let call = call(original, all);
            assert_eq!(expand(&replaced, &call), expand(&library, &call), "{call}");
        }
    }
    println!("{} templates come back from `plcs show` with the same graphs", SHOWN.len());

    let pages = library.clone().with([&mooring::TEMPLATE, &depot::TEMPLATE, &r#match::TEMPLATE]);
    let berth = "
        %^berth = Location%  Location.name = '/IGNORE'  Location.description = '/IGNORE'
        %^stay = Location_assignment%  ^stay.role = '/IGNORE'
        ^stay.entity_for_location -> ^par  ^stay.location_for_assignment -> ^berth
        /asg_id(items=^berth, id='B1', id_class_name='Location_identification_code', org_id='Port Ellen')/
        /asg_rd(items=^stay, class_name='End_location')/";
    let arrival = "
        /asg_time(items=^stay, date_class_name='Date_actual_start', year=2011, month=5, day=4,
            hour=0, sense=exact, hour_offset=0)/";
    let same = |call: &str, path: &str| assert_eq!(expand(&pages, call), expand(&library, path));
    same("/moor(Berth_ID='B1', vessel=^par)/", berth);
    same("/moor(Berth_ID='B1', vessel=^par, year=2011)/", &format!("{berth}{arrival}"));
    same(
        "/depot(name='North', keeper=^par, year=1999)/",
        "Location.name = 'North'  Location.description = '/IGNORE'
        /asg_cdate(items=^par, date_class_name='Date_actual_start', year=1999, month=1, day=1)/",
    );
    let more = library.clone().with([&bulletin::TEMPLATE, &forms::TEMPLATE]);
    let file = expand(&more, "/bulletin(places=('A', 'B'))/ /forms(name='Quay')/");
    for text in ["'/IGNORE',(#3,#5),", "LOCATION('Quay','Home',())", "LOCATION_RELATIONSHIP('near',$,#6,#7)"] {
        assert!(file.contains(text), "no {text} in {file}");
    }
    let file = expand(&pages, "/Match(Self='a', self_='b', instantiate='c', 2nd='d')/");
    for text in [
        r#"LOCATION('"); compile_error!("a string"); \\ \X2\202E\X0\ {}','"; \\u{0} \\',())"#,
        "DOCUMENT('c','d','A text that is far too long for one line of Rust source, so  that it has to \
         go on over a second line, and the spaces in it must stay.')",
        "TIME_OFFSET(1,$,.BEHIND.)",
        "ANY_NUMBER_VALUE(-2.5)",
        "LENGTH_MEASURE(-1.5E20)",
    ] {
        assert!(file.contains(text), "no {text} in {file}");
    }
}

/// The names, descriptions, types, defaults, classes and constraints, however their lines are broken.
fn interface(template: &Template) -> String {
    let page = template.page();
    let declarations = page.split("\nInstantiation path\n").next().unwrap();
    let mut words: Vec<&str> = declarations.split_whitespace().collect();
    // An imported template has its references in the order of its path.
    let heading = |word| words.windows(2).position(|pair| pair == word);
    let end = heading(["Uniqueness", "constraints"]).unwrap_or(words.len());
    let start = heading(["Reference", "parameters"]).unwrap_or(end);
    words[start..end].sort_unstable();
    words.join(" ")
}

/// A call with all its arguments, or just the mandatory ones. Its plain values differ, to show a swap.
fn call(template: &Template, all: bool) -> String {
    let given = template.parameters().iter().enumerate().filter(|(_, p)| all || p.is_mandatory());
    let arguments: Vec<String> = given
        .map(|(at, parameter)| format!("{}={}", parameter.name(), value(parameter, at)))
        .collect();
    // The schema lets no context stand alone.
    let user = if template.name() == "numerical_context" { REPRESENTATION } else { "" };
    format!("/{}({})/{user}", template.name(), arguments.join(", "))
}

fn value(parameter: &Parameter, at: usize) -> String {
    let label = match parameter.type_name() {
        "STRING" | "CLASS" => return format!("'Own_{at}'"),
        "URN" => return format!("'urn:example:{at}'"),
        "BOOLEAN" => return "true".to_owned(),
        "DATE" => return format!("2026-03-{:02}", 1 + at % 28),
        "TIMESTAMP" => return format!("2026-03-{:02}T09:20:07+05:45", 1 + at % 28),
        "offset_orientation" => return "ahead".to_owned(),
        "year_number" => return (2000 + at).to_string(),
        "month_in_year_number" => return (1 + at % 12).to_string(),
        "day_in_month_number" | "hour_in_day" => return (1 + at % 23).to_string(),
        "INTEGER" | "any_number_value" | "minute_in_hour" | "second_in_minute" => {
            return (1 + at).to_string();
        }
        "Activity" | "message_content_item" => "activity",
        "Activity_method" => "method",
        "Assigned_property" => "property",
        "Document" | "assigned_document_select" => "document",
        "Location" => "location",
        "Location_representation" => "region",
        "Part" => "part",
        "Product" | "resource_item_select" => "pai",
        "Product_version" => "design",
        "Resource_item" => "resource",
        "Task_element_sequence" => "sequence",
        "organization_or_person_in_organization_select" => "org",
        "property_assignment_select" | "in_zone_item" | "Product_view_definition" => "view",
        own @ ("Work_request" | "Zone_element_definition") => own,
        _ => "par",
    };
    format!("^{label}")
}

/// The data section of the file that `calls` make.
fn expand(catalogue: &Catalogue, calls: &str) -> String {
    // An imported helper is another template than the library's, and shares no instance with it.
    let text = format!("{}{calls}", if calls.contains("=^") { INSTANCES } else { "" });
    let mut expansion = Expansion::new(DataSet::new(), catalogue);
    expansion.add_calls("round-trip.calls", &text);
    let mut file = Vec::new();
    expansion.finish().unwrap_or_else(|error| panic!("{calls}: {error}")).write(&mut file).unwrap();
    String::from_utf8(file).unwrap().split_once("DATA;").unwrap().1.to_owned()
}

//! Valid calls of any template, with random arguments, worked out from its description.

use plcs_core::{Parameter, Template};
use proptest::prelude::*;
use proptest::sample::Index;
use std::collections::BTreeMap;

/// Makes one instance, and hands it to a label, for each type of reference that a template takes.
pub const PRELUDE: &str = "
/representing_typical_activity(id='m', id_owner='Prelude')/
%^Activity_method = $representing_typical_activity.act_method%
/representing_activity_actual(id='a', id_owner='Prelude', method=^Activity_method, year=2001, month=1, day=1, hour=1, sense=exact, hour_offset=0)/
%^Activity = $representing_activity_actual.act_act%
/representing_part(part_id='p', part_org_id='Prelude', part_vn_id='v', part_vn_org_id='Prelude')/
%^Part = $representing_part.part%
%^Product_version = $representing_part.version%
%^view = $representing_part.view%
/representing_organization(org_id='Prelude', org_id_class_name='Organization_name')/
%^org = $representing_organization.org%
/representing_resource_item(res_item_id='r', res_item_org_id='Prelude')/
%^Resource_item = $representing_resource_item.res_item%
Document.id = 'd'
%^Document = Document%
Location.name = 'l'
%^Location = Location%
Assigned_property.name = 'n'
Assigned_property.described_element -> ^view
%^Assigned_property = Assigned_property%
Regional_grid_location_representation.name = 'g'
%^Location_representation = Regional_grid_location_representation%
End_task.name = 'e'
End_task.purpose = 'p'
Task_element_sequence.name = 's'
Task_element_sequence.purpose = 'p'
Task_element_sequence.elements -> End_task
Task_element_sequence.elements -> End_task
%^Task_element_sequence = Task_element_sequence%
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
Product_as_individual.id = 'i'
Product_as_realized.id = 'i'
Product_as_realized.of_product -> Product_as_individual
%^Product_as_realized = Product_as_realized%
";

/// What is drawn for one parameter: whether it is left out, a number and a text.
type Draw = (bool, Index, String);

#[derive(Clone, Debug)]
pub struct RandomCall {
    pub template: &'static Template,
    /// By name. Text is as it is, and a reference is a label with its `^`.
    pub arguments: BTreeMap<&'static str, String>,
    /// The members of each list, likewise.
    pub lists: BTreeMap<&'static str, Vec<String>>,
}

pub fn random_call(template: &'static Template) -> impl Strategy<Value = RandomCall> {
    let text = prop_oneof![4 => "[a-c]{1,2}", 2 => "[ -~]{0,8}", 1 => any::<String>(), 1 => "[\n\r\t'\\\\é]{1,3}", 1 => Just("/NULL".to_owned())];
    let draws = proptest::collection::vec(
        (any::<bool>(), any::<Index>(), text),
        template.parameters().len(),
    );
    draws.prop_map(move |draws| RandomCall::new(template, &draws))
}

impl RandomCall {
    /// With every parameter given.
    pub fn plain(template: &'static Template) -> Self {
        let arguments =
            template.parameters().iter().map(|p| (p.name(), value(p, 0, p.name()))).collect();
        Self { template, arguments, lists: BTreeMap::new() }
    }

    pub fn text(&self) -> String {
        let argument = |parameter: &Parameter| {
            let spelt = |value: &String| {
                let escaped: String =
                    value.chars().map(|c| c.escape_unicode().to_string()).collect();
                if is_reference(parameter) { value.clone() } else { format!("E'{escaped}'") }
            };
            let value = match self.lists.get(parameter.name()) {
                Some(members) => {
                    format!("({})", Vec::from_iter(members.iter().map(spelt)).join(", "))
                }
                None => spelt(self.arguments.get(parameter.name())?),
            };
            Some(format!("{}={value}", parameter.name()))
        };
        let arguments: Vec<String> =
            self.template.parameters().iter().filter_map(argument).collect();
        format!("/{}({})/\n", self.template.name(), arguments.join(", "))
    }

    fn new(template: &'static Template, draws: &[Draw]) -> Self {
        let (mut arguments, mut lists, mut groups) =
            (BTreeMap::new(), BTreeMap::new(), BTreeMap::new());
        for (parameter, (left_out, number, text)) in template.parameters().iter().zip(draws) {
            let number = number.index(1 << 20);
            if parameter.is_list() {
                // The first and the last of four are the same.
                let member = |at: usize| {
                    value(parameter, number + at % 3, &format!("{text}{}", ["", "a", " "][at % 3]))
                };
                lists.insert(parameter.name(), (0..number % 5).map(member).collect());
            } else if parameter.is_mandatory()
                || !*groups.entry(group(parameter.name())).or_insert(*left_out)
            {
                arguments.insert(parameter.name(), value(parameter, number, text));
            }
        }
        Self { template, arguments, lists }
    }
}

pub fn is_reference(parameter: &Parameter) -> bool {
    value(parameter, 0, "").starts_with('^')
}

/// Parameters that go together have the same group.
fn group(name: &str) -> &str {
    let stem = ["_unit", "_value", "_year", "_month", "_day"]
        .iter()
        .fold(name, |name, end| name.strip_suffix(end).unwrap_or(name));
    match name {
        "view" => "load",
        _ if name.starts_with("related_") => "related",
        _ => stem,
    }
}

fn value(parameter: &Parameter, number: usize, text: &str) -> String {
    let within = |least: usize, most: usize| (least + number % (most + 1 - least)).to_string();
    let classes = parameter.subclass_of();
    let day = format!("{}-{:0>2}-{:0>2}", within(1990, 2040), within(1, 12), within(1, 28));
    match parameter.type_name() {
        "STRING" => text.to_owned(),
        "CLASS" if classes.is_empty() || number % 3 == 1 => format!("Class_{}", number % 4),
        "CLASS" => classes[number % classes.len()].to_owned(),
        "URN" => ["urn:plcs:rdl:std", "urn:example:rdl"][number % 2].to_owned(),
        "BOOLEAN" => ["true", "false"][number % 2].to_owned(),
        "INTEGER" | "hour_in_day" | "minute_in_hour" | "second_in_minute" => within(0, 23),
        "DATE" => day,
        "TIMESTAMP" => format!(
            "{day}T{}",
            ["09:20+01:00", "00:00:00Z", "23:59:07.25-03:30", "07+05:45", "12:00-00:30"]
                [number % 5]
        ),
        "year_number" => within(1990, 2040),
        "month_in_year_number" | "day_in_month_number" => within(1, 12),
        "any_number_value" => {
            ((number + 1) as f64 / if number % 9 == 8 { -8.0 } else { 8.0 }).to_string()
        }
        "offset_orientation" => ["ahead", "behind"][number % 2].to_owned(),
        "Product"
        | "resource_item_select"
        | "contract_item"
        | "security_classification_item"
        | "activity_item" => "^Part".to_owned(),
        "property_assignment_select"
        | "in_zone_item"
        | "Product_view_definition"
        | "Part_view_definition" => "^view".to_owned(),
        "assigned_document_select" => "^Document".to_owned(),
        "organization_or_person_in_organization_select" => "^org".to_owned(),
        entity if entity.starts_with(char::is_uppercase) => format!("^{entity}"),
        _ => "^Activity".to_owned(),
    }
}

//! Templates in surroundings that generated code must not disturb, or be disturbed by.

use super::made;

const DOCK: [&str; 1] = ["LOCATION('Dock',$,())"];

#[no_implicit_prelude]
mod without_a_prelude {
    #[::plcs_core::plcs_template]
    #[unique(name = "One", key(name), instance = location)]
    pub fn dock(name: ::plcs_core::Text, description: ::std::option::Option<::plcs_core::Text>) {
        #[reference]
        let location = ::plcs_core::ap239::Location { name, description };
    }

    #[::plcs_core::plcs_template]
    pub fn relay(name: ::plcs_core::Text) {
        #[reference]
        let location = dock { name }.location;
    }
}

#[test]
fn a_template_needs_no_prelude() {
    assert_eq!(made(|data| without_a_prelude::relay().name("Dock").instantiate(data)), DOCK);
}

#[allow(dead_code, unused_macros, non_camel_case_types, non_upper_case_globals)]
mod among_namesakes {
    use plcs_core::ap239::{Location, Person};
    use plcs_core::{self as runtime, Text, plcs_template};

    struct Result;
    struct Ok;
    struct Some;
    struct None;
    struct Vec;
    struct Box;
    struct Args;
    struct Call;
    struct bool;
    trait Clone {}
    mod core {}
    mod std {}
    const data: u8 = 0;
    const value: u8 = 0;
    const f: u8 = 0;
    const TEMPLATE: u8 = 0;
    macro_rules! line {
        () => {};
    }

    #[plcs_template(crate = runtime)]
    pub fn dock(data: Text, id: Text, r#type: Text, value: Text, clone: Text, run: Text) {
        #[reference]
        let r#in = Person { last_name: data, middle_names: [id, r#type, value, clone, run] };
    }

    #[plcs_template(crate = self::runtime)]
    pub fn r#loop(name: Text) {
        #[reference]
        let fmt = Location { name };
    }
}

#[test]
fn names_of_the_user_do_not_meet_those_of_the_macro() {
    let call = among_namesakes::dock().data("a").id("b").r#type("c").value("d").clone("e").run("f");
    let person = made(|data| call.instantiate(data).map(|made| made.r#in()));
    assert_eq!(person, ["PERSON('a',$,('b','c','d','e','f'),$,$)"]);
    assert_eq!(made(|data| among_namesakes::r#loop().name("Dock").instantiate(data)), DOCK);
    assert_eq!(among_namesakes::r#loop::TEMPLATE.name(), "loop");
}

/// `missing_docs` judges only what a crate exports, so `examples/depot` denies it too.
#[deny(warnings, missing_docs, unreachable_pub, unused_qualifications, unused_results)]
#[deny(clippy::all, clippy::pedantic, clippy::nursery)]
#[allow(clippy::redundant_pub_crate, reason = "it contradicts `unreachable_pub`")]
mod under_lints {
    use plcs_core::ap239::{Location, LocationRepresentation};
    use plcs_core::prelude::*;

    #[plcs_template]
    #[allow(clippy::approx_constant, reason = "it must reach the code that holds the literal")]
    pub(crate) fn dock(
        name: Text,
        #[param(default = 1234567.125)] size: f64,
        new: Option<Text>,
        from_place: Option<Ref<LocationRepresentation>>,
    ) {
        #[reference]
        let to_place =
            Location { name, description: new, alternative_location_representations: from_place };
        if let Some(new) = new {
            plcs_core::ap239::CartesianPoint { name: new, coordinates: [size, 3.14159] };
        }
    }

    #[plcs_template]
    pub(super) fn relay() {
        dock { name: "Dock" };
    }
}

#[test]
fn lints_find_nothing_and_visibility_carries_over() {
    assert_eq!(made(|data| under_lints::relay().instantiate(data)), DOCK);
    assert_eq!(under_lints::dock::TEMPLATE.name(), "dock");
}

#[test]
fn cfg_chooses_between_templates_of_one_name() {
    use plcs_core::{ap239::Location, plcs_template};

    #[plcs_template]
    #[cfg(not(test))]
    fn dock() {
        Nothing {};
    }

    #[cfg(test)]
    #[plcs_template]
    #[cfg_attr(test, unique(name = "One", key(), instance = location))]
    fn dock() {
        #[reference]
        let location = Location { name: "Dock" };
    }
    assert_eq!(made(|data| dock().instantiate(data).and_then(|_| dock().instantiate(data))), DOCK);
}

pub(crate) use plcs_core as renamed;

#[test]
fn macro_rules_can_supply_every_part() {
    use plcs_core::ap239::{Location, Person, TimeOffset};
    use plcs_core::prelude::*;

    macro_rules! person {
        ($vis:vis $name:ident($parameter:ident: $ty:ty = $default:literal), $list:expr, $also:expr, $step:stmt) => {
            #[plcs_template(crate = $crate::language::hygiene::renamed, revision = $default)]
            #[unique(name = $default, key($parameter), instance = $name)]
            $vis fn $name(#[param(default = $default)] $parameter: $ty) {
                #[reference]
                let $name = Person { last_name: $parameter, middle_names: $list };
                $also;
                $step
            }
        };
    }
    macro_rules! whole {
        ($name:ident, $entity:path, $body:block) => {
            #[plcs_template]
            fn $name() $body

            #[plcs_template]
            fn offset() {
                $entity { hour_offset: 0, sense: "exact" };
                $name {};
            }
        };
    }
    person!(pub lee(name: Text = "Lee"), ["Ann", name], Location { name }, let _ = Location { name });
    whole!(relay, TimeOffset, {
        lee { name: "Dock" };
    });
    assert_eq!(made(|data| lee().instantiate(data))[0], "PERSON('Lee',$,('Ann','Lee'),$,$)");
    assert_eq!(
        made(|data| offset().instantiate(data)),
        ["TIME_OFFSET(0,$,.EXACT.)", "PERSON('Dock',$,('Ann','Dock'),$,$)", DOCK[0], DOCK[0]]
    );
}

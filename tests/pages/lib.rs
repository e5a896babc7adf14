//! A user's crate whose pages are awkward to write. `.ci/pages.py` builds and reads them.

#![deny(missing_docs, rustdoc::all)]
#![deny(clippy::doc_markdown, clippy::doc_link_with_quotes, clippy::too_long_first_doc_paragraph)]

use plcs_core::ap239::{Location, LocationRelationship};
use plcs_core::prelude::*;
use plcs_templates::oasis::{self, assigning_reference_data};

pub use inner::moved as renamed;
pub use plcs_templates::uk_defence::product_location_change;

/// Has text that Markdown and HTML would like to read as their own.
#[plcs_template(context = "<b>R&D</b> | *yard*", revision = "`1`_[2]_", short_name = "_m_")]
#[unique(name = "One | per <name>\n# and `so` on", key(r#type), instance = place)]
pub fn marked_up(
    /// Either a | b, `c | d` or `Vec<T>`; less than <five> and a lone ` too.
    ///
    /// ```
    /// no Rust | at <all>
    ///
    /// ```
    ///
    ///     nor is this
    /// - Like a [`Location`], see <https://example.com/a>.
    /// - It ends in \
    #[param(name = "Kind", default = "</svg> | `x` \"y\" & [z]\n```\nhttps://example.com/b")]
    r#type: Text,
    #[param(subclass_of = "A|B<i>`", default = "A|B<i>`")] class: ClassName,
    #[param(default = "")] remark: Text,
    flag: bool,
    #[param(default = "http://a.example")] home: Urn,
) {
    /// A <place> | somewhere.
    #[reference]
    let place = Location { name: r#type, description: remark };
    let other = Location {
        name: "</text></svg><script>alert(1)</script> *a* _b_ -- 'c' [d](e) ~~f~~ &amp;",
        description: "横須賀の倉庫、第三埠頭の北側にある二番目の建物の奥の棚 Größe\n\n```\n    x",
    };
    LocationRelationship { relating: place, related: other, ..IGNORE };
    assigning_reference_data { items: place, class_name: class, ecl_id: "https://example.com/c" };
    let unit = oasis::shared_unit { unit: "metre", unit_ecl_id: home, si_unit: flag };
    #[reference]
    let unit = unit.unit;
    private { place };
    _underscored_ { place };
    inner::moved { place };
    r#loop {};
}

#[plcs_template]
fn private(place: Ref<Location>) {
    assigning_reference_data { items: place, class_name: "Location" };
}

#[plcs_template]
pub fn _underscored_(place: Ref<Location>) {
    crate::private { place };
}

/**
 * Has a block comment, and a keyword for a name.
 *
 * # Remarks
 *
 * ```text
 * This block is left open.
 */
#[plcs_template]
pub fn r#loop() {
    Location { ..IGNORE };
}

mod inner {
    use plcs_core as runtime;
    use runtime::{Ref, ap239, plcs_template};

    /// Is public only under another name, and knows the runtime by another.
    #[plcs_template(crate = runtime)]
    pub fn moved(place: Ref<ap239::Location>) {
        #[reference]
        let next = ap239::Location { ..IGNORE };
        ap239::LocationRelationship { relating: place, related: next, ..IGNORE };
        super::r#loop {};
    }
}

macro_rules! stamped {
    ($name:ident) => {
        /// Is written by a macro.
        #[plcs_template]
        pub fn $name() {
            $crate::r#loop {};
        }
    };
}

stamped!(from_a_macro);

/// Has each form that is more than a plain value.
#[plcs_template]
#[unique(name = "One berth", key(berth), instance = place, shared)]
#[ordered(arrived, due)]
#[characterization(name = "Neighbours", on = place, entity = plcs_core::ap239::LocationRelationship, about = "What is near.")]
pub fn visit(
    #[param(example = "B7")] berth: Text,
    arrived: Timestamp,
    due: Option<Date>,
    #[param(example = ["Fog", "Ice"])] notes: Vec<Text>,
) {
    #[reference]
    let place = Location { name: berth, description: KIND };
    let message = plcs_core::ap239::Message { ..IGNORE };
    plcs_templates::oasis::assigning_time {
        items: message,
        date_class_name: "Date_actual",
        ..arrived
    };
    if let Some(due) = due {
        #[reference]
        let day = plcs_core::ap239::CalendarDate {
            year_component: due.year,
            month_component: due.month,
            day_component: due.day,
        };
    }
    for note in notes {
        let content =
            plcs_core::ap239::ContentItemSelected { contents: place, item_type: note, ..IGNORE };
        message.contains.push(content);
    }
}

const KIND: &str = "Berth";

//! Writes what a template's rustdoc page has after its author's own text.

use crate::model::Template;

pub fn page(template: &Template) -> String {
    format!("In DEXlib notation it is `{}`.", template.name)
}

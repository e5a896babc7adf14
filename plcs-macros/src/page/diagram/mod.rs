//! The diagram of a path, in the spirit of EXPRESS-G.
//!
//! `figures` says what each box holds, `layout` places the boxes and lines, and `svg` draws them.

mod figures;
mod layout;
mod svg;
#[cfg(test)]
mod tests;

use super::links::Links;
use super::notation::Labels;
use crate::model::Template;

pub const OF_THE_EXAMPLE: &str = "What the example call makes, with its values. `plcs show NAME --example` prints the instances of the nested calls too.";
pub const LEGEND: &str = "A square box is an entity, one with double sides a call, and a round one an \
    instance passed in. A line runs from an attribute to the circle at its value. `@` marks an \
    input, and a shaded `^name` a reference. Dashed parts are optional.";

/// Markdown, or nothing if the path is empty.
pub fn diagram(template: &Template, labels: &Labels, links: &Links, legend: &str) -> String {
    let figures = figures::figures(template, labels, links);
    if figures.is_empty() {
        return String::new();
    }
    let drawing = svg::svg(&template.name, &figures, &layout::layout(&figures));
    // The blank lines make the drawing a paragraph, in which rustdoc resolves links.
    format!("<div style=\"overflow-x:auto\">\n\n{drawing}\n\n</div>\n\n<small>{legend}</small>")
}

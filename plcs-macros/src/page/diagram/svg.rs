//! Draws a diagram as one line of SVG within Markdown, in the colours of rustdoc's theme.
//!
//! Every element has an end tag, since rustdoc warns of self-closing ones.

use super::figures::{Figure, Ink, Row, Shape};
use super::layout::{CIRCLE_RADIUS, FONT_SIZE, Frame, Layout, PADDING, RIM, ROW, text_width};
use crate::page::markdown::push_text;
use std::fmt::Write;

const DASHED: &str = r#" stroke-dasharray="5 3""#;
/// From the top of a row to its text's baseline.
const BASELINE: usize = 13;

/// `name` is the template's, which has only letters, digits and underscores.
pub fn svg(name: &str, figures: &[Figure], layout: &Layout) -> String {
    let Layout { width, height, .. } = layout;
    // It shrinks a little to fit a narrow page, and scrolls rather than become illegible.
    let least = width * 3 / 4;
    let name = name.replace(|c: char| !c.is_alphanumeric(), " ");
    let mut out = format!(
        "<svg role=\"group\" aria-label=\"The path of {name}\" viewBox=\"0 0 {width} {height}\" \
         width=\"{width}\" style=\"max-width:100%;min-width:{least}px;white-space:pre;\
         font:{FONT_SIZE}px 'Source Code Pro',monospace\" fill=\"currentColor\">"
    );
    let placed = || figures.iter().zip(layout.frames.iter().copied());
    placed().for_each(|(figure, frame)| shading(&mut out, figure, frame));
    out += r#"<g fill="none" stroke="currentColor">"#;
    placed().for_each(|(figure, frame)| outline(&mut out, figure, frame));
    lines(&mut out, layout);
    out += "</g>";
    for (figure, frame) in placed() {
        for (at, row) in figure.rows.iter().enumerate() {
            text(&mut out, row, frame.x + PADDING, frame.y + RIM + at * ROW + BASELINE);
        }
    }
    out + "</svg>"
}

fn shading(out: &mut String, figure: &Figure, Frame { x, y, width, .. }: Frame) {
    let mut band = |y: usize, height: usize, style: &str| {
        _ = write!(
            out,
            r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" style="{style}"></rect>"#
        );
    };
    if figure.title_rows > 0 {
        band(y, RIM + figure.title_rows * ROW, "opacity:.07");
    }
    for (at, row) in figure.rows.iter().enumerate() {
        if row.runs.iter().any(|(ink, _)| *ink == Ink::Reference) {
            band(y + RIM + at * ROW, ROW, "fill:var(--trait-link-color,gray);opacity:.22");
        }
    }
}

fn outline(out: &mut String, figure: &Figure, Frame { x, y, width, height }: Frame) {
    let dashes = if figure.optional { DASHED } else { "" };
    let round = if figure.shape == Shape::Parameter { r#" rx="12""# } else { "" };
    _ = write!(
        out,
        r#"<rect x="{x}" y="{y}" width="{width}" height="{height}"{round}{dashes}></rect>"#
    );
    if figure.shape == Shape::Call {
        let (left, right) = (x + 4, x + width - 4);
        _ = write!(
            out,
            r#"<path d="M{left} {y}v{height}M{right} {y}v{height}" opacity=".5"></path>"#
        );
    }
}

fn lines(out: &mut String, layout: &Layout) {
    for (dashed, dashes) in [(false, ""), (true, DASHED)] {
        let mut path = String::new();
        for line in layout.lines.iter().filter(|line| line.dashed == dashed) {
            _ = write!(path, "M{} {}L{} {}", line.from.0, line.from.1, line.to.0, line.to.1);
        }
        if !path.is_empty() {
            _ = write!(out, r#"<path d="{path}"{dashes}></path>"#);
        }
    }
    for (x, y) in &layout.circles {
        _ = write!(out, r#"<circle cx="{x}" cy="{y}" r="{CIRCLE_RADIUS}"></circle>"#);
    }
    for (x, y) in &layout.joints {
        _ = write!(out, r#"<circle cx="{x}" cy="{y}" r="2" fill="currentColor"></circle>"#);
    }
}

fn text(out: &mut String, row: &Row, x: usize, y: usize) {
    _ = write!(out, r#"<text x="{x}" y="{y}" xml:space="preserve""#);
    if row.runs.iter().any(|(ink, _)| *ink == Ink::Title) {
        *out += r#" font-weight="600""#;
    }
    // A glyph from another font may have any width, so the row is held to the one reckoned with.
    if row.runs.iter().any(|(_, run)| !run.is_ascii()) {
        _ = write!(
            out,
            r#" textLength="{}" lengthAdjust="spacingAndGlyphs""#,
            text_width(row.cells)
        );
    }
    out.push('>');
    match &row.link {
        Some(link) => *out += link,
        None => row.runs.iter().for_each(|(ink, text)| run(out, *ink, text)),
    }
    *out += "</text>";
}

fn run(out: &mut String, ink: Ink, text: &str) {
    *out += match ink {
        Ink::Plain | Ink::Title => return push_text(out, text),
        Ink::Faint => r#"<tspan fill-opacity=".72">"#,
        Ink::Parameter => r#"<tspan style="fill:var(--macro-link-color,currentColor)">"#,
        Ink::Reference => r#"<tspan font-weight="600">"#,
    };
    push_text(out, text);
    *out += "</tspan>";
}

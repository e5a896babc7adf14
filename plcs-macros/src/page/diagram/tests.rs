//! The geometry that every diagram must have, held against random templates.

use super::figures::{Figure, Net, Role, WIDEST_ROW, cells, figures};
use super::layout::{
    CIRCLE_RADIUS, Frame, Layout, Line, PADDING, Point, RIM, ROW, layout, text_width,
};
use crate::model::Template;
use crate::page::links::Links;
use crate::page::notation::Labels;
use crate::page::samples::{random, sound};
use std::collections::{BTreeMap, BTreeSet};

#[test]
fn text_stays_in_its_box_and_boxes_stay_apart() {
    for seed in 0..150 {
        let (figures, layout) = drawn(&random(seed));
        for (at, (figure, frame)) in figures.iter().zip(&layout.frames).enumerate() {
            assert!(frame.x + frame.width < layout.width, "seed {seed}");
            assert!(frame.y + frame.height < layout.height, "seed {seed}");
            assert!(figure.rows.len() * ROW <= frame.height, "seed {seed}");
            for row in &figure.rows {
                let width: usize = row.runs.iter().map(|(_, run)| cells(run)).sum();
                assert!(width == row.cells && width <= WIDEST_ROW, "seed {seed}");
                assert!(text_width(width) + 2 * PADDING <= frame.width, "seed {seed}");
            }
            let meets = |other: &Frame| touch(corners(frame), corners(other));
            assert!(!layout.frames[..at].iter().any(meets), "seed {seed}");
        }
    }
}

#[test]
fn no_line_enters_a_box() {
    for seed in 0..150 {
        let (_, layout) = drawn(&random(seed));
        let circle = |&(x, y): &Point| {
            ((x - CIRCLE_RADIUS, y - CIRCLE_RADIUS), (x + CIRCLE_RADIUS, y + CIRCLE_RADIUS))
        };
        for mark in layout.lines.iter().map(bounds).chain(layout.circles.iter().map(circle)) {
            assert!(mark.1.0 < layout.width && mark.1.1 < layout.height, "seed {seed}");
            for ((left, top), (right, bottom)) in layout.frames.iter().map(corners) {
                assert!(!touch(mark, ((left + 1, top), (right - 1, bottom))), "seed {seed}");
            }
        }
    }
}

/// A reader who follows the lines from an attribute comes to its value and to no other.
#[test]
fn lines_join_each_attribute_to_its_value_alone() {
    let mut followed = 0;
    for seed in 0..60 {
        let (figures, layout) = drawn(&random(seed));
        let middle = layout.lines.first().map_or(0, |line| line.to.0);
        let mut ends = BTreeMap::<Net, (Vec<Point>, Vec<Point>)>::new();
        for (figure, frame) in figures.iter().zip(&layout.frames) {
            for (at, row) in figure.rows.iter().enumerate() {
                let Some(port) = row.port else { continue };
                let gap = if port.role == Role::Value { 2 * CIRCLE_RADIUS } else { 0 };
                let x = if frame.x < middle { frame.x + frame.width + gap } else { frame.x - gap };
                let (values, attributes) = ends.entry(port.net).or_default();
                let ends = if port.role == Role::Value { values } else { attributes };
                ends.push((x, frame.y + RIM + at * ROW + ROW / 2));
            }
        }
        let mut claimed = BTreeSet::new();
        for (values, attributes) in ends.values() {
            assert!(values.len() == 1 && !attributes.is_empty(), "seed {seed}");
            let (lines, points) = reached(&layout.lines, values[0]);
            assert!(attributes.iter().all(|end| points.contains(end)), "seed {seed}");
            assert!(lines.into_iter().all(|line| claimed.insert(line)), "seed {seed}");
            followed += attributes.len();
        }
        assert_eq!(claimed.len(), layout.lines.len(), "seed {seed}");
    }
    assert!(followed > 1000, "the random templates have only {followed} links");
}

#[test]
fn only_optional_parts_are_dashed() {
    let (figures, layout) = drawn(&sound(
        "",
        "fn t(note: Option<Text>) {
            let place = Location { ..IGNORE };
            always { place };
            if let Some(note) = note { sometimes { place, note }; }
        }",
    ));
    assert_eq!(figures.iter().map(|f| f.optional).collect::<Vec<_>>(), [false, false, true]);
    let reaches_last = |line: &Line| bounds(line).1.1 > layout.frames[2].y;
    assert!(layout.lines.iter().any(reaches_last));
    assert!(layout.lines.iter().all(|line| line.dashed == reaches_last(line)));
}

#[test]
fn a_long_value_is_wrapped_and_loses_nothing() {
    let value = "0123456789".repeat(20);
    let (figures, _) = drawn(&sound("", &format!("fn t() {{ u {{ a: {value:?} }}; }}")));
    let runs = figures[0].rows[1..].iter().flat_map(|row| &row.runs);
    assert_eq!(runs.map(|(_, run)| run.trim()).collect::<String>(), format!("a ='{value}'"));
}

fn drawn(template: &Template) -> (Vec<Figure>, Layout) {
    let figures = figures(template, &Labels::new(template), &Links::new(template));
    let layout = layout(&figures);
    (figures, layout)
}

fn corners(frame: &Frame) -> (Point, Point) {
    ((frame.x, frame.y), (frame.x + frame.width, frame.y + frame.height))
}

fn bounds(&Line { from, to, .. }: &Line) -> (Point, Point) {
    assert!(from.0 == to.0 || from.1 == to.1, "a line is slanted");
    (from.min(to), from.max(to))
}

fn touch(a: (Point, Point), b: (Point, Point)) -> bool {
    a.0.0 <= b.1.0 && b.0.0 <= a.1.0 && a.0.1 <= b.1.1 && b.0.1 <= a.1.1
}

/// The lines that the eye follows from a point, and their ends. Lines that only cross do not join.
fn reached(lines: &[Line], start: Point) -> (BTreeSet<usize>, BTreeSet<Point>) {
    let (mut found, mut points) = (BTreeSet::new(), BTreeSet::new());
    let mut pending = vec![start];
    while let Some(point) = pending.pop() {
        if points.insert(point) {
            for (at, line) in lines.iter().enumerate() {
                if touch(bounds(line), (point, point)) && found.insert(at) {
                    pending.extend([line.from, line.to]);
                }
            }
        }
    }
    (found, points)
}

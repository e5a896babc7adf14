//! Places the boxes and lines of a diagram, so that nothing can overlap.
//!
//! The boxes stand in two columns on one grid of rows, and all text is inside them. Lines run only
//! in the channel between the columns: level along a row that no other net has a port on, and
//! upright in a lane that no other net uses at that height.

use super::figures::{Figure, Net, Port, Role, Shape};
use std::collections::BTreeMap;

pub const ROW: usize = 18;
pub const FONT_SIZE: usize = 12;
/// Between a box's side and its text.
pub const PADDING: usize = 10;
/// How far a box reaches above its first row and below its last.
pub const RIM: usize = 2;
pub const CIRCLE_RADIUS: usize = 4;
const MARGIN: usize = 4;
const LANE: usize = 16;
/// Between a column and the nearest lane.
const SHOULDER: usize = 26;
/// By how many rows a column may outgrow the other before boxes change sides.
const IMBALANCE: usize = 12;

#[derive(Default)]
pub struct Layout {
    pub width: usize,
    pub height: usize,
    /// One for each figure.
    pub frames: Vec<Frame>,
    pub lines: Vec<Line>,
    /// The open circles at which lines end.
    pub circles: Vec<Point>,
    /// The dots at which lines join, unlike those that merely cross.
    pub joints: Vec<Point>,
}

pub type Point = (usize, usize);

#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub x: usize,
    pub y: usize,
    pub width: usize,
    pub height: usize,
}

/// Level or upright.
#[derive(Clone, Copy, Debug)]
pub struct Line {
    pub from: Point,
    pub to: Point,
    pub dashed: bool,
}

pub fn layout(figures: &[Figure]) -> Layout {
    let grid = Grid::new(figures);
    let (lanes, lane_count) = lanes(&grid.nets);
    let mut widths = [0, 0];
    for (figure, &(side, _)) in figures.iter().zip(&grid.places) {
        widths[side] = widths[side].max(box_width(figure));
    }
    let channel = match lane_count {
        _ if widths[RIGHT] == 0 && lane_count == 0 => 0,
        count => 2 * SHOULDER + count.saturating_sub(1) * LANE,
    };
    let edges = [MARGIN + widths[LEFT], MARGIN + widths[LEFT] + channel];
    let frame = |(figure, &(side, top)): (&Figure, &(usize, usize))| {
        let width = if figure.shape == Shape::Parameter { box_width(figure) } else { widths[side] };
        let x = if side == LEFT { edges[LEFT] - width } else { edges[RIGHT] };
        Frame { x, y: MARGIN + top * ROW - RIM, width, height: figure.rows.len() * ROW + 2 * RIM }
    };
    let mut layout = Layout {
        width: edges[RIGHT] + widths[RIGHT] + MARGIN,
        height: 2 * MARGIN + grid.free[LEFT].max(grid.free[RIGHT]).saturating_sub(1) * ROW,
        frames: figures.iter().zip(&grid.places).map(frame).collect(),
        ..Layout::default()
    };
    for (ends, lane) in grid.nets.values().zip(lanes) {
        layout.join(ends, edges, edges[LEFT] + SHOULDER + lane * LANE);
    }
    layout
}

/// A monospaced glyph is 0.6 em wide.
pub fn text_width(cells: usize) -> usize {
    (cells * FONT_SIZE * 3).div_ceil(5)
}

const LEFT: usize = 0;
const RIGHT: usize = 1;

/// A port that has been placed.
#[derive(Clone, Copy)]
struct End {
    side: usize,
    row: usize,
    role: Role,
}

#[derive(Default)]
struct Grid {
    /// The side and the top row of each figure.
    places: Vec<(usize, usize)>,
    /// The first free row of each column.
    free: [usize; 2],
    owners: BTreeMap<usize, Net>,
    nets: BTreeMap<Net, Vec<End>>,
}

impl Grid {
    fn new(figures: &[Figure]) -> Self {
        let (mut grid, mut latest_step) = (Self::default(), (RIGHT, 0));
        for figure in figures {
            let rows = figure.rows.iter().enumerate();
            let ports: Vec<(usize, Port)> =
                rows.filter_map(|(at, row)| Some((at, row.port?))).collect();
            let side = match figure.shape {
                Shape::Parameter => 1 - latest_step.0,
                _ => grid.side(&ports),
            };
            // Steps never rise, so the diagram reads downwards as the path does.
            let top = grid.top(&ports, side, grid.free[side].max(latest_step.1));
            for &(at, Port { net, role }) in &ports {
                grid.owners.insert(top + at, net);
                grid.nets.entry(net).or_default().push(End { side, row: top + at, role });
            }
            grid.places.push((side, top));
            grid.free[side] = top + figure.rows.len() + 1;
            if figure.shape != Shape::Parameter {
                latest_step = (side, top);
            }
        }
        grid
    }

    /// What others point to goes left and the rest right, while the columns stay about level.
    fn side(&self, ports: &[(usize, Port)]) -> usize {
        let is_value = ports.iter().any(|(_, port)| port.role == Role::Value);
        let side = if is_value || self.places.is_empty() { LEFT } else { RIGHT };
        if self.free[side] > self.free[1 - side] + IMBALANCE { 1 - side } else { side }
    }

    /// The first top row from `least` at which no port is on another net's row.
    /// It starts lower if that makes a line straight.
    fn top(&self, ports: &[(usize, Port)], side: usize, least: usize) -> usize {
        let straight = ports.iter().find_map(|(at, port)| {
            let facing = self.nets.get(&port.net)?.first().filter(|end| end.side != side)?;
            facing.row.checked_sub(*at).filter(|top| *top >= least)
        });
        let mut top = straight.unwrap_or(least);
        while ports
            .iter()
            .any(|(at, port)| self.owners.get(&(top + at)).is_some_and(|net| *net != port.net))
        {
            top += 1;
        }
        top
    }
}

fn box_width(figure: &Figure) -> usize {
    text_width(figure.rows.iter().map(|row| row.cells).max().unwrap_or(0)) + 2 * PADDING
}

/// The lane of each net, and the number of lanes. Nets share one if their rows do not meet.
fn lanes(nets: &BTreeMap<Net, Vec<End>>) -> (Vec<usize>, usize) {
    let span = |ends: &Vec<End>| {
        ends.iter().fold((usize::MAX, 0), |(top, end), at| (top.min(at.row), end.max(at.row)))
    };
    let mut spans: Vec<_> = nets.values().map(span).zip(0..).collect();
    spans.sort_unstable();
    let (mut lanes, mut bottoms) = (vec![0; nets.len()], Vec::new());
    for ((top, bottom), net) in spans {
        let lane = bottoms.iter().position(|&taken| taken < top).unwrap_or(bottoms.len());
        bottoms.resize(bottoms.len().max(lane + 1), 0);
        (bottoms[lane], lanes[net]) = (bottom, lane);
    }
    (lanes, bottoms.len())
}

impl Layout {
    /// Draws one net. A stretch is dashed if only optional attributes lie beyond it.
    fn join(&mut self, ends: &[End], edges: [usize; 2], lane: usize) {
        let y = |row: usize| MARGIN + row * ROW + ROW / 2;
        let Some(value) = ends.iter().find(|end| end.role == Role::Value) else { return };
        let (mut rows, mut mandatory) = (BTreeMap::<usize, usize>::new(), Vec::new());
        for end in ends {
            *rows.entry(end.row).or_default() += 1;
            if let Role::Attribute { optional } = end.role {
                let (from, to) = ((edges[end.side], y(end.row)), (lane, y(end.row)));
                self.lines.push(Line { from, to, dashed: optional });
                mandatory.extend((!optional).then_some(end.row));
            }
        }
        let solid_from = mandatory.iter().fold(value.row, |top, &row| top.min(row));
        let solid_to = mandatory.iter().fold(value.row, |bottom, &row| bottom.max(row));
        let rows = Vec::from_iter(rows);
        for (at, &(row, ports)) in rows.iter().enumerate() {
            let below = rows.get(at + 1).map(|&(row, _)| row);
            if let Some(below) = below {
                let dashed = row < solid_from || below > solid_to;
                self.lines.push(Line { from: (lane, y(row)), to: (lane, y(below)), dashed });
            }
            if ports + usize::from(at > 0) + usize::from(below.is_some()) > 2 {
                self.joints.push((lane, y(row)));
            }
        }
        let out = |by: usize| if value.side == LEFT { edges[LEFT] + by } else { edges[RIGHT] - by };
        let (from, to) = ((lane, y(value.row)), (out(2 * CIRCLE_RADIUS), y(value.row)));
        self.lines.push(Line { from, to, dashed: mandatory.is_empty() });
        self.circles.push((out(CIRCLE_RADIUS), y(value.row)));
    }
}

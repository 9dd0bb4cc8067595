//! Finds the dots of a grid that lie inside a path, or along it.
//!
//! The centres of dots are at whole numbers. A dot is given by its index, counted row by row.

use kurbo::{Affine, BezPath, PathEl, Point};

pub(super) const MAX_DOTS_PER_SIDE: usize = 2000;

/// How far, in dots, a flattened path may stray from the true one.
const FLATTENING_TOLERANCE: f64 = 0.1;

/// The size of a grid, in dots.
#[derive(Clone, Copy)]
pub(super) struct GridSize {
    pub width: usize,
    pub height: usize,
}

impl GridSize {
    /// The index of the dot at these whole coordinates, if it is on the grid.
    fn index_of(self, dot: Point) -> Option<usize> {
        let is_on_grid =
            (0.0..self.width as f64).contains(&dot.x) && (0.0..self.height as f64).contains(&dot.y);
        is_on_grid.then(|| dot.y as usize * self.width + dot.x as usize)
    }
}

/// Where an edge crosses a row of dots. Crossings sort row by row, from the left.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Crossing {
    row: usize,
    /// The first dot that is not to the left of the edge.
    column: usize,
    /// 1 for an edge that runs down, and -1 for one that runs up.
    winding: i32,
}

/// A path as straight lines, in the grid's coordinates. It has one list of points for each subpath.
pub(super) struct Polylines(Vec<Vec<Point>>);

impl Polylines {
    pub fn flatten(path: &BezPath, to_grid: Affine) -> Self {
        let elements = path.iter().map(|element| to_grid * element);
        let mut polylines: Vec<Vec<Point>> = Vec::new();

        kurbo::flatten(elements, FLATTENING_TOLERANCE, |element| {
            match (element, polylines.last_mut()) {
                (PathEl::MoveTo(point), _) => polylines.push(vec![point]),
                (PathEl::LineTo(point), Some(points)) => points.push(point),
                (PathEl::ClosePath, Some(points)) => points.push(points[0]),
                _ => {}
            }
        });
        Self(polylines)
    }

    /// The dots inside, found by a scanline fill with the non-zero winding rule.
    pub fn dots_inside(&self, size: GridSize) -> impl Iterator<Item = usize> + use<> {
        let crossings = self.sorted_crossings(size);

        // The winding is back at zero by the end of each row, so no span runs on into the next.
        let mut winding = 0;
        (1..crossings.len()).flat_map(move |index| {
            let left = crossings[index - 1];
            let right = crossings[index];
            winding += left.winding;
            if winding == 0 {
                return 0..0;
            }
            let row_start = left.row * size.width;
            row_start + left.column..row_start + right.column
        })
    }

    /// Each polyline counts as closed.
    fn sorted_crossings(&self, size: GridSize) -> Vec<Crossing> {
        let mut crossings = Vec::new();
        for points in &self.0 {
            let next_points = points.iter().cycle().skip(1);
            for (from, to) in points.iter().zip(next_points) {
                let first_row = next_dot(from.y.min(to.y), size.height);
                let end_row = next_dot(from.y.max(to.y), size.height);
                let winding = if from.y < to.y { 1 } else { -1 };

                for row in first_row..end_row {
                    let x = from.x + (to.x - from.x) * (row as f64 - from.y) / (to.y - from.y);
                    let column = next_dot(x, size.width);
                    crossings.push(Crossing {
                        row,
                        column,
                        winding,
                    });
                }
            }
        }

        crossings.sort_unstable();
        crossings
    }

    /// The dots of a thin line along the path, in order.
    pub fn dots_along(&self, size: GridSize) -> Vec<usize> {
        let mut indices = Vec::new();
        for points in &self.0 {
            let dots = thin_line(points).into_iter();
            indices.extend(dots.filter_map(|dot| size.index_of(dot)));
        }
        indices
    }
}

/// The first dot at or after a coordinate, kept between 0 and `limit`.
fn next_dot(coordinate: f64, limit: usize) -> usize {
    (coordinate.ceil() as usize).min(limit)
}

/// The dots along a polyline, found by a digital differential analyser: each edge is walked in
/// steps of at most one dot.
fn thin_line(points: &[Point]) -> Vec<Point> {
    let mut dots = Vec::new();
    for (index, from) in points.iter().enumerate() {
        // An edge leaves out its end, so the last point is an edge of its own.
        let to = points.get(index + 1).unwrap_or(from);
        let longer_side = (to.x - from.x).abs().max((to.y - from.y).abs());
        let steps = longer_side.ceil().clamp(1.0, MAX_DOTS_PER_SIDE as f64);

        for step in 0..steps as u32 {
            let dot = from.lerp(*to, f64::from(step) / steps).round();
            extend_line(&mut dots, dot);
        }
    }
    dots
}

/// Adds a dot to a line. Where three dots would make an L, the corner is dropped, as it would
/// thicken the line.
fn extend_line(dots: &mut Vec<Point>, dot: Point) {
    if dots.last() == Some(&dot) {
        return;
    }

    if let [.., before_last, _] = dots[..] {
        let is_diagonal_neighbour =
            (before_last.x - dot.x).abs() == 1.0 && (before_last.y - dot.y).abs() == 1.0;
        if is_diagonal_neighbour {
            dots.pop();
        }
    }
    dots.push(dot);
}

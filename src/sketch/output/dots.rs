//! A sketch on a coarse grid that remembers which mark is on top at each dot.
//!
//! Marks are painted from the back to the front. A fill wipes the lines under it, which removes
//! hidden lines, and a line is one dot wide at any scale, which keeps small drawings legible.

use kurbo::{Affine, BezPath, PathEl, Point, Vec2};

use crate::catalog::drawing::syntax::Pen;
use crate::sketch::Sketch;
use crate::sketch::picture::Mark;

/// The most dots along a side.
pub(super) const MOST_DOTS: usize = 2000;

#[derive(Clone, Copy, Default)]
pub(super) struct Dot<'a> {
    /// The topmost fill.
    pub ground: Option<&'a Mark>,
    /// The line over it.
    pub line: Option<&'a Mark>,
}

pub struct DotGrid<'a> {
    width: usize,
    height: usize,
    dots: Vec<Dot<'a>>,
    /// From centimetres to dots, whose centres are at whole numbers.
    placing: Affine,
}

impl<'a> DotGrid<'a> {
    /// Every mark, at a scale that is fine enough to find a button.
    pub fn survey(sketch: &'a Sketch) -> Self {
        let [width, height] = [sketch.frame.width(), sketch.frame.height()]
            .map(|cm| ((cm * 2.0) as usize).clamp(8, 500));
        Self::paint(sketch, width, height, |_, _| true)
    }

    /// Fits the sketch to the grid. `keep` is asked of each line, with the dots to a centimetre.
    pub(super) fn paint(
        sketch: &'a Sketch,
        width: usize,
        height: usize,
        keep: impl Fn(&Mark, f64) -> bool,
    ) -> Self {
        // Half of the margin is enough where every dot counts.
        let frame = sketch.frame.inflate(-1.5, -1.5).abs();
        let span = |dots: usize| dots.saturating_sub(2).max(1) as f64;
        let scale =
            (span(width) / frame.width().max(1.0)).min(span(height) / frame.height().max(1.0));
        let middle = Vec2::new((width / 2) as f64, (height as f64 - 1.0) / 2.0);
        let placing = Affine::translate(-frame.center().to_vec2())
            .then_scale(scale)
            .then_translate(middle);
        let mut grid = Self {
            width,
            height,
            dots: vec![Dot::default(); width * height],
            placing,
        };
        let mut mask: Option<(&Mark, Vec<bool>)> = None;
        for mark in sketch.marks.iter().filter(|mark| mark.pen.is_some()) {
            let is_solid = mark.fill.as_ref().is_some_and(|fill| fill.opacity > 0.5);
            let is_lined = mark.stroke.is_some() && keep(mark, scale);
            if !is_solid && !is_lined {
                continue;
            }
            let is_masked = mark.clip.is_some() || !mark.hidden.is_empty();
            let fits =
                |(last, _): &(&Mark, _)| last.clip == mark.clip && last.hidden == mark.hidden;
            if is_masked && !mask.as_ref().is_some_and(fits) {
                mask = Some((mark, grid.mask(mark)));
            }
            let shows = |at: &usize| !is_masked || mask.as_ref().is_none_or(|(_, mask)| mask[*at]);
            let runs = grid.flatten(&mark.path);
            if is_solid {
                for at in grid.inside(&runs).filter(shows) {
                    grid.dots[at] = Dot {
                        ground: Some(mark),
                        line: None,
                    };
                }
            }
            if is_lined {
                let step = if mark.pen == Some(Pen::Stitch) { 2 } else { 1 };
                for at in grid.along(&runs).into_iter().step_by(step).filter(shows) {
                    grid.dots[at].line = Some(mark);
                }
            }
        }
        grid
    }

    pub(super) fn get(&self, x: usize, y: usize) -> Dot<'a> {
        self.dots[y * self.width + x]
    }

    /// Each place, in centimetres, where a line or else a fill can be seen, and its mark.
    pub fn visible(self) -> impl Iterator<Item = (Point, &'a Mark)> {
        let (back, width) = (self.placing.inverse(), self.width);
        self.dots
            .into_iter()
            .enumerate()
            .filter_map(move |(at, dot)| {
                let point = Point::new((at % width) as f64, (at / width) as f64);
                Some((back * point, dot.line.or(dot.ground)?))
            })
    }

    fn mask(&self, mark: &Mark) -> Vec<bool> {
        let mut mask = vec![mark.clip.is_none(); self.dots.len()];
        let areas = mark.clip.iter().map(|clip| (clip, true));
        for (area, shows) in areas.chain(mark.hidden.iter().map(|area| (area, false))) {
            self.inside(&self.flatten(area))
                .for_each(|at| mask[at] = shows);
        }
        mask
    }

    /// The path as runs of points on the grid.
    fn flatten(&self, path: &BezPath) -> Vec<Vec<Point>> {
        let mut runs: Vec<Vec<Point>> = Vec::new();
        kurbo::flatten(
            path.iter().map(|element| self.placing * element),
            0.1,
            |element| match (element, runs.last_mut()) {
                (PathEl::MoveTo(point), _) => runs.push(vec![point]),
                (PathEl::LineTo(point), Some(run)) => run.push(point),
                (PathEl::ClosePath, Some(run)) => run.push(run[0]),
                _ => {}
            },
        );
        runs
    }

    /// The dots that the runs wind round.
    fn inside(&self, runs: &[Vec<Point>]) -> impl Iterator<Item = usize> + use<> {
        let mut crossings: Vec<(usize, usize, i32)> = Vec::new();
        let bounded = |place: f64, most: usize| (place.ceil() as usize).min(most);
        for run in runs {
            for (a, b) in run.iter().zip(run.iter().cycle().skip(1)) {
                for row in bounded(a.y.min(b.y), self.height)..bounded(a.y.max(b.y), self.height) {
                    let x = a.x + (b.x - a.x) * (row as f64 - a.y) / (b.y - a.y);
                    crossings.push((row, bounded(x, self.width), if a.y < b.y { 1 } else { -1 }));
                }
            }
        }
        crossings.sort_unstable();
        let (mut winding, width) = (0, self.width);
        (1..crossings.len()).flat_map(move |index| {
            let ((row, from, turn), (_, to, _)) = (crossings[index - 1], crossings[index]);
            winding += turn;
            row * width + from..row * width + if winding == 0 { from } else { to }
        })
    }

    /// The dots of a line along the runs, with no doubled corners.
    fn along(&self, runs: &[Vec<Point>]) -> Vec<usize> {
        let mut found = Vec::new();
        for run in runs {
            let mut line: Vec<(f64, f64)> = Vec::new();
            for (a, b) in run.iter().zip(run.iter().skip(1).chain(run.last())) {
                let steps = (b.x - a.x)
                    .abs()
                    .max((b.y - a.y).abs())
                    .ceil()
                    .clamp(1.0, MOST_DOTS as f64);
                for step in 0..steps as u32 {
                    let dot: (f64, f64) = a.lerp(*b, f64::from(step) / steps).round().into();
                    match line[..] {
                        [.., last] if last == dot => continue,
                        [.., (x, y), _] if (x - dot.0).abs() == 1.0 && (y - dot.1).abs() == 1.0 => {
                            line.pop();
                        }
                        _ => {}
                    }
                    line.push(dot);
                }
            }
            let within = |place: f64, most: usize| (0.0..most as f64).contains(&place);
            line.retain(|&(x, y)| within(x, self.width) && within(y, self.height));
            found.extend(
                line.into_iter()
                    .map(|(x, y)| y as usize * self.width + x as usize),
            );
        }
        found
    }
}

//! A sketch on a coarse grid that remembers which mark is on top at each dot.
//!
//! This is the painter's algorithm: marks are painted from the back to the front, and a fill wipes
//! the lines under it. A line is one dot wide at any scale, which keeps small drawings legible.

use kurbo::{Affine, Point, Vec2};

use super::raster::{GridSize, Polylines};
use crate::catalog::drawing::syntax::Pen;
use crate::sketch::canvas::{MARGIN, Sketch};
use crate::sketch::mark::Mark;

// The grid that tells what can be seen is fine enough to find a button.
const VISIBILITY_DOTS_PER_CM: f64 = 2.0;
const MIN_VISIBILITY_DOTS: usize = 8;
const MAX_VISIBILITY_DOTS: usize = 500;

/// A fill hides what lies under it only if it is more opaque than this.
const MAX_SHEER_OPACITY: f64 = 0.5;

/// What shows at one dot.
#[derive(Clone, Copy, Default)]
pub(super) struct Dot<'a> {
    /// The topmost filled mark.
    pub ground: Option<&'a Mark>,
    /// The topmost line over it.
    pub line: Option<&'a Mark>,
}

/// A sketch that has been painted on a grid.
pub(in crate::sketch) struct DotGrid<'a> {
    size: GridSize,
    /// Row by row.
    dots: Vec<Dot<'a>>,
    /// From centimetres to dots, whose centres are at whole numbers.
    to_grid: Affine,
}

/// The dots at which a mark may show, by its clip and the areas that hide it.
struct Mask<'a> {
    made_for: &'a Mark,
    shows: Vec<bool>,
}

impl Mask<'_> {
    fn also_serves(&self, mark: &Mark) -> bool {
        self.made_for.clip == mark.clip && self.made_for.hidden == mark.hidden
    }
}

impl<'a> DotGrid<'a> {
    /// A grid for telling which marks can be seen, and where.
    pub fn with_every_mark(sketch: &'a Sketch) -> Self {
        let size = GridSize {
            width: visibility_dots(sketch.frame.width()),
            height: visibility_dots(sketch.frame.height()),
        };
        Self::paint(sketch, size, |_, _| true)
    }

    /// Fits the sketch to a grid of this size. `keeps_line` is asked about the line of each mark,
    /// and is told the dots to a centimetre.
    pub(super) fn paint(
        sketch: &'a Sketch,
        size: GridSize,
        keeps_line: impl Fn(&Mark, f64) -> bool,
    ) -> Self {
        let (to_grid, dots_per_cm) = fit(sketch, size);
        let mut grid = Self {
            size,
            dots: vec![Dot::default(); size.width * size.height],
            to_grid,
        };

        // Marks in a row often share their clip, so the last mask is kept.
        let mut last_mask: Option<Mask> = None;
        for mark in sketch.marks.iter().filter(|mark| mark.pen.is_some()) {
            let is_opaque = mark
                .fill
                .as_ref()
                .is_some_and(|fill| fill.opacity > MAX_SHEER_OPACITY);
            let has_line = mark.stroke.is_some() && keeps_line(mark, dots_per_cm);
            if !is_opaque && !has_line {
                continue;
            }

            let needs_mask = mark.clip.is_some() || !mark.hidden.is_empty();
            let mask = if needs_mask {
                last_mask.take_if(|mask| !mask.also_serves(mark));
                Some(&*last_mask.get_or_insert_with(|| grid.mask_for(mark)))
            } else {
                None
            };

            let shape = Polylines::flatten(&mark.path, to_grid);
            if is_opaque {
                grid.paint_fill(mark, &shape, mask);
            }
            if has_line {
                grid.paint_line(mark, &shape, mask);
            }
        }
        grid
    }

    fn paint_fill(&mut self, mark: &'a Mark, shape: &Polylines, mask: Option<&Mask>) {
        for index in shape.dots_inside(self.size) {
            if mask.is_none_or(|mask| mask.shows[index]) {
                self.dots[index] = Dot {
                    ground: Some(mark),
                    line: None,
                };
            }
        }
    }

    fn paint_line(&mut self, mark: &'a Mark, shape: &Polylines, mask: Option<&Mask>) {
        // Stitching is dashed by leaving out every other dot.
        let step = if mark.pen == Some(Pen::Stitch) { 2 } else { 1 };
        for index in shape.dots_along(self.size).into_iter().step_by(step) {
            if mask.is_none_or(|mask| mask.shows[index]) {
                self.dots[index].line = Some(mark);
            }
        }
    }

    fn mask_for(&self, mark: &'a Mark) -> Mask<'a> {
        let mut shows = vec![mark.clip.is_none(); self.dots.len()];
        if let Some(clip) = &mark.clip {
            for index in Polylines::flatten(clip, self.to_grid).dots_inside(self.size) {
                shows[index] = true;
            }
        }
        for area in &mark.hidden {
            for index in Polylines::flatten(area, self.to_grid).dots_inside(self.size) {
                shows[index] = false;
            }
        }
        Mask {
            made_for: mark,
            shows,
        }
    }

    pub(super) fn get(&self, x: usize, y: usize) -> Dot<'a> {
        self.dots[y * self.size.width + x]
    }

    /// Each point, in centimetres, where a line or else a fill can be seen, and its mark.
    pub fn visible(self) -> impl Iterator<Item = (Point, &'a Mark)> {
        let from_grid = self.to_grid.inverse();
        let width = self.size.width;
        self.dots
            .into_iter()
            .enumerate()
            .filter_map(move |(index, dot)| {
                let mark = dot.line.or(dot.ground)?;
                let point = Point::new((index % width) as f64, (index / width) as f64);
                Some((from_grid * point, mark))
            })
    }
}

fn visibility_dots(centimetres: f64) -> usize {
    let dots = (centimetres * VISIBILITY_DOTS_PER_CM) as usize;
    dots.clamp(MIN_VISIBILITY_DOTS, MAX_VISIBILITY_DOTS)
}

/// The transform that centres a sketch on a grid as large as it fits, and its dots to a centimetre.
fn fit(sketch: &Sketch, size: GridSize) -> (Affine, f64) {
    // Half of the margin is enough where every dot counts.
    let frame = sketch.frame.inflate(-MARGIN / 2.0, -MARGIN / 2.0).abs();
    let usable_width = size.width.saturating_sub(2).max(1) as f64;
    let usable_height = size.height.saturating_sub(2).max(1) as f64;
    let scale_across = usable_width / frame.width().max(1.0);
    let scale_down = usable_height / frame.height().max(1.0);
    let scale = scale_across.min(scale_down);

    // The centre line falls on a column of dots, so that both halves come out alike.
    let middle = Vec2::new((size.width / 2) as f64, (size.height as f64 - 1.0) / 2.0);
    let to_grid = Affine::translate(-frame.center().to_vec2())
        .then_scale(scale)
        .then_translate(middle);
    (to_grid, scale)
}

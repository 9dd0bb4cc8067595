//! Where each component can be seen on a flat, and flats with numbered callouts.

use std::slice;

use indexmap::IndexMap;
use kurbo::{Circle, Line, ParamCurve, Point, Shape, Vec2};

use super::canvas::Sketch;
use super::error::NothingToDraw;
use super::mark::{INK, Label, Mark, PAPER, STITCH_WIDTH, Stroke};
use super::output::DotGrid;
use super::sketcher::Sketcher;
use super::view::View;
use crate::catalog::drawing::syntax::Pen;
use crate::catalog::{Id, Rgb};

/// The least radius of the circle round a number, in centimetres.
const MIN_RADIUS: f64 = 2.3;
/// A long garment is printed smaller, so its circles grow with its height.
const HEIGHT_PER_RADIUS: f64 = 36.0;
/// The centres of two circles are at least so many radii apart.
const MIN_SPACING: f64 = 2.35;

const LEADER_COLOUR: Rgb = Rgb(0x70, 0x70, 0x78);
/// How far the path of a circle may stray from the true shape, in centimetres.
const PATH_TOLERANCE: f64 = 0.01;

/// A point of a flat where a component shows.
#[derive(Clone, Debug, PartialEq)]
pub struct Anchor {
    /// As `group.component`.
    pub component: Id,
    /// Centimetres from the centre line, to the right, and down from the base of the neck.
    pub(super) at: Point,
}

/// One view of a garment, with its anchors from the top down.
struct AnchoredFlat {
    sketch: Sketch,
    anchors: Vec<Anchor>,
}

/// A number, and the point that its leader line runs to.
struct Callout {
    number: usize,
    target: Point,
}

impl Sketcher<'_> {
    /// One point for each component that shows on the garment: the front's from the top down,
    /// then the back's.
    pub fn anchors(&self, garment: &Id) -> Vec<Anchor> {
        let flats = self.anchored_flats(garment);
        flats.into_iter().flat_map(|flat| flat.anchors).collect()
    }

    /// The garment's front and back, with a callout on each component that `number` numbers.
    pub fn with_callouts(
        &self,
        garment: &Id,
        number: impl Fn(&Id) -> Option<usize>,
    ) -> Result<Sketch, NothingToDraw> {
        let flats = self.anchored_flats(garment);
        let radius = flats
            .iter()
            .map(|flat| flat.sketch.frame.height() / HEIGHT_PER_RADIUS)
            .fold(MIN_RADIUS, f64::max);

        let mut sketches = Vec::new();
        for AnchoredFlat {
            mut sketch,
            anchors,
        } in flats
        {
            let mut callouts = BothHalves::<Vec<Callout>>::default();
            for anchor in anchors {
                if let Some(number) = number(&anchor.component) {
                    let target = anchor.at;
                    callouts.half_with(target).push(Callout { number, target });
                }
            }

            let column_x = sketch.frame.x1 + radius;
            sketch.add_callout_column(callouts.left, -column_x, radius);
            sketch.add_callout_column(callouts.right, column_x, radius);
            sketches.push(sketch);
        }
        Sketch::row(sketches).ok_or_else(|| NothingToDraw::garments(slice::from_ref(garment)))
    }

    /// The front and the back. A component that shows in front has no anchor behind.
    fn anchored_flats(&self, garment: &Id) -> Vec<AnchoredFlat> {
        let mut flats: Vec<AnchoredFlat> = Vec::new();
        for view in View::BOTH {
            let Ok(sketch) = self.flat(garment, view) else {
                continue;
            };

            let mut candidates = candidates(&sketch);
            for earlier in flats.iter().flat_map(|flat| &flat.anchors) {
                candidates.shift_remove(&earlier.component);
            }
            let anchors = choose_anchors(candidates);
            flats.push(AnchoredFlat { sketch, anchors });
        }
        flats
    }
}

/// A value for each half of the page.
#[derive(Default)]
struct BothHalves<T> {
    left: T,
    right: T,
}

impl<T> BothHalves<T> {
    /// The value for the half in which `point` lies. The centre line counts as the right.
    fn half_with(&mut self, point: Point) -> &mut T {
        if point.x < 0.0 {
            &mut self.left
        } else {
            &mut self.right
        }
    }
}

/// For each component, the point where it could be anchored in each half of the page.
type Candidates<'a> = IndexMap<&'a Id, BothHalves<Option<Point>>>;

/// A component is anchored at its `callout` layers or, if it has none, amid what shows of it.
fn candidates(sketch: &Sketch) -> Candidates<'_> {
    let mut visible: IndexMap<&Id, BothHalves<Vec<Point>>> = IndexMap::new();
    for (point, mark) in DotGrid::with_every_mark(sketch).visible() {
        if let Some(component) = &mark.component {
            visible
                .entry(component)
                .or_default()
                .half_with(point)
                .push(point);
        }
    }

    let mut candidates = Candidates::new();
    for (component, points) in visible {
        let left = most_central(&points.left);
        let right = most_central(&points.right);
        candidates.insert(component, BothHalves { left, right });
    }
    candidates.extend(scripted_candidates(sketch));
    candidates
}

/// The middles of the `callout` layers.
fn scripted_candidates(sketch: &Sketch) -> Candidates<'_> {
    let mut candidates = Candidates::new();
    for mark in &sketch.marks {
        let (Some(Pen::Callout), Some(component)) = (mark.pen, &mark.component) else {
            continue;
        };

        let segments: Vec<_> = mark.path.segments().collect();
        if let Some(middle) = segments.get(segments.len() / 2) {
            let point = middle.eval(0.5);
            *candidates.entry(component).or_default().half_with(point) = Some(point);
        }
    }
    candidates
}

/// The point that is nearest to the centroid of them all. The centroid itself may lie off a shape
/// that is curved, such as a collar.
fn most_central(points: &[Point]) -> Option<Point> {
    let sum = points
        .iter()
        .fold(Vec2::ZERO, |sum, point| sum + point.to_vec2());
    let centroid = (sum / points.len() as f64).to_point();
    points
        .iter()
        .copied()
        .min_by(|a, b| a.distance(centroid).total_cmp(&b.distance(centroid)))
}

/// Takes left and right in turn down the flat, so that the numbers share both margins.
fn choose_anchors(mut candidates: Candidates<'_>) -> Vec<Anchor> {
    candidates.sort_by(|_, a, _, b| height_of(a).total_cmp(&height_of(b)));

    let mut anchors: Vec<Anchor> = Vec::new();
    for (component, BothHalves { left, right }) in candidates {
        let last_was_left = anchors.last().is_some_and(|last| last.at.x < 0.0);
        let chosen = if last_was_left {
            right.or(left)
        } else {
            left.or(right)
        };
        if let Some(at) = chosen {
            anchors.push(Anchor {
                component: component.clone(),
                at,
            });
        }
    }
    anchors
}

fn height_of(candidates: &BothHalves<Option<Point>>) -> f64 {
    candidates
        .left
        .or(candidates.right)
        .map_or(0.0, |point| point.y)
}

impl Sketch {
    /// Sets numbers in a column at `x`, each as nearly level with its target as the others allow.
    fn add_callout_column(&mut self, mut callouts: Vec<Callout>, x: f64, radius: f64) {
        callouts.sort_by(|a, b| a.target.y.total_cmp(&b.target.y));
        let wanted: Vec<f64> = callouts.iter().map(|callout| callout.target.y).collect();

        for y in spread(&wanted, MIN_SPACING * radius) {
            // Taking the target that lies highest as seen from here keeps the lines from crossing.
            let centre = Point::new(x, y);
            let slopes = callouts.iter().map(|callout| slope(centre, callout.target));
            let highest = slopes.enumerate().min_by(|(_, a), (_, b)| a.total_cmp(b));
            if let Some((index, _)) = highest {
                self.add_callout(callouts.remove(index), centre, radius);
            }
        }
    }

    /// Draws a number in a circle, with a leader line to a dot on its target.
    fn add_callout(&mut self, callout: Callout, centre: Point, radius: f64) {
        let leader = Line::new(centre, callout.target).to_path(PATH_TOLERANCE);
        let dot = Circle::new(callout.target, radius / 5.0).to_path(PATH_TOLERANCE);
        let circle = Circle::new(centre, radius).to_path(PATH_TOLERANCE);
        self.marks.extend([
            Mark::line(leader, Some(Stroke::solid(LEADER_COLOUR, radius / 18.0))),
            Mark::filled(dot, INK, Some(Stroke::solid(PAPER, STITCH_WIDTH))),
            Mark::filled(circle, PAPER, Some(Stroke::solid(INK, radius / 12.0))),
        ]);

        // Three digits need a smaller size. The baseline is half a digit's height below the centre.
        let size = radius * if callout.number < 100 { 1.1 } else { 0.85 };
        self.labels.push(Label {
            text: callout.number.to_string(),
            at: centre + Vec2::new(0.0, 0.36 * size),
            size,
            colour: INK,
        });

        let with_margin = Circle::new(centre, radius + 1.0);
        self.frame = self.frame.union(with_margin.bounding_box());
    }
}

/// How steeply `target` lies below `from`, whichever side it is on.
fn slope(from: Point, target: Point) -> f64 {
    (target.y - from.y) / (target.x - from.x).abs()
}

/// Neighbouring numbers that stand as close as they may, centred on the mean of their wanted heights.
struct Pool {
    middle: f64,
    count: f64,
}

impl Pool {
    fn collides_with(&self, below: &Pool, gap: f64) -> bool {
        below.middle - self.middle < (below.count + self.count) * gap / 2.0
    }

    fn merged_with(&self, below: &Pool) -> Pool {
        let count = below.count + self.count;
        let middle = (below.middle * below.count + self.middle * self.count) / count;
        Pool { middle, count }
    }
}

/// The heights nearest to `wanted`, which must ascend, that are at least `gap` apart.
///
/// This is the pool-adjacent-violators algorithm of isotonic regression.
fn spread(wanted: &[f64], gap: f64) -> Vec<f64> {
    let mut pools: Vec<Pool> = Vec::new();
    for &height in wanted {
        let mut pool = Pool {
            middle: height,
            count: 1.0,
        };
        while let Some(above) = pools.pop_if(|above| above.collides_with(&pool, gap)) {
            pool = above.merged_with(&pool);
        }
        pools.push(pool);
    }

    let mut heights = Vec::with_capacity(wanted.len());
    for Pool { middle, count } in pools {
        for index in 0..count as u32 {
            heights.push(middle + (f64::from(index) - (count - 1.0) / 2.0) * gap);
        }
    }
    heights
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn crowded_numbers_spread_evenly_and_lone_ones_stay() {
        let heights = spread(&[10.0, 10.0, 10.0, 40.0], 5.0);
        assert_eq!(heights, [5.0, 10.0, 15.0, 40.0]);
    }
}

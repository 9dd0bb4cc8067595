//! Where each component can be seen on a flat, and flats with numbered callouts.

use indexmap::IndexMap;
use kurbo::{BezPath, Circle, Line, ParamCurve, Point, Shape, Vec2};

use super::ink::{INK, PAPER, STITCH};
use super::output::DotGrid;
use super::picture::{Fill, Label, Mark, Stroke};
use super::{Design, NothingToDraw, Sketch, View};
use crate::catalog::drawing::syntax::Pen;
use crate::catalog::{Id, Rgb};

/// A point of a flat where a component shows.
#[derive(Clone, Debug, PartialEq)]
pub struct Anchor {
    /// As `group.component`.
    pub component: Id,
    /// Centimetres from the centre line, to the right, and down from the base of the neck.
    pub(super) at: (f64, f64),
}

/// For each component, a point on the left of the page and one on the right, where it has them.
fn candidates(sketch: &Sketch) -> IndexMap<&Id, [Option<Point>; 2]> {
    let side = |point: Point| usize::from(point.x >= 0.0);
    let mut seen: IndexMap<&Id, [Vec<Point>; 2]> = IndexMap::new();
    for (point, mark) in DotGrid::survey(sketch).visible() {
        if let Some(component) = &mark.component {
            seen.entry(component).or_default()[side(point)].push(point);
        }
    }
    let innermost = |points: Vec<Point>| {
        let sum = points
            .iter()
            .fold(Vec2::ZERO, |sum, point| sum + point.to_vec2());
        let centre = (sum / points.len() as f64).to_point();
        points
            .into_iter()
            .min_by(|a, b| a.distance(centre).total_cmp(&b.distance(centre)))
    };
    let mut stated: IndexMap<&Id, [Option<Point>; 2]> = IndexMap::new();
    for mark in sketch
        .marks
        .iter()
        .filter(|mark| mark.pen == Some(Pen::Callout))
    {
        let segments: Vec<_> = mark.path.segments().collect();
        if let (Some(component), Some(middle)) = (&mark.component, segments.get(segments.len() / 2))
        {
            let point = middle.eval(0.5);
            stated.entry(component).or_default()[side(point)] = Some(point);
        }
    }
    let found = seen
        .into_iter()
        .map(|(component, sides)| (component, sides.map(innermost)));
    found.chain(stated).collect()
}

/// Takes left and right in turn down the flat, so that the numbers share both margins.
fn anchors(sketch: &Sketch, wanted: impl Fn(&Id) -> bool) -> Vec<Anchor> {
    let mut found: Vec<_> = candidates(sketch)
        .into_iter()
        .filter(|(id, _)| wanted(id))
        .collect();
    let level = |sides: &[Option<Point>; 2]| sides[0].or(sides[1]).map_or(0.0, |point| point.y);
    found.sort_by(|a, b| level(&a.1).total_cmp(&level(&b.1)));
    let mut side = 1;
    let chosen = found.into_iter().filter_map(|(component, sides)| {
        side = if sides[1 - side].is_some() {
            1 - side
        } else {
            side
        };
        Some(Anchor {
            component: component.clone(),
            at: sides[side]?.into(),
        })
    });
    chosen.collect()
}

impl Design<'_> {
    /// Each view with its anchors. A component that shows in front is not repeated behind.
    fn anchored(&self, garment: &Id) -> Vec<(Sketch, Vec<Anchor>)> {
        let mut views: Vec<(Sketch, Vec<Anchor>)> = Vec::new();
        for view in View::BOTH {
            let Ok(sketch) = self.flat(garment, view) else {
                continue;
            };
            let is_new = |id: &Id| !views.iter().flat_map(|v| &v.1).any(|a| a.component == *id);
            let found = anchors(&sketch, is_new);
            views.push((sketch, found));
        }
        views
    }

    /// One point for each component that shows on the garment: the front's from the top down,
    /// then the back's.
    pub fn anchors(&self, garment: &Id) -> Vec<Anchor> {
        self.anchored(garment)
            .into_iter()
            .flat_map(|(_, anchors)| anchors)
            .collect()
    }

    /// The garment's front and back, with a callout on each component that `number` numbers.
    pub fn numbered(
        &self,
        garment: &Id,
        number: impl Fn(&Id) -> Option<usize>,
    ) -> Result<Sketch, NothingToDraw> {
        let views = self.anchored(garment);
        // A long garment is printed smaller, so its numbers are drawn larger.
        let radius = views
            .iter()
            .map(|(sketch, _)| sketch.size().1 / 36.0)
            .fold(2.3, f64::max);
        let views = views.into_iter().map(|(mut sketch, anchors)| {
            let callouts = anchors
                .iter()
                .filter_map(|a| Some((a.at.into(), number(&a.component)?)));
            let (left, right) = callouts.partition(|(point, _): &(Point, usize)| point.x < 0.0);
            let reach = sketch.frame.x1 + radius;
            sketch.call_out(left, -reach, radius);
            sketch.call_out(right, reach, radius);
            sketch
        });
        Sketch::row(views.collect()).ok_or_else(|| Self::nothing(std::slice::from_ref(garment)))
    }
}

/// The heights nearest to `wanted`, which ascend, that are at least `gap` apart.
fn spread(wanted: &[f64], gap: f64) -> Vec<f64> {
    // Pools neighbours that would collide; each pool is centred on what its members want.
    let mut pools: Vec<(f64, f64)> = Vec::new();
    for &height in wanted {
        let (mut middle, mut count) = (height, 1.0);
        while let Some((above, more)) =
            pools.pop_if(|(above, more)| middle - *above < (count + *more) * gap / 2.0)
        {
            (middle, count) = (
                (middle * count + above * more) / (count + more),
                count + more,
            );
        }
        pools.push((middle, count));
    }
    let members = |(middle, count): (f64, f64)| {
        (0..count as u32).map(move |n| middle + (f64::from(n) - (count - 1.0) / 2.0) * gap)
    };
    pools.into_iter().flat_map(members).collect()
}

fn disc(centre: Point, radius: f64, colour: Rgb, stroke: Stroke) -> Mark {
    let fill = Fill {
        colour,
        opacity: 1.0,
        weaves: Vec::new(),
    };
    Mark {
        fill: Some(fill),
        ..Mark::line(Circle::new(centre, radius).to_path(0.01), Some(stroke))
    }
}

impl Sketch {
    /// Sets numbers in a column at `x`, each with a line to its point.
    fn call_out(&mut self, mut callouts: Vec<(Point, usize)>, x: f64, radius: f64) {
        callouts.sort_by(|a, b| a.0.y.total_cmp(&b.0.y));
        let wanted: Vec<f64> = callouts.iter().map(|(point, _)| point.y).collect();
        for y in spread(&wanted, 2.35 * radius) {
            // Taking the point that lies highest as seen from here keeps the lines from crossing.
            let centre = Point::new(x, y);
            let slope = |at: usize| (callouts[at].0.y - y) / (callouts[at].0.x - x).abs();
            let next = (0..callouts.len()).min_by(|&a, &b| slope(a).total_cmp(&slope(b)));
            let (point, number) = callouts.remove(next.unwrap_or_default());
            let leader: BezPath = Line::new(centre, point).to_path(0.01);
            self.marks.extend([
                Mark::line(
                    leader,
                    Some(Stroke::solid(Rgb(0x70, 0x70, 0x78), radius / 18.0)),
                ),
                disc(point, radius / 5.0, INK, Stroke::solid(PAPER, STITCH)),
                disc(centre, radius, PAPER, Stroke::solid(INK, radius / 12.0)),
            ]);
            let size = radius * if number < 100 { 1.1 } else { 0.85 };
            let at = centre + Vec2::new(0.0, 0.36 * size);
            self.labels.push(Label {
                text: number.to_string(),
                at,
                size,
                colour: INK,
            });
            self.frame = self
                .frame
                .union(Circle::new(centre, radius + 1.0).bounding_box());
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn crowded_numbers_spread_evenly_and_lone_ones_stay() {
        assert_eq!(
            super::spread(&[10.0, 10.0, 10.0, 40.0], 5.0),
            [5.0, 10.0, 15.0, 40.0]
        );
    }
}

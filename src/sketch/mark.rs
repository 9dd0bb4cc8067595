//! What a sketch is made of: marks, which are filled or stroked paths, and labels.

use std::iter;
use std::sync::Arc;

use kurbo::{BezPath, Point, Rect, Shape, Vec2};

use crate::catalog::colourway::Zone;
use crate::catalog::drawing::syntax::Pen;
use crate::catalog::{Id, Rgb};

/// The colour of lines and text.
pub(super) const INK: Rgb = Rgb(0x1d, 0x1b, 0x20);
pub(super) const PAPER: Rgb = Rgb(0xff, 0xff, 0xff);
/// The colour of whatever is highlighted.
pub(super) const ACCENT: Rgb = Rgb(0xd6, 0x33, 0x4f);

// Line widths, in centimetres. At a sketch's natural size of 4 points to the centimetre they are
// the trade's weights for flats: 1.6, 0.8, 0.5 and 0.4 points.
pub(super) const OUTLINE_WIDTH: f64 = 0.4;
pub(super) const SEAM_WIDTH: f64 = 0.2;
pub(super) const STITCH_WIDTH: f64 = 0.125;
pub(super) const FOLD_WIDTH: f64 = 0.1;

/// A path, and how it is painted. A mark with neither fill nor stroke only tells where a
/// component is.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Mark {
    /// None for the heavy outline, which braille leaves out.
    pub pen: Option<Pen>,
    pub path: BezPath,
    pub fill: Option<Fill>,
    pub stroke: Option<Stroke>,
    /// The mark shows only inside this.
    pub clip: Option<BezPath>,
    /// The mark shows only outside all of these.
    pub hidden: Vec<BezPath>,
    /// The zone that gives it its colour.
    pub zone: Option<Zone>,
    /// The component or measure that it shows.
    pub component: Option<Id>,
    pub highlighted: bool,
}

impl Mark {
    pub fn line(path: BezPath, stroke: Option<Stroke>) -> Self {
        Self {
            pen: Some(Pen::Seam),
            path,
            stroke,
            ..Self::default()
        }
    }

    /// A shape that is filled with one opaque colour.
    pub fn filled(path: BezPath, colour: Rgb, stroke: Option<Stroke>) -> Self {
        Self {
            fill: Some(Fill::plain(colour, 1.0)),
            ..Self::line(path, stroke)
        }
    }

    pub fn is_drawn(&self) -> bool {
        self.fill.is_some() || self.stroke.is_some()
    }

    /// The box around its path, cut down to the box around its clip.
    pub fn bounds(&self) -> Rect {
        let whole = self.path.bounding_box();
        let Some(clip) = &self.clip else {
            return whole;
        };

        let clip = clip.bounding_box();
        let top_left = clamped(Point::new(whole.x0, whole.y0), clip);
        let bottom_right = clamped(Point::new(whole.x1, whole.y1), clip);
        Rect::from_points(top_left, bottom_right)
    }

    /// Its path, its clip and the areas that hide it, which must all move together.
    pub fn paths_mut(&mut self) -> impl Iterator<Item = &mut BezPath> {
        iter::once(&mut self.path)
            .chain(&mut self.clip)
            .chain(&mut self.hidden)
    }
}

/// The point of `area` that is nearest to `point`.
fn clamped(point: Point, area: Rect) -> Point {
    Point::new(
        point.x.clamp(area.x0, area.x1),
        point.y.clamp(area.y0, area.y1),
    )
}

/// The box around all the marks. None if there are none.
pub(super) fn bounds_of<'a>(marks: impl IntoIterator<Item = &'a Mark>) -> Option<Rect> {
    marks
        .into_iter()
        .map(Mark::bounds)
        .reduce(|a, b| a.union(b))
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Fill {
    pub colour: Rgb,
    pub opacity: f64,
    /// These are painted over the colour, in order.
    pub weaves: Vec<Arc<Weave>>,
}

impl Fill {
    /// A fill with no weave.
    pub fn plain(colour: Rgb, opacity: f64) -> Self {
        Self {
            colour,
            opacity,
            weaves: Vec::new(),
        }
    }
}

/// A tile that repeats over a fill.
#[derive(Debug, PartialEq)]
pub(super) struct Weave {
    pub size: Vec2,
    pub marks: Vec<Mark>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Stroke {
    pub colour: Rgb,
    pub width: f64,
    pub opacity: f64,
    pub dashed: bool,
}

impl Stroke {
    pub fn solid(colour: Rgb, width: f64) -> Self {
        Self {
            colour,
            width,
            opacity: 1.0,
            dashed: false,
        }
    }
}

/// One line of text.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Label {
    pub text: String,
    /// The middle of its baseline.
    pub at: Point,
    /// The font size, in centimetres.
    pub size: f64,
    pub colour: Rgb,
}

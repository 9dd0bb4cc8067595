//! A finished drawing, and sheets of several.

use std::collections::BTreeSet;
use std::sync::Arc;

use kurbo::{Affine, BezPath, Point, Rect, Shape, Size, Vec2};

use super::Zone;
use super::ink::INK;
use super::output::text_width;
use crate::catalog::drawing::syntax::Pen;
use crate::catalog::{Id, Mistake, Rgb};
use crate::printable;

const MARGIN: f64 = 3.0;
const LONGEST_WORD: usize = 24;

/// A drawing that can be written as SVG, pixels or braille. Its unit is the real centimetre.
#[derive(Clone, Debug, PartialEq)]
pub struct Sketch {
    /// From the back to the front.
    pub(super) marks: Vec<Mark>,
    pub(super) labels: Vec<Label>,
    pub(super) frame: Rect,
    pub(super) caveats: Caveats,
}

/// What a viewer should know about how a sketch came about.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Caveats {
    pub estimated: BTreeSet<Id>,
    pub mistakes: Vec<Mistake>,
}

impl Caveats {
    pub fn add(&mut self, other: Caveats) {
        self.estimated.extend(other.estimated);
        for mistake in other.mistakes {
            if !self.mistakes.contains(&mistake) {
                self.mistakes.push(mistake);
            }
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Mark {
    /// None for the heavy outline, which only print needs.
    pub pen: Option<Pen>,
    pub path: BezPath,
    pub fill: Option<Fill>,
    pub stroke: Option<Stroke>,
    /// It shows only inside this.
    pub clip: Option<BezPath>,
    /// It shows only outside all of these.
    pub hidden: Vec<BezPath>,
    pub zone: Option<Zone>,
    pub component: Option<Id>,
    pub highlighted: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Fill {
    pub colour: Rgb,
    pub opacity: f64,
    pub weaves: Vec<Arc<Weave>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Stroke {
    pub colour: Rgb,
    pub width: f64,
    pub opacity: f64,
    pub dashed: bool,
}

/// A tile that repeats over a fill.
#[derive(Debug, PartialEq)]
pub(super) struct Weave {
    pub size: Vec2,
    pub marks: Vec<Mark>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Label {
    pub text: String,
    /// The middle of its baseline.
    pub at: Point,
    pub size: f64,
    pub colour: Rgb,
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

impl Mark {
    pub fn line(path: BezPath, stroke: Option<Stroke>) -> Self {
        Self {
            pen: Some(Pen::Seam),
            path,
            stroke,
            ..Self::default()
        }
    }

    pub fn is_drawn(&self) -> bool {
        self.fill.is_some() || self.stroke.is_some()
    }

    pub fn bounds(&self) -> Rect {
        let own = self.path.bounding_box();
        self.clip.as_ref().map_or(own, |clip| {
            let clip = clip.bounding_box();
            let into = |x: f64, y: f64| (x.clamp(clip.x0, clip.x1), y.clamp(clip.y0, clip.y1));
            Rect::from_points(into(own.x0, own.y0), into(own.x1, own.y1))
        })
    }

    pub fn paths_mut(&mut self) -> impl Iterator<Item = &mut BezPath> {
        [&mut self.path]
            .into_iter()
            .chain(&mut self.clip)
            .chain(&mut self.hidden)
    }
}

/// The pieces between the places where a line may break.
fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(' ').flat_map(|word| word.split_inclusive('-'))
}

impl Sketch {
    /// Framed evenly about the centre line. None if nothing would show.
    pub(super) fn of(marks: Vec<Mark>, caveats: Caveats) -> Option<Self> {
        let drawn = marks.iter().filter(|mark| mark.is_drawn());
        let bounds = drawn.map(Mark::bounds).reduce(|a, b| a.union(b))?;
        let reach = bounds.x0.abs().max(bounds.x1.abs());
        let frame = Rect::new(-reach, bounds.y0, reach, bounds.y1).inflate(MARGIN, MARGIN);
        Some(Self {
            marks,
            labels: Vec::new(),
            frame,
            caveats,
        })
    }

    /// Width and height in centimetres of the real garment.
    pub fn size(&self) -> (f64, f64) {
        self.frame.size().into()
    }

    /// The measures that the body lacks, and that were estimated to draw this.
    pub fn estimated(&self) -> impl Iterator<Item = &Id> {
        self.caveats.estimated.iter()
    }

    /// The mistakes in scripts for which layers were left out.
    pub fn mistakes(&self) -> &[Mistake] {
        &self.caveats.mistakes
    }

    /// Takes in `other`, with the top left corner of its frame at `corner`.
    fn place(&mut self, mut other: Sketch, corner: Point) {
        let shift = corner - other.frame.origin();
        for path in other.marks.iter_mut().flat_map(Mark::paths_mut) {
            path.apply_affine(Affine::translate(shift));
        }
        other.labels.iter_mut().for_each(|label| label.at += shift);
        self.marks.append(&mut other.marks);
        self.labels.append(&mut other.labels);
        self.caveats.add(other.caveats);
        self.frame = self.frame.union(other.frame + shift);
    }

    /// Sketches at one scale, in rows of `columns`, each over its caption, which may be empty.
    pub fn sheet(cells: Vec<(String, Sketch)>, columns: usize) -> Sketch {
        let columns = columns.clamp(1, cells.len().max(1));
        let mut widths = vec![0.0f64; columns];
        for (index, (_, sketch)) in cells.iter().enumerate() {
            widths[index % columns] = widths[index % columns].max(sketch.frame.width());
        }
        let total: f64 = widths.iter().sum();
        // One size serves all captions, so it is no larger than lets their words fit the columns.
        let fitting = cells
            .iter()
            .zip(widths.iter().cycle())
            .flat_map(|((caption, _), width)| {
                let usual = words(caption).filter(|word| word.chars().count() <= LONGEST_WORD);
                usual.map(move |word| width / (text_width(word) + 1.0))
            });
        let size = fitting.fold(total / 95.0, f64::min).max(2.6);
        let frame = Rect::new(0.0, 0.0, total.max(1.0), 1.0);
        let mut sheet = Self {
            marks: Vec::new(),
            labels: Vec::new(),
            frame,
            caveats: Caveats::default(),
        };
        let (mut cells, mut top) = (cells.into_iter().peekable(), 0.0);
        while cells.peek().is_some() {
            let row: Vec<_> = cells.by_ref().take(columns).collect();
            let foot = top
                + row
                    .iter()
                    .map(|(_, sketch)| sketch.frame.height())
                    .fold(0.0, f64::max);
            let mut left = 0.0;
            for ((caption, sketch), &width) in row.into_iter().zip(&widths) {
                let corner = Point::new(left + (width - sketch.frame.width()) / 2.0, top);
                sheet.place(sketch, corner);
                sheet.write(&caption, Rect::new(left, foot, left + width, foot), size);
                left += width;
            }
            top = sheet.frame.y1;
        }
        sheet
    }

    /// Sketches in a row at one scale, each at the height where it is worn. None if there are none.
    pub fn row(sketches: Vec<Sketch>) -> Option<Sketch> {
        sketches.into_iter().reduce(|mut row, next| {
            let corner = Point::new(row.frame.x1, next.frame.y0);
            row.place(next, corner);
            row
        })
    }

    /// Cropped to what is highlighted and its surroundings, on one side if the two lie far apart.
    #[must_use]
    pub fn close_up(mut self) -> Sketch {
        const LEAST: f64 = 44.0;
        let highlighted = self
            .marks
            .iter()
            .filter(|mark| mark.highlighted && mark.is_drawn());
        let all = highlighted.map(Mark::bounds);
        let is_apart = all
            .clone()
            .all(|b| b.x0 > LEAST / 4.0 || b.x1 < -LEAST / 4.0)
            && all.clone().any(|b| b.x0 > 0.0);
        if let Some(bounds) = all
            .filter(|b| !is_apart || b.x0 > 0.0)
            .reduce(|a, b| a.union(b))
        {
            let wanted = bounds.inflate(6.0, 6.0).size().max(Size::new(LEAST, LEAST));
            let size = wanted.min(self.frame.size());
            let corner = bounds.center() - size.to_vec2() / 2.0;
            let x = corner.x.min(self.frame.x1 - size.width).max(self.frame.x0);
            let y = corner.y.min(self.frame.y1 - size.height).max(self.frame.y0);
            self.frame = Rect::from_origin_size((x, y), size);
        }
        self
    }

    /// With a line of small print below it.
    #[must_use]
    pub fn noted(mut self, note: &str) -> Sketch {
        let foot = Rect {
            y0: self.frame.y1,
            ..self.frame
        };
        self.write(note, foot, (self.frame.width() / 110.0).max(2.0));
        self
    }

    /// Writes `text` centred below `foot`, wrapped to its width, and makes room for it.
    fn write(&mut self, text: &str, foot: Rect, size: f64) {
        const MOST_LINES: usize = 6;
        let text = printable::line(text.trim());
        if text.is_empty() {
            return;
        }
        let room = (foot.width() - size).max(size);
        let letters = text.chars().count() as f64 * room / (text_width(&text) * size);
        // A word of usual length is set smaller rather than broken.
        let longest = words(&text)
            .map(textwrap::core::display_width)
            .max()
            .unwrap_or(0);
        let mut lines = textwrap::wrap(
            &text,
            (letters as usize).max(longest.clamp(1, LONGEST_WORD)),
        );
        if lines.len() > MOST_LINES {
            lines.truncate(MOST_LINES);
            lines[MOST_LINES - 1].to_mut().push('…');
        }
        let mut at = Point::new(foot.center().x, foot.y1 - 0.3 * size);
        for line in lines {
            at.y += 1.3 * size;
            let size = size.min(room / text_width(&line));
            self.labels.push(Label {
                text: line.into_owned(),
                at,
                size,
                colour: INK,
            });
        }
        self.frame.y1 = self.frame.y1.max(at.y + 1.4 * size);
    }
}

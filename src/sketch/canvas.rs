//! A finished drawing: its marks and labels, the frame around them, and its caveats.

use std::collections::BTreeSet;

use kurbo::{Rect, Size};

use super::mark::{Label, Mark, bounds_of};
use crate::catalog::{Id, Mistake};

/// The room between the marks and the frame, in centimetres.
pub(super) const MARGIN: f64 = 3.0;

/// A close-up shows so many centimetres around what is highlighted.
const CLOSE_UP_MARGIN: f64 = 6.0;
const MIN_CLOSE_UP_SIDE: f64 = 44.0;

/// A drawing that can be written as SVG, pixels or braille. Its unit is the real centimetre.
#[derive(Clone, Debug, PartialEq)]
pub struct Sketch {
    /// From the back to the front.
    pub(super) marks: Vec<Mark>,
    pub(super) labels: Vec<Label>,
    /// The part of the plane that is shown.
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
    /// Adds those of `other` that are new.
    pub fn add(&mut self, other: Caveats) {
        self.estimated.extend(other.estimated);
        for mistake in other.mistakes {
            if !self.mistakes.contains(&mistake) {
                self.mistakes.push(mistake);
            }
        }
    }
}

impl Sketch {
    /// A frame with nothing in it yet.
    pub(super) fn blank(frame: Rect) -> Self {
        Self {
            marks: Vec::new(),
            labels: Vec::new(),
            frame,
            caveats: Caveats::default(),
        }
    }

    /// The marks, framed evenly about the centre line. None if nothing would show.
    pub(super) fn framed(marks: Vec<Mark>, caveats: Caveats) -> Option<Self> {
        let bounds = bounds_of(marks.iter().filter(|mark| mark.is_drawn()))?;
        let half_width = bounds.x0.abs().max(bounds.x1.abs());
        let centred = Rect::new(-half_width, bounds.y0, half_width, bounds.y1);

        Some(Self {
            marks,
            labels: Vec::new(),
            frame: centred.inflate(MARGIN, MARGIN),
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

    /// Cropped to what is highlighted and its surroundings.
    #[must_use]
    pub fn close_up(mut self) -> Sketch {
        let Some(highlight) = self.highlight_bounds() else {
            return self;
        };

        let wanted = highlight.inflate(CLOSE_UP_MARGIN, CLOSE_UP_MARGIN).size();
        let least = Size::new(MIN_CLOSE_UP_SIDE, MIN_CLOSE_UP_SIDE);
        let size = wanted.max(least).min(self.frame.size());

        // Centre the crop on the highlight, then push it back inside the frame.
        let corner = highlight.center() - size.to_vec2() / 2.0;
        let x = corner.x.min(self.frame.x1 - size.width).max(self.frame.x0);
        let y = corner.y.min(self.frame.y1 - size.height).max(self.frame.y0);
        self.frame = Rect::from_origin_size((x, y), size);
        self
    }

    /// The box around what is highlighted. Of a pair that lie far apart, such as cuffs, it takes
    /// only the one on the right of the page.
    fn highlight_bounds(&self) -> Option<Rect> {
        const MIN_GAP_TO_CENTRE: f64 = MIN_CLOSE_UP_SIDE / 4.0;

        let highlighted = self
            .marks
            .iter()
            .filter(|mark| mark.highlighted && mark.is_drawn());
        let is_clear_of_centre = highlighted
            .clone()
            .map(Mark::bounds)
            .all(|bounds| bounds.x0 > MIN_GAP_TO_CENTRE || bounds.x1 < -MIN_GAP_TO_CENTRE);

        if is_clear_of_centre {
            let on_right = highlighted.clone().filter(|mark| mark.bounds().x0 > 0.0);
            bounds_of(on_right).or_else(|| bounds_of(highlighted))
        } else {
            bounds_of(highlighted)
        }
    }
}

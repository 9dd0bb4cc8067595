//! Strips: the full-width pieces that pages are filled with. Lengths are in points, from a
//! strip's top left corner.

use std::rc::Rc;

use super::fonts::Type;
use crate::catalog::Rgb;
use crate::report::art::Art;
use crate::report::write::QUIET;

/// Something that is painted.
#[derive(Clone, Debug)]
pub enum Item<'a> {
    /// One line, whose box has this top left corner.
    Text {
        x: f32,
        y: f32,
        text: String,
        set: Type,
    },
    Fill(Area, Rgb),
    /// An outline of this thickness.
    Frame(Area, Rgb, f32),
    Art(Area, &'a Art),
}

#[derive(Clone, Copy, Debug)]
pub struct Area {
    pub x: f32,
    pub y: f32,
    pub width: f32,
    pub height: f32,
}

/// A piece that is never split between pages.
#[derive(Clone, Debug, Default)]
pub struct Strip<'a> {
    /// Space above it, except at the top of a page.
    pub gap: f32,
    pub height: f32,
    pub items: Vec<Item<'a>>,
    /// It belongs on the same page as the next strip.
    pub sticks: bool,
    /// The height, from here on, that should share a page if that wastes less than half of one.
    pub wish: f32,
    /// The table head to repeat when a page starts with this strip.
    pub head: Option<Rc<Strip<'a>>>,
    /// The section that it starts.
    pub bookmark: Option<&'a str>,
}

impl Area {
    pub fn new(x: f32, y: f32, width: f32, height: f32) -> Area {
        Area {
            x,
            y,
            width,
            height,
        }
    }
}

impl<'a> Strip<'a> {
    /// Sets `lines` one below the other from (`x`, `y`), and gives the level below them.
    pub fn write(&mut self, lines: Vec<String>, set: Type, x: f32, mut y: f32) -> f32 {
        for text in lines {
            self.items.push(Item::Text { x, y, text, set });
            y += set.leading();
        }
        y
    }

    /// A horizontal line whose lower edge is at `y`.
    pub fn rule(&mut self, y: f32, width: f32, thickness: f32, colour: Rgb) {
        self.items.push(Item::Fill(
            Area::new(0.0, y - thickness, width, thickness),
            colour,
        ));
    }

    /// A square of `colour`, outlined so that white shows.
    pub fn swatch(&mut self, x: f32, y: f32, side: f32, colour: Rgb) {
        let area = Area::new(x, y, side, side);
        self.items
            .extend([Item::Fill(area, colour), Item::Frame(area, QUIET, 0.3)]);
    }
}

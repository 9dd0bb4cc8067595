//! Strips: the full-width bands that pages are filled with.
//!
//! Lengths are in points. Within a strip they run right and down from its top left corner.

use std::rc::Rc;

use super::text_style::TextStyle;
use crate::catalog::Rgb;
use crate::report::art::Art;
use crate::report::write::style::{ACCENT, QUIET, TINT};

/// The width of the bar at the left of a strip that is set apart.
const SIDE_BAR_WIDTH: f32 = 2.2;
const SWATCH_OUTLINE_THICKNESS: f32 = 0.3;

/// Something that is painted.
#[derive(Clone, Debug)]
pub enum Item<'a> {
    /// One line of text, with the top left corner of its box at (`x`, `y`).
    Text {
        x: f32,
        y: f32,
        text: String,
        style: TextStyle,
    },
    /// A solid rectangle.
    Fill(Area, Rgb),
    /// The outline of a rectangle.
    Frame {
        area: Area,
        colour: Rgb,
        thickness: f32,
    },
    Art(Area, &'a Art),
}

/// A rectangle, given by its top left corner and its size.
#[derive(Clone, Copy, Debug)]
pub struct Area {
    pub x: f32,
    pub y: f32,
    pub width: f32,
    pub height: f32,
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

/// A band of a page that is never split between pages, such as a title or a table's row.
#[derive(Clone, Debug, Default)]
pub struct Strip<'a> {
    /// The space above it, which is dropped at the top of a page.
    pub gap: f32,
    pub height: f32,
    /// In the order in which they are painted.
    pub items: Vec<Item<'a>>,
    /// Whether it must be on the same page as the next strip.
    pub keep_with_next: bool,
    /// The height, from this strip on, that is best kept on one page. A new page is started for it
    /// only if the current one is more than half full.
    pub keep_together: f32,
    /// The head of its table, which is repeated when a page starts with this strip.
    pub table_head: Option<Rc<Strip<'a>>>,
    /// The title of the section that it starts.
    pub bookmark: Option<&'a str>,
}

impl<'a> Strip<'a> {
    /// An empty strip with `gap` above it.
    pub fn with_gap(gap: f32) -> Strip<'a> {
        Strip {
            gap,
            ..Strip::default()
        }
    }

    /// What it takes of a page when it is not at the top.
    pub fn height_with_gap(&self) -> f32 {
        self.gap + self.height
    }

    /// Adds a line of text at (`x`, `y`), and returns the y below it.
    pub fn add_line(&mut self, text: String, style: TextStyle, x: f32, y: f32) -> f32 {
        self.items.push(Item::Text { x, y, text, style });
        y + style.leading()
    }

    /// Adds `lines` one below the other from (`x`, `y`), and returns the y below them.
    pub fn add_lines(&mut self, lines: Vec<String>, style: TextStyle, x: f32, mut y: f32) -> f32 {
        for text in lines {
            y = self.add_line(text, style, x, y);
        }
        y
    }

    pub fn add_fill(&mut self, area: Area, colour: Rgb) {
        self.items.push(Item::Fill(area, colour));
    }

    pub fn add_frame(&mut self, area: Area, colour: Rgb, thickness: f32) {
        self.items.push(Item::Frame {
            area,
            colour,
            thickness,
        });
    }

    /// Adds a horizontal line whose lower edge is at `y`.
    pub fn add_rule(&mut self, y: f32, width: f32, thickness: f32, colour: Rgb) {
        self.add_fill(Area::new(0.0, y - thickness, width, thickness), colour);
    }

    /// Adds a square of `colour`, outlined so that white shows.
    pub fn add_swatch(&mut self, x: f32, y: f32, side: f32, colour: Rgb) {
        let area = Area::new(x, y, side, side);
        self.add_fill(area, colour);
        self.add_frame(area, QUIET, SWATCH_OUTLINE_THICKNESS);
    }

    /// Puts a tinted ground behind its items, with a bar at the left. Its height must be final.
    pub fn set_apart(&mut self, width: f32) {
        let ground = Item::Fill(Area::new(0.0, 0.0, width, self.height), TINT);
        let bar = Item::Fill(Area::new(0.0, 0.0, SIDE_BAR_WIDTH, self.height), ACCENT);
        self.items.splice(..0, [ground, bar]);
    }
}

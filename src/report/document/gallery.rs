//! Pictures with captions, and the scale at which they are drawn.
//!
//! A scale is in points on the page to the centimetre of the real garment.

use crate::catalog::Rgb;
use crate::report::art::Art;

/// The room that a panel gives its pictures, in points.
const PANEL_ART_WIDTH: f32 = 170.0;
const PANEL_ART_HEIGHT: f32 = 105.0;

/// Cards in rows.
///
/// Some formats leave galleries out, so any figure that a caption gives must also be in a table.
#[derive(Clone, Debug)]
pub struct Gallery {
    pub cards: Vec<Card>,
    /// How many cards stand in a row; at least 1.
    pub across: usize,
    /// The greatest height of a picture, in points.
    pub height: f32,
    /// Whether all cards share a scale, so that a longer garment looks longer.
    pub one_scale: bool,
}

/// Some pictures and their caption.
#[derive(Clone, Debug, Default)]
pub struct Card {
    /// The pictures, which stand side by side.
    pub art: Vec<Art>,
    pub title: String,
    /// A word or a figure opposite the title.
    pub badge: String,
    /// The lines under the title.
    pub lines: Vec<String>,
    /// The colours of each colourway.
    pub swatches: Vec<Vec<Rgb>>,
    /// Whether it stands out from the other cards.
    pub featured: bool,
}

impl Gallery {
    /// The scale for `card`, which is one of this gallery's, when cards are `width` points wide.
    pub fn scale(&self, card: &Card, width: f32) -> f32 {
        let must_fit = if self.one_scale {
            &self.cards
        } else {
            std::slice::from_ref(card)
        };
        must_fit
            .iter()
            .map(|card| card.scale_to_fit(width, self.height))
            .fold(f32::MAX, f32::min)
    }

    /// The cards of each row.
    pub fn rows(&self) -> impl Iterator<Item = &[Card]> {
        self.cards.chunks(self.across)
    }
}

impl Card {
    /// A card whose caption is only a title.
    pub fn new(title: impl Into<String>, art: Vec<Art>) -> Card {
        Card {
            art,
            title: title.into(),
            ..Card::default()
        }
    }

    /// The width and height of its pictures side by side, in centimetres.
    pub fn art_size(&self) -> (f32, f32) {
        let mut total_width = 0.0;
        let mut greatest_height = 0.0_f32;
        for art in &self.art {
            let (width, height) = art.size();
            total_width += width;
            greatest_height = greatest_height.max(height);
        }
        (total_width, greatest_height)
    }

    /// The scale of its pictures when the card is a panel.
    pub fn panel_scale(&self) -> f32 {
        self.scale_to_fit(PANEL_ART_WIDTH, PANEL_ART_HEIGHT)
    }

    /// The largest scale at which its pictures fit `width` by `height` points.
    fn scale_to_fit(&self, width: f32, height: f32) -> f32 {
        let (art_width, art_height) = self.art_size();
        let by_width = width / art_width.max(1.0);
        let by_height = height / art_height.max(1.0);
        by_width.min(by_height)
    }

    /// Its badge and its lines, without those that are empty.
    pub fn caption(&self) -> Vec<&str> {
        let mut caption = vec![self.badge.as_str()];
        caption.extend(self.lines.iter().map(String::as_str));
        caption.retain(|line| !line.is_empty());
        caption
    }
}

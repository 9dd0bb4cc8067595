//! Lays out cards, which are pictures with a caption: in the rows of a gallery, or alone in a panel.

use super::strip::{Area, Item, Strip};
use super::text_style::{SMALL_PRINT, TextStyle};
use crate::report::document::{Card, Gallery};
use crate::report::write::style::{ACCENT, HAIRLINE, INK};
use crate::typeset::Face;

const TITLE: TextStyle = TextStyle::new(Face::Bold, 8.6, INK);
const BADGE: TextStyle = TextStyle::new(Face::Bold, 8.6, ACCENT);
const PANEL_TEXT: TextStyle = TextStyle::new(Face::Regular, 8.3, INK);

/// Between two cards, and between a card's frame and what is in it.
const GUTTER: f32 = 7.0;
/// Between a card's pictures and the caption below them.
const CAPTION_GAP: f32 = 3.0;
/// Between a title and the badge beside it.
const BADGE_GAP: f32 = 5.0;
const PARAGRAPH_GAP: f32 = 1.5;
const SWATCH_SIDE: f32 = 9.0;
const SWATCH_ROW_GAP: f32 = 3.0;
/// Between the swatches of two colourways in one row.
const COLOURWAY_GAP: f32 = 5.0;

const MAX_TITLE_LINES: usize = 6;
/// Once a caption has this many lines, each further paragraph is cut to one.
const MAX_CAPTION_LINES: usize = 24;

/// A strip for each row of the gallery.
pub fn gallery(gallery: &Gallery, room: f32) -> Vec<Strip<'_>> {
    let mut strips = Vec::new();
    for cards in gallery.cards.chunks(gallery.across) {
        let mut strip = gallery_row(gallery, cards, room);
        strip.gap = if strips.is_empty() { 10.0 } else { GUTTER };
        strips.push(strip);
    }
    strips
}

fn gallery_row<'a>(gallery: &Gallery, cards: &'a [Card], room: f32) -> Strip<'a> {
    // The pitch is the distance from the left edge of one card to that of the next.
    let pitch = (room + GUTTER) / gallery.across as f32;
    let inner_width = pitch - 3.0 * GUTTER;
    let mut art_height: f32 = 0.0;
    for card in cards {
        let (_, height_cm) = card.art_size();
        art_height = art_height.max(height_cm * gallery.scale(card, inner_width));
    }

    let mut strip = Strip::default();
    for (index, card) in cards.iter().enumerate() {
        let left = index as f32 * pitch + GUTTER;
        let art_area = Area::new(left, GUTTER, inner_width, art_height);
        add_pictures(&mut strip, card, gallery.scale(card, inner_width), art_area);

        let caption = Caption {
            card,
            style: SMALL_PRINT,
            left,
            width: inner_width,
        };
        let bottom = caption.add_to(&mut strip, GUTTER + art_height + CAPTION_GAP);
        strip.height = strip.height.max(bottom + GUTTER - 1.0);
    }

    // The frames come last, because each is as high as the highest card.
    for (index, card) in cards.iter().enumerate() {
        let area = Area::new(index as f32 * pitch, 0.0, pitch - GUTTER, strip.height);
        if card.featured {
            strip.add_frame(area, ACCENT, 1.2);
        } else {
            strip.add_frame(area, HAIRLINE, 0.6);
        }
    }
    strip
}

/// A card on a tinted ground, with its caption to the right of its pictures.
pub fn panel(card: &Card, room: f32) -> Strip<'_> {
    const LEFT_PADDING: f32 = 12.0;
    const RIGHT_PADDING: f32 = 10.0;
    let scale = card.panel_scale();
    let (width_cm, height_cm) = card.art_size();
    let art_width = width_cm * scale;
    let caption_left = if card.art.is_empty() {
        LEFT_PADDING
    } else {
        2.0 * LEFT_PADDING + art_width
    };
    let caption = Caption {
        card,
        style: PANEL_TEXT,
        left: caption_left,
        width: room - caption_left - RIGHT_PADDING,
    };

    // The pictures and the caption are both centred in the height of the higher one.
    let caption_height = caption.height();
    let height = caption_height.max(height_cm * scale) + 2.0 * GUTTER;
    let art_area = Area::new(LEFT_PADDING, 0.0, art_width, height);

    let mut strip = Strip::with_gap(10.0);
    strip.height = height;
    add_pictures(&mut strip, card, scale, art_area);
    caption.add_to(&mut strip, (height - caption_height) / 2.0);
    strip.set_apart(room);
    strip
}

/// Adds the card's pictures side by side in the middle of `area`, at `scale` points to the centimetre.
fn add_pictures<'a>(strip: &mut Strip<'a>, card: &'a Card, scale: f32, area: Area) {
    let (total_width_cm, _) = card.art_size();
    let mut x = area.x + (area.width - total_width_cm * scale) / 2.0;
    for art in &card.art {
        let (width_cm, height_cm) = art.size();
        let width = width_cm * scale;
        let height = height_cm * scale;
        let y = area.y + (area.height - height) / 2.0;
        strip
            .items
            .push(Item::Art(Area::new(x, y, width, height), art));
        x += width;
    }
}

/// A card's title, badge, paragraphs and swatches, in a column.
///
/// Each `add` method starts at a given y, and returns the y below what it has added.
struct Caption<'a> {
    card: &'a Card,
    /// The style of the paragraphs.
    style: TextStyle,
    left: f32,
    width: f32,
}

impl Caption<'_> {
    fn height(&self) -> f32 {
        self.add_to(&mut Strip::default(), 0.0)
    }

    fn add_to(&self, strip: &mut Strip, top: f32) -> f32 {
        let below_title = self.add_title(strip, top);
        let below_paragraphs = self.add_paragraphs(strip, below_title);
        self.add_swatches(strip, below_paragraphs)
    }

    /// The badge stands to the right of the title, or below it if it would crowd the title.
    fn add_title(&self, strip: &mut Strip, y: f32) -> f32 {
        let title = &self.card.title;
        let badge = BADGE.clip(&self.card.badge, self.width, 1);
        let badge_room = badge
            .first()
            .map_or(0.0, |line| BADGE.width(line) + BADGE_GAP);
        let title_room = self.width - badge_room;

        let is_crowded = badge_room > self.width / 2.0 && TITLE.need(title).most > title_room;
        if is_crowded {
            let lines = TITLE.clip(title, self.width, MAX_TITLE_LINES);
            let below_title = strip.add_lines(lines, TITLE, self.left, y);
            strip.add_lines(badge, BADGE, self.left, below_title)
        } else {
            let badge_left = self.left + self.width - badge_room + BADGE_GAP;
            strip.add_lines(badge, BADGE, badge_left, y);
            let lines = TITLE.clip(title, title_room, MAX_TITLE_LINES);
            strip.add_lines(lines, TITLE, self.left, y)
        }
    }

    fn add_paragraphs(&self, strip: &mut Strip, mut y: f32) -> f32 {
        let mut lines_left = MAX_CAPTION_LINES;
        for paragraph in &self.card.lines {
            let lines = self.style.clip(paragraph, self.width, lines_left.max(1));
            lines_left = lines_left.saturating_sub(lines.len());
            y = strip.add_lines(lines, self.style, self.left, y + PARAGRAPH_GAP);
        }
        y
    }

    /// The swatches of a colourway stay in one row, and shrink if that is the only way to fit.
    fn add_swatches(&self, strip: &mut Strip, mut y: f32) -> f32 {
        // Starting as if a row were full makes the first colourway open a new one.
        let mut used = self.width;
        for colours in &self.card.swatches {
            let count = colours.len() as f32;
            let side = SWATCH_SIDE.min(self.width / count);
            if used + side * count > self.width {
                used = 0.0;
                y = y + SWATCH_SIDE + SWATCH_ROW_GAP;
            }

            for &colour in colours {
                strip.add_swatch(self.left + used, y - SWATCH_SIDE, side, colour);
                used += side;
            }
            used += COLOURWAY_GAP;
        }
        y
    }
}

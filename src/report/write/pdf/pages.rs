//! Fills pages with strips.
//!
//! Where pages break depends on how large the type is, so the document is laid out at a few scales
//! near its natural one. As in TeX, each layout is given a badness, and the least bad one wins.

use super::blocks;
use super::strip::Strip;
use crate::report::document::Document;

/// The scales that are tried besides the natural one, from the nearest to the farthest.
const OTHER_SCALES: [f32; 6] = [0.97, 1.03, 0.94, 1.06, 0.91, 0.88];
/// The weight in the badness of the distance from the natural scale.
const SCALE_WEIGHT: f32 = 2.0;
/// The weight in the badness of the share of a page that is blank, before it is squared.
const BLANK_WEIGHT: f32 = 4.0;
/// The share of a page that may be blank at no cost.
const ALLOWED_BLANK: f32 = 0.05;
/// The same for the last page of several.
const ALLOWED_BLANK_ON_LAST_PAGE: f32 = 0.5;

/// A document on pages.
pub struct Layout<'a> {
    /// What all lengths on its pages are multiplied by.
    pub scale: f32,
    pub pages: Vec<Page<'a>>,
}

/// The strips of one page, from the top down.
#[derive(Default)]
pub struct Page<'a> {
    pub strips: Vec<PlacedStrip<'a>>,
    used_height: f32,
}

/// A strip on a page.
pub struct PlacedStrip<'a> {
    /// From the top of the page's text to the top of the strip.
    pub top: f32,
    pub strip: Strip<'a>,
}

/// The best layout of `document` on pages whose text is `width` by `height` points.
pub fn lay_out(document: &Document, width: f32, height: f32) -> Layout<'_> {
    let mut best = Layout::at_scale(document, width, height, 1.0);
    for scale in OTHER_SCALES {
        // Even with every page full, neither this scale nor a farther one could win.
        if best.badness(height) <= scale_badness(scale) {
            break;
        }
        let other = Layout::at_scale(document, width, height, scale);
        if other.badness(height) < best.badness(height) {
            best = other;
        }
    }
    best
}

fn scale_badness(scale: f32) -> f32 {
    SCALE_WEIGHT * (1.0 - scale).abs()
}

impl<'a> Layout<'a> {
    fn at_scale(document: &'a Document, width: f32, height: f32, scale: f32) -> Layout<'a> {
        let strips = blocks::strips(document, width / scale);
        Layout {
            scale,
            pages: paginate(strips, height / scale),
        }
    }

    /// The cost of its blank space and of its scale, on pages whose text is `height` high.
    fn badness(&self, height: f32) -> f32 {
        let mut badness = 0.0;
        for (index, page) in self.pages.iter().enumerate() {
            let blank = 1.0 - page.used_height * self.scale / height;
            let excess = (blank - self.allowed_blank(index)).max(0.0);
            badness += (BLANK_WEIGHT * excess).powi(2);
        }
        badness + scale_badness(self.scale)
    }

    /// The share of the page at `index` that may be blank at no cost. An only page may be all blank.
    fn allowed_blank(&self, index: usize) -> f32 {
        if self.pages.len() == 1 {
            1.0
        } else if index + 1 == self.pages.len() {
            ALLOWED_BLANK_ON_LAST_PAGE
        } else {
            ALLOWED_BLANK
        }
    }
}

impl<'a> Page<'a> {
    /// Adds `strip` at the bottom. A table's row that starts the page gets the table's head above it.
    fn add(&mut self, strip: Strip<'a>) {
        if self.strips.is_empty()
            && let Some(head) = &strip.table_head
        {
            self.add(Strip::clone(head));
        }

        let top = if self.strips.is_empty() {
            0.0
        } else {
            self.used_height + strip.gap
        };
        self.used_height = top + strip.height;
        self.strips.push(PlacedStrip { top, strip });
    }
}

/// The room that a strip asks for, together with the strips after it that it is kept with.
#[derive(Clone, Copy, Default)]
struct GroupHeight {
    /// The height of what must be on one page.
    required: f32,
    /// The height of what is best kept on one page, which is at least as much.
    preferred: f32,
}

fn group_heights(strips: &[Strip]) -> Vec<GroupHeight> {
    let mut groups = vec![GroupHeight::default(); strips.len()];
    let mut next = GroupHeight::default();
    for (strip, group) in strips.iter().zip(&mut groups).rev() {
        if !strip.keep_with_next {
            next = GroupHeight::default();
        }
        let height = strip.height_with_gap();
        group.required = height + next.required;
        group.preferred = strip.keep_together.max(height + next.preferred);
        next = *group;
    }
    groups
}

/// Fills pages of `height` in order, starting a new one whenever the next group does not fit.
fn paginate(strips: Vec<Strip<'_>>, height: f32) -> Vec<Page<'_>> {
    let groups = group_heights(&strips);
    let mut pages = Vec::new();
    let mut page = Page::default();
    let mut is_inside_group = false;
    for (strip, group) in strips.into_iter().zip(groups) {
        // Room for a group is found at its first strip. One that is higher than a page breaks anywhere.
        let is_half_full = page.used_height > height / 2.0;
        let needed = if is_inside_group || group.required > height {
            strip.height_with_gap()
        } else if is_half_full && group.preferred <= height {
            group.preferred
        } else {
            group.required
        };

        if page.used_height + needed > height && !page.strips.is_empty() {
            pages.push(std::mem::take(&mut page));
        }
        is_inside_group = strip.keep_with_next;
        page.add(strip);
    }
    pages.push(page);
    pages
}

#[cfg(test)]
mod tests {
    use super::super::strip::{Area, Item};
    use super::*;
    use crate::report::samples;

    /// How far two boxes may overlap, or one may leave the page.
    const TOLERANCE: f32 = 0.2;

    /// The box of each line of text and each picture on `page`, with what is in it.
    fn boxes<'a>(page: &'a Page) -> Vec<(Area, &'a str)> {
        let mut boxes = Vec::new();
        for PlacedStrip { top, strip } in &page.strips {
            for item in &strip.items {
                match item {
                    Item::Text { x, y, text, style } => {
                        let area = Area::new(*x, top + y, style.width(text), style.size * 1.2);
                        boxes.push((area, text.as_str()));
                    }
                    Item::Art(area, _) => {
                        let area = Area::new(area.x, top + area.y, area.width, area.height);
                        boxes.push((area, "a picture"));
                    }
                    Item::Fill(..) | Item::Frame { .. } => {}
                }
            }
        }
        boxes
    }

    fn right(area: &Area) -> f32 {
        area.x + area.width - TOLERANCE
    }

    fn bottom(area: &Area) -> f32 {
        area.y + area.height - TOLERANCE
    }

    fn are_apart(a: &Area, b: &Area) -> bool {
        right(a) <= b.x || bottom(a) <= b.y || right(b) <= a.x || bottom(b) <= a.y
    }

    #[test]
    fn nothing_overlaps_or_leaves_the_page_and_no_page_is_nearly_empty() {
        const A4_AND_LETTER: [(f32, f32); 2] = [(511.0, 750.0), (528.0, 700.0)];
        for (number, document) in samples::documents().iter().enumerate() {
            let (width, height) = A4_AND_LETTER[number % 2];
            let Layout { scale, pages } = lay_out(document, width, height);
            for page in &pages {
                let used = page.used_height;
                assert!(used * scale > height / 5.0, "document {number}: {used}");

                let boxes = boxes(page);
                for (index, (area, text)) in boxes.iter().enumerate() {
                    let is_on_page = area.x > -TOLERANCE
                        && right(area) * scale <= width
                        && bottom(area) * scale <= height;
                    assert!(is_on_page, "{text}: {area:?}");
                    for (other_area, other) in &boxes[..index] {
                        let is_apart = are_apart(area, other_area);
                        assert!(is_apart, "document {number}: `{text}` lies over `{other}`");
                    }
                }
            }
        }
    }

    #[test]
    fn a_table_that_runs_on_repeats_its_head() {
        let mut repeats = 0;
        for document in samples::documents().iter().take(5) {
            for page in paginate(blocks::strips(document, 511.0), 120.0) {
                let first = &page.strips[0].strip;
                assert!(first.table_head.is_none(), "a page starts with a bare row");

                // A head has a gap above it only where its table starts.
                let second = page.strips.get(1);
                let second_is_row = second.is_some_and(|placed| placed.strip.table_head.is_some());
                if first.gap == 0.0 && second_is_row {
                    repeats += 1;
                }
            }
        }
        assert!(repeats > 0);
    }
}

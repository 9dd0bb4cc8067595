//! Fills pages with strips.
//!
//! Where pages break depends on how large the type is, so the document is set at a few sizes
//! near its natural one. The setting that wins has no page nearly empty and wastes least paper.

use super::blocks;
use super::strip::Strip;
use crate::report::Document;

/// The sizes that are tried, the natural one first.
const SCALES: [f32; 7] = [1.0, 0.97, 1.03, 0.94, 1.06, 0.91, 0.88];

/// A document on pages.
pub struct Setting<'a> {
    /// What lengths on its pages are multiplied by.
    pub scale: f32,
    pub pages: Vec<Page<'a>>,
}

#[derive(Default)]
pub struct Page<'a> {
    /// Each with the level of its top.
    pub strips: Vec<(f32, Strip<'a>)>,
    pub used: f32,
}

impl<'a> Page<'a> {
    fn add(&mut self, strip: Strip<'a>) {
        if let Some(head) = strip.head.as_deref().filter(|_| self.strips.is_empty()) {
            self.add(head.clone());
        }
        let top = if self.strips.is_empty() {
            0.0
        } else {
            self.used + strip.gap
        };
        self.used = top + strip.height;
        self.strips.push((top, strip));
    }
}

/// Sets `document` for pages whose text is `width` by `height`.
pub fn set(document: &Document, width: f32, height: f32) -> Setting<'_> {
    let at = |scale: f32| Setting {
        scale,
        pages: paginate(blocks::strips(document, width / scale), height / scale),
    };
    let mut best = at(SCALES[0]);
    for &scale in &SCALES[1..] {
        // No other size could make up for its own distance from the natural one.
        if best.badness(height) <= departure(scale) {
            break;
        }
        let other = at(scale);
        if other.badness(height) < best.badness(height) {
            best = other;
        }
    }
    best
}

fn departure(scale: f32) -> f32 {
    2.0 * (1.0 - scale).abs()
}

impl Setting<'_> {
    fn badness(&self, height: f32) -> f32 {
        let blank = |(number, page): (usize, &Page)| {
            let blank = 1.0 - page.used * self.scale / height;
            let excused = match self.pages.len() {
                1 => 1.0,
                count if number + 1 == count => 0.5,
                _ => 0.05,
            };
            (4.0 * (blank - excused).max(0.0)).powi(2)
        };
        self.pages.iter().enumerate().map(blank).sum::<f32>() + departure(self.scale)
    }
}

fn paginate(strips: Vec<Strip<'_>>, height: f32) -> Vec<Page<'_>> {
    // What each strip needs, and wishes for, together with those that it sticks to.
    let mut runs = vec![(0.0, 0.0); strips.len() + 1];
    for (number, strip) in strips.iter().enumerate().rev() {
        let (need, wish) = if strip.sticks {
            runs[number + 1]
        } else {
            (0.0, 0.0)
        };
        let own = strip.gap + strip.height;
        runs[number] = (own + need, strip.wish.max(own + wish));
    }
    let (mut pages, mut page) = (Vec::new(), Page::default());
    let mut is_stuck = false;
    for (strip, (run, wish)) in strips.into_iter().zip(runs) {
        let need = if is_stuck || run > height {
            strip.gap + strip.height
        } else if page.used > height / 2.0 && wish <= height {
            wish
        } else {
            run
        };
        if page.used + need > height && !page.strips.is_empty() {
            pages.push(std::mem::take(&mut page));
        }
        is_stuck = strip.sticks;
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

    fn boxes(page: &Page) -> Vec<(Area, String)> {
        let of = |top: f32, item: &Item| match item {
            Item::Text { x, y, text, set } => Some((
                Area::new(*x, top + y, set.width(text), set.size * 1.2),
                text.clone(),
            )),
            Item::Art(area, _) => Some((
                Area {
                    y: top + area.y,
                    ..*area
                },
                "a picture".to_owned(),
            )),
            Item::Fill(..) | Item::Frame(..) => None,
        };
        let strips = page.strips.iter();
        strips
            .flat_map(|(top, strip)| strip.items.iter().filter_map(move |item| of(*top, item)))
            .collect()
    }

    #[test]
    fn nothing_overlaps_or_leaves_the_page_and_no_page_is_nearly_empty() {
        for (number, document) in samples::documents().iter().enumerate() {
            let (width, height) = [(511.0, 750.0), (528.0, 700.0)][number % 2];
            let Setting { scale, pages } = set(document, width, height);
            for page in &pages {
                assert!(
                    page.used * scale > height / 5.0,
                    "document {number}: {}",
                    page.used
                );
                let boxes = boxes(page);
                for (index, (a, text)) in boxes.iter().enumerate() {
                    let (right, bottom) = (a.x + a.width - 0.2, a.y + a.height - 0.2);
                    assert!(
                        a.x > -0.2 && right * scale <= width && bottom * scale <= height,
                        "{text}: {a:?}"
                    );
                    for (b, other) in &boxes[..index] {
                        let is_apart = right <= b.x
                            || bottom <= b.y
                            || b.x + b.width - 0.2 <= a.x
                            || b.y + b.height - 0.2 <= a.y;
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
                assert!(
                    page.strips[0].1.head.is_none(),
                    "a page starts with a bare row"
                );
                repeats += usize::from(
                    page.strips[0].1.gap == 0.0
                        && page
                            .strips
                            .get(1)
                            .is_some_and(|(_, row)| row.head.is_some()),
                );
            }
        }
        assert!(repeats > 0);
    }
}

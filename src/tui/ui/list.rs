//! A position in a list, and fuzzy search through one.

use std::cell::Cell;
use std::ops::Range;

use nucleo_matcher::pattern::{AtomKind, CaseMatching, Normalization, Pattern};
use nucleo_matcher::{Config, Matcher, Utf32Str};

use crate::tui::action::Move;

#[derive(Clone, Debug, Default)]
pub struct Cursor {
    pub at: usize,
    /// The first row in view and how many there are, as last drawn.
    window: Cell<(usize, usize)>,
}

impl Cursor {
    pub fn step(&mut self, step: Move, count: usize) {
        let page = self.window.get().1.saturating_sub(1).max(1);
        let wanted = match step {
            Move::Up | Move::Left => self.at.saturating_sub(1),
            Move::Down | Move::Right => self.at + 1,
            Move::PageUp => self.at.saturating_sub(page),
            Move::PageDown => self.at + page,
            Move::First => 0,
            Move::Last => count,
        };
        self.set(wanted, count);
    }

    pub fn set(&mut self, at: usize, count: usize) {
        self.at = at.min(count.saturating_sub(1));
    }

    /// The rows to show in so much `room`, moved no more than it takes to keep the cursor in view.
    pub fn window(&self, count: usize, room: usize) -> Range<usize> {
        let margin = (room / 4).min(3);
        let least = (self.at + margin + 1).saturating_sub(room);
        let top = self
            .window
            .get()
            .0
            .max(least)
            .min(self.at.saturating_sub(margin));
        let top = top.min(count.saturating_sub(room));
        self.window.set((top, room));
        top..count.min(top + room)
    }
}

/// How far down a long text is.
#[derive(Clone, Debug, Default)]
pub struct Scroll {
    top: Cell<usize>,
    room: Cell<usize>,
}

impl Scroll {
    pub fn is_at_top(&self) -> bool {
        self.top.get() == 0
    }

    pub fn step(&mut self, step: Move) {
        let (top, page) = (self.top.get(), self.room.get().saturating_sub(1).max(1));
        self.top.set(match step {
            Move::Up => top.saturating_sub(1),
            Move::Down => top.saturating_add(1),
            Move::PageUp | Move::Left => top.saturating_sub(page),
            Move::PageDown | Move::Right => top.saturating_add(page),
            Move::First => 0,
            Move::Last => usize::MAX,
        });
    }

    pub fn window(&self, count: usize, room: usize) -> Range<usize> {
        let top = self.top.get().min(count.saturating_sub(room));
        self.top.set(top);
        self.room.set(room);
        top..count.min(top + room)
    }
}

/// The positions of the `texts` that match `query`, the best first.
///
/// Texts that hold each word of the query whole hide those that only have its letters in order.
pub fn search<S: AsRef<str>>(query: &str, texts: &[S]) -> Vec<usize> {
    if query.trim().is_empty() {
        return (0..texts.len()).collect();
    }
    let (mut matcher, mut letters) = (Matcher::new(Config::DEFAULT), Vec::new());
    let query = query.to_lowercase();
    let mut matches = |kind| {
        let pattern = Pattern::new(&query, CaseMatching::Ignore, Normalization::Smart, kind);
        let scored = texts.iter().enumerate().filter_map(|(index, text)| {
            let score = pattern.score(Utf32Str::new(text.as_ref(), &mut letters), &mut matcher)?;
            let mut own = text.as_ref().chars().flat_map(char::to_lowercase);
            let starts_so = query.chars().all(|letter| own.next() == Some(letter));
            Some((std::cmp::Reverse((starts_so, score)), index))
        });
        Some(scored.collect::<Vec<_>>()).filter(|found| !found.is_empty())
    };
    let found = matches(AtomKind::Substring).or_else(|| matches(AtomKind::Fuzzy));
    let mut found = found.unwrap_or_default();
    found.sort_unstable();
    found.into_iter().map(|(_, index)| index).collect()
}

#[cfg(test)]
mod tests {
    use super::search;

    #[test]
    fn whole_words_win_and_scattered_letters_still_find() {
        let texts = ["Wide belt", "Welt pocket", "Воротник-стойка", "Pocket flap"];
        assert_eq!(search("pocket", &texts), [3, 1]);
        assert_eq!(search("WELT", &texts), [1]);
        assert_eq!(search("wdblt", &texts), [0]);
        assert_eq!(search("стойка ворот", &texts), [2]);
    }
}

//! Moving through a list or a long text, and searching a list.
//!
//! How many rows are in view is known only while drawing, which has no mutable access to the
//! state. So [`Cursor`] and [`Scroll`] keep their view in `Cell`s.

use std::cell::Cell;
use std::cmp::Reverse;
use std::ops::Range;

use nucleo_matcher::pattern::{AtomKind, CaseMatching, Normalization, Pattern};
use nucleo_matcher::{Config, Matcher, Utf32Str};

use crate::tui::action::Move;

/// The most rows that are kept in view above and below the cursor.
const MAX_SCROLL_MARGIN: usize = 3;

/// The selected item of a list.
#[derive(Clone, Debug, Default)]
pub struct Cursor {
    /// The index of the item.
    pub at: usize,
    view: Scroll,
}

impl Cursor {
    /// Moves within a list of `count` items, and stops at its ends.
    pub fn step(&mut self, step: Move, count: usize) {
        let page = self.view.page();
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

    /// Goes to the item `index`, or to the last of `count` items if there is no such item.
    pub fn set(&mut self, index: usize, count: usize) {
        self.at = index.min(count.saturating_sub(1));
    }

    /// Stays in a list that may have become shorter, and now has `count` items.
    pub fn keep_within(&mut self, count: usize) {
        self.set(self.at, count);
    }

    /// The items to show in `height` rows. The view scrolls only to keep the cursor within it.
    pub fn window(&self, count: usize, height: usize) -> Range<usize> {
        let margin = (height / 4).min(MAX_SCROLL_MARGIN);
        let min_top = (self.at + margin + 1).saturating_sub(height);
        let max_top = self.at.saturating_sub(margin);

        let top = self.view.top.get().max(min_top).min(max_top);
        self.view.top.set(top);
        self.view.window(count, height)
    }
}

/// The part of a long text that is in view.
#[derive(Clone, Debug, Default)]
pub struct Scroll {
    /// The first line in view. It may lie past the end until the text is next drawn.
    top: Cell<usize>,
    /// How many lines there was room for when the text was last drawn.
    height: Cell<usize>,
}

impl Scroll {
    pub fn is_at_top(&self) -> bool {
        self.top.get() == 0
    }

    pub fn step(&mut self, step: Move) {
        let top = self.top.get();
        self.top.set(match step {
            Move::Up => top.saturating_sub(1),
            Move::Down => top.saturating_add(1),
            Move::PageUp | Move::Left => top.saturating_sub(self.page()),
            Move::PageDown | Move::Right => top.saturating_add(self.page()),
            Move::First => 0,
            Move::Last => usize::MAX,
        });
    }

    /// Which of `count` lines to show in `height` rows.
    pub fn window(&self, count: usize, height: usize) -> Range<usize> {
        let top = self.top.get().min(count.saturating_sub(height));
        self.top.set(top);
        self.height.set(height);
        top..count.min(top + height)
    }

    /// How far a page key moves. One line stays in view, so the reader keeps their place.
    fn page(&self) -> usize {
        self.height.get().saturating_sub(1).max(1)
    }
}

/// The indices of the `texts` that match `query`, the best first.
///
/// A text matches if it contains each word of the query. Only if none does is the search fuzzy,
/// and then it is enough to contain the letters of each word in order.
pub fn search<S: AsRef<str>>(query: &str, texts: &[S]) -> Vec<usize> {
    if query.trim().is_empty() {
        return (0..texts.len()).collect();
    }

    let query = query.to_lowercase();
    let mut matcher = Matcher::new(Config::DEFAULT);
    let mut found = find_matches(&query, texts, AtomKind::Substring, &mut matcher);
    if found.is_empty() {
        found = find_matches(&query, texts, AtomKind::Fuzzy, &mut matcher);
    }

    found.sort_unstable_by_key(|found| (!found.is_prefix, Reverse(found.score), found.index));
    found.into_iter().map(|found| found.index).collect()
}

/// A text that matches a query.
struct Match {
    index: usize,
    /// Whether the text starts with the query, which counts for more than any score.
    is_prefix: bool,
    score: u32,
}

/// The `texts` that match `query`, which must be in lower case.
fn find_matches<S: AsRef<str>>(
    query: &str,
    texts: &[S],
    kind: AtomKind,
    matcher: &mut Matcher,
) -> Vec<Match> {
    let pattern = Pattern::new(query, CaseMatching::Ignore, Normalization::Smart, kind);
    let mut scratch = Vec::new();

    let mut matches = Vec::new();
    for (index, text) in texts.iter().enumerate() {
        let text = text.as_ref();
        if let Some(score) = pattern.score(Utf32Str::new(text, &mut scratch), matcher) {
            matches.push(Match {
                index,
                is_prefix: starts_with_ignoring_case(text, query),
                score,
            });
        }
    }
    matches
}

fn starts_with_ignoring_case(text: &str, lower_case_prefix: &str) -> bool {
    let mut letters = text.chars().flat_map(char::to_lowercase);
    lower_case_prefix
        .chars()
        .all(|letter| letters.next() == Some(letter))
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

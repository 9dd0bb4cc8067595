//! The state of the compare screen: which variants it holds, and their comparison.

use std::cell::Cell;
use std::sync::Arc;

use crate::catalog::colourway::Colourway;
use crate::catalog::{Amounts, Catalog, Id, Kind};
use crate::design::quality::{Comparison, MAX_COMPARED};
use crate::studio::{Design, DesignSet, Error, documents, variants};
use crate::tui::action::Move;
use crate::tui::advice;
use crate::tui::history::History;
use crate::tui::open_brief::OpenBrief;
use crate::tui::ui::list::{Cursor, Scroll};
use crate::tui::work::{Job, PollStatus, Work};

/// What a comparison depends on.
#[derive(PartialEq)]
pub struct ComparisonKey {
    catalog_revision: u64,
    search_revision: u64,
    fresh_count: usize,
    saved: Vec<Id>,
    colourways: Vec<Colourway>,
}

/// Designs, the fresh ones first, and their comparison.
pub struct Compared {
    designs: Vec<Design>,
    pub comparison: Comparison,
}

pub struct Compare {
    /// The column under the cursor.
    pub cursor: Cursor,
    /// How many of the open brief's variants are wanted.
    pub fresh_count: usize,
    /// The saved variants that stand beside them.
    pub saved: Vec<Id>,
    pub differences_only: bool,
    pub work: Work<ComparisonKey, Compared>,
    /// The part of the table that is in view.
    pub scroll: Scroll,
    /// Whether the user has moved down into the table. On a short screen the sketches then go.
    pub is_scrolled: bool,
    /// Whether the last frame had room for the sketches even over a scrolled table.
    pub is_tall: Cell<bool>,
}

impl Default for Compare {
    fn default() -> Compare {
        Compare {
            cursor: Cursor::default(),
            fresh_count: variants::USUAL_COUNT,
            saved: Vec::new(),
            differences_only: true,
            work: Work::default(),
            scroll: Scroll::default(),
            is_scrolled: false,
            is_tall: Cell::new(false),
        }
    }
}

/// Choosing what is compared.
impl Compare {
    /// Replaces the saved variants. Fresh ones make room for them.
    pub fn set_saved(&mut self, saved: Vec<Id>) -> Result<(), String> {
        let room = MAX_COMPARED.checked_sub(saved.len()).ok_or_else(too_many)?;
        self.fresh_count = self.fresh_count.min(room);
        self.saved = saved;
        Ok(())
    }

    pub fn remove_saved(&mut self, id: &Id) {
        self.saved.retain(|other| other != id);
        self.keep_one_variant();
    }

    pub fn add_fresh(&mut self) -> Result<(), String> {
        if self.fresh_count + self.saved.len() >= MAX_COMPARED {
            return Err(too_many());
        }
        self.fresh_count += 1;
        Ok(())
    }

    pub fn remove_fresh(&mut self) {
        self.fresh_count = self.fresh_count.saturating_sub(1);
        self.keep_one_variant();
    }

    fn keep_one_variant(&mut self) {
        if self.saved.is_empty() {
            self.fresh_count = self.fresh_count.max(1);
        }
    }
}

fn too_many() -> String {
    format!("A comparison holds {MAX_COMPARED} variants at most")
}

/// Reading the comparison, and keeping it up to date.
impl Compare {
    /// The comparison on screen. While a new one is made, it is still the one before.
    pub fn shown(&self) -> Option<&Comparison> {
        self.work.latest().map(|compared| &compared.comparison)
    }

    fn column_count(&self) -> usize {
        self.shown().map_or(0, |shown| shown.profiles.len())
    }

    pub fn designs(&self) -> DesignSet {
        match self.work.value() {
            Some(compared) => DesignSet::alternatives(compared.designs.clone()),
            None => DesignSet::default(),
        }
    }

    pub fn selected_design(&self) -> Option<Design> {
        self.work.value()?.designs.get(self.cursor.at).cloned()
    }

    /// Left and right move between columns, and every other step scrolls the table.
    pub fn step(&mut self, step: Move) {
        match step {
            Move::Left | Move::Right => self.cursor.step(step, self.column_count()),
            // On a short screen, the first step down only makes the sketches give way.
            Move::Down if !self.is_scrolled && !self.is_tall.get() => self.is_scrolled = true,
            _ => {
                let goes_past_top =
                    self.scroll.is_at_top() && matches!(step, Move::Up | Move::PageUp);
                self.is_scrolled = step != Move::First && !goes_past_top;
                self.scroll.step(step);
            }
        }
    }

    pub fn refresh(&mut self, open_brief: &OpenBrief, history: &History, poll_status: &PollStatus) {
        self.saved
            .retain(|id| history.catalog.contains(Kind::Variant, id));

        // The old comparison stays on screen until a new search has its first variant.
        let found = open_brief.search.value();
        if self.fresh_count > 0 && open_brief.search.is_running() && found.is_none() {
            self.work.invalidate();
            return;
        }

        let fresh_count = found
            .map_or(0, |found| found.variants.len())
            .min(self.fresh_count);
        if fresh_count == 0 && self.saved.is_empty() {
            self.work = Work::default();
            return;
        }

        let key = ComparisonKey {
            catalog_revision: history.revision,
            search_revision: open_brief.search_revision,
            fresh_count,
            saved: self.saved.clone(),
            colourways: open_brief.colourways.clone(),
        };
        self.work.want(key, poll_status, || {
            let mut fresh = open_brief.designs().designs;
            fresh.truncate(fresh_count);
            let catalog = Arc::clone(&history.catalog);
            let saved = self.saved.clone();
            let ranking = open_brief.task().map(|task| task.brief.ranking.clone());
            let weights = ranking.unwrap_or_default();
            move |_: &Job<_>| compare(fresh, &catalog, &saved, &weights).map_err(advice::error_text)
        });

        self.cursor.keep_within(self.column_count());
    }
}

fn compare(
    fresh: Vec<Design>,
    catalog: &Arc<Catalog>,
    saved: &[Id],
    weights: &Amounts,
) -> Result<Compared, Error> {
    let mut designs = fresh;
    for id in saved {
        designs.push(Design::saved(catalog, id)?);
    }

    let comparison = documents::compare(&designs, Some(weights))?;
    Ok(Compared {
        designs,
        comparison,
    })
}

//! The state of the catalog screen: which records it lists, and in what order.
//!
//! The list is made in two stages. Filtering and sorting read every record, so they run only when
//! the catalog, the kind, a filter or the order changes. The search then narrows their result
//! after every key.

use std::collections::HashMap;
use std::sync::Arc;

use super::columns::{self, CellValue, Column};
use crate::catalog::{Catalog, Id, Key, Kind, Record};
use crate::design::RecalledVariant;
use crate::solve::Stop;
use crate::studio::Design;
use crate::tui::history::History;
use crate::tui::ui::list::{Cursor, search};
use crate::tui::work::{Job, PollStatus, Work};

/// Every kind, with those that a designer looks for most at the start.
pub const KINDS: [Kind; 18] = {
    use Kind::*;
    [
        Component, Rule, Brief, Variant, Kernel, Group, Assortment, Body, Measure, Colour, Palette,
        RuleSet, Resource, Indicator, Template, Picture, Drawing, Block,
    ]
};

#[derive(Clone)]
pub struct Sort {
    pub column: Column,
    pub is_descending: bool,
}

/// A condition on one column, as [`CellValue::passes`] reads it.
pub struct Filter {
    pub column: Column,
    pub condition: String,
}

/// For each saved variant, the ways in which the knowledge base no longer agrees with it.
type Warnings = HashMap<Id, Vec<String>>;

/// The list of one kind's records. A record is known here by its position in the catalog.
#[derive(Default)]
pub struct Browser {
    /// Which of [`KINDS`] is listed.
    pub kind_index: usize,
    /// An index into `rows`.
    pub cursor: Cursor,
    pub query: String,
    pub sort: Option<Sort>,
    pub filters: Vec<Filter>,
    pub columns: Vec<Column>,
    /// The positions of the records that pass the filters, sorted.
    filtered: Vec<usize>,
    /// The text to search for each of `filtered`. It is empty until the first search.
    search_texts: Vec<String>,
    /// Those of `filtered` that match the query.
    pub rows: Vec<usize>,
    /// The catalog that the positions refer to, or `None` if the list must be rebuilt.
    catalog: Option<Arc<Catalog>>,
    /// For each kind, the record to put the cursor on when its list is next built.
    bookmarks: HashMap<Kind, Id>,
    /// How often the user has asked for the preview's next view.
    pub preview_turn: usize,
    /// Keyed by the revision of the catalog.
    warnings: Work<u64, Warnings>,
}

impl Browser {
    /// The kind of record that is listed.
    pub fn kind(&self) -> Kind {
        KINDS[self.kind_index]
    }

    /// The record under the cursor.
    pub fn current(&self) -> Option<(Key, Record)> {
        let kind = self.kind();
        let position = *self.rows.get(self.cursor.at)?;
        let (id, record) = self.catalog.as_ref()?.at(kind, position)?;
        Some((Key::new(kind, id), record))
    }

    /// Why the listed record `id` is out of date. Only a saved variant can be.
    pub fn warnings_for(&self, id: &Id) -> &[String] {
        if self.kind() != Kind::Variant {
            return &[];
        }
        let warnings = self.warnings.latest().and_then(|all| all.get(id));
        warnings.map_or(&[], Vec::as_slice)
    }

    /// The saved variant under the cursor.
    pub fn selected_design(&self, catalog: &Arc<Catalog>) -> Option<Design> {
        let (key, _) = self.current()?;
        if key.kind != Kind::Variant {
            return None;
        }
        Design::saved(catalog, &key.id).ok()
    }

    /// The order of the list, if it is sorted by `column`.
    pub fn sort_on(&self, column: &Column) -> Option<&Sort> {
        self.sort.as_ref().filter(|sort| sort.column == *column)
    }

    pub fn filter_on(&self, column: &Column) -> Option<&Filter> {
        self.filters.iter().find(|filter| filter.column == *column)
    }

    /// Lists all the records of `kind`, with no search, filter or sorting.
    pub fn show_kind(&mut self, kind: Kind) {
        self.invalidate();
        self.kind_index = KINDS.iter().position(|&other| other == kind).unwrap_or(0);
        self.cursor = Cursor::default();
        self.preview_turn = 0;
        self.query.clear();
        self.sort = None;
        self.filters.clear();
    }

    /// Lists all the records of the kind of `key`, with the cursor on that one.
    pub fn show_record(&mut self, key: &Key) {
        self.show_kind(key.kind);
        self.bookmarks.insert(key.kind, key.id.clone());
    }

    pub fn show_next_kind(&mut self) {
        self.show_kind(KINDS[(self.kind_index + 1) % KINDS.len()]);
    }

    pub fn show_previous_kind(&mut self) {
        self.show_kind(KINDS[(self.kind_index + KINDS.len() - 1) % KINDS.len()]);
    }

    pub fn set_query(&mut self, query: &str) {
        query.clone_into(&mut self.query);
        self.cursor.at = 0;
        self.apply_query();
    }

    /// Changes the order, and goes to the top of the list.
    pub fn set_sort(&mut self, sort: Option<Sort>) {
        self.sort = sort;
        self.bookmarks.remove(&self.kind());
        self.cursor.at = 0;
        self.catalog = None;
    }

    /// Replaces the filter on `column`. An empty `condition` removes it.
    pub fn set_filter(&mut self, column: &Column, condition: &str) {
        self.invalidate();
        self.filters.retain(|filter| filter.column != *column);
        if !condition.is_empty() {
            self.filters.push(Filter {
                column: column.clone(),
                condition: condition.to_owned(),
            });
        }
    }

    /// Clears the search or else the latest filter, and returns whether there was either.
    pub fn clear_search(&mut self) -> bool {
        self.invalidate();
        if self.query.is_empty() {
            return self.filters.pop().is_some();
        }
        self.query.clear();
        true
    }

    /// Brings the list up to date, and checks the saved variants while they are listed.
    pub fn refresh(&mut self, history: &History, poll_status: &PollStatus) {
        let catalog = &history.catalog;
        if !self.is_built_from(catalog) {
            self.invalidate();
            self.rebuild(catalog);
        }

        if self.kind() == Kind::Variant {
            self.warnings.want(history.revision, poll_status, || {
                let catalog = Arc::clone(catalog);
                move |job: &Job<_>| Ok(check_saved_variants(&catalog, &job.stop))
            });
        } else {
            self.warnings.cancel_if_running();
        }
    }

    /// Has the list rebuilt at the next refresh, with the cursor on the same record if possible.
    fn invalidate(&mut self) {
        if let Some((key, _)) = self.current() {
            self.bookmarks.insert(key.kind, key.id);
        }
        self.catalog = None;
    }

    fn is_built_from(&self, catalog: &Arc<Catalog>) -> bool {
        let built_from = self.catalog.as_ref();
        built_from.is_some_and(|built_from| Arc::ptr_eq(built_from, catalog))
    }

    fn rebuild(&mut self, catalog: &Arc<Catalog>) {
        let kind = self.kind();
        self.catalog = Some(Arc::clone(catalog));
        self.columns = columns::for_kind(catalog, kind);
        self.filtered = self.filter_and_sort(catalog);
        self.search_texts.clear();
        self.apply_query();

        // If the bookmarked record has gone, the cursor stays in the same row.
        let bookmark = self.bookmarks.get(&kind);
        let bookmarked = bookmark.and_then(|id| catalog.index_of(kind, id));
        let row = self.rows.iter().position(|&row| Some(row) == bookmarked);
        let row = row.unwrap_or(self.cursor.at);
        self.cursor.set(row, self.rows.len());
    }

    /// The positions of the records that pass every filter, in the chosen order.
    fn filter_and_sort(&self, catalog: &Catalog) -> Vec<usize> {
        let mut positions: Vec<_> = (0..catalog.count(self.kind())).collect();
        for filter in &self.filters {
            positions.retain(|&position| {
                let value = self.value_at(catalog, position, &filter.column);
                value.is_some_and(|value| value.passes(&filter.condition))
            });
        }

        if let Some(sort) = &self.sort {
            positions.sort_by_cached_key(|&position| {
                let value = self.value_at(catalog, position, &sort.column);
                value.map(CellValue::into_sort_key)
            });
            if sort.is_descending {
                positions.reverse();
            }
        }
        positions
    }

    fn value_at(&self, catalog: &Catalog, position: usize, column: &Column) -> Option<CellValue> {
        let (id, record) = catalog.at(self.kind(), position)?;
        Some(column.value(catalog, id, &record))
    }

    /// Narrows the filtered records to those that match the query.
    fn apply_query(&mut self) {
        let has_query = !self.query.trim().is_empty();
        let Some(catalog) = self.catalog.as_ref().filter(|_| has_query) else {
            self.rows.clone_from(&self.filtered);
            return;
        };

        if self.search_texts.is_empty() {
            for &position in &self.filtered {
                if let Some((id, record)) = catalog.at(self.kind(), position) {
                    self.search_texts.push(search_text(id, &record));
                }
            }
        }

        let matches = search(&self.query, &self.search_texts).into_iter();
        self.rows = matches.map(|index| self.filtered[index]).collect();
    }
}

/// A record is found by its name and id, and a rule also by its reason and its formula.
fn search_text(id: &Id, record: &Record) -> String {
    match record {
        Record::Rule(rule) => [&rule.name, id.as_str(), &rule.why, rule.require.text()].join(" "),
        _ => [record.name(), id].join(" "),
    }
}

fn check_saved_variants(catalog: &Arc<Catalog>, stop: &Stop) -> Warnings {
    let mut all = Warnings::new();
    for (id, saved) in &catalog.variants {
        if stop.is_due() {
            break;
        }
        let warnings = match RecalledVariant::new(catalog, saved) {
            Ok(recalled) => recalled.caveats,
            Err(mistakes) => vec![mistakes.to_string()],
        };
        all.insert(id.clone(), warnings);
    }
    all
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_can_be_browsed() {
        let mut kinds = KINDS;
        kinds.sort();
        assert_eq!(kinds, Kind::ALL);
    }
}

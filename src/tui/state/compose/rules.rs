//! The state of the rules pane: every rule that bears on the brief, the broken ones first.

use std::cmp::Reverse;

use indexmap::IndexMap;

use crate::catalog::{Amount, Id};
use crate::model::Task;
use crate::tui::action::Pane;
use crate::tui::open_brief::OpenBrief;
use crate::tui::ui::list::{Cursor, search};
use crate::tui::words::rule_title;

/// One rule, however many garments it applies to.
#[derive(Clone, Debug, Default)]
pub struct Row {
    pub id: Id,
    /// Its weight in this brief. A hard rule has none.
    pub weight: Option<Amount>,
    /// Whether the brief switches it off.
    pub is_off: bool,
    /// What it adds to the penalty of the shown variant, if that breaks it.
    pub penalty: Option<Amount>,
}

/// What the rows were made from.
#[derive(Default, PartialEq)]
struct RowsSource {
    task_version: u64,
    search_revision: u64,
    /// The index of the shown variant, or `None` for a design from another screen.
    shown: Option<usize>,
    query: String,
}

#[derive(Default)]
pub struct Rules {
    pub cursor: Cursor,
    pub query: String,
    pub rows: Vec<Row>,
    source: RowsSource,
}

impl Rules {
    pub fn current(&self) -> Option<&Row> {
        self.rows.get(self.cursor.at)
    }

    /// Returns whether there was a search.
    pub fn clear_search(&mut self) -> bool {
        let had_search = !self.query.is_empty();
        self.query.clear();
        had_search
    }

    pub fn refresh(&mut self, open_brief: &OpenBrief, task: &Task, focus: Pane) {
        let source = RowsSource {
            task_version: open_brief.version,
            search_revision: open_brief.search_revision,
            shown: open_brief
                .opened_design
                .is_none()
                .then_some(open_brief.shown),
            query: self.query.clone(),
        };
        if self.source == source {
            return;
        }

        let mut rows = all_rows(open_brief, task);
        if !self.query.is_empty() {
            rows = matching_rows(&rows, task, &self.query);
        }

        // The cursor follows its rule only while the user is working on it. Else it goes to the top.
        let is_new_search = !self.query.is_empty() && self.query != self.source.query;
        let followed = self
            .current()
            .filter(|_| focus == Pane::Rules && !is_new_search);
        let index = followed.and_then(|followed| rows.iter().position(|row| row.id == followed.id));

        self.cursor.at = index.unwrap_or(0);
        self.rows = rows;
        self.source = source;
    }
}

/// The broken rules, then those that the brief changes, then the others, each heaviest first.
fn all_rows(open_brief: &OpenBrief, task: &Task) -> Vec<Row> {
    let mut rows = IndexMap::new();
    for rule in &task.rules {
        let row = Row {
            id: rule.id.clone(),
            weight: rule.weight,
            ..Row::default()
        };
        rows.insert(&rule.id, row);
    }
    for id in &task.brief.off {
        let row = Row {
            id: id.clone(),
            is_off: true,
            ..Row::default()
        };
        rows.insert(id, row);
    }

    // A rule may be broken on several garments, and then the penalties add up.
    if let Some((_, variant)) = open_brief.shown_variant() {
        for broken in &variant.broken {
            if let Some(row) = rows.get_mut(&broken.rule)
                && !row.is_off
            {
                *row.penalty.get_or_insert_default() += broken.weight;
            }
        }
    }

    let mut rows: Vec<_> = rows.into_values().collect();
    rows.sort_by_key(|row| {
        let is_changed = row.is_off || task.brief.weights.contains_key(&row.id);
        Reverse((row.penalty, is_changed, row.weight))
    });
    rows
}

/// A rule is found by its title, its id and its reason.
fn matching_rows(rows: &[Row], task: &Task, query: &str) -> Vec<Row> {
    let mut texts = Vec::new();
    for Row { id, .. } in rows {
        let title = rule_title(&task.catalog, id);
        let why = task.catalog.rules.get(id).map_or("", |rule| &rule.why);
        texts.push(format!("{title} {id} {why}"));
    }

    let matches = search(query, &texts).into_iter();
    matches.map(|index| rows[index].clone()).collect()
}

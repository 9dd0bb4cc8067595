//! A dialog with a list to choose from, which typing narrows.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::catalog::{Catalog, Id, Kind, Record, Rgb};
use crate::tui::action::{Action, KeyContext};
use crate::tui::app::App;
use crate::tui::dialog_interface::{Dialog, Hint, Input};
use crate::tui::ui::list::{Cursor, search};
use crate::tui::ui::text_box::{Appearance, TextBox};
use crate::tui::ui::theme::{self, ACCENT, MUTED, PLAIN};
use crate::tui::ui::{PANEL_MARGIN, Ui, cells, cut_left, cut_top, percent_of};
use crate::tui::words;

const MIN_WIDTH: u16 = 44;
const MAX_WIDTH: u16 = 110;
const MAX_VISIBLE_ITEMS: u16 = 24;
/// The columns are sized from this many items, so that a very long list still opens at once.
const MAX_MEASURED_ITEMS: usize = 500;
/// The width of the tick box before a label.
const MARK_WIDTH: usize = 4;
/// The space between the labels and the notes.
const GAP_WIDTH: usize = 2;
/// However long the notes are, the labels may take this percentage of a row.
const LABELS_PERCENT: usize = 55;

/// One row of a [`Choice`].
pub struct Item<T> {
    /// What choosing it gives.
    pub value: T,
    label: String,
    /// A remark that is shown beside the label, and searched with it.
    note: String,
    is_ticked: bool,
    swatch: Option<Rgb>,
}

impl<T> Item<T> {
    pub fn new(value: T, label: impl Into<String>, note: impl Into<String>) -> Item<T> {
        Item {
            value,
            label: label.into(),
            note: note.into(),
            is_ticked: false,
            swatch: None,
        }
    }

    /// Says whether it is chosen when the dialog opens.
    pub fn ticked(self, is_ticked: bool) -> Item<T> {
        Item { is_ticked, ..self }
    }

    /// The same row with another value.
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Item<U> {
        Item {
            value: change(self.value),
            label: self.label,
            note: self.note,
            is_ticked: self.is_ticked,
            swatch: self.swatch,
        }
    }
}

impl Item<Id> {
    /// An item for each record of `kind`.
    pub fn records(catalog: &Catalog, kind: Kind, is_ticked: impl Fn(&Id) -> bool) -> Vec<Self> {
        let mut items = Vec::new();
        for (id, record) in catalog.records(kind) {
            let about = record.write().get("about").map(words::plain);
            let swatch = match &record {
                Record::Colour(colour) => colour.hex,
                _ => None,
            };
            items.push(Item {
                value: id.clone(),
                label: catalog.title(kind, id).to_owned(),
                note: about.unwrap_or_default(),
                is_ticked: is_ticked(id),
                swatch,
            });
        }
        items
    }
}

/// Takes the values of the chosen items.
type Accept<T> = Box<dyn FnOnce(&mut App, Vec<T>)>;

/// A list from which the user chooses one item, or several.
pub struct Choice<T> {
    title: String,
    items: Vec<Item<T>>,
    /// For each item, the text that the query is matched against.
    search_texts: Vec<String>,
    label_width: usize,
    note_width: usize,
    allows_many: bool,
    /// Whether the user has ticked or unticked anything.
    has_toggled: bool,
    query: TextBox,
    /// The indices of the items that match the query, the best first.
    matches: Vec<usize>,
    /// A position in `matches`.
    cursor: Cursor,
    accept: Accept<T>,
}

impl<T: 'static> Choice<T> {
    /// A choice of one item. The cursor starts on the one that is ticked.
    pub fn one(
        title: impl Into<String>,
        items: Vec<Item<T>>,
        accept: impl FnOnce(&mut App, T) + 'static,
    ) -> Choice<T> {
        let ticked = items.iter().position(|item| item.is_ticked);
        let mut choice = Choice::many(title, items, |app, mut chosen| {
            if let Some(only) = chosen.pop() {
                accept(app, only);
            }
        });

        choice.allows_many = false;
        choice.cursor.at = ticked.unwrap_or(0);
        choice
    }

    /// A choice of any number of items, which are ticked with the space bar.
    pub fn many(
        title: impl Into<String>,
        items: Vec<Item<T>>,
        accept: impl FnOnce(&mut App, Vec<T>) + 'static,
    ) -> Choice<T> {
        let search_texts = items
            .iter()
            .map(|item| format!("{} {}", item.label, item.note))
            .collect();

        Choice {
            title: title.into(),
            search_texts,
            label_width: column_width(items.iter().map(|item| &item.label)),
            note_width: column_width(items.iter().map(|item| &item.note)),
            allows_many: true,
            has_toggled: false,
            query: TextBox::default(),
            matches: (0..items.len()).collect(),
            items,
            cursor: Cursor::default(),
            accept: Box::new(accept),
        }
    }

    /// The index of the item under the cursor.
    fn current(&self) -> Option<usize> {
        self.matches.get(self.cursor.at).copied()
    }

    fn apply_query(&mut self) {
        self.matches = search(self.query.text(), &self.search_texts);
        self.cursor.at = 0;
    }

    fn toggle(&mut self) {
        let Some(index) = self.current() else {
            return;
        };
        let item = &mut self.items[index];
        item.is_ticked = !item.is_ticked;
        self.has_toggled = true;

        // The whole list comes back, ready for the next name to be typed.
        self.query = TextBox::default();
        self.apply_query();
        self.cursor.at = index;
    }

    /// Whether Enter chooses the item under the cursor. Where several may be chosen, it does so
    /// for a user who has typed a name, or who has not used the ticks at all.
    fn enter_chooses_current(&self) -> bool {
        let has_typed = !self.query.text().is_empty();
        let uses_ticks = self.has_toggled || self.items.iter().any(|item| item.is_ticked);
        !self.allows_many || has_typed || !uses_ticks
    }

    /// Closes the dialog and hands over what is chosen. It stays open if nothing matches.
    fn finish(mut self: Box<Self>, app: &mut App) {
        if self.enter_chooses_current() {
            let Some(current) = self.current() else {
                app.dialogs.push(self);
                return;
            };

            if !self.allows_many {
                for item in &mut self.items {
                    item.is_ticked = false;
                }
            }
            self.items[current].is_ticked = true;
        }

        let chosen = self.items.into_iter().filter(|item| item.is_ticked);
        (self.accept)(app, chosen.map(|item| item.value).collect());
    }

    fn popup_width(&self) -> u16 {
        let for_items = MARK_WIDTH + self.label_width + GAP_WIDTH + self.note_width;
        let for_title = self.title.len() + 2;
        let inner_width = cells(for_items.max(for_title));
        let width = inner_width.saturating_add(2 * PANEL_MARGIN.horizontal);
        width.clamp(MIN_WIDTH, MAX_WIDTH)
    }

    fn draw_query(&self, ui: &mut Ui<'_>, mut row: Rect) {
        ui.put(cut_left(&mut row, 2), Span::styled("›", ACCENT));
        if self.query.text().is_empty() {
            ui.put(row, Span::styled("type to narrow the list", MUTED));
        }
        ui.text_box(row, &self.query, Appearance::focused(PLAIN));
    }

    fn draw_item(&self, ui: &mut Ui<'_>, mut row: Rect, item: &Item<T>) {
        let beside_notes = row.width.saturating_sub(cells(GAP_WIDTH + self.note_width));
        let max_label_width = beside_notes.max(percent_of(row.width, LABELS_PERCENT));
        let label_width = cells(MARK_WIDTH + self.label_width).min(max_label_width);

        let mark = match (self.allows_many, item.is_ticked) {
            (true, true) => "[x] ",
            (true, false) => "[ ] ",
            (false, true) => "● ",
            (false, false) => "  ",
        };
        let label = Line::from(vec![Span::styled(mark, ACCENT), Span::raw(&item.label)]);
        ui.put(cut_left(&mut row, label_width), label);
        cut_left(&mut row, 1);

        if let Some(colour) = item.swatch {
            let swatch = theme::swatch(colour);
            ui.put(cut_left(&mut row, cells(swatch.width() + 1)), swatch);
        }
        ui.put(row, Span::styled(&item.note, MUTED));
    }
}

fn column_width<'a>(texts: impl Iterator<Item = &'a String>) -> usize {
    let measured = texts.take(MAX_MEASURED_ITEMS);
    let widths = measured.map(|text| Span::raw(text).width());
    widths.max().unwrap_or(0)
}

impl<T: 'static> Dialog<App> for Choice<T> {
    fn key_contexts(&self) -> &'static [KeyContext] {
        &[KeyContext::Choice]
    }

    fn takes_space(&self) -> bool {
        self.allows_many
    }

    fn hints(&self) -> Vec<Hint> {
        let mut hints = if self.allows_many {
            vec![(Action::Toggle, "tick"), (Action::Open, "done")]
        } else {
            vec![(Action::Open, "choose")]
        };
        hints.push((Action::Back, "cancel"));
        hints
    }

    fn handle(mut self: Box<Self>, input: Input, app: &mut App) {
        match input {
            Input::Action(Action::Back) => return,
            Input::Action(Action::Open) => return self.finish(app),
            Input::Action(Action::Move(step)) => self.cursor.step(step, self.matches.len()),
            Input::Action(Action::Toggle) if self.allows_many => self.toggle(),
            Input::Action(_) => {}
            Input::Click(index) => {
                self.cursor.set(index, self.matches.len());
                if !self.allows_many {
                    return self.finish(app);
                }
                self.toggle();
            }
            Input::Edit(request) => {
                self.query.edit(request);
                self.apply_query();
            }
            Input::Paste(text) => {
                self.query.paste_line(&text);
                self.apply_query();
            }
        }
        app.dialogs.push(self);
    }

    fn draw(&self, ui: &mut Ui<'_>, area: Rect, _: &App) {
        // The size depends on all the items, so it stays the same while the list narrows.
        let list_height = cells(self.items.len()).clamp(1, MAX_VISIBLE_ITEMS);
        let query_height = 1;
        let height = query_height + list_height + 2 * PANEL_MARGIN.vertical;
        let mut inside = ui.popup(area, &self.title, self.popup_width(), height);

        let count = format!("{} of {}", self.matches.len(), self.items.len());
        ui.note(inside.outer(PANEL_MARGIN), &count, MUTED);
        self.draw_query(ui, cut_top(&mut inside, query_height));

        if self.matches.is_empty() {
            ui.put(inside, Span::styled("Nothing matches", MUTED));
        }
        ui.list(
            inside,
            &self.cursor,
            self.matches.len(),
            true,
            |ui, row, index| {
                self.draw_item(ui, row, &self.items[self.matches[index]]);
            },
        );
    }
}

//! A list to choose from, narrowed by typing.

use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

use super::{Dialog, Hint, Input, hints};
use crate::catalog::{Catalog, Id, Kind, Record, Rgb};
use crate::tui::action::{Action, Place};
use crate::tui::app::App;
use crate::tui::ui::entry::{Entry, Look};
use crate::tui::ui::list::{Cursor, search};
use crate::tui::ui::theme::{self, ACCENT, MUTED, PLAIN};
use crate::tui::ui::{Ui, cells, cut_left, cut_top, share};

pub struct Item<T> {
    pub value: T,
    label: String,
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

    pub fn ticked(self, is_ticked: bool) -> Item<T> {
        Item { is_ticked, ..self }
    }

    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Item<U> {
        let Item {
            value,
            label,
            note,
            is_ticked,
            swatch,
        } = self;
        Item {
            value: change(value),
            label,
            note,
            is_ticked,
            swatch,
        }
    }
}

impl Item<Id> {
    /// The records of `kind`, with those that `is_ticked` takes ticked.
    pub fn records(catalog: &Catalog, kind: Kind, is_ticked: impl Fn(&Id) -> bool) -> Vec<Self> {
        let item = |(id, record): (&Id, Record)| {
            let about = record.write().get("about").map(crate::tui::words::plain);
            let swatch = if let Record::Colour(colour) = &record {
                colour.hex
            } else {
                None
            };
            let item = Item::new(
                id.clone(),
                catalog.title(kind, id),
                about.unwrap_or_default(),
            );
            Item {
                swatch,
                ..item.ticked(is_ticked(id))
            }
        };
        catalog.records(kind).map(item).collect()
    }
}

type Accept<T> = Box<dyn FnOnce(&mut App, Vec<T>)>;

pub struct Choice<T> {
    title: String,
    items: Vec<Item<T>>,
    texts: Vec<String>,
    /// The widest label and the widest note.
    widths: (usize, usize),
    takes_many: bool,
    has_toggled: bool,
    query: Entry,
    found: Vec<usize>,
    cursor: Cursor,
    accept: Accept<T>,
}

impl<T: 'static> Choice<T> {
    /// Starts on the ticked item.
    pub fn one(
        title: impl Into<String>,
        items: Vec<Item<T>>,
        accept: impl FnOnce(&mut App, T) + 'static,
    ) -> Choice<T> {
        let mut choice = Choice::many(title, items, |app, mut chosen| {
            if let Some(only) = chosen.pop() {
                accept(app, only);
            }
        });
        choice.takes_many = false;
        choice.cursor.at = choice
            .items
            .iter()
            .position(|item| item.is_ticked)
            .unwrap_or(0);
        choice
    }

    pub fn many(
        title: impl Into<String>,
        items: Vec<Item<T>>,
        accept: impl FnOnce(&mut App, Vec<T>) + 'static,
    ) -> Choice<T> {
        let widest = |text: fn(&Item<T>) -> &str| {
            items
                .iter()
                .take(500)
                .map(|item| Span::raw(text(item)).width())
                .max()
                .unwrap_or(0)
        };
        Choice {
            title: title.into(),
            texts: items
                .iter()
                .map(|item| format!("{} {}", item.label, item.note))
                .collect(),
            widths: (widest(|item| &item.label), widest(|item| &item.note)),
            takes_many: true,
            has_toggled: false,
            query: Entry::default(),
            found: (0..items.len()).collect(),
            items,
            cursor: Cursor::default(),
            accept: Box::new(accept),
        }
    }

    fn narrow(&mut self) {
        self.found = search(self.query.text(), &self.texts);
        self.cursor.at = 0;
    }

    fn toggle(&mut self) {
        let Some(&index) = self.found.get(self.cursor.at) else {
            return;
        };
        self.items[index].is_ticked ^= true;
        self.has_toggled = true;
        self.query = Entry::default();
        self.narrow();
        self.cursor.at = index;
    }

    fn finish(mut self: Box<Self>, app: &mut App) {
        let current = self.found.get(self.cursor.at).copied();
        // Whoever typed a name, or ticked nothing, means the item under the cursor.
        let is_bare = !self.has_toggled && !self.items.iter().any(|item| item.is_ticked);
        if !self.takes_many || is_bare || !self.query.text().is_empty() {
            let Some(current) = current else {
                return app.dialogs.push(self);
            };
            for (index, item) in self.items.iter_mut().enumerate() {
                item.is_ticked = index == current || self.takes_many && item.is_ticked;
            }
        }
        let chosen = self.items.into_iter().filter(|item| item.is_ticked);
        (self.accept)(app, chosen.map(|item| item.value).collect());
    }
}

impl<T: 'static> Dialog for Choice<T> {
    fn places(&self) -> &'static [Place] {
        &[Place::Choice]
    }

    fn takes_space(&self) -> bool {
        self.takes_many
    }

    fn hints(&self) -> Vec<Hint> {
        let (tick, accept) = if self.takes_many {
            ("tick", "done")
        } else {
            ("", "choose")
        };
        hints([
            (Action::Toggle, tick),
            (Action::Open, accept),
            (Action::Back, "cancel"),
        ])
    }

    fn take(mut self: Box<Self>, input: Input, app: &mut App) {
        match input {
            Input::Action(Action::Back) => return,
            Input::Action(Action::Open) => return self.finish(app),
            Input::Action(Action::Move(step)) => self.cursor.step(step, self.found.len()),
            Input::Action(Action::Toggle) if self.takes_many => self.toggle(),
            Input::Action(_) => {}
            Input::Click(index) => {
                self.cursor.set(index, self.found.len());
                if !self.takes_many {
                    return self.finish(app);
                }
                self.toggle();
            }
            Input::Edit(request) => {
                self.query.edit(request);
                self.narrow();
            }
            Input::Paste(text) => {
                self.query.paste(&text, false);
                self.narrow();
            }
        }
        app.dialogs.push(self);
    }

    fn draw(&self, ui: &mut Ui<'_>, area: Rect, _: &App) {
        let (labels, notes) = self.widths;
        let width = cells((labels + notes + 10).max(self.title.len() + 6)).clamp(44, 110);
        let mut inside = ui.popup(
            area,
            &self.title,
            width,
            cells(self.items.len()).clamp(1, 24) + 3,
        );
        let count = format!("{} of {}", self.found.len(), self.items.len());
        ui.note(inside.outer(Margin::new(2, 1)), &count, MUTED);
        let mut line = cut_top(&mut inside, 1);
        ui.put(cut_left(&mut line, 2), Span::styled("›", ACCENT));
        if self.query.text().is_empty() {
            ui.put(line, Span::styled("type to narrow the list", MUTED));
        }
        ui.entry(line, &self.query, Look::focused(PLAIN));
        if self.found.is_empty() {
            ui.put(inside, Span::styled("Nothing matches", MUTED));
        }
        let room = inside
            .width
            .saturating_sub(cells(notes + 2))
            .max(share(inside.width, 55));
        ui.list(
            inside,
            (&self.cursor, self.found.len()),
            true,
            |ui, mut row, index| {
                let item = &self.items[self.found[index]];
                let mark = match (self.takes_many, item.is_ticked) {
                    (true, true) => "[x] ",
                    (true, false) => "[ ] ",
                    (false, true) => "● ",
                    (false, false) => "  ",
                };
                let label = Line::from(vec![Span::styled(mark, ACCENT), Span::raw(&item.label)]);
                ui.put(cut_left(&mut row, cells(labels + 4).min(room)), label);
                cut_left(&mut row, 1);
                if let Some(colour) = item.swatch {
                    ui.put(cut_left(&mut row, 5), theme::swatch(colour));
                }
                ui.put(row, Span::styled(&item.note, MUTED));
            },
        );
    }
}

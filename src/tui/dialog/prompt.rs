//! One line to type: a number, a name, a file, or a search.

use std::path::{MAIN_SEPARATOR, PathBuf, is_separator};

use ratatui::layout::Rect;
use ratatui::text::Span;
use tui_input::InputRequest;

use super::{Dialog, Hint, Input, hints};
use crate::tui::action::{Action, Place};
use crate::tui::app::App;
use crate::tui::ui::entry::{Entry, Look};
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::{BAD, HEADING, INFO, OFFERED, PLAIN};
use crate::tui::ui::{Ui, capitalised, cells, cut_bottom, cut_left, cut_top};

const WIDTH: u16 = 68;
const MOST_FILES_SHOWN: usize = 30;

type Accept = Box<dyn Fn(&mut App, &str) -> Result<(), String>>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sort {
    Text,
    File,
    /// Acts on every key, on the last line of the screen.
    Search,
}

pub struct Prompt {
    title: String,
    help: String,
    sort: Sort,
    entry: Entry,
    /// The text is the one that was offered, which typing replaces.
    is_offer: bool,
    mistake: Option<String>,
    files: Vec<String>,
    accept: Accept,
}

impl Prompt {
    /// Stays open, showing the error, until `accept` takes the text.
    pub fn new(
        title: impl Into<String>,
        help: impl Into<String>,
        offer: impl Into<String>,
        accept: impl Fn(&mut App, &str) -> Result<(), String> + 'static,
    ) -> Prompt {
        Prompt {
            title: title.into(),
            help: help.into(),
            sort: Sort::Text,
            entry: Entry::new(offer),
            is_offer: true,
            mistake: None,
            files: Vec::new(),
            accept: Box::new(accept),
        }
    }

    /// Tab completes the name of a file.
    pub fn for_file(self) -> Prompt {
        Prompt {
            sort: Sort::File,
            ..self
        }
    }

    pub fn search(query: &str, apply: impl Fn(&mut App, &str) + 'static) -> Prompt {
        let prompt = Prompt::new("", "", query, move |app, text| {
            apply(app, text);
            Ok(())
        });
        Prompt {
            sort: Sort::Search,
            ..prompt
        }
    }

    fn edit(&mut self, replaces: bool, app: &mut App, edit: impl FnOnce(&mut Entry)) {
        if std::mem::take(&mut self.is_offer) && replaces {
            self.entry = Entry::default();
        }
        edit(&mut self.entry);
        (self.mistake, self.files) = (None, Vec::new());
        if self.sort == Sort::Search {
            self.mistake = (self.accept)(app, self.entry.text()).err();
        }
    }
}

/// The path that a user typed or dropped on the terminal, with `~` filled in.
pub fn expanded(text: &str) -> PathBuf {
    let text = text.trim().trim_matches(['\'', '"']);
    match (text.strip_prefix("~/"), std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => PathBuf::from(text),
    }
}

/// Extends the path in `entry` as far as the files that it could mean agree, and gives those.
pub fn complete_file(entry: &mut Entry) -> Vec<String> {
    let text = entry.text().to_owned();
    let (folder, start) = text.split_at(text.rfind(is_separator).map_or(0, |at| at + 1));
    let listed = std::fs::read_dir(if folder.is_empty() {
        ".".into()
    } else {
        expanded(folder)
    });
    let name = |file: std::fs::DirEntry| {
        let name = file.file_name().into_string().ok()?;
        let fits = name.starts_with(start) && (!name.starts_with('.') || !start.is_empty());
        fits.then(|| {
            if file.path().is_dir() {
                format!("{name}{MAIN_SEPARATOR}")
            } else {
                name
            }
        })
    };
    let mut names: Vec<_> = listed
        .into_iter()
        .flatten()
        .flatten()
        .filter_map(name)
        .collect();
    names.sort();
    if let (Some(first), Some(last)) = (names.first(), names.last()) {
        let common = first.chars().zip(last.chars()).take_while(|(a, b)| a == b);
        entry.replace(
            folder.len()..text.len(),
            &common.map(|(c, _)| c).collect::<String>(),
        );
    }
    names.truncate(if names.len() > 1 { MOST_FILES_SHOWN } else { 0 });
    names
}

impl Dialog for Prompt {
    fn places(&self) -> &'static [Place] {
        &[Place::Choice]
    }

    fn is_inline(&self) -> bool {
        self.sort == Sort::Search
    }

    fn hints(&self) -> Vec<Hint> {
        let complete = if self.sort == Sort::File {
            "complete"
        } else {
            ""
        };
        let (yes, no) = if self.is_inline() {
            ("keep", "clear")
        } else {
            ("accept", "cancel")
        };
        hints([
            (Action::Open, yes),
            (Action::Complete, complete),
            (Action::Back, no),
        ])
    }

    fn take(mut self: Box<Self>, input: Input, app: &mut App) {
        match input {
            Input::Action(Action::Back) => return self.edit(true, app, |e| *e = Entry::default()),
            Input::Action(Action::Open) if self.is_inline() => return,
            Input::Action(Action::Open) => match (self.accept)(app, self.entry.text().trim()) {
                Ok(()) => return,
                Err(mistake) => {
                    (self.mistake, self.is_offer) = (Some(capitalised(&mistake)), false)
                }
            },
            Input::Action(action @ Action::Move(_)) if self.is_inline() => app.act(action),
            Input::Action(Action::Complete) if self.sort == Sort::File => {
                (self.files, self.is_offer) = (complete_file(&mut self.entry), false);
            }
            Input::Edit(request) => {
                let replaces = matches!(request, InputRequest::InsertChar(_));
                self.edit(replaces, app, |entry| entry.edit(request));
            }
            Input::Paste(text) => self.edit(true, app, |entry| entry.paste(&text, false)),
            _ => {}
        }
        app.dialogs.push(self);
    }

    fn draw(&self, ui: &mut Ui<'_>, mut area: Rect, _: &App) {
        let look = Look::focused(if self.is_offer { OFFERED } else { PLAIN });
        if self.is_inline() {
            let width = cells(Span::raw(self.entry.text()).width() + 6).max(16);
            let mut line = cut_left(&mut cut_bottom(&mut area, 1), width);
            ui.clear(line);
            ui.put(cut_left(&mut line, 3), Span::styled(" /", HEADING));
            return ui.entry(line, &self.entry, look);
        }
        let mut below = Prose::of(self.mistake.clone().unwrap_or_default(), BAD);
        below.styled(self.files.join("  "), INFO).muted(&self.help);
        let room = WIDTH.min(area.width).saturating_sub(4);
        let typed = cells(self.entry.lines(room.saturating_sub(2)).len()).min(4);
        let height = cells(below.lines(room).count()).saturating_add(typed + 2);
        let mut inside = ui.popup(area, &self.title, WIDTH, height);
        let mut line = cut_top(&mut inside, typed);
        ui.put(cut_left(&mut line, 2), Span::styled("›", HEADING));
        ui.entry(line, &self.entry, look);
        ui.prose(inside, &below);
    }
}

//! Drives a workspace as a user would, and reads back its screen and its store.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Size;
use unicode_width::UnicodeWidthStr;

use crate::catalog::{Brief, Catalog};
use crate::formats::text::{self, Sources};
use crate::store::Store;
use crate::testing;
use crate::tui::app::App;
use crate::tui::{dispatch, frame, startup};

const COLOURS: &str = r##"
[colour]
ink = { name = "Ink", hex = "#1f2a44" }
sand = { name = "Sand", hex = "#d8c3a0" }
rust = { name = "Rust", hex = "#a4502c" }
"##;

/// The small knowledge base with colours, and with goals that leave the solver no ties to break.
pub fn fixture() -> Arc<Catalog> {
    let name = r#"name = "Hike""#;
    let goals = r#"goals = ["least cost", "least minutes", "most warmth"]"#;
    let text = testing::SMALL.replace(name, &format!("{name}\n{goals}"));
    testing::catalog(&(text + COLOURS))
}

pub fn bundled_catalog() -> Catalog {
    text::load(&Sources::bundled()).unwrap()
}

/// Whether `character` is a braille pattern with at least one dot.
pub fn is_braille(character: char) -> bool {
    ('\u{2801}'..='\u{28ff}').contains(&character)
}

/// A press of the key that the table of bindings calls `name`.
pub fn key(name: &str) -> Event {
    if let Some(letter) = name.strip_prefix("Ctrl-") {
        let code = key_code(&letter.to_lowercase());
        return Event::Key(KeyEvent::new(code, KeyModifiers::CONTROL));
    }
    Event::Key(key_code(name).into())
}

fn key_code(name: &str) -> KeyCode {
    match name {
        "Enter" => KeyCode::Enter,
        "Esc" => KeyCode::Esc,
        "Tab" => KeyCode::Tab,
        "Shift-Tab" => KeyCode::BackTab,
        "Space" => KeyCode::Char(' '),
        "Backspace" => KeyCode::Backspace,
        "Delete" => KeyCode::Delete,
        "Home" => KeyCode::Home,
        "End" => KeyCode::End,
        "PgUp" => KeyCode::PageUp,
        "PgDn" => KeyCode::PageDown,
        "↑" => KeyCode::Up,
        "↓" => KeyCode::Down,
        "←" => KeyCode::Left,
        "→" => KeyCode::Right,
        "F1" => KeyCode::F(1),
        "F2" => KeyCode::F(2),
        _ => KeyCode::Char(name.chars().next().unwrap()),
    }
}

/// A workspace under test. After each event it waits for all background work to end.
pub struct Harness {
    pub app: App,
    /// The size of the terminal that it draws on.
    pub size: Size,
}

impl Harness {
    /// A workspace on [`fixture`], kept in memory.
    pub fn new() -> Harness {
        Harness::on(Store::in_memory(fixture()))
    }

    pub fn on(store: Store) -> Harness {
        let catalog = store.load().unwrap();
        let mut tui = Harness {
            app: startup::open_workspace(store, catalog).unwrap(),
            size: Size::new(80, 24),
        };
        tui.settle();
        tui
    }

    /// Waits until no background work is running.
    pub fn settle(&mut self) {
        while self.app.refresh().is_busy.get() {
            std::thread::sleep(Duration::from_micros(200));
        }
    }

    pub fn send(&mut self, event: Event) -> &mut Harness {
        dispatch::handle_event(&mut self.app, event);
        self.settle();
        self
    }

    /// Presses keys, named as in the table of bindings and separated by spaces. A word that starts
    /// with `'` is typed as text, with `_` for a space.
    pub fn press(&mut self, keys: &str) -> &mut Harness {
        for name in keys.split(' ') {
            if let Some(text) = name.strip_prefix('\'') {
                self.type_text(&text.replace('_', " "));
            } else {
                self.send(key(name));
            }
        }
        self
    }

    fn type_text(&mut self, text: &str) {
        for character in text.chars() {
            self.send(Event::Key(KeyCode::Char(character).into()));
        }
    }

    pub fn paste_path(&mut self, path: &Path) -> &mut Harness {
        self.send(Event::Paste(path.display().to_string()))
    }

    /// Draws frames until one has all its sketches, and returns that one.
    pub fn buffer(&mut self) -> Buffer {
        let backend = TestBackend::new(self.size.width, self.size.height);
        let mut terminal = Terminal::new(backend).unwrap();
        loop {
            let drawn = terminal
                .draw(|frame| frame::draw(&mut self.app, frame))
                .unwrap();
            if !self.app.sketch_cache.is_busy() {
                return drawn.buffer.clone();
            }
            self.settle();
        }
    }

    /// The text on the screen.
    pub fn screen(&mut self) -> String {
        let buffer = self.buffer();
        let rows = buffer.content.chunks(self.size.width.into());
        rows.map(row_text).collect::<Vec<_>>().join("\n")
    }

    /// Asserts that `text` is on the screen.
    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Harness {
        let screen = self.screen();
        assert!(screen.contains(text), "no `{text}` in\n{screen}");
        self
    }

    /// Asserts that `text` is not on the screen.
    #[track_caller]
    pub fn lacks(&mut self, text: &str) -> &mut Harness {
        let screen = self.screen();
        assert!(!screen.contains(text), "`{text}` in\n{screen}");
        self
    }

    /// The catalog as the store has it.
    pub fn stored(&self) -> Arc<Catalog> {
        self.app.history.store.load().unwrap()
    }

    /// The id of the open brief.
    pub fn brief_id(&self) -> &str {
        self.app.open_brief.id.as_deref().unwrap()
    }

    /// The open brief as the store has it.
    pub fn brief(&self) -> Arc<Brief> {
        Arc::clone(&self.stored().briefs[self.brief_id()])
    }
}

/// The text of one row. A wide character hides the cell after it, so that cell is skipped.
fn row_text(cells: &[Cell]) -> String {
    let mut text = String::new();
    let mut width = 0;
    for (column, cell) in cells.iter().enumerate() {
        if width <= column {
            text.push_str(cell.symbol());
            width += cell.symbol().width();
        }
    }
    text.trim_end().to_owned()
}

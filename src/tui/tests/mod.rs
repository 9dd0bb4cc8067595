//! The workspace without a terminal: keys go in, and frames and the store come out.

mod editing;
mod guiding;
mod manual;
mod random;
mod screens;

use std::sync::Arc;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::Buffer;
use unicode_width::UnicodeWidthStr;

use super::app::App;
use super::frame;
use crate::catalog::{Brief, Catalog};
use crate::store::Store;
use crate::testing;

const COLOURS: &str = r##"
[colour]
ink = { name = "Ink", hex = "#1f2a44" }
sand = { name = "Sand", hex = "#d8c3a0" }
rust = { name = "Rust", hex = "#a4502c" }
"##;

/// The small knowledge base with colours, and goals that leave the solver no ties to break.
fn fixture() -> Arc<Catalog> {
    let goals = "name = \"Hike\"\ngoals = [\"least cost\", \"least minutes\", \"most warmth\"]";
    testing::catalog(&(testing::SMALL.replace("name = \"Hike\"", goals) + COLOURS))
}

/// The key that the table of actions calls `name`.
fn key(name: &str) -> Event {
    let typed = |name: &str| KeyCode::Char(name.chars().next().unwrap());
    let code = match name {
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
        _ => match name.strip_prefix("Ctrl-") {
            Some(letter) => {
                return Event::Key(KeyEvent::new(
                    typed(&letter.to_lowercase()),
                    KeyModifiers::CONTROL,
                ));
            }
            None => typed(name),
        },
    };
    Event::Key(code.into())
}

struct Sitting {
    app: App,
    size: (u16, u16),
}

impl Sitting {
    fn new() -> Sitting {
        Sitting::on(Store::in_memory(fixture()))
    }

    fn on(store: Store) -> Sitting {
        let catalog = store.load().unwrap();
        let mut sitting = Sitting {
            app: App::new(store, catalog).unwrap(),
            size: (80, 24),
        };
        sitting.settle();
        sitting
    }

    fn settle(&mut self) {
        while self.app.refresh().is_busy.get() {
            std::thread::sleep(std::time::Duration::from_micros(200));
        }
    }

    /// Presses keys, named as in the table and separated by spaces. `'text` types the text, with
    /// `_` for a space.
    fn press(&mut self, keys: &str) -> &mut Sitting {
        for name in keys.split(' ') {
            let events = match name.strip_prefix('\'') {
                Some(text) => text
                    .replace('_', " ")
                    .chars()
                    .map(|c| key(&c.to_string()))
                    .collect(),
                None => vec![key(name)],
            };
            for event in events {
                self.send(event);
            }
        }
        self
    }

    fn send(&mut self, event: Event) -> &mut Sitting {
        self.app.handle(event);
        self.settle();
        self
    }

    fn buffer(&mut self) -> Buffer {
        let mut terminal = Terminal::new(TestBackend::new(self.size.0, self.size.1)).unwrap();
        loop {
            let drawn = terminal
                .draw(|frame| frame::draw(&mut self.app, frame))
                .unwrap();
            if !self.app.gallery.is_busy() {
                return drawn.buffer.clone();
            }
            self.settle();
        }
    }

    fn screen(&mut self) -> String {
        let buffer = self.buffer();
        let line = |cells: &[ratatui::buffer::Cell]| {
            let (mut line, mut width) = (String::new(), 0);
            for (column, cell) in cells.iter().enumerate() {
                if width <= column {
                    line.push_str(cell.symbol());
                    width += cell.symbol().width();
                }
            }
            line.trim_end().to_owned()
        };
        buffer
            .content
            .chunks(self.size.0.into())
            .map(line)
            .collect::<Vec<_>>()
            .join("\n")
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Sitting {
        let screen = self.screen();
        assert!(screen.contains(text), "no `{text}` in\n{screen}");
        self
    }

    #[track_caller]
    fn lacks(&mut self, text: &str) -> &mut Sitting {
        let screen = self.screen();
        assert!(!screen.contains(text), "`{text}` in\n{screen}");
        self
    }

    fn stored(&self) -> Arc<Catalog> {
        self.app.library.store.load().unwrap()
    }

    fn brief(&self) -> Arc<Brief> {
        Arc::clone(&self.stored().briefs[self.app.desk.brief.as_ref().unwrap()])
    }
}

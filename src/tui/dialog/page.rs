//! A text to read, which may end in a question.

use ratatui::layout::Rect;

use super::{Dialog, Hint, Input, hints};
use crate::tui::action::{Action, Move, Place};
use crate::tui::app::App;
use crate::tui::ui::list::Scroll;
use crate::tui::ui::prose::Prose;
use crate::tui::ui::{Ui, cells, theme};

type Accept = Box<dyn FnOnce(&mut App)>;

pub struct Page {
    title: String,
    text: Box<dyn Fn(&App) -> Prose>,
    scroll: Scroll,
    accept: Option<(&'static str, Accept)>,
    decline: &'static str,
}

impl Page {
    pub fn new(title: impl Into<String>, prose: Prose) -> Page {
        Page::live(title, move |_| prose.clone())
    }

    /// A page that follows the workspace, for a text that may still be being worked out.
    pub fn live(title: impl Into<String>, text: impl Fn(&App) -> Prose + 'static) -> Page {
        let (title, text) = (title.into(), Box::new(text));
        Page {
            title,
            text,
            scroll: Scroll::default(),
            accept: None,
            decline: "close",
        }
    }

    /// Makes it a question. The labels say what Enter and Esc do.
    pub fn asking(
        self,
        [yes, no]: [&'static str; 2],
        accept: impl FnOnce(&mut App) + 'static,
    ) -> Page {
        Page {
            accept: Some((yes, Box::new(accept))),
            decline: no,
            ..self
        }
    }
}

impl Dialog for Page {
    fn places(&self) -> &'static [Place] {
        &[Place::Page, Place::Lists]
    }

    fn hints(&self) -> Vec<Hint> {
        let yes = self.accept.as_ref().map_or("", |(label, _)| label);
        hints([
            (Action::Open, yes),
            (Action::Back, self.decline),
            (Action::Move(Move::Down), "scroll"),
        ])
    }

    fn take(mut self: Box<Self>, input: Input, app: &mut App) {
        match input {
            Input::Action(Action::Back) => return,
            Input::Action(Action::Open) => {
                return self.accept.into_iter().for_each(|(_, accept)| accept(app));
            }
            Input::Action(Action::Move(step)) => self.scroll.step(step),
            _ => {}
        }
        app.dialogs.push(self);
    }

    fn draw(&self, ui: &mut Ui<'_>, area: Rect, app: &App) {
        let mut prose = (self.text)(app);
        let answers = self
            .accept
            .as_ref()
            .map(|(yes, _)| format!("Enter: {yes} · Esc: {}", self.decline));
        if answers.is_some() {
            prose.gap();
        }
        let width = cells(prose.width() + 4).clamp(48, 100).min(area.width);
        let lines: Vec<_> = prose.lines(width.saturating_sub(4)).collect();
        let inside = ui.popup(area, &self.title, width, cells(lines.len() + 2));
        for (row, index) in ui.scrolled(inside, &self.scroll, lines.len()) {
            ui.put(row, lines[index].clone());
        }
        let frame = inside.outer(ratatui::layout::Margin::new(2, 1));
        ui.note(frame, &answers.unwrap_or_default(), theme::HEADING);
    }
}

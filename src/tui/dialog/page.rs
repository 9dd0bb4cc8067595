//! A dialog with a text to read, which may end in a question.

use std::rc::Rc;

use ratatui::layout::Rect;

use crate::tui::action::{Action, KeyContext, Move};
use crate::tui::app::App;
use crate::tui::dialog_interface::{Dialog, Hint, Input};
use crate::tui::ui::list::Scroll;
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::HEADING;
use crate::tui::ui::{PANEL_MARGIN, Ui, cells};

const MIN_WIDTH: u16 = 48;
const MAX_WIDTH: u16 = 100;

/// A text in a popup, which scrolls if it is long.
pub struct Page {
    title: String,
    text: Box<dyn Fn(&App) -> Prose>,
    scroll: Scroll,
    question: Option<Question>,
    offer: Option<Offer>,
}

/// The two answers to a page that asks something.
struct Question {
    yes_label: &'static str,
    no_label: &'static str,
    on_yes: Box<dyn FnOnce(&mut App)>,
}

/// One more thing that can be done from a page, which stays open.
struct Offer {
    action: Action,
    label: &'static str,
    run: Rc<dyn Fn(&mut App)>,
}

impl Page {
    pub fn new(title: impl Into<String>, prose: Prose) -> Page {
        Page::live(title, move |_| prose.clone())
    }

    /// A page whose text is made anew for each frame, so it can follow work that is still running.
    pub fn live(title: impl Into<String>, text: impl Fn(&App) -> Prose + 'static) -> Page {
        Page {
            title: title.into(),
            text: Box::new(text),
            scroll: Scroll::default(),
            question: None,
            offer: None,
        }
    }

    /// Makes it a question. The labels say what Enter and Esc do.
    pub fn asking(
        mut self,
        [yes_label, no_label]: [&'static str; 2],
        on_yes: impl FnOnce(&mut App) + 'static,
    ) -> Page {
        self.question = Some(Question {
            yes_label,
            no_label,
            on_yes: Box::new(on_yes),
        });
        self
    }

    /// Makes the key of `action` call `run`. The footer shows that key with `label`.
    pub fn offering(
        mut self,
        action: Action,
        label: &'static str,
        run: impl Fn(&mut App) + 'static,
    ) -> Page {
        self.offer = Some(Offer {
            action,
            label,
            run: Rc::new(run),
        });
        self
    }
}

impl Dialog<App> for Page {
    fn key_contexts(&self) -> &'static [KeyContext] {
        &[KeyContext::Page, KeyContext::Lists]
    }

    fn hints(&self) -> Vec<Hint> {
        let mut hints = match &self.question {
            Some(question) => vec![
                (Action::Open, question.yes_label),
                (Action::Back, question.no_label),
            ],
            None => vec![(Action::Back, "close")],
        };
        if let Some(offer) = &self.offer {
            hints.push((offer.action, offer.label));
        }
        hints.push((Action::Move(Move::Down), "scroll"));
        hints
    }

    fn handle(mut self: Box<Self>, input: Input, app: &mut App) {
        match input {
            Input::Action(Action::Back) => return,
            Input::Action(Action::Open) => {
                if let Some(question) = self.question {
                    (question.on_yes)(app);
                }
                return;
            }
            Input::Action(Action::Move(step)) => self.scroll.step(step),
            Input::Action(action) => {
                if let Some(offer) = self.offer.as_ref().filter(|offer| offer.action == action) {
                    // The page goes back first, so that a dialog that `run` opens lies over it.
                    let run = Rc::clone(&offer.run);
                    app.dialogs.push(self);
                    run(app);
                    return;
                }
            }
            _ => {}
        }
        app.dialogs.push(self);
    }

    fn draw(&self, ui: &mut Ui<'_>, area: Rect, app: &App) {
        let mut prose = (self.text)(app);
        if self.question.is_some() {
            prose.gap();
        }

        // The width is chosen first, since the height depends on how the text wraps.
        let margins = 2 * PANEL_MARGIN.horizontal;
        let unwrapped_width = cells(prose.width()).saturating_add(margins);
        let width = unwrapped_width.clamp(MIN_WIDTH, MAX_WIDTH).min(area.width);
        let lines: Vec<_> = prose.lines(width.saturating_sub(margins)).collect();
        let height = cells(lines.len()).saturating_add(2 * PANEL_MARGIN.vertical);

        let inside = ui.popup(area, &self.title, width, height);
        for (row, index) in ui.scrolled(inside, &self.scroll, lines.len()) {
            ui.put(row, lines[index].clone());
        }

        if let Some(question) = &self.question {
            let answers = format!("Enter: {} · Esc: {}", question.yes_label, question.no_label);
            ui.note(inside.outer(PANEL_MARGIN), &answers, HEADING);
        }
    }
}

//! A dialog with one line to type: a number, a name, a path or a search.

use ratatui::layout::Rect;
use ratatui::text::Span;

use super::paths::complete_path;
use crate::printable::capitalised;
use crate::tui::action::{Action, KeyContext};
use crate::tui::app::App;
use crate::tui::dialog_interface::{Dialog, Hint, Input};
use crate::tui::ui::prose::Prose;
use crate::tui::ui::text_box::{Appearance, TextBox};
use crate::tui::ui::theme::{BAD, HEADING, INFO, PLAIN, REPLACEABLE};
use crate::tui::ui::{PANEL_MARGIN, Ui, cells, cut_bottom, cut_left, cut_top};

const POPUP_WIDTH: u16 = 68;
const MAX_TYPED_LINES: u16 = 4;
/// The room for the mark before the text, in a popup and in a search.
const POPUP_MARK_WIDTH: u16 = 2;
const SEARCH_MARK_WIDTH: u16 = 3;
const MIN_SEARCH_WIDTH: u16 = 16;

/// Takes the typed text, or says what is wrong with it.
type Accept = Box<dyn Fn(&mut App, &str) -> Result<(), String>>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Text,
    /// Tab completes the text as a path.
    Path,
    /// The text is applied after every key, and is typed on the screen's last line.
    Search,
}

/// A request for one line of text.
pub struct Prompt {
    title: String,
    help: String,
    mode: Mode,
    text_box: TextBox,
    /// Whether the text is still the initial one, which typing replaces.
    is_untouched: bool,
    /// Why the text was last refused.
    mistake: Option<String>,
    /// The names among which the last completion could not choose.
    candidates: Vec<String>,
    accept: Accept,
}

impl Prompt {
    /// A prompt that stays open, showing the error, until `accept` takes the text.
    pub fn new(
        title: impl Into<String>,
        help: impl Into<String>,
        initial_text: impl Into<String>,
        accept: impl Fn(&mut App, &str) -> Result<(), String> + 'static,
    ) -> Prompt {
        Prompt {
            title: title.into(),
            help: help.into(),
            mode: Mode::Text,
            text_box: TextBox::new(initial_text),
            is_untouched: true,
            mistake: None,
            candidates: Vec::new(),
            accept: Box::new(accept),
        }
    }

    /// Makes Tab complete the name of a file.
    pub fn for_file(mut self) -> Prompt {
        self.mode = Mode::Path;
        self
    }

    /// A search line. It calls `apply` after every key, and with an empty text if it is cancelled.
    pub fn search(query: &str, apply: impl Fn(&mut App, &str) + 'static) -> Prompt {
        let mut prompt = Prompt::new("", "", query, move |app, text| {
            apply(app, text);
            Ok(())
        });
        prompt.mode = Mode::Search;
        prompt
    }

    /// Must follow every edit. It drops what was said about the old text, and updates a search.
    fn text_changed(&mut self, app: &mut App) {
        self.is_untouched = false;
        self.mistake = None;
        self.candidates.clear();

        if self.mode == Mode::Search {
            self.mistake = (self.accept)(app, self.text_box.text()).err();
        }
    }

    fn appearance(&self) -> Appearance {
        let style = if self.is_untouched {
            REPLACEABLE
        } else {
            PLAIN
        };
        Appearance::focused(style)
    }

    fn draw_search_line(&self, ui: &mut Ui<'_>, mut area: Rect) {
        // The line grows with its text, and keeps as much room after the text as before it.
        let text_width = cells(Span::raw(self.text_box.text()).width());
        let width = text_width.saturating_add(2 * SEARCH_MARK_WIDTH);
        let mut last_row = cut_bottom(&mut area, 1);
        let mut line = cut_left(&mut last_row, width.max(MIN_SEARCH_WIDTH));

        ui.clear(line);
        let mark_area = cut_left(&mut line, SEARCH_MARK_WIDTH);
        ui.put(mark_area, Span::styled(" /", HEADING));
        ui.text_box(line, &self.text_box, self.appearance());
    }

    fn draw_popup(&self, ui: &mut Ui<'_>, area: Rect) {
        let mut notes = Prose::default();
        notes.styled(self.mistake.as_deref().unwrap_or_default(), BAD);
        notes.styled(self.candidates.join("  "), INFO);
        notes.muted(&self.help);

        // The popup is as tall as the wrapped text and the notes under it.
        let outer_width = POPUP_WIDTH.min(area.width);
        let inner_width = outer_width.saturating_sub(2 * PANEL_MARGIN.horizontal);
        let text_width = inner_width.saturating_sub(POPUP_MARK_WIDTH);
        let text_height = cells(self.text_box.lines(text_width).len()).min(MAX_TYPED_LINES);
        let notes_height = cells(notes.lines(inner_width).count());
        let height = notes_height.saturating_add(text_height + 2 * PANEL_MARGIN.vertical);

        let mut inside = ui.popup(area, &self.title, POPUP_WIDTH, height);
        let mut text_area = cut_top(&mut inside, text_height);
        let mark_area = cut_left(&mut text_area, POPUP_MARK_WIDTH);
        ui.put(mark_area, Span::styled("›", HEADING));
        ui.text_box(text_area, &self.text_box, self.appearance());
        ui.prose(inside, &notes);
    }
}

impl Dialog<App> for Prompt {
    fn key_contexts(&self) -> &'static [KeyContext] {
        &[KeyContext::Choice]
    }

    fn is_inline(&self) -> bool {
        self.mode == Mode::Search
    }

    fn hints(&self) -> Vec<Hint> {
        match self.mode {
            Mode::Text => vec![(Action::Open, "accept"), (Action::Back, "cancel")],
            Mode::Path => vec![
                (Action::Open, "accept"),
                (Action::Complete, "complete"),
                (Action::Back, "cancel"),
            ],
            Mode::Search => vec![(Action::Open, "keep"), (Action::Back, "clear")],
        }
    }

    fn handle(mut self: Box<Self>, input: Input, app: &mut App) {
        if self.is_untouched && input.inserts_text() {
            self.text_box = TextBox::default();
        }

        let is_search = self.mode == Mode::Search;
        match input {
            // Cancelling empties the text first, which is what clears a search.
            Input::Action(Action::Back) => {
                self.text_box = TextBox::default();
                self.text_changed(app);
                return;
            }
            Input::Action(Action::Open) if is_search => return,
            Input::Action(Action::Open) => {
                let Err(mistake) = (self.accept)(app, self.text_box.text().trim()) else {
                    return;
                };
                self.mistake = Some(capitalised(&mistake));
                self.is_untouched = false;
            }
            // The arrows move through the results of a search while it is being typed.
            Input::Action(action @ Action::Move(_)) if is_search => {
                app.requested_action = Some(action)
            }
            Input::Action(Action::Complete) if self.mode == Mode::Path => {
                self.candidates = complete_path(&mut self.text_box);
                self.is_untouched = false;
            }
            Input::Edit(request) => {
                self.text_box.edit(request);
                self.text_changed(app);
            }
            Input::Paste(text) => {
                self.text_box.paste_line(&text);
                self.text_changed(app);
            }
            Input::Action(_) | Input::Click(_) => {}
        }
        app.dialogs.push(self);
    }

    fn draw(&self, ui: &mut Ui<'_>, area: Rect, _: &App) {
        if self.is_inline() {
            self.draw_search_line(ui, area);
        } else {
            self.draw_popup(ui, area);
        }
    }
}

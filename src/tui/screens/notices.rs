//! What several screens say about a search: why it has no result yet, and its notes.

use ratatui::layout::Rect;

use crate::printable::capitalised;
use crate::studio::Note;
use crate::tui::action::Screen;
use crate::tui::advice;
use crate::tui::app::App;
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::{BAD, INFO, MUTED, WARN};
use crate::tui::ui::{Ui, cells, cut_bottom, percent_of};
use crate::tui::work::Work;

const IMPOSSIBLE: &str = "The brief has no variant.\n\nPress 1 to see why, and to repair it.";
const MAX_NOTES_PERCENT: usize = 25;

/// Says why `work` has nothing to show. While it runs, that is its `activity`.
pub fn draw_wait<K, T>(ui: &mut Ui<'_>, area: Rect, app: &App, work: &Work<K, T>, activity: &str) {
    let search = &app.open_brief.search;
    let rests_on_brief = app.screen != Screen::Check;
    let search_failure = search.failure().filter(|_| rests_on_brief);

    if let Some(failure) = work.failure().or(search_failure) {
        ui.notice(area, &capitalised(failure), BAD);
    } else if rests_on_brief && app.open_brief.is_impossible() {
        ui.notice(area, IMPOSSIBLE, BAD);
    } else if work.is_running() || search.is_running() {
        ui.notice(area, &format!("{} {activity}", ui.spinner), INFO);
    } else {
        ui.notice(area, "The search stopped before it found anything.", MUTED);
    }
}

/// Draws the notes of a search for colourways, and cuts their room off the bottom of `area`.
pub fn draw_colouring_notes(ui: &mut Ui<'_>, area: &mut Rect, notes: &[Note]) {
    let mut prose = Prose::default();
    for note in notes {
        prose.styled(format!("! Colourways: {}", advice::note_text(note)), WARN);
    }

    let needed = cells(prose.lines(area.width).count());
    let height = needed.min(percent_of(area.height, MAX_NOTES_PERCENT));
    ui.prose(cut_bottom(area, height), &prose);
}

/// `text`, after the spinner while `work` is running.
pub fn with_spinner<K, T>(ui: &Ui<'_>, work: &Work<K, T>, text: String) -> String {
    if work.is_running() {
        format!("{} {text}", ui.spinner)
    } else {
        text
    }
}

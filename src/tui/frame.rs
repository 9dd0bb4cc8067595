//! Draws one frame: the tabs, the screen, any dialogs, the message and the footer.

use ratatui::Frame;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Modifier;
use ratatui::text::{Line, Span};

use super::action::{Action, KeyContext, Move, Screen, bindings, bindings_in};
use super::app::{App, Tone};
use super::dialog_interface::Dialog;
use super::screens;
use super::ui::prose::Prose;
use super::ui::theme::{
    ACCENT, BAD, BEHIND_DIALOG, GOOD, HEADING, INFO, MUTED, PLAIN, SELECTED, WARN,
};
use super::ui::{Hit, PANEL_MARGIN, Ui, cells, cut_bottom, cut_left, cut_right, cut_top};

const SPINNER: [&str; 4] = ["◐", "◓", "◑", "◒"];
/// From this width, the top row has room for the program's name and for a longer warning.
const WIDE_TOP_ROW: u16 = 110;
const MAX_MESSAGE_LINES: usize = 8;

/// Draws `app`. This changes only its cache of sketches and its record of what can be clicked.
pub fn draw(app: &mut App, frame: &mut Frame<'_>) {
    // The cache is taken out, so that the rest of `app` can be shared while drawing.
    let mut sketch_cache = std::mem::take(&mut app.sketch_cache);
    let mut area = frame.area();
    let mut ui = Ui {
        buffer: frame.buffer_mut(),
        sketch_cache: &mut sketch_cache,
        hits: Vec::new(),
        cursor: None,
        is_covered: app.dialogs.iter().any(|dialog| !dialog.is_inline()),
        spinner: SPINNER[app.spins % SPINNER.len()],
    };

    let top_row = cut_top(&mut area, 1);
    let bottom_row = cut_bottom(&mut area, 1);
    draw_top_row(&mut ui, top_row, app);
    screens::draw(&mut ui, area, app);
    draw_dialogs(&mut ui, area, app);
    draw_message(&mut ui, area, app);
    draw_footer(&mut ui, bottom_row, app);

    let Ui { hits, cursor, .. } = ui;
    app.depth.apply(frame.buffer_mut());
    if let Some(cursor) = cursor {
        frame.set_cursor_position(cursor);
    }

    sketch_cache.end_frame();
    app.sketch_cache = sketch_cache;
    app.hits = hits;
}

fn draw_top_row(ui: &mut Ui<'_>, mut area: Rect, app: &App) {
    let is_wide = area.width >= WIDE_TOP_ROW;
    if is_wide {
        let name = Span::styled(" Croquis", HEADING);
        ui.put(cut_left(&mut area, cells(name.width() + 2)), name);
    }

    let spinner = if app.is_busy { ui.spinner } else { "" };
    ui.put_right(cut_right(&mut area, 2), Span::styled(spinner, INFO));

    let is_in_memory = app.history.store.folder().is_none();
    if is_in_memory {
        let text = if is_wide {
            " edits are not kept"
        } else {
            " unsaved"
        };
        let warning = Span::styled(text, WARN);
        ui.put(cut_right(&mut area, cells(warning.width())), warning);
    }

    draw_tabs(ui, area, app.screen);
}

fn draw_tabs(ui: &mut Ui<'_>, mut area: Rect, current: Screen) {
    // As room runs short the gaps go first, and then the titles of the other screens.
    let room = usize::from(area.width);
    let width_with_titles: usize = Screen::ALL
        .iter()
        .map(|screen| " 1 ".len() + screen.title().len())
        .sum();
    let has_titles = room > width_with_titles;
    let has_gaps = room >= width_with_titles + Screen::ALL.len();

    for (screen, number) in Screen::ALL.into_iter().zip(1..) {
        let title = screen.title();
        let tab = if screen == current {
            let style = SELECTED.add_modifier(Modifier::BOLD);
            Line::styled(format!(" {number} {title} "), style)
        } else {
            let mut tab = Line::from(Span::styled(format!(" {number}"), ACCENT));
            if has_titles {
                tab.push_span(format!(" {title}"));
            }
            if has_gaps {
                tab.push_span(" ");
            }
            tab
        };

        let tab_area = cut_left(&mut area, cells(tab.width()));
        ui.hits.push((tab_area, Hit::Action(Action::Go(screen))));
        ui.put(tab_area, tab);
    }
}

fn draw_dialogs(ui: &mut Ui<'_>, area: Rect, app: &App) {
    for (index, dialog) in app.dialogs.iter().enumerate() {
        if !dialog.is_inline() {
            ui.buffer.set_style(area, BEHIND_DIALOG);
        }

        // Only the top dialog takes clicks and has the cursor.
        ui.hits.clear();
        ui.cursor = None;
        ui.is_covered = index + 1 < app.dialogs.len();
        dialog.draw(ui, area, app);
    }
}

/// Shows the latest message or, if there is none, what a background job is doing.
fn draw_message(ui: &mut Ui<'_>, mut area: Rect, app: &App) {
    let (mark, style, text) = match (&app.message, app.jobs.first()) {
        (Some((Tone::Hint, text)), _) => ("›", INFO, text),
        (Some((Tone::Done, text)), _) => ("✓", GOOD, text),
        (Some((Tone::Warning, text)), _) => ("!", BAD, text),
        (None, Some(job)) => (ui.spinner, INFO, &job.activity),
        (None, None) => return,
    };
    let mark = Span::styled(format!("{mark} "), style);
    let mut prose = Prose::default();
    prose.item(mark, text, style.add_modifier(Modifier::BOLD));

    // One line goes on the screen's lower border, and a longer message in a box there.
    let width = area.width.saturating_sub(2 * PANEL_MARGIN.horizontal);
    let lines: Vec<_> = prose.lines(width).collect();
    if let [line] = lines.as_slice() {
        draw_on_border(ui, cut_bottom(&mut area, 1), line.clone());
    } else {
        let height = cells(lines.len().min(MAX_MESSAGE_LINES)) + 2 * PANEL_MARGIN.vertical;
        let panel = cut_bottom(&mut area, height);
        ui.clear(panel);
        let inside = ui.panel(panel, "", true);
        ui.prose(inside, &prose);
    }
}

/// Writes `line` at the left of `border`, the lower border of the screen's panels.
fn draw_on_border(ui: &mut Ui<'_>, border: Rect, line: Line<'_>) {
    let mut rest = border.inner(Margin::new(1, 0));
    let padded = cut_left(&mut rest, cells(line.width() + 2));
    ui.clear(padded);
    ui.put(padded.inner(Margin::new(1, 0)), line);

    // If the line covers the start of a panel's note, the rest of that note is erased too.
    for position in rest.positions() {
        let Some(cell) = ui.buffer.cell_mut(position) else {
            break;
        };
        let is_border = "─╯╰".contains(cell.symbol());
        if is_border {
            break;
        }
        cell.set_symbol("─").set_style(MUTED);
    }
}

/// A key and what it does, as the footer shows them.
struct KeyHint {
    action: Action,
    key: &'static str,
    label: &'static str,
}

impl KeyHint {
    const HELP: KeyHint = KeyHint {
        action: Action::Help,
        key: "?",
        label: "help",
    };

    /// The width of the key and the label, with a space before, between and after them.
    fn width(&self) -> u16 {
        cells(self.key.chars().count() + self.label.chars().count() + 3)
    }

    fn draw(&self, ui: &mut Ui<'_>, area: Rect) {
        let key = Span::styled(format!(" {} ", self.key), HEADING);
        let label = Span::styled(self.label, PLAIN);
        ui.hits.push((area, Hit::Action(self.action)));
        ui.put(area, Line::from(vec![key, label]));
    }
}

/// Shows as many hints as fit, for the top dialog or else for the screen.
fn draw_footer(ui: &mut Ui<'_>, mut area: Rect, app: &App) {
    let hints = match app.dialogs.last() {
        Some(dialog) => dialog_hints(dialog.as_ref()),
        None => {
            KeyHint::HELP.draw(ui, cut_right(&mut area, KeyHint::HELP.width()));
            screen_hints(app)
        }
    };

    for hint in hints {
        if hint.width() > area.width {
            break;
        }
        hint.draw(ui, cut_left(&mut area, hint.width()));
    }
}

fn dialog_hints(dialog: &dyn Dialog<App>) -> Vec<KeyHint> {
    let mut hints = Vec::new();
    for (action, label) in dialog.hints() {
        if let Some(key) = key_to_show(action, dialog.key_contexts()) {
            hints.push(KeyHint { action, key, label });
        }
    }
    hints
}

fn key_to_show(action: Action, contexts: &[KeyContext]) -> Option<&'static str> {
    // One hint stands for moving both ways.
    if action == Action::Move(Move::Down) {
        return Some("↑↓");
    }
    let binding = bindings_in(contexts).find(|binding| binding.action == action)?;
    Some(binding.first_key())
}

fn screen_hints(app: &App) -> Vec<KeyHint> {
    let mut hints = Vec::new();
    for binding in app.key_contexts().into_iter().flat_map(bindings) {
        if !binding.label.is_empty() && screens::applies(app, binding.action) {
            hints.push(KeyHint {
                action: binding.action,
                key: binding.first_key(),
                label: binding.label,
            });
        }
    }

    hints.sort_by_key(|hint| !leads_footer(hint.action, app.screen));
    hints
}

/// Whether the hint for `action` comes first, so that even a narrow footer has room for it.
fn leads_footer(action: Action, screen: Screen) -> bool {
    match action {
        Action::Repair | Action::Repairs => true,
        Action::SolveAgain => screen == Screen::Compose,
        Action::SaveReport => screen != Screen::Compose,
        _ => false,
    }
}

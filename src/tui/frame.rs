//! One frame: the tabs, the screen, any dialogs, the message and the footer.

use ratatui::Frame;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Modifier;
use ratatui::text::{Line, Span};

use super::action::{Action, Move, Place, Screen, bindings};
use super::app::{App, Tone};
use super::screens;
use super::ui::prose::Prose;
use super::ui::theme::{ACCENT, BAD, BEHIND, GOOD, HEADING, INFO, MUTED, PLAIN, SELECTED, WARN};
use super::ui::{Hit, Ui, cells, cut_bottom, cut_left, cut_right, cut_top};

const SPINNER: [&str; 4] = ["◐", "◓", "◑", "◒"];

/// Changes nothing but the sketches that are kept and the note of what is where.
pub fn draw(app: &mut App, frame: &mut Frame<'_>) {
    let (mut gallery, mut area) = (std::mem::take(&mut app.gallery), frame.area());
    let mut ui = Ui {
        buffer: frame.buffer_mut(),
        gallery: &mut gallery,
        hits: Vec::new(),
        cursor: None,
        is_covered: app.dialogs.iter().any(|dialog| !dialog.is_inline()),
        spinner: SPINNER[app.spins % SPINNER.len()],
    };
    let (top, bottom) = (cut_top(&mut area, 1), cut_bottom(&mut area, 1));
    tabs(&mut ui, top, app);
    screens::draw(&mut ui, area, app);
    for (dialog, number) in app.dialogs.iter().zip(1..) {
        if !dialog.is_inline() {
            ui.buffer.set_style(area, BEHIND);
        }
        (ui.hits, ui.cursor, ui.is_covered) = (Vec::new(), None, number < app.dialogs.len());
        dialog.draw(&mut ui, area, app);
    }
    message(&mut ui, area, app);
    footer(&mut ui, bottom, app);
    let Ui { hits, cursor, .. } = ui;
    app.depth.apply(frame.buffer_mut());
    if let Some(cursor) = cursor {
        frame.set_cursor_position(cursor);
    }
    gallery.end_frame();
    (app.gallery, app.hits) = (gallery, hits);
}

fn tabs(ui: &mut Ui<'_>, mut area: Rect, app: &App) {
    let is_wide = area.width >= 110;
    if is_wide {
        ui.put(cut_left(&mut area, 10), Span::styled(" Croquis", HEADING));
    }
    let spinner = Span::styled(if app.is_busy { ui.spinner } else { "" }, INFO);
    ui.put_right(cut_right(&mut area, 2), spinner);
    if app.library.store.folder().is_none() {
        let warning = if is_wide {
            " edits are not kept"
        } else {
            " unsaved"
        };
        ui.put(
            cut_right(&mut area, cells(warning.len())),
            Span::styled(warning, WARN),
        );
    }
    let title = |screen| Place::Screen(screen).title();
    let named: usize = Screen::ALL
        .map(|screen| title(screen).len() + 3)
        .iter()
        .sum();
    // As room runs short the gaps go first, and then the names of the other screens.
    let gap = if usize::from(area.width) >= named + Screen::ALL.len() {
        " "
    } else {
        ""
    };
    let has_names = usize::from(area.width) > named;
    for (screen, number) in Screen::ALL.into_iter().zip(1..) {
        let tab = if screen == app.screen {
            let style = SELECTED.add_modifier(Modifier::BOLD);
            Line::styled(format!(" {number} {} ", title(screen)), style)
        } else {
            let name = if has_names {
                format!(" {}{gap}", title(screen))
            } else {
                String::new()
            };
            Line::from(vec![
                Span::styled(format!(" {number}"), ACCENT),
                Span::raw(name),
            ])
        };
        let place = cut_left(&mut area, cells(tab.width()));
        ui.hits.push((place, Hit::Action(Action::Go(screen))));
        ui.put(place, tab);
    }
}

/// On the lower border of the screen, or in a box there if it is long.
fn message(ui: &mut Ui<'_>, mut area: Rect, app: &App) {
    let (mark, style, text) = match (&app.message, app.errands.first()) {
        (Some((Tone::Hint, text)), _) => ("›", INFO, text),
        (Some((Tone::Done, text)), _) => ("✓", GOOD, text),
        (Some((Tone::Trouble, text)), _) => ("!", BAD, text),
        (None, Some((doing, _))) => (ui.spinner, INFO, doing),
        (None, None) => return,
    };
    let mut prose = Prose::default();
    prose.item(
        Span::styled(format!("{mark} "), style),
        text,
        style.add_modifier(Modifier::BOLD),
    );
    let lines: Vec<_> = prose.lines(area.width.saturating_sub(4)).collect();
    if let [line] = lines.as_slice() {
        let mut row = cut_bottom(&mut area, 1).inner(Margin::new(1, 0));
        let place = cut_left(&mut row, cells(line.width() + 2));
        ui.clear(place);
        ui.put(place.inner(Margin::new(1, 0)), line.clone());
        // What is left of a note that the message covers would be nonsense.
        for spot in row.positions() {
            match ui.buffer.cell_mut(spot) {
                Some(cell) if !"─╯╰".contains(cell.symbol()) => {
                    cell.set_symbol("─").set_style(MUTED)
                }
                _ => break,
            };
        }
    } else {
        let place = cut_bottom(&mut area, cells(lines.len().min(8) + 2));
        ui.clear(place);
        let inside = ui.panel(place, "", true);
        ui.prose(inside, &prose);
    }
}

fn footer(ui: &mut Ui<'_>, mut area: Rect, app: &App) {
    let hint = |ui: &mut Ui<'_>, place: Rect, (action, key, label): (Action, &str, &str)| {
        ui.hits.push((place, Hit::Action(action)));
        let key = Span::styled(format!(" {key} "), HEADING);
        ui.put(place, Line::from(vec![key, Span::styled(label, PLAIN)]));
    };
    let own = app
        .dialogs
        .last()
        .map(|dialog| (dialog.hints(), dialog.places()));
    let hints: Vec<_> = match &own {
        Some((hints, places)) => {
            let all = || places.iter().flat_map(|&place| bindings(place));
            let key = |action| match action {
                Action::Move(Move::Down) => Some("↑↓"),
                _ => Some(all().find(|binding| binding.action == action)?.first_key()),
            };
            hints
                .iter()
                .filter_map(|(action, label)| Some((*action, key(*action)?, &**label)))
                .collect()
        }
        None => {
            hint(ui, cut_right(&mut area, 8), (Action::Help, "?", "help"));
            let all = app.places().into_iter().flat_map(bindings);
            let mut shown: Vec<_> = all
                .filter(|b| !b.label.is_empty() && screens::applies(app, b.action))
                .collect();
            shown.sort_by_key(|binding| match binding.action {
                Action::Repair | Action::Repairs => 0,
                Action::Again if app.screen == Screen::Compose => 0,
                Action::SaveReport if app.screen != Screen::Compose => 0,
                _ => 1,
            });
            shown
                .iter()
                .map(|b| (b.action, b.first_key(), b.label))
                .collect()
        }
    };
    for shown @ (_, key, label) in hints {
        let width = cells(key.chars().count() + label.chars().count() + 3);
        if width > area.width {
            break;
        }
        hint(ui, cut_left(&mut area, width), shown);
    }
}

//! Divides the compose screen between its panes, the detail and the outcome.

use ratatui::layout::{Margin, Rect};
use ratatui::text::Span;

use super::outcome::{self, Figures};
use super::{parts_view, rules, terms_view};
use crate::model::Task;
use crate::tui::action::{KeyContext, Pane};
use crate::tui::app::App;
use crate::tui::flows::briefs;
use crate::tui::state::compose::terms;
use crate::tui::ui::theme::{HEADING, MUTED};
use crate::tui::ui::{Hit, PANEL_MARGIN, Ui, cells, cut_bottom, cut_left, cut_top, percent_of};

/// From this width all three panes are in view.
const MIN_WIDE_WIDTH: u16 = 130;
/// The width of each of the two columns of panes on a wide screen.
const WIDE_PANE_PERCENT: usize = 28;
const MAX_WIDE_PANE_WIDTH: u16 = 56;
/// The most of its column that the brief takes from the rules.
const MAX_BRIEF_PERCENT: usize = 65;
const WIDE_DETAIL_PERCENT: usize = 22;
const MIN_WIDE_DETAIL_HEIGHT: u16 = 7;

/// Below this width the one pane in view takes the whole screen.
const MIN_WIDTH_FOR_OUTCOME: u16 = 60;
const NARROW_PANE_PERCENT: usize = 52;
const MAX_NARROW_PANE_WIDTH: u16 = 52;
const MIN_HEIGHT_FOR_DETAIL: u16 = 16;
const NARROW_DETAIL_PERCENT: usize = 32;

pub fn draw(ui: &mut Ui<'_>, area: Rect, app: &App, task: &Task) {
    if app.is_zoomed {
        outcome::draw(ui, area, app, task, Figures::Omitted);
    } else if area.width >= MIN_WIDE_WIDTH {
        draw_wide(ui, area, app, task);
    } else {
        draw_narrow(ui, area, app, task);
    }
}

/// Three columns: the brief over the rules, the parts, and the outcome over the detail.
fn draw_wide(ui: &mut Ui<'_>, mut area: Rect, app: &App, task: &Task) {
    let pane_width = percent_of(area.width, WIDE_PANE_PERCENT).min(MAX_WIDE_PANE_WIDTH);
    let mut rules_area = cut_left(&mut area, pane_width);
    let parts_area = cut_left(&mut area, pane_width);

    let whole_brief = cells(terms::of(task).len()).saturating_add(2 * PANEL_MARGIN.vertical);
    let brief_height = whole_brief.min(percent_of(rules_area.height, MAX_BRIEF_PERCENT));
    let brief_area = cut_top(&mut rules_area, brief_height);
    draw_pane(ui, brief_area, app, task, Pane::Brief, briefs::title(app));
    draw_pane(ui, rules_area, app, task, Pane::Rules, "Rules");
    draw_pane(ui, parts_area, app, task, Pane::Parts, "Parts");

    let detail_height = percent_of(area.height, WIDE_DETAIL_PERCENT).max(MIN_WIDE_DETAIL_HEIGHT);
    draw_detail(ui, cut_bottom(&mut area, detail_height), app, task);
    outcome::draw(ui, area, app, task, Figures::Omitted);
}

/// Two columns: the pane that has the focus over the detail, and the outcome.
fn draw_narrow(ui: &mut Ui<'_>, mut area: Rect, app: &App, task: &Task) {
    let pane_width = if area.width >= MIN_WIDTH_FOR_OUTCOME {
        percent_of(area.width, NARROW_PANE_PERCENT).min(MAX_NARROW_PANE_WIDTH)
    } else {
        area.width
    };
    let mut pane_area = cut_left(&mut area, pane_width);

    if pane_area.height >= MIN_HEIGHT_FOR_DETAIL {
        let detail_height = percent_of(pane_area.height, NARROW_DETAIL_PERCENT);
        draw_detail(ui, cut_bottom(&mut pane_area, detail_height), app, task);
    }

    let focus = app.screens.compose.pane;
    draw_pane(ui, pane_area, app, task, focus, "");
    draw_pane_tabs(ui, pane_area, focus);
    outcome::draw(ui, area, app, task, Figures::Shown);
}

/// Draws the names of the panes along the upper border of `panel`.
fn draw_pane_tabs(ui: &mut Ui<'_>, mut panel: Rect, focus: Pane) {
    let mut border = cut_top(&mut panel, 1).inner(Margin::new(1, 0));
    for pane in Pane::ALL {
        let title = KeyContext::Pane(pane).title();
        let tab = if pane == focus {
            Span::styled(format!("[{title}]"), HEADING)
        } else {
            Span::styled(format!(" {title} "), MUTED)
        };

        let tab_area = cut_left(&mut border, cells(tab.width()));
        ui.hits.push((tab_area, Hit::Pane(pane)));
        ui.put(tab_area, tab);
    }
}

fn draw_pane(ui: &mut Ui<'_>, area: Rect, app: &App, task: &Task, pane: Pane, title: &str) {
    let has_focus = app.screens.compose.pane == pane;
    ui.hits.push((area, Hit::Pane(pane)));
    let inside = ui.panel(area, title, has_focus);

    match pane {
        Pane::Parts => {
            parts_view::draw(ui, inside, app, task, has_focus);
            ui.note(area, &parts_view::status(app, task), MUTED);
        }
        Pane::Brief => terms_view::draw(ui, inside, app, task, has_focus),
        Pane::Rules => {
            rules::draw(ui, inside, app, task, has_focus);
            ui.note(area, &rules::status(app), MUTED);
        }
    }
}

fn draw_detail(ui: &mut Ui<'_>, area: Rect, app: &App, task: &Task) {
    let pane = app.screens.compose.pane;
    let detail = match pane {
        Pane::Parts => parts_view::detail(app, task),
        Pane::Brief => terms_view::detail(app, task),
        Pane::Rules => rules::detail(app, task),
    };

    let inside = ui.panel(area, detail.title, false);
    let fits = ui.prose(inside, &detail.text);
    if !fits && pane == Pane::Parts {
        ui.note(area, "w more", MUTED);
    }
}

//! Lays out the catalog screen: the kinds, the table, and the record under the cursor.

use ratatui::layout::{Margin, Rect};
use ratatui::text::Span;

use super::detail::describe;
use super::table;
use crate::catalog::{Catalog, Key, Kind, Record};
use crate::printable::capitalised;
use crate::tui::action::Action;
use crate::tui::app::App;
use crate::tui::preview;
use crate::tui::state::catalog::{Browser, KINDS};
use crate::tui::state::columns::record_title;
use crate::tui::ui::theme::{HEADING, MUTED, PLAIN};
use crate::tui::ui::{Hit, Ui, cells, cut_left, cut_top, percent_of};
use crate::tui::words::plural_noun;

/// From this width the kinds have a panel of their own. Below it they are tabs over the table.
const MIN_WIDTH_FOR_KINDS: u16 = 130;
/// Below this width the table takes the whole screen.
const MIN_WIDTH_FOR_RECORD: u16 = 60;
const KINDS_WIDTH: u16 = 24;

/// The table's share of the width, beside the panel of kinds and without it.
const WIDE_TABLE_PERCENT: usize = 62;
const NARROW_TABLE_PERCENT: usize = 56;
/// The preview's share of the height.
const SKETCH_PERCENT: usize = 60;
const SWATCHES_PERCENT: usize = 35;

pub fn draw(ui: &mut Ui<'_>, mut area: Rect, app: &App) {
    let current = app.screens.catalog.current();

    let record_fills_screen = app.is_zoomed && current.is_some();
    if !record_fills_screen {
        draw_list(ui, &mut area, app);
    }

    if let Some((key, record)) = current {
        draw_record(ui, area, app, &key, &record);
    } else {
        ui.panel(area, "", false);
    }
}

/// Draws the kinds and the table, and cuts the room that they take off the left of `area`.
fn draw_list(ui: &mut Ui<'_>, area: &mut Rect, app: &App) {
    let browser = &app.screens.catalog;
    let catalog = &app.history.catalog;

    let panel;
    let inside;
    if area.width >= MIN_WIDTH_FOR_KINDS {
        draw_kinds_panel(ui, cut_left(area, KINDS_WIDTH), browser, catalog);
        panel = cut_left(area, percent_of(area.width, WIDE_TABLE_PERCENT));
        inside = ui.panel(panel, kind_title(browser.kind()), true);
    } else {
        let width = if area.width >= MIN_WIDTH_FOR_RECORD {
            percent_of(area.width, NARROW_TABLE_PERCENT)
        } else {
            area.width
        };
        panel = cut_left(area, width);
        inside = ui.panel(panel, "", true);
        draw_kind_tabs(ui, panel, browser);
    }

    table::draw(ui, inside, app);
    ui.note(panel, &list_status(browser, catalog), MUTED);
}

fn kind_title(kind: Kind) -> String {
    capitalised(plural_noun(kind))
}

fn draw_kinds_panel(ui: &mut Ui<'_>, area: Rect, browser: &Browser, catalog: &Catalog) {
    let inside = ui.panel(area, "Kinds", false);

    // The panel scrolls just far enough to show the current kind.
    let first = (browser.kind_index + 1).saturating_sub(inside.height.into());
    for (row, &kind) in inside.rows().zip(&KINDS[first..]) {
        let title = kind_title(kind);
        let title = if kind == browser.kind() {
            Span::styled(format!("▸ {title}"), HEADING)
        } else {
            Span::styled(format!("  {title}"), PLAIN)
        };
        let count = Span::styled(catalog.count(kind).to_string(), MUTED);

        ui.hits.push((row, Hit::Kind(kind)));
        ui.put_at_both_ends(row, title, count);
    }

    ui.note(area, "← →", MUTED);
}

/// Draws the kinds along the upper border of `panel`, from the one before the current kind.
fn draw_kind_tabs(ui: &mut Ui<'_>, panel: Rect, browser: &Browser) {
    let mut between_corners = panel.inner(Margin::new(1, 0));
    let mut border = cut_top(&mut between_corners, 1);

    for &kind in &KINDS[browser.kind_index.saturating_sub(1)..] {
        let title = kind_title(kind);
        let tab = if kind == browser.kind() {
            Span::styled(format!("[{title}]"), HEADING)
        } else {
            Span::styled(format!(" {title} "), MUTED)
        };

        let tab_area = cut_left(&mut border, cells(tab.width()));
        ui.hits.push((tab_area, Hit::Kind(kind)));
        ui.put(tab_area, tab);
    }
}

/// The search and the filters, and then either the cursor's place or how many records match.
fn list_status(browser: &Browser, catalog: &Catalog) -> String {
    let mut parts = Vec::new();
    if !browser.query.is_empty() {
        parts.push(format!("/{}", browser.query));
    }
    for filter in &browser.filters {
        parts.push(format!("{} {}", filter.column.title, filter.condition));
    }

    let total = catalog.count(browser.kind());
    let listed = browser.rows.len();
    if listed == total {
        parts.push(format!("{} of {total}", total.min(browser.cursor.at + 1)));
    } else {
        parts.push(format!("{listed} of {total} match"));
    }
    parts.join(" · ")
}

/// Draws the record's preview, if it has one, and its details under that.
fn draw_record(ui: &mut Ui<'_>, mut area: Rect, app: &App, key: &Key, record: &Record) {
    let title = record_title(&app.history.catalog, &key.id, record);

    let details_title = match preview_percent(app, key) {
        Some(percent) => {
            let height = percent_of(area.height, percent);
            draw_preview(ui, cut_top(&mut area, height), app, key, &title);
            key.id.as_str()
        }
        None => &title,
    };

    let inside = ui.panel(area, details_title, false);
    let fits = ui.prose(inside, &describe(app, key, record));
    if !fits {
        ui.note(area, "Q more", MUTED);
    }
}

/// How much of the height the preview of `key` takes, or `None` if there is nothing to show.
fn preview_percent(app: &App, key: &Key) -> Option<usize> {
    let catalog = &app.history.catalog;
    let has_art = !catalog.blocks.is_empty() || !preview::pictures(catalog, key).is_empty();

    let percent = if matches!(key.kind, Kind::Colour | Kind::Palette) {
        SWATCHES_PERCENT
    } else if preview::is_drawn(key.kind) && has_art {
        SKETCH_PERCENT
    } else {
        return None;
    };
    Some(if app.is_zoomed { 100 } else { percent })
}

/// The version of the catalog under which a preview is cached.
#[derive(Hash)]
enum PreviewVersion {
    /// The preview depends on the knowledge base alone, so it outlasts changes to briefs.
    KnowledgeBase(u64),
    WholeCatalog(u64),
}

fn draw_preview(ui: &mut Ui<'_>, area: Rect, app: &App, key: &Key, title: &str) {
    let catalog = &app.history.catalog;
    let inside = ui.panel(area, title, false);
    ui.hits.push((inside, Hit::Action(Action::Zoom)));

    // Pictures are no part of the knowledge base, and a component's preview may show one.
    let is_component = matches!(key.kind, Kind::Component | Kind::Drawing);
    let version = if is_component && catalog.pictures.is_empty() {
        PreviewVersion::KnowledgeBase(app.history.knowledge_revision)
    } else {
        PreviewVersion::WholeCatalog(app.history.revision)
    };

    let turn = app.screens.catalog.preview_turn;
    let caption = preview::record(ui, inside, catalog, version, key, turn, app);
    if !caption.is_empty() {
        ui.note(area, &format!("v {caption}"), MUTED);
    }
}

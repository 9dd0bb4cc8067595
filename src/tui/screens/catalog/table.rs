//! Draws the table of records, with as many of its columns as fit.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::catalog::{Id, Record};
use crate::tui::app::App;
use crate::tui::state::catalog::Browser;
use crate::tui::state::columns::Column;
use crate::tui::ui::theme::{self, ACCENT, HEADING, MUTED, PLAIN, STRONG, WARN};
use crate::tui::ui::{Ui, cells, cut_left, cut_top, percent_of};
use crate::tui::words::plural_noun;

/// The space before each column but the first.
const GAP_WIDTH: u16 = 2;
/// The room in a heading for the arrow that shows the order.
const ARROW_WIDTH: usize = 2;

const MIN_NAME_WIDTH: u16 = 18;
const MAX_NAME_WIDTH: u16 = 44;
const MAX_NAME_PERCENT: usize = 78;
/// Of any room that is left over, the names get up to this much.
const MAX_NAME_PADDING: u16 = 10;
const MAX_NUMBER_HEADING_WIDTH: usize = 16;
const MAX_TEXT_PERCENT: usize = 30;

/// A column that would be cut to less than this is left out.
const MIN_CUT_NUMBER_WIDTH: u16 = 7;
const MIN_CUT_TEXT_WIDTH: u16 = 10;

pub fn draw(ui: &mut Ui<'_>, mut area: Rect, app: &App) {
    let browser = &app.screens.catalog;
    let catalog = &app.history.catalog;
    let kind = browser.kind();

    if browser.rows.is_empty() {
        let text = if catalog.count(kind) == 0 {
            format!("There are no {} yet. n creates one.", plural_noun(kind))
        } else {
            "Nothing matches. Esc shows them all.".to_owned()
        };
        ui.notice(area, &text, MUTED);
        return;
    }

    let columns = fit_columns(browser, area.width);
    let headings = cut_top(&mut area, 1);
    draw_row(ui, headings, &columns, |column| heading(browser, column));

    ui.list(
        area,
        &browser.cursor,
        browser.rows.len(),
        true,
        |ui, row, index| {
            if let Some((id, record)) = catalog.at(kind, browser.rows[index]) {
                draw_row(ui, row, &columns, |column| cell(app, column, id, &record));
            }
        },
    );
}

/// A column that is shown.
struct FittedColumn<'a> {
    /// Its place among all the columns of the kind.
    index: usize,
    column: &'a Column,
    /// This includes the gap before it.
    width: u16,
}

/// The columns that fit in `table_width`, in their usual order.
fn fit_columns(browser: &Browser, table_width: u16) -> Vec<FittedColumn<'_>> {
    // Room goes first to the name, and then to the columns that sort or filter the list.
    let mut by_priority: Vec<_> = browser.columns.iter().enumerate().collect();
    by_priority.sort_by_key(|(_, column)| (!column.is_name(), !is_in_use(browser, column)));

    let mut fitted = Vec::new();
    let mut room = table_width;
    for (index, column) in by_priority {
        let wanted = wanted_width(browser, column, table_width);
        let is_cut = room < wanted;
        if is_cut && room < min_cut_width(column) {
            break;
        }

        let width = wanted.min(room);
        room -= width;
        fitted.push(FittedColumn {
            index,
            column,
            width,
        });
    }

    fitted.sort_by_key(|fitted| fitted.index);
    if let Some(name) = fitted.first_mut() {
        name.width += room.min(MAX_NAME_PADDING);
    }
    fitted
}

/// Whether the list is sorted or filtered by `column`.
fn is_in_use(browser: &Browser, column: &Column) -> bool {
    browser.sort_on(column).is_some() || browser.filter_on(column).is_some()
}

fn wanted_width(browser: &Browser, column: &Column, table_width: u16) -> u16 {
    if column.is_name() {
        let width = cells(column.width + 1).clamp(MIN_NAME_WIDTH, MAX_NAME_WIDTH);
        return width.min(percent_of(table_width, MAX_NAME_PERCENT));
    }

    let mut heading_width = Span::raw(&column.title).width();
    if is_in_use(browser, column) {
        heading_width += ARROW_WIDTH;
    }

    // Numbers get all the room that they need, but a long text may be shortened.
    let width = if column.is_number {
        let heading_width = heading_width.min(MAX_NUMBER_HEADING_WIDTH);
        cells(column.width.max(heading_width))
    } else {
        cells(column.width.max(heading_width)).min(percent_of(table_width, MAX_TEXT_PERCENT))
    };
    width + GAP_WIDTH
}

fn min_cut_width(column: &Column) -> u16 {
    if column.is_name() {
        0
    } else if column.is_number {
        MIN_CUT_NUMBER_WIDTH
    } else {
        MIN_CUT_TEXT_WIDTH
    }
}

/// Draws one row of the table, asking `content` what goes in each column.
fn draw_row(
    ui: &mut Ui<'_>,
    mut row: Rect,
    columns: &[FittedColumn<'_>],
    content: impl Fn(&Column) -> Line<'static>,
) {
    for &FittedColumn { column, width, .. } in columns {
        let mut area = cut_left(&mut row, width);
        if !column.is_name() {
            cut_left(&mut area, GAP_WIDTH);
        }

        if column.is_number {
            ui.put_right(area, content(column));
        } else {
            ui.put(area, content(column));
        }
    }
}

fn heading(browser: &Browser, column: &Column) -> Line<'static> {
    let Some(sort) = browser.sort_on(column) else {
        return Line::styled(column.title.clone(), STRONG);
    };
    let arrow = if sort.is_descending { "▼" } else { "▲" };
    Line::styled(format!("{arrow} {}", column.title), HEADING)
}

fn cell(app: &App, column: &Column, id: &Id, record: &Record) -> Line<'static> {
    let text = column.format(&column.value(&app.history.catalog, id, record));
    if !column.is_name() {
        let style = if column.is_number { PLAIN } else { MUTED };
        return Line::styled(text, style);
    }

    let mut line = Line::from(mark(app, id, record));
    let is_out_of_date = !app.screens.catalog.warnings_for(id).is_empty();
    if is_out_of_date {
        line.push_span(Span::styled("! ", WARN));
    }
    line.push_span(text);
    line
}

/// What comes before a name: a colour's swatch, or a mark on the open brief and on each saved
/// variant that is being compared.
fn mark(app: &App, id: &Id, record: &Record) -> Span<'static> {
    match record {
        Record::Colour(colour) => Span::styled("██ ", theme::colour(colour.rgb())),
        Record::Brief(_) if app.open_brief.has_id(id) => Span::styled("● ", ACCENT),
        Record::Variant(_) if app.screens.compare.saved.contains(id) => Span::styled("◆ ", ACCENT),
        _ => Span::default(),
    }
}

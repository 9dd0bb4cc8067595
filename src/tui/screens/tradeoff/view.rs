//! Lays out the trade-off screen: the chart, and beside it the point under the cursor.

use ratatui::layout::Rect;
use ratatui::text::Span;

use super::chart;
use crate::catalog::Quantity;
use crate::model::{Task, Variant};
use crate::printable::counted;
use crate::solve::Status;
use crate::tui::app::App;
use crate::tui::flows::briefs;
use crate::tui::preview::Subject;
use crate::tui::screens::notices::draw_wait;
use crate::tui::state::tradeoff::{Axes, TradeoffScreen};
use crate::tui::ui::theme::{MUTED, PLAIN, STRONG};
use crate::tui::ui::{Ui, cells, cut_bottom, cut_right, percent_of};

/// The share of the width that shows the point under the cursor.
const POINT_PERCENT: usize = 36;
/// The share of that panel's height that lists the point's figures.
const FIGURES_PERCENT: usize = 25;
/// Units are padded to this width, so that the amounts before them line up.
const UNIT_WIDTH: usize = 3;

pub fn draw(ui: &mut Ui<'_>, mut area: Rect, app: &App, task: &Task) {
    let screen = &app.screens.tradeoff;
    let Some(axes) = screen.axes(task) else {
        let inside = ui.panel(area, briefs::title(app), true);
        ui.notice(inside, "There is no resource or indicator to trade.", MUTED);
        return;
    };
    let points = screen.points();
    let Some(current) = points.get(screen.cursor.at) else {
        let inside = ui.panel(area, briefs::title(app), true);
        draw_wait(ui, inside, app, &screen.work, "Finding the trade-off");
        return;
    };

    let point_width = percent_of(area.width, POINT_PERCENT);
    let point_area = cut_right(&mut area, point_width);
    let inside = ui.panel(area, briefs::title(app), true);
    chart::draw(ui, inside, task, axes, &points, screen.cursor.at);
    ui.note(area, &status(screen, points.len(), ui.spinner), MUTED);

    let title = format!("Point {}", screen.cursor.at + 1);
    let mut inside = ui.panel(point_area, title, false);
    draw_figures(ui, &mut inside, task, axes, current);
    Subject::new(task, current, app.open_brief.colourways.first()).draw(ui, inside, app);
}

/// How many points there are, and whether more could be found.
fn status(screen: &TradeoffScreen, count: usize, spinner: &str) -> String {
    let is_complete = screen
        .work
        .value()
        .is_some_and(|found| found.status == Status::Optimal);
    let extent = if screen.work.is_running() {
        spinner
    } else if is_complete {
        "✓ all there are"
    } else {
        "along the front"
    };

    let lifted = if screen.lifts_bounds {
        "past the limits · "
    } else {
        ""
    };
    format!("{lifted}{} {extent}", counted(count, "point"))
}

/// Lists the figures of `point`, those of the chart first. It cuts their room off `area`.
fn draw_figures(ui: &mut Ui<'_>, area: &mut Rect, task: &Task, axes: Axes, point: &Variant) {
    let charted = [axes.across, axes.up];
    let room = usize::from(percent_of(area.height, FIGURES_PERCENT));
    let mut figures = charted.to_vec();
    figures.extend(task.figures().filter(|figure| !charted.contains(figure)));
    figures.truncate(room.max(charted.len()));

    let rows = cut_bottom(area, cells(figures.len())).rows();
    for (row, figure) in rows.zip(figures) {
        let style = if charted.contains(&figure) {
            STRONG
        } else {
            PLAIN
        };
        let title = Span::styled(task.figure_title(figure), style);
        let quantity = padded(task.quantity(figure, point.figure(figure)));
        ui.put_at_both_ends(row, title, Span::styled(quantity, style));
    }
}

/// `quantity` with as much room after its amount as a space and a unit of [`UNIT_WIDTH`] take.
fn padded(quantity: Quantity<'_>) -> String {
    let padding = match quantity.unit.chars().count() {
        0 => UNIT_WIDTH + 1,
        length => UNIT_WIDTH.saturating_sub(length),
    };
    quantity.at_a_glance() + &" ".repeat(padding)
}

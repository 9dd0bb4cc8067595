//! Draws the points of a trade-off between two labelled axes.

use ratatui::layout::{Margin, Rect};
use ratatui::symbols::Marker;
use ratatui::text::Span;
use ratatui::widgets::Widget;
use ratatui::widgets::canvas::{self, Canvas};

use crate::catalog::{Amount, with_unit};
use crate::design::tradeoff::is_better_higher;
use crate::model::{Figure, Task, Variant};
use crate::tui::state::tradeoff::Axes;
use crate::tui::ui::theme::{HEADING, INFO, MUTED, STRONG};
use crate::tui::ui::{Hit, Ui, cells, cut_bottom, cut_left, cut_top, rounded};

/// The room after an amount on the upright axis, for a space and the axis itself.
const TICK_WIDTH: usize = 2;
/// The rows under the plot, for the level axis and its amounts.
const BASE_HEIGHT: u16 = 2;

pub fn which_is_better(figure: Figure) -> &'static str {
    if is_better_higher(figure) {
        "more is better"
    } else {
        "less is better"
    }
}

/// The range of one figure over all the points.
struct Scale {
    figure: Figure,
    least: Amount,
    most: Amount,
}

impl Scale {
    fn of(figure: Figure, points: &[&Variant]) -> Scale {
        let amounts = points.iter().map(|point| point.figure(figure));
        Scale {
            figure,
            least: amounts.clone().min().unwrap_or_default(),
            most: amounts.max().unwrap_or_default(),
        }
    }

    fn title(&self, task: &Task) -> String {
        let title = with_unit(
            task.figure_title(self.figure),
            task.figure_unit(self.figure),
        );
        format!("{title}, {}", which_is_better(self.figure))
    }

    /// The cell, of `length`, that `point` falls in. If all points are equal, it is the middle one.
    fn cell_of(&self, point: &Variant, length: u16) -> u16 {
        let fraction = if self.most == self.least {
            0.5
        } else {
            (point.figure(self.figure) - self.least).to_f64() / (self.most - self.least).to_f64()
        };
        (fraction * f64::from(length - 1)).round() as u16
    }
}

/// Where a point is, in cells from the lower left corner of the plot.
#[derive(Clone, Copy)]
struct Spot {
    x: u16,
    y: u16,
}

/// Draws `points`, and marks the one at the index `selected`.
pub fn draw(
    ui: &mut Ui<'_>,
    mut area: Rect,
    task: &Task,
    axes: Axes,
    points: &[&Variant],
    selected: usize,
) {
    let across = Scale::of(axes.across, points);
    let up = Scale::of(axes.up, points);

    let up_title = Span::styled(format!("↑ {}", up.title(task)), STRONG);
    let across_title = Span::styled(format!("{} →", across.title(task)), STRONG);
    ui.put(cut_top(&mut area, 1), up_title);
    ui.put_right(cut_bottom(&mut area, 1), across_title);

    let plot = draw_axes(ui, area, &across, &up);
    if plot.is_empty() {
        return;
    }

    let spots: Vec<_> = points
        .iter()
        .map(|point| Spot {
            x: across.cell_of(point, plot.width),
            y: up.cell_of(point, plot.height),
        })
        .collect();
    draw_curve(ui, plot, &spots);
    for (index, &spot) in spots.iter().enumerate() {
        draw_point(ui, plot, spot, index, Span::styled("●", INFO));
    }

    // The selected point is drawn last, so that no neighbour hides it.
    if let Some(&spot) = spots.get(selected) {
        let around = draw_point(ui, plot, spot, selected, Span::styled("◉", HEADING));
        ui.select(around);
    }
}

/// Draws both axes with the amounts at their ends, and returns the area of the plot.
fn draw_axes(ui: &mut Ui<'_>, mut area: Rect, across: &Scale, up: &Scale) -> Rect {
    let top = rounded(up.most);
    let bottom = rounded(up.least);
    let mut side = cut_left(&mut area, cells(top.len().max(bottom.len()) + TICK_WIDTH));
    let mut corner = cut_bottom(&mut side, BASE_HEIGHT);
    let mut base = cut_bottom(&mut area, BASE_HEIGHT);

    // The level axis.
    let line = Span::styled("─".repeat(area.width.into()), MUTED);
    let left = Span::styled(rounded(across.least), MUTED);
    let right = Span::styled(rounded(across.most), MUTED);
    ui.put_right(cut_top(&mut corner, 1), Span::styled("╰", MUTED));
    ui.put(cut_top(&mut base, 1), line);
    ui.put_at_both_ends(base, left, right);

    // The upright axis.
    for row in side.rows() {
        ui.put_right(row, Span::styled("│", MUTED));
    }
    let plot = area.inner(Margin::new(1, 0));
    if !plot.is_empty() {
        ui.put_right(cut_top(&mut side, 1), Span::styled(top + " ┤", MUTED));
        ui.put_right(cut_bottom(&mut side, 1), Span::styled(bottom + " ┤", MUTED));
    }
    plot
}

/// Joins each spot to the next with a line of braille dots.
fn draw_curve(ui: &mut Ui<'_>, plot: Rect, spots: &[Spot]) {
    // With these bounds a whole number is the middle of a cell.
    let canvas = Canvas::default()
        .marker(Marker::Braille)
        .x_bounds([-0.5, f64::from(plot.width) - 0.5])
        .y_bounds([-0.5, f64::from(plot.height) - 0.5]);

    let curve = canvas.paint(|context| {
        for (from, to) in spots.iter().zip(spots.iter().skip(1)) {
            context.draw(&canvas::Line {
                x1: from.x.into(),
                y1: from.y.into(),
                x2: to.x.into(),
                y2: to.y.into(),
                color: MUTED.fg.unwrap_or_default(),
            });
        }
    });
    curve.render(plot, ui.buffer);
}

/// Draws the point `index`, and returns the area in which a click selects it.
fn draw_point(ui: &mut Ui<'_>, plot: Rect, spot: Spot, index: usize, symbol: Span<'_>) -> Rect {
    let cell = Rect::new(plot.x + spot.x, plot.bottom() - 1 - spot.y, 1, 1);
    let around = cell.outer(Margin::new(1, 0));
    ui.hits.push((around, Hit::Item(index)));
    ui.put(cell, symbol);
    around
}

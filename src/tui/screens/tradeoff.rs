//! Trade-off: the variants that no other beats on both of two figures, as a chart.

use std::sync::Arc;

use ratatui::layout::{Margin, Rect};
use ratatui::symbols::Marker;
use ratatui::text::Span;
use ratatui::widgets::Widget;
use ratatui::widgets::canvas::{self, Canvas};

use super::draw_wait;
use crate::catalog::{Amount, with_unit};
use crate::design::tradeoff::is_better_higher;
use crate::model::{Figure, Task, Variant};
use crate::printable::counted;
use crate::solve::Status;
use crate::studio::DesignSet;
use crate::studio::tradeoff::{self, Request};
use crate::tui::action::{Action, Move, Screen};
use crate::tui::advice;
use crate::tui::app::App;
use crate::tui::dialog::{Choice, Item};
use crate::tui::flows::briefs;
use crate::tui::open_brief::SEARCH_TIMEOUT;
use crate::tui::preview::Subject;
use crate::tui::ui::list::Cursor;
use crate::tui::ui::theme::{HEADING, INFO, MUTED, PLAIN, STRONG};
use crate::tui::ui::{
    Hit, Ui, cells, cut_bottom, cut_left, cut_right, cut_top, percent_of, rounded,
};
use crate::tui::work::{Job, PollStatus, Work};

/// The open brief's version, the two figures, and whether their bounds are lifted.
type Question = (u64, [Figure; 2], bool);

#[derive(Default)]
pub struct Tradeoff {
    pub cursor: Cursor,
    /// The ids of the figures that run across and up, once the designer has chosen.
    axes: [String; 2],
    /// Whether the brief's own limits and floors on the two figures are lifted.
    is_lifted: bool,
    pub work: Work<Question, tradeoff::Tradeoff>,
}

impl Tradeoff {
    pub fn figures(&self, task: &Task) -> Option<[Figure; 2]> {
        let [across, up] = self.axes.each_ref().map(|id| task.figure(id).ok());
        let up = up.unwrap_or(Figure::Penalty);
        let others = across.into_iter().chain(task.figures());
        Some([others.into_iter().find(|&figure| figure != up)?, up])
    }

    /// From left to right.
    fn points(&self, task: &Task) -> Vec<&Variant> {
        let mut points: Vec<_> = self
            .work
            .value()
            .into_iter()
            .flat_map(|front| &front.points)
            .collect();
        if self
            .figures(task)
            .is_some_and(|[across, _]| is_better_higher(across))
        {
            points.reverse();
        }
        points
    }
}

pub fn refresh(app: &mut App, poll_status: &PollStatus) {
    let (screen, Some(task)) = (&mut app.screens.tradeoff, app.open_brief.task()) else {
        return;
    };
    let Some([across, up]) = screen.figures(task) else {
        return screen.work = Work::default();
    };
    let (key, is_lifted) = (
        (app.open_brief.version, [across, up], screen.is_lifted),
        screen.is_lifted,
    );
    let points = if screen.work.is_for(&key) {
        screen.points(task)
    } else {
        Vec::new()
    };
    let current = points
        .get(screen.cursor.at)
        .map(|point| point.figure(across));
    let has_changed = screen.work.want(key, poll_status, || {
        let task = Arc::clone(task);
        let request = Request {
            lifts_bounds: is_lifted,
            ..Request::between([across, up])
        };
        move |job: &Job<_>| {
            let stop = job.stop.within(SEARCH_TIMEOUT);
            tradeoff::search(&task, request, &stop, &mut |so_far| job.show(so_far))
                .map_err(advice::error_text)
        }
    });
    if has_changed {
        let same = screen
            .points(task)
            .iter()
            .position(|point| Some(point.figure(across)) == current);
        screen.cursor.at = same.unwrap_or(0);
    }
}

pub fn designs(app: &App) -> DesignSet {
    let screen = &app.screens.tradeoff;
    let Some((found, task)) = screen.work.value().zip(app.open_brief.task()) else {
        return DesignSet::default();
    };
    let request = Request {
        lifts_bounds: screen.is_lifted,
        ..Request::between(found.figures)
    };
    let mut found = found.clone();
    if let Ok(present) = request.applied_to(task) {
        found.task = present;
    }
    if is_better_higher(found.figures[0]) {
        found.points.reverse();
    }
    found.designs().in_colourways(&app.open_brief.colourways)
}

pub fn act(app: &mut App, action: Action) -> Result<(), String> {
    let task = Arc::clone(app.open_brief.task().ok_or("There is no brief to solve")?);
    let screen = &mut app.screens.tradeoff;
    let figures = screen
        .figures(&task)
        .ok_or("There is no resource or indicator to trade")?;
    match action {
        Action::Move(step) => {
            let points = screen.points(&task);
            let height = |point: Option<&&Variant>| point.map(|point| point.figure(figures[1]));
            let rises = height(points.first()) < height(points.last());
            let step = match step {
                Move::Up if rises => Move::Right,
                Move::Down if rises => Move::Left,
                _ => step,
            };
            let count = points.len();
            screen.cursor.step(step, count);
        }
        Action::Toggle => screen.is_lifted ^= true,
        Action::SolveAgain => screen.work.invalidate(),
        Action::Open => {
            app.open_brief.opened_design = Some(app.selected_design()?);
            app.go(Screen::Compose);
        }
        Action::ChooseXAxis | Action::ChooseYAxis => {
            let axis = usize::from(action == Action::ChooseYAxis);
            let item = |figure| {
                Item::new(figure, task.figure_title(figure), better(figure))
                    .ticked(figure == figures[axis])
            };
            let (title, items) = (
                ["What runs across?", "What runs up?"][axis],
                task.figures().map(item).collect(),
            );
            app.open(Choice::one(title, items, move |app, figure| {
                let mut figures = figures;
                if figures[1 - axis] == figure {
                    figures.reverse();
                }
                figures[axis] = figure;
                app.screens.tradeoff.axes = figures.map(|figure| task.figure_id(figure).to_owned());
            }));
        }
        _ => {}
    }
    Ok(())
}

fn better(figure: Figure) -> &'static str {
    if is_better_higher(figure) {
        "more is better"
    } else {
        "less is better"
    }
}

pub fn draw(ui: &mut Ui<'_>, mut area: Rect, app: &App, task: &Task) {
    let screen = &app.screens.tradeoff;
    let points = screen.points(task);
    let Some((figures, current)) = screen.figures(task).zip(points.get(screen.cursor.at)) else {
        let inside = ui.panel(area, briefs::title(app), true);
        return match screen.figures(task) {
            Some(_) => draw_wait(ui, inside, app, &screen.work, "Finding the trade-off"),
            None => ui.notice(inside, "There is no resource or indicator to trade.", MUTED),
        };
    };
    let width = percent_of(area.width, 36);
    let beside = cut_right(&mut area, width);
    let inside = ui.panel(area, briefs::title(app), true);
    draw_chart(ui, inside, task, figures, &points, screen.cursor.at);
    let extent = match screen.work.value().map(|front| front.status) {
        _ if screen.work.is_running() => ui.spinner,
        Some(Status::Optimal) => "✓ all there are",
        _ => "along the front",
    };
    let lifted = if screen.is_lifted {
        "past the limits · "
    } else {
        ""
    };
    ui.note(
        area,
        &format!("{lifted}{} {extent}", counted(points.len(), "point")),
        MUTED,
    );

    let mut inside = ui.panel(beside, format!("Point {}", screen.cursor.at + 1), false);
    let others = task.figures().filter(|figure| !figures.contains(figure));
    let listed: Vec<_> = figures
        .into_iter()
        .chain(others)
        .take(usize::from(inside.height / 4).max(2))
        .collect();
    for (row, figure) in cut_bottom(&mut inside, cells(listed.len()))
        .rows()
        .zip(listed)
    {
        let style = if figures.contains(&figure) {
            STRONG
        } else {
            PLAIN
        };
        let mut amount = task.quantity(figure, current.figure(figure)).at_a_glance();
        let unit = task.figure_unit(figure);
        amount += &" ".repeat(if unit.is_empty() {
            4
        } else {
            3_usize.saturating_sub(unit.chars().count())
        });
        ui.put_at_both_ends(
            row,
            Span::styled(task.figure_title(figure), style),
            Span::styled(amount, style),
        );
    }
    Subject::new(task, current, app.open_brief.colourways.first()).draw(ui, inside, app);
}

fn draw_chart(
    ui: &mut Ui<'_>,
    mut area: Rect,
    task: &Task,
    figures: [Figure; 2],
    points: &[&Variant],
    at: usize,
) {
    let [across, up] = figures.map(|figure| {
        let title = with_unit(task.figure_title(figure), task.figure_unit(figure));
        format!("{title}, {}", better(figure))
    });
    let [(left, right), (bottom, top)]: [(Amount, Amount); 2] = figures.map(|figure| {
        let all = || points.iter().map(|point| point.figure(figure));
        (
            all().min().unwrap_or_default(),
            all().max().unwrap_or_default(),
        )
    });
    ui.put(
        cut_top(&mut area, 1),
        Span::styled(format!("↑ {up}"), STRONG),
    );
    ui.put_right(
        cut_bottom(&mut area, 1),
        Span::styled(format!("{across} →"), STRONG),
    );
    let mut scale = cut_left(
        &mut area,
        cells(rounded(top).len().max(rounded(bottom).len()) + 2),
    );
    let mut base = cut_bottom(&mut area, 2);
    ui.put_right(
        cut_top(&mut cut_bottom(&mut scale, 2), 1),
        Span::styled("╰", MUTED),
    );
    ui.put(
        cut_top(&mut base, 1),
        Span::styled("─".repeat(area.width.into()), MUTED),
    );
    ui.put_at_both_ends(
        base,
        Span::styled(rounded(left), MUTED),
        Span::styled(rounded(right), MUTED),
    );
    scale
        .rows()
        .for_each(|row| ui.put_right(row, Span::styled("│", MUTED)));
    let area = area.inner(Margin::new(1, 0));
    if area.is_empty() {
        return;
    }
    for (row, amount) in [
        (cut_top(&mut scale, 1), top),
        (cut_bottom(&mut scale, 1), bottom),
    ] {
        ui.put_right(row, Span::styled(format!("{} ┤", rounded(amount)), MUTED));
    }
    let part = |amount: Amount, least: Amount, most: Amount| match (most - least).to_f64() {
        0.0 => 0.5,
        span => (amount - least).to_f64() / span,
    };
    let (width, height) = (f64::from(area.width - 1), f64::from(area.height - 1));
    let spot = |point: &&Variant| {
        let (x, y) = (
            part(point.figure(figures[0]), left, right),
            part(point.figure(figures[1]), bottom, top),
        );
        ((x * width).round(), (y * height).round())
    };
    let spots: Vec<_> = points.iter().map(spot).collect();
    let canvas = Canvas::default()
        .marker(Marker::Braille)
        .x_bounds([-0.5, width + 0.5])
        .y_bounds([-0.5, height + 0.5]);
    let joined = canvas.paint(|context| {
        for (&(x1, y1), &(x2, y2)) in spots.iter().zip(spots.iter().skip(1)) {
            context.draw(&canvas::Line::new(
                x1,
                y1,
                x2,
                y2,
                MUTED.fg.unwrap_or_default(),
            ));
        }
    });
    joined.render(area, ui.buffer);
    for index in (0..spots.len()).chain([at]) {
        let (x, y) = spots[index];
        let place = Rect::new(area.x + x as u16, area.bottom() - 1 - y as u16, 1, 1);
        ui.hits
            .push((place.outer(Margin::new(1, 0)), Hit::Item(index)));
        ui.put(
            place,
            if index == at {
                Span::styled("◉", HEADING)
            } else {
                Span::styled("●", INFO)
            },
        );
        if index == at {
            ui.select(place.outer(Margin::new(1, 0)));
        }
    }
}

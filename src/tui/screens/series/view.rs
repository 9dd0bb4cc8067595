//! Lays out the series screen: a card for each model, over what is its own and what is shared.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::sharing::{self, component_titles};
use crate::catalog::Amount;
use crate::catalog::colourway::Colourway;
use crate::design::series::{LargestSize, Request, Series, Sharing, models_of};
use crate::model::{Task, Variant};
use crate::printable::counted;
use crate::solve::Status;
use crate::studio::series::FoundSeries;
use crate::tui::app::App;
use crate::tui::flows::briefs;
use crate::tui::preview::Subject;
use crate::tui::screens::cards::{self, Card};
use crate::tui::screens::notices::{draw_colouring_notes, draw_wait};
use crate::tui::state::compose::terms::Total;
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::{BAD, MUTED};
use crate::tui::ui::{Ui, cut_bottom, cut_left, percent_of};

/// On a shorter screen the models take the whole height.
const MIN_HEIGHT_FOR_DETAILS: u16 = 16;
const DETAILS_PERCENT: usize = 18;
const MIN_DETAILS_HEIGHT: u16 = 6;

pub fn draw(ui: &mut Ui<'_>, mut area: Rect, app: &App, task: &Task) {
    let screen = &app.screens.series;
    let model_count = counted(models_of(task), "model");
    let title = format!("{} · {model_count}", briefs::title(app));

    let Some((found, series)) = screen.work.value().zip(screen.series()) else {
        let inside = ui.panel(area, title, true);
        draw_without_series(ui, inside, app, task);
        return;
    };
    let colourways = screen.colourways();
    let sharing = series.sharing(task);

    let details_height = if area.height >= MIN_HEIGHT_FOR_DETAILS {
        percent_of(area.height, DETAILS_PERCENT).max(MIN_DETAILS_HEIGHT)
    } else {
        0
    };
    let details_area = cut_bottom(&mut area, details_height);

    let mut inside = ui.panel(area, title, true);
    if let Some(colouring) = screen.colouring.latest() {
        draw_colouring_notes(ui, &mut inside, &colouring.notes);
    }
    let cards = model_cards(task, series, &sharing, colourways.first());
    cards::draw(ui, inside, app, &screen.cards, cards);

    let spinner = screen.work.is_running().then_some(ui.spinner);
    let status = status(found, series.penalty, &colourways, spinner);
    ui.note(area, &status, MUTED);

    draw_details(
        ui,
        details_area,
        task,
        series,
        &sharing,
        screen.cards.cursor.at,
    );
}

fn draw_without_series(ui: &mut Ui<'_>, area: Rect, app: &App, task: &Task) {
    let work = &app.screens.series.work;
    match work.value().and_then(|found| found.most) {
        Some(most) if !app.open_brief.is_impossible() => {
            ui.notice(area, &shortfall(task, most), BAD)
        }
        _ => draw_wait(ui, area, app, work, "Designing the series"),
    }
}

/// Says that the series cannot exist, how many models can, and which keys would help.
fn shortfall(task: &Task, most: LargestSize) -> String {
    let request = Request::of(task);
    let mut text = request.shortfall(task, most);
    text += "\n\n- asks for fewer, D lowers the distance, and E changes the limits.";
    if !request.keep.is_empty() || !request.avoid.is_empty() {
        text += " X forgets which models were kept or replaced.";
    }
    text
}

fn is_kept(task: &Task, model: &Variant) -> bool {
    task.brief.series.keep.contains(&model.components)
}

fn model_cards<'a>(
    task: &'a Task,
    series: &'a Series,
    sharing: &'a Sharing,
    colourway: Option<&'a Colourway>,
) -> Vec<Card<'a>> {
    let mut cards = Vec::new();
    for (number, model) in (1..).zip(&series.models) {
        let mut subject = Subject::new(task, model, colourway);
        subject.common = &sharing.common;

        // The first resource is usually the cost, which tells more than the penalty does.
        let caption = match Total::all(task, None).next() {
            Some(Total { figure, .. }) => task.quantity(figure, model.figure(figure)).at_a_glance(),
            None => format!("penalty {}", model.penalty),
        };
        cards.push(Card {
            title: format!("Model {number}"),
            is_marked: is_kept(task, model),
            subject,
            caption: Line::styled(caption, MUTED),
        });
    }
    cards
}

/// The colourway, the total `penalty`, and how good that is. There is a `spinner` during a search.
fn status(
    found: &FoundSeries,
    penalty: Amount,
    colourways: &[Colourway],
    spinner: Option<&str>,
) -> String {
    let proof = match spinner {
        Some(spinner) => format!("{spinner} ≥ {}", found.bound),
        None if found.status == Status::Optimal => "✓ best".to_owned(),
        None => format!("unproved, ≥ {}", found.bound),
    };

    let status = format!("total penalty {penalty} {proof}");
    match colourways.first() {
        Some(shown) => format!("{} ({} in all) · {status}", shown.name, colourways.len()),
        None => status,
    }
}

/// Draws what only the model at the index `selected` has, beside what all the models share.
fn draw_details(
    ui: &mut Ui<'_>,
    mut area: Rect,
    task: &Task,
    series: &Series,
    sharing: &Sharing,
    selected: usize,
) {
    let Some(model) = series.models.get(selected) else {
        return;
    };

    let kept = if is_kept(task, model) { " · kept" } else { "" };
    let title = format!("Model {} · penalty {}{kept}", selected + 1, model.penalty);
    let unshared = model
        .components
        .iter()
        .filter(|name| !sharing.common.contains(name));
    let half = area.width / 2;
    let inside = ui.panel(cut_left(&mut area, half), title, false);
    ui.prose(
        inside,
        Prose::default().plain(component_titles(task, unshared)),
    );

    let inside = ui.panel(area, "In common", false);
    let fits = ui.prose(inside, &sharing::in_short(task, series, sharing));
    if !fits {
        ui.note(area, "Q more", MUTED);
    }
}

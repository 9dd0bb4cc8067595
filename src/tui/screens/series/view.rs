//! How the series looks: a card for each model, and what they share.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::catalog::{ComponentName, Kind};
use crate::design::series::{Request, Series, Sharing, models_of};
use crate::model::Task;
use crate::printable::counted;
use crate::solve::Status;
use crate::tui::app::App;
use crate::tui::flows::briefs;
use crate::tui::preview::Subject;
use crate::tui::screens::cards::Card;
use crate::tui::screens::{draw_colouring_notes, draw_wait};
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::{ACCENT, BAD, MUTED, STRONG};
use crate::tui::ui::{Ui, cut_bottom, cut_left, percent_of};

fn titles<'a>(task: &Task, names: impl IntoIterator<Item = &'a ComponentName>) -> String {
    let slots = names
        .into_iter()
        .filter_map(|name| task.number_of(name))
        .map(|n| &task.components[n]);
    slots
        .map(|slot| slot.title())
        .collect::<Vec<_>>()
        .join(" · ")
}

pub fn sharing(task: &Task, series: &Series, sharing: &Sharing, is_full: bool) -> Prose {
    let mut prose = Prose::default();
    let width = if is_full { 14 } else { 6 };
    let details = sharing
        .common
        .iter()
        .filter(|name| !series.kernel.contains(name));
    for (label, text) in [
        ("Kernel", titles(task, &series.kernel)),
        ("Also", titles(task, details)),
    ] {
        if !text.is_empty() {
            prose.labelled(label, width, text);
        }
    }
    let shares = sharing.shares.iter().map(|(id, share)| {
        format!(
            "{:.0}% of {}",
            share * 100.0,
            task.catalog.title(Kind::Resource, id).to_lowercase()
        )
    });
    let common = format!(
        "{} of {} components",
        sharing.common.len(),
        sharing.distinct()
    );
    prose.labelled(
        "Shared",
        width,
        [common]
            .into_iter()
            .chain(shares)
            .collect::<Vec<_>>()
            .join(", "),
    );
    if let Some((least, mean)) = sharing.least_distance.zip(sharing.mean_distance) {
        prose.labelled(
            "Apart",
            width,
            format!("{least} details at least, {mean:.1} on average"),
        );
    }
    if is_full {
        prose.heading("Over all models");
        prose.labelled("Penalty", width, series.penalty.to_string());
        let totals = series
            .totals
            .resources
            .values()
            .chain(series.totals.indicators.values());
        for (figure, &total) in task.figures().skip(1).zip(totals) {
            let total = task.quantity(figure, total).at_a_glance();
            prose.labelled(task.figure_title(figure), width, total);
        }
    }
    prose
}

pub fn draw(ui: &mut Ui<'_>, mut area: Rect, app: &App, task: &Task) {
    let (screen, keep) = (&app.screens.series, &task.brief.series.keep);
    let title = format!(
        "{} · {}",
        briefs::title(app),
        counted(models_of(task), "model")
    );
    let Some((answer, series)) = screen.work.value().zip(screen.series()) else {
        let inside = ui.panel(area, title, true);
        return match screen.work.value().and_then(|answer| answer.most) {
            Some(most) if !app.open_brief.is_impossible() => {
                let request = Request::of(task);
                let mut text = request.shortfall(task, most)
                    + "\n\n- asks for fewer, D lowers the distance, and E changes the limits.";
                if !request.keep.is_empty() || !request.avoid.is_empty() {
                    text += " X forgets which models were kept or replaced.";
                }
                ui.notice(inside, &text, BAD)
            }
            _ => draw_wait(ui, inside, app, &screen.work, "Designing the series"),
        };
    };
    let height = if area.height < 16 {
        0
    } else {
        percent_of(area.height, 18).max(6)
    };
    let mut below = cut_bottom(&mut area, height);
    let mut inside = ui.panel(area, title, true);
    if let Some(colouring) = screen.colours.latest() {
        draw_colouring_notes(ui, &mut inside, &colouring.notes);
    }
    let (colourways, shared) = (screen.colourways(), series.sharing(task));
    let cards = series.models.iter().zip(1..).map(|(model, number)| {
        let mark = if keep.contains(&model.components) {
            "◆ "
        } else {
            ""
        };
        let caption = match task.figures().nth(1) {
            Some(own) => task.quantity(own, model.figure(own)).at_a_glance(),
            None => format!("penalty {}", model.penalty),
        };
        let mut subject = Subject::new(task, model, colourways.first());
        subject.common = &shared.common;
        Card {
            title: Line::from(vec![
                Span::styled(mark, ACCENT),
                Span::styled(format!("Model {number}"), STRONG),
            ]),
            subject,
            caption: Line::styled(caption, MUTED),
        }
    });
    screen.cards.draw(ui, inside, app, cards.collect());
    let proof = match answer.status {
        _ if screen.work.is_running() => format!("{} ≥ {}", ui.spinner, answer.bound),
        Status::Optimal => "✓ best".to_owned(),
        _ => format!("unproved, ≥ {}", answer.bound),
    };
    let colours = colourways
        .first()
        .map(|shown| format!("{} ({} in all) · ", shown.name, colourways.len()));
    ui.note(
        area,
        &format!(
            "{}total penalty {} {proof}",
            colours.unwrap_or_default(),
            series.penalty
        ),
        MUTED,
    );

    let Some(model) = series.models.get(screen.cards.cursor.at) else {
        return;
    };
    let half = below.width / 2;
    let kept = if keep.contains(&model.components) {
        " · kept"
    } else {
        ""
    };
    let title = format!(
        "Model {} · penalty {}{kept}",
        screen.cards.cursor.at + 1,
        model.penalty
    );
    let inside = ui.panel(cut_left(&mut below, half), title, false);
    let own = model
        .components
        .iter()
        .filter(|name| !shared.common.contains(name));
    ui.prose(inside, Prose::default().plain(titles(task, own)));
    let inside = ui.panel(below, "In common", false);
    if !ui.prose(inside, &sharing(task, series, &shared, false)) {
        ui.note(below, "Q more", MUTED);
    }
}

//! Series: models on one kernel, side by side.

use std::sync::Arc;
use std::time::Duration;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::cards::{Card, Cards};
use super::{colours, draw_wait};
use crate::catalog::colourway::Colourway;
use crate::catalog::series::SeriesTerms;
use crate::catalog::{Amount, ComponentName, Kind};
use crate::design::colour;
use crate::design::series::{self, Answer, MAX_MODELS, Most, Progress, Request, Series};
use crate::model::{Figure, Task};
use crate::printable::counted;
use crate::solve::Status;
use crate::tui::action::{Action, Screen};
use crate::tui::app::{App, Tone};
use crate::tui::desk::Piece;
use crate::tui::dialog::{Form, Page, Prompt};
use crate::tui::flows::{briefs, variants};
use crate::tui::preview::Subject;
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::{ACCENT, BAD, MUTED, STRONG};
use crate::tui::ui::{Ui, cut_bottom, cut_left, rounded, share};
use crate::tui::work::{Job, Pulse, Work};

/// A series is seldom much improved after this long.
const PATIENCE: Duration = Duration::from_secs(10);
const MOST_COLOURWAYS: usize = 6;

type Model = Vec<ComponentName>;

#[derive(Default)]
pub struct SeriesScreen {
    pub cards: Cards,
    /// Marking a model solves nothing; it counts from the next search on.
    kept: Vec<Model>,
    rejected: Vec<Model>,
    /// Models that stay for one search, though they are not marked.
    spared: Vec<Model>,
    /// Goes up when the designer asks for another search.
    round: u64,
    pub work: Work<(u64, u64, SeriesTerms), Answer>,
    /// Goes up with every change to the series.
    stamp: u64,
    colourways: usize,
    colourway: usize,
    colours: Work<(u64, u64, usize), colour::Answer>,
}

impl SeriesScreen {
    fn series(&self) -> Option<&Series> {
        self.work.value()?.series.as_ref()
    }

    /// The one on show first.
    fn colourways(&self) -> Vec<Colourway> {
        let mut all = self.colours.latest().map(colour::Answer::records).unwrap_or_default();
        let first = self.colourway.checked_rem(all.len()).unwrap_or(0);
        all.rotate_left(first);
        all
    }
}

pub fn refresh(app: &mut App, pulse: &Pulse) {
    let (screen, Some(task)) = (&mut app.screens.series, app.desk.task()) else { return };
    let key = (app.desk.version, screen.round, task.brief.series.clone());
    let has_changed = screen.work.want(key, pulse, || {
        let stands = |model: &Model| {
            let variant = task.evaluate(&task.set_of(model));
            variant.faults.is_empty() && variant.components.len() == model.len()
        };
        screen.kept.retain(stands);
        screen.rejected.retain(stands);
        let mut request = Request::of(task);
        let spared = std::mem::take(&mut screen.spared);
        request.keep = if spared.is_empty() { screen.kept.clone() } else { spared };
        request.keep.truncate(request.models);
        request.avoid.clone_from(&screen.rejected);
        let task = Arc::clone(task);
        move |job: &Job<_>| {
            let mut so_far =
                Answer { status: Status::Feasible, series: None, bound: Amount::ZERO, most: None };
            let answer =
                series::solve(&task, &request, &job.stop.within(PATIENCE), &mut |progress| {
                    match progress {
                        Progress::Improved(series) => so_far.series = Some(*series),
                        Progress::Bound(bound) => so_far.bound = bound,
                        Progress::AtLeast(models) => {
                            so_far.most = Some(Most { models, is_proved: false })
                        }
                    }
                    job.show(so_far.clone());
                });
            answer.map_err(|mistake| mistake.cause())
        }
    });
    screen.stamp += u64::from(has_changed);
    let models =
        screen.work.value().and_then(|answer| answer.series.as_ref()).map(|series| &series.models);
    if let Some(models) = models {
        screen.cards.cursor.set(screen.cards.cursor.at, models.len());
    }
    match models {
        _ if screen.colourways == 0 => screen.colours = Work::default(),
        Some(models) => {
            let key = (app.library.revision, screen.stamp, screen.colourways);
            if screen.colours.want(key, pulse, || colours::search(task, models, screen.colourways))
                && let Some(trouble) = colours::trouble(&screen.colours)
            {
                app.warn(trouble);
            }
        }
        None => screen.colours.rest(),
    }
}

pub fn pieces(app: &App) -> Vec<Piece> {
    let screen = &app.screens.series;
    let Some((series, task)) = screen.series().zip(app.desk.task()) else { return Vec::new() };
    let piece = |(model, number)| Piece {
        colourways: screen.colourways(),
        ..Piece::new(format!("Model {number}"), task, model)
    };
    series.models.iter().zip(1..).map(piece).collect()
}

/// Whether the colourways that were asked for are still being worked out.
pub fn is_colouring(app: &App) -> bool {
    app.screens.series.colours.is_running()
}

pub fn act(app: &mut App, action: Action) -> Result<(), String> {
    let task = Arc::clone(app.desk.task().ok_or("There is no brief to solve")?);
    let (request, piece, all) = (Request::of(&task), app.piece(), pieces(app));
    let screen = &mut app.screens.series;
    let models = || all.iter().map(|piece| piece.variant.components.clone());
    match action {
        Action::Move(step) => screen.cards.step(step, all.len()),
        Action::More | Action::Fewer => {
            let most = screen.work.value().and_then(|answer| answer.most).map(|most| most.models);
            let models = match action {
                Action::More => request.models + 1,
                _ => most.unwrap_or(usize::MAX).min(request.models.saturating_sub(1)),
            };
            let models = models.clamp(1, MAX_MODELS);
            let said = format!("A series of {}", counted(models, "model"));
            briefs::edit(app, said, |brief| brief.series.models = u32::try_from(models).ok());
        }
        Action::Distance => {
            let title = "In how many details must any two models differ?";
            app.open(Prompt::new(title, "", request.distance.to_string(), |app, text| {
                let distance = briefs::count(text, 0..=100)?;
                let said = format!("Models differ in at least {}", counted(distance, "detail"));
                briefs::edit(app, said, |brief| {
                    brief.series.distance = u32::try_from(distance).ok()
                });
                Ok(())
            }));
        }
        Action::Edit => {
            let form = Form::of(&task.catalog, briefs::key(app)?, None);
            app.open(form.only(&task.catalog, "series", "The whole series"));
        }
        Action::Toggle => {
            let model = piece?.variant.components;
            match screen.kept.iter().position(|kept| *kept == model) {
                Some(index) => drop(screen.kept.remove(index)),
                None => screen.kept.push(model),
            }
        }
        Action::Again => {
            piece?;
            screen.rejected.extend(models().filter(|model| !screen.kept.contains(model)));
            screen.round += 1;
        }
        Action::Remove => {
            let model = piece?.variant.components;
            screen.spared = models().filter(|other| *other != model).collect();
            screen.kept.retain(|kept| *kept != model);
            screen.rejected.push(model);
            (screen.round, screen.cards.cursor.at) = (screen.round + 1, all.len() - 1);
        }
        Action::Clear => {
            (screen.kept, screen.rejected, screen.round) =
                (Vec::new(), Vec::new(), screen.round + 1)
        }
        Action::Colourway => {
            let offer = if screen.colourways == 0 { 2 } else { screen.colourways };
            let help = "0 for none. ] shows the next one; the Colours screen sets their palette \
                        and scheme.";
            app.open(Prompt::new("How many colourways?", help, offer.to_string(), |app, text| {
                app.screens.series.colourways = briefs::count(text, 0..=MOST_COLOURWAYS)?;
                Ok(())
            }));
        }
        Action::Next | Action::Previous if screen.colourways == 0 => {
            app.say(Tone::Hint, "The series has no colourways yet: c gives it some");
        }
        Action::Next => screen.colourway += 1,
        Action::Previous => screen.colourway += screen.colourways().len().saturating_sub(1),
        Action::Open => {
            let piece = piece?;
            (app.desk.colourways, app.desk.guest) = (piece.colourways.clone(), Some(piece));
            app.go(Screen::Compose);
        }
        Action::Save => {
            piece?;
            variants::save_all(app, all);
        }
        Action::Quality => {
            let prose = sharing(&task, screen.series().ok_or("There is no series yet")?, true);
            app.open(Page::new("What the series shares", prose));
        }
        _ => {}
    }
    Ok(())
}

fn titles<'a>(task: &Task, names: impl IntoIterator<Item = &'a ComponentName>) -> String {
    let slots =
        names.into_iter().filter_map(|name| task.number_of(name)).map(|n| &task.components[n]);
    slots.map(|slot| slot.title()).collect::<Vec<_>>().join(" · ")
}

fn sharing(task: &Task, series: &Series, is_full: bool) -> Prose {
    let (sharing, mut prose) = (series.sharing(task), Prose::default());
    let width = if is_full { 14 } else { 6 };
    prose.labelled("Kernel", width, titles(task, &series.kernel));
    let shares = sharing.shares.iter().map(|(id, share)| {
        format!(
            "{:.0}% of {}",
            share * 100.0,
            task.catalog.title(Kind::Resource, id).to_lowercase()
        )
    });
    let common = format!("{} of {} components", sharing.common.len(), sharing.distinct());
    prose.labelled(
        "Shared",
        width,
        [common].into_iter().chain(shares).collect::<Vec<_>>().join(", "),
    );
    if let Some((least, mean)) = sharing.least_distance.zip(sharing.mean_distance) {
        prose.labelled("Apart", width, format!("{least} details at least, {mean:.1} on average"));
    }
    if is_full {
        let details = sharing.common.iter().filter(|name| !series.kernel.contains(name));
        prose.labelled("In every model", width, titles(task, details)).heading("Over all models");
        prose.labelled("Penalty", width, series.penalty.to_string());
        let totals = series.totals.resources.values().chain(series.totals.indicators.values());
        for (figure, &total) in task.figures().skip(1).zip(totals) {
            let total = format!("{} {}", rounded(total), task.figure_unit(figure));
            prose.labelled(task.figure_title(figure), width, total);
        }
    }
    prose
}

pub fn draw(ui: &mut Ui<'_>, mut area: Rect, app: &App, task: &Task) {
    let (screen, request) = (&app.screens.series, Request::of(task));
    let title = format!("{} · {}", briefs::title(app), counted(request.models, "model"));
    let Some((answer, series)) = screen.work.value().zip(screen.series()) else {
        let inside = ui.panel(area, title, true);
        return match screen.work.value().and_then(|answer| answer.most) {
            Some(most) if !app.desk.is_impossible() => {
                ui.notice(inside, &shortfall(screen, &request, most), BAD)
            }
            _ => draw_wait(ui, inside, app, &screen.work, "Designing the series"),
        };
    };
    let height = if area.height < 16 { 0 } else { share(area.height, 18).max(6) };
    let mut below = cut_bottom(&mut area, height);
    let inside = ui.panel(area, title, true);
    let colourways = screen.colourways();
    let cards = series.models.iter().zip(1..).map(|(model, number)| {
        let mark = if screen.kept.contains(&model.components) { "◆ " } else { "" };
        let figure = task.figures().nth(1).unwrap_or(Figure::Penalty);
        let caption = format!("{} {}", rounded(model.figure(figure)), task.figure_unit(figure));
        Card {
            title: Line::from(vec![
                Span::styled(mark, ACCENT),
                Span::styled(format!("Model {number}"), STRONG),
            ]),
            subject: Subject::new(task, model, colourways.first()),
            caption: Line::styled(caption, MUTED),
        }
    });
    screen.cards.draw(ui, inside, app, cards.collect());
    let proof = match answer.status {
        _ if screen.work.is_running() => format!("{} ≥ {}", ui.spinner, answer.bound),
        Status::Optimal => "✓ best".to_owned(),
        _ => format!("unproved, ≥ {}", answer.bound),
    };
    let colours =
        colourways.first().map(|shown| format!("{} ({} in all) · ", shown.name, colourways.len()));
    ui.note(
        area,
        &format!("{}total penalty {} {proof}", colours.unwrap_or_default(), series.penalty),
        MUTED,
    );

    let Some(model) = series.models.get(screen.cards.cursor.at) else { return };
    let half = below.width / 2;
    let kept = if screen.kept.contains(&model.components) { " · kept" } else { "" };
    let title = format!("Model {} · penalty {}{kept}", screen.cards.cursor.at + 1, model.penalty);
    let inside = ui.panel(cut_left(&mut below, half), title, false);
    let is_own =
        |name: &&ComponentName| !series.models.iter().all(|other| other.components.contains(name));
    ui.prose(inside, Prose::default().plain(titles(task, model.components.iter().filter(is_own))));
    let inside = ui.panel(below, "In common", false);
    if !ui.prose(inside, &sharing(task, series, false)) {
        ui.note(below, "Q more", MUTED);
    }
}

fn shortfall(screen: &SeriesScreen, request: &Request, most: Most) -> String {
    let (wanted, apart) = (counted(request.models, "model"), counted(request.distance, "detail"));
    let can = if most.is_proved { "At most" } else { "At least" };
    let has_marks = !screen.kept.is_empty() || !screen.rejected.is_empty();
    let marks = if has_marks { " X forgets which models were kept or replaced." } else { "" };
    format!(
        "There cannot be {wanted} that differ in {apart}. {can} {} can.\n\n\
         - asks for fewer, D lowers the distance, and E changes the series' limits.{marks}",
        most.models
    )
}

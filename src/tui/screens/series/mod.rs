//! Series: models on one kernel, side by side.

mod view;

use std::sync::Arc;
use std::time::Duration;

pub use self::view::draw;
use super::cards::Cards;
use super::colours;
use crate::catalog::colourway::Colourway;
use crate::catalog::series::SeriesTerms;
use crate::catalog::{Amount, ComponentName};
use crate::design::colour;
use crate::design::series::{self, Answer, MAX_MODELS, Most, Progress, Request, Series};
use crate::model::{Task, Variant};
use crate::printable::counted;
use crate::solve::Status;
use crate::tui::action::{Action, Screen};
use crate::tui::app::{App, Tone};
use crate::tui::dialog::{Form, Page, Prompt, typed};
use crate::tui::flows::{briefs, variants};
use crate::tui::open_brief::Piece;
use crate::tui::work::{Job, PollStatus, Work};

/// A series is seldom much improved after this long.
const SEARCH_TIMEOUT: Duration = Duration::from_secs(10);
const MOST_COLOURWAYS: usize = 6;

type Model = Vec<ComponentName>;

/// The open brief's version, and the terms that a search answers.
type Question = (u64, SeriesTerms);

#[derive(Default)]
pub struct SeriesScreen {
    pub cards: Cards,
    /// Models that stay for one search, though they are not marked.
    spared: Vec<Model>,
    pub work: Work<Question, Answer>,
    /// Finished searches of this version, so that undoing a change brings its series back.
    answered: Vec<(Question, Answer)>,
    /// Goes up with every change to the series.
    search_revision: u64,
    colourway: usize,
    colours: Work<(u64, u64, usize), colour::Answer>,
}

impl SeriesScreen {
    fn series(&self) -> Option<&Series> {
        self.work.value()?.series.as_ref()
    }

    /// The one on show first.
    fn colourways(&self) -> Vec<Colourway> {
        let mut all = self
            .colours
            .latest()
            .map(colour::Answer::records)
            .unwrap_or_default();
        let first = self.colourway.checked_rem(all.len()).unwrap_or(0);
        all.rotate_left(first);
        all
    }
}

pub fn refresh(app: &mut App, poll_status: &PollStatus) {
    let (screen, Some(task)) = (&mut app.screens.series, app.open_brief.task()) else {
        return;
    };
    // Marking a model solves nothing; it counts from the next search on.
    let terms = SeriesTerms {
        keep: Vec::new(),
        colourways: None,
        ..task.brief.series.clone()
    };
    let key = (app.open_brief.version, terms);
    screen
        .answered
        .retain(|((version, _), _)| *version == app.open_brief.version);
    let shown = screen
        .work
        .latest()
        .and_then(|answer| answer.series.as_ref());
    let shown = shown
        .filter(|_| !screen.work.is_for(&key))
        .map(|series| series.models.clone());
    let has_changed = screen.work.want(key.clone(), poll_status, || {
        let mut request = Request::of(task);
        if !screen.spared.is_empty() {
            request.keep = std::mem::take(&mut screen.spared);
        }
        request.keep.truncate(request.models);
        let has_kept = |answer: &Answer| {
            let models = || answer.series.iter().flat_map(|series| &series.models);
            request
                .keep
                .iter()
                .all(|kept| models().any(|model| model.components == *kept))
        };
        let known = screen
            .answered
            .iter()
            .rev()
            .find(|(own, all)| *own == key && has_kept(all));
        let known = known.map(|(_, answer)| answer.clone());
        let search = search(task, request, shown.unwrap_or_default());
        move |job: &Job<_>| known.map_or_else(|| search(job), Ok)
    });
    if let Some(answer) = screen
        .work
        .value()
        .filter(|_| has_changed && !screen.work.is_running())
        && answer.series.is_some()
    {
        screen.answered.push((key, answer.clone()));
    }
    screen.search_revision += u64::from(has_changed);
    let models = screen
        .work
        .value()
        .and_then(|answer| answer.series.as_ref())
        .map(|series| &series.models);
    if let Some(models) = models {
        screen
            .cards
            .cursor
            .set(screen.cards.cursor.at, models.len());
    }
    match (models, series::colourways_of(task)) {
        (_, None) => screen.colours = Work::default(),
        (Some(models), Some(count)) => {
            let key = (app.history.revision, screen.search_revision, count);
            if screen
                .colours
                .want(key, poll_status, || colours::search(task, models, count))
                && let Some(trouble) = colours::trouble(&screen.colours)
            {
                app.warn(trouble);
            }
        }
        (None, _) => screen.colours.cancel_if_running(),
    }
}

/// Models that are among those `shown` stay in their places.
fn search(
    task: &Arc<Task>,
    request: Request,
    shown: Vec<Variant>,
) -> impl FnOnce(&Job<Answer>) -> Result<Answer, String> + use<> {
    let arrange = move |series: &mut Series| {
        for (place, old) in shown.iter().enumerate().take(series.models.len()) {
            let now = series
                .models
                .iter()
                .position(|model| model.components == old.components);
            series.models.swap(place, now.unwrap_or(place));
        }
    };
    let task = Arc::clone(task);
    move |job| {
        let mut so_far = Answer {
            status: Status::Feasible,
            series: None,
            bound: Amount::ZERO,
            most: None,
        };
        let answer = series::solve(
            &task,
            &request,
            &job.stop.within(SEARCH_TIMEOUT),
            &mut |progress| {
                match progress {
                    Progress::Improved(series) => arrange(so_far.series.insert(*series)),
                    Progress::Bound(bound) => so_far.bound = bound,
                    Progress::AtLeast(models) => {
                        so_far.most = Some(Most {
                            models,
                            is_proved: false,
                        })
                    }
                }
                job.show(so_far.clone());
            },
        );
        let mut answer = answer.map_err(|mistake| mistake.cause())?;
        answer.series.iter_mut().for_each(arrange);
        Ok(answer)
    }
}

pub fn pieces(app: &App) -> Vec<Piece> {
    let screen = &app.screens.series;
    let Some((series, task)) = screen.series().zip(app.open_brief.task()) else {
        return Vec::new();
    };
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
    let task = Arc::clone(app.open_brief.task().ok_or("There is no brief to solve")?);
    let (request, piece, all) = (Request::of(&task), app.piece(), pieces(app));
    let screen = &mut app.screens.series;
    let models = || all.iter().map(|piece| piece.variant.components.clone());
    match action {
        Action::Move(step) => screen.cards.step(step, all.len()),
        Action::More | Action::Fewer => {
            let most = screen
                .work
                .value()
                .and_then(|answer| answer.most)
                .map(|most| most.models);
            let models = match action {
                Action::More => request.models + 1,
                _ => most
                    .unwrap_or(usize::MAX)
                    .min(request.models.saturating_sub(1)),
            };
            let models = models.clamp(1, MAX_MODELS);
            let said = format!("A series of {}", counted(models, "model"));
            briefs::edit(app, said, |brief| {
                brief.series.models = u32::try_from(models).ok()
            });
        }
        Action::Distance => {
            let title = "In how many details must any two models differ?";
            app.open(Prompt::new(
                title,
                "",
                request.distance.to_string(),
                |app, text| {
                    let distance = typed::parse_count(text, 0..=100)?;
                    let said = format!("Models differ in at least {}", counted(distance, "detail"));
                    briefs::edit(app, said, |brief| {
                        brief.series.distance = u32::try_from(distance).ok()
                    });
                    Ok(())
                },
            ));
        }
        Action::Edit => {
            let form = Form::of(&task.catalog, briefs::key(app)?, None);
            app.open(form.only(&task.catalog, "series", "The whole series"));
        }
        Action::Toggle | Action::Remove => {
            let Piece {
                name,
                variant: Variant {
                    components: model, ..
                },
                ..
            } = piece?;
            let Request {
                mut keep,
                mut avoid,
                ..
            } = request;
            let was_kept = keep.extract_if(.., |kept| *kept == model).count() > 0;
            let said = if action == Action::Remove {
                screen.spared = models().filter(|other| *other != model).collect();
                avoid.push(model);
                format!("Replaced {name}")
            } else if was_kept {
                format!("{name} is no longer kept")
            } else {
                keep.push(model);
                format!("{name} is kept")
            };
            mark(app, said, keep, avoid);
        }
        Action::SolveAgain => {
            piece?;
            let Request {
                keep, mut avoid, ..
            } = request;
            let others: Vec<_> = models().filter(|model| !keep.contains(model)).collect();
            if others.is_empty() {
                return Err("Every model is kept: Space frees one".to_owned());
            }
            let said = format!("Replaced {}", counted(others.len(), "model"));
            avoid.extend(others);
            mark(app, said, keep, avoid);
        }
        Action::Clear => {
            screen.answered.clear();
            screen.work.invalidate();
            mark(
                app,
                "No model is kept or turned down".to_owned(),
                Vec::new(),
                Vec::new(),
            );
        }
        Action::Colourway => {
            let offer = series::colourways_of(&task).unwrap_or(2);
            let help = "0 for none. ] shows the next one; the Colours screen sets their palette \
                        and scheme.";
            app.open(Prompt::new(
                "How many colourways?",
                help,
                offer.to_string(),
                |app, text| {
                    let count = typed::parse_count(text, 0..=MOST_COLOURWAYS)?;
                    let said = format!("The series comes in {}", counted(count, "colourway"));
                    let count = u32::try_from(count).ok().filter(|&count| count > 0);
                    briefs::edit(app, said, |brief| brief.series.colourways = count);
                    Ok(())
                },
            ));
        }
        Action::Next | Action::Previous if series::colourways_of(&task).is_none() => {
            app.say(
                Tone::Hint,
                "The series has no colourways yet: c gives it some",
            );
        }
        Action::Next => screen.colourway += 1,
        Action::Previous => screen.colourway += screen.colourways().len().saturating_sub(1),
        Action::Open => {
            let piece = piece?;
            (app.open_brief.colourways, app.open_brief.opened_design) =
                (piece.colourways.clone(), Some(piece));
            app.go(Screen::Compose);
        }
        Action::Save => {
            piece?;
            variants::save_all(app, all);
        }
        Action::Quality => {
            let series = screen.series().ok_or("There is no series yet")?;
            let prose = view::sharing(&task, series, &series.sharing(&task), true);
            app.open(Page::new("What the series shares", prose));
        }
        _ => {}
    }
    Ok(())
}

fn mark(app: &mut App, said: String, keep: Vec<Model>, avoid: Vec<Model>) {
    briefs::edit(app, said, |brief| {
        (brief.series.keep, brief.series.avoid) = (keep, avoid)
    });
}

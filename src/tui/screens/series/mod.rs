//! Series: models on one kernel, side by side.

mod view;

use std::sync::Arc;
use std::time::Duration;

pub use self::view::draw;
use super::cards::Cards;
use super::colours;
use crate::catalog::ComponentName;
use crate::catalog::colourway::Colourway;
use crate::catalog::series::SeriesTerms;
use crate::design::series::{self, MAX_MODELS, Request, Series};
use crate::model::{Task, Variant};
use crate::printable::counted;
use crate::studio::colourways::Colouring;
use crate::studio::series::FoundSeries;
use crate::studio::{self, DesignSet};
use crate::tui::action::{Action, Screen};
use crate::tui::advice;
use crate::tui::app::{App, Tone};
use crate::tui::dialog::{Form, Page, Prompt, typed};
use crate::tui::flows::{briefs, variants};
use crate::tui::work::{Job, PollStatus, Work};

/// A series is seldom much improved after this long.
const SERIES_TIMEOUT: Duration = Duration::from_secs(10);
const MOST_COLOURWAYS: usize = 6;

type Model = Vec<ComponentName>;

/// The open brief's version, and the terms that a search answers.
type Question = (u64, SeriesTerms);

#[derive(Default)]
pub struct SeriesScreen {
    pub cards: Cards,
    /// Models that stay for one search, though they are not marked.
    spared: Vec<Model>,
    pub work: Work<Question, FoundSeries>,
    /// Finished searches of this version, so that undoing a change brings its series back.
    answered: Vec<(Question, FoundSeries)>,
    /// Goes up with every change to the series.
    search_revision: u64,
    colourway: usize,
    colours: Work<(u64, u64, usize), Colouring>,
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
            .map(Colouring::colourways)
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
        let mut request = studio::series::Request {
            keep_unsaved: std::mem::take(&mut screen.spared),
            ..Default::default()
        };
        if let Ok(resolved) = request.resolve(task) {
            request.keep_unsaved = resolved.keep;
            request.keep_unsaved.truncate(resolved.models);
        }
        let has_kept = |answer: &FoundSeries| {
            let models = || answer.series.iter().flat_map(|series| &series.models);
            request
                .keep_unsaved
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
    match (
        screen.work.value().filter(|found| found.series.is_some()),
        series::colourways_of(task),
    ) {
        (_, None) => screen.colours = Work::default(),
        (Some(found), Some(count)) => {
            let key = (app.history.revision, screen.search_revision, count);
            if screen.colours.want(key, poll_status, || {
                colours::search(found.designs().under(task).designs, count)
            }) && let Some(trouble) = colours::trouble(&screen.colours)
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
    request: studio::series::Request,
    shown: Vec<Variant>,
) -> impl FnOnce(&Job<FoundSeries>) -> Result<FoundSeries, String> + use<> {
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
        let stop = job.stop.within(SERIES_TIMEOUT);
        let answer = studio::series::search(&task, &request, &stop, &mut |so_far| {
            let mut so_far = so_far.clone();
            so_far.series.iter_mut().for_each(&arrange);
            job.show(so_far);
        });
        let mut answer = answer.map_err(advice::error_text)?;
        answer.series.iter_mut().for_each(arrange);
        Ok(answer)
    }
}

pub fn designs(app: &App) -> DesignSet {
    let screen = &app.screens.series;
    let Some((found, task)) = screen.work.value().zip(app.open_brief.task()) else {
        return DesignSet::default();
    };
    found
        .designs()
        .under(task)
        .in_colourways(&screen.colourways())
}

/// Whether the colourways that were asked for are still being worked out.
pub fn is_colouring(app: &App) -> bool {
    app.screens.series.colours.is_running()
}

pub fn act(app: &mut App, action: Action) -> Result<(), String> {
    let task = Arc::clone(app.open_brief.task().ok_or("There is no brief to solve")?);
    let (request, design, all) = (Request::of(&task), app.selected_design(), designs(app));
    let screen = &mut app.screens.series;
    let models = || {
        all.designs
            .iter()
            .map(|design| design.variant.components.clone())
    };
    match action {
        Action::Move(step) => screen.cards.step(step, all.designs.len()),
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
            let design = design?;
            let name = design.name();
            let model = design.variant.components;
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
            design?;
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
                    let count = u32::try_from(count).ok();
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
            let design = design?;
            (app.open_brief.colourways, app.open_brief.opened_design) =
                (design.colourways.clone(), Some(design));
            app.go(Screen::Compose);
        }
        Action::Save => {
            design?;
            variants::save_models(app, all);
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

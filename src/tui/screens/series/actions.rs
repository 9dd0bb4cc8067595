//! What keys do on the series screen. LargestSize of them change the series' terms in the brief.

use super::sharing;
use crate::design::series::{MAX_MODELS, Request, colourways_of, models_of};
use crate::model::Task;
use crate::printable::counted;
use crate::tui::action::{Action, Screen};
use crate::tui::app::{App, Tone};
use crate::tui::dialog::{Form, Page, Prompt, typed};
use crate::tui::flows::{briefs, variants};
use crate::tui::state::series::Components;

const MAX_COLOURWAYS: usize = 6;
/// What the prompt offers for a series that has no colourways yet.
const OFFERED_COLOURWAYS: usize = 2;

pub fn act(app: &mut App, action: Action) -> Result<(), String> {
    let task = app.open_brief.required_task()?;
    let screen = &mut app.screens.series;

    match action {
        Action::Move(step) => screen.cards.step(step, screen.models().len()),
        Action::Next | Action::Previous if colourways_of(&task).is_none() => {
            let hint = "The series has no colourways yet: c gives it some";
            app.say(Tone::Hint, hint);
        }
        Action::Next => screen.show_next_colourway(),
        Action::Previous => screen.show_previous_colourway(),

        Action::More => set_model_count(app, models_of(&task) + 1),
        Action::Fewer => ask_for_fewer_models(app, &task),
        Action::Distance => ask_for_distance(app, &task),
        Action::Colourway => ask_for_colourway_count(app, &task),
        Action::Edit => {
            let form = Form::of(&task.catalog, briefs::key(app)?, None);
            app.open(form.only(&task.catalog, "series", "The whole series"));
        }

        Action::Toggle => toggle_kept(app, &task)?,
        Action::Remove => replace_selected(app, &task)?,
        Action::SolveAgain => replace_all_but_kept(app, &task)?,
        Action::Clear => {
            screen.start_afresh();
            let description = "No model is kept or turned down".to_owned();
            ModelLists::default().write(app, description);
        }

        Action::Open => open_in_compose(app)?,
        Action::Save => save_models(app)?,
        Action::Quality => {
            let series = screen.series().ok_or("There is no series yet")?;
            let text = sharing::in_full(&task, series);
            app.open(Page::new("What the series shares", text));
        }
        _ => {}
    }
    Ok(())
}

fn set_model_count(app: &mut App, count: usize) {
    let count = count.clamp(1, MAX_MODELS);
    let description = format!("A series of {}", counted(count, "model"));
    briefs::edit(app, description, |brief| {
        brief.series.models = u32::try_from(count).ok();
    });
}

/// Asks for one model fewer. If the series cannot exist, it goes straight to as many as can.
fn ask_for_fewer_models(app: &mut App, task: &Task) {
    let mut count = models_of(task).saturating_sub(1);
    if let Some(most) = app.screens.series.work.value().and_then(|found| found.most) {
        count = count.min(most.models);
    }
    set_model_count(app, count);
}

fn ask_for_distance(app: &mut App, task: &Task) {
    let title = "In how many details must any two models differ?";
    let current = Request::of(task).distance.to_string();

    app.open(Prompt::new(title, "", current, |app, text| {
        let distance = typed::parse_distance(text)?;
        let description = format!("Models differ in at least {}", counted(distance, "detail"));
        briefs::edit(app, description, |brief| {
            brief.series.distance = u32::try_from(distance).ok();
        });
        Ok(())
    }));
}

fn ask_for_colourway_count(app: &mut App, task: &Task) {
    let title = "How many colourways?";
    let help =
        "0 for none. ] shows the next one; the Colours screen sets their palette and scheme.";
    let offered = colourways_of(task).unwrap_or(OFFERED_COLOURWAYS);

    app.open(Prompt::new(
        title,
        help,
        offered.to_string(),
        |app, text| {
            let count = typed::parse_count(text, 0..=MAX_COLOURWAYS)?;
            let description = format!("The series comes in {}", counted(count, "colourway"));

            // 0 is stored too, since a brief that is silent gets colourways on its line sheet.
            briefs::edit(app, description, |brief| {
                brief.series.colourways = u32::try_from(count).ok();
            });
            Ok(())
        },
    ));
}

/// The models that a brief keeps, and those that it has turned down.
#[derive(Default)]
struct ModelLists {
    keep: Vec<Components>,
    avoid: Vec<Components>,
}

impl ModelLists {
    /// Those of the brief's models that are still variants of `task`.
    fn of(task: &Task) -> ModelLists {
        let Request { keep, avoid, .. } = Request::of(task);
        ModelLists { keep, avoid }
    }

    /// Puts the lists in the open brief, as one step that can be undone.
    fn write(self, app: &mut App, description: String) {
        briefs::edit(app, description, |brief| {
            brief.series.keep = self.keep;
            brief.series.avoid = self.avoid;
        });
    }
}

fn models_on_screen(app: &App) -> Vec<Components> {
    let models = app.screens.series.models().iter();
    models.map(|model| model.components.clone()).collect()
}

fn toggle_kept(app: &mut App, task: &Task) -> Result<(), String> {
    let design = app.selected_design()?;
    let name = design.name();
    let model = design.variant.components;

    let mut lists = ModelLists::of(task);
    if lists.keep.contains(&model) {
        lists.keep.retain(|kept| *kept != model);
        lists.write(app, format!("{name} is no longer kept"));
    } else {
        lists.keep.push(model);
        lists.write(app, format!("{name} is kept"));
    }
    Ok(())
}

/// Turns down the model under the cursor. The others stay for the search that replaces it.
fn replace_selected(app: &mut App, task: &Task) -> Result<(), String> {
    let design = app.selected_design()?;
    let description = format!("Replaced {}", design.name());
    let model = design.variant.components;

    let mut others = models_on_screen(app);
    others.retain(|other| *other != model);
    app.screens.series.spared = others;

    let mut lists = ModelLists::of(task);
    lists.keep.retain(|kept| *kept != model);
    lists.avoid.push(model);
    lists.write(app, description);
    Ok(())
}

fn replace_all_but_kept(app: &mut App, task: &Task) -> Result<(), String> {
    // This fails, and says why, while there are no models.
    app.selected_design()?;

    let mut lists = ModelLists::of(task);
    let mut replaced = models_on_screen(app);
    replaced.retain(|model| !lists.keep.contains(model));
    if replaced.is_empty() {
        return Err("Every model is kept: Space frees one".to_owned());
    }

    let description = format!("Replaced {}", counted(replaced.len(), "model"));
    lists.avoid.extend(replaced);
    lists.write(app, description);
    Ok(())
}

fn open_in_compose(app: &mut App) -> Result<(), String> {
    let design = app.selected_design()?;
    app.open_brief.colourways.clone_from(&design.colourways);
    app.open_brief.opened_design = Some(design);
    app.go(Screen::Compose);
    Ok(())
}

fn save_models(app: &mut App) -> Result<(), String> {
    // This fails, and says why, while there are no models.
    app.selected_design()?;

    let models = app.screens.series.designs(&app.open_brief);
    variants::save_models(app, models);
    Ok(())
}

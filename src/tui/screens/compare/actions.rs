//! What keys do on the compare screen.

use crate::catalog::{Amounts, Key, Kind};
use crate::design::quality::Criterion;
use crate::studio::variants;
use crate::tui::action::{Action, Screen};
use crate::tui::app::App;
use crate::tui::dialog::{Choice, Item, Prompt, typed};
use crate::tui::flows::briefs;

pub fn act(app: &mut App, action: Action) -> Result<(), String> {
    let compare = &mut app.screens.compare;
    match action {
        Action::Move(step) => compare.step(step),
        Action::Differences => compare.differences_only = !compare.differences_only,
        Action::More => {
            compare.add_fresh()?;
            search_for_enough_variants(app);
        }
        Action::Fewer => {
            compare.remove_fresh();
            search_for_enough_variants(app);
        }
        Action::Remove => {
            let saved = app.selected_design()?.saved;
            let id = saved.ok_or("This is a fresh variant: - compares fewer of them")?;
            app.screens.compare.remove_saved(&id);
        }
        Action::Add => choose_saved(app)?,
        Action::Distance => ask_for_distance(app),
        Action::Open => open_selected(app)?,
        Action::Weights => choose_criterion(app)?,
        _ => {}
    }
    Ok(())
}

/// Compose shows the same search's variants, so it never asks for fewer than usual.
fn search_for_enough_variants(app: &mut App) {
    app.open_brief.count = app.screens.compare.fresh_count.max(variants::USUAL_COUNT);
}

fn choose_saved(app: &mut App) -> Result<(), String> {
    let compared = &app.screens.compare.saved;
    let items = Item::records(&app.history.catalog, Kind::Variant, |id| {
        compared.contains(id)
    });
    if items.is_empty() {
        return Err("No variant is saved yet: s saves one".to_owned());
    }

    let title = "Saved variants to compare";
    app.open(Choice::many(title, items, |app, ids| {
        if let Err(cause) = app.screens.compare.set_saved(ids) {
            app.warn(cause);
        }
    }));
    Ok(())
}

fn ask_for_distance(app: &mut App) {
    let title = "In how many details must variants differ?";
    let help = "0 gives the least penalties, however alike the variants look.";
    let current = app.open_brief.distance.to_string();

    app.open(Prompt::new(title, help, current, |app, text| {
        app.open_brief.distance = typed::parse_distance(text)?;
        Ok(())
    }));
}

/// Shows a saved variant in the catalog, and a fresh one in Compose.
fn open_selected(app: &mut App) -> Result<(), String> {
    if let Some(id) = app.selected_design()?.saved {
        app.show_in_catalog(&Key::new(Kind::Variant, &id));
        return Ok(());
    }

    // The fresh variants come first, so a column has the index of its variant.
    app.open_brief.shown = app.screens.compare.cursor.at;
    app.open_brief.opened_design = None;
    app.go(Screen::Compose);
    Ok(())
}

/// Lists the figures of the ranking, for one to be given another weight.
fn choose_criterion(app: &mut App) -> Result<(), String> {
    // The weights are kept in the brief, so there must be one.
    briefs::key(app)?;
    let comparison = app
        .screens
        .compare
        .shown()
        .ok_or("There is nothing to rank")?;

    let mut weights = Amounts::default();
    let mut items = Vec::new();
    for criterion in &comparison.ranking.criteria {
        weights.insert(criterion.id.clone(), criterion.weight);
        let note = format!("counts {}", criterion.weight);
        items.push(Item::new(criterion.clone(), &criterion.title, note));
    }

    let title = "Ranking: change which weight?";
    app.open(Choice::one(title, items, |app, criterion| {
        ask_for_weight(app, criterion, weights);
    }));
    Ok(())
}

/// Asks for the weight of `criterion`, and writes it to the brief with all the other `weights`.
fn ask_for_weight(app: &mut App, criterion: Criterion, weights: Amounts) {
    let title = format!("How much does {} count?", criterion.title);
    let help = "Only the proportions of the weights matter. 0 leaves a figure out of the ranking.";
    let current = criterion.weight.to_string();

    app.open(Prompt::new(title, help, current, move |app, text| {
        let weight = typed::parse_weight(text)?.unwrap_or_default();
        let description = format!("{} counts {weight} in the ranking", criterion.title);
        briefs::edit(app, description, |brief| {
            brief.ranking.clone_from(&weights);
            brief.ranking.insert(criterion.id.clone(), weight);
        });
        Ok(())
    }));
}

//! What keys do on the compose screen, whichever pane has the focus.

use super::{parts, rules, terms};
use crate::design::guide::{Repair, words};
use crate::tui::action::{Action, Pane};
use crate::tui::app::App;
use crate::tui::dialog::{Choice, Form, Item};
use crate::tui::flows::{briefs, editor};
use crate::tui::open_brief::OpenBrief;

/// Whether `action` would do anything now, and so belongs in the footer.
pub fn applies(app: &App, action: Action) -> bool {
    let compose = &app.screens.compose;
    let open_brief = &app.open_brief;
    match action {
        Action::Repair => !open_brief.repairs().is_empty(),
        Action::Repairs => open_brief.repairs().len() > 1,
        Action::SolveAgain => open_brief.was_stopped(),
        Action::Open if compose.pane == Pane::Parts => compose.parts.is_on_group(),
        Action::Next
        | Action::Save
        | Action::Quality
        | Action::SaveReport
        | Action::View
        | Action::Zoom => open_brief.shown_variant().is_some(),
        _ => true,
    }
}

pub fn act(app: &mut App, action: Action) -> Result<(), String> {
    match action {
        Action::NextPane => app.screens.compose.focus_next_pane(),
        Action::PreviousPane => app.screens.compose.focus_previous_pane(),
        Action::Next | Action::Previous => show_another_variant(&mut app.open_brief, action),
        Action::SolveAgain => app.open_brief.solve_again(),
        Action::Add => briefs::choose_garments(app)?,
        Action::Edit => app.open(Form::of(&app.history.catalog, briefs::key(app)?, None)),
        Action::EditText => editor::edit(app, &briefs::key(app)?)?,
        Action::Repair => apply_cheapest_repair(app)?,
        Action::Repairs => choose_repair(app)?,
        _ => act_in_pane(app, action)?,
    }
    Ok(())
}

fn act_in_pane(app: &mut App, action: Action) -> Result<(), String> {
    let task = app.open_brief.required_task()?;
    match app.screens.compose.pane {
        Pane::Parts => parts::act(app, &task, action),
        Pane::Brief => terms::act(app, &task, action),
        Pane::Rules => rules::act(app, &task, action),
    }
}

/// Goes to the next or the previous variant, wrapping round.
fn show_another_variant(open_brief: &mut OpenBrief, direction: Action) {
    // From a design that was opened on another screen, either key goes back to the variants.
    if open_brief.opened_design.take().is_some() {
        return;
    }

    let count = open_brief.variant_count().max(1);
    let steps = if direction == Action::Next {
        1
    } else {
        count - 1
    };
    open_brief.shown = (open_brief.shown + steps) % count;
}

/// A repair, with what it does in words.
struct WordedRepair {
    repair: Repair,
    text: String,
}

/// The repairs of the open brief, the cheapest first, or else why there is none.
fn worded_repairs(open_brief: &OpenBrief) -> Result<Vec<WordedRepair>, String> {
    let task = open_brief.required_task()?;
    let repairs = open_brief.repairs();

    if repairs.is_empty() {
        let cause = if open_brief.diagnosis.is_running() {
            "Still looking for repairs"
        } else if open_brief.is_impossible() {
            "No change to the brief repairs it"
        } else {
            "The brief needs no repair"
        };
        return Err(cause.to_owned());
    }

    let worded = repairs.iter().map(|repair| WordedRepair {
        repair: repair.clone(),
        text: words::repair(&task.catalog, &task.brief, repair),
    });
    Ok(worded.collect())
}

fn apply_cheapest_repair(app: &mut App) -> Result<(), String> {
    if let Some(cheapest) = worded_repairs(&app.open_brief)?.into_iter().next() {
        apply_repair(app, cheapest);
    }
    Ok(())
}

fn choose_repair(app: &mut App) -> Result<(), String> {
    let mut items = Vec::new();
    for repair in worded_repairs(&app.open_brief)? {
        let label = repair.text.clone();
        items.push(Item::new(repair, label, ""));
    }

    let title = "Repairs, the cheapest first";
    app.open(Choice::one(title, items, apply_repair));
    Ok(())
}

fn apply_repair(app: &mut App, WordedRepair { repair, text }: WordedRepair) {
    let description = format!("Repaired: {text}");
    briefs::edit(app, description, |brief| repair.apply(brief));
}

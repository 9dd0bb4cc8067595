//! What keys do in the brief pane: choosing its terms, and setting its limits and floors.

use std::sync::Arc;

use crate::catalog::{Amount, Brief, Id, Kind};
use crate::model::Task;
use crate::tui::action::{Action, Move};
use crate::tui::app::App;
use crate::tui::dialog::{Choice, Item, Prompt, typed};
use crate::tui::flows::briefs;
use crate::tui::state::compose::terms::{self, Term, Total};
use crate::tui::ui::rounded;
use crate::tui::words::titles;

const ENTER_CHANGES_THIS: &str = "Enter changes this";

#[derive(Clone, Copy)]
enum Direction {
    Up,
    Down,
}

pub fn act(app: &mut App, task: &Arc<Task>, action: Action) -> Result<(), String> {
    let terms = terms::of(task);
    let cursor = &mut app.screens.compose.terms_cursor;
    let Some(&term) = terms.get(cursor.at) else {
        return Ok(());
    };

    match (action, term) {
        (Action::More | Action::Move(Move::Right), Term::Total(total)) => {
            step_bound(app, task, total, Direction::Up)
        }
        (Action::Fewer | Action::Move(Move::Left), Term::Total(total)) => {
            step_bound(app, task, total, Direction::Down)
        }
        (Action::Move(Move::Left | Move::Right), _) => {}
        (Action::Move(step), _) => cursor.step(step, terms.len()),
        (Action::Open, _) => change(app, task, term)?,
        (Action::Remove, _) => remove(app, task, term)?,
        _ => return Err(ENTER_CHANGES_THIS.to_owned()),
    }
    Ok(())
}

/// Opens the dialog that changes `term`.
fn change(app: &mut App, task: &Arc<Task>, term: Term) -> Result<(), String> {
    match term {
        Term::Garments => briefs::choose_garments(app)?,
        Term::Body => choose_body(app, task),
        Term::RuleSets => choose_rule_sets(app, task),
        Term::Total(total) => ask_for_bound(app, Arc::clone(task), total),
        Term::NewGarmentBound => choose_garment_total(app, Arc::clone(task)),
        Term::Kernel => briefs::choose_kernel(app)?,
        Term::Hold => briefs::choose_hold(app, task)?,
        Term::Goals => briefs::choose_goals(app, task),
    }
    Ok(())
}

fn remove(app: &mut App, task: &Task, term: Term) -> Result<(), String> {
    match term {
        Term::Body => remove_from_brief(app, "body", |brief| brief.body = None),
        Term::RuleSets => remove_from_brief(app, "rule sets", |brief| brief.sets.clear()),
        Term::Kernel => remove_from_brief(app, "kernel", |brief| brief.kernel = None),
        Term::Hold => remove_from_brief(app, "hold", |brief| brief.hold.clear()),
        Term::Goals => remove_from_brief(app, "goals", |brief| brief.goals.clear()),
        Term::Total(total) => set_bound(app, task, total, None),
        Term::Garments | Term::NewGarmentBound => return Err(ENTER_CHANGES_THIS.to_owned()),
    }
    Ok(())
}

fn remove_from_brief(app: &mut App, noun: &str, remove: fn(&mut Brief)) {
    briefs::edit(app, format!("Removed the {noun}"), remove);
}

fn choose_body(app: &mut App, task: &Task) {
    let current = task.brief.body.as_ref();
    let items = Item::records(&task.catalog, Kind::Body, |id| current == Some(id));
    let title = "Design for which body?";
    app.open(Choice::one(title, items, briefs::design_for));
}

fn choose_rule_sets(app: &mut App, task: &Task) {
    let current = &task.brief.sets;
    let items = Item::records(&task.catalog, Kind::RuleSet, |id| current.contains_key(id));
    app.open(Choice::many("Rule sets", items, set_rule_sets));
}

/// A set that stays in the brief keeps its factor.
fn set_rule_sets(app: &mut App, ids: Vec<Id>) {
    let names = titles(&app.history.catalog, Kind::RuleSet, &ids);
    briefs::edit(app, format!("Rule sets: {names}"), |brief| {
        brief.sets.retain(|id, _| ids.contains(id));
        for id in ids {
            brief.sets.entry(id).or_insert(Amount::ONE);
        }
    });
}

/// Lists every total of every garment, for one to be given a bound.
fn choose_garment_total(app: &mut App, task: Arc<Task>) {
    let mut items = Vec::new();
    for garment in 0..task.garments.len() {
        for total in Total::all(&task, Some(garment)) {
            items.push(Item::new(total, total.title(&task), total.bound_noun()));
        }
    }

    let title = "Which figure of which garment?";
    app.open(Choice::one(title, items, |app, total| {
        ask_for_bound(app, task, total);
    }));
}

fn ask_for_bound(app: &mut App, task: Arc<Task>, total: Total) {
    let extreme = if total.is_resource() { "most" } else { "least" };
    let mut title = format!("{}: at {extreme}", total.title(&task));
    let unit = task.figure_unit(total.figure);
    if !unit.is_empty() {
        title += &format!(" ({unit})");
    }

    let mut help = format!("Leave it empty for no {}.", total.bound_noun());
    if let Some(amount) = total.amount(&task, &app.open_brief) {
        help = format!("This variant has {}. {help}", rounded(amount));
    }

    let current = total
        .bound(&task)
        .map(|bound| bound.to_string())
        .unwrap_or_default();
    app.open(Prompt::new(title, help, current, move |app, text| {
        set_bound(app, &task, total, typed::parse_amount(text)?);
        Ok(())
    }));
}

/// Moves a bound to the next round amount. One that is not set starts from what the variant has.
fn step_bound(app: &mut App, task: &Task, total: Total, direction: Direction) {
    let bound = total.bound(task);
    let start = bound
        .or(total.amount(task, &app.open_brief))
        .unwrap_or_default();

    let step = step_size(total, start);
    let moved = match direction {
        Direction::Up => start.floor_to(step) + step,
        Direction::Down => start.ceil_to(step) - step,
    };

    // The bound stays as it is if the new one is too large for a brief to hold.
    set_bound(app, task, total, moved.writable().ok().or(bound));
}

/// A step that suits the size of `amount`. An indicator in whole numbers stays in whole numbers.
fn step_size(total: Total, amount: Amount) -> Amount {
    const TENTH: Amount = Amount::from_millionths(100_000);

    let is_whole_score = !total.is_resource() && amount.whole().is_some();
    match amount.to_f64().abs() {
        1000.0.. => Amount::from(50),
        100.0.. => Amount::from(5),
        10.0.. => Amount::ONE,
        _ if is_whole_score => Amount::ONE,
        _ => TENTH,
    }
}

fn set_bound(app: &mut App, task: &Task, total: Total, bound: Option<Amount>) {
    let subject = format!("the {} on {}", total.bound_noun(), total.title(task));
    let description = match bound {
        Some(bound) => format!("Set {subject} to {}", task.quantity(total.figure, bound)),
        None => format!("Removed {subject}"),
    };
    briefs::edit(app, description, |brief| {
        total.set_bound(brief, task, bound)
    });
}

//! The rules pane: it lists the brief's rules, weighs them, and switches them off and on.

use ratatui::layout::Rect;
use ratatui::text::Span;

use super::detail::Detail;
use crate::catalog::formula::words::in_words;
use crate::catalog::{Amount, Id, Key, Kind};
use crate::model::Task;
use crate::printable::counted;
use crate::tui::action::{Action, Move};
use crate::tui::app::App;
use crate::tui::dialog::{Prompt, typed};
use crate::tui::flows::briefs;
use crate::tui::state::compose::rules::Row;
use crate::tui::ui::Ui;
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::{ACCENT, GOOD, MUTED, PLAIN, WARN};
use crate::tui::words::rule_title;

const WEIGHT_HELP: &str = "What breaking it costs, in this brief alone. A weight makes a hard rule \
                           soft. Leave it empty for the rule's own.";

pub fn act(app: &mut App, task: &Task, action: Action) -> Result<(), String> {
    let rules = &mut app.screens.compose.rules;
    match (action, rules.current().cloned()) {
        (Action::Move(Move::Left | Move::Right), _) => {}
        (Action::Move(step), _) => rules.cursor.step(step, rules.rows.len()),
        (Action::Search, _) => start_search(app),

        (_, None) => return Err("There is no rule here".to_owned()),
        (Action::ShowInCatalog, Some(row)) => app.show_in_catalog(&Key::new(Kind::Rule, &row.id)),
        (Action::Toggle, Some(row)) => switch(app, task, row),
        (Action::More, Some(row)) => add_to_weight(app, &row, Amount::ONE)?,
        (Action::Fewer, Some(row)) => add_to_weight(app, &row, -Amount::ONE)?,
        (_, Some(row)) => ask_for_weight(app, task, row),
    }
    Ok(())
}

fn start_search(app: &mut App) {
    let query = &app.screens.compose.rules.query;
    app.open(Prompt::search(query, |app, query| {
        query.clone_into(&mut app.screens.compose.rules.query);
    }));
}

/// Switches the rule off for this brief, or on again.
fn switch(app: &mut App, task: &Task, row: Row) {
    let title = rule_title(&task.catalog, &row.id);
    let direction = if row.is_off { "on" } else { "off" };
    let description = format!("Switched {direction} “{title}” for this brief");

    briefs::edit(app, description, |brief| {
        brief.off.retain(|other| *other != row.id);
        if !row.is_off {
            brief.off.push(row.id);
        }
    });
}

fn add_to_weight(app: &mut App, row: &Row, change: Amount) -> Result<(), String> {
    let weight = row
        .weight
        .ok_or("It has no weight yet: Enter gives it one")?;

    // A rule set's factor can leave a weight with more decimal places than a brief may hold.
    let changed = (weight + change).floor_to(Amount::STEP).max(Amount::ZERO);
    set_weight(app, &row.id, Some(changed));
    Ok(())
}

fn ask_for_weight(app: &mut App, task: &Task, row: Row) {
    let title = format!("Weight of “{}”", rule_title(&task.catalog, &row.id));
    let current = row
        .weight
        .map(|weight| weight.to_string())
        .unwrap_or_default();

    app.open(Prompt::new(
        title,
        WEIGHT_HELP,
        current,
        move |app, text| {
            set_weight(app, &row.id, typed::parse_weight(text)?);
            Ok(())
        },
    ));
}

/// Gives the rule `weight` in this brief, or its own weight if that is `None`, and switches it on.
fn set_weight(app: &mut App, id: &Id, weight: Option<Amount>) {
    let title = rule_title(&app.history.catalog, id);
    let description = match weight {
        Some(weight) => format!("“{title}” weighs {weight} in this brief"),
        None => format!("“{title}” has its own weight again"),
    };

    briefs::edit(app, description, |brief| {
        brief.off.retain(|other| other != id);
        match weight {
            Some(weight) => brief.weights.insert(id.clone(), weight),
            None => brief.weights.shift_remove(id),
        };
    });
}

pub fn draw(ui: &mut Ui<'_>, area: Rect, app: &App, task: &Task, has_focus: bool) {
    let rules = &app.screens.compose.rules;
    if rules.rows.is_empty() {
        ui.notice(area, "No rules.", MUTED);
    }

    let count = rules.rows.len();
    ui.list(area, &rules.cursor, count, has_focus, |ui, line, index| {
        draw_row(ui, line, app, task, &rules.rows[index]);
    });
}

fn draw_row(ui: &mut Ui<'_>, area: Rect, app: &App, task: &Task, row: &Row) {
    let (mark, style) = if row.is_off {
        (Span::styled("– ", MUTED), MUTED)
    } else if row.penalty.is_some() {
        (Span::styled("✗ ", WARN), WARN)
    } else if app.open_brief.shown_variant().is_some() {
        (Span::styled("✓ ", GOOD), PLAIN)
    } else {
        (Span::styled("· ", MUTED), PLAIN)
    };
    let title = Span::styled(rule_title(&task.catalog, &row.id), style);

    let is_set_by_brief = task.brief.weights.contains_key(&row.id);
    let weight = match row.weight {
        _ if row.is_off => Span::styled("off", ACCENT),
        Some(weight) if is_set_by_brief => Span::styled(format!("◆ {weight}"), ACCENT),
        Some(weight) => Span::styled(weight.to_string(), style),
        None => Span::styled("hard", MUTED),
    };
    ui.put_at_both_ends(area, vec![mark, title], weight);
}

/// The note for the pane's border: the search, or how many rules are broken.
pub fn status(app: &App) -> String {
    let rules = &app.screens.compose.rules;
    if !rules.query.is_empty() {
        return format!("/{} · Esc clears", rules.query);
    }
    if app.open_brief.shown_variant().is_none() {
        return counted(rules.rows.len(), "rule");
    }

    let broken = rules.rows.iter().filter(|row| row.penalty.is_some());
    format!("{} broken of {}", broken.count(), rules.rows.len())
}

pub fn detail(app: &App, task: &Task) -> Detail {
    let Some(row) = app.screens.compose.rules.current() else {
        return Detail::default();
    };
    let Some(rule) = task.catalog.rules.get(&row.id) else {
        return Detail::default();
    };

    let title = match (row.penalty, row.weight) {
        _ if row.is_off => "Switched off".to_owned(),
        (Some(penalty), _) => format!("Broken, for a penalty of {penalty}"),
        (None, Some(weight)) => format!("Soft rule of weight {weight}"),
        (None, None) => "Hard rule".to_owned(),
    };
    let mut text = Prose::default();
    text.plain(&rule.why).muted(in_words(&task.catalog, rule));
    Detail { title, text }
}

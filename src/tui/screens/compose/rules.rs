//! The rules pane: every rule that bears on the brief, those that the variant breaks first.

use std::sync::Arc;

use indexmap::IndexMap;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::catalog::formula::words::in_words;
use crate::catalog::{Amount, Id, Key, Kind};
use crate::model::Task;
use crate::printable::counted;
use crate::tui::action::{Action, Move};
use crate::tui::app::App;
use crate::tui::dialog::{Prompt, typed};
use crate::tui::flows::briefs;
use crate::tui::open_brief::OpenBrief;
use crate::tui::screens::catalog;
use crate::tui::ui::Ui;
use crate::tui::ui::list::{Cursor, search};
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::{ACCENT, GOOD, MUTED, PLAIN, WARN};
use crate::tui::words::rule_title;

#[derive(Clone, Debug, Default)]
struct Row {
    id: Id,
    /// In this brief; `None` for a hard rule.
    weight: Option<Amount>,
    is_off: bool,
    /// What the variant on show pays for it, if it breaks it.
    paid: Option<Amount>,
}

#[derive(Default)]
pub struct Rules {
    pub cursor: Cursor,
    pub query: String,
    rows: Vec<Row>,
    /// The open brief's version and stamp, the variant on show, and the query that the rows are for.
    source: (u64, u64, Option<usize>, String),
}

impl Rules {
    pub fn refresh(&mut self, open_brief: &OpenBrief, task: &Task, has_focus: bool) {
        let shown = open_brief
            .opened_design
            .is_none()
            .then_some(open_brief.shown);
        let source = (
            open_brief.version,
            open_brief.search_revision,
            shown,
            self.query.clone(),
        );
        if self.source == source {
            return;
        }
        let is_new_search = self.source.3 != self.query && !self.query.is_empty();
        let current = self
            .rows
            .get(self.cursor.at)
            .filter(|_| has_focus && !is_new_search)
            .cloned();
        let on = task.rules.iter().map(|rule| Row {
            id: rule.id.clone(),
            weight: rule.weight,
            ..Row::default()
        });
        let off = task.brief.off.iter().map(|id| Row {
            id: id.clone(),
            is_off: true,
            ..Row::default()
        });
        let mut rows: IndexMap<_, _> = on.chain(off).map(|row| (row.id.clone(), row)).collect();
        for broken in open_brief
            .shown_variant()
            .iter()
            .flat_map(|(_, variant)| &variant.broken)
        {
            if let Some(row) = rows.get_mut(&broken.rule).filter(|row| !row.is_off) {
                *row.paid.get_or_insert_default() += broken.weight;
            }
        }
        let mut rows: Vec<_> = rows.into_values().collect();
        rows.sort_by_key(|row| {
            let is_changed = row.is_off || task.brief.weights.contains_key(&row.id);
            std::cmp::Reverse((row.paid, is_changed, row.weight))
        });
        if !self.query.is_empty() {
            let why = |id: &Id| task.catalog.rules.get(id).map_or("", |rule| &rule.why);
            let text = |row: &Row| {
                format!(
                    "{} {} {}",
                    rule_title(&task.catalog, &row.id),
                    row.id,
                    why(&row.id)
                )
            };
            let texts: Vec<_> = rows.iter().map(text).collect();
            rows = search(&self.query, &texts)
                .into_iter()
                .map(|index| rows[index].clone())
                .collect();
        }
        let same = current.and_then(|current| rows.iter().position(|row| row.id == current.id));
        (self.cursor.at, self.rows, self.source) = (same.unwrap_or(0), rows, source);
    }
}

pub fn act(app: &mut App, task: &Arc<Task>, action: Action) -> Result<(), String> {
    let rules = &mut app.screens.compose.rules;
    match (action, rules.rows.get(rules.cursor.at).cloned()) {
        (Action::Move(Move::Left | Move::Right), _) => {}
        (Action::Move(step), _) => rules.cursor.step(step, rules.rows.len()),
        (Action::Search, _) => {
            let apply =
                |app: &mut App, query: &str| query.clone_into(&mut app.screens.compose.rules.query);
            let prompt = Prompt::search(&rules.query, apply);
            app.open(prompt);
        }
        (_, None) => return Err("There is no rule here".to_owned()),
        (Action::ShowInCatalog, Some(row)) => catalog::reveal(app, &Key::new(Kind::Rule, &row.id)),
        (Action::Toggle, Some(Row { id, is_off, .. })) => {
            let title = rule_title(&task.catalog, &id);
            let said = format!(
                "Switched {} “{title}” for this brief",
                if is_off { "on" } else { "off" }
            );
            briefs::edit(app, said, |brief| {
                brief.off.retain(|other| *other != id);
                brief.off.extend((!is_off).then_some(id));
            });
        }
        (Action::More | Action::Fewer, Some(row)) => {
            let weight = row
                .weight
                .ok_or("It has no weight yet: Enter gives it one")?;
            let by = if action == Action::More {
                Amount::ONE
            } else {
                -Amount::ONE
            };
            weigh(
                app,
                &row.id,
                Some((weight + by).floor_to(Amount::STEP).max(Amount::ZERO)),
            );
        }
        (_, Some(Row { id, weight, .. })) => {
            let help = "What breaking it costs, in this brief alone. A weight makes a hard rule \
                        soft. Leave it empty for the rule's own.";
            let title = format!("Weight of “{}”", rule_title(&task.catalog, &id));
            let offer = weight.map(|weight| weight.to_string()).unwrap_or_default();
            app.open(Prompt::new(title, help, offer, move |app, text| {
                match typed::parse_amount(text)? {
                    Some(weight) if weight < Amount::ZERO => {
                        return Err("a weight cannot be negative".into());
                    }
                    weight => weigh(app, &id, weight),
                }
                Ok(())
            }));
        }
    }
    Ok(())
}

fn weigh(app: &mut App, id: &Id, weight: Option<Amount>) {
    let title = rule_title(&app.history.catalog, id);
    let said = match weight {
        Some(weight) => format!("“{title}” weighs {weight} in this brief"),
        None => format!("“{title}” has its own weight again"),
    };
    briefs::edit(app, said, |brief| {
        brief.off.retain(|other| other != id);
        match weight {
            Some(weight) => brief.weights.insert(id.clone(), weight),
            None => brief.weights.shift_remove(id),
        };
    });
}

/// Returns the note for the border.
pub fn draw(ui: &mut Ui<'_>, area: Rect, app: &App, task: &Task, has_focus: bool) -> String {
    let rules = &app.screens.compose.rules;
    if rules.rows.is_empty() {
        ui.notice(area, "No rules.", MUTED);
    }
    ui.list(
        area,
        &rules.cursor,
        rules.rows.len(),
        has_focus,
        |ui, place, index| {
            let row = &rules.rows[index];
            let (mark, style, text) = match row {
                Row { is_off: true, .. } => ("– ", MUTED, MUTED),
                Row { paid: Some(_), .. } => ("✗ ", WARN, WARN),
                _ if app.open_brief.shown_variant().is_none() => ("· ", MUTED, PLAIN),
                _ => ("✓ ", GOOD, PLAIN),
            };
            let weight = match row.weight {
                _ if row.is_off => Span::styled("off", ACCENT),
                Some(weight) if task.brief.weights.contains_key(&row.id) => {
                    Span::styled(format!("◆ {weight}"), ACCENT)
                }
                Some(weight) => Span::styled(weight.to_string(), text),
                None => Span::styled("hard", MUTED),
            };
            let title = Span::styled(rule_title(&task.catalog, &row.id), text);
            ui.put_at_both_ends(
                place,
                Line::from(vec![Span::styled(mark, style), title]),
                weight,
            );
        },
    );
    match rules.query.as_str() {
        "" if app.open_brief.shown_variant().is_none() => counted(rules.rows.len(), "rule"),
        "" => {
            let broken = rules.rows.iter().filter(|row| row.paid.is_some()).count();
            format!("{broken} broken of {}", rules.rows.len())
        }
        query => format!("/{query} · Esc clears"),
    }
}

pub fn detail(app: &App, task: &Task) -> (String, Prose) {
    let (rules, mut prose) = (&app.screens.compose.rules, Prose::default());
    let row = rules.rows.get(rules.cursor.at);
    let Some((row, rule)) = row.and_then(|row| Some((row, task.catalog.rules.get(&row.id)?)))
    else {
        return (String::new(), prose);
    };
    prose.plain(&rule.why).muted(in_words(&task.catalog, rule));
    let standing = match (row.paid, row.weight) {
        _ if row.is_off => "Switched off".to_owned(),
        (Some(paid), _) => format!("Broken, for a penalty of {paid}"),
        (None, Some(weight)) => format!("Soft rule of weight {weight}"),
        (None, None) => "Hard rule".to_owned(),
    };
    (standing, prose)
}

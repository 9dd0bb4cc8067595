//! Draws what the brief gives: a variant with its sketch, or a conflict with its repairs.

use std::cmp::Reverse;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::terms_view::draw_total;
use crate::catalog::ComponentName;
use crate::design::guide::{Repair, words};
use crate::model::{Task, Variant};
use crate::solve::Status;
use crate::tui::action::{Action, Pane};
use crate::tui::app::App;
use crate::tui::flows::briefs;
use crate::tui::open_brief::OpenBrief;
use crate::tui::preview::Subject;
use crate::tui::screens::notices::draw_wait;
use crate::tui::state::compose::terms::Total;
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::{BAD, GOOD, HEADING, INFO, MUTED, PLAIN, STRONG, WARN};
use crate::tui::ui::{Hit, Ui, cells, cut_bottom, cut_top};
use crate::tui::words::rule_title;

/// Whether the variant's bounded totals and its worst broken rule go under its sketch.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Figures {
    /// The brief and the rules are out of view, so this panel stands in for them.
    Shown,
    Omitted,
}

pub fn draw(ui: &mut Ui<'_>, area: Rect, app: &App, task: &Task, figures: Figures) {
    let open_brief = &app.open_brief;
    if open_brief.is_impossible() {
        draw_conflict(ui, area, open_brief, task);
        return;
    }

    let title = match figures {
        Figures::Shown => briefs::title(app),
        Figures::Omitted => "Design",
    };
    let mut inside = ui.panel(area, title, false);
    let Some((shown_task, variant)) = open_brief.shown_variant() else {
        draw_wait(ui, inside, app, &open_brief.search, "Solving");
        return;
    };

    let heading = cut_top(&mut inside, 1);
    let name = Span::styled(variant_name(open_brief), STRONG);
    ui.hits.push((heading, Hit::Action(Action::Next)));
    ui.put_at_both_ends(heading, name, penalty_line(open_brief, variant, ui.spinner));

    if figures == Figures::Shown {
        draw_worst_broken_rule(ui, cut_bottom(&mut inside, 1), shown_task, variant);
        draw_bounded_totals(ui, &mut inside, open_brief, task);
    }

    let mut subject = Subject::new(shown_task, variant, open_brief.colourways.first());
    subject.highlight =
        part_under_cursor(app, task).filter(|name| variant.components.contains(name));
    ui.hits.push((inside, Hit::Action(Action::Zoom)));
    subject.draw(ui, inside, app);

    if !task.catalog.blocks.is_empty() {
        ui.note(area, &format!("v {}", app.settings.view.word()), MUTED);
    }
}

/// The component under the cursor of the parts pane, while that pane is in use.
fn part_under_cursor<'a>(app: &App, task: &'a Task) -> Option<&'a ComponentName> {
    let compose = &app.screens.compose;
    if compose.pane != Pane::Parts || app.is_zoomed {
        return None;
    }
    let component = compose.parts.current_component(&app.open_brief, task)?;
    Some(&task.components[component].name)
}

fn variant_name(open_brief: &OpenBrief) -> String {
    if let Some(design) = &open_brief.opened_design {
        return design.name();
    }

    match open_brief.variant_count() {
        1 if open_brief.status() == Some(Status::Optimal) => "The only variant".to_owned(),
        0 | 1 => "Variant 1".to_owned(),
        count => format!("Variant {} of {count}", open_brief.shown + 1),
    }
}

/// The penalty, and what is known of how good it is.
fn penalty_line(open_brief: &OpenBrief, variant: &Variant, spinner: &'static str) -> Line<'static> {
    let penalty = Span::styled(format!("penalty {} ", variant.penalty), PLAIN);
    let Some(found) = open_brief.search.value() else {
        return Line::from(vec![penalty, Span::styled(spinner, INFO)]);
    };

    let bound = found.bound;
    let proof = if open_brief.search.is_running() {
        Span::styled(format!("{spinner} ≥ {bound}"), INFO)
    } else if variant.penalty <= bound {
        Span::styled("✓ best", GOOD)
    } else if found.status == Status::Optimal {
        Span::styled(format!("best {bound}"), MUTED)
    } else {
        Span::styled(format!("unproved, ≥ {bound}"), WARN)
    };
    Line::from(vec![penalty, proof])
}

fn draw_worst_broken_rule(ui: &mut Ui<'_>, row: Rect, task: &Task, variant: &Variant) {
    ui.hits.push((row, Hit::Pane(Pane::Rules)));

    // Of equally heavy rules this takes the first, where `max_by_key` would take the last.
    let worst = variant
        .broken
        .iter()
        .min_by_key(|broken| Reverse(broken.weight));
    let Some(worst) = worst else {
        ui.put(row, Span::styled("✓ Keeps every rule", GOOD));
        return;
    };

    let title = format!("✗ {}", rule_title(&task.catalog, &worst.rule));
    let others = match variant.broken.len() - 1 {
        0 => String::new(),
        count => format!("+{count}"),
    };
    ui.put_at_both_ends(row, Span::styled(title, WARN), Span::styled(others, WARN));
}

/// Draws the totals that have a limit or floor, and cuts their rows off the bottom of `area`.
fn draw_bounded_totals(ui: &mut Ui<'_>, area: &mut Rect, open_brief: &OpenBrief, task: &Task) {
    // They get at most a third of the height, and their titles a third of the width.
    let totals: Vec<_> = Total::bounded(task)
        .take(usize::from(area.height / 3))
        .collect();
    let title_widths = totals
        .iter()
        .map(|total| Span::raw(total.title(task)).width());
    let title_width = cells(title_widths.max().unwrap_or(0)).min(area.width / 3);

    let rows = cut_bottom(area, cells(totals.len())).rows();
    for (row, total) in rows.zip(totals) {
        draw_total(ui, row, title_width, open_brief, task, total);
    }
}

fn draw_conflict(ui: &mut Ui<'_>, area: Rect, open_brief: &OpenBrief, task: &Task) {
    let mut inside = ui.panel(area, Span::styled("✗ No variant fits", BAD), false);
    let work = &open_brief.diagnosis;
    let Some(Some(diagnosis)) = work.value() else {
        let text = match work.failure() {
            Some(failure) => failure.to_owned(),
            None if work.is_running() => format!("{} Looking for the cause", ui.spinner),
            None => "The search stopped before it found the cause.".to_owned(),
        };
        ui.notice(inside, &text, INFO);
        return;
    };

    let mut conflict = Prose::default();
    conflict.explanation(&words::conflict(task, &diagnosis.conflict), PLAIN);
    let repairs = describe_repairs(task, &diagnosis.repairs);

    // However long the conflict is, the repairs keep a third of the height, after a blank row.
    let repairs_height = cells(repairs.lines(inside.width).count()).min(inside.height / 3);
    let room = inside.height.saturating_sub(repairs_height + 1);
    let conflict_height = cells(conflict.lines(inside.width).count()).min(room);

    let fits = ui.prose(cut_top(&mut inside, conflict_height), &conflict);
    let blank_row = cut_top(&mut inside, 1);
    if !fits {
        ui.put_right(blank_row, Span::styled("z shows it all", MUTED));
    }
    ui.hits.push((inside, Hit::Action(Action::Repairs)));
    ui.prose(inside, &repairs);
}

/// Each repair after the key that leads to it.
fn describe_repairs(task: &Task, repairs: &[Repair]) -> Prose {
    let mut prose = Prose::default();
    if !repairs.is_empty() {
        prose.heading("To repair it");
    }

    for (index, repair) in repairs.iter().enumerate() {
        let text = words::repair(&task.catalog, &task.brief, repair);
        let is_cheapest = index == 0;
        if is_cheapest {
            prose.item(Span::styled("f ", HEADING), text, STRONG);
        } else {
            prose.item(Span::styled("F ", HEADING), text, PLAIN);
        }
    }
    prose
}

//! What the brief gives: a variant with its sketch and gauges, or a conflict with its repairs.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::terms;
use crate::design::guide::words as guidance;
use crate::model::{Task, Variant};
use crate::solve::Status;
use crate::tui::action::{Action, Pane};
use crate::tui::app::App;
use crate::tui::flows::briefs;
use crate::tui::open_brief::OpenBrief;
use crate::tui::preview::Subject;
use crate::tui::screens::draw_wait;
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::{BAD, GOOD, HEADING, INFO, MUTED, PLAIN, STRONG, WARN};
use crate::tui::ui::{Hit, Ui, cells, cut_bottom, cut_top};
use crate::tui::words::rule_title;

/// `is_alone` when the brief's own pane is not in view, and this one must show its gauges.
pub fn draw(ui: &mut Ui<'_>, area: Rect, app: &App, task: &Task, is_alone: bool) {
    let open_brief = &app.open_brief;
    if open_brief.is_impossible() {
        return draw_conflict(ui, area, app, task);
    }
    let title = if is_alone {
        briefs::title(app)
    } else {
        "Design"
    };
    let mut inside = ui.panel(area, title, false);
    let Some((own, variant)) = open_brief.shown_variant() else {
        return draw_wait(ui, inside, app, &open_brief.search, "Solving");
    };
    let heading = cut_top(&mut inside, 1);
    ui.hits.push((heading, Hit::Action(Action::Next)));
    ui.put_at_both_ends(
        heading,
        Span::styled(name(open_brief), STRONG),
        verdict(open_brief, variant, ui.spinner),
    );
    if is_alone {
        draw_breaks(ui, cut_bottom(&mut inside, 1), own, variant);
        let gauges: Vec<_> = terms::bounded(task)
            .take(usize::from(inside.height / 3))
            .collect();
        let rows = cut_bottom(&mut inside, cells(gauges.len()));
        let widest = gauges
            .iter()
            .map(|gauge| Span::raw(gauge.title(task)).width())
            .max();
        let labels = cells(widest.unwrap_or(0)).min(inside.width / 3);
        rows.rows()
            .zip(gauges)
            .for_each(|(row, gauge)| gauge.draw(ui, row, labels, app, task));
    }
    let compose = &app.screens.compose;
    let pointed = compose
        .parts
        .component(open_brief, task)
        .filter(|_| compose.pane == Pane::Parts);
    let pointed = pointed.map(|number| &task.components[number].name);
    let mut subject = Subject::new(own, variant, open_brief.colourways.first());
    subject.highlight = pointed.filter(|name| !app.is_zoomed && variant.components.contains(name));
    ui.hits.push((inside, Hit::Action(Action::Zoom)));
    subject.draw(ui, inside, app);
    if !task.catalog.blocks.is_empty() {
        ui.note(area, &format!("v {}", app.settings.view.word()), MUTED);
    }
}

fn name(open_brief: &OpenBrief) -> String {
    match (
        &open_brief.opened_design,
        open_brief
            .search
            .latest()
            .map_or(0, |found| found.variants.len()),
    ) {
        (Some(opened_design), _) => opened_design.name(),
        (None, 1)
            if open_brief
                .search
                .value()
                .is_some_and(|found| found.status == Status::Optimal) =>
        {
            "The only variant".to_owned()
        }
        (None, 0..=1) => "Variant 1".to_owned(),
        (None, count) => format!("Variant {} of {count}", open_brief.shown + 1),
    }
}

/// The penalty, and what is known of how good it is.
fn verdict(open_brief: &OpenBrief, variant: &Variant, spinner: &str) -> Line<'static> {
    let found = open_brief.search.value();
    let (remark, style) = match found {
        None => (spinner.to_owned(), INFO),
        Some(found) if open_brief.search.is_running() => {
            (format!("{spinner} ≥ {}", found.bound), INFO)
        }
        Some(found) if variant.penalty <= found.bound => ("✓ best".to_owned(), GOOD),
        Some(found) if found.status == Status::Optimal => (format!("best {}", found.bound), MUTED),
        Some(found) => (format!("unproved, ≥ {}", found.bound), WARN),
    };
    let penalty = Span::styled(format!("penalty {} ", variant.penalty), PLAIN);
    Line::from(vec![penalty, Span::styled(remark, style)])
}

fn draw_breaks(ui: &mut Ui<'_>, row: Rect, task: &Task, variant: &Variant) {
    ui.hits.push((row, Hit::Pane(Pane::Rules)));
    let Some(worst) = variant.broken.iter().min_by_key(|broken| -broken.weight) else {
        return ui.put(row, Span::styled("✓ Keeps every rule", GOOD));
    };
    let more = Some(variant.broken.len() - 1).filter(|&more| more > 0);
    let more = more.map(|more| format!("+{more}")).unwrap_or_default();
    let worst = Span::styled(
        format!("✗ {}", rule_title(&task.catalog, &worst.rule)),
        WARN,
    );
    ui.put_at_both_ends(row, worst, Span::styled(more, WARN));
}

fn draw_conflict(ui: &mut Ui<'_>, area: Rect, app: &App, task: &Task) {
    let mut inside = ui.panel(area, Span::styled("✗ No variant fits", BAD), false);
    let Some(Some(diagnosis)) = app.open_brief.diagnosis.value() else {
        let waiting = format!("{} Looking for the cause", ui.spinner);
        let is_running = app.open_brief.diagnosis.is_running();
        let text = if is_running {
            &waiting
        } else {
            "The search stopped before it found the cause."
        };
        return ui.notice(
            inside,
            app.open_brief.diagnosis.failure().unwrap_or(text),
            INFO,
        );
    };
    let mut repairs = Prose::default();
    repairs.heading(if diagnosis.repairs.is_empty() {
        ""
    } else {
        "To repair it"
    });
    for (index, repair) in diagnosis.repairs.iter().enumerate() {
        let (key, style) = if index == 0 {
            ("f ", STRONG)
        } else {
            ("F ", PLAIN)
        };
        repairs.item(
            Span::styled(key, HEADING),
            guidance::repair(&task.catalog, &task.brief, repair),
            style,
        );
    }
    let mut conflict = Prose::default();
    conflict.explanation(&guidance::conflict(task, &diagnosis.conflict), PLAIN);
    let [needed, for_repairs] =
        [&conflict, &repairs].map(|prose| cells(prose.lines(inside.width).count()));
    let room = needed.min(
        inside
            .height
            .saturating_sub(for_repairs.min(inside.height / 3) + 1),
    );
    if !ui.prose(cut_top(&mut inside, room), &conflict) {
        ui.put_right(inside, Span::styled("z shows it all", MUTED));
    }
    cut_top(&mut inside, 1);
    ui.hits.push((inside, Hit::Action(Action::Repairs)));
    ui.prose(inside, &repairs);
}

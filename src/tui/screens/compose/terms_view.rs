//! Draws the brief pane: its choices in words, and its totals as bars against their bounds.

use std::cmp::Ordering;

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Span;

use super::detail::Detail;
use crate::catalog::{Amount, Catalog, Id, Kind};
use crate::design::quality;
use crate::model::Task;
use crate::tui::app::App;
use crate::tui::open_brief::OpenBrief;
use crate::tui::state::compose::terms::{self, Term, Total};
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::{BAD, GOOD, INFO, MUTED, PLAIN, WARN};
use crate::tui::ui::{Ui, bar, cells, cut_left, cut_right, percent_of, rounded};

const LABEL_PERCENT: usize = 38;
const MAX_LABEL_WIDTH: u16 = 18;
const MIN_AMOUNT_WIDTH: u16 = 6;
const MIN_BOUND_WIDTH: usize = 3;
/// A resource that uses more than this fraction of its limit is shown as close to it.
const NEARLY_AT_LIMIT: f64 = 0.97;

pub fn draw(ui: &mut Ui<'_>, area: Rect, app: &App, task: &Task, has_focus: bool) {
    let terms = terms::of(task);
    let cursor = &app.screens.compose.terms_cursor;
    let label_width = percent_of(area.width, LABEL_PERCENT).min(MAX_LABEL_WIDTH);

    ui.list(
        area,
        cursor,
        terms.len(),
        has_focus,
        |ui, row, index| match terms[index] {
            Term::Total(total) => draw_total(ui, row, label_width, &app.open_brief, task, total),
            term => draw_choice(ui, row, label_width, task, term),
        },
    );
}

fn draw_choice(ui: &mut Ui<'_>, mut row: Rect, label_width: u16, task: &Task, term: Term) {
    let label = Span::styled(label(term), MUTED);
    ui.put(cut_left(&mut row, label_width + 1), label);

    let value = match chosen(task, term) {
        Some(chosen) => Span::styled(chosen, PLAIN),
        None if term == Term::NewGarmentBound => Span::styled("add a limit or floor", MUTED),
        None => Span::styled("none", MUTED),
    };
    ui.put(row, value);
}

/// The label of a row. A total goes by its own title instead.
fn label(term: Term) -> &'static str {
    match term {
        Term::Garments => "Garments",
        Term::Body => "Body",
        Term::RuleSets => "Rule sets",
        Term::Kernel => "Kernel",
        Term::Hold => "Held garment",
        Term::Goals => "Tie-break",
        Term::NewGarmentBound | Term::Total(_) => "One garment",
    }
}

/// What a row is for. A total is explained by its own record instead.
fn purpose(term: Term) -> &'static str {
    match term {
        Term::Garments => "They are designed together.",
        Term::Body => "Sketches, cloth and cost follow its measures.",
        Term::RuleSets => {
            "Each switches on the rules of an occasion or a season. E gives a set more weight."
        }
        Term::Kernel => "A kernel fixes the shape, and leaves the details open.",
        Term::Hold => "Keep a garment of a saved variant as it is, and design the rest around it.",
        Term::Goals => "What decides between variants of equal penalty.",
        Term::NewGarmentBound | Term::Total(_) => "A limit or floor for one garment alone.",
    }
}

/// What the brief has chosen for `term`, if anything.
fn chosen(task: &Task, term: Term) -> Option<String> {
    let Task { catalog, brief, .. } = task;
    let names = match term {
        Term::Garments => titles_of(catalog, Kind::Assortment, &brief.garments),
        Term::Body => titles_of(catalog, Kind::Body, &brief.body),
        Term::RuleSets => rule_set_titles(task),
        Term::Kernel => titles_of(catalog, Kind::Kernel, &brief.kernel),
        Term::Hold => titles_of(catalog, Kind::Assortment, brief.hold.keys()),
        Term::Goals => brief.goals.iter().map(ToString::to_string).collect(),
        Term::NewGarmentBound | Term::Total(_) => Vec::new(),
    };
    (!names.is_empty()).then(|| names.join(", "))
}

fn titles_of<'a>(
    catalog: &Catalog,
    kind: Kind,
    ids: impl IntoIterator<Item = &'a Id>,
) -> Vec<String> {
    ids.into_iter()
        .map(|id| catalog.title(kind, id).to_owned())
        .collect()
}

/// The brief's rule sets, each with its factor unless that is 1.
fn rule_set_titles(task: &Task) -> Vec<String> {
    let mut titles = Vec::new();
    for (id, &factor) in &task.brief.sets {
        let title = task.catalog.title(Kind::RuleSet, id);
        if factor == Amount::ONE {
            titles.push(title.to_owned());
        } else {
            titles.push(format!("{title} ×{factor}"));
        }
    }
    titles
}

/// Draws, from left to right, the title of `total`, a bar, its amount and its bound.
pub fn draw_total(
    ui: &mut Ui<'_>,
    mut row: Rect,
    title_width: u16,
    open_brief: &OpenBrief,
    task: &Task,
    total: Total,
) {
    ui.put(cut_left(&mut row, title_width), total.title(task));

    // Every row leaves room for the widest bound, so that the amounts line up.
    let bound_widths = Total::bounded(task).map(|other| Span::raw(bound_text(task, other)).width());
    let bound_width = bound_widths.max().unwrap_or(0).max(MIN_BOUND_WIDTH);
    let mut bound_area = cut_right(&mut row, cells(bound_width + 1));
    cut_left(&mut bound_area, 1);
    ui.put(bound_area, Span::styled(bound_text(task, total), MUTED));

    let amount = total.amount(task, open_brief);
    let amount_text = amount.map(rounded).unwrap_or_default();
    let amount_width = cells(amount_text.len() + 1).max(MIN_AMOUNT_WIDTH);
    ui.put_right(cut_right(&mut row, amount_width), amount_text);

    if let Some((amount, bound)) = amount.zip(total.bound(task)) {
        let (fraction, style) = bar_fill(total, amount, bound);
        cut_left(&mut row, 1);
        ui.put(row, bar(fraction, row.width, style));
    }
}

/// A bound such as "≤ 60 EUR", or the unit alone if there is none.
fn bound_text(task: &Task, total: Total) -> String {
    let Some(bound) = total.bound(task) else {
        return task.figure_unit(total.figure).to_owned();
    };
    let sign = if total.is_resource() { "≤" } else { "≥" };
    format!("{sign} {}", task.quantity(total.figure, bound))
}

/// How full the bar is, and its style. A limit is at the end of its bar, and a floor half way.
fn bar_fill(total: Total, amount: Amount, bound: Amount) -> (f64, Style) {
    let of_bound = if bound > Amount::ZERO {
        amount.to_f64() / bound.to_f64()
    } else {
        1.0
    };

    if !total.is_resource() {
        let style = match amount.cmp(&bound) {
            Ordering::Less => BAD,
            Ordering::Equal => WARN,
            Ordering::Greater => GOOD,
        };
        return (of_bound / 2.0, style);
    }

    if amount > bound {
        (1.0, BAD)
    } else if of_bound > NEARLY_AT_LIMIT {
        (of_bound, WARN)
    } else {
        (of_bound, INFO)
    }
}

pub fn detail(app: &App, task: &Task) -> Detail {
    match terms::of(task).get(app.screens.compose.terms_cursor.at) {
        Some(&Term::Total(total)) => total_detail(&app.open_brief, task, total),
        Some(&term) => choice_detail(task, term),
        None => Detail::default(),
    }
}

fn choice_detail(task: &Task, term: Term) -> Detail {
    let mut text = Prose::default();
    if term != Term::NewGarmentBound {
        text.plain(chosen(task, term).as_deref().unwrap_or("none"));
    }
    text.muted(purpose(term));

    let title = label(term).to_owned();
    Detail { title, text }
}

fn total_detail(open_brief: &OpenBrief, task: &Task, total: Total) -> Detail {
    let mut text = Prose::default();
    if total.bound(task).is_none() {
        text.plain(format!("No {} yet: Enter sets one.", total.bound_noun()));
    }
    if let Some(shares) = largest_shares(open_brief, total) {
        text.plain(format!("Most from {shares}."));
    }

    let id = task.figure_id(total.figure);
    let about = if total.is_resource() {
        task.catalog
            .resources
            .get(id)
            .map(|resource| &resource.about)
    } else {
        task.catalog
            .indicators
            .get(id)
            .map(|indicator| &indicator.scale)
    };
    if let Some(about) = about {
        text.muted(about);
    }

    let title = total.title(task);
    Detail { title, text }
}

/// The few parts of the shown design that add most to `total`, each with its amount.
fn largest_shares(open_brief: &OpenBrief, total: Total) -> Option<String> {
    let design = open_brief.shown_design()?;
    let shares: Vec<_> =
        quality::largest_shares(&design.task, &design.variant, total.figure, total.garment)
            .iter()
            .map(|share| format!("{} {}", share.title, rounded(share.amount)))
            .collect();
    (!shares.is_empty()).then(|| shares.join(", "))
}

//! Draws the parts pane: each garment's groups, which open to show where every component stands.

use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};
use ratatui::text::{Line, Span};

use super::detail::Detail;
use crate::design::guide::Availability;
use crate::model::Task;
use crate::tui::app::App;
use crate::tui::open_brief::OpenBrief;
use crate::tui::state::compose::part_status::PartStatus;
use crate::tui::state::compose::parts::Row;
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::{BAD, HEADING, MUTED, PLAIN, STRONG};
use crate::tui::ui::{Ui, cut_left, percent_of};
use crate::tui::words::group_title;

/// The share of its row that the title of a closed group takes.
const GROUP_TITLE_PERCENT: usize = 46;
const MAX_GROUP_TITLE_WIDTH: u16 = 20;
const COMPONENT_INDENT: u16 = 2;

pub fn draw(ui: &mut Ui<'_>, area: Rect, app: &App, task: &Task, has_focus: bool) {
    let parts = &app.screens.compose.parts;
    if parts.rows.is_empty() {
        ui.notice(area, "No part matches.", MUTED);
    }

    let count = parts.rows.len();
    ui.list(
        area,
        &parts.cursor,
        count,
        has_focus,
        |ui, row, index| match parts.rows[index] {
            Row::Garment(garment) => draw_garment(ui, row, task, garment),
            Row::Group(group) => draw_group(ui, row, app, task, group),
            Row::Component(component) => draw_component(ui, row, app, task, component),
        },
    );
}

fn draw_garment(ui: &mut Ui<'_>, row: Rect, task: &Task, garment: usize) {
    let is_held = task.brief.hold.contains_key(&task.garments[garment].id);
    let title = Span::styled(task.garment_title(garment).to_uppercase(), HEADING);
    let remark = Span::styled(if is_held { "held" } else { "" }, MUTED);
    ui.put_at_both_ends(row, title, remark);
}

fn draw_group(ui: &mut Ui<'_>, mut row: Rect, app: &App, task: &Task, group: usize) {
    let title = group_title(task, group);
    if app.screens.compose.parts.is_open(task, group) {
        ui.put(row, Span::styled(format!("▾ {title}"), STRONG));
        return;
    }

    let title_width = percent_of(row.width, GROUP_TITLE_PERCENT).min(MAX_GROUP_TITLE_WIDTH);
    let title = Span::styled(format!("▸ {title}"), MUTED);
    ui.put(cut_left(&mut row, title_width), title);
    cut_left(&mut row, 1);
    ui.put(row, group_summary(&app.open_brief, task, group));
}

/// What the variant has of a closed group, and a mark if the brief bans any of the group.
fn group_summary<'a>(open_brief: &OpenBrief, task: &'a Task, group: usize) -> Line<'a> {
    let mut line = Line::default();
    let mut has_ban = false;

    for component in task.groups[group].components.clone() {
        let status = PartStatus::of(open_brief, task, component);
        let legend = status.legend();
        let is_first = line.spans.is_empty();
        has_ban |= status == PartStatus::Banned;

        // A component that is merely chosen goes without its mark, to keep the line quiet.
        let lead = match status {
            PartStatus::Chosen if is_first => "  ".to_owned(),
            PartStatus::Chosen => ", ".to_owned(),
            PartStatus::Pinned | PartStatus::Forced if is_first => format!("{} ", legend.mark),
            PartStatus::Pinned | PartStatus::Forced => format!(" {} ", legend.mark),
            _ => continue,
        };
        let title_style = if status == PartStatus::Pinned {
            HEADING
        } else {
            PLAIN
        };
        line.push_span(Span::styled(lead, legend.style));
        line.push_span(Span::styled(
            task.components[component].title(),
            title_style,
        ));
    }

    if line.spans.is_empty() {
        let has_variant = open_brief.shown_variant().is_some();
        let text = if has_variant { "  none" } else { "  ·" };
        line.push_span(Span::styled(text, MUTED));
    }
    if has_ban {
        let mark = PartStatus::Banned.legend().mark;
        line.push_span(Span::styled(format!(" {mark}"), BAD));
    }
    line
}

fn draw_component(ui: &mut Ui<'_>, mut row: Rect, app: &App, task: &Task, component: usize) {
    let slot = &task.components[component];
    let status = PartStatus::of(&app.open_brief, task, component);
    let legend = status.legend();

    let title_style = match status {
        PartStatus::Pinned | PartStatus::Forced | PartStatus::Chosen => STRONG,
        PartStatus::Excluded | PartStatus::Banned => MUTED.add_modifier(Modifier::CROSSED_OUT),
        PartStatus::Open | PartStatus::Undecided => PLAIN,
    };
    let mut line = Line::from(Span::styled(legend.mark, legend.style));
    line.push_span(" ");
    line.push_span(Span::styled(slot.title(), title_style));

    // A search's results are not in the tree, so each says where it belongs.
    if app.screens.compose.parts.query.is_empty() {
        cut_left(&mut row, COMPONENT_INDENT);
    } else {
        let parent = match task.garments.len() {
            1 => group_title(task, slot.group),
            _ => task.garment_title(slot.garment),
        };
        line.push_span(Span::styled(format!(" · {parent}"), MUTED));
    }

    let word_style = if status == PartStatus::Open {
        MUTED
    } else {
        legend.style
    };
    ui.put_at_both_ends(row, line, Span::styled(legend.word, word_style));
}

/// The note for the pane's border: the progress of the survey, the search, or the counts.
pub fn status(app: &App, task: &Task) -> String {
    let Some(options) = app.open_brief.options.value() else {
        return format!("{} undecided", task.components.len());
    };
    let undecided = options.with(Availability::Undecided).count();
    if undecided > 0 {
        return format!("{undecided} undecided");
    }

    let query = &app.screens.compose.parts.query;
    if !query.is_empty() {
        return format!("/{query} · Esc clears");
    }

    let open = options.with(Availability::Open).count();
    let forced = options.with(Availability::Forced).count();
    let excluded = options.with(Availability::Excluded).count();
    format!("{open} open · {forced} forced · {excluded} excluded")
}

pub fn detail(app: &App, task: &Task) -> Detail {
    let parts = &app.screens.compose.parts;
    if let Some(component) = parts.current_component(&app.open_brief, task) {
        return component_detail(app, task, component);
    }

    match parts.current_row() {
        Some(Row::Garment(garment)) => garment_detail(task, garment),
        Some(Row::Group(group)) => group_detail(task, group),
        _ => Detail::default(),
    }
}

fn garment_detail(task: &Task, garment: usize) -> Detail {
    let mut text = Prose::default();
    if let Some(assortment) = task.catalog.assortments.get(&task.garments[garment].id) {
        text.plain(&assortment.about);
    }
    text.muted("Enter opens all its groups; ← and → go from garment to garment.");

    let title = task.garment_title(garment).to_owned();
    Detail { title, text }
}

fn group_detail(task: &Task, group: usize) -> Detail {
    let mut text = Prose::default();
    if let Some(record) = task.catalog.groups.get(&task.groups[group].id) {
        text.plain(&record.about);
    }
    text.muted("Enter shows what there is to choose from.");

    let title = group_title(task, group).to_owned();
    Detail { title, text }
}

fn component_detail(app: &App, task: &Task, component: usize) -> Detail {
    let slot = &task.components[component];
    let status = PartStatus::of(&app.open_brief, task, component);

    // On a group's row it matters most what the part is. On its own row, it is why it stands so.
    let mut text = Prose::default();
    if app.screens.compose.parts.is_on_group() {
        text.plain(&slot.record.about);
        add_reason(&mut text, app, status, MUTED);
    } else {
        add_reason(&mut text, app, status, PLAIN);
        text.muted(&slot.record.about);
    }

    let title = format!("{} · {}", slot.title(), status.legend().word);
    Detail { title, text }
}

/// Says why the current component has this `status`. The solver's explanation is in `style`.
fn add_reason(text: &mut Prose, app: &App, status: PartStatus, style: Style) {
    let why = &app.screens.compose.parts.why;
    if status == PartStatus::Pinned {
        text.plain("You pinned it; Space unpins it.");
    } else if status == PartStatus::Banned {
        text.plain("You banned it; x lifts the ban.");
    } else if let Some(reason) = why.value() {
        text.explanation(&reason.explanation, style);
    } else if let Some(failure) = why.failure() {
        text.styled(failure, BAD);
    } else if app.open_brief.is_impossible() {
        text.muted("The brief has no variant.");
    } else {
        text.muted("…");
    }
}

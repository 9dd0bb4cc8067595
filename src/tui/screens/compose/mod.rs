//! Compose: the brief's parts, terms and rules beside the variant that they give.

mod outcome;
mod parts;
mod rules;
mod state;
mod terms;

use std::sync::Arc;

use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

pub use self::state::State;
use crate::catalog::Kind;
use crate::design::guide::{Repair, words as guidance};
use crate::model::Task;
use crate::tui::action::{Action, KeyContext, Pane};
use crate::tui::app::App;
use crate::tui::dialog::{Choice, Form, Item};
use crate::tui::flows::{briefs, editor};
use crate::tui::open_brief::OpenBrief;
use crate::tui::ui::list::Cursor;
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::{HEADING, MUTED};
use crate::tui::ui::{Hit, Ui, cells, cut_bottom, cut_left, cut_top, percent_of};
use crate::tui::work::PollStatus;

const PANES: [Pane; 3] = [Pane::Parts, Pane::Brief, Pane::Rules];
/// From this width all three panes are in view.
const WIDE: u16 = 130;

pub struct Compose {
    pub pane: Pane,
    pub parts: parts::Parts,
    terms: Cursor,
    rules: rules::Rules,
}

impl Default for Compose {
    fn default() -> Compose {
        let (parts, terms, rules) = Default::default();
        Compose {
            pane: Pane::Parts,
            parts,
            terms,
            rules,
        }
    }
}

impl Compose {
    pub fn cursor(&mut self) -> &mut Cursor {
        match self.pane {
            Pane::Parts => &mut self.parts.cursor,
            Pane::Brief => &mut self.terms,
            Pane::Rules => &mut self.rules.cursor,
        }
    }

    /// Returns whether there was a search.
    pub fn clear_search(&mut self, open_brief: &OpenBrief) -> bool {
        match self.pane {
            Pane::Parts => open_brief
                .task()
                .is_some_and(|task| self.parts.clear_search(task)),
            Pane::Rules => !std::mem::take(&mut self.rules.query).is_empty(),
            Pane::Brief => false,
        }
    }
}

pub fn refresh(app: &mut App, poll_status: &PollStatus) {
    let (compose, open_brief) = (&mut app.screens.compose, &app.open_brief);
    let Some(task) = open_brief.task() else {
        return;
    };
    compose
        .parts
        .refresh(open_brief, task, compose.pane == Pane::Parts, poll_status);
    compose
        .rules
        .refresh(open_brief, task, compose.pane == Pane::Rules);
    compose.terms.set(compose.terms.at, terms::of(task).len());
}

fn repairs(app: &App) -> &[Repair] {
    app.open_brief
        .diagnosis
        .value()
        .and_then(Option::as_ref)
        .map_or(&[], |found| &found.repairs)
}

pub fn applies(app: &App, action: Action) -> bool {
    match action {
        Action::Repair => !repairs(app).is_empty(),
        Action::Repairs => repairs(app).len() > 1,
        Action::SolveAgain => app.open_brief.was_stopped(),
        Action::Open if app.screens.compose.pane == Pane::Parts => {
            app.screens.compose.parts.is_on_group()
        }
        Action::Next
        | Action::Save
        | Action::Quality
        | Action::SaveReport
        | Action::View
        | Action::Zoom => app.open_brief.shown_variant().is_some(),
        _ => true,
    }
}

pub fn act(app: &mut App, action: Action) -> Result<(), String> {
    let pane = app.screens.compose.pane;
    match action {
        Action::NextPane => app.screens.compose.pane = PANES[(pane as usize + 1) % PANES.len()],
        Action::PreviousPane => app.screens.compose.pane = PANES[(pane as usize + 2) % PANES.len()],
        Action::Next | Action::Previous => {
            let count = app
                .open_brief
                .search
                .latest()
                .map_or(0, |found| found.variants.len())
                .max(1);
            let by = if action == Action::Next { 1 } else { count - 1 };
            if app.open_brief.opened_design.take().is_none() {
                app.open_brief.shown = (app.open_brief.shown + by) % count;
            }
        }
        Action::SolveAgain => {
            app.open_brief.search.invalidate();
            app.open_brief.options.invalidate();
            app.open_brief.diagnosis.invalidate();
        }
        Action::Add => briefs::choose_garments(app)?,
        Action::Edit => app.open(Form::of(&app.history.catalog, briefs::key(app)?, None)),
        Action::EditText => editor::edit(app, &briefs::key(app)?)?,
        _ => {
            let task = Arc::clone(app.open_brief.task().ok_or("There is no brief to solve")?);
            match (action, pane) {
                (Action::Repair | Action::Repairs, _) => {
                    repair(app, &task, action == Action::Repair)?
                }
                (_, Pane::Parts) => parts::act(app, &task, action)?,
                (_, Pane::Brief) => terms::act(app, &task, action)?,
                (_, Pane::Rules) => rules::act(app, &task, action)?,
            }
        }
    }
    Ok(())
}

fn repair(app: &mut App, task: &Task, takes_first: bool) -> Result<(), String> {
    let said = |repair: &Repair| {
        (
            repair.clone(),
            guidance::repair(&task.catalog, &task.brief, repair),
        )
    };
    let apply = |app: &mut App, (repair, said): (Repair, String)| {
        briefs::edit(app, format!("Repaired: {said}"), |brief| {
            repair.apply(brief)
        });
    };
    let all: Vec<_> = repairs(app).iter().map(said).collect();
    match all.first() {
        None if app.open_brief.diagnosis.is_running() => {
            return Err("Still looking for repairs".into());
        }
        None if app.open_brief.is_impossible() => {
            return Err("No change to the brief repairs it".into());
        }
        None => return Err("The brief needs no repair".into()),
        Some(first) if takes_first => apply(app, first.clone()),
        Some(_) => {
            let items = all
                .into_iter()
                .map(|repair| Item::new(repair.clone(), repair.1, ""));
            app.open(Choice::one(
                "Repairs, the cheapest first",
                items.collect(),
                apply,
            ));
        }
    }
    Ok(())
}

pub fn draw(ui: &mut Ui<'_>, mut area: Rect, app: &App, task: &Task) {
    let focus = app.screens.compose.pane;
    if app.is_zoomed {
        return outcome::draw(ui, area, app, task, false);
    }
    if area.width >= WIDE {
        let width = percent_of(area.width, 28).min(56);
        let mut first = cut_left(&mut area, width);
        let height = cells(terms::of(task).len() + 2).min(percent_of(first.height, 65));
        let title = briefs::title(app).to_owned();
        draw_pane(
            ui,
            cut_top(&mut first, height),
            app,
            task,
            Pane::Brief,
            title.into(),
        );
        draw_pane(ui, first, app, task, Pane::Rules, "Rules".into());
        draw_pane(
            ui,
            cut_left(&mut area, width),
            app,
            task,
            Pane::Parts,
            "Parts".into(),
        );
        let height = percent_of(area.height, 22).max(7);
        draw_detail(ui, cut_bottom(&mut area, height), app, task);
        return outcome::draw(ui, area, app, task, false);
    }
    let width = if area.width < 60 {
        area.width
    } else {
        percent_of(area.width, 52).min(52)
    };
    let mut left = cut_left(&mut area, width);
    if left.height >= 16 {
        let height = percent_of(left.height, 32);
        draw_detail(ui, cut_bottom(&mut left, height), app, task);
    }
    draw_pane(ui, left, app, task, focus, Line::default());
    let mut tabs = cut_top(&mut left, 1).inner(Margin::new(1, 0));
    for pane in PANES {
        let (title, style) = match KeyContext::Pane(pane).title() {
            title if pane == focus => (format!("[{title}]"), HEADING),
            title => (format!(" {title} "), MUTED),
        };
        let place = cut_left(&mut tabs, cells(title.len()));
        ui.hits.push((place, Hit::Pane(pane)));
        ui.put(place, Span::styled(title, style));
    }
    outcome::draw(ui, area, app, task, true);
}

fn draw_pane(ui: &mut Ui<'_>, area: Rect, app: &App, task: &Task, pane: Pane, title: Line<'_>) {
    let has_focus = app.screens.compose.pane == pane;
    ui.hits.push((area, Hit::Pane(pane)));
    let inside = ui.panel(area, title, has_focus);
    let note = match pane {
        Pane::Parts => parts::draw(ui, inside, app, task, has_focus),
        Pane::Brief => terms::draw(ui, inside, app, task, has_focus),
        Pane::Rules => rules::draw(ui, inside, app, task, has_focus),
    };
    ui.note(area, &note, MUTED);
}

fn draw_detail(ui: &mut Ui<'_>, area: Rect, app: &App, task: &Task) {
    let pane = app.screens.compose.pane;
    let (title, prose): (String, Prose) = match pane {
        Pane::Parts => parts::detail(app, task),
        Pane::Brief => terms::detail(app, task),
        Pane::Rules => rules::detail(app, task),
    };
    let inside = ui.panel(area, title, false);
    if !ui.prose(inside, &prose) && pane == Pane::Parts {
        ui.note(area, "w more", MUTED);
    }
}

fn garment_title(task: &Task, garment: usize) -> &str {
    task.catalog
        .title(Kind::Assortment, &task.garments[garment].id)
}

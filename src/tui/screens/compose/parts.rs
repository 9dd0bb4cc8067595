//! The parts pane: each garment's groups, which open to show where every component stands.

use std::collections::HashSet;
use std::sync::Arc;
use std::time::Duration;

use ratatui::layout::Rect;
use ratatui::style::Modifier;
use ratatui::text::{Line, Span};

use super::garment_title;
use super::state::{State, is_in, state};
use crate::catalog::{Id, Key, Kind};
use crate::design::guide::words::{self, Explanation};
use crate::design::guide::{Availability, Why};
use crate::model::{ComponentSlot, Task, Variant};
use crate::studio::guidance;
use crate::tui::action::{Action, Move};
use crate::tui::advice;
use crate::tui::app::App;
use crate::tui::dialog::{Page, Prompt};
use crate::tui::flows::briefs;
use crate::tui::open_brief::{OpenBrief, SEARCH_TIMEOUT};
use crate::tui::screens::catalog;
use crate::tui::ui::list::{Cursor, search};
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::{BAD, HEADING, MUTED, PLAIN, STRONG};
use crate::tui::ui::{Ui, cells, cut_left, cut_right, percent_of};
use crate::tui::work::{Job, PollStatus, Work};

/// A cursor that is only passing by starts no search.
const DWELL: Duration = Duration::from_millis(if cfg!(test) { 0 } else { 50 });

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Row {
    Garment(usize),
    Group(usize),
    Component(usize),
}

#[derive(Default)]
pub struct Parts {
    pub cursor: Cursor,
    rows: Vec<Row>,
    /// The groups that are open, each with its garment.
    open: HashSet<(Id, Id)>,
    query: String,
    /// What a search looks through, made when it is first needed.
    texts: Vec<String>,
    /// The brief and the open brief's version that the rows are for.
    source: (Option<Id>, u64),
    /// With the best variant that goes the other way on the component, if it is open.
    pub why: Work<(u64, usize), (Explanation, Option<Variant>)>,
}

fn group_key(task: &Task, group: usize) -> (Id, Id) {
    let group = &task.groups[group];
    (task.garments[group.garment].id.clone(), group.id.clone())
}

fn group_title(task: &Task, group: usize) -> &str {
    task.catalog.title(Kind::Group, &task.groups[group].id)
}

impl Parts {
    fn row(&self) -> Option<Row> {
        self.rows.get(self.cursor.at).copied()
    }

    pub fn is_on_group(&self) -> bool {
        matches!(self.row(), Some(Row::Group(_)))
    }

    /// The component under the cursor, or the first that the variant has of the group there.
    pub fn component(&self, open_brief: &OpenBrief, task: &Task) -> Option<usize> {
        match self.row()? {
            Row::Component(number) => Some(number),
            Row::Group(group) => task.groups[group]
                .components
                .clone()
                .find(|&n| is_in(open_brief, task, n)),
            Row::Garment(_) => None,
        }
    }

    fn lay_out(&mut self, task: &Task) {
        self.rows.clear();
        if self.query.trim().is_empty() {
            for (number, garment) in task.garments.iter().enumerate() {
                self.rows.push(Row::Garment(number));
                for group in garment
                    .groups
                    .clone()
                    .filter(|&g| !task.groups[g].components.is_empty())
                {
                    self.rows.push(Row::Group(group));
                    if self.open.contains(&group_key(task, group)) {
                        self.rows
                            .extend(task.groups[group].components.clone().map(Row::Component));
                    }
                }
            }
        } else {
            if self.texts.is_empty() {
                for (number, group) in task.groups.iter().enumerate() {
                    let (own, garment) = (
                        group_title(task, number),
                        garment_title(task, group.garment),
                    );
                    let text = |slot: &ComponentSlot| {
                        [slot.title(), own, garment, &slot.name.component].join(" ")
                    };
                    self.texts
                        .extend(task.components[group.components.clone()].iter().map(text));
                }
            }
            self.rows.extend(
                search(&self.query, &self.texts)
                    .into_iter()
                    .map(Row::Component),
            );
        }
        self.cursor.set(self.cursor.at, self.rows.len());
    }

    fn go_to(&mut self, task: &Task, wanted: Row) {
        self.lay_out(task);
        self.cursor.at = self
            .rows
            .iter()
            .position(|&row| row == wanted)
            .unwrap_or(self.cursor.at);
    }

    /// Stays on the component that was found. Returns whether there was a search.
    pub fn clear_search(&mut self, task: &Task) -> bool {
        let had_search = !std::mem::take(&mut self.query).is_empty();
        match self.row() {
            _ if !had_search => {}
            Some(row @ Row::Component(number)) => {
                self.open
                    .insert(group_key(task, task.components[number].group));
                self.go_to(task, row);
            }
            _ => self.go_to(task, Row::Group(0)),
        }
        had_search
    }

    pub fn refresh(
        &mut self,
        open_brief: &OpenBrief,
        task: &Arc<Task>,
        has_focus: bool,
        poll_status: &PollStatus,
    ) {
        if self.source.0 != open_brief.id {
            *self = Parts::default();
            self.cursor.at = 1;
        }
        if self.source.1 != open_brief.version {
            (self.source, self.texts) = ((open_brief.id.clone(), open_brief.version), Vec::new());
            self.lay_out(task);
        }
        // The reason waits its turn, since it needs the best variant and shares the processor.
        let is_due =
            has_focus && !open_brief.search.is_running() && !open_brief.options.is_running();
        let Some(number) = self
            .component(open_brief, task)
            .filter(|_| is_due && !open_brief.is_impossible())
        else {
            return self.why = Work::default();
        };
        self.why
            .want((open_brief.version, number), poll_status, || {
                let best = open_brief
                    .search
                    .value()
                    .and_then(|found| found.variants.first().cloned());
                let task = Arc::clone(task);
                move |job: &Job<_>| {
                    std::thread::sleep(DWELL);
                    if job.stop.is_due() {
                        return Err("the cursor has moved on".to_owned());
                    }
                    let why = guidance::why(
                        &task,
                        number,
                        best.as_ref(),
                        &job.stop.within(SEARCH_TIMEOUT),
                    );
                    let why = why.map_err(advice::error_text)?;
                    let other = match &why {
                        Why::Open(open) if open.is_in_best => Some(open.without.clone()),
                        Why::Open(open) => Some(open.with.clone()),
                        _ => None,
                    };
                    Ok((words::why(&task, number, &why), other))
                }
            });
    }
}

pub fn act(app: &mut App, task: &Arc<Task>, action: Action) -> Result<(), String> {
    let parts = &mut app.screens.compose.parts;
    let component = parts.component(&app.open_brief, task);
    match (action, parts.row()) {
        (Action::Move(Move::Left), Some(Row::Component(number))) if parts.query.is_empty() => {
            let group = task.components[number].group;
            parts.open.remove(&group_key(task, group));
            parts.go_to(task, Row::Group(group));
        }
        (Action::Move(Move::Left), Some(Row::Group(group))) => {
            let was_open = parts.open.remove(&group_key(task, group));
            let above = if was_open {
                Row::Group(group)
            } else {
                Row::Garment(task.groups[group].garment)
            };
            parts.go_to(task, above);
        }
        (Action::Move(Move::Left), Some(Row::Garment(garment))) => {
            parts.go_to(task, Row::Garment(garment.saturating_sub(1)));
        }
        (Action::Move(Move::Right), Some(Row::Garment(garment))) => {
            parts.go_to(task, Row::Garment(garment + 1));
        }
        (Action::Open, Some(Row::Group(group))) if parts.open.remove(&group_key(task, group)) => {
            parts.lay_out(task);
        }
        (Action::Open | Action::Move(Move::Right), Some(Row::Group(group))) => {
            parts.open.insert(group_key(task, group));
            let first = task.groups[group].components.start;
            parts.go_to(task, Row::Component(component.unwrap_or(first)));
        }
        (Action::Open, Some(Row::Garment(garment))) => {
            let groups = task.garments[garment]
                .groups
                .clone()
                .map(|group| group_key(task, group));
            let groups: HashSet<_> = groups.collect();
            let all_open = groups.is_subset(&parts.open);
            parts.open = if all_open {
                &parts.open - &groups
            } else {
                &parts.open | &groups
            };
            parts.lay_out(task);
        }
        (Action::Move(Move::Left | Move::Right), _) => {}
        (Action::Move(step), _) => parts.cursor.step(step, parts.rows.len()),
        (Action::Search, _) => {
            let prompt = Prompt::search(&parts.query, |app, query| {
                let (parts, Some(task)) = (&mut app.screens.compose.parts, app.open_brief.task())
                else {
                    return;
                };
                (parts.query, parts.cursor.at) = (query.to_owned(), 0);
                parts.lay_out(task);
            });
            app.open(prompt);
        }
        (Action::Clear, _) => briefs::edit(app, "Lifted all pins and bans".to_owned(), |brief| {
            (brief.pin, brief.ban) = Default::default();
        }),
        (Action::Why, _) => {
            let text = |app: &App| {
                app.open_brief
                    .task()
                    .map(|task| detail(app, task).1)
                    .unwrap_or_default()
            };
            app.open(Page::live(detail(app, task).0, text));
        }
        (_, Some(Row::Group(_))) if component.is_none() && action != Action::ShowInCatalog => {
            return act(app, task, Action::Move(Move::Right));
        }
        _ => {
            let number = component.ok_or("Move to a part first")?;
            match action {
                Action::ShowInCatalog => {
                    catalog::reveal(
                        app,
                        &Key::new(Kind::Component, &task.components[number].name.component),
                    );
                }
                _ => fix(app, task, number, action != Action::Remove),
            }
        }
    }
    Ok(())
}

/// Pins or bans the component, or lifts that if it is already so.
fn fix(app: &mut App, task: &Task, number: usize, pins: bool) {
    let slot = &task.components[number];
    let is_lifted = if pins {
        &task.brief.pin
    } else {
        &task.brief.ban
    }
    .contains(&slot.name);
    let verb = [["Banned", "Lifted the ban on"], ["Pinned", "Unpinned"]][usize::from(pins)]
        [usize::from(is_lifted)];
    let garment = Some(garment_title(task, slot.garment)).filter(|_| task.garments.len() > 1);
    let on = garment
        .map(|garment| format!(" ({garment})"))
        .unwrap_or_default();
    let group = &task.groups[slot.group];
    let previewed = app
        .screens
        .compose
        .parts
        .why
        .value()
        .and_then(|(_, other)| other.clone());
    app.open_brief.previewed = previewed.filter(|other| !is_lifted && other.chosen[number] == pins);
    briefs::edit(app, format!("{verb} {}{on}", slot.title()), |brief| {
        let is_rival = |other| {
            task.number_of(other)
                .is_some_and(|n| group.components.contains(&n))
        };
        let rivals: Vec<_> = task
            .brief
            .pin
            .iter()
            .filter(|other| is_rival(other))
            .collect();
        let replaces = pins && group.takes_at_most_one();
        brief
            .pin
            .retain(|other| *other != slot.name && !(replaces && rivals.contains(&other)));
        brief.ban.retain(|other| *other != slot.name);
        if !is_lifted {
            if pins { &mut brief.pin } else { &mut brief.ban }.push(slot.name.clone());
        }
    });
}

/// Returns the note for the border.
pub fn draw(ui: &mut Ui<'_>, area: Rect, app: &App, task: &Task, has_focus: bool) -> String {
    let (parts, open_brief) = (&app.screens.compose.parts, &app.open_brief);
    if parts.rows.is_empty() {
        ui.notice(area, "No part matches.", MUTED);
    }
    ui.list(
        area,
        &parts.cursor,
        parts.rows.len(),
        has_focus,
        |ui, mut row, index| match parts.rows[index] {
            Row::Garment(garment) => {
                let held = task.brief.hold.contains_key(&task.garments[garment].id);
                let title = Span::styled(garment_title(task, garment).to_uppercase(), HEADING);
                ui.put_at_both_ends(
                    row,
                    title,
                    Span::styled(if held { "held" } else { "" }, MUTED),
                );
            }
            Row::Group(group) => {
                let is_open = parts.open.contains(&group_key(task, group));
                let title = format!(
                    "{} {}",
                    if is_open { "▾" } else { "▸" },
                    group_title(task, group)
                );
                if is_open {
                    return ui.put(row, Span::styled(title, STRONG));
                }
                let width = percent_of(row.width, 46).min(20);
                ui.put(cut_left(&mut row, width), Span::styled(title, MUTED));
                cut_left(&mut row, 1);
                ui.put(row, summary(open_brief, task, group));
            }
            Row::Component(number) => {
                let (slot, state) = (&task.components[number], state(open_brief, task, number));
                let (mark, word, _, style) = state.look();
                let name = match state {
                    State::Pinned | State::Forced | State::Chosen => STRONG,
                    State::Excluded | State::Banned => MUTED.add_modifier(Modifier::CROSSED_OUT),
                    State::Open | State::Undecided => PLAIN,
                };
                let mut line = vec![
                    Span::styled(mark, style),
                    " ".into(),
                    Span::styled(slot.title(), name),
                ];
                if parts.query.is_empty() {
                    cut_left(&mut row, 2);
                } else {
                    let within = match task.garments.len() {
                        1 => group_title(task, slot.group),
                        _ => garment_title(task, slot.garment),
                    };
                    line.push(Span::styled(format!(" · {within}"), MUTED));
                }
                let style = if state == State::Open { MUTED } else { style };
                ui.put_right(
                    cut_right(&mut row, cells(word.len() + 1)),
                    Span::styled(word, style),
                );
                ui.put(row, line);
            }
        },
    );
    let count = |availability| {
        open_brief
            .options
            .value()
            .map(|options| options.with(availability).count())
    };
    match count(Availability::Undecided) {
        Some(0) if !parts.query.is_empty() => format!("/{} · Esc clears", parts.query),
        Some(0) => {
            let [open, forced, excluded] = [
                Availability::Open,
                Availability::Forced,
                Availability::Excluded,
            ]
            .map(|availability| count(availability).unwrap_or(0));
            format!("{open} open · {forced} forced · {excluded} excluded")
        }
        undecided => format!("{} undecided", undecided.unwrap_or(task.components.len())),
    }
}

/// What the variant has of a closed group, and whether the brief bans any of it.
fn summary<'a>(open_brief: &OpenBrief, task: &'a Task, group: usize) -> Line<'a> {
    let states = task.groups[group]
        .components
        .clone()
        .map(|n| (n, state(open_brief, task, n)));
    let (mut spans, mut has_ban) = (Vec::new(), false);
    for (number, state) in states {
        has_ban |= state == State::Banned;
        let (mark, _, _, style) = state.look();
        if matches!(state, State::Pinned | State::Forced | State::Chosen) {
            let mark = match state {
                State::Chosen if spans.is_empty() => " ",
                State::Chosen => ",",
                _ => mark,
            };
            let gap = if spans.is_empty() || state == State::Chosen {
                ""
            } else {
                " "
            };
            let name = if state == State::Pinned {
                HEADING
            } else {
                PLAIN
            };
            let title = Span::styled(task.components[number].title(), name);
            spans.extend([Span::styled(format!("{gap}{mark} "), style), title]);
        }
    }
    if spans.is_empty() {
        spans.push(Span::styled(
            if open_brief.shown_variant().is_some() {
                "  none"
            } else {
                "  ·"
            },
            MUTED,
        ));
    }
    spans.extend(has_ban.then(|| Span::styled(format!(" {}", State::Banned.look().0), BAD)));
    spans.into()
}

pub fn detail(app: &App, task: &Task) -> (String, Prose) {
    let (parts, mut prose) = (&app.screens.compose.parts, Prose::default());
    let Some(number) = parts.component(&app.open_brief, task) else {
        return match parts.row() {
            Some(Row::Garment(garment)) => {
                let about = task.catalog.assortments.get(&task.garments[garment].id);
                prose.plain(about.map_or("", |assortment| &assortment.about));
                prose.muted("Enter opens all its groups; ← and → go from garment to garment.");
                (garment_title(task, garment).to_owned(), prose)
            }
            Some(Row::Group(group)) => {
                prose.plain(
                    task.catalog
                        .groups
                        .get(&task.groups[group].id)
                        .map_or("", |g| &g.about),
                );
                prose.muted("Enter shows what there is to choose from.");
                (group_title(task, group).to_owned(), prose)
            }
            _ => (String::new(), prose),
        };
    };
    let (slot, state) = (
        &task.components[number],
        state(&app.open_brief, task, number),
    );
    let about = &slot.record.about;
    if parts.is_on_group() {
        prose.plain(about);
    }
    match (parts.why.value(), parts.why.failure()) {
        _ if state == State::Pinned => prose.plain("You pinned it; Space unpins it."),
        _ if state == State::Banned => prose.plain("You banned it; x lifts the ban."),
        (Some((why, _)), _) => {
            prose.explanation(why, if parts.is_on_group() { MUTED } else { PLAIN })
        }
        (None, Some(failure)) => prose.styled(failure, BAD),
        (None, None) if app.open_brief.is_impossible() => prose.muted("The brief has no variant."),
        (None, None) => prose.muted("…"),
    };
    if !parts.is_on_group() {
        prose.muted(about);
    }
    (format!("{} · {}", slot.title(), state.look().1), prose)
}

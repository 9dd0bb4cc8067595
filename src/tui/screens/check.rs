//! Check: the faults of the knowledge base, each with its cause.

use std::sync::Arc;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::{catalog, draw_wait};
use crate::catalog::Key;
use crate::design::guide::words::{self as guidance, Explanation};
use crate::design::guide::{self, DrawingFaults, Severity};
use crate::printable::counted;
use crate::sketch;
use crate::tui::action::Action;
use crate::tui::app::App;
use crate::tui::desk::PATIENCE;
use crate::tui::dialog::{Form, Page};
use crate::tui::ui::list::Cursor;
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::{BAD, GOOD, MUTED, PLAIN, WARN};
use crate::tui::ui::{Ui, cut_bottom, share};
use crate::tui::work::{Job, Pulse, Work};

#[derive(Default)]
pub struct Check {
    pub cursor: Cursor,
    pub work: Work<u64, Findings>,
}

pub struct Findings {
    all: Vec<(Severity, Option<Key>, Explanation)>,
    is_complete: bool,
}

pub fn refresh(app: &mut App, pulse: &Pulse) {
    let screen = &mut app.screens.check;
    screen.work.want(app.library.revision, pulse, || {
        let catalog = Arc::clone(&app.library.catalog);
        move |job: &Job<_>| {
            let (mistakes, undrawn) = (sketch::mistakes(&catalog), sketch::undrawn(&catalog));
            let checkup = guide::check(
                &catalog,
                DrawingFaults { mistakes, undrawn },
                &job.stop.within(PATIENCE),
            );
            let said = |finding: &guide::Finding| {
                (
                    finding.flaw.severity(),
                    finding.subject.clone(),
                    guidance::finding(&catalog, finding),
                )
            };
            Ok(Findings {
                all: checkup.findings.iter().map(said).collect(),
                is_complete: checkup.is_complete,
            })
        }
    });
    screen.cursor.set(
        screen.cursor.at,
        screen
            .work
            .latest()
            .map_or(0, |findings| findings.all.len()),
    );
}

fn cause(explanation: &Explanation) -> Prose {
    let mut prose = Prose::default();
    prose.explanation(explanation, PLAIN);
    prose
}

pub fn act(app: &mut App, action: Action) -> Result<(), String> {
    let screen = &mut app.screens.check;
    let all = screen
        .work
        .latest()
        .map_or(&[][..], |findings| &findings.all);
    if let Action::Move(step) = action {
        screen.cursor.step(step, all.len());
        return Ok(());
    }
    let (severity, subject, explanation) = all
        .get(screen.cursor.at)
        .cloned()
        .ok_or("There is no finding")?;
    let subject = subject.filter(|key| app.library.catalog.contains(key.kind, &key.id));
    match (action, subject) {
        (Action::Open, Some(key)) => catalog::reveal(app, &key),
        (Action::Edit, Some(key)) => app.open(Form::of(&app.library.catalog, key, None)),
        _ => app.open(Page::new(severity.word(), cause(&explanation))),
    }
    Ok(())
}

pub fn draw(ui: &mut Ui<'_>, mut area: Rect, app: &App) {
    let screen = &app.screens.check;
    let findings = screen.work.latest();
    if let Some((_, subject, explanation)) =
        findings.and_then(|found| found.all.get(screen.cursor.at))
    {
        let height = share(area.height, 40);
        let title = subject.as_ref().map(Key::to_string).unwrap_or_default();
        let inside = ui.panel(cut_bottom(&mut area, height), title, false);
        ui.prose(inside, &cause(explanation));
    }
    let inside = ui.panel(area, "Faults of the knowledge base", true);
    let Some(Findings { all, is_complete }) = findings else {
        return draw_wait(
            ui,
            inside,
            app,
            &screen.work,
            "Checking every rule, component and brief",
        );
    };
    if all.is_empty() {
        ui.notice(inside, "✓ No faults found.", GOOD);
    }
    ui.list(
        inside,
        (&screen.cursor, all.len()),
        true,
        |ui, row, index| {
            let (severity, _, explanation) = &all[index];
            let style = if *severity == Severity::Error {
                BAD
            } else {
                WARN
            };
            let severity = Span::styled(format!("{:8}", severity.word()), style);
            ui.put(
                row,
                Line::from(vec![
                    severity,
                    Span::raw(explanation.headline.trim_end_matches(':')),
                ]),
            );
        },
    );
    let errors = all
        .iter()
        .filter(|(severity, ..)| *severity == Severity::Error)
        .count();
    let extent = match is_complete {
        _ if screen.work.is_running() => ui.spinner,
        true => "",
        false => "stopped early:",
    };
    let counts = format!(
        "{extent} {}, {}",
        counted(errors, "error"),
        counted(all.len() - errors, "warning")
    );
    ui.note(area, counts.trim_start(), MUTED);
}

//! The check screen: the faults of the knowledge base, each with its cause.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::notices::draw_wait;
use crate::catalog::Key;
use crate::printable::counted;
use crate::tui::action::Action;
use crate::tui::app::App;
use crate::tui::dialog::{Form, Page};
use crate::tui::state::check::WordedFinding;
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::{BAD, GOOD, MUTED, PLAIN, WARN};
use crate::tui::ui::{Ui, cut_bottom, percent_of};

/// The share of the height that explains the finding under the cursor.
const CAUSE_PERCENT: usize = 40;
const SEVERITY_WIDTH: usize = 8;

/// The row of `finding` in the list.
fn summary(finding: &WordedFinding) -> Line<'_> {
    let style = if finding.is_error() { BAD } else { WARN };
    let severity = format!("{:SEVERITY_WIDTH$}", finding.severity.word());
    let headline = finding.explanation.headline.trim_end_matches(':');
    Line::from(vec![Span::styled(severity, style), Span::raw(headline)])
}

fn cause(finding: &WordedFinding) -> Prose {
    let mut prose = Prose::default();
    prose.explanation(&finding.explanation, PLAIN);
    prose
}

pub fn act(app: &mut App, action: Action) -> Result<(), String> {
    let screen = &mut app.screens.check;
    if let Action::Move(step) = action {
        let count = screen.findings().len();
        screen.cursor.step(step, count);
        return Ok(());
    }

    // The record at fault may have been deleted since the check.
    let finding = screen.current().cloned().ok_or("There is no finding")?;
    let subject = finding.subject.clone();
    let subject = subject.filter(|key| app.history.catalog.contains(key.kind, &key.id));

    match (action, subject) {
        (Action::Open, Some(key)) => app.show_in_catalog(&key),
        (Action::Edit, Some(key)) => app.open(Form::of(&app.history.catalog, key, None)),
        _ => app.open(Page::new(finding.severity.word(), cause(&finding))),
    }
    Ok(())
}

pub fn draw(ui: &mut Ui<'_>, mut area: Rect, app: &App) {
    let screen = &app.screens.check;
    if let Some(finding) = screen.current() {
        let height = percent_of(area.height, CAUSE_PERCENT);
        let title = finding.subject.as_ref().map(Key::to_string);
        let panel = cut_bottom(&mut area, height);
        let inside = ui.panel(panel, title.unwrap_or_default(), false);
        ui.prose(inside, &cause(finding));
    }

    let inside = ui.panel(area, "Faults of the knowledge base", true);
    let Some(findings) = screen.work.latest() else {
        let activity = "Checking every rule, component and brief";
        draw_wait(ui, inside, app, &screen.work, activity);
        return;
    };

    if findings.all.is_empty() {
        ui.notice(inside, "✓ No faults found.", GOOD);
    }
    ui.list(
        inside,
        &screen.cursor,
        findings.all.len(),
        true,
        |ui, row, index| {
            ui.put(row, summary(&findings.all[index]));
        },
    );

    let counts = counts(&findings.all);
    let status = if screen.work.is_running() {
        format!("{} {counts}", ui.spinner)
    } else if findings.is_complete {
        counts
    } else {
        format!("stopped early: {counts}")
    };
    ui.note(area, &status, MUTED);
}

/// How many there are of each severity, such as "1 error, 2 warnings".
fn counts(findings: &[WordedFinding]) -> String {
    let error_count = findings.iter().filter(|finding| finding.is_error()).count();
    let errors = counted(error_count, "error");
    let warnings = counted(findings.len() - error_count, "warning");
    format!("{errors}, {warnings}")
}

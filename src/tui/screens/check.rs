//! The check screen: the faults of the knowledge base, each with its cause.

use std::sync::Arc;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::{catalog, draw_wait};
use crate::catalog::{Catalog, Key};
use crate::design::guide::Severity;
use crate::design::guide::words::{self, Explanation};
use crate::printable::counted;
use crate::solve::Stop;
use crate::studio::guidance;
use crate::tui::action::Action;
use crate::tui::app::App;
use crate::tui::dialog::{Form, Page};
use crate::tui::open_brief::SEARCH_TIMEOUT;
use crate::tui::ui::list::Cursor;
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::{BAD, GOOD, MUTED, PLAIN, WARN};
use crate::tui::ui::{Ui, cut_bottom, percent_of};
use crate::tui::work::{Job, PollStatus, Work};

/// The share of the height that explains the finding under the cursor.
const CAUSE_PERCENT: usize = 40;
const SEVERITY_WIDTH: usize = 8;

/// The state of the screen.
#[derive(Default)]
pub struct Check {
    pub cursor: Cursor,
    /// Keyed by the revision of the catalog.
    pub work: Work<u64, Findings>,
}

/// The result of one check.
pub struct Findings {
    all: Vec<WordedFinding>,
    /// False if the check was stopped, so that there may be more to find.
    is_complete: bool,
}

/// A fault, put into words for the screen.
#[derive(Clone)]
struct WordedFinding {
    severity: Severity,
    /// The record at fault.
    subject: Option<Key>,
    explanation: Explanation,
}

impl Check {
    /// The findings on screen. While a check runs, they are still those of the one before.
    fn findings(&self) -> &[WordedFinding] {
        self.work.latest().map_or(&[], |findings| &findings.all)
    }

    fn current(&self) -> Option<&WordedFinding> {
        self.findings().get(self.cursor.at)
    }
}

impl WordedFinding {
    fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// Its row in the list.
    fn summary(&self) -> Line<'_> {
        let style = if self.is_error() { BAD } else { WARN };
        let severity = format!("{:SEVERITY_WIDTH$}", self.severity.word());
        let headline = self.explanation.headline.trim_end_matches(':');
        Line::from(vec![Span::styled(severity, style), Span::raw(headline)])
    }

    fn cause(&self) -> Prose {
        let mut prose = Prose::default();
        prose.explanation(&self.explanation, PLAIN);
        prose
    }
}

/// Checks the catalog again whenever it has changed.
pub fn refresh(app: &mut App, poll_status: &PollStatus) {
    let screen = &mut app.screens.check;
    screen.work.want(app.history.revision, poll_status, || {
        let catalog = Arc::clone(&app.history.catalog);
        move |job: &Job<_>| Ok(find_faults(&catalog, &job.stop))
    });

    // The list may have become shorter.
    let count = screen.findings().len();
    screen.cursor.set(screen.cursor.at, count);
}

fn find_faults(catalog: &Arc<Catalog>, stop: &Stop) -> Findings {
    let checkup = guidance::check(catalog, &stop.within(SEARCH_TIMEOUT));

    let worded = checkup.findings.iter().map(|finding| WordedFinding {
        severity: finding.flaw.severity(),
        subject: finding.subject.clone(),
        explanation: words::finding(catalog, finding),
    });
    Findings {
        all: worded.collect(),
        is_complete: checkup.is_complete,
    }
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
        (Action::Open, Some(key)) => catalog::reveal(app, &key),
        (Action::Edit, Some(key)) => app.open(Form::of(&app.history.catalog, key, None)),
        _ => app.open(Page::new(finding.severity.word(), finding.cause())),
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
        ui.prose(inside, &finding.cause());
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
            ui.put(row, findings.all[index].summary());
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

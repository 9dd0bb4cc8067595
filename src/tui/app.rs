//! The whole state of the workspace, and the small steps by which dialogs and screens change it.

use std::collections::HashMap;
use std::sync::Arc;

use ratatui::layout::Rect;

use super::action::{Action, KeyContext, Screen};
use super::dialog_interface::Dialog;
use super::draft::Draft;
use super::history::History;
use super::open_brief::OpenBrief;
use super::settings::Settings;
use super::state::Screens;
use super::ui::Hit;
use super::ui::sketch_cache::SketchCache;
use super::ui::theme::ColourDepth;
use super::work::{Job, PollStatus, Work};
use crate::catalog::{Catalog, Change, Key, Kind};
use crate::printable::capitalised;
use crate::solve::Stop;
use crate::store::{Store, Unsaved};
use crate::studio::Design;

/// Something that reaches beyond the workspace, and so is left to the event loop.
pub enum Effect {
    Quit,
    Suspend,
    Redraw,
    /// Runs the user's editor.
    Edit(Draft),
    /// Starts work that writes a file, or hands one to another program.
    Files(Box<dyn FnOnce(&mut App)>),
}

/// What sort of message it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Hint,
    Done,
    Warning,
}

/// What to do with the workspace when a [`BackgroundJob`] has ended.
type OnDone = Box<dyn FnOnce(&mut App) + Send>;

/// Work that the user asked for once, such as writing a file.
pub struct BackgroundJob {
    /// What it is doing, to be shown while it runs.
    pub activity: String,
    work: Work<(), OnDone>,
}

pub struct App {
    pub history: History,
    pub open_brief: OpenBrief,
    pub settings: Settings,

    /// The screen in view.
    pub screen: Screen,
    pub screens: Screens,
    /// The screens that Esc goes back through, the latest last.
    earlier_screens: Vec<Screen>,
    /// Whether the sketch fills the screen.
    pub is_zoomed: bool,
    /// The topmost is last.
    pub dialogs: Vec<Box<dyn Dialog<App>>>,
    /// It is shown until the next key.
    pub message: Option<(Tone, String)>,

    /// What has been typed in the open form, kept on disk in case of a crash.
    pub unsaved: Unsaved,
    /// Edited texts that could not be saved, to be taken up again.
    pub drafts: HashMap<Key, Draft>,

    /// An action that a dialog has asked for. It is carried out once the dialog has had its input.
    pub requested_action: Option<Action>,
    pub effect: Option<Effect>,
    pub jobs: Vec<BackgroundJob>,
    /// What polling has found since the event loop last asked.
    poll_status: PollStatus,

    pub sketch_cache: SketchCache,
    pub depth: ColourDepth,
    /// Whether work has been running for long enough to show the spinner.
    pub is_busy: bool,
    /// How often the spinner has turned.
    pub spins: usize,
    /// What a click on each area of the last frame means.
    pub hits: Vec<(Rect, Hit)>,
}

/// Starting, keeping up, and closing.
impl App {
    /// A workspace on `store`, which holds `catalog`, with the settings of the last run.
    pub fn new(store: Store, catalog: Arc<Catalog>) -> std::io::Result<App> {
        let (settings, brief) = Settings::recall(&store);
        let unsaved = Unsaved::of(&store);

        Ok(App {
            history: History::new(store, catalog)?,
            open_brief: OpenBrief::new(brief),
            settings,
            screen: Screen::Compose,
            screens: Screens::default(),
            earlier_screens: Vec::new(),
            is_zoomed: false,
            dialogs: Vec::new(),
            message: None,
            unsaved,
            drafts: HashMap::new(),
            requested_action: None,
            effect: None,
            jobs: Vec::new(),
            poll_status: PollStatus::default(),
            sketch_cache: SketchCache::default(),
            depth: ColourDepth::Full,
            is_busy: false,
            spins: 0,
            hits: Vec::new(),
        })
    }

    /// Catches up, also with the sketches, and returns what polling has found since the last call.
    pub fn refresh(&mut self) -> PollStatus {
        self.catch_up();
        self.sketch_cache.poll(&self.poll_status);
        std::mem::take(&mut self.poll_status)
    }

    /// Takes in the results of background work, and starts the work that the present state needs.
    pub fn catch_up(&mut self) {
        let poll_status = std::mem::take(&mut self.poll_status);
        self.poll_jobs(&poll_status);
        self.poll_store(&poll_status);
        self.keep_unsaved_form();

        // The screens build on the open brief, which builds on the catalog.
        self.open_brief.refresh(&self.history, &poll_status);
        let warning =
            self.screens
                .refresh(self.screen, &self.open_brief, &self.history, &poll_status);
        if let Some(warning) = warning {
            self.warn(warning);
        }
        self.poll_status = poll_status;
    }

    fn poll_jobs(&mut self, poll_status: &PollStatus) {
        for mut job in std::mem::take(&mut self.jobs) {
            job.work.poll(poll_status);
            match job.work.take_result() {
                Some(Ok(on_done)) => on_done(self),
                Some(Err(failure)) => self.warn(failure),
                None => self.jobs.push(job),
            }
        }
    }

    fn poll_store(&mut self, poll_status: &PollStatus) {
        let Some(message) = self.history.poll(poll_status) else {
            return;
        };
        match message {
            Ok(done) => self.say(Tone::Done, done),
            Err(cause) => self.warn(cause),
        }
        poll_status.has_results.set(true);
    }

    /// What was typed in a form stays on disk until the store has the form's record.
    fn keep_unsaved_form(&mut self) {
        let typed = self.dialogs.iter().find_map(|dialog| dialog.unsaved());
        if typed.is_some() || !self.history.is_writing() {
            self.unsaved.set(typed);
        }
    }

    /// Waits for all that is being written, and gives the reason if some of it was not.
    pub fn close(&mut self) -> Result<(), String> {
        // Every job is waited for, even after one has failed.
        let mut outcome = Ok(());
        for job in &mut self.jobs {
            outcome = outcome.and(job.work.wait());
        }

        let brief = self.open_brief.id.as_ref();
        self.settings.remember(&self.history.store, brief);
        self.history.close()?;
        self.keep_unsaved_form();
        outcome
    }

    /// Runs `job` on another thread, showing its `activity`. What it returns is then run on this.
    pub fn run_in_background<F: FnOnce(&mut App) + Send + 'static>(
        &mut self,
        activity: &str,
        job: impl FnOnce(&Stop) -> Result<F, String> + Send + 'static,
    ) {
        let mut work = Work::default();
        work.want((), &self.poll_status, || {
            |running: &Job<OnDone>| Ok(Box::new(job(&running.stop)?) as OnDone)
        });

        self.poll_status.is_busy.set(true);
        self.jobs.push(BackgroundJob {
            activity: activity.to_owned(),
            work,
        });
    }
}

/// What is on screen.
impl App {
    /// Where keys are looked up when no dialog is open, the most particular context first.
    pub fn key_contexts(&self) -> Vec<KeyContext> {
        let mut contexts = Vec::new();
        if self.screen == Screen::Compose {
            contexts.push(KeyContext::Pane(self.screens.compose.pane));
        }
        contexts.extend([
            KeyContext::Screen(self.screen),
            KeyContext::Lists,
            KeyContext::Anywhere,
        ]);
        contexts
    }

    /// The design that keys act on, or why there is none.
    pub fn selected_design(&self) -> Result<Design, String> {
        match self
            .screens
            .selected_design(self.screen, &self.open_brief, &self.history)
        {
            Some(design) => Ok(design),
            None if self.open_brief.search.is_running() => {
                Err("Still solving: there is no variant yet".to_owned())
            }
            None => Err("There is no variant here".to_owned()),
        }
    }

    pub fn go(&mut self, screen: Screen) {
        // Compose is where going back ends, and no screen is gone back through twice.
        if screen == Screen::Compose {
            self.earlier_screens.clear();
        } else {
            self.earlier_screens.push(self.screen);
            self.earlier_screens.retain(|&earlier| earlier != screen);
        }

        self.screen = screen;
        self.is_zoomed = false;
        self.catch_up();
    }

    pub fn go_back(&mut self) {
        self.screen = self.earlier_screens.pop().unwrap_or(Screen::Compose);
    }

    /// Goes to the catalog screen, with the cursor on `key`.
    pub fn show_in_catalog(&mut self, key: &Key) {
        self.screens.catalog.show_record(key);
        self.go(Screen::Catalog);
    }

    pub fn open(&mut self, dialog: impl Dialog<App> + 'static) {
        self.dialogs.push(Box::new(dialog));
    }

    pub fn say(&mut self, tone: Tone, text: impl AsRef<str>) {
        self.message = Some((tone, text.as_ref().to_owned()));
    }

    /// Shows `text` as a warning, and logs it.
    pub fn warn(&mut self, text: impl AsRef<str>) {
        tracing::warn!("{}", text.as_ref());
        self.say(Tone::Warning, capitalised(text.as_ref()));
    }
}

/// Changing the catalog.
impl App {
    /// Replaces the catalog with `catalog`, as one step that can be undone.
    pub fn commit(&mut self, description: String, catalog: Catalog) -> Result<(), String> {
        let changes = self
            .history
            .change(description, catalog)
            .map_err(|mistakes| mistakes.to_string())?;
        self.follow_renamed_brief(&changes);
        Ok(())
    }

    /// Commits what `change` makes of the catalog, or warns of the mistakes in that.
    pub fn edit(&mut self, description: String, change: impl FnOnce(&mut Catalog)) {
        let mut catalog = Catalog::clone(&self.history.catalog);
        change(&mut catalog);
        if let Err(cause) = self.commit(description, catalog) {
            self.warn(cause);
        }
    }

    pub fn undo(&mut self) -> Result<(), String> {
        let changes = self.history.undo()?;
        self.follow_replayed(&changes);
        Ok(())
    }

    pub fn redo(&mut self) -> Result<(), String> {
        let changes = self.history.redo()?;
        self.follow_replayed(&changes);
        Ok(())
    }

    /// If an undo or a redo has only edited a brief, that brief is opened so that it can be seen.
    fn follow_replayed(&mut self, changes: &[Change]) {
        if let [change] = changes
            && change.key.kind == Kind::Brief
            && change.before.is_some()
            && change.after.is_some()
        {
            self.open_brief.id = Some(change.key.id.clone());
        } else {
            self.follow_renamed_brief(changes);
        }
    }

    /// Keeps the open brief open when its id changes, which shows as a removal and an addition.
    fn follow_renamed_brief(&mut self, changes: &[Change]) {
        let mut of_briefs = changes
            .iter()
            .filter(|change| change.key.kind == Kind::Brief);
        let added = of_briefs.clone().find(|change| change.before.is_none());
        let was_open_brief_removed = of_briefs
            .any(|change| change.after.is_none() && self.open_brief.has_id(&change.key.id));

        if let Some(added) = added
            && was_open_brief_removed
        {
            self.open_brief.id = Some(added.key.id.clone());
        }
    }
}

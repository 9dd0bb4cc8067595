//! The state of the workspace, and how events change it.

use std::collections::HashMap;
use std::sync::Arc;

use crossterm::event::{Event, KeyEvent, KeyEventKind, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::action::{Action, KeyContext, Move, Screen, action_of};
use super::dialog::{Dialog, Form, Input};
use super::flows;
use super::flows::editor::Draft;
use super::history::History;
use super::keys;
use super::open_brief::OpenBrief;
use super::screens;
use super::settings::Settings;
use super::state::Screens;
use super::ui::sketch_cache::SketchCache;
use super::ui::theme::ColourDepth;
use super::ui::{Hit, capitalised};
use super::work::{Job, PollStatus, Work};
use crate::catalog::{Catalog, Change, Key, Kind};
use crate::solve::Stop;
use crate::store::{Store, Unsaved};
use crate::studio::Design;

const WELCOME: &str = "↑↓ move · Enter opens · Space pins · Tab sets limits · ? help · q quits";
const NOT_KEPT: &str = "Edits are not kept · ↑↓ move · Space pins · ? help · q quits";
const RESUMED: &str = "This form was still open when Croquis last ended; it is not saved yet";
const WHEEL_ROWS: usize = 3;

/// What reaches beyond the workspace, and so is left to the event loop.
pub enum Effect {
    Quit,
    Suspend,
    Redraw,
    Edit(Draft),
    /// Starts work that writes a file, or hands one to another program.
    Files(Box<dyn FnOnce(&mut App)>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Hint,
    Done,
    Warning,
}

/// What to do with the workspace when an errand is back.
pub type Sequel = Box<dyn FnOnce(&mut App) + Send>;

pub struct App {
    pub history: History,
    pub open_brief: OpenBrief,
    pub settings: Settings,
    pub screen: Screen,
    pub screens: Screens,
    /// The screens that Esc goes back through.
    trail: Vec<Screen>,
    /// The topmost is last.
    pub dialogs: Vec<Box<dyn Dialog>>,
    /// What has been typed in the open form.
    unsaved: Unsaved,
    pub is_zoomed: bool,
    /// Shown until the next key.
    pub message: Option<(Tone, String)>,
    pub effect: Option<Effect>,
    /// One-off jobs, each with what it is doing.
    pub errands: Vec<(String, Work<(), Sequel>)>,
    /// Edited texts that could not be read, to be taken up again.
    pub drafts: HashMap<Key, Draft>,
    pub sketch_cache: SketchCache,
    pub depth: ColourDepth,
    /// Whether work has been running for long enough to show it.
    pub is_busy: bool,
    pub spins: usize,
    /// Of the last frame.
    pub hits: Vec<(Rect, Hit)>,
    poll_status: PollStatus,
}

impl App {
    pub fn new(store: Store, catalog: Arc<Catalog>) -> std::io::Result<App> {
        let (settings, brief) = Settings::recall(&store);
        let welcome = if store.folder().is_some() {
            WELCOME
        } else {
            NOT_KEPT
        };
        let unsaved = Unsaved::of(&store);
        let form = unsaved
            .value()
            .and_then(|value| Form::from_value(&catalog, value));
        let welcome = if form.is_some() { RESUMED } else { welcome };
        Ok(App {
            history: History::new(store, catalog)?,
            open_brief: OpenBrief::new(brief),
            settings,
            screen: Screen::Compose,
            screens: Screens::default(),
            trail: Vec::new(),
            dialogs: form.into_iter().map(|form| Box::new(form) as _).collect(),
            unsaved,
            is_zoomed: false,
            message: Some((Tone::Hint, welcome.to_owned())),
            effect: None,
            errands: Vec::new(),
            drafts: HashMap::new(),
            sketch_cache: SketchCache::default(),
            depth: ColourDepth::Full,
            is_busy: false,
            spins: 0,
            hits: Vec::new(),
            poll_status: PollStatus::default(),
        })
    }

    /// Waits for what is being written, and gives the reason if some of it was not.
    pub fn close(&mut self) -> Result<(), String> {
        let waited: Vec<_> = self
            .errands
            .iter_mut()
            .map(|(_, errand)| errand.wait())
            .collect();
        self.settings
            .remember(&self.history.store, self.open_brief.id.as_ref());
        self.history.close()?;
        self.keep_unsaved();
        waited.into_iter().collect()
    }

    /// A form that has been saved stays kept until the store has its record.
    fn keep_unsaved(&mut self) {
        let typed = self.dialogs.iter().find_map(|dialog| dialog.unsaved());
        if typed.is_some() || !self.history.is_writing() {
            self.unsaved.set(typed);
        }
    }

    /// Takes the news from all work, and asks for what the present state needs.
    pub fn refresh(&mut self) -> PollStatus {
        self.catch_up();
        self.sketch_cache.poll(&self.poll_status);
        std::mem::take(&mut self.poll_status)
    }

    pub fn catch_up(&mut self) {
        let poll_status = std::mem::take(&mut self.poll_status);
        for (doing, mut errand) in std::mem::take(&mut self.errands) {
            errand.poll(&poll_status);
            match errand.take_result() {
                Some(Ok(sequel)) => sequel(self),
                Some(Err(failure)) => self.warn(failure),
                None => self.errands.push((doing, errand)),
            }
        }
        if let Some(told) = self.history.poll(&poll_status) {
            match told {
                Ok(said) => self.say(Tone::Done, said),
                Err(cause) => self.warn(cause),
            }
            poll_status.has_results.set(true);
        }
        self.keep_unsaved();
        self.open_brief.refresh(&self.history, &poll_status);
        if let Some(warning) =
            self.screens
                .refresh(self.screen, &self.open_brief, &self.history, &poll_status)
        {
            self.warn(warning);
        }
        self.poll_status = poll_status;
    }

    /// Returns whether the screen may have changed.
    pub fn handle(&mut self, event: Event) -> bool {
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => self.press(key),
            Event::Mouse(mouse) if self.point(mouse) => {}
            Event::Paste(text) => self.give(Input::Paste(text)),
            Event::Resize(..) => {}
            _ => return false,
        }
        // The next key must find the state that this one has made.
        self.catch_up();
        true
    }

    fn press(&mut self, key: KeyEvent) {
        self.message = None;
        let name = keys::name(key).unwrap_or_default();
        let anywhere = action_of(&name, &[KeyContext::Anywhere]);
        if let Some(action @ (Action::Suspend | Action::Redraw)) = anywhere {
            return self.act(action);
        }
        let Some(dialog) = self.dialogs.last() else {
            return action_of(&name, &self.key_contexts())
                .into_iter()
                .for_each(|action| self.act(action));
        };
        let bound = action_of(&name, dialog.key_contexts())
            .filter(|_| name != "Space" || dialog.takes_space());
        if let Some(input) = bound
            .map(Input::Action)
            .or(keys::edit(key).map(Input::Edit))
        {
            self.give(input);
        }
    }

    /// Gives `input` to the top dialog.
    fn give(&mut self, input: Input) {
        if let Some(dialog) = self.dialogs.pop() {
            dialog.handle(input, self);
        }
    }

    /// Returns whether the event meant anything.
    fn point(&mut self, mouse: MouseEvent) -> bool {
        let step = match mouse.kind {
            MouseEventKind::Down(MouseButton::Left) => None,
            MouseEventKind::ScrollUp => Some(Move::Up),
            MouseEventKind::ScrollDown => Some(Move::Down),
            _ => return false,
        };
        self.message = None;
        let spot = Position::new(mouse.column, mouse.row);
        let under = self
            .hits
            .iter()
            .filter(|(area, _)| area.contains(spot))
            .map(|(_, hit)| *hit);
        let under: Vec<_> = under.collect();
        for hit in &under {
            if let Hit::Pane(pane) = hit {
                self.screens.compose.pane = *pane;
            }
        }
        let (action, times) = match (step, under.last()) {
            (Some(step), _) => (Action::Move(step), WHEEL_ROWS),
            (None, Some(Hit::Action(action))) => (*action, 1),
            (None, Some(Hit::Item(index))) if !self.dialogs.is_empty() => {
                self.give(Input::Click(*index));
                return true;
            }
            (None, Some(&hit @ (Hit::Item(_) | Hit::Kind(_)))) => {
                match hit {
                    Hit::Item(index) => {
                        screens::click_item(self, index).unwrap_or_else(|cause| self.warn(cause))
                    }
                    Hit::Kind(kind) => self.screens.catalog.show_kind(kind),
                    _ => {}
                }
                return true;
            }
            (None, None) if !self.dialogs.is_empty() => (Action::Back, 1),
            (None, _) => return true,
        };
        for _ in 0..times {
            if self.dialogs.is_empty() {
                self.act(action)
            } else {
                self.give(Input::Action(action))
            }
        }
        true
    }

    /// Where keys are looked up when no dialog is open, the most particular place first.
    pub fn key_contexts(&self) -> Vec<KeyContext> {
        let pane =
            (self.screen == Screen::Compose).then_some(KeyContext::Pane(self.screens.compose.pane));
        pane.into_iter()
            .chain([
                KeyContext::Screen(self.screen),
                KeyContext::Lists,
                KeyContext::Anywhere,
            ])
            .collect()
    }

    pub fn act(&mut self, action: Action) {
        match action {
            Action::Go(screen) => self.go(screen),
            Action::Help => flows::help::show(self),
            Action::Palette => flows::help::palette(self),
            Action::Find => flows::records::find(self),
            Action::Briefs => flows::briefs::choose(self),
            Action::NewBrief => flows::briefs::create(self),
            Action::Undo | Action::Redo => self.retrace(action),
            Action::SaveReport => {
                flows::reports::save(self).unwrap_or_else(|cause| self.warn(cause))
            }
            Action::OpenReport => {
                flows::reports::open(self).unwrap_or_else(|cause| self.warn(cause))
            }
            Action::PrintReport => {
                flows::reports::print(self).unwrap_or_else(|cause| self.warn(cause))
            }
            Action::PageSetup => flows::reports::choose_page_style(self),
            Action::Import => flows::import::ask(self),
            Action::Quit => self.effect = Some(Effect::Quit),
            Action::Suspend => self.effect = Some(Effect::Suspend),
            Action::Redraw => self.effect = Some(Effect::Redraw),
            Action::Zoom => self.is_zoomed ^= true,
            Action::Back if self.is_zoomed => self.is_zoomed = false,
            Action::Back if screens::back(self) => {}
            Action::Back => self.screen = self.trail.pop().unwrap_or(Screen::Compose),
            _ => screens::act(self, action).unwrap_or_else(|cause| self.warn(cause)),
        }
    }

    pub fn go(&mut self, screen: Screen) {
        self.trail.push(self.screen);
        self.trail
            .retain(|&earlier| earlier != screen && screen != Screen::Compose);
        (self.screen, self.is_zoomed) = (screen, false);
        self.catch_up();
    }

    /// Undoes or redoes. A change to another brief brings that brief to hand, to be seen.
    fn retrace(&mut self, action: Action) {
        match if action == Action::Undo {
            self.history.undo()
        } else {
            self.history.redo()
        } {
            Ok(changes) => match &*changes {
                [
                    Change {
                        key,
                        before: Some(_),
                        after: Some(_),
                        ..
                    },
                ] if key.kind == Kind::Brief => {
                    self.open_brief.id = Some(key.id.clone());
                }
                changes => self.follow(changes),
            },
            Err(cause) => self.warn(cause),
        }
    }

    /// Keeps the brief in hand when its id changes.
    fn follow(&mut self, changes: &[Change]) {
        let briefs = || {
            changes
                .iter()
                .filter(|change| change.key.kind == Kind::Brief)
        };
        let is_gone =
            |change: &Change| change.after.is_none() && self.open_brief.has_id(&change.key.id);
        if let Some(new) = briefs().find(|change| change.before.is_none())
            && briefs().any(is_gone)
        {
            self.open_brief.id = Some(new.key.id.clone());
        }
    }

    /// Makes `catalog` the catalog, as one step to undo that `said` describes.
    pub fn commit(&mut self, said: String, catalog: Catalog) -> Result<(), String> {
        let changes = self
            .history
            .change(said, catalog)
            .map_err(|all| all.to_string())?;
        self.follow(&changes);
        Ok(())
    }

    /// As [`App::commit`], for a change that is made in place.
    pub fn edit(&mut self, said: String, edit: impl FnOnce(&mut Catalog)) {
        let mut catalog = Catalog::clone(&self.history.catalog);
        edit(&mut catalog);
        if let Err(cause) = self.commit(said, catalog) {
            self.warn(cause);
        }
    }

    /// Shows a record that has just been made, if the catalog is on screen.
    pub fn added(&mut self, key: &Key) {
        if self.screen == Screen::Catalog && key.kind != Kind::Drawing {
            self.show_in_catalog(key);
        }
    }

    /// Goes to the catalog screen, with the cursor on `key`.
    pub fn show_in_catalog(&mut self, key: &Key) {
        self.screens.catalog.show_record(key);
        self.go(Screen::Catalog);
    }

    /// The variant that keys act on.
    pub fn selected_design(&self) -> Result<Design, String> {
        self.screens
            .selected_design(self.screen, &self.open_brief, &self.history)
            .ok_or_else(|| match self.open_brief.search.is_running() {
                true => "Still solving: there is no variant yet".to_owned(),
                false => "There is no variant here".to_owned(),
            })
    }

    pub fn open(&mut self, dialog: impl Dialog + 'static) {
        self.dialogs.push(Box::new(dialog));
    }

    pub fn say(&mut self, tone: Tone, text: impl AsRef<str>) {
        self.message = Some((tone, text.as_ref().to_owned()));
    }

    pub fn warn(&mut self, text: impl AsRef<str>) {
        tracing::warn!("{}", text.as_ref());
        self.say(Tone::Warning, capitalised(text.as_ref()));
    }

    /// Runs `job` off this thread, saying what it is `doing`, and then its sequel on this one.
    pub fn run_in_background<S: FnOnce(&mut App) + Send + 'static>(
        &mut self,
        doing: &str,
        job: impl FnOnce(&Stop) -> Result<S, String> + Send + 'static,
    ) {
        let mut errand = Work::default();
        errand.want((), &self.poll_status, || {
            |own: &Job<Sequel>| job(&own.stop).map(|sequel| Box::new(sequel) as Sequel)
        });
        self.poll_status.is_busy.set(true);
        self.errands.push((doing.to_owned(), errand));
    }
}

//! Turns the terminal's events into actions, and passes each to the code that carries it out.

use crossterm::event::{Event, KeyEvent, KeyEventKind, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::action::{Action, KeyContext, Move, action_of};
use super::app::{App, Effect};
use super::dialog_interface::Input;
use super::flows::{briefs, help, import, records, reports};
use super::ui::Hit;
use super::{keys, screens};

/// How many rows one notch of the mouse wheel moves.
const WHEEL_ROWS: usize = 3;

/// Handles one event, and returns whether the screen may have changed.
pub fn handle_event(app: &mut App, event: Event) -> bool {
    match event {
        Event::Key(key) if key.kind != KeyEventKind::Release => handle_key(app, key),
        Event::Mouse(mouse) => match mouse.kind {
            MouseEventKind::Down(MouseButton::Left) => handle_click(app, mouse),
            MouseEventKind::ScrollUp => handle_wheel(app, mouse, Move::Up),
            MouseEventKind::ScrollDown => handle_wheel(app, mouse, Move::Down),
            _ => return false,
        },
        Event::Paste(text) => give_to_dialog(app, Input::Paste(text)),
        Event::Resize(..) => {}
        _ => return false,
    }

    // The next key must find the state that this one has made.
    app.catch_up();
    true
}

fn handle_key(app: &mut App, key: KeyEvent) {
    app.message = None;
    let name = keys::name(key).unwrap_or_default();

    // These two belong to the terminal, and so work even in a dialog.
    let anywhere = action_of(&name, &[KeyContext::Anywhere]);
    if let Some(action @ (Action::Suspend | Action::Redraw)) = anywhere {
        act(app, action);
        return;
    }

    let Some(dialog) = app.dialogs.last() else {
        if let Some(action) = action_of(&name, &app.key_contexts()) {
            act(app, action);
        }
        return;
    };

    // In a dialog, a key that is no command edits the text.
    let types_a_space = name == "Space" && !dialog.takes_space();
    if let Some(action) = action_of(&name, dialog.key_contexts())
        && !types_a_space
    {
        give_to_dialog(app, Input::Action(action));
    } else if let Some(edit) = keys::edit(key) {
        give_to_dialog(app, Input::Edit(edit));
    }
}

fn handle_click(app: &mut App, mouse: MouseEvent) {
    let in_dialog = !app.dialogs.is_empty();
    match point_at(app, mouse) {
        Some(Hit::Action(action)) => give_to_dialog_or_act(app, action),
        Some(Hit::Item(index)) if in_dialog => give_to_dialog(app, Input::Click(index)),
        Some(Hit::Item(index)) => {
            if let Err(cause) = screens::click_item(app, index) {
                app.warn(cause);
            }
        }
        Some(Hit::Kind(kind)) => app.screens.catalog.show_kind(kind),
        Some(Hit::Pane(_) | Hit::Dialog) => {}

        // A click outside a dialog closes it.
        None if in_dialog => give_to_dialog(app, Input::Action(Action::Back)),
        None => {}
    }
}

fn handle_wheel(app: &mut App, mouse: MouseEvent, step: Move) {
    point_at(app, mouse);
    for _ in 0..WHEEL_ROWS {
        give_to_dialog_or_act(app, Action::Move(step));
    }
}

/// Clears the message and focuses any pane under the mouse. Returns the topmost thing there.
fn point_at(app: &mut App, mouse: MouseEvent) -> Option<Hit> {
    app.message = None;
    let position = Position::new(mouse.column, mouse.row);

    let mut topmost = None;
    for &(area, hit) in &app.hits {
        if !area.contains(position) {
            continue;
        }
        if let Hit::Pane(pane) = hit {
            app.screens.compose.pane = pane;
        }
        topmost = Some(hit);
    }
    topmost
}

fn give_to_dialog_or_act(app: &mut App, action: Action) {
    if app.dialogs.is_empty() {
        act(app, action);
    } else {
        give_to_dialog(app, Input::Action(action));
    }
}

/// Gives `input` to the top dialog, if there is one, and carries out any action that it asks for.
fn give_to_dialog(app: &mut App, input: Input) {
    if let Some(dialog) = app.dialogs.pop() {
        dialog.handle(input, app);
    }
    if let Some(action) = app.requested_action.take() {
        act(app, action);
    }
}

/// Carries out `action`, or tells the user why it cannot be done.
pub fn act(app: &mut App, action: Action) {
    if let Err(cause) = try_to_act(app, action) {
        app.warn(cause);
    }
}

fn try_to_act(app: &mut App, action: Action) -> Result<(), String> {
    match action {
        Action::Go(screen) => app.go(screen),
        Action::Back => back(app),
        Action::Zoom => app.is_zoomed = !app.is_zoomed,
        Action::Undo => app.undo()?,
        Action::Redo => app.redo()?,

        Action::Help => help::show(app),
        Action::Palette => help::palette(app),
        Action::Find => records::find(app),
        Action::Briefs => briefs::choose(app),
        Action::NewBrief => briefs::create(app),
        Action::Import => import::ask(app),
        Action::SaveReport => reports::save(app)?,
        Action::OpenReport => reports::open(app)?,
        Action::PrintReport => reports::print(app)?,
        Action::PageSetup => reports::choose_page_style(app),

        Action::Quit => app.effect = Some(Effect::Quit),
        Action::Suspend => app.effect = Some(Effect::Suspend),
        Action::Redraw => app.effect = Some(Effect::Redraw),

        _ => screens::act(app, action)?,
    }
    Ok(())
}

/// Esc ends a zoom, or else a search on the screen, or else goes to the screen before.
fn back(app: &mut App) {
    if app.is_zoomed {
        app.is_zoomed = false;
    } else if !screens::back(app) {
        app.go_back();
    }
}

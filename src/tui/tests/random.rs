//! Sends the workspace random keys, clicks and pastes, at random sizes of terminal.

use crossterm::event::{Event, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use fastrand::Rng;
use ratatui::layout::Size;

use super::harness::{Harness, fixture, key};
use crate::catalog::Catalog;
use crate::tui::action::{Action, KeyContext, bindings_in};
use crate::tui::app::Effect;
use crate::tui::dispatch;
use crate::tui::flows::editor;

/// How many runs there are, unless `PROPTEST_CASES` says otherwise.
const DEFAULT_RUNS: u64 = 8;
const EVENTS_PER_RUN: usize = 150;

const PASTED_TEXTS: [&str; 9] = [
    "2",
    "0,5",
    "-1",
    "999999999",
    "cut.slim",
    "vest",
    "襟 é\u{301}",
    "a\nb\u{1b}",
    " or ",
];
const TYPING_KEYS: [&str; 7] = ["e", "1", "я", "Backspace", "←", "Home", "Ctrl-W"];
const CLOSING_KEYS: [&str; 4] = ["Enter", "Enter", "Ctrl-S", "Esc"];
const MOUSE_EVENTS: [MouseEventKind; 2] = [
    MouseEventKind::Down(MouseButton::Left),
    MouseEventKind::ScrollDown,
];

fn random_event(random: &mut Rng, tui: &Harness) -> Event {
    let dialog = tui.app.dialogs.last();
    let in_dialog = dialog.is_some();
    let contexts = match dialog {
        Some(dialog) => dialog.key_contexts().to_vec(),
        None => tui.app.key_contexts(),
    };

    match random.u8(..20) {
        0 => random_mouse_event(random, tui.size),
        1..4 if in_dialog => {
            let text = PASTED_TEXTS[random.usize(..PASTED_TEXTS.len())];
            Event::Paste(text.to_owned())
        }
        4..7 if in_dialog => key(random.choice(TYPING_KEYS).unwrap()),
        7..10 if in_dialog => key(random.choice(CLOSING_KEYS).unwrap()),
        // The first context has the keys that change things, so it gets more than its share.
        roll if roll < 13 => random_bound_key(random, &contexts[..1]),
        _ => random_bound_key(random, &contexts),
    }
}

fn random_mouse_event(random: &mut Rng, size: Size) -> Event {
    Event::Mouse(MouseEvent {
        column: random.u16(..size.width),
        row: random.u16(..size.height),
        kind: MOUSE_EVENTS[random.usize(..MOUSE_EVENTS.len())],
        modifiers: KeyModifiers::NONE,
    })
}

fn random_bound_key(random: &mut Rng, contexts: &[KeyContext]) -> Event {
    let bindings: Vec<_> = bindings_in(contexts).collect();
    key(bindings[random.usize(..bindings.len())].first_key())
}

/// A workspace after one run of random events.
fn run_at_random(seed: u64) -> Harness {
    let mut random = Rng::with_seed(seed);
    let mut tui = Harness::new();
    // The other runs send their next event while the solver is still at work.
    let waits_for_solver = seed.is_multiple_of(2);

    for _ in 0..EVENTS_PER_RUN {
        if random.u8(..12) == 0 {
            tui.size = Size::new(random.u16(20..170), random.u16(5..50));
        }
        let event = random_event(&mut random, &tui);
        dispatch::handle_event(&mut tui.app, event);

        // Effects are dropped, so no file, printer or editor is touched. A draft is read back
        // unchanged, which removes its temporary file.
        if let Some(Effect::Edit(draft)) = tui.app.effect.take() {
            editor::read_back(&mut tui.app, draft, Ok(()));
        }
        if waits_for_solver {
            tui.settle();
        }

        // A worker's panic shows as "internal error", with or without a capital.
        assert!(!tui.screen().contains("nternal error"), "seed {seed}");
    }

    tui.settle();
    tui
}

/// Two catalogs are equal whatever the order of their records, so that is compared separately.
fn record_order(catalog: &Catalog) -> Vec<String> {
    catalog.all().map(|(key, _)| key.to_string()).collect()
}

#[test]
fn nothing_panics_and_undoing_it_all_restores_the_store() {
    let runs = std::env::var("PROPTEST_CASES").map_or(DEFAULT_RUNS, |runs| runs.parse().unwrap());
    let original = fixture();

    let mut changes = 0;
    for seed in 0..runs {
        let mut tui = run_at_random(seed);
        changes += tui.app.history.revision;

        while tui.app.history.can_undo() {
            dispatch::act(&mut tui.app, Action::Undo);
        }
        tui.settle();

        let stored = tui.stored();
        assert_eq!(stored, original, "seed {seed}");
        let order = record_order(&stored);
        assert_eq!(order, record_order(&original), "seed {seed}");
    }
    assert!(changes > runs, "only {changes} changes were tried");
}

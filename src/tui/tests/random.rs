//! Random keys, clicks and pastes at random sizes.

use crossterm::event::{Event, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use fastrand::Rng;

use super::{Sitting, fixture, key};
use crate::catalog::Catalog;
use crate::tui::action::{Action, bindings};

const SEEDS: u64 = 8;
const EVENTS: usize = 150;
const TEXTS: [&str; 9] = [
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

fn event(random: &mut Rng, sitting: &Sitting) -> Event {
    let dialog = sitting.app.dialogs.last();
    let places = dialog.map_or_else(|| sitting.app.places(), |dialog| dialog.places().to_vec());
    match random.u8(..20) {
        0 => {
            let kinds = [
                MouseEventKind::Down(MouseButton::Left),
                MouseEventKind::ScrollDown,
            ];
            let (column, row) = (random.u16(..sitting.size.0), random.u16(..sitting.size.1));
            Event::Mouse(MouseEvent {
                kind: kinds[random.usize(..2)],
                column,
                row,
                modifiers: KeyModifiers::NONE,
            })
        }
        1..4 if dialog.is_some() => Event::Paste(TEXTS[random.usize(..TEXTS.len())].to_owned()),
        4..7 if dialog.is_some() => key(random
            .choice(["e", "1", "я", "Backspace", "←", "Home", "Ctrl-W"])
            .unwrap()),
        7..10 if dialog.is_some() => {
            key(random.choice(["Enter", "Enter", "Ctrl-S", "Esc"]).unwrap())
        }
        share => {
            // The keys of the place itself, which change things, get more than their turn.
            let places = places
                .into_iter()
                .take(if share < 13 { 1 } else { usize::MAX });
            let all: Vec<_> = places.flat_map(bindings).collect();
            key(all[random.usize(..all.len())].first_key())
        }
    }
}

fn order(catalog: &Catalog) -> Vec<String> {
    catalog.all().map(|(key, _)| key.to_string()).collect()
}

#[test]
fn nothing_panics_and_undoing_it_all_restores_the_store() {
    let mut changes = 0;
    let seeds = std::env::var("PROPTEST_CASES").map_or(SEEDS, |cases| cases.parse().unwrap());
    for seed in 0..seeds {
        let (mut random, mut sitting) = (Rng::with_seed(seed), Sitting::new());
        for _ in 0..EVENTS {
            if random.u8(..12) == 0 {
                sitting.size = (random.u16(20..170), random.u16(5..50));
            }
            let event = event(&mut random, &sitting);
            sitting.app.handle(event);
            // Files, printers and editors are left alone.
            if let Some(crate::tui::app::Effect::Edit(draft)) = sitting.app.effect.take() {
                draft.read_back(&mut sitting.app, Ok(()));
            }
            // Half of the runs do not wait for the solver.
            if seed % 2 == 0 {
                sitting.settle();
            }
            assert!(!sitting.screen().contains("nternal error"), "seed {seed}");
        }
        sitting.settle();
        changes += sitting.app.library.revision;
        while sitting.app.library.can_undo() {
            sitting.app.act(Action::Undo);
        }
        sitting.settle();
        assert_eq!(sitting.stored(), fixture(), "seed {seed}");
        assert_eq!(order(&sitting.stored()), order(&fixture()), "seed {seed}");
    }
    assert!(changes > seeds, "only {changes} changes were tried");
}

//! How the screens look, and how they take input other than keys.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use insta::assert_snapshot;
use ratatui::layout::Size;
use ratatui::style::{Color, Modifier};
use unicode_width::UnicodeWidthStr;

use super::harness::{Harness, bundled_catalog, is_braille};
use crate::catalog::Catalog;
use crate::store::Store;
use crate::testing;
use crate::tui::action::Screen;
use crate::tui::dispatch;
use crate::tui::ui::theme::ColourDepth;

/// Each thing that can be on screen, and the keys that lead to it.
const VIEWS: [(&str, &str); 16] = [
    ("compose", "↓ Enter"),
    ("brief", "Tab ↓"),
    ("rules", "Tab Tab"),
    ("conflict", "b 'cheap Enter"),
    ("compare", "2"),
    ("series", "b 'vest Enter 3 - - -"),
    ("colours", "4"),
    ("tradeoff", "b 'vest Enter 5"),
    ("catalog", "6 ↓"),
    ("check", "7"),
    ("form", "6 Enter"),
    ("rule-form", "6 Tab Enter ↓ ↓ ↓ ↓ '_or_neck.cr"),
    ("limit", "Tab ↓ Enter"),
    ("quality", "Q"),
    ("palette", ":"),
    ("help", "?"),
];

#[test]
fn screens_look_as_they_did() {
    for (name, keys) in VIEWS {
        // The solver may find any of several equal series, so that screen has no snapshot.
        if name != "series" {
            assert_snapshot!(name, Harness::new().press(keys).screen());
        }
    }

    for (name, keys) in [("compose-wide", "↓ Enter"), ("catalog-wide", "6 ↓")] {
        let mut tui = Harness::new();
        tui.size = Size::new(160, 30);
        assert_snapshot!(name, tui.press(keys).screen());
    }
}

#[test]
fn every_screen_draws_at_every_size() {
    for (_, keys) in VIEWS {
        let mut tui = Harness::new();
        tui.press(keys);

        for width in [1, 20, 21, 37, 59, 60, 80, 129, 130] {
            for height in [1, 2, 5, 6, 9, 17, 18, 36] {
                let size = Size::new(width, height);
                tui.size = size;
                assert_eq!(tui.buffer().area.as_size(), size);
            }
        }
    }
}

#[test]
fn an_empty_store_says_how_to_begin() {
    let mut tui = Harness::on(Store::in_memory(Catalog::default()));
    tui.shows("There is no brief yet");
    tui.press("N").shows("i imports a knowledge base");
    tui.press("6").shows("There are no components yet");
}

#[test]
fn the_bundled_catalog_has_sketches_and_previews() {
    let mut catalog = bundled_catalog();
    catalog.briefs.clear();
    let mut tui = Harness::on(Store::in_memory(catalog));

    for kind in ["components", "saved_variants", "bodies"] {
        let screen = tui.press(&format!("6 K '{kind} Enter")).screen();
        assert!(screen.matches(is_braille).count() > 20, "{kind}");
    }
}

#[test]
fn without_colour_the_cursor_and_the_states_still_show() {
    let mut tui = Harness::new();
    tui.app.depth = ColourDepth::None;
    tui.press("↓ Enter x").shows("⊘").shows("banned");

    let mut reversed = String::new();
    for cell in tui.buffer().content {
        assert_eq!(cell.fg, Color::Reset);
        assert_eq!(cell.bg, Color::Reset);
        if cell.modifier.contains(Modifier::REVERSED) {
            reversed.push_str(cell.symbol());
        }
    }
    assert!(reversed.contains("banned"));
}

#[test]
fn names_cannot_drive_the_terminal_or_break_the_frame() {
    // This has wide characters, a command to clear the screen, and a right-to-left override.
    let name = r"襟襟襟襟襟襟襟襟襟襟襟襟襟襟襟襟襟襟襟襟襟襟 \u001b[2J\u202e";
    let catalog = testing::catalog(&testing::SMALL.replace("Slim cut", name));
    let mut tui = Harness::on(Store::in_memory(catalog));

    for keys in ["Enter", "6", "Enter", "Esc Ctrl-F"] {
        let screen = tui.press(keys).screen();
        assert!(!screen.contains(['\u{1b}', '\u{202e}']), "{screen}");

        // Each row between the tabs and the footer ends in a border at the right edge.
        for line in screen.lines().skip(1).take(22) {
            assert_eq!(line.width(), 80, "{screen}");
        }
    }
}

#[test]
fn a_released_key_does_nothing_and_a_russian_one_works() {
    let mut tui = Harness::new();
    let mut release = KeyEvent::from(KeyCode::Char('6'));
    release.kind = KeyEventKind::Release;
    assert!(!dispatch::handle_event(&mut tui.app, Event::Key(release)));
    assert_eq!(tui.app.screen, Screen::Compose);

    // These are the keys `j` and `p` in the Russian layout.
    assert_eq!(tui.press("о з").brief().pin[0].group(), "neck");
}

/// Sends a mouse event at the first place where `text` is on the screen.
fn mouse_at(tui: &mut Harness, kind: MouseEventKind, text: &str) {
    let screen = tui.screen();
    let (before, _) = screen.split_once(text).unwrap();
    let row = before.matches('\n').count();
    let column = before.chars().rev().take_while(|&c| c != '\n').count();

    tui.send(Event::Mouse(MouseEvent {
        kind,
        column: column.try_into().unwrap(),
        row: row.try_into().unwrap(),
        modifiers: KeyModifiers::NONE,
    }));
}

#[test]
fn the_mouse_picks_tabs_rows_and_keys() {
    let mut tui = Harness::new();
    let click = MouseEventKind::Down(MouseButton::Left);

    // The first click selects the group, and the second opens it.
    for text in ["Pocket", "Pocket", "○ Pouch", "x ban"] {
        mouse_at(&mut tui, click, text);
    }
    assert_eq!(tui.brief().ban[0].to_string(), "vest.pocket.pouch");

    mouse_at(&mut tui, click, "6 Catalog");
    mouse_at(&mut tui, MouseEventKind::ScrollDown, "Slim cut");
    tui.shows("4 of 9");
}

#[test]
fn the_palette_goes_where_a_command_belongs() {
    let mut tui = Harness::new();

    // Sorting by the same column again reverses the order.
    tui.press(": 'sort_by_a_column Enter 'cost Enter s Enter");
    let screen = tui.shows("▼ Cost").screen();
    let boxy_comes_first = screen.find("Boxy cut  ") < screen.find("Slim cut  ");
    assert!(boxy_comes_first, "{screen}");

    tui.press("f 'cost Enter '<0,5 Enter").shows("3 of 9 match");
    tui.press("Esc").shows("of 9").lacks("match");

    tui.press("Ctrl-F 'keys Enter");
    tui.shows("Keys have to go somewhere");
    tui.press("Ctrl-F 'pouch_pocket Enter w");
    tui.shows("Pouch needs room").shows("too-cheap");
}

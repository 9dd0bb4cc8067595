//! How the screens look, and how they take input other than keys.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use insta::assert_snapshot;
use ratatui::style::{Color, Modifier};

use super::{Sitting, fixture};
use crate::catalog::Catalog;
use crate::formats::text::{Sources, load};
use crate::store::Store;
use crate::testing;
use crate::tui::action::Screen;
use crate::tui::ui::theme::Depth;

/// The way to each thing that can be on screen.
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
    // Which of several equal series is found is the solver's affair.
    for (name, keys) in VIEWS.into_iter().filter(|(name, _)| *name != "series") {
        assert_snapshot!(name, Sitting::new().press(keys).screen());
    }
    for (name, keys) in [("compose-wide", "↓ Enter"), ("catalog-wide", "6 ↓")] {
        let mut sitting = Sitting::new();
        sitting.size = (160, 30);
        assert_snapshot!(name, sitting.press(keys).screen());
    }
}

#[test]
fn every_screen_draws_at_every_size() {
    for (_, keys) in VIEWS {
        let mut sitting = Sitting::new();
        sitting.press(keys);
        for width in [1, 20, 21, 37, 59, 60, 80, 129, 130] {
            for height in [1, 2, 5, 6, 9, 17, 18, 36] {
                sitting.size = (width, height);
                assert_eq!(sitting.buffer().area.as_size(), (width, height).into());
            }
        }
    }
}

#[test]
fn an_empty_store_says_how_to_begin() {
    let mut sitting = Sitting::on(Store::in_memory(Catalog::default()));
    sitting
        .shows("There is no brief yet")
        .press("N")
        .shows("i imports a knowledge base");
    sitting.press("6").shows("There are no components yet");
}

#[test]
fn the_bundled_catalog_has_sketches_and_previews() {
    let has_braille = |screen: String| {
        screen
            .chars()
            .filter(|c| ('\u{2801}'..='\u{28ff}').contains(c))
            .count()
            > 20
    };
    let mut catalog = load(&Sources::bundled()).unwrap();
    catalog.briefs.clear();
    let mut sitting = Sitting::on(Store::in_memory(catalog));
    for kind in ["components", "saved_variants", "bodies"] {
        assert!(
            has_braille(sitting.press(&format!("6 K '{kind} Enter")).screen()),
            "{kind}"
        );
    }
}

#[test]
fn without_colour_the_cursor_and_the_states_still_show() {
    let mut sitting = Sitting::new();
    sitting.app.depth = Depth::None;
    let buffer = sitting
        .press("↓ Enter x")
        .shows("⊘")
        .shows("banned")
        .buffer();
    assert!(
        buffer
            .content
            .iter()
            .all(|cell| (cell.fg, cell.bg) == (Color::Reset, Color::Reset))
    );
    let reversed = buffer
        .content
        .iter()
        .filter(|cell| cell.modifier.contains(Modifier::REVERSED));
    assert!(
        reversed
            .map(|cell| cell.symbol())
            .collect::<String>()
            .contains("banned")
    );
}

#[test]
fn names_cannot_drive_the_terminal_or_break_the_frame() {
    let name = r"襟襟襟襟襟襟襟襟襟襟襟襟襟襟襟襟襟襟襟襟襟襟 \u001b[2J\u202e";
    let mut sitting = Sitting::on(Store::in_memory(testing::catalog(
        &testing::SMALL.replace("Slim cut", name),
    )));
    for keys in ["Enter", "6", "Enter", "Esc Ctrl-F"] {
        let screen = sitting.press(keys).screen();
        assert!(!screen.contains(['\u{1b}', '\u{202e}']), "{screen}");
        let is_framed = |line: &str| unicode_width::UnicodeWidthStr::width(line) == 80;
        assert!(screen.lines().skip(1).take(22).all(is_framed), "{screen}");
    }
}

#[test]
fn a_released_key_does_nothing_and_a_russian_one_works() {
    let mut sitting = Sitting::on(Store::in_memory(fixture()));
    let release = KeyEvent::new_with_kind(
        KeyCode::Char('6'),
        KeyModifiers::NONE,
        KeyEventKind::Release,
    );
    assert!(!sitting.app.handle(Event::Key(release)));
    assert_eq!(sitting.app.screen, Screen::Compose);
    assert_eq!(sitting.press("о з").brief().pin[0].group(), "neck");
}

#[test]
fn the_mouse_picks_tabs_rows_and_keys() {
    let mouse = |sitting: &mut Sitting, kind, text: &str| {
        let screen = sitting.screen();
        let (row, line) = screen
            .lines()
            .enumerate()
            .find(|(_, line)| line.contains(text))
            .unwrap();
        let column = line[..line.find(text).unwrap()].chars().count() as u16;
        sitting.send(Event::Mouse(MouseEvent {
            kind,
            column,
            row: row as u16,
            modifiers: KeyModifiers::NONE,
        }));
    };
    let (mut sitting, click) = (Sitting::new(), MouseEventKind::Down(MouseButton::Left));
    for text in ["Pocket", "Pocket", "○ Pouch", "x ban"] {
        mouse(&mut sitting, click, text);
    }
    assert_eq!(sitting.brief().ban[0].to_string(), "vest.pocket.pouch");
    mouse(&mut sitting, click, "6 Catalog");
    mouse(&mut sitting, MouseEventKind::ScrollDown, "Slim cut");
    sitting.shows("4 of 9");
}

#[test]
fn the_palette_goes_where_a_command_belongs() {
    let mut sitting = Sitting::new();
    sitting
        .press(": 'sort_by_a_column Enter 'cost Enter s Enter")
        .shows("▼ Cost");
    let screen = sitting.screen();
    assert!(
        screen.find("Boxy cut  ") < screen.find("Slim cut  "),
        "{screen}"
    );
    sitting
        .press("f 'cost Enter '<0,5 Enter")
        .shows("3 of 9 match")
        .press("Esc")
        .shows("of 9")
        .lacks("match");
    sitting
        .press("Ctrl-F 'keys Enter")
        .shows("Keys have to go somewhere");
    sitting
        .press("Ctrl-F 'pouch_pocket Enter w")
        .shows("Pouch needs room")
        .shows("too-cheap");
}

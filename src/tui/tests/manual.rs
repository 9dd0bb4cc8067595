//! The table of bindings, and the page of the manual that is made from it.

use std::collections::HashSet;

use crossterm::event::Event;

use super::harness::key;
use crate::tui::action::{BINDINGS, Binding, KeyContext, Pane, Screen, bindings_in};
use crate::tui::keys;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/keys.md");
/// The part of the page after this heading is generated.
const TABLES_HEADING: &str = "\n## Keys\n";

/// A table in Markdown for each context.
fn key_tables() -> String {
    let mut tables = String::new();
    for (context, bindings) in BINDINGS {
        tables += &format!("\n### {}\n\n| key | does |\n|---|---|\n", context.title());
        for binding in *bindings {
            let keys: Vec<_> = binding.key_names().map(|key| format!("`{key}`")).collect();
            tables += &format!("| {} | {} |\n", keys.join(" "), binding.help);
        }
    }
    tables
}

#[test]
fn the_manual_lists_the_keys_of_the_table() {
    let tables = key_tables();
    let page = std::fs::read_to_string(PAGE).unwrap().replace("\r\n", "\n");
    let (introduction, listed) = page.split_once(TABLES_HEADING).unwrap();

    let is_updating = std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always");
    if is_updating {
        std::fs::write(PAGE, [introduction, TABLES_HEADING, &tables].concat()).unwrap();
        return;
    }
    assert_eq!(
        listed, tables,
        "run this test with INSTA_UPDATE=always to write docs/keys.md"
    );
}

#[test]
fn every_key_can_be_pressed() {
    for (_, bindings) in BINDINGS {
        for name in bindings.iter().flat_map(Binding::key_names) {
            let Event::Key(event) = key(name) else {
                unreachable!()
            };
            assert_eq!(keys::name(event).as_deref(), Some(name));
        }
    }
}

#[test]
fn no_key_hides_another() {
    for screen in Screen::ALL {
        assert_keys_are_distinct(&[KeyContext::Screen(screen)]);
    }
    for pane in Pane::ALL {
        assert_keys_are_distinct(&[KeyContext::Pane(pane), KeyContext::Screen(Screen::Compose)]);
    }
}

/// Asserts that no key is bound twice among `contexts` and the contexts that apply on every screen.
fn assert_keys_are_distinct(contexts: &[KeyContext]) {
    let active = [contexts, &[KeyContext::Lists, KeyContext::Anywhere]].concat();
    let mut seen = HashSet::new();
    for name in bindings_in(&active).flat_map(Binding::key_names) {
        assert!(seen.insert(name), "{name} is bound twice in {contexts:?}");
    }
}

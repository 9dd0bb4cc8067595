//! The table of actions, and the page of the manual that is made from it.

use std::collections::HashSet;
use std::fmt::Write;

use crossterm::event::Event;

use super::key;
use crate::tui::action::{BINDINGS, Pane, Place, Screen, bindings};
use crate::tui::keys;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/keys.md");
const TABLES: &str = "\n## Keys\n";

#[test]
fn the_manual_lists_the_keys_of_the_table() {
    let mut tables = String::new();
    for (place, bindings) in BINDINGS {
        write!(
            tables,
            "\n### {}\n\n| key | does |\n|---|---|\n",
            place.title()
        )
        .unwrap();
        for binding in *bindings {
            let keys: Vec<_> = binding
                .keys
                .split(' ')
                .map(|key| format!("`{key}`"))
                .collect();
            writeln!(tables, "| {} | {} |", keys.join(" "), binding.help).unwrap();
        }
    }
    let page = std::fs::read_to_string(PAGE).unwrap().replace("\r\n", "\n");
    let (prose, listed) = page.split_once(TABLES).unwrap();
    if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        return std::fs::write(PAGE, [prose, TABLES, &tables].concat()).unwrap();
    }
    assert_eq!(
        listed, tables,
        "run this test with INSTA_UPDATE=always to write docs/keys.md"
    );
}

#[test]
fn every_key_can_be_pressed_and_hides_no_other() {
    let names = |place| {
        bindings(place)
            .iter()
            .flat_map(|binding| binding.keys.split(' '))
    };
    for name in BINDINGS.iter().flat_map(|(place, _)| names(*place)) {
        let Event::Key(event) = key(name) else {
            unreachable!()
        };
        assert_eq!(keys::name(event).as_deref(), Some(name));
    }
    let panes = [Pane::Parts, Pane::Brief, Pane::Rules];
    let panes = panes.map(|pane| vec![Place::Pane(pane), Place::Screen(Screen::Compose)]);
    for own in Screen::ALL
        .map(|screen| vec![Place::Screen(screen)])
        .into_iter()
        .chain(panes)
    {
        let mut seen = HashSet::new();
        for name in own
            .iter()
            .chain(&[Place::Lists, Place::Anywhere])
            .flat_map(|&place| names(place))
        {
            assert!(seen.insert(name), "{name} is bound twice in {own:?}");
        }
    }
}

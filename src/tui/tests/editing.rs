//! Forms, the editor, imports, and another terminal on the same store.

use std::path::Path;
use std::sync::Arc;

use tempfile::TempDir;

use super::harness::{Harness, bundled_catalog, fixture, is_braille};
use crate::catalog::{Assortment, Brief, Catalog, Key, Kind, Picture, Value};
use crate::store::Store;
use crate::tui::app::Effect;
use crate::tui::flows::editor;

#[test]
fn a_new_component_and_its_rule_reach_the_variant() {
    let mut tui = Harness::new();
    tui.press("b 'vest Enter 6 / 'crew Enter n 'Стойка PgDn ↑ ↑ '0,35 Ctrl-S");
    let cost = tui.stored().components["neck.стойка"].uses["cost"];
    assert_eq!(cost, "0.35".parse().unwrap());

    // A rule with a misspelt name cannot be saved.
    tui.press("Tab n 'Stand_tall Tab Tab Tab Tab 'nek.x");
    tui.shows("did you mean `neck.crew`");
    tui.press("Ctrl-S").shows("Not saved");

    // Tab completes the new component's name.
    tui.press("Ctrl-U 'стой Tab");
    tui.shows("Reads:").shows("Стойка");
    tui.press("Ctrl-S 1");
    let stored = tui.stored();
    assert_eq!(stored.rules["stand-tall"].require.text(), "neck.стойка");

    let components = tui.app.selected_design().unwrap().variant.components;
    assert!(components.contains(&"vest.neck.стойка".parse().unwrap()));
}

#[test]
fn typing_replaces_a_number_and_adds_to_a_list() {
    let mut tui = Harness::new();
    tui.press("6 / 'studs Enter Enter Tab Tab 'shiny Tab Tab Tab '2 Ctrl-S");

    let studs = &tui.stored().components["edge.studs"];
    assert_eq!(studs.tags.join(" "), "metal shiny");
    assert_eq!(studs.uses["cost"], 2.into());
}

#[test]
fn entries_are_added_to_a_map_and_removed() {
    let mut tui = Harness::new();
    tui.press("6 Enter PgDn PgDn 'shor Enter ↓ ↓ '3 Ctrl-S");
    let slim = &tui.stored().components["cut.slim"];
    assert_eq!(slim.use_on("shorts", "cost"), 3.into());

    tui.press("Enter PgDn ↓ ↓ ↓ Ctrl-X Ctrl-S");
    assert_eq!(tui.stored(), fixture());
}

/// The bundled catalog with a record of every kind, cut down so that it is quick to change.
fn catalog_with_every_kind() -> Catalog {
    let mut catalog = bundled_catalog();
    catalog.insert("shot".into(), Picture::default());
    catalog.rules.truncate(1);
    catalog.variants.truncate(1);
    catalog.drawings.truncate(1);

    // The only brief is for a garment without groups, so there is nothing to solve.
    let brief = Brief {
        garments: vec!["idle".into()],
        ..Brief::default()
    };
    catalog.insert("idle".into(), Assortment::default());
    catalog.briefs.clear();
    catalog.insert("idle".into(), brief);
    catalog
}

#[test]
fn a_record_of_every_kind_is_copied_renamed_and_deleted() {
    let catalog = catalog_with_every_kind();
    let mut tui = Harness::on(Store::in_memory(catalog.clone()));

    // A drawing is copied only with its component.
    for &kind in Kind::ALL.iter().filter(|&&kind| kind != Kind::Drawing) {
        tui.app.screens.catalog.show_kind(kind);
        let copied = tui.press("6 c Ctrl-S").stored();
        assert_eq!(copied.count(kind), catalog.count(kind) + 1, "{kind:?}");

        let renamed = tui.press("R 'twin Enter").stored();
        let has_twin = renamed.records(kind).any(|(id, _)| id.word() == "twin");
        assert!(has_twin, "{kind:?}");

        assert_eq!(*tui.press("d y").stored(), catalog, "{kind:?}");
    }
}

#[test]
fn a_rename_carries_through_and_a_deletion_says_what_goes_with_it() {
    let mut tui = Harness::new();
    tui.press("6 / 'pouch Enter R 'bag Enter");
    let rule = &tui.stored().rules["pouch-needs-room"];
    assert_eq!(rule.require.text(), "pocket.bag -> cut.boxy");

    tui.press("d");
    tui.shows("rule pouch-needs-room").shows("brief too-cheap");
    tui.press("y");
    assert!(!tui.stored().contains(Kind::Brief, "too-cheap"));

    assert_eq!(tui.press("u u").stored(), fixture());
}

#[test]
fn a_renamed_brief_stays_open() {
    let mut tui = Harness::new();
    tui.press("b 'vest Enter Ctrl-F 'brief_vest Enter R 'top Enter");
    assert_eq!(tui.brief_id(), "top");
    assert_eq!(tui.press("u").brief_id(), "vest");
}

#[test]
fn undoing_a_change_to_another_brief_shows_that_brief() {
    let mut tui = Harness::new();
    assert_eq!(tui.press("p b 'vest Enter u").brief_id(), "hike");
}

#[test]
fn typing_is_not_thrown_away_without_asking() {
    let mut tui = Harness::new();
    tui.press("6 Enter '! Esc").shows("Discard");
    tui.press("n").shows("Slim cut!");

    tui.press("Esc y");
    assert!(tui.app.dialogs.is_empty());
    assert_eq!(tui.stored(), fixture());
}

/// A store on disk that holds the fixture, for several terminals to share.
struct SharedStore {
    folder: TempDir,
}

impl SharedStore {
    fn new() -> SharedStore {
        let shared = SharedStore {
            folder: tempfile::tempdir().unwrap(),
        };
        let changes = Catalog::default().changes_to(&fixture());
        shared.open().apply(&changes).unwrap();
        shared
    }

    /// A new handle on the store, as another process would have.
    fn open(&self) -> Store {
        let store = Store::locate(Some(self.folder.path())).unwrap();
        store.starting_empty()
    }

    /// Makes a change as another terminal would.
    fn change(&self, change: impl FnOnce(&mut Catalog)) {
        let store = self.open();
        let before = store.load().unwrap();
        let mut after = Catalog::clone(&before);
        change(&mut after);
        store.apply(&before.changes_to(&after)).unwrap();
    }
}

fn name_first_component(catalog: &mut Catalog, name: &str) {
    Arc::make_mut(&mut catalog.components[0]).name = name.to_owned();
}

fn name_first_brief(catalog: &mut Catalog, name: &str) {
    Arc::make_mut(&mut catalog.briefs[0]).name = name.to_owned();
}

#[test]
fn another_terminals_change_shows_up_and_is_not_replaced_unasked() {
    let shared = SharedStore::new();
    let mut tui = Harness::on(shared.open());
    tui.press("6 Enter '!");

    shared.change(|catalog| name_first_component(catalog, "Theirs"));
    while tui.app.history.revision == 0 {
        tui.settle();
    }
    tui.shows("Changed in another terminal");

    tui.press("Ctrl-S").shows("Replace the other change?");
    assert_eq!(tui.press("n").stored().components[0].name, "Theirs");

    tui.press("Ctrl-S y");
    assert_eq!(tui.stored().components[0].name, "Slim cut!");
    assert_eq!(tui.press("u").stored().components[0].name, "Theirs");
}

fn typed_in_form(tui: &Harness) -> Value {
    tui.app.dialogs[0].unsaved().unwrap()
}

#[test]
fn a_form_that_was_open_in_a_crash_opens_again_as_it_was() {
    let shared = SharedStore::new();
    let mut tui = Harness::on(shared.open());
    tui.press("6 / 'crew Enter c 'Boat PgDn ↑ ↑ '0,3x");
    assert!(
        Harness::on(shared.open()).app.dialogs.is_empty(),
        "its workspace is still running"
    );

    // Dropping a workspace without closing it is as good as a crash.
    let typed = typed_in_form(&tui);
    drop(tui);
    let mut again = Harness::on(shared.open());
    again.shows("still open").shows("0,3x");
    assert_eq!(typed_in_form(&again), typed);

    again.press("Ctrl-S").shows("Not saved");
    again.press("'0,3 Ctrl-S");
    let cost = again.stored().components["neck.boat"].uses["cost"];
    assert_eq!(cost, "0.3".parse().unwrap());

    drop(again);
    assert!(Harness::on(shared.open()).app.dialogs.is_empty());
}

#[test]
fn a_form_that_opens_again_does_not_replace_a_later_change_unasked() {
    let shared = SharedStore::new();
    let mut tui = Harness::on(shared.open());
    tui.press("6 Enter '!");
    drop(tui);
    shared.change(|catalog| name_first_component(catalog, "Theirs"));

    let mut again = Harness::on(shared.open());
    again.shows("Slim cut!");
    again.press("Ctrl-S").shows("Replace the other change?");
    again.press("n Esc y");

    drop(again);
    assert!(
        Harness::on(shared.open()).app.dialogs.is_empty(),
        "it was discarded"
    );
}

#[test]
fn a_change_that_loses_a_race_is_refused_and_can_be_redone() {
    let shared = SharedStore::new();
    let mut tui = Harness::on(shared.open());
    let mut mine = Catalog::clone(&tui.app.history.catalog);
    name_first_brief(&mut mine, "Mine");

    shared.change(|catalog| name_first_brief(catalog, "Theirs"));
    tui.app.commit("Renamed it".to_owned(), mine).unwrap();
    tui.settle();

    tui.shows("Not kept").shows("Theirs");
    assert_eq!(tui.brief().name, "Theirs");
    assert_eq!(tui.press("U").brief().name, "Mine");
}

/// Stands in for the editor that the workspace has asked for, and replaces `from` with `to`.
fn replace_in_editor(tui: &mut Harness, from: &str, to: &str) {
    let Some(Effect::Edit(draft)) = tui.app.effect.take() else {
        panic!("no editor")
    };
    let text = std::fs::read_to_string(&draft.path).unwrap();
    assert!(text.contains(from), "{text}");

    std::fs::write(&draft.path, text.replace(from, to)).unwrap();
    editor::read_back(&mut tui.app, draft, Ok(()));
    tui.settle();
}

#[test]
fn edited_text_with_a_mistake_is_kept_until_it_is_mended() {
    let mut tui = Harness::new();
    tui.press("6 e");
    replace_in_editor(&mut tui, "cost = 4.1", "cots = 7");
    tui.shows("did you mean `cost`");

    tui.press("Esc e");
    assert_eq!(tui.stored(), fixture());
    replace_in_editor(&mut tui, "cots", "cost");
    assert_eq!(tui.stored().components[0].uses["cost"], 7.into());
}

#[test]
fn an_import_is_previewed_backed_up_and_undone() {
    let shared = SharedStore::new();
    let mut tui = Harness::on(shared.open());
    let folder = shared.folder.path();
    std::fs::write(folder.join("prices.csv"), "id;cost\ncut.slim;4,25\n").unwrap();

    // Tab completes the file's name, and the preview changes nothing.
    tui.press("i").paste_path(&folder.join("pri"));
    tui.press("Tab Enter").shows("cost 4.1 → 4.25");
    assert_eq!(tui.stored(), fixture());

    let slim = Key::new(Kind::Component, "cut.slim");
    assert_ne!(tui.press("Enter").stored().get(&slim), fixture().get(&slim));
    assert!(shared.open().backups().len() > 1);

    assert_eq!(tui.press("u").stored(), fixture());
}

/// Writes `text` to `path`, and starts to import that file.
fn start_import(tui: &mut Harness, path: &Path, text: impl AsRef<[u8]>) {
    std::fs::write(path, text).unwrap();
    tui.press("i").paste_path(path).press("Enter");
}

#[test]
fn an_import_asks_what_a_file_leaves_open_and_offers_a_new_body() {
    let folder = tempfile::tempdir().unwrap();
    let mut tui = Harness::new();

    let hats = "group,id,name\nhat,cap,Cap\n";
    start_import(&mut tui, &folder.path().join("hats.csv"), hats);
    tui.shows("Nothing was imported");
    tui.press("Enter").shows("Create the groups");
    tui.press("Enter Enter");
    assert!(tui.stored().contains(Kind::Component, "hat.cap"));

    let body = "[body.anna]\nmm = { height = 1700 }";
    start_import(&mut tui, &folder.path().join("anna.toml"), body);
    tui.press("Enter Enter");
    assert_eq!(tui.brief().body.as_deref(), Some("anna"));
}

#[test]
fn a_number_that_can_be_read_two_ways_is_settled_by_a_choice() {
    let folder = tempfile::tempdir().unwrap();
    let mut tui = Harness::new();

    let prices = "id;cost\ncut.slim;1,250\n";
    start_import(&mut tui, &folder.path().join("prices.csv"), prices);
    tui.shows("Nothing was imported").shows("settle it");
    tui.press("Enter").shows("The point is").lacks("Lengths");

    tui.press("↓ Enter").shows("cost 4.1 → 1.25");
    let stored = tui.press("Enter").stored();
    assert_eq!(
        stored.components["cut.slim"].uses["cost"],
        "1.25".parse().unwrap()
    );
}

#[test]
fn a_preview_that_rests_on_a_guess_can_be_read_another_way() {
    let folder = tempfile::tempdir().unwrap();
    let mut tui = Harness::new();

    // These bytes are "Café" in Windows-1252, and "Cafй" in Windows-1251.
    let names = b"id,name\ncut.slim,Caf\xe9\n";
    start_import(&mut tui, &folder.path().join("names.csv"), names);
    tui.shows("Café").shows("r read it another way");

    // Cancelling the choice leaves the preview open.
    tui.press("r").shows("Cyrillic");
    tui.press("Esc").shows("Import names.csv?");

    tui.press("r 'cyrillic Enter").lacks("read it another way");
    assert_eq!(
        tui.press("Enter").stored().components["cut.slim"].name,
        "Cafй"
    );
    assert!(tui.app.dialogs.is_empty());
}

#[test]
fn the_words_of_a_refusal_do_not_choose_its_dialog() {
    let folder = tempfile::tempdir().unwrap();
    let mut tui = Harness::new();

    let prices = "id,cost\ncut.slim,decimal unit encoding\n";
    start_import(&mut tui, &folder.path().join("prices.csv"), prices);
    tui.shows("Nothing was imported").shows("read it again");
}

#[test]
fn an_imported_picture_is_asked_for_its_subject() {
    let folder = tempfile::tempdir().unwrap();
    let mut tui = Harness::new();

    let svg = r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><circle r="3"/></svg>"#;
    start_import(&mut tui, &folder.path().join("look.svg"), svg);
    tui.shows("What does the picture show?");

    let stored = tui.press("'boxy Enter Enter").stored();
    assert_eq!(stored.pictures[0].component.as_deref(), Some("cut.boxy"));
}

#[test]
fn a_picture_is_attached_and_shown() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("look.svg");
    let svg = r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9">
        <circle cx="4" cy="4" r="3"/></svg>"#;
    std::fs::write(&path, svg).unwrap();

    let mut tui = Harness::new();
    tui.press("6 A").paste_path(&path).press("Enter Enter");

    let picture = &tui.stored().pictures[0];
    assert_eq!(picture.component.as_deref(), Some("cut.slim"));
    assert!(tui.screen().contains(is_braille));
}

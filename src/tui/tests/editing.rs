//! Forms, the editor, imports, and another terminal on the same store.

use std::sync::Arc;

use crossterm::event::Event;

use super::{Sitting, fixture};
use crate::catalog::{Catalog, Key, Kind};
use crate::store::Store;
use crate::tui::app::Effect;

#[test]
fn a_new_component_and_its_rule_reach_the_variant() {
    let mut sitting = Sitting::new();
    sitting.press("b 'vest Enter 6 / 'crew Enter n 'Стойка PgDn ↑ ↑ '0,35 Ctrl-S");
    assert_eq!(
        sitting.stored().components["neck.стойка"].uses["cost"],
        "0.35".parse().unwrap()
    );
    sitting
        .press("Tab n 'Stand_tall Tab Tab Tab Tab 'nek.x")
        .shows("did you mean `neck.crew`");
    sitting
        .press("Ctrl-S")
        .shows("Not saved")
        .press("Ctrl-U 'стой Tab")
        .shows("Reads:")
        .shows("Стойка");
    sitting.press("Ctrl-S 1");
    assert_eq!(
        sitting.stored().rules["stand-tall"].require.text(),
        "neck.стойка"
    );
    assert!(
        sitting
            .app
            .piece()
            .unwrap()
            .variant
            .components
            .contains(&"vest.neck.стойка".parse().unwrap())
    );
}

#[test]
fn typing_replaces_a_number_and_adds_to_a_list() {
    let mut sitting = Sitting::new();
    let stored = sitting
        .press("6 / 'studs Enter Enter Tab Tab 'shiny Tab Tab Tab '2 Ctrl-S")
        .stored();
    let studs = &stored.components["edge.studs"];
    assert_eq!(
        (studs.tags.join(" "), studs.uses["cost"]),
        ("metal shiny".to_owned(), 2.into())
    );
}

#[test]
fn entries_are_added_to_a_map_and_removed() {
    let mut sitting = Sitting::new();
    sitting.press("6 Enter PgDn PgDn 'shor Enter ↓ ↓ '3 Ctrl-S");
    assert_eq!(
        sitting.stored().components["cut.slim"].use_on("shorts", "cost"),
        3.into()
    );
    sitting.press("Enter PgDn ↓ ↓ ↓ Ctrl-X Ctrl-S");
    assert_eq!(sitting.stored(), fixture());
}

#[test]
fn a_record_of_every_kind_is_copied_renamed_and_deleted() {
    let mut catalog =
        crate::formats::text::load(&crate::formats::text::Sources::bundled()).unwrap();
    // One brief with no garments to solve keeps this quick.
    let idle = crate::catalog::Assortment::default();
    catalog.insert("idle".into(), idle);
    catalog.briefs.clear();
    catalog.insert(
        "idle".into(),
        crate::catalog::Brief {
            garments: vec!["idle".into()],
            ..Default::default()
        },
    );
    catalog.insert("shot".into(), crate::catalog::Picture::default());
    catalog.rules.truncate(1);
    catalog.variants.truncate(1);
    catalog.drawings.truncate(1);
    let mut sitting = Sitting::on(Store::in_memory(catalog.clone()));
    for &kind in Kind::ALL.iter().filter(|&&kind| kind != Kind::Drawing) {
        let count = catalog.count(kind);
        sitting.app.screens.catalog.turn_to(kind);
        assert_eq!(
            sitting.press("6 c Ctrl-S").stored().count(kind),
            count + 1,
            "{kind:?}"
        );
        let renamed = sitting.press("R 'twin Enter").stored();
        assert!(
            renamed.records(kind).any(|(id, _)| id.word() == "twin"),
            "{kind:?}"
        );
        assert_eq!(*sitting.press("d y").stored(), catalog, "{kind:?}");
    }
}

#[test]
fn a_rename_carries_through_and_a_deletion_says_what_goes_with_it() {
    let mut sitting = Sitting::new();
    sitting.press("6 / 'pouch Enter R 'bag Enter");
    assert_eq!(
        sitting.stored().rules["pouch-needs-room"].require.text(),
        "pocket.bag -> cut.boxy"
    );
    sitting
        .press("d")
        .shows("rule pouch-needs-room")
        .shows("brief too-cheap")
        .press("y");
    assert!(!sitting.stored().contains(Kind::Brief, "too-cheap"));
    assert_eq!(sitting.press("u u").stored(), fixture());
}

#[test]
fn a_renamed_brief_stays_in_hand() {
    let mut sitting = Sitting::new();
    sitting.press("b 'vest Enter Ctrl-F 'brief_vest Enter R 'top Enter");
    assert_eq!(sitting.app.desk.brief.as_deref(), Some("top"));
    assert_eq!(sitting.press("u").app.desk.brief.as_deref(), Some("vest"));
}

#[test]
fn undoing_a_change_to_another_brief_shows_that_brief() {
    let mut sitting = Sitting::new();
    assert_eq!(
        sitting.press("p b 'vest Enter u").app.desk.brief.as_deref(),
        Some("hike")
    );
}

#[test]
fn typing_is_not_thrown_away_without_asking() {
    let mut sitting = Sitting::new();
    sitting
        .press("6 Enter '! Esc")
        .shows("Discard")
        .press("n")
        .shows("Slim cut!")
        .press("Esc y");
    assert!(sitting.app.dialogs.is_empty());
    assert_eq!(sitting.stored(), fixture());
}

/// A workspace on a store on disk, and another handle on that store.
fn shared() -> (Sitting, Store, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let open = || Store::locate(Some(folder.path())).unwrap().starting_empty();
    open()
        .apply(&Catalog::default().changes_to(&fixture()))
        .unwrap();
    (Sitting::on(open()), open(), folder)
}

fn change(other: &Store, change: impl FnOnce(&mut Catalog)) {
    let before = other.load().unwrap();
    let mut after = Catalog::clone(&before);
    change(&mut after);
    other.apply(&before.changes_to(&after)).unwrap();
}

#[test]
fn another_terminals_change_shows_up_and_is_not_replaced_unasked() {
    let (mut sitting, other, _folder) = shared();
    sitting.press("6 Enter '!");
    change(&other, |catalog| {
        "Theirs".clone_into(&mut Arc::make_mut(&mut catalog.components[0]).name)
    });
    while sitting.app.library.revision == 0 {
        sitting.settle();
    }
    sitting
        .shows("Changed in another terminal")
        .press("Ctrl-S")
        .shows("Replace the other change?");
    assert_eq!(sitting.press("n").stored().components[0].name, "Theirs");
    assert_eq!(
        sitting.press("Ctrl-S y").stored().components[0].name,
        "Slim cut!"
    );
    assert_eq!(sitting.press("u").stored().components[0].name, "Theirs");
}

#[test]
fn a_form_that_was_open_in_a_crash_opens_again_as_it_was() {
    let (mut sitting, other, _folder) = shared();
    sitting.press("6 / 'crew Enter c 'Boat PgDn ↑ ↑ '0,3x");
    assert!(
        Sitting::on(other.clone()).app.dialogs.is_empty(),
        "its workspace is still running"
    );
    let form = |sitting: &mut Sitting| sitting.app.dialogs[0].unsaved().unwrap();
    let typed = form(&mut sitting);
    drop(sitting);

    let mut again = Sitting::on(other.clone());
    assert_eq!(form(again.shows("still open").shows("0,3x")), typed);
    let stored = again
        .press("Ctrl-S")
        .shows("Not saved")
        .press("'0,3 Ctrl-S")
        .stored();
    assert_eq!(
        stored.components["neck.boat"].uses["cost"],
        "0.3".parse().unwrap()
    );
    drop(again);
    assert!(Sitting::on(other).app.dialogs.is_empty());
}

#[test]
fn a_form_that_opens_again_does_not_replace_a_later_change_unasked() {
    let (mut sitting, other, _folder) = shared();
    sitting.press("6 Enter '!");
    drop(sitting);
    change(&other, |catalog| {
        "Theirs".clone_into(&mut Arc::make_mut(&mut catalog.components[0]).name)
    });
    let mut again = Sitting::on(other.clone());
    again
        .shows("Slim cut!")
        .press("Ctrl-S")
        .shows("Replace the other change?")
        .press("n Esc y");
    drop(again);
    assert!(
        Sitting::on(other).app.dialogs.is_empty(),
        "it was discarded"
    );
}

#[test]
fn a_change_that_loses_a_race_is_refused_and_can_be_redone() {
    let (mut sitting, other, _folder) = shared();
    let mut mine = Catalog::clone(&sitting.app.library.catalog);
    "Mine".clone_into(&mut Arc::make_mut(&mut mine.briefs[0]).name);
    change(&other, |catalog| {
        "Theirs".clone_into(&mut Arc::make_mut(&mut catalog.briefs[0]).name)
    });
    sitting.app.commit("Renamed it".to_owned(), mine).unwrap();
    sitting.settle();
    assert_eq!(
        sitting.shows("Not kept").shows("Theirs").brief().name,
        "Theirs"
    );
    assert_eq!(sitting.press("U").brief().name, "Mine");
}

#[test]
fn edited_text_with_a_mistake_is_kept_until_it_is_mended() {
    let edit = |sitting: &mut Sitting, from: &str, to: &str| {
        let Some(Effect::Edit(draft)) = sitting.app.effect.take() else {
            panic!("no editor")
        };
        let text = std::fs::read_to_string(&draft.path).unwrap();
        assert!(text.contains(from), "{text}");
        std::fs::write(&draft.path, text.replace(from, to)).unwrap();
        draft.read_back(&mut sitting.app, Ok(()));
        sitting.settle();
    };
    let mut sitting = Sitting::new();
    edit(sitting.press("6 e"), "cost = 4.1", "cots = 7");
    sitting.shows("did you mean `cost`").press("Esc e");
    assert_eq!(sitting.stored(), fixture());
    edit(&mut sitting, "cots", "cost");
    assert_eq!(sitting.stored().components[0].uses["cost"], 7.into());
}

#[test]
fn an_import_is_previewed_backed_up_and_undone() {
    let (mut sitting, other, folder) = shared();
    let sheet = folder.path().join("prices.csv");
    std::fs::write(&sheet, "id;cost\ncut.slim;4,25\n").unwrap();
    let start = folder.path().join("pri").display().to_string();
    sitting
        .press("i")
        .send(Event::Paste(start))
        .press("Tab Enter")
        .shows("cost 4.1 → 4.25");
    assert_eq!(sitting.stored(), fixture());
    let slim = sitting
        .press("Enter")
        .stored()
        .get(&Key::new(Kind::Component, "cut.slim"));
    assert_ne!(slim, fixture().get(&Key::new(Kind::Component, "cut.slim")));
    assert!(other.backups().len() > 1);
    assert_eq!(sitting.press("u").stored(), fixture());
}

#[test]
fn an_import_asks_what_a_file_leaves_open_and_offers_a_new_body() {
    let folder = tempfile::tempdir().unwrap();
    let import = |sitting: &mut Sitting, name: &str, text: &str| {
        let path = folder.path().join(name);
        std::fs::write(&path, text).unwrap();
        sitting
            .press("i")
            .send(Event::Paste(path.display().to_string()))
            .press("Enter");
    };
    let mut sitting = Sitting::new();
    import(&mut sitting, "hats.csv", "group,id,name\nhat,cap,Cap\n");
    sitting
        .shows("Nothing was imported")
        .press("Enter")
        .shows("Create the groups")
        .press("Enter Enter");
    assert!(sitting.stored().contains(Kind::Component, "hat.cap"));
    import(
        &mut sitting,
        "anna.toml",
        "[body.anna]\nmm = { height = 1700 }",
    );
    assert_eq!(
        sitting.press("Enter Enter").brief().body.as_deref(),
        Some("anna")
    );
}

#[test]
fn a_picture_is_attached_and_shown() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("look.svg");
    let svg = r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9">
        <circle cx="4" cy="4" r="3"/></svg>"#;
    std::fs::write(&path, svg).unwrap();
    let mut sitting = Sitting::new();
    sitting
        .press("6 A")
        .send(Event::Paste(path.display().to_string()))
        .press("Enter Enter");
    assert_eq!(
        sitting.stored().pictures[0].component.as_deref(),
        Some("cut.slim")
    );
    assert!(
        sitting
            .screen()
            .contains(|c| ('\u{2801}'..='\u{28ff}').contains(&c))
    );
}

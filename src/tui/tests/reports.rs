//! Reports and sheets of what is on screen, and the notes that come with them.

use std::path::Path;

use super::harness::{Harness, bundled_catalog};
use crate::formats::text::{Sources, merge};
use crate::store::Store;
use crate::tui::app::Effect;

fn ask_for_report(tui: &mut Harness, path: &Path) {
    tui.press("r").paste_path(path).press("Enter");
}

/// Starts the work that has been asked for, as the event loop would.
fn start_writing(tui: &mut Harness) {
    let Some(Effect::Files(start)) = tui.app.effect.take() else {
        panic!("no report")
    };
    start(&mut tui.app);
}

/// Saves a report of the screen to `path`, and returns its text.
fn save_report(tui: &mut Harness, path: &Path) -> String {
    ask_for_report(tui, path);
    start_writing(tui);
    tui.settle();
    std::fs::read_to_string(path).unwrap()
}

#[test]
fn a_report_asks_before_it_overwrites() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("three.md");
    let mut tui = Harness::new();
    assert!(save_report(tui.press("2"), &path).contains("Variant 3"));

    ask_for_report(&mut tui, &path);
    tui.shows("Overwrite").press("n");
    assert!(tui.app.effect.is_none());

    // An unknown format is answered with the known ones.
    tui.press("r 'a.docx Enter").shows(".xlsx");
    assert!(tui.app.effect.is_none());
}

#[test]
fn a_report_says_what_it_is_of_and_a_trade_off_has_its_chart() {
    let folder = tempfile::tempdir().unwrap();

    let path = folder.path().join("variant.html");
    let variant = save_report(Harness::new().press("]"), &path);
    assert!(variant.contains("Hike, variant 2"));

    let path = folder.path().join("trade-off.html");
    let trade_off = save_report(Harness::new().press("b 'vest Enter 5"), &path);
    assert!(trade_off.contains("Cost against Penalty"));
    assert!(trade_off.contains("<svg"));
}

#[test]
fn a_saved_sketch_says_that_it_was_drawn_from_estimates() {
    let client = r#"
        body.client.mm = { height = 1680, bust = 960 }
        brief.fitting = { garments = ["skirt"], body = "client" }
    "#;
    let mut catalog = merge(&bundled_catalog(), &Sources::text("client", client)).unwrap();
    catalog.briefs.retain(|id, _| id.as_str() == "fitting");
    let mut tui = Harness::on(Store::in_memory(catalog));

    let folder = tempfile::tempdir().unwrap();
    let svg = save_report(&mut tui, &folder.path().join("skirt.svg"));
    assert!(svg.contains("Drawn from estimates of"));
    tui.shows("Saved the").shows("Drawn from estimates of");
}

#[test]
fn a_series_in_no_colourways_stays_so_in_its_brief() {
    let mut tui = Harness::new();
    assert_eq!(tui.press("b 'vest Enter 3").brief().series.colourways, None);
    assert_eq!(tui.press("c '0 Enter").brief().series.colourways, Some(0));
}

#[test]
fn the_screens_say_when_there_are_fewer_colourways_than_were_asked_for() {
    let mut tui = Harness::new();
    tui.press("b 'vest Enter 4").lacks("allow only");
    tui.press("+").shows("allow only 3 of 4");
    tui.press("3 D '1 Enter c '5 Enter")
        .shows("allow only 3 of 5");
}

#[test]
fn a_report_is_whole_when_the_user_quits_at_once() {
    let folder = tempfile::tempdir().unwrap();
    let expected = save_report(
        Harness::new().press("2"),
        &folder.path().join("waited.html"),
    );

    let path = folder.path().join("hurried.html");
    let mut tui = Harness::new();
    ask_for_report(tui.press("2"), &path);
    start_writing(&mut tui);
    tui.app.close().unwrap();
    assert!(std::fs::read_to_string(path).unwrap() == expected);
}

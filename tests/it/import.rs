//! `croquis import`: what it stores, what it reports and what it refuses.

use std::fs::File;
use std::io::{Cursor, Write};

use serde_json::json;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::support::{SMALL, SQUARE_SVG, Studio, items};

const MEGABYTE: usize = 1 << 20;

#[test]
fn a_dry_run_shows_each_change_and_stores_nothing() {
    let studio = Studio::with_small_store();
    let prices = "group,id,name,cost\nneck,crew,,0.15\nneck,boat,Boat neck,1\n";
    studio.write("prices.csv", prices);

    let before = studio.json("list components");
    assert_eq!(
        studio.ok("import prices.csv --dry-run"),
        "~ component.neck.crew  uses.cost 0.1 → 0.15\n\
         + component.neck.boat  Boat neck\n\
         Would add 1 component; change 1 component.\n\
         This was a dry run: nothing was stored.\n"
    );
    assert_eq!(studio.json("list components"), before);

    // The real import makes just those changes.
    let changes = studio.json("import prices.csv");
    assert_eq!(changes["added"], json!(["component.neck.boat"]));
    assert_eq!(changes["changed"], json!(["component.neck.crew"]));
    assert_eq!(studio.ok("import prices.csv"), "Nothing changed.\n");
}

#[test]
fn a_dry_run_creates_no_store() {
    let studio = Studio::with_small_file();
    studio.ok("import small.toml --empty --dry-run --store untouched");
    assert!(!studio.path("untouched").exists());
}

#[test]
fn a_folder_of_mixed_files_comes_in_whole_or_not_at_all() {
    let studio = Studio::new();
    studio.write("in/z.toml", SMALL);
    studio.write("in/readme.txt", "\"Hello");
    studio.write("in/plan.pdf", "");
    studio.write("in/a-rules.csv", "id,require\nr,not vest.neck.boat\n");
    studio.write("in/sheets/parts.tsv", "id\tname\nneck.boat\tBoat neck\n");
    studio.write("in/dusk.gpl", "GIMP Palette\n1 2 3 Ink\n");

    // One bad cell stops the whole import.
    studio.write("in/sizes.csv", "size,bust (cm)\nS,wide\n");
    let refused = studio.run("import in --empty");
    refused.assert_failed(1, "sizes.csv:2:2: column `bust (cm)`");

    // A file that holds no records is only mentioned.
    studio.write("in/sizes.csv", "size,bust (cm)\nS,84\n");
    let accepted = studio.run("import in --empty");
    accepted.assert_err_contains("`plan.pdf`");
    accepted.assert_err_contains("readme.txt: ignored");

    let colours = json!([{ "id": "ink", "name": "Ink", "hex": "#010203" }]);
    assert_eq!(studio.json("list bodies")[0]["mm"], json!({ "bust": 840 }));
    assert_eq!(studio.json("list colours"), colours);
    // The rule from one sheet forbids the component from another.
    assert_eq!(studio.run("solve vest --pin vest.neck.boat").code, 3);
}

#[test]
fn a_picture_is_attached_without_its_script() {
    let studio = Studio::with_small_store();
    let with_script = SQUARE_SVG.replace("<rect", "<script>marker()</script><rect");
    studio.write("crew.svg", with_script);

    let without_owner = studio.run("import crew.svg");
    without_owner.assert_err_contains("--component or --variant");
    let misspelt = studio.run("import crew.svg --component neck.cew");
    misspelt.assert_err_contains("did you mean `neck.crew`");
    let attached = studio.run("import crew.svg --component neck.crew");
    attached.assert_err_contains("scripts");

    studio.ok("export -o out");
    let stored = studio.read_text("out/pictures/neck-crew.svg");
    assert!(stored.contains("<path"), "{stored}");
    assert!(!stored.contains("marker"), "{stored}");
}

/// A small zip archive that unpacks to more than `megabytes`.
fn archive_larger_than(megabytes: usize) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    archive
        .start_file("part", SimpleFileOptions::default())
        .unwrap();
    archive.write_all(&vec![0; MEGABYTE]).unwrap();
    for copy in 0..megabytes {
        archive.deep_copy_file("part", &copy.to_string()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn files_past_the_limits_are_refused() {
    let studio = Studio::with_small_store();

    let huge = File::create(studio.path("huge.csv")).unwrap();
    huge.set_len(33 * MEGABYTE as u64).unwrap();
    let run = studio.run("import huge.csv");
    run.assert_err_contains("limit of 32 MB");

    studio.write("packed.xlsx", archive_larger_than(130));
    let run = studio.run("import packed.xlsx");
    run.assert_err_contains("limit of 128 MB");
}

#[test]
fn the_bundled_knowledge_base_merges_without_undoing_the_users_work() {
    let studio = Studio::new();
    studio.ok("import --empty");
    let changes = studio.json("import --bundled");
    assert!(items(&changes["added"]).len() > 100);

    // The user renames a bundled component.
    let components = studio.json("list components");
    let id = components[0]["id"].as_str().unwrap();
    studio.write("mine.csv", format!("id,name\n{id},Mine\n"));
    studio.ok("import mine.csv");

    assert_eq!(studio.ok("import --bundled"), "Nothing changed.\n");
}

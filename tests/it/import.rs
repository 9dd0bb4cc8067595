//! `croquis import`: what it stores, what it reports and what it refuses.

use std::fs::File;
use std::io::{Cursor, Write};

use serde_json::json;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::support::{SMALL, SQUARE_SVG, Sandbox, items};

const MEGABYTE: usize = 1 << 20;

#[test]
fn a_dry_run_shows_each_change_and_stores_nothing() {
    let sandbox = Sandbox::with_small_store();
    let prices = "group,id,name,cost\nneck,crew,,0.15\nneck,boat,Boat neck,1\n";
    sandbox.write("prices.csv", prices);

    let before = sandbox.json("list components");
    assert_eq!(
        sandbox.ok("import prices.csv --dry-run"),
        "~ component.neck.crew  uses.cost 0.1 → 0.15\n\
         + component.neck.boat  Boat neck\n\
         Would add 1 component; change 1 component.\n\
         This was a dry run: nothing was stored.\n"
    );
    assert_eq!(sandbox.json("list components"), before);

    // The real import makes just those changes.
    let changes = sandbox.json("import prices.csv");
    assert_eq!(changes["added"], json!(["component.neck.boat"]));
    assert_eq!(changes["changed"], json!(["component.neck.crew"]));
    assert_eq!(sandbox.ok("import prices.csv"), "Nothing changed.\n");
}

#[test]
fn a_dry_run_creates_no_store() {
    let sandbox = Sandbox::with_small_file();
    sandbox.ok("import small.toml --empty --dry-run --store untouched");
    assert!(!sandbox.path("untouched").exists());
}

#[test]
fn a_folder_of_mixed_files_comes_in_whole_or_not_at_all() {
    let sandbox = Sandbox::new();
    sandbox.write("in/z.toml", SMALL);
    sandbox.write("in/readme.txt", "\"Hello");
    sandbox.write("in/plan.pdf", "");
    sandbox.write("in/a-rules.csv", "id,require\nr,not vest.neck.boat\n");
    sandbox.write("in/sheets/parts.tsv", "id\tname\nneck.boat\tBoat neck\n");
    sandbox.write("in/dusk.gpl", "GIMP Palette\n1 2 3 Ink\n");

    // One bad cell stops the whole import.
    sandbox.write("in/sizes.csv", "size,bust (cm)\nS,wide\n");
    let refused = sandbox.run("import in --empty");
    refused.assert_failed(1, "sizes.csv:2:2: column `bust (cm)`");

    // A file that holds no records is only mentioned.
    sandbox.write("in/sizes.csv", "size,bust (cm)\nS,84\n");
    let accepted = sandbox.run("import in --empty");
    accepted.assert_err_contains("`plan.pdf`");
    accepted.assert_err_contains("readme.txt: ignored");

    let colours = json!([{ "id": "ink", "name": "Ink", "hex": "#010203" }]);
    assert_eq!(sandbox.json("list bodies")[0]["mm"], json!({ "bust": 840 }));
    assert_eq!(sandbox.json("list colours"), colours);
    // The rule from one sheet forbids the component from another.
    assert_eq!(sandbox.run("solve vest --pin vest.neck.boat").code, 3);
}

#[test]
fn a_picture_is_attached_without_its_script() {
    let sandbox = Sandbox::with_small_store();
    let with_script = SQUARE_SVG.replace("<rect", "<script>marker()</script><rect");
    sandbox.write("crew.svg", with_script);

    let without_owner = sandbox.run("import crew.svg");
    without_owner.assert_err_contains("--component or --variant");
    let misspelt = sandbox.run("import crew.svg --component neck.cew");
    misspelt.assert_err_contains("did you mean `neck.crew`");
    let attached = sandbox.run("import crew.svg --component neck.crew");
    attached.assert_err_contains("scripts");

    sandbox.ok("export -o out");
    let stored = sandbox.read_text("out/pictures/neck-crew.svg");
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
    let sandbox = Sandbox::with_small_store();

    let huge = File::create(sandbox.path("huge.csv")).unwrap();
    huge.set_len(33 * MEGABYTE as u64).unwrap();
    let run = sandbox.run("import huge.csv");
    run.assert_err_contains("limit of 32 MB");

    sandbox.write("packed.xlsx", archive_larger_than(130));
    let run = sandbox.run("import packed.xlsx");
    run.assert_err_contains("limit of 128 MB");
}

#[test]
fn the_bundled_knowledge_base_merges_without_undoing_the_users_work() {
    let sandbox = Sandbox::new();
    sandbox.ok("import --empty");
    let changes = sandbox.json("import --bundled");
    assert!(items(&changes["added"]).len() > 100);

    // The user renames a bundled component.
    let components = sandbox.json("list components");
    let id = components[0]["id"].as_str().unwrap();
    sandbox.write("mine.csv", format!("id,name\n{id},Mine\n"));
    sandbox.ok("import mine.csv");

    assert_eq!(sandbox.ok("import --bundled"), "Nothing changed.\n");
}

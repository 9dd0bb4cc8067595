//! `croquis import`.

use serde_json::json;

use crate::support::{SMALL, Studio};

/// A studio whose store holds the small knowledge base alone.
pub fn small_studio() -> Studio {
    let studio = Studio::new();
    studio
        .write("small.toml", SMALL)
        .ok("import small.toml --empty");
    studio
}

pub const SQUARE: &str = r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><rect width="1" height="1"/></svg>"#;

#[test]
fn a_dry_run_shows_each_change_and_stores_nothing() {
    let studio = small_studio();
    studio.write(
        "prices.csv",
        "group,id,name,cost\nneck,crew,,0.15\nneck,boat,Boat neck,1\n",
    );
    let before = studio.json("list components");
    assert_eq!(
        studio.ok("import prices.csv --dry-run"),
        "~ component.neck.crew  uses.cost 0.1 → 0.15\n+ component.neck.boat  Boat neck\n\
         Would add 1 component; change 1 component.\nThis was a dry run: nothing was stored.\n"
    );
    assert_eq!(studio.json("list components"), before);
    let done = studio.json("import prices.csv");
    assert_eq!(
        (&done["added"], &done["changed"]),
        (
            &json!(["component.neck.boat"]),
            &json!(["component.neck.crew"])
        )
    );
    assert_eq!(studio.ok("import prices.csv"), "Nothing changed.\n");

    studio.ok("import small.toml --empty --dry-run --store untouched");
    assert!(!studio.path("untouched").exists());
}

#[test]
fn a_folder_of_mixed_files_comes_in_whole_or_not_at_all() {
    let studio = Studio::new();
    studio
        .write("in/z.toml", SMALL)
        .write("in/readme.txt", "\"Hello")
        .write("in/plan.pdf", "");
    studio.write("in/a-rules.csv", "id,require\nr,not vest.neck.boat\n");
    studio.write("in/sheets/parts.tsv", "id\tname\nneck.boat\tBoat neck\n");
    studio
        .write("in/dusk.gpl", "GIMP Palette\n1 2 3 Ink\n")
        .write("in/sizes.csv", "size,bust (cm)\nS,wide\n");
    let refused = studio.run("import in --empty");
    assert!(
        refused.code == 1 && refused.err.contains("sizes.csv:2:2: column `bust (cm)`"),
        "{refused:?}"
    );

    let run = studio
        .write("in/sizes.csv", "size,bust (cm)\nS,84\n")
        .run("import in --empty");
    assert!(
        run.err.contains("`plan.pdf`") && run.err.contains("readme.txt: ignored"),
        "{run:?}"
    );
    assert_eq!(studio.json("list bodies")[0]["mm"], json!({ "bust": 840 }));
    assert_eq!(
        studio.json("list colours"),
        json!([{ "id": "ink", "name": "Ink", "hex": "#010203" }])
    );
    assert_eq!(studio.run("solve vest --pin vest.neck.boat").code, 3);
}

#[test]
fn a_picture_is_attached_without_its_script() {
    let studio = small_studio();
    studio.write(
        "crew.svg",
        SQUARE.replace("<rect", "<script>marker()</script><rect"),
    );
    assert!(
        studio
            .run("import crew.svg")
            .err
            .contains("--component or --variant")
    );
    assert!(
        studio
            .run("import crew.svg --component neck.cew")
            .err
            .contains("did you mean `neck.crew`")
    );
    assert!(
        studio
            .run("import crew.svg --component neck.crew")
            .err
            .contains("scripts")
    );
    studio.ok("export -o out");
    let kept = String::from_utf8(studio.read("out/pictures/neck-crew.svg")).unwrap();
    assert!(kept.contains("<path") && !kept.contains("marker"), "{kept}");
}

#[test]
fn files_past_the_limits_are_refused() {
    use std::io::Write;

    let studio = small_studio();
    std::fs::File::create(studio.path("huge.csv"))
        .unwrap()
        .set_len(33 << 20)
        .unwrap();
    assert!(studio.run("import huge.csv").err.contains("limit of 32 MB"));

    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive
        .start_file("part", zip::write::SimpleFileOptions::default())
        .unwrap();
    archive.write_all(&vec![0; 1 << 20]).unwrap();
    (0..130).for_each(|n| archive.deep_copy_file("part", &n.to_string()).unwrap());
    studio.write("packed.xlsx", archive.finish().unwrap().into_inner());
    assert!(
        studio
            .run("import packed.xlsx")
            .err
            .contains("limit of 128 MB")
    );
}

#[test]
fn the_bundled_knowledge_base_merges_without_undoing_the_users_work() {
    let studio = Studio::new();
    studio.ok("import --empty");
    assert!(
        studio.json("import --bundled")["added"]
            .as_array()
            .unwrap()
            .len()
            > 100
    );
    let id = studio.json("list components")[0]["id"]
        .as_str()
        .unwrap()
        .to_owned();
    studio
        .write("mine.csv", format!("id,name\n{id},Mine\n"))
        .ok("import mine.csv");
    assert_eq!(studio.ok("import --bundled"), "Nothing changed.\n");
}

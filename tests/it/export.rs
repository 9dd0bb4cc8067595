//! `croquis export`: the knowledge base as a folder or a sheet, and a brief as a solver's model.

use crate::support::{SQUARE_SVG, Studio};

#[test]
fn the_whole_store_imports_back_with_pictures_and_saved_work() {
    let studio = Studio::new();
    let saved = "[variant.kept]\ncomponents = ['gone.for.good']\npenalty = 0.000125\n";
    studio.write("saved.toml", saved);
    studio.write("kept.svg", SQUARE_SVG);
    studio.ok("import saved.toml");
    studio.ok("import kept.svg --variant kept");

    // Take the export through a second store.
    studio.ok("export -o first");
    assert_eq!(studio.run("import first --empty --store other").err, "");
    studio.ok("export -o second --store other");

    assert!(studio.read_folder("first") == studio.read_folder("second"));
    assert_eq!(studio.read_text("second/pictures/kept.svg"), SQUARE_SVG);
    assert_eq!(studio.ok("import second"), "Nothing changed.\n");
}

#[test]
fn a_second_export_drops_stale_files_and_spares_foreign_ones() {
    let studio = Studio::with_small_store();
    studio.write("a.svg", SQUARE_SVG);
    studio.write("out/notes.md", "mine");
    studio.ok("import a.svg --component neck.crew");

    // The store has a picture, but the text knowledge base has none.
    studio.ok("export -o out");
    studio.ok("export -o out --kb small.toml");
    assert!(!studio.path("out/pictures.toml").exists());
    assert!(!studio.path("out/pictures/neck-crew.svg").exists());

    // A file of the user's is spared even if it has a name that the export needs.
    studio.write("out/pictures.toml", "# mine");
    let run = studio.run("export -o out");
    run.assert_failed(1, "pictures.toml is in the way");
    assert_eq!(studio.read_text("out/pictures.toml"), "# mine");
    assert_eq!(studio.read_text("out/notes.md"), "mine");
}

#[test]
fn the_bundled_components_come_back_from_a_sheet_unchanged() {
    let studio = Studio::new();
    for name in ["parts.csv", "parts.xlsx"] {
        studio.ok(&format!("export -o {name}"));
        let run = studio.run(&format!("import {name}"));
        assert_eq!(run.out, "Nothing changed.\n");
        assert_eq!(run.err, "");
    }
}

#[test]
fn models_name_their_variables_and_rows() {
    let studio = Studio::with_small_store();
    for extension in ["lp", "mps", "gms", "opb"] {
        let file = format!("model.{extension}");
        studio.ok(&format!(
            "export --brief too-cheap --weight snug=2.5 -o {file}"
        ));
        let text = studio.read_text(&file);
        insta::assert_snapshot!(format!("model_as_{extension}"), text);
    }

    // A model needs both a brief and a model's extension, and only a model takes pins.
    let wrong_usage = [
        "export -o model.lp",
        "export --brief hike -o model.txt",
        "export -o out --pin a.b.c",
    ];
    for line in wrong_usage {
        assert_eq!(studio.run(line).code, 2, "{line}");
    }
}

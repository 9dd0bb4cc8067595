//! `croquis export`: the knowledge base as a folder or a sheet, and a brief as a solver's model.

use crate::support::{SQUARE_SVG, Sandbox};

#[test]
fn the_whole_store_imports_back_with_pictures_and_saved_work() {
    let sandbox = Sandbox::new();
    let saved = "[variant.kept]\ncomponents = ['gone.for.good']\npenalty = 0.000125\n";
    sandbox.write("saved.toml", saved);
    sandbox.write("kept.svg", SQUARE_SVG);
    sandbox.ok("import saved.toml");
    sandbox.ok("import kept.svg --variant kept");

    // Take the export through a second store.
    sandbox.ok("export -o first");
    assert_eq!(sandbox.run("import first --empty --store other").err, "");
    sandbox.ok("export -o second --store other");

    assert!(sandbox.read_folder("first") == sandbox.read_folder("second"));
    assert_eq!(sandbox.read_text("second/pictures/kept.svg"), SQUARE_SVG);
    assert_eq!(sandbox.ok("import second"), "Nothing changed.\n");
}

#[test]
fn a_second_export_drops_stale_files_and_spares_foreign_ones() {
    let sandbox = Sandbox::with_small_store();
    sandbox.write("a.svg", SQUARE_SVG);
    sandbox.write("out/notes.md", "mine");
    sandbox.ok("import a.svg --component neck.crew");

    // The store has a picture, but the text knowledge base has none.
    sandbox.ok("export -o out");
    sandbox.ok("export -o out --kb small.toml");
    assert!(!sandbox.path("out/pictures.toml").exists());
    assert!(!sandbox.path("out/pictures/neck-crew.svg").exists());

    // A file of the user's is spared even if it has a name that the export needs.
    sandbox.write("out/pictures.toml", "# mine");
    let run = sandbox.run("export -o out");
    run.assert_failed(1, "pictures.toml is in the way");
    assert_eq!(sandbox.read_text("out/pictures.toml"), "# mine");
    assert_eq!(sandbox.read_text("out/notes.md"), "mine");
}

#[test]
fn the_bundled_components_come_back_from_a_sheet_unchanged() {
    let sandbox = Sandbox::new();
    for name in ["parts.csv", "parts.xlsx"] {
        sandbox.ok(&format!("export -o {name}"));
        let run = sandbox.run(&format!("import {name}"));
        assert_eq!(run.out, "Nothing changed.\n");
        assert_eq!(run.err, "");
    }
}

#[test]
fn models_name_their_variables_and_rows() {
    let sandbox = Sandbox::with_small_store();
    for extension in ["lp", "mps", "gms", "opb"] {
        let file = format!("model.{extension}");
        sandbox.ok(&format!(
            "export --brief too-cheap --weight snug=2.5 -o {file}"
        ));
        let text = sandbox.read_text(&file);
        insta::assert_snapshot!(format!("model_as_{extension}"), text);
    }

    // A model needs both a brief and a model's extension, and only a model takes pins.
    let wrong_usage = [
        "export -o model.lp",
        "export --brief hike -o model.txt",
        "export -o out --pin a.b.c",
    ];
    for line in wrong_usage {
        assert_eq!(sandbox.run(line).code, 2, "{line}");
    }
}

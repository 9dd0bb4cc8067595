//! `croquis export`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::import::{SQUARE, small_studio};
use crate::support::Studio;

/// Every file in and below `folder`, by its path from there.
pub fn files(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let read = |entry: std::fs::DirEntry| match (entry.path(), PathBuf::from(entry.file_name())) {
        (path, name) if path.is_dir() => files(&path)
            .into_iter()
            .map(|(p, b)| (name.join(p), b))
            .collect(),
        (path, name) => vec![(name, std::fs::read(path).unwrap())],
    };
    folder
        .read_dir()
        .unwrap()
        .map(Result::unwrap)
        .flat_map(read)
        .collect()
}

#[test]
fn the_whole_store_imports_back_with_pictures_and_saved_work() {
    let studio = Studio::new();
    let saved = "[variant.kept]\ncomponents = ['gone.for.good']\npenalty = 0.000125\n";
    studio
        .write("saved.toml", saved)
        .write("kept.svg", SQUARE)
        .ok("import saved.toml");
    studio.ok("import kept.svg --variant kept");
    studio.ok("export -o first");
    assert_eq!(studio.run("import first --empty --store other").err, "");
    studio.ok("export -o second --store other");
    assert!(files(&studio.path("first")) == files(&studio.path("second")));
    assert_eq!(studio.read("second/pictures/kept.svg"), SQUARE.as_bytes());
    assert_eq!(studio.ok("import second"), "Nothing changed.\n");
}

#[test]
fn a_second_export_drops_stale_files_and_spares_foreign_ones() {
    let studio = small_studio();
    studio
        .write("a.svg", SQUARE)
        .write("out/notes.md", "mine")
        .ok("import a.svg --component neck.crew");
    studio.ok("export -o out");
    studio.ok("export -o out --kb small.toml");
    assert!(
        !studio.path("out/pictures.toml").exists()
            && !studio.path("out/pictures/neck-crew.svg").exists()
    );

    let run = studio
        .write("out/pictures.toml", "# mine")
        .run("export -o out");
    assert!(
        run.code == 1 && run.err.contains("pictures.toml is in the way"),
        "{run:?}"
    );
    assert_eq!(
        [
            studio.read("out/pictures.toml"),
            studio.read("out/notes.md")
        ],
        [&b"# mine"[..], b"mine"]
    );
}

#[test]
fn the_bundled_components_come_back_from_a_sheet_unchanged() {
    let studio = Studio::new();
    for name in ["parts.csv", "parts.xlsx"] {
        studio.ok(&format!("export -o {name}"));
        let run = studio.run(&format!("import {name}"));
        assert_eq!(
            (run.out.as_str(), run.err.as_str()),
            ("Nothing changed.\n", "")
        );
    }
}

#[test]
fn models_name_their_variables_and_rows() {
    let studio = small_studio();
    for extension in ["lp", "mps", "gms", "opb"] {
        studio.ok(&format!(
            "export --brief too-cheap --weight snug=2.5 -o model.{extension}"
        ));
        let text = String::from_utf8(studio.read(&format!("model.{extension}"))).unwrap();
        insta::assert_snapshot!(format!("model_as_{extension}"), text);
    }
    for line in [
        "export -o model.lp",
        "export --brief hike -o model.txt",
        "export -o out --pin a.b.c",
    ] {
        assert_eq!(studio.run(line).code, 2, "{line}");
    }
}

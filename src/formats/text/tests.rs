//! Tests of the text format, and of the renames and removals that are easiest to see in it.

use std::fs;
use std::path::Path;

use fastrand::Rng;

use super::*;
use crate::catalog::{Catalog, Change, Key, Kind, Picture, Remedy};
use crate::testing::{SMALL, Sample, catalog, small};

fn bundled() -> Catalog {
    load(&Sources::bundled()).unwrap()
}

/// The report of the mistakes in `text`, which must have some.
fn mistakes(text: &str) -> String {
    load(&Sources::text("kb.toml", text))
        .unwrap_err()
        .to_string()
}

/// The report of the mistakes in the files of `folder`, which must have some.
fn mistakes_in(folder: &Path) -> String {
    load(&Sources::at(folder).unwrap()).unwrap_err().to_string()
}

/// Writes `catalog` as a folder and reads it back.
fn round_trip(catalog: &Catalog) -> Catalog {
    let scratch = tempfile::tempdir().unwrap();
    for (path, bytes) in folder(catalog) {
        let path = scratch.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    load(&Sources::at(scratch.path()).unwrap()).unwrap()
}

fn names(keys: &[Key]) -> Vec<String> {
    keys.iter().map(Key::to_string).collect()
}

#[test]
fn all_mistakes_come_together_each_with_its_line_and_a_suggestion() {
    let text = SMALL
        .replace("cost = 4.1,", "cots = 4.1,")
        .replace("cost = 0.9,", "cost = 0.9005,")
        .replace("role = \"shape\"", "rol = \"shape\"")
        .replace("\"0..2\"", "\"2..0\"")
        .replace("-> cut.boxy", "-> cut.boxey")
        .replace("and (neck", "adn (neck")
        .replace("vest.#metal", "vest.#metl")
        .replace("weight = 3", "weight = \"3\"")
        .replace("neck.deep -> edge", "vest.neck.deep -> edge")
        .replace("vest.pocket.pouch", "shorts.neck.crew")
        .replace("[brief.vest]\ngarments", "[breif.vest]\ngarments");
    insta::assert_snapshot!(mistakes(&text));
}

#[test]
fn a_slip_in_the_syntax_does_not_hide_other_mistakes() {
    let found =
        mistakes("[group.a]\nname = \"open\n[group.b]\nrole = \"shpe\"\n[rule.r]\nweight = 1\n");
    let places: Vec<_> = found
        .lines()
        .filter_map(|line| line.strip_prefix("kb.toml:")?.split(':').next())
        .collect();
    assert_eq!(places, ["2", "4", "5"], "{found}");
}

#[test]
fn columns_and_marks_count_characters_of_any_script() {
    let found = mistakes(
        "[group.ворот]\n[component.ворот.стойка]\n[assortment.блуза]\ngroups = [\"ворот\", \"варот\"]",
    );
    let expected = "kb.toml:4:20: unknown group `варот`; did you mean `ворот`?\n    \
        4 | groups = [\"ворот\", \"варот\"]\n      |                    ^^^^^^^";
    assert_eq!(found, expected);
}

#[test]
fn a_record_is_defined_in_one_file() {
    let scratch = tempfile::tempdir().unwrap();
    for name in ["a.toml", "b.toml"] {
        fs::write(scratch.path().join(name), "[group.cut]").unwrap();
    }

    let found = mistakes_in(scratch.path());
    assert!(
        found.contains("b.toml:1:8: `group.cut` is already defined in") && found.contains("a.toml"),
        "{found}"
    );
}

#[test]
fn a_flood_of_mistakes_is_cut_short() {
    let found = mistakes(&format!("[colour.a]\ntags = [{}]", "1,".repeat(100_000)));
    assert!(found.starts_with("1001 mistakes") && found.ends_with("mend these first"));
}

#[test]
fn a_file_of_too_many_values_is_refused_before_it_is_parsed() {
    let scratch = tempfile::NamedTempFile::new().unwrap();
    fs::write(scratch.path(), "1,".repeat(4_000_001)).unwrap();

    let mistake = Sources::at(scratch.path()).unwrap_err();
    assert!(mistake.message.contains("over 4,000,000"));
}

#[test]
fn a_newer_format_is_refused_by_name() {
    assert!(mistakes("format = 2").contains("from a newer Croquis"));
}

#[test]
fn a_merge_that_would_break_other_records_names_them() {
    let cut = Sources::text(
        "new.toml",
        "[assortment.vest]\ngroups = [\"cut\", \"pocket\", \"edge\"]",
    );
    let found = merge(&small(), &cut).unwrap_err().to_string();
    assert!(
        found.contains("rule.snug.require: the assortment `vest` has no group `neck`"),
        "{found}"
    );
}

#[test]
fn a_merge_of_two_unrelated_knowledge_bases_is_refused_in_few_words() {
    let other = Sources::text("new.toml", "[assortment.blouse]\ngroups = [\"fit\"]");
    let found = merge(&bundled(), &other).unwrap_err();
    assert_eq!(found.0.len(), 6, "{found}");
    assert_eq!(found.0[5].remedy, Some(Remedy::UseSeparateStore));
}

#[test]
fn what_is_written_reads_back_whole() {
    let mut odd = Catalog::clone(&catalog(
        "[group.\"ворот\"]\nname = \"a \\\"b\\\"\\r\\n\\t'''c\\u001b\"",
    ));
    let logo = Picture {
        file: b"<svg/>".as_slice().into(),
        ..Picture::default()
    };
    odd.insert("logo".into(), logo);

    let samples = (0..40).map(|seed| Catalog::clone(&catalog(&Sample::new(seed).text)));
    for original in samples.chain([odd, Catalog::default(), bundled()]) {
        let copy = round_trip(&original);
        assert_eq!(original.changes_to(&copy), []);
        assert_eq!(folder(&copy), folder(&original));
    }
}

#[test]
fn a_picture_cannot_come_from_outside_its_folder() {
    let scratch = tempfile::tempdir().unwrap();
    let kb = scratch.path().join("kb");
    fs::create_dir(&kb).unwrap();
    fs::write(scratch.path().join("other.svg"), "<svg/>").unwrap();
    fs::write(kb.join("a.toml"), "picture.p.file = \"../other.svg\"").unwrap();

    let found = mistakes_in(&kb);
    assert!(found.contains("must lie in or below"), "{found}");
}

/// `text` with a few characters put in or short runs taken out, at random places.
fn damage(text: &str, random: &mut Rng) -> String {
    let troublesome: Vec<char> = "\"[]{}=.,\n#$*(-9я\\\0".chars().collect();
    let mut letters: Vec<char> = text.chars().collect();
    for _ in 0..random.usize(1..6) {
        let at = random.usize(..letters.len());
        let letter = *random.choice(&troublesome).unwrap();
        if random.bool() {
            letters.insert(at, letter);
        } else {
            let end = letters.len().min(at + random.usize(1..9));
            letters.drain(at..end);
        }
    }
    letters.into_iter().collect()
}

#[test]
fn damaged_text_never_panics() {
    let mut random = Rng::with_seed(3);
    for _ in 0..1500 {
        let text = damage(SMALL, &mut random);
        if let Err(found) = load(&Sources::text("kb.toml", &text)) {
            let all_placed = found.0.iter().all(|mistake| mistake.place.is_some());
            assert!(all_placed, "{found}");
            assert!(!found.to_string().contains('\0'));
        }
    }
}

#[test]
fn a_rename_carries_through_and_can_be_undone() {
    let original = small();
    for (kind, id, old_text) in [
        (Kind::Group, "pocket", "pocket"),
        (Kind::Component, "pocket.pouch", "pocket.pouch"),
        (Kind::Assortment, "shorts", "\"shorts"),
        (Kind::Resource, "cost", "cost"),
        (Kind::Indicator, "warmth", "warmth"),
    ] {
        let renamed = original.renamed(&Key::new(kind, id), "новое").unwrap();

        let text: String = folder(&renamed)
            .into_iter()
            .map(|(_, bytes)| String::from_utf8(bytes).unwrap())
            .collect();
        for line in text.lines().filter(|line| !line.starts_with("name")) {
            assert!(!line.contains(old_text), "{id}\n{text}");
        }

        let mut undone = renamed.clone();
        undone.apply(&Change::reversed(&original.changes_to(&renamed)));
        assert_eq!(folder(&undone), folder(&original));
    }

    let onto_taken_id = original.renamed(&Key::new(Kind::Group, "pocket"), "neck");
    assert!(onto_taken_id.is_err());
}

#[test]
fn every_kind_of_bundled_record_can_be_renamed() {
    let bundled = bundled();
    // A drawing has the id of its component, and is renamed only with it.
    for &kind in Kind::ALL.iter().filter(|&&kind| kind != Kind::Drawing) {
        let Some((id, _)) = bundled.at(kind, 0) else {
            continue;
        };
        let renamed = bundled
            .renamed(&Key::of(kind, id), "renamed")
            .unwrap_or_else(|mistakes| panic!("{id}: {mistakes}"));

        let (new_id, _) = renamed.at(kind, 0).unwrap();
        let back = renamed.renamed(&Key::of(kind, new_id), id.word()).unwrap();
        assert_eq!(bundled.changes_to(&back), [], "{id}");
    }
}

#[test]
fn users_include_selection_by_tag_and_dependents_do_not() {
    let catalog = small();

    let zipped = Key::new(Kind::Component, "pocket.zipped");
    assert_eq!(
        names(&catalog.users(&zipped)),
        ["rule.somewhere-for-keys", "rule.metal-matches"]
    );
    let (_, dependents) = catalog.without(&zipped);
    assert_eq!(dependents, []);

    let (_, dependents) = catalog.without(&Key::new(Kind::Component, "pocket.pouch"));
    assert_eq!(
        names(&dependents),
        ["rule.pouch-needs-room", "brief.too-cheap"]
    );
}

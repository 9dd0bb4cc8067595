//! Tests of the store on real folders. `tests/it/store.rs` adds those that need other processes.

use std::collections::BTreeMap;
use std::fs;

use fastrand::Rng;

use super::*;
use crate::catalog::{Amount, Component, Key, Kind, Picture, Shape, Value};

fn small() -> Catalog {
    Catalog::clone(&crate::testing::small())
}

/// A handle with an empty cache, as another process would have.
fn fresh_handle(folder: &Path) -> Store {
    Store::locate(Some(folder)).unwrap().starting_empty()
}

/// What another process would read from the store in `folder`.
fn load_afresh(folder: &Path) -> Arc<Catalog> {
    fresh_handle(folder).load().unwrap()
}

/// A folder with a store that holds [`small`].
fn small_store() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let store = fresh_handle(folder.path());
    store.update("filling", |_| Ok(small())).unwrap();
    folder
}

/// The change that gives `name` to the component at `index`.
fn name_change(catalog: &Catalog, index: usize, name: &str) -> Vec<Change> {
    let (id, old) = catalog.components.get_index(index).unwrap();
    let named = Component {
        name: name.to_owned(),
        ..Component::clone(old)
    };
    let mut edited = catalog.clone();
    edited.insert(id.clone(), named);
    catalog.changes_to(&edited)
}

/// The content of every file in and below `folder`.
fn files_in(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut files = BTreeMap::new();
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(files_in(&path));
        } else {
            let bytes = fs::read(&path).unwrap();
            files.insert(path, bytes);
        }
    }
    files
}

fn database_bytes(folder: &Path) -> usize {
    files_in(folder)
        .iter()
        .filter(|(path, _)| path.to_string_lossy().contains("croquis-db-"))
        .map(|(_, bytes)| bytes.len())
        .sum()
}

#[test]
fn a_new_store_holds_the_bundled_knowledge_base_in_order() {
    let folder = tempfile::tempdir().unwrap();
    Store::locate(Some(folder.path())).unwrap().load().unwrap();

    let stored = load_afresh(folder.path());
    let bundled = text::load(&Sources::bundled()).unwrap();
    assert!(stored.all().eq(bundled.all()));
}

#[test]
fn edits_of_different_records_both_stay_and_of_one_record_conflict() {
    let folder = small_store();
    let one = fresh_handle(folder.path());
    let other = fresh_handle(folder.path());
    let first = one.load().unwrap();
    let second = other.load().unwrap();

    one.apply(&name_change(&first, 0, "Mine")).unwrap();
    assert!(other.has_changed() && !one.has_changed());

    let conflict = other.apply(&name_change(&second, 0, "Theirs"));
    let message = conflict.unwrap_err().to_string();
    let id = first.components.keys().next().unwrap();
    assert!(message.contains(id.as_str()), "{message}");

    let both = other.apply(&name_change(&second, 1, "Theirs")).unwrap();
    assert_eq!(both.components[0].name, "Mine");
    assert_eq!(both.components[1].name, "Theirs");
    assert_eq!(one.load().unwrap(), both);
}

#[test]
fn a_change_that_leaves_mistakes_is_refused() {
    let mut without_group = small();
    let group = Key::of(Kind::Group, small().groups.keys().next().unwrap());
    without_group.remove(&group);

    let mut unreadable = small();
    let too_precise = Component {
        price: Amount::from_millionths(1),
        ..Component::default()
    };
    unreadable.insert("neck.new".into(), too_precise);

    let folder = small_store();
    for store in [fresh_handle(folder.path()), Store::in_memory(small())] {
        for invalid in [&without_group, &unreadable] {
            let refusal = store.apply(&small().changes_to(invalid));
            assert!(matches!(refusal, Err(StoreError::Mistakes(_))));
        }
        assert_eq!(*store.load().unwrap(), small());
    }
}

#[test]
fn reading_changes_no_file_and_writing_keeps_them_small() {
    let folder = small_store();
    let before = files_in(folder.path());
    for _ in 0..3 {
        load_afresh(folder.path());
    }
    assert!(files_in(folder.path()) == before);

    let store = fresh_handle(folder.path());
    for round in 0..40 {
        let change = name_change(&store.load().unwrap(), 0, &round.to_string());
        store.apply(&change).unwrap();
        assert!(database_bytes(folder.path()) < 3 << 20);
    }
    assert_eq!(load_afresh(folder.path()).components[0].name, "39");
}

#[test]
fn a_large_picture_comes_back_whole() {
    let mut random = Rng::with_seed(1);
    let mut bytes = b"\x89PNG".to_vec();
    bytes.extend((0..900_000).map(|_| random.u8(..)));
    let photo = Picture {
        file: bytes.into(),
        ..Picture::default()
    };
    let mut catalog = small();
    catalog.insert("photo".into(), photo);

    let folder = small_store();
    let store = fresh_handle(folder.path());
    store.apply(&small().changes_to(&catalog)).unwrap();
    assert!(*load_afresh(folder.path()) == catalog);
}

/// `bytes` cut short, with one byte changed, or with a run of noise, by turns. Later rounds reach
/// further into the file.
fn damage(bytes: &[u8], round: usize, random: &mut Rng) -> Vec<u8> {
    let reach = bytes.len().min(1 << (2 + round / 2));
    let at = random.usize(..reach);

    let mut damaged = bytes.to_vec();
    match round % 3 {
        0 => damaged.truncate(at),
        1 => damaged[at] ^= 0x41,
        _ => {
            for byte in damaged[at..].iter_mut().take(500) {
                *byte = random.u8(..);
            }
        }
    }
    damaged
}

#[test]
fn damage_to_any_file_is_harmless_or_reported_and_nothing_is_touched() {
    let folder = small_store();
    let folder = folder.path();
    let last_edit = name_change(&small(), 0, "Last edit");
    fresh_handle(folder).apply(&last_edit).unwrap();

    let mut sound_files = files_in(folder);
    sound_files
        .retain(|path, bytes| !path.starts_with(folder.join("backups")) && !bytes.is_empty());
    let whole = load_afresh(folder);

    let mut random = Rng::with_seed(2);
    let mut reported = 0;
    for (path, bytes) in &sound_files {
        for round in 0..24 {
            fs::write(path, damage(bytes, round, &mut random)).unwrap();
            let before_load = files_in(folder);
            match fresh_handle(folder).load() {
                Ok(catalog) => assert_eq!(catalog, whole),
                Err(StoreError::Damaged(..)) => reported += 1,
                Err(other) => panic!("{}, round {round}: {other}", path.display()),
            }
            assert!(files_in(folder) == before_load);
        }
        fs::write(path, bytes).unwrap();
    }
    assert!(reported > 30, "{reported}");
}

/// The folder of the sample store that was written in `format`.
fn sample_store(format: u32) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/data/store-format-{format}"))
}

#[test]
fn a_store_of_each_format_opens_whole_and_takes_edits() {
    for sample in (1..=codec::FORMAT).map(sample_store) {
        let folder = tempfile::tempdir().unwrap();
        files::copy_folder(&sample, folder.path()).unwrap();

        let store = fresh_handle(folder.path());
        let stored = store.load().unwrap();
        let as_text = store.backups()[0].catalog().unwrap();
        assert!(stored.all().eq(as_text.all()));
        assert_eq!((stored.components.len(), stored.pictures.len()), (10, 2));
        assert!(Kind::ALL.iter().all(|&kind| stored.count(kind) > 0));
        assert_eq!(stored.briefs["full"].series.keep[0].len(), 3);

        store.apply(&name_change(&stored, 0, "Edited")).unwrap();
        assert_eq!(load_afresh(folder.path()).components[0].name, "Edited");
    }
}

/// Notes whether each field within `shape` has a value. Tables have no names, so a field is known
/// by its own name and the names of the fields beside it.
fn note_fields(shape: Shape, value: Option<&Value>, is_used: &mut BTreeMap<String, bool>) {
    match (shape, value) {
        (Shape::Table(fields), _) => {
            let table: Vec<_> = fields.iter().map(|field| field.name).collect();
            for field in fields {
                let entry = value.and_then(|value| value.get(field.name));
                let name = format!("{} of {table:?}", field.name);
                *is_used.entry(name).or_default() |= entry.is_some();
                note_fields(field.shape, entry, is_used);
            }
        }
        (Shape::List(&item_shape), Some(Value::List(items))) => {
            for item in items {
                note_fields(item_shape, Some(item), is_used);
            }
        }
        (Shape::Map(&entry_shape), Some(map)) => {
            for (_, entry) in map.entries() {
                note_fields(entry_shape, Some(entry), is_used);
            }
        }
        _ => {}
    }
}

/// The fields that no record of `catalog` has a value in.
fn unused_fields(catalog: &Catalog) -> Vec<String> {
    let mut is_used = BTreeMap::new();
    for (key, record) in catalog.all() {
        let shape = Shape::Table(key.kind.fields());
        note_fields(shape, Some(&record.write()), &mut is_used);
    }
    is_used.retain(|_, is_used| !*is_used);
    is_used.into_keys().collect()
}

/// The catalog of a sample store, which should use every field of every kind.
fn sample_catalog() -> Catalog {
    let more = include_str!("../../tests/data/every-field.toml");
    let mut catalog = text::merge(&small(), &Sources::text("more", more)).unwrap();

    // Text that is not on the disk cannot bring pictures with it.
    let blank = Picture {
        name: "Blank".into(),
        about: "Empty.".into(),
        file: br#"<svg xmlns="http://www.w3.org/2000/svg"/>"#[..].into(),
        ..Picture::default()
    };
    let of_variant = Picture {
        variant: Some("kept".into()),
        ..blank.clone()
    };
    let of_component = Picture {
        component: Some("cut.slim".into()),
        ..blank
    };
    catalog.insert("kept".into(), of_variant);
    catalog.insert("slim".into(), of_component);
    catalog
}

#[test]
#[ignore = "rewrites the sample store of today's format"]
fn write_the_sample_store() {
    let catalog = sample_catalog();
    let unused = unused_fields(&catalog);
    assert!(
        unused.is_empty(),
        "a field that no sample has could be lost unnoticed: {unused:?}"
    );

    let folder = sample_store(codec::FORMAT);
    if folder.exists() {
        fs::remove_dir_all(&folder).unwrap();
    }
    let store = fresh_handle(&folder);
    store.update("filling", |_| Ok(catalog)).unwrap();
    fs::write(folder.join(".gitattributes"), "* -text\n").unwrap();
}

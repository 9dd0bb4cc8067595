use std::collections::BTreeMap;

use super::*;
use crate::catalog::{Component, Key, Kind, Picture, Shape, Value};

fn small() -> Catalog {
    Catalog::clone(&crate::testing::small())
}

/// A handle that has seen nothing, as another process would have.
fn handle(folder: &Path) -> Store {
    Store::locate(Some(folder)).unwrap().starting_empty()
}

fn filled() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    handle(folder.path())
        .update("filling", |_| Ok(small()))
        .unwrap();
    folder
}

/// The change that names the component at `index`.
fn naming(catalog: &Catalog, index: usize, name: &str) -> Vec<Change> {
    let (id, old) = catalog.components.get_index(index).unwrap();
    let mut edited = catalog.clone();
    edited.insert(
        id.clone(),
        Component {
            name: name.to_owned(),
            ..Component::clone(old)
        },
    );
    catalog.changes_to(&edited)
}

fn files(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let paths = folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let read = |path: PathBuf| match path.is_dir() {
        true => files(&path),
        false => [(path.clone(), std::fs::read(path).unwrap())].into(),
    };
    paths.flat_map(read).collect()
}

fn database_bytes(folder: &Path) -> usize {
    let of_database = |path: &Path| path.to_string_lossy().contains("croquis-db-");
    files(folder)
        .iter()
        .filter(|(path, _)| of_database(path))
        .map(|(_, b)| b.len())
        .sum()
}

#[test]
fn a_new_store_holds_the_bundled_knowledge_base_in_order() {
    let folder = tempfile::tempdir().unwrap();
    Store::locate(Some(folder.path())).unwrap().load().unwrap();
    let (stored, bundled) = (
        handle(folder.path()).load(),
        text::load(&Sources::bundled()),
    );
    assert!(stored.unwrap().all().eq(bundled.unwrap().all()));
}

#[test]
fn edits_of_different_records_both_stay_and_of_one_record_conflict() {
    let folder = filled();
    let (one, other) = (handle(folder.path()), handle(folder.path()));
    let (first, second) = (one.load().unwrap(), other.load().unwrap());
    one.apply(&naming(&first, 0, "Mine")).unwrap();
    assert!(other.has_changed() && !one.has_changed());

    let refusal = other
        .apply(&naming(&second, 0, "Theirs"))
        .unwrap_err()
        .to_string();
    assert!(
        refusal.contains(first.components.keys().next().unwrap().as_str()),
        "{refusal}"
    );
    let both = other.apply(&naming(&second, 1, "Theirs")).unwrap();
    assert_eq!(
        [&*both.components[0].name, &*both.components[1].name],
        ["Mine", "Theirs"]
    );
    assert_eq!(one.load().unwrap(), both);
}

#[test]
fn a_change_that_leaves_mistakes_is_refused() {
    let folder = filled();
    for store in [handle(folder.path()), Store::in_memory(small())] {
        let mut broken = small();
        broken.remove(&Key::new(
            Kind::Group,
            small().groups.keys().next().unwrap(),
        ));
        let mut unreadable = small();
        let price = crate::catalog::Amount::from_millionths(1);
        unreadable.insert(
            "neck.new".into(),
            Component {
                price,
                ..Component::default()
            },
        );
        for wrong in [broken, unreadable] {
            let refusal = store.apply(&small().changes_to(&wrong));
            assert!(matches!(refusal, Err(StoreError::Mistakes(_))));
        }
        assert_eq!(*store.load().unwrap(), small());
    }
}

#[test]
fn reading_changes_no_file_and_writing_keeps_them_small() {
    let folder = filled();
    let before = files(folder.path());
    (0..3).for_each(|_| drop(handle(folder.path()).load().unwrap()));
    assert!(files(folder.path()) == before);

    let store = handle(folder.path());
    for round in 0..40 {
        store
            .apply(&naming(&store.load().unwrap(), 0, &round.to_string()))
            .unwrap();
        assert!(database_bytes(folder.path()) < 3 << 20);
    }
    assert_eq!(
        handle(folder.path()).load().unwrap().components[0].name,
        "39"
    );
}

#[test]
fn a_large_picture_comes_back_whole() {
    let folder = filled();
    let mut random = fastrand::Rng::with_seed(1);
    let file = b"\x89PNG"
        .iter()
        .copied()
        .chain((0..900_000).map(|_| random.u8(..)))
        .collect();
    let mut catalog = small();
    catalog.insert(
        "photo".into(),
        Picture {
            file,
            ..Picture::default()
        },
    );
    handle(folder.path())
        .apply(&small().changes_to(&catalog))
        .unwrap();
    assert!(*handle(folder.path()).load().unwrap() == catalog);
}

#[test]
fn damage_to_any_file_is_harmless_or_reported_and_nothing_is_touched() {
    let folder = filled();
    handle(folder.path())
        .apply(&naming(&small(), 0, "Last edit"))
        .unwrap();
    let (sound, whole) = (files(folder.path()), handle(folder.path()).load().unwrap());
    let (mut random, mut reported) = (fastrand::Rng::with_seed(2), 0);
    let is_read = |path: &Path| !path.starts_with(folder.path().join("backups"));
    for (path, bytes) in sound
        .iter()
        .filter(|(path, bytes)| is_read(path) && !bytes.is_empty())
    {
        for round in 0..24 {
            let mut broken = bytes.clone();
            let at = random.usize(..bytes.len().min(1 << (2 + round / 2)));
            match round % 3 {
                0 => broken.truncate(at),
                1 => broken[at] ^= 0x41,
                _ => broken[at..]
                    .iter_mut()
                    .take(500)
                    .for_each(|byte| *byte = random.u8(..)),
            }
            std::fs::write(path, &broken).unwrap();
            let damaged = files(folder.path());
            match handle(folder.path()).load() {
                Ok(catalog) => assert_eq!(catalog, whole),
                Err(StoreError::Damaged(..)) => reported += 1,
                Err(other) => panic!("{}, round {round}: {other}", path.display()),
            }
            assert!(files(folder.path()) == damaged);
        }
        std::fs::write(path, bytes).unwrap();
    }
    assert!(reported > 30, "{reported}");
}

fn sample_store(format: u32) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/data/store-format-{format}"))
}

#[test]
fn a_store_of_each_format_opens_whole_and_takes_edits() {
    for sample in (1..=codec::FORMAT).map(sample_store) {
        let folder = tempfile::tempdir().unwrap();
        for (path, bytes) in files(&sample) {
            let copy = folder.path().join(path.strip_prefix(&sample).unwrap());
            std::fs::create_dir_all(copy.parent().unwrap()).unwrap();
            std::fs::write(copy, bytes).unwrap();
        }
        let store = handle(folder.path());
        let (stored, as_text) = (store.load().unwrap(), store.backups()[0].catalog().unwrap());
        assert!(stored.all().eq(as_text.all()));
        assert_eq!((stored.components.len(), stored.pictures.len()), (10, 2));
        assert!(Kind::ALL.iter().all(|&kind| stored.count(kind) > 0));
        assert_eq!(stored.briefs["full"].series.keep[0].len(), 3);
        store.apply(&naming(&stored, 0, "Edited")).unwrap();
        assert_eq!(
            handle(folder.path()).load().unwrap().components[0].name,
            "Edited"
        );
    }
}

/// Notes whether each field within `shape` has a value. A field goes by its table's names.
fn note_fields(shape: Shape, value: Option<&Value>, is_used: &mut BTreeMap<String, bool>) {
    match (shape, value) {
        (Shape::Table(fields), _) => {
            let table: Vec<_> = fields.iter().map(|field| field.name).collect();
            for field in fields {
                let own = value.and_then(|value| value.get(field.name));
                *is_used
                    .entry(format!("{} of {table:?}", field.name))
                    .or_default() |= own.is_some();
                note_fields(field.shape, own, is_used);
            }
        }
        (Shape::List(&item), Some(Value::List(items))) => {
            items
                .iter()
                .for_each(|own| note_fields(item, Some(own), is_used));
        }
        (Shape::Map(&item), Some(all)) => {
            all.entries()
                .iter()
                .for_each(|(_, own)| note_fields(item, Some(own), is_used));
        }
        _ => {}
    }
}

#[test]
#[ignore = "rewrites the sample store of today's format"]
fn write_the_sample_store() {
    let more = include_str!("../../tests/data/every-field.toml");
    let mut catalog = text::merge(&small(), &Sources::text("more", more)).unwrap();
    let file = br#"<svg xmlns="http://www.w3.org/2000/svg"/>"#[..].into();
    let blank = Picture {
        name: "Blank".into(),
        about: "Empty.".into(),
        file,
        ..Picture::default()
    };
    catalog.insert(
        "kept".into(),
        Picture {
            variant: Some("kept".into()),
            ..blank.clone()
        },
    );
    catalog.insert(
        "slim".into(),
        Picture {
            component: Some("cut.slim".into()),
            ..blank
        },
    );
    let mut is_used = BTreeMap::new();
    for (key, record) in catalog.all() {
        note_fields(
            Shape::Table(key.kind.fields()),
            Some(&record.write()),
            &mut is_used,
        );
    }
    let unused: Vec<_> = is_used.iter().filter(|(_, is_used)| !**is_used).collect();
    assert!(
        unused.is_empty(),
        "a field that no sample has could be lost unnoticed: {unused:?}"
    );
    let folder = sample_store(codec::FORMAT);
    _ = std::fs::remove_dir_all(&folder);
    handle(&folder).update("filling", |_| Ok(catalog)).unwrap();
    std::fs::write(folder.join(".gitattributes"), "* -text\n").unwrap();
}

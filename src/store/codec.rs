//! Turns a catalog into the keys and values of the store's database, and back.
//!
//! | key | value |
//! |---|---|
//! | `KIND/ID` | one record |
//! | `KIND` | the ids of that kind, in order |
//! | `bundled` | the bundled knowledge base as it was when last merged in |
//!
//! Each value is a version byte and then bincode of a [`Stored`] tree. The tree names its fields,
//! so a record may gain fields without a migration.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use sled::IVec;

use super::error::{FolderError, StoreError};
use crate::catalog::{Amount, Catalog, Id, Key, Kind, Reader, Record, Value};

/// The version of the layout above.
pub const FORMAT: u32 = 1;

type Migration = fn(&mut Entries) -> Result<(), FolderError>;

/// `MIGRATIONS[n]` turns entries of format `n + 1` into the next format.
const MIGRATIONS: [Migration; FORMAT as usize - 1] = [];

/// The first byte of each value, which is the version of [`Stored`].
const VALUE_VERSION: u8 = 1;
const MAX_VALUE_BYTES: usize = 64 << 20;

/// The limit for bincode's decoder, which counts each integer at its full eight bytes however
/// short it was written.
const MAX_DECODED_BYTES: usize = 8 * MAX_VALUE_BYTES;

const BUNDLED_KEY: &str = "bundled";

/// All the keys and values of a database.
pub type Entries = BTreeMap<IVec, IVec>;

/// A [`Value`] as it is stored. It is a type of its own so that `Value` can change while the stored
/// bytes do not. Any change to it takes a new [`VALUE_VERSION`].
#[derive(Serialize, Deserialize)]
enum Stored {
    Flag(bool),
    Millionths(i64),
    Text(String),
    List(Vec<Stored>),
    Table(Vec<(String, Stored)>),
    Bytes(Vec<u8>),
}

impl From<Value> for Stored {
    fn from(value: Value) -> Stored {
        match value {
            Value::Flag(flag) => Stored::Flag(flag),
            Value::Number(amount) => Stored::Millionths(amount.millionths()),
            Value::Text(text) => Stored::Text(text),
            Value::List(items) => Stored::List(items.into_iter().map(Stored::from).collect()),
            Value::Table(entries) => {
                let entries = entries.into_iter().map(|(key, value)| (key, value.into()));
                Stored::Table(entries.collect())
            }
            Value::Bytes(bytes) => Stored::Bytes(bytes.to_vec()),
        }
    }
}

impl From<Stored> for Value {
    fn from(stored: Stored) -> Value {
        match stored {
            Stored::Flag(flag) => Value::Flag(flag),
            Stored::Millionths(count) => Value::Number(Amount::from_millionths(count)),
            Stored::Text(text) => Value::Text(text),
            Stored::List(items) => Value::List(items.into_iter().map(Value::from).collect()),
            Stored::Table(entries) => {
                let entries = entries.into_iter().map(|(key, value)| (key, value.into()));
                Value::Table(entries.collect())
            }
            Stored::Bytes(bytes) => Value::Bytes(bytes.into()),
        }
    }
}

/// The stored bytes of `value`. An error calls it `name`.
pub fn encode(name: &str, value: Value) -> Result<IVec, FolderError> {
    let mut bytes = vec![VALUE_VERSION];
    let config = bincode::config::standard();
    match bincode::serde::encode_into_std_write(Stored::from(value), &mut bytes, config) {
        Ok(length) if length <= MAX_VALUE_BYTES => Ok(bytes.into()),
        _ => Err(StoreError::TooLarge(name.to_owned()).into()),
    }
}

/// The value that [`encode`] stored as `bytes`. An error calls it `name`.
pub fn decode(name: &str, bytes: &[u8]) -> Result<Value, FolderError> {
    let config = bincode::config::standard().with_limit::<MAX_DECODED_BYTES>();
    let decoded = match bytes.split_first() {
        Some((&VALUE_VERSION, rest)) => {
            bincode::serde::decode_from_slice::<Stored, _>(rest, config).ok()
        }
        Some((&version, _)) if version > VALUE_VERSION => {
            let evidence = format!("`{name}` is a record of version {version}");
            return Err(FolderError::Newer(evidence));
        }
        _ => None,
    };

    match decoded {
        Some((stored, _length)) => Ok(stored.into()),
        None => Err(FolderError::Damaged(format!("`{name}` cannot be read"))),
    }
}

/// The `KIND/ID` that a record is stored under.
fn entry_name(key: &Key) -> String {
    format!("{}/{}", key.kind.word(), key.id)
}

/// Brings entries of the older `format` up to [`FORMAT`].
pub fn migrate(entries: &mut Entries, format: u32) -> Result<(), FolderError> {
    let already_done = format.saturating_sub(1) as usize;
    for migration in MIGRATIONS.iter().skip(already_done) {
        migration(entries)?;
    }
    Ok(())
}

/// The catalog that `entries` hold.
pub fn read(entries: &Entries) -> Result<Catalog, FolderError> {
    if let Some(name) = entries.keys().find(|name| is_unknown_kind(name)) {
        let name = String::from_utf8_lossy(name);
        let evidence = format!("it has records of the kind `{name}`");
        return Err(FolderError::Newer(evidence));
    }

    let mut catalog = Catalog::default();
    for &kind in Kind::ALL {
        let Some(order) = entries.get(kind.word().as_bytes()) else {
            continue;
        };
        let Value::List(ids) = decode(kind.word(), order)? else {
            continue;
        };
        for id in ids {
            let Value::Text(id) = id else { continue };
            let key = Key::new(kind, &id);
            let record = read_record(entries, &key)?;
            catalog.insert(key.id, record);
        }
    }
    Ok(catalog)
}

/// Whether the entry `name` lists the ids of a kind that this version does not have.
fn is_unknown_kind(name: &[u8]) -> bool {
    let is_record = name.contains(&b'/');
    let is_bundled = name == BUNDLED_KEY.as_bytes();
    !is_record && !is_bundled && !Kind::ALL.iter().any(|kind| kind.word().as_bytes() == name)
}

fn read_record(entries: &Entries, key: &Key) -> Result<Record, FolderError> {
    let name = entry_name(key);
    // A missing entry is read as no bytes, which is reported as damage.
    let bytes = entries.get(name.as_bytes()).map_or(&[][..], |bytes| bytes);
    let value = decode(&name, bytes)?;

    // The checksum has shown that the entries are whole. So a record with a mistake is not
    // damaged: a newer version wrote it.
    Record::read(key, &value).map_err(|mistakes| FolderError::Newer(mistakes.0[0].to_string()))
}

/// Changes `entries` from holding `before` to holding `after`.
pub fn write(entries: &mut Entries, before: &Catalog, after: &Catalog) -> Result<(), FolderError> {
    for change in before.changes_to(after) {
        let name = entry_name(&change.key);
        match change.after {
            Some(record) => insert(entries, &name, record.write())?,
            None => {
                entries.remove(name.as_bytes());
            }
        }
    }

    for &kind in Kind::ALL {
        let ids: Vec<_> = after.records(kind).map(|(id, _)| Value::text(id)).collect();
        if ids.is_empty() {
            entries.remove(kind.word().as_bytes());
        } else {
            insert(entries, kind.word(), Value::List(ids))?;
        }
    }
    Ok(())
}

fn insert(entries: &mut Entries, name: &str, value: Value) -> Result<(), FolderError> {
    entries.insert(name.into(), encode(name, value)?);
    Ok(())
}

/// The bundled knowledge base as last merged in, as far as this version can read it.
pub fn read_bundled(entries: &Entries) -> Result<Catalog, FolderError> {
    let mut catalog = Catalog::default();
    let Some(bytes) = entries.get(BUNDLED_KEY.as_bytes()) else {
        return Ok(catalog);
    };

    for (name, value) in decode(BUNDLED_KEY, bytes)?.entries() {
        if let Some((kind, id)) = name.split_once('/')
            && let Some(kind) = Kind::named(kind)
        {
            let record = Record::read_with(kind, value, &mut Reader::default());
            catalog.insert(Id::from(id), record);
        }
    }
    Ok(catalog)
}

/// Stores `bundled` as one value: a table of its records by `KIND/ID`.
pub fn write_bundled(entries: &mut Entries, bundled: &Catalog) -> Result<(), FolderError> {
    let records = bundled
        .all()
        .map(|(key, record)| (entry_name(&key), record.write()));
    insert(entries, BUNDLED_KEY, Value::Table(records.collect()))
}

/// A checksum of all entries. Stores record it, so the way it is worked out must never change.
pub fn digest(entries: &Entries) -> u64 {
    let mut sum = 0;
    for (key, value) in entries {
        sum = mix_bytes(sum, key);
        sum = mix_bytes(sum, value);
    }
    sum
}

/// Mixes in the length of `bytes`, then each whole word of eight, then each byte that is left.
fn mix_bytes(sum: u64, bytes: &[u8]) -> u64 {
    let (words, rest) = bytes.as_chunks();
    let mut sum = mix(sum, bytes.len() as u64);
    for &word in words {
        sum = mix(sum, u64::from_le_bytes(word));
    }
    for &byte in rest {
        sum = mix(sum, u64::from(byte));
    }
    sum
}

/// One round of multiplicative hashing.
fn mix(sum: u64, word: u64) -> u64 {
    /// 2⁶⁴ divided by the golden ratio.
    const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;
    const ROTATION: u32 = 29;
    (sum ^ word).wrapping_mul(MULTIPLIER).rotate_left(ROTATION)
}

//! A catalog as keys and values.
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

use super::error::{Fault, StoreError};
use crate::catalog::{Amount, Catalog, Id, Key, Kind, Record, Value};

/// The version of the layout above.
pub const FORMAT: u32 = 1;
type Migration = fn(&mut Entries) -> Result<(), Fault>;
/// `MIGRATIONS[n]` turns entries of format `n + 1` into the next format.
const MIGRATIONS: [Migration; FORMAT as usize - 1] = [];

const VALUE_VERSION: u8 = 1;
const MAX_VALUE_BYTES: usize = 64 << 20;
const BUNDLED: &[u8] = b"bundled";

pub type Entries = BTreeMap<IVec, IVec>;

/// The frozen mirror of [`Value`]. Changing it takes a new `VALUE_VERSION`.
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
            Value::Table(entries) => Stored::Table(
                entries
                    .into_iter()
                    .map(|(key, v)| (key, v.into()))
                    .collect(),
            ),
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
            Stored::Table(entries) => Value::Table(
                entries
                    .into_iter()
                    .map(|(key, v)| (key, v.into()))
                    .collect(),
            ),
            Stored::Bytes(bytes) => Value::Bytes(bytes.into()),
        }
    }
}

pub fn encode(name: &str, value: Value) -> Result<IVec, Fault> {
    let mut bytes = vec![VALUE_VERSION];
    let config = bincode::config::standard();
    match bincode::serde::encode_into_std_write(Stored::from(value), &mut bytes, config) {
        Ok(length) if length <= MAX_VALUE_BYTES => Ok(bytes.into()),
        _ => Err(StoreError::TooLarge(name.to_owned()).into()),
    }
}

pub fn decode(name: &str, bytes: &[u8]) -> Result<Value, Fault> {
    // bincode counts each integer at its full width, however short it was written.
    let config = bincode::config::standard().with_limit::<{ 8 * MAX_VALUE_BYTES }>();
    let stored = match bytes.split_first() {
        Some((&VALUE_VERSION, rest)) => bincode::serde::decode_from_slice(rest, config).ok(),
        Some((&version, _)) if version > VALUE_VERSION => {
            return Err(Fault::Newer(format!(
                "`{name}` is a record of version {version}"
            )));
        }
        _ => None,
    };
    let value = stored.map(|(stored, _): (Stored, _)| stored.into());
    value.ok_or_else(|| Fault::Damaged(format!("`{name}` cannot be read")))
}

fn name(kind: Kind, id: &str) -> String {
    format!("{}/{id}", kind.word())
}

/// Brings entries of the older `format` up to [`FORMAT`].
pub fn migrate(entries: &mut Entries, format: u32) -> Result<(), Fault> {
    let done = format.saturating_sub(1) as usize;
    MIGRATIONS
        .iter()
        .skip(done)
        .try_for_each(|migration| migration(entries))
}

pub fn read(entries: &Entries) -> Result<Catalog, Fault> {
    let mut catalog = Catalog::default();
    let known =
        |name: &[u8]| name == BUNDLED || Kind::ALL.iter().any(|k| k.word().as_bytes() == name);
    if let Some(name) = entries
        .keys()
        .find(|name| !name.contains(&b'/') && !known(name))
    {
        let name = String::from_utf8_lossy(name);
        return Err(Fault::Newer(format!("it has records of the kind `{name}`")));
    }
    for &kind in Kind::ALL {
        let Some(order) = entries.get(kind.word().as_bytes()) else {
            continue;
        };
        let Value::List(ids) = decode(kind.word(), order)? else {
            continue;
        };
        for id in ids {
            let Value::Text(id) = id else { continue };
            let (name, key) = (name(kind, &id), Key::new(kind, &id));
            let value = decode(
                &name,
                entries.get(name.as_bytes()).map_or(&[], |bytes| bytes),
            )?;
            // The entries are whole, so whoever wrote this record knew more than we do.
            let record = Record::read(&key, &value)
                .map_err(|mistakes| Fault::Newer(mistakes.0[0].to_string()))?;
            catalog.insert(key.id, record);
        }
    }
    Ok(catalog)
}

/// Makes `entries`, which hold `before`, hold `after`.
pub fn write(entries: &mut Entries, before: &Catalog, after: &Catalog) -> Result<(), Fault> {
    for change in before.changes_to(after) {
        let name = name(change.key.kind, &change.key.id);
        match change.after {
            Some(record) => entries.insert(name.as_str().into(), encode(&name, record.write())?),
            None => entries.remove(name.as_bytes()),
        };
    }
    for &kind in Kind::ALL {
        let ids: Vec<_> = after.records(kind).map(|(id, _)| Value::text(id)).collect();
        match ids.is_empty() {
            true => entries.remove(kind.word().as_bytes()),
            false => entries.insert(kind.word().into(), encode(kind.word(), Value::List(ids))?),
        };
    }
    Ok(())
}

/// The bundled knowledge base as last merged in, as far as this version can read it.
pub fn read_bundled(entries: &Entries) -> Result<Catalog, Fault> {
    let mut catalog = Catalog::default();
    let Some(bytes) = entries.get(BUNDLED) else {
        return Ok(catalog);
    };
    for (name, value) in decode("bundled", bytes)?.entries() {
        let Some((kind, id)) = name.split_once('/') else {
            continue;
        };
        if let Some(kind) = Kind::named(kind) {
            catalog.insert(
                Id::from(id),
                Record::read_with(kind, value, &mut Default::default()),
            );
        }
    }
    Ok(catalog)
}

pub fn write_bundled(entries: &mut Entries, bundled: &Catalog) -> Result<(), Fault> {
    let records = bundled
        .all()
        .map(|(key, record)| (name(key.kind, &key.id), record.write()));
    entries.insert(
        BUNDLED.into(),
        encode("bundled", Value::Table(records.collect()))?,
    );
    Ok(())
}

/// A checksum of all entries. Stores record it, so it must never change.
pub fn digest(entries: &Entries) -> u64 {
    let mix = |sum: u64, word: u64| {
        (sum ^ word)
            .wrapping_mul(0x9e37_79b9_7f4a_7c15)
            .rotate_left(29)
    };
    entries
        .iter()
        .flat_map(|(key, value)| [key, value])
        .fold(0, |sum, bytes| {
            let (words, rest) = bytes.as_chunks();
            let words = words.iter().map(|&word| u64::from_le_bytes(word));
            words
                .chain(rest.iter().map(|&byte| byte.into()))
                .fold(mix(sum, bytes.len() as u64), mix)
        })
}

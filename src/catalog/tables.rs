//! The catalog itself: a table of records for each kind.

use std::sync::Arc;

use indexmap::IndexMap;

use super::any_record::Record;
use super::id::Id;
use super::kinds::{Key, Kind, with_all_kinds};
use super::mistake::Mistake;
use super::records::*;

/// The records of one kind, in their written order.
pub type Table<T> = IndexMap<Id, Arc<T>>;

macro_rules! define_catalog {
    ($($variant:ident($type:ident), $word:literal, $table:ident;)+) => {
        /// A whole knowledge base in memory. Clones share their records.
        #[derive(Clone, Debug, Default, PartialEq)]
        pub struct Catalog {
            $(pub $table: Table<$type>,)+
        }

        impl Catalog {
            /// How many records of `kind` there are.
            pub fn count(&self, kind: Kind) -> usize {
                match kind {
                    $(Kind::$variant => self.$table.len(),)+
                }
            }

            /// The record at `index` among those of its kind.
            pub fn at(&self, kind: Kind, index: usize) -> Option<(&Id, Record)> {
                match kind {
                    $(Kind::$variant => self.$table
                        .get_index(index)
                        .map(|(id, record)| (id, Record::$variant(Arc::clone(record)))),)+
                }
            }

            /// Where the record `id` stands among those of its kind.
            pub fn index_of(&self, kind: Kind, id: &str) -> Option<usize> {
                match kind {
                    $(Kind::$variant => self.$table.get_index_of(id),)+
                }
            }

            /// Replaces the record `id` where it stands. A new record goes at `index`, or last if
            /// `index` is past the end. This checks nothing: see [`Catalog::mistakes`].
            pub fn insert_at(&mut self, index: usize, id: Id, record: Record) {
                match record {
                    $(Record::$variant(record) => {
                        insert_or_replace(&mut self.$table, index, id, record);
                    })+
                }
            }

            /// Removes one record, and keeps the others in order.
            pub fn remove(&mut self, key: &Key) -> Option<Record> {
                match key.kind {
                    $(Kind::$variant => self.$table.shift_remove(&key.id).map(Record::$variant),)+
                }
            }

            /// What to call a record: its `name`, or its id when it has no name or is gone.
            pub fn title<'a>(&'a self, kind: Kind, id: &'a str) -> &'a str {
                let name = match kind {
                    $(Kind::$variant => self.$table.get(id).map(|record| record.name.as_str()),)+
                };
                name.filter(|name| !name.is_empty()).unwrap_or(id)
            }
        }
    };
}

with_all_kinds!(define_catalog);

fn insert_or_replace<T>(table: &mut Table<T>, index: usize, id: Id, record: Arc<T>) {
    if let Some(old) = table.get_mut(&id) {
        *old = record;
    } else {
        table.shift_insert(index.min(table.len()), id, record);
    }
}

impl Catalog {
    /// The resource that a component's `price` is paid in, and the one that it buys.
    pub fn pricing(&self) -> Option<(&Id, &Id)> {
        self.resources
            .iter()
            .find_map(|(id, resource)| Some((id, resource.price_of.as_ref()?)))
    }

    pub fn get(&self, key: &Key) -> Option<Record> {
        let index = self.index_of(key.kind, &key.id)?;
        self.at(key.kind, index).map(|(_, record)| record)
    }

    pub fn contains(&self, kind: Kind, id: &str) -> bool {
        self.index_of(kind, id).is_some()
    }

    /// Replaces the record `id` where it stands, or adds it last.
    pub fn insert(&mut self, id: Id, record: impl Into<Record>) {
        self.insert_at(usize::MAX, id, record.into());
    }

    /// The records of `kind`, in order.
    pub fn records(&self, kind: Kind) -> impl DoubleEndedIterator<Item = (&Id, Record)> {
        (0..self.count(kind)).filter_map(move |index| self.at(kind, index))
    }

    /// Every record of every kind.
    pub fn all(&self) -> impl Iterator<Item = (Key, Record)> {
        Kind::ALL.iter().flat_map(|&kind| {
            self.records(kind)
                .map(move |(id, record)| (Key::of(kind, id), record))
        })
    }

    /// The mistake of naming a record that does not exist, with the nearest one that does.
    pub fn unknown(&self, kind: Kind, id: &str) -> Mistake {
        let known = self.records(kind).map(|(id, _)| id.as_str());
        Mistake::unknown(kind.word(), id, known)
    }

    /// `wanted` if no record of the kind has it, else `wanted-2`, `wanted-3` and so on.
    pub fn free_id(&self, kind: Kind, wanted: &str) -> Id {
        let mut id = wanted.to_owned();
        let mut number = 1;
        while self.contains(kind, &id) {
            number += 1;
            id = format!("{wanted}-{number}");
        }
        Id::from(id.as_str())
    }

    /// The components of each group that has any, in order.
    pub fn members(&self) -> IndexMap<&str, Vec<(&Id, &Component)>> {
        let mut members = IndexMap::<_, Vec<_>>::new();
        for (id, component) in &self.components {
            let group = members.entry(id.group()).or_default();
            group.push((id, component.as_ref()));
        }
        members
    }
}

//! The kinds of record, and the catalog that holds them.

use std::fmt;
use std::sync::Arc;

use indexmap::IndexMap;

use super::records::*;
use super::{Field, FieldInfo, Id, Mistake, Reader, Value};

/// The records of one kind, in their written order.
pub type Table<T> = IndexMap<Id, Arc<T>>;

macro_rules! kinds {
    ($($variant:ident($type:ident), $word:literal, $table:ident;)+) => {
        /// A kind of record.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Kind {
            $($variant,)+
        }

        impl Kind {
            pub const ALL: &'static [Kind] = &[$(Kind::$variant),+];

            /// Its table's name in the text format.
            pub fn word(self) -> &'static str {
                match self {
                    $(Kind::$variant => $word,)+
                }
            }

            pub fn plural(self) -> &'static str {
                match self {
                    $(Kind::$variant => stringify!($table),)+
                }
            }

            pub fn fields(self) -> &'static [FieldInfo] {
                match self {
                    $(Kind::$variant => $type::FIELDS,)+
                }
            }
        }

        /// A record of any kind. Clones are cheap.
        #[derive(Clone, Debug, PartialEq)]
        pub enum Record {
            $($variant(Arc<$type>),)+
        }

        $(impl From<$type> for Record {
            fn from(record: $type) -> Record {
                Record::$variant(Arc::new(record))
            }
        })+

        impl Record {
            /// Reads what it can: a field with a mistake has its default.
            pub fn read_with(kind: Kind, value: &Value, reader: &mut Reader) -> Record {
                match kind {
                    $(Kind::$variant => $type::read(value, reader).unwrap_or_default().into(),)+
                }
            }

            pub fn write(&self) -> Value {
                match self {
                    $(Record::$variant(record) => record.write(),)+
                }
            }

            pub fn kind(&self) -> Kind {
                match self {
                    $(Record::$variant(_) => Kind::$variant,)+
                }
            }

            /// Its `name`, which may be empty.
            pub fn name(&self) -> &str {
                match self {
                    $(Record::$variant(record) => &record.name,)+
                }
            }

            /// Equality, which is quick for clones of one record.
            pub fn same(&self, other: &Record) -> bool {
                match (self, other) {
                    $((Record::$variant(a), Record::$variant(b)) => Arc::ptr_eq(a, b) || a == b,)+
                    _ => false,
                }
            }
        }

        /// A whole knowledge base in memory. Clones share their records.
        #[derive(Clone, Debug, Default, PartialEq)]
        pub struct Catalog {
            $(pub $table: Table<$type>,)+
        }

        impl Catalog {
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

            pub fn index_of(&self, kind: Kind, id: &str) -> Option<usize> {
                match kind {
                    $(Kind::$variant => self.$table.get_index_of(id),)+
                }
            }

            /// Replaces the record `id` where it stands, or puts a new one at `index` or, if
            /// that is too far, last. Checks nothing: see [`Catalog::mistakes`].
            pub fn insert_at(&mut self, index: usize, id: Id, record: Record) {
                match record {
                    $(Record::$variant(record) => put(&mut self.$table, index, id, record),)+
                }
            }

            pub fn remove(&mut self, key: &Key) -> Option<Record> {
                match key.kind {
                    $(Kind::$variant => self.$table.shift_remove(&key.id).map(Record::$variant),)+
                }
            }

            /// Its `name`, or its id when it has none or is gone.
            pub fn title<'a>(&'a self, kind: Kind, id: &'a str) -> &'a str {
                let name = match kind {
                    $(Kind::$variant => self.$table.get(id).map(|record| record.name.as_str()),)+
                };
                name.filter(|name| !name.is_empty()).unwrap_or(id)
            }
        }
    };
}

kinds! {
    Assortment(Assortment), "assortment", assortments;
    Group(Group), "group", groups;
    Component(Component), "component", components;
    Rule(Rule), "rule", rules;
    RuleSet(RuleSet), "ruleset", rulesets;
    Template(Template), "template", templates;
    Resource(Resource), "resource", resources;
    Indicator(Indicator), "indicator", indicators;
    Brief(Brief), "brief", briefs;
    Kernel(Kernel), "kernel", kernels;
    Variant(SavedVariant), "variant", variants;
    Picture(Picture), "picture", pictures;
    Measure(Measure), "measure", measures;
    Body(Body), "body", bodies;
    Colour(Colour), "colour", colours;
    Palette(Palette), "palette", palettes;
    Block(Block), "block", blocks;
    Drawing(Drawing), "drawing", drawings;
}

fn put<T>(table: &mut Table<T>, index: usize, id: Id, record: Arc<T>) {
    match table.get_mut(&id) {
        Some(old) => *old = record,
        None => drop(table.shift_insert(index.min(table.len()), id, record)),
    }
}

impl Kind {
    /// The kind with this singular or plural name.
    pub fn named(name: &str) -> Option<Kind> {
        Kind::ALL
            .iter()
            .copied()
            .find(|kind| kind.word() == name || kind.plural() == name)
    }

    /// How many words its ids have: two when they start with a group.
    pub fn id_words(self) -> usize {
        if matches!(self, Kind::Component | Kind::Drawing) {
            2
        } else {
            1
        }
    }
}

/// Names one record: `rule.has-a-pocket`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key {
    pub kind: Kind,
    pub id: Id,
}

impl Key {
    pub fn new(kind: Kind, id: &str) -> Key {
        Key {
            kind,
            id: id.into(),
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.kind.word(), self.id)
    }
}

impl Record {
    /// Reads the record `key`, or gives all its mistakes. Names in it are not looked up.
    pub fn read(key: &Key, value: &Value) -> Result<Record, super::Mistakes> {
        let mut reader = Reader::default();
        let record = Record::read_with(key.kind, value, &mut reader);
        let owned = |mistake| Mistake {
            record: Some(key.clone()),
            ..mistake
        };
        super::Mistakes::check(reader.mistakes.into_iter().map(owned).collect())?;
        Ok(record)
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

    pub fn records(&self, kind: Kind) -> impl DoubleEndedIterator<Item = (&Id, Record)> {
        (0..self.count(kind)).filter_map(move |index| self.at(kind, index))
    }

    /// Every record of every kind.
    pub fn all(&self) -> impl Iterator<Item = (Key, Record)> {
        Kind::ALL.iter().flat_map(|&kind| {
            self.records(kind).map(move |(id, record)| {
                (
                    Key {
                        kind,
                        id: id.clone(),
                    },
                    record,
                )
            })
        })
    }

    /// The mistake of naming a record that does not exist, with the nearest one that does.
    pub fn unknown(&self, kind: Kind, id: &str) -> Mistake {
        Mistake::unknown(
            kind.word(),
            id,
            self.records(kind).map(|(id, _)| id.as_str()),
        )
    }

    /// `wanted` if no record of the kind has it, else `wanted-2`, `wanted-3` and so on.
    pub fn free_id(&self, kind: Kind, wanted: &str) -> Id {
        let numbered = (2..).map(|number| format!("{wanted}-{number}"));
        let mut ids = std::iter::once(wanted.to_owned()).chain(numbered);
        ids.find(|id| !self.contains(kind, id))
            .as_deref()
            .unwrap_or(wanted)
            .into()
    }

    /// The components of each group that has any, in order.
    pub fn members(&self) -> IndexMap<&str, Vec<(&Id, &Component)>> {
        let mut members = IndexMap::<_, Vec<_>>::new();
        for (id, component) in &self.components {
            members
                .entry(id.group())
                .or_default()
                .push((id, &**component));
        }
        members
    }
}

//! A record of any kind, for code that treats all kinds alike.

use std::sync::Arc;

use super::field::Field;
use super::kinds::{Key, Kind, with_all_kinds};
use super::mistake::Mistake;
use super::reader::Reader;
use super::records::*;
use super::shape::FieldInfo;
use super::value::Value;

macro_rules! define_record {
    ($($variant:ident($type:ident), $word:literal, $table:ident;)+) => {
        impl Kind {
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
    };
}

with_all_kinds!(define_record);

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

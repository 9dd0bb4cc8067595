//! A record of any kind, for code that treats all kinds alike.

use std::sync::Arc;

use super::field::Field;
use super::kinds::{Key, Kind, with_all_kinds};
use super::mistake::Mistakes;
use super::reader::Reader;
use super::records::*;
use super::shape::FieldInfo;
use super::value::Value;

macro_rules! define_record {
    ($($variant:ident($type:ident), $word:literal, $table:ident;)+) => {
        impl Kind {
            /// The fields that a record of this kind has.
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
            /// Reads as much as it can. A field with a mistake gets its default, and the mistake is
            /// noted in `reader`.
            pub fn read_with(kind: Kind, value: &Value, reader: &mut Reader) -> Record {
                match kind {
                    $(Kind::$variant => $type::read(value, reader).unwrap_or_default().into(),)+
                }
            }

            /// The record as a plain tree, without the fields that have their defaults.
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

            /// The same as `==`, but quick for clones of one record.
            pub fn equals(&self, other: &Record) -> bool {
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
    pub fn read(key: &Key, value: &Value) -> Result<Record, Mistakes> {
        let mut reader = Reader::default();
        let record = Record::read_with(key.kind, value, &mut reader);
        let mistakes = reader.mistakes.into_iter();
        Mistakes::check(mistakes.map(|mistake| mistake.in_record(key)).collect())?;
        Ok(record)
    }
}

//! How typed fields are read from and written to a [`Value`].
//!
//! A record is declared once, with [`record!`]. That one declaration gives its struct, its text
//! and stored form, its edit form, and the references that checking and renaming follow.

use std::sync::Arc;

use indexmap::IndexMap;

use super::amount::Amount;
use super::id::{ComponentName, Id};
use super::mistake::{Focus, Mistake};
use super::reader::Reader;
use super::shape::Shape;
use super::value::{Step, Value};

/// A type that can be a field of a record.
pub trait Field: Sized {
    /// What forms and checks need to know about the type.
    const SHAPE: Shape;

    /// Notes each mistake in `reader`, and gives as much as could be read.
    fn read(value: &Value, reader: &mut Reader) -> Option<Self>;

    /// The value that [`Field::read`] turns back into this one.
    fn write(&self) -> Value;
}

/// Declares a struct of [`Field`]s, which is then a `Field` itself.
///
/// A field's doc comment is its help in forms. After `=>` come calls of [`FieldInfo`]'s builder
/// methods. A field that is missing has its default, and a default is not written.
macro_rules! record {
    ($(#[$meta:meta])* pub struct $name:ident {
        $($(#[doc = $help:literal])+
          pub $field:ident: $type:ty $(=> $($option:ident($($argument:expr)?)).+)?,)*
    }) => {
        $(#[$meta])*
        #[derive(Clone, Debug, Default, PartialEq)]
        pub struct $name {
            $($(#[doc = $help])+ pub $field: $type,)*
        }

        impl $name {
            pub const FIELDS: &'static [$crate::catalog::FieldInfo] = &[$(
                $crate::catalog::FieldInfo::new(
                    stringify!($field),
                    concat!($($help),+),
                    <$type as $crate::catalog::Field>::SHAPE,
                )$($(.$option($($argument)?))+)?
            ),*];
        }

        impl $crate::catalog::Field for $name {
            const SHAPE: $crate::catalog::Shape = $crate::catalog::Shape::Table(Self::FIELDS);

            fn read(
                value: &$crate::catalog::Value,
                reader: &mut $crate::catalog::Reader,
            ) -> Option<Self> {
                let mut record = Self::default();
                reader.read_table(value, Self::FIELDS, |key, entry, reader| {$(
                    if key == stringify!($field) {
                        record.$field =
                            $crate::catalog::Field::read(entry, reader).unwrap_or_default();
                    }
                )*})?;
                Some(record)
            }

            fn write(&self) -> $crate::catalog::Value {
                let mut entries = Vec::new();
                let mut fields = Self::FIELDS.iter();
                $(
                    let is_required = fields.next().is_some_and(|field| field.is_required);
                    if is_required || self.$field != <$type>::default() {
                        let value = $crate::catalog::Field::write(&self.$field);
                        entries.push((stringify!($field).to_owned(), value));
                    }
                )*
                $crate::catalog::Value::Table(entries)
            }
        }
    };
}
pub(crate) use record;

/// Declares an enum that is written as one of a few words. The first is the default.
macro_rules! choice {
    ($(#[$meta:meta])* pub enum $name:ident {
        $($(#[$variant_meta:meta])* $variant:ident = $word:literal,)+
    }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name {
            $($(#[$variant_meta])* $variant,)+
        }

        impl $name {
            pub const ALL: &'static [$name] = &[$($name::$variant),+];

            /// How it is written.
            pub fn word(self) -> &'static str {
                match self {
                    $($name::$variant => $word,)+
                }
            }
        }

        impl Default for $name {
            fn default() -> Self {
                Self::ALL[0]
            }
        }

        impl std::str::FromStr for $name {
            type Err = String;

            fn from_str(text: &str) -> Result<Self, String> {
                if let Some(&choice) = Self::ALL.iter().find(|choice| choice.word() == text) {
                    return Ok(choice);
                }
                let words = [$(concat!("`", $word, "`")),+].join(", ");
                Err(format!("`{text}` is not one of {words}"))
            }
        }

        impl $crate::catalog::Field for $name {
            const SHAPE: $crate::catalog::Shape = $crate::catalog::Shape::Choice(&[$($word),+]);

            fn read(
                value: &$crate::catalog::Value,
                reader: &mut $crate::catalog::Reader,
            ) -> Option<Self> {
                reader.parse_text(value, str::parse)
            }

            fn write(&self) -> $crate::catalog::Value {
                $crate::catalog::Value::text(self.word())
            }
        }
    };
}
pub(crate) use choice;

/// Makes a type with `FromStr` and `Display` a [`Field`] that is written as text.
macro_rules! text_field {
    ($type:ty, $shape:expr) => {
        impl $crate::catalog::Field for $type {
            const SHAPE: $crate::catalog::Shape = $shape;

            fn read(
                value: &$crate::catalog::Value,
                reader: &mut $crate::catalog::Reader,
            ) -> Option<Self> {
                reader.parse_text(value, str::parse)
            }

            fn write(&self) -> $crate::catalog::Value {
                $crate::catalog::Value::text(self)
            }
        }
    };
}
pub(crate) use text_field;

text_field!(String, Shape::Text);
text_field!(ComponentName, Shape::ComponentName);

impl Field for Id {
    const SHAPE: Shape = Shape::Id;

    fn read(value: &Value, reader: &mut Reader) -> Option<Id> {
        reader.parse_text(value, |text| {
            let words = if text.contains('.') { 2 } else { 1 };
            Id::parse(text, words)
        })
    }

    fn write(&self) -> Value {
        Value::text(self)
    }
}

impl Field for bool {
    const SHAPE: Shape = Shape::Flag;

    fn read(value: &Value, reader: &mut Reader) -> Option<bool> {
        match value {
            Value::Flag(flag) => Some(*flag),
            _ => reader.expected("true or false", value),
        }
    }

    fn write(&self) -> Value {
        Value::Flag(*self)
    }
}

impl Field for Amount {
    const SHAPE: Shape = Shape::Number;

    fn read(value: &Value, reader: &mut Reader) -> Option<Amount> {
        match value {
            Value::Number(amount) => reader.accept(amount.writable()),
            _ => reader.expected("a number", value),
        }
    }

    fn write(&self) -> Value {
        Value::Number(*self)
    }
}

impl Field for u32 {
    const SHAPE: Shape = Shape::Number;

    fn read(value: &Value, reader: &mut Reader) -> Option<u32> {
        let amount = Amount::read(value, reader)?;
        match amount.whole().map(u32::try_from) {
            Some(Ok(count)) => Some(count),
            _ => reader.refuse("expected a whole number, 0 or more"),
        }
    }

    fn write(&self) -> Value {
        let millionths = i64::from(*self) * Amount::ONE.millionths();
        Value::Number(Amount::from_millionths(millionths))
    }
}

impl Field for Arc<[u8]> {
    const SHAPE: Shape = Shape::Bytes;

    fn read(value: &Value, reader: &mut Reader) -> Option<Self> {
        match value {
            Value::Bytes(bytes) => Some(Arc::clone(bytes)),
            _ => reader.expected("a file", value),
        }
    }

    fn write(&self) -> Value {
        Value::Bytes(Arc::clone(self))
    }
}

impl<T: Field> Field for Option<T> {
    const SHAPE: Shape = T::SHAPE;

    fn read(value: &Value, reader: &mut Reader) -> Option<Self> {
        T::read(value, reader).map(Some)
    }

    fn write(&self) -> Value {
        match self {
            Some(inner) => inner.write(),
            // A record leaves out a field that is `None`, so this value is only a stand-in.
            None => Value::Table(Vec::new()),
        }
    }
}

impl<T: Field> Field for Vec<T> {
    const SHAPE: Shape = Shape::List(&T::SHAPE);

    fn read(value: &Value, reader: &mut Reader) -> Option<Self> {
        let Value::List(items) = value else {
            return reader.expected("a list in [ ]", value);
        };

        let mut list = Vec::new();
        for (index, item) in items.iter().enumerate() {
            let item = reader.inside(Step::Index(index), |reader| T::read(item, reader));
            list.extend(item);
        }
        Some(list)
    }

    fn write(&self) -> Value {
        Value::List(self.iter().map(T::write).collect())
    }
}

impl<T: Field> Field for IndexMap<Id, T> {
    const SHAPE: Shape = Shape::Map(&T::SHAPE);

    fn read(value: &Value, reader: &mut Reader) -> Option<Self> {
        let Value::Table(entries) = value else {
            return reader.expected("a table in { }", value);
        };

        let mut map = IndexMap::new();
        for (key, entry) in entries {
            let pair = reader.inside(Step::key(key), |reader| match Id::parse(key, 1) {
                Ok(id) => Some((id, T::read(entry, reader)?)),
                Err(message) => reader.note(Mistake::new(message), Focus::Key),
            });
            map.extend(pair);
        }
        Some(map)
    }

    fn write(&self) -> Value {
        let entries = self
            .iter()
            .map(|(key, value)| (key.to_string(), value.write()));
        Value::Table(entries.collect())
    }
}

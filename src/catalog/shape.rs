//! Descriptions of fields, for code that handles a record without knowing its type.

use super::kinds::Kind;

/// What a field holds.
#[derive(Clone, Copy, Debug)]
pub enum Shape {
    Flag,
    Number,
    Text,
    /// One of these words.
    Choice(&'static [&'static str]),
    Id,
    /// `assortment.group.component`.
    ComponentName,
    Formula,
    /// Lines in the drawing language.
    Script,
    /// `least cost` or `most comfort`.
    Goal,
    Bytes,
    List(&'static Shape),
    /// A table with keys of the user's choosing.
    Map(&'static Shape),
    /// A table with these fields.
    Table(&'static [FieldInfo]),
}

/// One field of a record.
#[derive(Clone, Copy, Debug)]
pub struct FieldInfo {
    pub name: &'static str,
    /// The field's doc comment in its `record!`.
    pub(super) help: &'static str,
    pub shape: Shape,
    pub is_required: bool,
    /// The kind of record that the ids in this field name.
    pub ids: Option<Kind>,
    /// The kind of record that the keys of this map name.
    pub keys: Option<Kind>,
    /// Whether the records that it names may be gone. A saved variant, for one, outlasts its
    /// components.
    pub is_loose: bool,
}

impl FieldInfo {
    /// An optional field that names no other record.
    pub const fn new(name: &'static str, help: &'static str, shape: Shape) -> FieldInfo {
        FieldInfo {
            name,
            help,
            shape,
            is_required: false,
            ids: None,
            keys: None,
            is_loose: false,
        }
    }

    /// Makes it a mistake to leave the field out.
    pub const fn required(self) -> FieldInfo {
        FieldInfo {
            is_required: true,
            ..self
        }
    }

    /// Says that the field's ids name records of `kind`.
    pub const fn names(self, kind: Kind) -> FieldInfo {
        FieldInfo {
            ids: Some(kind),
            ..self
        }
    }

    /// Says that the field's keys name records of `kind`.
    pub const fn keyed(self, kind: Kind) -> FieldInfo {
        FieldInfo {
            keys: Some(kind),
            ..self
        }
    }

    /// Allows the field to name records that do not exist.
    pub const fn loose(self) -> FieldInfo {
        FieldInfo {
            is_loose: true,
            ..self
        }
    }

    /// What the field means, for users.
    pub fn help(&self) -> &'static str {
        self.help.trim()
    }
}

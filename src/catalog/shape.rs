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
    Table(&'static [FieldInfo]),
}

/// One field of a record.
#[derive(Clone, Copy, Debug)]
pub struct FieldInfo {
    pub name: &'static str,
    pub(super) help: &'static str,
    pub shape: Shape,
    pub is_required: bool,
    /// The kind of record that the ids in this field name.
    pub ids: Option<Kind>,
    /// The kind of record that the keys of this map name.
    pub keys: Option<Kind>,
    /// Whether what it names may be gone, as for a saved variant.
    pub is_loose: bool,
}

impl FieldInfo {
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

    pub const fn required(self) -> FieldInfo {
        FieldInfo {
            is_required: true,
            ..self
        }
    }

    pub const fn names(self, kind: Kind) -> FieldInfo {
        FieldInfo {
            ids: Some(kind),
            ..self
        }
    }

    pub const fn keyed(self, kind: Kind) -> FieldInfo {
        FieldInfo {
            keys: Some(kind),
            ..self
        }
    }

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

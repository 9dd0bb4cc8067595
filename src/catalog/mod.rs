//! The knowledge base in memory: its records, the checks between them, and changes to them.
//!
//! `kinds` lists the kinds of record, `records` declares their fields, and `tables` holds them as
//! a [`Catalog`]. Every record converts to and from a plain [`Value`] tree, which is all that the
//! text format, the store and the edit forms need to know of it.

mod amount;
mod any_record;
mod dependents;
mod edit;
mod field;
pub mod formula;
mod id;
mod kinds;
mod lookup;
#[cfg(test)]
mod manual_test;
mod mention;
mod mistake;
mod note;
mod quantity;
mod reader;
pub mod records;
mod remedy;
mod rename;
mod shape;
mod tables;
mod validate;
mod value;

pub use amount::{Amount, AmountError};
pub use any_record::Record;
pub use edit::Change;
pub use field::Field;
pub(crate) use field::{choice, record, text_field};
pub use formula::Formula;
pub use id::{ComponentName, Id, is_word_char};
pub use kinds::{Key, Kind};
pub use mistake::{Focus, MAX_MISTAKES, Mistake, Mistakes, Place, nearest};
pub use note::FileNote;
pub use quantity::{LENGTH_UNIT, Quantity, heading_with_unit, with_unit};
pub use reader::Reader;
pub use records::*;
pub use remedy::Remedy;
pub use shape::{FieldInfo, Shape};
pub use tables::Catalog;
pub use value::{Step, Value};

//! The knowledge base in memory: its records, the checks between them, and changes to them.

mod amount;
mod edit;
mod field;
pub mod formula;
mod id;
mod kinds;
mod mention;
mod mistake;
mod note;
mod quantity;
pub mod records;
mod remedy;
mod validate;
mod value;

pub use amount::{Amount, AmountError};
pub use edit::Change;
pub use field::{Field, FieldInfo, Reader, Shape};
pub(crate) use field::{choice, record, text_field};
pub use formula::Formula;
pub use id::{ComponentName, Id, is_word_char};
pub use kinds::{Catalog, Key, Kind, Record};
pub use mistake::{Focus, MAX_MISTAKES, Mistake, Mistakes, Place, nearest};
pub use note::FileNote;
pub use quantity::{LENGTH_UNIT, Quantity, heading_with_unit, with_unit};
pub use records::*;
pub use remedy::Remedy;
pub use value::{Step, Value};

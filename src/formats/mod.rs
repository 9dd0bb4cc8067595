//! Reads and writes files: the text format, imports, exports, pictures and solver files.

mod disk;
mod encoding;
pub mod export;
pub mod import;
pub mod picture;
pub mod solver_file;
pub mod summary;
pub mod text;
mod xml;

pub use disk::{read_file, replace_file, write_file};
pub use encoding::decode;

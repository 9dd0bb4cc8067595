//! Files in and out.

mod disk;
pub mod export;
pub mod import;
pub mod picture;
pub mod solver_file;
pub mod summary;
pub mod text;
mod xml;

pub use disk::{decode, read_file, replace_file, write_file};

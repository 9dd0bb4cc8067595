//! `croquis report`: each format is read back, and held against `croquis solve`.

mod command;
mod documents;
mod fixtures;
mod formats;
mod hostile;
mod read;

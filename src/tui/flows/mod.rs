//! Tasks that take a dialog or two, and can be started from more than one screen.

pub mod briefs;
pub mod editor;
pub mod help;
pub mod import;
pub mod quality;
pub mod records;
pub mod reports;
pub mod variants;

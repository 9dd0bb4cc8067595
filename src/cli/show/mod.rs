//! What several commands print, as text and as JSON.

pub mod changes;
pub mod colourways;
pub mod diagnosis;
pub mod layout;
pub mod output;
pub mod progress;
pub mod series;
pub mod variants;

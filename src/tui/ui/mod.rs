//! The toolkit that screens and dialogs draw with.
//!
//! Everything is drawn through a [`Ui`]. It clips to the screen, keeps users' text from acting on
//! the terminal, and records what a click on each spot would mean.

mod amounts;
mod canvas;
mod layout;
pub mod list;
pub mod prose;
pub mod sketch_cache;
pub mod text_box;
pub mod theme;

pub use self::amounts::{bar, rounded};
pub use self::canvas::{Hit, Ui};
pub use self::layout::{PANEL_MARGIN, cells, cut_bottom, cut_left, cut_right, cut_top, percent_of};

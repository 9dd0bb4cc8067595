//! What opens over a screen: a page to read, a list to choose from, a line to type, or a form.
//!
//! Open dialogs form a stack in the app. Each implements the trait in `dialog_interface`, and is
//! given a closure to run when the user accepts it.

mod choice;
mod form;
mod page;
mod paths;
mod prompt;
pub mod typed;

pub use self::choice::{Choice, Item};
pub use self::form::Form;
pub use self::page::Page;
pub use self::paths::typed_path;
pub use self::prompt::Prompt;

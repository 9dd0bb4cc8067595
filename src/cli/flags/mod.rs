//! The flags that several commands take, and the parsers of their values.

mod context;
mod pages;
mod search;
mod terms;
pub mod values;

pub use context::Context;
pub use pages::Pages;
pub use search::{Search, finishing_stop, interruptible};
pub use terms::Terms;

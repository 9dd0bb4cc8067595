//! Bodies from pattern programs.

mod garmentcode;
mod measurements;
mod seamly;

pub use self::garmentcode::{import as garmentcode, is_garmentcode};
pub use self::seamly::import as seamly;

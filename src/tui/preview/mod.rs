//! Which sketch shows a variant or a record, and how it is drawn on the screen.

mod garments;
mod records;

pub use self::garments::Subject;
pub use self::records::{is_drawn, pictures, record};

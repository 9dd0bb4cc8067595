//! Choosing, starting and changing the brief that is open in the workspace.

mod current;
mod input;
mod kernels;
mod start;
mod terms;

pub use self::current::{design_for, edit, key, take_up, title};
pub use self::input::{amount, count, id_for};
pub use self::kernels::{choose_kernel, keep_kernel};
pub use self::start::{choose, create, start_from_kernel, start_from_saved};
pub use self::terms::{choose_garments, choose_goals, choose_hold};

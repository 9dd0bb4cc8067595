//! Choosing, starting and changing the brief that is open in the workspace.

mod current;
mod kernels;
mod start;
mod terms;

pub use self::current::{design_for, edit, key, open, title};
pub use self::kernels::{AfterSaving, choose_kernel, name_kernel};
pub use self::start::{choose, create, start_from_kernel, start_from_saved};
pub use self::terms::{choose_garments, choose_goals, choose_hold};

//! Designs garments and other complex products under rules, budgets and quality floors.
//!
//! A [`Catalog`] holds components, rules and briefs. Solving a [`Brief`] gives its best
//! [`Variant`]s, or a [`Series`] of them on one kernel, and each of those makes a [`Report`].
//!
//! ```
//! use croquis::{Catalog, Search, Status};
//!
//! let brief = Catalog::bundled()?.brief("office-outfit")?.limit("cost", "65.50".parse()?)?;
//! let answer = brief.solve(3, &Search::new().distance(3))?;
//! assert_eq!(answer.status(), Status::Optimal);
//! for variant in answer.variants() {
//!     println!("penalty {}, cost {:?}", variant.penalty(), variant.resource("cost"));
//! }
//! # let folder = tempfile::tempdir()?;
//! # std::env::set_current_dir(folder.path())?;
//! answer.comparison()?.save("outfits.pdf")?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs, missing_debug_implementations, unnameable_types)]

mod api;
mod catalog;
mod cli;
mod design;
mod formats;
mod geometry;
mod model;
mod printable;
mod report;
mod script;
mod sketch;
mod solve;
mod store;
#[cfg(test)]
mod testing;
mod tui;

pub use api::{Answer, Brief, Catalog, Error, Report, Search, Series, Variant};
pub use catalog::{Amount, AmountError};
#[doc(hidden)]
pub use cli::main;
pub use design::Deviation;
pub use report::Paper;
pub use solve::{Engine, Status, Stop};

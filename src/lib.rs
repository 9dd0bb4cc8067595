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
//!
//! The library does the jobs of the command line and the workspace, with the same defaults:
//!
//! | to | start at |
//! |---|---|
//! | find variants, a series, kernels or a trade-off | [`Brief::solve`], [`Brief::series`], [`Brief::kernels`], [`Brief::tradeoff`] |
//! | see what is open, and why not | [`Brief::options`], [`Brief::why`] |
//! | mend an impossible brief | [`Answer::diagnosis`], [`Brief::repaired`] |
//! | find colourways | [`Variant::find_colourways`], [`Series::find_colourways`] |
//! | draw | [`Sheet`] |
//! | print | [`Report`] |
//! | save and import | [`Store`] |
//! | check a catalog | [`Catalog::check`] |
//!
//! That a brief has no variant is an answer, with its conflict and repairs. An [`Error`] is for bad
//! input and for files, and has a [`kind`](Error::kind) and [`Remedy`] values to act on.
//!
//! ```
//! use croquis::{Catalog, Look, Search, Sheet, Store};
//!
//! let search = Search::new();
//! let too_cheap = Catalog::bundled()?.brief("day-dress")?.limit("cost", 5.into())?;
//! let refusal = too_cheap.solve(1, &search)?;
//! let cheapest_repair = &refusal.diagnosis().ok_or("it is feasible")?.repairs()[0];
//! println!("{cheapest_repair}");
//!
//! let answer = too_cheap.repaired(cheapest_repair)?.solve(1, &search)?;
//! let dress = answer.variants()[0].clone();
//! let colourways = dress.find_colourways(2, &search)?;
//! let dress = dress.in_colourways(colourways.found());
//!
//! # let folder = tempfile::tempdir()?;
//! # std::env::set_current_dir(folder.path())?;
//! Store::open(Some("workshop".as_ref()))?.save(&dress, "Thrifty dress")?;
//! Sheet::of(&[dress], &Look::new().figure())?.write("dress.svg")?;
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
mod studio;
#[cfg(test)]
mod testing;
mod tui;
mod typeset;

pub use api::{
    Answer, Brief, Catalog, Checkup, Colourway, Colourways, DecimalMark, Diagnosis, Error,
    ErrorKind, Explanation, Finding, Import, ImportOptions, LengthUnit, Look, Mistake, Note,
    NoteKind, Options, Place, Repair, Report, ReportOptions, Search, Series, Sheet, Store,
    Tradeoff, Variant,
};
pub use catalog::{Amount, AmountError, Remedy};
#[doc(hidden)]
pub use cli::main;
pub use design::Deviation;
pub use report::Paper;
pub use solve::{Engine, Status, Stop};
pub use studio::sheets::Flats;

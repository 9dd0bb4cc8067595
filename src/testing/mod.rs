//! Knowledge bases for tests: a small fixed one, and random ones that carry their own answers.

mod brute_force;
mod catalogs;
mod profiles;
mod sample;

pub use brute_force::{all_variants, subsets};
pub use catalogs::{SMALL, catalog, small};
pub use profiles::numbered_profiles;
pub use sample::Sample;

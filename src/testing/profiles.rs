//! Profiles for the tests of comparisons and reports, which sit below the studio's designs.

use std::sync::Arc;

use crate::catalog::Amount;
use crate::design::quality::Profile;
use crate::model::{Task, Variant};

/// The profiles of `variants`, named "Variant 1" and so on, under a bound of 0.
pub fn numbered_profiles(task: &Arc<Task>, variants: &[Variant]) -> Vec<Profile> {
    (1..)
        .zip(variants)
        .map(|(number, variant)| Profile {
            bound: Some(Amount::ZERO),
            ..Profile::new(format!("Variant {number}"), task, variant)
        })
        .collect()
}

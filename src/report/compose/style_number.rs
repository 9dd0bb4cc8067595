//! The number by which a workroom refers to a design.

use std::collections::BTreeSet;

use crate::design::quality::Profile;

/// How many garments give their initial to the number.
const MAX_INITIALS: usize = 4;

const FNV_OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
const FNV_PRIME: u64 = 0x0100_0000_01b3;

/// The garments' initials, followed by six digits.
///
/// The digits depend only on the components, so a design has the same number in every document and
/// on every machine.
pub fn style_number(profile: &Profile) -> String {
    let garments = &profile.task.garments;
    let initials: String = garments
        .iter()
        .filter_map(|garment| garment.id.chars().next())
        .take(MAX_INITIALS)
        .flat_map(char::to_uppercase)
        .collect();

    // The set sorts the names, so the order of the components does not count.
    let names: BTreeSet<_> = profile
        .components
        .iter()
        .map(|name| format!("{name} "))
        .collect();
    let hash = fnv_1a(names.iter().flat_map(|name| name.bytes()));

    format!("{initials}{:06}", hash % 1_000_000)
}

/// The 64-bit FNV-1a hash. The standard hasher will not do, since it may change between releases.
fn fnv_1a(bytes: impl Iterator<Item = u8>) -> u64 {
    let mut hash = FNV_OFFSET_BASIS;
    for byte in bytes {
        hash = (hash ^ u64::from(byte)).wrapping_mul(FNV_PRIME);
    }
    hash
}

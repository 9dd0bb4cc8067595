//! The sides that a garment is seen from, and the sides of its wearer.

use crate::script::Flags;

/// The side that a garment is seen from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Front,
    Back,
}

impl View {
    pub const BOTH: [View; 2] = [View::Front, View::Back];
}

/// A side of the wearer. Scripts draw one half of a garment, and are run once for each side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
}

/// Whether garments are drawn as flats or on the figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Presentation {
    Flat,
    Worn,
}

/// The names by which a script asks what is being drawn.
pub(super) fn script_flags(view: View, side: Side, presentation: Presentation) -> Flags {
    vec![
        ("front", view == View::Front),
        ("back", view == View::Back),
        ("left", side == Side::Left),
        ("right", side == Side::Right),
        ("worn", presentation == Presentation::Worn),
    ]
}
